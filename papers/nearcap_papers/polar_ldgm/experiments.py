"""Simulated points: random messages through the real encoders and decoders."""

import functools
from dataclasses import dataclass

import numpy as np

from nearcap import _checks
from nearcap._arrays import Floats
from nearcap.channels import BEC, Channel
from nearcap.decoders._simd import LANES
from nearcap.decoders.polar_nodes import RULES, checked_length
from nearcap.montecarlo.experiment import Batch, Experiment, count_ones, random_bits, transmit
from nearcap.polar.code import PolarCode
from nearcap.polar.construction import error_probabilities, errors_by
from nearcap_papers.polar_ldgm.codes import MAX_CHANNEL_USES, ADRSCode, DRSCode, code_length
from nearcap_papers.polar_ldgm.construction import drs_doubts, kernel_doubts
from nearcap_papers.polar_ldgm.construction_a import ConstructionA
from nearcap_papers.polar_ldgm.kernel_code import KernelCode
from nearcap_papers.polar_ldgm.kernel_rules import checked_kernel, checked_levels
from nearcap_papers.polar_ldgm.linear import MAX_CODEBOOK_BITS, LinearCode

BITS_PER_BATCH = 2**22


@dataclass(frozen=True)
class SplitTransmission(Experiment):
    """A "drs" or "adrs" code with `n` source bits and dimension `k`, constructed for `channel`.

    A frame is `copies` codewords side by side, as in Construction A.
    """

    scheme: str
    n: int
    k: int
    max_weight: int
    channel: Channel
    rule: str = "exact"
    copies: int = 1

    def __post_init__(self) -> None:
        _checks.choice("scheme", self.scheme, ["drs", "adrs"])
        object.__setattr__(self, "n", checked_length("n", self.n))
        _checks.integer_fields(self, max_weight=(1, None))
        _check_frame(self)

    @property
    def length(self) -> int:
        """The channel uses of one copy."""
        return code_length(self.n, self.max_weight, self.scheme)

    def union_bound(self) -> float:
        """The sum of all message bits' error probabilities; on AWGN, an approximation of it."""
        if self.scheme == "adrs":
            errors = error_probabilities(self.n, self.channel)
        else:
            errors = errors_by(functools.partial(drs_doubts, self.n, self.max_weight), self.channel)
        return self.copies * sum_of_smallest(errors, self.k)

    def run_batch(self, rng: np.random.Generator) -> Batch:
        return _run_batch(self, rng)


@dataclass(frozen=True)
class KernelTransmission(Experiment):
    """`copies` of the (n, k) `KernelCode` on the kernel with these rows, made for `channel`."""

    kernel: str
    n: int
    k: int
    channel: Channel
    rule: str = "exact"
    copies: int = 1

    def __post_init__(self) -> None:
        kernel = checked_kernel(self.kernel)
        object.__setattr__(self, "kernel", str(kernel))
        object.__setattr__(self, "n", kernel.size ** checked_levels(self.n, kernel.size))
        _check_frame(self)

    @property
    def length(self) -> int:
        """The channel uses of one copy."""
        return self.n

    def union_bound(self) -> float:
        """The sum of all message bits' error probabilities; on AWGN, an approximation of it."""
        doubts = functools.partial(kernel_doubts, self.n, checked_kernel(self.kernel))
        return self.copies * sum_of_smallest(errors_by(doubts, self.channel), self.k)

    def run_batch(self, rng: np.random.Generator) -> Batch:
        return _run_batch(self, rng)


def sum_of_smallest(errors: Floats, k: int) -> float:
    """The union bound of a code on the `k` best of the bit-channels with these `errors`, (n,)."""
    return float(np.sort(errors)[:k].sum())


def _check_frame(point: SplitTransmission | KernelTransmission) -> None:
    most_copies = MAX_CHANNEL_USES // point.length
    _checks.choice("rule", point.rule, RULES)
    _checks.integer_fields(point, k=(1, point.n), copies=(1, most_copies))


@functools.lru_cache(maxsize=32)
def _code(point: SplitTransmission | KernelTransmission) -> DRSCode | ADRSCode | KernelCode:
    if isinstance(point, KernelTransmission):
        return KernelCode.for_channel(point.n, point.k, point.channel, point.kernel)
    family = DRSCode if point.scheme == "drs" else ADRSCode
    return family.for_channel(point.n, point.k, point.channel, point.max_weight)


def _run_batch(point: SplitTransmission | KernelTransmission, rng: np.random.Generator) -> Batch:
    code = _code(point)
    blocks = LANES * min(2**10, max(1, BITS_PER_BATCH // LANES // code.length))
    frames = max(1, blocks // point.copies)
    sent = random_bits(frames * point.copies, code.k, rng)
    words = code.encode(sent, rng) if isinstance(code, ADRSCode) else code.encode(sent)
    decoded = code.decode(point.channel.transmit(words, rng), point.rule)
    return Batch(count_ones((decoded != sent).reshape(frames, -1)), point.copies * code.k)


@dataclass(frozen=True)
class ConstructionATransmission(Experiment):
    """`copies` of an (n, k) `inner` code.

    The inner code is "polar", under successive cancellation, or "linear": the random code that
    `code_seed` draws, under maximum likelihood, which only on the BEC allows a large k.
    """

    inner: str
    n: int
    k: int
    copies: int
    channel: Channel
    code_seed: int = 0

    def __post_init__(self) -> None:
        _checks.choice("inner", self.inner, ["polar", "linear"])
        object.__setattr__(self, "n", checked_length("n", _checks.integer("n", self.n, 1, 2**12)))
        n = self.n
        _checks.integer_fields(self, k=(1, n), copies=(1, 2**22 // n), code_seed=(0, None))
        if self.inner == "linear" and not isinstance(self.channel, BEC):
            _checks.integer("k", self.k, 1, (MAX_CODEBOOK_BITS // self.n).bit_length() - 1)

    def run_batch(self, rng: np.random.Generator) -> Batch:
        inner: PolarCode | LinearCode
        if self.inner == "polar":
            inner = PolarCode.for_channel(self.n, self.k, self.channel)
        else:
            inner = LinearCode.random(self.n, self.k, self.code_seed)
        code = ConstructionA(inner, self.copies)
        frames = max(1, min(2**12 // self.copies, 2**18 // code.length))
        return Batch(transmit(code, self.channel, frames, rng), code.k)
