"""The polar code of highest rate in each family, for a maximum column weight, by the union bound.

A family is "drs" or "adrs" on its own best bits, "drs-polar-bits" (DRS on the polar code's bits, as
in the paper), or the rows of a kernel, whose codes are not split.
"""

import bisect
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache, partial

import numpy as np

from nearcap import _checks, channels
from nearcap._arrays import Floats, Indices
from nearcap.channels import BEC, Channel
from nearcap.decoders.polar_nodes import MAX_LENGTH
from nearcap.polar import construction as polar
from nearcap_papers.polar_ldgm.beyond.balanced import BalancedCode
from nearcap_papers.polar_ldgm.beyond.erasure_codes import Balanced, MessageDRS
from nearcap_papers.polar_ldgm.beyond.message_split import MessageSplitCode
from nearcap_papers.polar_ldgm.construction import drs_doubts, kernel_doubts
from nearcap_papers.polar_ldgm.descriptions import DRS, AugmentedDRS, OnKernel
from nearcap_papers.polar_ldgm.kernel_code import transform
from nearcap_papers.polar_ldgm.kernel_rules import checked_kernel
from nearcap_papers.polar_ldgm.kernels import Kernel
from nearcap_papers.polar_ldgm.lengths import channel_uses

SPLIT_FAMILIES = ("drs", "drs-polar-bits", "adrs")
POLAR = "10 11"
PolarFamily = DRS | OnKernel | MessageDRS | Balanced
_LONGEST_BALANCED = 2**16  # up to this length, one can be built at every rate


@dataclass(frozen=True)
class Task:
    """Send `length` bits over `channel`, with a frame error rate of at most `target`.

    A frame is a whole number of copies of an inner code, so its length may miss `length` by the
    fraction `slack`. Its target is then scaled in proportion.
    """

    length: int
    channel: BEC
    target: float
    slack: float = 0.05

    def __post_init__(self) -> None:
        _checks.integer("length", self.length, 1)
        _checks.probability("target", self.target)

    @cached_property
    def limit(self) -> float:
        """The highest rate that the Singleton bound allows any code, dense or not."""
        singleton = partial(channels.singleton_bound, guess=True)
        return channels.limit_rate(self.length, self.channel, self.target, singleton)

    def copies(self, inner_length: int) -> int:
        """How many codewords of this length make a frame; 0 if no number comes near enough.

        >>> [Task(100, BEC(0.5), 0.01).copies(length) for length in (24, 40, 101)]
        [4, 0, 0]
        """
        copies = round(self.length / inner_length)
        is_near = abs(copies * inner_length / self.length - 1) <= self.slack
        return copies if is_near and inner_length <= self.length else 0

    def allowed_error(self, inner_length: int) -> float:
        """The part of the target that one codeword of this length may use up."""
        return self.target * inner_length / self.length * (1 + 1e-9)

    def rate(self, code: PolarFamily | None) -> float:
        """The true rate of a code that the search has found; NaN if it has found none."""
        if code is None:
            return math.nan
        point = code.experiment(lambda _: self.channel)
        return point.k / point.length


@dataclass(frozen=True)
class Design:
    """A candidate: `copies` of the code of a `family` with `n` source bits and dimension `k`."""

    family: str
    n: int
    k: int
    max_weight: int
    copies: int = 1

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

    def description(self) -> DRS | OnKernel:
        """The code with the min-sum rule, which is exact on the BEC."""
        sizes = {"n": self.n, "k": self.k, "rule": "min-sum", "copies": self.copies}
        if self.family not in SPLIT_FAMILIES:
            return OnKernel.read({"kernel": self.family} | sizes)
        is_drs = _checks.choice("family", self.family, ["drs", "adrs"]) == "drs"
        return (DRS if is_drs else AugmentedDRS).read({"max_weight": self.max_weight} | sizes)

    def ranked_bits(self, channel: Channel) -> tuple[Indices, Floats]:
        """The source bits, best first, (n,), and the union bound of one copy for k = 0 to n."""
        whole = cache(partial(kernel_doubts, self.n, self.kernel))
        split = cache(partial(drs_doubts, self.n, self.max_weight))
        order = polar.order_by(split if self.family == "drs" else whole, channel)[::-1]
        errors = polar.errors_by(split if self.family.startswith("drs") else whole, channel)
        return order, np.concatenate([[0], errors[order].cumsum()])

    def heaviest_column(self, order: Indices, k: int) -> int:
        """The largest column weight on the first `k` bits of `order`; its bound, if it is split."""
        if self.family in SPLIT_FAMILIES:
            return self.max_weight
        used = np.zeros(self.n, np.int32)
        used[order[:k]] = 1
        return int(transform(self.kernel, used, np.add).max())


def weights_to_try(n: int, max_weight: int) -> list[int]:
    """The powers of two from the fourth root of `n` to `n`, and the reader's own `max_weight`.

    >>> weights_to_try(16, 5)
    [2, 4, 5, 8, 16]
    """
    levels = n.bit_length() - 1
    return sorted({max_weight, *(2**power for power in range(levels // 4, levels + 1))})


def inner_codes(family: str, max_weight: int, task: Task) -> Iterator[Design]:
    """A code of each length whose copies make a frame of the `task`, with no message yet."""
    design = Design(family, 1, 0, max_weight)
    while design.length <= task.length and design.n <= MAX_LENGTH:
        if copies := task.copies(design.length):
            yield replace(design, copies=copies)
        design = replace(design, n=design.n * design.kernel.size)


def highest_rates(families: Iterable[str], caps: Sequence[int], task: Task) -> list[Design]:
    """For each maximum weight in `caps`, the code of highest true rate in all the `families`.

    It uses its most reliable bits, and its union bound meets the `task`. If none does, k is 0.

    >>> highest_rates([POLAR], [1, 2], Task(4, BEC(0.5), target=0.25))[1]
    Design(family='10 11', n=2, k=1, max_weight=2, copies=2)
    """
    best = {_checks.integer("caps", cap, 1): Design(POLAR, 1, 0, cap, task.length) for cap in caps}
    for family in families:
        # A kernel's bit-channels do not depend on the weight, so one construction serves all.
        for group in [[cap] for cap in best] if family in SPLIT_FAMILIES else [list(best)]:
            for design in inner_codes(family, max(group, default=1), task):
                order, bounds = design.ranked_bits(task.channel)
                most = int(np.sum(bounds[1:] <= task.allowed_error(design.length)))
                heaviest = cache(partial(design.heaviest_column, order))
                for cap in group:
                    better = range(math.floor(best[cap].rate * design.length + 1e-9) + 1, most + 1)
                    if better and heaviest(better[0]) <= cap:
                        k = better[bisect.bisect_right(better, cap, key=heaviest) - 1]
                        best[cap] = replace(design, k=k, max_weight=cap)
    return [best[cap] for cap in caps]


def best_code(families: Iterable[str], max_weight: int, task: Task) -> DRS | OnKernel | None:
    """The code that `highest_rates` finds for one maximum weight; None if there is none."""
    [design] = highest_rates(families, [max_weight], task)
    return design.description() if design.k else None


def best_message_split(max_weight: int, task: Task) -> MessageDRS | None:
    """As `best_code`, for DRS on the message rows, by bisection over k at each length."""

    def fails(n: int, k: int) -> bool:
        code = MessageSplitCode.for_channel(n, k, task.channel, max_weight)
        is_too_long = code.length > task.length
        return is_too_long or code.union_bound(task.channel.p) > task.allowed_error(code.length)

    best, best_rate = None, 0.0
    for levels in reversed(range(min(task.length, 64 * max_weight, MAX_LENGTH).bit_length())):
        n = 2**levels
        better = range(math.floor(best_rate * n) + 1, n + 1)
        if better and not fails(n, better[0]):
            k = better[bisect.bisect_right(better, False, 1, key=partial(fails, n)) - 1]
            code = MessageSplitCode.for_channel(n, k, task.channel, max_weight)
            if code.rate > best_rate and (copies := task.copies(code.length)):
                best = MessageDRS(n=n, k=k, max_weight=max_weight, copies=copies)
                best_rate = code.rate
    return best


@lru_cache(maxsize=1)
def balanced_codes(task: Task, seed: int) -> tuple[Balanced, ...]:
    """For each inner length, the polar code of highest rate, with a balanced generator.

    The `max_weight` of each is the weight of its heaviest column.
    """
    codes = []
    for n in (2**levels for levels in range(_LONGEST_BALANCED.bit_length())):
        if copies := task.copies(n):
            bounds = np.sort(polar.error_probabilities(n, task.channel)).cumsum()
            if k := int(np.sum(bounds <= task.allowed_error(n))):
                heaviest = int(
                    BalancedCode.for_channel(n, k, task.channel, seed).column_weights.max()
                )
                codes.append(Balanced(n=n, k=k, max_weight=heaviest, copies=copies, code_seed=seed))
    return tuple(codes)


def best_balanced(max_weight: int, task: Task, seed: int) -> Balanced | None:
    """As `best_code`, among the `balanced_codes`."""
    light = [code for code in balanced_codes(task, seed) if code.max_weight <= max_weight]
    best = max(light, key=lambda code: (code.k or 0) / code.n, default=None)
    return best and best.model_copy(update={"max_weight": max_weight})
