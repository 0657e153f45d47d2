"""The kernels that the paper names, and their rivals."""

import itertools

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


def bidiagonal_kernel(size: int) -> Kernel:
    """Ones on the diagonal and just below it: `star_kernel` in a basis with light columns.

    It has the partial distances of `star_kernel` and the heaviest column of `paired_kernel`, so its
    `max_order` is size / (size - 1).

    >>> bidiagonal_kernel(3), bidiagonal_kernel(5).max_order
    (Kernel('100 110 011'), 1.25)
    """
    size = _checks.integer("size", size, 2, MAX_SIZE)
    return Kernel(np.eye(size) + np.eye(size, k=-1))


def light_kernels() -> list[Kernel]:
    """The polarising kernels up to size 4 that no other plainly betters, in one order of columns.

    A kernel is left out if a sum of lower rows lies within a row's ones. Taking it off that row
    keeps every bit-channel, and makes no column of any Kronecker power heavier.

    >>> light_kernels()[0], len(light_kernels())
    (Kernel('01 11'), 106)
    """
    kernels = []
    for size in (2, 3, 4):
        for columns in itertools.combinations(range(1, 2**size), size):
            matrix = np.array(columns) >> np.arange(size)[::-1, None] & 1
            span = [0]
            for row in (matrix @ 2 ** np.arange(size))[::-1].tolist():
                if any(word & row == word for word in span[1:]):
                    break
                span += [word ^ row for word in span]
            else:
                kernels.append(Kernel(matrix))
    return [kernel for kernel in kernels if kernel.polarizes]
