"""The first three rows of Table I: earlier ensembles, whose complexity grows near capacity.

Each starts from a check distribution and the series lambda that matches it. That series is cut
where its sum reaches the erasure rate p and then scaled to sum to 1, so p is decodable.
"""

import math

import numpy as np
import scipy

from nearcap import _checks
from nearcap.errors import InputError
from nearcap_papers.ara.degrees import MAX_DEGREE, Distribution
from nearcap_papers.ara.ensemble import Ensemble
from nearcap_papers.ara.regular import LARGEST_P, LEAST_P
from nearcap_papers.ara.series import Series, binomial


def tornado(p: float, max_degree: int) -> Ensemble:
    """The Tornado LDPC ensemble, with Poisson check degrees and harmonic bit degrees.

    Parameters
    ----------
    p : float
        The design erasure probability.
    max_degree : int
        The largest degree of a bit.

    Returns
    -------
    Ensemble
        It decodes at `p`, at a rate below 1 - p.
    """
    p = _checks.real("p", p, LEAST_P, LARGEST_P)
    terms = 1 / np.arange(1, _checks.integer("max_degree", max_degree, 2, MAX_DEGREE))
    return _ensemble("ldpc", terms, _poisson(terms.sum() / p), p)


def check_regular_ldpc(p: float, check_degree: int) -> Ensemble:
    """Shokrollahi's LDPC ensemble with every check of one degree, and a rate nearest 1 - p.

    Parameters
    ----------
    p : float
        The erasure probability whose capacity the rate should match.
    check_degree : int
        The degree of the checks, 3 or more.

    Returns
    -------
    Ensemble
        Its own `p` is its threshold, a little below the one asked for.

    Examples
    --------
    >>> ensemble = check_regular_ldpc(0.5, 9)
    >>> round(ensemble.rate, 4), round(ensemble.p, 4)
    (0.5002, 0.4978)
    """
    p = _checks.real("p", p, LEAST_P, LARGEST_P)
    check_degree = _checks.integer("check_degree", check_degree, 3, MAX_DEGREE)
    terms = -binomial(1 / (check_degree - 1), MAX_DEGREE)[1:]
    mean_degrees = np.cumsum(terms) / np.cumsum(terms / np.arange(2, MAX_DEGREE + 1))
    if not mean_degrees[0] <= p * check_degree <= mean_degrees[-1]:
        raise InputError(
            f"p must be from {mean_degrees[0] / check_degree:.4f} to "
            f"{mean_degrees[-1] / check_degree:.4f} for check_degree {check_degree} and bit "
            f"degrees up to {MAX_DEGREE}, got {p}"
        )
    terms = terms[: np.abs(mean_degrees - p * check_degree).argmin() + 1]
    checks = Distribution.of(np.arange(check_degree + 1) == check_degree)
    return _ensemble("ldpc", terms, checks, terms.sum())


def check_degree_for(p: float, max_degree: float) -> int:
    """A check degree k with which the bit degrees of `check_regular_ldpc` end near `max_degree`.

    They end at about exp(-gamma) / (1 - p)**(k - 1), and their mean p k must be above 2.
    """
    estimate = 1 - (math.log(max_degree) + np.euler_gamma) / math.log1p(-p)
    return max(round(estimate), math.floor(2 / p) + 1)


def sira(p: float, max_degree: int) -> Ensemble:
    """The systematic IRA ensemble with Poisson check degrees.

    Table I only cites its bit distribution. With rho = exp(a (x - 1)), inverting the reduced rho of
    (12) and differentiating gives a lambda'(x) = 1 / ((1 - x) sqrt(1 + K (1 - x))), where K = 4 B
    (1 - p + B) / (1 - p)**2 and B = p / (1 - exp(-a)). Every coefficient is positive.

    Parameters
    ----------
    p : float
        The design erasure probability.
    max_degree : int
        The largest degree of a bit.

    Returns
    -------
    Ensemble
        It decodes at `p`, at a rate below 1 - p.
    """
    p = _checks.real("p", p, LEAST_P, LARGEST_P)
    count = _checks.integer("max_degree", max_degree, 2, MAX_DEGREE) - 1

    def terms(a: float) -> Series:
        B = -p / math.expm1(-a)
        K = 4 * B * (1 - p + B) / (1 - p) ** 2
        derivative = np.cumsum(binomial(-0.5, count, K / (1 + K))) / (a * math.sqrt(1 + K))
        return derivative / np.arange(1, count + 1)

    # As a falls to 0 the sum rises to its largest value.
    least, largest = 1e-6, (1 + math.log(count)) / p
    if terms(least).sum() <= p:
        raise InputError(f"max_degree must be large enough to decode at p = {p}, got {max_degree}")
    a = scipy.optimize.brentq(lambda a: terms(a).sum() - p, least, largest, xtol=1e-14)
    return _ensemble("sira", terms(a), _poisson(a), p)


def _poisson(mean: float) -> Distribution:
    """rho(x) = exp(mean (x - 1)), cut where its terms are below the rounding error."""
    others = np.arange(int(mean + 10 * math.sqrt(mean)) + 30)
    edges = np.exp(others * math.log(mean) - mean - scipy.special.gammaln(others + 1))
    return Distribution.of_edges(np.append(0.0, edges / edges.sum()))


def _ensemble(layout: str, terms: Series, checks: Distribution, p: float) -> Ensemble:
    """`terms` are proportional to lambda_2, lambda_3 and so on."""
    bits = Distribution.of_edges(np.append([0.0, 0.0], terms / terms.sum()))
    ensemble = Ensemble(layout, bits, checks, p)
    if ensemble.rate <= 0:
        raise InputError(
            f"max_degree must be large enough for a positive rate at p = {p}, got {len(terms) + 1}"
        )
    return ensemble
