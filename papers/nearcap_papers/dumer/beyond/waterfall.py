"""The Eb/N0 at which a code reaches a frame error rate, from a line fitted to its waterfall."""

import math
from typing import NamedTuple

import numpy as np
import scipy

from nearcap.montecarlo.curves import Curve

_REACH_DB = 0.25  # a line is trusted no further beyond its points
_DEVIANCE_95 = 1.96**2


class Crossing(NamedTuple):
    """An Eb/N0 in dB with its 95% interval, infinite where the points do not show it."""

    value: float
    low: float
    high: float
    deviance: float  # twice the log-likelihood that the line loses against a perfect fit

    def against(self, other: "Crossing") -> str:
        """Words that compare two independent results; the name of `other` follows them."""
        margin = math.hypot(self.high - self.low, other.high - other.low) / 2
        size, word = abs(self.value - other.value), "less" if self.value < other.value else "more"
        if math.isfinite(margin) and size > margin:
            return f"needs {size:.2f} ± {margin:.2f} dB {word} energy than"
        return "needs an energy that this run cannot tell from that of"


def crossing(curve: Curve, fer: float, without: int | None = None) -> Crossing:
    """Fit FER = Q(a + b Eb/N0) by maximum likelihood, leaving out the point `without`."""
    counts = np.array([(point.frame_errors, point.frames) for point in curve.estimates])
    kept = np.arange(len(counts)) != without
    x, (errors, frames) = np.array(curve.x)[kept], counts[kept].T
    first, last, far = curve.x[0] - _REACH_DB, curve.x[-1] + _REACH_DB, np.geomspace(0.002, 50, 200)
    places = np.concatenate([first - far[::-1], np.arange(first, last, 0.002), last + far])
    slopes = np.geomspace(0.05, 20, 300)[:, None, None]
    lines = scipy.special.ndtr(scipy.special.ndtri(fer) - slopes * (x - places[:, None]))
    lost = scipy.special.rel_entr(errors, frames * lines)
    lost += scipy.special.rel_entr(frames - errors, frames * (1 - lines))
    deviances = 2 * lost.sum(axis=2).min(axis=0)
    places[places < first], places[places > last] = -math.inf, math.inf
    inside = places[deviances <= deviances.min() + _DEVIANCE_95]
    ends = min(inside[0], last), max(inside[-1], first)
    return Crossing(*map(float, [places[deviances.argmin()], *ends, deviances.min()]))
