"""One simulated point of a polar code."""

import functools
from dataclasses import dataclass

import numpy as np

from nearcap import _bits, _checks
from nearcap._arrays import Bits, Indices, Ints, UInts16
from nearcap.channels import Channel
from nearcap.decoders._simd import LANES
from nearcap.decoders.polar_nodes import RULES, checked_length
from nearcap.decoders.successive_list import checked_list_size
from nearcap.errors import InputError
from nearcap.montecarlo.experiment import Batch, Experiment, count_ones, optional, random_bits
from nearcap.polar.code import PolarCode, checked_message_length
from nearcap.polar.crc import checked_adaptive, crc_length
from nearcap.polar.transform import transform_rows

_BATCH_BITS = 2**22  # sent bits, times the paths of a list
_ADAPTIVE_SAVING = 8  # an adaptive batch is this much larger, as few of its frames need the list
_CACHED_BITS = 2**20  # sent and decoded at a time

_constructed = functools.lru_cache(maxsize=8)(PolarCode.for_channel)
_given = functools.lru_cache(maxsize=8)(PolarCode)


@dataclass(frozen=True)
class PolarTransmission(Experiment):
    """Random messages of `k` bits through `channel`, in a code of length `n`.

    The code is constructed for that channel, unless its `frozen` indices are given. If
    `adaptive`, the list runs only on frames whose CRC fails without it; see `PolarCode.decode`.
    """

    n: int
    k: int
    channel: Channel
    rule: str = "exact"
    list_size: int = 1
    crc: str | None = None
    frozen: tuple[int, ...] | None = None
    adaptive: bool = optional(False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "n", checked_length("n", self.n))
        object.__setattr__(self, "k", checked_message_length(self.k, self.n, self.crc, least=1))
        object.__setattr__(self, "list_size", checked_list_size(self.list_size, self.n))
        object.__setattr__(self, "adaptive", checked_adaptive(self.adaptive, self.crc))
        _checks.choice("rule", self.rule, RULES)
        _checks.instance("channel", self.channel, Channel)
        if self.frozen is not None:
            frozen = np.sort(_checks.indices("frozen", self.frozen, self.n))
            if len(frozen) != (count := self.n - self.k - crc_length(self.crc)):
                raise InputError(
                    f"frozen must hold the {count} indices that k = {self.k} and any CRC leave "
                    f"of n = {self.n}, got {len(frozen)}"
                )
            object.__setattr__(self, "frozen", tuple(frozen.tolist()))

    def run_batch(self, rng: np.random.Generator) -> Batch:
        if self.frozen is None:
            code = _constructed(self.n, self.k, self.channel, self.crc)
        else:
            code = _given(self.n, self.frozen, self.crc)
        paths = -(-self.list_size // _ADAPTIVE_SAVING) if self.adaptive else self.list_size
        groups = min(2**10, max(1, _BATCH_BITS // (LANES * self.n * paths)))
        if self.adaptive or (self.list_size == 1 and self.crc is None):
            errors = errors_in_lanes(code, self.rule, self.channel, groups, rng, self.list_size)
            return Batch(errors, self.k)
        messages = random_bits(groups * LANES, self.k, rng)
        llr = self.channel.transmit(code.encode(messages), rng)
        return Batch(count_ones(code.decode(llr, self.rule, self.list_size) != messages), self.k)


def errors_in_lanes(
    code: PolarCode,
    rule: str,
    channel: Channel,
    groups: int,
    rng: np.random.Generator,
    list_size: int = 1,
) -> Ints:
    """The wrong message bits in each of `groups * LANES` frames; a list is adaptive.

    A channel treats all bits alike, so the frames stay in the decoder's lanes from start to end.
    A frame that is right without the list passes its CRC, so only the wrong ones are taken out
    and given to the adaptive decoder.
    """
    sent = rng.integers(0, 2**64, (code.k, -(-groups // 4)), np.uint64).view(np.uint16)[:, :groups]
    if code._crc:
        sent = np.vstack([sent, code._crc.parity_of_lanes(sent)])
    words = np.zeros((code.n, groups), np.uint16)
    words[code.information] = sent
    transform_rows(words)
    words, wrong = words.T.copy(), sent.T.copy()
    decoder, step = code._decoder(rule), max(1, _CACHED_BITS // (LANES * code.n))
    wrong_frames = []
    for first in range(0, groups, step):
        part = slice(first, first + step)
        llr = channel.transmit(_unpacked(words[part]).reshape(-1), rng).reshape(-1, code.n, LANES)
        wrong[part] ^= decoder.decode_lanes(llr)
        if list_size > 1:
            group, lane = _flagged(wrong[part])
            wrong_frames.append(llr[group, :, lane])
    errors, wrong_message = np.zeros((groups, LANES), np.int64), wrong[:, : code.k]
    if list_size > 1:
        group, lane = _flagged(wrong)
        decoded = code.decode(np.concatenate(wrong_frames), rule, list_size, adaptive=True)
        errors[group, lane] = count_ones(decoded != (sent[: code.k, group] >> lane & 1).T)
    else:
        failed = np.flatnonzero(wrong.max(axis=1))
        errors[failed] = count_ones(_unpacked(wrong_message[failed]).transpose(0, 2, 1).copy())
    return errors.reshape(-1)


def _flagged(flags: UInts16) -> tuple[Indices, ...]:
    """The group and lane of each frame that has a flag set in (groups, bits)."""
    return np.nonzero(_unpacked(np.bitwise_or.reduce(flags, axis=1)))


def _unpacked(flags: UInts16) -> Bits:
    return _bits.unpack(flags).reshape(*flags.shape, LANES)
