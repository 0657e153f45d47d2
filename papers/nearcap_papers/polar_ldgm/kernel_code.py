"""Polar codes on the kernels of Theorems 3 and 28 and Section VI, and on other small ones."""

from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits, Ints32
from nearcap.channels import Channel
from nearcap.decoders.polar_nodes import RULES
from nearcap.polar.construction import order_by
from nearcap_papers.polar_ldgm import kernel_decoder
from nearcap_papers.polar_ldgm.construction import kernel_doubts
from nearcap_papers.polar_ldgm.kernel_rules import checked_kernel, checked_levels
from nearcap_papers.polar_ldgm.kernels import Kernel
from nearcap_papers.polar_ldgm.packing import encode_packed


def transform(kernel: Kernel, source: NDArray[Any], add: np.ufunc) -> NDArray[Any]:
    """`source`, (n,) or (n, width), times the kernel's Kronecker power, with `add` for the sums."""
    blocks = source[None]
    for _ in range(checked_levels(len(source), kernel.size)):
        parts = blocks.reshape(len(blocks), kernel.size, -1)
        blocks = np.zeros_like(parts)
        for i, j in zip(*np.nonzero(kernel.matrix), strict=True):
            add(blocks[:, j], parts[:, i], out=blocks[:, j])
        blocks = blocks.reshape(len(blocks) * kernel.size, -1)
    return blocks.reshape(source.shape)


class KernelCode:
    """The code of a Kronecker power of an invertible `kernel` G, in natural order.

    Parameters
    ----------
    n : int
        The length, a power of the size of G, up to 2^20.
    frozen : array_like of int, shape (n - k,)
        The source bits that are 0, counted from 0. The other `k` carry the message.
    kernel : Kernel, array_like of shape (size, size), or str
        All kernels up to size 4 are accepted, and up to size 8 those that check and variable
        nodes decode.

    Examples
    --------
    >>> code = KernelCode(9, frozen=[0, 1, 2, 3, 6], kernel="010 110 101")
    >>> code.encode([1, 0, 1, 1]).tolist(), code.column_weights().max().item()
    ([1, 0, 1, 1, 1, 0, 0, 1, 1], 4)
    >>> code.decode([-2, 1, 0.5, -1, -3, 2, 1, -2, -1]).tolist()  # one sign is wrong
    [1, 0, 1, 1]
    """

    def __init__(self, n: int, frozen: ArrayLike, kernel: Kernel | ArrayLike | str) -> None:
        self.kernel = checked_kernel(kernel)
        self.n: int = self.kernel.size ** checked_levels(n, self.kernel.size)
        self.frozen = np.sort(_checks.indices("frozen", frozen, self.n))
        self._is_message = np.ones(self.n, bool)
        self._is_message[self.frozen] = False
        self.information = np.flatnonzero(self._is_message)
        self.k, self.length = len(self.information), self.n
        self.rate = self.k / self.n

    @classmethod
    def for_channel(
        cls, n: int, k: int, channel: Channel, kernel: Kernel | ArrayLike | str
    ) -> Self:
        """The code that uses its `k` best bit-channels on `channel`, found exactly on the BEC.

        Parameters
        ----------
        n : int
            The length, a power of the kernel's size.
        k : int
            The number of message bits, from 0 to `n`.
        channel : Channel
            A symmetric channel.
        kernel : Kernel, array_like of shape (size, size), or str
            As for the class.
        """
        kernel = checked_kernel(kernel)
        k = _checks.integer("k", k, 0, kernel.size ** checked_levels(n, kernel.size))
        order = order_by(partial(kernel_doubts, n, kernel), channel)
        return cls(n, order[: len(order) - k], kernel)

    def __repr__(self) -> str:
        return f"<KernelCode n={self.n} k={self.k} kernel='{self.kernel}'>"

    def column_weights(self) -> Ints32:
        """How many message bits each bit of a codeword adds up; shape (n,)."""
        return transform(self.kernel, self._is_message.astype(np.int32), np.add)

    def encode(self, message: ArrayLike) -> Bits:
        """Encode one message or a batch of them.

        Parameters
        ----------
        message : array_like of 0 and 1, shape (frames, k) or (k,)

        Returns
        -------
        ndarray of uint8, shape (frames, n) or (n,)
        """
        encoder = partial(transform, self.kernel, add=np.bitwise_xor)
        return encode_packed(message, self.information, self.n, encoder)

    def decode(self, llr: ArrayLike, rule: str = "exact") -> Bits:
        """Decode by successive cancellation, in O(n log n) steps per frame.

        Parameters
        ----------
        llr : array_like, shape (frames, n) or (n,)
            ln P(y | 0) / P(y | 1) of each received bit; 0 for an erasure. It may be infinite.
        rule : {"exact", "min-sum"}
            The check-node rule. A tie is settled by a coin that the frame seeds.

        Returns
        -------
        ndarray of uint8, shape (frames, k) or (k,)
            The decoded messages.
        """
        llr = _checks.llrs("llr", llr, self.n)
        exact = _checks.choice("rule", rule, RULES) == "exact"
        message = kernel_decoder.decode(self.kernel, self._is_message, np.atleast_2d(llr), exact)
        return message if llr.ndim == 2 else message[0]
