"""How far one waterfall lies beyond another."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from nearcap.montecarlo.curves import Curve

# The word and bit erasure rates at which waterfalls are compared.
LEVELS = {"fer": (0.7, 0.5, 0.3, 0.1), "ber": (0.05, 0.02, 0.01)}


class Lead(NamedTuple):
    """A difference of erasure probabilities, and its 95% `interval`."""

    value: float
    interval: tuple[float, float]

    def __str__(self) -> str:
        margin = (self.interval[1] - self.interval[0]) / 2
        return f"{self.value:z.4f} ± {margin:.4f}" if math.isfinite(margin) else "not located"


def lead(curve: Curve, rival: Curve, level: float, rate: str = "fer") -> Lead:
    """How much more `curve` tolerates than `rival`, where "fer" or "ber" is `level`."""
    ours, theirs = (each.reaches(level, rate, rising=True) for each in (curve, rival))
    (low, high), (their_low, their_high) = (
        each.crossing(level, rate, interpolate=True, rising=True) for each in (curve, rival)
    )
    # One stalled frame loses most of its bits. If so few frames could all miss such stalls at this
    # level, the small failures that were seen say nothing about the crossing.
    frames = min(each.estimates[-1].frames for each in (curve, rival))
    if (1 - level) ** frames > 0.025 or not math.isfinite(high - low + their_high - their_low):
        return Lead(0.0, (-math.inf, math.inf))
    # The two simulations are independent, so their margins add in squares.
    down = math.hypot(ours - low, their_high - theirs)
    up = math.hypot(high - ours, theirs - their_low)
    return Lead(ours - theirs, (ours - theirs - down, ours - theirs + up))


def leads(curve: Curve, rival: Curve, rate: str) -> list[Lead]:
    """The lead along the waterfall, at each of the `LEVELS` of "fer" or "ber"."""
    return [lead(curve, rival, level, rate) for level in LEVELS[rate]]


def lead_range(found: Iterable[Lead]) -> str:
    """The least and the largest of some leads, in words."""
    values = [each.value for each in found if math.isfinite(each.interval[0])]
    return f"{min(values):z.4f} to {max(values):z.4f}" if values else "not located"
