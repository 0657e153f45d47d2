"""BER curves in Gaussian noise, with points that follow each code's own waterfall."""

import math
from collections.abc import Generator, Mapping, Sequence

import scipy

from nearcap.channels import AWGN, shannon_limit_db
from nearcap.decoders.stalls import DOUBT_SHARE
from nearcap.montecarlo import Simulator
from nearcap.montecarlo.curves import Curve
from nearcap.montecarlo.waterfall import find_waterfall
from nearcap_papers.sc_ldgm import Ensemble, error_floor
from nearcap_papers.sc_ldgm.beyond.stall_law import (
    Counted,
    Run,
    StallLaw,
    counted,
    noise_deviation_db,
)
from nearcap_papers.sc_ldgm.descriptions import Block, Coupled
from nearcap_papers.sc_ldgm.sampling import Sampling, fixed_sample

WIDEST_STEP_DB = 0.2  # between the points of a waterfall
_LOWEST_GAP_DB, _HIGHEST_GAP_DB = -1, 12  # of a search
_NEAREST_DB = 0.055  # a listed point that lies nearer to the last one adds nothing
_TRIAL_CHAINS = 16
_STEEPNESS = 0.68  # of the probit of a block's chance to stall, per `noise_deviation_db`

Walk = Generator[list[Run], list[Counted], list[Counted]]


def _uncoded_ber(channel: AWGN) -> float:
    return float(scipy.special.ndtr(-1 / channel.sigma))


def block_points(
    simulator: Simulator, codes: Sequence[Block], points: Sequence[float], step: float
) -> list[float]:
    """Extend a grid so that it covers the waterfalls of some block codes.

    Parameters
    ----------
    simulator : Simulator
        Runs the trials, which find where decoding begins to halve the channel's errors.
    codes : sequence of Block
        The codes that share the grid.
    points : sequence of float
        The usual values of Eb/N0, in dB.
    step : float
        The distance in dB between the points of a waterfall.

    Returns
    -------
    list of float
        The usual points and those that the waterfalls need, in rising order.
    """
    grid = set(points)
    for code in codes:

        def fails(db: float, code: Block = code) -> bool:
            experiment = code.at(ebn0=db)
            [point] = simulator.run([experiment], fixed_sample(experiment, 2), "searching")
            return 2 * point.ber > _uncoded_ber(AWGN.from_ebn0(db, code.ensemble.rate))

        start = find_waterfall(fails, min(points), step, min(points) + _HIGHEST_GAP_DB)
        if start is not None:
            grid |= {round(start + index * step, 2) for index in range(round(1.5 / step) + 1)}
    return sorted(grid)


def _last_stalling_trial(simulator: Simulator, code: Coupled) -> Counted | None:
    """The quietest of some trials at which half of the chains stall, if there is a waterfall.

    A block's chance to stall does not depend on the chain's length, so the trials use the start of
    the chain at the same noise level. They only place the points, and appear in no figure.
    """
    chain, trials = code.ensemble, {}
    blocks = min(chain.blocks, 4 * (chain.memory + 1))
    start = code.changed_to(blocks=blocks, abandon=True, chains_per_code=_TRIAL_CHAINS)
    limit = shannon_limit_db(chain.rate)

    def stalls_often(gap: float) -> bool:
        if gap not in trials:
            experiment = start.at(esn0=round(limit + 10 * math.log10(chain.rate) + gap, 4))
            [outputs] = simulator.run_outputs(
                [experiment], fixed_sample(experiment, 1), "searching"
            )
            trials[gap] = Counted(gap, experiment, outputs)
        return 2 * trials[gap].stalls >= trials[gap].chains

    step = max(0.01, round(min(noise_deviation_db(chain), 0.5), 2))
    lowest = 0 if stalls_often(0) else _LOWEST_GAP_DB
    gap = find_waterfall(stalls_often, lowest, step, _HIGHEST_GAP_DB)
    if gap is None:
        return None
    # The floor of a very sparse code is so high that it passes for a stall.
    channel = AWGN.from_ebn0(limit + gap, chain.rate)
    is_floor = error_floor(chain, channel) > DOUBT_SHARE / 3 * _uncoded_ber(channel)
    return None if is_floor else trials[gap]


def place_of(fraction: float, chain: Ensemble, seen: Counted) -> float:
    """The Eb/N0 in dB at which about this `fraction` of chains stall, judging by one point."""
    wanted = -math.expm1(math.log1p(-fraction) / chain.blocks)
    measured = (seen.stalls + 0.5) / (seen.passed + seen.stalls + 1)
    fall = float(scipy.special.ndtri(measured) - scipy.special.ndtri(wanted))
    return shannon_limit_db(chain.rate) + seen.gap + fall * noise_deviation_db(chain) / _STEEPNESS


def after_waterfall(foot: float, points: Sequence[float], step: float) -> list[float]:
    """The points after a waterfall's last: one or two of this `step`, and then the listed ones.

    >>> after_waterfall(0.75, [0.8, 1.0, 1.2, 1.6, 2.0], step=0.2)
    [0.95, 1.2, 1.6, 2.0]
    """
    leading = [round(foot + step, 2)]
    later = sorted(db for db in points if db > leading[0] + _NEAREST_DB)
    if not later or later[0] > leading[0] + step + _NEAREST_DB:
        leading.append(round(foot + 2 * step, 2))
        later = [db for db in later if db > leading[1] + _NEAREST_DB]
    return leading + (later or [round(foot + 4 * step, 2)])


def _walk(code: Coupled, sampling: Sampling, depth: float, seen: Counted | None) -> Walk:
    """Yields the runs that it needs next, is sent their counts, and returns a curve's points."""
    chain, limit = code.ensemble, shannon_limit_db(code.ensemble.rate)

    def run(db: float, codes: float, chains: int, abandon: bool = False) -> Run:
        experiment = code.changed_to(chains_per_code=chains, abandon=abandon).at(ebn0=db)
        return db - limit, experiment, fixed_sample(experiment, codes)

    waterfall: dict[float, Counted] = {}
    points = sorted(set(sampling.points))
    if seen is not None:
        samples = sorted(sampling.waterfall.items(), reverse=True)
        first, (codes, _) = samples[0]
        if codes >= 4:  # a large sample is worth one more trial, on the whole chain
            [seen] = yield [run(round(place_of(first, chain, seen), 2), 1, _TRIAL_CHAINS, True)]
        for fraction, (codes, chains) in samples:
            db = place_of(fraction, chain, seen)
            if waterfall:
                db = min(max(db, min(waterfall) - WIDEST_STEP_DB), max(waterfall) + WIDEST_STEP_DB)
            while (db := round(db, 2)) in waterfall:
                db += 0.01
            [seen] = yield [run(db, codes * depth, chains)]
            waterfall[db] = seen
        step = min(WIDEST_STEP_DB, max(0.02, 2.3 * noise_deviation_db(chain)))
        points = after_waterfall(max(waterfall), points, step)
    experiments = {db: code.at(ebn0=db) for db in points}
    rest = yield [(db - limit, e, sampling.draws.stop(e, depth)) for db, e in experiments.items()]
    return sorted([*waterfall.values(), *rest], key=lambda point: point.gap)


def simulate_chains(
    simulator: Simulator, samplings: Mapping[Coupled, Sampling], depth: float = 1, label: str = ""
) -> dict[Coupled, list[Counted]]:
    """Find and simulate the waterfall and the floor of terminated chains with memory.

    Parameters
    ----------
    simulator : Simulator
        Runs the points. Those of different chains run side by side.
    samplings : mapping
        From each chain to the sampling of its curve.
    depth : float, default 1
        Multiplies the codes drawn at each point.
    label : str, optional
        Names the progress bar.

    Returns
    -------
    dict
        From each chain to its points, by rising Eb/N0. A chain with no waterfall has only the
        listed `points` of its sampling.
    """
    walks = {}
    for code, sampling in samplings.items():
        searches = sampling.search and sampling.waterfall
        seen = _last_stalling_trial(simulator, code) if searches else None
        walks[code] = _walk(code, sampling, depth, seen)
    wanted = {code: next(walk) for code, walk in walks.items()}
    finished = {}
    while wanted:
        found = counted(simulator, list(wanted.values()), label)
        for code, points in zip(list(wanted), found, strict=True):
            try:
                wanted[code] = walks[code].send(points)
            except StopIteration as end:
                finished[code] = end.value
                del wanted[code]
    return {code: finished[code] for code in walks}


def ber_curves(
    simulator: Simulator, samplings: Mapping[Coupled, Sampling], depth: float = 1, label: str = ""
) -> list[Curve[Ensemble]]:
    """Simulate the BER of terminated chains, and of block codes, along Eb/N0.

    Parameters
    ----------
    simulator, samplings, depth, label
        As for `simulate_chains`, but a code may have memory 0.

    Returns
    -------
    list of Curve
        One for each code, with Eb/N0 in dB. Where no chain stalled, the upper end of the interval
        allows for stalls that were not seen.
    """
    chains = {code: sampling for code, sampling in samplings.items() if code.memory}
    curves = {}
    for code, points in simulate_chains(simulator, chains, depth, label).items():
        law = StallLaw(points)
        estimates = [law.allowing(point) for point in points]
        curves[code] = Curve(code.ensemble, [point.ebn0_db for point in points], estimates)
    for code, sampling in samplings.items():
        if not code.memory:
            grid = sorted(set(sampling.points))
            if sampling.search:
                grid = block_points(simulator, [code], grid, WIDEST_STEP_DB)
            experiments = [code.at(ebn0=db) for db in grid]
            stops = [sampling.draws.stop(experiment, depth) for experiment in experiments]
            curves[code] = Curve(code.ensemble, grid, simulator.run(experiments, stops, label))
    return [curves[code] for code in samplings]
