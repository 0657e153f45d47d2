"""Channels and index sets that several test files use."""

import numpy as np

from nearcap.channels import Discrete
from nearcap_papers.universal_polar import binary_asymmetric
from nearcap_papers.universal_polar.index_sets import IndexSets

A = [binary_asymmetric(0, 0.5), binary_asymmetric(0.03, 0.37)]
B = [binary_asymmetric(0, 0.3), binary_asymmetric(0.05, 0.16)]
THREE = [
    Discrete([[0.5, 0.5, 0], [0, 0.2, 0.8]]),
    binary_asymmetric(0.02, 0.08),
    binary_asymmetric(0, 0.13),
]


def made_up_sets(roles, p_one=0.3):
    """One letter an index: Low, Unpolarized, Frozen, good for channel 0 or 1, or for Both."""
    roles = np.array(list(roles))
    good = np.array([np.isin(roles, [channel, "B"]) for channel in "01"])
    return IndexSets(p_one, ~np.isin(roles, ["L", "U"]), roles == "L", good, np.zeros(good.shape))
