"""The grids and depths of the ARA notebooks of releases 2532390 and b6f0fb9."""

import math
from typing import Any

import numpy as np

from nearcap.montecarlo import Stop
from nearcap_papers.ara.beyond.entries import reachable_weight
from nearcap_papers.ara.grids import Grid, below_limit
from nearcap_papers.ara.sweeps import Family

__all__ = ["GRID", "Family", "Plan", "below_limit", "erasure_grid"]

GRID = Grid(
    waterfall=np.arange(-1, 7.5, 0.5).tolist(),
    shoulder=[8, 10, 12, 16, 20, 26],
    tail=[*np.arange(7.5, 13, 0.5).tolist(), 13, 14, 15, 17, 18, 19, 22, 24],
    floor=[0.4, 0.5, 0.6, 0.7, 0.8],
)


def erasure_grid(family: Family, *parts: str) -> list[float]:
    """Rising erasure rates in the waterfall and, if named, on the "floor" and in the "tail"."""
    return GRID.points(family.n, family.rate, "floor" in parts, "tail" in parts)


class Plan:
    """What a run with these parameters simulates."""

    def __init__(self, params: Any) -> None:
        self._is_full, self._frames = params.profile == "full", params.frames
        self.design_erasures = np.linspace(0.25, 0.75, 51)
        self.last_proved_angle = math.pi if self._is_full else 0.01

    def frames(self, family: Family) -> int:
        """Long frames cost more, and their waterfalls are steeper, so they get fewer."""
        scale = min(10, (65536 / family.design.n) ** 0.75) * (3 if family.expurgate else 1)
        return self._frames or max(32, int(round(scale * (1000 if self._is_full else 40), -1)))

    def tail_frames(self, family: Family) -> int:
        """Enough for 12 failures or more at a word erasure rate of 2e-4, or 1e-3 above n = 8192."""
        n = family.design.n
        full = 200_000 if n <= 1024 else 90_000 if n <= 8192 else 24_000
        full //= 2 if family.expurgate else 1  # it only has to reach 1e-3
        return self._frames or (full if self._is_full else self.frames(family))

    def expurgation(self, n: int, layout: str) -> int:
        """A weight a little below the most that the graphs of rate 1/2 allow."""
        return reachable_weight(n, layout)

    def ebn0(self, family: Family | None) -> list[float]:
        """Eb/N0 in dB; None is the irregular LDPC code. LDPC codes have no floor to follow."""
        if family is None:
            return self._thinned([0.6, 0.7, 0.8, 0.9, 1, 1.1])
        grid = [0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2 if family.expurgate else 2.4]
        return self._thinned([0.9, 1, 1.1, 1.2, 1.3, 1.4, 1.5] if _is_ldpc(family) else grid)

    def crossovers(self, family: Family | None) -> list[float]:
        """Crossover probabilities of the BSC."""
        if family is None:
            return self._thinned([0.085, 0.088, 0.091, 0.094])
        grid = [0.06, 0.07, 0.076, 0.082, 0.088, 0.094] + [0.045] * (not family.expurgate)
        return self._thinned([0.073, 0.076, 0.079, 0.082, 0.085] if _is_ldpc(family) else grid)

    def _thinned(self, grid: list[float]) -> list[float]:
        return grid if self._is_full and not self._frames else grid[::3]

    def noisy_stop(self, family: Family | None, x: float = 0) -> Stop:
        """The rule on AWGN or the BSC. Unexpurgated codes vary more, so more of them are drawn."""
        codes = 10 if family and not family.expurgate else 4
        return Stop(60, self._frames or (3200 if self._is_full else 64), codes)


def _is_ldpc(family: Family) -> bool:
    return family.design.layout_name == "ldpc"
