"""A chapter's comparison: the paper's code, our change, a baseline and the limit, on one task."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import blended_transform_factory

from nearcap import _checks
from nearcap.errors import InputError
from nearcap.montecarlo.estimate import Estimate
from nearcap_book import plots, text
from nearcap_book.text import Row

FILE_NAME = "standings.csv"
SOURCES = {
    "paper": "the paper's code",
    "ours": "our change",
    "rival": "baseline",
    "limit": "limit",
}
MARKS: dict[str, Any] = {name: plots.style(i) | {"markersize": 6} for i, name in enumerate(SOURCES)}
MARKS["limit"] = {"color": "black", "marker": "|", "markersize": 11, "markeredgewidth": 2}


@dataclass(frozen=True)
class Standing:
    """What one code attains in a comparison.

    Parameters
    ----------
    code : str
        Its name, in plain text.
    source : {"paper", "ours", "rival", "limit"}
        The paper's code, our change, a baseline, or a limit.
    value : float
        Its result, in the contest's unit. One that is not finite shows as "not located".
    interval : (float, float), optional
        The 95% interval, unless the value is exact.
    command : str, optional
        The words after `nearcap simulate` that give one point near the value.
    estimate : Estimate, optional
        The counts at that point, which the command must reproduce.
    cost : str, optional
        What the entry pays, in a few plain words.
    group : str, optional
        The decoder and delay that it shares with the entries that it may be compared with, such
        as "the paper's decoder". Each group is drawn apart. A limit with a group bounds only that.
    proven : bool, default True
        For a limit: whether no code can pass it. An approximation is not proven.
    """

    code: str
    source: str
    value: float
    interval: tuple[float, float] | None = None
    command: str = ""
    estimate: Estimate | None = None
    cost: str = ""
    group: str = ""
    proven: bool = True

    def __post_init__(self) -> None:
        _checks.choice("source", self.source, list(SOURCES))
        if bool(self.command) != (self.estimate is not None):
            raise InputError(f"command and estimate must come together, got one for {self.code!r}")


@dataclass(frozen=True)
class Contest:
    """A comparison of several codes on one task.

    A value beyond a proven limit comes from too few samples, so it is reported as not located.
    The first limit bounds every entry, unless it has a group.

    Parameters
    ----------
    task : str
        The channel, the length or delay, the rate and the error rate, in plain words.
    unit : str
        The quantity of the results, as an axis names it.
    entries : sequence of Standing
        The codes and the limits.
    higher_is_better : bool, optional
        By default it is, unless the unit is in dB.
    """

    task: str
    unit: str
    entries: Sequence[Standing]
    higher_is_better: bool | None = None

    def rows(self, seed: int) -> list[Row]:
        """List the entries as the lines of `standings.csv`.

        Parameters
        ----------
        seed : int
            The seed of the run, which each command names.

        Returns
        -------
        list of dict
            One row per entry.
        """
        return [self._row(self._within_limits(entry), seed) for entry in self.entries]

    def _within_limits(self, entry: Standing) -> Standing:
        if not math.isfinite(entry.value):
            return replace(entry, value=math.nan)
        if entry.source == "limit":
            return entry
        is_rising = self.higher_is_better
        if is_rising is None:
            is_rising = "dB" not in self.unit
        worse = min if is_rising else max
        limits = [other for other in self.entries if other.source == "limit"]
        for limit in limits:
            applies = limit.group == entry.group if limit.group else limit is limits[0]
            if not (applies and limit.proven and math.isfinite(limit.value)):
                continue
            if worse(entry.value, limit.value) != entry.value:
                return replace(entry, value=math.nan, interval=None)
            if entry.interval:
                low, high = (
                    worse(e, limit.value) if math.isfinite(e) else e for e in entry.interval
                )
                entry = replace(entry, interval=(low, high))
        return entry

    def _row(self, entry: Standing, seed: int) -> Row:
        low, high = entry.interval or (entry.value, entry.value)
        point = entry.estimate
        command = ""
        if point:
            # Exactly these frames give the same counts, whichever rule stopped the chapter's run.
            stop = f"--min-errors 1e15 --max-frames {point.frames} --seed {seed}"
            command = " ".join(["nearcap simulate", *entry.command.split(), stop])
        return {
            "task": " ".join(self.task.split()),
            "code": entry.code,
            "source": entry.source,
            "value": entry.value,
            "low": low,
            "high": high,
            "unit": self.unit,
            "command": command,
            "frames": point.frames if point else "",
            "frame_errors": point.frame_errors if point else "",
            "cost": entry.cost,
            "bit_errors": point.bit_errors if point else "",
            "ber": point.ber if point else "",
            "group": entry.group,
        }


def by_task(rows: Sequence[Row]) -> dict[str, list[Row]]:
    """The rows of each contest, in their order."""
    return {row["task"]: [other for other in rows if other["task"] == row["task"]] for row in rows}


def by_group(rows: Sequence[Row]) -> dict[str, list[Row]]:
    """The rows of each group of one contest. Those in no group, such as the limit, come last."""
    groups: dict[str, list[Row]] = {}
    for row in sorted(rows, key=lambda row: not row.get("group")):
        groups.setdefault(row.get("group", ""), []).append(row)
    return groups


def heading(group: str) -> str:
    """A group's name as it stands over its entries."""
    return group[:1].upper() + group[1:]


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
    shown = text.located(value, f"z.{_decimals(row)}f").replace("-", "−")
    if not math.isfinite(value) or low == high:
        return shown
    return f"{shown} ({text.span((low, high), decimals=_decimals(row))})"


def _layout(rows: Sequence[Row]) -> tuple[list[tuple[float, Row]], dict[str, float]]:
    """The line of each entry, and that of each group's heading."""
    entries: list[tuple[float, Row]] = []
    headings, line = {}, 0.0
    for group, members in by_group(rows).items():
        if group or entries:
            headings[group] = line + (0.1 if group else -0.3)
            line += 1 if group else 0.3
        for row in members:
            extra_lines = _name(row).count("\n")
            entries.append((line + 0.3 * extra_lines, row))
            line += 1 + 0.6 * extra_lines
    return entries, headings


def _name(row: Row) -> str:
    return textwrap.fill(row["code"], 46)


def _draw_entry(axes: Axes, place: float, row: Row, limit: float) -> None:
    (value, low, high), mark = numbers(row), MARKS[row["source"]]
    if not math.isfinite(value):
        return
    axes.hlines(place, limit, value, mark["color"], linewidth=5, alpha=0.2)
    axes.plot([low, value, high], [place] * 3, "|-", color=mark["color"], markersize=7)
    axes.plot(value, place, **mark)
    for end, way in [(low, -1), (high, 1)]:
        if math.isinf(end):  # an arrow, for an end that the points do not locate
            arrow = {"arrowstyle": "<-", "color": mark["color"]}
            axes.annotate("", (value, place), (22 * way, 0), "data", "offset points", arrow)


def _draw_contest(axes: Axes, title: str, rows: Sequence[Row]) -> None:
    limit = limit_of(rows)
    if math.isfinite(limit):
        axes.axvline(limit, color="black", linewidth=0.8, linestyle="--")
    entries, headings = _layout(rows)
    for place, row in entries:
        _draw_entry(axes, place, row, limit)
    across = blended_transform_factory(axes.figure.transSubfigure, axes.transData)
    for group, place in headings.items():
        rule = place - (0.45 if group else 0.05)
        if rule > 0:
            look: dict[str, Any] = {"color": plots.GREY, "linewidth": 0.5, "clip_on": False}
            line = Line2D([0.01, 0.99], [rule, rule], transform=across, **look)
            axes.add_artist(line).set_in_layout(False)
        words = axes.text(0.01, place, heading(group), transform=across, va="center", fontsize=9)
        words.set(fontstyle="italic", in_layout=False)
    places, rows = [place for place, _ in entries], [row for _, row in entries]
    axes.set_yticks(places, [_name(row) for row in rows], fontsize=9)
    values = axes.secondary_yaxis("right")
    values.set_yticks(places, [_result(row).partition(" (")[0] for row in rows], fontsize=9)
    for side in (axes, values):
        side.tick_params(axis="y", length=0)
    axes.set(ylim=(places[-1] + 0.6, -0.6), xlabel=rows[0]["unit"])
    axes.grid(False, axis="y")
    # A title over the axes alone would be pushed off the page by the codes' long names.
    axes.figure.suptitle(title, x=0.01, ha="left", fontsize=9.5, fontweight="bold")


def draw(contests: Mapping[str, Sequence[Row]]) -> Figure:
    """One panel per contest, under its title, with each entry's distance to the limit shaded."""
    titles = [textwrap.fill(title, 82) for title in contests]
    lines = [_layout(rows)[0][-1][0] + 1 for rows in contests.values()]
    pairs = zip(titles, lines, strict=True)
    heights = [0.75 + 0.16 * title.count("\n") + 0.23 * count for title, count in pairs]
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
        sentences.append(f"{task.rstrip('.')}. Results: {entries[0]['unit']}.")
        for group, members in by_group(entries).items():
            results = "; ".join(f"{row['code']}, {_result(row)}" for row in members)
            sentences.append(f"{heading(group)}: {results}." if group else f"{results}.")
    return " ".join(sentences)


def _table(entries: Sequence[Row]) -> str:
    lines = []
    for group, members in by_group(entries).items():
        if group:
            lines.append([f"*{text.with_maths(heading(group))}*", "", ""])
        for row in members:
            lines.append([*map(text.with_maths, (row["code"], _result(row), row["cost"]))])
    results = text.with_maths(entries[0]["unit"]) + ", with its 95% interval"
    return text.markdown_table(["Code", heading(results), "Cost"], lines)


def _check(row: Row) -> str:
    name = text.with_maths(row["code"] + f" ({row['group']})" * bool(row["group"]))
    counts = ", ".join(f"`{key}` {row[key]}" for key in ("frames", "frame_errors", "bit_errors"))
    rates = f"FER {text.number(row['frame_errors'] / row['frames'])}, BER {text.number(row['ber'])}"
    return f"{name}: {counts} ({rates}).\n\n```sh\n{row['command']}\n```"


def details(rows: Sequence[Row]) -> str:
    """Markdown: each contest's results beside their costs, and the commands that check them."""
    contests = by_task(rows)
    parts = []
    for task, entries in contests.items():
        if len(contests) > 1:
            parts.append(f"**{text.with_maths(task)}**")
        parts.append(_table(entries))
        if checks := [_check(row) for row in entries if row["command"]]:
            start = (
                "Each command simulates one point near a code's result, and prints these counts."
            )
            parts.append(
                text.folded("The commands that check these rows", "\n\n".join([start, *checks]))
            )
    return "\n\n".join(parts)
