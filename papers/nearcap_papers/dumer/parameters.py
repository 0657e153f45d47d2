"""What a reader may change in the Dumer-Gharavi chapter."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from nearcap.decoders.successive_list import MAX_LIST_SIZE
from nearcap.errors import InputError
from nearcap.parameters import prefixed, some
from nearcap_book.parameters import ChapterParameters
from nearcap_papers.dumer import biorthogonal, design, rates
from nearcap_papers.dumer.code import ITERATIONS, MAX_ITERATIONS

_LARGEST_M = 4096
_Dimension = Annotated[int, Field(ge=4, le=_LARGEST_M)]
_Levels = Annotated[int, Field(ge=1, le=design.MAX_LEVELS)]
_Fraction = Annotated[float, Field(gt=0, lt=1)]
_Decibels = Annotated[float, Field(ge=-10, le=12)]


class Parameters(ChapterParameters):
    biorthogonal_m: list[Annotated[int, Field(ge=1, le=biorthogonal.MAX_DIMENSION)]] = some(
        [18, 30], "dimensions in Table 1", most=12
    )
    map_ebn0_db: list[_Decibels] = some([-6, -4, -2, 0, 2, 4, 6], "curves of Figure 1, dB", most=12)
    motion_ebn0_db: list[_Decibels] = some([-8, -2], "panels of the moving picture, dB", most=2)
    m: _Dimension = Field(128, description="dimension of C_m in Figures 2 and 3")
    lowest_db: _Decibels = Field(-6, description="least Eb/N0 of Figures 2 and 3")
    highest_db: _Decibels = Field(8, description="greatest Eb/N0 of Figures 2 and 3")
    iterations: int = Field(
        ITERATIONS, ge=1, le=MAX_ITERATIONS, description="most iterations of belief propagation"
    )
    frozen: list[_Fraction] = some([0.25, 0.5, 0.75], "known fractions in Figure 3")
    long_m: _Dimension = Field(512, description="a longer C_m, to test what is said of large m")
    table_levels: list[Annotated[int, Field(ge=1, le=rates.MAX_LEVELS)]] = some(
        [100, 1000, 10000, 25000], "values of b in Table 2", most=12
    )
    multilevel_m: list[_Dimension] = some([256, 1024, 2048], "m of the multilevel codes", most=6)
    levels: _Levels = Field(4, description="polar codes b in each multilevel code")
    list_m: int = Field(1024, ge=16, le=_LARGEST_M, description="m of the codes decoded with lists")
    list_levels: _Levels = Field(2, description="polar codes b in those codes")
    list_size: int = Field(32, ge=2, le=MAX_LIST_SIZE, description="candidates in a list")

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if self.highest_db < self.lowest_db + 1:
            raise InputError(
                f"highest_db must be at least lowest_db + 1 = {self.lowest_db + 1:g}, "
                f"got {self.highest_db:g}"
            )
        for fraction in self.frozen:
            if not 0 < round(fraction * self.m) < self.m:
                raise InputError(
                    f"frozen must leave some of the m = {self.m} bits known and some unknown, "
                    f"got {fraction:g}"
                )
        for m in self.multilevel_m:
            with prefixed("multilevel_"):
                design.checked_sizes(m, self.levels)
        if self.list_m & (self.list_m - 1):
            raise InputError(f"list_m must be a power of two, got {self.list_m}")
        if self.list_m % (4 * self.list_levels):
            raise InputError(
                f"list_levels must be a power of two up to list_m / 4 = {self.list_m // 4}, "
                f"got {self.list_levels}"
            )
        return self
