"""Binary-input memoryless channels, their capacities and their limits at finite length.

A channel turns bits into float32 log-likelihood ratios, ln P(y | 0) / P(y | 1).
"""

from nearcap.channels.awgn import AWGN, shannon_limit_db
from nearcap.channels.discrete import BEC, BSC, Discrete, binary_entropy
from nearcap.channels.limits import (
    limit_ebn0_db,
    limit_probability,
    limit_rate,
    minimum_energy_bound,
    normal_approximation,
    random_coding_bound,
    singleton_bound,
)

Channel = AWGN | BEC | BSC | Discrete

__all__ = [
    "AWGN",
    "BEC",
    "BSC",
    "Channel",
    "Discrete",
    "binary_entropy",
    "limit_ebn0_db",
    "limit_probability",
    "limit_rate",
    "minimum_energy_bound",
    "normal_approximation",
    "random_coding_bound",
    "shannon_limit_db",
    "singleton_bound",
]
