"""Attempts to break each statement that the chapter puts in the place of the paper's.

The corrected criterion for kernels is tried on every small matrix in test_kernels.py.
"""

import itertools
import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy
from hypothesis import example, given, settings
from hypothesis import strategies as st

from nearcap.channels import BEC, random_coding_bound
from nearcap_papers.polar_ldgm import ADRSCode, families, printed, rate_loss, split_columns
from nearcap_papers.polar_ldgm.beyond.light_kernels import bidiagonal_kernel
from nearcap_papers.polar_ldgm.construction import drs_doubts
from nearcap_papers.polar_ldgm.enumeration import ErasurePatterns, bhattacharyya, block_error
from nearcap_papers.polar_ldgm.splitting import polar_matrix

STAR, DAGGER = math.log2(3) - 1, 1 / math.log2(3)
PRIORS = np.linspace(0.02, 0.5, 9)[:, None]


def bit_channels(matrix, law):
    """For each row, the output's law given a 0 and a 1, as a mean over all the later bits."""
    matrix, law = matrix.toarray(), np.array([law, law[::-1]])
    laws = np.ones((2 ** len(matrix), 1))
    words = np.array(list(itertools.product([0, 1], repeat=len(matrix)))) @ matrix % 2
    for bits in words.T:
        laws = (laws[:, :, None] * law[bits][:, None]).reshape(len(words), -1)
    return [
        laws[: len(words) >> i].reshape(2, -1, laws.shape[1]).mean(1) for i in range(len(matrix))
    ]


def risks(matrix, law):
    """Each bit's error probability under each prior; all are lower for a channel as good."""
    pairs = bit_channels(matrix, law)
    return np.array([np.minimum(PRIORS * a, (1 - PRIORS) * b).sum(axis=1) for a, b in pairs])


def some_bit_is_worse(levels, cap, law):
    whole, law = polar_matrix(levels), np.divide(law, sum(law))
    return (risks(split_columns(whole, cap), law) > risks(whole, law) + 1e-12).any()


@settings(max_examples=20, deadline=None)
@given(st.lists(st.floats(1e-4, 1), min_size=2, max_size=4))
@example([6, 1, 1, 1])  # the channels of Remark 5
@example([5, 4, 1, 1])
@example([0.6, 0.4])  # where the block error rate rises
@example([1 - 1e-4, 1e-4])
@example([0.5, 0.49, 0.01])
def test_drs_needs_no_augmentation_on_any_symmetric_channel(law):
    sizes = [(1, 1), (2, 2), (2, 1)] + [(3, 4)] * (len(law) == 2)
    assert not any(some_bit_is_worse(levels, cap, law) for levels, cap in sizes)


@pytest.mark.parametrize(("cap", "law"), [(2, [0.89, 0.11]), (4, [0.5, 0.3, 0.2])])
def test_nor_does_it_in_the_largest_cases_that_can_be_listed(cap, law):
    assert not some_bit_is_worse(3, cap, law)


def test_the_same_search_catches_a_cap_that_is_no_power_of_two():
    assert some_bit_is_worse(3, 5, [0.5, 0.5, 0])


def test_a_power_of_two_does_not_protect_the_block_error_rate():
    rows, found = [3, 5, 6, 7], []
    for matrix in polar_matrix(3), split_columns(polar_matrix(3), 4):
        pairs = bit_channels(matrix, [3, 2])  # whole numbers, so that ties are exact
        right = np.prod([(1 + np.sign(pairs[i][0] - pairs[i][1])) / 2 for i in rows], axis=0)
        found.append(1 - right @ pairs[-1][0] / 5 ** matrix.shape[1])
        assert block_error(matrix, rows, [0.6, 0.4]) == pytest.approx(found[-1], 1e-12)
    assert found == pytest.approx([0.84137, 0.85008], abs=5e-6)


def test_adrs_keeps_the_bound_but_not_the_error_rate():
    law, matrices = [0.89, 0.11], [polar_matrix(1), ADRSCode(2, [], 1).generator()]
    whole, augmented = (block_error(matrix, [0, 1], law) for matrix in matrices)
    assert whole == pytest.approx(1 - 0.89**2)
    assert augmented == pytest.approx(1 - (0.89**2 + 0.11**2) * 0.89)
    assert whole < augmented < bhattacharyya(matrices[0], law).sum() / 2


def log_loss(n, cap, scheme):
    loss = rate_loss(n, 1 << math.floor(cap), scheme)
    return float(mpmath.log(mpmath.mpf(loss.numerator) / loss.denominator, 2))


@pytest.mark.parametrize(("scheme", "threshold"), [("drs", STAR), ("adrs", DAGGER)])
@pytest.mark.parametrize("order", [0.64, 0.8, 1.2])
def test_theorems_22_and_26_lose_no_rate_just_within_the_new_range(scheme, threshold, order):
    edge = 1 - threshold / order
    for delta, vanishes in [(edge - 0.004, True), (edge + 0.004, False)]:
        # The promised cap is (log N')^(2 lambda), where log N' = N^((1 - delta) / 2) + n.
        caps = {
            n: 2 * order * mpmath.log(mpmath.mpf(2) ** (n * (1 - delta) / 2) + n, 2)
            for n in (2000, 4000)
        }
        earlier, later = (log_loss(n, cap, scheme) for n, cap in caps.items())
        assert (later < min(earlier, 0)) == vanishes


@pytest.mark.parametrize("delta", [0.4, 0.45])
def test_theorem_22_keeps_its_error_bound_with_a_delta_that_it_forbids(delta):
    """For any beta below (1 - delta) / 2, the paper's range would exclude this delta."""
    margins = []
    for n in (12, 14, 16):
        odds = np.sort(drs_doubts(2**n, 2 ** round(0.6 * n), BEC(0.5)))[: 2**n // 5]
        log_copies = 2 ** (n * (1 - delta) / 2)
        log_bound = log_copies + scipy.special.logsumexp(scipy.special.log_expit(odds)) / np.log(2)
        margins.append(-log_bound - (log_copies + n))  # to 1 / N', which beats every promise
    assert 0 < margins[1] < margins[2] and margins[0] < margins[1]


def test_equation_18_is_right_with_a_weak_inequality():
    for n in range(1, 5):
        weights = polar_matrix(n).sum(axis=0).astype(int)
        for w in range(1, 2**n + 1):
            ranges = [k * np.sum((k * w < weights) & (weights <= (k + 1) * w)) for k in range(2**n)]
            assert sum(ranges) == split_columns(polar_matrix(n), w).shape[1] - 2**n


@pytest.mark.parametrize("excess", [0.01, 0.08, 0.09, 0.16, 0.17, 0.3, 0.45])
def test_equation_21_is_right_with_the_best_alpha(excess):
    best = max(printed.lemma_11(excess, alpha) for alpha in np.linspace(0, 0.5 - excess, 201))
    assert best == pytest.approx(printed.lemma_11(excess, max(1 / 6 - excess, 0)), abs=2e-5)
    earlier, later = (log_loss(n, round(n * (0.5 + excess)), "plain") for n in (1000, 2000))
    assert (later - earlier) / 1000 == pytest.approx(best, abs=1e-3)


def test_equation_52_is_right_as_an_upper_bound():
    sides = [printed.equation_52(n, 2**cap) for n in range(1, 10) for cap in range(1, n + 1)]
    assert all(first <= third for first, third in sides)


@pytest.mark.parametrize("rate", [0.35, 0.4, 0.49])
def test_remark_2_is_right_with_the_factor_of_the_union_bound(rate):
    exponent = scipy.special.rel_entr([1 - rate, rate], 0.5).sum()  # above the critical rate
    for n, delta in itertools.product([100, 1000, 4000], [0.01, 0.5, 0.99]):
        copies = math.ceil(2 ** (exponent * n * (1 - delta)))
        one = random_coding_bound(n, round(rate * n), BEC(0.5))
        assert -math.expm1(copies * math.log1p(-one)) <= 4 * copies * math.exp(-exponent * n)


@pytest.mark.parametrize("size", [2, 3, 7])
def test_the_bidiagonal_kernel_has_the_bit_channels_of_theorem_28(size):
    kernels = bidiagonal_kernel(size), families.star_kernel(size)
    ours, theirs = (bhattacharyya(kernel.matrix, [0.6, 0.3, 0.1]) for kernel in kernels)
    assert ours == pytest.approx(theirs) and kernels[0].max_order == pytest.approx(
        size / (size - 1)
    )


def test_guessing_on_the_erasure_channel_is_the_same_in_both_enumerations():
    matrix, rows = split_columns(polar_matrix(3), 5), [3, 5, 6, 7]
    exact = ErasurePatterns(matrix).failure_with_guessing(rows, Fraction(1, 4))
    assert block_error(matrix, rows, [0.75, 0.25, 0]) == pytest.approx(float(exact))
