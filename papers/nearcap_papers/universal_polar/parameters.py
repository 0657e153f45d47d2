"""What a reader may change. The paper fixes no channel and no size, so every default is ours."""

from typing import Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from nearcap.decoders.polar_nodes import checked_length
from nearcap.errors import InputError
from nearcap.parameters import some
from nearcap_book.parameters import ChapterParameters
from nearcap_papers.universal_polar.capacity import channel_set, checked_member

Matrices = list[list[list[float]]]

# Frames are simulated 16 at a time, at about 50 bytes a bit.
MAX_PAIRED_LENGTH = 2**21
MAX_STAIRCASE_LENGTH = 2**27


class Parameters(ChapterParameters):
    channels: Matrices = Field(
        [[[0.3, 0.7, 0.0], [0.0, 0.2, 0.8]], [[0.99, 0.01], [0.13, 0.87]]],
        min_length=2,
        max_length=6,
        description="the compound channel: transition matrices, with one row for each input",
    )
    extra_channel: list[list[float]] = Field(
        [[1.0, 0.0], [0.18, 0.82]], description="joins that set to show Remark 2 of Section IV"
    )
    skewed_channels: Matrices = some(
        [[[1.0, 0.0], [0.3, 0.7]], [[0.95, 0.05], [0.16, 0.84]]],
        "a second set, with more to gain from shaping; Section III uses its first",
        most=6,
    )
    biased_input: float = Field(
        0.11, ge=0.001, le=0.5, description="P(X = 1) of a sender for whom ones are costly"
    )
    frame_error: float = Field(0.01, ge=1e-12, le=1, description="the codes' target union bound")
    high: float = Field(0.9, gt=0, le=1, description="least Z(U_i | past) of an index in H_X")
    low: float = Field(0.01, ge=0, description="greatest Z(U_i | past) of an index in L_X")
    single_n: int = Field(1024, ge=16, le=2**16, description="block length in Section III")
    paired_n: int = Field(
        8192, ge=16, description="block length in Section IV, with the most rounds"
    )
    rounds: int = Field(2, ge=1, le=8, description="most rounds of pairing to simulate")
    stair_n: int = Field(256, ge=16, description="block length in Section V")
    k: int = Field(3, ge=1, le=1024, description="staircases side by side")
    longest_n: int = Field(
        65536, ge=2048, description="longest block in the sweeps over the length"
    )
    list_size: int = Field(
        8, ge=1, le=32, description="paths of the list decoders, which only the full profile runs"
    )

    @field_validator("channels", "skewed_channels")
    @classmethod
    def _is_a_set_of_channels(cls, matrices: Matrices, info: ValidationInfo) -> Matrices:
        channel_set(matrices, str(info.field_name))
        return matrices

    @field_validator("extra_channel")
    @classmethod
    def _is_a_channel(cls, matrix: list[list[float]]) -> list[list[float]]:
        checked_member("extra_channel", matrix)
        return matrix

    @field_validator("single_n", "paired_n", "stair_n", "longest_n")
    @classmethod
    def _is_a_block_length(cls, n: int, info: ValidationInfo) -> int:
        return checked_length(str(info.field_name), n)

    @model_validator(mode="after")
    def _fit_together(self) -> Self:
        if self.low >= self.high:
            raise InputError(f"low must be below high = {self.high}, got {self.low}")
        joins = len(self.channels) - 1
        for name, doublings in [
            ("single_n", 2 + joins),
            ("paired_n", self.rounds * joins),
            ("longest_n", max(joins, len(self.skewed_channels) - 1)),
        ]:
            if getattr(self, name) << doublings > MAX_PAIRED_LENGTH:
                raise InputError(
                    f"{name} must be at most {MAX_PAIRED_LENGTH} / 2^{doublings} with these "
                    f"channels and rounds, got {getattr(self, name)}"
                )
        if (self.stair_n.bit_length() - 1) * self.k * self.stair_n**2 > MAX_STAIRCASE_LENGTH:
            raise InputError(
                f"stair_n and k must keep the length q k N^2 within {MAX_STAIRCASE_LENGTH}, "
                f"got {self.stair_n} and {self.k}"
            )
        return self
