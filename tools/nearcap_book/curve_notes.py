"""Notes in a figure's SVG, with which `_static/curves.js` shows a marker's counts and lets a
legend entry hide its curves. Places are fractions of the figure, from its upper left corner.

A curve drawn with `gid="an entry's text"` is hidden by that entry too, whatever it looks like.
"""

import json
import math
import re
from collections.abc import Callable, Iterator
from html import escape
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.mathtext import get_unicode_index

from nearcap.montecarlo.estimate import Estimate
from nearcap.plotting import Simulated

START = b'<metadata id="curves">'
_SYMBOLS = {"sqrt": "√", "le": "≤", "ge": "≥", "ne": "≠"}  # matplotlib's table lacks these
_FRACTION = re.compile(r"\\[td]?frac\{([^{}]*)\}\{([^{}]*)\}")


def without_tex(label: str) -> str:
    r"""A label without its TeX.

    >>> without_tex(r"$\rho \le \frac{k}{n+1}$")
    'ρ ≤ (k)/(n+1)'
    """

    def symbol(command: re.Match[str]) -> str:
        if command[1] in _SYMBOLS:
            return _SYMBOLS[command[1]]
        try:
            return chr(get_unicode_index(command[0]))
        except ValueError:
            return command[0][1:] if re.fullmatch(r"\\(log|ln|min|max)", command[0]) else " "

    words = re.sub(r"\\([a-zA-Z]+|.)", symbol, _FRACTION.sub(r"(\1)/(\2)", label))
    return " ".join(re.sub(r"[${}]|_ ?", "", words).split())


def _is_weighted(point: Estimate) -> bool:
    """Whether the rates are not plain ratios of the counts, as under importance sampling."""
    plain = point.frame_errors / point.frames
    return math.isfinite(point.fer) and not math.isclose(point.fer, plain, rel_tol=1e-3)


def _look(line: Line2D) -> tuple[str, str, str]:
    marker = str(line.get_marker()).replace("None", "").replace("none", "")
    return to_hex(line.get_color()), str(line.get_linestyle()), marker


def _is_guide(line: Line2D) -> bool:
    """Whether a line crosses the whole panel, as a target or a limit does."""
    return line.axes is not None and line.get_transform() != line.axes.transData


def _entries(legend: Legend, lines: list[Line2D]) -> Iterator[tuple[Any, Any, list[Line2D]]]:
    """Each entry's handle and text, and its lines: those with its label, those without one that
    look most like it, and those whose `gid` named it. A grey entry that labels no line stands
    for a line style, and for guide lines only if no curve has that style."""
    pairs = zip(legend.legend_handles, legend.get_texts(), strict=True)
    looks = {(key, text): _look(key) for key, text in pairs if isinstance(key, Line2D)}
    nearest = {
        line: max(([*np.equal(_look(line), look)] for look in looks.values()), default=[])
        for line in lines
        if str(line.get_label()).startswith("_")
    }
    for (handle, text), (color, dashes, marker) in looks.items():
        own = [line for line in lines if line.get_label() == text.get_text()]
        is_grey = color[1:3] == color[3:5] == color[5:] != "00"
        is_style = is_grey and not own
        if is_style:
            alike = [line for line in lines if _look(line)[1] == dashes]
            own = [line for line in alike if _look(line)[2] == marker] or alike
        for line, best in nearest.items():
            likeness = [*np.equal(_look(line), (color, dashes, marker))]
            if likeness == best and all(likeness[: 1 + is_grey]) and line not in own:
                own.append(line)
        if is_style:
            own = [line for line in own if not _is_guide(line)] or own
        own += [line for line in lines if _named_entry(line) == text.get_text() and line not in own]
        if own:
            yield handle, text, own


def _named_entry(line: Line2D) -> str | None:
    """The `gid` that a line was drawn with, which stays known after `Notes` has replaced it."""
    return vars(line).setdefault("named_entry", line.get_gid())


class Notes:
    """Made before a figure is drawn, since it gives an id to each part of each curve."""

    def __init__(self, figure: Figure) -> None:
        self.figure, self.data = figure, b""
        lines = [line for axes in figure.axes for line in axes.lines if np.size(line.get_xdata())]
        self.simulated: dict[Line2D, Simulated] = {
            line: vars(line)["simulated"] for line in lines if "simulated" in vars(line)
        }
        parts = {line: [*found.markers, *found.bars] for line, found in self.simulated.items()}
        inner = {part for line in parts for part in parts[line] if part is not line}
        self.lines = [line for line in lines if line not in inner and parts]
        for number, line in enumerate(self.lines):
            _named_entry(line)
            for index, part in enumerate(parts.get(line, [line])):
                part.set_gid(f"curve-{number}-{index}")

    def _fractions(self, pixels: Any) -> list[Any]:
        fractions = self.figure.transFigure.inverted().transform(pixels)
        return (np.round([0, 1] + fractions * [1, -1], 4) + 0).tolist()

    def _points(self, line: Line2D) -> Iterator[list[Any]]:
        found = self.simulated[line]
        for markers, estimates in found.markers.items():
            values: Any = markers.get_xydata()
            pixels = markers.get_transform().transform(values)
            for (x, _), place, point in zip(values, pixels, estimates, strict=True):
                if line.axes and line.axes.bbox.padded(1).contains(*place):
                    rates = [getattr(point, found.rate + end) for end in ("", "_low", "_high")]
                    counts = [int(point.frames), int(point.frame_errors), int(point.bit_errors)]
                    shown = [float(f"{rate:.3g}") for rate in rates]
                    weighted = [True] if _is_weighted(point) else []
                    yield [*self._fractions(place), float(f"{x:.6g}"), *counts, *shown, *weighted]

    def _axis_label(self, line: Line2D, label_of: Callable[[Any], str]) -> str:
        """A panel that shares an axis may leave the label to another."""
        own = label_of(line.axes) if line.axes else ""
        return without_tex(own or max(map(label_of, self.figure.axes), key=len))

    def measure(self, event: Any) -> None:
        """Call this once the figure is drawn, with the event that says so."""
        if not self.simulated:
            return
        legends = [axes.get_legend() for axes in self.figure.axes]
        entries = []
        for legend in [*self.figure.legends, *filter(None, legends)]:
            governed = [
                line
                for line in self.lines
                if legend.axes is None or line.axes and line.axes.get_legend() in (legend, None)
            ]
            for handle, text, own in _entries(legend, governed):
                box = text.get_window_extent(event.renderer)
                left = handle.get_window_extent(event.renderer).x0
                corners = self._fractions([(left - 2, box.y1 + 1), (box.x1 + 2, box.y0 - 1)])
                entry = {"name": without_tex(text.get_text()), "box": [*corners[0], *corners[1]]}
                entries.append(entry | {"curves": sorted(map(self.lines.index, own))})
        curves = [
            {
                "number": self.lines.index(line),
                "x": self._axis_label(line, Axes.get_xlabel),
                "y": self._axis_label(line, Axes.get_ylabel),
                "rate": found.rate,
                "points": sorted(self._points(line), key=lambda point: point[2]),
            }
            for line, found in self.simulated.items()
        ]
        notes = json.dumps({"legend": entries, "curves": curves}, separators=(",", ":"))
        self.data = START + escape(notes, quote=False).encode() + b"</metadata>\n"
