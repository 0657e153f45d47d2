"""Word error rates of the biorthogonal codes that the paper's introduction sets out to beat."""

import math

import scipy

from nearcap import _checks
from nearcap_papers.dumer.gaussian import q_function

MAX_DIMENSION = 500


def biorthogonal_bound(m: int, ebn0_db: float) -> float:
    """The paper's bound P_m on the word error rate, for ln 2 <= Eb/N0 <= 4 ln 2.

    >>> round(biorthogonal_bound(18, 0.0), 2)
    0.6
    """
    m = _checks.integer("m", m, 1, MAX_DIMENSION)
    limit_db = 10 * math.log10(math.log(2))
    ebn0_db = _checks.real("ebn0_db", ebn0_db, limit_db, limit_db + 10 * math.log10(4))
    return math.exp(-m * (10 ** (ebn0_db / 20) - math.sqrt(math.log(2))) ** 2)


def biorthogonal_wer(m: int, ebn0_db: float) -> float:
    """The exact word error rate of the biorthogonal code [2^(m-1), m] under ML decoding."""
    m = _checks.integer("m", m, 1, MAX_DIMENSION)
    signal = math.sqrt(2 * m) * 10 ** (_checks.real("ebn0_db", ebn0_db, -30, 30) / 20)
    rivals = 2.0 ** (m - 1) - 1

    def beaten(correlation: float) -> float:
        some_rival_wins = -math.expm1(rivals * math.log1p(-2 * q_function(correlation)))
        return some_rival_wins * math.exp(-((correlation - signal) ** 2) / 2)

    peaks = [signal / 2, signal]
    area, _ = scipy.integrate.quad(beaten, 0, signal + 10, points=peaks, epsabs=0, limit=200)
    return float(q_function(signal) + area / math.sqrt(2 * math.pi))
