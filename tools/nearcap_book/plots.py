"""The book's one plot style, and error-rate curves drawn in it."""

import io
import re
from collections.abc import Sequence
from itertools import compress
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import ScaledTranslation

from nearcap._arrays import Bools
from nearcap.montecarlo.curves import rates
from nearcap.montecarlo.estimate import Estimate
from nearcap_book.curve_notes import Notes, Simulated

# Okabe and Ito's colour-blind-safe palette, without its yellow, which is faint on white.
COLORS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
COLORS += ["#7B3FB5", "#8C510A", "#8A9A00"]  # three more, which lean on their markers
GREY = "#666666"
_MARKERS = "os^Dp<>PX*d"  # no downward triangle, which marks where no error was seen
ENOUGH_ERRORS = 10  # failed frames, for a point to be joined to others
# The label of each CSV column that holds a channel's parameter.
CHANNEL_AXES = {
    "ebn0_db": "$E_b/N_0$ (dB)",
    "esn0_db": "$E_s/N_0$ (dB)",
    "snr_db": "SNR (dB)",
    "erasure": "erasure probability",
    "crossover": "crossover probability",
}
_METADATA: dict[str, dict[str, Any]] = {
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "png": {"Software": None},
}
FORMATS = tuple(_METADATA)
_SETTINGS = {
    "axes.prop_cycle": f"cycler(color={COLORS})",
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 10,
    "errorbar.capsize": 2,
    "figure.constrained_layout.use": True,
    "font.size": 10,
    "grid.color": "#E2E2E2",
    "grid.linewidth": 0.6,
    "legend.edgecolor": "#CCCCCC",
    "legend.fancybox": False,
    "legend.fontsize": 8.5,
    "legend.framealpha": 1,
    "lines.linewidth": 1.4,
    "lines.markersize": 4.5,
    "pdf.fonttype": 42,
    "savefig.dpi": 200,
    "svg.hashsalt": "nearcap",
}


def new_figure(
    rows: int = 1, columns: int = 1, size: tuple[float, float] = (6.8, 4.4), **options: Any
) -> tuple[Figure, Any]:
    """A figure in the book's style, `size` inches wide and high, and its axes.

    `options` go to matplotlib's `Figure.subplots`.
    """
    matplotlib.style.use(["default", _SETTINGS])
    figure = Figure(figsize=size)
    return figure, figure.subplots(rows, columns, **options)


def style(index: int) -> dict[str, Any]:
    """The colour and marker of the curve with this index, so that colour never acts alone."""
    return {"color": COLORS[index % len(COLORS)], "marker": _MARKERS[index % len(_MARKERS)]}


def plain_label(text: object) -> str:
    """Text that matplotlib will draw as it is. Pass a reader's own strings through this."""
    escaped = " ".join(str(text).split()).replace("$", r"\$")
    return " " + escaped if escaped.startswith("_") else escaped  # else legends leave it out


def draw_estimates(
    axes: Axes,
    x: Sequence[float],
    estimates: Sequence[Estimate],
    rate: str = "ber",
    *,
    shared_frames: bool = False,
    **line: Any,
) -> None:
    """Plot "ber" or "fer" on a logarithmic axis, with 95% intervals.

    Only points with 10 or more failed frames are joined; those with fewer are hollow and faint. A
    triangle on the lower edge marks where errors cease to be seen. If the points have
    `shared_frames`, the same few failures recur, so hollow points show only beside joined ones.
    `line` takes matplotlib's line properties, such as `label` and those from `style`.
    """
    places, (mean, low, high) = np.asarray(x, float), rates(estimates, rate)
    seen = mean > 0
    joined = seen & (np.array([point.frame_errors for point in estimates]) >= ENOUGH_ERRORS)
    few = seen & ~joined & (_beside(joined) if shared_frames else True)
    axes.set_yscale("log")
    line.setdefault("marker", "o")
    [curve] = axes.plot(places, np.where(joined, mean, np.nan), **line)
    color, size = curve.get_color(), curve.get_markersize()
    kept = Simulated(rate, {curve: estimates}, [])
    for shown, alpha in [(joined, 1), (few, 0.3)]:
        bars = [(mean - low)[shown], (high - mean)[shown]]
        look: dict[str, Any] = {"fmt": "none", "color": color, "elinewidth": 0.8, "alpha": alpha}
        held = axes.dataLim.frozen()
        kept.bars.extend(axes.errorbar(places[shown], mean[shown], bars, **look).get_children())
        if shown is few:  # one failure's bar spans decades, which would squeeze the rest
            axes.dataLim.set(held)
    hollow: dict[str, Any] = dict(ls="none", color=color, markerfacecolor="white", markersize=size)
    [faint] = axes.plot(places[few], mean[few], marker=line["marker"] or "o", alpha=0.7, **hollow)
    kept.markers[faint] = list(compress(estimates, few))
    if not seen.any():
        axes.update_datalim(np.column_stack([places, high]))
    if (clean := places[ceased := ~seen & _beside(seen)]).size:
        # Stacked, so that curves which end at the same place all show.
        marked = [other.get_xdata() for other in axes.lines if other.get_marker() == "v"]
        below = sum(bool(np.isin(clean, others).any()) for others in marked)
        lift = ScaledTranslation(0, (4 + 5 * below) / 72, axes.figure.dpi_scale_trans)
        edge = axes.get_xaxis_transform() + lift
        [marks] = axes.plot(clean, np.zeros(len(clean)), marker="v", transform=edge, **hollow)
        kept.markers[marks] = list(compress(estimates, ceased))
        axes.update_datalim([(place, 1) for place in clean], updatey=False)
    if all(point.frames for point in estimates):  # a curve from a file may lack its counts
        kept.attach()
    axes.autoscale_view()


def _beside(flags: Bools) -> Bools:
    """The points next to a flagged one; all, if none is flagged."""
    padded = np.pad(flags, 1)
    return padded[:-2] | padded[2:] | ~flags.any()


def curve_rows(
    name: str, x: Sequence[float], estimates: Sequence[Estimate], **labels: Any
) -> list[dict[str, Any]]:
    """CSV rows of a simulated curve: its `labels`, the channel parameter `name`, the counts."""
    return [labels | {name: place} | point.row() for place, point in zip(x, estimates, strict=True)]


def render(figure: Figure, file_format: str) -> bytes:
    """A figure as SVG, PDF or PNG. The same figure always gives the same bytes."""
    data, notes = io.BytesIO(), Notes(figure)
    watch = figure.canvas.mpl_connect("draw_event", notes.measure)
    figure.savefig(data, format=file_format, metadata=_METADATA[file_format])
    figure.canvas.mpl_disconnect(watch)
    image = data.getvalue()
    return image.replace(b"</svg>", notes.data + b"</svg>") if file_format == "svg" else image


def pixels(svg: bytes) -> dict[str, int]:
    """An SVG's width and height. With these known, it can load late and move nothing below it."""
    sides = re.findall(rb' (width|height)="([\d.]+)pt"', svg)[:2]
    return {name.decode(): round(float(points) * 4 / 3) for name, points in sides}
