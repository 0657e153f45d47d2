"""What only the ARA notebooks of releases 2532390 and b6f0fb9 use."""

from collections.abc import Mapping
from typing import Any

from nearcap.montecarlo import Simulator
from nearcap.montecarlo.curves import Curve
from nearcap_papers._released.ara.plan import GRID, Plan
from nearcap_papers.ara import aldpc_design, ldpc_design, self_matched_design
from nearcap_papers.ara.parameters import Parameters
from nearcap_papers.ara.sweeps import Family, Key, Sweep, erasure_curves, waterfall_curves


def designs(params: Parameters, n: int) -> dict[str, Family]:
    """The families of Figs. 10 to 15 and of the comparisons, at one of the `lengths`."""
    outer = params.outer_bits[params.lengths.index(n)]

    def matched(rate: float, degree: int | None = params.max_degree, **options: Any) -> Family:
        return Family(rate, self_matched_design(n, rate, outer, max_degree=degree, **options))

    # The truncation that suits the last length but one, for a reading in which it is kept.
    shorter = self_matched_design(params.lengths[-2], params.rate, max_degree=params.max_degree)
    return {
        "ARA": matched(params.rate),
        "NSIRA": matched(params.rate, layout="nsira"),
        "LDPC": Family(params.rate, ldpc_design(n, params.rate, outer)),
        "ALDPC": matched(params.rate, layout="aldpc"),
        "ARA, degrees kept": matched(params.rate, len(shorter.bit_counts) - 1),
        "ARA, exact rate": matched(params.rate, exact_rate=True),
        "NSIRA, exact rate": matched(params.rate, layout="nsira", exact_rate=True),
        "ARA, not punctured": matched(params.high_rate),
        "ARA, punctured": matched(params.high_rate, design_rate=params.rate),
        "ALDPC-BR3": Family(params.low_rate, aldpc_design(n, params.low_rate, outer)),
    }


def sweeps(simulator: Simulator, plan: Plan, families: Mapping[Key, Family]) -> dict[Key, Sweep]:
    """Whole curves, at the depths of `plan`."""
    return erasure_curves(simulator, families, GRID, plan.frames, plan.tail_frames)


def waterfalls(
    simulator: Simulator, plan: Plan, families: Mapping[Key, Family]
) -> dict[Key, Curve]:
    """Each family's waterfall with the outer code, at the depths of `plan`."""
    return waterfall_curves(simulator, families, GRID, plan.frames)
