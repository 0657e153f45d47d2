"""Maximum-likelihood decoding of erasures: peeling, with elimination on a few inactive bits."""

import heapq

import numpy as np

from nearcap._arrays import ArrayLike, Bits, Bools, Floats32, Integers, Ints, UInts32, UInts64
from nearcap._jit import inline, kernel
from nearcap.decoders.gf2 import MAX_ENTRIES, eliminate
from nearcap.decoders.peeling import Peeling
from nearcap.errors import InputError

_DENSE = 64  # unknown bits in a check that is too far from solving one to steer the choice
_LLRS = np.array([np.inf, -np.inf, 0, 0], np.float32)  # by a bit's value, plus 2 if it is erased


class Inactivation(Peeling):
    """Recover every erased bit that the received ones determine, as Gaussian elimination would.

    Whenever peeling stops, one bit is inactivated: it is carried as an unknown, and peeling goes
    on. The checks left over are equations in those unknowns alone, so the dense work is cubic in
    the inactivations and not in the erasures.

    Parameters
    ----------
    H : sparse or dense array of shape (checks, n)
        The parity-check matrix, of zeros and ones.

    Examples
    --------
    >>> H = [[1, 1, 0, 1], [0, 1, 1, 0], [1, 1, 1, 0]]
    >>> llr, inactivations = Inactivation(H).decode_and_count([0, 0, 0, -1.0])
    >>> llr.tolist(), int(inactivations)
    ([inf, -inf, -inf, -inf], 1)
    """

    def decode(self, llr: ArrayLike) -> Floats32:
        """Recover the erased bits.

        Parameters
        ----------
        llr : array of shape (frames, n) or (n,)
            0 is an erasure. Any other value is trusted to have the right sign.

        Returns
        -------
        float32 array of the shape of `llr`
            +inf or -inf where a bit is determined, and 0 elsewhere.
        """
        return self.decode_and_count(llr)[0]

    def decode_and_count(self, llr: ArrayLike) -> tuple[Floats32, Ints]:
        """As `decode`, and count the inactivations.

        Parameters
        ----------
        llr : array of shape (frames, n) or (n,)
            0 is an erasure. Any other value is trusted to have the right sign.

        Returns
        -------
        decoded : float32 array of the shape of `llr`
        inactivations : integer array of shape (frames,) or ()
        """
        decoded = super().decode(llr)
        frames = np.atleast_2d(decoded)
        counts = np.zeros(len(frames), np.int64)
        for index in np.flatnonzero(~frames.all(axis=1)):
            frame = frames[index]
            erased, ones = frame == 0, frame < 0
            counts[index] = inactivate(self._starts, self._checks, self._check_count, erased, ones)
            frame[:] = _LLRS.take(ones + 2 * erased.view(np.uint8))
        return decoded, counts.reshape(decoded.shape[:-1])


def inactivate(
    starts: UInts32, checks: UInts32, check_count: int, erased: Bools, ones: Bools
) -> int:
    """Clear `erased` and set `ones` wherever a bit is determined; return the inactivations.

    The graph is that of `peel_in_stages`, and nothing is checked here either.
    """
    graph = starts, checks, check_count
    bits, sources, left_over, parities, count = solving_order(*graph, erased, ones)
    if len(left_over) * count > MAX_ENTRIES:
        raise InputError(
            f"the erasures must leave at most {MAX_ENTRIES} entries to elimination, got "
            f"{len(left_over)} checks on {count} inactive bits"
        )
    # Each bit is a sum of inactive bits and a constant. These columns go 64 to a word, the constant
    # last, and one pass over the graph substitutes one word.
    last, constant = count // 64, np.uint64(1 << count % 64)

    def unit_columns(word: int) -> UInts64:
        sums = np.zeros(check_count + count, np.uint64)
        named = sums[check_count + 64 * word :][:64]
        named[:] = np.uint64(1) << np.arange(len(named), dtype=np.uint64)
        if word == last:
            sums[:check_count] = parities * constant
        return sums

    system = np.empty((len(left_over), last + 1), np.uint64)
    for word in range(last + 1):
        sums = unit_columns(word)
        _substitute(starts, checks, bits, sources, sums)
        system[:, word] = sums[left_over]
    pivots = eliminate(system)
    pivots = pivots[pivots < count]
    # Again, with each pivot written in the columns that stay free. A bit free of them is known.
    free = np.zeros(len(bits), np.uint64)
    for word in range(last + 1):
        sums = unit_columns(word)
        sums[check_count + pivots] ^= system[: len(pivots), word]
        if word == last or sums[check_count:].any():
            found = _substitute(starts, checks, bits, sources, sums)
            free |= found & ~constant if word == last else found
    erased[bits], ones[bits] = free != 0, found & constant != 0
    return int(count)


@inline
def cluster_root(parent: Integers, bit: int) -> int:
    """The root of a bit in a union-find forest, whose path is halved on the way."""
    while parent[bit] != bit:
        parent[bit] = parent[parent[bit]]
        bit = int(np.int64(parent[bit]))
    return bit


@inline
def _clusters(parent: UInts32, total: int, squares: int) -> tuple[int, int]:
    """The roots, the lower first, of the two bits whose indices have this sum and these squares."""
    apart = round(np.sqrt(2 * squares - total * total))
    one = cluster_root(parent, (total - apart) // 2)
    other = cluster_root(parent, (total + apart) // 2)
    return min(one, other), max(one, other)


@kernel
def solving_order(
    starts: UInts32, checks: UInts32, check_count: int, erased: Bools, ones: Bools
) -> tuple[UInts32, UInts32, UInts32, Bits, int]:
    """The erased bits in order, the check that solves each, and the checks left over.

    Inactive bit i has the made-up check `check_count + i`. Also returned are each check's parity
    over the known bits, and the number of inactive bits.

    Checks with two unknowns tie bits into clusters, which are solved as one. The bit to inactivate
    comes from the cluster with the most edges that lead out of it.
    """
    n = erased.size
    # A check's unknown bits: their number, and the sums of their indices and of their squares.
    state, parities = np.zeros((check_count, 3), np.int64), np.zeros(check_count, np.uint8)
    unknown = np.flatnonzero(erased)
    for bit in np.flatnonzero(ones):
        for edge in range(starts[bit], starts[bit + 1]):
            parities[checks[edge]] ^= 1
    for bit in unknown:
        for edge in range(starts[bit], starts[bit + 1]):
            _enter(state, checks[edge], bit, 1)
    parent, weight, is_open = np.arange(n, dtype=np.uint32), np.zeros(n, np.int64), erased.copy()
    for bit in unknown:
        for edge in range(starts[bit], starts[bit + 1]):
            weight[bit] += state[checks[edge], 0] < _DENSE
    is_left = state[:, 0] > 0
    singles, pairs = np.empty(check_count + 1, np.uint32), np.empty(check_count + 1, np.uint32)
    head = single_count = pair_count = count = 0
    for check in range(check_count):
        singles[single_count] = pairs[pair_count] = check
        single_count += state[check, 0] == 1
        pair_count += state[check, 0] == 2
    heap = [bit - weight[bit] * n for bit in unknown]
    heapq.heapify(heap)

    bits, sources = np.empty(unknown.size, np.uint32), np.empty(unknown.size, np.uint32)
    for step in range(unknown.size):
        while head < single_count and state[singles[head], 0] == 0:
            head += 1
        if head < single_count:
            sources[step] = source = singles[head]
            bit, is_left[source] = state[source, 1], False
        else:
            for check in pairs[:pair_count]:
                if state[check, 0] == 2:
                    one, other = _clusters(parent, state[check, 1], state[check, 2])
                    if one != other:
                        parent[other], weight[one] = one, weight[one] + weight[other] - 2
                        heapq.heappush(heap, one - weight[one] * n)
            while True:  # the heap also holds the keys of clusters since merged or solved
                key = heapq.heappop(heap)
                bit = key % n
                if is_open[bit] and parent[bit] == bit and key == bit - weight[bit] * n:
                    break
            sources[step], count, pair_count = check_count + count, count + 1, 0
        bits[step], is_open[bit] = bit, False
        for edge in range(starts[bit], starts[bit + 1]):
            left = _enter(state, checks[edge], bit, -1)
            singles[single_count] = pairs[pair_count] = checks[edge]
            single_count, pair_count = single_count + (left == 1), pair_count + (left == 2)
    return bits, sources, np.flatnonzero(is_left).astype(np.uint32), parities, count


@inline
def _enter(state: Ints, check: int, bit: int, sign: int) -> int:
    """Add an unknown bit to a check, or take it out, and return how many the check then has."""
    state[check, 0] += sign
    state[check, 1] += sign * bit
    state[check, 2] += sign * bit * bit
    return int(state[check, 0])


@kernel
def _substitute(
    starts: UInts32, checks: UInts32, bits: UInts32, sources: UInts32, sums: UInts64
) -> UInts64:
    """Each bit in turn takes the sum so far of the check that solves it, and adds it to its own."""
    found = np.empty(bits.size, np.uint64)
    for step in range(bits.size):
        found[step] = word = sums[sources[step]]
        for edge in range(starts[bits[step]], starts[bits[step] + 1]):
            sums[checks[edge]] ^= word
    return found
