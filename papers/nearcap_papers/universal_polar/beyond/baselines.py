"""Simulations of the baselines: an ordinary polar code, and pulse-position modulation."""

from dataclasses import dataclass

import numpy as np

from nearcap import _checks
from nearcap.channels import Channel, Discrete
from nearcap.decoders._simd import LANES
from nearcap.decoders.successive_list import checked_list_size
from nearcap.errors import InputError
from nearcap.montecarlo.experiment import Batch, count_ones, optional, random_bits
from nearcap.polar.code import PolarCode
from nearcap.polar.crc import checked_adaptive
from nearcap_papers.universal_polar.beyond.pulses import PulseCode
from nearcap_papers.universal_polar.experiments import BLOCK_BATCH_BITS, OnChannels
from nearcap_papers.universal_polar.hybrid import HybridBlock


@dataclass(frozen=True)
class ListErrors(OnChannels):
    """An ordinary polar code under list decoding.

    The message and its `crc` fill the common good indices of `block`, an unpaired one for a
    uniform input. Each frame is added to a shared random word, as random frozen bits would do.
    """

    block: HybridBlock
    channels: tuple[Channel, ...]
    list_size: int = 8
    crc: str | None = None
    adaptive: bool = optional(False)

    def __post_init__(self) -> None:
        if len(self.block.step) > 1 or self.block.sets.p_one != 0.5:
            raise InputError(
                "block must be one polar block with p_one = 0.5, got "
                f"{len(self.block.step)} with p_one = {self.block.sets.p_one}"
            )
        checked_list_size(self.list_size, self.block.length)
        checked_adaptive(self.adaptive, self.crc)
        code = self._code()
        _checks.integer("the number of message bits", code.k, 1)
        self._describe(code.n, code.rate)

    def _code(self) -> PolarCode:
        return PolarCode(self.block.length, np.flatnonzero(~self.block.common), self.crc)

    def run_batch(self, rng: np.random.Generator) -> Batch:
        code = self._code()
        frames = max(LANES, BLOCK_BATCH_BITS // max(code.n, 512))
        messages, scrambler = random_bits(frames, code.k, rng), random_bits(frames, code.n, rng)
        sent, signs = code.encode(messages) ^ scrambler, 1 - 2 * scrambler.astype(np.float32)
        decoded = [
            code.decode(signs * channel.transmit(sent, rng), "exact", self.list_size, self.adaptive)
            for channel in self.channels
        ]
        return Batch(count_ones(np.array(decoded) != messages), code.k)


@dataclass(frozen=True)
class PulseErrors(OnChannels):
    """A `PulseCode` that is built for the set `designed_for`."""

    designed_for: tuple[Discrete, ...]
    n: int
    k: int
    channels: tuple[Channel, ...]
    slots: int = 8
    crc: str | None = None
    list_size: int = 1

    def __post_init__(self) -> None:
        _checks.integer("list_size", self.list_size, 1, self._code().longest_list)
        self._describe(self.n, self.k / self.n)

    def _code(self) -> PulseCode:
        return PulseCode(self.designed_for, self.n, self.k, self.slots, self.crc)

    def run_batch(self, rng: np.random.Generator) -> Batch:
        frames = max(1, 32 * BLOCK_BATCH_BITS // (max(self.n, 512) * max(self.list_size, 8)))
        code, messages = self._code(), random_bits(frames, self.k, rng)
        sent = code.encode(messages)
        decoded = [code.decode(each.transmit(sent, rng), self.list_size) for each in self.channels]
        return Batch(count_ones(np.array(decoded) != messages), self.k)
