"""Sections II to IV and VI: graphs, density evolution, symmetry and the self-matched ensemble."""

import itertools
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from nearcap._arrays import Floats, Ints
from nearcap_book.claims import Claim
from nearcap_book.comparisons import bound, identity, limit, order, printed_number
from nearcap_book.wording import Wording
from nearcap_papers import ara
from nearcap_papers.ara import Distribution, Ensemble, SelfMatched
from nearcap_papers.ara.self_matched import valid_range

claim = Wording("ara")
fixed = partial(claim, uses=[])
INSIDE = np.linspace(0.02, 0.98, 49)  # values of x


def edge_count(design: ara.Design, edges: int) -> Iterator[Claim]:
    """`edges` were counted in a graph of this design, which has no pilots."""
    formula = design.k * (3 + design.sockets / design.k + 2 * (1 - design.rate) / design.rate)
    yield fixed("complexity-formula", identity(formula, edges + 2), formula=formula, edges=edges)


def bounded_ensembles() -> list[Ensemble]:
    """The nine ensembles of bounded complexity in Table I, each at a p in its range."""
    layouts = ["ara", "nsira", "aldpc"]
    return [
        *(SelfMatched(0.45, layout=layout) for layout in layouts),
        *map(ara.bit_regular, [0.3, 0.05, 0.5], layouts),
        *map(ara.check_regular, [0.7, 0.5, 0.95], layouts),
    ]


def _maps(ensembles: Sequence[Ensemble]) -> Floats:
    return np.array([ara.fixed_point_map(each, each.p, INSIDE) for each in ensembles])


def capacity(ensembles: Sequence[Ensemble]) -> Iterator[Claim]:
    """`ensembles` are meant to achieve capacity; the first is self-matched ARA."""
    edge = ensembles[0].bits.reduced(ensembles[0].p).edge
    yield fixed("self-matched", identity(ara.matched(edge)(INSIDE), edge(INSIDE)))
    for name, members in {
        "lemma-1": ensembles,
        "symmetry": [each.dual() for each in ensembles],
        "puncturing": [each.punctured(1 - each.p / 2) for each in ensembles],
    }.items():
        sides = np.c_[_maps(members), [each.rate for each in members]]
        wanted = [[*INSIDE, 1 - each.p] for each in members]
        yield fixed(name, identity(sides, wanted), count=len(members))
    cut = _maps([each.truncated(40) for each in ensembles])
    yield fixed("truncation", bound(cut / INSIDE, 1), count=len(ensembles))


def evolution(p: float = 0.4) -> Iterator[Claim]:
    """Density evolution of an irregular ensemble with no special property, at erasure rate `p`."""
    bits = Distribution.of([0, 0, 0.4, 0.3, 0, 0, 0, 0.3])
    checks = Distribution.of([0, 0, 0.35, 0, 0.4, 0, 0.25])
    generic = Ensemble("ara", bits, checks, p)
    rates, started = [0.6, 0.7, 0.8], generic.truncated(6)
    stalls = [ara.density_evolution(started, at, 400)[-1] for at in rates]
    mapped = list(map(partial(ara.fixed_point_map, started), rates, stalls))
    yield fixed("graph-reduction", identity(mapped, stalls), rates=rates, stalls=stalls)
    formulas = [
        p**2 * bits.edge_fractions(2)[2] * (checks.slope + 2 * p * checks.mean / (1 - p)),
        (1 - p) ** 2 * checks.edge_fractions(2)[2] * (bits.slope + 2 * (1 - p) * bits.mean / p),
    ]
    slopes = np.diff(ara.fixed_point_map(generic, p, [0, 1e-8, 1 - 1e-8, 1]))[::2] / 1e-8
    same = identity(formulas, slopes, numerical=True)
    yield fixed("stability", same, formulas=formulas, slopes=slopes)


def asymmetric_puncturing(nsira: Ensemble) -> Iterator[Claim]:
    """The degrees of a truncated `nsira` ensemble, with an upper accumulator partly sent."""
    shares = [1, 0.5, 0.2, 0.1, 0.05]
    family = [Ensemble("ara", nsira.bits, nsira.checks, nsira.p, (sent, 1)) for sent in shares]
    thresholds = [ara.threshold(each) for each in family]
    end = ara.threshold(nsira)
    smooth = order(*thresholds[::-1]) & limit(thresholds, end, steps=shares)
    yield fixed("asymmetric-puncturing", smooth, shares=shares, thresholds=thresholds, end=end)


def symmetric_matrices(k: int) -> Ints:
    """All symmetric binary matrices with k rows, as an array of shape (count, k, k)."""
    rows, columns = np.triu_indices(k)
    entries = np.array(list(itertools.product([0, 1], repeat=len(rows))))
    matrices = np.zeros((len(entries), k, k), np.int64)
    matrices[:, rows, columns] = matrices[:, columns, rows] = entries
    return matrices


def self_dual(connections: Ints) -> Iterator[Claim]:
    """Each matrix joins checks to punctured bits; the checks are numbered from the far end."""
    count, k, _ = connections.shape
    accumulate = np.tri(k, dtype=int)
    parity = accumulate @ connections[:, ::-1] @ accumulate % 2  # z = parity u, by (1) and (2)
    words = np.concatenate([np.broadcast_to(np.eye(k, dtype=int), parity.shape), parity], axis=1)
    # The code has half the dimensions, so it is a code's dual if their bases are orthogonal.
    products = [words.mT @ other % 2 for other in (words[:, ::-1], words)]
    mirrored, strict = (int((each == 0).all(axis=(1, 2)).sum()) for each in products)
    always = identity(mirrored, count)
    yield fixed("self-dual", always, count=count, k=k, mirrored=mirrored, strict=strict)


def region(b: Sequence[float], ends: Floats, half: SelfMatched) -> Iterator[Claim]:
    """`ends` bound the p at which a search found no negative coefficient, for each `b`."""
    yield fixed(
        "valid-region", identity(ends, [valid_range(each) for each in b], numerical=True), b=b
    )
    yield fixed("least-b", printed_number(half.b, "0.9304"), half=half)


def complexity(family: Sequence[SelfMatched]) -> Iterator[Claim]:
    """`family` has the least b at each p of a grid whose middle is 1/2."""
    half = family[len(family) // 2]
    others = np.array([each.complexity for each in family if each is not half])
    by_b = [SelfMatched(half.p, each).complexity for each in np.linspace(half.b, 0.999, 50)]
    is_least = order(half.complexity, others) & order(*by_b)
    yield fixed("least-complexity", is_least, by_b=by_b, others=others)
    yield fixed("complexity-text", printed_number(half.complexity, "6.59"), half=half)


def terms(needed: Ints, nsira: Ensemble) -> Iterator[Claim]:
    """`needed` is the curve of Fig. 6, on a grid whose middle is 1/2."""
    middle, baseline = needed[len(needed) // 2], nsira.bits.degree_covering(0.95)
    yield fixed("terms-ara", printed_number(middle, "29"), middle=middle)
    symmetric = identity(needed, needed[::-1]) & bound(middle, needed)
    yield fixed("terms-symmetric", symmetric, needed=needed)
    yield fixed("terms-nsira", order(300, baseline), baseline=baseline)


def caption(figure: int, exact: SelfMatched) -> Iterator[Claim]:
    """The numbers under Fig. 7 or 8."""
    b, edges = {7: ("0.9304", "8.59"), 8: ("0.972", "13.78")}[figure]
    rounded = SelfMatched(exact.p, float(b))
    both = printed_number(exact.b, b) & printed_number(rounded.complexity, edges)
    yield fixed("caption", both, figure=figure, exact=exact, b=b, edges=edges, rounded=rounded)


def failing_family(alphas: Sequence[float], least_p: Floats) -> Iterator[Claim]:
    """From `least_p` on, the family (54) has a valid L at each of the `alphas`."""
    tried = least_p[np.greater_equal(alphas, 0.38)]
    yield fixed("failing-family", bound(tried, 0.85) & order(0.5, tried), tried=tried)
