"""Successive cancellation through the split stages of a DRS or A-DRS encoder.

Below the first split, the blocks are plain polar codes, and the shared decoder takes over.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from nearcap._arrays import Bits, Bools, Floats32, Indices, Ints, Ints32, UInts16, UInts32, UInts64
from nearcap._jit import kernel
from nearcap.decoders._simd import LANES, aligned_rows, load, store
from nearcap.decoders._simd.words import stir
from nearcap.decoders.polar_nodes import check_node, load_frames, store_bits, variable_node
from nearcap.decoders.successive import run_schedule, schedule, to_message
from nearcap_papers.polar_ldgm.stages import NONE, Stage

# A step is (action, start, size, low, high), for the `size` source bits from `start` on.
# The range from low to high holds the block's rows in the tree, or a plain block's own steps.
_UPPER, _LOWER, _MERGE, _FROZEN, _PLAIN = range(5)


class SplitDecoder:
    """Decodes what `stages` encode, with the source bits in the mask `is_frozen` set to 0.

    The tree holds the LLRs of one block of each size. The partial sums are those of the plain polar
    code, since a split joint needs none.
    """

    def __init__(self, stages: Sequence[Stage], is_frozen: Bools, rule: str) -> None:
        plain_levels = sum(not stage.heavy.any() for stage in stages)
        self._plain_size = 2**plain_levels
        split = stages[plain_levels:]
        lengths = [self._plain_size] + [len(stage.first) for stage in split]
        self._rows = np.cumsum([self._plain_size, *lengths]).tolist()
        tables = [np.zeros((self._plain_size, 5), np.int32)]
        for depth, stage in enumerate(split):
            # Light joints come in the order of the plain code's columns that weigh under the cap.
            ones = np.bitwise_count(np.arange(self._plain_size << depth))
            tables.append(_joints(stage, self._rows[depth + 1], np.flatnonzero(ones > depth)))
        self._joints = np.concatenate(tables)
        self._is_frozen, self._rule = is_frozen, rule
        self._information = np.flatnonzero(~is_frozen).astype(np.uint32)

        plain_steps, count, steps = [np.zeros((0, 3), np.int32)], 0, []
        for action, start, size, low, high in self._visit(len(split), 0):
            if action == _PLAIN:
                plain_steps.append(schedule(is_frozen[start : start + size], rule))
                low, high = count, count + len(plain_steps[-1])
                count = high
            steps.append((action, start, size, low, high))
        self._steps, self._plain_steps = np.array(steps, np.int64), np.concatenate(plain_steps)

    def _visit(self, depth: int, start: int) -> Iterator[tuple[int, int, int, int, int]]:
        size = self._plain_size << depth
        if self._is_frozen[start : start + size].all():
            yield _FROZEN, start, size, 0, 0
        elif depth == 0:
            yield _PLAIN, start, size, 0, 0
        else:
            half = size // 2
            for action, first in [(_UPPER, start), (_LOWER, start + half)]:
                if not self._is_frozen[first : first + half].all():
                    yield action, first, half, self._rows[depth - 1], self._rows[depth]
                yield from self._visit(depth - 1, first)
            yield _MERGE, start, half, 0, 0

    def decode(self, llr: Floats32) -> Bits:
        """Messages, (frames, k), from LLRs, (frames, outputs), that the caller has checked."""
        message = np.empty((len(llr), len(self._information)), np.uint8)
        words = np.zeros(max(1, len(self._is_frozen) // 4), np.uint64)
        tree, sums = aligned_rows(self._rows[-1]), words.view(np.uint16)
        tables = self._steps, self._plain_steps, self._joints, self._information
        _decode(llr, *tables, self._rule == "exact", tree, sums, words, message)
        return message


def _joints(stage: Stage, offset: int, columns: Indices) -> Ints32:
    """For each joint, the rows of the tree that tell about a and about b.

    The entries are: the output with a, the output that cancels the rest of it (or `NONE`), the two
    outputs with b, and the place of a among the partial sums (`NONE` at a split).
    """
    with_a = np.flatnonzero(stage.first != NONE) + offset
    with_b = np.argsort(stage.second, kind="stable")[-2 * len(with_a) :].reshape(-1, 2) + offset
    mask = with_a + 1 if stage.random_bits else NONE
    place = np.full(len(with_a), NONE)
    place[~stage.heavy] = columns
    table = [with_a, np.where(stage.heavy, mask, with_b[:, 1]), with_b, place]
    return np.column_stack(table).astype(np.int32)


@kernel
def _decode(
    llr: Floats32,
    steps: Ints,
    plain_steps: Ints32,
    joints: Ints32,
    information: UInts32,
    exact: bool,
    tree: Floats32,
    sums: UInts16,
    words: UInts64,
    message: Bits,
) -> None:
    for first in range(0, len(llr), LANES):
        seed = load_frames(llr, first, tree, len(joints))
        for step in range(len(steps)):
            action, start, size = steps[step, 0], steps[step, 1], steps[step, 2]
            low, high = steps[step, 3], steps[step, 4]
            if action == _UPPER:
                for j in range(low, high):
                    a = load(tree, joints[j, 0])
                    if joints[j, 1] != NONE:
                        a = check_node(a, load(tree, joints[j, 1]), exact)
                    store(tree, j, a)
            elif action == _LOWER:
                for j in range(low, high):
                    flags = 0 if joints[j, 4] == NONE else sums[start - size + joints[j, 4]]
                    top, bottom = load(tree, joints[j, 2]), load(tree, joints[j, 3])
                    store(tree, j, variable_node(top, bottom, flags))
            elif action == _MERGE:
                for j in range(start, start + size):
                    sums[np.uint64(j)] ^= sums[np.uint64(j + size)]
            elif action == _FROZEN:
                for j in range(start, start + size):
                    sums[j] = 0
            else:
                run_schedule(plain_steps[low:high], tree, sums[start:], seed)
                seed = stir(seed, start)  # the next block tosses other coins
        to_message(sums, words, information)  # the sums are those of the plain polar code
        store_bits(sums, message, first)
