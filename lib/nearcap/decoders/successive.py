"""Successive cancellation of whole frames, on a tree pruned where the answer has a closed form."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits, Bools, Floats32, Ints32, UInts16, UInts32, UInts64
from nearcap._jit import inline, kernel
from nearcap.decoders._simd import LANES, Lanes, aligned_rows, keep_rolled, load, store
from nearcap.decoders._simd.maths import minimum, to_flags
from nearcap.decoders.polar_nodes import (
    RULES,
    check_node_exact,
    check_node_min_sum,
    checked_length,
    copy_frames,
    copy_lanes,
    hash_frames,
    store_bits,
    toss_ties,
    variable_node,
)
from nearcap.errors import InputError

# A step is (action, size, start): it works for the node that holds bits start to start + size - 1.
# That node's LLRs are in the tree from `_first_row` on, and its codeword goes to sums[start:].
_EXACT, _MIN_SUM, _VARIABLE, _MERGE, _FROZEN, _FREE, _REPETITION, _PARITY = range(8)
# These two also take the min-sum step to the node's first child, while its LLRs are in registers.
_MIN_SUM_AND_CHILD, _VARIABLE_AND_CHILD = range(8, 10)
_CONVERTED = 2**16  # LLRs of another type are converted this many at a time, to stay in cache


def schedule(is_frozen: Bools, rule: str) -> Ints32:
    """The steps that `run_schedule` takes for a code, given as a mask of its frozen bits."""
    check = _EXACT if _checks.choice("rule", rule, RULES) == "exact" else _MIN_SUM
    free_before = [0, *np.cumsum(~is_frozen).tolist()]

    def free(size: int, start: int) -> int:
        return free_before[start + size] - free_before[start]

    def visit(size: int, start: int) -> Iterator[tuple[int, int, int]]:
        count, half = free(size, start), size // 2
        if count == 0:
            yield _FROZEN, size, start
        elif count == size:
            yield _FREE, size, start
        elif count == 1 and free(1, start + size - 1):
            yield _REPETITION, size, start
        # Flipping the weakest bit is what min-sum does. The exact rule sometimes flips another.
        elif count == size - 1 and not free(1, start) and check == _MIN_SUM:
            yield _PARITY, size, start
        else:
            if free(half, start):
                yield check, half, start
            yield from visit(half, start)
            if free(half, start + half):
                yield _VARIABLE, half, start + half
            yield from visit(half, start + half)
            yield _MERGE, half, start

    return np.fromiter(_fused(visit(len(is_frozen), 0)), np.dtype((np.int32, 3)))


def _fused(steps: Iterator[tuple[int, int, int]]) -> Iterator[tuple[int, int, int]]:
    with_child = {_MIN_SUM: _MIN_SUM_AND_CHILD, _VARIABLE: _VARIABLE_AND_CHILD}
    action, size, start = next(steps)
    for step in steps:
        if action in with_child and step == (_MIN_SUM, size // 2, start):
            action = with_child[action]
        else:
            yield action, size, start
            action, size, start = step
    yield action, size, start


@inline
def _first_row(size: int, start: int) -> int:
    """The row of the tree where a node's LLRs start.

    A first child's start at row `size`. A second child's replace the second half of its parent's,
    which are spent by then and still in cache.
    """
    end = start + size
    return 2 * (end & -end) - size


@inline
def _decide_each(
    tree: Floats32, sums: UInts16, seed: Lanes, row: int, size: int, start: int, even: bool
) -> int:
    """Take each bit of a node at face value; then, if `even`, fix the parity at the weakest.

    Returns the flags of the lanes that met a tie.
    """
    odd = 0
    weakest = abs(load(tree, row))
    for j in range(size):
        keep_rolled()
        llr = load(tree, row + j)
        flags = to_flags(llr < 0.0)
        sums[np.uint64(start + j)] = flags
        odd ^= flags
        weakest = minimum(weakest, abs(llr))
    ties = to_flags(weakest == 0.0)
    for j in range(size if ties else 0):
        keep_rolled()
        flips = toss_ties(load(tree, row + j), seed, start + j)
        sums[np.uint64(start + j)] ^= flips
        odd ^= flips
    j = 0
    while even and odd and j < size:
        flips = odd & to_flags(abs(load(tree, row + j)) == weakest)
        sums[np.uint64(start + j)] ^= flips
        odd ^= flips
        j += 1
    return ties


@inline
def run_schedule(steps: Ints32, tree: Floats32, sums: UInts16, seed: Lanes) -> int:
    """Decode the LLRs in rows n to 2n - 1 of `tree`, and leave the codeword in `sums[:n]`.

    Rows below 2n are overwritten. Returns the flags of the lanes that met a tie; the others made
    no use of `seed`.
    """
    ties = 0
    # Unsigned indices spare numba its test for negative ones, which would slow every loop.
    for step in range(len(steps)):
        action, size, start = steps[step, 0], np.int64(steps[step, 1]), np.int64(steps[step, 2])
        row = _first_row(size, start)
        # The halves of the parent start at rows `above` and `above + size`.
        above = _first_row(2 * size, start & ~size)
        half = size >> 1
        if action == _VARIABLE_AND_CHILD:
            for j in range(half):
                keep_rolled()
                i = j + half
                flags, later = sums[np.uint64(start - size + j)], sums[np.uint64(start - size + i)]
                a = variable_node(load(tree, above + j), load(tree, row + j), flags)
                b = variable_node(load(tree, above + i), load(tree, row + i), later)
                store(tree, row + j, a)
                store(tree, row + i, b)
                store(tree, i, check_node_min_sum(a, b))
        elif action == _MIN_SUM_AND_CHILD:
            for j in range(half):
                keep_rolled()
                i = j + half
                a = check_node_min_sum(load(tree, above + j), load(tree, above + size + j))
                b = check_node_min_sum(load(tree, above + i), load(tree, above + size + i))
                store(tree, row + j, a)
                store(tree, row + i, b)
                store(tree, i, check_node_min_sum(a, b))
        elif action == _MIN_SUM:
            for j in range(size):
                a, b = load(tree, above + j), load(tree, above + size + j)
                store(tree, row + j, check_node_min_sum(a, b))
        elif action == _EXACT:
            for j in range(size):
                a, b = load(tree, above + j), load(tree, above + size + j)
                store(tree, row + j, check_node_exact(a, b))
        elif action == _VARIABLE:
            for j in range(size):
                a, b = load(tree, above + j), load(tree, row + j)
                store(tree, row + j, variable_node(a, b, sums[np.uint64(start - size + j)]))
        elif action == _MERGE:
            for j in range(start, start + size):
                sums[np.uint64(j)] ^= sums[np.uint64(j + size)]
        elif action == _FROZEN:
            for j in range(start, start + size):
                sums[np.uint64(j)] = 0
        else:
            distinct = size
            # A repetition is added pairwise, as in the unpruned tree, so that both round alike.
            while action == _REPETITION and distinct > 1:
                distinct >>= 1
                for j in range(row, row + distinct):
                    keep_rolled()
                    store(tree, j, load(tree, j) + load(tree, j + distinct))
            ties |= _decide_each(tree, sums, seed, row, distinct, start, action == _PARITY)
            flags = sums[np.uint64(start)]
            for j in range(start + distinct, start + size):
                sums[np.uint64(j)] = flags
    return ties


@inline
def to_message(sums: UInts16, words: UInts64, information: UInts32) -> None:
    """Turn the codeword in `sums` into its message, in place. `words` views them four at a time."""
    for j in range(len(words)):
        word = words[j] ^ (words[j] >> np.uint64(32))
        words[j] = word ^ ((word >> np.uint64(16)) & np.uint64(0x0000FFFF0000FFFF))
    half = 1
    while half < len(words):
        for pair in range(len(words) >> 1):
            j = pair + (pair & -half)
            words[np.uint64(j)] ^= words[np.uint64(j + half)]
        half *= 2
    for j in range(len(information)):
        sums[j] = sums[information[j]]


@kernel
def _decode(
    llr: Floats32,
    steps: Ints32,
    information: UInts32,
    tree: Floats32,
    sums: UInts16,
    words: UInts64,
    message: Bits,
    flags: UInts16,
) -> bool:
    """Fill `message`, or return False at the first NaN.

    If `flags` has rows, it is filled instead, and each group of `llr` is in lanes already.
    """
    frames, n = llr.shape
    ties = 0
    for first in range(0, frames, LANES):
        # Soft LLRs hardly ever tie. Unless the first frames do, the rest are not hashed until one
        # does, and that group is decoded again.
        while True:
            if len(flags):
                copy_lanes(llr, first // LANES * n, tree, n, n)
            elif not copy_frames(llr, first, tree, n):
                return False
            seeded = first == 0 or ties != 0
            ties |= run_schedule(steps, tree, sums, hash_frames(tree, n, n if seeded else 0))
            if seeded or not ties:
                break
        to_message(sums, words, information)
        if len(flags):
            for j in range(len(information)):
                flags[np.uint64(first // LANES), j] = sums[j]
        else:
            store_bits(sums, message, first)
    return True


class SuccessiveCancellation:
    """The decoder of the polar code whose frozen bits, all 0, are set in the mask `is_frozen`."""

    def __init__(self, is_frozen: ArrayLike, rule: str = "exact") -> None:
        mask = _checks.bits("is_frozen", is_frozen).astype(bool)
        if mask.ndim != 1:
            raise InputError(f"is_frozen must have shape (n,), got {mask.shape}")
        self._n = checked_length("the length of is_frozen", len(mask))
        self._steps = schedule(mask, rule)
        self._information = np.flatnonzero(~mask).astype(np.uint32)

    def decode(self, llr: ArrayLike) -> Bits:
        """The information bits, (frames, k) or (k,), from LLRs of shape (frames, n) or (n,)."""
        llr = np.asarray(llr)
        # The kernel finds a NaN as it reads, which spares a batch of floats a pass of its own.
        if llr.dtype.kind != "f" or llr.shape[1:] != (self._n,):
            llr = _checks.llrs("llr", llr, self._n)
        else:
            _checks.warn_of_bits("llr", llr)
        frames = np.atleast_2d(llr)
        message = np.empty((len(frames), len(self._information)), np.uint8)
        work, no_flags = self._workspace(), np.empty((0, 0), np.uint16)
        ready = frames.dtype == np.float32 and frames.flags.carray
        count = max(LANES, len(frames) if ready else _CONVERTED // self._n)
        with np.errstate(over="ignore"):  # beyond float32 an LLR is as good as infinite
            for first in range(0, len(frames), count):
                part = frames[first : first + count].astype(np.float32, "C", copy=not ready)
                bits = message[first : first + count]
                if not _decode(part, *work, bits, no_flags):
                    _checks.llrs("llr", llr)  # raises, and says where the NaN is
        return message if llr.ndim == 2 else message[0]

    def decode_lanes(self, llr: Floats32) -> UInts16:
        """`decode` for a channel's LLRs of shape (groups, n, LANES), which need no transposing.

        Returns (groups, k) flags, in which bit i is that of lane i. NaN is not looked for.
        """
        if llr.dtype != np.float32 or llr.shape[1:] != (self._n, LANES):
            raise InputError(
                f"llr must be float32 of shape (groups, {self._n}, {LANES}), "
                f"got {llr.dtype} of shape {llr.shape}"
            )
        flags = np.empty((len(llr), len(self._information)), np.uint16)
        as_frames = np.ascontiguousarray(llr).reshape(-1, self._n)
        _decode(as_frames, *self._workspace(), np.empty((0, 0), np.uint8), flags)
        return flags

    def _workspace(self) -> tuple[NDArray[Any], ...]:
        words = np.zeros(max(1, self._n // 4), np.uint64)
        tree = aligned_rows(2 * self._n)
        return self._steps, self._information, tree, words.view(np.uint16), words
