from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import logsumexp

from nearcap.channels import AWGN, BEC, BSC
from nearcap.polar.code import PolarCode
from nearcap_papers.polar_ldgm import ADRSCode, DRSCode, channel_uses, split_columns, stages
from nearcap_papers.polar_ldgm.enumeration import ErasurePatterns, bhattacharyya
from nearcap_papers.polar_ldgm.splitting import polar_matrix

FAMILIES = [DRSCode, ADRSCode]


def encode(code, message, rng):
    return code.encode(message, rng) if isinstance(code, ADRSCode) else code.encode(message)


def columns(matrix):
    return sorted(tuple(column) for column in matrix.toarray().T if column.any())


def all_words(code):
    """The codeword of every input, random bits included, with the first bit changing slowest."""
    words = np.zeros((1, code.length), np.uint8)
    for row in code.generator().toarray()[::-1]:
        words = np.vstack([words, words ^ row])
    return words.astype(float)


def decode_by_brute_force(code, scores, combine):
    """Successive decisions from the log-likelihoods of all inputs."""
    source = []
    for i in range(code.n):
        halves = scores.reshape(2, -1)
        source.append(int(i in code.information and combine(halves[1]) > combine(halves[0])))
        scores = halves[source[-1]]
    return np.array(source)[code.information]


@given(st.integers(0, 6), st.integers(1, 70))
def test_both_encoders_hold_the_columns_of_algorithm_1(levels, max_weight):
    n, expected = 2**levels, columns(split_columns(polar_matrix(levels), max_weight, "drs"))
    assert columns(DRSCode(n, [], max_weight).generator()) == expected
    augmented = ADRSCode(n, [], max_weight).generator()
    assert columns(augmented[:n]) == expected
    assert augmented.shape[1] == channel_uses(levels, max_weight, "adrs")


@given(st.integers(0, 5), st.integers(1, 9), st.sampled_from(["drs", "adrs"]))
def test_running_the_stages_multiplies_by_their_matrix(levels, max_weight, scheme):
    wiring = stages.wire([scheme] * levels, max_weight)
    matrix = stages.generator(wiring).toarray()
    source, random = np.split(np.eye(len(matrix), dtype=np.uint8), [2**levels])
    assert np.array_equal(stages.run(wiring, source, random).T, matrix)


@pytest.mark.parametrize("frames", [0, 1, 8, 21])
def test_encoding_multiplies_by_the_generator(frames):
    code = DRSCode.for_channel(64, 30, BEC(0.5), 4)
    message = np.random.default_rng(0).integers(0, 2, (frames, 30))
    assert np.array_equal(code.encode(message), message @ code.generator() % 2)


@given(st.sampled_from(FAMILIES), st.sets(st.integers(0, 31)), st.integers(1, 33))
def test_column_weights_are_those_of_the_message_rows(family, frozen, max_weight):
    code = family(32, frozen, max_weight)
    assert np.array_equal(code.column_weights(), code.generator()[: code.k].toarray().sum(axis=0))


@pytest.mark.parametrize(
    ("family", "max_weight", "expected"),
    [(DRSCode, 256, 0.1277), (DRSCode, 32, 0.0962), (ADRSCode, 32, 0.1286)],
)
def test_reference_block_error_rates(family, max_weight, expected):
    """The expected rates come from 20,000 frames of a separate decoder."""
    rng, frames = np.random.default_rng(0), 10_000
    code = family(256, PolarCode.for_channel(256, 96, BEC(0.5)).frozen, max_weight)
    sent = rng.integers(0, 2, (frames, code.k))
    failed = (code.decode(AWGN(0.95).transmit(encode(code, sent, rng), rng)) != sent).any(axis=1)
    assert abs(failed.mean() - expected) < 4 * np.sqrt(expected * (1 / frames + 1 / 20_000))


def test_random_bits_are_fresh_in_every_frame():
    words = ADRSCode(8, [0], 2).encode(np.zeros((4000, 7)), rng=0)
    assert len(np.unique(words, axis=0)) == 2**7


def test_the_channel_inputs_of_figure_9():
    matrix = ADRSCode(8, [], 2).generator().toarray()
    found = sorted(
        ("".join(str(i + 1) for i in np.flatnonzero(column[:8])), column[8:].sum())
        for column in matrix.T
    )
    masked = [("12", 2), ("34", 1), ("34", 1), ("24", 1), ("56", 1), ("56", 1)]
    bare = [("78", 0)] * 4 + [("68", 0)] * 2 + [("48", 0), ("8", 0)]
    assert found == sorted(masked + bare + [("", 1)] * 7 + [("", 2)])


@pytest.mark.parametrize(
    ("n", "max_weight", "length", "random_bits", "heaviest"),
    [(4, 2, 6, 1, 3), (8, 2, 22, 7, 4), (16, 4, 32, 8, 6), (64, 8, 168, 52, 11)],
)
def test_reference_shapes_of_adrs(n, max_weight, length, random_bits, heaviest):
    matrix = ADRSCode(n, [], max_weight).generator()
    assert matrix.shape == (n + random_bits, length)
    assert (matrix[:n].sum(axis=0).max(), matrix.sum(axis=0).max()) == (max_weight, heaviest)


@pytest.mark.parametrize(("levels", "max_weight"), [(1, 1), (2, 1), (2, 2), (3, 2), (3, 4), (4, 8)])
def test_adrs_has_the_bit_channels_of_the_polar_code(levels, max_weight):
    n, plain = 2**levels, polar_matrix(levels)
    matrix = ADRSCode(n, [], max_weight).generator()
    augmented, third = ErasurePatterns(matrix), Fraction(1, 3)
    expected = ErasurePatterns(plain).bit_erasures(third)
    assert [augmented.failure([i], third) for i in range(n)] == expected
    if matrix.shape[1] <= 18:
        expected = bhattacharyya(plain, [0.89, 0.11])
        assert bhattacharyya(matrix, [0.89, 0.11])[:n] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("family", "n", "max_weight"),
    [(DRSCode, *sizes) for sizes in [(1, 1), (2, 1), (8, 1), (8, 2), (8, 5), (16, 2), (16, 4)]]
    + [(ADRSCode, *sizes) for sizes in [(2, 1), (4, 1), (4, 2), (8, 2), (8, 4)]],
)
@pytest.mark.parametrize(("rule", "combine"), [("exact", logsumexp), ("min-sum", np.max)])
def test_decisions_are_those_of_brute_force(family, n, max_weight, rule, combine):
    rng, words = np.random.default_rng(n + max_weight), all_words(family(n, [], max_weight))
    for share in (0, 0.4, 0.7):
        code = family(n, np.flatnonzero(rng.random(n) < share), max_weight)
        llr = rng.normal(0, 2, (2 if n == 16 else 5, code.length))
        expected = [decode_by_brute_force(code, -(words @ frame), combine) for frame in llr]
        assert np.array_equal(code.decode(llr, rule), expected)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_cap_that_splits_nothing_gives_the_polar_code(family):
    rng = np.random.default_rng(0)
    polar = PolarCode.for_channel(128, 64, BEC(0.5))
    code = family(128, polar.frozen, 10**30)
    message = rng.integers(0, 2, (40, 64))
    assert np.array_equal(encode(code, message, rng), polar.encode(message))
    llr = BEC(0.5).transmit(polar.encode(message), rng)
    assert np.array_equal(code.decode(llr), polar.decode(llr))


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("channel", [BEC(0.3), BSC(0.03), AWGN(0.7)])
def test_long_codes_correct_a_noisy_channel(family, channel):
    rng = np.random.default_rng(1)
    n = 2**12 if isinstance(channel, BSC) else 2**16
    code = family.for_channel(n, n // 2, channel, n // 32)
    message = rng.integers(0, 2, (3, code.k))
    assert np.array_equal(code.decode(channel.transmit(encode(code, message, rng), rng)), message)


@given(st.sampled_from(FAMILIES), st.sets(st.integers(0, 31)), st.integers(1, 33))
def test_any_code_recovers_a_clean_frame(family, frozen, max_weight):
    rng = np.random.default_rng(2)
    code = family(32, frozen, max_weight)
    message = rng.integers(0, 2, code.k)
    assert np.array_equal(code.decode(BEC(0).transmit(encode(code, message, rng), rng)), message)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: DRSCode(12, [], 2), "n"),
        (lambda: DRSCode(8, [8], 2), "frozen"),
        (lambda: DRSCode(8, [], 0), "max_weight"),
        (lambda: ADRSCode(2**16, [], 2), "max_weight"),
        (lambda: DRSCode.for_channel(8, 9, BEC(0.5), 2), "k"),
        (lambda: DRSCode.for_channel(8, 4, 0.5, 2), "channel"),
        (lambda: DRSCode(2, [], 1).encode([0, 2]), "message"),
        (lambda: ADRSCode(2, [], 1).encode([0, 1], None), "rng"),
        (lambda: DRSCode(2, [], 1).decode([1, 1]), "llr"),
        (lambda: DRSCode(2, [], 1).decode([1, 1, np.nan]), "llr"),
        (lambda: DRSCode(2, [], 1).decode([1, 1, 1], "fast"), "rule"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call()
