"""A chain's BER where stalls are too rare to count, from their rate where they are common."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import TypeVar

import numpy as np
import scipy

from nearcap._arrays import ArrayLike, Floats, Ints
from nearcap.channels import AWGN, limit_ebn0_db, shannon_limit_db
from nearcap.montecarlo import Estimate, Outputs, Simulator, Stop
from nearcap.montecarlo.curves import Curve
from nearcap_papers.sc_ldgm import Ensemble, EnsembleAverage, error_floor

Key = TypeVar("Key")
Run = tuple[float, EnsembleAverage, Stop]  # the first is the gap to the Shannon limit, in dB

LEVELS = (50, 2.5, 97.5)  # percentiles: a best value, and the ends of its interval
_DRAWS = 4000
_REACH_DB = 0.35  # further below the last stall, chains stall at once and say nothing of rare ones
_GAPS = np.linspace(-1, 9, 101)
_IS_BENT, _PACES = np.repeat([False, True], 250), np.tile(np.geomspace(0.06, 12, 250), 2)


@dataclass(frozen=True, eq=False)
class Counted:
    """The `outputs` of an `experiment` on chains, counters included, at a `gap` in dB."""

    gap: float
    experiment: EnsembleAverage
    outputs: Outputs

    @property
    def ebn0_db(self) -> float:
        """The point's Eb/N0."""
        return round(shannon_limit_db(self.experiment.ensemble.rate) + self.gap, 4)

    @property
    def estimate(self) -> Estimate:
        """The error rates."""
        return self.outputs[0]

    @property
    def chains(self) -> int:
        """The chains sent."""
        return self.estimate.frames

    @property
    def left_stalled(self) -> int:
        """The chains whose result, after any second pass, still has a stall."""
        return self.outputs.counters["lost_blocks"].frame_errors

    def total(self, counter: str) -> int:
        """The sum over the chains of one of the experiment's `counter_names`."""
        return self.outputs.counters[counter].bit_errors

    @property
    def stalls(self) -> int:
        """The chains whose first pass stalled."""
        return self.outputs.counters["blocks_after_stall"].frame_errors

    @property
    def passed(self) -> int:
        """The blocks that the first passes decoded before any stall."""
        return self.chains * self.experiment.ensemble.blocks - self.total("blocks_after_stall")


def summary(draws: ArrayLike) -> tuple[float, float, float]:
    """The median of some draws, and the ends of their 95% interval."""
    return tuple(np.percentile(np.asarray(draws), LEVELS, method="nearest").tolist())


def counted(simulator: Simulator, runs: Sequence[Sequence[Run]], label: str) -> list[list[Counted]]:
    """Simulate each code's list of (gap, experiment, stopping rule), all in one run."""
    experiments = [experiment for its in runs for _, experiment, _ in its]
    stops = [stop for its in runs for _, _, stop in its]
    outputs = iter(simulator.run_outputs(experiments, stops, label))
    return [[Counted(gap, experiment, next(outputs)) for gap, experiment, _ in its] for its in runs]


def _hazard(is_bent: ArrayLike, level: Floats, fall: Floats) -> Floats:
    """A chance whose log is `level`, once it has moved `fall` deviations down a Gaussian tail.

    Unless it `is_bent`, its log falls in a straight line instead, like that tail's at 3 deviations.
    """
    bent = scipy.special.ndtr(scipy.special.ndtri_exp(level) - fall)
    straight = np.exp(np.minimum(level - 3.3 * fall, 0))
    return np.clip(np.where(is_bent, bent, straight), 1e-300, 1 - 1e-12)


@cache
def noise_deviation_db(code: Ensemble) -> float:
    """How much the quality of the noise varies over m + 1 blocks, by the normal approximation."""
    n, k = code.n * (code.memory + 1), code.k * (code.memory + 1)
    return limit_ebn0_db(n, k, scipy.special.ndtr(-1)) - limit_ebn0_db(n, k, 0.5)


@lru_cache(maxsize=16)
def _likelihoods(*points: Counted) -> tuple[float, Floats, Floats]:
    """One code's central gap, the levels tried there, and log-likelihoods by (paces, levels)."""
    last = max((point.gap for point in points if point.stalls), default=-math.inf)
    used = [(p.gap, p.stalls, p.passed) for p in points if p.gap >= last - _REACH_DB]
    gaps, stalls, passed = np.transpose(sorted(used))
    centre = np.average(gaps, weights=stalls) if stalls.any() else gaps[0]
    pooled = (stalls.sum() + 1) / ((passed + stalls)[gaps <= max(last, gaps[0])].sum() + 2)
    levels = math.log(pooled) + np.linspace(-4, 4, 201)
    levels = levels[levels < 0]
    falls = np.outer(_PACES, gaps - centre) / noise_deviation_db(points[0].experiment.ensemble)
    chances = _hazard(_IS_BENT[:, None, None], levels[:, None], falls[:, None])
    return centre, levels, np.log(chances) @ stalls + np.log1p(-chances) @ passed


def lost_share(stalls: Floats, both_ways: bool) -> Floats:
    """The mean fraction of a chain that is lost, if it has on average so many places that stall it.

    One way, that is all after the first such place; both ways, all between the first and the last.
    """
    reached = scipy.special.exprel(-stalls)
    return np.maximum(1 + np.exp(-stalls) - 2 * reached if both_ways else 1 - reached, 0)


class StallLaw:
    """The chance that a block stalls the window, fitted against the gap to one code's `points`.

    Laws are drawn in proportion to the likelihood of the counts, from both shapes of `_hazard`, so
    an interval covers the doubt about the shape too. A `family` lists the points of several codes,
    this one included, which share the shape and the pace in units of `noise_deviation_db`.
    `damage` is the BER behind a stall over the channel's own, for points that do not show it;
    without it, half of those bits count as wrong.
    """

    def __init__(
        self,
        points: Sequence[Counted],
        damage: float = math.inf,
        family: Sequence[Sequence[Counted]] = (),
    ) -> None:
        self.points = sorted(points, key=lambda point: point.gap)
        self.code: Ensemble = points[0].experiment.ensemble
        self._limit = shannon_limit_db(self.code.rate)
        rng = np.random.default_rng([p.estimate.bit_errors for p in self.points])  # a law's own
        self._floors = np.log([error_floor(self.code, self._channel(g)) + 1e-300 for g in _GAPS])
        self._fit_hazard(points, family or [points], rng)
        gaps, chains, stalls = np.transpose([(p.gap, p.chains, p.stalls) for p in points])
        total = np.array([point.estimate.bit_errors for point in points])
        late = np.array([point.total("blocks_after_stall") for point in points])
        inside = np.array([point.total("errors_when_lost") for point in points])
        clean = np.array([point.total("errors_without_stall") for point in points])
        bits = self.code.k * self.code.blocks
        goes_on = [not (p.experiment.abandon or p.experiment.both_ways) for p in points]
        exposed = (late * self.code.k * self._raw(gaps))[goes_on].sum()
        self.damage: float = inside[goes_on].sum() / exposed if exposed else damage
        self._outside = (total - inside - clean).sum() / (bits * max(stalls.sum(), 1))
        # Chains that never stall lie a little above the lower bound (25), by a factor to measure.
        expected = ((chains - stalls) * bits * self._floor(gaps)).sum()
        codes = sum(point.estimate.units for point in points if point.stalls < point.chains)
        spread = 2 / (clean.sum() + 1) + self._floor_variance() / max(codes, 1)
        self._excess = (clean.sum() + 1) / (expected + 1) * rng.lognormal(0, spread**0.5, _DRAWS)

    def _fit_hazard(
        self,
        points: Sequence[Counted],
        family: Sequence[Sequence[Counted]],
        rng: np.random.Generator,
    ) -> None:
        shared = sum(scipy.special.logsumexp(_likelihoods(*each)[2], axis=1) for each in family)
        # The laws of one family draw the same shapes and paces, so that they can be subtracted.
        chances = scipy.special.softmax(shared)
        drawn = np.random.default_rng(0).choice(len(_PACES), _DRAWS, p=chances)
        self._centre, levels, logs = _likelihoods(*points)
        luck = rng.gumbel(size=(_DRAWS, len(levels)))
        self._level = levels[np.argmax(logs[drawn] + luck, axis=1)]
        self._is_bent, self._pace = _IS_BENT[drawn], _PACES[drawn] / noise_deviation_db(self.code)

    def _channel(self, gap: float) -> AWGN:
        return AWGN.from_ebn0(self._limit + gap, self.code.rate)

    def _raw(self, gap: ArrayLike) -> Floats:
        """The BER of bits that nobody decodes."""
        return scipy.special.ndtr(-(10 ** (np.asarray(gap) / 20)) / self._channel(0).sigma)

    def _floor(self, gap: ArrayLike) -> Floats:
        return np.exp(np.interp(np.asarray(gap, float), _GAPS, self._floors))

    def _floor_variance(self) -> float:
        """Of one drawn code's floor, relative to the mean: a few light rows decide it."""
        if self.code.row_weight:
            return 0
        weights = np.arange(self.code.n - self.code.k + 1)
        chances = scipy.stats.binom.pmf(weights, weights[-1], self.code.density)
        wrong = scipy.special.ndtr(-np.sqrt(weights + 1) / self._channel(self._centre).sigma)
        return (chances @ wrong**2 / max((chances @ wrong) ** 2, 1e-300) - 1) / self.code.k

    def stalls(self, gap: ArrayLike) -> Floats:
        """Under each drawn law, the mean number of places in a chain that stall the window."""
        chance = _hazard(self._is_bent, self._level, self._pace * np.subtract(gap, self._centre))
        return -self.code.blocks * np.log1p(-chance)

    def _stall_ber(self, gap: ArrayLike, both_ways: bool) -> Floats:
        stalls, raw = self.stalls(gap), self._raw(gap)
        behind = raw if both_ways else np.minimum(self.damage * raw, 0.5)
        return behind * lost_share(stalls, both_ways) - self._outside * np.expm1(-stalls)

    def _ber(self, gap: ArrayLike, both_ways: bool) -> Floats:
        floor = np.exp(-self.stalls(gap)) * self._excess * self._floor(gap)
        return floor + self._stall_ber(gap, both_ways)

    def ber(self, gaps: ArrayLike, both_ways: bool = False) -> Floats:
        """Rows (value, low, high) of the BER, with a column for each gap."""
        return np.percentile(self._ber(np.reshape(gaps, (-1, 1)), both_ways), LEVELS, axis=1)

    def gaps_at(self, ber: float, both_ways: bool = False) -> Floats:
        """Under each drawn law, the gap at which the BER falls to `ber`; infinite beyond 9 dB."""
        low, high = np.full(_DRAWS, _GAPS[0]), np.full(_DRAWS, _GAPS[-1])
        for _ in range(16):
            middle = (low + high) / 2
            is_above = self._ber(middle, both_ways) > ber
            low, high = np.where(is_above, middle, low), np.where(is_above, high, middle)
        return np.where(high < _GAPS[-1], high, math.inf)

    def located(self, ber: float) -> tuple[float, float]:
        """The 95% interval of that gap in dB, one way. With no stall seen, both ends are open."""
        value, low, high = summary(self.gaps_at(ber))
        is_located = math.isfinite(value) and any(point.stalls for point in self.points)
        return (low, high) if is_located else (-math.inf, math.inf)

    def foretold(self, point: Counted, both_ways: bool = False) -> Ints:
        """Under each drawn law, how many of a point's chains might stall, one way or both."""
        stalls = self.stalls(point.gap)
        chance = scipy.special.gammainc(2 if both_ways else 1, stalls)  # at least so many places
        return np.random.default_rng(0).binomial(point.chains, chance)

    def points_of(self, both_ways: bool = False) -> list[Counted]:
        """The points of the paper's decoder, or those that were decoded `both_ways`."""
        finished = [point for point in self.points if not point.experiment.abandon]
        return [point for point in finished if point.experiment.both_ways == both_ways]

    def measured(self, both_ways: bool = False) -> Curve[Ensemble]:
        """Those points as a curve along the gap in dB, `allowing` for unseen stalls."""
        points = self.points_of(both_ways)
        return Curve(self.code, [p.gap for p in points], [self.allowing(p) for p in points])

    def allowing(self, point: Counted) -> Estimate:
        """A point's estimate; if no chain stalled, its upper limit allows for unseen stalls."""
        seen = point.estimate
        if point.left_stalled:
            return seen
        unseen = np.percentile(self._stall_ber(point.gap, point.experiment.both_ways), LEVELS[2])
        return replace(seen, ber_high=min(1.0, seen.ber_high + float(unseen)))


def fitted_together(
    points: Mapping[Key, Sequence[Counted]], damage: float = math.inf
) -> dict[Key, StallLaw]:
    """From each code's points its law, with all the codes as one family. See `StallLaw`."""
    family = list(points.values())
    return {code: StallLaw(its, damage, family) for code, its in points.items()}
