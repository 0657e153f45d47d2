"""Linear codes without structure, decoded by maximum likelihood."""

from functools import cached_property
from typing import Any, Self

import numpy as np

from nearcap import _bits, _checks
from nearcap._arrays import ArrayLike, Bits, Floats32, UInts64
from nearcap.decoders._graph import binary_matrix
from nearcap.decoders.gf2 import eliminate
from nearcap.errors import InputError

MAX_ENTRIES = 2**26
MAX_CODEBOOK_BITS = 2**24


class LinearCode:
    """The code x = u G + v of any generator matrix G, decoded by maximum likelihood.

    It serves the random linear ensemble (Remark 1) and plain splitting, for which no fast decoder
    is known.

    Parameters
    ----------
    generator : array_like or sparse array of 0 and 1, shape (k, length)
        G, with up to 2^26 entries.
    offset : array_like of 0 and 1, shape (length,), optional
        v, which is zero if not given.

    Examples
    --------
    >>> code = LinearCode([[1, 1, 0], [0, 1, 1]])
    >>> code.decode([-2.0, 0.5, 3.0]).tolist(), code.decode([-np.inf, 0, np.inf]).tolist()
    ([1, 0], [1, 0])
    """

    def __init__(self, generator: Any, offset: ArrayLike | None = None) -> None:
        matrix = binary_matrix(generator, "generator")
        self.k, self.length = matrix.shape
        _checks.integer("the number of entries of generator", self.k * self.length, 1, MAX_ENTRIES)
        self.rate = self.k / self.length
        self._generator = matrix.toarray().astype(np.float32)
        offset = np.zeros(self.length) if offset is None else np.ravel(offset)
        self._offset = _checks.bits("offset", offset, self.length).copy()

    @classmethod
    def random(cls, length: int, k: int, rng: _checks.Seed) -> Self:
        """Draw G and v uniformly. As in the ensemble, G need not have full rank.

        Parameters
        ----------
        length, k : int
            The bits in a codeword and in a message.
        rng : int or numpy.random.Generator
            Draws the code.
        """
        length = _checks.integer("length", length, 1, MAX_ENTRIES)
        k = _checks.integer("k", k, 1, min(length, MAX_ENTRIES // length))
        bits = _checks.generator(rng).integers(0, 2, (k + 1, length), np.uint8)
        return cls(bits[:k], bits[k])

    def encode(self, message: ArrayLike) -> Bits:
        """Encode one message or a batch of them.

        Parameters
        ----------
        message : array_like of 0 and 1, shape (frames, k) or (k,)

        Returns
        -------
        ndarray of uint8, shape (frames, length) or (length,)
        """
        sums = _checks.bits("message", message, self.k) @ self._generator
        return (sums.astype(np.int32) & 1).astype(np.uint8) ^ self._offset

    def decode(self, llr: ArrayLike) -> Bits:
        """Find a most likely message.

        Erasures (all LLRs 0 or infinite) are solved by elimination. Other LLRs take a search
        through all codewords, which needs 2^k length to be at most 2^24.

        Parameters
        ----------
        llr : array_like, shape (frames, length) or (length,)
            ln P(y | 0) / P(y | 1) of each received bit; 0 for an erasure. It may be infinite.

        Returns
        -------
        ndarray of uint8, shape (frames, k) or (k,)
            The decoded messages.
        """
        llr = _checks.llrs("llr", llr, self.length)
        frames = np.atleast_2d(llr) * (1 - 2 * self._offset.view(np.int8))
        only_erasures = (np.isinf(frames) | (frames == 0)).all()
        message = self._solve(frames) if only_erasures else self._search(frames)
        return message if llr.ndim == 2 else message[0]

    @cached_property
    def _equations(self) -> UInts64:
        """Each column of G, packed, with room at bit k for the received value."""
        return _bits.pack(np.pad(self._generator.T != 0, [(0, 0), (0, 1)]))

    def _solve(self, llr: Floats32) -> Bits:
        message = np.zeros((len(llr), self.k + 1), np.uint8)  # the spare bit takes a contradiction
        shift = np.uint64(self.k % 64)
        for frame, bits in zip(llr, message, strict=True):
            seen = frame != 0
            system = self._equations[seen]
            system[:, -1] |= (frame[seen] < 0) << shift
            pivots = eliminate(system)
            bits[pivots] = system[: len(pivots), -1] >> shift
        return message[:, :-1]

    def _search(self, llr: Floats32) -> Bits:
        if self.length << self.k > MAX_CODEBOOK_BITS:
            raise InputError(
                f"llr must hold only 0 and infinities when 2^k length exceeds 2^24, "
                f"got finite values with k = {self.k} and length = {self.length}"
            )
        messages = (np.arange(2**self.k)[:, None] >> np.arange(self.k) & 1).astype(np.uint8)
        words = self.encode(messages) ^ self._offset
        # Adding up only the disagreements keeps a huge LLR from drowning the others.
        penalties = np.hstack([llr, -llr], dtype=float).clip(0, 1e100)
        disagreements = np.hstack([words, 1 - words], dtype=float).T
        chunks = np.array_split(penalties, 1 + (len(llr) << self.k >> 22))
        return messages[np.concatenate([(part @ disagreements).argmin(axis=1) for part in chunks])]
