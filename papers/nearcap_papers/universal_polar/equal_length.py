"""Each scheme's best plan for a given total length, so that they can be compared fairly.

`limits` are those of `design`. A function returns None if they leave no room for a message.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from nearcap import _checks
from nearcap.channels.discrete import Discrete
from nearcap.decoders.polar_nodes import checked_length
from nearcap_papers.universal_polar.design import Plan, design
from nearcap_papers.universal_polar.hybrid import MAX_ROUNDS, HybridBlock, pair_blocks
from nearcap_papers.universal_polar.index_sets import IndexSets, polarize
from nearcap_papers.universal_polar.layout import (
    MAX_STAIRCASES,
    StaircaseLayout,
    TooFewGoodIndices,
    lay_staircase,
)

Channels = Sequence[Discrete]


def planned(
    channels: Channels,
    n: int,
    scheme: Callable[[IndexSets], Plan],
    p_one: float | None = None,
    **limits: Any,
) -> Plan | None:
    """`design`, for blocks of length `n`."""
    try:
        return design(polarize(channels, n, p_one), scheme, **limits)
    except TooFewGoodIndices:
        return None


def block_code(
    channels: Channels, length: int, rounds: int = 0, p_one: float | None = None, **limits: Any
) -> HybridBlock | None:
    """The code of Section III or IV whose blocks make `length` after so many rounds of pairing.

    With `p_one` = 0.5 and no rounds it is an ordinary polar code. A round that finds nothing to
    pair doubles nothing: then longer blocks are tried, and the code is shorter if they overshoot.

    >>> channels = [Discrete([[1, 0], [0.3, 0.7]]), Discrete([[0.95, 0.05], [0.16, 0.84]])]
    >>> block_code(channels, 1024, rounds=1, rate=0.25).step.shape
    (2, 512)
    """
    doublings = _checks.integer("rounds", rounds, 0, MAX_ROUNDS) * (len(channels) - 1)
    n, best = max(1, checked_length("length", length) >> doublings), None
    while n <= length:
        block = planned(channels, n, partial(pair_blocks, rounds=rounds), p_one, **limits)
        if not block or block.length > length:
            break
        best, n = block, 2 * n
        if block.length == length:
            break
    return best


def best_staircase(
    channels: Channels, length: int, longest_n: int, **limits: Any
) -> StaircaseLayout | None:
    """The staircase of highest rate that fills more than half of `length` channel uses.

    Each block length up to `longest_n` is tried, with the largest k that fits. Short blocks have so
    few symbols that a smaller k can pay by allowing one more, so they try those too.

    >>> layout = best_staircase([Discrete([[1, 0], [0.1, 0.9]])], 2**17, 1024, frame_error=0.01)
    >>> layout.stairs, layout.length
    (Stairs(height=64, k=5), 122880)
    """
    length, layouts = _checks.integer("length", length, 1), []
    for q in range(1, checked_length("longest_n", longest_n).bit_length()):
        if 1 <= (most := length // (q * 4**q)) <= MAX_STAIRCASES:
            for k in range(most // 2 + 1, most + 1) if q <= 8 and most <= 64 else [most]:
                layouts.append(planned(channels, 2**q, partial(lay_staircase, k=k), **limits))
    fitting = [layout for layout in layouts if layout and length / 2 < layout.length <= length]
    return max(fitting, key=lambda layout: layout.rate, default=None)
