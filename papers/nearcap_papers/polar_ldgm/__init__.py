"""Pang, Mahdavifar and Pradhan, "Capacity-achieving Polar-based LDGM Codes" (arXiv 2012.13977).

The codes take `n`, the number of source bits, like `PolarCode`. The counting functions take the
paper's n, the number of levels, since they reach lengths such as 2^1000.
"""

from nearcap_papers.polar_ldgm.codes import ADRSCode, DRSCode
from nearcap_papers.polar_ldgm.construction_a import ConstructionA
from nearcap_papers.polar_ldgm.kernel_code import KernelCode
from nearcap_papers.polar_ldgm.kernels import Kernel
from nearcap_papers.polar_ldgm.lengths import channel_uses, rate_loss
from nearcap_papers.polar_ldgm.linear import LinearCode
from nearcap_papers.polar_ldgm.splitting import split_columns

__all__ = [
    "ADRSCode",
    "ConstructionA",
    "DRSCode",
    "Kernel",
    "KernelCode",
    "LinearCode",
    "channel_uses",
    "rate_loss",
    "split_columns",
]
