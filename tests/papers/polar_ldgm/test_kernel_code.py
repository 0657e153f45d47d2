import itertools
from fractions import Fraction
from functools import partial, reduce

import numpy as np
import pytest
import scipy
from hypothesis import given, settings
from hypothesis import strategies as st

from nearcap.channels import AWGN, BEC, BSC
from nearcap.polar import PolarCode
from nearcap_papers.polar_ldgm import Kernel, KernelCode
from nearcap_papers.polar_ldgm.beyond.light_kernels import bidiagonal_kernel
from nearcap_papers.polar_ldgm.construction import error_probabilities, kernel_doubts
from nearcap_papers.polar_ldgm.enumeration import ErasurePatterns
from nearcap_papers.polar_ldgm.families import PRINTED_KERNELS
from nearcap_papers.polar_ldgm.kernel_rules import rules


def invertible_kernels(size):
    """Every one, in one order of its columns."""
    for columns in itertools.combinations(range(1, 2**size), size):
        matrix = np.array(columns) >> np.arange(size)[:, None] & 1
        if round(np.linalg.det(matrix)) % 2:
            yield Kernel(matrix)


KERNELS = [kernel for size in (2, 3, 4) for kernel in invertible_kernels(size)]


def power(kernel, levels):
    return reduce(np.kron, [kernel.matrix] * levels, np.ones((1, 1), np.uint8))


def posterior(rows, llr):
    """The LLR of the first row's bit in each frame, by summing over all the bits below it."""
    inputs = np.arange(2 ** len(rows))[:, None] >> np.arange(len(rows))[::-1] & 1
    likelihoods = (-llr @ (inputs @ rows % 2).T).reshape(len(llr), 2, -1)
    return np.logaddexp.reduce(likelihoods, axis=2) @ [1, -1]


def test_the_rules_give_the_posterior_of_every_input_of_every_kernel():
    assert len(KERNELS) == 3 + 28 + 840
    llr = np.random.default_rng(0).normal(0, 2, (1, 7))
    found, expected = [], []
    for kernel in [*KERNELS, bidiagonal_kernel(7)]:
        for first, (joins, last) in enumerate(rules(kernel)):
            outputs = llr[0].copy()
            for is_check, a, b in joins:
                x, y = outputs[a], outputs[b]
                outputs[a] = 2 * np.arctanh(np.tanh(x / 2) * np.tanh(y / 2)) if is_check else x + y
            found.append(outputs[last])
            expected += list(posterior(kernel.matrix[first:], llr[:, : kernel.size]))
    assert np.allclose(found, expected)


@pytest.mark.parametrize("kernel", [*PRINTED_KERNELS.values(), *map(bidiagonal_kernel, (4, 7))])
def test_decisions_are_those_of_brute_force_successive_cancellation(kernel):
    rng, matrix = np.random.default_rng(1), power(kernel, {2: 3, 7: 1}.get(kernel.size, 2))
    n = len(matrix)
    code = KernelCode(n, [*range(n // 3), n - 3], kernel)
    llr = rng.normal(0, 2, (19, n))
    source = np.zeros((len(llr), n), int)
    for bit in code.information:
        source[:, bit] = posterior(matrix[bit:], llr * (1 - 2 * (source @ matrix % 2))) < 0
    assert np.array_equal(code.decode(llr), source[:, code.information])


@settings(max_examples=25)
@given(
    st.sampled_from([bidiagonal_kernel(7), *KERNELS]),
    st.integers(0, 3),
    st.integers(0, 20),
    st.integers(0, 2**32),
)
def test_any_code_encodes_by_its_matrix_and_decodes_back(kernel, levels, frames, seed):
    rng, matrix = np.random.default_rng(seed), power(kernel, levels)
    code = KernelCode(len(matrix), np.flatnonzero(rng.random(len(matrix)) < 0.5), kernel)
    message = rng.integers(0, 2, (frames, code.k))
    words = code.encode(message)
    assert np.array_equal(words, message @ matrix[code.information] % 2)
    assert np.array_equal(code.column_weights(), matrix[code.information].sum(axis=0))
    for rule in ("exact", "min-sum"):
        assert np.array_equal(code.decode(np.where(words, -np.inf, np.inf), rule), message)


@pytest.mark.parametrize("kernel", KERNELS[::120])
def test_the_construction_is_exact_on_the_erasure_channel(kernel):
    exact = ErasurePatterns(power(kernel, 2)).bit_erasures(Fraction(2, 5))
    doubts = partial(kernel_doubts, kernel.size**2, kernel)
    assert 2 * error_probabilities(doubts, BEC(0.4)) == pytest.approx(exact)


def test_erased_bits_are_guessed_fairly():
    kernel, rng, frames = PRINTED_KERNELS["G3*"], np.random.default_rng(0), 20_000
    code = KernelCode.for_channel(9, 4, BEC(0.5), kernel)
    sent = rng.integers(0, 2, (frames, 4))
    failed = (code.decode(BEC(0.5).transmit(code.encode(sent), rng)) != sent).any(axis=1)
    patterns = ErasurePatterns(power(kernel, 2))
    exact = float(patterns.failure_with_guessing(code.information, Fraction(1, 2)))
    assert scipy.stats.binomtest(failed.sum(), frames, exact).pvalue > 1e-4


@pytest.mark.parametrize("channel", [BEC(0.4), BSC(0.08), AWGN(0.9)])
@pytest.mark.parametrize("kernel", ["10 11", "1000 1100 1010 1111"])
def test_g2_and_its_square_give_the_polar_code(kernel, channel):
    polar = PolarCode.for_channel(64, 30, channel)
    code = KernelCode.for_channel(64, 30, channel, kernel)
    assert np.array_equal(code.frozen, polar.frozen)
    llr = np.random.default_rng(0).normal(1, 2, 64)
    assert np.array_equal(code.decode(llr), polar.decode(llr))


@pytest.mark.parametrize("size", [3, 4, 7])
def test_the_bidiagonal_kernel_has_light_columns_and_distances_of_two(size):
    kernel = bidiagonal_kernel(size)
    assert power(kernel, 3).sum(axis=0).max() == 2**3
    assert kernel.partial_distances == (1, *[2] * (size - 1))
    assert kernel.max_order == pytest.approx(size / (size - 1))


def test_theorem_3s_kernel_gives_copies_of_a_short_polar_code():
    paired = kernel_doubts(4**3, Kernel("1000 0100 1010 0101"), BEC(0.3))
    short = kernel_doubts(2**3, Kernel("10 11"), BEC(0.3))
    assert np.sort(paired) == pytest.approx(np.sort(short).repeat(8))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: KernelCode(8, [], "100 110 101"), "n must be a power of the kernel's size 3"),
        (lambda: KernelCode(4, [], "11 11"), "kernel must be invertible"),
        (lambda: KernelCode(9, [], np.eye(9)), "kernel must have size 8 or less"),
        (lambda: KernelCode(5, [], "10000 00100 00110 10101 01011"), "kernel must be decodable"),
        (lambda: KernelCode(4, [], "10 1"), "kernel must be equally long rows"),
        (lambda: KernelCode(4, [4], "10 11"), "frozen must"),
        (lambda: KernelCode(4**11, [], np.eye(4)), "n must"),
        (lambda: KernelCode.for_channel(4, 5, BEC(0.5), "10 11"), "k must"),
        (lambda: KernelCode(4, [], "10 11").decode([1.0, 2.0]), "llr must"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=f"^{message}"):
        call()
