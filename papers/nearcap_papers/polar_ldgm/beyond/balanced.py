"""The polar code itself, with a generator whose columns are light. This is ours, not the paper's.

Read an index as the set of its binary ones. Row b of the polar matrix has its ones at the subsets
of b. Moved to the columns j + t, for a t apart from b, it is the sum of the rows from b up to
b + t. Those are no less reliable than b, so the moved row is a codeword too. Dau, Song, Dong and
Yuen (2013) balanced the generator matrices of MDS codes.
"""

from typing import Self

import numpy as np

from nearcap import _bits, _checks
from nearcap._arrays import ArrayLike, Bits, Ints, Ints32, UInts64
from nearcap._jit import kernel
from nearcap.channels import Channel
from nearcap.errors import InputError
from nearcap.polar.code import PolarCode

MAX_LENGTH = 2**17
_MAX_ADDITIONS = 2**26  # of the change of basis, which are all stored; at rate 1 it has n^1.585


def _subsets(mask: int) -> Ints32:
    found = np.zeros(1, np.int32)
    while mask:
        found, mask = np.append(found, found | mask & -mask), mask & mask - 1
    return found


@kernel
def _list_additions(base: int, new: Ints32, scattered: Ints, place: Ints32, steps: Ints32) -> None:
    """Fill `steps`, (2, additions), with the target and the source of each addition.

    The row `base` moved by `scattered[i]` stands for the row `base | new[i]`. It is the sum of the
    rows `base | subset`, for all subsets of that move, so its bit is added to each of the others.
    """
    step = 0
    for i in range(len(new)):
        subset = 0
        while True:
            if subset != new[i]:
                steps[0, step], steps[1, step] = place[base | subset], place[base | new[i]]
                step += 1
            subset = (subset - scattered[i]) & scattered[i]  # the next larger subset
            if subset == 0:
                break


@kernel
def _add_in_turn(words: UInts64, targets: Ints32, sources: Ints32) -> None:
    for row in words:
        for step in range(len(targets)):
            row[targets[step]] ^= row[sources[step]]


class BalancedCode:
    """A `PolarCode` whose every message bit sends a moved copy of the lightest row below it.

    `rng` scatters the copies, so that the `column_weights`, shape (n,), are evened out. Successive
    cancellation finds the codeword as before, and a triangular change of basis gives the message.

    >>> code = BalancedCode(8, frozen=[0, 1, 2, 4], rng=1)
    >>> int(code.column_weights.sum()), code.decode(1.0 - 2 * code.encode([1, 0, 1, 1])).tolist()
    (16, [1, 0, 1, 1])
    """

    def __init__(self, n: int, frozen: ArrayLike, rng: _checks.Seed) -> None:
        self._polar = polar = PolarCode(_checks.integer("n", n, 1, MAX_LENGTH), frozen)
        self.length, self.k, self.rate, rng = polar.n, polar.k, polar.rate, _checks.generator(rng)
        place = np.full(n, -1, np.int32)
        place[polar.information] = np.arange(self.k)
        self.column_weights, is_served = np.zeros(n, np.int64), np.zeros(n, bool)
        steps, additions = [np.zeros((2, 0), np.int32)], 0
        for base in sorted(polar.information.tolist(), key=int.bit_count):
            if is_served[base]:
                continue
            moves, ones = _subsets(n - 1 - base), _subsets(base)
            if (place[base | moves] < 0).any():
                raise InputError(
                    "frozen must leave free every index that has all the ones of a free index, "
                    f"got a frozen one above {base}"
                )
            new = moves[~is_served[base | moves]]
            is_served[base | new] = True
            # A move along the other bits adds only rows that are already served.
            scattered = new | rng.integers(n, size=len(new)) & ~(base | np.bitwise_or.reduce(new))
            self.column_weights += np.bincount((scattered[:, None] | ones).ravel(), minlength=n)
            count = int(np.sum(2 ** np.bitwise_count(scattered).astype(np.int64) - 1))
            if (additions := additions + count) > _MAX_ADDITIONS:
                raise InputError(
                    f"n and k must leave at most {_MAX_ADDITIONS:,} additions in the change of "
                    f"basis, got n = {n} and k = {self.k}; lower either"
                )
            steps.append(np.empty((2, count), np.int32))
            _list_additions(base, new, scattered, place, steps[-1])
        self._targets, self._sources = np.hstack(steps)

    @classmethod
    def for_channel(cls, n: int, k: int, channel: Channel, rng: _checks.Seed) -> Self:
        """The code on the `k` most reliable bits."""
        return cls(n, PolarCode.for_channel(n, k, channel).frozen, rng)

    def _changed(self, bits: Bits, way: int) -> Bits:
        frames = np.atleast_2d(bits)
        words = _bits.pack_frames(frames)
        _add_in_turn(words, self._targets[::way], self._sources[::way])
        return _bits.unpack_frames(words, len(frames)).reshape(bits.shape)

    def encode(self, message: ArrayLike) -> Bits:
        """Codewords, (frames, n) or (n,), of messages of shape (frames, k) or (k,)."""
        return self._polar.encode(self._changed(_checks.bits("message", message, self.k), 1))

    def decode(self, llr: ArrayLike, rule: str = "min-sum") -> Bits:
        """Messages, (frames, k) or (k,), by successive cancellation of (frames, n) or (n,) LLRs."""
        return self._changed(self._polar.decode(llr, rule), -1)
