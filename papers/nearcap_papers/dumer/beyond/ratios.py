"""Simulated error rates, drawn as ratios to a formula."""

from collections.abc import Callable

from nearcap._arrays import Floats
from nearcap.montecarlo.curves import Curve, rates
from nearcap_book.drawing import Plot
from nearcap_book.plots import curve_rows


def draw_ratios(
    plot: Plot, curve: Curve, formula: Callable[..., Floats], look: str, label: str, **row: str
) -> None:
    """Draw a curve's BER over `formula` at its points, with intervals, and keep the rows."""
    mean, low, high = rates(curve.estimates, "ber") / formula(curve.x)
    plot.axes.errorbar(curve.x, mean, [mean - low, high - mean], fmt=look, lw=0.8, label=label)
    counts = curve_rows("ebn0_db", curve.x, curve.estimates, curve=label, **row)
    plot.rows += [point | {"ratio": ratio} for point, ratio in zip(counts, mean, strict=True)]
