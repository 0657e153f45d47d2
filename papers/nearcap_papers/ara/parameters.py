"""What a reader can change in the ARA chapter."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Annotated, Self

from pydantic import Field, model_validator

from nearcap.errors import InputError
from nearcap.parameters import some
from nearcap_book.parameters import ChapterParameters
from nearcap_papers.ara import SelfMatched, aldpc_design, ldpc_design, self_matched_design
from nearcap_papers.ara.simulation import MAX_POINTS

_MAX_LENGTH = 2**20


class Parameters(ChapterParameters):
    message: str = Field(
        "Two accumulators, one interleaver, and nothing is lost.",
        min_length=1,
        max_length=2000,
        description="text that the worked example sends",
    )
    erasure: float = Field(
        0.42, ge=0, le=1, description="erasure probability of the worked example"
    )
    p: float = Field(
        0.5, ge=0.25, le=0.75, description="design erasure probability of Figs. 7 and 9"
    )
    other_p: float = Field(
        0.6, ge=0.25, le=0.75, description="design erasure probability of Fig. 8"
    )
    b: float | None = Field(
        None, gt=0, le=0.998, description="b of Figs. 7 and 9; by default the least valid one"
    )
    lengths: list[Annotated[int, Field(ge=256, le=_MAX_LENGTH)]] = some(
        [1024, 8192, 65536],
        "rising block lengths; Figs. 10, 11 and 14 take the last two",
        most=5,
        least=2,
    )
    outer_bits: list[Annotated[int, Field(ge=1, le=64)]] = Field(
        [10, 13, 16], description="parity bits of the outer code, one for each length"
    )
    rate: float = Field(
        0.5, ge=0.25, le=0.75, description="rate of the worked example and of Figs. 10 to 12"
    )
    high_rate: float = Field(0.7, ge=0.25, le=0.8, description="rate of Figs. 13 and 14")
    low_rate: float = Field(0.25, ge=0.05, le=0.95, description="rate of Fig. 15")
    max_degree: int | None = Field(
        None, ge=3, le=5000, description="truncation of the self-matched codes; by default set by n"
    )
    erasures: list[Annotated[float, Field(gt=0, lt=1)]] | None = Field(
        None,
        min_length=2,
        max_length=MAX_POINTS,
        description="erasure probabilities of Figs. 10 to 15; by default they follow each code",
    )
    frames: int | None = Field(
        None, ge=1, le=10**9, description="frames per curve; by default set by profile and length"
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
        for n, outer_bits in zip(self.lengths, self.outer_bits, strict=True):
            self._check_codes(n, outer_bits)
        return self

    def _check_codes(self, n: int, outer_bits: int) -> None:
        """Refuse now what a figure would refuse after the earlier ones have been simulated."""
        matched = partial(self_matched_design, n, outer_bits=outer_bits, max_degree=self.max_degree)
        with _naming("rate", n):
            for layout in ("ara", "nsira", "aldpc"):
                matched(self.rate, layout=layout)
                matched(self.rate, layout=layout, exact_rate=True)
            ldpc_design(n, self.rate, outer_bits)
        with _naming("high_rate", n):
            matched(self.high_rate)
            matched(self.high_rate, design_rate=self.rate)
        with _naming("low_rate", n):
            aldpc_design(n, self.low_rate, outer_bits)


@contextmanager
def _naming(rate_name: str, n: int) -> Iterator[None]:
    """A design calls its rate `rate`, whichever of the chapter's rates it was given."""
    try:
        yield
    except InputError as error:
        subject, _, rest = str(error).partition(" ")
        if subject == "rate":
            raise InputError(f"{rate_name} {rest}") from None
        raise InputError(f"lengths must suit {rate_name}, but at {n}: {error}") from None
