"""The search for the rate at which a code's frame error rate reaches a level."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from nearcap.montecarlo import Estimate
from nearcap.montecarlo.curves import Curve

MAX_TRIES = 12
_EVEN_STEPS = 4  # after these the strides double, as the start was far off


class Located(NamedTuple):
    """A rate and its 95% interval, in bits per channel use."""

    value: float
    interval: tuple[float, float]


def bracket(
    measure: Callable[[float], tuple[float, Estimate] | None],
    start: float,
    step: float,
    level: float,
) -> dict[float, Estimate]:
    """Estimates by rate, of which one has an FER surely below `level`, and one surely above.

    `measure(rate)` simulates a code of about that rate. It returns the true rate and the estimate,
    or None if there is no such code. The search moves from `start` by `step`, first down and then
    up, and gives up after `MAX_TRIES`.
    """
    points: dict[float, Estimate] = {}
    rate = start
    for tries in range(MAX_TRIES):
        measured = measure(rate)
        if measured is None:
            rate -= step * 2**tries
            continue
        points[measured[0]] = measured[1]
        stride = step * 2 ** max(0, tries - _EVEN_STEPS)
        if not any(point.fer_high <= level or point.fer == 0 for point in points.values()):
            rate = (min(rate, *points) if tries > _EVEN_STEPS else rate) - stride
        elif not any(point.fer_low >= level for point in points.values()):
            rate = max(rate, *points) + stride
        else:
            break
    return points


def as_curve(name: str, points: Mapping[float, Estimate]) -> Curve[str]:
    """Estimates by rate, as a curve."""
    rates = sorted(points)
    return Curve(name, rates, [points[rate] for rate in rates])


def locate(curve: Curve[str], level: float, bound: float) -> Located | None:
    """Where a rising curve reaches the FER `level`, or None if its points do not bound that.

    No code can pass `bound`, so neither do the value and its interval.
    """
    if not curve.x:
        return None
    value = curve.reaches(level, "fer", rising=True)
    low, high = curve.crossing(level, "fer", interpolate=True, rising=True)
    if not all(map(math.isfinite, [value, low, high])) or low > bound:
        return None
    return Located(min(value, bound), (low, min(high, bound)))
