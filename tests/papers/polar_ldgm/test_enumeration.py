from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from nearcap_papers.polar_ldgm import split_columns
from nearcap_papers.polar_ldgm.enumeration import ErasurePatterns, bhattacharyya
from nearcap_papers.polar_ldgm.splitting import polar_matrix

HALF = Fraction(1, 2)


def test_the_counterexample_to_lemma_29():
    whole, split = polar_matrix(3), split_columns(polar_matrix(3), 5)
    rows = [3, 5, 6, 7]
    assert ErasurePatterns(whole).bit_erasures(HALF)[3] == Fraction(81, 256)
    assert ErasurePatterns(split).bit_erasures(HALF)[3] == Fraction(173, 512)
    assert ErasurePatterns(whole).failure(rows, HALF) == Fraction(115, 256)
    assert ErasurePatterns(split).failure(rows, HALF) == Fraction(117, 256)
    assert ErasurePatterns(whole).failure_with_guessing(rows, HALF) == Fraction(1087, 4096)
    assert ErasurePatterns(split).failure_with_guessing(rows, HALF) == Fraction(279, 1024)
    # Without the frozen rows, a lost bit means that maximum likelihood fails too.
    assert ErasurePatterns(whole[rows]).failure(range(4), HALF) == Fraction(107, 256)
    assert ErasurePatterns(split[rows]).failure(range(4), HALF) == Fraction(95, 256)


def test_remark_5():
    first, second = np.array([6, 1, 1, 1]) / 9, np.array([5, 4, 1, 1]) / 11
    kernel = [[1, 0], [1, 1]]
    assert bhattacharyya([[1]], first) == pytest.approx([0.7665532761740396])
    assert bhattacharyya([[1]], second) == pytest.approx([0.7701941777272345])
    assert bhattacharyya(kernel, [first, second]) == pytest.approx([0.914698456838, 0.590394870227])
    assert bhattacharyya(kernel, second) == pytest.approx([0.91374997448, 0.593199071405])


@given(arrays(int, (4, 6), elements=st.integers(0, 1)))
def test_both_enumerations_agree_on_the_erasure_channel(matrix):
    exact = ErasurePatterns(matrix).bit_erasures(Fraction(3, 10))
    assert bhattacharyya(matrix, [0.7, 0.3, 0]) == pytest.approx(np.array(exact, float))


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: ErasurePatterns(polar_matrix(5)), "matrix"),
        (lambda: ErasurePatterns([[1]]).failure([1], HALF), "rows"),
        (lambda: ErasurePatterns([[1]]).failure([0], 2), "erasure"),
        (lambda: bhattacharyya(polar_matrix(4), [0.25] * 4), "matrix"),
        (lambda: bhattacharyya([[1]], [0.5, 0.6]), "likelihoods"),
        (lambda: bhattacharyya([[1]], [[1, 0], [1, 0]]), "likelihoods"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call()
