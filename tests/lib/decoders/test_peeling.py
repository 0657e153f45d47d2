import itertools

import numpy as np
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

from nearcap.decoders.peeling import Peeling, peel_in_stages
from nearcap.ldpc.encoder import SparseEncoder


def largest_stopping_set(H, erased):
    """The union of all subsets of the erased bits that no check meets exactly once."""
    subsets = np.array(list(itertools.product([0, 1], repeat=H.shape[1]))) * erased
    return subsets[((subsets @ H.T) != 1).all(axis=1)].any(axis=0)


@given(st.integers(0, 7), st.integers(1, 9), st.integers(0, 2**32))
def test_recovers_exactly_the_bits_outside_the_largest_stopping_set(checks, n, seed):
    rng = np.random.default_rng(seed)
    H = (rng.random((checks, n)) < 0.4).astype(int)
    encoder = SparseEncoder(H)
    signs = 1.0 - 2.0 * encoder.encode(rng.integers(0, 2, (4, encoder.k)))
    erased = rng.random((4, n)) < 0.6
    llr = np.where(erased, 0, 2 * signs).astype(np.float32)
    before = llr.copy()
    stuck = [largest_stopping_set(H, pattern) for pattern in erased]
    decoded = Peeling(scipy.sparse.coo_array(H)).decode(llr)
    np.testing.assert_array_equal(decoded, np.where(stuck, 0, signs * np.inf))
    np.testing.assert_array_equal(llr, before)


@given(st.integers(1, 6), st.integers(0, 2**32))
def test_one_pass_in_stages_equals_a_decoding_for_each_stage(stages, seed):
    rng = np.random.default_rng(seed)
    H = scipy.sparse.csc_array((rng.random((30, 50)) < 0.1).astype(int))
    encoder = SparseEncoder(H)
    word = encoder.encode(rng.integers(0, 2, encoder.k))
    arrival = rng.integers(0, stages + 1, 50, dtype=np.int32)
    known_at, values = arrival.copy(), word * (arrival < stages)
    starts, checks = H.indptr.astype(np.uint32), H.indices.astype(np.uint32)
    peel_in_stages(starts, checks, 30, stages, known_at, values)
    for stage in range(stages):
        decoded = Peeling(H).decode(2.0 * (arrival <= stage))
        np.testing.assert_array_equal(known_at <= stage, decoded != 0)
    np.testing.assert_array_equal(values, word * (known_at < stages))


def test_many_bits_of_all_degrees_agree_with_passes_over_the_matrix():
    rng = np.random.default_rng(0)
    H = (rng.random((500, 900)) < rng.exponential(0.006, 900)).astype(int)
    encoder = SparseEncoder(H)
    signs = 1.0 - 2.0 * encoder.encode(rng.integers(0, 2, encoder.k))
    erased = rng.random(900) < 0.5
    decoded = Peeling(H).decode(signs * ~erased)
    while (found := H[H @ erased == 1].any(axis=0) & erased).any():
        erased &= ~found
    assert 0 < erased.sum() < 400
    np.testing.assert_array_equal(decoded, np.where(erased, 0, signs * np.inf))


def test_a_long_chain_unravels_from_its_far_end():
    n = 200_000
    H = scipy.sparse.eye_array(n - 1, n) + scipy.sparse.eye_array(n - 1, n, k=1)
    llr = np.zeros(n)
    llr[-1] = -np.inf
    assert (Peeling(H).decode(llr) == -np.inf).all()


def test_no_frames_give_no_frames():
    assert Peeling([[1, 1]]).decode(np.zeros((0, 2))).shape == (0, 2)


@pytest.mark.parametrize("llr", [[1, 0, 0], [np.nan, 0], np.zeros((1, 1, 2))])
def test_bad_llrs_are_refused(llr):
    with pytest.raises(ValueError, match="llr must"):
        Peeling([[1, 1]]).decode(llr)


def test_a_matrix_that_is_not_binary_is_refused():
    with pytest.raises(ValueError, match="H must hold only 0 and 1, got 2"):
        Peeling([[1, 2]])
