"""Random parity-check matrices, the same in every run."""

import numpy as np
import scipy.sparse


def regular(n: int, column_weight: int, row_weight: int) -> scipy.sparse.csr_array:
    """A random regular matrix, less the few edges that fall on one another."""
    edges = np.arange(n * column_weight)
    rows = np.random.default_rng(1).permutation(edges) // row_weight
    matrix = scipy.sparse.csr_array((np.ones_like(edges), (rows, edges // column_weight)))
    matrix.data %= 2
    matrix.eliminate_zeros()
    return matrix


def repeat_accumulate(n: int) -> scipy.sparse.csr_array:
    """A code of rate 1/2 whose parity columns form two diagonals."""
    accumulator = scipy.sparse.eye_array(n // 2) + scipy.sparse.eye_array(n // 2, k=-1)
    return scipy.sparse.hstack([regular(n // 2, 4, 4), accumulator], "csr")


def without_four_cycles(column_weights: list[int], checks: int) -> scipy.sparse.csr_array:
    """Each one goes into a random emptiest row among those that close no cycle of length 4."""
    rng = np.random.default_rng(1)
    H = np.zeros((checks, len(column_weights)), np.uint8)
    row_weights, share_a_bit = np.zeros(checks), np.eye(checks, dtype=bool)
    for bit, weight in enumerate(column_weights):
        rows: list[int] = []
        for _ in range(weight):
            allowed = np.flatnonzero(~share_a_bit[rows].any(axis=0))
            rows.append(allowed[np.argmin(row_weights[allowed] + rng.random(len(allowed)))])
        H[rows, bit] = share_a_bit[np.ix_(rows, rows)] = True
        row_weights[rows] += 1
    return scipy.sparse.csr_array(H)
