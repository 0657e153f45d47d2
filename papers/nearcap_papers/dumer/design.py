"""The choice of outer polar codes for given m, b and Eb/N0.

The paper gives each level a rate near its capacity, which needs very long blocks. Here the
Gaussian approximation rates every bit of every level, and the best bits of all levels are used.
"""

import math
from functools import cache

import numpy as np
import scipy

from nearcap import _checks
from nearcap._arrays import Floats, Indices
from nearcap.errors import InputError
from nearcap.polar.construction import gaussian_log_means
from nearcap_papers.dumer.code import MAX_M
from nearcap_papers.dumer.evolution import c_from_ebn0, fixed_point

# Near the threshold c = 1 a finite code does far worse than (52) predicts. And at a hopeless
# Eb/N0 the union bound would always prefer a single bit.
_LEAST_C = 1.5
MAX_LEVELS = 64


def checked_sizes(m: int, levels: int, largest: int = MAX_M) -> tuple[int, int]:
    """Return both as ints if m bits split into `levels` polar codes of equal length."""
    m = _checks.integer("m", m, 4, largest)
    levels = _checks.integer("levels", levels, 1, MAX_LEVELS)
    length, rest = divmod(m, levels)
    if rest or length < 4 or length & (length - 1):
        raise InputError(f"m / levels must be a power of two of at least 4, got {m} / {levels}")
    return m, levels


def estimated_ebn0_db(m: int, levels: int, fer: float) -> float:
    """The least Eb/N0 at which the union bound of a multilevel design is `fer`.

    This is an estimate: each level gets its channel from (52), which takes m to be infinite.

    Parameters
    ----------
    m : int
        The length of all polar codes together, up to 2^20.
    levels : int
        The number b of polar codes. m / b must be a power of two, at least 4.
    fer : float
        The frame error rate, from 1e-12 to 0.1.

    Returns
    -------
    float
        Eb/N0 in dB, per message bit.

    Examples
    --------
    >>> round(estimated_ebn0_db(1024, levels=4, fer=0.01), 1)
    1.1
    """
    m, levels = checked_sizes(m, levels, 2**20)
    fer = _checks.real("fer", fer, 1e-12, 0.1)

    def ebn0(c: float) -> float:
        bounds = np.cumsum(np.exp(np.sort(_log_error_probabilities(m, levels, c))))
        k = np.searchsorted(bounds, fer) - 1
        return c * m / (4 * k) if k > 0 else math.inf

    grid = _LEAST_C * 1.12 ** np.arange(36)
    least = math.inf
    for c in grid.tolist():
        if c / 4 < least:  # beyond that, not even rate 1 would help
            least = min(least, ebn0(c))
    return 10 * math.log10(least)


def best_information_set(m: int, levels: int, ebn0_db: float) -> Indices:
    """The sorted indices, among all m polar inputs, that minimise the union bound. Unchecked.

    With k message bits, c = 4 (Eb/N0) k / m. So one more bit improves every level's channel but
    uses a worse input. One more index than k is returned, for the anchor.
    """
    c_per_bit = float(c_from_ebn0(ebn0_db)) / m

    @cache
    def log_errors(k: int) -> Floats:
        return _log_error_probabilities(m, levels, c_per_bit * k)

    def log_union_bound(k: int) -> float:
        return float(scipy.special.logsumexp(np.sort(log_errors(k))[: k + 1]))

    # The bound is jagged in k, so shrink a grid around its best point.
    low, high = min(math.ceil(_LEAST_C / c_per_bit), m - 1), m - 1
    while True:
        step = max(1, (high - low) // 12)
        best = min(range(low, high + 1, step), key=log_union_bound)
        if step == 1:
            return np.sort(np.argsort(log_errors(best), kind="stable")[: best + 1])
        low, high = max(low, best - step), min(high, best + step)


def information_set(m: int, levels: int, ebn0_db: float, k: int, anchor: bool) -> Indices:
    """The best inputs for exactly k message bits, and one more if it is the anchor. Unchecked."""
    log_errors = _log_error_probabilities(m, levels, float(c_from_ebn0(ebn0_db)) * k / m)
    best = np.argsort(log_errors, kind="stable")[: k + 1]
    return best if anchor and best.min() < m // levels else best[:k]


def _log_error_probabilities(m: int, levels: int, c: float) -> Floats:
    """Of each input of each level, given a correct past; level s sees LLRs of mean 2 c X(s / b)."""
    snrs = [max(c * fixed_point(c, level / levels), 1e-12) for level in range(levels)]
    log_means = gaussian_log_means(m // levels, np.log(2 * np.array(snrs)))
    return scipy.special.log_ndtr(-np.sqrt(np.exp(log_means) / 2))
