"""Word error rates of the biorthogonal codes that the paper's introduction sets out to beat."""

import math

import scipy

from nearcap import _checks
from nearcap_papers.dumer.gaussian import q_function

MAX_DIMENSION = 500


def biorthogonal_bound(m: int, ebn0_db: float) -> float:
    """The paper's upper bound P_m on the word error rate of a biorthogonal code.

    Parameters
    ----------
    m : int
        Message bits, up to 500. The length is 2^(m-1).
    ebn0_db : float
        Eb/N0 in dB, from -1.59 to 4.42; as a ratio, that is from ln 2 to 4 ln 2.

    Returns
    -------
    float
        The bound.

    Examples
    --------
    >>> round(biorthogonal_bound(18, 0.0), 2)
    0.6
    """
    m = _checks.integer("m", m, 1, MAX_DIMENSION)
    limit_db = 10 * math.log10(math.log(2))
    ebn0_db = _checks.real("ebn0_db", ebn0_db, limit_db, limit_db + 10 * math.log10(4))
    return math.exp(-m * (10 ** (ebn0_db / 20) - math.sqrt(math.log(2))) ** 2)


def biorthogonal_wer(m: int, ebn0_db: float) -> float:
    """The exact word error rate of a biorthogonal code under maximum-likelihood decoding.

    Parameters
    ----------
    m : int
        Message bits, up to 500. The length is 2^(m-1).
    ebn0_db : float
        Eb/N0 in dB, from -30 to 30.

    Returns
    -------
    float
        The probability of a wrong word.
    """
    m = _checks.integer("m", m, 1, MAX_DIMENSION)
    signal = math.sqrt(2 * m) * 10 ** (_checks.real("ebn0_db", ebn0_db, -30, 30) / 20)
    others = 2.0 ** (m - 1) - 1

    def beaten(correlation: float) -> float:
        some_other_wins = -math.expm1(others * math.log1p(-2 * q_function(correlation)))
        return some_other_wins * math.exp(-((correlation - signal) ** 2) / 2)

    peaks = [signal / 2, signal]
    area, _ = scipy.integrate.quad(beaten, 0, signal + 10, points=peaks, epsabs=0, limit=200)
    return float(q_function(signal) + area / math.sqrt(2 * math.pi))
