import numpy as np
import pytest
import scipy.special
from hypothesis import given
from hypothesis import strategies as st

import plain_decoders
from nearcap.channels import AWGN
from nearcap.decoders import SlidingWindow
from nearcap.decoders.stalls import blocks_before_stall
from nearcap_papers.sc_ldgm import Ensemble, LDGMCode

K, R, MEMORY, BLOCKS = 6, 7, 1, 9


def first_run(flags, memory):
    run = "1" * min(memory + 1, len(flags))
    found = "".join(str(int(flag)) for flag in flags).find(run)
    return len(flags) if found < 0 else found


def plain_stall(posterior, arrived):
    after, before = (
        scipy.special.expit(-abs(llr)).reshape(-1, K).sum(axis=1) for llr in (posterior, arrived)
    )
    return first_run(after > before / 10, MEMORY)


def plain_abandoned(taps, message, parity, end=BLOCKS):
    """The whole of Algorithm 3, of which all after a stall is then thrown away."""
    whole = plain_decoders.sliding_window(taps, message, parity, 2 * MEMORY, 3, 0)
    stall = plain_stall(whole, message)
    reached = K * min(stall + MEMORY + 1, end)
    return np.append(whole[:reached], message[reached:]), stall


def backwards(llr, size):
    return llr.reshape(-1, size)[::-1].ravel()


@pytest.fixture(scope="module")
def chains():
    """Twenty chains, more than one vector's lanes, with none, one or two stretches of bad noise."""
    rng = np.random.default_rng(5)
    code = Ensemble(K + R, K, None, MEMORY, BLOCKS, row_weight=3).draw(rng)
    llr = AWGN(0.6).transmit(code.encode(rng.integers(0, 2, (20, code.k))), rng)
    message, parity = llr[:, : code.k].copy(), llr[:, code.k :].copy()
    for frame, row in enumerate(parity):
        for start in [[], [frame % 8], [1, 6]][frame % 3]:
            row[start * R : (start + 3) * R] *= 0.05
    return [tap.toarray() for tap in code.taps], message, parity


@given(flags=st.lists(st.booleans(), min_size=1, max_size=12), memory=st.integers(0, 4))
def test_a_stall_is_the_first_long_run(flags, memory):
    assert blocks_before_stall(np.array([flags]), memory) == [first_run(flags, memory)]


def test_abandoning_and_rescuing_agree_with_the_plain_decoder(chains):
    taps, message, parity = chains
    window = SlidingWindow(taps, None, 3, 0, abandon=True)
    first = window.decode(message, parity)
    rescued, stalls = window.rescue(message, parity, first), set()
    for frame in [0, 1, 2, 4, 7, 16, 18]:
        expected, stall = plain_abandoned(taps, message[frame], parity[frame])
        plain_decoders.assert_same_llrs(first[frame], expected)
        if stall < BLOCKS:
            known = np.append(first[frame, : stall * K], message[frame, stall * K :])
            mirrored = taps[::-1], backwards(known, K), backwards(parity[frame], R)
            expected = backwards(plain_abandoned(*mirrored, end=BLOCKS - stall)[0], K)
        plain_decoders.assert_same_llrs(rescued[frame], expected)
        np.testing.assert_array_equal(rescued[frame, : stall * K], first[frame, : stall * K])
        stalls.add(stall)
    assert BLOCKS in stalls and len(stalls) > 3
    np.testing.assert_array_equal(window.rescue(message[4], parity[4], first[4]), rescued[4])


def test_the_far_end_gives_the_exact_marginal_on_a_tree():
    code = LDGMCode([[[1, 0]], [[1, 1]]], blocks=4)
    llr = np.random.default_rng(2).normal(0, 1.5, code.n)
    exact = plain_decoders.exact_marginals(code.parity_check().toarray().astype(int), llr)
    rescued = code.rescue(llr, posterior=llr[:4], delay=4)  # a first pass that achieved nothing
    assert rescued[3] == pytest.approx(exact[3], abs=1e-4) != llr[3]


def test_views_begin_with_the_block_being_decided(chains):
    taps, message, parity = chains
    window, forward, backward = SlidingWindow(taps, abandon=True), [], []
    first = window.decode(message[4:], parity[4:], views=forward)
    rescued = window.rescue(message[4], parity[4], first[0], views=backward)
    assert len(forward) == plain_stall(first[0], message[4]) + MEMORY + 1 < BLOCKS
    assert len(backward) > 1
    for views, result in [(forward, first[0]), (backward, backwards(rescued, K))]:
        decided = np.array(views)[:, 0].ravel()
        np.testing.assert_allclose(decided, result[: len(decided)], atol=1e-4)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match=r"posterior must have shape \(1,\), got \(2,\)"):
        SlidingWindow([[[1]]]).rescue([1], [1], [1, 1])
    with pytest.raises(ValueError, match="tail_biting must be false"):
        LDGMCode([[[1]], [[1]]], 2, tail_biting=True).rescue([1] * 4, [1] * 2)
