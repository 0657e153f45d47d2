"""What a reader can change in the ARA chapter."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from nearcap.errors import InputError
from nearcap.parameters import prefixed, some
from nearcap_book.parameters import ChapterParameters
from nearcap_papers.ara import SelfMatched, aldpc_design, ldpc_design, self_matched_design
from nearcap_papers.ara.plan import Family

_MAX_LENGTH = 2**20


class Parameters(ChapterParameters):
    message: str = Field(
        "Two accumulators, one interleaver, and nothing is lost.",
        min_length=1,
        max_length=2000,
        description="text that the worked example sends",
    )
    erasure: float = Field(0.42, ge=0, le=1, description="erasure rate of the worked example")
    p: float = Field(0.5, ge=0.25, le=0.75, description="design erasure rate of Figs. 7 and 9")
    other_p: float = Field(0.6, ge=0.25, le=0.75, description="design erasure rate of Fig. 8")
    b: float | None = Field(
        None, gt=0, le=0.998, description="b of Figs. 7 and 9; by default the least valid one"
    )
    lengths: list[Annotated[int, Field(ge=256, le=_MAX_LENGTH)]] = some(
        [1024, 8192, 65536],
        "rising block lengths; Figs. 10, 11 and 14 take the last two",
        5,
        least=2,
    )
    outer_bits: list[Annotated[int, Field(ge=1, le=64)]] = Field(
        [10, 13, 16], description="parity bits of the outer code, one for each length"
    )
    rate: float = Field(0.5, ge=0.25, le=0.75, description="rate of Figs. 10 to 12")
    high_rate: float = Field(0.7, ge=0.25, le=0.8, description="rate of Figs. 13 and 14")
    low_rate: float = Field(0.25, ge=0.05, le=0.95, description="rate of Fig. 15")
    max_degree: int | None = Field(
        None, ge=3, le=5000, description="truncation of the self-matched codes; by default set by n"
    )
    frames: int | None = Field(
        None, ge=1, le=10**9, description="frames a curve; by default set by profile and length"
    )

    @model_validator(mode="after")
    def _describes_codes(self) -> Self:
        SelfMatched(self.p, self.b)
        if self.lengths != sorted(set(self.lengths)):
            raise InputError(f"lengths must rise, got {self.lengths}")
        if len(self.outer_bits) != len(self.lengths):
            raise InputError(
                f"outer_bits must have one entry for each of the {len(self.lengths)} lengths, "
                f"got {self.outer_bits}"
            )
        if self.high_rate <= self.rate:
            raise InputError(f"high_rate must be above rate = {self.rate}, got {self.high_rate}")
        for n in self.lengths:
            with prefixed(f"lengths must suit the rates, but at {n}: "):
                self.designs(n)
        return self

    def designs(self, n: int) -> dict[str, Family]:
        """The families of Figs. 10 to 15 and of the comparisons, at one of the `lengths`."""
        outer = self.outer_bits[self.lengths.index(n)]

        def matched(rate: float, degree: int | None = self.max_degree, **options: Any) -> Family:
            return Family(rate, self_matched_design(n, rate, outer, max_degree=degree, **options))

        # The truncation that suits the last length but one, for a reading in which it is kept.
        shorter = self_matched_design(self.lengths[-2], self.rate, max_degree=self.max_degree)
        return {
            "ARA": matched(self.rate),
            "NSIRA": matched(self.rate, layout="nsira"),
            "LDPC": Family(self.rate, ldpc_design(n, self.rate, outer)),
            "ALDPC": matched(self.rate, layout="aldpc"),
            "ARA, degrees kept": matched(self.rate, len(shorter.bit_counts) - 1),
            "ARA, exact rate": matched(self.rate, exact_rate=True),
            "NSIRA, exact rate": matched(self.rate, layout="nsira", exact_rate=True),
            "ARA, not punctured": matched(self.high_rate),
            "ARA, punctured": matched(self.high_rate, design_rate=self.rate),
            "ALDPC-BR3": Family(self.low_rate, aldpc_design(n, self.low_rate, outer)),
        }
