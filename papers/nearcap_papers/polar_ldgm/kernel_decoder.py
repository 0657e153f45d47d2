"""Successive cancellation on any kernel that has `rules`, one frame in each lane."""

import numpy as np

from nearcap._arrays import Bits, Bools, Floats32, Ints, UInts16
from nearcap._jit import kernel
from nearcap.decoders._simd import LANES, aligned_rows, load, splat, store
from nearcap.decoders._simd.maths import to_flags
from nearcap.decoders.polar_nodes import (
    check_node,
    load_frames,
    store_bits,
    toss_ties,
    variable_node,
)
from nearcap_papers.polar_ldgm.kernel_rules import rules
from nearcap_papers.polar_ldgm.kernels import Kernel

_END = -1


def decode(matrix: Kernel, is_message: Bools, llr: Floats32, exact: bool) -> Bits:
    """Messages, (frames, k), from LLRs, (frames, n). The caller has checked every argument."""
    joins = np.full((matrix.size, matrix.size, 3), _END)
    for table, rule in zip(joins, rules(matrix), strict=True):
        table[: len(rule.joins) + 1] = [*rule.joins, (_END, rule.last, _END)]
    before = np.concatenate([[0], np.cumsum(is_message)]).astype(np.int64)
    n, k = len(is_message), before[-1]
    work = aligned_rows(2 * n), aligned_rows(matrix.size), np.empty(2 * n, np.uint16)
    message = np.empty((len(llr), k), np.uint8)
    _decode(llr, matrix.matrix.copy(), joins, before, exact, *work, np.empty(k, np.uint16), message)
    return message


@kernel
def _decode(
    llr: Floats32,
    matrix: Bits,
    joins: Ints,
    before: Ints,
    exact: bool,
    tree: Floats32,
    outputs: Floats32,
    sums: UInts16,
    decided: UInts16,
    message: Bits,
) -> None:
    """Walk the blocks depth first. `before[i]` counts the message bits before source bit i.

    The current block holds `size` source bits from `start` on. Its LLRs in `tree` and its partial
    codeword in `sums` begin at `row`, right after its parent's.
    """
    n, width = llr.shape[1], len(matrix)
    for first in range(0, len(llr), LANES):
        seed = load_frames(llr, first, tree, 0)
        start, size, row = 0, n, 0
        while start < n:
            for t in range(row, row + size):
                sums[np.uint64(t)] = 0
            if before[start + size] > before[start]:
                child, parent = start // size % width, row - size * width
                for t in range(size if size < n else 0):
                    for j in range(width):  # take the earlier inputs off the kernel's outputs
                        at = np.uint64(parent + j * size + t)
                        store(outputs, j, variable_node(load(tree, at), splat(0.0), sums[at]))
                    step = 0
                    while joins[child, step, 0] != _END:
                        a = load(outputs, joins[child, step, 1])
                        b = load(outputs, joins[child, step, 2])
                        joined = check_node(a, b, exact) if joins[child, step, 0] else a + b
                        store(outputs, joins[child, step, 1], joined)
                        step += 1
                    store(tree, row + t, load(outputs, joins[child, step, 1]))
                if size > 1:
                    row, size = row + size, size // width
                    continue
                leaf = load(tree, row)
                sums[row] = to_flags(leaf < 0.0) | toss_ties(leaf, seed, start)
                decided[before[start]] = sums[row]
            start += size
            while size < n:  # add the finished block to its parent, which it may finish in turn
                child, parent = (start - 1) // size % width, row - size * width
                for j in range(width):
                    for t in range(size * matrix[child, j]):
                        sums[np.uint64(parent + j * size + t)] ^= sums[np.uint64(row + t)]
                if child < width - 1:
                    break
                row, size = parent, size * width
        store_bits(decided, message, first)
