"""Results as phrases, for the chapter's tables and sentences."""

import math
from collections.abc import Mapping, Sequence

from nearcap.montecarlo import Estimate
from nearcap_book.claims import rate_text


def power_of_two(n: float) -> str:
    """A length in TeX, as the nearest power of two."""
    return f"$2^{{{round(math.log2(n))}}}$"


def worst(estimates: Sequence[Estimate]) -> Estimate:
    """The estimate of the channel on which most frames failed."""
    return max(estimates, key=lambda estimate: estimate.fer)


def cells(estimates: Mapping[str, Estimate]) -> dict[str, object]:
    """Table columns for each name: its frame error rate to show, then its counts for the CSV."""
    columns: dict[str, object] = {}
    for name, estimate in estimates.items():
        columns[name] = rate_text(estimate, "fer")
        for count in ("frames", "frame_errors", "fer", "fer_low", "fer_high"):
            columns[f"{name}_{count}"] = getattr(estimate, count)
    return columns


def by_channel(estimates: Sequence[Estimate]) -> dict[str, object]:
    """`cells`, named channel_1 and so on."""
    return cells({f"channel_{number}": each for number, each in enumerate(estimates, start=1)})


def channel_headers(count: int) -> dict[str, str]:
    """The headings of `by_channel`."""
    return {f"channel_{number}": f"Channel {number}" for number in range(1, count + 1)}
