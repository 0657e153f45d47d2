"""Simulated error rates, drawn as ratios to a formula."""

from collections.abc import Callable
from dataclasses import replace

from nearcap._arrays import Floats
from nearcap.montecarlo.curves import Curve, rates
from nearcap.plotting import Simulated
from nearcap_book.drawing import Plot
from nearcap_book.plots import curve_rows


def draw_ratios(
    plot: Plot, curve: Curve, formula: Callable[..., Floats], look: str, label: str, **row: str
) -> None:
    """Draw a curve's BER over `formula` at its points, with intervals, and keep the rows."""
    mean, low, high = rates(curve.estimates, "ber") / formula(curve.x)
    [markers] = plot.axes.plot(curve.x, mean, look, label=label)
    bars = plot.axes.errorbar(
        curve.x, mean, [mean - low, high - mean], fmt="none", color=markers.get_color(), lw=0.8
    )
    # The page's tooltip shows these under the axis's name, so they are the ratios.
    shown = [
        replace(point, ber=ratio, ber_low=least, ber_high=most)
        for point, ratio, least, most in zip(curve.estimates, mean, low, high, strict=True)
    ]
    Simulated("ber", {markers: shown}, list(bars.get_children())).attach()
    counts = curve_rows("ebn0_db", curve.x, curve.estimates, curve=label, **row)
    plot.rows += [point | {"ratio": ratio} for point, ratio in zip(counts, mean, strict=True)]
