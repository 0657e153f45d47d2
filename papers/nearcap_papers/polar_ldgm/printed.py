"""The paper's formulas as we read them in print, to compare with direct counts.

Here n is the number of levels, and X(n) is binomial: a random column of the polar matrix weighs
2^X(n).
"""

import itertools
from collections.abc import Callable
from fractions import Fraction
from math import comb

import numpy as np

from nearcap import _checks
from nearcap._arrays import ArrayLike, Floats
from nearcap.channels import binary_entropy
from nearcap.errors import InputError

MAX_LEVELS = 16


def _checked(n: int, max_weight: int) -> tuple[int, int]:
    return _checks.integer("n", n, 1, MAX_LEVELS), _checks.integer("max_weight", max_weight, 1)


def _tail(n: int, least: int) -> Fraction:
    """Pr(X(n) >= least)."""
    return Fraction(sum(comb(n, m) for m in range(least, n + 1)), 2**n)


def equation_18(n: int, max_weight: int) -> Fraction:
    """Gamma by (18), whose strict upper inequality misses columns that weigh a multiple of w.

    >>> equation_18(3, 3), equation_18(3, 2)
    (Fraction(5, 8), Fraction(0, 1))
    """
    n, w = _checked(n, max_weight)
    ranges = itertools.product(range(1, 2**n // w + 1), range(n + 1))
    return Fraction(sum(k * comb(n, m) for k, m in ranges if k * w + 1 <= 2**m < (k + 1) * w), 2**n)


def lemma_9(n: int, max_weight: int) -> Fraction:
    """Gamma by (19): the sum over k of Pr(X(n) > log(k w))."""
    n, w = _checked(n, max_weight)
    return sum((_tail(n, (k * w).bit_length()) for k in range(1, 2**n // w + 1)), Fraction(0))


def lemma_10(n: int, max_weight: int) -> Fraction:
    """Gamma as the sum of 2^i Pr(X(n) >= 1 + i + floor(log w))."""
    n, w = _checked(n, max_weight)
    cap = w.bit_length() - 1
    return sum((2**i * _tail(n, 1 + i + cap) for i in range(n - cap)), Fraction(0))


def lemma_11(excess: float, alpha: float) -> float:
    """The exponent lambda(epsilon', alpha) of one term of gamma, for w = N^(1/2 + excess).

    >>> round(lemma_11(0, 1 / 6), 3)
    0.085
    """
    excess = _checks.real("excess", excess, 0, 0.5)
    alpha = _checks.real("alpha", alpha, 0, 0.5 - excess)
    return alpha - 1 + float(binary_entropy(min(0.5 + excess + alpha, 1)))


def equation_47(n: int, max_weight: int) -> Fraction:
    """Gamma of DRS by (47), with floor(log w) for n lambda."""
    n, w = _checked(n, max_weight)
    cap = w.bit_length() - 1
    return Fraction(sum(comb(n, i) * (2 ** (i - cap) - 1) for i in range(cap + 1, n + 1)), 2**n)


def _split_xors(n: int, max_weight: int, cost: Callable[[int], int]) -> tuple[int, int]:
    """The first and third lines of (52) or (53), where a split at some level has this `cost`."""
    n, w = _checked(n, max_weight)
    cap = _checks.integer("max_weight", w, 2).bit_length() - 1
    listed = 0
    for signs in itertools.product("-+", repeat=n):
        minus_levels = [level for level, sign in enumerate(signs, 1) if sign == "-"]
        listed += sum(map(cost, minus_levels[:-cap]))
    counts = {k: comb(n - k + 1, cap) * 2 ** (k - 2) for k in range(2, n - cap + 2)}
    return listed, sum(count * sum(map(cost, range(1, k))) for k, count in counts.items())


def equation_52(n: int, max_weight: int) -> tuple[int, int]:
    """The extra decoding steps of A-DRS by the first and third lines of (52), for w >= 2, c = 1.

    >>> equation_52(3, 2)
    (36, 40)
    """
    return _split_xors(n, max_weight, lambda level: 2 * (2 ** (level + 1) - 2))


def equation_53(n: int, max_weight: int) -> tuple[int, int, int]:
    """The extra channel uses of A-DRS by the first, third and fourth lines of (53), for w >= 2.

    >>> equation_53(3, 2)
    (14, 16, 27)
    """
    listed, third = _split_xors(n, max_weight, lambda level: 2**level)
    cap = int(max_weight).bit_length() - 1
    return listed, third, sum(comb(n - k, cap) * 4**k for k in range(n - cap + 1))


def inequality_40(points: ArrayLike) -> Floats:
    """Both sides of (40), shape (2, count), at rows (Pa, Pb, B00, B01, B10, B11)."""
    array = np.asarray(points, float)
    if array.ndim != 2 or array.shape[1] != 6:
        raise InputError(f"points must have shape (count, 6), got {array.shape}")
    a, b, b00, b01, b10, b11 = array.T
    left = sum(
        np.minimum(p * (q * b00 + (1 - q) * b01), (1 - p) * (q * b10 + (1 - q) * b11))
        for p in (a, 1 - a)
        for q in (b, 1 - b)
    )
    right = sum(np.minimum(p * b00 + (1 - p) * b01, (1 - p) * b10 + p * b11) for p in (a, 1 - a))
    return np.array([left, right])
