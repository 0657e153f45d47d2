"""A plot that keeps the numbers it draws, for its CSV."""

import copy
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from nearcap import _checks
from nearcap.montecarlo.curves import Curve
from nearcap.plotting import png
from nearcap_book import plots
from nearcap_book.text import Row

Axis = tuple[str, str]  # its column in the CSV, and its label
EBN0: Axis = "ebn0_db", plots.CHANNEL_AXES["ebn0_db"]
BER: Axis = "ber", "bit error rate"
FER: Axis = "fer", "frame error rate"


class Plot:
    """Axes in the book's style that keep the numbers drawn on them, for the figure's CSV.

    A plot shows as the last value of a notebook's cell.

    Parameters
    ----------
    x, y : (str, str)
        The column in the CSV, and the label of the axis.
    log : {"y", "x", "xy", ""}
        The logarithmic axes.
    grid : (int, int)
        The rows and columns of panels.
    **options
        Passed to `new_figure`, such as `size` in inches.

    Attributes
    ----------
    figure : matplotlib.figure.Figure
    axes : matplotlib.axes.Axes
        Those of the first panel.
    panels : list of Plot
        One per panel, row by row. They share the figure and the rows.
    rows : list of dict
        The rows of the CSV.

    Examples
    --------
    >>> plot = Plot(("n", "length"), ("gap", "gap to capacity"), log="xy")
    >>> plot.line([10, 100], [0.3, 0.1], "a code")
    >>> plot.rows[1]
    {'curve': 'a code', 'n': 100, 'gap': 0.1}
    """

    def __init__(
        self, x: Axis, y: Axis, log: str = "y", grid: tuple[int, int] = (1, 1), **options: Any
    ) -> None:
        self.figure, cells = plots.new_figure(*grid, squeeze=False, **options)
        self.rows: list[Row] = []
        self.panels: list[Plot] = []
        self._style = -1
        self.axes: Axes = cells[0, 0]
        self.panels += [self, *(copy.copy(self) for _ in cells.flat[1:])]
        for panel, axes in zip(self.panels, cells.flat, strict=True):
            panel.axes = axes
            panel.name_axes(x, y, log)

    def _repr_png_(self) -> bytes:
        return png(self.figure)

    def name_axes(self, x: Axis, y: Axis, log: str = "y") -> None:
        """Give this panel other quantities than the figure's.

        Parameters
        ----------
        x, y, log
            As for `Plot`.
        """
        _checks.choice("log", log, ["", "x", "y", "xy"])
        self._x, self._y, self._log = x[0], y[0], log
        scales = {f"{name}scale": "log" if name in log else "linear" for name in "xy"}
        self.axes.set(xlabel=x[1], ylabel=y[1], **scales)

    def _look(self, label: str, style: int | None, look: Mapping[str, Any]) -> dict[str, Any]:
        if style is not None:
            self._style = style
        elif label and "color" not in look:
            self._style += 1
        return plots.style(max(self._style, 0)) | {"label": label or None} | dict(look)

    def _keep(self, label: str, row: Row | None, numbers: list[dict[str, Any]]) -> None:
        names = {"curve": label} if row is None else dict(row)
        drawn = [names | values for values in numbers]
        if not drawn or drawn[0] not in self.rows or drawn[-1] not in self.rows:
            self.rows.extend(drawn)  # a curve that two panels show is listed once

    def line(
        self,
        x: ArrayLike,
        y: ArrayLike,
        label: str = "",
        row: Row | None = None,
        style: int | None = None,
        **look: Any,
    ) -> None:
        """Draw a computed curve.

        Parameters
        ----------
        x, y : array_like, shape (points,)
            Its coordinates.
        label : str, optional
            Its name in the legend. A curve with a label gets the next colour and marker, and one
            without keeps the last colour.
        row : dict, optional
            The columns that tell its rows from other curves'; by default `curve`, with the label.
        style : int, optional
            Picks the colour and marker by their index.
        **look
            matplotlib's line properties. With `ls` or `color`, the curve has no markers.
        """
        points = list(zip(np.asarray(x).tolist(), np.asarray(y).tolist(), strict=True))
        marks: dict[str, Any] = {"marker": None} if {"ls", "color"} & look.keys() else {}
        if len(points) > 16 and "marker" not in look:
            marks |= {"markevery": len(points) // 8}
        self.axes.plot(x, y, **self._look(label, style, marks | look))
        self._keep(label, row, [{self._x: a, self._y: b} for a, b in points])

    def simulated(
        self,
        curve: Curve,
        label: str = "",
        row: Row | None = None,
        style: int | None = None,
        **look: Any,
    ) -> None:
        """Draw every point of a simulated curve with its 95% interval, by `draw_estimates`.

        Parameters
        ----------
        curve : Curve
            Its FER is drawn if the column of `y` is "fer", and else its BER.
        label, row, style, **look
            As for `line`.
        """
        look = {"rate": "fer" if self._y == "fer" else "ber"} | self._look(label, style, look)
        plots.draw_estimates(self.axes, curve.x, curve.estimates, **look)
        if "y" not in self._log:
            self.axes.set_yscale("linear")
        self._keep(label, row, plots.curve_rows(self._x, curve.x, curve.estimates))

    def mark(
        self,
        x: float,
        label: str = "",
        row: Row | None = None,
        style: int | None = None,
        **look: Any,
    ) -> None:
        """Draw a vertical line, such as a Shannon limit.

        Parameters
        ----------
        x : float
            Its place.
        label, row, style, **look
            As for `line`, but a line with a label and no style is grey.
        """
        usual = {"ls": "-.", "lw": 1, "marker": None}
        grey = {"color": plots.GREY} if label and style is None else {}
        self.axes.axvline(x, **self._look(label, style, usual | grey | look))
        self._keep(label, row, [{self._x: x}])

    def legend(
        self, keys: Mapping[str, str] | None = None, bottom: float | None = None, **options: Any
    ) -> None:
        """Add the legend, which moves when the figure is shown if it would cover data.

        Parameters
        ----------
        keys : mapping, optional
            Line styles and their meanings, for further grey entries.
        bottom : float, optional
            The axis of error rates then runs up to 1, and no lower than this unless a simulated
            point does.
        **options
            Passed to matplotlib's `legend`. A `loc` like "outside upper center" puts it beside all
            panels.
        """
        for linestyle, meaning in (keys or {}).items():
            self.axes.plot([], [], linestyle=linestyle, color=plots.GREY, label=meaning)
        if bottom is not None:
            self.axes.set_ylim(max(min(self.axes.get_ylim()[0], 0.01), bottom), 1.2)
        if str(options.get("loc")).startswith("outside"):
            entries = self.axes.get_legend_handles_labels()
            options.setdefault("frameon", False)
            self.figure.legend(*entries, **options)
        else:
            self.axes.legend(**options)
