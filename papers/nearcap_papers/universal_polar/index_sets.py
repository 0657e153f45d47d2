"""Polarization under a non-uniform input, and the index sets of Section II."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np

from nearcap import _checks
from nearcap._arrays import Bools, Floats
from nearcap.channels.discrete import Discrete
from nearcap.errors import InputError
from nearcap.polar.degrading import BitChannels, bit_channels
from nearcap_papers.universal_polar.capacity import channel_set, compound_capacity

_NO_OUTPUT = Discrete([[1], [1]])
_FLOOR = 1e-20  # smaller error probabilities add nothing to the union bound of any frame


@dataclass(frozen=True, eq=False)
class IndexSets:
    """The role of each index of one polar block, as masks. `Polarization.index_sets` makes them.

    `high` is H_X and `low` is L_X, of shape (n,). Row l of `good`, of shape (channels, n), is I_l.
    `error` has that shape too: the probability of deciding the bit wrongly, given a right past.
    """

    p_one: float
    high: Bools
    low: Bools
    good: Bools
    error: Floats = field(repr=False, compare=False)

    def __post_init__(self) -> None:
        _checks.real("p_one", self.p_one, 0, 1, "()")
        masks = [self.high, self.low, self.good]
        if any(getattr(mask, "dtype", None) != np.bool_ for mask in masks):
            kinds = [str(getattr(mask, "dtype", type(mask).__name__)) for mask in masks]
            raise InputError(f"high, low and good must be arrays of bool, got {kinds}")
        n, shapes = self.high.size, [np.shape(array) for array in [*masks, self.error]]
        rows = max(1, self.good.size // max(n, 1))
        if n.bit_count() != 1 or shapes != [(n,), (n,), (rows, n), (rows, n)]:
            raise InputError(
                "high and low must have shape (n,), and good and error (channels, n), with n a "
                f"power of two, got {shapes}"
            )
        stray = np.flatnonzero((self.high & self.low) | (self.good.any(axis=0) & ~self.high))
        if stray.size:
            raise InputError(
                f"high must contain every good index and no low one, but index {stray[0]} differs"
            )

    @property
    def unpolarized(self) -> Bools:
        """The indices in neither H_X nor L_X."""
        return ~(self.high | self.low)

    @property
    def common(self) -> Bools:
        """The indices that are good for every channel."""
        return np.logical_and.reduce(self.good)

    def only(self, channel: int) -> "IndexSets":
        """The sets of a design that considers just the channel with this number."""
        keep = [_checks.integer("channel", channel, 0, len(self.good) - 1)]
        return replace(self, good=self.good[keep], error=self.error[keep])


@dataclass(frozen=True, eq=False)
class Polarization:
    """How predictable each bit of U = X G is, when the bits of X are independent.

    `source` is Z(U_i | past), of shape (n,). Row l of `bhattacharyya`, of shape (channels, n), is
    Z(U_i | past, Y_l), and `error` holds the matching error probabilities. All are upper bounds.
    """

    p_one: float
    source: Floats
    bhattacharyya: Floats
    error: Floats

    def index_sets(
        self,
        good: float = 0.01,
        high: float = 0.9,
        low: float = 0.01,
        measure: str = "bhattacharyya",
    ) -> IndexSets:
        """Sort the indices, with three thresholds in place of the paper's one, 2^(-N^beta).

        Parameters
        ----------
        good : float
            An index of H_X is good for a channel if its `measure` there is at most this.
        high, low : float
            H_X has Z(U_i | past) >= `high`, and L_X has Z(U_i | past) <= `low`.
        measure : {"bhattacharyya", "error"}
            Whether `good` bounds Z or the error probability.

        Returns
        -------
        IndexSets
            Masks of shape (n,) for H_X and L_X, and of shape (channels, n) for the good indices.
        """
        good = _checks.probability("good", good)
        high = _checks.real("high", high, 0, 1, "(]")
        low = _checks.real("low", low, 0, high, "[)")
        measured = getattr(self, _checks.choice("measure", measure, ["bhattacharyya", "error"]))
        is_high = self.source >= high
        is_good = is_high & (measured <= good)
        return IndexSets(self.p_one, is_high, self.source <= low, is_good, self.error)


@lru_cache(maxsize=128)
def _bit_channels(n: int, channel: Discrete, p_one: float) -> BitChannels:
    # Upper bounds flatter H_X, so the source, which is cheap, gets a finer merge.
    levels = 128 if channel == _NO_OUTPUT else 64 if n <= 2**16 else 32
    zero, one = channel.matrix
    if p_one == 0.5 and ((zero == one) | (zero * one == 0)).all():
        levels = 2  # exact, as a bit is either known or erased
    return bit_channels(n, channel.matrix, p_one, levels, _FLOOR)


def polarize(matrices: Iterable[Any], n: int, p_one: float | None = None) -> Polarization:
    """Follow a block of length n through each channel, by deterministic density evolution.

    Parameters
    ----------
    matrices : iterable of array_like, each of shape (2, outputs)
        The channels' transition matrices, with one row for each input, or the channels themselves.
    n : int
        The block length, a power of two.
    p_one : float, optional
        P(X = 1). By default it is the one that achieves the compound capacity.

    Returns
    -------
    Polarization
        Upper bounds on Z(U_i | past), of shape (n,), and on Z and the error probability given each
        channel's outputs too, of shape (channels, n). Its `index_sets` classifies the indices.

    Examples
    --------
    >>> sets = polarize([[[1, 0], [0.3, 0.7]]], 256).index_sets()
    >>> [int(mask.sum()) for mask in (sets.high, sets.unpolarized, sets.low, sets.good)]
    [248, 8, 0, 68]
    """
    channels = channel_set(matrices)
    n = _checks.integer("n", n, 1)
    if p_one is None:
        p_one = compound_capacity(channels)[1]
    p_one = _checks.real("p_one", p_one, 0, 1, "()")
    observed = [_bit_channels(n, channel, p_one) for channel in channels]
    if p_one == 0.5:
        source = np.ones(n)
    else:
        source = _bit_channels(n, _NO_OUTPUT, p_one).bhattacharyya.copy()
    return Polarization(
        p_one,
        source,
        bhattacharyya=np.array([bits.bhattacharyya for bits in observed]),
        error=np.array([bits.error for bits in observed]),
    )
