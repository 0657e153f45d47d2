"""The three constructions, against exact fractions, enumeration, quadrature and simulation."""

import itertools
import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

from nearcap.channels import AWGN, BEC, BSC, Discrete, binary_entropy
from nearcap.polar import (
    PausedDecoder,
    PolarCode,
    bit_channels,
    error_probabilities,
    polar_transform,
    reliability_order,
)
from nearcap.polar.construction import erasure_log_odds, gaussian_check_node
from nearcap.polar.degrading import BitChannels, mixture, polarize

Z_CHANNEL = [[1, 0], [0.3, 0.7]]
THREE_OUTPUTS = [[0.7, 0.25, 0.05], [0.1, 0.3, 0.6]]


def enumerated(matrices, p_one):
    """Z, error and entropy of each bit, from the joint law of all inputs and outputs."""
    n, joint = len(matrices), np.ones((1, 1))
    for matrix in matrices:
        joint = np.kron(joint, np.array(matrix) * [[1 - p_one], [p_one]])
    x = polar_transform(list(itertools.product([0, 1], repeat=n)))
    joint = joint[x @ 2 ** np.arange(n)[::-1]]
    figures = []
    for i in range(n):
        zero, one = joint.reshape(2**i, 2, 2 ** (n - 1 - i), -1).sum(axis=2).swapaxes(0, 1)
        nats = scipy.special.entr(zero) + scipy.special.entr(one) - scipy.special.entr(zero + one)
        figures.append([2 * np.sqrt(zero * one), np.minimum(zero, one), nats / math.log(2)])
    return np.array([[terms.sum() for terms in row] for row in figures]).T


def stacked(bits):
    return np.array([bits.bhattacharyya, bits.error, bits.entropy])


def test_erasure_odds_match_exact_fractions_far_below_underflow():
    exact = [Fraction(1, 8)]
    for _ in range(9):
        exact = [child for z in exact for child in (2 * z - z * z, z * z)]
    expected = [math.log(z.numerator) - math.log(z.denominator - z.numerator) for z in exact]
    assert min(expected) < -1000
    np.testing.assert_allclose(erasure_log_odds(512, 1 / 8), expected, rtol=1e-11, atol=1e-11)


def test_erasure_odds_at_the_largest_length_are_finite_and_conserve_capacity():
    odds = erasure_log_odds(2**20, 0.3)
    assert odds[-1] == pytest.approx(2**20 * math.log(0.3))
    assert odds[0] == pytest.approx(-(2**20) * math.log(0.7))
    assert scipy.special.expit(odds).mean() == pytest.approx(0.3, rel=1e-10)


@pytest.mark.parametrize(("first", "second"), [(1e-7, 1e-7), (0.05, 3), (2, 2), (9, 60), (80, 80)])
def test_gaussian_check_node_multiplies_mean_tanh(first, second):
    def log_mean_tanh(mean):
        def phi(x):
            return mpmath.npdf(x, mean, mpmath.sqrt(2 * mean)) * 2 / (1 + mpmath.exp(x))

        with mpmath.workdps(25):
            cuts = np.linspace(-12, 12, 9) * math.sqrt(2 * mean)
            return float(mpmath.log1p(-mpmath.quad(phi, cuts)))

    mean = np.exp(gaussian_check_node(np.log(first), np.log(second)))
    assert log_mean_tanh(mean) == pytest.approx(
        log_mean_tanh(first) + log_mean_tanh(second), rel=1e-3
    )


@pytest.mark.parametrize("p_one", [0.5, 0.3])
@pytest.mark.parametrize("matrix", [Z_CHANNEL, THREE_OUTPUTS, BSC(0.11).matrix, [[1], [1]]])
def test_merge_is_a_tight_upper_bound(matrix, p_one):
    exact, bound = enumerated([matrix] * 8, p_one), stacked(bit_channels(8, matrix, p_one))
    assert (bound >= exact - 1e-12).all()
    np.testing.assert_allclose(bound, exact, rtol=0.02)


def test_a_step_on_two_different_channels():
    first, second = (mixture(matrix, 0.4, 1024)[None] for matrix in (Z_CHANNEL, THREE_OUTPUTS))
    got = stacked(BitChannels.of(polarize(first, second)))
    np.testing.assert_allclose(got, enumerated([Z_CHANNEL, THREE_OUTPUTS], 0.4))


def test_merge_is_exact_on_the_erasure_channel():
    erasure = scipy.special.expit(erasure_log_odds(8192, 0.4))
    got = stacked(bit_channels(8192, BEC(0.4).matrix))
    np.testing.assert_allclose(got, [erasure, erasure / 2, erasure], rtol=1e-9, atol=1e-70)


@given(*[st.floats(0, 1, width=32)] * 3)
def test_merge_nearly_conserves_entropy(a, b, p_one):
    channel = Discrete([[1 - a, a], [b, 1 - b]])
    equivocation = binary_entropy(p_one) - channel.mutual_information(p_one)
    loss = bit_channels(64, channel.matrix, p_one).entropy.mean() - equivocation
    assert -1e-9 < loss < 0.005


@pytest.mark.parametrize(
    ("channel", "p_one", "slack"), [(Discrete(Z_CHANNEL), 0.4, 0.003), (AWGN(0.8), 0.5, 0.015)]
)
def test_error_probabilities_match_a_decoder_told_the_past(channel, p_one, slack):
    n, frames, rng = 64, 20_000, np.random.default_rng(1)
    x = rng.random((frames, n)) < p_one
    decoder = PausedDecoder(channel.transmit(x, rng) + math.log((1 - p_one) / p_one))
    measured = []
    for bits in polar_transform(x).T:
        measured.append(((decoder.next_llrs() < 0) != bits).mean())
        decoder.feed(bits)
    if isinstance(channel, AWGN):
        predicted = error_probabilities(n, channel)
    else:
        predicted = bit_channels(n, channel.matrix, p_one).error
    assert (abs(measured - predicted) < slack + 4 * np.sqrt(predicted / frames)).all()


@pytest.mark.parametrize(
    "channel",
    [BEC(0), BEC(0.5), BEC(1), BSC(0), BSC(0.11), BSC(0.5), BSC(1), *map(AWGN, [1e-12, 1, 1e15])],
)
def test_setting_a_bit_of_an_index_never_makes_it_worse(channel):
    rank, index = np.argsort(reliability_order(256, channel)), np.arange(256)
    for bit in range(8):
        assert (rank[index | 1 << bit] >= rank).all()


def test_a_code_built_for_the_bsc_meets_its_union_bound():
    channel, frames = BSC(0.05), 4000
    code = PolarCode.for_channel(1024, 540, channel)
    bound = error_probabilities(1024, channel)[code.information].sum()
    rate = code.decode(channel.transmit(np.zeros((frames, 1024)), 2)).any(axis=1).mean()
    assert bound / 2 < rate < bound + 4 * math.sqrt(bound / frames)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ((6, Z_CHANNEL), "n must be a power of two"),
        ((8, [[0.5, 0.4], [0, 1]]), "row 0 of matrix must be a probability distribution"),
        ((8, Z_CHANNEL, math.nan), "p_one must be"),
        ((8, Z_CHANNEL, 0.5, 1), "levels must be"),
    ],
)
def test_bad_input_is_refused(arguments, complaint):
    with pytest.raises(ValueError, match=complaint):
        bit_channels(*arguments)
