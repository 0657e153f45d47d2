"""The ensembles of the ARA chapter. Erasures are peeled, and other channels get sum-product."""

from abc import abstractmethod
from functools import cached_property
from typing import Any, ClassVar, Literal

import numpy as np
import scipy.sparse
from pydantic import Field

from nearcap._notes import note
from nearcap.channels import BEC
from nearcap.codes import ChannelAt, Iterations, SparseCode
from nearcap.errors import InputError
from nearcap_papers.ara.beyond.expurgation import FRAMES_PER_EXPURGATED_GRAPH, MAX_WEIGHT
from nearcap_papers.ara.beyond.transmission import Transmission
from nearcap_papers.ara.code import ITERATIONS
from nearcap_papers.ara.design import Design
from nearcap_papers.ara.graph import Graph
from nearcap_papers.ara.recipes import aldpc_design, ldpc_design, self_matched_design
from nearcap_papers.ara.simulation import ErasureSweep


class EnsembleCode(SparseCode):
    """An ensemble at one block length. Its simulation averages over codes drawn at random."""

    n: int = Field(8192, description="bits sent")
    rate: float = Field(0.5, description="nominal rate, before pilots and the outer code")
    outer_bits: int = Field(0, description="parity bits of the outer code; only for erasures")
    expurgate: int = Field(
        0, ge=0, le=MAX_WEIGHT, description="rewire cycles that flip up to so many bits sent"
    )
    iterations: Iterations = ITERATIONS
    elimination: Literal["none", "outer", "full"] = Field(
        "outer", description="what follows peeling: nothing, the outer code, or inactivation"
    )

    @abstractmethod
    def design(self) -> Design:
        """The node counts that these parameters stand for."""

    def design_arguments(self) -> dict[str, Any]:
        return self.model_dump(exclude={"expurgate", "iterations", "elimination"})

    def experiment(self, channel_at: ChannelAt) -> ErasureSweep | Transmission:
        design = self._simulated_design
        channel = channel_at(design.rate)
        if not isinstance(channel, BEC):
            if self.elimination == "full":
                raise InputError("elimination must not be 'full' unless the channel erases")
            return Transmission(design, channel, self.iterations, self.expurgate)
        self._note_slow_elimination(channel, design.rate, self.n)
        per_graph = FRAMES_PER_EXPURGATED_GRAPH if self.expurgate else 1
        return ErasureSweep(design, (channel.p,), (self.elimination,), per_graph, self.expurgate)

    @cached_property
    def _simulated_design(self) -> Design:
        """Cached, so that a curve gets its note once and not at every point."""
        design = self.design()
        if not self.expurgate and (design.layout.bits == "hidden" or any(design.punctured)):
            note(
                f"some drawn codes carry fewer than k = {design.k} bits, because a nonzero message "
                "changes only bits that are not sent; they fail even on a perfect channel. "
                "expurgate 1 removes nearly all of them, and on the BEC so does an outer code"
            )
        return design

    def sent_bits(self, experiment: ErasureSweep | Transmission) -> int:
        return experiment.design.n

    def parity_check(self, rng: np.random.Generator) -> scipy.sparse.csr_array:
        return Graph.draw(self.design(), rng, self.expurgate).parity_check()

    def unsent_columns(self) -> int:
        design = self.design()
        return sum(design.punctured) + (0 if design.layout.bits == "direct" else design.free_bits)


class SelfMatchedCode(EnsembleCode):
    """A self-matched ensemble of Section VI, in the `layout` that a subclass names."""

    layout: ClassVar[str]

    max_degree: int | None = Field(None, description="truncation degree; by default set by n")
    design_rate: float | None = Field(None, description="a lower rate to design for and puncture")
    exact_rate: bool = Field(False, description="make up for the rate that the pilots cost")

    def design(self) -> Design:
        return self_matched_design(layout=self.layout, **self.design_arguments())


class Ara(SelfMatchedCode):
    """The self-matched ARA ensemble."""

    layout: ClassVar[str] = "ara"


class Nsira(SelfMatchedCode):
    """The self-matched non-systematic IRA ensemble."""

    layout: ClassVar[str] = "nsira"


class SelfMatchedAldpc(SelfMatchedCode):
    """The self-matched ALDPC ensemble. It serves one claim, and has no name in the command."""

    layout: ClassVar[str] = "aldpc"


class BitRegularAldpc(EnsembleCode):
    """The ALDPC ensemble of Fig. 15, whose bits have degree 3."""

    rate: float = Field(0.25, description="nominal rate, before truncation and the outer code")
    max_degree: int | None = Field(None, description="largest check degree; by default set by n")
    pilots: int | None = Field(None, description="bits fixed to zero; by default set by n")

    def design(self) -> Design:
        return aldpc_design(**self.design_arguments())


class CheckRegularLdpc(EnsembleCode):
    """Shokrollahi's check-regular LDPC ensemble, or Gallager's regular one."""

    check_degree: int | None = Field(None, description="degree of the checks; by default set by n")
    bit_degree: int | None = Field(None, description="one degree for all bits, for a regular code")

    def design(self) -> Design:
        return ldpc_design(**self.design_arguments())


CODES = {"ara": Ara, "nsira": Nsira, "aldpc": BitRegularAldpc, "cr-ldpc": CheckRegularLdpc}
