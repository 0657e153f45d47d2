"""A point's batches, added up. The record keeps these sums."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from nearcap._arrays import Floats
from nearcap.errors import InputError
from nearcap.montecarlo.counts import Counts


@dataclass(frozen=True)
class Moments:
    """Of some rates, each with a size: the sum of the sizes, the mean, and the root of the sum of
    squared deviations. No difference of squares is taken, and tiny rates do not underflow."""

    size: Any
    mean: Any
    spread: Any = 0.0

    @classmethod
    def of(cls, rates: Floats, sizes: Floats) -> "Moments":
        """The moments of each row."""
        mean = (rates * sizes).sum(axis=1) / sizes.sum()
        scale = np.maximum(rates.max(axis=1), np.finfo(float).tiny)
        squares = np.square((rates - mean[:, None]) / scale[:, None]) * sizes
        return cls(sizes.sum(), mean, scale * np.sqrt(squares.sum(axis=1)))

    def __add__(self, other: "Moments") -> "Moments":
        size = self.size + other.size
        between = (other.mean - self.mean) * np.sqrt(self.size * other.size / size)
        mean = (self.size * self.mean + other.size * other.mean) / size
        return Moments(size, mean, np.hypot(np.hypot(self.spread, other.spread), between))


class RateSums:
    """The error rates of the units so far, summed up for each output."""

    def __init__(self, outputs: int) -> None:
        self._total, self._largest, self._burst, self._nonzero = np.zeros((4, outputs))
        self._moments = Moments(0.0, np.zeros(outputs))
        self._clean = 0.0  # units of batches with no error, which join the moments at the end

    def add_clean(self, units: float) -> None:
        self._clean += units

    def add(self, rates: Floats, sizes: Floats) -> None:
        """`rates` is (outputs, units). A unit's size is 1, or the part of it that was counted."""
        self._total += (rates * sizes).sum(axis=1)
        self._moments += Moments.of(rates, sizes)
        self._largest = np.maximum(self._largest, rates.max(axis=1))
        # A few frames stray further than a whole unit, by the root of their number.
        self._burst = np.maximum(self._burst, (rates * np.sqrt(sizes)).max(axis=1))
        self._nonzero += np.count_nonzero(rates, axis=1)

    def moments(self) -> Moments:
        return self._moments + Moments(self._clean, 0.0)

    def rows(self) -> list[list[float]]:
        """For each output: the rates' sum, spread, largest value, largest burst, and nonzeros."""
        sums = self._total, self.moments().spread, self._largest, self._burst, self._nonzero
        return np.transpose(sums).tolist()

    @classmethod
    def restored(cls, rows: Sequence[Sequence[float]], units: float) -> Self:
        """The inverse of `rows`."""
        sums = cls(len(rows))
        sums._total, spread, sums._largest, sums._burst, sums._nonzero = np.array(rows, float).T
        sums._moments = Moments(units, sums._total / units, spread)
        return sums


class Output(NamedTuple):
    """All that is kept of one output. `bits` are those of a frame, or 0 if weights or uneven
    batches keep the rates from being ratios of the counts. The last two are `RateSums.rows`."""

    frames: int
    frame_errors: int
    bit_errors: int
    bits: int
    units: float
    bit_rates: list[float]
    frame_rates: list[float]


class Totals:
    """The batches of one point, added up in order."""

    def __init__(self, outputs: int) -> None:
        self.frames = 0
        self.units = 0.0
        self.frame_errors, self._bit_errors, self._bits = np.zeros((3, outputs), np.int64)
        self._bit_rates, self._frame_rates = RateSums(outputs), RateSums(outputs)

    def add(self, counts: Counts, max_frames: int) -> None:
        """Add a batch, or as much of it as the frame cap allows."""
        outputs, per_unit = len(self.frame_errors), counts.frames_per_unit
        if len(counts.bits) != outputs:
            raise InputError(f"every batch must have {outputs} outputs, got {len(counts.bits)}")
        is_plain = (counts.weight == 1).all() and math.isclose(self.units * per_unit, self.frames)
        self._bits = counts.bits * ((self._bits == counts.bits) | (self.frames == 0)) * is_plain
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
        bit_shares = weight * errors / counts.bits[output]
        for rates, shares in [(self._frame_rates, weight), (self._bit_rates, bit_shares)]:
            sums = np.bincount(cell, shares, outputs * units).reshape(outputs, units)
            rates.add(sums / unit_frames, unit_frames / per_unit)

    def outputs(self) -> list[Output]:
        counts = np.transpose([self.frame_errors, self._bit_errors, self._bits]).tolist()
        rows = zip(counts, self._bit_rates.rows(), self._frame_rates.rows(), strict=True)
        return [Output._make([self.frames, *three, self.units, *rates]) for three, *rates in rows]
