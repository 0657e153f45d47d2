"""Grids and sample sizes that follow the code. A frame of C_m costs in proportion to m squared."""

import math

import numpy as np

from nearcap.montecarlo import Simulator, Stop
from nearcap.montecarlo.curves import Curve
from nearcap_papers.dumer import c_from_ebn0, estimated_ebn0_db
from nearcap_papers.dumer.descriptions import Multilevel

_LEAST_FRAMES = 8
_PREDICTED_POINTS = 8  # at most
_FOOT_FER = 0.02
_HIGHEST_DB = 20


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


def waterfall(simulator: Simulator, code: Multilevel, stop: Stop) -> Curve[int]:
    """Simulate a multilevel code from 0 dB down its waterfall. The curve's code is m.

    The design predicts where that ends. While many frames still fail there, points are added.
    """
    label = f"multilevel, m = {code.m}"
    points = _predicted_grid(code.m, code.levels, stop.max_frames)
    estimates = simulator.run([code.at(ebn0=db) for db in points], stop, label)
    step = 2 * (points[1] - points[0])
    while estimates[-1].fer_low > _FOOT_FER and points[-1] < _HIGHEST_DB:
        points.append(points[-1] + step)
        estimates += simulator.run([code.at(ebn0=points[-1])], stop, label)
    return Curve(code.m, points, estimates)


def _predicted_grid(m: int, levels: int, frames: int) -> list[float]:
    """Eb/N0 in dB for a multilevel code, from 0 to where about eight of `frames` should fail."""
    fer = min(0.1, 8 / frames)
    last = estimated_ebn0_db(m, levels, fer) + 16 / m  # the estimate is optimistic for short codes
    quarters = max(2, math.floor(4 * last))
    stride = math.ceil(quarters / (_PREDICTED_POINTS - 1))
    return (np.arange(0, quarters + 1, stride) / 4).tolist()


def papers_iterations(m: int, ebn0_db: float) -> int:
    """L = 2 ln m / ln c of Section 4, rounded up.

    >>> papers_iterations(128, 0)
    7
    """
    return math.ceil(2 * math.log(m) / math.log(c_from_ebn0(ebn0_db)))
