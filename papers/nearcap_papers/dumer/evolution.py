"""How the decoder's mean offset evolves as m grows without bound: (42), (18), (52) and (53)."""

import numpy as np
import scipy

from nearcap import _checks
from nearcap._arrays import ArrayLike, Floats
from nearcap_papers.dumer.gaussian import mean_offset

MAX_DB = 30.0
MAX_C = 4 * 10 ** (MAX_DB / 10)


def c_from_ebn0(ebn0_db: ArrayLike) -> Floats:
    """The paper's constant c = 4 Eb/N0.

    Parameters
    ----------
    ebn0_db : float or array_like
        Eb/N0 in dB, from -30 to 30.

    Returns
    -------
    ndarray
        c, as a ratio and not in dB, in the shape of `ebn0_db`.
    """
    return 4 * 10 ** (_within("ebn0_db", ebn0_db, -MAX_DB, MAX_DB) / 10)


def offset_map(x: ArrayLike, c: float) -> Floats:
    """R_c(x) of (42): the mean offset one iteration after it was x.

    Parameters
    ----------
    x : float or array_like
        Mean offsets, from -1 to 1. Their sign is ignored.
    c : float
        The paper's constant 4 Eb/N0, with Eb/N0 as a ratio and not in dB.

    Returns
    -------
    ndarray
        The next mean offsets, in the shape of `x`.

    Examples
    --------
    >>> print(offset_map([0.0, 0.5], c=4.0).round(4))
    [0.    0.769]
    """
    return mean_offset(_checks.real("c", c, 0, MAX_C) * np.abs(_within("x", x, -1, 1)))


def fixed_point(c: float, frozen: float = 0.0) -> float:
    """X(lambda) of (52): the mean offset of all m bits once the decoder has converged.

    Parameters
    ----------
    c : float
        The paper's constant 4 Eb/N0, with Eb/N0 as a ratio and not in dB.
    frozen : float
        The fraction lambda of the information bits that the decoder knows.

    Returns
    -------
    float
        From 0 to 1. With no known bits it is x* of (18), which is 0 up to the threshold c = 1.

    Examples
    --------
    >>> fixed_point(1.0), round(fixed_point(4.0), 4), round(fixed_point(4.0, frozen=0.5), 4)
    (0.0, 0.9165, 0.9626)
    """
    c = _checks.real("c", c, 0, MAX_C)
    frozen = _checks.real("frozen", frozen, 0, 1)

    # (52) divided by X loses the root at 0, and in log X a tiny root is as accurate as any.
    def excess(log_x: float) -> float:
        x = np.exp(log_x)
        return float(frozen + (1 - frozen) * mean_offset(c * x)) / x - 1

    lowest = np.log(frozen or 1e-17)
    if (not frozen and c <= 1) or excess(lowest) <= 0:
        return frozen
    return float(np.exp(scipy.optimize.brentq(excess, lowest, 0, xtol=1e-15)))


def _within(name: str, values: ArrayLike, low: float, high: float) -> Floats:
    checked = [_checks.real(name, value, low, high) for value in np.ravel(values).tolist()]
    return np.reshape(checked, np.shape(values))
