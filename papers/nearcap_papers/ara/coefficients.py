"""Appendix B: a second way to the self-matched coefficients, and their asymptotic form."""

import itertools

import mpmath
import numpy as np

from nearcap import _checks
from nearcap._arrays import ArrayLike, Floats
from nearcap.errors import InputError
from nearcap_papers.ara.layouts import reduction_stops
from nearcap_papers.ara.self_matched import SelfMatched, log_tail

MAX_EXACT_DEGREE = 5000  # the work is cubic in it
# Each sequence's side of the interleaver, and whether it counts edges or nodes.
SEQUENCES = {
    "L": ("bits", False),
    "R": ("checks", False),
    "lambda": ("bits", True),
    "rho": ("checks", True),
}


def _stop_and_alpha(ensemble: SelfMatched, side: str) -> tuple[float, float]:
    """The p of (B.2), which is 1 - p for the checks, and its alpha."""
    _checks.choice("layout", ensemble.layout.name, ["ara"])
    sides = ["bits", "checks"]
    stop = reduction_stops("ara", ensemble.p)[sides.index(_checks.choice("side", side, sides))]
    return stop, float((1 - stop) / (stop * log_tail(ensemble.b)))


def appendix_b(ensemble: SelfMatched, max_degree: int, side: str = "bits") -> Floats:
    """L_k, or R_k for side "checks", for k = 0 to `max_degree`, by (B.3), (B.9) and (B.11).

    The sum (B.3) alternates and loses a digit every 32 degrees, so it runs in mpmath.
    """
    max_degree = _checks.integer("max_degree", max_degree, 2, MAX_EXACT_DEGREE)
    stop, alpha = _stop_and_alpha(ensemble, side)
    with mpmath.workdps(25 + max_degree // 25):
        # Row m is (-alpha)**(m - 1) c_{m,k} / m!, from k = 2m on; so scaled, (B.11) is a running
        # sum and a division.
        row = [1 / mpmath.mpf(k) for k in range(2, max_degree + 1)]
        rows, weights = [row], [mpmath.mpf(1)]
        for m in range(2, max_degree // 2 + 1):
            row = [total / k for k, total in enumerate(itertools.accumulate(row[:-2]), 2 * m)]
            rows.append(row)
            weights.append(-weights[-1] * m * alpha)
        sums = [
            mpmath.fdot((weights[i], rows[i][k - 2 * i - 2]) for i in range(k // 2))
            for k in range(2, max_degree + 1)
        ]
    scaled = np.array([0, 0, *map(float, sums)])
    return alpha / (1 - stop) * ensemble.b ** np.arange(max_degree + 1) * scaled


def exact_fractions(ensemble: SelfMatched, degrees: ArrayLike, sequence: str) -> Floats:
    """The entries at these whole `degrees` of one of the `SEQUENCES`."""
    side, edges = SEQUENCES[_checks.choice("sequence", sequence, SEQUENCES)]
    distribution, k = getattr(ensemble, side), np.asarray(degrees)
    fractions = distribution.edge_fractions if edges else distribution.node_fractions
    return np.asarray(fractions(k.max())[k])


def asymptotic_fractions(
    ensemble: SelfMatched,
    degrees: ArrayLike,
    sequence: str = "L",
    *,
    printed: bool = False,
    terms: int = 3,
) -> Floats:
    """One of the `SEQUENCES` of a self-matched ARA ensemble, at large `degrees`.

    Three `terms` give (B.17) and two give (B.18). With `printed` the formulas are the paper's.
    Without, the powers of d that singularity analysis yields are put back, and (3) replaces (B.12).
    """
    side, edges = SEQUENCES[_checks.choice("sequence", sequence, SEQUENCES)]
    terms = _checks.integer("terms", terms, 1, 3)
    k = np.asarray(degrees, float)
    if not (k >= 2).all():
        raise InputError(f"degrees must be at least 2, got {k.min()}")
    stop, alpha = _stop_and_alpha(ensemble, side)
    b, d, gamma = ensemble.b, alpha / (1 - alpha), np.euler_gamma
    u = (1.0 if printed else d) / (1 + d * np.log(k))
    bracket = sum([1, -2 * gamma * u, (3 * gamma**2 - np.pi**2 / 2) * u**2][:terms])
    nodes = b**k / (k * (1 - alpha) * (1 - stop)) * u / (1 + d * np.log(k)) * bracket
    if not edges:
        return nodes
    if printed:  # the printed rho_k has b**k where lambda_k has b**(k - 2)
        return nodes * k * (1 - b) / (stop**2 * (b**2 if side == "bits" else 1))
    return nodes * k / (ensemble.bits if side == "bits" else ensemble.checks).mean
