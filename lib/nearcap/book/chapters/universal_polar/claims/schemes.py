"""What the paper says of its three schemes, in Sections III to V."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from nearcap.book.claims import Claim, rate_text
from nearcap.book.comparisons import bound, identity, limit, order
from nearcap.book.text import listed, number
from nearcap.montecarlo import Estimate
from nearcap.montecarlo.curves import Curve
from nearcap.papers.universal_polar.hybrid import HybridBlock
from nearcap.papers.universal_polar.index_sets import IndexSets
from nearcap.papers.universal_polar.layout import StaircaseLayout

_BIASED = ["skewed_channels", "biased_input", "single_n"]
_MAIN = ["channels", "high", "low"]
_THEOREMS = {
    "1": (r"With argmax in $\mathcal{L}_X$, the error probability", _BIASED),
    "2": ("On every channel, the paired code's error probability", [*_MAIN, "single_n"]),
    "3(2)": ("On every channel, the staircase's error probability", [*_MAIN, "stair_n", "k"]),
}


def argmax(mixed: Curve, rounding: Curve) -> Iterator[Claim]:
    """The two rules' frame errors, on the same index sets at each rate."""
    first = [rate_text(point, "fer") for each in (mixed, rounding) for point in each.estimates[:1]]
    yield Claim(
        "argmax-better",
        "Section I, citing Mondelli, Urbanke and Hassani",
        r"Argmax in $\mathcal{L}_X$ simulates better than randomized rounding",
        "better",
        f"For the biased input, at the lowest rate: frame errors of {' against '.join(first)}",
        order(mixed.intervals("fer"), rounding.intervals("fer")),
        uses=_BIASED,
        after_data=True,
    )


def vanishing(theorem: str, errors: Mapping[int, Estimate]) -> Iterator[Claim]:
    """`errors` has the worst channel's estimate for each N, at one rate."""
    subject, uses = _THEOREMS[theorem]
    yield Claim(
        "theorem" + theorem.replace("(2)", "-2"),
        f"Theorem {theorem}",
        f"{subject} vanishes as $N$ grows",
        r"$O(2^{-N^{\beta'}})$, for any $\beta' < 1/2$",
        f"At one rate and $N$ = {listed(errors)} it is "
        f"{listed(number(point.fer) for point in errors.values())}, which tests the fall and not "
        "its exponent",
        order(*[(point.fer_low, point.fer_high) for point in errors.values()][::-1]),
        uses=uses,
    )


def gap(block: HybridBlock) -> float:
    """How far the rate is below L / N."""
    return float(block.sets.good.mean(axis=1).min()) - block.rate


def pairing(two: Sequence[HybridBlock], three: Sequence[HybridBlock]) -> Iterator[Claim]:
    """The blocks after 0, 1, 2, ... rounds, for two channels and for three."""
    sets, uses = two[0].sets, [*_MAIN, "single_n"]
    first, second = sets.good
    smaller, pairs = min(sum(first), sum(second)), min(sum(first & ~second), sum(second & ~first))
    counts = [int(block.common.sum()) for block in two]
    yield Claim(
        "remark1",
        "Section IV, Remark 1",
        "After $k$ rounds $2^k L - G$ indices are good, so the rate is $G / (2^k N)$ below $L/N$",
        "$2^k L - G$",
        f"With $L = {smaller}$ and $G = {pairs}$, from $k = 0$ on: {listed(counts)}",
        identity(counts, smaller * 2 ** np.arange(len(two)) - pairs),
        uses=uses,
    )
    gaps, last = [gap(block) for block in three], three[-1]
    wasted = last.sets.good.mean(axis=1).min() - last.good.sum(axis=1).min() / last.length
    yield Claim(
        "remark2",
        "Section IV, Remark 2",
        "Joining the channels one by one closes that gap for larger sets too",
        "it tends to 0",
        f"For three channels, from $k = 0$ on: {listed(map(number, gaps))}. Of the last, "
        f"{number(wasted)} is lost because we freeze sums that a later channel could read, which "
        "the remark does not require",
        limit(gaps, 0),
        uses=[*uses, "extra_channel"],
        after_data=True,
    )
    shared_steps = np.flatnonzero(np.diff(two[1].starts) > 1)
    read = int(two[1].common[: shared_steps.max(initial=-1) + 1].sum())
    yield Claim(
        "decoder-loop",
        "Section IV, decoding",
        "Steps 2 and 3, for $j = 1$ to $G$, reach every message bit",
        "all bits",
        f"At $N$ = {len(first)} they reach {read} of {counts[1]}; the rest lie after the last pair",
        identity(read, counts[1]),
        uses=uses,
        kind="error",
    )


def columns(heights: Mapping[tuple[int, int], NDArray[np.intp]]) -> Iterator[Claim]:
    """`heights` has the number of blocks in each column, for each (N, k)."""
    full = [np.flatnonzero(each == n) + 1 for (n, _), each in heights.items()]
    yield Claim(
        "columns",
        "Section V",
        "There are $(k + 1) N - 1$ columns, of which those from $N$ to $k N$ are full",
        "$(k + 1) N - 1$",
        f"By placing every block of {len(heights)} layouts",
        identity(
            [[len(a), b[0], b[-1]] for a, b in zip(heights.values(), full, strict=True)],
            [[(k + 1) * n - 1, n, k * n] for n, k in heights],
        ),
        uses=[],
    )


def word_lengths(phi: Mapping[int, int], even: Sequence[StaircaseLayout]) -> Iterator[Claim]:
    """The rules for a cyclic Reed-Solomon code of odd and of even length."""
    yield Claim(
        "euler",
        "Section V",
        r"An odd length $n$ divides $2^q - 1$ for $q = \phi(n)$",
        r"$q = \phi(n)$",
        f"By enumeration of the odd lengths up to {max(phi)}",
        identity([(2**q - 1) % n for n, q in phi.items()], 0),
        uses=[],
    )
    # For each position given up, the good symbols that the worst channel has to spare.
    good = [(layout.block.good[:, layout.coded], layout.symbols) for layout in even]
    spare = [(each.sum(axis=1)[:, None] - each).min(axis=0) - needed for each, needed in good]
    yield Claim(
        "even-length",
        "Section V",
        "For an even length, a code one symbol shorter will do, with a parity in the last place",
        "$L'$ good symbols remain",
        f"The paper does not say which position to give up. In {len(even)} layouts the best "
        f"choice is judged; {np.mean(np.concatenate(spare) < 0):.0%} of all choices leave some "
        "channel one symbol short",
        bound(0, [each.max() for each in spare]),
        uses=[],
    )


def outer_code(words: NDArray[np.uint16], products: Mapping[int, int]) -> Iterator[Claim]:
    """All `words` of a code over GF(8), and the `products` that restore a word of each length."""
    yield Claim(
        "fair-symbols",
        "Appendix C, step 1",
        "Each bit of a linear MDS code is 1 in half of its words",
        "1/2",
        f"By enumeration of the {len(words)} words of a code over GF(8)",
        identity((words[:, :, None] >> np.arange(3) & 1).mean(axis=0), 0.5),
        uses=[],
    )
    scaled = [count / (n * math.log2(n)) for n, count in products.items()]
    yield Claim(
        "theorem3-3",
        "Theorem 3(3)",
        r"A bit takes $O(q^{\log_2 3 - 1} \log N)$ binary operations to encode, and at most "
        r"$\log N$ times as many to decode",
        r"$O(N \log N)$ field operations a word, in the proof",
        rf"To encode or restore a word takes {listed(number(each, 3) for each in scaled)} times "
        rf"$N \log_2 N$ products at $N$ = {listed(products)}, a factor that must not grow. The "
        "cost of a product, and of the polar blocks, is taken from the proof",
        bound(scaled[1:], scaled[:-1]),
        uses=[],
    )


def block_law(p_values: Sequence[float]) -> Iterator[Claim]:
    """Chi-squared tests of the real encoder's blocks against the law Q."""
    level = 1e-3 / len(p_values)
    yield Claim(
        "theorem3-1",
        "Theorem 3(1)",
        r"Averaged over $W$, every block has fair bits in $\mathcal{H}_X$, argmax in "
        r"$\mathcal{L}_X$ and rounding elsewhere",
        "the law $Q$",
        f"At $N = 8$, the least of {len(p_values)} p-values for the encoder's blocks against $Q$ "
        f"is {number(min(p_values))}, and must exceed {number(level)}",
        bound(level, min(p_values)),
        uses=[],
    )


def repair(sets: IndexSets, block: HybridBlock, wrong: Sequence[int]) -> Iterator[Claim]:
    """`block` is paired from `sets`, and its staircase left `wrong` bits on each channel."""
    before, after = ((each.common.sum(), each.unpolarized.sum()) for each in (sets, block))
    yield Claim(
        "remark3",
        "Section V, Remark 3",
        "Pairing can supply the missing carriers, and the staircase then works on paired blocks",
        "possible",
        f"In one example {before[0]} carriers for {before[1]} bits become {after[0]} for "
        f"{after[1]}, and a frame has {listed(wrong)} wrong bits on the two channels",
        order(*before) & bound(after[1], after[0]) & identity(wrong, 0),
        uses=[],
    )
