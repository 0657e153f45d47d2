"""Nagarjuna and Siegel's codes: designed once for a set of channels, then tried on any channel."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from typing import Literal

import numpy as np
from pydantic import Field

from nearcap import _checks
from nearcap.codes import ChannelAt, Code, Crc
from nearcap.montecarlo import Outputs
from nearcap.polar.crc import crc_length
from nearcap_papers.universal_polar import design, experiments, lay_staircase, pair_blocks, polarize
from nearcap_papers.universal_polar.capacity import channel_set
from nearcap_papers.universal_polar.design import Plan
from nearcap_papers.universal_polar.hybrid import HybridBlock
from nearcap_papers.universal_polar.index_sets import IndexSets


class _Universal(Code):
    channels: list[list[list[float]]] = Field(
        [[[0.5, 0.5, 0], [0, 0.5, 0.5]], [[0.89, 0.11], [0.11, 0.89]]],
        description="transition matrices that the code is designed for; rows are inputs",
    )
    n: int = Field(256, description="length of a polar block, a power of two")

    def sent_bits(self, experiment: experiments.OnChannels) -> int:
        return experiment.length


class _Listed(_Universal):
    list_size: int = Field(1, description="paths of the decoder")
    crc: Crc = None


class Ppm(_Listed):
    n: int = Field(1024, description="channel uses, a power of two")
    k: int = Field(64, description="message bits")
    slots: int = Field(8, description="channel uses for each pulse, a power of two")

    def experiment(self, channel_at: ChannelAt) -> experiments.PulseErrors:
        n, channels = _checks.integer("n", self.n, 1), channel_set(self.channels, "channels")
        over = (channel_at(_checks.integer("k", self.k, 1, n) / n),)
        return experiments.PulseErrors(
            channels, n, self.k, over, self.slots, self.crc, self.list_size
        )


class Common(_Listed):
    k: int = Field(64, ge=1, description="message bits, in the indices best for all channels")
    adaptive: bool = Field(False, description="run the list only where the CRC fails without it")

    def experiment(self, channel_at: ChannelAt) -> experiments.ListErrors:
        channels = channel_set(self.channels, "channels")
        polarization = polarize(channels, self.n, p_one=0.5)
        used = _checks.integer("k with the CRC", self.k + crc_length(self.crc), 1, self.n)
        good = np.zeros(polarization.error.shape, bool)
        good[:, np.argsort(polarization.error.max(axis=0), kind="stable")[:used]] = True
        block = pair_blocks(replace(polarization.index_sets(), good=good))
        over = (channel_at(self.k / self.n),)
        return experiments.ListErrors(block, over, self.list_size, self.crc, self.adaptive)


class _Shaped(_Universal):
    p_one: float | None = Field(None, description="P(X = 1); by default the best for the set")
    frame_error: float = Field(
        0.01, gt=0, le=1, description="union bound on the worst of those channels"
    )
    rate: float | None = Field(None, description="design for this rate, CRC included, instead")
    high: float = Field(0.9, description="least Z(U_i | past) of an index in H_X")
    low: float = Field(0.01, description="greatest Z(U_i | past) of an index in L_X")

    def _designed(self, scheme: Callable[[IndexSets], Plan]) -> Plan:
        polarization = polarize(channel_set(self.channels, "channels"), self.n, self.p_one)
        bound = self.frame_error if self.rate is None else None
        limits = self.model_dump(include={"rate", "high", "low"})
        return design(polarization, scheme, frame_error=bound, **limits)


class Paired(_Shaped, _Listed):
    rounds: int = Field(1, description="rounds of pairing; 0 for the Honda-Yamamoto code")
    rule: Literal["rounding", "argmax", "list", "mixed"] = Field(
        "mixed", description="how the encoder shapes; mixed is the paper's"
    )
    state: int = Field(0, description="the channel that the list decoder expects, from 0")
    ones: bool = Field(False, description="add a column with the share of ones that are sent")

    def experiment(self, channel_at: ChannelAt) -> experiments.BlockErrors:
        block, options = self._block, (self.rule, self.crc, self.list_size, self.state, self.ones)
        k = int(block.common.sum()) - crc_length(self.crc) * len(block.step)
        rate = _checks.integer("the message bits beside the CRC", k, 1) / block.length
        return experiments.BlockErrors(block, (channel_at(rate),), *options)

    def more_columns(self, outputs: Outputs) -> dict[str, float]:
        return {"ones": outputs.counters["ones"].ber} if self.ones else {}

    @cached_property
    def _block(self) -> HybridBlock:
        return self._designed(partial(pair_blocks, rounds=self.rounds))


class Staircase(_Shaped):
    k: int = Field(3, description="staircases side by side")
    state: int = Field(0, description="the channel whose good indices the decoder reads, from 0")

    def experiment(self, channel_at: ChannelAt) -> experiments.StaircaseErrors:
        layout = self._designed(partial(lay_staircase, k=self.k))
        return experiments.StaircaseErrors(layout, (channel_at(layout.rate),), (self.state,))


CODES = {"common": Common, "paired": Paired, "ppm": Ppm, "staircase": Staircase}
