from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nearcap.channels import AWGN, BEC, BSC
from nearcap.polar.construction import error_probabilities
from nearcap_papers.polar_ldgm import DRSCode, construction
from nearcap_papers.polar_ldgm.enumeration import ErasurePatterns, bhattacharyya


def drs_error_probabilities(n, channel, max_weight):
    doubts = partial(construction.drs_doubts, n, max_weight)
    return construction.error_probabilities(doubts, channel)


def test_reference_bit_channels():
    erasures = [0.9375, 0.4375, 0.53125, 0.09375, 0.578125, 0.109375, 0.12109375, 0.00390625]
    assert 2 * drs_error_probabilities(8, BEC(0.5), 2) == pytest.approx(erasures)
    flips = [0.8802274702007431, 0.4966377358840143, 0.5726228281631802, 0.15335056]
    assert bhattacharyya(DRSCode(4, [], 2).generator(), [0.89, 0.11]) == pytest.approx(flips)


@pytest.mark.parametrize(("n", "max_weight"), [(1, 1), (4, 1), (8, 3), (8, 4), (8, 8), (16, 8)])
def test_the_recursion_is_exact_on_the_erasure_channel(n, max_weight):
    exact = ErasurePatterns(DRSCode(n, [], max_weight).generator()).bit_erasures(Fraction(2, 5))
    assert 2 * drs_error_probabilities(n, BEC(0.4), max_weight) == pytest.approx(exact)


@given(st.integers(0, 9), st.integers(1, 600), st.floats(0, 1))
def test_lemma_20(levels, max_weight, erasure):
    split = drs_error_probabilities(2**levels, BEC(erasure), max_weight)
    assert (split <= error_probabilities(2**levels, BEC(erasure)) * (1 + 1e-9) + 1e-300).all()


@pytest.mark.parametrize("channel", [BEC(0.4), BSC(0.1), AWGN(1.0)])
def test_a_cap_that_splits_nothing_gives_the_polar_construction(channel):
    expected = error_probabilities(64, channel)
    assert drs_error_probabilities(64, channel, 64) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(("channel", "slack"), [(BSC(0.2), 0.002), (AWGN(1.5), 0.02)])
def test_predictions_match_a_decoder_that_knows_the_past(channel, slack):
    """`slack` allows for the merge and for the Gaussian approximation."""
    rng, frames = np.random.default_rng(0), 4000
    for bit, expected in enumerate(drs_error_probabilities(16, channel, 4)):
        code = DRSCode(16, range(bit), 4)
        sent = rng.integers(0, 2, (frames, code.k))
        wrong = code.decode(channel.transmit(code.encode(sent), rng))[:, 0] != sent[:, 0]
        assert abs(wrong.mean() - expected) < 4 * np.sqrt(expected / frames) + slack


def test_working_in_chunks_changes_nothing(monkeypatch):
    whole = drs_error_probabilities(64, BSC(0.1), 4)
    monkeypatch.setattr(construction, "_CHUNK", 1000)
    assert np.array_equal(drs_error_probabilities(64, BSC(0.1), 4), whole)
