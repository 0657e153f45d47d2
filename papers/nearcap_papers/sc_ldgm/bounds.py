"""What can be computed about the ensemble without drawing a code."""

import math
from functools import lru_cache

import numpy as np
import scipy

from nearcap import _checks
from nearcap._arrays import ArrayLike, Floats
from nearcap.channels import AWGN, BEC, BSC
from nearcap_papers.sc_ldgm.ensemble import Ensemble, checked_block

Symmetric = AWGN | BEC | BSC
MAX_BOUND_LENGTH = 10**5  # the upper bound takes time in n squared
_RADII_AT_ONCE = 16
_GAMMA = np.linspace(0, 1, 1001)


def _log_choose(n: ArrayLike, k: ArrayLike) -> Floats:
    return -np.log1p(n) - scipy.special.betaln(np.subtract(n, k) + 1, np.add(k, 1))


def _log_binomial(n: ArrayLike, k: ArrayLike, p: ArrayLike) -> Floats:
    failures = scipy.special.xlog1py(np.subtract(n, k), np.negative(p))
    return _log_choose(n, k) + scipy.special.xlogy(k, p) + failures


def log_weight_enumerator(n: int, k: int, rho: float, weights: ArrayLike) -> Floats:
    """The natural log of A_ij of (23), the mean number of codewords with given weights.

    Parameters
    ----------
    n, k : int
        The length of the code and its message bits.
    rho : float
        The probability that an entry of P is 1, from 0 to 1/2.
    weights : array_like of int, shape (count,)
        The message weights i.

    Returns
    -------
    ndarray, shape (count, n - k + 1)
        A row for each message weight, and a column for each parity weight j from 0 to n - k.

    Examples
    --------
    >>> np.exp(log_weight_enumerator(4, 2, 0.5, [0, 1])).round(2).tolist()
    [[1.0, 0.0, 0.0], [0.5, 1.0, 0.5]]
    """
    n, k, rho = checked_block(n, k, rho)
    i = np.array([_checks.integer("weights", w, 0, k) for w in np.ravel(weights)], int)[:, None]
    j = np.arange(n - k + 1)
    density = -np.expm1(scipy.special.xlog1py(i, -2 * rho)) / 2  # (9)
    with np.errstate(divide="ignore", invalid="ignore"):  # a density of 0
        ones = np.where(j, j * np.log(density), 0)
    return _log_choose(k, i) + _log_choose(n - k, j) + ones + (n - k - j) * np.log1p(-density)


def _log_pairwise(channel: Symmetric, n: int) -> Floats:
    """ln PEP(d) for d from 0 to n. As in the paper, a tie counts as an error."""
    d = np.arange(n + 1)
    if isinstance(channel, AWGN):
        return scipy.special.log_ndtr(-np.sqrt(d) / channel.sigma)
    if isinstance(channel, BEC):
        return scipy.special.xlogy(d, channel.p)
    p, half = min(channel.p, 1 - channel.p), (d + 1) // 2
    tail = scipy.special.bdtrc(half - 1, d, p)
    with np.errstate(divide="ignore"):
        # Where the tail underflows, its terms fall at least as fast as powers of p / (1 - p).
        geometric = _log_binomial(d, half, p) - np.log1p(-p / (1 - p))
        return np.where(tail > 1e-300, np.log(tail), geometric)


def ber_bounds(
    n: int, k: int, rho: float, channel: Symmetric, bhattacharyya: bool = False
) -> tuple[float, float]:
    """The bounds (25) and (24) on the ensemble's mean BER under MAP decoding.

    On the AWGN channel these are (29) and (28). On the BEC they bound the erasure rate. On the BSC
    the lower bound counts half of each tie: with whole ties, as printed, it is not a bound.

    Parameters
    ----------
    n, k : int
        The length of the code and its message bits.
    rho : float
        The probability that an entry of P is 1, from 0 to 1/2.
    channel : AWGN, BEC or BSC
        The channel.
    bhattacharyya : bool, default False
        Whether the upper bound is the looser (27).

    Returns
    -------
    lower, upper : float
        Fractions of the message bits.

    Examples
    --------
    >>> [f"{bound:.3g}" for bound in ber_bounds(2048, 1024, 0.01, AWGN.from_ebn0(4, 0.5))]
    ['2.27e-05', '2.63e-05']
    """
    n, k, rho = checked_block(_checks.integer("n", n, 2, MAX_BOUND_LENGTH), k, rho)
    _checks.instance("channel", channel, Symmetric)
    log_pairwise = _log_pairwise(channel, n)
    uncoded = math.exp(log_pairwise[1])
    if _checks.flag("bhattacharyya", bhattacharyya):
        log_pairwise = scipy.special.xlogy(np.arange(n + 1), channel.bhattacharyya)
    lower = _genie_bound(_log_binomial(n - k, np.arange(n - k + 1), rho), channel)
    return lower, _list_bound(n, k, rho, log_pairwise, uncoded)


def error_floor(ensemble: Ensemble, channel: Symmetric) -> float:
    """The lower bound (25) on the BER, for any ensemble.

    Parameters
    ----------
    ensemble : Ensemble
        A block code or a chain. With a `row_weight`, the bound has one term.
    channel : AWGN, BEC or BSC
        The channel.

    Returns
    -------
    float
        A fraction of the message bits. Ties are counted as in `ber_bounds`.

    Examples
    --------
    >>> round(error_floor(Ensemble(2048, 1024, memory=6, row_weight=3), BEC(0.1)), 9)
    0.0001
    """
    _checks.instance("channel", channel, Symmetric)
    if ensemble.row_weight:
        return _genie_bound(np.append(np.full(ensemble.row_weight, -np.inf), 0), channel)
    r = ensemble.n - ensemble.k
    return _genie_bound(_log_binomial(r, np.arange(r + 1), ensemble.density), channel)


def _genie_bound(log_chances: Floats, channel: Symmetric) -> float:
    """(25), from the log of the chance of each row weight of P, starting at 0."""
    w = np.arange(len(log_chances))
    # On the BSC, 2 t copies of a bit with fair ties are exactly as good as 2 t - 1.
    copies = w // 2 * 2 + 1 if isinstance(channel, BSC) else w + 1
    return float(np.exp(log_chances + _log_pairwise(channel, len(w))[copies]).sum())


def _list_bound(n: int, k: int, rho: float, log_pairwise: Floats, uncoded: float) -> float:
    """(24): the decoder lists the messages within a radius r* of the hard decisions."""
    flips = np.arange(k + 1)
    flip_chances = np.exp(_log_binomial(k, flips, uncoded))
    by_message_weight = np.lib.stride_tricks.sliding_window_view(log_pairwise, n - k + 1)
    best, union = uncoded, np.zeros(1)
    for first in range(1, k + 1, _RADII_AT_ONCE):
        radii = np.arange(first, min(first + _RADII_AT_ONCE, k + 1))
        weights = np.arange(2 * first - 1, min(2 * radii[-1], k) + 1)
        logs = log_weight_enumerator(n, k, rho, weights) + by_message_weight[weights]
        # A term above k makes the bound exceed 1, whatever its size.
        terms = weights / k * np.exp(np.minimum(logs, math.log(k))).sum(axis=1)
        union = np.concatenate([union, union[-1] + terms.cumsum()])
        wrong = np.where(flips > radii[:, None], np.minimum(flips + radii[:, None], k) / k, 0)
        missed = (wrong * flip_chances).sum(axis=1)
        best = min(best, float((union[np.minimum(2 * radii, k)] + missed).min()))
        if union[-1] >= best:  # the first sum only grows with the radius
            break
    return best


@lru_cache(maxsize=8)
def _gallager_function(channel: Symmetric) -> Floats:
    """E_0 of (12) in bits at each _GAMMA, as a mean over the LLR of a sent 0."""
    if isinstance(channel, AWGN):
        noise = np.linspace(-12, 12, 1201)
        llr, chance = 2 * (1 + channel.sigma * noise) / channel.sigma**2, np.exp(-(noise**2) / 2)
    else:
        chance, other = channel.matrix[:, channel.matrix[0] > 0]
        with np.errstate(divide="ignore"):
            llr = np.log(chance) - np.log(other)
    column = _GAMMA[:, None]
    powers = np.exp(column * (np.logaddexp(0, -llr / (1 + column)) - math.log(2)))
    return -np.log2((powers * chance).sum(axis=1) / chance.sum())


def coding_theorem_bound(n: int, k: int, rho: float, channel: Symmetric) -> float:
    """The bound (20) on the ensemble's mean BER, which proves Theorem 1.

    The exponent (11) is maximised over gamma in steps of 0.001. Each gamma gives a true bound.

    Parameters
    ----------
    n, k : int
        The length of the code and its message bits.
    rho : float
        The probability that an entry of P is 1, from 0 to 1/2.
    channel : AWGN, BEC or BSC
        The channel.

    Returns
    -------
    float
        A fraction of the message bits, at most 1.

    Examples
    --------
    >>> round(coding_theorem_bound(10**6, 5 * 10**5, 0.01, BEC(0.4)), 4)
    0.0002
    """
    n, k, rho = checked_block(n, k, rho)
    _checks.instance("channel", channel, Symmetric)
    gallager = _gallager_function(channel)
    light = np.arange(1, k + 1)  # T
    rates = k / n + (1 - k / n) * np.log2(1 + (1 - 2 * rho) ** light)  # (19)
    # E_0 is concave, so the best gamma is where its slope passes the rate.
    best = np.searchsorted(-np.diff(gallager) / np.diff(_GAMMA), -rates)
    exponents = np.maximum(gallager[best] - _GAMMA[best] * rates, 0)
    return min(1.0, float((light / k + np.exp2(-n * exponents)).min()))


def density_evolution(n: int, k: int, rho: float, erasure: float) -> float:
    """The erasure rate (32) of the message bits, at the limit of the recursion (30), (31).

    Parameters
    ----------
    n, k : int
        The length of the code and its message bits.
    rho : float
        The probability that an entry of P is 1, from 0 to 1/2.
    erasure : float
        The channel's erasure probability.

    Returns
    -------
    float
        The fraction of the message bits that stay erased.

    Examples
    --------
    >>> round(density_evolution(1024, 512, 0.012, 0.4), 5)
    0.01324
    """
    n, k, rho = checked_block(n, k, rho)
    erasure = _checks.probability("erasure", erasure)

    def none_of(nodes: int, chance: float) -> float:
        return math.exp(nodes * math.log1p(-rho * chance))

    known = 0.0  # 1 - eta, which only rises
    while True:
        renewed = (1 - erasure) * none_of(k - 1, erasure * none_of(n - k - 1, known))
        if renewed <= known * (1 + 1e-14):
            return erasure * none_of(n - k, renewed)
        known = renewed
