"""Bit-channels of any discrete channel and input distribution, by a degrading merge.

How well a bit can be guessed depends only on the law of the size of its posterior LLR, whatever
the prior and however asymmetric the channel. So a channel is kept as a mixture, of shape
(levels, 2): for each class of outputs, the probabilities that it occurs and the best guess is
right, and wrong. After each step, outputs with LLRs of similar size are merged into one class.
That only loses information, so every result is an upper bound.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np
import scipy

from nearcap import _checks
from nearcap._arrays import ArrayLike, Floats, UInts16
from nearcap._jit import inline, kernel
from nearcap.channels import Discrete
from nearcap.decoders.polar_nodes import checked_length
from nearcap.errors import InputError

MAX_LEVELS = 1024
_TOP_LLR = 80.0  # larger LLRs share the last class
_NEGLIGIBLE = 1e-150  # a class this rare is dropped, before its products underflow
_KEY_SHIFT = 44  # leaves a float64 its exponent and 8 leading bits
_CHUNK = 2048  # mixtures held at once, at each depth


@dataclass(frozen=True, eq=False)
class BitChannels:
    """Upper bounds for each bit U_i, given the outputs and the earlier bits.

    Parameters
    ----------
    bhattacharyya, error, entropy : arrays of shape (n,)
        The Bhattacharyya parameter Z, the error probability, and the entropy in bits.
    """

    bhattacharyya: Floats
    error: Floats  # the probability that the best guess is wrong
    entropy: Floats  # in bits

    @classmethod
    def of(cls, mixtures: Floats) -> "BitChannels":
        """The bounds of bit-channels that are mixtures of binary symmetric channels.

        Parameters
        ----------
        mixtures : array of shape (n, levels, 2)
        """
        right, wrong = mixtures[..., 0], mixtures[..., 1]
        mass = right + wrong
        crossover = wrong / np.where(mass > 0, mass, 1)
        nats = -scipy.special.xlogy(wrong, crossover + (crossover == 0))
        nats -= right * np.log1p(-crossover)
        total = mass.sum(axis=-1)
        z, error = 2 * np.sqrt(right * wrong).sum(axis=-1) / total, wrong.sum(axis=-1) / total
        entropy = nats.sum(axis=-1) / total / math.log(2)
        return cls(np.minimum(z, 1), np.minimum(error, 0.5), np.minimum(entropy, 1))


@functools.lru_cache(maxsize=4)
def _classes(levels: int) -> UInts16:
    """The class of an output, indexed by the leading bits of its odds wrong / right."""
    keys = np.arange((np.float64(1).view(np.int64) >> _KEY_SHIFT) + 1)
    llr = -np.log((keys << _KEY_SHIFT).view(np.float64).clip(math.exp(-_TOP_LLR)))
    # Classes are narrow at small LLRs, where a merge loses most.
    return ((levels - 0.5) * np.sqrt(llr / _TOP_LLR)).astype(np.uint16)


@inline
def _add(mixtures: Floats, row: int, classes: UInts16, one: float, other: float) -> None:
    right, wrong = (one, other) if one > other else (other, one)
    if right > 0:
        level = classes[np.float64(wrong / right).view(np.uint64) >> np.uint64(_KEY_SHIFT)]
        mixtures[row, level, 0] += right
        mixtures[row, level, 1] += wrong


@kernel
def _combine(first: Floats, second: Floats, same: bool, classes: UInts16, children: Floats) -> None:
    count, levels, _ = first.shape
    for row in range(count):
        for i in range(levels):
            if first[row, i, 0] < _NEGLIGIBLE:
                continue
            for j in range(i + 1 if same else levels):
                if second[row, j, 0] < _NEGLIGIBLE:
                    continue
                copies = 2.0 if same and j < i else 1.0
                right, wrong = copies * first[row, i, 0], copies * first[row, i, 1]
                both, neither = right * second[row, j, 0], wrong * second[row, j, 1]
                only_first, only_second = right * second[row, j, 1], wrong * second[row, j, 0]
                _add(children, 2 * row, classes, both + neither, only_first + only_second)
                _add(children, 2 * row + 1, classes, both, neither)
                _add(children, 2 * row + 1, classes, only_first, only_second)


def mixture(matrix: ArrayLike, p_one: float = 0.5, levels: int = 64) -> Floats:
    """The mixture, (levels, 2), of a channel whose input is 1 with probability `p_one`."""
    p_one = _checks.probability("p_one", p_one)
    levels = _checks.integer("levels", levels, 2, MAX_LEVELS)
    joint = np.abs(Discrete(matrix).matrix * [[1 - p_one], [p_one]])  # abs clears a -0.0
    wrong, right = np.sort(joint[:, joint.any(axis=0)], axis=0)
    level = _classes(levels)[(wrong / right).view(np.int64) >> _KEY_SHIFT]
    return np.stack([np.bincount(level, mass, levels) for mass in (right, wrong)], axis=1)


def polarize(first: Floats, second: Floats) -> Floats:
    """One polar step on pairs of mixtures, (count, levels, 2), giving (2 count, levels, 2).

    Row 2i is the minus channel of `first[i]` and `second[i]`, and row 2i + 1 their plus channel.
    """
    same = first is second
    first, second = (np.array(each, float, order="C") for each in (first, second))
    if first.shape != second.shape or first.ndim != 3 or first.shape[2] != 2:
        raise InputError(
            f"mixtures must share a shape (count, levels, 2), got {first.shape} and {second.shape}"
        )
    for each in (first, second):
        if outside := each[~((each >= 0) & (each <= 1.001))][:1].tolist():
            raise InputError(f"mixtures must hold probabilities, got {outside[0]}")
        np.abs(each, out=each)  # the sign bit of -0.0 would end up in an index
    levels = _checks.integer("levels", first.shape[1], 2, MAX_LEVELS)
    children = np.zeros((2 * len(first), levels, 2))
    _combine(first, second, same, _classes(levels), children)
    return children


def bit_channels(
    n: int, matrix: ArrayLike, p_one: float = 0.5, levels: int = 64, floor: float = 0.0
) -> BitChannels:
    """Bound the bit-channels of U = X G, for independent bits X, by merging outputs.

    Parameters
    ----------
    n : int
        The length, a power of two up to 2^20.
    matrix : array of shape (2, outputs)
        `matrix[x][y]` is P(y | x). The matrix [[1], [1]] gives U_i given the earlier bits alone.
    p_one : float
        The probability that a bit of X is 1.
    levels : int
        The outputs that a merge keeps. Time grows as n levels^2, and the slack of the bounds falls
        as 1 / levels^2.
    floor : float
        Smaller error probabilities are bounded only by about this number, which can halve the time.

    Returns
    -------
    BitChannels
        Three arrays of shape (n,).

    Examples
    --------
    >>> bit_channels(2, [[0.9, 0.1], [0.1, 0.9]]).error.round(6).tolist()
    [0.18, 0.1]
    """
    n, floor = checked_length("n", n), _checks.probability("floor", floor)

    def leaves(mixtures: Floats, length: int) -> list[BitChannels]:
        if length == n:
            return [BitChannels.of(mixtures)]
        # A step at most doubles the error probability, so one class will do for these.
        settled = mixtures[..., 1].sum(axis=1) * (n // length) < floor
        mixtures[settled, -1], mixtures[settled, :-1] = mixtures[settled].sum(axis=1), 0
        children = polarize(mixtures, mixtures)
        chunks = np.split(children, max(1, len(children) // _CHUNK))
        return [part for chunk in chunks for part in leaves(chunk, 2 * length)]

    parts = leaves(mixture(matrix, p_one, levels)[None], 1)
    return BitChannels(*np.hstack([(p.bhattacharyya, p.error, p.entropy) for p in parts]))
