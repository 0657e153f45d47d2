"""Results as phrases, for the chapter's tables and sentences."""

import math
from collections.abc import Mapping, Sequence

from nearcap.montecarlo import Estimate
from nearcap.montecarlo.curves import Curve
from nearcap_book.claims import rate_text
from nearcap_book.text import number

Rates = Mapping[int, float]  # by length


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


def rate_at(curve: Curve, fer: float) -> str:
    """The rate at which a curve passes this frame error rate, or what its points say of that."""
    if not curve.x:
        return "0"
    rate = curve.reaches(fer, "fer", rising=True)
    if math.isfinite(rate):
        return f"{rate:.3f}"
    return f"over {curve.x[-1]:.3f}" if rate > 0 else f"under {curve.x[0]:.3f}"


def against_ordinary(curves: Mapping[str, Curve], start: str = "At") -> str:
    """The rates of the paper's rule and of the ordinary code, at one frame error rate."""
    paper, ordinary = (rate_at(curves[name], 0.05) for name in ("mixed", "uniform"))
    rates = f"the paper's rule has rate {paper}, and the ordinary code {ordinary}"
    return f"{start} 5% frame errors {rates}."


def staircase_finding(staircase: Rates, ordinary: Rates) -> str:
    """The longest staircase, and the shortest ordinary code that matches its rate."""
    if not staircase:
        return ""
    length, rate = max(staircase.items())
    match = min((n for n in ordinary if ordinary[n] >= rate), default=0)
    rival = f"an ordinary code of length {match} has" if match else "no ordinary code here has"
    takes = f"takes {number(length)} channel uses to reach rate {rate:.2f}"
    return f"The staircase, at its best $k$, {takes}; {rival} that rate."
