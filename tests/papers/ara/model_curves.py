"""Curves with known shapes, in place of simulations."""

import numpy as np
from nearcap_papers.ara.plan import Family, erasure_grid
from scipy.stats import norm

from nearcap.montecarlo import Estimate
from nearcap.montecarlo.curves import Curve
from nearcap_papers.ara import Design


def waterfall(centre, margin=1e-4, n=8192, floor=0.0, bit_floor=0.0, frames=10**6):
    """Gaussian around `centre`, with limits `margin` to either side, above floors known to 5%."""
    family = Family(0.5, Design("ara", (0, 0, n // 2), (0, 0, n // 2), outer_bits=10))
    x, estimates = erasure_grid(family, "floor"), []
    for p in x:
        steep = norm.cdf(p, centre + np.array([0, margin, -margin]), 0.005)
        bits, words = (
            steep + each * np.array([1, 0.95, 1.05]) * (1 - steep) for each in (bit_floor, floor)
        )
        estimates.append(Estimate(frames, round(frames * words[0]), 0, *bits, *words, frames))
    return Curve(family, x, estimates)
