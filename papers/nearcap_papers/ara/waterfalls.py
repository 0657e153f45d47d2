"""The layout that Figs. 10 to 15 share."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from nearcap.montecarlo.curves import Curve
from nearcap_book.drawing import Plot
from nearcap_book.plots import GREY
from nearcap_papers.ara.grids import below_limit
from nearcap_papers.ara.sweeps import Sweep

ERASURE = "erasure", "channel erasure probability $p$"
BIT, WORD = ("ber", "bit erasure rate"), ("fer", "word erasure rate")

_WATERFALL_WIDTH = 27  # standard deviations below the limit, where the floor's part begins
_FLOOR_ROOM = 0.25  # the fraction of an axis that a compressed floor takes
_SHADE = "#F1F1F1"


def waterfall_plot(panels: Mapping[str, Mapping[str, tuple[Sweep, str]]]) -> Plot:
    """A row of bit and word erasure rates for each title; a label has a sweep and a decoder."""
    plot = Plot(ERASURE, BIT, grid=(len(panels), 2), size=(7.2, 0.4 + 3 * len(panels)))
    for index, (title, chosen) in enumerate(panels.items()):
        curves = {label: (getattr(sweep, name), name) for label, (sweep, name) in chosen.items()}
        shown = [curve for curve, _ in curves.values()]
        for panel, y in zip(plot.panels[2 * index :], [BIT, WORD], strict=False):
            panel.name_axes(ERASURE, y)
            for label, (curve, decoder) in curves.items():
                row = {"panel": title, "curve": label, "n": curve.code.design.n, "decoder": decoder}
                panel.simulated(curve, label, row, markersize=3)
            limit = 1 - shown[0].code.rate
            panel.axes.axvline(limit, color=GREY, linestyle=":", label="nominal limit")
            panel.axes.set_title(title)
            _fit_erasure_axis(panel.axes, shown)
            _fit_rate_axis(panel.axes, shown, y[0])
            panel.axes.minorticks_off()
    plot.legend(loc="outside upper center", ncols=5)
    return plot


def _fit_erasure_axis(axes: Axes, curves: Sequence[Curve]) -> None:
    """Show every point. A long floor is compressed and shaded, to leave the waterfall room."""
    start, end = min(curve.x[0] for curve in curves), max(curve.x[-1] for curve in curves)
    knee = min(below_limit(each.code.n, each.code.rate, _WATERFALL_WIDTH) for each in curves)
    floor_width, waterfall_width = knee - start, end - knee
    if waterfall_width <= 0 or floor_width <= 0.7 * waterfall_width:
        axes.locator_params("x", nbins=6, steps=[1, 2, 5, 10])
        return
    slope = _FLOOR_ROOM / (1 - _FLOOR_ROOM) * waterfall_width / floor_width
    axes.set_xscale(
        "function",
        functions=(
            lambda p: np.where(p < knee, slope * (p - knee), p - knee),
            lambda place: knee + np.where(place < 0, place / slope, place),
        ),
    )
    left, right = start - 0.08 * floor_width, end + 0.03 * waterfall_width
    axes.set_xlim(left, right)
    axes.axvspan(left, knee, color=_SHADE, linewidth=0, zorder=0)
    ticks = [
        *_ticks(start, knee - 0.15 * floor_width, 2),
        *_ticks(knee + 0.1 * waterfall_width, end, 4),
    ]
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])


def _ticks(low: float, high: float, intervals: int) -> list[float]:
    ticks = MaxNLocator(intervals, steps=[1, 2, 5, 10], min_n_ticks=1).tick_values(low, high)
    return [round(tick, 8) for tick in ticks if low - 1e-9 <= tick <= high]


def _fit_rate_axis(axes: Axes, curves: Sequence[Curve], rate: str) -> None:
    """Reach down to the lowest measured rate. Less than a decade gets a linear scale."""
    measured = [getattr(point, rate) for curve in curves for point in curve.estimates]
    if min(measured) > 0.1:
        axes.set(yscale="linear", ylim=(0, 1.04))
    else:
        axes.set_ylim(min(filter(None, measured), default=0.01) / 5, 1.5)
