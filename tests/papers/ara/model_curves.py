"""Curves with known shapes, in place of simulations."""

import numpy as np
from scipy.stats import norm

from nearcap.montecarlo import Estimate
from nearcap.montecarlo.curves import Curve
from nearcap_papers.ara import Design
from nearcap_papers.ara.grids import Grid
from nearcap_papers.ara.sweeps import Family

GRID = Grid(
    waterfall=np.arange(-1, 7.5, 0.5).tolist(),
    shoulder=[8, 10, 12, 16, 20, 26],
    tail=[9, 11, 14],
    floor=[0.4, 0.5, 0.6, 0.7, 0.8],
)


def waterfall(centre, margin=1e-4, n=8192, floor=0.0, bit_floor=0.0, frames=10**6):
    """Gaussian around `centre`, with limits `margin` to either side, above floors known to 5%."""
    family = Family(0.5, Design("ara", (0, 0, n // 2), (0, 0, n // 2), outer_bits=10))
    x, estimates = GRID.points(n, family.rate, floor=True), []
    for p in x:
        steep = norm.cdf(p, centre + np.array([0, margin, -margin]), 0.005)
        bits, words = (
            steep + each * np.array([1, 0.95, 1.05]) * (1 - steep) for each in (bit_floor, floor)
        )
        estimates.append(Estimate(frames, round(frames * words[0]), 0, *bits, *words, frames))
    return Curve(family, x, estimates)
