"""Density evolution on the erasure channel, (6) to (15), for every layout."""

import math
from typing import Any

import numpy as np

from nearcap import _checks
from nearcap._arrays import ArrayLike, Floats
from nearcap.errors import InputError
from nearcap_papers.ara.degrees import Distribution
from nearcap_papers.ara.ensemble import Ensemble

MAX_ITERATIONS = 10**6
_NEAR_ZERO = np.geomspace(1e-6, 0.02, 100)
_GRID = np.concatenate([_NEAR_ZERO, np.linspace(0.02, 0.98, 961), 1 - _NEAR_ZERO])


def _erasure_rates(ensemble: Ensemble, p: float) -> tuple[float, float]:
    """What the decoder lacks of the systematic and of the parity bits, puncturing included."""
    p = _checks.real("p", p, 0, 1, "()")
    systematic, parity = (1 - sent * (1 - p) for sent in ensemble.sent)
    layout = ensemble.layout
    return 1.0 if layout.bits == "hidden" else systematic, parity if layout.parity else 0.0


def _reduced(ensemble: Ensemble, p: float) -> tuple[float, Distribution, Distribution]:
    """The LDPC ensemble that graph reduction leaves, after the erasure rate that it sees."""
    systematic, parity = _erasure_rates(ensemble, p)
    checks = ensemble.checks.reduced(1 - parity)
    if ensemble.layout.bits == "accumulated":
        return 1.0, ensemble.bits.reduced(systematic), checks
    return systematic, ensemble.bits, checks


def density_evolution(ensemble: Ensemble, p: float, iterations: int) -> Floats:
    """Run the recursion in x_0 to x_5 of Section II-C, on the graph before any reduction.

    Parameters
    ----------
    ensemble : Ensemble
        The degree distributions and their layout.
    p : float
        The channel's erasure probability, between 0 and 1.
    iterations : int
        The number of decoding iterations.

    Returns
    -------
    ndarray, shape (iterations,)
        After each iteration, the erasure probability x_1 of a message into the interleaver.
    """
    iterations = _checks.integer("iterations", iterations, 1, MAX_ITERATIONS)
    systematic, parity = _erasure_rates(ensemble, p)
    bits, checks = ensemble.bits, ensemble.checks
    accumulated = ensemble.layout.bits == "accumulated"
    history = np.empty(iterations)
    x3 = parity
    x4 = x5 = 1.0
    for iteration in range(iterations):
        x0 = 1 - (1 - x5) * (1 - systematic)
        x1 = history[iteration] = (x0**2 if accumulated else systematic) * bits.edge(x4)
        x2 = 1 - checks.node(1 - x1) * (1 - x3)
        x3 = parity * x2
        x4 = 1 - (1 - x3) ** 2 * checks.edge(1 - x1)
        x5 = x0 * bits.node(x4)
    return history


def fixed_point_map(ensemble: Ensemble, p: float, x: ArrayLike) -> Any:
    """One iteration on the reduced graph: the left side of (8), (13) or (16).

    Parameters
    ----------
    ensemble : Ensemble
        The degree distributions and their layout.
    p : float
        The channel's erasure probability, between 0 and 1.
    x : array_like, any shape
        Erasure probabilities of a message, from 0 to 1.

    Returns
    -------
    ndarray, the shape of `x`
        Those probabilities one iteration later. Decoding stalls where they are not below `x`.
    """
    x = np.asarray(x, float)
    outside = x[~((x >= 0) & (x <= 1))]
    if outside.size:
        raise InputError(f"x must lie in [0, 1], got {outside[0]}")
    erasure, bits, checks = _reduced(ensemble, p)
    return erasure * bits.edge(np.clip(1 - checks.edge(1 - x), 0, 1))


def threshold(ensemble: Ensemble) -> float:
    """The largest erasure probability at which density evolution succeeds.

    It succeeds if there is no fixed point on a grid of x from 1e-6 to 1 - 1e-6. An ensemble with no
    pilots and no checks of degree 1 also needs a push away from x = 1.

    Parameters
    ----------
    ensemble : Ensemble
        The degree distributions and their layout.

    Returns
    -------
    float
        An erasure probability, to within 1e-7.

    Examples
    --------
    >>> bits, checks = Distribution.of([0, 0, 0, 1]), Distribution.of([0] * 6 + [1])
    >>> round(threshold(Ensemble("ldpc", bits, checks, p=0.5)), 4)
    0.4294
    """
    low, high = 0.0, 1.0
    while high - low > 1e-7:
        p = (low + high) / 2
        low, high = (p, high) if (fixed_point_map(ensemble, p, _GRID) < _GRID).all() else (low, p)
    return low


def stability(ensemble: Ensemble, p: float) -> float:
    """The left side of the stability condition (14).

    Parameters
    ----------
    ensemble : Ensemble
        The degree distributions and their layout.
    p : float
        The channel's erasure probability, between 0 and 1.

    Returns
    -------
    float
        The slope of `fixed_point_map` at x = 0. Below 1, decoding can finish.
    """
    erasure, bits, checks = _reduced(ensemble, p)
    return erasure * _slope(bits, checks, "(14)")


def instability(ensemble: Ensemble, p: float) -> float:
    """The left side of (15), for an ensemble with no pilots and no nodes of degree 1.

    Parameters
    ----------
    ensemble : Ensemble
        The degree distributions and their layout.
    p : float
        The channel's erasure probability, between 0 and 1.

    Returns
    -------
    float
        The slope of `fixed_point_map` at x = 1. Above 1, a small push starts decoding.
    """
    erasure, bits, checks = _reduced(ensemble, p)
    return erasure * _slope(checks, bits, "(15)")


def _slope(at_zero: Distribution, at_one: Distribution, equation: str) -> float:
    if math.isinf(at_one.slope):
        raise InputError(
            f"ensemble must have degrees of finite variance for {equation}, got a heavy tail; "
            "truncate it first"
        )
    return float(at_zero.edge_fractions(2)[2] * at_one.slope)
