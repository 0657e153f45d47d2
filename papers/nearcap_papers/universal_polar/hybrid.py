"""Which indices of which polar blocks Section IV pairs, and the order in which they are decoded."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from nearcap import _checks
from nearcap._arrays import Bools, Floats, Ints
from nearcap.errors import InputError
from nearcap_papers.universal_polar.index_sets import IndexSets

MAX_ROUNDS = 20
MAX_LENGTH = 2**24


class TooManyBlocks(InputError):
    """Pairing would make a block longer than `MAX_LENGTH`."""


@dataclass(frozen=True, eq=False)
class HybridBlock:
    """Polar blocks that are decoded together, in steps. `pair_blocks` makes one.

    `step`, of shape (blocks, n), says when each index is decided. Paired indices share a step:
    their sum is frozen, so one bit settles them all. `good`, of shape (channels, steps), says
    which channels can decide a step: those for which any of its indices is good. `error` bounds
    the probability that they do so wrongly.
    """

    sets: IndexSets
    step: Ints
    good: Bools
    error: Floats = field(repr=False, compare=False)

    @property
    def length(self) -> int:
        """Channel uses."""
        return self.step.size

    @property
    def steps(self) -> int:
        """The number of steps."""
        return self.good.shape[1]

    @property
    def common(self) -> Bools:
        """The steps that are good for every channel."""
        return np.logical_and.reduce(self.good)

    @property
    def high(self) -> Bools:
        """The steps whose indices are in H_X."""
        return self._by_step(self.sets.high)

    @property
    def low(self) -> Bools:
        """The steps whose index is in L_X."""
        return self._by_step(self.sets.low)

    @property
    def unpolarized(self) -> Bools:
        """The steps whose index is in neither H_X nor L_X."""
        return self._by_step(self.sets.unpolarized)

    @property
    def rate(self) -> float:
        """Message bits per channel use, with one bit in each common step."""
        return int(self.common.sum()) / self.length

    @property
    def union_bound(self) -> Floats:
        """The frame error bound on each channel, if the input had its ideal distribution."""
        return self.error @ (self.common | self.low)

    @cached_property
    def members(self) -> Ints:
        """Every position, block * n + index, in the order of the steps."""
        return np.argsort(self.step, axis=None, kind="stable")

    @cached_property
    def starts(self) -> Ints:
        """Step s decides `members[starts[s]:starts[s + 1]]`."""
        return np.concatenate([[0], np.bincount(self.step.ravel()).cumsum()])

    def _by_step(self, mask: Bools) -> Bools:
        steps = np.zeros(self.steps, bool)
        steps[self.step[:, mask]] = True
        return steps


def pair_blocks(sets: IndexSets, rounds: int = 0) -> HybridBlock:
    """Pair two copies of a block, then two copies of the result, `rounds` times (Remark 1).

    That joins channels 0 and 1. Each further channel is joined to all earlier ones by as many
    rounds again (Remark 2). A channel that leaves nothing to pair costs no doubling.

    Parameters
    ----------
    sets : IndexSets
        The index sets of one polar block of length n.
    rounds : int
        Rounds of pairing for each channel after the first. With 0 the block stays single.

    Returns
    -------
    HybridBlock
        Its `step`, of shape (blocks, n), says when each index is decided, and its `common`, of
        shape (steps,), marks the steps that carry a message bit.

    Examples
    --------
    >>> from nearcap_papers.universal_polar import binary_asymmetric, polarize
    >>> channels = [binary_asymmetric(0, 0.3), binary_asymmetric(0.05, 0.16)]
    >>> sets = polarize(channels, 256).index_sets()
    >>> [int(pair_blocks(sets, rounds).common.sum()) for rounds in range(3)]
    [65, 132, 266]
    """
    rounds = _checks.integer("rounds", rounds, 0, MAX_ROUNDS)
    block = HybridBlock(sets, np.arange(len(sets.high))[None], sets.good, sets.error)
    for channel in range(1, len(sets.good)):
        for _ in range(rounds):
            earlier, new = block.good[:channel].all(axis=0), block.good[channel]
            x, y = np.flatnonzero(earlier & ~new), np.flatnonzero(new & ~earlier)
            pairs = min(len(x), len(y))
            if pairs == 0:
                break
            if 2 * block.length > MAX_LENGTH:
                raise TooManyBlocks(
                    f"rounds must keep the length within {MAX_LENGTH}, got {rounds} for "
                    f"{len(sets.good)} channels and blocks of {len(sets.high)}"
                )
            block = _doubled(block, x[:pairs], y[:pairs])
    return block


def _doubled(block: HybridBlock, x: Ints, y: Ints) -> HybridBlock:
    """Two copies, in which step x[j] of the first and step y[j] of the second become one.

    The first copy runs up to x[j], the second up to y[j], and then the pair is decided.
    """
    old, total = np.arange(block.steps), 2 * block.steps - len(x)
    pairs_before = np.searchsorted(y, old)
    second = old + np.append(x, block.steps)[pairs_before] - pairs_before
    pairs_before = np.searchsorted(x, old)
    first = old + np.append(0, y + 1)[pairs_before] - pairs_before
    first[x] = second[y]

    source = np.empty(total, np.int64)
    source[first] = source[second] = old
    good, error = block.good[:, source], block.error[:, source]
    good[:, first[x]] = block.good[:, x] | block.good[:, y]
    error[:, first[x]] = np.minimum(block.error[:, x], block.error[:, y])
    step = np.concatenate([first[block.step], second[block.step]])
    return HybridBlock(block.sets, step, good, error)
