"""Names the sums and the stopping rule by what they compute, so that a harmless edit to their
code costs no simulation. No replayed batch can vouch for them, since they act between batches."""

import hashlib
import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from nearcap.montecarlo.counts import Counts
from nearcap.montecarlo.experiment import Batch, Experiment
from nearcap.montecarlo.point import Point, Stop

# b6f0fb9 named them by a hash of their source, and this is what that source computes.
_RELEASED = {"c4ab8297": "2a777ce4"}
_FRAMES = 12
_STOPS = [
    *(Stop(errors, 10**6) for errors in (0, 1, 7, 8, 9, 30, 100)),
    *(Stop(10**6, frames) for frames in (1, 2, 5, 12, 13, 53)),
    *(Stop(errors, 10**6, units) for errors in (0, 9) for units in (0, 8, 9, 37)),
]


@dataclass(frozen=True)
class _Probe(Experiment):
    """Fixed batches: two outputs that fail at different rates, and a counter that seldom counts."""

    frames_per_unit: int
    is_weighted: bool
    is_uneven: bool

    counter_names = ("rare",)

    def batch(self, index: int) -> Batch:
        frame = np.arange(_FRAMES) + index * _FRAMES
        errors = np.array([frame**2 % 7, frame % 5 * (frame % 3 == 0), frame % 41 == 40])
        weights = (1 + frame % 11) / 7 if self.is_weighted else None
        bits = [17 + index % 2 * self.is_uneven, 23, 3]
        return Batch(errors * (index % 3 != 1), bits, weights, self.frames_per_unit)

    def run_batch(self, rng: np.random.Generator) -> Batch:
        return self.batch(0)


def _outcomes() -> Iterator[float]:
    kinds = [(1, False, False), (3, False, False), (3, True, False), (4, False, True)]
    for probe in itertools.starmap(_Probe, kinds):
        batches = [Counts.of(probe.batch(index)) for index in range(60)]
        for stop in _STOPS:
            point = Point(probe, stop, seed=0)
            for index in range(len(batches)):
                point.receive(index ^ 1, batches[index ^ 1])  # out of order, as from two workers
            yield from (point.counted, point.worst[0], point.last[0])
            for *sizes, bit_rates, frame_rates in point.totals.outputs():
                yield from (*sizes, *bit_rates, *frame_rates)


@cache
def rule() -> str:
    """A hash of where fixed batches stop under many rules, and of what they add up to."""
    text = " ".join(f"{value:.7f}" for value in _outcomes())  # without a maths library's digits
    return hashlib.sha256(text.encode()).hexdigest()[:8]


def is_current(name: str) -> bool:
    """Whether a record's `rule` is today's. Format 1 names none, and is taken as it is."""
    return _RELEASED.get(name, name) in ("", rule())
