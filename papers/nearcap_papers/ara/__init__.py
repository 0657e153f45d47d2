"""Pfister and Sason's accumulate-repeat-accumulate codes, and the ensembles they compare.

An `Ensemble` is a pair of degree distributions, a `Design` rounds it to one block length, and a
`Code` is one graph drawn from that. `ErasureSweep` averages over all codes of a design on the
erasure channel, and `Transmission` on the others.
"""

from nearcap_papers.ara.beyond.transmission import Transmission
from nearcap_papers.ara.classical import check_regular_ldpc, sira, tornado
from nearcap_papers.ara.code import Code
from nearcap_papers.ara.degrees import Distribution, matched
from nearcap_papers.ara.design import Design
from nearcap_papers.ara.ensemble import Ensemble
from nearcap_papers.ara.evolution import (
    density_evolution,
    fixed_point_map,
    instability,
    stability,
    threshold,
)
from nearcap_papers.ara.recipes import aldpc_design, ldpc_design, self_matched_design
from nearcap_papers.ara.regular import bit_regular, check_regular
from nearcap_papers.ara.self_matched import SelfMatched
from nearcap_papers.ara.simulation import ErasureSweep

__all__ = [
    "Code",
    "Design",
    "Distribution",
    "Ensemble",
    "ErasureSweep",
    "SelfMatched",
    "Transmission",
    "aldpc_design",
    "bit_regular",
    "check_regular",
    "check_regular_ldpc",
    "density_evolution",
    "fixed_point_map",
    "instability",
    "ldpc_design",
    "matched",
    "self_matched_design",
    "sira",
    "stability",
    "threshold",
    "tornado",
]
