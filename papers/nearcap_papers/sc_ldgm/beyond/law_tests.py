"""The stall laws, tested on counts that they have not seen."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from nearcap._arrays import Ints
from nearcap_book.text import Row, span
from nearcap_papers.sc_ldgm.beyond.comparison import Laws, name
from nearcap_papers.sc_ldgm.beyond.stall_law import Counted, StallLaw, fitted_together, summary
from nearcap_papers.sc_ldgm.descriptions import Coupled


@dataclass(frozen=True)
class HeldOut:
    """A `point`, and a `law` that has seen only the points up to the counting run before it."""

    point: Counted
    law: StallLaw

    @property
    def predicted(self) -> Ints:
        """Under each drawn law, how many of the point's chains might stall."""
        return self.law.foretold(self.point)


def held_out(laws: Laws) -> dict[Coupled, HeldOut]:
    """Refit the laws to the points up to each chain's last counting run but one."""
    points, earlier = {}, {}
    for code, law in laws.items():
        counting = [p for p in law.points if p.experiment.abandon or p.experiment.both_ways]
        if len(counting) > 1:
            points[code] = counting[-1]
            earlier[code] = [point for point in law.points if point.gap <= counting[-2].gap]
    return {code: HeldOut(points[code], law) for code, law in fitted_together(earlier).items()}


def total_stalls(tests: Mapping[Coupled, HeldOut]) -> tuple[int, tuple[float, float]]:
    """The stalls at all the held-out points, and the 95% range that the laws predict."""
    _, low, high = summary(np.sum([test.predicted for test in tests.values()], axis=0))
    return sum(test.point.stalls for test in tests.values()), (low, high)


def _title(code: Coupled) -> str:
    return f"{name(code)}, $k={code.k}$, rate {code.ensemble.rate:.2f}"


def missed(tests: Mapping[Coupled, HeldOut]) -> list[str]:
    """The chains whose held-out stalls lie outside the 95% range that their law predicts."""
    ranges = {code: summary(test.predicted)[1:] for code, test in tests.items()}
    return [
        _title(code)
        for code, (low, high) in ranges.items()
        if not low <= tests[code].point.stalls <= high
    ]


def _columns(column: str, seen: int, predicted: Ints) -> Row:
    _, low, high = summary(predicted)
    return {column: seen, f"{column}_foretold": span((low, high), decimals=0)}


def rows(laws: Laws, tests: Mapping[Coupled, HeldOut]) -> list[Row]:
    """For each chain, the stalls seen and predicted: held out, and left after both ways."""
    table: list[Row] = []
    for code, test in tests.items():
        law, point = laws[code], test.point
        row = {"code": _title(code)}
        columns = {"gap_db": point.gap, "chains": point.chains}
        columns |= _columns("held_out", point.stalls, test.predicted)
        if twice := law.points_of(both_ways=True):
            predicted = np.sum([law.foretold(p, both_ways=True) for p in twice], axis=0)
            columns |= _columns("both_ways", sum(p.left_stalled for p in twice), predicted)
        table.append(row | columns)
    return table
