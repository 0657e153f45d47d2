"""The one plot style, and error-rate curves drawn in it."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, count
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import ScaledTranslation

from nearcap._arrays import Floats
from nearcap._legends import clear_legends
from nearcap.montecarlo.curves import rates
from nearcap.montecarlo.estimate import Estimate

# Okabe and Ito's colour-blind-safe palette, without its yellow, which is faint on white.
COLORS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
COLORS += ["#7B3FB5", "#8C510A", "#8A9A00"]  # three more, which lean on their markers
GREY = "#666666"
ENOUGH_ERRORS = 10  # failed frames, for a point to be joined to others
# The label of each CSV column that holds a channel's parameter.
CHANNEL_AXES = {
    "ebn0_db": "$E_b/N_0$ (dB)",
    "esn0_db": "$E_s/N_0$ (dB)",
    "snr_db": "SNR (dB)",
    "erasure": "erasure probability",
    "crossover": "crossover probability",
}
_MARKERS = "os^Dp<>PX*d"  # no downward triangle, which marks where no error was seen
_LANE_POINTS = 4  # the height of one row of such triangles
SETTINGS = {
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


class _ShownFigure(Figure):
    """A plain `Figure` shows in a notebook only after pyplot has started its inline backend."""

    def _repr_png_(self) -> bytes:
        return png(self)


def new_figure(
    rows: int = 1, columns: int = 1, size: tuple[float, float] = (6.8, 4.4), **options: Any
) -> tuple[Figure, Any]:
    """Make a figure in the book's style, which shows as the last value of a notebook's cell.

    Parameters
    ----------
    rows, columns : int
        The grid of panels.
    size : (float, float)
        Width and height, in inches.
    **options
        Passed to matplotlib's `Figure.subplots`.

    Returns
    -------
    figure : matplotlib.figure.Figure
    axes : matplotlib.axes.Axes, or an array of them for several panels
    """
    matplotlib.style.use(["default", SETTINGS])
    figure = _ShownFigure(figsize=size)
    return figure, figure.subplots(rows, columns, **options)


def style(index: int) -> dict[str, Any]:
    """Give a curve its colour and its marker, so that colour never acts alone.

    Parameters
    ----------
    index : int
        The number of the curve, from 0.

    Returns
    -------
    dict
        matplotlib's line properties `color` and `marker`.
    """
    return {"color": COLORS[index % len(COLORS)], "marker": _MARKERS[index % len(_MARKERS)]}


def plain_label(text: object) -> str:
    """Text that matplotlib will draw as it is. Pass a reader's own strings through this."""
    escaped = " ".join(str(text).split()).replace("$", r"\$")
    return " " + escaped if escaped.startswith("_") else escaped  # else legends leave it out


@dataclass(frozen=True)
class Simulated:
    """A simulated curve as drawn: the lines whose markers show points, each with their
    estimates, and its other artists. The first line is the one with the curve's label."""

    rate: str
    markers: dict[Line2D, Sequence[Estimate]]
    bars: list[Artist]

    def attach(self) -> None:
        """Leave this with the first line, where the book's pages and `finish` find it."""
        vars(next(iter(self.markers)))["simulated"] = self


def draw_estimates(
    axes: Axes,
    x: Sequence[float],
    estimates: Sequence[Estimate],
    rate: str = "ber",
    *,
    shared_frames: bool = False,
    **line: Any,
) -> None:
    """Plot every point of an error-rate curve on a logarithmic axis, with its 95% interval.

    Points with 10 or more failed frames are joined, and those with fewer are hollow. A point
    with no error is a triangle on the lower edge.

    Parameters
    ----------
    axes : matplotlib.axes.Axes
        Where to draw.
    x : sequence of float, shape (points,)
        The channel parameter of each point.
    estimates : sequence of Estimate, shape (points,)
        The counts at each point.
    rate : {"ber", "fer"}
        The bit or the frame error rate.
    shared_frames : bool
        Whether all points decode the same frames. The same few failures then recur, so the
        intervals of the hollow points are drawn fainter.
    **line
        matplotlib's line properties, such as `label` and those from `style`.
    """
    places, (mean, low, high) = np.asarray(x, float), rates(estimates, rate)
    seen = mean > 0
    joined = seen & (np.array([point.frame_errors for point in estimates]) >= ENOUGH_ERRORS)
    few = seen & ~joined
    axes.set_yscale("log")
    line.setdefault("marker", "o")
    [curve] = axes.plot(places, np.where(joined, mean, np.nan), **line)
    color, size = curve.get_color(), curve.get_markersize()
    drawn = Simulated(rate, {curve: estimates}, [])
    for shown, alpha in [(joined, 1), (few, 0.15 if shared_frames else 0.3)]:
        bars = [(mean - low)[shown], (high - mean)[shown]]
        look: dict[str, Any] = {"fmt": "none", "color": color, "elinewidth": 0.8, "alpha": alpha}
        held = axes.dataLim.frozen()
        drawn.bars.extend(axes.errorbar(places[shown], mean[shown], bars, **look).get_children())
        if shown is few:  # one failure's bar spans decades, which would squeeze the rest
            axes.dataLim.set(held)
    hollow: dict[str, Any] = {
        "ls": "none",
        "color": color,
        "markerfacecolor": "white",
        "markersize": size,
    }
    [faint] = axes.plot(places[few], mean[few], marker=line["marker"] or "o", alpha=0.7, **hollow)
    drawn.markers[faint] = list(compress(estimates, few))
    if not seen.any():
        axes.update_datalim(np.column_stack([places, high]))
    if not seen.all():
        drawn.markers[_mark_no_errors(axes, places[~seen], hollow)] = [*compress(estimates, ~seen)]
    if all(point.frames for point in estimates):  # a curve from a file may lack its counts
        drawn.attach()
    axes.autoscale_view()


def _lanes(axes: Axes) -> dict[Line2D, int]:
    return {line: vars(line)["lane"] for line in axes.lines if "lane" in vars(line)}


def _mark_no_errors(axes: Axes, places: Floats, look: dict[str, Any]) -> Line2D:
    """Triangles, in the lowest row above the edge in which no other curve has any between them."""
    taken = {
        lane
        for other, lane in _lanes(axes).items()
        if np.min(other.get_xdata()) <= places.max() and places.min() <= np.max(other.get_xdata())
    }
    lane = next(lane for lane in count() if lane not in taken)
    lift = ScaledTranslation(0, _LANE_POINTS * (lane + 1) / 72, axes.figure.dpi_scale_trans)
    edge = axes.get_xaxis_transform() + lift
    [marks] = axes.plot(places, np.zeros(len(places)), marker="v", transform=edge, **look)
    vars(marks)["lane"] = lane
    axes.update_datalim([(place, 1) for place in places], updatey=False)
    return marks


def _measured(axes: Axes) -> Iterator[tuple[float, float, Estimate]]:
    for line in axes.lines:
        if drawn := vars(line).get("simulated"):
            for place, point in zip(np.asarray(line.get_xdata()), drawn.markers[line], strict=True):
                yield float(place), getattr(point, drawn.rate), point


def _is_in_view(axes: Axes, x: float, y: float) -> bool:
    return axes.viewLim.containsx(x) and (y == 0 or axes.viewLim.containsy(y))


def _widen(axis: Any, values: Floats, room_below: float = 0.02) -> None:
    """Show these values too, with a margin that is a fraction of the axis."""
    scale = axis.get_transform()
    ends, scaled = scale.transform(np.sort(axis.get_view_interval())), scale.transform(values)
    span = np.ptp([*ends, *scaled])
    low = min(ends[0], scaled.min() - span * room_below / (1 - room_below))
    high = ends[1] if scaled.max() <= ends[1] else scaled.max() + 0.02 * span
    limits = scale.inverted().transform(np.array([low, high]))[:: -1 if axis.get_inverted() else 1]
    axis.axes.set(**{f"{axis.axis_name}lim": limits})


def show_every_point(figure: Figure) -> None:
    """Widen the axes where their limits would hide a simulated point that no other panel shows."""
    points = {axes: list(_measured(axes)) for axes in figure.axes}
    shown = {point for axes in points for point in points[axes] if _is_in_view(axes, *point[:2])}
    for axes, own in points.items():
        hidden = [point for point in own if point not in shown]
        shown.update(hidden)
        if places := [x for x, _, _ in hidden if not axes.viewLim.containsx(x)]:
            _widen(axes.xaxis, np.array(places))
        heights = [y for _, y, _ in hidden if y > 0]
        lanes = max(_lanes(axes).values(), default=-1) + 1
        room = 0.02
        if lanes and axes.get_yscale() == "log":  # the triangles lie below every other point
            heights += [y for x, y, _ in own if y > 0 and _is_in_view(axes, x, y)]
            room = min(0.3, _LANE_POINTS * (lanes + 1.5) * figure.dpi / 72 / axes.bbox.height)
        if heights:
            _widen(axes.yaxis, np.array(heights), room)


def finish(figure: Figure) -> None:
    """Make a figure show every simulated point, and move any legend that would cover data.

    Such a legend goes to a free place in its panel, or else below it. The book does this to
    every figure that it saves.

    Parameters
    ----------
    figure : matplotlib.figure.Figure
        With all its curves and legends drawn.
    """
    show_every_point(figure)
    figure.draw_without_rendering()
    while clear_legends(figure):
        figure.draw_without_rendering()


def png(figure: Figure) -> bytes:
    """A finished figure as a notebook shows it, for a method `_repr_png_`."""
    finish(figure)
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=110)
    return image.getvalue()
