"""The chapter's comparison: the multilevel code and a repeated polar code, with and without lists.

Each entry is simulated near the task's frame error rate, and a line is fitted to four points there.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nearcap import channels
from nearcap.codes import Code
from nearcap.montecarlo import Simulator, Stop
from nearcap.montecarlo.curves import Curve
from nearcap.montecarlo.waterfall import find_waterfall
from nearcap.plotting import ENOUGH_ERRORS
from nearcap_book.standings import Contest, Standing
from nearcap_book.text import Row, located, span
from nearcap_papers.dumer import MultilevelCode, estimated_ebn0_db
from nearcap_papers.dumer.beyond.waterfall import Crossing, crossing
from nearcap_papers.dumer.descriptions import Multilevel, RepeatedPolar
from nearcap_papers.dumer.sampling import affordable

FER = 0.01
DESIGN_DB = 0.75
_TUNED_M = 1024  # the spacing and the sample sizes below are for this m
_FITTED_POINTS = 4
_HIGHEST_DB = 20
_NOT_LOCATED = Crossing(math.nan, math.nan, math.nan, math.nan)

# For each point: how many dB it lies below the last, and its frames at the full profile.
Layout = Sequence[tuple[float, int]]
_MULTILEVEL: Layout = [(0.6, 450), (0.4, 1080), (0.2, 3150), (0, 4050)]
_MULTILEVEL_LIST: Layout = [(0.6, 575), (0.4, 1380), (0.2, 4025), (0, 5175)]
_REPEATED: Layout = [(0.75, 1250), (0.5, 3000), (0.25, 8750), (0, 11250)]
# This curve bends, so its four fitted points lie closer together.
_REPEATED_LIST: Layout = [
    (0.85, 1000),
    (0.6, 2400),
    (0.35, 7000),
    (0.2, 9000),
    (0.1, 9000),
    (0, 9000),
]


@dataclass(frozen=True)
class Entry:
    """A code of the comparison. `source`, `group` and `cost` are those of its `Standing`.

    Its points follow `layout`, and the last is first tried `margin_db` above the design's estimate.
    """

    name: str
    source: str
    group: str
    code: Code
    cost: str
    layout: Layout
    margin_db: float


@dataclass(frozen=True)
class Result:
    """An entry's simulated `curve`, and the Eb/N0 in dB below which no code can meet the task."""

    entry: Entry
    curve: Curve[Code]
    limit_db: float

    @property
    def fitted(self) -> Curve[Code]:
        """The last points of the curve, which lie around the task."""
        return self.curve.between(low=self.curve.x[-_FITTED_POINTS])

    @cached_property
    def needs(self) -> Crossing:
        """The Eb/N0 for the task, in dB; NaN if this run did not locate it."""
        return self._fit(without=None)

    @property
    def nearest(self) -> int:
        """The index of the fitted point nearest to the task, or of the last if none is known."""
        if math.isnan(self.needs.value):
            return len(self.fitted.x) - 1
        return int(np.argmin(np.abs(np.subtract(self.fitted.x, self.needs.value))))

    def standing(self) -> Standing:
        """The entry's row in the comparison, with the command that checks one point."""
        entry, db = self.entry, self.fitted.x[self.nearest]
        return Standing(
            entry.name,
            entry.source,
            self.needs.value,
            (self.needs.low, self.needs.high),
            entry.code.command(ebn0=db),
            self.fitted.at(db),
            entry.cost,
            group=entry.group,
        )

    def test_of_fit(self) -> Row:
        """Fit the line without the nearest point, and say by how many standard errors it misses."""
        blind = self._fit(without=self.nearest)
        miss = np.sqrt(np.maximum(self.needs.deviance - blind.deviance, 0))
        return {
            "code": self.entry.name,
            "all": span((self.needs.low, self.needs.high)),
            "three": span((blind.low, blind.high)),
            "left_out_db": self.fitted.x[self.nearest],
            "miss": located(miss, ".1f"),
        }

    def _fit(self, without: int | None) -> Crossing:
        """A fit needs enough errors and an interval with both ends. It may not pass the bound."""
        if sum(point.frame_errors for point in self.fitted.estimates) < ENOUGH_ERRORS:
            return _NOT_LOCATED
        found = crossing(self.fitted, FER, without)
        if not math.isfinite(found.low + found.high) or found.value < self.limit_db:
            return _NOT_LOCATED
        return found._replace(low=max(found.low, self.limit_db))


@dataclass(frozen=True)
class Task:
    """Send the message of a multilevel code in its length, with the frame error rate `FER`.

    The code has `levels` polar codes of `m` bits in all, and list decoders keep `list_size` paths.
    """

    m: int
    levels: int
    list_size: int

    @cached_property
    def _design(self) -> MultilevelCode:
        return MultilevelCode.design(self.m, self.levels, DESIGN_DB)

    @property
    def n(self) -> int:
        """The block length of all entries."""
        return self._design.n

    @property
    def k(self) -> int:
        """The message bits of all entries."""
        return self._design.k

    @property
    def polar_n(self) -> int:
        """The length of the polar code that the baseline repeats."""
        return min(32 * self.m, 2 ** int(math.log2(self.n)))

    @cached_property
    def limit_db(self) -> float:
        """The Eb/N0, in dB, below which the minimum-energy bound rules the task out."""
        return channels.limit_ebn0_db(self.n, self.k, FER, channels.minimum_energy_bound)

    def entries(self) -> list[Entry]:
        """The paper's code and the baseline without a list, and then both with one."""
        paths = self.list_size
        multilevel = {"m": self.m, "levels": self.levels, "design_ebn0": DESIGN_DB}
        repeated = {"n": self.n, "k": self.k, "polar_n": self.polar_n}
        crc_aided = {"list_size": paths, "crc": "crc11", "adaptive": True}
        no_list, with_list = "the paper's decoder", f"list decoding, {paths} paths"
        list_gain = 1 - paths**-0.5  # the margins are rough fits to trials on another seed
        return [
            Entry(
                "Multilevel code, no list",
                "paper",
                no_list,
                Multilevel.read(multilevel),
                f"many iterations over {self.n - self.m:,} checks, and a short polar decoder per "
                "level",
                _MULTILEVEL,
                margin_db=0.25,
            ),
            Entry(
                "Repeated polar code, no list",
                "rival",
                no_list,
                RepeatedPolar.read(repeated),
                f"one addition per code bit, and one polar decoder of length {self.polar_n:,}",
                _REPEATED,
                margin_db=0.55,
            ),
            Entry(
                f"Multilevel code, list of {paths}",
                "ours",
                with_list,
                Multilevel.read(multilevel | {"list_size": paths}),
                f"as without a list, and {paths} candidates to score per level",
                _MULTILEVEL_LIST,
                margin_db=0.25 - 0.85 * list_gain,
            ),
            Entry(
                f"Repeated polar code, list of {paths}",
                "rival",
                with_list,
                RepeatedPolar.read(repeated | crc_aided),
                f"as without a list, and {paths} paths in the frames whose 11-bit CRC then fails",
                _REPEATED_LIST,
                margin_db=0.65 - 1.5 * list_gain,
            ),
        ]

    def measure(self, entry: Entry, simulator: Simulator, is_full: bool) -> Result:
        """Simulate an entry where the design predicts its waterfall; if that is wrong, search."""
        stretch = math.sqrt(_TUNED_M / self.m)  # a shorter code has a wider waterfall
        sizes = [self._frames(frames, is_full) for _, frames in entry.layout]

        def simulate(last_db: float) -> Curve[Code]:
            points = [round(last_db - stretch * below, 2) for below, _ in entry.layout]
            experiments = [entry.code.at(ebn0=db) for db in points]
            stops = [Stop(min_errors=size, max_frames=size) for size in sizes]
            return Curve(entry.code, points, simulator.run(experiments, stops, entry.name))

        def fails(db: float) -> bool:
            stop = Stop(min_errors=10, max_frames=min(1000, max(sizes)))
            [point] = simulator.run([entry.code.at(ebn0=db)], stop, entry.name)
            return point.fer > FER

        predicted = estimated_ebn0_db(self.m, self.levels, FER) + entry.margin_db
        curve = simulate(round(20 * predicted) / 20)
        if _misses_the_task(curve):
            step = round(0.2 * stretch, 2)
            failing = find_waterfall(fails, round(self.limit_db, 1), step, _HIGHEST_DB)
            if failing is not None:
                curve = simulate(failing + step)
        return Result(entry, curve, self.limit_db)

    def contest(self, results: Sequence[Result]) -> Contest:
        """The results and the limit, as the chapter's comparison."""
        rows = [result.standing() for result in results]
        rows.append(Standing("Minimum-energy bound", "limit", self.limit_db))
        words = f"Send {self.k} bits in {self.n:,} uses of the AWGN channel, at FER {FER}"
        return Contest(words, "Eb/N0 needed (dB)", rows)

    def _frames(self, full: int, is_full: bool) -> int:
        if is_full:
            return affordable(full, self.m, _TUNED_M)
        # The quick profile can afford to locate the task only for short codes.
        return affordable(full // 8, self.m, _TUNED_M // 4)


def _misses_the_task(curve: Curve[Code]) -> bool:
    """Whether the points lie to one side of the task, by more than a few chance errors."""
    last = curve.estimates[-1]
    errors = sum(point.frame_errors for point in curve.estimates)
    frames = sum(point.frames for point in curve.estimates)
    is_too_noisy = last.fer > FER and last.frame_errors >= 3
    return is_too_noisy or errors + 3 < FER * frames
