"""The codes of this chapter, as the notebook and `nearcap simulate` name them."""

from typing import ClassVar, Literal, Self

from pydantic import Field

from nearcap import _checks
from nearcap.codes import ChannelAt, Code
from nearcap.decoders.polar_nodes import MAX_LENGTH
from nearcap_papers.polar_ldgm.beyond.erasure_codes import LT, Balanced, MessageDRS
from nearcap_papers.polar_ldgm.codes import code_length, dimensions
from nearcap_papers.polar_ldgm.experiments import (
    ConstructionATransmission,
    KernelTransmission,
    SplitTransmission,
)
from nearcap_papers.polar_ldgm.kernel_rules import checked_kernel, checked_levels


class DRS(Code):
    """A polar code after decoder-respecting splitting, under successive cancellation."""

    scheme: ClassVar[str] = "drs"

    n: int = Field(1024, description="length before splitting, a power of two")
    k: int | None = Field(None, description="message bits of one copy; half of n if not given")
    max_weight: int = Field(
        128, le=MAX_LENGTH, description="maximum column weight; rounded down to a power of two"
    )
    rule: Literal["exact", "min-sum"] = Field("exact", description="check-node rule")
    copies: int = Field(1, description="codewords side by side in one frame")

    @classmethod
    def at_rate(cls, rate: float, n: int, max_weight: int, rule: str = "exact") -> Self:
        """The code whose true rate, splitting included, is nearest to `rate`.

        >>> DRS.at_rate(0.5, n=256, max_weight=32).k  # it sends 315 bits
        158
        """
        k, _ = dimensions(n, rate, max_weight, cls.scheme)
        return cls.read({"n": n, "k": k, "max_weight": max_weight, "rule": rule})

    def experiment(self, channel_at: ChannelAt) -> SplitTransmission:
        length = code_length(self.n, self.max_weight, self.scheme)
        k = _checks.integer("k", (self.n + 1) // 2 if self.k is None else self.k, 1, self.n)
        return SplitTransmission(
            self.scheme, self.n, k, self.max_weight, channel_at(k / length), self.rule, self.copies
        )

    def sent_bits(self, experiment: SplitTransmission) -> int:
        return self.copies * experiment.length


class AugmentedDRS(DRS):
    """The paper's A-DRS code. With `max_weight` = `n` nothing is split: it is the polar code."""

    scheme: ClassVar[str] = "adrs"


class OnKernel(Code):
    """A polar code on any small kernel, under successive cancellation."""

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


class Copies(Code):
    """Construction A: several codewords of a short inner code as one frame."""

    inner: Literal["polar", "linear"] = Field(
        "polar", description="polar, or a random linear code under maximum likelihood"
    )
    n: int = Field(32, description="length of the inner code, a power of two")
    k: int = Field(10, description="its message bits")
    copies: int = Field(16, description="codewords side by side in one frame")
    code_seed: int = Field(1, description="draws the random linear code")

    def experiment(self, channel_at: ChannelAt) -> ConstructionATransmission:
        n = _checks.integer("n", self.n, 1)
        channel = channel_at(_checks.integer("k", self.k, 1, n) / n)
        return ConstructionATransmission(
            self.inner, n, self.k, self.copies, channel, self.code_seed
        )

    def sent_bits(self, experiment: ConstructionATransmission) -> int:
        return self.copies * self.n


CODES = {
    "drs": DRS,
    "adrs": AugmentedDRS,
    "kernel": OnKernel,
    "construction-a": Copies,
    "message-drs": MessageDRS,
    "balanced": Balanced,
    "lt": LT,
}
