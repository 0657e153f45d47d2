"""The grids and depths of the notebooks of 2532390 and b6f0fb9. Today's cells have their own."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from nearcap._arrays import Floats
from nearcap.montecarlo import Stop
from nearcap.parameters import some
from nearcap_papers.polar_ldgm import parameters
from nearcap_papers.polar_ldgm.beyond.search import weights_to_try
from nearcap_papers.polar_ldgm.claims import splitting

caps = weights_to_try

FAMILY_SIZES = (2, 4, 6, 8, 12, 16, 24, 32, 48, 64)
BCH_KERNELS = 5000
COPIES = tuple(2**power for power in range(9))
GAPS = np.linspace(0, 3, 61)
CAP_EXPONENTS = (0.58, 0.62, 0.64)  # below, between and above the thresholds
STYLES = (0, 1, 5, 6, 2, 4, 8, 7, 3, 9)  # of the rivals under a cap, so that DRS keeps its own

_FEWEST_EXPECTED_ERRORS = 10
_HOPELESS_BOUND = 10


class Parameters(parameters.Parameters):
    """The defaults of all three releases, whose notebooks cannot find a waterfall by themselves."""

    erasures: list[parameters._Erasure] = some(
        [step / 100 for step in range(14, 47, 4)], "erasure probabilities of the BEC", most=100
    )
    crossovers: list[parameters._Crossover] = some(
        [step / 100 for step in range(1, 10)], "crossover probabilities of the BSC", most=100
    )
    ebn0: list[parameters._Decibels] = some(
        [step / 2 for step in range(2, 11)], "Eb/N0 in dB", most=100
    )
    long_ebn0: list[parameters._Decibels] = some(
        [step / 10 for step in range(10, 26)], "Eb/N0 in dB for the long codes", most=100
    )


@dataclass(frozen=True)
class Plan:
    """How many cases are drawn, and when each simulation stops."""

    inequality_points: int
    copies: Stop
    twins: Stop
    short: Stop
    long: Stop
    closing: Stop
    probe: Stop
    lt: Stop

    def copies_stop(self, copies: float) -> Stop:
        """The cap is on inner codewords, so that no point takes much longer than the first."""
        return Stop(self.copies.min_errors, int(10 * self.copies.max_frames // (9 + copies)))


QUICK = Plan(
    inequality_points=100_000,
    copies=Stop(100, 6_000),
    twins=Stop(4000),
    short=Stop(40, 5_000),
    long=Stop(16, 96),
    closing=Stop(20, 200),
    probe=Stop(20, 1000),
    lt=Stop(5, 200),
)
FULL = Plan(
    inequality_points=1_000_000,
    copies=Stop(400, 150_000),
    twins=Stop(10_000),
    short=Stop(100, 400_000),
    long=Stop(60, 3000),
    closing=Stop(40, 10_000),
    probe=Stop(200, 30_000),
    lt=Stop(10, 1500),
)


def open_points(union_bounds: Mapping[float, float], stop: Stop) -> list[float]:
    """The points whose union bounds promise both enough failures and some successes."""
    least = _FEWEST_EXPECTED_ERRORS / stop.max_frames
    return [x for x, bound in union_bounds.items() if least <= bound <= _HOPELESS_BOUND]


def points_of_40(plan: Plan, rng: np.random.Generator) -> Floats:
    """Where inequality (40) is tried: a grid with all the corners, and random points."""
    return splitting.points_of_40(plan.inequality_points, rng)


def closing_erasures(rate: float) -> list[float]:
    """Erasure probabilities 0.02 apart, from half the Shannon limit up to it."""
    return [step / 50 for step in range(1, 50) if (1 - rate) / 2 <= step / 50 <= 1 - rate]


def erasures_near_limit(rate: float, length: int) -> Floats:
    """Erasure probabilities across the waterfall of the best code."""
    return np.clip(1 - rate + np.linspace(-3, 1.5, 19) / np.sqrt(length), 0, 1)
