"""What the paper says of its three schemes, in Sections III to V."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from nearcap._arrays import Indices, UInts16
from nearcap.montecarlo import Estimate
from nearcap.montecarlo.curves import Curve
from nearcap_book.claims import Claim
from nearcap_book.comparisons import bound, identity, limit, order
from nearcap_papers.universal_polar.claims.lemmas import claim
from nearcap_papers.universal_polar.hybrid import HybridBlock
from nearcap_papers.universal_polar.index_sets import IndexSets
from nearcap_papers.universal_polar.layout import StaircaseLayout


def argmax(mixed: Curve, rounding: Curve) -> Iterator[Claim]:
    """The two rules' frame errors, on the same index sets at each rate."""
    found = order(mixed.intervals("fer"), rounding.intervals("fer"))
    yield claim("argmax-better", found, first=[*mixed.estimates[:1], *rounding.estimates[:1]])


def vanishing(theorem: str, errors: Mapping[int, Estimate]) -> Iterator[Claim]:
    """`errors` has the worst channel's estimate for each N, at one rate."""
    found = order(*[(point.fer_low, point.fer_high) for point in errors.values()][::-1])
    yield claim("theorem" + theorem.replace("(2)", "-2"), found, errors=errors)


def gap(block: HybridBlock) -> float:
    """How far the rate is below L / N."""
    return float(block.sets.good.mean(axis=1).min()) - block.rate


def pairing(two: Sequence[HybridBlock], three: Sequence[HybridBlock]) -> Iterator[Claim]:
    """The blocks after 0, 1, 2, ... rounds, for two channels and for three."""
    first, second = two[0].sets.good
    smaller, pairs = min(sum(first), sum(second)), min(sum(first & ~second), sum(second & ~first))
    counts = [int(block.common.sum()) for block in two]
    found = identity(counts, smaller * 2 ** np.arange(len(two)) - pairs)
    yield claim("remark1", found, smaller=smaller, pairs=pairs, counts=counts)
    gaps, last = [gap(block) for block in three], three[-1]
    wasted = last.sets.good.mean(axis=1).min() - last.good.sum(axis=1).min() / last.length
    yield claim("remark2", limit(gaps, 0), gaps=gaps, wasted=wasted)
    shared_steps = np.flatnonzero(np.diff(two[1].starts) > 1)
    read = int(two[1].common[: shared_steps.max(initial=-1) + 1].sum())
    yield claim("decoder-loop", identity(read, counts[1]), n=len(first), read=read, bits=counts[1])


def columns(heights: Mapping[tuple[int, int], Indices]) -> Iterator[Claim]:
    """`heights` has the number of blocks in each column, for each (N, k)."""
    full = [np.flatnonzero(each == n) + 1 for (n, _), each in heights.items()]
    counted = [[len(a), b[0], b[-1]] for a, b in zip(heights.values(), full, strict=True)]
    found = identity(counted, [[(k + 1) * n - 1, n, k * n] for n, k in heights])
    yield claim("columns", found, layouts=len(heights))


def word_lengths(phi: Mapping[int, int], even: Sequence[StaircaseLayout]) -> Iterator[Claim]:
    """The rule for a cyclic Reed-Solomon code of even length. `phi` is Euler's function."""
    # For each position given up, the good symbols that the worst channel has to spare.
    good = [(layout.block.good[:, layout.coded], layout.symbols) for layout in even]
    spare = [(each.sum(axis=1)[:, None] - each).min(axis=0) - needed for each, needed in good]
    layers = [(phi[len(layout.coded) - 1], layout.q) for layout in even]
    found, short = bound(0, [each.max() for each in spare]), np.mean(np.concatenate(spare) < 0)
    yield claim("even-length", found, layouts=len(even), short=short, layers=np.max(layers, axis=0))


def outer_code(words: UInts16, products: Mapping[int, int]) -> Iterator[Claim]:
    """All `words` of a code over GF(8), and the `products` that restore a word of each length."""
    scaled = [count / (n * math.log2(n)) for n, count in products.items()]
    found, distance = bound(scaled[1:], scaled[:-1]), np.sort(np.count_nonzero(words, axis=1))[1]
    yield claim("theorem3-3", found, scaled=scaled, lengths=list(products), distance=distance)


def block_law(p_values: Sequence[float]) -> Iterator[Claim]:
    """Chi-squared tests of the real encoder's blocks against the distribution Q."""
    level = 1e-3 / len(p_values)
    yield claim("theorem3-1", bound(level, min(p_values)), p_values=p_values, level=level)


def repair(sets: IndexSets, block: HybridBlock, wrong: Sequence[int]) -> Iterator[Claim]:
    """`block` is paired from `sets`, and its staircase left `wrong` bits on each channel."""
    before, after = ((each.common.sum(), each.unpolarized.sum()) for each in (sets, block))
    found = order(*before) & bound(after[1], after[0]) & identity(wrong, 0)
    yield claim("remark3", found, before=before, after=after, wrong=wrong, blocks=len(block.step))
