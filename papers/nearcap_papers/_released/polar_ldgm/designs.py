"""The search for codes in the notebooks of 2532390 and b6f0fb9, over today's `beyond.search`."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import astuple, replace
from typing import Any

import scipy

from nearcap.channels import BEC, Channel
from nearcap_papers.polar_ldgm.beyond import search
from nearcap_papers.polar_ldgm.beyond.message_split import MessageSplitCode
from nearcap_papers.polar_ldgm.codes import dimensions

POLAR = search.POLAR


class Design(search.Design):
    """A design that also gives its experiment and its union bound."""

    @classmethod
    def at_rate(cls, scheme: str, n: int, max_weight: int, rate: float) -> "Design":
        """The one "drs" or "adrs" code whose true rate is nearest to `rate`."""
        return cls(scheme, n, dimensions(n, rate, max_weight, scheme)[0], max_weight)

    def experiment(self, channel: Channel) -> Any:
        """The point that simulates this code, constructed for `channel`."""
        rule = "min-sum" if isinstance(channel, BEC) else "exact"
        return self.description().model_copy(update={"rule": rule}).experiment(lambda _: channel)

    def union_bound(self, channel: Channel) -> float:
        """The sum of all message bits' error probabilities; on AWGN, an approximation of it."""
        if self.family == "drs-polar-bits" or not self.k:
            return self.copies * float(self.ranked_bits(channel)[1][self.k])
        return self.experiment(channel).union_bound()


def highest_rates(
    families: Iterable[str], caps: Sequence[int], total: int, channel: BEC, target: float
) -> list[Design]:
    """As today's, but the copies need not add up to nearly `total`."""
    found = search.highest_rates(families, caps, search.Task(total, channel, target, math.inf))
    return [Design(*astuple(design)) for design in found]


def best_message_split(cap: int, total: int, channel: BEC, target: float) -> MessageSplitCode:
    """The same for DRS on the message rows."""
    best = search.best_message_split(cap, search.Task(total, channel, target, math.inf))
    if best is None or best.k is None:
        return MessageSplitCode(1, [0], cap)
    return MessageSplitCode.for_channel(best.n, best.k, channel, cap)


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
    for inner in search.inner_codes(family, max_weight, search.Task(total, BEC(0), target, 0.1)):
        design = Design(*astuple(replace(inner, k=min(round(rate * inner.length), inner.n))))
        if abs(design.rate / rate - 1) <= 0.01:
            erasure = tolerated_erasure(design, target)
            order, _ = design.ranked_bits(BEC(erasure))
            if design.heaviest_column(order, design.k) <= max_weight:
                found[design] = erasure
    return max(found, key=found.__getitem__, default=None)
