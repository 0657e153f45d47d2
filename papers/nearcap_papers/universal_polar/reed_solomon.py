"""The Reed-Solomon erasure code that ties together a column of the staircase (Section V).

A word is restored in O(n log n) field operations, as Theorem 3(3) needs, by the additive Fourier
transform of Lin, Han and Chung. The galois package, which the tests compare with, takes about ten
seconds to import and compile in every worker process.
"""

from functools import cache

import numpy as np

from nearcap import _checks
from nearcap._arrays import ArrayLike, UInts16, UInts32
from nearcap._jit import kernel
from nearcap.errors import InputError

MAX_SYMBOL_BITS = 16
MAX_PAIRS = 2**26  # of a position and a known one, which setting up goes through

# A primitive polynomial of each degree from 1 to 16; bit j is the coefficient of x^j.
_PRIMITIVE = (
    *(0x3, 0x7, 0xB, 0x13, 0x25, 0x43, 0x83, 0x11D),
    *(0x211, 0x409, 0x805, 0x1053, 0x201B, 0x4443, 0x8003, 0x1100B),
)


@cache
def _field_tables(q: int) -> tuple[UInts16, UInts32]:
    """(power, log) of GF(2^q), such that power[log[a] + log[b]] is the product, zeros included."""
    order = 2**q - 1
    power = np.zeros(4 * order + 1, np.uint16)
    element = 1
    for exponent in range(order):
        power[exponent] = power[exponent + order] = element
        element <<= 1
        if element > order:
            element ^= _PRIMITIVE[q - 1]
    log = np.full(order + 1, 2 * order, np.uint32)
    log[power[:order]] = np.arange(order)
    return power, log


@cache
def _transform_tables(q: int, levels: int) -> tuple[UInts32, UInts32]:
    """The logarithms of s_j(x), (levels, 2^levels), and of its constant derivative, (levels,).

    s_j is the polynomial whose roots are the elements below 2^j, scaled to be 1 at 2^j.
    """
    (power, log), order = _field_tables(q), 2**q - 1
    values, slope = np.arange(2**levels), 0
    twiddles, slopes = np.empty((levels, 2**levels), np.uint32), np.empty(levels, np.uint32)
    for level in range(levels):
        scale = order - int(log[values[1 << level]])
        values, slope = power[log[values] + scale], (slope + scale) % order
        twiddles[level], slopes[level] = log[values], slope
        values = power[log[values] + log[values ^ 1]]  # s (s + 1) has the derivative of s
    return twiddles, slopes


@kernel
def _differentiate(
    words: UInts16, twiddles: UInts32, slopes: UInts32, power: UInts16, log: UInts32
) -> int:
    """Turn each row of values of a polynomial into those of its derivative; count the products."""
    levels, size = twiddles.shape
    products = 0
    for word in words:
        for level in range(levels):  # to coefficients, in the basis of products of the s_j
            for start in range(0, size, 2 << level):
                for i in range(start, start + (1 << level)):
                    word[i + (1 << level)] ^= word[i]
                    word[i] ^= power[log[word[i + (1 << level)]] + twiddles[level, start]]
                    products += 1
        for i in range(size):
            total = 0
            for level in range(levels):
                if not i >> level & 1:
                    total ^= power[log[word[i + (1 << level)]] + slopes[level]]
                    products += 1
            word[i] = total
        for level in range(levels - 1, -1, -1):  # and back to values
            for start in range(0, size, 2 << level):
                for i in range(start, start + (1 << level)):
                    word[i] ^= power[log[word[i + (1 << level)]] + twiddles[level, start]]
                    word[i + (1 << level)] ^= word[i]
                    products += 1
    return products


class ReedSolomon:
    """Restores whole codewords from their symbols at the positions `known`.

    A codeword lists the values, at the elements 0 to n - 1 of GF(2^q), of a polynomial of degree
    below k = len(known). So any n up to 2^q will do, and every choice of k positions gives the
    same code. Encoding is restoring from the positions that hold the message. `products` counts
    the multiplications in the field that `restore` has made.

    >>> word = ReedSolomon(7, q=3, known=[0, 1, 2]).restore([5, 0, 3])
    >>> ReedSolomon(7, q=3, known=[6, 3, 4]).restore(word[[6, 3, 4]])[:3].tolist()
    [5, 0, 3]
    """

    def __init__(self, n: int, q: int, known: ArrayLike) -> None:
        self.q = _checks.integer("q", q, 1, MAX_SYMBOL_BITS)
        self.n = _checks.integer("n", n, 1, 2**self.q)
        self.known = known = _checks.indices("known", known, self.n)
        _checks.integer("len(known)", len(known), 1, MAX_PAIRS // self.n)
        self._power, self._log = _field_tables(self.q)
        levels = (self.n - 1).bit_length()
        self._tables = _transform_tables(self.q, levels)
        # Up to a factor, the polynomial E that vanishes at every unknown point is 1 / prod (x - a)
        # over the known a other than x, and so is its derivative where it vanishes. The logarithm
        # of zero is a multiple of the order, so it drops out.
        gaps = self._log[np.arange(2**levels)[:, None] ^ known]
        self._log_product = gaps.sum(axis=1, dtype=np.int64) % (2**self.q - 1)
        self.products = 0

    def restore(self, symbols: ArrayLike) -> UInts16:
        """Codewords of shape (..., n), from integers below 2^q of shape (..., k)."""
        symbols, k = np.asarray(symbols), len(self.known)
        if symbols.dtype.kind not in "iu" or ((symbols < 0) | (symbols >= 2**self.q)).any():
            shown = np.array2string(symbols, threshold=12)
            raise InputError(f"symbols must hold integers from 0 to {2**self.q - 1}, got {shown}")
        if symbols.shape[-1:] != (k,):
            raise InputError(f"symbols must have shape (..., {k}), got {symbols.shape}")
        # The word's polynomial f times E is known everywhere, and (f E)' = f E' where E vanishes.
        power, log, given = self._power, self._log, symbols.reshape(-1, k)
        values = np.zeros((len(given), len(self._log_product)), np.uint16)
        values[:, self.known] = power[log[given] + (2**self.q - 1 - self._log_product[self.known])]
        self.products += _differentiate(values, *self._tables, power, log)
        words = power[log[values[:, : self.n]] + self._log_product[: self.n]]
        words[:, self.known] = given
        self.products += given.size + words.size
        return words.reshape(*symbols.shape[:-1], self.n)
