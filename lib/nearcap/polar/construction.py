"""How reliable each bit of a polar code is, given the channel's outputs and the earlier bits.

Results are in natural order, of shape (n,). Logarithms keep bits apart whose probabilities
would round to 0 or 1.
"""

import functools
import math
from collections.abc import Callable

import numpy as np
import scipy

from nearcap import _checks
from nearcap._arrays import Floats, Indices
from nearcap.channels import AWGN, BEC, Channel
from nearcap.decoders.polar_nodes import checked_length
from nearcap.polar.degrading import bit_channels

#: Gives a number for each bit of a code that rises with its error probability on a channel: the
#: log-odds of an erasure on the BEC, -ln of the mean LLR on AWGN, and otherwise that probability.
Doubts = Callable[[Channel], Floats]


def _evolve(
    n: int, start: float | Floats, children: Callable[[Floats], tuple[Floats, Floats]]
) -> Floats:
    values = np.atleast_1d(start)
    for _ in range(checked_length("n", n).bit_length() - 1):
        values = np.stack(children(values), axis=1).ravel()
    return values


def either(first: Floats, second: Floats) -> Floats:
    """The log-odds that one or both of two independent events happen, from their log-odds."""
    return np.logaddexp(np.logaddexp(first, second), first + second)


def erasure_log_odds(n: int, erasure: float) -> Floats:
    """ln(z / (1 - z)), where z is each bit's exact erasure probability on the BEC.

    >>> (16 * scipy.special.expit(erasure_log_odds(4, 0.5))).round(9).tolist()
    [15.0, 9.0, 7.0, 1.0]
    """
    start = scipy.special.logit(_checks.probability("erasure", erasure))
    return _evolve(n, start, lambda odds: (either(odds, odds), -either(-odds, -odds)))


@functools.cache
def _phi_table() -> tuple[Floats, Floats]:
    """ln m, and the log-odds of E tanh(L / 2) = 1 - phi(m) for L ~ N(m, 2m). Both rise."""
    log_mean = np.linspace(-12, 28, 4001)
    mean = np.exp(log_mean)[:, None]
    # phi(m) = exp(-m / 4) E sech(X / 2) for X ~ N(0, 2m), which the trapezoid rule gets exactly.
    spread = np.sqrt(2 * mean)
    step = np.minimum(spread, 8) / 10
    x = step * np.arange(-100, 101)
    weights = np.exp(-((x / spread) ** 2) / 2) * step / (spread * math.sqrt(2 * math.pi))
    log_phi = np.log((weights / np.cosh(x / 2)).sum(axis=1)) - mean[:, 0] / 4
    return log_mean, np.log(-np.expm1(log_phi)) - log_phi


def gaussian_check_node(first: Floats, second: Floats) -> Floats:
    """ln of the mean LLR of the XOR of two bits, from theirs, if all three are N(m, 2m)."""
    log_means, odds = _phi_table()

    def look_up(x: Floats, known: Floats, wanted: Floats) -> Floats:
        # Below the table, E tanh(L / 2) is m / 2.
        return np.interp(x, known, wanted) + np.minimum(x - known[0], 0)

    both = -either(-look_up(first, log_means, odds), -look_up(second, log_means, odds))
    # Above the table, a check node loses too little to show.
    least = np.minimum(first, second)
    return np.where(least > log_means[-1] - 1, least, look_up(both, odds, log_means))


def gaussian_log_means(n: int, start: float | Floats) -> Floats:
    """ln of each bit's mean LLR, from the channel's. Several starts give one code after another."""
    return _evolve(n, start, lambda mean: (gaussian_check_node(mean, mean), mean + math.log(2)))


def _doubts(n: int, channel: Channel) -> Floats:
    if isinstance(channel, BEC):
        return erasure_log_odds(n, channel.p)
    if isinstance(channel, AWGN):
        return -gaussian_log_means(n, math.log(2 / channel.sigma**2))
    levels = 64 if checked_length("n", n) <= 2**16 else 32
    return bit_channels(n, channel.matrix, levels=levels).error


def errors_by(doubts: Doubts, channel: Channel) -> Floats:
    """`error_probabilities`, for any code that has `Doubts`."""
    values = doubts(_checks.instance("channel", channel, Channel))
    if isinstance(channel, BEC):
        return scipy.special.expit(values) / 2
    if isinstance(channel, AWGN):
        return scipy.special.ndtr(-np.sqrt(np.exp(-values) / 2))
    return values


def order_by(doubts: Doubts, channel: Channel) -> Indices:
    """`reliability_order`, for any code that has `Doubts`."""
    values = doubts(_checks.instance("channel", channel, Channel))
    if not isinstance(channel, BEC | AWGN):
        values = np.minimum(values, 0.5 - 1e-12)  # the rest is rounding
    # Bits that come out perfect or useless are ranked as on an erasure channel of the same Z.
    erasing = BEC(min(max(channel.bhattacharyya, 1e-9), 1 - 1e-9))
    return np.lexsort([-values] if channel == erasing else [-doubts(erasing), -values])


def error_probabilities(n: int, channel: Channel) -> Floats:
    """The probability that each bit is decided wrongly after a correct past, for uniform input.

    It is exact on the BEC, where a tie is wrong half the time, the Gaussian approximation on
    AWGN, and an upper bound from the degrading merge on other channels.

    Parameters
    ----------
    n : int
        The length, a power of two up to 2^20.
    channel : AWGN, BEC, BSC or Discrete

    Returns
    -------
    array of shape (n,)
    """
    return errors_by(functools.partial(_doubts, n), channel)


def reliability_order(n: int, channel: Channel) -> Indices:
    """The indices of the bits, from the largest of `error_probabilities` to the smallest.

    Parameters
    ----------
    n : int
        The length, a power of two up to 2^20.
    channel : AWGN, BEC, BSC or Discrete

    Returns
    -------
    integer array of shape (n,)

    Examples
    --------
    >>> reliability_order(8, BEC(0.5)).tolist()
    [0, 1, 2, 4, 3, 5, 6, 7]
    """
    return order_by(functools.partial(_doubts, n), channel)
