"""Sets of channels and their compound capacity (Section II)."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import scipy

from nearcap import _checks
from nearcap.channels.discrete import Discrete
from nearcap.errors import InputError

MAX_CHANNELS = 64
_NEGLIGIBLE_BITS = 1e-14  # the rounding error of a mutual information


def binary_asymmetric(zero_flips: float, one_flips: float) -> Discrete:
    """The channel with P(1 | 0) = `zero_flips` and P(0 | 1) = `one_flips`.

    Parameters
    ----------
    zero_flips, one_flips : float
        The probabilities that a 0 is received as 1, and that a 1 is received as 0.

    Returns
    -------
    Discrete
        The channel. Its `matrix` has shape (2, 2), with one row for each input.

    Examples
    --------
    >>> binary_asymmetric(0, 0.25).matrix.tolist()  # a Z-channel
    [[1.0, 0.0], [0.25, 0.75]]
    """
    up = _checks.probability("zero_flips", zero_flips)
    down = _checks.probability("one_flips", one_flips)
    return Discrete([[1 - up, up], [down, 1 - down]])


def checked_member(name: str, matrix: Any) -> Discrete:
    """The channel of a transition matrix, if it can belong to a set with a capacity above zero."""
    try:
        channel = Discrete(getattr(matrix, "matrix", matrix))
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
    if channel.mutual_information() < _NEGLIGIBLE_BITS:
        row = np.array2string(channel.matrix[0], threshold=12)
        raise InputError(
            f"{name} has zero capacity, and so has any set that holds it: its rows must differ, "
            f"got {row} for both"
        )
    return channel


def channel_set(matrices: Iterable[Any], name: str = "matrices") -> tuple[Discrete, ...]:
    """Check a set of transition matrices, or of channels that have one, and return the channels."""
    members = list(matrices) if isinstance(matrices, Iterable) else []
    if not 1 <= len(members) <= MAX_CHANNELS:
        raise InputError(
            f"{name} must list 1 to {MAX_CHANNELS} transition matrices, "
            f"got {len(members) or repr(matrices)}"
        )
    return tuple(checked_member(f"{name}[{index}]", each) for index, each in enumerate(members))


def compound_capacity(matrices: Iterable[Any]) -> tuple[float, float]:
    """The maximum over input distributions of the least mutual information in a set of channels.

    Parameters
    ----------
    matrices : iterable of array_like, each of shape (2, outputs)
        The transition matrices, with one row for each input. Their outputs may differ.

    Returns
    -------
    capacity : float
        In bits per channel use.
    p_one : float
        The P(X = 1) that achieves it.

    Examples
    --------
    >>> bits, p_one = compound_capacity([[[1, 0], [0.5, 0.5]], [[0.6, 0.4, 0], [0, 0.4, 0.6]]])
    >>> round(bits, 4), round(p_one, 4)
    (0.3219, 0.4)
    """
    channels = channel_set(matrices)

    def worst(p_one: float) -> Discrete:
        return min(channels, key=lambda channel: channel.mutual_information(p_one))

    def slope(p_one: float) -> float:
        matrix = worst(p_one).matrix
        output = (1 - p_one) * matrix[0] + p_one * matrix[1]
        from_zero, from_one = scipy.special.rel_entr(matrix, output).sum(axis=1)
        return float(from_one - from_zero)

    # The minimum is concave, and every binary-input channel peaks between 1/e and 1 - 1/e. The
    # sign of the slope locates the top far more sharply than the flat values around it do.
    p_one = round(scipy.optimize.bisect(slope, 0.25, 0.75, xtol=1e-14), 12)
    return worst(p_one).mutual_information(p_one), p_one
