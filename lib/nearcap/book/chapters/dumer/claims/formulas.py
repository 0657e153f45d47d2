"""Claims that need no simulation. Each function takes the formulas that it judges."""

import functools
import itertools
import math
import operator
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import scipy

from nearcap.book.claims import Claim, Erratum
from nearcap.book.comparisons import agreement, identity, limit, order, printed_number
from nearcap.book.comparisons import bound as at_most
from nearcap.book.text import listed, number
from nearcap.papers import dumer
from nearcap.papers.dumer.gaussian import q_function

Formula = Callable[..., Any]
_TABLE_1 = {(18, 0): ".60", (18, 1): ".22", (18, 2): ".04", (30, 0): ".43", (30, 1): ".08"}


def biorthogonal(bound: Formula, exact: Formula, limit_db: float) -> Iterator[Claim]:
    """Table 1, and the Shannon limit `limit_db` of BPSK at a tiny rate."""
    entries = [printed_number(bound(*at), printed) for at, printed in _TABLE_1.items()]
    yield Claim(
        "table1",
        "Table 1",
        "The bound $P_m$ has these values at 0, 1 and 2 dB for $m = 18$, and 0 and 1 dB for 30",
        ", ".join(_TABLE_1.values()),
        ", ".join(number(bound(*at), 3) for at in _TABLE_1),
        functools.reduce(operator.and_, entries),
        uses=[],
        kind="rounding",
    )
    yield Claim(
        "p30-2db",
        "Table 1",
        "At 2 dB, $P_{30}$ is .0045",
        ".0045",
        f"{bound(30, 2):.5f}, or {bound(30, 10 * math.log10(1.58)):.4f} if 2 dB is taken as 1.58",
        printed_number(bound(30, 2), ".0045"),
        uses=[],
        kind="rounding",
    )
    bounds, rates = np.array([(bound(*at), exact(*at)) for at in [*_TABLE_1, (30, 2)]]).T
    yield Claim(
        "biorthogonal-bound",
        "Section 1",
        "$P_m$ bounds the word error rate of a biorthogonal code from above",
        "upper bound",
        f"in Table 1 it is {min(bounds / rates):.1f} to {max(bounds / rates):.1f} times the rate",
        at_most(rates, bounds),
        uses=[],
        kind="error",
    )
    yield Claim(
        "shannon-limit",
        "Section 1",
        "The Shannon limit at a vanishing rate is -1.5917 dB",
        "-1.5917",
        f"{limit_db:.6f} dB for BPSK at rate $10^{{-8}}$",
        printed_number(limit_db, "-1.5917"),
        uses=[],
        kind="rounding",
    )


def weights(encode: Formula, m: int) -> Iterator[Claim]:
    """Equation (1), on every codeword of C_m."""
    messages = np.array(list(itertools.product([0, 1], repeat=m)))
    found, ones = encode(messages).sum(axis=1), messages.sum(axis=1)
    yield Claim(
        "weights",
        "(1)",
        "A message with $s$ ones has weight $s(m - s + 1)$, so the distance is $m$",
        "$s(m - s + 1)$",
        f"the least weight in $C_{{{m}}}$ is {found[1:].min()}",
        identity(found, ones * (m - ones + 1)),
        uses=[],
        kind="error",
    )


def _mean_square_offset(snr: float) -> float:
    """G of (28) where x equals sigma squared, by quadrature."""
    return scipy.integrate.quad(
        lambda z: math.tanh(snr + math.sqrt(snr) * z) ** 2 * math.exp(-z * z / 2), -12, 12
    )[0] / math.sqrt(2 * math.pi)


def offsets(offset_map: Formula) -> Iterator[Claim]:
    """Lemmas 7 and 8 on the map R_c, and its threshold."""
    x, constants = np.geomspace(1e-6, 1, 400), [0.5, 1, 1.001, 2, 16]
    roots = [np.count_nonzero(np.diff(offset_map(x, c) > x)) for c in constants]
    yield Claim(
        "roots",
        "Lemma 8",
        r"(18) has no positive root for $c \le 1$, and one for $c > 1$",
        "0 and 1",
        f"a grid shows {listed(roots)} at $c$ = {listed(constants)}",
        identity(roots, np.greater(constants, 1)),
        uses=[],
        kind="error",
    )
    threshold = scipy.optimize.brentq(
        lambda db: offset_map(1e-9, dumer.c_from_ebn0(db)) - 1e-9, -20, 10
    )
    yield Claim(
        "threshold",
        "Figure 1",
        "The threshold is at -6 dB",
        "-6",
        f"the slope at the origin is 1 at {threshold:.2f} dB",
        printed_number(threshold, "-6"),
        uses=[],
        kind="rounding",
    )
    yield Claim(
        "moments",
        "Lemma 7",
        "The mean and the mean square of the offsets stay equal",
        "$F_c = G_c$",
        "(27) and (28) by two quadratures, at $c = 4$",
        identity([_mean_square_offset(4 * at) for at in x[::21]], offset_map(x[::21], 4), True),
        uses=[],
        kind="error",
    )


def recursion(ber: Formula, flips: Formula) -> Iterator[Claim]:
    """The forms of the flip probability `flips`, and of the formula `ber` that rests on it."""
    points = np.arange(-5, 9)
    tightening = ber(points, m=128) / ber(points)
    yield Claim(
        "finite-tightens",
        "Section 4",
        "The finite-length form (47) tightens the BER formula (21)",
        "slightly",
        f"from -5 to 8 dB it multiplies (21) by {min(tightening):.2f} to {max(tightening):.3f}",
        order(tightening, 1),
        uses=["m"],
        kind="wording",
    )
    meeting = ber([6, 7, 8], m=128) / dumer.ml_lower_bound([6, 7, 8])
    yield Claim(
        "finite-meets-ml",
        "Figure 2",
        "At high SNR the finite-length form coincides with (9)",
        "completely coincides",
        f"at 6, 7 and 8 dB their ratio is {listed(f'{ratio:.2f}' for ratio in meeting)}",
        agreement(meeting, 1, error_rates=True),
        uses=["m"],
        kind="wording",
    )
    printed, proved = flips(points), flips(points, flips="proof")
    shift = np.abs(ber(points, flips="proof") / ber(points) - 1).max()
    example = rf"at -4 dB the proof gives $P_\infty$ = {proved[1]:.3f}, and (19) {printed[1]:.3f}"
    yield Claim(
        "recursion",
        "(19), (20)",
        "These integrals are the ones that the proof of Theorem 4 derives",
        r"$Q(c_\ell t)$",
        rf"the proof has $Q(t \sqrt c)$; {example}",
        identity(printed, proved, numerical=True),
        uses=[],
        kind="error",
        erratum=Erratum(
            "Theorem 4 states one recursion and derives another",
            r"To match the proof, (19) and (20) need $Q(t \sqrt c)$ in place of $Q(c_\ell t)$.",
            f"The two differ from the second iteration on: {example}.",
            f"The form of (21), whose value moves by at most {shift:.0%} from -5 to 8 dB.",
        ),
    )


def high_snr(ber: Formula, flips: Formula) -> Iterator[Claim]:
    """What the same two formulas tend to as c grows."""
    points = np.array([14, 17, 20])
    c = dumer.c_from_ebn0(points)
    star, steps = q_function(np.sqrt(c)), (1 / c).tolist()
    gains = 10 * np.log10(scipy.special.ndtri(ber(points)) ** 2 / 2) - points
    yield Claim(
        "gain",
        "Abstract",
        "The gain over uncoded modulation tends to 3 dB",
        "3 dB",
        f"by (21) it is {listed(f'{gain:.2f}' for gain in gains)} dB at 14, 17 and 20 dB",
        limit(gains, 3, steps),
        uses=[],
        kind="error",
    )
    flipped, wrong = flips(points) / star, ber(points) / star
    example = (
        rf"at 20 dB the recursion gives {flipped[-1]:.2f} and {wrong[-1]:.2f} times $Q(\sqrt c)$"
    )
    yield Claim(
        "high-snr-flips",
        "Section 4",
        r"At high SNR, $P_\infty$ approaches $Q(\sqrt c)$, and so (21) approaches $2Q(\sqrt c)$",
        "1 and 2",
        example,
        limit(flipped, 1, steps) & limit(wrong, 2, steps),
        uses=[],
        kind="error",
        erratum=Erratum(
            "The high-SNR constant does not follow from Theorem 4",
            r"By (19) and (20), $P_\infty \sim (1 + \sqrt e)\,Q(\sqrt c)$, and (21) tends to "
            r"$(2 + \sqrt e)\,Q(\sqrt c)$.",
            r"$S_0 = Q(c / \sqrt{c + 1})$ tends to $\sqrt e\,Q(\sqrt c)$, so it does not vanish "
            f"beside $P_0$: {example}.",
            "The gain of 3 dB, which no constant factor changes.",
        ),
    )
