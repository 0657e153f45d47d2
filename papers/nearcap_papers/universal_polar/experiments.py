"""Simulations in which one codeword, made without knowing the channel, goes through them all."""

from dataclasses import dataclass

import numpy as np

from nearcap import _checks
from nearcap.channels import Channel
from nearcap.decoders._simd import LANES
from nearcap.errors import InputError
from nearcap.montecarlo.experiment import Batch, Experiment, count_ones, optional, random_bits
from nearcap_papers.universal_polar.beyond.listed import LISTED_RULES, ListedCode
from nearcap_papers.universal_polar.hybrid import HybridBlock
from nearcap_papers.universal_polar.layout import StaircaseLayout
from nearcap_papers.universal_polar.shaped import SHAPING_RULES, PairedCode
from nearcap_papers.universal_polar.staircase import StaircaseCode, check_size

BLOCK_BATCH_BITS = 2**19
_STAIRCASE_BATCH_BITS = 2**24


def _check_block(block: HybridBlock, rule: str, crc: str | None = None) -> None:
    _checks.choice("rule", rule, LISTED_RULES if crc else SHAPING_RULES)
    _checks.integer("the number of indices good for all channels", block.common.sum(), 1)


class OnChannels(Experiment):
    """Message errors, with one output for each channel. `length` and `rate` are a frame's."""

    channels: tuple[Channel, ...]
    length: int
    rate: float

    def _describe(self, length: int, rate: float) -> None:
        if not self.channels or not all(isinstance(each, Channel) for each in self.channels):
            raise InputError(f"channels must list one or more channels, got {self.channels!r}")
        vars(self).update(channels=tuple(self.channels), length=length, rate=rate)


def _draws(block: HybridBlock) -> range:
    """A batch's codes. Theorems 1 and 2 average over the shared randomness, and so do we."""
    return range(max(1, BLOCK_BATCH_BITS // (LANES * max(block.length, 512))))


@dataclass(frozen=True)
class BlockErrors(OnChannels):
    """The code of Section III or IV.

    With a `crc` it is a `ListedCode`, whose decoder is told that it is on channel number `state`.
    With `ones`, the counter "ones" counts the ones that are sent.
    """

    block: HybridBlock
    channels: tuple[Channel, ...]
    rule: str = "mixed"
    crc: str | None = optional(None)
    list_size: int = optional(1)
    state: int = optional(0)
    ones: bool = optional(False)

    def __post_init__(self) -> None:
        _checks.integer("state", self.state, 0, len(self.block.good) - 1)
        if not self.crc and (self.list_size != 1 or self.rule == "list"):
            raise InputError("a list_size above 1 and the rule list need a crc, got none")
        _check_block(self.block, self.rule, self.crc)
        k = self._code(0).k if self.crc else self.block.common.sum()
        self._describe(self.block.length, int(k) / self.block.length)

    @property
    def counter_names(self) -> tuple[str, ...]:
        return ("ones",) if self.ones else ()

    def _code(self, seed: _checks.Seed) -> PairedCode | ListedCode:
        if self.crc:
            return ListedCode(self.block, self.rule, self.crc, self.list_size, seed=seed)
        return PairedCode(self.block, self.rule, seed=seed)

    def run_batch(self, rng: np.random.Generator) -> Batch:
        errors, told = [], [self.state] if self.crc else []
        for code in [self._code(rng) for _ in _draws(self.block)]:
            messages = random_bits(LANES, code.k, rng)
            sent = code.encode(messages)
            decoded = [code.decode(channel.transmit(sent, rng), *told) for channel in self.channels]
            errors.append([*count_ones(np.array(decoded) != messages), count_ones(sent)])
        bits = [code.k] * len(self.channels) + [code.n] * self.counters
        return Batch(np.hstack(errors)[: len(bits)], bits, frames_per_unit=LANES)


@dataclass(frozen=True)
class OnesSent(Experiment):
    """Counts each 1 in a codeword as an error, so that the BER is the fraction of ones."""

    block: HybridBlock
    rule: str = "mixed"

    def __post_init__(self) -> None:
        _check_block(self.block, self.rule)

    def run_batch(self, rng: np.random.Generator) -> Batch:
        codes = [PairedCode(self.block, self.rule, seed=rng) for _ in _draws(self.block)]
        ones = [count_ones(code.encode(random_bits(LANES, code.k, rng))) for code in codes]
        return Batch(np.hstack(ones), self.block.length, frames_per_unit=LANES)


@dataclass(frozen=True)
class StaircaseErrors(OnChannels):
    """The code of Section V.

    The decoder is told the matching entry of `states`: a channel's number in the layout, by
    default 0, 1, and so on. All frames have the shared vector W that `code_seed` gives.
    """

    layout: StaircaseLayout
    channels: tuple[Channel, ...]
    states: tuple[int, ...] = ()
    code_seed: int = 0

    def __post_init__(self) -> None:
        self._describe(self.layout.length, self.layout.rate)
        designed = len(self.layout.trusted)
        states = self.states or range(designed)
        states = tuple(_checks.integer("state", state, 0, designed - 1) for state in states)
        if len(self.channels) != len(states):
            raise InputError(
                f"channels must be as many as the {len(states)} states, got {len(self.channels)}"
            )
        object.__setattr__(self, "states", states)
        _checks.integer("code_seed", self.code_seed)
        check_size(self.layout)

    def run_batch(self, rng: np.random.Generator) -> Batch:
        code = StaircaseCode(self.layout, seed=self.code_seed)
        # A column's time in Python is the same for any number of frames.
        frames = min(max(1, _STAIRCASE_BATCH_BITS // code.n), LANES)
        messages = random_bits(frames, code.k, rng)
        sent = code.encode(messages, rng)
        errors = []
        for state, channel in zip(self.states, self.channels, strict=True):
            llr = np.empty(sent.shape, np.float32)
            for frame, word in enumerate(sent):  # one at a time, to keep the temporaries small
                llr[frame] = channel.transmit(word, rng)
            errors.append(count_ones(code.decode(llr, state) != messages))
        return Batch(errors, code.k)
