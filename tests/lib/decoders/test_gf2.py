import numpy as np
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

from plain_decoders import row_reduce


@st.composite
def matrices(draw):
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    shape = draw(st.integers(0, 90)), draw(st.integers(1, 140))
    matrix = (rng.random(shape) < draw(st.sampled_from([0.02, 0.1, 0.5]))).astype(np.uint8)
    return np.vstack([matrix, matrix[:2] ^ matrix[::-1][:2]])


def gauss_jordan(matrix):
    rows, pivots = matrix.copy(), []
    for column in range(rows.shape[1]):
        top = len(pivots)
        for row in top + np.flatnonzero(rows[top:, column])[:1]:
            rows[[top, row]] = rows[[row, top]]
            rows[(rows[:, column] == 1) & (np.arange(len(rows)) != top)] ^= rows[top]
            pivots.append(column)
    return rows[: len(pivots)], pivots


@given(matrices())
def test_row_reduction_equals_textbook_elimination(matrix):
    expected_rows, expected_pivots = gauss_jordan(matrix)
    rows, pivots = row_reduce(matrix)
    np.testing.assert_array_equal(rows, expected_rows)
    assert pivots.tolist() == expected_pivots
    assert row_reduce(scipy.sparse.csc_array(matrix))[1].tolist() == expected_pivots
