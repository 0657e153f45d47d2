"""A code's estimates along a channel parameter, and where they pass a level."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
import scipy

from nearcap import _checks
from nearcap._arrays import Floats
from nearcap.errors import InputError
from nearcap.montecarlo.estimate import Estimate

CodeT = TypeVar("CodeT")
_EXTREME = 1e-15  # keeps the probit of 0 and of 1 finite


def rates(estimates: Sequence[Estimate], rate: str) -> Floats:
    """Rows (mean, low, high) of "ber" or "fer", with one column an estimate."""
    _checks.choice("rate", rate, ["ber", "fer"])
    ends = ("", "_low", "_high")
    return np.array([[getattr(point, rate + end) for point in estimates] for end in ends], float)


def _passing(x: Floats, falling: Floats, level: float) -> float:
    """Where a curve that never rises passes `level`; infinite if not on the grid."""
    # A waterfall is nearly straight on the probit scale.
    heights = -scipy.special.ndtri(np.clip([level, *falling], _EXTREME, 1 - _EXTREME))
    return float(np.interp(heights[0], heights[1:], x, -math.inf, math.inf))


def crossing(
    x: Sequence[float],
    curve: Sequence[Estimate],
    level: float,
    rate: str = "ber",
    interpolate: bool = False,
    rising: bool = False,
) -> tuple[float, float]:
    """Between which channel parameters an error rate passes a level.

    Parameters
    ----------
    x : sequence of shape (points,)
        Increasing channel parameters.
    curve : sequence of Estimate
        One for each of `x`.
    level : float
        The error rate to pass.
    rate : "ber" or "fer"
    interpolate : bool
        Find where the 95% limits themselves pass the level.
    rising : bool
        Whether the error rate rises with `x`.

    Returns
    -------
    low, high : float
        Without `interpolate`, the last point whose interval lies on one side of the level, and the
        next whose interval lies on the other. An end that the points do not show is infinite.
    """
    if len(x) != len(curve):
        raise InputError(f"curve must have one estimate for each of {len(x)} x, got {len(curve)}")
    if rising:
        end, start = crossing([-place for place in x][::-1], curve[::-1], level, rate, interpolate)
        return -start, -end
    places, (_, low, high) = np.asarray(x, float), rates(curve, rate)
    start = float(places[low > level].max(initial=-math.inf))
    if interpolate:
        # The true curve falls, so a limit at one point also bounds those to one side of it.
        low = np.maximum.accumulate(low[::-1])[::-1]
        high = np.minimum.accumulate(np.maximum(high, low))
        start, end = _passing(places, low, level), _passing(places, high, level)
        return min(start, float(places[-1])), max(end, float(places[0]))
    end = float(places[(places > start) & (high < level)].min(initial=math.inf))
    # The curve is still above the level at `start`, so that end is open.
    return start + 1e-9, end


@dataclass(frozen=True)
class Curve(Generic[CodeT]):
    """The `estimates` of a `code` at the increasing channel parameters `x`."""

    code: CodeT
    x: Sequence[float]
    estimates: Sequence[Estimate]

    def at(self, x: float) -> Estimate:
        """The estimate at the point nearest to `x`."""
        return self.estimates[np.abs(np.subtract(self.x, x)).argmin().item()]

    def between(self, low: float = -math.inf, high: float = math.inf) -> "Curve[CodeT]":
        """The part from `low` to `high`, both included."""
        kept = [i for i, place in enumerate(self.x) if low - 1e-9 <= place <= high + 1e-9]
        return Curve(self.code, [self.x[i] for i in kept], [self.estimates[i] for i in kept])

    def intervals(self, rate: str = "ber") -> list[tuple[float, float]]:
        """The 95% interval of "ber" or "fer" at each point."""
        return list(zip(*rates(self.estimates, rate)[1:].tolist(), strict=True))

    def crossing(
        self, level: float, rate: str = "ber", interpolate: bool = False, rising: bool = False
    ) -> tuple[float, float]:
        """Between which `x` the curve passes `level`; see the function of that name."""
        return crossing(self.x, self.estimates, level, rate, interpolate, rising)

    def reaches(self, level: float, rate: str = "ber", rising: bool = False) -> float:
        """The best estimate of that `x`, interpolated; infinite if it is not on the grid."""
        sign = -1 if rising else 1
        mean = rates(self.estimates, rate)[0][::sign]
        falling = np.maximum.accumulate(mean[::-1])[::-1]
        return sign * _passing(sign * np.asarray(self.x, float)[::sign], falling, level)
