"""Successive cancellation that stops at every bit and leaves the decision to its caller."""

import numpy as np
from numpy.typing import NDArray

from nearcap import _bits, _checks
from nearcap._arrays import ArrayLike, Bits, Floats32, Ints, UInts16
from nearcap._jit import inline, kernel
from nearcap.decoders._simd import LANES, aligned_rows, load, store
from nearcap.decoders.polar_nodes import LLR_LIMIT, RULES, check_node, checked_length, variable_node
from nearcap.errors import InputError


@inline
def descend(tree: Floats32, sums: UInts16, i: int, previous: int, exact: bool) -> None:
    """Leave in `tree[1]` the LLRs of bit `i`, given the earlier bits that `ascend` has been fed.

    `tree` is (2n, LANES) with the channel's LLRs in rows n onwards, and `sums` is (n,).
    `previous` is the `i` of the last call on this tree, or -1. Only the nodes that the two bits
    do not share are computed, so bits whose LLRs nobody wants can be skipped.
    """
    size = len(sums) >> 1
    while size and (i ^ previous) & -size == 0:
        size >>= 1
    while size:
        sibling = (i & -size) - size
        for j in range(size):
            a, b = load(tree, 2 * size + j), load(tree, 3 * size + j)
            if i & size:
                store(tree, size + j, variable_node(a, b, sums[np.uint64(sibling + j)]))
            else:
                store(tree, size + j, check_node(a, b, exact))
        size >>= 1


@inline
def ascend(sums: UInts16, i: int, flags: int) -> None:
    """Feed the decisions on bit `i`, for i = 0, 1, ...; after the last, `sums` is the codeword."""
    sums[i] = flags
    size = 1
    while i & size:
        for j in range(i + 1 - 2 * size, i + 1 - size):
            sums[np.uint64(j)] ^= sums[np.uint64(j + size)]
        size *= 2


@kernel
def _next_llrs(
    trees: Floats32,
    sums: UInts16,
    blocks: Ints,
    positions: Ints,
    previous: Ints,
    exact: bool,
    llr: Floats32,
) -> None:
    groups = trees.shape[1]
    for row in range(len(blocks)):
        block = blocks[row]
        for group in range(groups):
            tree = trees[block, group]
            descend(tree, sums[block, group], positions[block], previous[block], exact)
            store(llr, row * groups + group, load(tree, 1))
        previous[block] = positions[block]


@kernel
def _feed(sums: UInts16, blocks: Ints, positions: Ints, flags: UInts16) -> None:
    for row in range(len(blocks)):
        block = blocks[row]
        for group in range(sums.shape[1]):
            ascend(sums[block, group], positions[block], flags[row, group])
        positions[block] += 1


class PausedDecoder:
    """Successive cancellation, one bit at a time: it gives the LLR of each bit u_i given the
    earlier ones, and is told what to take u_i to be.

    The frames of a block move in step, and each block stands at a bit of its own. Memory is 8 n
    bytes per frame, with the frames rounded up to a multiple of 16.

    Parameters
    ----------
    llr : array of shape (blocks, frames, n), (frames, n) or (n,)
        With fewer axes, the arrays of every method drop the same ones. For an input that is not
        uniform, add its log-odds.
    rule : "exact" or "min-sum"
        The check-node rule.

    Examples
    --------
    >>> decoder = PausedDecoder([[3.0, -1.0]], rule="min-sum")
    >>> decoder.next_llrs().tolist()
    [-1.0]
    >>> decoder.feed([1])
    >>> decoder.next_llrs().tolist()
    [-4.0]
    """

    def __init__(self, llr: ArrayLike, rule: str = "exact") -> None:
        self._exact = _checks.choice("rule", rule, RULES) == "exact"
        self._shape = shape = np.shape(llr)
        if not 1 <= len(shape) <= 3:
            raise InputError(
                f"llr must have shape (blocks, frames, n), (frames, n) or (n,), got {shape}"
            )
        blocks, self._frames, n = (1, 1, *shape)[-3:]
        self._n = checked_length("the length of llr", n)
        groups = -(-self._frames // LANES)
        self._trees = aligned_rows(blocks * groups * 2 * n).reshape(blocks, groups, 2 * n, LANES)
        self._sums = np.zeros((blocks, groups, n), np.uint16)
        self._positions = np.zeros(blocks, np.int64)
        self._previous = np.zeros(blocks, np.int64)
        self.restart(llr)

    @property
    def positions(self) -> Ints:
        """The index of each block's next bit, (blocks,); n once a block is finished."""
        return self._positions.copy()

    def restart(self, llr: ArrayLike, blocks: ArrayLike | None = None) -> None:
        """Load new LLRs, and put those blocks back at bit 0.

        Parameters
        ----------
        llr : array of shape (blocks, frames, n)
        blocks : array of shape (blocks,), optional
            Distinct indices of the blocks to work on; by default all.
        """
        chosen = self._chosen(blocks)
        llr = self._shaped("llr", llr, (*self._leading(chosen), self._n))
        llr = _checks.llrs("llr", llr.reshape(-1, self._n))
        llr = llr.clip(-LLR_LIMIT, LLR_LIMIT).reshape(len(chosen), self._frames, self._n)
        for group, first in enumerate(range(0, self._frames, LANES)):
            lanes = llr[:, first : first + LANES].swapaxes(1, 2)
            self._trees[chosen, group, self._n :, : lanes.shape[2]] = lanes
        self._positions[chosen], self._previous[chosen] = 0, -1

    def next_llrs(self, blocks: ArrayLike | None = None) -> Floats32:
        """The LLR of each block's next bit. Asking is optional.

        Parameters
        ----------
        blocks : array of shape (blocks,), optional
            Distinct indices of the blocks to work on; by default all.

        Returns
        -------
        array of shape (blocks, frames)
        """
        chosen = self._unfinished(blocks)
        llr = np.empty((len(chosen), self._sums.shape[1] * LANES), np.float32)
        places = self._positions, self._previous
        _next_llrs(self._trees, self._sums, chosen, *places, self._exact, llr)
        return llr[:, : self._frames].reshape(self._leading(chosen))

    def feed(self, bits: ArrayLike, blocks: ArrayLike | None = None) -> None:
        """Fix each block's next bit, and move on.

        Parameters
        ----------
        bits : array of shape (blocks, frames)
            Zeros and ones.
        blocks : array of shape (blocks,), optional
            Distinct indices of the blocks to work on; by default all.
        """
        chosen = self._unfinished(blocks)
        bits = self._shaped("bits", bits, self._leading(chosen))
        bits = _checks.bits("bits", bits.reshape(len(chosen), self._frames))
        _feed(self._sums, chosen, self._positions, _bits.pack(bits, np.uint16))

    def codewords(self, blocks: ArrayLike | None = None) -> Bits:
        """The polar transform of the bits fed to finished blocks.

        Parameters
        ----------
        blocks : array of shape (blocks,), optional
            Distinct indices of the blocks to work on; by default all.

        Returns
        -------
        uint8 array of shape (blocks, frames, n)
        """
        chosen = self._chosen(blocks)
        if (fed := self._positions[chosen].min(initial=self._n)) < self._n:
            raise InputError(f"blocks must have been fed all {self._n} bits, got one with {fed}")
        group, lane = np.divmod(np.arange(self._frames), LANES)
        bits = self._sums[chosen][:, group] >> lane.astype(np.uint16)[:, None] & 1
        return bits.astype(np.uint8).reshape(*self._leading(chosen), self._n)

    def _chosen(self, blocks: ArrayLike | None) -> Ints:
        count = len(self._positions)
        if blocks is None:
            return np.arange(count, dtype=np.int64)
        return _checks.indices("blocks", blocks, count)

    def _unfinished(self, blocks: ArrayLike | None) -> Ints:
        chosen = self._chosen(blocks)
        finished = chosen[self._positions[chosen] == self._n]
        if finished.size:
            raise InputError(
                f"blocks must have bits left, got block {finished[0]} with all {self._n} fed"
            )
        return chosen

    def _leading(self, chosen: Ints) -> tuple[int, ...]:
        return (len(chosen), self._frames) if len(self._shape) == 3 else self._shape[:-1]

    @staticmethod
    def _shaped(name: str, values: ArrayLike, shape: tuple[int, ...]) -> NDArray[np.generic]:
        array = np.asarray(values)
        if array.shape != shape:
            raise InputError(f"{name} must have shape {shape}, got {array.shape}")
        return array
