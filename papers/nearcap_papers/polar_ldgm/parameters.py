"""What a reader can change. The paper simulates nothing, so most defaults are our own."""

from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from nearcap.decoders.polar_nodes import checked_length
from nearcap.errors import InputError
from nearcap.parameters import prefixed, some
from nearcap_book.parameters import ChapterParameters
from nearcap_papers.polar_ldgm.codes import dimensions
from nearcap_papers.polar_ldgm.kernels import Kernel
from nearcap_papers.polar_ldgm.lengths import channel_uses

MAX_DRAWN_OUTPUTS = 48
_ScalingExponent = Annotated[float, Field(ge=2, le=100)]
_Decibels = Annotated[float, Field(ge=-20, le=30)]
_Erasure = Annotated[float, Field(gt=0, lt=1)]
_Crossover = Annotated[float, Field(gt=0, lt=0.5)]
_Cap = Annotated[int, Field(ge=1, le=2**20)]


def _points(description: str) -> Any:
    return some([], f"{description}; none to find each code's waterfall", most=100, least=0)


class Parameters(ChapterParameters):
    kernel: str = Field(
        "10000 11000 10100 10010 11101", description="your own kernel, as rows of 0 and 1"
    )
    mu: tuple[_ScalingExponent, _ScalingExponent] = Field(
        (3.579, 4.714), description="scaling exponents of Figs. 3 and 4"
    )
    inner_n: int = Field(32, ge=2, le=256, description="length of Construction A's inner codes")
    inner_k: int = Field(10, ge=1, le=14, description="their dimension")
    inner_ebn0: _Decibels = Field(4.0, description="their Eb/N0 in dB")
    max_levels: int = Field(1000, ge=100, le=3000, description="largest log2 N for the rate loss")
    diagram_n: int = Field(8, ge=4, le=16, description="source bits in Figs. 5 and 7 to 9")
    diagram_weight: int = Field(2, ge=1, description="maximum column weight in those figures")
    n: int = Field(1024, ge=4, le=2**18, description="length before splitting, on three channels")
    max_weight: _Cap = Field(128, description="maximum column weight there, and in the comparison")
    rate: float = Field(0.5, gt=0, lt=1, description="true rate of the simulated codes")
    erasures: list[_Erasure] = _points("erasure probabilities of the BEC")
    crossovers: list[_Crossover] = _points("crossover probabilities of the BSC")
    ebn0: list[_Decibels] = _points("Eb/N0 in dB")
    long_n: int = Field(65536, ge=4, le=2**20, description="length before splitting, long codes")
    long_weights: list[_Cap] = some(
        [4096, 2048], "maximum column weights of the long codes", most=3
    )
    long_ebn0: list[_Decibels] = _points("Eb/N0 in dB for the long codes")
    cost_erasure: _Erasure = Field(0.5, description="BEC on which the codes' rates are compared")
    target: float = Field(1e-3, ge=1e-100, lt=1, description="their frame error rate there")

    @field_validator("kernel")
    @classmethod
    def _is_a_kernel(cls, text: str) -> str:
        kernel = Kernel(text)
        _ = kernel.partial_distances  # a large kernel can be too hard
        return str(kernel)

    @model_validator(mode="after")
    def _codes_exist(self) -> Self:
        for name in ("inner_n", "diagram_n", "n", "long_n"):
            checked_length(name, getattr(self, name))
        if self.inner_k > self.inner_n:
            raise InputError(f"inner_k must be at most {self.inner_n}, got {self.inner_k}")
        outputs = channel_uses(self.diagram_n.bit_length() - 1, self.diagram_weight, "adrs")
        if not self.diagram_n < outputs <= MAX_DRAWN_OUTPUTS:
            raise InputError(
                f"diagram_weight must split a column and leave at most {MAX_DRAWN_OUTPUTS} wires "
                f"to draw, got {self.diagram_weight}, which leaves {outputs}"
            )
        sizes = [("n", self.n, "max_weight", self.max_weight)]
        sizes += [("long_n", self.long_n, "long_weights", cap) for cap in self.long_weights]
        for length_name, n, cap_name, cap in sizes:
            # The polar code is the shortest, and A-DRS the longest.
            with prefixed(f"{length_name} and {cap_name} give no code: "):
                for scheme, weight in [("drs", n), ("adrs", cap)]:
                    dimensions(n, self.rate, weight, scheme)
        return self
