"""Sections II to IV and VI: graphs, density evolution, symmetry and the self-matched ensemble."""

import itertools
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from nearcap.book.claims import Claim
from nearcap.book.comparisons import bound, identity, limit, order, printed_number
from nearcap.book.text import listed
from nearcap.papers import ara
from nearcap.papers.ara import Distribution, Ensemble, SelfMatched
from nearcap.papers.ara.self_matched import valid_range

fixed = partial(Claim, uses=[])
INSIDE = np.linspace(0.02, 0.98, 49)  # values of x


def edge_count(design: ara.Design, edges: int) -> Iterator[Claim]:
    """`edges` were counted in a graph of this design, which has no pilots."""
    formula = design.k * (3 + design.sockets / design.k + 2 * (1 - design.rate) / design.rate)
    yield fixed(
        "complexity-formula",
        "(26)",
        "An ARA graph has $3 + L'(1) + 2(1 - R)/R$ edges for each message bit",
        "(26)",
        f"that is {formula:.0f} edges for Fig. 2, which has {edges} and lacks one at the end of "
        "each accumulator",
        identity(formula, edges + 2),
    )


def bounded_ensembles() -> list[Ensemble]:
    """The nine ensembles of bounded complexity in Table I, each at a p in its range."""
    layouts = ["ara", "nsira", "aldpc"]
    return [
        *(SelfMatched(0.45, layout=layout) for layout in layouts),
        *map(ara.bit_regular, [0.3, 0.05, 0.5], layouts),
        *map(ara.check_regular, [0.7, 0.5, 0.95], layouts),
    ]


def _maps(ensembles: Sequence[Ensemble]) -> NDArray[np.float64]:
    return np.array([ara.fixed_point_map(each, each.p, INSIDE) for each in ensembles])


def capacity(ensembles: Sequence[Ensemble]) -> Iterator[Claim]:
    """`ensembles` are meant to achieve capacity; the first is self-matched ARA."""
    edge = ensembles[0].bits.reduced(ensembles[0].p).edge
    yield fixed(
        "self-matched",
        "(44)",
        "The function $(1 - b)x / (1 - bx)$ is matched to itself",
        r"$\mathcal T f = f$",
        r"$\mathcal T f$ by numerical inversion, against $f$",
        identity(ara.matched(edge)(INSIDE), edge(INSIDE)),
    )
    cases = {
        ("lemma-1", "Lemma 1", "$R = 1 - p$"): (
            "An ensemble that satisfies (13) has the rate of capacity",
            list(ensembles),
        ),
        ("symmetry", "Section III", "ARA to ARA, NSIRA to ALDPC"): (
            "Swapping bits with checks gives an ensemble that achieves capacity at $1 - p$",
            [each.dual() for each in ensembles],
        ),
        ("puncturing", "Section IV-D", r"$p_\text{eff} = 1 - \alpha(1 - p)$"): (
            "Random puncturing keeps an ensemble at capacity, for a lower erasure rate",
            [each.punctured(1 - each.p / 2) for each in ensembles],
        ),
    }
    for (name, where, printed), (statement, members) in cases.items():
        sides = np.c_[_maps(members), [each.rate for each in members]]
        yield fixed(
            name,
            where,
            statement,
            printed,
            f"both sides of (13), and the rate against capacity, for {len(members)} ensembles",
            identity(sides, [[*INSIDE, 1 - each.p] for each in members]),
        )
    yield fixed(
        "truncation",
        "Section IV-B",
        "A truncated ensemble still decodes at the design erasure rate",
        "no fixed point",
        f"$f(x)$ against $x$, with $M = 40$, for {len(ensembles)} ensembles",
        bound(_maps([each.truncated(40) for each in ensembles]) / INSIDE, 1),
    )


def evolution(p: float = 0.4) -> Iterator[Claim]:
    """Density evolution of an irregular ensemble with no special property, at erasure rate `p`."""
    bits = Distribution.of([0, 0, 0.4, 0.3, 0, 0, 0, 0.3])
    checks = Distribution.of([0, 0, 0.35, 0, 0.4, 0, 0.25])
    generic = Ensemble("ara", bits, checks, p)
    rates, started = [0.6, 0.7, 0.8], generic.truncated(6)
    stalls = [ara.density_evolution(started, at, 400)[-1] for at in rates]
    yield fixed(
        "graph-reduction",
        "(8), (13)",
        "Message passing and graph reduction have the same fixed points",
        "equivalent",
        f"at $p$ = {listed(rates)} the six messages stall at $x$ = "
        f"{listed(f'{x:.4f}' for x in stalls)}, which we set against $f(x)$",
        identity(list(map(partial(ara.fixed_point_map, started), rates, stalls)), stalls),
    )
    formulas = [
        p**2 * bits.edge_fractions(2)[2] * (checks.slope + 2 * p * checks.mean / (1 - p)),
        (1 - p) ** 2 * checks.edge_fractions(2)[2] * (bits.slope + 2 * (1 - p) * bits.mean / p),
    ]
    slopes = np.diff(ara.fixed_point_map(generic, p, [0, 1e-8, 1 - 1e-8, 1]))[::2] / 1e-8
    yield fixed(
        "stability",
        "(14), (15)",
        "The stability and instability conditions give the slopes of $f$ at 0 and 1",
        "two formulas",
        f"they give {formulas[0]:.4f} and {formulas[1]:.4f}, which we set against differences",
        identity(formulas, slopes, numerical=True),
    )


def asymmetric_puncturing(nsira: Ensemble) -> Iterator[Claim]:
    """The degrees of a truncated `nsira` ensemble, with an upper accumulator partly sent."""
    shares = [1, 0.5, 0.2, 0.1, 0.05]
    family = [Ensemble("ara", nsira.bits, nsira.checks, nsira.p, (sent, 1)) for sent in shares]
    thresholds = [ara.threshold(each) for each in family]
    yield fixed(
        "asymmetric-puncturing",
        "Section IV-D",
        r"Sending a share $\alpha$ of the systematic bits leads smoothly from ARA to NSIRA",
        "a smooth transition",
        rf"at $\alpha$ = {listed(shares)} the thresholds are "
        f"{listed(f'{each:.3f}' for each in thresholds)}; NSIRA's is {ara.threshold(nsira):.3f}",
        order(*thresholds[::-1]) & limit(thresholds, ara.threshold(nsira), steps=shares),
    )


def symmetric_matrices(k: int) -> NDArray[np.int64]:
    """All symmetric binary matrices with k rows, as an array of shape (count, k, k)."""
    rows, columns = np.triu_indices(k)
    entries = np.array(list(itertools.product([0, 1], repeat=len(rows))))
    matrices = np.zeros((len(entries), k, k), np.int64)
    matrices[:, rows, columns] = matrices[:, columns, rows] = entries
    return matrices


def self_dual(connections: NDArray[np.int64]) -> Iterator[Claim]:
    """Each matrix joins checks to punctured bits; the checks are numbered from the far end."""
    count, k, _ = connections.shape
    accumulate = np.tri(k, dtype=int)
    parity = accumulate @ connections[:, ::-1] @ accumulate % 2  # z = parity u, by (1) and (2)
    words = np.concatenate([np.broadcast_to(np.eye(k, dtype=int), parity.shape), parity], axis=1)
    # The code has half the dimensions, so it is a code's dual if their bases are orthogonal.
    mirrored, strict = (
        int((words.mT @ other % 2 == 0).all(axis=(1, 2)).sum()) for other in (words[:, ::-1], words)
    )
    yield fixed(
        "self-dual",
        "Section III-D",
        "Self-dual ARA codes can be made from a symmetric matrix of connections",
        "self-dual",
        f"with the checks numbered from the far end, {mirrored} of the {count} codes with "
        f"$k = {k}$ are their own dual read backwards; only {strict} are so as they stand, so a "
        "quantum code needs more than symmetry",
        identity(mirrored, count),
    )


def region(b: Sequence[float], ends: NDArray[np.float64], half: SelfMatched) -> Iterator[Claim]:
    """`ends` bound the p at which a search found no negative coefficient, for each `b`."""
    yield fixed(
        "valid-region",
        "(48)",
        "The self-matched degree distributions are non-negative exactly in the region (48)",
        "(48)",
        f"the ends found from 300 terms, at {len(b)} values of $b$",
        identity(ends, [valid_range(each) for each in b], numerical=True),
    )
    yield fixed(
        "least-b",
        "Theorem 1",
        "The least valid $b$ is 0.9304, at $p = 1/2$",
        "0.9304",
        f"{half.b:.6f}",
        printed_number(half.b, "0.9304"),
    )


def complexity(family: Sequence[SelfMatched]) -> Iterator[Claim]:
    """`family` has the least b at each p of a grid whose middle is 1/2."""
    half = family[len(family) // 2]
    others = np.array([each.complexity for each in family if each is not half])
    by_b = [SelfMatched(half.p, each).complexity for each in np.linspace(half.b, 0.999, 50)]
    yield fixed(
        "least-complexity",
        "Fig. 5",
        "The complexity of self-matched ARA grows with $b$, and is least at $p = 1/2$",
        "$p = 1/2$",
        f"it is {by_b[0]:.2f} there, at least {others.min():.2f} elsewhere on the grid, and "
        f"{by_b[-1]:.2f} at $b = 0.999$",
        order(half.complexity, others) & order(*by_b),
    )
    yield fixed(
        "complexity-text",
        "Section VI-A.1",
        "Self-matched ARA has complexity 6.59 at $p = 0.5$",
        "6.59",
        f"{half.complexity:.4f}; the sentence before and the caption of Fig. 7 have 8.59",
        printed_number(half.complexity, "6.59"),
        kind="misprint",
    )


def terms(needed: NDArray[np.int64], nsira: Ensemble) -> Iterator[Claim]:
    """`needed` is the curve of Fig. 6, on a grid whose middle is 1/2."""
    middle, rival = needed[len(needed) // 2], nsira.bits.degree_covering(0.95)
    yield fixed(
        "terms-ara",
        "Section VI-A.1",
        "At $p = 0.5$, degrees up to 29 hold 95% of the edges of self-matched ARA",
        "29",
        f"{middle}",
        printed_number(middle, "29"),
    )
    yield fixed(
        "terms-symmetric",
        "Fig. 6",
        "The degree that covers 95% of the edges is symmetric about $p = 1/2$, and least there",
        "symmetric",
        f"{needed[0]} and {needed[-1]} at the two ends, and no less than {needed.min()} between",
        identity(needed, needed[::-1]) & bound(middle, needed),
    )
    yield fixed(
        "terms-nsira",
        "Section VI-A.1",
        "The check-regular NSIRA ensemble needs degrees beyond 300 to cover 95% of its edges",
        "more than 300",
        f"{rival}",
        order(300, rival),
    )


def caption(figure: int, exact: SelfMatched) -> Iterator[Claim]:
    """The numbers under Fig. 7 or 8."""
    b, edges = {7: ("0.9304", "8.59"), 8: ("0.972", "13.78")}[figure]
    rounded = SelfMatched(exact.p, float(b))
    yield fixed(
        f"caption-{figure}",
        f"Fig. {figure}",
        f"At $p = {exact.p}$, $b$ is {b} and the complexity is {edges}",
        f"{b} and {edges}",
        f"$b = {exact.b:.6f}$; the complexity is {rounded.complexity:.4f} with $b$ rounded as "
        f"printed, and {exact.complexity:.4f} without",
        printed_number(exact.b, b) & printed_number(rounded.complexity, edges),
    )


def failing_family(alphas: Sequence[float], least_p: NDArray[np.float64]) -> Iterator[Claim]:
    """From `least_p` on, the family (54) has a valid L at each of the `alphas`."""
    tried = least_p[np.greater_equal(alphas, 0.38)]
    yield fixed(
        "failing-family",
        "Section VI-A.2",
        r"For $\alpha$ from 0.38 to 0.5, (55) gives a valid $L$ at large $p$, and no ARA ensemble",
        "$p$ from 0.85",
        rf"valid from {tried.min():.3f} to {tried.max():.3f} on, depending on $\alpha$",
        bound(tried, 0.85) & order(0.5, tried),
    )
