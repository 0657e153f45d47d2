"""Simulators that write the record, and that take their points from it."""

import sys
from collections.abc import Callable, Mapping
from typing import Any

from nearcap.montecarlo import record
from nearcap.montecarlo.counts import Counts
from nearcap.montecarlo.estimate import Estimate
from nearcap.montecarlo.record import Entry
from nearcap.montecarlo.simulator import Finished, Point, Simulator


class Recorder(Simulator):
    """Simulates everything, and after each run hands the record so far to `save`."""

    def __init__(self, save: Callable[[bytes], None], *settings: Any) -> None:
        super().__init__(*settings)
        self._save = save
        self._entries: dict[str, Entry] = {}

    def _results(
        self, points: list[Point], label: str, finished: Finished | None
    ) -> list[list[Estimate]]:
        self._simulate(points, label, finished)
        entries = [Entry.of(point) for point in points]
        # Nothing vouches for the code of an experiment whose counts may not be stored.
        pairs = zip(entries, points, strict=True)
        self._entries |= {entry.key: entry for entry, point in pairs if point.identity.key}
        self._save(record.to_bytes(self._entries.values()))
        return [entry.estimates for entry in entries]


class _Replay(Point):
    """The one batch of a recorded point that is likeliest to show a change."""

    is_one_batch = True

    def __init__(self, point: Point, entry: Entry) -> None:
        vars(self).update(vars(point))
        self._index, self._digest = entry.digests[0]
        self.requested, self.is_same = self._index, False

    def receive(self, index: int, counts: Counts) -> None:
        self.progress, self.is_same = 1, record.digest(counts) == self._digest

    def wants_batch(self) -> bool:
        return self.requested == self._index


def cheapest_first(entry: Entry) -> tuple[bool, int]:
    """A sort key. A batch with no error could hide a change, so such points come last."""
    return not entry.has_errors, entry.bits


class Replayer(Simulator):
    """Takes the points that `entries` has, and simulates the others.

    One batch of each kind of experiment is replayed, and one of every point whose code has
    changed. `notify` gets a sentence for the reader if the same code gives other counts.
    """

    def __init__(
        self, entries: Mapping[str, Entry], notify: Callable[[str], None], *settings: Any
    ) -> None:
        super().__init__(*settings)
        self._entries, self._notify = entries, notify
        self._sampled: set[type] = set()

    def _results(
        self, points: list[Point], label: str, finished: Finished | None
    ) -> list[list[Estimate]]:
        found = {p: entry for p in points if (entry := self._entries.get(record.key(p)))}
        edited = [point for point, entry in found.items() if entry.code != record.code(point)]
        differing = self._differing(edited + self._sample(found, edited), found, label)
        if outdated := [point for point in differing if point in edited]:
            print(
                f"note: the code has changed, and {len(outdated)} recorded points of "
                f"{label or 'this figure'} no longer replay. They are simulated anew; "
                "`make figures` brings the committed figures up to date.",
                file=sys.stderr,
                flush=True,
            )
        if len(differing) > len(outdated):
            self._notify(
                "A recorded batch gave other counts here, although the code is the same. Another "
                "numpy or processor can cause that. The recorded points are shown."
            )
        taken = {point: entry.estimates for point, entry in found.items() if point not in outdated}
        self._simulate([point for point in points if point not in taken], label, None)
        results = [taken.get(point) or point.tally.estimates() for point in points]
        if finished:
            for index, estimates in enumerate(results):
                finished(index, estimates)
        return results

    def _sample(self, found: Mapping[Point, Entry], edited: list[Point]) -> list[Point]:
        self._sampled |= {type(point.experiment) for point in edited}
        sample = []
        for point in sorted(found, key=lambda point: cheapest_first(found[point])):
            if type(point.experiment) not in self._sampled:
                self._sampled.add(type(point.experiment))
                sample.append(point)
        return sample

    def _differing(
        self, points: list[Point], found: Mapping[Point, Entry], label: str
    ) -> list[Point]:
        replays = [_Replay(point, found[point]) for point in points]
        self._simulate(list(replays), f"replaying {label}".strip(), None)
        return [point for point, replay in zip(points, replays, strict=True) if not replay.is_same]
