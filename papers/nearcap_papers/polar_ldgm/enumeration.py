"""The bit-channels of a small generator matrix, found by listing every channel output.

Row i's bit-channel has that row's bit as its input, and the channel outputs and the bits of the
rows above as its output. The rows below carry unknown uniform bits, so the random bits of A-DRS are
rows at the bottom. Nothing here relies on the matrix having a polar structure.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits, Floats
from nearcap.decoders._graph import binary_matrix
from nearcap.errors import InputError

MAX_ROWS = 24
MAX_OUTPUTS = 2**24


def _small(matrix: Any) -> Bits:
    ones = binary_matrix(matrix, "matrix")
    if ones.shape[0] > MAX_ROWS or ones.shape[1] > math.log2(MAX_OUTPUTS):
        raise InputError(
            f"matrix must have at most {MAX_ROWS} rows and columns, got shape {ones.shape}"
        )
    return ones.toarray()


class ErasurePatterns:
    """Which bits successive cancellation loses under each erasure pattern, for up to 24 columns.

    Probabilities are exact fractions.

    >>> patterns = ErasurePatterns([[1, 0], [1, 1]])
    >>> [str(z) for z in patterns.bit_erasures(Fraction(1, 2))]
    ['3/4', '1/4']
    """

    def __init__(self, matrix: Any) -> None:
        dense = _small(matrix)
        self.rows, self.columns = dense.shape
        # Bit i is lost if the erasures cover a codeword whose first message one is at i.
        lost = np.zeros(2**self.columns, np.min_scalar_type(2**self.rows - 1))
        span = np.zeros(1, np.int64)
        for i, row in reversed(list(enumerate(dense @ 2 ** np.arange(self.columns)))):
            lost[span ^ row] |= 1 << i
            span = np.concatenate([span, span ^ row])
        for column in range(self.columns):
            pairs = lost.reshape(-1, 2, 2**column)
            pairs[:, 1] |= pairs[:, 0]
        self._lost = lost
        self._erased = np.bitwise_count(np.arange(len(lost), dtype=np.uint32))

    def counts(self, rows: Sequence[int]) -> list[int]:
        """How many patterns of 0, 1, 2, ... erasures lose at least one of the bits in `rows`."""
        failing = self._erased[(self._lost & self._mask(rows)) != 0]
        return np.bincount(failing, minlength=self.columns + 1).tolist()

    def failure(self, rows: Sequence[int], erasure: Fraction) -> Fraction:
        """The probability that a bit in `rows` is lost: the block erasure rate of their code."""
        return self._probability(self.counts(rows), erasure)

    def failure_with_guessing(self, rows: Sequence[int], erasure: Fraction) -> Fraction:
        """The block error rate if each lost bit in `rows` is decided by a coin."""
        guesses = np.bitwise_count(self._lost & self._mask(rows))
        # These sums of powers of two have at most 48 bits, so floats hold them exactly.
        wrong = np.bincount(self._erased, 1 - 0.5 ** guesses.astype(float), self.columns + 1)
        return self._probability(wrong.tolist(), erasure)

    def bit_erasures(self, erasure: Fraction) -> list[Fraction]:
        """The erasure probability of each row's bit-channel."""
        return [self.failure([row], erasure) for row in range(self.rows)]

    def _probability(self, counts: Sequence[float], erasure: Fraction) -> Fraction:
        _checks.probability("erasure", erasure)
        p = Fraction(erasure)
        terms = (Fraction(c) * p**e * (1 - p) ** (self.columns - e) for e, c in enumerate(counts))
        return sum(terms, Fraction(0))

    def _mask(self, rows: Sequence[int]) -> int:
        return sum({1 << _checks.integer("rows", row, 0, self.rows - 1) for row in rows})


def _hypotheses(matrix: Any, likelihoods: ArrayLike) -> Iterator[Floats]:
    """For each row from the last, the laws of the output if its bit is 0 or 1 after zeros."""
    dense = _small(matrix)
    columns = dense.shape[1]
    laws = np.asarray(likelihoods, float)
    if laws.ndim == 0 or laws.shape[:-1] not in [(), (columns,)]:
        raise InputError(
            f"likelihoods must have shape (outputs,) or ({columns}, outputs), got {laws.shape}"
        )
    if not ((laws >= 0).all() and np.allclose(laws.sum(axis=-1), 1)):
        raise InputError(f"likelihoods must be probabilities that sum to 1, got {laws.tolist()}")
    outputs = laws.shape[-1]
    if outputs**columns > MAX_OUTPUTS:
        raise InputError(f"matrix must give at most 2^24 output words, got {outputs}^{columns}")
    given_zero = np.ones(())
    for law in np.broadcast_to(laws, (columns, outputs)):
        given_zero = np.multiply.outer(given_zero, law)
    for row in dense[::-1]:
        laws = np.array([given_zero, np.flip(given_zero, tuple(np.flatnonzero(row)))])
        yield laws
        given_zero = laws.mean(axis=0)


def bhattacharyya(matrix: Any, likelihoods: ArrayLike) -> Floats:
    """The Bhattacharyya parameter of each row's bit-channel, over symmetric channels.

    `likelihoods` is W(y | 0), shape (outputs,) or (columns, outputs), ordered so that its reverse
    is W(y | 1). There may be 2^24 output words in all.

    >>> bhattacharyya([[1, 0], [1, 1]], [0.5, 0.5, 0]).tolist()  # BEC(1/2)
    [0.75, 0.25]
    """
    return np.array([np.sqrt(a * b).sum() for a, b in _hypotheses(matrix, likelihoods)][::-1])


def block_error(matrix: Any, rows: Sequence[int], likelihoods: ArrayLike) -> float:
    """How often successive cancellation misses a bit in `rows`; a coin settles each tie.

    >>> round(block_error([[1, 0], [1, 1]], [0, 1], [0.9, 0.1]), 9)
    0.19
    """
    laws = list(_hypotheses(matrix, likelihoods))[::-1]
    right = laws[-1][0]  # by symmetry, all bits may be 0
    for row in set(rows):
        zero, one = laws[_checks.integer("rows", row, 0, len(laws) - 1)]
        right = right * np.where(np.isclose(zero, one, 1e-12, 0), 0.5, zero > one)
    return float(1 - right.sum())
