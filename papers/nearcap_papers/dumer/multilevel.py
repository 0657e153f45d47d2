"""The multilevel code of Section 5: b polar codes side by side, all inside C_m."""

from collections.abc import Sequence

import numpy as np

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits
from nearcap.decoders.successive_list import checked_list_size
from nearcap.errors import InputError
from nearcap.polar.code import PolarCode
from nearcap_papers.dumer.code import ITERATIONS, PairCode
from nearcap_papers.dumer.design import best_information_set, checked_sizes, information_set
from nearcap_papers.dumer.evolution import MAX_DB
from nearcap_papers.dumer.propagation import Propagation

_TOLERANCE = 0.02  # an error of 2% in the LLRs is small beside their noise


class MultilevelCode:
    """The codewords of some polar codes, joined into the m information bits of C_m.

    Belief propagation may converge to the complement of those bits, and a polar code cannot tell,
    because it contains the all-ones word. The anchor, our addition to the paper, lets it tell.

    Parameters
    ----------
    outer : sequence of PolarCode
        One for each level, in the order of decoding. Their lengths add up to m.
    anchor : bool
        Whether the last bit of the first polar codeword is always 0. That costs one message bit.
        A first code of dimension 0 is known in advance and needs no anchor.

    Examples
    --------
    >>> code = MultilevelCode.design(m=64, levels=2, ebn0_db=4.0)
    >>> message = np.arange(code.k) % 2
    >>> llr = 0.5 - code.encode(message)
    >>> llr[::5] *= -1
    >>> code.n, bool((code.decode(llr) == message).all())
    (2080, True)
    """

    def __init__(self, outer: Sequence[PolarCode], anchor: bool = True) -> None:
        self.outer = tuple(outer)
        if not self.outer or not all(isinstance(code, PolarCode) for code in self.outer):
            raise InputError(f"outer must be one or more PolarCodes, got {outer!r}")
        self.inner = PairCode(sum(code.n for code in self.outer))
        first = self.outer[0]
        self.anchor = _checks.flag("anchor", anchor) and first.k > 0
        if self.anchor and first.crc:
            raise InputError(f"outer[0] must leave its last bit for the anchor, got {first.crc}")
        if self.anchor and first.information[-1] != first.n - 1:
            raise InputError(
                f"outer[0] must leave its last bit for the anchor, got bit {first.n - 1} frozen"
            )
        self._splits = np.cumsum([code.k for code in self.outer])
        self.n = self.inner.n
        self.k = int(self._splits[-1]) - self.anchor
        if self.k < 1:
            raise InputError(f"outer must carry at least 1 message bit, got {self.k}")
        self.rate = self.k / self.n

    @classmethod
    def design(
        cls, m: int, levels: int, ebn0_db: float, anchor: bool = True, k: int | None = None
    ) -> "MultilevelCode":
        """Choose polar codes of equal length so that the union bound is least.

        Parameters
        ----------
        m : int
            The length of all polar codes together, up to 8192.
        levels : int
            The number b of polar codes. m / b must be a power of two, at least 4.
        ebn0_db : float
            The Eb/N0 to design for, in dB per message bit.
        anchor : bool
            Whether to fix one bit, by which the decoder notices a flip.
        k : int, optional
            Message bits. Without it, the design chooses.

        Returns
        -------
        MultilevelCode
            A code of length n = m (m + 1) / 2.
        """
        m, levels = checked_sizes(m, levels)
        ebn0_db = _checks.real("ebn0_db", ebn0_db, -MAX_DB, MAX_DB)
        free = np.zeros(m, bool)
        if k is None:
            free[best_information_set(m, levels, ebn0_db)] = True
        else:
            k = _checks.integer("k", k, 1, m - 1)
            free[information_set(m, levels, ebn0_db, k, anchor)] = True
        blocks = free.reshape(levels, -1)
        return cls([PolarCode(len(block), np.flatnonzero(~block)) for block in blocks], anchor)

    def __repr__(self) -> str:
        return f"<MultilevelCode m={self.inner.m} levels={len(self.outer)} k={self.k}>"

    def encode(self, message: ArrayLike) -> Bits:
        """Encode messages.

        Parameters
        ----------
        message : array_like, shape (frames, k) or (k,)
            Bits.

        Returns
        -------
        ndarray of uint8, shape (frames, n) or (n,)
            The codewords.
        """
        bits = _checks.bits("message", message, self.k)
        if self.anchor:
            bits = np.insert(bits, self._splits[0] - 1, 0, axis=-1)
        parts = np.split(bits, self._splits[:-1], axis=-1)
        blocks = [code.encode(part) for code, part in zip(self.outer, parts, strict=True)]
        return self.inner.encode(np.concatenate(blocks, axis=-1))

    def decode(self, llr: ArrayLike, list_size: int = 1) -> Bits:
        """Decode the levels in turn.

        Each round resumes algorithm (7), decodes one level by successive cancellation, and takes
        that codeword as known, right or wrong.

        Parameters
        ----------
        llr : array_like, shape (frames, n) or (n,)
            Channel LLRs, ln P(0) / P(1).
        list_size : int
            Above 1, which is our addition, a level gives so many candidates. The checks of C_m
            choose among them, so no CRC is needed.

        Returns
        -------
        ndarray of uint8, shape (frames, k) or (k,)
            The messages.
        """
        llrs = _checks.llrs("llr", llr, self.n)
        list_size = checked_list_size(list_size, self.inner.m)
        frames = llrs.reshape(-1, self.n)
        state = Propagation(self.inner.m)
        messages = np.empty((len(frames), self.k), np.uint8)
        for message, frame in zip(messages, frames, strict=True):
            state.start(frame)
            message[:] = self._run_rounds(state, list_size)
        return messages.reshape(*llrs.shape[:-1], self.k)

    def _run_rounds(self, state: Propagation, list_size: int) -> Bits:
        parts = []
        for level, code in enumerate(self.outer):
            part = _decode_level(state, code, list_size)
            block = code.encode(part)
            if level == 0 and self.anchor:
                # The last input multiplies the all-ones row, so a flip changes that input alone.
                if part[-1]:
                    block ^= 1
                    state.complement()
                part = part[:-1]
            state.freeze(block)
            parts.append(part)
        return np.concatenate(parts)


def _decode_level(state: Propagation, code: PolarCode, list_size: int) -> Bits:
    """The message of the polar codeword that the next unknown bits form."""
    if not code.k:
        return np.empty(0, np.uint8)
    state.iterate(ITERATIONS, _TOLERANCE)
    beliefs = state.beliefs[state.known :][: code.n]
    if list_size == 1:
        return code.decode(beliefs)
    found = code.decode_list(beliefs, list_size=list_size)
    candidates = found.messages[np.isfinite(found.metrics) & (found.passes == found.passes[0])]
    return candidates[np.argmax(state.likelihoods(code.encode(candidates)))]
