from functools import partial

import numpy as np
import pytest
from universal_polar.examples import A, B

from nearcap.channels import BEC, Discrete
from nearcap_papers.universal_polar import (
    design,
    enumeration,
    lay_staircase,
    pair_blocks,
    polarize,
)
from nearcap_papers.universal_polar.index_sets import IndexSets


@pytest.mark.parametrize(
    ("channels", "n", "high", "sizes", "slack"),
    [  # H_X, L_X, I_1, I_2 and their intersection, from a separate density evolution
        (A, 256, 0.99, (232, 1, 20, 19, 19), 1),
        (A, 1024, 0.99, (952, 6, 148, 153, 144), 1),
        (A, 1024, 0.9, (979, 6, 175, 180, 171), 1),
        (B, 256, 0.9, (248, 0, 68, 67, 65), 1),
        (B, 1024, 0.99, (974, 3, 318, 324, 310), 1),
        (B, 4096, 0.9, (3991, 22, 1556, 1599, 1529), 4),
    ],
)
def test_reference_set_sizes(channels, n, high, sizes, slack):
    sets = polarize(channels, n).index_sets(good=0.01, high=high, low=0.01)
    found = [mask.sum() for mask in (sets.high, sets.low, *sets.good, sets.common)]
    assert found == pytest.approx(sizes, abs=slack)


@pytest.mark.parametrize("channel", [*B, Discrete([[0.5, 0.5, 0], [0.05, 0.15, 0.8]])])
def test_construction_is_just_above_enumeration(channel):
    polarization = polarize([channel], 8, p_one=0.3)
    source = enumeration.bit_laws(enumeration.word_law(8, 0.3))
    observed = enumeration.bit_laws(enumeration.word_law(8, 0.3, channel.matrix))
    for bound, exact in [
        (polarization.source, [enumeration.bhattacharyya(law) for law in source]),
        (polarization.bhattacharyya[0], [enumeration.bhattacharyya(law) for law in observed]),
        (polarization.error[0], [law.min(axis=0).sum() for law in observed]),
    ]:
        assert (bound >= np.array(exact) - 1e-12).all()
        assert bound == pytest.approx(exact, rel=0.05)  # a few percent, lost by merging outputs


def test_enumeration_obeys_the_chain_rule_and_the_erasure_recursion():
    laws = enumeration.bit_laws(enumeration.word_law(4, 0.3, B[1].matrix))
    one_use = enumeration.entropy(B[1].matrix * [[0.7], [0.3]])
    assert sum(map(enumeration.entropy, laws)) == pytest.approx(4 * one_use)
    pair = enumeration.paired(BEC(0.2).matrix / 2, BEC(0.5).matrix / 2)
    assert list(map(enumeration.bhattacharyya, pair)) == pytest.approx([0.6, 0.1])


def test_fit_rejects_a_wrong_law():
    words = np.random.default_rng(1).integers(0, 2, (4000, 2), np.uint8)
    assert enumeration.fit(words, np.full(4, 0.25)) > 1e-3
    assert enumeration.fit(words, np.array([0.2, 0.3, 0.25, 0.25])) < 1e-6
    assert enumeration.fit(words, np.array([0, 0.5, 0.25, 0.25])) == 0


@pytest.mark.parametrize("scheme", [pair_blocks, partial(pair_blocks, rounds=2)])
def test_design_agrees_with_trying_every_threshold(scheme):
    polarization = polarize(B, 128)
    plans = [
        scheme(polarization.index_sets(threshold, measure="error"))
        for threshold in polarization.error.ravel()
    ]
    best = max(plan.rate for plan in plans if plan.union_bound.max() <= 0.05)
    assert design(polarization, scheme, frame_error=0.05).rate == best


def test_staircase_design_keeps_its_limits():
    scheme = partial(lay_staircase, k=3)
    assert 0.003 < design(polarize(B, 256), scheme, frame_error=0.01).union_bound.max() <= 0.01
    assert 0.095 < design(polarize(B, 256), scheme, rate=0.1).rate <= 0.1
    with pytest.raises(ValueError, match="good for all channels and 12 unpolarized"):
        design(polarize(A, 256), scheme, frame_error=0.001)


YES, NO = np.ones(4, bool), np.zeros(4, bool)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: polarize(B, 12), "n must be a power of two, got 12"),
        (lambda: polarize(B, 2**40), "n must be an integer from 1 to"),
        (lambda: polarize(B, 8, p_one=1), "p_one must"),
        (lambda: polarize(B, 8).index_sets(good=float("nan")), "good must"),
        (lambda: polarize(B, 8).index_sets(high=0.5, low=0.5), "low must"),
        (lambda: polarize(B, 8).index_sets(measure="entropy"), "measure must"),
        (lambda: polarize(B, 8).index_sets().only(2), "channel must"),
        (lambda: design(polarize(B, 8), pair_blocks), "frame_error or rate"),
        (lambda: design(polarize(B, 8), pair_blocks, frame_error=1e-9), "room for a message"),
        (lambda: IndexSets(0.4, YES, YES, NO[None], np.zeros((1, 4))), "no low one"),
        (lambda: IndexSets(0.4, YES, NO, NO, np.zeros(4)), "must have shape"),
        (lambda: IndexSets(0.4, [1, 1], NO, NO, np.zeros(4)), "arrays of bool"),
        (lambda: enumeration.word_law(16, 0.4, B[0].matrix), "outputs"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()
