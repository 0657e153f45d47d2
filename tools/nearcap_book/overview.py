"""All the chapters' comparisons as one picture."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from nearcap_book import locations, plots, standings, text
from nearcap_book.text import Row

Chapters = Mapping[str, Sequence[Row]]  # the rows of each standings.csv, by the chapter's title
_SCALES = {"dB": "signal power", "erasure": "erasure probability", "rate": "rate"}
Bar = tuple[Row, float]  # an entry and its distance from the limit, which is NaN if not located
_LEFT, _LONGEST, _RIGHT = -1.25, 1.0, 1.33  # places across the picture; the limit is at 0


def bars(rows: Sequence[Row]) -> dict[str, list[Bar]]:
    """What is shown of each group of a chapter's first contest: all the paper's entries, our best
    one and the best baseline. The groups with the paper's own code come first."""
    entries = next(iter(standings.by_task(rows).values()))
    limit = standings.limit_of(entries)
    groups = {}
    for group, members in standings.by_group(entries).items():
        found = [(row, abs(standings.numbers(row)[0] - limit)) for row in members]
        shown = [bar for bar in found if bar[0]["source"] == "paper"]
        for source in ("ours", "rival"):
            own = [bar for bar in found if bar[0]["source"] == source]
            located = [bar for bar in own if math.isfinite(bar[1])]
            shown += [min(located, key=lambda bar: bar[1])] if located else own[:1]
        if shown:
            groups[group] = shown
    return dict(sorted(groups.items(), key=lambda item: item[1][0][0]["source"] != "paper"))


def _distance(row: Row, distance: float) -> str:
    if "dB" in row["unit"]:
        return text.located(distance, ".2f", "dB")
    return text.located(distance, ".4f" if distance < 0.01 else ".3f")


def _scale(rows: Sequence[Row]) -> str:
    unit = rows[0]["unit"]
    return "in " + next((words for sign, words in _SCALES.items() if sign in unit), unit)


def _draw_chapter(axes: Axes, line: float, title: str, rows: Sequence[Row]) -> float:
    """Returns the next free line."""
    write = partial(axes.text, va="center", fontsize=9)
    write(_LEFT, line, title, fontweight="bold", fontsize=9.5)
    write(_RIGHT, line, _scale(rows), color=plots.GREY, fontsize=8.5, ha="right")
    groups = bars(rows)
    distances = [distance for group in groups.values() for _, distance in group]
    longest = max(filter(math.isfinite, distances), default=1) or 1
    for group, members in groups.items():
        if group:
            line += 1.15
            write(_LEFT, line, standings.heading(group), fontstyle="italic")
        top = line + 0.5
        for row, distance in members:
            name, mark = textwrap.fill(row["code"], 42), standings.MARKS[row["source"]]
            extra = 0.4 * name.count("\n")
            line += 1 + extra
            length = _LONGEST * distance / longest if math.isfinite(distance) else 0
            write(-0.03, line, name, color=mark["color"], ha="right")
            if math.isfinite(distance):
                axes.barh(line, length, 0.55, color=mark["color"], alpha=0.45)
                axes.plot(length, line, **mark)
            write(length + 0.04, line, _distance(row, distance))
            line += extra
        axes.plot([0, 0], [top, line + 0.5], color="black", linewidth=1)
    return line + 1.6


def draw(chapters: Chapters) -> Figure:
    """For each chapter, bars from the limit to its codes, in groups of equal decoder and delay."""
    figure, axes = plots.new_figure()
    line = 0.0
    for title, rows in chapters.items():
        line = _draw_chapter(axes, line, title, rows)
    figure.set_size_inches(6.2, 0.55 + 0.18 * line)
    axes.set(xlim=(_LEFT, _RIGHT), ylim=(line - 0.9, -0.7))
    axes.set_axis_off()
    keys = [
        Line2D([], [], ls="", label=words, **standings.MARKS[source])
        for source, words in standings.SOURCES.items()
        if source != "limit"
    ]
    title = "Distance from the limit: shorter is better. Compare within a group."
    look: dict[str, Any] = {"loc": "outside upper center", "frameon": False, "fontsize": 9}
    figure.legend(handles=keys, ncols=len(keys), title=title, title_fontsize=9.5, **look)
    return figure


def described(chapters: Chapters) -> str:
    """The picture in words."""
    sentences = ["Bars show each code's distance from the limit."]
    for title, rows in chapters.items():
        for group, members in bars(rows).items():
            results = "; ".join(
                f"{row['code']} ({standings.SOURCES[row['source']]}) {_distance(row, distance)}"
                for row, distance in members
            )
            sentences.append(f"{title}, {group}: {results}." if group else f"{title}: {results}.")
    return " ".join(sentences)


def files(figures: Path) -> dict[str, bytes]:
    """The picture of the comparisons in a folder like `figures/`, by its name there."""
    paths = {paper: figures / paper / standings.FILE_NAME for paper in locations.papers()}
    found = {locations.title(p): text.read_csv(path) for p, path in paths.items() if path.is_file()}
    return {"standings.svg": plots.render(draw(found), "svg")} if found else {}
