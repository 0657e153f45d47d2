"""Checking a record by simulating again, with no help from stored counts."""

import math
import tempfile
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from nearcap.montecarlo import record, rule
from nearcap.montecarlo.errors import SimulationError
from nearcap.montecarlo.point import Point
from nearcap.montecarlo.record import Entry
from nearcap.montecarlo.recorded import cheapest_first
from nearcap.montecarlo.simulator import Finished, Results, Simulator
from nearcap.montecarlo.task import run_batch

_CHEAP_SECONDS = 0.5  # a point that costs less is redone whole as soon as it is met


@dataclass
class Report:
    """Of so many `points`, those of which a batch was `replayed`, and those redone `whole`."""

    points: int
    replayed: int = 0
    whole: int = 0
    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class Verifier(Simulator):
    """Takes every point from `entries`, and keeps its experiment for `verify`."""

    def __init__(self, entries: Mapping[str, Entry], *settings: Any) -> None:
        super().__init__(*settings)
        self._entries = entries
        self._points: dict[str, Point] = {}

    def _results(self, points: list[Point], label: str, finished: Finished | None) -> Results:
        keys = [record.key(point) for point in points]
        for key, point in zip(keys, points, strict=True):
            if key not in self._entries:
                raise SimulationError(
                    f"the record lacks the point {point.identity.definition[:200]} under "
                    f"{point.stop}; run `make figures`"
                )
            self._points[key] = point
        return [self._entries[key].estimates for key in keys]

    def verify(self, seconds: float) -> Report:
        """Check one point of each kind, every point whose code has changed, and then as many
        more as `seconds` allow: first a batch of each, then whole points, the cheapest first."""
        report = Report(len(self._entries))
        unused = [entry for key, entry in self._entries.items() if key not in self._points]
        report.faults += [f"no figure uses {entry}" for entry in unused]
        if not all(rule.is_current(entry.rule) for entry in self._entries.values()):
            report.faults.append("the code that adds up and stops a point has changed")
        # The keys are hashes, so their order spreads the sample over all figures.
        entries = [self._entries[key] for key in sorted(self._points)]
        dearest_first = sorted(entries, key=cheapest_first, reverse=True)
        kinds = {type(self._points[entry.key].experiment): entry for entry in dearest_first}
        edited = [entry for entry in entries if entry.code != record.code(self._points[entry.key])]
        costs: dict[str, float] = {}
        for entry in [*kinds.values(), *edited]:
            if entry.key not in costs:
                costs[entry.key] = self._replay(entry, report)
        # Whatever the time allowed, one whole point checks the stopping rule and the sums.
        for key in sorted(costs, key=costs.__getitem__)[:1]:
            self._redo(self._entries[key], report)
            costs[key] = math.inf
        deadline = time.monotonic() + seconds
        for entry in entries:
            if time.monotonic() < deadline and entry.key not in costs:
                costs[entry.key] = self._replay(entry, report)
                if costs[entry.key] < _CHEAP_SECONDS:
                    self._redo(entry, report)
                    costs[entry.key] = math.inf
        for key in sorted(costs, key=costs.__getitem__):
            if time.monotonic() + costs[key] < deadline:
                self._redo(self._entries[key], report)
        return report

    def _replay(self, entry: Entry, report: Report) -> float:
        """Returns the seconds that the whole point would take."""
        point, (index, recorded) = self._points[entry.key], entry.digests[0]
        started = time.monotonic()
        if record.digest(run_batch(point.experiment, point.identity, index)) != recorded:
            report.faults.append(f"batch {index} gives other counts at {entry}")
        report.replayed += 1
        return (time.monotonic() - started) * entry.batches

    def _redo(self, entry: Entry, report: Report) -> None:
        point = self._points[entry.key]
        with tempfile.TemporaryDirectory(prefix="nearcap-") as empty:
            afresh = Simulator(self._seed, self._workers, empty, self._scheduler)
            afresh._simulate([point], "", None)
        fresh = Entry.of(point)
        numbers = [
            [x for row in found.estimates for x in row.row().values()] for found in (fresh, entry)
        ]
        is_same = (fresh.batches, fresh.digests) == (entry.batches, entry.digests) and all(
            math.isclose(*pair, rel_tol=0 if isinstance(pair[0], int) else 1e-8)
            for pair in zip(*numbers, strict=True)
        )
        if not is_same:
            report.faults.append(f"the whole point gives other estimates at {entry}")
        report.whole += 1
