"""Where to simulate a split code: its union bound shows its waterfall before any frame is sent."""

import bisect
import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from nearcap.codes import channel_of
from nearcap.montecarlo import Stop
from nearcap_papers.polar_ldgm.descriptions import DRS

# The worst and the best channel of each kind that a grid may reach.
_RANGES = {"erasure": (0.98, 1e-9), "crossover": (0.49, 1e-9), "ebn0": (-2, 30)}
_FEWEST_EXPECTED_ERRORS = 10
_HOPELESS_BOUND = 10
_FEWEST_POINTS, _MOST_POINTS = 3, 12
_MOST_HALVINGS = 12


class Grid(NamedTuple):
    """The `points` to simulate, and the union `bounds` at them and just beyond, by place."""

    points: list[float]
    bounds: dict[float, float]


def _lattice(option: str, step: float) -> list[float]:
    """Places `step` apart, from the worst channel to the best."""
    worst, best = _RANGES[option]
    signed = math.copysign(step, best - worst)
    return [round(worst + i * signed, 12) for i in range(int((best - worst) / signed) + 1)]


def _window(places: Sequence[float], bound: Callable[[float], float], least: float) -> range:
    """The indices of the places whose bounds promise both some successes and enough failures."""
    first = bisect.bisect_left(places, True, key=lambda x: bound(x) <= _HOPELESS_BOUND)
    return range(first, bisect.bisect_left(places, True, first, key=lambda x: bound(x) < least))


def _thinned(places: list[float], bound: Callable[[float], float]) -> list[float]:
    """Few enough of the places, with their bounds evenly spaced on a logarithmic axis."""
    if len(places) <= _MOST_POINTS:
        return places
    levels = np.geomspace(bound(places[0]), bound(places[-1]), _MOST_POINTS)
    found = (bisect.bisect_left(places, -level, key=lambda x: -bound(x)) for level in levels)
    return [places[index] for index in {min(index, len(places) - 1) for index in found}]


def waterfall_grid(
    code: DRS, option: str, step: float, stop: Stop, given: Sequence[float] = ()
) -> Grid:
    """Points on the waterfall of `code`, as deep as `stop` can measure, unless some are `given`.

    `option` is "erasure", "crossover" or "ebn0". The points are `step` apart. The step is halved
    until it resolves the waterfall, and at most 12 points are kept.

    >>> code = DRS(n=256, k=128, max_weight=32)
    >>> waterfall_grid(code, "erasure", 0.04, Stop(100, 1000)).points
    [0.34, 0.38, 0.42, 0.46, 0.5, 0.54, 0.58]
    """

    @cache
    def bound(x: float) -> float:
        return code.experiment(lambda rate: channel_of(option, x, rate)).union_bound()

    if given:
        points = sorted(set(given))
        return Grid(points, {x: bound(x) for x in points})
    least = _FEWEST_EXPECTED_ERRORS / stop.max_frames
    for halvings in range(_MOST_HALVINGS):
        places = _lattice(option, step / 2**halvings)
        window = _window(places, bound, least)
        if len(window) >= _FEWEST_POINTS and window.stop < len(places):
            break
    points = sorted(_thinned(places[window.start : window.stop], bound))
    beyond = places[window.stop : window.stop + 2]
    return Grid(points, {x: bound(x) for x in sorted(points + beyond)})
