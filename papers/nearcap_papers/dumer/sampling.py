"""Grids and sample sizes that follow the code. A frame of C_m costs in proportion to m squared."""

import math

import numpy as np

from nearcap.montecarlo import Stop
from nearcap_papers.dumer import c_from_ebn0, estimated_ebn0_db

_LEAST_FRAMES = 8
_MOST_POINTS = 8


def grid(low: float, high: float, step: int) -> list[float]:
    """Both ends, and the multiples of `step` between them.

    >>> grid(-2.5, 4, step=2)
    [-2.5, -2, 0, 2, 4]
    """
    return sorted({low, high, *range(math.ceil(low / step) * step, math.ceil(high), step)})


def affordable(frames: int, m: int, typical_m: int = 128) -> int:
    """`frames`, or for a code longer than `typical_m`, as many frames as cost the same.

    >>> affordable(1000, m=64), affordable(1000, m=256)
    (1000, 250)
    """
    return max(_LEAST_FRAMES, round(frames * min(1, typical_m / m) ** 2))


def fixed_sample(frames: int, m: int, typical_m: int = 128) -> Stop:
    """The rule that stops after exactly the `affordable` frames, however many of them fail."""
    count = affordable(frames, m, typical_m)
    return Stop(min_errors=count, max_frames=count)


def waterfall_grid(m: int, levels: int, frames: int) -> list[float]:
    """Eb/N0 in dB for a multilevel code, from 0 to where about eight of `frames` should fail."""
    fer = min(0.1, 8 / frames)
    last = estimated_ebn0_db(m, levels, fer) + 16 / m  # the estimate is optimistic for short codes
    quarters = max(2, math.floor(4 * last))
    stride = math.ceil(quarters / (_MOST_POINTS - 1))
    return (np.arange(0, quarters + 1, stride) / 4).tolist()


def papers_iterations(m: int, ebn0_db: float) -> int:
    """L = 2 ln m / ln c of Section 4, rounded up.

    >>> papers_iterations(128, 0)
    7
    """
    return math.ceil(2 * math.log(m) / math.log(c_from_ebn0(ebn0_db)))
