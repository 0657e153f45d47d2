"""The paper's formulas for the bit error rate of C_m, and one heuristic of ours."""

import itertools
import math
from collections.abc import Callable
from typing import Literal

import numpy as np

from nearcap import _checks
from nearcap._arrays import ArrayLike, Floats
from nearcap_papers.dumer.evolution import c_from_ebn0, fixed_point
from nearcap_papers.dumer.gaussian import q_function

FlipRule = Literal["printed", "proof", "heuristic"]
_FLIP_RULES = ("printed", "proof", "heuristic")


def ml_lower_bound(ebn0_db: ArrayLike) -> Floats:
    """The lower bound (9) on the BER of long codes C_m under maximum-likelihood decoding.

    Parameters
    ----------
    ebn0_db : float or array_like
        Eb/N0 in dB, from -30 to 30. It equals the paper's c / 4.

    Returns
    -------
    ndarray
        The bound, in the shape of `ebn0_db`.

    Examples
    --------
    >>> print(f"{ml_lower_bound(0.0):.4f}")
    0.0445
    """
    star_error = q_function(np.sqrt(c_from_ebn0(ebn0_db)))
    return 2 * star_error * (1 - star_error)


def flip_probability(
    ebn0_db: ArrayLike, *, m: int | None = None, flips: FlipRule = "printed"
) -> Floats:
    """P_infinity: the probability that the decoder converges to the complement of the message.

    Parameters
    ----------
    ebn0_db : float or array_like
        Eb/N0 in dB, from -30 to 30. It equals the paper's c / 4.
    m : int, optional
        With it, the recursion uses C_l of (47), and stops where that ceases to exist.
    flips : {"printed", "proof", "heuristic"}
        The recursion (19), (20) as printed; the same with Q(t sqrt(c)), as the proof of Theorem 4
        derives it; or our estimate Q(sqrt(c - 1)), which is not in the paper.

    Returns
    -------
    ndarray
        The probability, in the shape of `ebn0_db`.

    Examples
    --------
    >>> print(f"{flip_probability(0.0):.4f} {flip_probability(0.0, flips='heuristic'):.4f}")
    0.0579 0.0416
    """
    length = _checked_length(m, flips)
    return _map(lambda c: _flip_probability(c, length, flips), ebn0_db)


def bp_ber(
    ebn0_db: ArrayLike, frozen: float = 0.0, *, m: int | None = None, flips: FlipRule = "printed"
) -> Floats:
    """The BER of belief propagation on a long code C_m: (21), or (51) if some bits are known.

    Parameters
    ----------
    ebn0_db : float or array_like
        Eb/N0 in dB, from -30 to 30. It counts all m information bits, known or not.
    frozen : float
        The fraction lambda of the information bits that the decoder knows.
    m, flips
        The form of `flip_probability` in (21). Known bits prevent flips, so (51) ignores both.

    Returns
    -------
    ndarray
        The BER of the unknown bits, in the shape of `ebn0_db`.

    Examples
    --------
    >>> print(f"{bp_ber(0.0):.4f} {bp_ber(0.0, frozen=0.25):.4f} {bp_ber(-7.0)}")
    0.0825 0.0262 0.5
    """
    frozen = _checks.real("frozen", frozen, 0, 1)
    length = _checked_length(m, flips)

    def ber(c: float) -> float:
        wrong = float(q_function(math.sqrt(c * fixed_point(c, frozen))))
        flip = 0.0 if frozen else _flip_probability(c, length, flips)
        return wrong + flip * (1 - 2 * wrong)

    return _map(ber, ebn0_db)


def _flip_probability(c: float, m: float, flips: str) -> float:
    if c <= 1:
        return 0.5
    if flips == "heuristic":
        return float(q_function(math.sqrt(c - 1)))
    flipped = float(q_function(math.sqrt(c)))
    for step in itertools.count(1):
        growth = c**step
        if growth >= m:
            break
        mean = math.sqrt(growth / (1 - growth / m))
        slope = mean if flips == "printed" else math.sqrt(c)
        # The integral (19) in closed form; (20) is 1 - 2 S.
        crossing = float(q_function(slope * mean / math.hypot(1, slope)))
        change = crossing * (1 - 2 * flipped)
        if flipped + change == flipped:
            break
        flipped += change
    return flipped


def _checked_length(m: int | None, flips: str) -> float:
    _checks.choice("flips", flips, _FLIP_RULES)
    return math.inf if m is None else _checks.integer("m", m, 2, 10**15)


def _map(formula: Callable[[float], float], ebn0_db: ArrayLike) -> Floats:
    constants = c_from_ebn0(ebn0_db)
    return np.reshape([formula(c) for c in np.ravel(constants).tolist()], np.shape(constants))[()]
