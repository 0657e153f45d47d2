"""Dumer and Gharavi, "Codes approaching the Shannon limit with polynomial complexity per
information bit": the code C_m, its error rates, and the multilevel scheme around it."""

from nearcap_papers.dumer.beyond.repeated import RepeatedPolarPoint
from nearcap_papers.dumer.biorthogonal import biorthogonal_bound, biorthogonal_wer
from nearcap_papers.dumer.bounds import bp_ber, flip_probability, ml_lower_bound
from nearcap_papers.dumer.code import PairCode
from nearcap_papers.dumer.design import estimated_ebn0_db
from nearcap_papers.dumer.evolution import c_from_ebn0, fixed_point, offset_map
from nearcap_papers.dumer.experiments import MultilevelPoint, PairCodePoint
from nearcap_papers.dumer.multilevel import MultilevelCode
from nearcap_papers.dumer.rates import (
    average_rate,
    best_operating_point,
    integrated_rate,
    operating_point_at_rate,
)

__all__ = [
    "MultilevelCode",
    "MultilevelPoint",
    "PairCode",
    "PairCodePoint",
    "RepeatedPolarPoint",
    "average_rate",
    "best_operating_point",
    "biorthogonal_bound",
    "biorthogonal_wer",
    "bp_ber",
    "c_from_ebn0",
    "estimated_ebn0_db",
    "fixed_point",
    "flip_probability",
    "integrated_rate",
    "ml_lower_bound",
    "offset_map",
    "operating_point_at_rate",
]
