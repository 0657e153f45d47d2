"""The layout that Figs. 10 to 15 share."""

from collections.abc import Mapping

from nearcap.montecarlo.curves import Curve
from nearcap_book.drawing import Plot
from nearcap_book.plots import ENOUGH_ERRORS, GREY
from nearcap_papers.ara.plan import below_limit
from nearcap_papers.ara.sweeps import Sweep

ERASURE = "erasure", "channel erasure rate $p$"
BIT, WORD = ("ber", "bit erasure rate"), ("fer", "word erasure rate")


def waterfall_plot(panels: Mapping[str, Mapping[str, tuple[Sweep, str]]]) -> Plot:
    """A row of bit and word erasure rates for each title; a label has a sweep and a decoder."""
    plot = Plot(ERASURE, BIT, grid=(len(panels), 2), size=(7.2, 0.4 + 3 * len(panels)))
    for index, (title, chosen) in enumerate(panels.items()):
        curves = {label: (getattr(sweep, name), name) for label, (sweep, name) in chosen.items()}
        start = min(_left_end(*pair) for pair in curves.values())
        end = max(curve.x[-1] for curve, _ in curves.values())
        for panel, y in zip(plot.panels[2 * index :], [BIT, WORD], strict=False):
            panel.name_axes(ERASURE, y)
            for label, (curve, decoder) in curves.items():
                row = {"panel": title, "curve": label, "n": curve.code.design.n, "decoder": decoder}
                panel.simulated(curve, label, row, shared_frames=True, markersize=3)
            panel.axes.axvline(1 - curve.code.rate, color=GREY, linestyle=":", label="capacity")
            _frame(panel, [curve.between(start) for curve, _ in curves.values()], y[0])
            panel.axes.set(title=title, xlim=(start - 0.01 * (end - start), end))
    plot.legend(loc="outside upper center", ncols=5)
    return plot


def _left_end(curve: Curve, decoder: str) -> float:
    """Far enough left to show where a curve with the outer code runs out of failures."""
    n, rate = curve.code.design.n, curve.code.rate
    sparse = [x for x in curve.x if curve.at(x).frame_errors < ENOUGH_ERRORS]
    wanted = max(sparse[:-1], default=0) if decoder == "outer" else 1
    return float(max(curve.x[0], below_limit(n, rate, 26), min(wanted, below_limit(n, rate, 12))))


def _frame(panel: Plot, shown: list[Curve], rate: str) -> None:
    """Fit the vertical axis to the part that is shown."""
    seen = [getattr(e, rate) for c in shown for e in c.estimates if e.frame_errors >= ENOUGH_ERRORS]
    least = min(seen, default=0.01)
    if least > 0.1:  # less than a decade
        panel.axes.set(yscale="linear", ylim=(0, 1.04))
    else:
        panel.axes.set_ylim(least / 5, 1.3)
    panel.axes.minorticks_off()
    panel.axes.locator_params("x", nbins=5)
