import tracemalloc

import numpy as np
import pytest

import plain_decoders
from nearcap.channels import AWGN
from nearcap.decoders import SlidingWindow
from nearcap_papers.sc_ldgm import Ensemble, LDGMCode


def received(ensemble, sigma, frames, seed=0):
    rng = np.random.default_rng(seed)
    code = ensemble.draw(rng)
    sent = rng.integers(0, 2, (frames, code.k))
    llr = AWGN(sigma).transmit(code.encode(sent), rng)
    return code, sent, llr[:, : code.k], llr[:, code.k :]


@pytest.mark.parametrize(
    ("memory", "delay", "blocks"),
    [(0, 0, 3), (1, 2, 6), (2, 4, 7), (3, 1, 6), (2, 0, 4), (3, 9, 2)],
)
@pytest.mark.parametrize(("iterations", "threshold"), [(2, 0), (18, 1e-2)])
def test_agrees_with_the_plain_decoder(memory, delay, blocks, iterations, threshold):
    code, _, message, parity = received(Ensemble(17, 8, 0.3, memory, blocks), 1.1, 3)
    taps = [tap.toarray() for tap in code.taps]
    expected = [
        plain_decoders.sliding_window(taps, *frame, delay, iterations, threshold)
        for frame in zip(message, parity, strict=True)
    ]
    ours = SlidingWindow(taps, delay, iterations, threshold).decode(message, parity)
    plain_decoders.assert_same_llrs(ours, expected)


def test_the_first_block_is_exact_when_the_window_spans_a_tree():
    code = LDGMCode([[[1]], [[1]]], blocks=5)
    llr = np.random.default_rng(2).normal(0, 1.5, code.n)
    exact = plain_decoders.exact_marginals(code.parity_check().toarray().astype(int), llr)
    ours = SlidingWindow(code.taps, delay=5).decode(llr[:5], llr[5:])
    assert ours[0] == pytest.approx(exact[0], abs=1e-4)


@pytest.mark.parametrize("frames", [0, 1, 17, 35])
def test_a_frame_does_not_depend_on_the_others(frames):
    code, _, message, parity = received(Ensemble(60, 30, 0.15, 2, 8), 0.9, frames)
    decoder = SlidingWindow(code.taps)
    alone = [decoder.decode(*frame) for frame in zip(message, parity, strict=True)]
    np.testing.assert_array_equal(decoder.decode(message, parity), np.reshape(alone, message.shape))


@pytest.mark.parametrize(("delay", "sigma"), [(1, 0.75), (4, 0.88)])
def test_a_chain_that_takes_over_a_lane_meets_nothing_of_the_last_one(delay, sigma):
    code, _, message, parity = received(Ensemble(60, 30, 0.2, 2, 12), sigma, 70)
    decoder = SlidingWindow(code.taps, delay, abandon=True)
    together = decoder.decode(message, parity)
    undecided = (together == message).sum(axis=1) // 30
    assert len(set(undecided)) > 3  # so the lanes end at different times
    rescued = decoder.rescue(message, parity, together)
    for frame, llr in enumerate(zip(message, parity, strict=True)):
        np.testing.assert_array_equal(together[frame], alone := decoder.decode(*llr))
        np.testing.assert_array_equal(rescued[frame], decoder.rescue(*llr, alone))


def test_extreme_llrs_give_finite_posteriors():
    rng = np.random.default_rng(4)
    code = Ensemble(20, 10, 0.3, 2, 6).draw(rng)
    llr = rng.choice([0, 1e-40, -1, 1e38, np.inf, -np.inf], (40, code.n))
    assert np.isfinite(code.posterior(llr)).all()


def test_working_memory_does_not_grow_with_the_chain():
    def working_bytes(blocks):
        code, _, *llr = received(Ensemble(512, 256, 0.04, 2, blocks), 0.7, 1)
        decoder = SlidingWindow(code.taps)
        decoder.decode(*llr)
        tracemalloc.start()
        result = decoder.decode(*llr)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak - result.nbytes

    assert 10**5 < working_bytes(200) < 1.05 * working_bytes(10)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: SlidingWindow([]), "taps must be matrices of one shape"),
        (lambda: SlidingWindow([[[1]], [[1, 1]]]), r"got shapes \[\(1, 1\), \(1, 2\)\]"),
        (lambda: SlidingWindow([[[1]]], delay=-1), "delay must be .* got -1"),
        (lambda: SlidingWindow([[[1]]], delay=10**9), "must keep the window within"),
        (lambda: SlidingWindow([[[1], [1]]]).decode([1], [1]), "whole blocks of 2 bits, got 1"),
        (lambda: SlidingWindow([[[1]]]).decode([1], [1, 1]), "parity_llr must have shape"),
        (lambda: SlidingWindow([[[1]]]).decode([[1], [1]], [[1]]), "the frames of message_llr"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
