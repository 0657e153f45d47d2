"""The kernels that the paper names."""

import numpy as np

from nearcap import _checks
from nearcap.errors import InputError
from nearcap_papers.polar_ldgm.kernels import MAX_SIZE, Kernel

#: The kernels that Section VI prints, by the names of Tables II and III.
PRINTED_KERNELS = {
    "G2": Kernel("10 11"),
    "G3*": Kernel("010 110 101"),
    "G4*": Kernel("1000 0101 0011 1111"),
    "G3'": Kernel("100 110 101"),
    "G4'": Kernel("1000 1100 1010 1001"),
}

# The minimal polynomials of a, a^3, a^5 and a^7, where a^4 = a + 1 in GF(16); highest power first.
_MINIMAL_POLYNOMIALS = ([1, 0, 0, 1, 1], [1, 1, 1, 1, 1], [1, 1, 1], [1, 1, 0, 0, 1])


def bch_kernel() -> Kernel:
    """A 16 x 16 kernel whose last 15, 11, 7, 5 and 1 rows span the extended BCH codes.

    Each row is a shift of a generator polynomial, with a parity bit. The chain of codes fixes the
    exponent; the column weights depend on this choice of rows (see `Kernel.equivalent_rows`).

    >>> round(bch_kernel().exponent, 4)
    0.5183
    """
    polynomial, words = np.array([1]), []
    for factor in _MINIMAL_POLYNOMIALS:
        words += [np.pad(polynomial, (0, shift)) for shift in range(len(factor) - 1)]
        polynomial = np.convolve(polynomial, factor) % 2
    rows = [[*np.pad(word, (15 - len(word), 0)), word.sum() % 2] for word in [*words, polynomial]]
    return Kernel([[0] * 15 + [1], *rows])


def paired_kernel(size: int) -> Kernel:
    """The kernel [[I, 0], [I, I]] of Theorem 3, of even size: no column weighs more than 2.

    >>> paired_kernel(4)
    Kernel('1000 0100 1010 0101')
    """
    size = _checks.integer("size", size, 2, MAX_SIZE)
    if size % 2:
        raise InputError(f"size must be even, got {size}")
    return Kernel(np.eye(size) + np.eye(size, k=-size // 2))


def star_kernel(size: int) -> Kernel:
    """The kernel of Theorem 28: the identity, with a first column of ones.

    >>> star_kernel(3)
    Kernel('100 110 101')
    """
    matrix = np.eye(_checks.integer("size", size, 2, MAX_SIZE))
    matrix[:, 0] = 1
    return Kernel(matrix)
