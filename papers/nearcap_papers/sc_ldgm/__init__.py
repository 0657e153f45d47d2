"""Cai, Lin, Yao, Wei and Ma: systematic convolutional low density generator matrix codes."""

from nearcap_papers.sc_ldgm.beyond.wave import chain_evolution
from nearcap_papers.sc_ldgm.bounds import (
    ber_bounds,
    coding_theorem_bound,
    density_evolution,
    error_floor,
    log_weight_enumerator,
)
from nearcap_papers.sc_ldgm.code import LDGMCode
from nearcap_papers.sc_ldgm.ensemble import Ensemble
from nearcap_papers.sc_ldgm.experiment import EnsembleAverage

__all__ = [
    "Ensemble",
    "EnsembleAverage",
    "LDGMCode",
    "ber_bounds",
    "chain_evolution",
    "coding_theorem_bound",
    "density_evolution",
    "error_floor",
    "log_weight_enumerator",
]
