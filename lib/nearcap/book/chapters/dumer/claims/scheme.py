"""Claims on the multilevel scheme, and on the work of decoding."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np
import scipy

from nearcap.book.claims import Claim
from nearcap.book.comparisons import agreement, bound, identity, limit, order, printed_number
from nearcap.book.text import listed, number, span
from nearcap.montecarlo.curves import Curve
from nearcap.papers import dumer
from nearcap.papers.dumer.gaussian import Floats
from nearcap.papers.dumer.rates import OperatingPoint

# For each b: the rate, kappa in dB, and the gap to ln 2.
TABLE_2 = {
    100: ("0.404", "-1.5655", "6e-3"),
    1000: ("0.3621", "-1.5890", "7e-4"),
    10000: ("0.3623", "-1.5915", "6e-5"),
    25000: ("0.3623", "-1.5917", "1e-5"),
}


def ideal_rates(best: Callable[[int], OperatingPoint], integral: float) -> Iterator[Claim]:
    """Table 2 and its limit, from the `best` point for each b and the integral of (59) at c = 1."""
    least = {b: best(b) for b in TABLE_2}
    for b, (rate, kappa, gap) in TABLE_2.items():
        ours, theirs = least[b], dumer.operating_point_at_rate(float(rate), b)
        # The paper does not print its c. Its kappa must be within reach, may be cut short on the
        # safe side, and may belong to the best c or to the one that gives the printed rate.
        reached = bound(round(ours.ebn0_db, 4), float(kappa))
        yield Claim(
            f"kappa-{b}",
            "Table 2",
            rf"With $b$ = {b}, this rate, $\kappa$ and gap to the limit can be reached",
            f"{rate}, {kappa} dB, {number(float(gap))}",
            f"that rate gives {theirs.ebn0_db:.5f} dB and {number(theirs.gap, 3)}, and the best "
            f"$c$ gives {ours.ebn0_db:.5f} dB and {number(ours.gap, 3)}",
            reached
            & printed_number(theirs.ebn0_db, kappa, about=True)
            & (printed_number(theirs.gap, gap) | printed_number(ours.gap, gap)),
            uses=[],
            kind="rounding",
            after_data=True,
        )
    yield Claim(
        "limit",
        "Theorem 11",
        "With many levels, the least SNR tends to the Shannon limit",
        r"$\ln 2$",
        rf"the integral of (59) at $c = 1$ gives $\kappa$ = {1 / (4 * integral):.7f}, and the gaps "
        "of Table 2 fall as $1/b$",
        identity(1 / (4 * integral), math.log(2), numerical=True)
        & limit([point.gap for point in least.values()], 0, [1 / b for b in least]),
        uses=[],
        kind="error",
    )


def first_round(code: dumer.MultilevelCode) -> Iterator[Claim]:
    """Whether `code`, the paper's design with no anchor, has lost the lightest word of C_m."""
    last_inputs = np.zeros(code.k, np.uint8)
    last_inputs[np.cumsum([outer.k for outer in code.outer]) - 1 - code.anchor] = 1
    weight, m = int(code.encode(last_inputs).sum()), code.inner.m
    yield Claim(
        "first-round",
        "Section 5",
        "Round 0 is assumed to have a vanishing word error rate, also at the positive rate that "
        "Table 2 counts for it",
        r"WER $\to 0$",
        f"with all rates positive, the word that inverts every level has weight {weight} at $m$ = "
        rf"{m}. Weight $m$ keeps the word error rate near $Q(\sqrt c)$ or above. A first rate of "
        "0, which the paper allows, or one fixed bit avoids this, so Theorem 11 stands",
        order(m, weight),
        uses=[],
        kind="wording",
    )


def growth(curves: Sequence[Curve]) -> Iterator[Claim]:
    """Statement 1 as a trend; each curve's code is m, and they come in rising order."""
    levels, ends = [1e-2, 3e-3, 1e-3], (curves[-1], curves[0])
    long, short = ([curve.crossing(level, interpolate=True) for level in levels] for curve in ends)
    yield Claim(
        "longer-is-better",
        "Statement 1",
        "Longer codes reach a small BER nearer to the Shannon limit",
        "vanishing BER above $\\ln 2$",
        f"BER {listed(levels)} take {listed(map(span, short))} dB with $m$ = {curves[0].code}, and "
        f"{listed(map(span, long))} dB with {curves[-1].code}. This is a trend and not the limit: "
        f"at {curves[0].x[0]:g} dB the BER is {listed(number(c.estimates[0].ber) for c in curves)} "
        f"for $m$ = {listed(curve.code for curve in curves)}",
        order(long, short),
        uses=["multilevel_m", "levels"],
        kind="error",
        after_data=True,
    )


def work(inner: Mapping[int, Floats], multilevel: Mapping[int, Floats]) -> Iterator[Claim]:
    """The check updates of some frames at each length n, for C_m and for the multilevel code."""
    for name, where, title, updates in [
        ("work-inner", "Section 4", "$C_m$", inner),
        ("work-multilevel", "Theorem 11", "the multilevel code", multilevel),
    ]:
        n = np.concatenate([np.full(len(found), length) for length, found in updates.items()])
        fit = scipy.stats.linregress(np.log(n), np.log(np.hstack([*updates.values()]) / np.log(n)))
        exponent = fit.slope - 1.96 * fit.stderr, fit.slope + 1.96 * fit.stderr
        yield Claim(
            name,
            where,
            rf"Decoding {title} takes of the order of $n \ln n$ operations",
            r"$n^1 \ln n$",
            rf"for $n$ from {n.min()} to {n.max()}, the check updates grow as $n^a \ln n$ with "
            f"$a$ = {span(exponent)}",
            bound(exponent, 1) | agreement(exponent, 1),
            uses=[],
            kind="error",
        )
