"""The rate loss of splitting, its thresholds, and the main theorems that rest on them."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

import numpy as np

from nearcap.book.chapters.polar_ldgm.claims._fixed import fixed
from nearcap.book.claims import Claim, Erratum
from nearcap.book.comparisons import identity, limit, order, printed_number
from nearcap.book.text import listed, number
from nearcap.papers.polar_ldgm import printed
from nearcap.papers.polar_ldgm.scaling import log_benchmark

Loss = Callable[[int, int, str], Fraction]  # like `rate_loss`
Cap = Callable[[int], int]  # of the number of levels
_LEVELS = (200, 400, 800)
_STEPS = [1 / n for n in _LEVELS]


def _power(exponent: float, factor: int = 1) -> Cap:
    return lambda n: factor << round(exponent * n)


def _polylog(power: float, delta: float) -> Cap:
    """(log N')^power, rounded down to a power of two."""
    return lambda n: 1 << math.floor(power * log_benchmark(n, delta) + 1e-9)


def _slope(loss: Loss, scheme: str, cap: Cap, n: int = 2000) -> float:
    """The slope of log gamma from n to 2n levels."""
    ratio = loss(2 * n, cap(2 * n), scheme) / loss(n, cap(n), scheme)
    return (math.log2(ratio.numerator) - math.log2(ratio.denominator)) / n


def formulas(loss: Loss) -> Iterator[Claim]:
    """The printed sums for gamma, up to 7 levels."""
    cases = [(n, cap) for n in range(1, 8) for cap in range(1, 2**n + 1)]
    powers = [(n, cap) for n, cap in cases if cap.bit_count() == 1]
    slip = (
        f"at $n = 3$ and $w = 2$ it gives {printed.equation_18(3, 2)} for {loss(3, 2, 'plain')}, "
        r"because its $<$ should be $\le$"
    )
    for name, where, formula, scheme, chosen, found in [
        ("equation18", "Equation (18)", printed.equation_18, "plain", cases, slip),
        ("lemma9", "Lemma 9", printed.lemma_9, "plain", cases, "for every $w$"),
        ("lemma10", "Lemma 10", printed.lemma_10, "plain", powers, "for powers of two as $w$"),
        ("equation47", "Equation (47)", printed.equation_47, "drs", powers, "for the same $w$"),
    ]:
        kind = "DRS" if scheme == "drs" else "plain splitting"
        sides = np.array([(formula(*case), loss(*case, scheme)) for case in chosen], float).T
        statement = rf"The sum gives the rate loss $\gamma$ of {kind}"
        yield fixed(name, where, statement, "equality", found, identity(*sides), kind="misprint")


def thresholds(loss: Loss) -> Iterator[Claim]:
    """The three constants, and the exponents of (21), from the slopes of the exact counts."""
    plain, drs, adrs = (_slope(loss, scheme, _power(0.6)) for scheme in ("plain", "drs", "adrs"))
    for name, where, symbol, text, value in [
        (
            "epsilon-star",
            "Proposition 12",
            r"$\epsilon^*$ of plain splitting",
            "0.085",
            0.1 + plain,
        ),
        ("lambda-star", "Proposition 19", r"$\lambda^*$ of DRS", "0.585", 0.6 + drs),
        (
            "lambda-dagger",
            "Proposition 24",
            r"$\lambda^\dagger$ of A-DRS",
            "0.631",
            0.6 / (1 - adrs),
        ),
    ]:
        statement, found = f"The threshold {symbol} is {text}", f"{value:.5f}, from the slope"
        yield fixed(name, where, statement, text, found, printed_number(value, text))

    star, falls = math.log2(3) - 1.5, r"$\gamma$ falls with the exponent $\epsilon^* - \epsilon'$"
    grows = r"Below $\epsilon^*$, $\gamma$ has the exponent of the term with the largest $\alpha$"
    for name, statement, excess, exponent, kind in [
        ("equation21", rf"Just above $\epsilon^*$, {falls}", 0.125, star - 0.125, ""),
        ("equation21-far", rf"Far above $\epsilon^*$ too, {falls}", 0.25, star - 0.25, "error"),
        ("equation21-below", grows, 0.05, printed.lemma_11(0.05, 0.45), "misprint"),
    ]:
        slopes = [_slope(loss, "plain", _power(0.5 + excess), n) for n in _LEVELS]
        text = rf"{exponent:.3f} at $\epsilon'$ = {excess}"
        found = f"the exact counts have the slope {slopes[-1]:.3f}, and the threshold stands"
        comparison = limit(slopes, exponent, _STEPS)
        yield fixed(name, "Equation (21)", statement, text, found, comparison, kind=kind)

    uneven = _power(0.6, factor=3)
    slopes, wanted = (
        [_slope(loss, "drs", uneven, n) for n in _LEVELS],
        _slope(loss, "plain", uneven),
    )
    yield fixed(
        "remark3",
        "Remark 3",
        "In the limit, DRS loses no more rate than plain splitting",
        "the same exponent",
        f"under the cap $3 N^{{0.6}}$, where the two differ, plain splitting has {wanted:.5f}",
        limit(slopes, wanted),
    )


def theorem_22_losses(loss: Loss) -> str:
    """The counterexample to Theorem 22, at the edge of its range of delta that favours it most."""
    levels, cap = (20, 40, 100), _polylog(1.2, delta=0.5)
    values = listed(number(float(loss(n, cap(n), "drs"))) for n in levels)
    return (
        r"with $\beta = 0.25$ and $\lambda = 0.6$, every allowed $\delta$ gives a cap of about "
        rf"$N^{{0.3}}$ at most, under which splitting adds at least about {values} times the "
        rf"length at $\log N$ = {listed(levels)}"
    )


def theorems(loss: Loss) -> Iterator[Claim]:
    """Whether the rate still reaches capacity under the cap that each main theorem promises."""
    vanishes = r"$\gamma \to 0$"
    slope = _slope(loss, "plain", _polylog(1.4, delta=0.11))
    yield fixed(
        "theorem14",
        "Theorem 14",
        r"For the stated $\beta$, plain splitting to $(\log N')^{1+\epsilon}$ costs no rate",
        vanishes,
        rf"with $\epsilon = 0.4$, $\beta = 0.45$ and $\delta = 0.11$, $\log\gamma$ has the slope "
        f"{slope:.3f} in $n$. The error bound is Proposition 6",
        order(slope, 0),
    )
    slope = _slope(loss, "drs", _polylog(1.2, delta=0.5))
    yield fixed(
        "theorem22",
        "Theorem 22",
        r"For any $\beta < 1/2$, $\lambda > \lambda^*$ and $\delta > 1 - 2\beta$, DRS reaches "
        r"capacity under the cap $(\log N')^{2\lambda}$",
        vanishes,
        rf"{theorem_22_losses(loss)}; $\log\gamma$ has the slope {slope:+.3f} in $n$",
        order(slope, 0),
        kind="error",
        erratum=Erratum(
            "Theorem 22 needs one more condition",
            r"The theorem holds if $\lambda(1-\delta) > \lambda^*$. Such a $\delta$ exists when "
            r"$2\beta\lambda > \lambda^*$, which is the condition of Theorem 14.",
            r"The promised cap is about $N^{\lambda(1-\delta)}$, but the proof splits at "
            rf"$N^\lambda$. For example, {theorem_22_losses(loss)}.",
            r"The exponents 1.17 and 1.262, Results 4 and 5, and Theorem 26 with $n'$ left free: "
            r"choose $\delta$ small.",
        ),
    )
    free, tied = (_slope(loss, "adrs", _polylog(1.32, delta)) for delta in (0.02, 0.5))
    yield fixed(
        "theorem26",
        "Theorem 26",
        r"For some $n'$, A-DRS reaches capacity under the cap $(\log N')^{2\lambda}$",
        vanishes,
        rf"with $\lambda = 0.66$ and $\delta = 0.02$, $\log\gamma$ has the slope {free:.3f} in "
        rf"$n$. The theorem names no $n'$; with that of Theorem 22 at $\beta = 0.25$, the slope "
        f"would be {tied:+.3f}",
        order(free, 0),
    )
