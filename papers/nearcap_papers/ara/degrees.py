"""Degree distributions from the node and the edge side, graph reduction, and matching."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from nearcap import _checks
from nearcap.errors import InputError
from nearcap_papers.ara.series import Series, divide

MAX_DEGREE = 50_000  # long division is quadratic in it
ROUNDING = 1e-13  # a coefficient that is exactly zero may come out this far below zero

Function = Callable[[Any], Any]


@dataclass(frozen=True, eq=False)
class Distribution:
    """The degrees of one side of the interleaver, which may be unbounded.

    `node` is L(x) or R(x), and `edge` is lambda(x) or rho(x) of (3); both take arrays.
    `mean` is the number of edges a node, `slope` the derivative of `edge` at 1, and
    `series(m)` gives the coefficients 0 to m of `node`. Pilot bits count in `mean` but are
    missing from the functions, which then stay below 1 at x = 1.

    >>> bits = Distribution.of([0, 0, 0.5, 0.5])
    >>> bits.mean, bits.edge_fractions(3).tolist()
    (2.5, [0.0, 0.0, 0.4, 0.6])
    """

    node: Function
    edge: Function
    mean: float
    slope: float
    series: Callable[[int], Series]
    max_degree: int | None = None  # None if unbounded

    @staticmethod
    def of(fractions: ArrayLike, mean: float | None = None) -> "Distribution":
        """The distribution with these fractions of nodes; the index is the degree.

        If they add up to less than 1 the rest are pilot bits, and `mean` counts their edges too.
        """
        nodes = _fractions("fractions", fractions)
        polynomial = Polynomial(nodes)
        own_edges = float(polynomial.deriv()(1))
        edges = own_edges if mean is None else _checks.real("mean", mean, own_edges * (1 - 1e-9))
        edge = polynomial.deriv() / edges

        def series(degree: int) -> Series:
            return np.pad(nodes, (0, degree))[: degree + 1]

        return Distribution(polynomial, edge, edges, float(edge.deriv()(1)), series, len(nodes) - 1)

    @staticmethod
    def of_edges(fractions: ArrayLike) -> "Distribution":
        """The distribution with these fractions of edges, by (4); the index is the degree."""
        edges = _fractions("fractions", fractions)
        nodes = edges / np.maximum(np.arange(len(edges)), 1)
        return Distribution.of(nodes / nodes.sum())

    def node_fractions(self, max_degree: int) -> Series:
        """L_k or R_k for k = 0 to `max_degree`."""
        fractions = self.series(_checks.integer("max_degree", max_degree, 1, MAX_DEGREE))
        return np.where((fractions < 0) & (fractions > -ROUNDING), 0.0, fractions)

    def edge_fractions(self, max_degree: int) -> Series:
        """lambda_k or rho_k for k = 0 to `max_degree`."""
        nodes = self.node_fractions(max_degree)
        return np.arange(len(nodes)) * nodes / self.mean

    def degree_covering(self, share: float, side: str = "edge") -> int:
        """The least k whose partial sum exceeds `share`, on the "edge" or the "node" side."""
        _checks.real("share", share, 0, 1, "()")
        _checks.choice("side", side, ["edge", "node"])
        fractions = self.edge_fractions if side == "edge" else self.node_fractions
        for limit in (64, 512, 4096, MAX_DEGREE):
            covered = np.cumsum(fractions(limit)) > share
            if covered.any():
                return int(covered.argmax())
        raise InputError(f"share must be reached by degree {MAX_DEGREE}, got {share}")

    def reduced(self, stop: float) -> "Distribution":
        """After graph reduction, (9) to (12): neighbours merge until a link breaks.

        A link breaks with probability `stop`, which is p for bits and 1 - p for checks.
        """
        return self._tilted(_checks.real("stop", stop, 0, 1, "(]"))

    def unreduced(self, stop: float) -> "Distribution":
        """The inverse of `reduced`, (43). Its coefficients need not be non-negative."""
        return self._tilted(1 / _checks.real("stop", stop, 0, 1, "(]"))

    def _tilted(self, t: float) -> "Distribution":
        # The maps N -> tN / (1 - (1 - t) N) compose by multiplying their t.
        if t == 1:
            return self

        def node(x: Any) -> Any:
            value = self.node(x)
            return t * value / (1 - (1 - t) * value)

        def edge(x: Any) -> Any:
            return self.edge(x) * (t / (1 - (1 - t) * self.node(x))) ** 2

        def series(degree: int) -> Series:
            nodes = self.series(degree)
            denominator = (t - 1) * nodes
            denominator[0] += 1
            return divide(t * nodes, denominator)

        nodes, edges = float(self.node(1.0)), float(self.edge(1.0))
        rest = 1 - (1 - t) * nodes
        slope = (t / rest) ** 2 * (self.slope + 2 * (1 - t) * self.mean * edges**2 / rest)
        return Distribution(node, edge, self.mean / t, slope, series)


def _fractions(name: str, values: ArrayLike) -> Series:
    array = np.array(values, float)
    if array.ndim != 1 or not 2 <= len(array) <= MAX_DEGREE + 1:
        raise InputError(
            f"{name} must list degrees 0 to at most {MAX_DEGREE}, got shape {array.shape}"
        )
    if not (array.min() >= 0 and array[0] == 0 and 0 < math.fsum(array) <= 1 + 1e-9):
        raise InputError(
            f"{name} must be non-negative, 0 at degree 0, and have a sum in (0, 1], got {array}"
        )
    return array


def matched(f: Function) -> Function:
    """The operator T of Section III-A: x -> 1 - f^-1(1 - x), for f rising from (0, 0) to (1, 1).

    >>> round(float(matched(lambda x: x**2)(0.75)), 12)
    0.5
    """

    def at(x: float) -> float:
        if not f(0.0) < 1 - _checks.probability("x", x) < f(1.0):  # an end, up to rounding
            return round(x)
        return 1 - scipy.optimize.brentq(lambda y: f(y) - (1 - x), 0, 1, xtol=1e-15)

    return np.vectorize(at, otypes=[float])
