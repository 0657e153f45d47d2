"""The code C_m: m information bits and the sum of every pair of them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import scipy

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits, Floats32
from nearcap._jit import kernel
from nearcap.errors import InputError
from nearcap_papers.dumer.exhaustive import MAX_ML_M, most_likely
from nearcap_papers.dumer.propagation import Propagation

Rule = Literal["extrinsic", "simplified", "ml"]
RULES = ("extrinsic", "simplified", "ml")
MAX_M = 8192
MAX_ITERATIONS = 10**5
# Growth from the start takes ln m / ln c iterations: 70 for m = 4096 at -5.5 dB.
ITERATIONS = 200
TOLERANCE = 1e-3


@dataclass(frozen=True)
class PairCode:
    """The code C_m of Section 2, with length m (m + 1) / 2, dimension m and distance m.

    A codeword lists the bits a_ij, 0 <= i < j <= m, row by row: first the information bits a_0j,
    then the sums a_ij = a_0i + a_0j.

    Parameters
    ----------
    m : int
        Information bits, from 2 to 8192. At 8192, decoding takes 400 MB.

    Examples
    --------
    >>> code = PairCode(4)
    >>> word = code.encode([1, 0, 1, 1])
    >>> word
    array([1, 0, 1, 1, 1, 0, 0, 1, 1, 0], dtype=uint8)
    >>> llr = 2.0 - 4.0 * word
    >>> llr[0] *= -1
    >>> code.decode(llr)
    array([1, 0, 1, 1], dtype=uint8)
    """

    m: int

    def __post_init__(self) -> None:
        _checks.integer_fields(self, m=(2, MAX_M))

    @property
    def n(self) -> int:
        """The length."""
        return self.m * (self.m + 1) // 2

    @property
    def k(self) -> int:
        """The dimension."""
        return self.m

    @property
    def rate(self) -> float:
        """k / n = 2 / (m + 1)."""
        return self.k / self.n

    @cached_property
    def parity_check(self) -> "scipy.sparse.csr_array":
        """The checks (2) as a sparse (n - m, n) matrix with three ones in each row."""
        first, second = np.triu_indices(self.m, 1)
        columns = np.column_stack([first, second, np.arange(self.m, self.n)]).ravel()
        starts = np.arange(0, len(columns) + 1, 3)
        return scipy.sparse.csr_array((np.ones(len(columns), np.uint8), columns, starts))

    def weight(self, ones: int) -> int:
        """The Hamming weight (1) of a codeword, from that of its message.

        Parameters
        ----------
        ones : int
            The ones in the message, from 0 to m.

        Returns
        -------
        int
            The ones in the codeword.
        """
        ones = _checks.integer("ones", ones, 0, self.m)
        return ones * (self.m - ones + 1)

    def encode(self, message: ArrayLike) -> Bits:
        """Encode messages.

        Parameters
        ----------
        message : array_like, shape (frames, m) or (m,)
            Bits.

        Returns
        -------
        ndarray of uint8, shape (frames, n) or (n,)
            The codewords.
        """
        bits = _checks.bits("message", message, self.m)
        words = np.empty((*bits.shape[:-1], self.n), np.uint8)
        _encode(bits.reshape(-1, self.m), words.reshape(-1, self.n))
        return words

    def beliefs(
        self,
        llr: ArrayLike,
        known: ArrayLike | None = None,
        *,
        rule: Rule = "extrinsic",
        iterations: int = ITERATIONS,
        channel_term: bool = False,
    ) -> Floats32:
        """Run belief propagation, and return the LLRs h_i of the information bits.

        Parameters
        ----------
        llr : array_like, shape (frames, n) or (n,)
            Channel LLRs, ln P(0) / P(1). Those of the sums are clipped at +-10.
        known : array_like, shape (frames, s) or (s,), optional
            The values of the first s information bits.
        rule : {"extrinsic", "simplified", "ml"}
            Algorithm (7), algorithm (17), or a search of all messages, for m up to 24.
        iterations : int
            The most iterations. A frame stops once its LLRs change by less than a thousandth.
        channel_term : bool
            In the paper, the LLRs of the information bits only start the iteration. With this they
            also enter every sum of step B, which makes (7) plain sum-product decoding.

        Returns
        -------
        ndarray of float32, shape (frames, m) or (m,)
            The LLRs. They are infinite for known bits, and for all bits under the rule "ml".
        """
        llrs = _checks.llrs("llr", llr, self.n)
        frames = llrs.reshape(-1, self.n)
        given = _checks.bits("known", [] if known is None else known)
        if given.shape[-1] > self.m or (given.ndim == 2 and len(given) != len(frames)):
            raise InputError(
                f"known must hold at most {self.m} bits for each of {len(frames)} frames, "
                f"got shape {given.shape}"
            )
        check_rule(rule, self.m)
        iterations = _checks.integer("iterations", iterations, 1, MAX_ITERATIONS)
        channel_term = _checks.flag("channel_term", channel_term)

        state = Propagation(self.m, rule == "extrinsic", channel_term)
        result = np.empty((len(frames), self.m), np.float32)
        for index, frame in enumerate(frames):
            told = given[index] if given.ndim == 2 else given
            if rule == "ml":
                result[index] = np.where(most_likely(frame, self.m, told), -np.inf, np.inf)
                continue
            state.start(frame)
            state.freeze(told)
            state.iterate(iterations, TOLERANCE)
            result[index] = state.beliefs
        return result.reshape(*llrs.shape[:-1], self.m)

    def decode(
        self,
        llr: ArrayLike,
        known: ArrayLike | None = None,
        *,
        rule: Rule = "extrinsic",
        iterations: int = ITERATIONS,
        channel_term: bool = False,
    ) -> Bits:
        """Decide each information bit by the sign of its LLR from `beliefs`; a tie gives 0.

        Parameters
        ----------
        llr : array_like, shape (frames, n) or (n,)
            Channel LLRs, ln P(0) / P(1).
        known, rule, iterations, channel_term
            As for `beliefs`.

        Returns
        -------
        ndarray of uint8, shape (frames, m) or (m,)
            The messages.
        """
        soft = self.beliefs(llr, known, rule=rule, iterations=iterations, channel_term=channel_term)
        return (soft < 0).astype(np.uint8)


def check_rule(rule: str, m: int) -> None:
    """Raise unless `rule` can decode C_m."""
    if _checks.choice("rule", rule, RULES) == "ml" and m > MAX_ML_M:
        raise InputError(f"m must be at most {MAX_ML_M} for the rule 'ml', got {m}")


@kernel
def _encode(messages: Bits, words: Bits) -> None:
    frames, m = messages.shape
    for frame in range(frames):
        position = 0
        for i in range(m):
            bit = messages[frame, i - 1] if i else np.uint8(0)
            source, target = messages[frame, i:], words[frame, position:]
            for j in range(m - i):
                target[j] = bit ^ source[j]
            position += m - i
