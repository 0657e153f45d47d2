"""Choosing the threshold for good indices, to meet a frame error rate or a rate."""

import bisect
from collections.abc import Callable
from functools import cache
from typing import TypeVar

import numpy as np

from nearcap import _checks
from nearcap.errors import InputError
from nearcap_papers.universal_polar.hybrid import HybridBlock
from nearcap_papers.universal_polar.index_sets import IndexSets, Polarization
from nearcap_papers.universal_polar.layout import StaircaseLayout, TooFewGoodIndices

Plan = TypeVar("Plan", HybridBlock, StaircaseLayout)


def design(
    polarization: Polarization,
    scheme: Callable[[IndexSets], Plan],
    *,
    frame_error: float | None = None,
    rate: float | None = None,
    high: float = 0.9,
    low: float = 0.01,
) -> Plan:
    """The plan that `scheme` makes of the largest good sets that keep within the limits given.

    An index is good for a channel if its error probability is below a threshold common to all
    channels, found by bisection.

    Parameters
    ----------
    polarization : Polarization
        From `polarize`.
    scheme : callable
        Makes a plan of index sets: `pair_blocks` or `lay_staircase`, with its other arguments set.
    frame_error : float, optional
        The most that the union bound on the frame error rate may be, on the worst channel.
    rate : float, optional
        The most that the rate may be, in bits per channel use. Give this, `frame_error` or both.
    high, low : float
        H_X has Z(U_i | past) >= `high`, and L_X has Z(U_i | past) <= `low`.

    Returns
    -------
    HybridBlock or StaircaseLayout
        What `scheme` returns, for `PairedCode` or `StaircaseCode`.

    Examples
    --------
    >>> from nearcap_papers.universal_polar import binary_asymmetric, pair_blocks, polarize
    >>> polarization = polarize([binary_asymmetric(0, 0.3)], 256)
    >>> design(polarization, pair_blocks, rate=0.25).rate
    0.25
    """
    limits = {"frame_error": frame_error, "rate": rate}
    given = {name: limit for name, limit in limits.items() if limit is not None}
    if not given:
        raise InputError("frame_error or rate must be given, got neither")
    most_error = np.inf if frame_error is None else _checks.real("frame_error", frame_error, 0)
    most_rate = 1 if rate is None else _checks.probability("rate", rate)
    is_high = polarization.index_sets(high=high, low=low).high
    thresholds = np.unique(np.append(polarization.error[:, is_high], 0))

    @cache
    def plan(threshold: float) -> Plan:
        return scheme(polarization.index_sets(threshold, high, low, "error"))

    def is_too_wide(threshold: float) -> bool:
        try:
            made = plan(threshold)
        except TooFewGoodIndices:
            return False
        return bool(made.rate > most_rate or made.union_bound.max() > most_error)

    narrow_enough = bisect.bisect_left(thresholds, True, key=is_too_wide)
    reason = "try longer blocks or looser limits"
    try:
        if narrow_enough and (best := plan(thresholds[narrow_enough - 1])).rate:
            return best
    except TooFewGoodIndices as refusal:
        reason = str(refusal)
    raise TooFewGoodIndices(
        f"{' and '.join(given)} must leave room for a message in blocks of n = {len(is_high)}, "
        f"got {' and '.join(map(str, given.values()))}: {reason}"
    )
