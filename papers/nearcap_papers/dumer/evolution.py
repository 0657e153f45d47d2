"""How the decoder's mean offset evolves as m grows without bound: (42), (18), (52) and (53)."""

import numpy as np
import scipy

from nearcap import _checks
from nearcap._arrays import ArrayLike, Floats
from nearcap_papers.dumer.gaussian import mean_offset

MAX_DB = 30.0
MAX_C = 4 * 10 ** (MAX_DB / 10)


def c_from_ebn0(ebn0_db: ArrayLike) -> Floats:
    """The paper's constant c = 4 Eb/N0, for Eb/N0 within 30 dB of 0 dB. Keeps the shape."""
    return 4 * 10 ** (_within("ebn0_db", ebn0_db, -MAX_DB, MAX_DB) / 10)


def offset_map(x: ArrayLike, c: float) -> Floats:
    """R_c(x) of (42): the mean offset one iteration after it was x. Keeps the shape of x.

    >>> print(offset_map([0.0, 0.5], c=4.0).round(4))
    [0.    0.769]
    """
    return mean_offset(_checks.real("c", c, 0, MAX_C) * np.abs(_within("x", x, -1, 1)))


def fixed_point(c: float, frozen: float = 0.0) -> float:
    """X(lambda) of (52): the final mean offset of all m bits, a fraction `frozen` of them known.

    With none known it is x* of (18), which is 0 up to the threshold c = 1.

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
