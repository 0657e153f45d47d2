"""Simulated points of the codes that we build for the erasure channel alone."""

import functools
from dataclasses import dataclass

import numpy as np

from nearcap import _checks
from nearcap.channels import BEC
from nearcap.errors import InputError
from nearcap.montecarlo.experiment import Batch, Experiment, transmit
from nearcap.polar.construction import error_probabilities
from nearcap_papers.polar_ldgm.beyond.balanced import BalancedCode
from nearcap_papers.polar_ldgm.beyond.lt import MAX_LENGTH, LTCode
from nearcap_papers.polar_ldgm.beyond.message_split import MessageSplitCode
from nearcap_papers.polar_ldgm.codes import MAX_CHANNEL_USES
from nearcap_papers.polar_ldgm.construction_a import ConstructionA
from nearcap_papers.polar_ldgm.experiments import BITS_PER_BATCH, sum_of_smallest


@dataclass(frozen=True)
class ErasureTransmission(Experiment):
    """`copies` of a code that is made for the BEC alone, and for this `channel`.

    The `family` is "message-drs", a `MessageSplitCode`; or "lt" or "balanced", the `LTCode` or the
    `BalancedCode` that `code_seed` draws.
    """

    family: str
    n: int
    k: int
    max_weight: int
    channel: BEC
    copies: int = 1
    code_seed: int = 0

    def __post_init__(self) -> None:
        _checks.choice("family", self.family, ["message-drs", "lt", "balanced"])
        if not isinstance(self.channel, BEC):
            raise InputError(
                f"channel must be the BEC for {self.family}, got {type(self.channel).__name__}; "
                "give erasure probabilities, as in --erasure 0.4,0.5"
            )
        _checks.integer_fields(self, n=(1, MAX_LENGTH), k=(1, self.n), max_weight=(1, None))
        _checks.integer_fields(self, copies=(1, None), code_seed=(0, None))
        _checks.integer("copies", self.copies, 1, MAX_CHANNEL_USES // self.length)

    @property
    def length(self) -> int:
        """The channel uses of one copy."""
        return self.n if self.family == "lt" else _code(self).length

    def union_bound(self) -> float:
        """The sum of all message bits' exact error probabilities. An LT code has no such bound."""
        _checks.choice("family", self.family, ["message-drs", "balanced"])
        if isinstance(code := _code(self), MessageSplitCode):
            return self.copies * code.union_bound(self.channel.p)
        return self.copies * sum_of_smallest(error_probabilities(self.n, self.channel), self.k)

    def run_batch(self, rng: np.random.Generator) -> Batch:
        code = ConstructionA(_code(self), self.copies)
        frames = min(2**12, max(1, BITS_PER_BATCH // 2 // code.length))
        return Batch(transmit(code, self.channel, frames, rng), code.k)


@functools.lru_cache(maxsize=4)
def _code(point: ErasureTransmission) -> LTCode | MessageSplitCode | BalancedCode:
    if point.family == "balanced":
        code = BalancedCode.for_channel(point.n, point.k, point.channel, point.code_seed)
        _checks.integer("max_weight", point.max_weight, int(code.column_weights.max()))
        return code
    if point.family == "lt":
        return LTCode(point.n, point.k, point.max_weight, point.channel.p, point.code_seed)
    return MessageSplitCode.for_channel(point.n, point.k, point.channel, point.max_weight)
