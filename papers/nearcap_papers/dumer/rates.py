"""The rate and the least SNR of the multilevel scheme with ideal outer codes (Theorem 11)."""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from nearcap import _checks
from nearcap._arrays import Floats
from nearcap_papers.dumer.evolution import MAX_C, fixed_point
from nearcap_papers.dumer.gaussian import capacity, mmse

MAX_LEVELS = 10**6


class OperatingPoint(NamedTuple):
    """A constant c and the average rate rho_c that the levels can carry there."""

    c: float
    rate: float

    @property
    def ebn0_db(self) -> float:
        """The paper's kappa = c / (4 rho_c), in dB."""
        return 10 * math.log10(self.c / (4 * self.rate))

    @property
    def gap(self) -> float:
        """kappa / ln 2 - 1."""
        return self.c / (4 * self.rate * math.log(2)) - 1


def average_rate(c: float, levels: int | None = None) -> float:
    """rho_c: the mean of the capacities (59) at lambda = s / b, for s = 0, ..., b - 1.

    Parameters
    ----------
    c : float
        The paper's constant 4 Eb/N0, with Eb/N0 as a ratio and not in dB.
    levels : int, optional
        The number b of levels. Without it, the result is the limit for large b, which is
        C(c x*) + c (1 - x*)^2 / (4 ln 2).

    Returns
    -------
    float
        Message bits per information bit of C_m.

    Examples
    --------
    >>> round(average_rate(1.0) * 4 * math.log(2), 12), round(average_rate(1.0, levels=100), 4)
    (1.0, 0.3581)
    """
    first_snr = fixed_point(c) * c
    widest_deficit = float(mmse(first_snr))
    if levels is None:
        return float(capacity(first_snr)) + c * widest_deficit**2 / (4 * math.log(2))
    levels = _checks.integer("levels", levels, 1, MAX_LEVELS)
    if widest_deficit < 1e-12:
        return float(capacity(first_snr))
    return float(_capacity_by_unknown(c, widest_deficit)(1 - np.arange(levels) / levels).mean())


@functools.lru_cache(maxsize=64)
def _capacity_by_unknown(c: float, widest_deficit: float) -> Callable[[Floats], Floats]:
    """(52) gives 1 - lambda explicitly in terms of 1 - X, so one table serves every level."""
    deficits = np.linspace(0, widest_deficit, 1500)
    # In pieces that stay in the processor's cache.
    pieces = [(mmse(snrs), capacity(snrs)) for snrs in np.split(c * (1 - deficits), 25)]
    errors, capacities = np.hstack(pieces)
    return scipy.interpolate.CubicSpline(deficits / errors, capacities)


def integrated_rate(c: float) -> float:
    """The paper's integral of (59) over lambda, by quadrature: a check on `average_rate`.

    Parameters
    ----------
    c : float
        The paper's constant 4 Eb/N0, with Eb/N0 as a ratio and not in dB.

    Returns
    -------
    float
        Message bits per information bit of C_m, with infinitely many levels.
    """
    c = _checks.real("c", c, 0, MAX_C)

    # With lambda = t^2 the integrand stays smooth at the threshold, where X grows as sqrt(lambda).
    def integrand(t: float) -> float:
        return 2 * t * float(capacity(c * fixed_point(c, t * t)))

    return float(scipy.integrate.quad(integrand, 0, 1, epsabs=1e-12, epsrel=1e-12)[0])


def best_operating_point(levels: int) -> OperatingPoint:
    """The c that minimises the Eb/N0 of the multilevel scheme with ideal outer codes.

    Parameters
    ----------
    levels : int
        The number b of levels, up to a million.

    Returns
    -------
    OperatingPoint
        Its `c`, its `rate` in bits per information bit, and `ebn0_db`, the paper's kappa in dB.

    Examples
    --------
    >>> round(best_operating_point(100).ebn0_db, 4)
    -1.5656
    """
    c = scipy.optimize.minimize_scalar(
        lambda c: c / average_rate(c, levels), bounds=(1, 4), options={"xatol": 1e-6}
    ).x
    return OperatingPoint(float(c), average_rate(c, levels))


def operating_point_at_rate(rate: float, levels: int) -> OperatingPoint:
    """The c at which ideal outer codes have a given mean rate.

    Parameters
    ----------
    rate : float
        rho_c, in message bits per information bit of C_m, from 0.01 to 0.99.
    levels : int
        The number b of levels, up to a million.

    Returns
    -------
    OperatingPoint
        Its `c`, its `rate` in bits per information bit, and `ebn0_db`, the paper's kappa in dB.
    """
    rate = _checks.real("rate", rate, 0.01, 0.99)
    c = scipy.optimize.brentq(lambda c: average_rate(c, levels) - rate, 0.01, 20)
    return OperatingPoint(c, rate)
