"""The sum-product update of one check, in sixteen frames at once.

A bit's belief is the ratio P(0) / P(1), and a check's message is the bias P(0) - P(1), which is
tanh(LLR / 2). An edge then costs two divisions, and no tanh or log. docs/sum-product.md explains
the two limits.
"""

import math

import numpy as np
from numpy.typing import NDArray

from nearcap import _checks
from nearcap._jit import inline
from nearcap.decoders._polar_simd import keep_rolled
from nearcap.decoders._simd import (
    Lanes,
    exp,
    load,
    maximum,
    minimum,
    prefetch,
    select,
    splat,
    store,
    to_mask,
)

MESSAGE_LIMIT = math.log(2**25 - 1)  # the LLR of the largest float32 bias below 1
CHANNEL_LIMIT = 50.0
MAX_ITERATIONS = 10**6
SCRATCH_ROWS_AN_EDGE = 3
_EDGES_AHEAD = 32
_LARGEST_BELIEF = 2.0**100

Rows = NDArray[np.float32]


def largest_bias(limit: float) -> np.float32:
    """The bias at which messages saturate, for a caller's limit on their LLRs."""
    limit = _checks.real("limit", limit, 0, MESSAGE_LIMIT, "(]")
    return np.float32(math.tanh(limit / 2))


@inline
def to_belief(llr: Lanes) -> Lanes:
    """A channel LLR as a ratio."""
    return exp(minimum(maximum(llr, -CHANNEL_LIMIT), CHANNEL_LIMIT))


@inline
def belief_ceiling(active: int) -> Lanes:
    """For `update_check`: no belief fits in an inactive lane, so that lane stands still."""
    return select(to_mask(active), splat(_LARGEST_BELIEF), splat(0.0))


@inline
def update_check(
    bits: NDArray[np.int32],
    first: int,
    end: int,
    bias: Lanes,
    before: Rows,
    after: Rows,
    messages: Rows,
    scratch: Rows,
    keep: Lanes,
    ceiling: Lanes,
    is_large: bool,
) -> None:
    """Renew the messages of the edges `first` to `end - 1`, and the beliefs of their bits.

    Beliefs are read from `before` and changed in `after`, which is the same array in a layered
    schedule. `bias` multiplies every message. `keep` is 0 in the lanes whose stored messages are
    those of an earlier frame, and 1 in the others. `is_large` fetches rows ahead of their use,
    which pays once they no longer fit in the core's own cache.
    """
    row = 0
    for edge in range(first, end):
        keep_rolled()
        if is_large:
            prefetch(messages, edge + _EDGES_AHEAD)
            prefetch(before, bits[np.uint32(min(edge + _EDGES_AHEAD, len(bits) - 1))])
        old = load(messages, edge) * keep
        zero, one = load(before, bits[np.uint32(edge)]) * (1.0 - old), 1.0 + old
        own = (zero - one) / (zero + one)
        store(scratch, row, bias)
        store(scratch, row + 1, own)
        # Read back from `messages`, this would turn the store below into a masked one: slow on AMD.
        store(scratch, row + 2, old)
        bias = bias * own
        row += SCRATCH_ROWS_AN_EDGE
    later = splat(1.0)
    for edge in range(end - 1, first - 1, -1):
        keep_rolled()
        row -= SCRATCH_ROWS_AN_EDGE
        new, old = load(scratch, row) * later, load(scratch, row + 2)
        later = later * load(scratch, row + 1)
        bit = bits[np.uint32(edge)]
        belief = load(after, bit)
        renewed = belief * (((1.0 + new) * (1.0 - old)) / ((1.0 - new) * (1.0 + old)))
        # Clipping a belief would lose part of a message that is later taken out whole, which can
        # flip its sign. An update that does not fit is skipped instead.
        fits = (renewed <= ceiling) & (renewed >= 1 / _LARGEST_BELIEF)
        store(messages, edge, select(fits, new, old))
        store(after, bit, select(fits, renewed, belief))
