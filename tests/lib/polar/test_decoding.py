"""Both successive-cancellation decoders, against enumeration and a textbook recursion."""

import functools
import itertools
import os
import re
import subprocess
import sys

import mpmath
import numpy as np
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

from nearcap.channels import AWGN, BEC, BSC
from nearcap.polar import PausedDecoder, PolarCode, error_probabilities, polar_transform

RULES = ["exact", "min-sum"]


def generator(n):
    return functools.reduce(
        np.kron, [[[1, 0], [1, 1]]] * (n.bit_length() - 1), np.eye(1, dtype=int)
    )


def enumerated_llr(llr, past, rule):
    """The LLR of the bit after `past`, from all words. Min-sum keeps only the likeliest ones."""
    n = len(llr)
    tails = np.array(list(itertools.product([0, 1], repeat=n - len(past))))
    words = np.hstack([np.tile(np.array(past, int), (len(tails), 1)), tails]) @ generator(n) % 2
    total = scipy.special.logsumexp if rule == "exact" else np.max
    zero, one = total(-(words @ llr.astype(float)).reshape(2, -1), axis=1)
    return zero - one


def textbook(llr, is_frozen, rule):
    """Unpruned decoding in float64: u, x and each frame's narrowest decision."""
    if len(is_frozen) == 1:
        bit = (llr < 0) & ~is_frozen
        return bit, bit, np.where(is_frozen, np.inf, abs(llr[:, 0]))
    (a, b), (upper, lower) = np.hsplit(llr.astype(float), 2), np.split(is_frozen, 2)
    if rule == "exact":
        check = np.logaddexp(0, a + b) - np.logaddexp(a, b)
    else:
        check = np.sign(a * b) * np.minimum(abs(a), abs(b))
    u1, x1, margin1 = textbook(check, upper, rule)
    u2, x2, margin2 = textbook(b + np.where(x1, -a, a), lower, rule)
    return np.hstack([u1, u2]), np.hstack([x1 ^ x2, x2]), np.minimum(margin1, margin2)


def send(code, channel, frames, rng):
    message = rng.integers(0, 2, (frames, code.k), np.uint8)
    return message, channel.transmit(code.encode(message), rng)


@pytest.mark.parametrize("n", [1, 2, 4, 8, 16, 128])
def test_transform_is_the_kronecker_power(n):
    bits = np.random.default_rng(n).integers(0, 2, (3, 5, n))
    np.testing.assert_array_equal(polar_transform(bits), bits @ generator(n) % 2)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("n", [1, 2, 4, 8])
def test_paused_llrs_are_the_posteriors(n, rule):
    rng = np.random.default_rng(n)
    llr = rng.normal(0, 3, (19, n)).astype(np.float32)
    u = rng.integers(0, 2, llr.shape)
    decoder = PausedDecoder(llr, rule)
    for i in range(n):
        expected = [enumerated_llr(*frame, rule) for frame in zip(llr, u[:, :i], strict=True)]
        np.testing.assert_allclose(decoder.next_llrs(), expected, rtol=1e-5, atol=1e-5)
        decoder.feed(u[:, i])
    np.testing.assert_array_equal(decoder.codewords(), polar_transform(u))


def test_blocks_move_apart_skip_bits_and_restart():
    rng = np.random.default_rng(1)
    llr = rng.normal(0, 3, (4, 18, 8)).astype(np.float32)
    u = rng.integers(0, 2, llr.shape)
    decoder = PausedDecoder(llr)
    for _ in range(80):
        blocks = rng.permutation(4)[:2]
        positions = decoder.positions[blocks]
        if rng.random() < 0.4:
            for block, i, got in zip(blocks, positions, decoder.next_llrs(blocks), strict=True):
                expected = enumerated_llr(llr[block, 17], u[block, 17, :i], "exact")
                assert got[17] == pytest.approx(expected, abs=1e-4)
        decoder.feed(u[blocks, :, positions], blocks)
        done = np.flatnonzero(decoder.positions == 8)
        np.testing.assert_array_equal(decoder.codewords(done), polar_transform(u[done]))
        llr[done] = rng.normal(0, 3, llr[done].shape)
        decoder.restart(llr[done], done)


def test_exact_rule_has_relative_accuracy_at_every_size():
    sizes = np.float32([*np.geomspace(1e-12, 1e-2, 6), *np.geomspace(0.02, 100, 50), 1e4])
    pairs = np.array(list(itertools.combinations_with_replacement(sizes, 2)))
    with mpmath.workdps(50):
        decays = [(mpmath.exp(-float(a)), mpmath.exp(-float(b))) for a, b in pairs]
        expected = [float(mpmath.log((1 + p * q) / (p + q))) for p, q in decays]
    np.testing.assert_allclose(PausedDecoder(pairs).next_llrs(), expected, rtol=2e-6)


def test_certain_and_contradictory_llrs_stay_finite():
    decoder = PausedDecoder([[np.inf, -np.inf], [np.inf, 0], [-np.inf, 2], [1e300, np.inf]])
    first = decoder.next_llrs()
    assert first[0] < -1e20 and first[1] == 0 and first[2] == pytest.approx(-2) and first[3] > 1e20
    decoder.feed([0, 0, 0, 1])
    assert np.sign(decoder.next_llrs()).tolist() == [0, 1, -1, 0]


@pytest.mark.parametrize("rule", RULES)
@given(st.integers(0, 6).flatmap(lambda m: st.lists(st.booleans(), min_size=2**m, max_size=2**m)))
def test_pruning_changes_no_decision_for_any_frozen_set(rule, mask):
    is_frozen = np.array(mask)
    llr = np.random.default_rng(len(mask)).normal(0, 8, (37, len(mask))).astype(np.float32)
    u, _, margin = textbook(llr, is_frozen, rule)
    decoded = PolarCode(len(mask), np.flatnonzero(is_frozen)).decode(llr, rule)
    clear = margin > 1e-4
    np.testing.assert_array_equal(decoded[clear], u[clear][:, ~is_frozen])


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(("n", "k"), [(8, 7), (32, 31), (1024, 512)])
def test_pruning_changes_no_decision_in_frames_that_fail(n, k, rule):
    channel = AWGN.from_ebn0(1, k / n)
    code = PolarCode.for_channel(n, k, channel)
    message, llr = send(code, channel, 500, np.random.default_rng(2))
    u, _, margin = textbook(llr, np.isin(range(n), code.frozen), rule)
    decoded, clear = code.decode(llr, rule), margin > 1e-4
    assert (decoded != message)[clear].any(axis=1).sum() > 100
    np.testing.assert_array_equal(decoded[clear], u[clear][:, code.information])


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("channel", [BEC(0.4), BSC(0.07)])
def test_ties_favour_no_message(channel, rule):
    code, frames, rng = PolarCode.for_channel(128, 64, channel), 10_000, np.random.default_rng(3)
    rates = []
    for message in [np.zeros(64), np.ones(64), rng.integers(0, 2, 64)]:
        llr = channel.transmit(np.tile(code.encode(message), (frames, 1)), rng)
        rates.append((code.decode(llr, rule) != message).any(axis=1).mean())
    assert min(rates) > 0.1
    assert np.ptp(rates) < 4 * np.sqrt(2 * 0.25 / frames)


@pytest.mark.parametrize("rule", RULES)
def test_an_erased_bit_is_wrong_half_the_time(rule):
    code, channel, frames = PolarCode(64, np.delete(range(64), 28)), BEC(0.5), 20_000
    llr = channel.transmit(np.zeros((frames, 64)), 4)
    expected = error_probabilities(64, channel)[28]
    assert code.decode(llr, rule).mean() == pytest.approx(expected, abs=4 * (0.25 / frames) ** 0.5)


@pytest.mark.parametrize("rule", RULES)
def test_a_frame_decodes_alike_alone_and_in_a_batch(rule):
    code = PolarCode.for_channel(64, 32, BEC(0.5))
    _, llr = send(code, BEC(0.5), 35, np.random.default_rng(5))
    before = llr.copy()
    alone = [code.decode(frame, rule) for frame in llr]
    np.testing.assert_array_equal(code.decode(llr, rule), alone)
    np.testing.assert_array_equal(code.decode(np.asfortranarray(llr, float), rule), alone)
    np.testing.assert_array_equal(llr, before)


@pytest.mark.parametrize("rule", RULES)
def test_a_late_tie_gets_the_coins_of_its_own_frame(rule):
    code, rng = PolarCode.for_channel(64, 32, BEC(0.5)), np.random.default_rng(8)
    soft, erased = send(code, AWGN(0.8), 40, rng)[1], send(code, BEC(0.7), 40, rng)[1]
    together = code.decode(np.vstack([soft, erased]), rule)
    np.testing.assert_array_equal(together[:40], code.decode(soft, rule))
    np.testing.assert_array_equal(together[40:], code.decode(erased, rule))


@pytest.mark.parametrize("dtype", [np.float16, np.float64, ">f4", np.int8])
def test_the_type_of_the_llrs_changes_nothing(dtype):
    code = PolarCode.for_channel(1024, 512, BEC(0.5))
    llr = np.random.default_rng(9).integers(-2, 6, (150, 1024)).astype(np.float32)
    expected = code.decode(llr)
    llr.flags.writeable = False
    np.testing.assert_array_equal(code.decode(llr), expected)
    np.testing.assert_array_equal(code.decode(llr.astype(dtype)), expected)


@pytest.mark.parametrize("rule", RULES)
def test_huge_llrs_are_as_good_as_infinite(rule):
    code = PolarCode.for_channel(256, 128, BEC(0.45))
    _, llr = send(code, BEC(0.45), 40, np.random.default_rng(10))
    for size in [1e30, 1e300]:
        huge = np.sign(llr, dtype=float) * size
        np.testing.assert_array_equal(code.decode(huge, rule), code.decode(llr, rule))


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("where", [(0, 0), (5, 300), (66, 1023), (79, 17), (82, 512)])
def test_a_nan_is_found_among_infinities(where, dtype):
    llr = np.random.default_rng(11).choice([-np.inf, np.inf], (83, 1024)).astype(dtype)
    llr[where] = np.nan
    with pytest.raises(ValueError, match=re.escape(f"NaN, got one at index {where}")):
        PolarCode(1024, [0]).decode(llr)


@pytest.mark.parametrize("n", [2**m for m in range(1, 21)])
def test_every_length_recovers_its_messages_through_erasures(n):
    code, rng = PolarCode.for_channel(n, n // 2, BEC(0.4)), np.random.default_rng(n)
    # A short code is only sure to survive one erasure.
    message, llr = send(code, BEC(0.4 if n >= 2**15 else 0), 17 if n <= 2**16 else 2, rng)
    llr[:, rng.integers(n)] = 0
    for rule in RULES:
        np.testing.assert_array_equal(code.decode(llr, rule), message)


DECODE_FILES = """
import sys, numpy as np
from nearcap.polar import PolarCode
given = np.load(sys.argv[1])
code = PolarCode(256, given["frozen"])
np.save(sys.argv[2], [code.decode(given["llr"], rule) for rule in ["exact", "min-sum"]])
"""


def test_a_generic_processor_gives_the_same_bits(tmp_path):
    code, rng = PolarCode.for_channel(256, 128, AWGN(1)), np.random.default_rng(12)
    llr = np.vstack([send(code, each, 70, rng)[1] for each in [AWGN(1), BEC(0.5), BSC(0.11)]])
    given, decoded = tmp_path / "given.npz", tmp_path / "decoded.npy"
    np.savez(given, frozen=code.frozen, llr=llr)
    generic = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    subprocess.run([sys.executable, "-c", DECODE_FILES, given, decoded], env=generic, check=True)
    np.testing.assert_array_equal(np.load(decoded), [code.decode(llr, rule) for rule in RULES])


@pytest.mark.parametrize(("frames", "k"), [(0, 3), (2, 0), (0, 0)])
def test_empty_batches_and_messages(frames, k):
    code = PolarCode.for_channel(32, k, BEC(0.5))
    assert code.decode(1.0 - code.encode(np.zeros((frames, k)))).shape == (frames, k)


# AFF3CT's error_rate_references, "Polar (4096,2048) SC GA naive 32-bit": dB, frames, errors.
@pytest.mark.parametrize(
    ("db", "their_frames", "their_errors"), [(1.0, 667, 538), (1.5, 2376, 516), (2.0, 30241, 500)]
)
def test_frame_error_rate_agrees_with_aff3ct(db, their_frames, their_errors):
    channel, frames = AWGN.from_ebn0(db, 0.5), min(their_frames, 8000)
    code = PolarCode.for_channel(4096, 2048, channel)
    message, llr = send(code, channel, frames, np.random.default_rng(7))
    errors = (code.decode(llr, "min-sum") != message).any(axis=1).sum()
    table = [[errors, frames - errors], [their_errors, their_frames - their_errors]]
    assert scipy.stats.fisher_exact(table).pvalue > 0.001


def finished():
    decoder = PausedDecoder([1.0])
    decoder.feed(0)
    return decoder


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: PolarCode(12, []), "n must be a power of two, got 12"),
        (lambda: PolarCode(2**21, []), "n must be an integer from 1 to 1048576"),
        (lambda: PolarCode(4, [4]), "frozen must hold indices from 0 to 3, got 4"),
        (lambda: PolarCode(4, [-1]), "frozen must hold indices from 0 to 3, got -1"),
        (lambda: PolarCode(4, [1, 1]), "frozen must hold distinct indices, got 1"),
        (lambda: PolarCode(2, [True, False]), "frozen must be a list of integer indices"),
        (lambda: PolarCode(2, [0.5]), "frozen must be a list of integer indices"),
        (lambda: PolarCode.for_channel(4, 5, BEC(0.5)), "k must be an integer from 0 to 4"),
        (lambda: PolarCode.for_channel(4, 2, 0.5), "channel must be"),
        (lambda: PolarCode(2, [0]).encode([2]), "message must hold only 0 and 1"),
        (lambda: PolarCode(2, [0]).decode([1, np.nan]), "llr must not hold NaN"),
        (lambda: PolarCode(2, [0]).decode([1, 2, 3]), "llr must have shape"),
        (lambda: PolarCode(2, [0]).decode([1, 2], "fast"), "rule must be one of"),
        (lambda: polar_transform([0, 1, 1]), "power of two"),
        (lambda: PausedDecoder([1, np.nan]), "llr must not hold NaN"),
        (lambda: PausedDecoder([[1, 2]]).feed([0, 1]), "bits must have shape"),
        (lambda: PausedDecoder([[[1, 2]]]).next_llrs([1]), "blocks must hold indices"),
        (lambda: PausedDecoder([1, 2]).codewords(), "fed all 2 bits"),
        (lambda: finished().next_llrs(), "blocks must have bits left"),
        (lambda: finished().feed(1), "blocks must have bits left"),
    ],
)
def test_bad_input_is_refused(call, complaint):
    with pytest.raises(ValueError, match=complaint):
        call()
