"""Appendices B and C: the self-matched coefficients, their tail, and their signs."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import scipy

from nearcap_book.claims import Claim
from nearcap_book.comparisons import agreement, bound, identity, limit, order, printed_number
from nearcap_papers import ara
from nearcap_papers.ara import SelfMatched, coefficients, positivity
from nearcap_papers.ara.claims.theory import fixed
from nearcap_papers.ara.degrees import Function
from nearcap_papers.ara.self_matched import log_tail

MODERATE = np.arange(20, 201)  # the degrees that we take for "moderate to large"
FAR = np.array([200, 1000, 5000])


def over_exact(ensemble: SelfMatched, k: Any, sequence: str = "L", **form: Any) -> Any:
    """The asymptotic form of a sequence over its exact values, at the rising degrees `k`."""
    asymptotic = coefficients.asymptotic_fractions(ensemble, k, sequence, **form)
    return asymptotic / coefficients.exact_fractions(ensemble, k, sequence)


def recursion(half: SelfMatched, depth: int = 400) -> Iterator[Claim]:
    """The algorithm of Appendix B against long division. The coefficient of degree 6 is zero."""
    ours, theirs = half.bit_degrees(depth), coefficients.appendix_b(half, depth)
    equal = identity(np.delete(ours, [0, 1, 6]), np.delete(theirs, [0, 1, 6]))
    yield fixed("appendix-b", equal, depth=depth)


def match(half: SelfMatched) -> Iterator[Claim]:
    """What the paper reads from Fig. 9."""

    def ratios(ensemble: SelfMatched) -> Any:
        form = {"printed": True, "terms": 2}
        return np.array([over_exact(ensemble, MODERATE, s, **form) for s in coefficients.SEQUENCES])

    at_half = ratios(half)
    comparison = agreement(at_half, 1)
    good = [k for k, each in zip(MODERATE, at_half.T, strict=True) if agreement(each, 1).finding]
    if good and not comparison.finding:
        comparison = comparison.left_open("because our copy does not show which degrees are meant")
    worst = np.abs(at_half - 1).max()
    yield fixed("asymptotic-match", comparison, good=good, worst=worst, degrees=MODERATE)
    others = np.array([np.abs(ratios(SelfMatched(p)) - 1).max() for p in (0.4, 0.45, 0.55, 0.6)])
    yield fixed("asymptotic-best", order(worst, others), worst=worst, others=others)


def asymptotics(half: SelfMatched) -> Iterator[Claim]:
    """The printed formulas at large degrees."""
    c = (1 - half.p) / (half.p * log_tail(half.b))
    d = c / (1 - c)
    nodes, bits, checks = (over_exact(half, FAR, s, printed=True) for s in ("L", "lambda", "rho"))
    tends = limit(nodes, 1, steps=list(1 / (1 + d * np.log(FAR))))
    corrected, excess = over_exact(half, FAR)[-1], bits[-1] / nodes[-1]
    yield fixed("asymptotic-form", tends, k=FAR[-1], printed=nodes[-1], corrected=corrected)
    yield fixed("asymptotic-edges", identity(excess, 1), excess=excess)
    yield fixed("asymptotic-rho", identity(checks[-1], bits[-1]), ratio=checks[-1] / bits[-1])


def first_terms(leading: Function = positivity.leading_coefficients) -> Iterator[Claim]:
    """`leading(c)` lists g_2 to g_7."""
    root = scipy.optimize.brentq(lambda c: leading(c)[4], 0, 1)
    yield fixed("c-star", printed_number(root, "0.5766"), root=root)
    pole = abs(1 + scipy.special.lambertw(-np.exp(1 / root - 1)))
    yield fixed("poles", printed_number(pole, "2.074"), pole=pole)
    denominator = 12 / leading(0.0)[4]
    yield fixed("g-6", printed_number(denominator, "70"), denominator=denominator)


def tested_functions(c: float = 0.6, p: float = 0.26) -> dict[str, list[Function]]:
    """The functions that Appendix C tests, each on a grid up to the end of its printed range."""

    def over_x(edge: Function) -> Function:
        return lambda z: edge(z) / z

    return {
        "self-matched": [positivity.self_matched_tail(each) for each in np.linspace(0, c, 25)],
        "bit-regular": [over_x(ara.bit_regular(at).checks.edge) for at in np.linspace(0.02, p, 25)],
        "nsira": [ara.check_regular(at, "nsira").bits.edge for at in np.linspace(0.03, 0.99, 25)],
    }


def convexity(functions: Mapping[str, list[Function]]) -> Iterator[Claim]:
    """The numerical tests of Appendix C.3, on the `tested_functions`."""
    for name, each in functions.items():
        least = np.array([positivity.curvature(g)[1].min() for g in each])
        yield fixed(f"convex-{name}", bound(0, least), least=least.min())
