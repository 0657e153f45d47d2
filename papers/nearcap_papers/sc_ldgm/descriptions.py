"""Systematic LDGM codes, plain and coupled, averaged over their ensemble."""

from functools import cached_property
from typing import Any, Self, cast

import numpy as np
import scipy.sparse
from pydantic import Field

from nearcap._notes import note
from nearcap.channels import BEC
from nearcap.codes import ChannelAt, Code
from nearcap.montecarlo import Outputs
from nearcap_papers.sc_ldgm import Ensemble, EnsembleAverage

_NOT_OF_THE_ENSEMBLE = {"iterations", "delay", "both_ways", "abandon", "chains_per_code"}


class Block(Code):
    """A systematic LDGM block code under belief propagation, averaged over its ensemble."""

    n: int = Field(2048, description="length of a block")
    k: int = Field(1024, description="message bits in a block")
    rho: float = Field(0.012, description="probability that an entry of P is 1")
    row_weight: int | None = Field(
        None, description="in place of rho: the ones in every row of P, with nearly equal columns"
    )
    iterations: int = Field(50, description="most iterations; erasures are peeled to the end")

    @property
    def ensemble(self) -> Ensemble:
        """The codes that are drawn."""
        fields = self.model_dump(exclude=_NOT_OF_THE_ENSEMBLE)
        if self.row_weight is not None and "rho" not in self.model_fields_set:
            del fields["rho"]
        return Ensemble(**fields)

    def changed_to(self, **fields: Any) -> Self:
        """The same description, but for these fields."""
        return type(self)(**self.model_dump(exclude_unset=True) | fields)

    def at(self, **point: Any) -> EnsembleAverage:
        return cast(EnsembleAverage, super().at(**point))

    def experiment(self, channel_at: ChannelAt) -> EnsembleAverage:
        ensemble, decoder = self.ensemble, self.model_dump(include=_NOT_OF_THE_ENSEMBLE)
        return EnsembleAverage(ensemble, channel_at(ensemble.rate), **decoder)

    def sent_bits(self, experiment: EnsembleAverage) -> int:
        return experiment.ensemble.length

    def parity_check(self, rng: np.random.Generator) -> scipy.sparse.csr_array:
        return self.ensemble.draw(rng).parity_check()


class Coupled(Block):
    """A spatially coupled LDGM code, decoded in a sliding window if it is terminated."""

    iterations: int | None = Field(  # type: ignore[assignment]
        None, description="most iterations; by default 18 in a window and 50 on a whole graph"
    )
    memory: int = Field(3, description="encoding memory m")
    blocks: int = Field(150, description="message blocks L in a chain, which is one frame")
    tail_biting: bool = Field(False, description="wrap the chain around instead of terminating it")
    delay: int | None = Field(None, description="delay d of the window; by default 2 m")
    both_ways: bool = Field(False, description="decode a stalled chain again from its far end")
    abandon: bool = Field(
        False, description="stop at a stall and leave the rest as received, which is faster"
    )
    chains_per_code: int | None = Field(
        None, description="chains sent through each drawn code; 64 is faster where a few stall"
    )

    def experiment(self, channel_at: ChannelAt) -> EnsembleAverage:
        experiment = super().experiment(channel_at)
        causes = {
            "on the erasure channel": isinstance(experiment.channel, BEC),
            "with tail-biting": self.tail_biting,
            "with memory 0": self.memory == 0,
        }
        if self.delay is not None and (cause := next(filter(causes.get, causes), None)):
            self._note_once(
                f"delay {self.delay} is not used: {cause} no window slides, and the whole graph "
                "is decoded at once"
            )
        return experiment

    @cached_property
    def _noted(self) -> set[str]:
        return set()

    def _note_once(self, text: str) -> None:
        if text not in self._noted:
            self._noted.add(text)
            note(text)

    def more_columns(self, outputs: Outputs) -> dict[str, float]:
        """`stalls` counts the chains whose result has one. With no memory, nothing can stall."""
        chains = {name: counter.frame_errors for name, counter in outputs.counters.items()}
        passes = {"second_passes": chains["blocks_after_stall"]} if self.both_ways else {}
        return passes | {"stalls": chains.get("lost_blocks", 0)}


CODES = {"ldgm": Block, "sc-ldgm": Coupled}
