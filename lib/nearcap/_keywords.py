"""Errors that are worded for the command line, reworded for a call from Python."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from nearcap.errors import InputError

_PARAMETER = re.compile(r"(?<!\S)-p (\w+) (?=\S)")
_FLAG = re.compile(r"(?<!\S)--([a-z][a-z0-9-]*)( (?=[\dA-Z]))?")
_NEIGHBOURS = re.compile(r"(\w=\w+) (?=\w+=)")


@contextmanager
def flags_as_keywords() -> Iterator[None]:
    """Write `-p lifting Z` as `lifting=Z`, `--x 1` as `x=1`, and `--max-frames` as `max_frames`."""
    try:
        yield
    except InputError as error:
        words = _FLAG.sub(lambda it: it[1].replace("-", "_") + "=" * bool(it[2]), str(error))
        error.args = (_NEIGHBOURS.sub(r"\1, ", _PARAMETER.sub(r"\1=", words)),)
        raise
