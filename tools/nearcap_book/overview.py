"""All the chapters' standings as one picture, for the front page and the README."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from matplotlib.figure import Figure

from nearcap_book import locations, plots, standings, text
from nearcap_book.text import Row

Chapters = Mapping[str, Sequence[Row]]  # the rows of each standings.csv, by the chapter's title
_SCALES = {"dB": "signal power", "erasure": "erasure probability", "rate": "rate"}


def _leaders(rows: Sequence[Row]) -> list[tuple[Row, float]]:
    """Of a chapter's first contest: each source's best entry, and its distance from the limit."""
    entries = next(iter(standings.by_task(rows).values()))
    limit = standings.limit_of(entries)
    pairs = [(row, abs(standings.numbers(row)[0] - limit)) for row in entries]
    located = sorted((pair for pair in pairs if math.isfinite(pair[1])), key=lambda pair: pair[1])
    sources = [source for source in standings.SOURCES if source != "limit"]
    groups = ([pair for pair in located if pair[0]["source"] == source] for source in sources)
    return [group[0] for group in groups if group]


def _distance(row: Row, distance: float) -> str:
    return f"{distance:.2f} dB" if "dB" in row["unit"] else f"{distance:.{3 + (distance < 0.01)}f}"


def _scale(rows: Sequence[Row]) -> str:
    unit = rows[0]["unit"]
    return "in " + next((words for sign, words in _SCALES.items() if sign in unit), unit)


def draw(chapters: Chapters) -> Figure:
    """For each chapter, bars from the limit to the paper's code, our change and the rival."""
    groups = {title: _leaders(rows) for title, rows in chapters.items()}
    lines = sum(len(group) + 1.45 for group in groups.values())
    figure, axes = plots.new_figure(size=(4.9, 0.3 + 0.185 * lines))
    line = 0.0
    for title, group in groups.items():
        axes.text(-0.62, line, title, fontweight="bold", fontsize=9.5, va="center")
        scale = _scale(chapters[title])
        axes.text(1.5, line, scale, color=plots.GREY, fontsize=8.5, ha="right", va="center")
        longest = max((distance for _, distance in group), default=1) or 1
        for row, distance in group:
            line, color = line + 1, standings.MARKS[row["source"]]["color"]
            length = 1.22 * distance / longest
            axes.barh(line, length, 0.7, color=color)
            label = standings.SOURCES[row["source"]]
            axes.text(-0.03, line, label, color=color, fontsize=9.5, ha="right", va="center")
            axes.text(length + 0.02, line, _distance(row, distance), fontsize=9.5, va="center")
        axes.plot([0, 0], [line - len(group) + 0.5, line + 0.5], color="black", linewidth=1)
        line += 1.45
    axes.set(xlim=(-0.62, 1.5), ylim=(line - 0.8, -0.7))
    axes.set_axis_off()
    axes.set_title("Distance from the limit: shorter is better", loc="left", fontsize=9.5)
    return figure


def described(chapters: Chapters) -> str:
    """The picture in words."""
    sentences = ["Bars show each code's distance from the limit."]
    for title, rows in chapters.items():
        bars = [f"{standings.SOURCES[p[0]['source']]} {_distance(*p)}" for p in _leaders(rows)]
        sentences.append(f"{title}: {text.listed(bars)}.")
    return " ".join(sentences)


def files(figures: Path) -> dict[str, bytes]:
    """The picture of the standings in a folder like `figures/`, by its name there."""
    paths = {paper: figures / paper / standings.FILE_NAME for paper in locations.papers()}
    found = {locations.title(p): text.read_csv(path) for p, path in paths.items() if path.is_file()}
    return {"standings.svg": plots.render(draw(found), "svg")} if found else {}
