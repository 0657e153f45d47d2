"""The codes of Sections III and IV."""

from functools import reduce

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from universal_polar.examples import THREE, B, made_up_sets

from nearcap.channels import BSC
from nearcap.decoders.paused import PausedDecoder
from nearcap.montecarlo.experiment import random_bits, transmit
from nearcap.polar.transform import polar_transform
from nearcap_papers.universal_polar import (
    HondaYamamotoCode,
    PairedCode,
    binary_asymmetric,
    design,
    enumeration,
    pair_blocks,
    polarize,
)
from nearcap_papers.universal_polar.experiments import BlockErrors, OnesSent
from nearcap_papers.universal_polar.index_sets import IndexSets
from nearcap_papers.universal_polar.shaped import SHAPING_RULES, prior_llr


def random_sets(channels, n, rng):
    high = rng.random(n) < 0.8
    good = high & (rng.random((channels, n)) < 0.6)
    return IndexSets(0.35, high, ~high & (rng.random(n) < 0.5), good, rng.random(good.shape))


def posteriors(llr, p_one):
    """P(u | y), up to a factor, for all 256 words u, from the definition."""
    words = np.arange(256)[:, None] >> np.arange(8)[::-1] & 1
    inputs = words @ reduce(np.kron, [[[1, 0], [1, 1]]] * 3) % 2
    one = 1 / (1 + np.exp(llr.astype(float)) * (1 - p_one) / p_one)
    return np.where(inputs, one, 1 - one).prod(axis=1)


def next_bit(posterior, past):
    """The two weights of the bit after `past`."""
    return posterior.reshape([2] * 8)[tuple(past)].reshape(2, -1).sum(axis=1)


@pytest.mark.parametrize("channel", [*B, THREE[0], BSC(0.5)])  # the last gives P(U_i | past)
def test_posteriors_match_brute_force(channel):
    rng = np.random.default_rng(1)
    inputs = rng.random((20, 8)) < 0.3
    words, llr = polar_transform(inputs), channel.transmit(inputs, rng)
    decoder = PausedDecoder(llr + prior_llr(0.3))
    exact = [posteriors(frame, 0.3) for frame in llr]
    for i in range(8):
        weights = np.array([next_bit(p, u[:i]) for p, u in zip(exact, words, strict=True)])
        ones = 0.5 - np.tanh(decoder.next_llrs() / 2) / 2
        assert ones == pytest.approx(weights[:, 1] / weights.sum(axis=1), abs=1e-5)
        decoder.feed(words[:, i])


def test_paired_decoder_follows_section_iv_by_brute_force():
    code = PairedCode(pair_blocks(made_up_sets("F0B10B1L"), 1), seed=3)
    u, v = polar_transform(code.encode(np.zeros(code.k)).reshape(2, 8))
    llr = np.random.default_rng(2).normal(0, 2, (60, 16)).astype(np.float32)
    for frame, decoded in zip(llr, code.decode(llr), strict=True):
        exact, pasts, message = (
            [posteriors(half, 0.3) for half in frame.reshape(2, 8)],
            ([], []),
            [],
        )
        for x, y in [(1, 3), (4, 6), (8, 8)]:
            for posterior, past, frozen, stop in zip(exact, pasts, (u, v), (x, y), strict=True):
                for i in range(len(past), stop):
                    past.append(next_bit(posterior, past).argmax() if i in (2, 5, 7) else frozen[i])
                    message += past[-1:] * (i in (2, 5))
            if x < 8:
                total = u[x] ^ v[y]
                first, second = map(next_bit, exact, pasts)
                message.append((first[[total, 1 - total]] * second).argmax())
                pasts[0].append(message[-1] ^ total)
                pasts[1].append(message[-1])
        assert decoded.tolist() == message


def test_encoder_has_the_law_of_equation_8():
    sets, rng = made_up_sets("FFBUBUUL"), np.random.default_rng(4)
    block = pair_blocks(sets)
    words = [PairedCode(block, seed=rng).encode(rng.integers(0, 2, 2)) for _ in range(3000)]
    assert enumeration.fit(polar_transform(words), enumeration.encoder_law(sets)) > 1e-3


def test_rounding_every_bit_gives_independent_inputs():
    block, rng = pair_blocks(made_up_sets("UULULULL")), np.random.default_rng(5)
    inputs = np.array([PairedCode(block, "rounding", seed=rng).encode([]) for _ in range(2000)])
    ones = np.bitwise_count(np.arange(256))
    assert enumeration.fit(inputs, 0.3**ones * 0.7 ** (8 - ones)) > 1e-3


def test_argmax_takes_the_likelier_bit():
    code = HondaYamamotoCode(made_up_sets("BBBUBUUL"), "argmax", seed=1)
    prior = posteriors(np.zeros(8), 0.3)
    for word in polar_transform(code.encode(random_bits(40, 4, np.random.default_rng(6)))):
        for i in (3, 5, 6, 7):
            weights = next_bit(prior, word[:i])
            assert weights[word[i]] >= weights.max() * (1 - 1e-6)


@given(st.integers(0, 5), st.integers(0, 4), st.integers(0, 2**32))
def test_remark_1_counts(levels, rounds, seed):
    sets = random_sets(2, 2**levels, np.random.default_rng(seed))
    block, fewest = pair_blocks(sets, rounds), sets.good.sum(axis=1).min()
    pairs = fewest - sets.common.sum()
    assert len(block.step) == (2**rounds if pairs else 1)
    assert block.common.sum() == len(block.step) * fewest - pairs


@given(
    st.integers(1, 4),
    st.integers(0, 5),
    st.integers(0, 2),
    st.sampled_from(SHAPING_RULES),
    st.integers(0, 2**32),
)
def test_any_schedule_is_causal_and_decodes_without_noise(channels, levels, rounds, rule, seed):
    rng = np.random.default_rng(seed)
    sets = random_sets(channels, 2**levels, rng)
    block = pair_blocks(sets, rounds)
    assert (np.diff(block.step) > 0).all()
    for good, readable in zip(sets.good, block.good, strict=True):
        assert np.array_equal(np.flatnonzero(readable), np.unique(block.step[:, good]))
    code = PairedCode(block, rule, seed=seed)
    messages = random_bits(19, code.k, rng)
    llr = BSC(0).transmit(code.encode(messages), rng)
    assert np.array_equal(code.decode(llr), messages)
    assert np.array_equal(code.decode(llr[18]), messages[18])
    assert np.array_equal(code.encode(messages[18]), llr[18] < 0)


@pytest.mark.parametrize("rule", SHAPING_RULES)
@pytest.mark.parametrize(("channels", "rounds", "blocks"), [(B, 0, 1), (B, 2, 4), (THREE, 1, 4)])
def test_messages_survive_every_channel(channels, rounds, blocks, rule):
    sets = polarize(channels, 1024).index_sets(3e-7, measure="error")
    code = PairedCode(pair_blocks(sets, rounds), rule, seed=1)
    assert code.n == 1024 * blocks and code.rate > 0.2
    assert not any(transmit(code, channel, 40, rng=2).any() for channel in channels)


def frame_error_rates(experiment, batches):
    rng = np.random.default_rng(7)
    errors = np.hstack([experiment.run_batch(rng).errors for _ in range(batches)])
    return (errors > 0).mean(axis=-1)


@pytest.mark.parametrize(
    ("k", "high", "rule", "fer", "ones"),
    [(140, 0.99, "rounding", 0.0105, 0.4018), (167, 0.9, "argmax", 0.00825, 0.3929)],
)
def test_reference_simulations(k, high, rule, fer, ones):
    channels = [binary_asymmetric(0, 0.5)]
    block = design(polarize(channels, 1024), pair_blocks, rate=k / 1024, high=high)
    [measured] = frame_error_rates(BlockErrors(block, channels, rule), 20)
    assert measured == pytest.approx(fer, abs=4 * np.sqrt(fer * (1 / 10240 + 1 / 20000)))
    sent = OnesSent(block, rule).run_batch(np.random.default_rng(8))
    by_code = sent.errors.reshape(-1, 16).mean(axis=1) / 1024
    assert by_code.mean() == pytest.approx(ones, abs=4 * by_code.std() / np.sqrt(len(by_code)))


def test_a_code_for_one_channel_fails_where_the_paired_code_does_not():
    channels = THREE[:2]
    polarization = polarize(channels, 4096)
    own = design(polarization, lambda sets: pair_blocks(sets.only(1)), rate=0.545)
    paired = design(polarization, lambda sets: pair_blocks(sets, 1), rate=0.545)
    elsewhere, at_home = frame_error_rates(BlockErrors(own, channels), 4)
    assert elsewhere > 0.05 and at_home < 0.02
    assert frame_error_rates(BlockErrors(paired, channels), 8).max() < 0.02


def test_bad_arguments():
    sets = made_up_sets("F0B10B1L")
    code = HondaYamamotoCode(sets, seed=1)
    assert code.decode(np.empty((0, 8))).shape == (0, 2)
    for call, message in [
        (lambda: HondaYamamotoCode(sets, "round", seed=1), "rule must be one of"),
        (lambda: HondaYamamotoCode(sets, seed=None), "seed must"),
        (lambda: code.encode([0, 1, 1]), "message must have shape"),
        (lambda: code.encode([0, 2]), "only 0 and 1"),
        (lambda: code.decode(np.full(8, np.nan)), "NaN"),
        (lambda: pair_blocks(sets, -1), "rounds must"),
        (lambda: BlockErrors(pair_blocks(made_up_sets("F01L")), B), "good for all channels"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
