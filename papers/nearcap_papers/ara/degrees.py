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
    """The degrees on one side of the interleaver, which may be unbounded.

    `Distribution.of` and `Distribution.of_edges` make one from a list of fractions. Pilot bits
    count in `mean` but are missing from the functions, which then stay below 1 at x = 1.

    Parameters
    ----------
    node, edge : callable
        L(x) and lambda(x) of (3), or R(x) and rho(x). Each maps an array to one of its shape.
    mean : float
        The mean number of edges per node.
    slope : float
        The derivative of `edge` at 1.
    series : callable
        `series(m)` gives the coefficients 0 to m of `node`, with shape (m + 1,).
    max_degree : int or None
        The largest degree; None if there is none.

    Examples
    --------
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
        """The distribution with these fractions of nodes.

        Parameters
        ----------
        fractions : array_like, shape (largest degree + 1,)
            The index is the degree. If the fractions add up to less than 1, the rest are pilot
            bits.
        mean : float, optional
            The mean number of edges per node, with those of the pilots.

        Returns
        -------
        Distribution
            With bounded degrees.
        """
        nodes = _fractions("fractions", fractions)
        polynomial = Polynomial(nodes)
        own_edges = float(polynomial.deriv()(1))
        edges = own_edges if mean is None else _checks.real("mean", mean, own_edges * (1 - 1e-9))
        edge = polynomial.deriv() / edges

        def series(degree: int) -> Series:
            return np.pad(nodes, (0, degree))[: degree + 1]

        return Distribution(
            node=polynomial,
            edge=edge,
            mean=edges,
            slope=float(edge.deriv()(1)),
            series=series,
            max_degree=len(nodes) - 1,
        )

    @staticmethod
    def of_edges(fractions: ArrayLike) -> "Distribution":
        """The distribution with these fractions of edges, by (4).

        Parameters
        ----------
        fractions : array_like, shape (largest degree + 1,)
            Entry k is the fraction of the edges that end in a node of degree k.

        Returns
        -------
        Distribution
            With bounded degrees.
        """
        edges = _fractions("fractions", fractions)
        nodes = edges / np.maximum(np.arange(len(edges)), 1)
        return Distribution.of(nodes / nodes.sum())

    def node_fractions(self, max_degree: int) -> Series:
        """The coefficients L_k or R_k.

        Parameters
        ----------
        max_degree : int
            The last degree to list.

        Returns
        -------
        ndarray, shape (max_degree + 1,)
            Entry k is the fraction of nodes of degree k.
        """
        fractions = self.series(_checks.integer("max_degree", max_degree, 1, MAX_DEGREE))
        return np.where((fractions < 0) & (fractions > -ROUNDING), 0.0, fractions)

    def edge_fractions(self, max_degree: int) -> Series:
        """The coefficients lambda_k or rho_k.

        Parameters
        ----------
        max_degree : int
            The last degree to list.

        Returns
        -------
        ndarray, shape (max_degree + 1,)
            Entry k is the fraction of edges that end in a node of degree k.
        """
        nodes = self.node_fractions(max_degree)
        return np.arange(len(nodes)) * nodes / self.mean

    def degree_covering(self, share: float, side: str = "edge") -> int:
        """The least degree k up to which the fractions add up to more than `share`.

        Parameters
        ----------
        share : float
            A fraction between 0 and 1.
        side : {"edge", "node"}
            Whether edges or nodes are counted.

        Returns
        -------
        int
            That degree.
        """
        _checks.real("share", share, 0, 1, "()")
        _checks.choice("side", side, ["edge", "node"])
        fractions = self.edge_fractions if side == "edge" else self.node_fractions
        for limit in (64, 512, 4096, MAX_DEGREE):
            covered = np.cumsum(fractions(limit)) > share
            if covered.any():
                return int(covered.argmax())
        raise InputError(f"share must be reached by degree {MAX_DEGREE}, got {share}")

    def reduced(self, stop: float) -> "Distribution":
        """The degrees after graph reduction, by (9) to (12).

        Parameters
        ----------
        stop : float
            The probability that two neighbours do not merge: p for bits, and 1 - p for checks.

        Returns
        -------
        Distribution
            That of the merged nodes.
        """
        return self._tilted(_checks.real("stop", stop, 0, 1, "(]"))

    def unreduced(self, stop: float) -> "Distribution":
        """The inverse of `reduced`, by (43).

        Parameters
        ----------
        stop : float
            The probability that two neighbours do not merge: p for bits, and 1 - p for checks.

        Returns
        -------
        Distribution
            Its coefficients need not be non-negative.
        """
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
        return Distribution(node=node, edge=edge, mean=self.mean / t, slope=slope, series=series)


def _fractions(name: str, values: ArrayLike) -> Series:
    try:
        array = np.array(values, float)
    except (TypeError, ValueError):
        raise InputError(
            f"{name} must be a list of numbers whose index is the degree, such as "
            f"[0, 0, 0.5, 0.5] for the degrees 2 and 3, got {values!r}"
        ) from None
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
    """The operator T of Section III-A, which gives the function that is matched to `f`.

    Parameters
    ----------
    f : callable
        A function that rises from (0, 0) to (1, 1).

    Returns
    -------
    callable
        x -> 1 - f^-1(1 - x). It maps an array in [0, 1] to one of the same shape.

    Examples
    --------
    >>> round(float(matched(lambda x: x**2)(0.75)), 12)
    0.5
    """

    def at(x: float) -> float:
        if not f(0.0) < 1 - _checks.probability("x", x) < f(1.0):  # an end, up to rounding
            return round(x)
        return 1 - scipy.optimize.brentq(lambda y: f(y) - (1 - x), 0, 1, xtol=1e-15)

    return np.vectorize(at, otypes=[float])
