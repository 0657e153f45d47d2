"""Erasure curves from sweeps, and how far one waterfall lies beyond another."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeVar

from nearcap.montecarlo import Simulator, Stop
from nearcap.montecarlo.curves import Curve
from nearcap_papers.ara import ErasureSweep
from nearcap_papers.ara import plan as grids
from nearcap_papers.ara.expurgation import FRAMES_PER_EXPURGATED_GRAPH
from nearcap_papers.ara.plan import Family, Plan, erasure_grid

Key = TypeVar("Key")
Families = Mapping[Key, Family]


class Sweep(NamedTuple):
    """A family's curves without and with its outer code."""

    none: Curve
    outer: Curve


class _Job(NamedTuple):
    family: Family
    points: list[float]
    frames: int
    decoders: tuple[str, ...] = ("outer",)
    frames_per_graph: int = 1


def _run(simulator: Simulator, jobs: Mapping[Key, _Job]) -> dict[Key, list[Curve]]:
    """For each job, a curve for each of its decoders."""
    experiments = []
    for (_, design, expurgate), points, _, decoders, per_graph in jobs.values():
        shared = FRAMES_PER_EXPURGATED_GRAPH if expurgate else per_graph
        experiments.append(ErasureSweep(design, tuple(points), decoders, shared, expurgate))
    # A floor has too few errors to stop on, so the frame cap ends every curve.
    stops = [Stop(job.frames, job.frames) for job in jobs.values()]
    results = simulator.run_outputs(experiments, stops, "erasure curves")
    return {
        key: [Curve(family, x, found[i : i + len(x)]) for i in range(0, len(found), len(x))]
        for (key, (family, x, *_)), found in zip(jobs.items(), results, strict=True)
    }


def waterfalls(simulator: Simulator, plan: Plan, families: Families[Key]) -> dict[Key, Curve]:
    """Each family's waterfall with the outer code, and nothing below it."""
    jobs = {key: _Job(one, erasure_grid(one), plan.frames(one)) for key, one in families.items()}
    return {key: curve for key, [curve] in _run(simulator, jobs).items()}


def sweeps(simulator: Simulator, plan: Plan, families: Families[Key]) -> dict[Key, Sweep]:
    """Whole curves. Where the outer code leaves few failures, a longer run takes over."""
    jobs, tails = {}, {}
    for key, family in families.items():
        decoders = ("none", "outer") if family.design.outer_bits else ("none",)
        # A regular code's waterfall lies where the others have their tails.
        is_regular = family.design.bit_counts[-1] == family.design.free_bits
        parts = ["floor"] + ["tail"] * (is_regular and not family.design.outer_bits)
        jobs[key] = _Job(family, erasure_grid(family, *parts), plan.frames(family), decoders)
    found = {key: Sweep(each[0], each[-1]) for key, each in _run(simulator, jobs).items()}
    for key, (_, curve) in found.items():
        family, rare = curve.code, [x for x in curve.x if curve.at(x).fer < grids.TAIL_BELOW]
        if rare and family.design.outer_bits:
            points = [x for x in erasure_grid(family, "floor", "tail") if x <= rare[-1]]
            shared = grids.TAIL_FRAMES_PER_GRAPH
            tails[key] = _Job(family, points, plan.tail_frames(family), frames_per_graph=shared)
    for key, [tail] in _run(simulator, tails).items():
        top = found[key].outer.between(low=tail.x[-1] + 1e-7)
        whole = Curve(tail.code, [*tail.x, *top.x], [*tail.estimates, *top.estimates])
        found[key] = found[key]._replace(outer=whole)
    return found


class Lead(NamedTuple):
    """A difference of erasure rates, and its 95% `interval`."""

    value: float
    interval: tuple[float, float]

    def __str__(self) -> str:
        margin = (self.interval[1] - self.interval[0]) / 2
        return f"{self.value:z.4f} ± {margin:.4f}" if math.isfinite(margin) else "not located"


def lead(curve: Curve, rival: Curve, level: float, rate: str = "fer") -> Lead:
    """How many more erasures `curve` tolerates than `rival`, where "fer" or "ber" is `level`."""
    ours, theirs = (each.reaches(level, rate, rising=True) for each in (curve, rival))
    (low, high), (their_low, their_high) = (
        each.crossing(level, rate, interpolate=True, rising=True) for each in (curve, rival)
    )
    # One stalled frame loses most of its bits. If so few frames could all miss such stalls at this
    # level, the small failures that were seen say nothing about the crossing.
    frames = min(each.estimates[-1].frames for each in (curve, rival))
    if (1 - level) ** frames > 0.025 or not math.isfinite(high - low + their_high - their_low):
        return Lead(0.0, (-math.inf, math.inf))
    # The two simulations are independent, so their margins add in squares.
    down = math.hypot(ours - low, their_high - theirs)
    up = math.hypot(high - ours, theirs - their_low)
    return Lead(ours - theirs, (ours - theirs - down, ours - theirs + up))


def leads(curve: Curve, rival: Curve, rate: str) -> list[Lead]:
    """The lead along the waterfall, at each of the plan's levels of "fer" or "ber"."""
    return [lead(curve, rival, level, rate) for level in grids.LEVELS[rate]]


def lead_range(found: Iterable[Lead]) -> str:
    """The least and the largest of some leads, in words."""
    values = [each.value for each in found if math.isfinite(each.interval[0])]
    return f"{min(values):z.4f} to {max(values):z.4f}" if values else "not located"
