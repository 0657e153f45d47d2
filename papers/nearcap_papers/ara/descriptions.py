"""The ensembles of the ARA chapter. Erasures are peeled, and other channels get sum-product."""

from abc import abstractmethod
from typing import Any, ClassVar, Literal

import numpy as np
import scipy.sparse
from pydantic import Field

from nearcap.channels import BEC
from nearcap.codes import ChannelAt, Iterations, SparseCode
from nearcap.errors import InputError
from nearcap_papers.ara.code import ITERATIONS
from nearcap_papers.ara.design import Design
from nearcap_papers.ara.expurgation import FRAMES_PER_EXPURGATED_GRAPH, MAX_WEIGHT
from nearcap_papers.ara.graph import Graph
from nearcap_papers.ara.recipes import aldpc_design, ldpc_design, self_matched_design
from nearcap_papers.ara.simulation import ErasureSweep
from nearcap_papers.ara.transmission import Transmission


class EnsembleCode(SparseCode):
    n: int = Field(8192, description="bits sent")
    rate: float = Field(0.5, description="nominal rate, before pilots and the outer code")
    outer_bits: int = Field(0, description="parity bits of the outer code; it only mends erasures")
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
        design = self.design()
        channel = channel_at(design.rate)
        if not isinstance(channel, BEC):
            if self.elimination == "full":
                raise InputError("elimination must not be 'full' unless the channel erases")
            return Transmission(design, channel, self.iterations, self.expurgate)
        per_graph = FRAMES_PER_EXPURGATED_GRAPH if self.expurgate else 1
        return ErasureSweep(design, (channel.p,), (self.elimination,), per_graph, self.expurgate)

    def sent_bits(self, experiment: ErasureSweep | Transmission) -> int:
        return experiment.design.n

    def parity_check(self, rng: np.random.Generator) -> scipy.sparse.csr_array:
        return Graph.draw(self.design(), rng, self.expurgate).parity_check()

    def unsent_columns(self) -> int:
        design = self.design()
        return sum(design.punctured) + (0 if design.layout.bits == "direct" else design.free_bits)


class Ara(EnsembleCode):
    layout: ClassVar[str] = "ara"

    max_degree: int | None = Field(None, description="truncation degree; by default set by n")
    design_rate: float | None = Field(None, description="a lower rate to design for and puncture")
    exact_rate: bool = Field(False, description="make up for the rate that the pilots cost")

    def design(self) -> Design:
        return self_matched_design(layout=self.layout, **self.design_arguments())


class Nsira(Ara):
    layout: ClassVar[str] = "nsira"


class BitRegularAldpc(EnsembleCode):
    rate: float = Field(0.25, description="nominal rate, before truncation and the outer code")
    max_degree: int | None = Field(None, description="largest check degree; by default set by n")
    pilots: int | None = Field(None, description="bits fixed to zero; by default set by n")

    def design(self) -> Design:
        return aldpc_design(**self.design_arguments())


class CheckRegularLdpc(EnsembleCode):
    check_degree: int | None = Field(None, description="degree of the checks; by default set by n")
    bit_degree: int | None = Field(None, description="one degree for all bits, for a regular code")

    def design(self) -> Design:
        return ldpc_design(**self.design_arguments())


CODES = {"ara": Ara, "nsira": Nsira, "aldpc": BitRegularAldpc, "cr-ldpc": CheckRegularLdpc}
