"""The figures of `nearcap plot`, several tables on shared axes, and of `simulate --plot`."""

import math
import textwrap
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from nearcap import _checks, _files
from nearcap._notes import note
from nearcap._text_tables.lines import legible
from nearcap.errors import InputError
from nearcap.montecarlo.estimate import Estimate
from nearcap_book import plots
from nearcap_book.cli.curve_files import AXES, RESULTS, Row, Table, is_error_rate, split_curves

MAX_CURVES = 110  # then the pairs of colour and marker run out
_RATE_NAMES = {"fer": "frame error rate", "ber": "bit error rate"}
Series = tuple[str, list[Row]]  # a curve's label for the legend, and its rows


def shared_axis(tables: Sequence[Table], asked: str | None) -> str:
    """The column `asked` for, or else the first channel parameter that every table has."""
    for column in AXES if asked is None else [asked]:
        if all(column in table.columns for table in tables):
            cells = (row.cells[column] for table in tables for row in table.rows)
            if column != "channel" or all(map(str.isdigit, cells)):  # names are no axis
                return column
    wanted = asked or f"one of {', '.join(plots.CHANNEL_AXES)}, or another that --x names"
    columns = [[name for name in table.columns if name not in RESULTS] for table in tables]
    found = "; ".join(f"{t.path} has {', '.join(c)}" for t, c in zip(tables, columns, strict=True))
    raise InputError(f"the files must share the column {wanted}, but {found}")


def curves_of(
    table: Table, x: str, rates: Sequence[str], where: Sequence[tuple[str, str]]
) -> list[Series]:
    """A table's curves, each with its label for the legend."""
    chosen_rows = [row for row in table.rows if _is_chosen(row, where)]
    with_rate = [row for row in chosen_rows if any(row.cells.get(rate) for rate in rates)]
    rows = [row for row in with_rate if row.cells[x]]
    if not rows:
        chosen = " among those that --where chooses" if where else ""
        raise InputError(f"{table.path} must have a row with {x} and {' or '.join(rates)}{chosen}")
    if unplaced := [row for row in with_rate if not row.cells[x]]:
        note(f"{unplaced[0].place}: rows with no {x} are not drawn, {len(unplaced)} in all")
    # Es/N0 moves with Eb/N0.
    skipped = [*RESULTS, *table.details, *(plots.CHANNEL_AXES if x in plots.CHANNEL_AXES else [])]
    labels = [name for name in table.columns if name == x or name not in skipped]
    at = labels.index(x)
    curves = list(split_curves(rows, x, labels[:at], labels[at + 1 :]))
    others = [name for name in table.columns if name not in (x, *AXES, *RESULTS)]
    rateless = [row for row in chosen_rows if not any(map(row.cells.get, _RATE_NAMES))]
    groups = [*(its for _, its in curves), rateless]
    if dropped := [name for name in others if any(is_error_rate(table, name, g) for g in groups)]:
        note(
            f"{table.path}: only the columns {' and '.join(rates)} are drawn, and not "
            f"{', '.join(dropped)}. To draw one, name it so in a table of its own"
        )
    return [(": ".join(filter(None, [table.title, ", ".join(w)])), its) for w, its in curves]


def _is_chosen(row: Row, where: Sequence[tuple[str, str]]) -> bool:
    return all((name, row.cells[name]) in where for name, _ in where if name in row.cells)


def _estimate(row: Row, rate: str) -> Estimate:
    """With what `draw_estimates` reads of it. An interval that is not given is NaN."""
    mean, low, high = (row.number(rate + end, 0) for end in ("", "_low", "_high"))
    if low > mean or high < mean:
        raise InputError(
            f"{row.place}: {rate} must lie between {rate}_low and {rate}_high, "
            f"got {mean:g}, {low:g} and {high:g}"
        )
    failed = int(row.number("frame_errors", 0))
    return Estimate(0, failed, 0, mean, low, high, mean, low, high, 0)


def _draw_curve(axes: Axes, rows: list[Row], x: str, rate: str, look: dict[str, Any]) -> None:
    if _is_simulated(rows):
        estimates = [_estimate(row, rate) for row in rows]
        plots.draw_estimates(axes, [row.number(x) for row in rows], estimates, rate, **look)
    else:
        values = [row.number(rate, 0) or math.nan for row in rows]
        axes.semilogy([row.number(x) for row in rows], values, **look)


def _is_simulated(rows: list[Row]) -> bool:
    return all(row.cells.get("frame_errors") for row in rows)


def draw(curves: Sequence[Series], x: str, rates: Sequence[str], title: str | None) -> Figure:
    """One panel for each of `rates` that some curve has. Curves without counts are dashed."""
    if len(curves) > MAX_CURVES:
        raise InputError(
            f"the files must hold at most {MAX_CURVES} curves, got {len(curves)}; use --where"
        )
    rates = [r for r in rates if any(row.cells.get(r) for _, rows in curves for row in rows)]
    labels = [drawn_as_typed(label, 80) for label, _ in curves]
    columns = 2 if len(rates) == 2 and max(map(len, labels)) <= 55 else 1
    legend_lines = math.ceil(sum(label.count("\n") + 1 for label in labels) / columns)
    size = (3.6 + 3.2 * len(rates), 4.4 + 0.18 * legend_lines)
    figure, [panels] = plots.new_figure(1, len(rates), size, squeeze=False, sharex=True)
    handles = []
    for index, (_, rows) in enumerate(curves):
        look = plots.style(index)
        if not _is_simulated(rows):
            look |= {"linestyle": "--", "markevery": max(1, len(rows) // 6), "markersize": 3}
        handles.append(Line2D([], [], **look))
        handles[-1].set_markevery(None)
        for axes, rate in zip(panels, rates, strict=True):
            if known := [row for row in rows if row.cells.get(rate)]:
                _draw_curve(axes, known, x, rate, look)
    for axes, rate in zip(panels, rates, strict=True):
        axes.set(xlabel=AXES.get(x, drawn_as_typed(x, 50)), ylabel=_RATE_NAMES[rate])
        _fit_to_simulations(axes, [rows for _, rows in curves if _is_simulated(rows)], rate)
    figure.legend(handles, labels, loc="outside lower center", ncols=columns)
    if title:
        figure.suptitle(drawn_as_typed(title, 70))
    return figure


def draw_sweep(points: Sequence[tuple[float, Estimate]], x: str, title: str) -> Figure:
    """Both error rates of one simulated curve, along the column `x`."""
    figure, axes = plots.new_figure()
    places, found = zip(*sorted(points, key=lambda point: point[0]), strict=True)
    for index, rate in enumerate(_RATE_NAMES):
        plots.draw_estimates(axes, places, found, rate, label=rate.upper(), **plots.style(index))
    axes.set(xlabel=AXES[x], ylabel="error rate", title=drawn_as_typed(title, 80))
    if x == "channel":
        axes.set_xticks(places)
    axes.legend()
    return figure


def drawn_as_typed(text: str, width: int) -> str:
    """A reader's own words, or the name of a file, in lines that matplotlib draws as they are."""
    shown = "".join(letter if letter.isprintable() else " " for letter in legible(text))
    return textwrap.fill(plots.plain_label(shown), width)


def require_figure_file(option: str, path: Path) -> None:
    _checks.choice(f"the extension of {option}", path.suffix[1:].lower(), plots.FORMATS)
    _files.require_writable_folder(option, path.parent)


def save(figure: Figure, path: Path) -> None:
    """In an SVG the labels stay text, which can be edited and shows in the viewer's own fonts."""
    file_format = path.suffix[1:].lower()
    with (
        matplotlib.rc_context({"svg.fonttype": "none"}),
        warnings.catch_warnings(record=True, action="always") as caught,
    ):
        _files.write_files({path: plots.render(figure, file_format)})
    remarks = {str(warning.message) for warning in caught}
    for remark in sorted(remark for remark in remarks if not remark.startswith("Glyph")):
        note(remark)
    if file_format != "svg" and any(remark.startswith("Glyph") for remark in remarks):
        note(f"the font lacks some letters, which are boxes in {path}; an .svg keeps them")


def _fit_to_simulations(axes: Axes, curves: Sequence[list[Row]], rate: str) -> None:
    """A bound may fall by hundreds of decades, which would flatten the simulated points."""
    seen = [value for rows in curves for row in rows if (value := row.number(rate)) > 0]
    if seen and axes.get_ylim()[0] < min(seen) / 100:
        axes.set_ylim(min(seen) / 100, min(axes.get_ylim()[1], 2 * max(1, *seen)))
