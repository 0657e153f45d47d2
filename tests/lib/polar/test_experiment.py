"""The polar experiment's shortcut, against the code's own encoder and decoder."""

import numpy as np
import pytest
import scipy.stats

from nearcap.channels import AWGN, BEC, BSC
from nearcap.decoders.successive import SuccessiveCancellation
from nearcap.polar import PolarCode, experiment, polar_transform
from nearcap.polar.experiment import PolarTransmission


class Tapped:
    """A channel that keeps what passes through it."""

    def __init__(self, channel):
        self.channel, self.sent, self.received = channel, [], []

    def transmit(self, bits, rng):
        self.sent.append(bits)
        self.received.append(self.channel.transmit(bits, rng))
        return self.received[-1]

    def frames(self, n):
        """What was sent and received, taken out of its lanes."""
        return (
            np.concatenate(parts).reshape(-1, n, 16).transpose(0, 2, 1).reshape(-1, n)
            for parts in (self.sent, self.received)
        )


@pytest.mark.parametrize("rule", ["exact", "min-sum"])
@pytest.mark.parametrize("channel", [AWGN(0.9), BEC(0.4), BSC(0.08)])
@pytest.mark.parametrize(("n", "k"), [(1, 1), (4, 2), (128, 67)])
def test_frames_in_lanes_have_the_errors_of_encode_and_decode(monkeypatch, n, k, channel, rule):
    monkeypatch.setattr(experiment, "_CACHED_BITS", 3 * 16 * n)
    code, tapped = PolarCode.for_channel(n, k, channel), Tapped(channel)
    errors = experiment.errors_in_lanes(code, rule, tapped, 11, np.random.default_rng(1))
    words, llr = tapped.frames(n)
    messages = polar_transform(words)[:, code.information]
    np.testing.assert_array_equal(code.encode(messages), words)
    np.testing.assert_array_equal(errors, (code.decode(llr, rule) != messages).sum(axis=1))
    assert 0 < np.count_nonzero(errors) < len(errors)
    assert abs(messages.mean() - 0.5) < 2 / np.sqrt(messages.size)


@pytest.mark.parametrize("rule", ["exact", "min-sum"])
@pytest.mark.parametrize("channel", [AWGN(1.0), BEC(0.5), BSC(0.11)])
def test_an_adaptive_list_runs_where_the_crc_fails_and_nowhere_else(monkeypatch, channel, rule):
    monkeypatch.setattr(experiment, "_CACHED_BITS", 30 * 16 * 64)
    code, tapped = PolarCode.for_channel(64, 26, channel, "crc6"), Tapped(channel)
    errors = experiment.errors_in_lanes(code, rule, tapped, 101, np.random.default_rng(1), 4)
    words, llr = tapped.frames(64)
    messages = polar_transform(words)[:, code.information[:26]]
    np.testing.assert_array_equal(code.encode(messages), words)

    bare = PolarCode(64, code.frozen)
    plain = bare.decode(llr, rule)
    passes = (code.encode(plain[:, :26]) == bare.encode(plain)).all(axis=1)
    expected = np.where(passes[:, None], plain[:, :26], code.decode(llr, rule, 4))
    np.testing.assert_array_equal(code.decode(llr, rule, 4, adaptive=True), expected)
    np.testing.assert_array_equal(errors, (expected != messages).sum(axis=1))
    assert errors[passes].any() and not errors[~passes].all()  # both kinds of luck occur
    for frame in [passes.argmax(), passes.argmin()]:
        np.testing.assert_array_equal(code.decode(llr[frame], rule, 4, True), expected[frame])


def test_the_adaptive_list_meets_aff3cts_curve():
    # aff3ct/error_rate_references, Polar_N2048_K1024_ASCL_L008_CRC32_SPC4_p32, at 1.7 dB.
    point = PolarTransmission(
        2048, 1024, AWGN.from_ebn0(1.7, 0.5), "min-sum", 8, "crc32", adaptive=True
    )
    rng = np.random.default_rng(1)
    failed = np.concatenate([point.run_batch(rng).errors for _ in range(8)]) > 0
    table = [[failed.sum(), (~failed).sum()], [205, 23475 - 205]]
    assert scipy.stats.fisher_exact(table).pvalue > 0.001


@pytest.mark.parametrize("list_size", [1, 8])
def test_an_adaptive_batch_may_have_no_frame_for_the_list(list_size):
    point = PolarTransmission(16, 4, BEC(0), list_size=list_size, crc="crc6", adaptive=True)
    assert not point.run_batch(np.random.default_rng(1)).errors.any()


def test_a_given_frozen_set_is_used_in_any_order():
    def failures(frozen):
        point = PolarTransmission(2, 1, AWGN(1), frozen=frozen)
        return np.mean(point.run_batch(np.random.default_rng(1)).errors)

    both, one = scipy.stats.norm.sf([np.sqrt(2), 1])
    assert (failures([0]), failures([1])) == pytest.approx((both, 2 * one * (1 - one)), abs=0.015)
    assert PolarTransmission(4, 2, BEC(0.5), frozen=[2, 0]).frozen == (0, 2)


def test_a_list_and_a_crc_reach_the_decoder(monkeypatch):
    monkeypatch.setattr(experiment, "_BATCH_BITS", 2**19)
    rng, channel = np.random.default_rng(1), AWGN.from_ebn0(3, 0.5)
    single, listed = (
        PolarTransmission(128, 64, channel, "min-sum", size, "crc6").run_batch(rng).errors
        for size in (1, 4)
    )
    assert len(single) == 4 * len(listed)
    assert np.mean(listed > 0) < np.mean(single > 0) / 2


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="adaptive needs a crc"):
        PolarTransmission(16, 8, BEC(0.5), list_size=4, adaptive=True)
    with pytest.raises(ValueError, match="adaptive needs a crc"):
        PolarCode(2, []).decode([1, 2], list_size=2, adaptive=True)
    with pytest.raises(ValueError, match="frozen must hold the 2 indices .* got 1"):
        PolarTransmission(16, 8, BEC(0.5), crc="crc6", frozen=[0])
    with pytest.raises(ValueError, match=r"llr must be float32 of shape \(groups, 2, 16\)"):
        SuccessiveCancellation([1, 0]).decode_lanes(np.zeros((1, 4, 16), np.float32))
