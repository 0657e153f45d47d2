"""Table I, recomputed: the range of p, the complexity and the gap to capacity of each ensemble."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from nearcap_papers.ara.classical import check_degree_for, check_regular_ldpc, sira, tornado
from nearcap_papers.ara.degrees import Distribution
from nearcap_papers.ara.ensemble import Ensemble
from nearcap_papers.ara.layouts import DUALS
from nearcap_papers.ara.positivity import nonnegative_range
from nearcap_papers.ara.regular import bit_regular, bit_regular_pair, check_regular
from nearcap_papers.ara.self_matched import SelfMatched, self_matched_pair

SELF_MATCHED_B = 0.95  # above the least b at p = 1/2, so that the range of p is more than a point
_REGULAR_P = {"nsira": (0.5, 0.05), "ara": (0.7, 0.3), "aldpc": (0.95, 0.5)}  # check-, bit-regular


class Cuts(NamedTuple):
    """Two truncations of one ensemble; `b` is that of a self-matched one."""

    near: Ensemble
    nearer: Ensemble
    b: float | None = None

    @property
    def gap_exponent(self) -> float:
        """The e in gap ~ M**e; for a self-matched ensemble, in gap ~ b**M (ln M)**e."""
        low, high = _depth(self.near), _depth(self.nearer)
        change = math.log(self.nearer.gap / self.near.gap)
        if self.b:
            change -= (high - low) * math.log(self.b)
            return change / math.log(math.log(high) / math.log(low))
        return change / math.log(high / low)

    @property
    def complexity_growth(self) -> float:
        """The edges per message bit that it costs to divide the gap by e."""
        added = self.nearer.complexity - self.near.complexity
        return added / math.log(self.near.gap / self.nearer.gap)


class Row(NamedTuple):
    """One ensemble of Table I, at an erasure rate in its range.

    The `limit` is None where the complexity is unbounded. It is cut in two ways: `split` by
    `Ensemble.truncated`, and `lowered` by the function of that name.
    """

    name: str
    p_range: tuple[float, float]
    limit: Ensemble | None
    split: Cuts
    lowered: Cuts


def lowered(ensemble: Ensemble, max_degree: int) -> Ensemble:
    """Bits above degree M become pilots, and the edges of larger checks go to checks of degree M.

    This is the truncation of Section VII-A with the edges kept. A fraction 10 / M of those that
    move goes to checks of degree 1 instead, which keeps density evolution from stalling at `p`.
    """
    edges = ensemble.checks.edge_fractions(max_degree)
    moved = max(0.0, 1 - edges.sum())
    share = min(1, 10 / max_degree)
    edges[[1, -1]] += moved * share, moved * (1 - share)
    bits = Distribution.of(ensemble.bit_degrees(max_degree), ensemble.bits.mean)
    return Ensemble(ensemble.layout.name, bits, Distribution.of_edges(edges), ensemble.p)


def _depth(ensemble: Ensemble) -> int:
    return ensemble.bits.max_degree or 0


def table_one() -> list[Row]:
    """The twelve rows in the paper's order."""
    return [*_unbounded_rows(), *_bounded_rows()]


def _unbounded_rows() -> Iterator[Row]:
    def check_regular_up_to(p: float, max_degree: int) -> Ensemble:
        return check_regular_ldpc(p, check_degree_for(p, max_degree))

    builders = {"LDPC Tornado": tornado, "LDPC CR-k": check_regular_up_to, "SIRA": sira}
    for name, build in builders.items():
        cuts = Cuts(build(0.5, 1000), build(0.5, 4000))
        yield Row(name, _range_near_capacity(build), None, cuts, cuts)


def _range_near_capacity(build: Callable[[float, int], Ensemble]) -> tuple[float, float]:
    """These series are positive for every p, so just scan for a gap below 5%."""
    good = [p for p in (0.05, 0.25, 0.5, 0.75, 0.95) if build(p, 10_000).gap < 0.05]
    return min(good), max(good)


def _check_regular_pair(p: float, layout: str) -> tuple[Distribution, Distribution]:
    return bit_regular_pair(1 - p, DUALS[layout])


def _bounded_rows() -> Iterator[Row]:
    pair: Any
    for layout, (check_p, bit_p) in _REGULAR_P.items():
        matched_pair = partial(self_matched_pair, b=SELF_MATCHED_B)
        for kind, limit, pair, (near, nearer) in [
            ("CR-3", check_regular(check_p, layout), _check_regular_pair, (1000, 4000)),
            ("BR-3", bit_regular(bit_p, layout), bit_regular_pair, (1000, 4000)),
            ("SM", SelfMatched(0.5, SELF_MATCHED_B, layout), matched_pair, (200, 400)),
        ]:
            p_range = nonnegative_range(partial(pair, layout=layout))
            b = SELF_MATCHED_B if kind == "SM" else None
            split = Cuts(limit.truncated(near), limit.truncated(nearer), b)
            low = Cuts(lowered(limit, near), lowered(limit, nearer), b)
            yield Row(f"{layout.upper()} {kind}", p_range, limit, split, low)
