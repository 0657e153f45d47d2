"""What `nearcap.simulate` and `nearcap.load` return."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

from nearcap import _files
from nearcap._curves.series import Series
from nearcap._keywords import flags_as_keywords
from nearcap._text_tables.writing import column_names, to_csv

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_ROWS_SHOWN = 40


class Results:
    """The points of one or more error-rate curves, from `simulate` or `load`.

    In Jupyter it shows as a table, and `print` gives the same table as text. The first two
    parameters are its attributes.

    Parameters
    ----------
    rows : list of dict
        One for each point, with the columns of the CSV: the channel parameter, `frames`,
        `frame_errors`, `bit_errors`, and `ber` and `fer` with their 95% intervals, such as
        `ber_low` and `ber_high`. `pandas.DataFrame(rows)` makes a data frame of them.
    label : str
        Its name in a legend.
    curves, remarks
        For `simulate` and `load` to fill in: what `plot` draws, and the lines above the table.
    """

    def __init__(
        self,
        rows: list[dict[str, Any]],
        label: str,
        curves: Callable[[], list[Series]],
        remarks: Sequence[str] = (),
    ) -> None:
        self.rows, self.label = rows, label
        self._curves, self._remarks = curves, remarks

    def to_csv(self, path: str | os.PathLike[str]) -> None:
        """Save the rows as the CSV that `nearcap simulate` prints, which `load` reads again.

        Parameters
        ----------
        path : str or path
            The file, which is replaced if it exists.
        """
        _files.write_files({Path(path).expanduser(): to_csv(self.rows).encode()})

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        rate: str | None = None,
        label: str | None = None,
        **line: Any,
    ) -> "Axes":
        """Draw each curve on a logarithmic axis, with its 95% intervals.

        A point with fewer than 10 failed frames is hollow, and one with none is a triangle on the
        lower edge. A curve without counts, such as a bound, is dashed.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Axes to draw over, such as those of another curve. By default a new figure is made,
            which a notebook shows at the end of the cell.
        rate : {"ber", "fer"}, optional
            The bit or the frame error rate. By default, the one that `ax` shows, or else the BER.
        label : str, optional
            The name in the legend, in place of the attribute `label`.
        **line
            matplotlib's line properties, such as `color` and `linestyle`.

        Returns
        -------
        matplotlib.axes.Axes
            `ax.figure.savefig(path)` saves the picture.
        """
        from nearcap._curves import drawing  # matplotlib is slow to import

        with flags_as_keywords():
            source = self.label if label is None else str(label)
            curves = [replace(curve, source=source) for curve in self._curves()]
            panel = drawing.panel_on(ax, curves, rate.lower() if isinstance(rate, str) else rate)
            axes = drawing.new_axes() if ax is None else ax
            drawing.add_curves(axes, curves, panel, line)
        return axes

    def _table(self) -> list[list[str]]:
        """The header and the rows, with the middle of a long table left out."""
        columns = column_names(self.rows)
        lines = [[_shown(name, row.get(name)) for name in columns] for row in self.rows]
        if len(lines) > _MOST_ROWS_SHOWN:
            lines[10:-10] = [["..."] * len(columns)]
        return [columns, *lines]

    def _caption(self) -> Sequence[str]:
        return self._remarks or [f"{self.label}: {len(self.rows)} rows"]

    def __repr__(self) -> str:
        table = self._table()
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = ("  ".join(map(str.rjust, cells, widths)) for cells in table)
        return "\n".join([*self._caption(), *lines])

    def _repr_html_(self) -> str:
        header, *body = self._table()
        caption = "<br>".join(map(escape, self._caption()))
        return (
            f"<p>{caption}</p>\n"
            '<div style="overflow-x: auto" tabindex="0"><table class="dataframe">\n'
            f"<thead>{_html_row('th', header)}</thead>\n"
            f"<tbody>{''.join(_html_row('td', cells) for cells in body)}</tbody></table></div>"
        )


def _shown(column: str, value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.{3 if column.startswith(('ber', 'fer')) else 6}g}"
    return "" if value is None else str(value)


def _html_row(tag: str, cells: list[str]) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>\n"
