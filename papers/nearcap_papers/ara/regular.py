"""The ARA, NSIRA and ALDPC ensembles of Section V, with degree 3 on one side."""

import math
from typing import Any

import numpy as np

from nearcap import _checks
from nearcap_papers.ara.degrees import Distribution
from nearcap_papers.ara.ensemble import Ensemble
from nearcap_papers.ara.layouts import DUALS, reduction_stops
from nearcap_papers.ara.series import Series, binomial, divide, integrate, multiply

# Closer to 0 or 1, merged nodes have thousands of edges and the closed forms lose their digits.
LEAST_P, LARGEST_P = 0.001, 0.999
# The largest p at which the check distribution of a bit-regular ensemble is non-negative.
_LARGEST_BIT_REGULAR = {"ara": 0.384, "nsira": 1 / 13, "aldpc": LARGEST_P}


def bit_regular(p: float, layout: str = "ara") -> Ensemble:
    """The capacity-achieving ensemble whose core bits all have degree 3.

    Parameters
    ----------
    p : float
        The design erasure probability: up to 0.384 for "ara", and up to 1/13 for "nsira".
    layout : {"ara", "nsira", "aldpc"}
        "ara" gives (37), and "aldpc" gives (40).

    Returns
    -------
    Ensemble
        Of rate 1 - p, with unbounded degrees on the other side.

    Examples
    --------
    >>> round(float(bit_regular(0.3).check_degrees(31).sum()), 3)
    0.968
    """
    largest = _LARGEST_BIT_REGULAR[_checks.choice("layout", layout, DUALS)]
    p = _checks.real("p", p, LEAST_P, largest)
    return Ensemble(layout, *bit_regular_pair(p, layout), p)


def check_regular(p: float, layout: str = "ara") -> Ensemble:
    """The capacity-achieving ensemble whose core checks all have degree 3, by symmetry.

    Parameters
    ----------
    p : float
        The design erasure probability: from 0.616 for "ara", and from 12/13 for "aldpc".
    layout : {"ara", "nsira", "aldpc"}
        "ara" gives (38), and "aldpc" gives (41).

    Returns
    -------
    Ensemble
        Of rate 1 - p, with unbounded degrees on the other side.
    """
    dual = DUALS[_checks.choice("layout", layout, DUALS)]
    p = _checks.real("p", p, 1 - _LARGEST_BIT_REGULAR[dual], LARGEST_P)
    checks, bits = bit_regular_pair(1 - p, dual)
    return Ensemble(layout, bits, checks, p)


def bit_regular_pair(p: float, layout: str) -> tuple[Distribution, Distribution]:
    """Bits of degree 3 and the checks that match them, whether or not those are non-negative."""
    bit_stop, check_stop = reduction_stops(layout, p)
    return Distribution.of([0, 0, 0, 1]), _match_of_cubic(bit_stop).unreduced(check_stop)


def _match_of_cubic(t: float) -> Distribution:
    """The distribution matched to x**3 reduced with stop `t`: (35) and (36).

    With s = sqrt(1 - x), y = 1 - rho(x) solves (34) in the form (1 - t) s y**3 + t y = s.
    """

    def root(x: Any) -> Any:
        s = np.sqrt(1 - x)
        # The cubic's hyperbolic solution. Unlike (35) it is real for real x, and finite at x = 1.
        angle = np.arcsinh(1.5 * s / t * np.sqrt(3 * (1 - t) * s / t)) / 3
        return 3 * s / (t * (3 + 4 * np.sinh(angle) ** 2))

    def node(x: Any) -> Any:
        y = root(x)
        return 3 * (x - 1) * (1 - y) / t + (1 - y**3) / (1 - (1 - t) * y**3)

    def series(degree: int) -> Series:
        y = np.ones(1)
        while len(y) < degree:  # each step of Newton's method doubles the correct terms
            y = np.pad(y, (0, min(len(y), degree - len(y))))
            s = binomial(0.5, len(y))
            square = (1 - t) * multiply(s, multiply(y, y))
            derivative = 3 * square
            derivative[0] += t
            y -= divide(multiply(square, y) + t * y - s, derivative)
        return integrate(np.append(0.0, -y[1:])) * 3 / t

    return Distribution(node, lambda x: 1 - root(x), mean=3 / t, slope=math.inf, series=series)
