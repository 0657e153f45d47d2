"""Construction A of Section IV-E: many codewords of a short code, side by side."""

from typing import Any

import numpy as np

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits

MAX_LENGTH = 2**26


class ConstructionA:
    """Several independent codewords of an inner code, taken as one codeword.

    The generator matrix is block diagonal, as in (7), so it keeps the inner code's `rate` and
    column weights. Its `k` and `length` are `copies` times the inner code's.

    Parameters
    ----------
    inner : code
        A polar, DRS, A-DRS or linear code.
    copies : int
        The paper's n'. The total length may be up to 2^26 bits.

    Examples
    --------
    >>> from nearcap.polar.code import PolarCode
    >>> ConstructionA(PolarCode(2, frozen=[0]), copies=3).encode([1, 0, 1]).tolist()
    [1, 1, 0, 0, 1, 1]
    """

    def __init__(self, inner: Any, copies: int) -> None:
        self.inner = inner
        self._inner_length: int = getattr(inner, "length", None) or inner.n
        self.copies = _checks.integer("copies", copies, 1, MAX_LENGTH // self._inner_length)
        self.k: int = self.copies * inner.k
        self.length = self.copies * self._inner_length
        self.rate = self.k / self.length

    def encode(self, message: ArrayLike, **options: Any) -> Bits:
        """Encode one message or a batch of them.

        Parameters
        ----------
        message : array_like of 0 and 1, shape (frames, k) or (k,)
        **options
            Passed on to the inner code.

        Returns
        -------
        ndarray of uint8, shape (frames, length) or (length,)
        """
        message = _checks.bits("message", message, self.k)
        blocks = message.reshape(len(np.atleast_2d(message)) * self.copies, self.inner.k)
        return self.inner.encode(blocks, **options).reshape(*message.shape[:-1], self.length)

    def decode(self, llr: ArrayLike, **options: Any) -> Bits:
        """Decode each copy with the inner code's decoder.

        Parameters
        ----------
        llr : array_like, shape (frames, length) or (length,)
            ln P(y | 0) / P(y | 1) of each received bit; 0 for an erasure. It may be infinite.
        **options
            Passed on to the inner code.

        Returns
        -------
        ndarray of uint8, shape (frames, k) or (k,)
            The decoded messages.
        """
        llr = _checks.llrs("llr", llr, self.length)
        blocks = llr.reshape(-1, self._inner_length)
        return self.inner.decode(blocks, **options).reshape(*llr.shape[:-1], self.k)
