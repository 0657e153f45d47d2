"""The rate loss of splitting, its thresholds, and the main theorems that rest on them."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

import numpy as np

from nearcap_book.claims import Claim
from nearcap_book.comparisons import identity, limit, order, printed_number
from nearcap_book.text import listed, number
from nearcap_book.wording import Wording
from nearcap_papers.polar_ldgm import printed
from nearcap_papers.polar_ldgm.scaling import log_benchmark

Loss = Callable[[int, int, str], Fraction]  # like `rate_loss`
Cap = Callable[[int], int]  # of the number of levels
_claim = Wording("polar_ldgm")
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
    for name, formula, scheme, chosen in [
        ("equation18", printed.equation_18, "plain", cases),
        ("lemma9", printed.lemma_9, "plain", cases),
        ("lemma10", printed.lemma_10, "plain", powers),
        ("equation47", printed.equation_47, "drs", powers),
    ]:
        sides = np.array([(formula(*case), loss(*case, scheme)) for case in chosen], float).T
        yield _claim(name, identity(*sides), theirs=formula(3, 2), ours=loss(3, 2, scheme))


def thresholds(loss: Loss) -> Iterator[Claim]:
    """The three constants, and the exponents of (21), from the slopes of the exact counts."""
    plain, drs, adrs = (_slope(loss, scheme, _power(0.6)) for scheme in ("plain", "drs", "adrs"))
    found = {
        "epsilon-star": 0.1 + plain,
        "lambda-star": 0.6 + drs,
        "lambda-dagger": 0.6 / (1 - adrs),
    }
    for name, value in found.items():
        yield _claim(name, printed_number(value, _claim.printed(name)), value=value)

    star = math.log2(3) - 1.5
    for name, excess, exponent in [
        ("equation21", 0.125, star - 0.125),
        ("equation21-far", 0.25, star - 0.25),
        ("equation21-below", 0.05, printed.lemma_11(0.05, 0.45)),
    ]:
        slopes = [_slope(loss, "plain", _power(0.5 + excess), n) for n in _LEVELS]
        comparison = limit(slopes, exponent, _STEPS)
        yield _claim(name, comparison, excess=excess, theirs=exponent, ours=slopes[-1])

    uneven = _power(0.6, factor=3)
    slopes = [_slope(loss, "drs", uneven, n) for n in _LEVELS]
    wanted = _slope(loss, "plain", uneven)
    yield _claim("remark3", limit(slopes, wanted), drs=slopes[-1], plain=wanted)


def theorem_22_losses(loss: Loss) -> str:
    """The counterexample to Theorem 22, at the edge of its range of delta that favours it most."""
    levels, cap = (20, 40, 100), _polylog(1.2, delta=0.5)
    values = listed(number(float(loss(n, cap(n), "drs"))) for n in levels)
    return (
        r"with $\beta = 0.25$ and $\lambda = 0.6$, every allowed $\delta$ gives a weight of about "
        rf"$N^{{0.3}}$ at most, for which splitting adds at least about {values} times the "
        rf"length at $\log N$ = {listed(levels)}"
    )


def theorems(loss: Loss) -> Iterator[Claim]:
    """Whether the rate still reaches capacity at the weight that each main theorem promises."""
    slope = _slope(loss, "plain", _polylog(1.4, delta=0.11))
    yield _claim("theorem14", order(slope, 0), slope=slope)
    slope = _slope(loss, "drs", _polylog(1.2, delta=0.5))
    yield _claim("theorem22", order(slope, 0), slope=slope, example=theorem_22_losses(loss))
    free, tied = (_slope(loss, "adrs", _polylog(1.32, delta)) for delta in (0.02, 0.5))
    yield _claim("theorem26", order(tied, 0), tied=tied, free=free)
