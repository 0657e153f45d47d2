"""The BER curves of terminated chains, with points that follow each chain's own waterfall."""

import math
from collections.abc import Generator, Mapping, Sequence
from dataclasses import dataclass

import scipy

from nearcap import _checks
from nearcap.channels import shannon_limit_db
from nearcap.montecarlo import Simulator, Stop
from nearcap.montecarlo.waterfall import find_waterfall
from nearcap_papers.sc_ldgm import EnsembleAverage
from nearcap_papers.sc_ldgm.beyond.stall_law import Counted, counted, noise_deviation_db
from nearcap_papers.sc_ldgm.descriptions import Coupled

WIDEST_STEP_DB = 0.2
_SEARCHED_DB = -1, 12  # from the Shannon limit
_TRIAL_CHAINS = 16
_STEEPNESS = 0.68  # of the probit of a block's chance to stall, per `noise_deviation_db`

Run = tuple[float, EnsembleAverage, Stop]  # the first is the gap to the Shannon limit
Walk = Generator[list[Run], list[Counted], list[Counted]]


@dataclass(frozen=True)
class Sampling:
    """The points of one chain's curve, and the sample at each.

    Parameters
    ----------
    waterfall
        Maps a fraction of chains that stall to a pair (codes to draw, chains per code). A point
        is placed where about that fraction stalls, judging by the point before it. So its sample
        is fixed before it is simulated. If this is empty, nothing is searched for.
    floor
        Values of Eb/N0 in dB. Those above the waterfall are simulated, and so are a few that lead
        to them from the waterfall's foot.
    floor_stop
        The stopping rule at those points. A frame is a chain, and a unit is a drawn code.
    """

    waterfall: Mapping[float, tuple[int, int]]
    floor: Sequence[float]
    floor_stop: Stop

    def __post_init__(self) -> None:
        for fraction, (codes, chains) in self.waterfall.items():
            _checks.real("a fraction in waterfall", fraction, 1e-9, 1 - 1e-9)
            _checks.integer("the codes to draw in waterfall", codes, 1)
            _checks.integer("the chains per code in waterfall", chains, 1)


def _run(code: Coupled, db: float, codes: int, chains: int, abandon: bool = False) -> Run:
    experiment = code.changed_to(chains_per_code=chains, abandon=abandon).at(ebn0=db)
    stop = Stop(10**9, codes * experiment.frames_per_code)
    return db - shannon_limit_db(code.ensemble.rate), experiment, stop


def _last_stalling_trial(simulator: Simulator, code: Coupled, label: str) -> Counted | None:
    """The quietest of some trials at which half of the chains stall, if the search finds one.

    A block's chance to stall does not depend on the chain's length, so the trials use the start of
    the chain at the same noise level. They only place the points, and appear in no figure.
    """
    chain, trials = code.ensemble, {}
    blocks = min(chain.blocks, 4 * (chain.memory + 1))
    start = code.changed_to(blocks=blocks, abandon=True, chains_per_code=_TRIAL_CHAINS)
    limit_esn0 = shannon_limit_db(chain.rate) + 10 * math.log10(chain.rate)

    def stalls_often(gap: float) -> bool:
        experiment = start.at(esn0=round(limit_esn0 + gap, 4))
        [outputs] = simulator.run_outputs([experiment], Stop(10**9, _TRIAL_CHAINS), label)
        trials[gap] = Counted(gap, experiment, outputs)
        return 2 * trials[gap].stalls >= trials[gap].chains

    step = max(0.01, round(min(noise_deviation_db(chain), 0.5), 2))
    lowest, highest = _SEARCHED_DB
    gap = find_waterfall(stalls_often, 0 if stalls_often(0) else lowest, step, highest)
    return None if gap is None else trials[gap]


def place_of(fraction: float, code: Coupled, seen: Counted) -> float:
    """The Eb/N0 in dB at which about this `fraction` of chains stall, judging by one point."""
    chain = code.ensemble
    wanted = -math.expm1(math.log1p(-fraction) / chain.blocks)
    measured = (seen.stalls + 0.5) / (seen.passed + seen.stalls + 1)
    fall = float(scipy.special.ndtri(measured) - scipy.special.ndtri(wanted))
    return shannon_limit_db(chain.rate) + seen.gap + fall * noise_deviation_db(chain) / _STEEPNESS


def beyond_the_foot(foot: float, floor: Sequence[float], step: float) -> list[float]:
    """The points after a waterfall's last: one `step` on, and from there those of the `floor`.

    >>> beyond_the_foot(0.75, [0.8, 1.0, 1.2, 1.6, 2.0], step=0.2)
    [0.95, 1.2, 1.6, 2.0]
    """
    points = [round(foot + step, 2)]
    later = sorted(db for db in floor if db > points[0] + 0.055)
    if not later or later[0] > points[0] + step + 0.055:
        points.append(round(foot + 2 * step, 2))
        later = [db for db in later if db > points[1] + 0.055]
    return points + (later or [round(foot + 4 * step, 2)])


def _walk(code: Coupled, sampling: Sampling, seen: Counted | None) -> Walk:
    """Yields the runs that it needs next, is sent their counts, and returns a curve's points."""
    points: dict[float, Counted] = {}
    floor, limit = sorted(set(sampling.floor)), shannon_limit_db(code.ensemble.rate)
    if seen is not None:
        samples = sorted(sampling.waterfall.items(), reverse=True)
        first, (codes, _) = samples[0]
        if codes >= 4:  # a large sample is worth one more trial, on the whole chain
            db = round(place_of(first, code, seen), 2)
            [seen] = yield [_run(code, db, 1, _TRIAL_CHAINS, abandon=True)]
        for fraction, sample in samples:
            db = place_of(fraction, code, seen)
            if points:
                db = min(max(db, min(points) - WIDEST_STEP_DB), max(points) + WIDEST_STEP_DB)
            while (db := round(db, 2)) in points:
                db += 0.01
            [seen] = yield [_run(code, db, *sample)]
            points[db] = seen
        step = min(WIDEST_STEP_DB, max(0.02, 2.3 * noise_deviation_db(code.ensemble)))
        floor = beyond_the_foot(max(points), floor, step)
    rest = yield [(db - limit, code.at(ebn0=db), sampling.floor_stop) for db in floor]
    return sorted([*points.values(), *rest], key=lambda point: point.gap)


def simulate_chains(
    simulator: Simulator, samplings: Sequence[tuple[Coupled, Sampling]], label: str = ""
) -> list[list[Counted]]:
    """Find and simulate the waterfall and the floor of each chain.

    Parameters
    ----------
    simulator
        Runs the points. Those of different chains run side by side.
    samplings
        Each terminated chain with memory, and how to sample its curve.
    label
        Names the progress bar.

    Returns
    -------
    list of lists of Counted
        For each chain its points, by rising Eb/N0. A chain whose waterfall is not found has only
        the points of its `floor`.
    """
    walks = {}
    for index, (code, sampling) in enumerate(samplings):
        seen = _last_stalling_trial(simulator, code, label) if sampling.waterfall else None
        walks[index] = _walk(code, sampling, seen)
    wanted = {index: next(walk) for index, walk in walks.items()}
    curves = {}
    while wanted:
        for index, points in zip([*wanted], counted(simulator, [*wanted.values()], label), strict=True):
            try:
                wanted[index] = walks[index].send(points)
            except StopIteration as end:
                curves[index] = end.value
                del wanted[index]
    return [curves[index] for index in walks]
