"""Nagarjuna and Siegel's codes: designed once for a set of channels, then tried on any channel."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, Literal, TypeVar

import numpy as np
from pydantic import Field

from nearcap import _checks
from nearcap.channels import Channel, Discrete
from nearcap.codes import ChannelAt, Code, Crc
from nearcap.montecarlo import Outputs
from nearcap.polar.crc import crc_length
from nearcap_papers.universal_polar import design, experiments, lay_staircase, pair_blocks, polarize
from nearcap_papers.universal_polar.beyond import baselines
from nearcap_papers.universal_polar.capacity import channel_set
from nearcap_papers.universal_polar.design import Plan
from nearcap_papers.universal_polar.hybrid import HybridBlock
from nearcap_papers.universal_polar.index_sets import IndexSets
from nearcap_papers.universal_polar.layout import StaircaseLayout

CodeT = TypeVar("CodeT", bound=Code)


def changed(code: CodeT, **changes: Any) -> CodeT:
    """The description `code`, with some of its parameters set anew.

    >>> changed(Paired(n=64), rule="argmax").command(erasure=0.5)
    'paired -p n 64 -p rule argmax --erasure 0.5'
    """
    # A copy would keep the design that the original has cached.
    return type(code).read(code.model_dump(exclude_unset=True) | changes)


class _Universal(Code):
    channels: list[list[list[float]]] = Field(
        [[[0.5, 0.5, 0], [0, 0.5, 0.5]], [[0.89, 0.11], [0.11, 0.89]]],
        description="transition matrices that the code is designed for; rows are inputs",
    )
    n: int = Field(256, description="length of a polar block, a power of two")

    @property
    def members(self) -> tuple[Discrete, ...]:
        """The channels that the code is designed for."""
        return channel_set(self.channels, "channels")

    def sent_bits(self, experiment: experiments.OnChannels) -> int:
        return experiment.length


class _Listed(_Universal):
    list_size: int = Field(1, description="paths of the decoder")
    crc: Crc = None


class Ppm(_Listed):
    """A baseline: pulse-position modulation, with a polar code for each bit of the positions."""

    n: int = Field(1024, description="channel uses, a power of two")
    k: int = Field(64, description="message bits")
    slots: int = Field(8, description="channel uses for each pulse, a power of two")

    def experiment(self, channel_at: ChannelAt) -> baselines.PulseErrors:
        n, channels = _checks.integer("n", self.n, 1), self.members
        over = (channel_at(_checks.integer("k", self.k, 1, n) / n),)
        return baselines.PulseErrors(
            channels, n, self.k, over, self.slots, self.crc, self.list_size
        )


class Common(_Listed):
    """A baseline: an ordinary polar code on the indices that are best for all channels."""

    k: int = Field(64, ge=1, description="message bits, in the indices best for all channels")
    adaptive: bool = Field(False, description="run the list only where the CRC fails without it")

    def experiment(self, channel_at: ChannelAt) -> baselines.ListErrors:
        polarization = polarize(self.members, self.n, p_one=0.5)
        used = _checks.integer("k with the CRC", self.k + crc_length(self.crc), 1, self.n)
        good = np.zeros(polarization.error.shape, bool)
        good[:, np.argsort(polarization.error.max(axis=0), kind="stable")[:used]] = True
        block = pair_blocks(replace(polarization.index_sets(), good=good))
        over = (channel_at(self.k / self.n),)
        return baselines.ListErrors(block, over, self.list_size, self.crc, self.adaptive)


class _Shaped(_Universal):
    p_one: float | None = Field(None, description="P(X = 1); by default the best for the set")
    frame_error: float = Field(
        0.01, gt=0, le=1, description="union bound on the worst of those channels"
    )
    rate: float | None = Field(None, description="design for this rate, CRC included, instead")
    high: float = Field(0.9, description="least Z(U_i | past) of an index in H_X")
    low: float = Field(0.01, description="greatest Z(U_i | past) of an index in L_X")

    @property
    def limits(self) -> dict[str, Any]:
        """The keyword arguments of `design`."""
        bound = self.frame_error if self.rate is None else None
        return {"frame_error": bound, "rate": self.rate, "high": self.high, "low": self.low}

    def _designed(self, scheme: Callable[[IndexSets], Plan]) -> Plan:
        return design(polarize(self.members, self.n, self.p_one), scheme, **self.limits)


class Paired(_Shaped, _Listed):
    """The code of Section IV, or with no rounds that of Section III."""

    rounds: int = Field(1, description="rounds of pairing; 0 for the Honda-Yamamoto code")
    rule: Literal["rounding", "argmax", "list", "mixed"] = Field(
        "mixed", description="how the encoder shapes; mixed is the paper's"
    )
    state: int = Field(0, description="the channel that the list decoder expects, from 0")
    ones: bool = Field(False, description="add a column with the fraction of ones that are sent")

    def experiment(self, channel_at: ChannelAt) -> experiments.BlockErrors:
        block, options = self.block, (self.rule, self.crc, self.list_size, self.state, self.ones)
        k = int(block.common.sum()) - crc_length(self.crc) * len(block.step)
        rate = _checks.integer("the message bits beside the CRC", k, 1) / block.length
        return experiments.BlockErrors(block, (channel_at(rate),), *options)

    def across(self, channels: Sequence[Channel]) -> experiments.BlockErrors:
        """As `at`, but each codeword is sent over all of `channels`, with an output for each."""
        return replace(self.experiment(lambda rate: channels[0]), channels=tuple(channels))

    def more_columns(self, outputs: Outputs) -> dict[str, float]:
        return {"ones": outputs.counters["ones"].ber} if self.ones else {}

    @cached_property
    def block(self) -> HybridBlock:
        """The design. `TooFewGoodIndices` is raised if its limits leave no room for a message."""
        return self._designed(partial(pair_blocks, rounds=self.rounds))


class Staircase(_Shaped):
    """The code of Section V."""

    k: int = Field(3, description="staircases side by side")
    state: int = Field(0, description="the channel whose good indices the decoder reads, from 0")

    def experiment(self, channel_at: ChannelAt) -> experiments.StaircaseErrors:
        over = (channel_at(self.layout.rate),)
        return experiments.StaircaseErrors(self.layout, over, (self.state,))

    def across_members(self, code_seed: int) -> experiments.StaircaseErrors:
        """As `at`, but each codeword is sent over all `members`. `code_seed` gives the block W."""
        return experiments.StaircaseErrors(self.layout, self.members, code_seed=code_seed)

    @cached_property
    def layout(self) -> StaircaseLayout:
        """The design. `TooFewGoodIndices` is raised if its limits leave no room for a message."""
        return self._designed(partial(lay_staircase, k=self.k))


CODES = {"common": Common, "paired": Paired, "ppm": Ppm, "staircase": Staircase}
