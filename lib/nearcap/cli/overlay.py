"""The figure of `nearcap plot`: the curves of several tables on shared axes."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from nearcap.book import plots
from nearcap.book.plots import CHANNEL_AXES
from nearcap.cli.curve_files import Row, Table, split_curves
from nearcap.montecarlo.estimate import Estimate

MAX_CURVES = 56  # then the pairs of colour and marker run out
_RATE_NAMES = {"fer": "frame error rate", "ber": "bit error rate"}
_RESULTS = Estimate.__dataclass_fields__
Curve = tuple[str, list[Row]]


def shared_axis(tables: Sequence[Table], asked: str | None) -> str:
    """The column `asked` for, or else the first channel parameter that every table has."""
    for column in CHANNEL_AXES if asked is None else [asked]:
        if all(column in table.columns for table in tables):
            return column
    wanted = (
        f"one of {', '.join(CHANNEL_AXES)}, or another that --x names" if asked is None else asked
    )
    found = "; ".join(
        f"{table.path} has {', '.join(name for name in table.columns if name not in _RESULTS)}"
        for table in tables
    )
    raise ValueError(f"the files must share the column {wanted}, but {found}")


def curves_of(
    table: Table, x: str, rates: Sequence[str], where: Sequence[tuple[str, str]]
) -> list[Curve]:
    """A table's curves, each with its label for the legend."""
    rows = [
        row
        for row in table.rows
        if row.cells[x] and any(row.cells.get(rate) for rate in rates) and _is_chosen(row, where)
    ]
    if not rows:
        chosen = " among those that --where chooses" if where else ""
        raise ValueError(f"{table.path} must have a row with {x} and {' or '.join(rates)}{chosen}")
    # Es/N0 moves with Eb/N0.
    skipped = [*_RESULTS, *CHANNEL_AXES] if x in CHANNEL_AXES else _RESULTS
    labels = [name for name in table.columns if name == x or name not in skipped]
    at = labels.index(x)
    return [
        (": ".join(filter(None, [table.title, ", ".join(words)])), curve)
        for words, curve in split_curves(rows, x, labels[:at], labels[at + 1 :])
    ]


def _is_chosen(row: Row, where: Sequence[tuple[str, str]]) -> bool:
    return all((name, row.cells[name]) in where for name, _ in where if name in row.cells)


def _estimate(row: Row, rate: str) -> Estimate:
    """With what `draw_estimates` reads of it. An interval that is not given is NaN."""
    mean, low, high = (row.number(rate + end, 0) for end in ("", "_low", "_high"))
    if low > mean or high < mean:
        raise ValueError(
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


def draw(curves: Sequence[Curve], x: str, rates: Sequence[str], title: str | None) -> Figure:
    """One panel for each of `rates` that some curve has. Curves without counts are dashed."""
    if len(curves) > MAX_CURVES:
        raise ValueError(
            f"the files must hold at most {MAX_CURVES} curves, got {len(curves)}; use --where"
        )
    rates = [r for r in rates if any(row.cells.get(r) for _, rows in curves for row in rows)]
    labels = [textwrap.fill(plots.plain_label(label), 80) for label, _ in curves]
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
        axes.set(xlabel=CHANNEL_AXES.get(x, plots.plain_label(x)), ylabel=_RATE_NAMES[rate])
        _fit_to_simulations(axes, [rows for _, rows in curves if _is_simulated(rows)], rate)
    figure.legend(handles, labels, loc="outside lower center", ncols=columns)
    if title:
        figure.suptitle(textwrap.fill(plots.plain_label(title), 70))
    return figure


def _fit_to_simulations(axes: Axes, curves: Sequence[list[Row]], rate: str) -> None:
    """A bound may fall by hundreds of decades, which would flatten the simulated points."""
    seen = [value for rows in curves for row in rows if (value := row.number(rate)) > 0]
    if seen and axes.get_ylim()[0] < min(seen) / 100:
        axes.set_ylim(min(seen) / 100, min(axes.get_ylim()[1], 2 * max(1, *seen)))
