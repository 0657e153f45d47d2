"""How the codes of Construction A scale with their length N' (Table I, Definition 2)."""

from typing import NamedTuple

import numpy as np
import scipy

from nearcap import _checks
from nearcap.channels import binary_entropy
from nearcap_papers.polar_ldgm.lengths import LAMBDA_STAR

MAX_GAP = 1000


class Scaling(NamedTuple):
    """Powers of log N': of the inverse gap to capacity, of log(complexity), of the mean weight."""

    parameter: float  #: alpha for random linear codes, lambda for polar codes
    gap: float
    complexity: float
    weight: float


def linear_scaling(gap: float) -> Scaling:
    """Proposition 16, at the alpha that gives this gap exponent.

    >>> linear_scaling(0.5)
    Scaling(parameter=0.25, gap=0.5, complexity=2.0, weight=2.0)
    """
    gap = _checks.real("gap", gap, 0, MAX_GAP)
    return Scaling(gap / (1 + 2 * gap), gap, 1 + 2 * gap, 1 + 2 * gap)


def polar_scaling(gap: float, mu: float) -> Scaling:
    """Proposition 17, at the lambda that gives this gap exponent; `mu` is the scaling exponent.

    >>> round(polar_scaling(1, mu=3.579).weight, 2)
    4.67
    """
    gap = _checks.real("gap", gap, 0, MAX_GAP)
    mu = _checks.real("mu", mu, 2, 100)
    # With p = h^-1(1 - lambda / (1 - lambda mu)), the gap exponent is (1 - h(p)) / p, whatever mu.
    p = scipy.optimize.brentq(lambda p: 1 - binary_entropy(p) - gap * p, 0, 0.5, xtol=1e-15)
    parameter = gap * p / (1 + mu * gap * p)
    return Scaling(parameter, gap, 1.0, LAMBDA_STAR / ((1 - parameter * mu) * p))


def log_benchmark(n: int, delta: float, exponent: float = 0.5, size: int = 2) -> float:
    """log log N' by (10), for n stages of a kernel with this size and exponent, and n' as in (8).

    >>> round(2 ** log_benchmark(20, delta=0.5))
    52
    """
    log_length = _checks.integer("n", n, 1) * np.log2(_checks.integer("size", size, 2))
    power = (1 - _checks.probability("delta", delta)) * _checks.probability("exponent", exponent)
    return float(np.logaddexp2(power * log_length, np.log2(log_length)))
