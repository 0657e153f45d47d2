"""The word erasure floor of a long ARA code, from a count of its cycles."""

from collections.abc import Sequence

import numpy as np

from nearcap import _checks
from nearcap._arrays import Floats
from nearcap_papers.ara import series
from nearcap_papers.ara.design import Design


def cycle_floor(design: Design, p: float, weights: Sequence[int]) -> Floats:
    """The chance that a cycle heavier than each of the `weights` is wholly erased, at rate `p`.

    With mu(p) the left side of (14), the number of erased cycles is Poisson with the mean
    -ln(1 - mu) / 2, in whose power series the term in p**w belongs to the cycles of weight w.
    """
    _checks.choice("the design's layout", design.layout_name, ["ara"])
    degrees = np.arange(len(design.check_counts))
    share = 2 * design.bit_counts[2] / design.sockets
    onward = share * (degrees * (degrees - 1)) @ design.check_counts / design.sockets
    along = 2 * share * design.sockets / design.checks
    mu = p**2 * (onward + along * p / (1 - p))
    if mu >= 1:
        return np.ones(len(weights))
    powers = np.arange(max(weights) + 3)
    terms = np.select([powers == 2, powers > 2], [onward, along]) * p**powers
    by_weight = series.integrate(series.divide((powers * terms)[1:], ((powers == 0) - terms)[:-1]))
    return np.asarray(-np.expm1((np.log1p(-mu) + by_weight.cumsum()[list(weights)]) / 2))
