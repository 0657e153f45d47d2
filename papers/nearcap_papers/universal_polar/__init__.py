"""Nagarjuna and Siegel, "Universal polar coding for binary input asymmetric models".

`polarize` gives the index sets of a set of channels. From them, `HondaYamamotoCode` is the scheme
of Section III, `pair_blocks` and `PairedCode` that of Section IV, and `lay_staircase` and
`StaircaseCode` that of Section V.
"""

from nearcap_papers.universal_polar.capacity import binary_asymmetric, compound_capacity
from nearcap_papers.universal_polar.design import design
from nearcap_papers.universal_polar.hybrid import pair_blocks
from nearcap_papers.universal_polar.index_sets import polarize
from nearcap_papers.universal_polar.layout import lay_staircase
from nearcap_papers.universal_polar.shaped import HondaYamamotoCode, PairedCode
from nearcap_papers.universal_polar.staircase import StaircaseCode

__all__ = [
    "HondaYamamotoCode",
    "PairedCode",
    "StaircaseCode",
    "binary_asymmetric",
    "compound_capacity",
    "design",
    "lay_staircase",
    "pair_blocks",
    "polarize",
]
