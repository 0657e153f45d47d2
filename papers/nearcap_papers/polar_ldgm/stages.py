"""The wiring of the polar, DRS and A-DRS encoders, which is one recursion.

An encoder for 2M source bits runs two copies of the encoder for M, and joins each output a of the
first with the same output b of the second:

=========  ================  ==============
joint      upper outputs     lower outputs
=========  ================  ==============
whole      a + b             b
DRS        a                 b, b
A-DRS      a + r, r          b, b
=========  ================  ==============

A joint is one butterfly of the polar encoder. It stays whole while a + b respects the maximum
column weight, which the code calls the cap. Each r is a fresh random bit.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nearcap._arrays import Bools, Ints32

NONE = -1


@dataclass(frozen=True, eq=False)
class Stage:
    """The joints of one level. Output i is the sum of a[first[i]], b[second[i]] and r[random[i]].

    An index of `NONE` leaves its term out.
    """

    heavy: Bools  #: for each joint, whether a + b would exceed the cap
    first: Ints32
    second: Ints32
    random: Ints32

    @property
    def random_bits(self) -> int:
        """How many random bits each block of this level draws."""
        return int(self.random.max()) + 1


def wire(schemes: Sequence[str], max_weight: int) -> list[Stage]:
    """The stages from the source to the channel; each is "polar", "drs" or "adrs".

    A "polar" stage leaves even its heavy joints whole.
    """
    stages = []
    # A wire made by a split keeps its joint's weight, also if it carries only a random bit.
    weights = np.ones(1, np.int64)
    for scheme in schemes:
        heavy = 2 * weights > min(max_weight, 2 ** len(schemes))
        split = heavy & (scheme != "polar")
        masked = heavy & (scheme == "adrs")
        joints = np.arange(len(weights), dtype=np.int32)
        upper, lower = np.repeat(joints, 1 + masked), np.repeat(joints, 1 + split)
        nothing = np.full(len(lower), NONE)
        first = [np.where(np.diff(upper, prepend=NONE), upper, NONE), nothing]
        second = [np.where(split[upper], NONE, upper), lower]
        random = [np.where(masked, np.cumsum(masked) - 1, NONE)[upper], nothing]
        indices = (np.concatenate(halves, dtype=np.int32) for halves in (first, second, random))
        stages.append(Stage(heavy, *indices))
        weights = np.concatenate([np.where(split, weights, 2 * weights)[upper], weights[lower]])
    return stages


def run(
    stages: Sequence[Stage],
    source: NDArray[Any],
    random: NDArray[Any],
    add: np.ufunc = np.bitwise_xor,
) -> NDArray[Any]:
    """Encode `source`, (2^n, width), with `random`, (random bits, width), into (outputs, width).

    Only `add` acts along the width, so with XOR it may hold packed frames.
    """
    width = source.shape[1]
    blocks = source[:, None]
    for stage in stages:
        count = len(blocks) // 2
        fresh, random = np.split(random, [count * stage.random_bits])
        terms = [(blocks[0::2], stage.first), (blocks[1::2], stage.second)]
        if stage.random_bits:
            terms.append((fresh.reshape(count, stage.random_bits, width), stage.random))
        blocks = np.zeros((count, len(stage.first), width), source.dtype)
        zero = np.zeros((count, 1, width), source.dtype)  # what NONE picks
        for bits, indices in terms:
            add(blocks, np.concatenate([bits, zero], axis=1).take(indices, axis=1), out=blocks)
    return blocks[0]


def count_random_bits(stages: Sequence[Stage]) -> int:
    """How many random bits a codeword needs."""
    return sum(stage.random_bits << depth for depth, stage in enumerate(reversed(stages)))


def generator(stages: Sequence[Stage]) -> sparse.csr_array:
    """The matrix that `run` applies: the source rows, then a row for each random bit."""
    groups = [sparse.csr_array(np.ones((1, 1), np.uint8))]  # source, then each level's random bits
    for stage in stages:
        maps = [_selection(indices, len(stage.heavy)) for indices in (stage.first, stage.second)]
        groups = [sparse.vstack([rows @ half for half in maps], "csr") for rows in groups]
        if stage.random_bits:
            groups.append(_selection(stage.random, stage.random_bits))
    return sparse.vstack(groups, "csr")


def _selection(indices: Ints32, inputs: int) -> sparse.csr_array:
    used = np.flatnonzero(indices != NONE).astype(np.int32)
    ones = np.ones(len(used), np.uint8)
    return sparse.csr_array((ones, (indices[used], used)), shape=(inputs, len(indices)))
