"""What only the ARA notebook of release 0f314aa uses."""

from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np

from nearcap.montecarlo import Estimate, Simulator, Stop
from nearcap.montecarlo.curves import Curve
from nearcap_book.plots import COLORS
from nearcap_papers._released.ara import of_2532390
from nearcap_papers._released.ara.plan import Family, erasure_grid
from nearcap_papers.ara import (
    ErasureSweep,
    catalogue,
    coefficients,
    leads,
    parameters,
    self_matched_design,
)
from nearcap_papers.ara.waterfalls import waterfall_plot


class Parameters(parameters.Parameters):
    def designs(self, n: int) -> dict[str, Any]:
        """Pairs of a nominal rate and a design, for the families of that release."""
        today = of_2532390.designs(self, n)
        names = ["ARA", "NSIRA", "LDPC", "ARA, exact rate", "NSIRA, exact rate"]
        names += ["ALDPC, exact rate", "ARA, not punctured", "ARA, punctured", "ALDPC-BR3"]
        size = n, self.rate, self.outer_bits[self.lengths.index(n)]
        exact = self_matched_design(
            *size, max_degree=self.max_degree, layout="aldpc", exact_rate=True
        )
        today["ALDPC, exact rate"] = Family(self.rate, exact)
        return {name: (today[name].rate, today[name].design) for name in names}


class _Sweep:
    def __init__(self, family: Family, x: Sequence[float], estimates: list[Estimate]) -> None:
        self.design, self.erasures = family.design, x
        self.none = Curve(family, x, estimates[: len(x)])
        self.outer = Curve(family, x, estimates[len(x) :])

    def nearest(self, erasure: float, decoder: str = "outer") -> Estimate:
        return getattr(self, decoder).at(erasure)

    def tolerated(self, level: float, kind: str = "fer") -> tuple[float, ...]:
        ends = self.outer.crossing(level, kind, interpolate=True, rising=True)
        return tuple(np.clip([self.outer.reaches(level, kind, rising=True), *ends], 0, 1).tolist())

    def lead(self, rival: "_Sweep", level: float, kind: str = "fer") -> tuple[float, ...]:
        value = self.tolerated(level, kind)[0] - rival.tolerated(level, kind)[0]
        ends = leads.lead(self.outer, rival.outer, level, kind).interval
        return value, *np.clip(ends, value - 1, value + 1).tolist()


def simulate_curves(
    simulator: Simulator, designs: Sequence[Any], frames: Callable[[int], int]
) -> list[_Sweep]:
    """A curve for each pair of a nominal rate and a design, from `frames(n)` frames at length n."""
    families = [Family(*pair) for pair in designs]
    grids = [tuple(erasure_grid(family, "floor")) for family in families]
    points = [
        ErasureSweep(family.design, grid, ("none", "outer"))
        for family, grid in zip(families, grids, strict=True)
    ]
    stops = [Stop(frames(family.design.n), frames(family.design.n)) for family in families]
    return list(map(_Sweep, families, grids, simulator.run_outputs(points, stops)))


def waterfalls(panels: Any, rate: float) -> tuple[Any, Any]:
    """The figure of `waterfall_plot`, and the rows of its CSV."""
    plot = waterfall_plot(panels)
    return plot.figure, plot.rows


def _table_one() -> list[SimpleNamespace]:
    def slopes(cuts: catalogue.Cuts) -> dict[str, float]:
        return {"gap_exponent": cuts.gap_exponent, "complexity_growth": cuts.complexity_growth}

    return [SimpleNamespace(**row._asdict(), **slopes(row.split)) for row in catalogue.table_one()]


def _fractions(ensemble: Any, degrees: Any, side: str, edges: bool, **form: Any) -> Any:
    [sequence] = [name for name, kind in coefficients.SEQUENCES.items() if kind == (side, edges)]
    return coefficients.asymptotic_fractions(ensemble, degrees, sequence, **form)


MEANINGS = {
    "COLORS": COLORS[:7],
    "catalogue": SimpleNamespace(**vars(catalogue) | {"table_one": _table_one}),
    "coefficients": SimpleNamespace(**vars(coefficients) | {"asymptotic_fractions": _fractions}),
}
