"""The best code of each family under a cap on column weight, by the union bound.

A family is "drs" or "adrs" on its own best bits, "drs-polar-bits" (DRS on the polar code's bits, as
in the paper), or the rows of a kernel, whose codes are not split.
"""

import bisect
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

import numpy as np
import scipy

from nearcap import _checks
from nearcap._arrays import Floats, Indices
from nearcap.channels import BEC, Channel
from nearcap.decoders.polar_nodes import MAX_LENGTH
from nearcap.polar import construction as polar
from nearcap_papers.polar_ldgm.codes import dimensions
from nearcap_papers.polar_ldgm.construction import drs_doubts, kernel_doubts
from nearcap_papers.polar_ldgm.experiments import KernelTransmission, SplitTransmission
from nearcap_papers.polar_ldgm.kernel_code import transform
from nearcap_papers.polar_ldgm.kernel_rules import checked_kernel
from nearcap_papers.polar_ldgm.kernels import Kernel
from nearcap_papers.polar_ldgm.lengths import channel_uses
from nearcap_papers.polar_ldgm.message_split import MessageSplitCode

SPLIT_FAMILIES = ("drs", "drs-polar-bits", "adrs")
POLAR = "10 11"


@dataclass(frozen=True)
class Design:
    """`copies` of the code of a `family` with `n` source bits and dimension `k`, under a cap."""

    family: str
    n: int
    k: int
    max_weight: int
    copies: int = 1

    @classmethod
    def at_rate(cls, scheme: str, n: int, max_weight: int, rate: float) -> "Design":
        """The one "drs" or "adrs" code whose true rate is nearest to `rate`."""
        return cls(scheme, n, dimensions(n, rate, max_weight, scheme)[0], max_weight)

    @cached_property
    def kernel(self) -> Kernel:
        """The kernel, which is G2 for a split code."""
        return checked_kernel(POLAR if self.family in SPLIT_FAMILIES else self.family)

    @property
    def length(self) -> int:
        """The channel uses of one copy."""
        if self.family not in SPLIT_FAMILIES:
            return self.n
        return channel_uses(self.n.bit_length() - 1, self.max_weight, self.family.partition("-")[0])

    @property
    def rate(self) -> float:
        """The true rate."""
        return self.k / self.length

    def experiment(self, channel: Channel) -> SplitTransmission | KernelTransmission:
        """The point that simulates this code, constructed for `channel`."""
        rule = "min-sum" if isinstance(channel, BEC) else "exact"  # on erasures they are the same
        if self.family not in SPLIT_FAMILIES:
            return KernelTransmission(self.family, self.n, self.k, channel, rule, self.copies)
        sizes = self.n, self.k, self.max_weight
        return SplitTransmission(self.family, *sizes, channel, rule, self.copies)

    def union_bound(self, channel: Channel) -> float:
        """The sum of all message bits' error probabilities; on AWGN, an approximation of it."""
        if self.family == "drs-polar-bits":
            return self.copies * float(_ranked(self, channel)[1][self.k])
        if self.family == "adrs":
            errors = polar.error_probabilities(self.n, channel)
        else:
            errors = polar.errors_by(_doubts(self, split=self.family == "drs"), channel)
        return self.copies * float(np.sort(errors)[: self.k].sum())


def _doubts(design: Design, split: bool) -> polar.Doubts:
    if split:
        return cache(partial(drs_doubts, design.n, design.max_weight))
    return cache(partial(kernel_doubts, design.n, design.kernel))


def _ranked(design: Design, channel: Channel) -> tuple[Indices, Floats]:
    """The source bits, best first, and the union bound of one copy for k = 0 to n."""
    own = _doubts(design, split=design.family.startswith("drs"))
    ranking = _doubts(design, split=False) if design.family == "drs-polar-bits" else own
    order = polar.order_by(ranking, channel)[::-1]
    return order, np.concatenate([[0], polar.errors_by(own, channel)[order].cumsum()])


def _heaviest(design: Design, order: Indices, k: int) -> int:
    """The heaviest column on the first `k` bits of `order`; a split code is taken at its cap."""
    if design.family in SPLIT_FAMILIES:
        return design.max_weight
    used = np.zeros(design.n, np.int32)
    used[order[:k]] = 1
    return int(transform(design.kernel, used, np.add).max())


def _inner_codes(family: str, max_weight: int, total: int) -> Iterator[Design]:
    """A code of each length up to `total`, with no message yet, in copies that add up nearest."""
    design = Design(family, 1, 0, max_weight)
    while design.length <= total and design.n <= MAX_LENGTH:
        yield replace(design, copies=round(total / design.length))
        design = replace(design, n=design.n * design.kernel.size)


def highest_rates(
    families: Iterable[str], caps: Sequence[int], total: int, channel: Channel, target: float
) -> list[Design]:
    """For each cap, the code of highest true rate among all inner lengths of all the `families`.

    It uses its most reliable bits, and its union bound is at most `target` for every `total`
    channel uses. Where no code meets that, k is 0.

    >>> highest_rates([POLAR], [1, 2], 4, BEC(0.5), target=0.25)[1]
    Design(family='10 11', n=2, k=1, max_weight=2, copies=2)
    """
    total, target = _checks.integer("total", total, 1), _checks.probability("target", target)
    best = {_checks.integer("caps", cap, 1): Design(POLAR, 1, 0, cap, total) for cap in caps}
    for family in families:
        # A kernel's bit-channels do not depend on the cap, so one construction serves all.
        for group in [[cap] for cap in best] if family in SPLIT_FAMILIES else [list(best)]:
            for design in _inner_codes(family, max(group, default=1), total):
                order, bounds = _ranked(design, channel)
                most = int(np.sum(bounds[1:] <= target * design.length / total * (1 + 1e-9)))
                heaviest = cache(partial(_heaviest, design, order))
                for cap in group:
                    better = range(math.floor(best[cap].rate * design.length + 1e-9) + 1, most + 1)
                    if better and heaviest(better[0]) <= cap:
                        k = better[bisect.bisect_right(better, cap, key=heaviest) - 1]
                        best[cap] = replace(design, k=k, max_weight=cap)
    return [best[cap] for cap in caps]


def best_message_split(cap: int, total: int, channel: BEC, target: float) -> MessageSplitCode:
    """As `highest_rates`, for DRS on the message rows, by bisection over k at each length."""

    def excess(n: int, k: int) -> float:
        code = MessageSplitCode.for_channel(n, k, channel, cap)
        return code.union_bound(channel.p) * total / code.length if code.length <= total else 2

    best = MessageSplitCode(1, [0], cap)
    for levels in reversed(range(min(total, 64 * cap, MAX_LENGTH).bit_length())):
        n = 2**levels
        better = range(math.floor(best.rate * n) + 1, n + 1)
        if better and excess(n, better[0]) <= target:
            k = better[bisect.bisect_right(better, target, 1, key=partial(excess, n)) - 1]
            best = max(best, MessageSplitCode.for_channel(n, k, channel, cap), key=lambda c: c.rate)
    return best


def tolerated_erasure(design: Design, target: float) -> float:
    """The erasure probability at which the union bound reaches `target`; 1 if it never does."""

    def excess(erasure: float) -> float:
        return design.union_bound(BEC(erasure)) - target

    return scipy.optimize.brentq(excess, 0, 1, xtol=1e-5) if excess(1) > 0 else 1.0


def most_tolerant(
    family: str, max_weight: int, rate: float, total: int, target: float
) -> Design | None:
    """The code of about this `rate` and `total` length that meets `target` on the worst BEC.

    Its length is within 10% of `total` and its rate within 1% of `rate`. None if no such code
    keeps to the cap, as constructed for that channel.
    """
    found = {}
    for inner in _inner_codes(family, max_weight, total):
        design = replace(inner, k=min(round(rate * inner.length), inner.n))
        fits = abs(design.copies * design.length / total - 1) <= 0.1
        if fits and abs(design.rate / rate - 1) <= 0.01:
            erasure = tolerated_erasure(design, target)
            if _heaviest(design, _ranked(design, BEC(erasure))[0], design.k) <= max_weight:
                found[design] = erasure
    return max(found, key=found.__getitem__, default=None)
