"""The steps that every successive-cancellation kernel is made of, one frame in each lane.

LLRs are vectors of `_simd`. The bits of all lanes are one integer of flags, bit i for lane i,
kept in uint16 arrays. The inlined functions check nothing: a wrapper does that first.
"""

import math

import numpy as np

from nearcap import _checks
from nearcap._arrays import Bits, Floats32, UInts16
from nearcap._jit import inline
from nearcap.decoders._simd import LANES, Lanes, keep_rolled, load, splat, store
from nearcap.decoders._simd.maths import flip_sign, maximum, minimum, raise_octaves, to_flags
from nearcap.decoders._simd.memory import load_from, store_transposed, unpack_lane
from nearcap.decoders._simd.words import negate_flagged, octaves_between, shift_up, stir
from nearcap.errors import InputError

RULES = ("exact", "min-sum")
MAX_LENGTH = 2**20
# Stands for infinity. Sums of 2^37 of them are finite, and opposite ones cancel to a tie.
LLR_LIMIT = 2.0**90

_SPAN = 256  # rows loaded at a time: half of a first-level cache
_LN2 = math.log(2)
_EXP2 = tuple(_LN2**power / math.factorial(power) for power in range(7))  # the series of 2^r
_ROUNDER = 1.5 * 2**23 + 127  # adding it leaves a rounded, biased exponent in the lowest bits


def checked_length(name: str, value: int) -> int:
    """Return `value` as an int if it is a power of two up to `MAX_LENGTH`."""
    length = _checks.integer(name, value, 1, MAX_LENGTH)
    if length & (length - 1):
        raise InputError(f"{name} must be a power of two, got {length}")
    return length


@inline
def check_node_min_sum(a: Lanes, b: Lanes) -> Lanes:
    """The min-sum approximation to the LLR of the XOR of two bits."""
    return flip_sign(minimum(abs(a), abs(b)), flip_sign(a, b))


@inline
def _decay(x: Lanes) -> tuple[Lanes, Lanes]:
    """e^-x and 1 - e^-x for x from 0 to 80, the second without cancellation."""
    twos = x * (-1 / _LN2)
    rounded = twos + _ROUNDER
    r = twos - (rounded - _ROUNDER)
    scale, square = shift_up(rounded, 23), r * r  # the lowest bits become the exponent
    # 2^r - 1, summed in pairs: a chain as long as Horner's would leave the processor waiting.
    tail = (_EXP2[3] + r * _EXP2[4]) + square * (_EXP2[5] + r * _EXP2[6])
    change = ((_EXP2[1] + r * _EXP2[2]) + square * tail) * (r * scale)
    return scale + change, (1.0 - scale) - change


@inline
def _log1p_ratio(top: Lanes, bottom: Lanes) -> Lanes:
    """ln(1 + top / bottom) with one division, as a multiple of ln 2 plus 2 atanh(z)."""
    total = top + bottom
    twos = octaves_between(bottom, total)
    near = raise_octaves(bottom, twos)
    z = (top + (bottom - near)) / (total + near)
    square = z * z
    series = (2.0 + square * (2 / 3)) + (square * square) * (2 / 5 + square * (2 / 7))
    return twos * _LN2 + z * series


@inline
def check_node_exact(a: Lanes, b: Lanes) -> Lanes:
    """2 atanh(tanh(a/2) tanh(b/2)) for finite LLRs, to about 1e-6 relative at any size."""
    least, most = minimum(abs(a), abs(b)), maximum(abs(a), abs(b))
    # Past 20, adding to both LLRs only adds to the result, and a gap is as good as infinite.
    low = minimum(least, 20.0)
    p, not_p = _decay(low)
    q, not_q = _decay(low + minimum(most - least, 20.0))
    return flip_sign(_log1p_ratio(not_p * not_q, p + q) + (least - low), flip_sign(a, b))


@inline
def check_node(a: Lanes, b: Lanes, exact: bool) -> Lanes:
    """The LLR of the XOR of two bits, by the exact rule or by min-sum."""
    return check_node_exact(a, b) if exact else check_node_min_sum(a, b)


@inline
def variable_node(a: Lanes, b: Lanes, flags: int) -> Lanes:
    """The LLR of v, from those of u XOR v (`a`) and of v (`b`), once u (`flags`) is known."""
    return b + negate_flagged(a, flags)


@inline
def toss_ties(llr: Lanes, seed: Lanes, position: int) -> int:
    """Flags with a coin where `llr` is 0, drawn from the frame's seed and the position."""
    coin = flip_sign(splat(1.0), stir(1.0, stir(1.0, stir(position, seed))))
    return to_flags((llr == 0.0) & (coin < 0.0))


@inline
def _limited(llr: Lanes) -> Lanes:
    return minimum(LLR_LIMIT, maximum(-LLR_LIMIT, llr))  # in this order, a NaN stays


@inline
def copy_frames(llr: Floats32, first: int, lanes: Floats32, row: int) -> bool:
    """Put frames `first` onwards of `llr`, (frames, width), in rows `row` onwards of `lanes`.

    Infinities become `LLR_LIMIT`, and spare lanes repeat the last frame. Returns False if there
    was a NaN.
    """
    frames, width = llr.shape
    in_strips = width - width % LANES if first + LANES <= frames else 0
    total = splat(0.0)
    for start in range(0, in_strips, _SPAN):
        stop = start + _SPAN if start + _SPAN < in_strips else in_strips
        # Four frames at a time: sixteen, a power of two apart, would evict each other from cache.
        for lane in range(0, LANES, 4):
            for j in range(start, stop, LANES):
                keep_rolled()
                at = (first + lane) * width + j
                a, b = _limited(load_from(llr, at)), _limited(load_from(llr, at + width))
                at += 2 * width
                c, d = _limited(load_from(llr, at)), _limited(load_from(llr, at + width))
                store_transposed(lanes, (row + j) * LANES + lane, (a, b, c, d))
                total += (a + b) + (c + d)
    for j in range(in_strips, width):
        for lane in range(LANES):
            keep_rolled()
            frame = first + lane if first + lane < frames else frames - 1
            lanes[np.uint64(row + j), lane] = llr[np.uint64(frame), np.uint64(j)]
    for j in range(row + in_strips, row + width):
        keep_rolled()
        value = _limited(load(lanes, j))
        store(lanes, j, value)
        total += value
    return to_flags(total == total) == 2**LANES - 1


@inline
def copy_lanes(llr: Floats32, first: int, lanes: Floats32, row: int, width: int) -> None:
    """`copy_frames` for LLRs that are in lanes already, from their row `first` onwards."""
    for j in range(width):
        keep_rolled()
        store(lanes, row + j, _limited(load(llr, first + j)))


@inline
def hash_frames(lanes: Floats32, row: int, width: int) -> Lanes:
    """The seeds for `toss_ties`: a hash of each frame, so that its coins depend on nothing else."""
    seed = splat(1.0)
    for j in range(row, row + width):
        keep_rolled()
        seed = stir(seed, load(lanes, j))
    return seed


@inline
def load_frames(llr: Floats32, first: int, lanes: Floats32, row: int) -> Lanes:
    """`copy_frames`, for LLRs known to hold no NaN. Returns their `hash_frames`."""
    copy_frames(llr, first, lanes, row)
    return hash_frames(lanes, row, llr.shape[1])


@inline
def store_bits(flags: UInts16, bits: Bits, first: int) -> None:
    """Unpack the first k `flags` into frames `first` onwards of `bits`, (frames, k)."""
    frames, k = bits.shape
    lanes = LANES if first + LANES < frames else frames - first
    for lane in range(lanes):
        for j in range(0, k - k % LANES, LANES):
            unpack_lane(flags, j, lane, bits, (first + lane) * k + j)
    for j in range(k - k % LANES, k):
        for lane in range(lanes):
            keep_rolled()
            bits[np.uint64(first + lane), np.uint64(j)] = flags[np.uint64(j)] >> lane & 1
