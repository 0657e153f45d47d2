"""Remarks for the user, on stderr, so that they never mix with a CSV on stdout."""

import sys


def tell(text: str) -> None:
    """Say what was read or built."""
    print(text, file=sys.stderr, flush=True)


def note(text: str) -> None:
    """Point out something that the user may not expect."""
    tell(f"note: {text}")
