"""Inactivation against brute force and against Gaussian elimination, frame by frame."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nearcap.channels import BEC, BSC
from nearcap.codes.irregular_ldpc import IrregularLdpc
from nearcap.decoders import Inactivation, Peeling, inactivation
from nearcap.ldpc.edge_growth import irregular_matrix
from nearcap.ldpc.encoder import SparseEncoder
from plain_decoders import row_reduce

WORDS = np.array(list(itertools.product([0, 1], repeat=9)))


def by_elimination(H, erased):
    """An erased bit is determined if a row of the reduced system holds it alone."""
    known = ~erased
    rows, pivots = row_reduce(H[:, erased])
    known[np.flatnonzero(erased)[pivots[rows.sum(axis=1) == 1]]] = True
    return known


@given(st.integers(0, 9), st.floats(0.1, 0.7), st.integers(0, 2**32))
def test_a_bit_is_found_exactly_if_all_fitting_codewords_agree_on_it(checks, density, seed):
    rng = np.random.default_rng(seed)
    H = rng.random((checks, 9)) < density
    code = WORDS[~(WORDS @ H.T % 2).any(axis=1)]
    sent, arrived = rng.choice(code, 20), rng.random((20, 9)) < rng.random((20, 1))
    decoded = Inactivation(H).decode((2.0 - 4 * sent) * arrived)
    for word, seen, llr in zip(sent, arrived, decoded, strict=True):
        agreed = (code[(code == word)[:, seen].all(axis=1)] == word).all(axis=0)
        np.testing.assert_array_equal(llr, np.where(agreed, np.where(word, -np.inf, np.inf), 0))


def test_it_agrees_with_gaussian_elimination_across_words_of_inactive_bits():
    H, rng = irregular_matrix(600, 300, {7: 1.0}), np.random.default_rng(1)
    signs = 1.0 - 2 * SparseEncoder(H).random_codewords(300, rng)
    erased = rng.random(signs.shape) < np.linspace(0.25, 0.65, 300)[:, None]
    decoded, counts = Inactivation(H).decode_and_count(signs * ~erased)
    known = np.array([by_elimination(H, each) for each in erased])
    np.testing.assert_array_equal(np.sign(decoded), signs * known)
    np.testing.assert_array_equal(counts == 0, Peeling(H).decode(signs * ~erased).all(axis=1))
    assert {63, 64} <= set(counts) and counts.max() > 128
    assert known[counts > 64].all(axis=1).any() and not known[-1].all()


def test_the_bit_that_frees_most_is_inactivated():
    """Bits 0 and 1 are tied, and so are 2, 3 and 4; only the larger cluster frees the other."""
    rows = [(0, 1), (2, 3), (3, 4), (0, 2, 3), (0, 1, 2, 3, 4), (1, 2, 4)]
    H = [[bit in row for bit in range(5)] for row in rows]
    llr, count = Inactivation(H).decode_and_count(np.zeros(5))
    assert llr.tolist() == [np.inf] * 5 and count == 1


def test_too_large_a_system_is_refused(monkeypatch):
    monkeypatch.setattr(inactivation, "MAX_ENTRIES", 3)
    with pytest.raises(ValueError, match="at most 3 entries to elimination, got 2 checks on 2"):
        Inactivation(np.ones((3, 3))).decode(np.zeros(3))


def test_a_simulated_point_counts_erasures_and_then_inactivations():
    codes = (IrregularLdpc(n=4096, k=2048, elimination=each) for each in ["none", "full"])
    peeling, full = (code.experiment(lambda rate: BEC(0.455)) for code in codes)
    stalled = peeling.run_batch(np.random.default_rng(2)).errors > 0
    left, inactive = full.run_batch(np.random.default_rng(2)).errors
    assert (peeling.counters, full.counters) == (0, 1) and 0.1 < stalled.mean() < 0.99
    np.testing.assert_array_equal(inactive > 0, stalled)
    assert not left.any()
    with pytest.raises(ValueError, match="elimination must be 'none' unless the channel erases"):
        IrregularLdpc(n=64, k=32, elimination="full").experiment(lambda rate: BSC(0.1))
