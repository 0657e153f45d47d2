"""Windowed belief propagation for a terminated, systematic convolutional code."""

import copy
from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy.sparse

from nearcap import _checks
from nearcap._arrays import ArrayLike, Floats32, Ints, Ints32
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
from nearcap.decoders._graph import binary_matrix, tanner_graph
from nearcap.decoders._simd import LANES, Lanes, aligned_rows, load, select, splat, store
from nearcap.decoders._simd.maths import log, minimum, to_flags, to_mask
from nearcap.decoders._simd.words import trailing_zeros
from nearcap.decoders.stalls import blocks_before_stall, doubt, tolerated_doubt
from nearcap.errors import InputError

MAX_WINDOW_ROWS = 10**8  # edges and bits in the window, at 72 bytes each
_KNOWN_ZERO = 2.0**126  # a belief so far above the ceiling that no message moves it


def checked_taps(taps: Sequence[Any]) -> list[scipy.sparse.csr_array]:
    """Copies of one or more binary matrices of one shape."""
    matrices = [binary_matrix(tap, f"taps[{lag}]") for lag, tap in enumerate(taps)]
    shapes = [matrix.shape for matrix in matrices]
    if len(set(shapes)) != 1 or not shapes[0][0]:
        raise InputError(f"taps must be matrices of one shape, with rows, got shapes {shapes}")
    return matrices


def require_window(delay: int, rows_a_block: float) -> None:
    """Refuse a window that would not fit in memory."""
    if (delay + 1) * rows_a_block > MAX_WINDOW_ROWS:
        raise InputError(
            f"delay, by default twice the memory, must keep the window within {MAX_WINDOW_ROWS} "
            f"edges and bits, got {delay} with {rows_a_block:.0f} in a block"
        )


class SlidingWindow:
    """Belief propagation in a window that slides along a terminated chain of blocks.

    Parity block t is the sum over l of message block t - l times taps[l]. Messages exist only
    inside the window. An iteration sweeps its checks forward, then backward, block by block. Then
    the oldest block is decided, and cancelled from the later parities. A frame's result does not
    depend on the other frames.

    A block is doubtful if its LLRs still expect over a tenth of the errors that they did on
    arrival, and m + 1 such blocks in a row are a stall.

    Parameters
    ----------
    taps : m + 1 sparse or dense arrays of shape (k, r)
        Zeros and ones, for k message bits and r parity bits per block.
    delay : int, optional
        The window holds `delay + 1` blocks; by default 2 m + 1.
    iterations : int
        The most iterations before a block is decided.
    threshold : float
        A block is decided sooner once the mean entropy of its bits changes by at most so many bits.
    limit : float
        The largest size of a check's message, as an LLR.
    abandon : bool
        Stop at a stall, and leave the channel's LLRs in the later blocks.

    Examples
    --------
    >>> decoder = SlidingWindow([[[1]], [[1]]])  # parity t = bit t + bit (t - 1)
    >>> decoder.decode([0.5, 4], [-4, -4, 4]) < 0  # two bits, then three parities
    array([ True, False])
    """

    def __init__(
        self,
        taps: Sequence[Any],
        delay: int | None = None,
        iterations: int = 18,
        threshold: float = 1e-5,
        *,
        limit: float = MESSAGE_LIMIT,
        abandon: bool = False,
    ) -> None:
        matrices = checked_taps(taps)
        self._k, self._r = k, r = matrices[0].shape
        self._memory = memory = len(matrices) - 1
        self._delay = 2 * memory if delay is None else _checks.integer("delay", delay)
        self._iterations = _checks.integer("iterations", iterations, 1, MAX_ITERATIONS)
        self._threshold = _checks.real("threshold", threshold, 0)
        self._largest_bias = largest_bias(limit)
        self._abandon = _checks.flag("abandon", abandon)
        self._starts, columns, _ = tanner_graph(scipy.sparse.vstack(matrices, "csr").T, "taps")
        require_window(self._delay, len(columns) + k + r)
        self._lags, self._bits = np.divmod(columns.astype(np.int32), np.int32(k))

    def _window_graph(self, span: int) -> tuple[Ints32, Ints32, Ints32]:
        """The graph of `span` blocks, which is the same at every position of the window.

        Returns each check's first edge, each edge's bit, and the edge one block later, whose
        message it takes over when the window moves. The edge after the last stands for none.
        """
        places = np.arange(span, dtype=np.int32)[:, None]
        is_inside = self._lags <= places
        before = np.zeros(is_inside.size + 1, np.int32)
        np.cumsum(is_inside, out=before[1:])
        starts = np.append(before[places * len(self._lags) + self._starts[:-1]], before[-1])
        bits = ((places - self._lags) * self._k + self._bits)[is_inside]
        later = np.minimum(np.flatnonzero(is_inside) + len(self._lags), is_inside.size)
        return starts, bits, before[later]

    def decode(
        self, message_llr: ArrayLike, parity_llr: ArrayLike, *, views: list[Rows] | None = None
    ) -> Floats32:
        """Decode chains of L blocks.

        Parameters
        ----------
        message_llr : array of shape (frames, L k) or (L k,)
            The channel's LLRs of the message bits.
        parity_llr : array of shape (frames, (L + m) r) or ((L + m) r,)
            The channel's LLRs of the parity bits.
        views : list, optional
            For each block that the first frame decides, it gets the window's LLRs at that moment,
            of shape (delay + 1, k).

        Returns
        -------
        float32 array of the shape of `message_llr`
            The posterior LLRs, as they stood when their block was decided.
        """
        return self._decode_chains(*self._checked(message_llr, parity_llr), views=views)

    def rescue(
        self,
        message_llr: ArrayLike,
        parity_llr: ArrayLike,
        posterior: ArrayLike,
        *,
        views: list[Rows] | None = None,
    ) -> Floats32:
        """Decode each stalled chain from its far end too.

        Blocks before the stall keep their LLRs, which the second pass takes as their channel's.
        That pass ends where it meets them, or at a stall of its own; blocks that it does not reach
        get the channel's LLRs.

        Parameters
        ----------
        message_llr, parity_llr : arrays
            As for `decode`.
        posterior : array of shape (frames, L k) or (L k,)
            What `decode` returned for them.
        views : list, optional
            As for `decode`, but of the first stalled frame, and its last block first.

        Returns
        -------
        float32 array of the shape of `posterior`
        """
        message, parity, blocks = self._checked(message_llr, parity_llr)
        result = _checks.llrs("posterior", posterior).copy()
        if result.shape != message.shape:
            raise InputError(f"posterior must have shape {message.shape}, got {result.shape}")
        k, (message, parity, merged) = self._k, np.atleast_2d(message, parity, result)
        kept = blocks_before_stall(doubt(merged, k) > tolerated_doubt(message, k), self._memory)
        if not (stalled := np.flatnonzero(kept < blocks)).size:
            return result
        is_kept = np.arange(blocks * k) < k * kept[stalled, None]
        known = np.where(is_kept, merged[stalled], message[stalled])
        # Read backwards, the chain is one of the same kind, with its taps in the opposite order.
        mirror = copy.copy(self)
        mirror._lags, mirror._abandon = self._memory - self._lags, True
        chains = _reversed_blocks(known, k), _reversed_blocks(parity[stalled], self._r)
        second = mirror._decode_chains(*chains, blocks, blocks - kept[stalled], views)
        merged[stalled] = _reversed_blocks(second, k)
        return result

    def _checked(self, message_llr: ArrayLike, parity_llr: ArrayLike) -> tuple[Rows, Rows, int]:
        message = _checks.llrs("message_llr", message_llr)
        blocks, spare = divmod(message.shape[-1], self._k)
        if spare or not blocks:
            raise InputError(
                f"message_llr must hold whole blocks of {self._k} bits, got {message.shape[-1]}"
            )
        parity = _checks.llrs("parity_llr", parity_llr, (blocks + self._memory) * self._r)
        if parity.shape[:-1] != message.shape[:-1]:
            raise InputError(
                f"parity_llr must have the frames of message_llr, {message.shape}, "
                f"got shape {parity.shape}"
            )
        return message, parity, blocks

    def _decode_chains(
        self,
        message: Rows,
        parity: Rows,
        blocks: int,
        ends: Ints | None = None,
        views: list[Rows] | None = None,
    ) -> Rows:
        """`decode` for checked LLRs: those that start a row of `message` and end one of `parity`.

        Whole codewords can serve as both, which saves a copy of the largest array of a simulation.
        A frame decides at most its entry of `ends` blocks.
        """
        k, r = self._k, self._r
        span = min(self._delay + 1, blocks + self._memory)
        starts, bits, later = self._window_graph(span)
        degrees = np.diff(self._starts)
        checks = self._lags * r + np.arange(r, dtype=np.int32).repeat(degrees)
        graph = starts, bits, later, checks, self._bits
        settings = k, r, self._iterations, self._threshold, self._largest_bias
        patience = self._memory + 1
        # Cancellation may reach parities beyond a short window, so they are read that far ahead.
        rows = span * k, max(span, self._memory + 1) * r, len(bits) + 1, max(k, r)
        space = [aligned_rows(count) for count in (*rows, SCRATCH_ROWS_AN_EDGE * degrees.max())]
        posterior = message[..., : blocks * k].copy()
        arrays: list[Any] = [np.atleast_2d(array) for array in (message, parity, posterior)]
        frames = len(arrays[0])
        never = np.ones((frames, blocks), np.float32)
        arrays.append(tolerated_doubt(arrays[2], k) if self._abandon else never)
        arrays.append(np.full(frames, blocks) if ends is None else ends)
        seen = np.full((0 if views is None else blocks, span * k), np.nan, np.float32)
        parity_start = parity.shape[-1] - (blocks + self._memory) * r
        _decode(*graph, *settings, patience, parity_start, *arrays, seen, *space)
        if views is not None:
            views.extend(np.log(seen[~np.isnan(seen[:, 0])]).reshape(-1, span, k))
        return posterior


def _reversed_blocks(llr: Rows, size: int) -> Rows:
    return np.ascontiguousarray(llr.reshape(len(llr), -1, size)[:, ::-1]).reshape(llr.shape)


@inline
def _read_block(llr: Rows, start: int, end: int, count: int, rows: Rows, lane: int) -> bool:
    """Copy `count` LLRs of a frame into a lane of `rows`, if `start` is from 0 and before `end`."""
    if 0 <= start < end:
        for bit in range(count):
            rows[bit, lane] = llr[start + bit]
    return 0 <= start < end


@inline
def _shift(rows: Rows, by: int, moving: Lanes) -> None:
    for row in range(len(rows) - by):
        store(rows, row, select(moving, load(rows, row + by), load(rows, row)))


@inline
def _mean_entropy(beliefs: Rows, count: int) -> Lanes:
    total = splat(0.0)
    for bit in range(count):
        belief = load(beliefs, bit)
        odds = minimum(belief, 1.0 / belief)
        total += log(1.0 + odds) - odds / (1.0 + odds) * log(odds)
    return total / (count * np.log(2.0))


@inline
def _mean_doubt(beliefs: Rows, count: int) -> Lanes:
    total = splat(0.0)
    for bit in range(count):
        belief = load(beliefs, bit)
        total += minimum(belief, 1.0) / (1.0 + belief)
    return total / count


@kernel
def _decode(
    starts: Ints32,
    bits: Ints32,
    later: Ints32,
    cancelled_checks: Ints32,
    cancelled_bits: Ints32,
    k: int,
    r: int,
    iterations: int,
    threshold: float,
    largest_bias: float,
    patience: int,
    parity_start: int,
    message_llr: Rows,
    parity_llr: Rows,
    posterior: Rows,
    tolerated: Rows,
    ends: Ints,
    seen: Rows,
    beliefs: Rows,
    biases: Rows,
    messages: Rows,
    block: Rows,
    scratch: Rows,
) -> None:
    """Each lane's window moves at its own pace. When its chain ends, the next one takes the lane.

    A new window starts before its chain and fills as it enters, which flushes out the last chain.
    """
    frames, message_bits = posterior.shape
    span, slots = len(beliefs) // k, len(biases) // r
    keep, ceiling = to_mask(-1), belief_ceiling((1 << LANES) - 1)
    store(messages, len(bits), splat(1.0))  # what a new edge takes over: a ratio that says nothing
    chain, oldest = np.zeros(LANES, np.int64), np.zeros(LANES, np.int64)
    doubtful = np.zeros(LANES, np.int64)  # blocks in a row
    started = active = deciding = movers = moved = 0
    entropy, done = splat(0.0), splat(0.0)
    while active or started < frames:
        while started < frames and active != (1 << LANES) - 1:
            lane = trailing_zeros(~active)
            chain[lane], oldest[lane], doubtful[lane] = started, -slots, 0
            started += 1
            active |= 1 << lane
            movers |= 1 << lane

        if deciding:
            store(block, 0, _mean_doubt(beliefs, k))
            for lane in range(LANES):
                if deciding >> lane & 1:
                    is_doubtful = block[0, lane] > tolerated[chain[lane], oldest[lane]]
                    doubtful[lane] = (doubtful[lane] + 1) * is_doubtful
                    for bit in range(span * k if len(seen) and chain[lane] == 0 else 0):
                        seen[oldest[lane], bit] = beliefs[bit, lane]
            for bit in range(k):
                store(block, bit, log(load(beliefs, bit)))
            for lane in range(LANES):
                if deciding >> lane & 1:
                    decided_llr = posterior[chain[lane], oldest[lane] * k :]
                    for bit in range(k):
                        decided_llr[bit] = block[bit, lane]
            for bit in range(k):
                # A bit left undecided has no sign to cancel; it silences its checks.
                decided = load(block, bit)
                sign = select(decided < 0.0, -1.0, select(decided > 0.0, 1.0, 0.0))
                store(block, bit, select(to_mask(deciding), sign, 1.0))
            for edge, check in enumerate(cancelled_checks):
                store(biases, check, load(biases, check) * load(block, cancelled_bits[edge]))

        if movers:
            moving = to_mask(movers)
            moved |= movers
            for edge, source in enumerate(later):
                store(messages, edge, select(moving, load(messages, source), load(messages, edge)))
            _shift(beliefs, k, moving)
            _shift(biases, r, moving)
            arrived = 0
            for lane in range(LANES):
                if movers >> lane & 1:
                    oldest[lane] += 1
                    has_ended = oldest[lane] == ends[chain[lane]] or doubtful[lane] == patience
                    active ^= has_ended << lane
                    llr, start = message_llr[chain[lane]], (oldest[lane] + span - 1) * k
                    arrived |= _read_block(llr, start, message_bits, k, block, lane) << lane
            for bit in range(k):
                row = (span - 1) * k + bit
                belief = select(to_mask(arrived), to_belief(load(block, bit)), _KNOWN_ZERO)
                store(beliefs, row, select(moving, belief, load(beliefs, row)))
            for lane in range(LANES):
                if movers >> lane & 1:
                    # Checks beyond the chain's end meet only known bits, so any value will do.
                    llr = parity_llr[chain[lane]]
                    start = parity_start + (oldest[lane] + slots - 1) * r
                    _read_block(llr, start, len(llr), r, block, lane)
            for check in range(r):
                row, ratio = (slots - 1) * r + check, to_belief(load(block, check))
                bias = (ratio - 1.0) / (ratio + 1.0) * largest_bias
                store(biases, row, select(moving, bias, load(biases, row)))
        deciding = movers = 0
        for lane in range(LANES):
            movers |= (oldest[lane] < 0) << lane  # these windows are still filling
        if movers or not active:
            continue

        for step in range(2 * span):
            place = min(step, 2 * span - 1 - step)
            for check in range(place * r, (place + 1) * r):
                bias, first, end = load(biases, check), starts[check], starts[check + 1]
                update_check(
                    bits, first, end, bias, beliefs, beliefs, messages, scratch, keep, ceiling
                )
        is_new, moved = to_mask(moved), 0
        previous, entropy = select(is_new, 0.0, entropy), _mean_entropy(beliefs, k)
        done = select(is_new, 0.0, done) + 1.0
        is_changing = abs(entropy - previous) > threshold
        movers = deciding = active & to_flags(~is_changing | (done >= iterations))
