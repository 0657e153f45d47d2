"""Table I as the paper prints it, and beside it as we compute it."""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from nearcap_papers.ara.catalogue import SELF_MATCHED_B, Cuts, Row


class Entry(NamedTuple):
    """The three printed cells in TeX, each followed by its value.

    `p_range` takes b, and `complexity` takes p and b. `exponent` is the power of M in the gap,
    or of ln M for a self-matched ensemble.
    """

    range_text: str
    p_range: Callable[[float], tuple[float, float]]
    gap_text: str
    exponent: float
    complexity_text: str
    complexity: Callable[[float, float], float] | None


def _margin(b: float) -> float:
    return 1 / (1 - (13 - math.sqrt(61)) / 9 * (b + math.log(1 - b)))


def _degree(b: float) -> float:
    return -(b**2) / ((1 - b) * (b + math.log(1 - b)))


_UNBOUNDED = Entry("(0, 1)", lambda b: (0, 1), "M^{-1}", -1, r"\log(1/\varepsilon)", None)
_FAST, _SLOW, _EXPONENTIAL = ("M^{-3/2}", -1.5), ("M^{-1/2}", -0.5), (r"b^M/\ln^2 M", -2)

TABLE_ONE = {
    "LDPC Tornado": _UNBOUNDED,
    "LDPC CR-k": _UNBOUNDED,
    "SIRA": _UNBOUNDED,
    "NSIRA CR-3": Entry(
        "(0, 0.95)", lambda b: (0, 0.95), *_FAST, r"\frac{5}{1-p}", lambda p, b: 5 / (1 - p)
    ),
    "NSIRA BR-3": Entry(
        "(0, 1/13)", lambda b: (0, 1 / 13), *_SLOW, r"3+\frac{2}{1-p}", lambda p, b: 3 + 2 / (1 - p)
    ),
    "NSIRA SM": Entry(
        r"\text{Eq. 57}",
        lambda b: (0, 1 - _margin(b)),
        *_EXPONENTIAL,
        r"\text{Eq. 58}",
        lambda p, b: 2 / (1 - p) + _degree(b),
    ),
    "ARA CR-3": Entry(
        "(0.616, 1)",
        lambda b: (0.616, 1),
        *_FAST,
        r"3+\frac{5p}{1-p}",
        lambda p, b: 3 + 5 * p / (1 - p),
    ),
    "ARA BR-3": Entry(
        "(0, 0.348)",
        lambda b: (0, 0.348),
        *_FAST,
        r"6+\frac{2p}{1-p}",
        lambda p, b: 6 + 2 * p / (1 - p),
    ),
    "ARA SM": Entry(
        r"\text{Eq. 48}",
        lambda b: (_margin(b), 1 - _margin(b)),
        *_EXPONENTIAL,
        r"\text{Eq. 50}",
        lambda p, b: (3 - p) / (1 - p) + p * _degree(b),
    ),
    "ALDPC CR-3": Entry(
        "(12/13, 1)",
        lambda b: (12 / 13, 1),
        *_SLOW,
        r"\frac{3(1+p)}{1-p}",
        lambda p, b: 3 * (1 + p) / (1 - p),
    ),
    "ALDPC BR-3": Entry(
        "(0.05, 1)", lambda b: (0.05, 1), *_FAST, r"\frac{6}{1-p}", lambda p, b: 6 / (1 - p)
    ),
    "ALDPC SM": Entry(
        r"\text{Eq. 60}",
        lambda b: (_margin(b), 1),
        *_EXPONENTIAL,
        r"\text{Eq. 61}",
        lambda p, b: (3 + p * _degree(b)) / (1 - p),
    ),
}

HEADERS = {
    "ensemble": "Ensemble",
    "printed_range": "Range, printed",
    "range": "Range, ours",
    "printed_gap": "Gap, printed",
    "gap": "Gap, split",
    "lowered_gap": "Gap, lowered",
    "p": "$p$",
    "printed_complexity": r"$\chi$, printed",
    "complexity": r"$\chi$, ours",
}


def table_rows(table: Iterable[Row]) -> list[dict[str, Any]]:
    """The cells of the chapter's Table I, with TeX between dollar signs."""

    def decay(cuts: Cuts) -> str:
        power = f"{{{cuts.gap_exponent:z.2f}}}"
        return rf"$b^M \ln^{power} M$" if cuts.b else f"$M^{power}$"

    rows = []
    for name, (low, high), limit, split, lowered in table:
        entry = TABLE_ONE[name]
        printed = f"${entry.complexity_text}$"
        ours = rf"{split.complexity_growth:.2f} $\ln(1/\varepsilon)$"
        if limit and entry.complexity:
            printed += f" = {entry.complexity(limit.p, SELF_MATCHED_B):.2f}"
            ours = f"{limit.complexity:.2f}"
        rows.append(
            {
                "ensemble": name,
                "printed_range": f"${entry.range_text}$",
                "range": f"{low:.3g} to {high:.3g}",
                "printed_gap": f"${entry.gap_text}$",
                "gap": decay(split),
                "p": limit.p if limit else 0.5,
                "printed_complexity": printed,
                "complexity": ours,
                "lowered_gap": decay(lowered) if limit else "",
            }
        )
    return rows
