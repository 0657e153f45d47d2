"""What the paper does not have: exhaustive decoding, lists for the levels, and a baseline."""

import itertools

import numpy as np
import pytest
import scipy
from hypothesis import given, settings
from hypothesis import strategies as st

from nearcap.channels import AWGN, BEC
from nearcap.polar.code import PolarCode
from nearcap_papers.dumer import MultilevelCode, MultilevelPoint, PairCode, RepeatedPolarPoint
from nearcap_papers.dumer.propagation import Propagation


def all_messages(k):
    return np.array(list(itertools.product([0, 1], repeat=k)), np.uint8).reshape(2**k, k)


def noisy_frames(code, db, frames):
    rng = np.random.default_rng(0)
    messages = rng.integers(0, 2, (frames, code.k))
    return messages, AWGN.from_ebn0(db, code.k / code.n).transmit(code.encode(messages), rng)


def likeliest(code, llr, messages):
    return messages[np.argmin(llr.astype(float) @ code.encode(messages).T, axis=1)]


@settings(max_examples=25)
@given(st.integers(2, 9), st.lists(st.integers(0, 1), max_size=2), st.floats(-10, 5))
def test_the_rule_ml_finds_the_likeliest_message(m, known, db):
    code, messages = PairCode(m), all_messages(m)
    _, llr = noisy_frames(code, db, 5)
    allowed = messages[(messages[:, : len(known)] == known).all(axis=1)]
    assert np.array_equal(code.decode(llr, known, rule="ml"), likeliest(code, llr, allowed))


def test_the_rule_ml_fills_in_erasures():
    code, messages = PairCode(6), all_messages(6)
    llr = np.inf * (1.0 - 2.0 * code.encode(messages))
    llr[:, :5] = 0
    assert np.array_equal(code.decode(llr, rule="ml"), messages)


@pytest.mark.parametrize("m, known, size", [(7, 0, 7), (12, 4, 3), (40, 14, 5)])
def test_likelihoods_sum_out_the_later_bits(m, known, size):
    code, end = PairCode(m), known + size
    [message], [llr] = noisy_frames(code, -1, 1)
    state = Propagation(m)
    state.start(llr)
    state.freeze(message[:known].astype(np.uint8))
    state.iterate(1, 0.0)
    checks = np.zeros((m, m))
    checks[np.triu_indices(m, 1)] = llr[m:]
    # After one iteration, the later bits have told each other their channel offsets.
    among_later = np.tanh((checks + checks.T)[end:, end:] / 2) * np.tanh(llr[end:m] / 2)
    outside = 2 * np.arctanh(among_later).sum(axis=1)
    expected = []
    for block in all_messages(size):
        signs = 1.0 - 2.0 * np.append(message[:known], block)
        fields = outside + signs @ checks[:end, end:]
        later = np.logaddexp(fields / 2, -fields / 2).sum()
        expected.append(signs @ checks[:end, :end] @ signs / 2 + later)
    assert np.ptp(state.likelihoods(all_messages(size)) - expected) < 1e-3


def test_one_level_with_a_full_list_is_maximum_likelihood_on_the_sums():
    code = MultilevelCode([PolarCode.for_channel(16, 6, AWGN(1))])
    _, llr = noisy_frames(code, -2, 60)
    on_sums = np.where(np.arange(code.n) < 16, 0, llr)
    best = likeliest(code, on_sums, all_messages(code.k))
    assert np.array_equal(code.decode(llr, list_size=64), best)
    assert not np.array_equal(code.decode(llr), best)


def test_lists_lose_far_fewer_frames():
    code = MultilevelCode.design(128, 2, 1.0)
    messages, llr = noisy_frames(code, 1.0, 300)
    plain, listed = ((code.decode(llr, size) != messages).any(axis=1) for size in (1, 8))
    fixed, spoilt = np.sum(plain & ~listed), np.sum(listed & ~plain)
    assert scipy.stats.binom.cdf(spoilt, fixed + spoilt, 0.5) < 1e-4


@pytest.mark.parametrize("n, crc", [(16, None), (53, None), (53, "crc6")])
def test_the_repeated_code_with_a_full_list_is_maximum_likelihood(n, crc):
    k = 2 if crc else 5
    point = RepeatedPolarPoint(n, k, AWGN(2.0), 16, 256, crc)
    messages, llr = noisy_frames(point, -2, 40)
    words = point.encode(messages)
    assert words.shape == (40, n)
    assert np.array_equal(words[:, 16:], words[:, :-16])
    assert np.array_equal(point.decode(llr), likeliest(point, llr, all_messages(k)))


def test_the_adaptive_decoder_is_as_good_with_fewer_lists(monkeypatch):
    point, listed = RepeatedPolarPoint(53, 2, AWGN(2.0), 16, 256, "crc6", adaptive=True), []
    _, llr = noisy_frames(point, 5, 40)
    candidates = PolarCode._candidates

    def counted(code, frames, *options):
        listed.extend(frames)
        return candidates(code, frames, *options)

    monkeypatch.setattr(PolarCode, "_candidates", counted)
    assert np.array_equal(point.decode(llr), likeliest(point, llr, all_messages(2)))
    assert 0 < len(listed) < len(llr)


def test_the_repeated_code_is_built_for_the_sum_of_its_copies():
    point, messages = RepeatedPolarPoint(256 * 16, 60, AWGN(6.0), 256), np.eye(60)
    polar = PolarCode.for_channel(256, 60, AWGN(6.0 / 4))
    assert np.array_equal(point.encode(messages)[:, :256], polar.encode(messages))


@pytest.mark.parametrize(
    "call, name",
    [
        (lambda: PairCode(25).decode(np.ones(325), rule="ml"), "m"),
        (lambda: MultilevelCode.design(8, 1, 1).decode(np.ones(36), 0), "list_size"),
        (lambda: MultilevelPoint(8, 1, 1.0, BEC(0.5), list_size=257), "list_size"),
        (lambda: RepeatedPolarPoint(100, 5, BEC(0.5), 128), "polar_n"),
        (lambda: RepeatedPolarPoint(100, 5, BEC(0.5), 48), "polar_n"),
        (lambda: RepeatedPolarPoint(100, 65, BEC(0.5), 64), "k"),
        (lambda: RepeatedPolarPoint(100, 5, BEC(0.5), 64, crc="crc7"), "crc"),
        (lambda: MultilevelPoint(8, 1, 1.0, BEC(0.5), k=8), "k"),
        (lambda: MultilevelCode.design(8, 1, 1.0, k=0), "k"),
        (lambda: RepeatedPolarPoint(100, 5, BEC(0.5), 64, 2, "crc6", "yes"), "adaptive"),
        (lambda: RepeatedPolarPoint(100, 5, 0.5, 64), "channel"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call()
