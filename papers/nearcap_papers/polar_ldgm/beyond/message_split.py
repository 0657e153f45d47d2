"""DRS applied to the message rows alone, on the erasure channel. This is ours, not the paper's.

Every piece that Algorithm 1 cuts is the value of some wire inside the plain polar encoder. So the
code taps those wires, and successive cancellation takes in each tap as it passes that wire.
"""

from functools import cache, lru_cache, partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nearcap import _checks
from nearcap._arrays import Bits, Indices, Integers
from nearcap.channels import BEC
from nearcap.polar.code import PolarCode
from nearcap.polar.construction import order_by
from nearcap_papers.polar_ldgm.codes import MAX_CHANNEL_USES
from nearcap_papers.polar_ldgm.construction import drs_doubts

Wires = Integers  # one row a wire, and one column a frame
_CERTAIN = np.float32(100)  # under min-sum, any size of LLR will do


def _wires(source: NDArray[Any], add: np.ufunc) -> NDArray[Any]:
    """All wires of the encoder for `source`, (n, ...): (levels + 1, n, ...), channel side first."""
    wires = np.empty((len(source).bit_length(), *source.shape), source.dtype)
    wires[-1] = source
    for depth in reversed(range(len(wires) - 1)):
        wires[depth] = wires[depth + 1]
        halves = wires[depth].reshape(2**depth, 2, -1)
        add(halves[:, 0], halves[:, 1], out=halves[:, 0])
    return wires


@lru_cache(maxsize=4)
def _order(n: int, max_weight: int, channel: BEC) -> Indices:
    return order_by(partial(drs_doubts, n, max_weight), channel)


class MessageSplitCode:
    """As `DRSCode`, but a frozen bit adds nothing to a column's weight, so fewer columns split.

    >>> code = MessageSplitCode(8, frozen=[0, 1, 2, 4], max_weight=2)
    >>> code.length, code.decode(1.0 - 2 * code.encode([1, 0, 1, 1])).tolist()
    (13, [1, 0, 1, 1])
    """

    def __init__(self, n: int, frozen: ArrayLike, max_weight: int) -> None:
        polar = PolarCode(n, frozen)
        self.n, self.k, self.information = polar.n, polar.k, polar.information
        weights = _wires(np.bincount(self.information, minlength=self.n).astype(np.int32), np.add)
        self._used = weights[-1] > 0
        self._heavy = weights > _checks.integer("max_weight", max_weight, 1)
        wanted = np.ones_like(weights[: self._heavy.any(axis=1).sum() + 1])
        for depth in range(1, len(wanted)):  # a heavy a + b wants a and b, and a heavy b wants b
            halves = (wanted[depth - 1] * self._heavy[depth - 1]).reshape(2 ** (depth - 1), 2, -1)
            wanted[depth] = halves.cumsum(axis=1).ravel()
        self._empty = (wanted > 0) & (weights[: len(wanted)] == 0)  # known, and so not sent
        self._taps = wanted * ~(self._empty | self._heavy[: len(wanted)])
        name = "the length under max_weight"
        self.length = _checks.integer(name, self._taps.sum(), 0, MAX_CHANNEL_USES)
        self.rate = self.k / max(self.length, 1)
        self._sent = np.repeat(np.arange(self._taps.size), self._taps.ravel())
        self._plain = cache(lambda a, b: PolarCode(b - a, np.flatnonzero(~self._used[a:b])))

    @classmethod
    def for_channel(cls, n: int, k: int, channel: BEC, max_weight: int) -> Self:
        """The code on the `k` bits that are best for DRS with twice the maximum weight.

        That code splits about the same joints, as about half of a column's rows are frozen.
        """
        order = _order(n, 2 * _checks.integer("max_weight", max_weight, 1), channel)
        return cls(n, order[: n - _checks.integer("k", k, 0, n)], max_weight)

    def union_bound(self, erasure: float) -> float:
        """The sum of the message bits' exact error probabilities on BEC(`erasure`)."""
        missed = _checks.probability("erasure", erasure) ** self._taps * ~self._empty
        lost = missed[0]
        for depth in range(1, len(self._heavy)):
            a, b = lost.reshape(2 ** (depth - 1), 2, -1).swapaxes(0, 1)
            lost = np.hstack([a + b - a * b, a * b]).ravel()
            lost *= missed[depth] if depth < len(missed) else 1
        return float(lost[self._used].sum() / 2)

    def encode(self, message: ArrayLike) -> Bits:
        """Codewords, (frames, length) or (length,), of messages of shape (frames, k) or (k,)."""
        message = _checks.bits("message", message, self.k)
        source = np.zeros((self.n, *message.shape[:-1]), np.uint8)
        source[self.information] = message.T
        return np.concatenate(_wires(source, np.bitwise_xor)[: len(self._taps)])[self._sent].T

    def decode(self, llr: ArrayLike) -> Bits:
        """Messages from LLRs that are 0 for an erasure, by successive cancellation."""
        llr = _checks.llrs("llr", llr, self.length)
        # A sign is 1, -1, or 0 if erased. Erasures never make two disagree, so OR joins them.
        signs = np.atleast_2d((llr > 0).view(np.int8) - (llr < 0).view(np.int8)).T.copy()
        heard = np.zeros((self._taps.size, signs.shape[1]), np.int8)
        heard[self._empty.ravel()] = 1
        turns = np.arange(self.length) - np.searchsorted(self._sent, self._sent)
        for turn in range(self._taps.max()):
            heard[self._sent[turns == turn]] |= signs[turns == turn]
        word = self._cancel(heard.reshape(len(self._taps), self.n, -1), 0 * heard[: self.n], 0, 0)
        message = _wires(word, np.bitwise_xor)[0, self.information].T  # its own inverse
        return message if llr.ndim == 2 else message[0]

    def _cancel(self, heard: Wires, signs: Wires, depth: int, start: int) -> Wires:
        """The plain codeword of a block, from the `signs` that the stages above pass to it."""
        block = slice(start, start + len(signs))
        signs = signs | heard[depth, block]
        if not self._heavy[depth, block].any():
            code = self._plain(block.start, block.stop)
            return code.encode(code.decode(signs.T * _CERTAIN, "min-sum")).T.copy()
        top, bottom = np.split(signs, 2)
        a = self._cancel(heard, top * bottom, depth + 1, start)
        b = self._cancel(heard, top * (1 - 2 * a.view(np.int8)) | bottom, depth + 1, start + len(a))
        return np.concatenate([a ^ b, b])
