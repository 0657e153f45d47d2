"""Codes with light generator columns: split polar codes, other kernels, and an LT code."""

from typing import ClassVar, Literal

from pydantic import Field

from nearcap import _checks
from nearcap.codes import ChannelAt, Code
from nearcap.decoders.polar_nodes import MAX_LENGTH
from nearcap_papers.polar_ldgm.codes import code_length
from nearcap_papers.polar_ldgm.experiments import (
    ErasureTransmission,
    KernelTransmission,
    SplitTransmission,
)
from nearcap_papers.polar_ldgm.kernel_rules import checked_kernel, checked_levels


class DRS(Code):
    scheme: ClassVar[str] = "drs"

    n: int = Field(1024, description="length before splitting, a power of two")
    k: int | None = Field(None, description="message bits of one copy; half of n if not given")
    max_weight: int = Field(
        128, le=MAX_LENGTH, description="cap on column weight; rounded down to a power of two"
    )
    rule: Literal["exact", "min-sum"] = Field("exact", description="check-node rule")
    copies: int = Field(1, description="codewords side by side in one frame")

    def experiment(self, channel_at: ChannelAt) -> SplitTransmission:
        length = code_length(self.n, self.max_weight, self.scheme)
        k = _checks.integer("k", (self.n + 1) // 2 if self.k is None else self.k, 1, self.n)
        sizes, channel = (self.n, k, self.max_weight), channel_at(k / length)
        return SplitTransmission(self.scheme, *sizes, channel, self.rule, self.copies)

    def sent_bits(self, experiment: SplitTransmission) -> int:
        return self.copies * code_length(self.n, self.max_weight, self.scheme)


class AugmentedDRS(DRS):
    scheme: ClassVar[str] = "adrs"


class OnKernel(Code):
    kernel: str = Field("010 110 101", description="its rows; any up to size 4, sparse ones to 8")
    n: int | None = Field(
        None,
        description="length, a power of the kernel's size; the largest up to 1024 if not given",
    )
    k: int | None = Field(None, description="message bits of one copy; half of n if not given")
    rule: Literal["exact", "min-sum"] = Field("exact", description="check-node rule")
    copies: int = Field(1, description="codewords side by side in one frame")

    def experiment(self, channel_at: ChannelAt) -> KernelTransmission:
        size = checked_kernel(self.kernel).size
        usual = max(size**levels for levels in range(11) if size**levels <= 1024)
        n = size ** checked_levels(usual if self.n is None else self.n, size)
        k = _checks.integer("k", (n + 1) // 2 if self.k is None else self.k, 1, n)
        return KernelTransmission(self.kernel, n, k, channel_at(k / n), self.rule, self.copies)

    def sent_bits(self, experiment: KernelTransmission) -> int:
        return self.copies * experiment.n


class _OnErasures(Code):
    family: ClassVar[str]

    n: int = Field(2048, ge=1, description="length, before any splitting")
    k: int | None = Field(None, description="message bits of one copy; n / 4 if not given")
    max_weight: int = Field(128, le=MAX_LENGTH, description="cap on column weight")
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
    family: ClassVar[str] = "message-drs"


class LT(_OnErasures):
    family: ClassVar[str] = "lt"

    code_seed: int = Field(1, description="draws the generator matrix")


class Balanced(LT):
    family: ClassVar[str] = "balanced"


CODES = {"drs": DRS, "adrs": AugmentedDRS, "message-drs": MessageDRS, "kernel": OnKernel}
CODES |= {"balanced": Balanced, "lt": LT}
