"""Codes of equal total length, and the ordinary code with a list."""

import itertools
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from universal_polar.examples import B

from nearcap.polar import bit_channels, polar_transform
from nearcap_papers.universal_polar import binary_asymmetric, lay_staircase, pair_blocks, polarize
from nearcap_papers.universal_polar.beyond.baselines import ListErrors
from nearcap_papers.universal_polar.equal_length import best_staircase, block_code, planned


@settings(max_examples=20)
@given(st.integers(0, 9), st.integers(0, 3), st.floats(0, 0.6))
def test_a_block_code_keeps_within_its_length_and_rate(power, rounds, rate):
    if block := block_code(B, 2**power, rounds, rate=rate):
        assert block.length <= 2**power
        assert 0 < block.rate <= rate


def test_channels_that_leave_nothing_to_pair_get_one_block_of_the_whole_length():
    degraded = [binary_asymmetric(0, 0.1), binary_asymmetric(0, 0.3)]
    assert block_code(degraded, 256, rounds=2, frame_error=0.1).step.shape == (1, 256)


@pytest.mark.parametrize("length", [2**17, 2**20])
def test_no_other_n_and_k_of_about_that_length_gives_a_better_staircase(length):
    layouts = [
        planned(B, n, partial(lay_staircase, k=k), frame_error=0.1)
        for n, k in itertools.product([32, 64, 128, 256], [1, 2, 3, 4, 5, 6, 8, 9, 12, 25, 42])
    ]
    best = max(layout.rate for layout in layouts if layout and 1 <= length / layout.length < 2)
    assert best_staircase(B, length, 256, frame_error=0.1).rate == best


def test_a_full_list_errs_as_often_as_maximum_likelihood_over_all_cosets():
    block, channel = block_code(B, 8, p_one=0.5, rate=3 / 8), B[1]
    u = np.array(list(itertools.product([0, 1], repeat=8)))
    likelihood = channel.matrix[polar_transform(u)[:, None], u].prod(axis=2)  # (words, outputs)
    coset = u[:, ~block.common] @ (1 << np.arange(5))
    exact = 1 - sum(likelihood[coset == c].max(axis=0).sum() for c in range(32)) / 256

    experiment, rng = ListErrors(block, (channel,), list_size=8), np.random.default_rng(1)
    failed = np.hstack([experiment.run_batch(rng).errors[0] > 0 for _ in range(40)])
    assert failed.mean() == pytest.approx(exact, abs=4 * np.sqrt(exact / len(failed)))


def test_a_list_refuses_a_shaped_block():
    with pytest.raises(ValueError, match=r"block must be one polar block with p_one = 0\.5"):
        ListErrors(pair_blocks(polarize(B, 64).index_sets()), tuple(B))


def test_a_floor_moves_only_the_error_probabilities_near_it():
    exact, floored = (bit_channels(512, B[1].matrix, floor=floor).error for floor in (0, 1e-9))
    assert (floored > 10 * exact).any()
    assert floored == pytest.approx(exact, rel=0.02, abs=1e-9)
