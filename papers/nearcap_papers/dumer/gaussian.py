"""Averages over the Gaussian channel that the decoder makes for one information bit.

Half the bit's LLR is N(snr, snr), where snr is the paper's cX. Tilting that law to zero mean
turns each average into exp(-snr/2) times that of an even, positive function, so nothing cancels
and small values keep their relative accuracy.
"""

import numpy as np
import scipy

from nearcap._arrays import ArrayLike, Floats

# The integrands are analytic within pi/2 of the real axis, so the trapezoid rule with this step
# errs by about exp(-pi^2 / step), far below rounding.
_STEP = 0.22
_NODES = _STEP * np.arange(190)
_WEIGHTS = _STEP * np.sqrt(2 / np.pi) * np.where(_NODES == 0, 0.5, 1.0)


def q_function(x: ArrayLike) -> Floats:
    """The probability that a standard normal variable exceeds x."""
    return scipy.special.ndtr(np.negative(x))


def mmse(snr: ArrayLike) -> Floats:
    """1 - E tanh(LLR / 2), which is also the least mean square error in estimating the bit."""
    half_llr, weights = _tilted_rule(snr)
    return np.sum(weights / np.cosh(half_llr), axis=-1)


def mean_offset(snr: ArrayLike) -> Floats:
    """E tanh(LLR / 2), the integral in (18), (42) and (53)."""
    half_llr, weights = _tilted_rule(snr)
    small = np.sum(weights * np.sinh(half_llr) * np.tanh(half_llr), axis=-1)
    return np.where(np.less(snr, 1), small, 1 - mmse(snr))


def capacity(snr: ArrayLike) -> Floats:
    """The capacity (59) in bits, for whole arrays of channels at once."""
    half_llr, weights = _tilted_rule(snr)
    surprise = np.log1p(np.exp(-2 * half_llr))
    entropy = np.cosh(half_llr) * surprise + half_llr * np.exp(-half_llr)
    return np.maximum(1 - np.sum(weights * entropy, axis=-1) / np.log(2), 0)


def _tilted_rule(snr: ArrayLike) -> tuple[Floats, Floats]:
    """Nodes and weights, along a new last axis, for exp(-snr/2) E f(N(0, snr)) with f even."""
    variance = np.asarray(snr, float)[..., None]
    shrink = 1 / np.sqrt(np.maximum(variance, 1))
    normal = _NODES * shrink
    return normal * np.sqrt(variance), _WEIGHTS * shrink * np.exp(-(normal**2 + variance) / 2)
