import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nearcap_papers.universal_polar.reed_solomon import _PRIMITIVE, ReedSolomon, _field_tables


@pytest.mark.parametrize("q", range(1, 17))
def test_powers_of_x_fill_the_field(q):
    power, _ = _field_tables(q)
    assert np.array_equal(np.sort(power[: 2**q - 1]), np.arange(1, 2**q))


@pytest.mark.parametrize(("q", "n", "k"), [(3, 8, 3), (8, 240, 21), (16, 40, 9)])
def test_codewords_are_the_polynomials_that_galois_evaluates(q, n, k):
    import galois

    field = galois.GF(
        2**q,
        irreducible_poly=_PRIMITIVE[q - 1],
        primitive_element=2,
        verify=False,
        compile="python-calculate",
    )
    rng = np.random.default_rng(q)
    points, word = field(np.arange(n)), field.Zeros(n)
    for coefficient in field(rng.integers(0, 2**q, k)):
        word = word * points + coefficient
    word, known = np.array(word, int), rng.permutation(n)[:k]
    assert np.array_equal(ReedSolomon(n, q, known).restore(word[known]), word)


@given(st.integers(1, 10), st.integers(0, 2**32))
def test_any_k_symbols_give_the_word(q, seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(1, min(2**q, 100), endpoint=True)
    k = rng.integers(1, n, endpoint=True)
    messages = rng.integers(0, 2**q, (2, 3, k))
    words = ReedSolomon(n, q, np.arange(k)).restore(messages)
    known = rng.permutation(n)[:k]
    assert np.array_equal(words[..., :k], messages)
    assert np.array_equal(ReedSolomon(n, q, known).restore(words[..., known]), words)


def test_small_code_meets_the_singleton_bound_and_has_uniform_symbols():
    words = ReedSolomon(7, 3, [0, 1, 2]).restore(list(itertools.product(range(8), repeat=3)))
    assert np.count_nonzero(words[1:], axis=1).min() == 7 - 3 + 1
    assert all((np.bincount(symbols) == 64).all() for symbols in words.T)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ReedSolomon(9, 3, [0]), "n must be an integer from 1 to 8, got 9"),
        (lambda: ReedSolomon(8, 17, [0]), "q must"),
        (lambda: ReedSolomon(8, 3, [1, 1]), "known must hold distinct"),
        (lambda: ReedSolomon(8, 3, [8]), "known must"),
        (lambda: ReedSolomon(8, 3, []), "len.known. must"),
        (lambda: ReedSolomon(2**16, 16, np.arange(2000)), "len.known. must"),
        (lambda: ReedSolomon(8, 3, [0]).restore([8]), "symbols must hold integers from 0 to 7"),
        (lambda: ReedSolomon(8, 3, [0]).restore([-1]), "symbols must hold integers"),
        (lambda: ReedSolomon(8, 3, [0]).restore([1, 2]), "symbols must have shape"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()
