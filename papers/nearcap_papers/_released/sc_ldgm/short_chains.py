"""For saved notebooks, whose quick profile shortens the chains."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from nearcap_book.claims import Claim


def at_full_length(is_full: bool, claims: Iterable[Claim]) -> Iterator[Claim]:
    """Shortened chains lose rate and seldom stall, so they can show a claim but not judge it."""
    for each in claims:
        unjudged = each.comparison.left_open("on chains this short")
        yield each if is_full else replace(each, comparison=unjudged)
