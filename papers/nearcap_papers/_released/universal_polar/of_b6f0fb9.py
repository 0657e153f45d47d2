"""What only the universal polar notebooks up to release b6f0fb9 use."""

import math
from collections.abc import Mapping

from nearcap.montecarlo.curves import Curve
from nearcap_book.text import number

Rates = Mapping[int, float]  # by length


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
    return (
        f"{start} 5% frame errors the paper's rule has rate {rate_at(curves['mixed'], 0.05)}, and "
        f"the ordinary code {rate_at(curves['uniform'], 0.05)}."
    )


def staircase_finding(staircase: Rates, ordinary: Rates) -> str:
    """The longest staircase, and the shortest ordinary code that matches its rate."""
    if not staircase:
        return ""
    length, rate = max(staircase.items())
    match = min((n for n in ordinary if ordinary[n] >= rate), default=0)
    rival = f"an ordinary code of length {match} has" if match else "no ordinary code here has"
    return (
        f"The staircase, at its best $k$, takes {number(length)} channel uses to reach rate "
        f"{rate:.2f}; {rival} that rate."
    )
