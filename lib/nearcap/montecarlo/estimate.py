"""Error rates and their 95% intervals, over independent units."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import scipy

from nearcap.montecarlo.totals import Moments, Output, RateSums

_TAIL = 0.025
_LEAST = float(np.finfo(float).tiny)


@dataclass(frozen=True)
class Estimate:
    """The counts at one point, and its error rates with 95% intervals.

    Under importance sampling the counts are raw and the rates are weighted.

    Parameters
    ----------
    frames, frame_errors, bit_errors : int
        The frames sent, those with a wrong bit, and the wrong bits.
    ber, ber_low, ber_high : float
        The bit error rate, and the ends of its interval.
    fer, fer_low, fer_high : float
        The frame error rate, and the ends of its interval.
    units : int
        The number of independent samples behind the intervals.
    """

    frames: int
    frame_errors: int
    bit_errors: int
    ber: float
    ber_low: float
    ber_high: float
    fer: float
    fer_low: float
    fer_high: float
    units: int

    def row(self) -> dict[str, float]:
        """The fields by name, as a curve's CSV lists them."""
        return asdict(self)


class Outputs(list[Estimate]):
    """The estimates of one point, one for each output of its batches.

    `counters` holds the last of them by the experiment's `counter_names`. A counter's
    `bit_errors` is its sum over the frames, and `frame_errors` the frames in which it was not 0.

    Parameters
    ----------
    estimates : sequence of Estimate
    counter_names : sequence of str
        The names of the last of them.
    """

    def __init__(self, estimates: Sequence[Estimate], counter_names: Sequence[str] = ()) -> None:
        super().__init__(estimates)
        counted = self[len(self) - len(counter_names) :]
        self.counters = dict(zip(counter_names, counted, strict=True))


def beta_quantile(a: float, b: float, level: float) -> float:
    """The x at which the beta distribution with shapes `a` and `b` has the probability `level`.

    scipy's own inverse can be far off, as at a = 1000 with a large b. So it is only a guess,
    which the distribution itself must confirm.
    """
    b = math.nextafter(b, math.inf)  # for whole shapes scipy takes a sum that loses digits

    def excess(log_x: float) -> float:
        return scipy.special.betainc(a, b, math.exp(log_x)) - level

    guess = float(scipy.special.betaincinv(a, b, level))
    if 0 < guess < 1 and abs(excess(math.log(guess))) < 1e-11:
        return guess
    if excess(math.log(_LEAST)) > 0:  # the quantile is below every float
        return 0.0
    return math.exp(scipy.optimize.brentq(excess, math.log(_LEAST), 0, xtol=1e-16, maxiter=500))


def clopper_pearson(failed: float, frames: float) -> tuple[float, float]:
    """The exact 95% interval of the error rate of independent frames.

    >>> [round(end * 3e8) for end in clopper_pearson(1000, 3e8)]
    [939, 1064]
    """
    good = frames - failed
    low = beta_quantile(failed, good + 1, _TAIL) if failed else 0.0
    return low, beta_quantile(failed + 1, good, 1 - _TAIL) if good else 1.0


def _matching_quantile(level: float, mean: float, deviation: float, top: float) -> float:
    """Of the beta distribution on [0, top] with this mean and standard deviation."""
    if deviation == 0 or mean >= top:  # every unit, the imagined one too, is at 0 or at the top
        return mean
    share = max(mean / top, 1e-30)  # a smaller one only rescales it, and might overflow a shape
    shape = (1 - share) * (mean / deviation) ** 2 - share
    return mean / share * beta_quantile(shape, shape * (1 - share) / share, level)


class _UnitRates(RateSums):
    def intervals(self, units: float) -> list[tuple[float, ...]]:
        """(mean, low, high) for each output; docs/monte-carlo.md explains the method."""
        # Where the next record is expected, if the bursts' sizes are exponential.
        growth = 1 + 1 / (scipy.special.digamma(np.maximum(self._nonzero, 1) + 1) + np.euler_gamma)
        top = np.where(self._largest > 1, growth * self._largest, 1.0)  # weights may pass 1
        # With no error or a single unit, nothing says how large a burst can be.
        is_known = (self._nonzero > 0) & (units >= 2)
        worst = np.where(is_known, np.minimum(top, growth * self._burst), top)

        def quantiles(level: float, imagined: Any) -> list[float]:
            joint = self.moments() + Moments(1.0, imagined)
            deviation = joint.spread / np.sqrt(joint.size * (joint.size + 1))
            rows = zip(joint.mean.tolist(), deviation.tolist(), top.tolist(), strict=True)
            return [_matching_quantile(level, *row) for row in rows]

        means = (self._total / units).tolist()
        rows = zip(means, quantiles(_TAIL, 0.0), quantiles(1 - _TAIL, worst), strict=True)
        # Where every frame failed, an end and the mean are both 1, but for rounding.
        return [
            tuple(row[0] if math.isclose(end, row[0], rel_tol=1e-11) else end for end in row)
            for row in rows
        ]


def estimates(outputs: Sequence[Output]) -> list[Estimate]:
    """One estimate for each output of a point."""
    units = outputs[0].units
    bits = _UnitRates.restored([output.bit_rates for output in outputs], units).intervals(units)
    frames = _UnitRates.restored([output.frame_rates for output in outputs], units).intervals(units)
    rows: list[Any] = [(*o[:3], *b, *f) for o, b, f in zip(outputs, bits, frames, strict=True)]
    return [Estimate(*[*row, math.ceil(units - 1e-9)]) for row in rows]
