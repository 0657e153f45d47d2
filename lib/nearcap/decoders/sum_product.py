"""Belief propagation on any sparse parity-check matrix."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits, Floats32, Ints, Ints32, UInts32
from nearcap._jit import inline, kernel
from nearcap.decoders._check_node import (
    MAX_ITERATIONS,
    MESSAGE_LIMIT,
    SCRATCH_ROWS_AN_EDGE,
    Rows,
    belief_ceiling,
    largest_bias,
    to_belief,
    update_check,
)
from nearcap.decoders._graph import tanner_graph
from nearcap.decoders._simd import LANES, aligned_rows, keep_rolled, load, prefetch, splat, store
from nearcap.decoders._simd.maths import log, to_flags, to_mask
from nearcap.decoders._simd.memory import load_column, load_from, store_column
from nearcap.decoders._simd.words import trailing_zeros
from nearcap.errors import InputError

SCHEDULES = ("flooding", "layered")
_LLRS_AHEAD = 2048


class SumProduct:
    """The sum-product decoder. A frame's result does not depend on the other frames.

    Parameters
    ----------
    H : sparse or dense array of shape (checks, n)
        The parity-check matrix, of zeros and ones.
    schedule : "flooding" or "layered"
        Flooding updates all checks from the same beliefs. The layered schedule takes the rows of
        `H` in order, each seeing the work of those before it, and converges about twice as fast.
    iterations : int
        The most iterations for a frame.
    early_stop : bool
        End a frame after the first iteration whose hard decisions satisfy every check.
    limit : float
        The largest size of a check's message, as an LLR. The default, 17.3, is the most that
        float32 allows.

    Examples
    --------
    >>> SumProduct([[1, 1, 0], [0, 1, 1]], early_stop=False).decode([2.0, -1.0, 0.5]).round(3)
    array([1.5, 1.5, 1.5], dtype=float32)
    """

    def __init__(
        self,
        H: Any,
        schedule: str = "flooding",
        iterations: int = 50,
        early_stop: bool = True,
        *,
        limit: float = MESSAGE_LIMIT,
    ) -> None:
        self._is_layered = _checks.choice("schedule", schedule, SCHEDULES) == "layered"
        self._iterations = _checks.integer("iterations", iterations, 1, MAX_ITERATIONS)
        self._early_stop = _checks.flag("early_stop", early_stop)
        self._largest_bias = largest_bias(limit)
        self._graph = tanner_graph(H)

    def decode(self, llr: ArrayLike) -> Floats32:
        """Decode frames.

        Parameters
        ----------
        llr : array of shape (frames, n) or (n,)
            The channel's LLRs. They may be infinite, and count as at most 50 in size.

        Returns
        -------
        float32 array of the shape of `llr`
            The posterior LLRs, which are finite.
        """
        llr = _checks.llrs("llr", llr, self._graph.n)
        posterior, nothing = np.empty_like(llr), np.empty(0, np.uint8)
        self._run(llr, posterior.reshape(-1), nothing, nothing, np.empty(0, np.int64))
        return posterior

    def count_errors(
        self, llr: ArrayLike, sent: ArrayLike, positions: ArrayLike | None = None
    ) -> Ints:
        """Count the bits that `decode` gets wrong, more quickly than by forming the posteriors.

        Parameters
        ----------
        llr : array of shape (frames, n) or (n,)
            The channel's LLRs; a positive one means 0.
        sent : array of the shape of `llr`
            The codewords.
        positions : array of shape (counted,), optional
            The indices of the bits to count; by default all.

        Returns
        -------
        integer array of shape (frames,) or ()

        Examples
        --------
        >>> decoder = SumProduct([[1, 1, 0], [0, 1, 1]])
        >>> decoder.count_errors([[2, -1, 2], [-2, 1, -1]], [[0, 0, 0], [0, 0, 0]], [0, 1]).tolist()
        [0, 2]
        """
        n = self._graph.n
        llr, sent = _checks.llrs("llr", llr, n), _checks.bits("sent", sent, n)
        if sent.shape != llr.shape:
            raise InputError(f"sent must have the shape of llr, {llr.shape}, got {sent.shape}")
        counted, errors = np.zeros(n, np.uint8), np.empty(llr.shape[:-1], np.int64)
        counted[slice(n) if positions is None else _checks.indices("positions", positions, n)] = 1
        self._run(llr, np.empty(0, np.float32), sent.reshape(-1), counted, errors.reshape(-1))
        return errors

    def _run(self, llr: Rows, *results: NDArray[Any]) -> None:
        starts, bits, n = self._graph
        strips = -(-n // LANES)
        beliefs = aligned_rows(strips * LANES)
        settings = self._iterations, self._early_stop, self._largest_bias, self._is_layered
        scratch = aligned_rows(SCRATCH_ROWS_AN_EDGE * int(np.diff(starts).max(initial=0)))
        before = beliefs if self._is_layered else aligned_rows(n)
        rows = (before, beliefs, aligned_rows(len(bits)), scratch, aligned_rows(strips).ravel())
        counters = np.empty(n, np.uint32), np.zeros(LANES, np.int64), np.zeros(LANES, np.int64)
        _decode(starts, bits, llr.reshape(-1), *results, *settings, *rows, *counters)


@inline
def _admit(llr: Rows, offsets: Ints, lanes: int, beliefs: Rows, line: Rows) -> None:
    """Give each of `lanes` the beliefs of the frame that starts at its offset in the flat `llr`.

    The lanes take turns on a few rows at a time, so those rows are fetched once. The rows of
    `beliefs` are padded to a multiple of LANES.
    """
    for row in range(0, len(beliefs) if lanes else 0, LANES):
        waiting = lanes
        while waiting:
            lane = trailing_zeros(waiting)
            waiting &= waiting - 1
            at = offsets[np.uint64(lane)] + row
            prefetch(llr, at + _LLRS_AHEAD)
            if at + LANES <= len(llr):
                values = load_from(llr, at)
            else:
                for j in range(len(llr) - at):
                    keep_rolled()
                    line[j] = llr[np.uint64(at + j)]
                values = load(line, 0)
            store_column(beliefs, row * LANES + lane, to_belief(values))


@inline
def _release(beliefs: Rows, lane: int, n: int, posterior: Rows, offset: int, line: Rows) -> None:
    """Write the `n` LLRs of one lane to the flat `posterior`, from `offset` onwards."""
    for row in range(0, n, LANES):
        store(line, row // LANES, log(load_column(beliefs, row * LANES + lane)))
    for bit in range(n):
        posterior[np.uint64(offset + bit)] = line[bit]


@inline
def _satisfied(starts: Ints32, bits: Ints32, signs: UInts32, lanes: int) -> int:
    """Those of `lanes` whose decisions satisfy every check. An undecided bit satisfies none."""
    for check in range(len(starts) - 1):
        odd = either = 0
        for edge in range(starts[check], starts[check + 1]):
            keep_rolled()
            flags = int(np.int64(signs[np.uint32(bits[np.uint32(edge)])]))
            odd ^= flags
            either |= flags
        lanes &= ~(odd | either >> LANES)
        if not lanes:
            break
    return lanes


@kernel
def _decode(
    starts: Ints32,
    bits: Ints32,
    llr: Rows,
    posterior: Rows,
    sent: Bits,
    counted: Bits,
    errors: Ints,
    iterations: int,
    early_stop: bool,
    largest_bias: float,
    is_layered: bool,
    before: Rows,
    beliefs: Rows,
    messages: Rows,
    scratch: Rows,
    line: Rows,
    signs: UInts32,
    offsets: Ints,
    iterations_left: Ints,
) -> None:
    """Fill whichever of the flat `posterior` and `errors` is not empty.

    When a frame ends, the next one takes its lane, so a slow frame holds up no other. `signs` has
    for each bit the flags of the lanes that take it for 1, and above them those undecided.
    """
    n = len(signs)
    for bit in range(n):
        store(beliefs, bit, splat(1.0))
    started = active = 0
    while active or started < len(llr):
        fresh = 0
        while started < len(llr) and active != 2**LANES - 1:
            lane = trailing_zeros(~active)
            offsets[lane], iterations_left[lane] = started, iterations
            started += n
            fresh |= 1 << lane
            active |= fresh
        _admit(llr, offsets, fresh, beliefs, line)

        for bit in range(0 if is_layered else n):
            store(before, bit, load(beliefs, bit))
        keep, ceiling = to_mask(~fresh), belief_ceiling(active)
        bias = splat(largest_bias)
        for check in range(len(starts) - 1):
            first, end = starts[check], starts[check + 1]
            update_check(bits, first, end, bias, before, beliefs, messages, scratch, keep, ceiling)

        ended = 0
        for lane in range(LANES):
            iterations_left[lane] -= 1
            ended |= (iterations_left[lane] == 0) << lane
        ended &= active
        for bit in range(n if early_stop or ended else 0):
            belief = load(beliefs, bit)
            signs[bit] = to_flags(belief < 1.0) | to_flags(belief == 1.0) << LANES
        if early_stop:
            ended |= _satisfied(starts, bits, signs, active)
        active ^= ended
        while ended:
            lane = trailing_zeros(ended)
            ended &= ended - 1
            offset = offsets[lane]
            if len(posterior):
                _release(beliefs, lane, n, posterior, offset, line)
            else:
                own, wrong = np.uint32(1 << lane), np.int32(0)
                for bit in range(n):
                    is_one = np.uint8(np.uint32(signs[bit] & own) != 0)
                    differs = np.uint8(is_one ^ sent[np.uint64(offset + bit)])
                    wrong = np.int32(wrong + np.uint8(differs & counted[bit]))
                errors[offset // n] = wrong
