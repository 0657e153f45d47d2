"""Figures as files, and simulated curves as rows. The plot style is in `nearcap.plotting`."""

import io
import re
from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure

from nearcap._legends import clear_legends
from nearcap.montecarlo.estimate import Estimate
from nearcap.plotting import (
    CHANNEL_AXES,
    COLORS,
    ENOUGH_ERRORS,
    GREY,
    draw_estimates,
    new_figure,
    plain_label,
    show_every_point,
    style,
)
from nearcap_book.curve_notes import Notes

__all__ = [
    "CHANNEL_AXES",
    "COLORS",
    "ENOUGH_ERRORS",
    "FORMATS",
    "GREY",
    "curve_rows",
    "draw_estimates",
    "new_figure",
    "pixels",
    "plain_label",
    "render",
    "style",
]

_METADATA: dict[str, dict[str, Any]] = {
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "png": {"Software": None},
}
FORMATS = tuple(_METADATA)


def curve_rows(
    name: str, x: Sequence[float], estimates: Sequence[Estimate], **labels: Any
) -> list[dict[str, Any]]:
    """List a simulated curve as the rows of a figure's CSV.

    Parameters
    ----------
    name : str
        The column of the channel parameter, such as "ebn0_db".
    x : sequence of float, shape (points,)
        Its value at each point.
    estimates : sequence of Estimate, shape (points,)
        The counts at each point.
    **labels
        First columns, which tell this curve from the others.

    Returns
    -------
    list of dict
        One row per point: the labels, the channel parameter, the counts and the error rates.
    """
    return [labels | {name: place} | point.row() for place, point in zip(x, estimates, strict=True)]


def _saved(figure: Figure, file_format: str) -> bytes:
    data, notes = io.BytesIO(), Notes(figure)
    watch = figure.canvas.mpl_connect("draw_event", notes.measure)
    figure.savefig(data, format=file_format, metadata=_METADATA[file_format])
    figure.canvas.mpl_disconnect(watch)
    image = data.getvalue()
    return image.replace(b"</svg>", notes.data + b"</svg>") if file_format == "svg" else image


def render(figure: Figure, file_format: str) -> bytes:
    """A figure as SVG, PDF or PNG, finished as by `nearcap.plotting.finish`.

    The same figure always gives the same bytes.
    """
    show_every_point(figure)
    image = _saved(figure, file_format)  # this lays it out, and most legends need not move
    while clear_legends(figure):
        image = _saved(figure, file_format)
    return image


def pixels(svg: bytes) -> dict[str, int]:
    """An SVG's width and height. With these known, it can load late and move nothing below it."""
    sides = re.findall(rb' (width|height)="([\d.]+)pt"', svg)[:2]
    return {name.decode(): round(float(points) * 4 / 3) for name, points in sides}
