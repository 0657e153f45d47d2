"""The sparse encoder, against a search through all words and against dense elimination."""

import itertools

import numpy as np
import pytest
import scipy.sparse
import scipy.stats
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from nearcap.ldpc import SparseEncoder, encoder
from plain_decoders import rank


def all_words(length):
    return np.array(list(itertools.product([0, 1], repeat=length)), np.uint8)


def regular(n, column_weight, row_weight, seed=1):
    edges = np.arange(n * column_weight)
    rows = np.random.default_rng(seed).permutation(edges) // row_weight
    return (
        scipy.sparse.coo_array((np.ones_like(edges), (rows, edges // column_weight))).toarray() % 2
    )


def check_encoding(H, k):
    code = SparseEncoder(H)
    assert code.k == k
    messages = np.random.default_rng(2).integers(0, 2, (70, k))
    words = code.encode(messages)
    assert not (H @ words.T % 2).any()
    assert np.array_equal(words[:, code.message_positions], messages)
    assert np.array_equal(code.encode(messages[3]), words[3])
    return code


@given(arrays(np.uint8, array_shapes(min_dims=2, max_dims=2, max_side=9), elements=st.booleans()))
@settings(max_examples=150)
def test_it_makes_every_codeword_once(H):
    code = SparseEncoder(H)
    words = all_words(H.shape[1])
    expected = words[~(words @ H.T % 2).any(axis=1)]
    assert sorted(code.encode(all_words(code.k)).tolist()) == expected.tolist()


def with_sums_of_rows(H):
    return np.vstack([H[:150] ^ H[150:300], H, H[:5]])


@pytest.mark.parametrize(
    "H",
    [
        regular(1200, 3, 6),
        regular(1200, 4, 8),
        regular(900, 2, 3),
        with_sums_of_rows(regular(1200, 3, 6)),
        scipy.sparse.block_diag([regular(24, 3, 6, seed) for seed in range(100)]).toarray(),
        np.hstack([regular(300, 5, 10), np.zeros((150, 3000), int)]),
        np.random.default_rng(1).integers(0, 2, (200, 330)),
    ],
    ids=["(3,6)", "(4,8)", "cycle", "redundant", "blocks", "idle columns", "dense"],
)
def test_dimension_agrees_with_dense_elimination(H):
    check_encoding(H, H.shape[1] - rank(H))


def test_a_cyclic_code_with_as_many_checks_as_bits():
    # The (73, 45) difference-set code.
    first_row = np.isin(np.arange(73), [0, 2, 10, 24, 25, 29, 36, 42, 45]).astype(int)
    check_encoding(np.array([np.roll(first_row, shift) for shift in range(73)]), 45)


@pytest.mark.parametrize("seed", range(4))
def test_the_message_comes_first_when_the_last_columns_are_invertible(seed):
    rng = np.random.default_rng(seed)
    lower, upper = (np.tril(rng.random((90, 90)) < 0.03, -1) + np.eye(90, dtype=int) for _ in "lu")
    H = np.hstack([regular(180, 1, 2, seed), lower @ upper.T % 2])
    assert check_encoding(H, 180).message_positions.tolist() == list(range(180))


def test_a_repeat_accumulate_code_of_length_64800_needs_no_elimination(monkeypatch):
    monkeypatch.setattr(encoder, "MAX_GAP", 0)
    k = 32400
    identity = scipy.sparse.eye_array(k, dtype=int, format="csr")
    repeated = sum(identity[np.roll(np.arange(k), shift)] for shift in (0, 91, 5000))
    accumulator = identity + scipy.sparse.eye_array(k, k=-1, dtype=int)
    code = check_encoding(scipy.sparse.hstack([repeated, accumulator]), k)
    assert np.array_equal(code.message_positions, np.arange(k))


@pytest.mark.parametrize("limit", ["MAX_GAP", "MAX_ENTRIES"])
def test_too_much_elimination_is_refused(monkeypatch, limit):
    monkeypatch.setattr(encoder, limit, 3)
    with pytest.raises(ValueError, match="H must leave at most 3 .* to elimination, got"):
        SparseEncoder(with_sums_of_rows(regular(1200, 3, 6)))


def test_random_codewords_are_all_the_codewords_equally_often():
    H = regular(12, 3, 6)
    code, frames = SparseEncoder(H), 6500
    words, counts = np.unique(code.random_codewords(frames, 1), axis=0, return_counts=True)
    assert len(words) == 2**code.k and not (words @ H.T % 2).any()
    assert scipy.stats.chisquare(counts).pvalue > 1e-3


def test_shapes():
    code = SparseEncoder([[1, 1, 1]])
    assert code.encode(np.zeros((0, 2))).shape == (0, 3)
    with pytest.raises(ValueError, match=r"message must have shape \(frames, 2\)"):
        code.encode([1, 0, 1])
