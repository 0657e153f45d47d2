"""What only the ARA notebooks of releases 2532390 and b6f0fb9 use."""

from collections.abc import Mapping
from typing import Any

from nearcap.montecarlo import Simulator
from nearcap.montecarlo.curves import Curve
from nearcap_papers._released.ara.plan import GRID, Plan
from nearcap_papers.ara import aldpc_design, ldpc_design, parameters, self_matched_design
from nearcap_papers.ara.sweeps import Family, Key, Sweep, erasure_curves, waterfall_curves


class Parameters(parameters.Parameters):
    def designs(self, n: int) -> dict[str, Family]:
        """The families of Figs. 10 to 15 and of the comparisons, at one of the `lengths`."""
        outer = self.outer_bits[self.lengths.index(n)]

        def matched(rate: float, degree: int | None = self.max_degree, **options: Any) -> Family:
            return Family(rate, self_matched_design(n, rate, outer, max_degree=degree, **options))

        # The truncation that suits the last length but one, for a reading in which it is kept.
        shorter = self_matched_design(self.lengths[-2], self.rate, max_degree=self.max_degree)
        return {
            "ARA": matched(self.rate),
            "NSIRA": matched(self.rate, layout="nsira"),
            "LDPC": Family(self.rate, ldpc_design(n, self.rate, outer)),
            "ALDPC": matched(self.rate, layout="aldpc"),
            "ARA, degrees kept": matched(self.rate, len(shorter.bit_counts) - 1),
            "ARA, exact rate": matched(self.rate, exact_rate=True),
            "NSIRA, exact rate": matched(self.rate, layout="nsira", exact_rate=True),
            "ARA, not punctured": matched(self.high_rate),
            "ARA, punctured": matched(self.high_rate, design_rate=self.rate),
            "ALDPC-BR3": Family(self.low_rate, aldpc_design(n, self.low_rate, outer)),
        }


def sweeps(simulator: Simulator, plan: Plan, families: Mapping[Key, Family]) -> dict[Key, Sweep]:
    """Whole curves, at the depths of `plan`."""
    return erasure_curves(simulator, families, GRID, plan.frames, plan.tail_frames)


def waterfalls(
    simulator: Simulator, plan: Plan, families: Mapping[Key, Family]
) -> dict[Key, Curve]:
    """Each family's waterfall with the outer code, at the depths of `plan`."""
    return waterfall_curves(simulator, families, GRID, plan.frames)
