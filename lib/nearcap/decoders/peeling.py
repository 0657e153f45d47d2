"""The peeling decoder for erasures, in time linear in the edges of the graph."""

from typing import Any

import numpy as np

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits, Floats32, Ints, Ints32, UInts32
from nearcap._jit import inline, kernel
from nearcap.decoders._graph import binary_matrix
from nearcap.decoders._simd import prefetch

# A check is one int64, the sum modulo 2**64 of a word for each of its bits. An unknown bit i adds
# 1 + i * 2**32, and a known bit its value times 2**63. The lower half thus counts the unknown bits.
# At a count of one the upper half names the last of them and gives its value, so no check needs a
# list of its bits, and subtracting that very word from the bit's checks makes it known.
_COUNT = (1 << 32) - 1
_INDEX = (1 << 31) - 1
_ROUND = 128  # bits whose edges are visited together
_AHEAD = 32  # edges between asking for a check and using it


class Peeling:
    """Recover erasures by solving, again and again, a check that has one unknown bit.

    The bits left unknown are the largest stopping set among the erased ones.

    Parameters
    ----------
    H : sparse or dense array of shape (checks, n)
        The parity-check matrix, of zeros and ones.

    Examples
    --------
    >>> H = [[1, 1, 0, 0], [0, 1, 1, 0]]
    >>> Peeling(H).decode([-3.0, 0, 0, 0])
    array([-inf, -inf, -inf,   0.], dtype=float32)
    """

    def __init__(self, H: Any) -> None:
        columns = binary_matrix(H).tocsc()
        self._check_count, self._n = columns.shape
        # Unsigned, so that the kernel need not allow for negative indices.
        self._starts = np.asarray(columns.indptr, np.uint32)
        self._checks = np.asarray(columns.indices, np.uint32)

    @property
    def n(self) -> int:
        """The number of bits."""
        return int(self._n)

    def decode(self, llr: ArrayLike) -> Floats32:
        """Recover the erased bits.

        Parameters
        ----------
        llr : array of shape (frames, n) or (n,)
            0 is an erasure. Any other value is trusted to have the right sign.

        Returns
        -------
        float32 array of the shape of `llr`
            +inf or -inf where a bit is known, and 0 where it is still erased.
        """
        llr = _checks.llrs("llr", llr, self._n)
        decoded = np.empty_like(llr)
        for received, result in zip(np.atleast_2d(llr), np.atleast_2d(decoded), strict=True):
            erased = (received == 0).astype(np.int32)
            values = (received < 0).view(np.uint8)
            peel_in_stages(self._starts, self._checks, self._check_count, 1, erased, values)
            _to_llrs(erased, values, result)
        return decoded


@kernel
def _to_llrs(erased: Ints32, values: Bits, llr: Floats32) -> None:
    for bit in range(llr.size):
        llr[bit] = 0.0 if erased[bit] else -np.inf if values[bit] else np.inf


@inline
def _initial_state(
    starts: UInts32,
    checks: UInts32,
    known_at: Ints32,
    values: Bits,
    state: Ints,
    words: Ints,
    marks: Bits,
) -> None:
    """Add each bit's word to its checks, with the bits of stage 0 known."""
    for base in range(0, known_at.size, _ROUND):
        top, origin, i = min(base + _ROUND, known_at.size), np.int64(starts[base]), 0
        for bit in range(np.uint32(base), np.uint32(top)):
            unknown, stop = -np.int64(known_at[bit] > 0), starts[bit + np.uint32(1)]
            name, value = 1 + (np.int64(bit) << 32), np.int64(values[bit]) << 63
            words[np.uint32(i)] = name & unknown | value & ~unknown
            marks[np.uint32(stop - origin)] = 1
            i += stop > starts[bit]
        i = 0
        for place in range(starts[top] - origin):
            prefetch(state, checks[np.uint32(min(int(origin) + place + _AHEAD, checks.size - 1))])
            state[checks[np.uint32(origin + place)]] += words[np.uint32(i)]
            i += marks[np.uint32(place + 1)]
            marks[np.uint32(place + 1)] = 0


@inline
def _by_stage(known_at: Ints32, stages: int, later: UInts32, ends: Ints) -> UInts32:
    """The bits that arrive after stage 0, sorted by stage; those of stage s end at `ends[s]`."""
    count = 0
    for bit in range(known_at.size if stages > 1 else 0):
        later[np.uint32(count)] = bit
        count += (known_at[bit] > 0) & (known_at[bit] < stages)
    for i in range(count):
        ends[np.uint32(known_at[later[i]] + 1)] += 1
    for stage in range(stages):
        ends[stage + 1] += ends[stage]
    arrivals = np.empty(count, np.uint32)
    for i in range(count):
        own = np.uint32(known_at[later[i]])
        arrivals[np.uint32(ends[own])] = later[i]
        ends[own] += 1
    return arrivals


@kernel
def peel_in_stages(
    starts: UInts32, checks: UInts32, check_count: int, stages: int, known_at: Ints32, values: Bits
) -> None:
    """Peel while the channel hands over its bits in stages, visiting each edge at most twice.

    Bit i is in the checks `checks[starts[i]:starts[i + 1]]`. On entry `known_at[i]` is the stage
    at which it arrives, with `stages` for never; on return, the stage at which the decoder knows
    it. `values` holds the bits that arrive, and gains those recovered. Nothing is checked here.
    """
    # A large graph's time goes into waiting for memory. So the edges of many bits are lined up,
    # with a mark where each bit's end, and fetched together: no branch depends on a degree.
    n, never = known_at.size, 2 * stages
    state, marks = np.zeros(check_count, np.int64), np.zeros(checks.size + 1, np.uint8)
    words, shifts = np.empty(_ROUND, np.int64), np.empty(_ROUND, np.uint32)
    line, carried = np.empty(checks.size, np.uint32), np.empty(checks.size, np.int64)
    _initial_state(starts, checks, known_at, values, state, words, marks)
    queue, ends = np.empty(check_count + n + 1, np.uint32), np.zeros(stages + 1, np.int64)
    arrivals = _by_stage(known_at, stages, queue, ends)
    # Side by side, to share a cache line: a bit's first edge, and twice its stage plus its value.
    nodes = np.empty(2 * n + 1, np.uint32)
    for bit in range(n):
        nodes[2 * bit], nodes[2 * bit + 1] = starts[bit], never if known_at[bit] else values[bit]
    nodes[2 * n] = starts[n]

    # The queue holds the words' upper halves. A count only falls, so a check joins it only once.
    head = end = arrived = 0
    for check in range(check_count):
        queue[np.uint32(end)] = state[check] >> 32
        end += state[check] & _COUNT == 1
    for stage in range(stages):
        while arrived < ends[stage]:
            arriving = arrivals[np.uint32(arrived)]
            queue[np.uint32(end)] = arriving | np.int64(values[arriving]) << 31
            arrived, end = arrived + 1, end + 1
        while head < end:
            last, i, edges = min(end, head + _ROUND), 0, 0
            for place in range(head, last):
                news = np.int64(queue[np.uint32(place)])
                at = np.uint32(2 * (news & _INDEX))
                start, status = np.int64(nodes[at]), nodes[at + np.uint32(1)]
                prefetch(checks, start)
                is_new = status == never  # or another check has supplied the bit meanwhile
                nodes[at + np.uint32(1)] = status + is_new * (2 * stage + (news >> 31) - never)
                words[np.uint32(i)], shifts[np.uint32(i)] = 1 + (news << 32), start - edges
                degree = is_new * (nodes[at + np.uint32(2)] - start)
                i, edges = i + (degree > 0), edges + degree
                marks[np.uint32(edges)] = 1
            head, i = last, 0
            for place in range(edges):
                line[place] = checks[np.uint32(place + shifts[np.uint32(i)])]
                prefetch(state, line[place])
                carried[place] = words[np.uint32(i)]
                i += marks[np.uint32(place + 1)]
                marks[np.uint32(place + 1)] = 0
            for place in range(edges):
                updated = state[line[place]] - carried[place]
                state[line[place]], queue[np.uint32(end)] = updated, updated >> 32
                is_ready = updated & _COUNT == 1
                prefetch(nodes, 2 * (updated >> 32 & _INDEX) * is_ready)
                end += is_ready
    for bit in range(n):
        known_at[bit], values[bit] = nodes[2 * bit + 1] >> 1, nodes[2 * bit + 1] & 1
