"""A chapter's standings: the paper's code, our change, a rival and the limit, on one task."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from nearcap import _checks
from nearcap.errors import InputError
from nearcap.montecarlo.estimate import Estimate
from nearcap_book import plots, text
from nearcap_book.text import Row

FILE_NAME = "standings.csv"
SOURCES = {"paper": "the paper's code", "ours": "our change", "rival": "a rival", "limit": "limit"}
MARKS: dict[str, Any] = {name: plots.style(i) | {"markersize": 6} for i, name in enumerate(SOURCES)}
MARKS["limit"] = {"color": "black", "marker": "|", "markersize": 11, "markeredgewidth": 2}


@dataclass(frozen=True)
class Standing:
    """What a `code` attains: a `value`, and its 95% `interval` unless it is exact.

    `source` is "paper", "ours", "rival" or "limit". For a simulated entry, `command` holds the
    words after `nearcap simulate` that give one point near the value, and `estimate` is that
    point's. `cost` says what the entry pays, in a few plain words.
    """

    code: str
    source: str
    value: float
    interval: tuple[float, float] | None = None
    command: str = ""
    estimate: Estimate | None = None
    cost: str = ""

    def __post_init__(self) -> None:
        _checks.choice("source", self.source, list(SOURCES))
        if bool(self.command) != (self.estimate is not None):
            raise InputError(f"command and estimate must come together, got one for {self.code!r}")


@dataclass(frozen=True)
class Contest:
    """A `task` in plain words, the `unit` of its results as an axis names it, and the `entries`."""

    task: str
    unit: str
    entries: Sequence[Standing]

    def rows(self, seed: int) -> list[Row]:
        """The lines of `standings.csv`, for a run with this seed."""
        return [self._row(entry, seed) for entry in self.entries]

    def _row(self, entry: Standing, seed: int) -> Row:
        low, high = entry.interval or (entry.value, entry.value)
        row = {"task": " ".join(self.task.split()), "code": entry.code, "source": entry.source}
        result = {"value": entry.value, "low": low, "high": high, "unit": self.unit}
        check: dict[str, object] = dict.fromkeys(["command", "frames", "frame_errors"], "")
        if point := entry.estimate:
            # Exactly these frames give the same counts, whichever rule stopped the chapter's run.
            stop = f"--min-errors 1e15 --max-frames {point.frames} --seed {seed}"
            command = " ".join(["nearcap simulate", *entry.command.split(), stop])
            check = {"command": command, "frames": point.frames, "frame_errors": point.frame_errors}
        return row | result | check | {"cost": entry.cost}


def by_task(rows: Sequence[Row]) -> dict[str, list[Row]]:
    """The rows of each contest, in their order."""
    return {row["task"]: [other for other in rows if other["task"] == row["task"]] for row in rows}


def numbers(row: Row) -> list[float]:
    """The value and its interval, which a shallow run may have failed to locate."""
    return [math.nan if row[name] == "" else float(row[name]) for name in ("value", "low", "high")]


def limit_of(rows: Sequence[Row]) -> float:
    """The first limit of a contest."""
    return next((numbers(row)[0] for row in rows if row["source"] == "limit"), math.nan)


def _decimals(row: Row) -> int:
    return 2 if "dB" in row["unit"] else 4 if abs(numbers(row)[0]) < 1 else 3


def _result(row: Row) -> str:
    value, low, high = numbers(row)
    ends = text.span((low, high), decimals=_decimals(row))
    if not math.isfinite(value):
        return ends
    return f"{value:z.{_decimals(row)}f}".replace("-", "−") + f" ({ends})" * (low != high)


def _draw_contest(axes: Axes, title: str, rows: Sequence[Row]) -> None:
    limit = limit_of(rows)
    axes.axvline(limit, color="black", linewidth=0.8, linestyle="--")
    for place, row in enumerate(rows):
        (value, low, high), mark = numbers(row), MARKS[row["source"]]
        axes.hlines(place, limit, value, mark["color"], linewidth=5, alpha=0.2)
        axes.plot([low, value, high], [place] * 3, "|-", color=mark["color"], markersize=7)
        axes.plot(value, place, **mark)
        for end, way in [(low, -1), (high, 1)] if math.isfinite(value) else []:
            if math.isinf(end):  # an arrow, for an end that the points do not locate
                arrow = {"arrowstyle": "<-", "color": mark["color"]}
                axes.annotate("", (value, place), (22 * way, 0), "data", "offset points", arrow)
    places = range(len(rows))
    axes.set_yticks(places, [textwrap.fill(row["code"], 46) for row in rows], fontsize=9)
    values = axes.secondary_yaxis("right")
    values.set_yticks(places, [_result(row).partition(" (")[0] for row in rows], fontsize=9)
    for side in (axes, values):
        side.tick_params(axis="y", length=0)
    axes.set(ylim=(len(rows) - 0.4, -0.6), xlabel=rows[0]["unit"])
    axes.grid(False, axis="y")
    # A title over the axes alone would be pushed off the page by the codes' long names.
    axes.figure.suptitle(title, x=0.01, ha="left", fontsize=9.5, fontweight="bold")


def draw(contests: Mapping[str, Sequence[Row]]) -> Figure:
    """One panel a contest, under its title, with each entry's distance to the limit shaded."""
    titles = [textwrap.fill(title, 82) for title in contests]
    pairs = zip(titles, contests.values(), strict=True)
    heights = [0.75 + 0.16 * title.count("\n") + 0.25 * len(rows) for title, rows in pairs]
    figure, unused = plots.new_figure(size=(6.8, sum(heights) + 0.35))
    unused.remove()
    ratios = [0.35, *heights]
    key, *panels = figure.subfigures(len(ratios), 1, False, height_ratios=ratios).flat
    for panel, title, rows in zip(panels, titles, contests.values(), strict=True):
        _draw_contest(panel.subplots(), title, rows)
    shown = {row["source"] for rows in contests.values() for row in rows}
    marks = [Line2D([], [], ls="", label=SOURCES[s], **MARKS[s]) for s in SOURCES if s in shown]
    key.legend(handles=marks, loc="center", ncols=len(marks), frameon=False, fontsize=9)
    return figure


def described(rows: Sequence[Row]) -> str:
    """The figure in words, for a reader who cannot see it."""
    sentences = []
    for task, entries in by_task(rows).items():
        results = "; ".join(f"{row['code']}, {_result(row)}" for row in entries)
        sentences.append(f"{task.rstrip('.')}. {entries[0]['unit']}: {results}.")
    return " ".join(sentences)


def details(rows: Sequence[Row]) -> str:
    """Markdown: each contest's results beside their costs, and the commands that check them."""
    tables = [
        text.markdown_table(
            ["Code", text.with_maths(entries[0]["unit"]) + ", with its 95% interval", "Cost"],
            [[*map(text.with_maths, (r["code"], _result(r), r["cost"]))] for r in entries],
        )
        for entries in by_task(rows).values()
    ]
    checked = [row for row in rows if row["command"]]
    commands = map(
        "# {code}: {frame_errors} of {frames} frames fail\n{command}".format_map, checked
    )
    script = "\n".join(["```sh", *commands, "```"])
    return "\n\n".join([*tables, text.folded("The commands that check these rows", script)])
