"""A caller's matrix as index arrays that a kernel can trust."""

from typing import Any, NamedTuple

import numpy as np
import scipy.sparse

from nearcap._arrays import Ints32
from nearcap.errors import InputError

MAX_SIDE = 10**8
MAX_EDGES = 5 * 10**8


class TannerGraph(NamedTuple):
    """Check i joins the bits `bits[starts[i]:starts[i + 1]]`, in rising order, each below `n`."""

    starts: Ints32
    bits: Ints32
    n: int


def binary_matrix(matrix: Any, name: str = "H") -> scipy.sparse.csr_array:
    """A checked CSR copy, of dtype uint8, of a dense or sparse matrix of zeros and ones."""
    if not scipy.sparse.issparse(matrix):
        matrix = np.asarray(matrix)
    if matrix.ndim != 2 or matrix.shape[1] == 0 or max(matrix.shape) > MAX_SIDE:
        raise InputError(
            f"{name} must be a matrix with 1 to {MAX_SIDE} columns and at most as many rows, "
            f"got shape {matrix.shape}"
        )
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"{name} must hold only 0 and 1, got dtype {matrix.dtype}")
    try:
        # scipy's conversions trust the indices, and so do the kernels.
        copy = matrix.copy()
        if hasattr(copy, "check_format"):
            copy.check_format(full_check=True)
            if (np.diff(copy.indptr) < 0).any():  # scipy misses this if the last entry is 0
                raise InputError("indptr must not fall")
        rows = scipy.sparse.csr_array(copy)
    except ValueError as error:
        raise InputError(f"{name} must be a well-formed sparse matrix, but {error}") from None
    if rows.nnz > MAX_EDGES:
        raise InputError(f"{name} must have at most {MAX_EDGES} ones, got {rows.nnz}")
    rows.sum_duplicates()
    rows.eliminate_zeros()
    wrong = rows.data[rows.data != 1]
    if wrong.size:
        raise InputError(f"{name} must hold only 0 and 1, got {wrong[0].item()!r}")
    return rows.astype(np.uint8, copy=False)


def tanner_graph(matrix: Any, name: str = "H") -> TannerGraph:
    """The graph of a parity-check matrix, dense or sparse, after checking it."""
    rows = binary_matrix(matrix, name)
    starts, bits = (np.asarray(index, np.int32) for index in (rows.indptr, rows.indices))
    return TannerGraph(starts, bits, rows.shape[1])
