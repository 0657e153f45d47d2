"""The self-matched ARA, NSIRA and ALDPC ensembles of Section VI."""

import math
from typing import Any

import numpy as np
import scipy

from nearcap import _checks
from nearcap.errors import InputError
from nearcap_papers.ara.degrees import Distribution
from nearcap_papers.ara.ensemble import Ensemble
from nearcap_papers.ara.layouts import DUALS, reduction_stops
from nearcap_papers.ara.series import Series, binomial, integrate

C_STAR = (13 - math.sqrt(61)) / 9  # the root of g_6(c), (B.15)
# Degrees reach several times 1 / (1 - b), and a list of more would take gigabytes.
MAX_B = 1 - 1e-8
MIN_B = 0.01  # below it b + ln(1 - b) cancels too much


class SelfMatched(Ensemble):
    """The capacity-achieving ensemble that reduces to lambda = rho = (1 - b) x / (1 - b x).

    Parameters
    ----------
    p : float
        The design erasure probability. The rate is 1 - p.
    b : float, optional
        The fractions of degree k fall like b**k. By default it is the least that keeps every
        coefficient non-negative, which for ARA is (49).
    layout : {"ara", "nsira", "aldpc"}
        These give (46) and (47), (56), and (59).

    Examples
    --------
    >>> ensemble = SelfMatched(0.5)
    >>> round(ensemble.b, 4), round(ensemble.complexity, 2)
    (0.9304, 8.58)
    >>> ensemble.bit_degrees(4).round(3).tolist()
    [0.0, 0.0, 0.499, 0.31, 0.091]
    """

    def __init__(self, p: float, b: float | None = None, layout: str = "ara") -> None:
        p = _checks.real("p", p, 0, 1, "()")
        low, high = valid_range(MAX_B, layout)
        if not low <= p <= high:
            raise InputError(
                f"p must be from {low:.4f} to {high:.4f} for the degrees of the self-matched "
                f"{layout.upper()} ensemble to fit in memory, got {p}"
            )
        self.b = least = max(MIN_B, least_b(p, layout))
        if b is not None:
            self.b = _checks.real("b", b, 0, 1, "()")
            if not least - 1e-15 <= self.b <= MAX_B:
                raise InputError(
                    f"b must be from {least:.10g}, for non-negative degree distributions at "
                    f"p = {p}, to {MAX_B}, for degrees that fit in memory, got {self.b}"
                )
        super().__init__(layout, *self_matched_pair(p, self.b, layout), p)


def log_tail(x: Any) -> Any:
    """-x - ln(1 - x), the sum of x**k / k from k = 2."""
    return -x - np.log1p(-x)


def least_b(p: float, layout: str = "ara") -> float:
    """The least b that (48), (57) or (60) allows: (49), on the principal branch of W."""
    stop = min(reduction_stops(layout, _checks.real("p", p, 0, 1, "()")))
    return 1 + float(scipy.special.lambertw(-math.exp(-1 - (1 - stop) / (stop * C_STAR))).real)


def valid_range(b: float, layout: str = "ara") -> tuple[float, float]:
    """The least and the largest p with non-negative degree distributions: (48), (57) or (60)."""
    _checks.choice("layout", layout, DUALS)
    margin = float(1 / (1 + C_STAR * log_tail(_checks.real("b", b, 0, 1, "()"))))
    return 0.0 if layout == "nsira" else margin, 1.0 if layout == "aldpc" else 1 - margin


def self_matched_pair(p: float, b: float, layout: str) -> tuple[Distribution, Distribution]:
    """The bit and the check distribution, (43) to (45), whether or not they are non-negative."""
    total = float(log_tail(b))

    def series(degree: int) -> Series:
        k = np.arange(2, degree + 1)
        return np.append([0.0, 0.0], b**k / (k * total))

    reduced = Distribution(
        node=lambda x: log_tail(b * x) / total,
        edge=lambda x: (1 - b) * x / (1 - b * x),
        mean=b**2 / ((1 - b) * total),
        slope=1 / (1 - b),
        series=series,
    )
    bit_stop, check_stop = reduction_stops(layout, p)
    return reduced.unreduced(bit_stop), reduced.unreduced(check_stop)


def parabolic(alpha: float) -> Distribution:
    """The self-matched function (54) with its node side (55), for 0 < alpha <= 1/2.

    Unlike (44) it gives no ARA ensemble: `unreduced` is non-negative only for a large argument,
    and an ARA ensemble needs both p and 1 - p.
    """
    alpha = _checks.real("alpha", alpha, 0, 0.5, "(]")
    a, area = 1 + 1 / (2 * alpha), 1 / 2 - 2 * alpha / 3

    def root(x: Any) -> Any:
        return np.sqrt(np.maximum(a**2 - 2 * x / alpha, 0))

    def series(degree: int) -> Series:
        edge = -a * binomial(0.5, degree + 1, 2 / (alpha * a**2))
        edge[:2] += a, -1
        return integrate(edge)[:-1] / area

    return Distribution(
        node=lambda x: (a * x - x**2 / 2 + alpha / 3 * (root(x) ** 3 - a**3)) / area,
        edge=lambda x: a - x - root(x),
        mean=1 / area,
        slope=(1 + 2 * alpha) / (1 - 2 * alpha) if alpha < 0.5 else math.inf,
        series=series,
    )
