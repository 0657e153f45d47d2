"""Simulators that write the record, and that take their points from it."""

from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from nearcap.montecarlo import record, rule
from nearcap.montecarlo.counts import Counts
from nearcap.montecarlo.errors import SimulationError
from nearcap.montecarlo.point import Point
from nearcap.montecarlo.record import Entry
from nearcap.montecarlo.simulator import Finished, Results, Simulator

_Matched = Mapping[Point, Entry]
_OUTDATED = (
    "The library has changed, and the record no longer holds what it gives. Every point that the "
    "change could affect is simulated anew; `make figures` brings the record up to date."
)
_OTHER_MACHINE = (
    "A recorded batch gave other counts here, although the code is the same. Another numpy or "
    "processor can cause that. The recorded points are shown."
)
_FORMAT_1 = (
    "This record has format 1, so its points stopped, and have their intervals, as in the release "
    "that wrote it. `make figures` brings it up to date."
)


class OutdatedRecordError(SimulationError):
    """Points were taken from the record before it proved outdated. A second run takes none."""


class Recorder(Simulator):
    """Simulates all but the `kept` entries, and after each run hands the record to `save`."""

    def __init__(
        self, save: Callable[[bytes], None], *settings: Any, kept: Mapping[str, Entry] | None = None
    ) -> None:
        super().__init__(*settings)
        self._save, self._kept = save, kept or {}
        self._entries: dict[str, Entry] = {}

    def _results(self, points: list[Point], label: str, finished: Finished | None) -> Results:
        self._simulate([p for p in points if record.key(p) not in self._kept], label, None)
        entries = [self._kept.get(record.key(point)) or Entry.of(point) for point in points]
        # Nothing vouches for the code of an experiment whose counts may not be stored.
        pairs = zip(entries, points, strict=True)
        self._entries |= {entry.key: entry for entry, point in pairs if point.identity.key}
        self._save(record.to_bytes(self._entries.values()))
        return _announced(entries, finished)


def _announced(entries: list[Entry], finished: Finished | None) -> Results:
    results = [entry.estimates for entry in entries]
    if finished:
        for index, estimates in enumerate(results):
            finished(index, estimates)
    return results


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
    changed. If one of the latter differs, no point whose code has changed is taken. After each
    run, `report` gets the number of points by origin, and the notices for the reader so far.
    """

    def __init__(
        self,
        entries: Mapping[str, Entry],
        report: Callable[[Counter[str], list[str]], None],
        *settings: Any,
    ) -> None:
        super().__init__(*settings)
        self._entries, self._report = entries, report
        self._sampled: set[type] = set()
        self._origins: dict[str, str] = {}  # recorded, replayed, outdated or absent, by key
        self._edits: set[Path] = set()
        self._notices: dict[str, None] = {}

    def _results(self, points: list[Point], label: str, finished: Finished | None) -> Results:
        return _announced(self._entries_of(points, label), finished)

    def _entries_of(self, points: list[Point], label: str) -> list[Entry]:
        found = {p: entry for p in points if (entry := self._entries.get(record.key(p)))}
        # No single batch can vouch for another stopping rule.
        taken = {p: entry for p, entry in found.items() if rule.is_current(entry.rule)}
        edited = {p: entry for p, entry in taken.items() if entry.code != record.code(p)}
        if edited and not self._still_hold(edited, label):
            taken = {point: entry for point, entry in taken.items() if point not in edited}
        for notice, applies in [
            (_OUTDATED, len(taken) < len(found)),
            (_OTHER_MACHINE, not self._replays(self._sample(taken, edited), label)),
            (_FORMAT_1, not all(entry.rule for entry in taken.values())),
        ]:
            self._notices |= {notice: None} if applies else {}
        self._simulate([point for point in points if point not in taken], label, None)
        for point in points:
            if point in taken:
                self._origins[record.key(point)] = "replayed" if point in edited else "recorded"
            else:
                self._origins[record.key(point)] = "outdated" if point in found else "absent"
        self._report(Counter(self._origins.values()), list(self._notices))
        return [taken.get(point) or Entry.of(point) for point in points]

    def _still_hold(self, edited: _Matched, label: str) -> bool:
        """An edit that proves to change results leaves a mark in the cache, for later runs."""
        changes = {f"{entry.code}-{record.code(point)}" for point, entry in edited.items()}
        self._edits |= {self._cache / "outdated" / change for change in changes}
        is_known = "outdated" in self._origins.values() or any(map(Path.exists, self._edits))
        if not is_known and self._replays(edited, label):
            return True
        with suppress(OSError):  # the store explains a cache that cannot be written
            for mark in self._edits:
                mark.parent.mkdir(parents=True, exist_ok=True)
                mark.touch()
        if "replayed" in self._origins.values():
            raise OutdatedRecordError(
                "the library has changed, and earlier cells took points from a record that it no "
                "longer gives; run the notebook again from the top, and they are simulated anew"
            )
        return False

    def _sample(self, taken: _Matched, edited: _Matched) -> _Matched:
        self._sampled |= {type(point.experiment) for point in edited}
        sample = {}
        for point in sorted(taken, key=lambda point: cheapest_first(taken[point])):
            if type(point.experiment) not in self._sampled:
                self._sampled.add(type(point.experiment))
                sample[point] = taken[point]
        return sample

    def _replays(self, entries: _Matched, label: str) -> bool:
        replays = [_Replay(*pair) for pair in entries.items()]
        self._simulate(list(replays), f"replaying {label}".strip(), None)
        return all(replay.is_same for replay in replays)


class Updater(Replayer):
    """As `Replayer`, and after each run hands the record of all the points so far to `save`.

    An entry that has passed its replay gets the fingerprints of today's code.
    """

    def __init__(self, save: Callable[[bytes], None], *arguments: Any) -> None:
        super().__init__(*arguments)
        self._save = save
        self._written: dict[str, Entry] = {}

    def _entries_of(self, points: list[Point], label: str) -> list[Entry]:
        entries = super()._entries_of(points, label)
        for point, entry in zip(points, entries, strict=True):
            if point.identity.key:
                today = replace(entry, code=record.code(point), rule=entry.rule and rule.rule())
                self._written[entry.key] = today
        self._save(record.to_bytes(self._written.values()))
        return entries
