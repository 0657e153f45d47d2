"""Plain and decoder-respecting splitting of the heavy columns of any binary matrix."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

from nearcap import _checks
from nearcap._arrays import Integers
from nearcap.decoders._graph import binary_matrix
from nearcap.errors import InputError

MAX_MATRIX_LEVELS = 16


def polar_matrix(n: int) -> sparse.csc_array:
    """The n-th Kronecker power of [[1, 0], [1, 1]]: 2^n rows and 3^n ones, for n up to 16."""
    matrix = sparse.csc_array(np.ones((1, 1), np.uint8))
    for _ in range(_checks.integer("n", n, 0, MAX_MATRIX_LEVELS)):
        matrix = sparse.block_array([[matrix, None], [matrix, matrix]], format="csc")
    return matrix


def split_columns(matrix: Any, max_weight: int, scheme: str = "plain") -> sparse.csc_array:
    """Replace each column of a binary matrix by light pieces that add up to it.

    Parameters
    ----------
    matrix : array_like or sparse array of 0 and 1, shape (rows, columns)
    max_weight : int
        The most ones that a piece may have.
    scheme : {"plain", "drs"}
        "plain" (Section IV-B) takes the ones in runs of `max_weight`, from the top. "drs"
        (Algorithm 1) halves the range of rows until each part is light. It needs a power of two
        for the number of rows, and drops columns of zeros.

    Returns
    -------
    scipy.sparse.csc_array, shape (rows, pieces)
        A column's pieces stay together, the top one first.

    Examples
    --------
    >>> column = [[1], [0], [1], [1], [1], [0], [1], [1]]
    >>> split_columns(column, 2, "plain").shape, split_columns(column, 2, "drs").shape
    ((8, 3), (8, 4))
    """
    max_weight = _checks.integer("max_weight", max_weight, 1)
    _checks.choice("scheme", scheme, ["plain", "drs"])
    columns = binary_matrix(matrix, "matrix").tocsc()
    height = columns.shape[0]
    if scheme == "drs" and height.bit_count() != 1:
        raise InputError(f"matrix must have a power of two as its number of rows, got {height}")
    weights: list[int] = [0]
    for ones in np.split(columns.indices, columns.indptr[1:-1]):
        if scheme == "drs":
            weights += _halves(ones, 0, height, max_weight)
        else:
            runs = max(len(ones) - 1, 0) // max_weight
            weights += [max_weight] * runs + [len(ones) - runs * max_weight]
    pieces = (columns.data, columns.indices, np.cumsum(weights))
    return sparse.csc_array(pieces, shape=(height, len(weights) - 1))


def _halves(ones: Integers, start: int, stop: int, max_weight: int) -> Iterator[int]:
    """The weights of the pieces that Algorithm 1 cuts from rows `start` to `stop`."""
    if len(ones) > max_weight:
        middle = (start + stop) // 2
        cut = np.searchsorted(ones, middle)
        yield from _halves(ones[:cut], start, middle, max_weight)
        yield from _halves(ones[cut:], middle, stop, max_weight)
    elif len(ones):
        yield len(ones)


def words(matrix: sparse.sparray) -> list[str]:
    """The columns of a sparse binary matrix, as text.

    >>> words(polar_matrix(1))
    ['11', '01']
    """
    return [column.tobytes().decode() for column in matrix.toarray().T.astype(np.uint8) + ord("0")]
