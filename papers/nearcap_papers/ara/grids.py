"""Erasure probabilities that follow a code's rate and length."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from nearcap._arrays import ArrayLike


def below_limit(n: int, rate: float, deviations: Any) -> Any:
    """The erasure probability that lies so many `deviations` below the Shannon limit 1 - rate.

    The unit is the standard deviation of the erased fraction of a frame of `n` bits.
    """
    return 1 - rate - deviations * math.sqrt(rate * (1 - rate) / n)


@dataclass(frozen=True)
class Grid:
    """Where an erasure curve has its points.

    `waterfall`, `shoulder` and `tail` are in the standard deviations of `below_limit`, and `floor`
    in fractions of the Shannon limit. Only the longer run, for rare failures, has the `tail`.
    `erasures`, if given, are the erasure probabilities of every curve, in place of all four.
    """

    waterfall: Sequence[float]
    shoulder: Sequence[float]
    tail: Sequence[float]
    floor: Sequence[float]
    erasures: Sequence[float] | None = None

    def points(self, n: int, rate: float, floor: bool = False, tail: bool = False) -> list[float]:
        """Rising erasure probabilities in the waterfall, and on the `floor` and `tail` if asked."""
        if self.erasures is not None:
            return sorted(set(self.erasures))
        deviations = list(self.waterfall)
        if floor:
            deviations += self.shoulder
        if tail:
            deviations += self.tail
        points = below_limit(n, rate, np.array(deviations))
        if floor and self.floor:
            on_floor = (1 - rate) * np.array(self.floor)
            points = np.append(points[points > on_floor.min()], on_floor)
        return probabilities(points)


def probabilities(points: ArrayLike) -> list[float]:
    """Those of the `points` that lie between 0 and 1, rounded, in rising order and once each."""
    rounded = np.unique(np.round(np.asarray(points, float), 6))
    return list(rounded[(rounded > 0) & (rounded < 1)].tolist())
