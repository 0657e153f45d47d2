"""The erasure curves of Figs. 10 to 15: which sweeps are run for a code, and how they join."""

from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from nearcap.montecarlo import Simulator, Stop
from nearcap.montecarlo.curves import Curve
from nearcap_papers.ara.beyond.expurgation import FRAMES_PER_EXPURGATED_GRAPH
from nearcap_papers.ara.descriptions import EnsembleCode
from nearcap_papers.ara.design import Design
from nearcap_papers.ara.grids import Grid, below_limit, probabilities
from nearcap_papers.ara.simulation import ErasureSweep

TAIL_BELOW = 0.04  # the word erasure rate under which a curve gets more frames
TAIL_FRAMES_PER_GRAPH = 8
_LARGEST_STEP = 0.6  # of the word erasure rate between two points, if the grid has the waterfall
_ADDED_POINTS = 10  # within each larger step
_REFINEMENTS = 2

Key = TypeVar("Key")


class Family(NamedTuple):
    """The code of a curve: its nominal rate, its design, and the weight that is expurgated."""

    rate: float
    design: Design
    expurgate: int = 0

    @property
    def n(self) -> int:
        """The block length."""
        return self.design.n


class Sweep(NamedTuple):
    """A code's curves without and with its outer code."""

    none: Curve
    outer: Curve


Codes = Mapping[Key, EnsembleCode | Family]
Frames = Callable[[Family], int]


class _Job(NamedTuple):
    family: Family
    points: list[float]
    frames: int
    decoders: tuple[str, ...] = ("outer",)
    frames_per_graph: int = 1

    def experiment(self) -> ErasureSweep:
        _, design, expurgate = self.family
        per_graph = FRAMES_PER_EXPURGATED_GRAPH if expurgate else self.frames_per_graph
        return ErasureSweep(design, tuple(self.points), self.decoders, per_graph, expurgate)


def waterfall_curves(
    simulator: Simulator, codes: Codes[Key], grid: Grid, frames: Frames
) -> dict[Key, Curve]:
    """Each code's waterfall with the outer code, from `frames(code)` frames, without its floor."""
    jobs = {
        key: _Job(family, grid.points(family.n, family.rate), frames(family))
        for key, family in _families(codes).items()
    }
    return {key: curve for key, [curve] in _run_on_waterfalls(simulator, jobs, grid).items()}


def erasure_curves(
    simulator: Simulator,
    codes: Codes[Key],
    grid: Grid,
    frames: Frames,
    tail_frames: Frames | None = None,
) -> dict[Key, Sweep]:
    """Each code's whole curves, without and with its outer code, from `frames(code)` frames.

    Where the outer code leaves few failures, a run of `tail_frames(code)` frames takes over.
    """
    jobs = {}
    for key, family in _families(codes).items():
        design = family.design
        decoders = ("none", "outer") if design.outer_bits else ("none",)
        # A regular code's waterfall lies where the others have their tails.
        is_regular = design.bit_counts[-1] == design.free_bits and not design.outer_bits
        points = grid.points(family.n, family.rate, floor=True, tail=is_regular)
        jobs[key] = _Job(family, points, frames(family), decoders)
    found = _run_on_waterfalls(simulator, jobs, grid)
    sweeps = {key: Sweep(curves[0], curves[-1]) for key, curves in found.items()}
    return _with_tails(simulator, sweeps, grid, tail_frames) if tail_frames else sweeps


def _families(codes: Codes[Key]) -> dict[Key, Family]:
    return {
        key: code if isinstance(code, Family) else Family(code.rate, code.design(), code.expurgate)
        for key, code in codes.items()
    }


def _run(simulator: Simulator, jobs: Mapping[Key, _Job]) -> dict[Key, list[Curve]]:
    """For each job, a curve for each of its decoders."""
    experiments = [job.experiment() for job in jobs.values()]
    # A floor has too few errors to stop on, so the frame cap ends every curve.
    stops = [Stop(job.frames, job.frames) for job in jobs.values()]
    results = simulator.run_outputs(experiments, stops, "erasure curves")
    curves = {}
    for (key, job), estimates in zip(jobs.items(), results, strict=True):
        count = len(job.points)
        starts = range(0, len(estimates), count)
        curves[key] = [Curve(job.family, job.points, estimates[i : i + count]) for i in starts]
    return curves


def _run_on_waterfalls(
    simulator: Simulator, jobs: Mapping[Key, _Job], grid: Grid
) -> dict[Key, list[Curve]]:
    """As `_run`, and again with further points where an automatic grid missed a waterfall."""
    found = _run(simulator, jobs)
    for _ in range(_REFINEMENTS if grid.erasures is None else 0):
        jobs = {
            key: job._replace(points=probabilities([*job.points, *missed]))
            for key, job in jobs.items()
            if (missed := _missed_points(found[key][-1]))
        }
        if not jobs:
            break
        found |= _run(simulator, jobs)
    return found


def _missed_points(curve: Curve) -> list[float]:
    """Points within each large step of the word erasure rate, those to 0 and 1 at the ends too.

    A harsh truncation moves the waterfall far from the nominal limit, to either side.
    """
    design = curve.code.design
    beyond_limit = below_limit(design.n, design.rate, -1)
    places = [0.0, *curve.x, max(curve.x[-1], beyond_limit)]
    rates = [0.0, *(point.fer for point in curve.estimates), 1.0]
    missed: list[float] = []
    for (left, low), (right, high) in pairwise(zip(places, rates, strict=True)):
        if high - low > _LARGEST_STEP:
            missed += np.linspace(left, right, _ADDED_POINTS + 1)[1:].tolist()
    return missed


def _with_tails(
    simulator: Simulator, sweeps: Mapping[Key, Sweep], grid: Grid, frames: Frames
) -> dict[Key, Sweep]:
    jobs = {}
    for key, (_, curve) in sweeps.items():
        family = curve.code
        rare = [x for x in curve.x if curve.at(x).fer < TAIL_BELOW]
        if rare and family.design.outer_bits:
            finer = {*curve.x, *grid.points(family.n, family.rate, floor=True, tail=True)}
            points = sorted(x for x in finer if x <= rare[-1])
            jobs[key] = _Job(family, points, frames(family), frames_per_graph=TAIL_FRAMES_PER_GRAPH)
    joined = dict(sweeps)
    for key, [tail] in _run(simulator, jobs).items():
        top = sweeps[key].outer.between(low=tail.x[-1] + 1e-7)
        whole = Curve(tail.code, [*tail.x, *top.x], [*tail.estimates, *top.estimates])
        joined[key] = sweeps[key]._replace(outer=whole)
    return joined
