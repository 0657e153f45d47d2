"""What splitting does to columns and to bit-channels: Sections IV-B and V."""

import itertools
import operator
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial, reduce
from typing import Any

import numpy as np
from scipy import sparse

from nearcap.book.chapters.polar_ldgm.claims._fixed import fixed
from nearcap.book.claims import Claim, Erratum, with_interval
from nearcap.book.comparisons import agreement, bound, identity, limit, printed_number
from nearcap.book.text import listed
from nearcap.channels import BEC, Channel
from nearcap.montecarlo import Estimate
from nearcap.papers.polar_ldgm import printed
from nearcap.papers.polar_ldgm.construction import Floats, error_probabilities
from nearcap.papers.polar_ldgm.enumeration import ErasurePatterns, bhattacharyya
from nearcap.papers.polar_ldgm.splitting import polar_matrix, split_columns, words
from nearcap.polar import construction as polar

Split = Callable[[Any, int, str], sparse.csc_array]  # like `split_columns`
Pair = tuple[Fraction, Fraction]  # before and after a split


def columns(split: Split) -> Iterator[Claim]:
    """The worked examples, and Lemma 18."""
    uneven, lower = np.array([[1, 0, 1, 1, 1, 0, 1, 1]]).T, np.arange(8)[:, None] // 4
    counts = [split(uneven, 2, scheme).shape[1] for scheme in ("drs", "plain")]
    pieces = sorted(words(split(lower, 2, "drs"))) + words(split(polar_matrix(1), 1, "drs").T)
    wanted = ["00000011", "00001100", "100", "011"]
    yield fixed(
        "examples",
        "Section V-A and Fig. 10",
        "With $w = 2$, DRS cuts 10111011 into more pieces than plain splitting, and 00001111 into "
        "two pairs; with $w = 1$ it gives $G_2$ the listed rows",
        f"4 and 3; {', '.join(wanted)}",
        f"{listed(counts)}; {', '.join(pieces)}",
        identity([*counts, pieces == wanted], [4, 3, True]),
    )
    # The columns of kron(G, v) are the vectors of (22), one for each sequence of signs.
    found = np.array(
        [
            [split(np.kron(signs, start)[:, None], cap, "drs").shape[1] for cap in (1, 2, 3, 5)]
            for signs in polar_matrix(3).toarray().T[1:7]
            for start in itertools.product([0, 1], repeat=4)
        ]
    ).reshape(6, -1)
    yield fixed(
        "lemma18",
        "Lemma 18",
        "A column's number of DRS pieces depends on how often it was doubled, not on when",
        "equal counts",
        "for every start of length 4, three steps, and the caps 1, 2, 3 and 5",
        identity(found[[0, 0, 2, 2]], found[[1, 3, 4, 5]]),
    )


def lemma_29(erased: Pair, guessed: Pair, sides: Floats) -> Iterator[Claim]:
    """The block error rates of the counterexample, and both `sides` of inequality (40)."""
    found = (
        f"for the (8, 4) code, $w = 5$ and BEC(1/2) it goes from {erased[0]} to {erased[1]}, or "
        f"from {guessed[0]} to {guessed[1]} if erased bits are guessed"
    )
    yield fixed(
        "lemma29",
        "Lemma 29",
        "Plain splitting never raises the block error rate of successive cancellation",
        "no increase",
        found,
        bound(erased[1], erased[0]) | bound(guessed[1], guessed[0]),
        kind="error",
        erratum=Erratum(
            "Plain splitting can hurt",
            "Splitting never raises the error rate for $G_2$ and a cap that is a power of two, "
            "where it is DRS. For other caps it can.",
            f"Take the block error rate of successive cancellation: {found}.",
            "Theorem 14, since its cap may be rounded down to a power of two. Proposition 6 "
            "is left without a proof for other caps and kernels.",
        ),
    )
    yield fixed(
        "inequality40",
        "Inequality (40)",
        "The inequality that ends the proof of Lemma 29 holds numerically",
        "an upper bound",
        "on a grid and at random points",
        bound(*sides),
    )


def lemma_20(doubts: Callable[[int, int, Channel], Floats]) -> Iterator[Claim]:
    """The bit-channels that `doubts`, like `drs_doubts`, gives on the BEC."""
    pairs = [
        [
            error_probabilities(partial(doubts, 2**n, 2**power), channel),
            polar.error_probabilities(2**n, channel) + 1e-300,  # below this, digits are lost
        ]
        for n, channel in itertools.product(range(1, 11), map(BEC, (0.1, 0.5, 0.9)))
        for power in range(n)
    ]
    yield fixed(
        "lemma20",
        "Lemma 20",
        "On the BEC, no bit-channel of DRS is worse than the polar code's",
        r"$Z_{G'} \le Z_G$",
        "for $N$ up to 1024, every cap, and erasure probabilities 0.1, 0.5 and 0.9",
        bound(*np.hstack(pairs)),
    )


def remark_5(first: Floats, second: Floats) -> Iterator[Claim]:
    """The Bhattacharyya parameters of the remark's two channels, given as W(y | 0)."""
    values = [z for law in (first, second) for z in bhattacharyya([[1]], law)]
    values += [z for law in (first, second) for z in bhattacharyya(polar_matrix(1), [law, second])]
    texts = ["0.7666", "0.7702", "0.9147", "0.5904", "0.9137", "0.5932"]
    yield fixed(
        "remark5",
        "Remark 5",
        "$Z$ of $W_1$, $W_2$, both bits over $(W_1, W_2)$ and both over $(W_2, W_2)$ is as listed",
        ", ".join(texts),
        ", ".join(f"{value:.5f}" for value in values),
        reduce(operator.and_, map(printed_number, values, texts)),
    )


def augmented(generator: Callable[[int, int], sparse.csr_array]) -> Iterator[Claim]:
    """The matrices `generator(n, max_weight)` of A-DRS with 2^n source rows, then random ones."""
    sides: list[list[Any]] = []
    for n, cap in [(1, 1), (2, 1), (2, 2), (3, 2), (3, 4), (4, 8)]:
        matrices = generator(n, cap), polar_matrix(n)
        listings = [ErasurePatterns(matrix) for matrix in matrices]
        sides += [[one.failure([bit], Fraction(1, 2)) for one in listings] for bit in range(2**n)]
        if matrices[0].shape[1] <= 18:
            sides += np.transpose(
                [bhattacharyya(m, [0.89, 0.11])[: 2**n] for m in matrices]
            ).tolist()
    yield fixed(
        "adrs-bit-channels",
        "Section V-C",
        "The bit-channels of A-DRS are those of the polar code",
        "the same",
        "$Z$ of every bit up to $N = 16$, on BEC(1/2) and BSC(0.11)",
        identity(*np.transpose(sides)),
    )
    cases = [(n, 2**power) for n in range(2, 8) for power in range(1, n)]
    matrices = tuple(generator(*case) for case in cases)
    same = [
        sorted(word for word in words(matrix[: 2**n]) if "1" in word)
        == sorted(words(split_columns(polar_matrix(n), cap, "drs")))
        for (n, cap), matrix in zip(cases, matrices, strict=True)
    ]
    yield fixed(
        "adrs-submatrix",
        "Proposition 25",
        "The generator matrix of A-DRS is part of that of DRS, so no column weighs more than $w$",
        "a submatrix",
        "we compare the two up to $N = 128$, leaving out the random bits and the columns that "
        "carry nothing else",
        identity(same, True),
    )
    added = [matrix.shape[1] - 2**n for (n, _), matrix in zip(cases, matrices, strict=True)]
    first, third, fourth = np.transpose([printed.equation_53(*case) for case in cases])
    yield fixed(
        "equation53",
        "Equation (53)",
        "The first line counts the extra channel uses of A-DRS, and the later lines bound them",
        "a count and two bounds",
        f"at $N = 8$ and $w = 2$ they are {listed(printed.equation_53(3, 2))}",
        identity(added, first) & bound(first, third) & bound(third, fourth),
    )
    yield fixed(
        "equation52",
        "Equation (52)",
        "The third line equals the first",
        "equality",
        f"at $N = 8$ and $w = 2$ the first and third are {listed(printed.equation_52(3, 2))}. The "
        r"sign should be $\le$, as in (53), and Proposition 23 needs no more",
        identity(*np.transpose([printed.equation_52(*case) for case in cases])),
        kind="misprint",
    )


def augmented_decoder(
    twins: Sequence[Estimate], uses: Callable[[int, int, str], int]
) -> Iterator[Claim]:
    """The polar code and A-DRS simulated on the same bits, and the wires that `uses` counts."""
    yield fixed(
        "adrs-error-rate",
        "Proposition 25",
        "On the same channel and frozen bits, A-DRS fails as often as the polar code",
        "the same bit-channels",
        f"{with_interval(twins[1], 'fer', 3)} against {with_interval(twins[0], 'fer', 3)}, for "
        "$N = 256$, $k = 96$ and $w = 32$ on AWGN",
        agreement((twins[1].fer_low, twins[1].fer_high), (twins[0].fer_low, twins[0].fer_high)),
    )
    levels = (100, 200, 300)
    work = [
        sum(uses(level, 2 ** (13 * n // 20), "adrs") << (n - level) for level in range(1, n + 1))
        / (n << n)
        for n in levels
    ]
    yield fixed(
        "proposition23",
        "Proposition 23",
        r"Above $\lambda^\dagger$, decoding A-DRS takes $O(N \log N)$ steps",
        "the extra work vanishes",
        rf"at $\lambda = 0.65$ the decoder has {listed(f'{ratio:.4f}' for ratio in work)} times "
        rf"$N \log N$ wires for $n$ = {listed(levels)}",
        limit(work, 1),
    )
