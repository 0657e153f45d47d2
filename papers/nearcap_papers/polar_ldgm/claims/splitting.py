"""What splitting does to columns and to bit-channels: Sections IV-B and V."""

import itertools
import operator
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial, reduce
from typing import Any

import numpy as np
from scipy import sparse

from nearcap._arrays import Floats
from nearcap.channels import AWGN, BEC, Channel
from nearcap.montecarlo import Estimate
from nearcap.polar import construction as polar
from nearcap_book.claims import Claim
from nearcap_book.comparisons import bound, identity, limit, printed_number
from nearcap_book.wording import Wording
from nearcap_papers.polar_ldgm import printed
from nearcap_papers.polar_ldgm.construction import error_probabilities
from nearcap_papers.polar_ldgm.enumeration import ErasurePatterns, bhattacharyya, block_error
from nearcap_papers.polar_ldgm.splitting import polar_matrix, split_columns, words

_claim = Wording("polar_ldgm")
Split = Callable[[Any, int, str], sparse.csc_array]  # like `split_columns`
Pair = tuple[Fraction, Fraction]  # before and after a split


def columns(split: Split) -> Iterator[Claim]:
    """The worked examples, and Lemma 18."""
    uneven, lower = np.array([[1, 0, 1, 1, 1, 0, 1, 1]]).T, np.arange(8)[:, None] // 4
    counts = [split(uneven, 2, scheme).shape[1] for scheme in ("drs", "plain")]
    pieces = sorted(words(split(lower, 2, "drs"))) + words(split(polar_matrix(1), 1, "drs").T)
    wanted = ["00000011", "00001100", "100", "011"]
    same = identity([*counts, pieces == wanted], [4, 3, True])
    yield _claim("examples", same, counts=counts, pieces=pieces)
    # The columns of kron(G, v) are the vectors of (22), one for each sequence of signs.
    found = np.array(
        [
            [split(np.kron(signs, start)[:, None], cap, "drs").shape[1] for cap in (1, 2, 3, 5)]
            for signs in polar_matrix(3).toarray().T[1:7]
            for start in itertools.product([0, 1], repeat=4)
        ]
    ).reshape(6, -1)
    yield _claim("lemma18", identity(found[[0, 0, 2, 2]], found[[1, 3, 4, 5]]))


def points_of_40(count: int, rng: np.random.Generator) -> Floats:
    """Where inequality (40) is tried, (points, 6): a grid with its corners, and `count` draws."""
    lowest = [0.5, 0.5, 0, 0, 0, 0]
    grid = list(itertools.product(*np.linspace(lowest, 1, 5).T))
    return np.vstack([grid, rng.uniform(lowest, 1, (count, 6))])


def lemma_29(erased: Pair, guessed: Pair, sides: Floats) -> Iterator[Claim]:
    """The block error rates of the counterexample, and both `sides` of inequality (40)."""
    whole = polar_matrix(3)
    flipped = [block_error(m, [3, 5, 6, 7], [0.6, 0.4]) for m in (whole, split_columns(whole, 4))]
    harmless = bound(erased[1], erased[0]) | bound(guessed[1], guessed[0])
    yield _claim("lemma29", harmless, erased=erased, guessed=guessed, flipped=flipped)
    yield _claim("inequality40", bound(*sides), points=len(sides[0]))


def lemma_20(doubts: Callable[[int, int, Channel], Floats]) -> Iterator[Claim]:
    """The bit-channels that `doubts`, like `drs_doubts`, gives on the BEC."""
    pairs = []
    for n, channel in itertools.product(range(1, 11), map(BEC, (0.1, 0.5, 0.9))):
        plain = polar.error_probabilities(2**n, channel) + 1e-300  # below this, digits are lost
        for power in range(n):
            pairs.append([error_probabilities(partial(doubts, 2**n, 2**power), channel), plain])
    yield _claim("lemma20", bound(*np.hstack(pairs)))


def remark_5(first: Floats, second: Floats) -> Iterator[Claim]:
    """The Bhattacharyya parameters of the remark's two channels, given as W(y | 0)."""
    values = [z for law in (first, second) for z in bhattacharyya([[1]], law)]
    values += [z for law in (first, second) for z in bhattacharyya(polar_matrix(1), [law, second])]
    texts = _claim.printed("remark5").split(", ")
    yield _claim("remark5", reduce(operator.and_, map(printed_number, values, texts)), z=values)


def augmented(generator: Callable[[int, int], sparse.csr_array]) -> Iterator[Claim]:
    """The matrices `generator(n, max_weight)` of A-DRS with 2^n source rows, then random ones."""
    sides: list[list[Any]] = []
    for n, cap in [(1, 1), (2, 1), (2, 2), (3, 2), (3, 4), (4, 8)]:
        matrices = generator(n, cap), polar_matrix(n)
        listings = [ErasurePatterns(matrix) for matrix in matrices]
        sides += [[one.failure([bit], Fraction(1, 2)) for one in listings] for bit in range(2**n)]
        if matrices[0].shape[1] <= 18:
            z = [bhattacharyya(m, [0.89, 0.11])[: 2**n] for m in matrices]
            sides += np.transpose(z).tolist()
    yield _claim("adrs-bit-channels", identity(*np.transpose(sides)))
    cases = [(n, 2**power) for n in range(2, 8) for power in range(1, n)]
    matrices = tuple(generator(*case) for case in cases)
    same = [
        sorted(word for word in words(matrix[: 2**n]) if "1" in word)
        == sorted(words(split_columns(polar_matrix(n), cap, "drs")))
        for (n, cap), matrix in zip(cases, matrices, strict=True)
    ]
    yield _claim("adrs-submatrix", identity(same, True))
    added = [matrix.shape[1] - 2**n for (n, _), matrix in zip(cases, matrices, strict=True)]
    first, third, fourth = np.transpose([printed.equation_53(*case) for case in cases])
    chain = identity(added, first) & bound(first, third) & bound(third, fourth)
    yield _claim("equation53", chain, lines=printed.equation_53(3, 2))
    lines = np.transpose([printed.equation_52(*case) for case in cases])
    yield _claim("equation52", identity(*lines), lines=printed.equation_52(3, 2))


def augmented_decoder(
    twins: Sequence[Estimate], uses: Callable[[int, int, str], int]
) -> Iterator[Claim]:
    """The polar code and A-DRS simulated on the same bits, and the wires that `uses` counts."""
    promised = np.sort(polar.error_probabilities(256, AWGN(0.95)))[:96].sum()
    within = bound((twins[1].fer_low, twins[1].fer_high), promised)
    yield _claim("adrs-error-rate", within, promised=promised, polar=twins[0], adrs=twins[1])
    levels = (100, 200, 300)
    work = [
        sum(uses(level, 2 ** (13 * n // 20), "adrs") << (n - level) for level in range(1, n + 1))
        / (n << n)
        for n in levels
    ]
    yield _claim("proposition23", limit(work, 1), work=work[0], levels=levels)
