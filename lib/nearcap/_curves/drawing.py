"""Curves drawn on given axes, and the figures of `nearcap plot` and of `simulate --plot`."""

import io
import math
import textwrap
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from nearcap import _checks, _files, plotting
from nearcap._curves.choice import OTHER
from nearcap._curves.series import Series
from nearcap._curves.tables import RATES, Row
from nearcap._notes import note
from nearcap._text_tables.lines import legible
from nearcap.errors import InputError
from nearcap.montecarlo.estimate import Estimate

MAX_CURVES = 110  # then the pairs of colour and marker run out
_SETTINGS: Any = plotting.SETTINGS
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}
_RATE_NAMES = {"fer": "frame error rate", "ber": "bit error rate"}
_AXIS_NAMES = plotting.CHANNEL_AXES | {
    "rop_db": "received optical power (dB)",
    "ep": "event probability",
    "channel": "channel",
}


def _values(row: Row, column: str) -> tuple[float, float, float]:
    """A value and its interval, which is NaN if the row has none."""
    least = 0 if column in RATES else -math.inf
    mean, low, high = (row.number(column + end, least) for end in ("", "_low", "_high"))
    if low > mean or high < mean:
        raise InputError(
            f"{row.place}: {column} must lie between {column}_low and {column}_high, "
            f"got {mean:g}, {low:g} and {high:g}"
        )
    return mean, low, high


def _estimate(row: Row, rate: str) -> Estimate:
    """With what `draw_estimates` reads of it. A file may lack the number of frames."""
    frames, failed = (int(np.nan_to_num(row.number(it, 0))) for it in ("frames", "frame_errors"))
    return Estimate(frames, failed, 0, *_values(row, rate), *_values(row, rate), 0)


def _look(curve: Series, index: int) -> dict[str, Any]:
    """Curves without counts are dashed."""
    dashed = {"linestyle": "--", "markevery": max(1, len(curve.rows) // 6), "markersize": 3}
    return plotting.style(index) | ({} if curve.has_counts else dashed)


def _draw_curve(axes: Axes, curve: Series, panel: str, look: dict[str, Any]) -> None:
    column = curve.y.get(panel, "")
    if not (rows := [row for row in curve.rows if row.cells.get(column)]):
        return
    places = [row.number(curve.x) for row in rows]
    mean, low, high = np.array([_values(row, column) for row in rows]).T
    whose = f"{curve.name or 'the curve'}: {column} is 0"
    if curve.has_counts:
        estimates = [_estimate(row, column) for row in rows]
        plotting.draw_estimates(axes, places, estimates, column, **look)
        vars(axes).setdefault("simulated_rates", []).extend(mean[mean > 0])
        if not mean.any():
            note(f"{whose} at every point; triangles on the lower edge mark them")
        return
    if axes.get_yscale() == "log" and (hidden := mean <= 0).any():
        note(
            f"{whose} at {hidden.sum()} of {len(rows)} points, which a logarithmic axis cannot show"
        )
        mean = np.where(hidden, np.nan, mean)
        axes.update_datalim([(place, 1) for place in places], updatey=False)
    axes.plot(places, mean, **look)
    if np.isfinite(high - low).any():
        axes.vlines(places, low, high, color=look["color"], linewidth=0.8)


def panels_of(curves: Sequence[Series]) -> list[str]:
    """Those in which some curve has a point."""
    used = {p for it in curves for p in it.y if any(row.cells.get(it.y[p]) for row in it.rows)}
    return [panel for panel in (*RATES, OTHER) if panel in used]


def _prepare(axes: Axes, curves: Sequence[Series], panel: str) -> None:
    """Scale and label the axes, but keep the labels that they have."""
    if len(curves) > MAX_CURVES:
        raise InputError(
            f"a figure holds at most {MAX_CURVES} curves, got {len(curves)}; use --where"
        )
    own = [curve for curve in curves if panel in curve.y]
    values = [row.number(curve.y[panel]) for curve in own for row in curve.rows]
    if panel != OTHER or not any(value < 0 for value in values):
        axes.set_yscale("log")
    xs, ys = [curve.x for curve in curves], [*dict.fromkeys(curve.y[panel] for curve in own)]
    x = next((_AXIS_NAMES[x] for x in xs if x in _AXIS_NAMES), drawn_as_typed(xs[0], 50))
    y = _RATE_NAMES.get(panel) or drawn_as_typed(ys[0] if len(ys) == 1 else "value", 50)
    axes.set(xlabel=axes.get_xlabel() or x, ylabel=axes.get_ylabel() or y)
    if xs[0] == "channel":
        axes.set_xticks(sorted({row.number(curve.x) for curve in curves for row in curve.rows}))


def _fit(axes: Axes) -> None:
    """A bound may fall by hundreds of decades, which would flatten the simulated points."""
    if not axes.get_autoscaley_on():
        return
    if not np.isfinite(axes.dataLim.intervaly).all():  # no point is above 0
        axes.set_ylim(1e-6, 1, auto=None)
        axes.autoscale_view(scaley=False)
    elif (seen := vars(axes).get("simulated_rates")) and axes.get_ylim()[0] < min(seen) / 100:
        # Autoscaling stays on, for a curve that is added later.
        axes.set_ylim(min(seen) / 100, min(axes.get_ylim()[1], 2 * max(1, *seen)), auto=None)


def panel_on(axes: Axes | None, curves: Sequence[Series], rate: str | None) -> str:
    """The panel to draw: that of `rate`, or what the axes show already, or else the BER."""
    shown = {name: panel for panel, name in _RATE_NAMES.items()}.get(
        axes and axes.get_ylabel() or ""
    )
    panels = panels_of(curves)
    if rate is not None and _checks.choice("rate", rate, RATES) != (shown or rate):
        raise InputError(f"rate must be {shown!r}, which the axes show already, got {rate!r}")
    if panels == [OTHER]:
        return OTHER
    panel = rate or shown or ("ber" if "ber" in panels else panels[0])
    if panel not in panels:
        raise InputError(f"the curve must have a {_RATE_NAMES[panel]}, got only {panels[0]}")
    return panel


def new_axes() -> Axes:
    """Made by pyplot, so that any notebook shows them, and `pyplot.show()` does in a script."""
    from matplotlib import pyplot

    # Outside the context, which would undo what a notebook's backend sets as it starts.
    figure = pyplot.figure(figsize=(6.8, 4.4), layout="constrained")
    with matplotlib.rc_context(_SETTINGS):
        axes = figure.subplots()
        axes.grid(color=matplotlib.rcParams["grid.color"], lw=matplotlib.rcParams["grid.linewidth"])
    return axes


def add_curves(axes: Axes, curves: Sequence[Series], panel: str, line: dict[str, Any]) -> None:
    """Draw over what the axes hold, in the next colours, and leave matplotlib's settings alone."""
    shown, own = axes.get_xlabel(), _AXIS_NAMES.get(curves[0].x)
    if own and shown in _AXIS_NAMES.values() and shown != own:
        column = next(name for name, label in _AXIS_NAMES.items() if label == shown)
        raise InputError(f"the curve must be along {column}, as the axes are, got {curves[0].x}")
    with matplotlib.rc_context(_SETTINGS):
        _prepare(axes, curves, panel)
        for index, curve in enumerate(curves, len(axes.get_legend_handles_labels()[0])):
            look = _look(curve, index) | {"label": drawn_as_typed(curve.name, 60)}
            _draw_curve(axes, curve, panel, look | normalize_kwargs(line, Line2D))
        _fit(axes)
        axes.legend()
        autoscaling = {
            "autoscalex_on": axes.get_autoscalex_on(),
            "autoscaley_on": axes.get_autoscaley_on(),
        }
        plotting.finish(axes.figure.figure)
        axes.set(**autoscaling)  # or a curve that is added later could lie out of view


def draw(curves: Sequence[Series], title: str | None = None) -> Figure:
    """A panel for each rate that some curve has, above one legend."""
    panels, labels = panels_of(curves), [drawn_as_typed(curve.name, 80) for curve in curves]
    columns = 2 if len(panels) > 1 and max(map(len, labels)) <= 55 else 1
    legend_lines = math.ceil(sum(label.count("\n") + 1 for label in labels) / columns)
    size = (3.6 + 3.2 * len(panels), 4.4 + 0.18 * min(legend_lines, 2 * MAX_CURVES))
    figure, [row] = plotting.new_figure(1, len(panels), size, squeeze=False, sharex=True)
    looks = [_look(curve, index) for index, curve in enumerate(curves)]
    for axes, panel in zip(row, panels, strict=True):
        _prepare(axes, curves, panel)
        for curve, look in zip(curves, looks, strict=True):
            _draw_curve(axes, curve, panel, look)
        _fit(axes)
        if len(panels) > 1 and curves[0].x != "channel":  # or long numbers would touch
            axes.locator_params("x", nbins=6)
    handles = [Line2D([], [], **look) for look in looks]
    for handle in handles:
        handle.set_markevery(None)
    figure.legend(handles, labels, loc="outside lower center", ncols=columns)
    if title:
        figure.suptitle(drawn_as_typed(title, 70))
    return figure


def draw_simulation(curves: Sequence[Series], title: str) -> Figure:
    """Both error rates: of one curve on the same axes, and of a sweep side by side."""
    if curves[0].label:
        return draw(curves, title)
    figure, axes = plotting.new_figure()
    axes.set(ylabel="error rate", title=drawn_as_typed(title, 80))
    for index, rate in enumerate(RATES):
        _prepare(axes, curves, rate)
        _draw_curve(axes, curves[0], rate, plotting.style(index) | {"label": rate.upper()})
    axes.legend()
    return figure


def drawn_as_typed(text: str, width: int) -> str:
    """A reader's own words, or the name of a file, in lines that matplotlib draws as they are."""
    shown = "".join(letter if letter.isprintable() else " " for letter in legible(text))
    return textwrap.fill(plotting.plain_label(shown), width)


def require_figure_file(option: str, path: Path) -> None:
    _checks.choice(f"the extension of {option}", path.suffix[1:].lower(), _UNDATED)
    _files.require_writable_folder(option, path.parent)


def save(figure: Figure, path: Path) -> None:
    """In an SVG the labels stay text, which can be edited and shows in the viewer's own fonts."""
    file_format, image = path.suffix[1:].lower(), io.BytesIO()
    with (
        matplotlib.rc_context({"svg.fonttype": "none"}),
        warnings.catch_warnings(record=True, action="always") as caught,
    ):
        plotting.finish(figure)
        figure.savefig(image, format=file_format, metadata=_UNDATED[file_format])
    _files.write_files({path: image.getvalue()})
    remarks = {str(warning.message) for warning in caught}
    for remark in sorted(remark for remark in remarks if not remark.startswith("Glyph")):
        note(remark)
    if file_format != "svg" and any(remark.startswith("Glyph") for remark in remarks):
        note(f"the font lacks some letters, which are boxes in {path}; an .svg keeps them")
