"""Kernels with light columns that the paper does not name."""

import itertools

import numpy as np

from nearcap import _checks
from nearcap_papers.polar_ldgm.kernels import MAX_SIZE, Kernel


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
    """The polarising kernels up to size 4 that no other dominates, in one order of columns.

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
