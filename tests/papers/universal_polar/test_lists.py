"""List decoding of the shaped and the paired code, and pulse-position modulation."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from universal_polar.examples import THREE, B, made_up_sets

from nearcap.channels import BSC, Discrete
from nearcap.montecarlo.experiment import random_bits
from nearcap.polar import polar_transform
from nearcap_papers.universal_polar import design, pair_blocks, polarize
from nearcap_papers.universal_polar.beyond import listed, pulses
from nearcap_papers.universal_polar.beyond.listed import ListedCode
from nearcap_papers.universal_polar.beyond.pulses import PulseCode, level_channels
from nearcap_papers.universal_polar.experiments import BlockErrors
from nearcap_papers.universal_polar.shaped import prior_llr


def all_words(bits):
    return np.array(list(itertools.product([0, 1], repeat=bits)), np.uint8)


def noisy(words, sigma):
    rng = np.random.default_rng(1)
    sent = words[rng.integers(0, len(words), 40)]
    return (2 * (1 - 2.0 * sent + rng.normal(0, sigma, sent.shape)) / sigma**2).astype(np.float32)


@pytest.fixture
def always_a_list(monkeypatch):
    for module in (listed, pulses):
        monkeypatch.setattr(module, "adaptively", lambda decode, *given: decode(*given)[0])


def test_a_full_list_finds_the_likeliest_word_of_a_shaped_code(always_a_list):
    sets = made_up_sets("FFFBFFBBFFFBBBBL")
    code = ListedCode(pair_blocks(sets), "mixed", "crc6", 256, seed=2)
    sent = code.encode(messages := all_words(code.k))
    # To the list, the shaping bit is free. It is the last of U, so it flips the whole word.
    llr, words = noisy(sent, 4), np.vstack([sent, 1 - sent])
    likeliest = ((llr + prior_llr(sets.p_one)) @ words.T).argmin(axis=1) % len(sent)
    assert np.array_equal(code.decode(llr), messages[likeliest])


@pytest.mark.parametrize("channel", [0, 1])
def test_full_lists_find_the_likeliest_of_each_paired_block_in_turn(always_a_list, channel):
    sets = made_up_sets("FFFBFF0BF1FBBBBB", p_one=0.5)
    sets.error[:] = ~sets.good
    code = ListedCode(pair_blocks(sets, 1), "mixed", "crc6", 256, seed=3)
    sent = code.encode(messages := all_words(code.k))
    llr = noisy(sent, 4)
    costs = np.einsum("fbn,wbn->bfw", llr.reshape(-1, 2, 16), sent.reshape(-1, 2, 16))
    first, second = costs[channel], costs[1 - channel]
    fits_first = np.isclose(first, first.min(axis=1, keepdims=True))
    assert (code.k, set(fits_first.sum(axis=1))) == (3, {2})
    likeliest = np.where(fits_first, second, np.inf).argmin(axis=1)
    assert np.array_equal(code.decode(llr, channel), messages[likeliest])


@pytest.mark.parametrize(("k", "slots", "crc"), [(6, 8, None), (5, 4, None), (2, 8, "crc6")])
def test_a_full_list_finds_the_likeliest_pulses(always_a_list, k, slots, crc):
    code = PulseCode(B, 32, k, slots, crc)
    sent = code.encode(messages := all_words(k))
    llr = noisy(sent, 2)
    assert np.array_equal(code.decode(llr, 256), messages[(llr @ sent.T).argmin(axis=1)])


@pytest.mark.parametrize("channel", [B[1], THREE[0]])
def test_each_level_has_the_information_that_the_chain_rule_gives_it(channel):
    outputs = np.array(list(itertools.product(range(channel.matrix.shape[1]), repeat=8)))
    given_position = channel.matrix[np.eye(8, dtype=int)[:, None], outputs].prod(axis=2)
    halves = [given_position[: 2 * size].reshape(2, size, -1).mean(axis=1) for size in (4, 2, 1)]
    exact = [Discrete(each).mutual_information() for each in halves]
    ours = [level.mutual_information() for level in level_channels(channel, 8)]
    assert ours == pytest.approx(exact, abs=1e-4)


@settings(max_examples=15)
@given(st.integers(1, 4), st.integers(0, 3), st.floats(0, 1), st.integers(1, 3))
def test_pulses_are_one_a_group_and_decode_without_noise(levels, power, share, list_size):
    k = max(1, int(share * levels * 2**power))
    code, rng = PulseCode(B, 2 ** (levels + power), k, 2**levels), np.random.default_rng(1)
    sent = code.encode(messages := random_bits(5, k, rng))
    assert (sent.reshape(-1, code.slots).sum(axis=1) == 1).all()
    llr = BSC(0).transmit(sent, rng)
    assert np.array_equal(code.decode(llr, list_size), messages)
    assert np.array_equal(code.decode(llr[4], list_size), messages[4])
    assert np.array_equal(code.encode(messages[4]), sent[4])


def test_a_full_list_encodes_the_lightest_word_that_holds_the_message():
    sets = made_up_sets("FFBBBUBUBBBUBULL", p_one=0.2)
    code = ListedCode(pair_blocks(sets), "list", "crc6", 64, seed=4)
    sent = code.encode(all_words(code.k))
    shaping = np.zeros((64, 16), np.uint8)
    shaping[:, ~sets.high] = all_words(6)
    lightest = (sent[:, None] ^ polar_transform(shaping)).sum(axis=2).min(axis=1)
    assert np.array_equal(sent.sum(axis=1), lightest)


@pytest.mark.parametrize(("rounds", "rule"), [(0, "mixed"), (1, "list"), (2, "argmax")])
def test_any_chain_of_listed_blocks_decodes_without_noise(rounds, rule):
    block = pair_blocks(polarize(THREE, 128, 0.3).index_sets(0.02, measure="error"), rounds)
    code, rng = ListedCode(block, rule, "crc6", 2, seed=1), np.random.default_rng(1)
    messages = random_bits(3, code.k, rng)
    llr = BSC(0).transmit(code.encode(messages), rng)
    assert (len(block.step) > 1) == (rounds > 0)
    assert all(np.array_equal(code.decode(llr, state), messages) for state in range(3))
    assert np.array_equal(code.decode(llr[1]), messages[1])


def test_a_list_mends_most_frames_that_one_path_loses_and_the_ones_are_counted():
    block = design(polarize(B, 512, 0.3), lambda sets: pair_blocks(sets, 1), frame_error=0.5)
    one, eight = (
        BlockErrors(block, B[1:], "mixed", "crc11", size, 1, True).run_batch(
            np.random.default_rng(1)
        )
        for size in (1, 8)
    )
    assert 0 < 4 * np.count_nonzero(eight.errors[0]) < np.count_nonzero(one.errors[0])
    assert eight.errors[1].mean() / eight.bits[1] == pytest.approx(0.3, abs=0.02)
