"""The descriptions of the codes that we build for the erasure channel alone."""

from typing import ClassVar

from pydantic import Field

from nearcap import _checks
from nearcap.codes import ChannelAt, Code
from nearcap.decoders.polar_nodes import MAX_LENGTH
from nearcap_papers.polar_ldgm.beyond.erasure_experiment import ErasureTransmission


class _OnErasures(Code):
    family: ClassVar[str]

    n: int = Field(2048, ge=1, description="length, before any splitting")
    k: int | None = Field(None, description="message bits of one copy; n / 4 if not given")
    max_weight: int = Field(128, le=MAX_LENGTH, description="maximum column weight")
    copies: int = Field(1, description="codewords side by side in one frame")

    def experiment(self, channel_at: ChannelAt) -> ErasureTransmission:
        k = _checks.integer("k", (self.n + 3) // 4 if self.k is None else self.k, 1, self.n)
        given = self.model_dump()
        given |= {"k": k, "channel": channel_at(k / self.n)}
        point = ErasureTransmission(self.family, **given)
        channel_at(k / point.length)  # the true rate, which only the finished code shows
        return point

    def sent_bits(self, experiment: ErasureTransmission) -> int:
        return self.copies * experiment.length


class MessageDRS(_OnErasures):
    """DRS that counts only the message rows in a column's weight."""

    family: ClassVar[str] = "message-drs"


class _Drawn(_OnErasures):
    code_seed: int = Field(1, description="draws the generator matrix")


class LT(_Drawn):
    """An LT code, designed for each erasure probability and decoded by peeling."""

    family: ClassVar[str] = "lt"


class Balanced(_Drawn):
    """The polar code with a generator matrix that spreads its ones over the columns."""

    family: ClassVar[str] = "balanced"
