"""The list decoder and the CRCs, against enumeration, a textbook decoder and published values."""

import binascii
import itertools
import math
import zlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nearcap.channels import AWGN, BEC, BSC
from nearcap.polar import PolarCode, polar_transform
from nearcap.polar.crc import Crc

RULES = ["exact", "min-sum"]


def send(code, channel, frames, seed=0):
    rng = np.random.default_rng(seed)
    message = rng.integers(0, 2, (frames, code.k), np.uint8)
    return message, channel.transmit(code.encode(message), rng)


def all_words(length):
    return np.array(list(itertools.product([0, 1], repeat=length)), np.uint8)


def cost(llr, words, rule):
    against = np.where(words, llr, -llr).astype(float)
    return (np.logaddexp(0, against) if rule == "exact" else np.maximum(0, against)).sum(axis=-1)


def textbook(llr, metrics, is_frozen, rule, list_size):
    """Every path forks at each free bit, in float64. Gives codewords, metrics and ancestors."""
    size = len(is_frozen)
    # Under the exact rule, the list is cut only at the end of a run of free bits.
    if size == 1 or (rule == "exact" and size <= 32 and not is_frozen.any()):
        words = np.zeros((1, 1), np.uint8) if is_frozen[0] else all_words(size)
        forks = metrics[:, None] + cost(llr[:, None], words, rule)
        kept = np.unravel_index(np.argsort(forks, axis=None)[:list_size], forks.shape)
        return words[kept[1]], forks[kept], kept[0]
    (a, b), (upper, lower) = np.hsplit(llr.astype(float), 2), np.split(is_frozen, 2)
    if rule == "exact":
        check = np.logaddexp(0, a + b) - np.logaddexp(a, b)
    else:
        check = np.sign(a * b) * np.minimum(abs(a), abs(b))
    first, metrics, older = textbook(check, metrics, upper, rule, list_size)
    variable = b[older] + np.where(first, -a[older], a[older])
    second, metrics, newer = textbook(variable, metrics, lower, rule, list_size)
    return np.hstack([first[newer] ^ second, second]), metrics, older[newer]


def assert_textbook_lists(code, llr, rule, list_size):
    found = code.decode_list(llr, rule, list_size)
    is_frozen = np.isin(np.arange(code.n), code.frozen)
    for frame, messages, metrics in zip(llr, found.messages, found.metrics, strict=True):
        words, expected, _ = textbook(frame[None], np.zeros(1), is_frozen, rule, list_size)
        np.testing.assert_array_equal(code.encode(messages[: len(words)]), words)
        np.testing.assert_allclose(metrics[: len(words)], expected, rtol=1e-5, atol=1e-5)
        assert np.isinf(metrics[len(words) :]).all()


@pytest.mark.parametrize(
    "n, k, rule, list_size",
    [(256, 200, "min-sum", 8), (256, 9, "min-sum", 5), (128, 64, "min-sum", 40)]
    + [(64, 24, "exact", 32), (256, 40, "exact", 3)],
)
def test_constructed_codes_give_the_textbook_lists(n, k, rule, list_size):
    channel = AWGN.from_ebn0(1, k / n)
    code = PolarCode.for_channel(n, k, channel)
    assert_textbook_lists(code, send(code, channel, 6)[1], rule, list_size)


@given(st.integers(0, 6), st.integers(1, 36), st.sampled_from(RULES), st.integers(0, 2**32))
def test_any_frozen_set_gives_the_textbook_lists(depth, list_size, rule, seed):
    rng = np.random.default_rng(seed)
    code = PolarCode(2**depth, np.flatnonzero(rng.random(2**depth) < 0.45))
    llr = rng.normal(0, 6, (3, code.n)).astype(np.float32)
    assert_textbook_lists(code, llr, rule, list_size)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("n, k, crc", [(16, 5, None), (64, 8, None), (32, 2, "crc6")])
def test_a_full_list_is_maximum_likelihood(n, k, crc, rule):
    code = PolarCode.for_channel(n, k, BEC(0.5), crc)
    sent, llr = send(code, AWGN.from_ebn0(-1, k / n), 60)
    best = all_words(k)[(llr @ code.encode(all_words(k)).T).argmin(axis=1)]
    np.testing.assert_array_equal(code.decode(llr, rule, 2 ** len(code.information)), best)
    assert (best != sent).any() and (best != code.decode(llr, rule)).any()


@pytest.mark.parametrize("rule", RULES)
def test_a_list_of_one_is_successive_cancellation(rule):
    channel = AWGN.from_ebn0(1, 0.6)
    code = PolarCode.for_channel(512, 300, channel)
    sent, llr = send(code, channel, 100)
    plain = code.decode(llr, rule)
    np.testing.assert_array_equal(code.decode_list(llr, rule, 1).messages[:, 0], plain)
    assert (plain != sent).any(axis=1).mean() > 0.3


def test_a_list_of_8_meets_aff3cts_curve():
    # aff3ct/error_rate_references, Polar_N2048_K1024_ASCL_L008_CRC32_SPC4_p32: 227 of 1205 frames.
    channel = AWGN.from_ebn0(1.2, 0.5)
    code = PolarCode.for_channel(2048, 1024, channel, "crc32")
    sent, llr = send(code, channel, 1500)
    fer, theirs = (code.decode(llr, "min-sum", 8) != sent).any(axis=1).mean(), 227 / 1205
    assert abs(fer - theirs) < 3 * math.sqrt(theirs * (1 - theirs) * (1 / 1205 + 1 / 1500))


@pytest.mark.parametrize("rule", RULES)
def test_infinite_llrs_leave_just_the_words_that_fit(rule):
    code = PolarCode.for_channel(64, 7, BEC(0.5))
    _, llr = send(code, BEC(0.88), 40)
    llr[::2] += np.random.default_rng(1).normal(0, 1, llr[::2].shape)  # finite beside infinite
    found = code.decode_list(llr, rule, 128)
    expected = cost(
        llr[:, None], code.encode(found.messages.reshape(-1, 7)).reshape(40, 128, 64), "exact"
    )
    fits = np.isfinite(expected)
    np.testing.assert_array_equal(found.metrics < 1e20, fits)
    gaps = [(metrics - metrics[:, :1])[fits] for metrics in (found.metrics, expected)]
    np.testing.assert_allclose(*gaps, atol=1e-4)
    assert all(len(np.unique(messages, axis=0)) == 128 for messages in found.messages)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("channel", [BEC(0.5), BSC(0.11)], ids=str)
def test_ties_favour_no_message(channel, rule):
    code, frames, rng = PolarCode.for_channel(64, 32, channel), 3000, np.random.default_rng(2)
    rates = []
    for sent in np.zeros((frames, 32), int), rng.integers(0, 2, (frames, 32)):
        llr = channel.transmit(code.encode(sent), rng)
        rates.append((code.decode(llr, rule, 4) != sent).any(axis=1).mean())
    assert 0.1 < rates[0] < 0.9 and abs(rates[0] - rates[1]) < 4 * math.sqrt(0.5 / frames)


@pytest.mark.parametrize("list_size", [2, 3, 8, 20])
def test_a_frame_decodes_alike_in_any_batch(list_size):
    code = PolarCode.for_channel(128, 50, BSC(0.1), "crc6")
    _, llr = send(code, BSC(0.1), 37)
    together = code.decode_list(llr, "exact", list_size)
    alone = zip(*(code.decode_list(frame, "exact", list_size) for frame in llr), strict=True)
    for whole, parts in zip(together, alone, strict=True):
        np.testing.assert_array_equal(whole, parts)
    assert code.decode(llr[:0], "exact", list_size).shape == (0, 50)


def test_a_large_common_metric_does_not_blur_the_paths():
    code = PolarCode(16, frozen=range(8))
    llr = np.zeros(16, np.float32)
    llr[:8] = np.random.default_rng(3).normal(0, 1, 8)
    llr[[0, 8]] = np.inf, -np.inf  # a contradiction, which every path pays for
    found = code.decode_list(llr, "min-sum", 2)
    np.testing.assert_array_equal(code.encode(found.messages)[:, 1:8], [llr[1:8] < 0] * 2)


def test_the_crc_picks_among_the_paths_of_the_code_without_it():
    channel = AWGN.from_ebn0(1, 0.5)
    code = PolarCode.for_channel(128, 64, channel, "crc11")
    assert (code.k, code.rate, len(code.information)) == (64, 0.5, 75)
    _, llr = send(code, channel, 200)
    paths = PolarCode(128, code.frozen).decode_list(llr).messages
    rebuilt = polar_transform(code.encode(paths[..., :64].reshape(-1, 64)))[:, code.information]
    passes = (rebuilt.reshape(paths.shape) == paths).all(axis=2)
    chosen = passes.argmax(axis=1)  # the likeliest path, if none passes
    np.testing.assert_array_equal(code.decode(llr, list_size=8), paths[range(200), chosen, :64])
    np.testing.assert_array_equal(code.decode_list(llr).passes.sum(axis=1), passes.sum(axis=1))
    assert chosen.any() and not passes.any(axis=1).all()


@pytest.mark.parametrize(
    "name, powers",
    [
        ("crc6", [6, 5, 0]),
        ("crc11", [11, 10, 9, 5, 0]),
        ("crc16", [16, 12, 5, 0]),
        ("crc24c", [24, 23, 21, 20, 17, 15, 13, 12, 8, 4, 2, 1, 0]),
    ],
)
def test_a_message_and_its_crc_are_a_multiple_of_5gs_polynomial(name, powers):
    messages = np.random.default_rng(4).integers(0, 2, (5, 131), np.uint8)
    words = np.hstack([messages, Crc(name, 131).parity(messages)])
    for lead in range(131):
        words[:, lead + powers[0] - np.array(powers)] ^= words[:, [lead]]
    assert not words.any()


@given(st.binary(max_size=40))
def test_crcs_match_the_standard_library(data):
    def remainder(name, order):
        bits = np.unpackbits(np.frombuffer(data, np.uint8), bitorder=order)
        return int.from_bytes(np.packbits(Crc(name, len(bits)).parity(bits), bitorder=order), order)

    assert remainder("crc16", "big") == binascii.crc_hqx(data, 0)
    assert remainder("crc32", "little") == zlib.crc32(data) ^ zlib.crc32(bytes(len(data)))


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: PolarCode(8, [0]).decode(np.ones(8), list_size=0), "list_size .* 1 to 256, got 0"),
        (lambda: PolarCode(8, [0]).decode_list(np.ones(8), list_size=257), "list_size .* got 257"),
        (lambda: PolarCode(2**19, []).decode([], list_size=256), "at n = 524288, .* 1 to 128"),
        (lambda: PolarCode(8, [0]).decode_list(np.ones(8), "max"), "rule must be one of"),
        (lambda: PolarCode(8, [0]).decode_list(np.ones(7)), "llr must have shape"),
        (lambda: PolarCode(8, [0]).decode_list(np.full(8, np.nan)), "must not hold NaN"),
        (lambda: PolarCode(8, [0], "crc7"), "crc must be one of 'crc6'"),
        (lambda: PolarCode(8, [0, 1, 2], "crc6"), "frozen must leave at least the 6 bits"),
        (lambda: PolarCode.for_channel(16, 11, BEC(0.1), "crc6"), "crc6, must be .* 0 to 10"),
        (lambda: PolarCode.for_channel(16, 1, BEC(0.1), "crc32"), "n must leave room"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
