"""Channels with finitely many outputs."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from nearcap import _checks
from nearcap._arrays import ArrayLike, Floats, Floats32
from nearcap.channels._noise import discrete_llrs
from nearcap.errors import InputError

MAX_OUTPUTS = 10**6
_FEW_OUTPUTS = 64  # up to here, passing every edge is faster than a search


def binary_entropy(p: ArrayLike) -> Any:
    """The binary entropy function h(p).

    Parameters
    ----------
    p : float, or array of any shape
        Probabilities.

    Returns
    -------
    float, or array of the shape of `p`
        In bits.
    """
    p = np.asarray(p, float)
    wrong = p[~((p >= 0) & (p <= 1))]
    if wrong.size:
        _checks.probability("p", wrong[0])
    return (scipy.special.entr(p) - scipy.special.xlog1py(1 - p, -p)) / math.log(2)


class _FiniteOutput:
    """What follows from a transition matrix of shape (2, outputs)."""

    matrix: Any

    def transmit(self, bits: ArrayLike, rng: _checks.Seed) -> Floats32:
        """Send bits through the channel.

        Parameters
        ----------
        bits : array of shape (frames, n) or (n,)
            Zeros and ones.
        rng : int or Generator
            The source of randomness, or its seed.

        Returns
        -------
        float32 array of the shape of `bits`
            The LLRs. An output that only one input can cause has an infinite one.
        """
        sent, rng = _checks.bits("bits", bits), _checks.generator(rng)
        matrix = self.matrix[:, self.matrix.any(axis=0)]
        with np.errstate(divide="ignore"):
            llr = (np.log(matrix[0]) - np.log(matrix[1])).astype(np.float32)
        edges = matrix.cumsum(axis=1)
        edges = edges[:, :-1] / edges[:, -1:]
        if len(llr) <= _FEW_OUTPUTS:
            return discrete_llrs(sent, edges, llr, rng)
        uniform = rng.random(sent.shape)
        given = [np.searchsorted(row, uniform, side="right") for row in edges]
        return llr[np.where(sent, given[1], given[0])]

    def mutual_information(self, p_one: float = 0.5) -> float:
        """I(X; Y), in bits per channel use.

        Parameters
        ----------
        p_one : float
            The probability that the input is 1.
        """
        p_one = _checks.probability("p_one", p_one)
        prior = np.array([1 - p_one, p_one])
        output = np.maximum(prior @ self.matrix, np.finfo(float).tiny)
        nats = prior @ scipy.special.rel_entr(self.matrix, output).sum(axis=1)
        return max(0.0, float(nats) / math.log(2))

    @property
    def capacity(self) -> float:
        """In bits per channel use, at the best input distribution."""
        best = scipy.optimize.minimize_scalar(
            lambda p_one: -self.mutual_information(p_one), bounds=(0, 1), options={"xatol": 1e-10}
        )
        return max(-float(best.fun), self.mutual_information())

    @property
    def bhattacharyya(self) -> float:
        """Z, the sum over outputs of sqrt(P(y | 0) P(y | 1))."""
        return float(np.sqrt(self.matrix.prod(axis=0)).sum())


@dataclass(frozen=True)
class BEC(_FiniteOutput):
    """The binary erasure channel. An erasure has the LLR 0, and any other bit +inf or -inf.

    Parameters
    ----------
    p : float
        The erasure probability.

    Examples
    --------
    >>> BEC(0).transmit([0, 1], rng=1).tolist(), BEC(1).transmit([0, 1], rng=1).tolist()
    ([inf, -inf], [0.0, 0.0])
    """

    p: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "p", _checks.probability("erasure probability p", self.p))

    @property
    def matrix(self) -> Floats:
        """P(y | x): shape (2, 3), for the inputs 0 and 1 and the outputs 0, erasure and 1."""
        return np.array([[1 - self.p, self.p, 0], [0, self.p, 1 - self.p]])


@dataclass(frozen=True)
class BSC(_FiniteOutput):
    """The binary symmetric channel.

    Parameters
    ----------
    p : float
        The crossover probability, with which each bit is flipped.

    Examples
    --------
    >>> round(BSC(0.11).capacity, 3)
    0.5
    """

    p: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "p", _checks.probability("crossover probability p", self.p))

    @property
    def matrix(self) -> Floats:
        """P(y | x): shape (2, 2), with a row for each input."""
        return np.array([[1 - self.p, self.p], [self.p, 1 - self.p]])


@dataclass(frozen=True, eq=False)
class Discrete(_FiniteOutput):
    """Any channel with a binary input and finitely many outputs.

    Parameters
    ----------
    matrix : array of shape (2, outputs)
        `matrix[x][y]` is P(y | x).

    Examples
    --------
    >>> round(Discrete([[1, 0], [0.5, 0.5]]).capacity, 4)  # a Z-channel
    0.3219
    """

    matrix: Any

    def __post_init__(self) -> None:
        try:
            matrix = np.array(self.matrix, float)
        except (TypeError, ValueError):
            raise InputError(
                f"matrix must be two rows of numbers, equally long, got {self.matrix!r}"
            ) from None
        if matrix.ndim != 2 or len(matrix) != 2 or not 1 <= matrix.shape[1] <= MAX_OUTPUTS:
            raise InputError(
                f"matrix must have one row for each of 2 inputs and 1 to {MAX_OUTPUTS} columns, "
                f"got shape {matrix.shape}"
            )
        for index, row in enumerate(matrix):
            if not ((row >= 0).all() and abs(row.sum() - 1) <= 1e-9):
                raise InputError(
                    f"row {index} of matrix must be a probability distribution (no entry below 0, "
                    f"sum 1), got {np.array2string(row, threshold=12)} with sum {row.sum():.10g}"
                )
        matrix.flags.writeable = False
        object.__setattr__(self, "matrix", matrix)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Discrete) and np.array_equal(self.matrix, other.matrix)

    def __hash__(self) -> int:
        return hash(tuple(self.matrix.flat))
