"""Error rates and their 95% intervals, over independent units."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from nearcap.montecarlo.counts import Counts

_TAIL = 0.025


@dataclass(frozen=True)
class Estimate:
    """The counts at one point, and its bit and frame error rates with 95% intervals.

    `units` is the number of independent samples behind the intervals. Under importance sampling
    the counts are raw and the rates are weighted.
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


@dataclass(frozen=True)
class _Moments:
    """Of some rates, each with a size: the sum of the sizes, the mean, and the root of the sum of
    squared deviations. No difference of squares is taken, and tiny rates do not underflow."""

    size: Any
    mean: Any
    spread: Any = 0.0

    @classmethod
    def of(cls, rates: NDArray[np.float64], sizes: NDArray[np.float64]) -> "_Moments":
        """The moments of each row."""
        mean = (rates * sizes).sum(axis=1) / sizes.sum()
        scale = np.maximum(rates.max(axis=1), np.finfo(float).tiny)
        squares = np.square((rates - mean[:, None]) / scale[:, None]) * sizes
        return cls(sizes.sum(), mean, scale * np.sqrt(squares.sum(axis=1)))

    def __add__(self, other: "_Moments") -> "_Moments":
        size = self.size + other.size
        between = (other.mean - self.mean) * np.sqrt(self.size * other.size / size)
        mean = (self.size * self.mean + other.size * other.mean) / size
        return _Moments(size, mean, np.hypot(np.hypot(self.spread, other.spread), between))


def _beta_quantile(level: float, mean: float, deviation: float, top: float) -> float:
    """Of the beta distribution on [0, top] with this mean and standard deviation."""
    if deviation == 0 or mean >= top:  # every unit, the imagined one too, is at 0 or at the top
        return mean
    share = mean / top
    shape = (1 - share) * (mean / deviation) ** 2 - share
    if share < 1e-12:  # the limit, where the second shape may overflow
        return float(scipy.special.gammaincinv(shape, level) * mean / shape)
    return float(top * scipy.special.betaincinv(shape, shape * (1 - share) / share, level))


class _UnitRates:
    """The error rates of the units so far, summed up for each output."""

    def __init__(self, outputs: int) -> None:
        self._total, self._largest, self._burst, self._nonzero = np.zeros((4, outputs))
        self._moments = _Moments(0.0, np.zeros(outputs))
        self._clean = 0.0  # units of batches with no error, which join the moments at the end

    def add_clean(self, units: float) -> None:
        self._clean += units

    def add(self, rates: NDArray[np.float64], sizes: NDArray[np.float64]) -> None:
        """`rates` is (outputs, units). A unit's size is 1, or the part of it that was counted."""
        self._total += (rates * sizes).sum(axis=1)
        self._moments += _Moments.of(rates, sizes)
        self._largest = np.maximum(self._largest, rates.max(axis=1))
        # A few frames stray further than a whole unit, by the root of their number.
        self._burst = np.maximum(self._burst, (rates * np.sqrt(sizes)).max(axis=1))
        self._nonzero += np.count_nonzero(rates, axis=1)

    def intervals(self, units: float) -> list[tuple[float, float, float]]:
        """(mean, low, high) for each output; docs/monte-carlo.md explains the method."""
        moments = self._moments + _Moments(self._clean, 0.0)
        # Where the next record is expected, if the bursts' sizes are exponential.
        growth = 1 + 1 / (scipy.special.digamma(np.maximum(self._nonzero, 1) + 1) + np.euler_gamma)
        top = np.where(self._largest > 1, growth * self._largest, 1.0)  # weights may pass 1
        # With no error or a single unit, nothing says how large a burst can be.
        is_known = (self._nonzero > 0) & (units >= 2)
        worst = np.where(is_known, np.minimum(top, growth * self._burst), top)

        def quantiles(level: float, imagined: Any) -> list[float]:
            joint = moments + _Moments(1.0, imagined)
            deviation = joint.spread / np.sqrt(joint.size * (joint.size + 1))
            rows = zip(joint.mean.tolist(), deviation.tolist(), top.tolist(), strict=True)
            return [_beta_quantile(level, *row) for row in rows]

        means = (self._total / units).tolist()
        ends = zip(means, quantiles(_TAIL, 0.0), quantiles(1 - _TAIL, worst), strict=True)
        return [(mean, min(mean, low, 1.0), max(mean, min(high, 1.0))) for mean, low, high in ends]


class Tally:
    """The batches of one point, added up in order."""

    def __init__(self, outputs: int) -> None:
        self.frames = 0
        self.units = 0.0
        self.frame_errors, self._bit_errors = np.zeros((2, outputs), np.int64)
        self._bit_rates, self._frame_rates = _UnitRates(outputs), _UnitRates(outputs)

    def add(self, counts: Counts, max_frames: int) -> None:
        """Add a batch, or as much of it as the frame cap allows."""
        outputs, per_unit = len(self.frame_errors), counts.frames_per_unit
        if len(counts.bits) != outputs:
            raise ValueError(f"every batch must have {outputs} outputs, got {len(counts.bits)}")
        frames = min(counts.frames, max_frames - self.frames)
        self.frames += frames
        self.units += frames / per_unit
        kept = counts.frame < frames
        if not kept.any():
            self._frame_rates.add_clean(frames / per_unit)
            self._bit_rates.add_clean(frames / per_unit)
            return
        output, errors = counts.output[kept], counts.errors[kept]
        self.frame_errors += np.bincount(output, minlength=outputs)
        np.add.at(self._bit_errors, output, errors)
        unit_frames = np.minimum(per_unit, frames - np.arange(0, frames, per_unit))
        units = len(unit_frames)
        cell = output * units + counts.frame[kept] // per_unit
        weight = counts.weight[kept]
        for rates, shares in [
            (self._frame_rates, weight),
            (self._bit_rates, weight * errors / counts.bits[output]),
        ]:
            sums = np.bincount(cell, shares, outputs * units).reshape(outputs, units)
            rates.add(sums / unit_frames, unit_frames / per_unit)

    def estimates(self) -> list[Estimate]:
        """One estimate an output."""
        return [
            Estimate(self.frames, frame_errors, bit_errors, *ber, *fer, int(np.ceil(self.units)))
            for frame_errors, bit_errors, ber, fer in zip(
                self.frame_errors.tolist(),
                self._bit_errors.tolist(),
                self._bit_rates.intervals(self.units),
                self._frame_rates.intervals(self.units),
                strict=True,
            )
        ]
