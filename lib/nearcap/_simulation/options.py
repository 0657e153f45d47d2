"""The channel points and the stopping rule of a simulated curve."""

from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from nearcap.channels import Discrete
from nearcap.channels.awgn import MAX_DB
from nearcap.codes import CHANNEL_OPTIONS, channel_of
from nearcap.errors import InputError
from nearcap.montecarlo import Estimate, Stop
from nearcap.parameters import Parameters

_MAX_POINTS = 10_000
_Probability = Annotated[float, Field(ge=0, le=1)]
_Target = Annotated[float, Field(gt=0, le=1)]
_Decibels = Annotated[float, Field(ge=-MAX_DB, le=MAX_DB)]


class Options(Parameters):
    """All that a simulation is given, other than its code."""

    ebn0: list[_Decibels] = Field([], max_length=_MAX_POINTS)
    esn0: list[_Decibels] = Field([], max_length=_MAX_POINTS)
    erasure: list[_Probability] = Field([], max_length=_MAX_POINTS)
    crossover: list[_Probability] = Field([], max_length=_MAX_POINTS)
    channel: list[list[list[float]]] = Field([], max_length=_MAX_POINTS)
    target_fer: _Target | None = None
    target_ber: _Target | None = None
    min_errors: int = Field(Stop.min_errors, ge=1)
    max_frames: int = Stop.max_frames
    seed: int = 1
    workers: int = 0
    cache: str = ""
    scheduler: str = ""

    @field_validator("channel")
    @classmethod
    def _are_channels(cls, matrices: list[list[list[float]]]) -> list[list[list[float]]]:
        for matrix in matrices:
            Discrete(matrix)
        return matrices

    @model_validator(mode="after")
    def _has_one_channel(self) -> Self:
        named = [f"--{name}" for name in CHANNEL_OPTIONS if getattr(self, name)]
        if len(named) != 1:
            raise InputError(
                "give the points of exactly one of --ebn0, --esn0, --erasure, --crossover and "
                f"--channel, got {' and '.join(named) or 'none'}"
            )
        return self

    @property
    def option(self) -> str:
        """The one of `CHANNEL_OPTIONS` that was given."""
        return next(name for name in CHANNEL_OPTIONS if getattr(self, name))

    @property
    def points(self) -> list[Any]:
        return getattr(self, self.option)

    @property
    def column(self) -> str:
        """The name of the points in a CSV."""
        return f"{self.option}_db" if self.ebn0 or self.esn0 else self.option

    def place(self, index: int) -> float:
        """A point's value in that column. The matrices of `channel` are numbered from 1."""
        return index + 1 if self.channel else self.points[index]

    def quality(self, index: int) -> float:
        """Grows as the channel gets better. A BSC is worst at 1/2."""
        point = self.points[index]
        return point if self.ebn0 or self.esn0 else channel_of(self.option, point, 1).capacity

    def target_met(self, estimate: Estimate) -> str | None:
        """Why no better channel is needed after this estimate, or None."""
        for rate, target in [("fer", self.target_fer), ("ber", self.target_ber)]:
            if target is not None and (found := getattr(estimate, rate)) < target:
                if not estimate.frame_errors:
                    return f"there is no error in {estimate.frames} frames"
                return f"the {rate.upper()} of {found:.3g} is below {target:g}"
        return None
