import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nearcap.channels import AWGN, BEC
from nearcap.decoders import SumProduct
from nearcap_papers.dumer import PairCode


def noisy_frames(code, db, frames, seed=0):
    rng = np.random.default_rng(seed)
    messages = rng.integers(0, 2, (frames, code.m))
    return messages, AWGN.from_ebn0(db, code.rate).transmit(code.encode(messages), rng)


def textbook_beliefs(llr, m, known, extrinsic, iterations, channel_term):
    """Steps A to C in float64 on full matrices; offsets[i, j] is what bit j tells check (i, j)."""
    checks = np.zeros((m, m))
    checks[np.triu_indices(m, 1)] = np.tanh(llr[m:].astype(float) / 2)
    checks += checks.T
    offsets = np.tile(np.tanh(llr[:m].astype(float) / 2), (m, 1))
    for _ in range(iterations):
        offsets[:, : len(known)] = 1 - 2 * known
        shares = 2 * np.arctanh(checks * offsets)
        beliefs = shares.sum(axis=1) + channel_term * llr[:m]
        offsets = np.tanh((beliefs - extrinsic * shares.T) / 2)
    return beliefs[len(known) :]


@pytest.mark.parametrize("m", [2, 3, 8])
def test_every_codeword_has_weight_1_and_meets_the_checks(m):
    code = PairCode(m)
    messages = np.array(list(itertools.product([0, 1], repeat=m)))
    pairs = [[int(bit in pair) for pair in itertools.combinations(range(m), 2)] for bit in range(m)]
    words = code.encode(messages)
    assert np.array_equal(words, messages @ np.hstack([np.eye(m, dtype=int), pairs]) % 2)
    assert words.sum(axis=1).tolist() == [code.weight(ones) for ones in messages.sum(axis=1)]
    assert code.parity_check.shape == (code.n - m, code.n)
    assert np.array_equal(code.parity_check.toarray()[:, m:], np.eye(code.n - m))
    assert not (code.parity_check @ words.T % 2).any()


@pytest.mark.parametrize("m, known", [(7, 0), (16, 3), (33, 17), (150, 0), (150, 40)])
@pytest.mark.parametrize("rule", ["extrinsic", "simplified"])
@pytest.mark.parametrize("channel_term", [False, True])
def test_decoders_follow_the_papers_steps(m, known, rule, channel_term):
    code = PairCode(m)
    messages, llr = noisy_frames(code, -3, 2)
    options = {"rule": rule, "iterations": 3, "channel_term": channel_term}
    ours = code.beliefs(llr, messages[:, :known], **options)
    for frame, message, beliefs in zip(llr, messages, ours, strict=True):
        expected = textbook_beliefs(frame, m, message[:known], rule == "extrinsic", 3, channel_term)
        assert beliefs[known:] == pytest.approx(expected, abs=1e-4, rel=1e-4)
        assert np.array_equal(beliefs[:known], np.inf * (1 - 2 * message[:known]))


def test_stopping_early_leaves_the_fixed_point():
    code = PairCode(96)
    _, llr = noisy_frames(code, 0, 5)
    for frame, beliefs in zip(llr, code.beliefs(llr), strict=True):
        settled = textbook_beliefs(frame, 96, np.empty(0), True, 60, False)
        assert beliefs == pytest.approx(settled, abs=0.1)


def test_with_the_channel_term_it_is_the_general_sum_product_decoder():
    code = PairCode(20)
    _, llr = noisy_frames(code, -2, 4)
    general = SumProduct(code.parity_check, schedule="flooding", iterations=3, early_stop=False)
    ours = code.beliefs(llr, iterations=3, channel_term=True)
    assert ours == pytest.approx(general.decode(llr)[:, :20], abs=1e-3)


def test_with_the_channel_term_a_tree_is_decoded_exactly():
    code, llr = PairCode(2), np.array([0.3, -1.2, 2.0])
    messages = np.array([[0, 0], [0, 1], [1, 0], [1, 1]])
    likelihoods = np.exp(-(code.encode(messages) @ llr))
    exact = np.log(likelihoods @ (1 - messages) / (likelihoods @ messages))
    assert code.beliefs(llr, channel_term=True) == pytest.approx(exact, abs=1e-5)


@given(st.integers(2, 70), st.sampled_from([0.1, 5, 1e30, np.inf]), st.integers(0, 2**32))
def test_clean_words_come_back_whatever_their_scale(m, scale, seed):
    code = PairCode(m)
    message = np.random.default_rng(seed).integers(0, 2, m)
    llr = scale * (1.0 - 2.0 * code.encode(message))
    assert np.array_equal(code.decode(llr, channel_term=True), message)


@given(st.integers(2, 40), st.integers(0, 2**32), st.sampled_from(["extrinsic", "simplified"]))
def test_contradictory_certainties_give_finite_beliefs(m, seed, rule):
    code = PairCode(m)
    llr = np.random.default_rng(seed).choice([-np.inf, 0, np.inf], code.n)
    assert np.isfinite(code.beliefs(llr, rule=rule, channel_term=bool(seed % 2))).all()


def test_erased_information_bits_are_recovered():
    code, rng = PairCode(40), np.random.default_rng(0)
    messages = rng.integers(0, 2, (20, 40))
    assert np.array_equal(code.decode(BEC(0.5).transmit(code.encode(messages), rng)), messages)


def test_a_frame_decodes_alike_alone_and_in_any_batch():
    code = PairCode(21)
    messages, llr = noisy_frames(code, -2, 6)
    untouched = llr.copy()
    together = code.beliefs(np.asfortranarray(llr), messages[0, :4])
    assert np.array_equal(together, [code.beliefs(frame, messages[0, :4]) for frame in llr])
    assert np.array_equal(llr, untouched)
    assert code.decode(llr[:0]).shape == (0, 21)
    assert np.array_equal(code.decode(llr, messages), messages)


def test_the_largest_size_of_the_book_decodes():
    code = PairCode(4096)
    messages, llr = noisy_frames(code, 0, 1)
    wrong = np.mean(code.decode(llr, messages[:, :1024])[:, 1024:] != messages[:, 1024:])
    assert wrong == pytest.approx(0.02619, abs=4 * np.sqrt(0.026 / 3072))


@pytest.mark.parametrize(
    "call, name",
    [
        (lambda: PairCode(1), "m"),
        (lambda: PairCode(10**5), "m"),
        (lambda: PairCode(3).weight(4), "ones"),
        (lambda: PairCode(3).encode([0, 1, 2]), "message"),
        (lambda: PairCode(3).decode(np.ones(5)), "llr"),
        (lambda: PairCode(3).decode(np.full(6, np.nan)), "llr"),
        (lambda: PairCode(3).decode(np.ones(6), [0, 0, 0, 0]), "known"),
        (lambda: PairCode(3).decode(np.ones((2, 6)), np.zeros((3, 1))), "known"),
        (lambda: PairCode(3).decode(np.ones(6), rule="7"), "rule"),
        (lambda: PairCode(3).decode(np.ones(6), iterations=0), "iterations"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call()
