"""One systematic LDGM code, plain or coupled: its encoder, matrices and decoders."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy.sparse

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits, Floats32, Ints32
from nearcap.decoders._check_node import MESSAGE_LIMIT
from nearcap.decoders.peeling import Peeling
from nearcap.decoders.sliding_window import SlidingWindow, checked_taps
from nearcap.decoders.sum_product import SumProduct
from nearcap.errors import InputError

MAX_LENGTH = 10**8
MAX_GRAPH_ONES = 10**8


def chain_length(k: int, r: int, memory: int, blocks: int, tail_biting: bool) -> int:
    """The bits in a codeword, after checking that such a chain exists and fits."""
    if tail_biting and blocks <= memory:
        raise InputError(f"blocks must exceed memory = {memory} for tail-biting, got {blocks}")
    length = (k + r) * blocks + (0 if tail_biting else memory * r)
    if length > MAX_LENGTH:
        raise InputError(
            f"blocks and memory must keep a codeword within {MAX_LENGTH} bits, "
            f"got {blocks} and {memory}, which give {length}"
        )
    return length


def require_whole_graph(ones_in_p: float, blocks: int) -> None:
    """Refuse a chain whose whole matrix would not fit in memory."""
    if ones_in_p * blocks > MAX_GRAPH_ONES:
        raise InputError(
            f"blocks must keep the whole graph within {MAX_GRAPH_ONES} edges, "
            f"got {blocks} with {ones_in_p:.0f} in each"
        )


def _with_identity(
    rows: Ints32, columns: Ints32, shape: tuple[int, int], offset: int
) -> scipy.sparse.csr_array:
    """The matrix with these ones, and an identity that starts at column `offset`."""
    diagonal = np.arange(shape[0], dtype=np.int32)
    places = np.concatenate([rows, diagonal]), np.concatenate([columns, diagonal + offset])
    return scipy.sparse.csr_array((np.ones(len(places[0]), np.uint8), places), shape)


class LDGMCode:
    """The code of generator matrix (34): parity block t is the sum over l of u(t - l) P_l.

    A codeword is the `k` message bits of all blocks followed by the parity bits, `n` in all.

    Parameters
    ----------
    taps : sequence of m + 1 binary matrices, each of shape (message bits, parity bits) of a block
        P_0 to P_m. One tap and one block give the block code [I P].
    blocks : int, default 1
        The message blocks in a chain.
    tail_biting : bool, default False
        Whether the chain wraps around. Otherwise it ends with m further parity blocks.

    Examples
    --------
    >>> code = LDGMCode([[[1, 0]], [[1, 1]]], blocks=2)
    >>> code.encode([1, 0])
    array([1, 0, 1, 0, 1, 1, 0, 0], dtype=uint8)
    >>> code.decode([1.0, 2, -2, 2, -2, -2, 2, 2])  # the first bit arrived wrong
    array([1, 0], dtype=uint8)
    """

    def __init__(self, taps: Sequence[Any], blocks: int = 1, tail_biting: bool = False) -> None:
        self._taps = checked_taps(taps)
        self._blocks = _checks.integer("blocks", blocks, 1)
        self._tail_biting = _checks.flag("tail_biting", tail_biting)
        k, r = self._taps[0].shape
        self._n = chain_length(k, r, len(self._taps) - 1, self._blocks, self._tail_biting)

    @property
    def n(self) -> int:
        """The length of the whole chain."""
        return self._n

    @property
    def k(self) -> int:
        """The message bits of the whole chain."""
        return self._taps[0].shape[0] * self._blocks

    @property
    def taps(self) -> list[scipy.sparse.csr_array]:
        """Copies of P_0 to P_m."""
        return [tap.copy() for tap in self._taps]

    def encode(self, message: ArrayLike) -> Bits:
        """Encode by Algorithm 2.

        Parameters
        ----------
        message : array_like of bits, shape (frames, k) or (k,)
            The message blocks, one after another.

        Returns
        -------
        ndarray of uint8, shape (frames, n) or (n,)
            The codewords.
        """
        message = _checks.bits("message", message, self.k)
        (k, r), blocks, memory = self._taps[0].shape, self._blocks, len(self._taps) - 1
        frames = message.size // self.k
        # With time and frames along the rows, a one of P_l adds a whole row at once.
        rows = np.ascontiguousarray(message.reshape(frames, blocks, k).T).reshape(k, -1)
        sums = np.zeros((r, blocks + memory, frames), np.uint8)
        for lag, tap in enumerate(self._taps):
            sums[:, lag : lag + blocks] += (tap.T @ rows).reshape(r, blocks, frames)
        if self._tail_biting:
            sums[:, :memory] += sums[:, blocks:]
            sums = sums[:, :blocks]
        parity = (sums & 1).T.reshape(*message.shape[:-1], self.n - self.k)
        return np.concatenate([message, parity], axis=-1)

    def _joined(self) -> tuple[Ints32, Ints32]:
        """The message bit and the parity bit of each one beside the identity in (34)."""
        require_whole_graph(sum(tap.nnz for tap in self._taps), self._blocks)
        k, r = self._taps[0].shape
        rows = [np.arange(k, dtype=np.int32).repeat(np.diff(tap.indptr)) for tap in self._taps]
        columns = [tap.indices + lag * r for lag, tap in enumerate(self._taps)]
        time = np.arange(self._blocks, dtype=np.int32)[:, None]
        parities = (time * r + np.concatenate(columns, dtype=np.int32)) % (self.n - self.k)
        return (time * k + np.concatenate(rows)).ravel(), parities.ravel()

    def generator(self) -> scipy.sparse.csr_array:
        """G of (34), of shape (k, n)."""
        bits, parities = self._joined()
        return _with_identity(bits, self.k + parities, (self.k, self.n), offset=0)

    def parity_check(self) -> scipy.sparse.csr_array:
        """H of (35), of shape (n - k, n)."""
        bits, parities = self._joined()
        return _with_identity(parities, bits, (self.n - self.k, self.n), offset=self.k)

    def posterior(
        self,
        llr: ArrayLike,
        iterations: int | None = None,
        delay: int | None = None,
        *,
        limit: float = MESSAGE_LIMIT,
        abandon: bool = False,
    ) -> Floats32:
        """Decode by belief propagation, and give the message bits' LLRs.

        A terminated chain with memory takes the sliding window of Algorithm 3. Any other code
        takes Algorithm 1 on its whole graph.

        Parameters
        ----------
        llr : array_like, shape (frames, n) or (n,)
            The channel's LLRs, in nats and positive for a 0.
        iterations : int, optional
            The most iterations: by default 18 per window position, and 50 on a whole graph.
        delay : int, optional
            The window holds `delay + 1` blocks. By default the delay is 2 m.
        limit : float, optional
            The largest LLR that a check sends.
        abandon : bool, default False
            Whether the window stops at a stall, and leaves the later blocks as received.

        Returns
        -------
        ndarray of float32, shape (frames, k) or (k,)
            The posterior LLRs.
        """
        llr = _checks.llrs("llr", llr, self.n)
        options: dict[str, Any] = {} if iterations is None else {"iterations": iterations}
        if len(self._taps) > 1 and not self._tail_biting:
            window = SlidingWindow(self._taps, delay, limit=limit, abandon=abandon, **options)
            return window._decode_chains(llr, llr, self._blocks)
        return SumProduct(self.parity_check(), limit=limit, **options).decode(llr)[..., : self.k]

    def rescue(
        self,
        llr: ArrayLike,
        posterior: ArrayLike,
        iterations: int | None = None,
        delay: int | None = None,
        *,
        limit: float = MESSAGE_LIMIT,
    ) -> Floats32:
        """Decode the stalled chains again from their far end, which the paper does not do.

        Parameters
        ----------
        llr : array_like, shape (frames, n) or (n,)
            The channel's LLRs, in nats and positive for a 0.
        posterior : array_like, shape (frames, k) or (k,)
            What the method `posterior` gave for them.
        iterations, delay, limit
            As for that method.

        Returns
        -------
        ndarray of float32, shape (frames, k) or (k,)
            The LLRs after both passes; see `decoders.SlidingWindow.rescue`.
        """
        if self._tail_biting:
            raise InputError("tail_biting must be false for a chain to have a far end, got True")
        message, parity = np.split(_checks.llrs("llr", llr, self.n), [self.k], axis=-1)
        options: dict[str, Any] = {} if iterations is None else {"iterations": iterations}
        window = SlidingWindow(self._taps, delay, limit=limit, **options)
        return window.rescue(message, parity, posterior)

    def decode(self, llr: ArrayLike) -> Bits:
        """Decide each message bit by the sign of its `posterior`.

        Parameters
        ----------
        llr : array_like, shape (frames, n) or (n,)
            The channel's LLRs, in nats and positive for a 0.

        Returns
        -------
        ndarray of uint8, shape (frames, k) or (k,)
            The message bits.
        """
        return (self.posterior(llr) < 0).view(np.uint8)

    def peel(self, llr: ArrayLike) -> Floats32:
        """Decode erasures on the whole graph, until no further bit can be recovered.

        Parameters
        ----------
        llr : array_like, shape (frames, n) or (n,)
            The channel's LLRs, with 0 for an erasure.

        Returns
        -------
        ndarray of float32, shape (frames, k) or (k,)
            The message bits' LLRs, with 0 for a bit that stays erased.
        """
        return Peeling(self.parity_check()).decode(llr)[..., : self.k]
