"""What the best code of n bits sent and k message bits can do, as a frame error rate.

Each limit is a function of (n, k, channel). Three inverses solve any of them for Eb/N0, for the
rate, or for the channel's probability.
"""

import bisect
import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy

from nearcap import _checks
from nearcap.channels.awgn import AWGN
from nearcap.channels.discrete import BEC, BSC, Discrete
from nearcap.errors import InputError

Limit = Callable[[int, Any, Any], float]
_UNDERFLOW = 1100  # 2 to the minus this is 0 in float64


def _checked_size(n: int, k: float) -> tuple[int, float]:
    n = _checks.integer("n", n, 1)
    return n, _checks.real("k", k, 0, n, "(]")


def _checked_redundancy(n: int, k: int) -> tuple[int, int]:
    n = _checks.integer("n", n, 1)
    return n, n - _checks.integer("k", k, 1, n)


@functools.lru_cache(maxsize=16)
def _capacity_and_dispersion(channel: AWGN | BEC | BSC | Discrete) -> tuple[float, float]:
    """The mean and the variance of the information density, in bits, at the best input."""
    if isinstance(channel, AWGN):
        noise = np.linspace(-12, 12, 2401)  # an even grid integrates a smooth bell to rounding
        llr = 2 * (1 + channel.sigma * noise) / channel.sigma**2
        weights, nats = np.exp(-(noise**2) / 2), -np.log1p(np.expm1(-llr) / 2)
    else:
        p_one, matrix = 0.5, channel.matrix
        if isinstance(channel, Discrete):
            p_one = scipy.optimize.minimize_scalar(
                lambda p: -channel.mutual_information(p), bounds=(0, 1), options={"xatol": 1e-10}
            ).x
        joint = matrix * [[1 - p_one], [p_one]]
        inputs, outputs = np.nonzero(joint)
        weights = joint[inputs, outputs]
        nats = np.log(matrix[inputs, outputs] / joint.sum(axis=0)[outputs])
    bits = nats / math.log(2)
    mean = np.average(bits, weights=weights)
    return float(mean), float(np.average((bits - mean) ** 2, weights=weights))


def _only_erases(channel: AWGN | BEC | BSC | Discrete) -> bool:
    """Whether each output tells the input for certain or tells nothing."""
    if isinstance(channel, AWGN):
        return False
    if_zero, if_one = channel.matrix
    return bool(((if_zero == if_one) | (if_zero == 0) | (if_one == 0)).all())


def normal_approximation(n: int, k: float, channel: AWGN | BEC | BSC | Discrete) -> float:
    """An approximation, and no bound, to the frame error rate of the best (n, k) code.

    It is Q((n C - k + log2(n) / 2) / sqrt(n V)), with the capacity C and the dispersion V of the
    binary-input channel at its best input distribution (Polyanskiy, Poor and Verdú, 2010). A
    channel that only erases has no log2(n) / 2. It is poor where that term is near k or n - k: for
    few bits at a vanishing rate, use `minimum_energy_bound`.

    Parameters
    ----------
    n, k : int
        The bits sent and the message bits.
    channel : AWGN, BEC, BSC or Discrete

    Returns
    -------
    float
        The frame error rate.

    Examples
    --------
    >>> normal_approximation(1000, 500, BEC(0.5))
    0.5
    """
    n, k = _checked_size(n, k)
    _checks.instance("channel", channel, AWGN | BEC | BSC | Discrete)
    capacity, dispersion = _capacity_and_dispersion(channel)
    spare = n * capacity - k + (0 if _only_erases(channel) else math.log2(n) / 2)
    if dispersion == 0:
        return float(spare < 0)
    return float(scipy.special.ndtr(-spare / math.sqrt(n * dispersion)))


def singleton_bound(n: int, k: int, channel: BEC, guess: bool = False) -> float:
    """A lower bound on the frame error rate of every linear (n, k) code on the BEC.

    It is the exact probability of more than n - k erasures, and holds for a decoder that fails
    when several messages fit. For one that picks among them, as polar decoders do, set `guess`:
    with e erasures it may still be right with probability 2^(n - k - e). Only with `guess` does
    the bound hold for codes that are not linear, in which a few words may still stand alone.

    Parameters
    ----------
    n, k : int
        The bits sent and the message bits.
    channel : BEC
    guess : bool
        Whether the decoder picks among the messages that fit.

    Returns
    -------
    float
        The frame error rate.

    Examples
    --------
    >>> round(singleton_bound(3, 2, BEC(0.5)), 9)
    0.5
    """
    n, checks = _checked_redundancy(n, k)
    _checks.instance("channel", channel, BEC)
    if not _checks.flag("guess", guess):
        return float(scipy.stats.binom.sf(checks, n, channel.p))
    excess = np.arange(1, 65)  # past these, a guess is as good as never right
    near = scipy.stats.binom.pmf(checks + excess, n, channel.p) @ (1 - 0.5**excess)
    return min(1.0, float(near + scipy.stats.binom.sf(checks + excess[-1], n, channel.p)))


def random_coding_bound(n: int, k: int, channel: BEC) -> float:
    """An upper bound on the frame error rate of the best (n, k) code on the BEC.

    It is the exact probability that the erased columns of n - k uniformly random parity checks
    are dependent, so some linear code does at least as well, without guessing.

    Parameters
    ----------
    n, k : int
        The bits sent and the message bits.
    channel : BEC

    Returns
    -------
    float
        The frame error rate.

    Examples
    --------
    >>> round(random_coding_bound(3, 2, BEC(0.5)), 9)
    0.6875
    """
    n, checks = _checked_redundancy(n, k)
    _checks.instance("channel", channel, BEC)
    erased = np.arange(max(1, checks - _UNDERFLOW), checks + 1)
    # Column e falls in the span of e - 1 independent ones with probability 2^(e - 1 - checks).
    dependent = -np.expm1(np.cumsum(np.log1p(-np.exp2(erased - 1 - checks))))
    few = scipy.stats.binom.pmf(erased, n, channel.p) @ dependent
    return min(1.0, float(few) + singleton_bound(n, k, channel))


def minimum_energy_bound(n: int, k: float, channel: AWGN) -> float:
    """A lower bound on the frame error rate of every code that sends k bits with this energy.

    It is Q(sqrt(2 k Eb/N0) - Q^-1(2^-k)), the converse without feedback of Polyanskiy, Poor and
    Verdú (2011). It holds at any length, as n only serves to find the energy, and is close only
    at a vanishing rate.

    Parameters
    ----------
    n, k : int
        The bits sent and the message bits.
    channel : AWGN

    Returns
    -------
    float
        The frame error rate.

    Examples
    --------
    >>> round(limit_ebn0_db(10**6, 100, 1e-3, minimum_energy_bound), 2)
    0.26
    """
    n, k = _checked_size(n, k)
    _checks.instance("channel", channel, AWGN)
    threshold = -scipy.special.ndtri_exp(-k * math.log(2))
    return float(scipy.special.ndtr(threshold - math.sqrt(n) / channel.sigma))


def _solve(fer_at: Callable[[float], float], fer: float, low: float, high: float, of: str) -> float:
    fer = _checks.real("fer", fer, 0, 1, "()")
    least, most = sorted([fer_at(low), fer_at(high)])
    if not least < fer < most:
        raise InputError(
            f"fer must lie between {least:.3g} and {most:.3g}, which the limit gives for {of} "
            f"from {low:g} to {high:g}, got {fer:g}"
        )
    return scipy.optimize.bisect(lambda x: fer_at(x) - fer, low, high, xtol=1e-14, rtol=1e-10)


def limit_ebn0_db(n: int, k: float, fer: float, limit: Limit = normal_approximation) -> float:
    """The Eb/N0 at which a limit reaches a frame error rate.

    Parameters
    ----------
    n, k : int
        The bits sent and the message bits.
    fer : float
        The target frame error rate.
    limit : function of (n, k, channel)
        Any of the limits of this package.

    Returns
    -------
    float
        Eb/N0 in dB.

    Examples
    --------
    >>> round(limit_ebn0_db(128, 64, 1e-3), 1)
    2.5
    """
    n, k = _checked_size(n, k)
    return _solve(lambda db: limit(n, k, AWGN.from_ebn0(db, k / n)), fer, -20, 30, "Eb/N0 in dB")


def limit_probability(
    n: int, k: float, fer: float, kind: type[BEC | BSC], limit: Limit = normal_approximation
) -> float:
    """The erasure or crossover probability at which a limit reaches a frame error rate.

    Parameters
    ----------
    n, k : int
        The bits sent and the message bits.
    fer : float
        The target frame error rate.
    kind : the class BEC or BSC
    limit : function of (n, k, channel)
        Any of the limits of this package.

    Returns
    -------
    float
        The channel's p.

    Examples
    --------
    >>> round(limit_probability(1000, 500, 1e-3, BEC, singleton_bound), 3)
    0.452
    """
    if kind not in (BEC, BSC):
        raise InputError(f"kind must be the class BEC or BSC, got {kind!r}")
    return _solve(lambda p: limit(n, k, kind(p)), fer, 0, 1 if kind is BEC else 0.5, "p")


def limit_rate(
    n: int, channel: AWGN | BEC | BSC | Discrete, fer: float, limit: Limit = normal_approximation
) -> float:
    """The highest rate at which a limit stays within a frame error rate.

    Parameters
    ----------
    n : int
        The bits sent.
    channel : AWGN, BEC, BSC or Discrete
    fer : float
        The target frame error rate.
    limit : function of (n, k, channel)
        Any of the limits of this package.

    Returns
    -------
    float
        k / n for a whole k, in bits per channel use; 0 if there is no such k.

    Examples
    --------
    >>> limit_rate(1000, BEC(0.5), 1e-3)
    0.451
    """
    n, fer = _checks.integer("n", n, 1), _checks.real("fer", fer, 0, 1, "()")
    return bisect.bisect_right(range(1, n + 1), fer, key=lambda k: limit(n, k, channel)) / n
