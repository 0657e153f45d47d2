"""An entry's curve, and the channel at which it passes the target frame error rate."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from nearcap.montecarlo import Outputs, Simulator, Stop
from nearcap.montecarlo.curves import Curve
from nearcap_book.standings import Standing
from nearcap_papers.ara.beyond.entries import Entry, graph_edges, outer_edges

TUNED_LENGTH = 8192  # at which the notebook gives each entry's points
_MOST_ADDED_POINTS = 4
_RANGES = {"erasure": (0, 1), "crossover": (0, 0.5), "ebn0": (-10, 20)}


def stretched(points: Iterable[float], origin: float, n: int) -> list[float]:
    """`points` that suit the `TUNED_LENGTH`, moved away from `origin` to suit the length `n`.

    The width of a waterfall grows like 1 / sqrt(n) as the code gets shorter.
    """
    scale = math.sqrt(TUNED_LENGTH / n)
    return [round(origin + (x - origin) * scale, 4) for x in points]


@dataclass(frozen=True)
class Result:
    """A code's `curve` along the `option` "erasure", "crossover" or "ebn0".

    `inactivations` has their mean number per frame at each point, if the decoder makes any.
    """

    option: str
    curve: Curve[Entry]
    inactivations: Mapping[float, float]

    def standing(
        self, name: str, source: str, level: float, group: str = "", bound: float = math.inf
    ) -> Standing:
        """Where the frame error rate is `level`, with the costs at the nearest point.

        That place is located only if there are points whose intervals lie on either side of the
        level. Neither it nor its interval passes `bound`, a proven upper bound.
        """
        curve, rising = self.curve, self.option != "ebn0"
        low, high = curve.crossing(level, "fer", interpolate=True, rising=rising)
        if math.isfinite(high - low):
            value = min(curve.reaches(level, "fer", rising), bound)
            interval = min(low, bound), min(high, bound)
            x = min(curve.x, key=lambda each: abs(each - value))
        else:
            value, interval = math.nan, None
            x = min(curve.x, key=lambda each: abs(curve.at(each).fer - level))
        command = curve.code.command(**{self.option: x})
        cost = self._cost(x)
        return Standing(name, source, value, interval, command, curve.at(x), cost, group=group)

    def _cost(self, x: float) -> str:
        code = self.curve.code
        cost = f"{graph_edges(code):.1f} edges per message bit"
        if outer := outer_edges(code):
            cost += f", and {outer:.1f} in the outer code"
        if self.inactivations:
            cost += f"; {self.inactivations[x]:.1f} inactivations per frame at {x:g}"
        return cost


def measure(
    simulator: Simulator,
    code: Entry,
    option: str,
    points: Iterable[float],
    stop: Stop,
    level: float | None = None,
) -> Result:
    """Simulate `code` at `points` of the `option` "erasure", "crossover" or "ebn0".

    With a `level`, the grid grows by a few points if the frame error rate has not passed it.
    """
    least, most = _RANGES[option]
    found: dict[float, Outputs] = {}

    def add(places: Iterable[float]) -> Curve[Entry]:
        new = [x for x in places if least < x < most and x not in found]
        outputs = simulator.run_outputs([code.at(**{option: x}) for x in new], stop, "comparison")
        found.update(zip(new, outputs, strict=True))
        return Curve(code, sorted(found), [found[x][0] for x in sorted(found)])

    curve = add(points)
    for _ in range(_MOST_ADDED_POINTS):
        if level is None or not (further := _further_points(curve, level, option != "ebn0")):
            break
        curve = add(further)
    columns = {x: code.more_columns(found[x]) for x in curve.x}
    return Result(option, curve, {x: each["inactivations"] for x, each in columns.items() if each})


def _further_points(curve: Curve[Entry], level: float, rising: bool) -> list[float]:
    """A point beyond each end of the grid at which the curve is not yet clear of `level`."""
    step = (curve.x[-1] - curve.x[0]) / 2
    before, after = round(curve.x[0] - step, 4), round(curve.x[-1] + step, 4)
    better, worse = (before, after) if rising else (after, before)
    further = []
    if all(point.fer_low <= level for point in curve.estimates):
        further.append(worse)
    # Once a point has no failure, only more frames could tell more.
    if all(point.fer_high >= level and point.frame_errors for point in curve.estimates):
        further.append(better)
    return further
