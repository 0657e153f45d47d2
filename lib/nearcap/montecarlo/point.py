"""A point and its stopping rule."""

import math
from dataclasses import dataclass

from nearcap import _checks
from nearcap.montecarlo.counts import Counts
from nearcap.montecarlo.experiment import Experiment
from nearcap.montecarlo.identity import Identity
from nearcap.montecarlo.totals import Totals

MAX_FRAMES = 10**15


@dataclass(frozen=True)
class Stop:
    """The stopping rule of a point.

    Parameters
    ----------
    min_errors, min_units : int
        A point ends after the first batch with which it has so many frames in error, in every
        output, and so many independent units.
    max_frames : int
        Otherwise it ends at exactly this many frames.
    """

    min_errors: int = 100
    max_frames: int = 100_000
    min_units: int = 1

    def __post_init__(self) -> None:
        _checks.integer_fields(
            self, min_errors=(0, MAX_FRAMES), max_frames=(1, MAX_FRAMES), min_units=(0, MAX_FRAMES)
        )


class Point:
    """One experiment on its way. Batches may arrive in any order; they count in theirs.

    `worst` is the first batch with the most failed frames, and `last` the latest, with its number.
    """

    is_one_batch = False
    worst: tuple[int, Counts]
    last: tuple[int, Counts]

    def __init__(self, experiment: Experiment, stop: Stop, seed: int) -> None:
        if not isinstance(experiment, Experiment):
            raise TypeError(f"experiments must derive from Experiment, got {experiment!r}")
        self.experiment, self.stop = experiment, stop
        self.identity = Identity.of(experiment, seed)
        self.totals = Totals(0)
        self.requested = self.counted = 0
        self.progress = 0.0
        self._arrived: dict[int, Counts] = {}

    def receive(self, index: int, counts: Counts) -> None:
        """Keep a batch, and count every batch whose turn has come."""
        self._arrived[index] = counts
        while self.progress < 1 and self.counted in self._arrived:
            self._count(self._arrived.pop(self.counted))

    def _count(self, counts: Counts) -> None:
        is_first = self.counted == 0
        if is_first:
            self.totals = Totals(len(counts.bits))
        self.last = self.counted, counts
        if is_first or len(counts.frame) > len(self.worst[1].frame):
            self.worst = self.last
        self.totals.add(counts, self.stop.max_frames)
        self.counted += 1
        self.progress = self._progress()

    def _progress(self) -> float:
        totals, stop = self.totals, self.stop
        error_outputs = len(totals.frame_errors) - self.experiment.counters
        fewest_errors = totals.frame_errors[:error_outputs].min()
        by_errors = fewest_errors / stop.min_errors if stop.min_errors else 1
        by_units = totals.units / stop.min_units if stop.min_units else 1
        by_frames = totals.frames / stop.max_frames
        return min(1, max(by_frames, min(by_errors, by_units)))

    def wants_batch(self) -> bool:
        """Whether the rate so far suggests a need for more batches than are under way."""
        expected = math.ceil(self.counted / self.progress - 1e-9) if self.counted else 1
        return self.progress < 1 and self.requested < max(expected, self.counted + 1)
