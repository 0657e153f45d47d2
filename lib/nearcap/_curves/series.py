"""The rows of a table, separated into curves. A note names whatever is left out or in doubt."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from nearcap._curves.tables import AXES, CHANNEL_COLUMNS, RATES, RESULTS, Row, Table, listed
from nearcap._notes import note
from nearcap._text_tables.columns import as_number
from nearcap.errors import InputError

_RATE_WORD = re.compile(r"(?<![a-z])(([bfpsw]|bl)er|pe|error.?(rate|prob\w*))(?![a-z])", re.I)
_NO_VALUE = re.compile(r"[-+]?nan|#?n/?a|-+", re.IGNORECASE)
_Group = tuple[list[str], list[Row]]  # some rows, and the words that tell them from the others


@dataclass(frozen=True)
class Series:
    """One curve, with its rows in the order of the column `x`. `y` has its column in each panel.

    `label` tells it from the other curves of its `source`, and is empty if there are none.
    """

    label: str
    rows: list[Row]
    x: str
    y: dict[str, str]
    source: str = ""

    @property
    def name(self) -> str:
        """What a legend calls it."""
        return ": ".join(filter(None, [self.source, self.label]))

    @property
    def has_counts(self) -> bool:
        """Whether it was simulated, and the file says with how many errors."""
        return {*self.y.values()} <= {*RATES} and all(
            r.cells.get("frame_errors") for r in self.rows
        )


def curves_of(
    table: Table, x: str, y: dict[str, str], name: str = "", is_chosen: bool = False
) -> list[Series]:
    """A table's curves of the columns `y`, by panel. `is_chosen` if the reader named them."""
    rows = _drawable(table, x, y)
    # Es/N0 moves with Eb/N0.
    skipped = [
        *RESULTS,
        *y.values(),
        *table.details,
        *(CHANNEL_COLUMNS if x in CHANNEL_COLUMNS else []),
    ]
    labels = [column for column in table.columns if column == x or column not in skipped]
    before, after = labels[: labels.index(x)], labels[labels.index(x) + 1 :]
    if not table.rates:  # in an unknown layout, any number may be a measurement
        numeric = [column for column in before if _is_numeric([row.cells[column] for row in rows])]
        before, after = [column for column in before if column not in numeric], numeric + after
    groups = [
        ([*words, *more], run)
        for words, group in _by_labels(rows, x, before, after)
        for more, run in _by_runs(group, x, [*y.values()])
    ]
    if not is_chosen:
        _note_other_rates(table, x, y, [run for _, run in groups])
    curves = []
    for words, run in groups:
        label, ordered = (
            ", ".join(filter(None, [name, *words])),
            sorted(run, key=lambda r: r.number(x)),
        )
        curves.append(Series(label, ordered, x, y, table.title))
    return curves


def _drawable(table: Table, x: str, y: dict[str, str]) -> list[Row]:
    rows = table.rows
    for column in y.values():
        if absent := [row for row in rows if _NO_VALUE.fullmatch(row.cells.get(column, ""))]:
            note(
                f"{absent[0].place}: {column} is {absent[0].cells[column]}, and such points are "
                f"not drawn, {len(absent)} in all"
            )
            rows = _emptied(rows, absent, column)
    rows = [row for row in rows if any(map(row.cells.get, y.values()))]
    if unplaced := [row for row in rows if not row.cells[x]]:
        note(f"{unplaced[0].place}: rows with no {x} are not drawn, {len(unplaced)} in all")
    rows = [row for row in rows if row.cells[x]]
    for column in (y[rate] for rate in RATES if rate in y):
        if high := [row for row in rows if row.number(column, 0) > 1]:
            note(
                f"{high[0].place}: {column} is {high[0].cells[column]}, and rates above 1 are not "
                f"drawn, {len(high)} in all. A percentage needs the sign % in each cell"
            )
            rows = _emptied(rows, high, column)
    rows = [row for row in rows if any(map(row.cells.get, y.values()))]
    if not rows:
        raise InputError(f"{table.path} must have a row with {x} and {' or '.join(y.values())}")
    return rows


def _emptied(rows: list[Row], chosen: list[Row], column: str) -> list[Row]:
    places = {row.place for row in chosen}
    return [replace(r, cells=r.cells | {column: ""}) if r.place in places else r for r in rows]


def _note_other_rates(table: Table, x: str, y: dict[str, str], curves: list[list[Row]]) -> None:
    groups = [*curves, [row for row in table.rows if not any(map(row.cells.get, RATES))]]
    others = [name for name in table.columns if name not in (x, *AXES, *RESULTS)]
    if dropped := [name for name in others if any(_is_rate(table, name, its) for its in groups)]:
        drawn = " and ".join(column for column in y.values() if column in table.columns)
        note(
            f"{table.path}: the figure has {drawn}, and not {listed(dropped)}; --y draws any column"
        )


def _is_rate(table: Table, name: str, rows: list[Row]) -> bool:
    """Whether a column looks like one along a curve, by its name or by falling tenfold below 1."""
    values = {value for row in rows if (value := as_number(row.cells[name])) is not None}
    if _RATE_WORD.search(name):  # unless it is a label, like target_fer
        return len(values) > 1 or len(values) == len(rows) == 1
    is_falling = 0 < 10 * min(values - {0}, default=0) <= max(values, default=0) <= 1
    return is_falling and name not in table.details


def _is_numeric(cells: Sequence[str]) -> bool:
    return all(not cell or as_number(cell) is not None for cell in cells)


def _by_labels(rows: list[Row], x: str, before: list[str], after: list[str]) -> Iterator[_Group]:
    """The columns `before` x separate curves, as our own files have their labels there, except a
    number that changes along one curve, like the k of a code designed for each point. The columns
    `after` x serve only where some x comes twice."""
    is_one_curve = len({row.number(x) for row in rows}) == len(rows)
    columns = before if is_one_curve else before + after
    for index, column in enumerate(columns):
        groups: dict[str, list[Row]] = {}
        for row in rows:
            groups.setdefault(row.cells[column], []).append(row)
        is_numeric = _is_numeric([*groups])
        is_per_point = 2 * sum(len(group) == 1 for group in groups.values()) >= len(groups)
        is_label = not is_per_point or (column in before and not (is_numeric and is_one_curve))
        if len(groups) > 1 and is_label:
            rest = before[index + 1 :], after[max(0, index + 1 - len(before)) :]
            for cell, group in groups.items():
                own = [f"{column} = {cell}" if is_numeric else cell] if cell else []
                yield from ((own + words, its) for words, its in _by_labels(group, x, *rest))
            return
    yield [], rows


def _by_runs(rows: list[Row], x: str, columns: list[str]) -> list[_Group]:
    """Several runs may stand under one header, with nothing but their order to tell them apart."""
    runs = _runs(rows, x)
    if len(runs) == 1:
        return [([], rows)]
    spans = sorted(sorted([run[0].number(x), run[-1].number(x)]) for run in runs)
    overlaps = any(later[0] < earlier[1] for earlier, later in pairwise(spans))
    repeats = len({row.number(x) for row in rows}) < len(rows)
    zigzags = any(_zigzags(sorted(rows, key=lambda row: row.number(x)), its) for its in columns)
    shortest, headings = min(map(len, runs)), [run[0].heading for run in runs]
    are_blocks = len({run[0].block for run in runs}) == len(runs)
    are_titled = all(headings) and len({*headings}) == len(runs)
    # Our own rows have `units`, and keep whatever order their points were given in.
    is_in_doubt = repeats or (zigzags and not rows[0].cells.get("units"))
    is_clear = are_blocks or repeats or (is_in_doubt and shortest > 2)
    if shortest > 1 and (are_titled or (overlaps and is_clear)):
        note(f"{runs[1][0].place}: a new run starts here, so {len(runs)} curves are drawn")
        names = [run[0].heading if are_blocks else "" for run in runs]
        numbered = enumerate(zip(names, runs, strict=True), 1)
        return [
            ([it if it and names.count(it) == 1 else f"run {i}"], run) for i, (it, run) in numbered
        ]
    if is_in_doubt:
        note(
            f"{runs[1][0].place}: {x} repeats or turns back, and the rows are drawn as one curve. "
            "To separate two runs, give each its own header"
        )
    return [([], rows)]


def _runs(rows: list[Row], x: str) -> list[list[Row]]:
    """The stretches within a block along which x only rises or only falls."""
    runs = [rows[:1]]
    for last, row in pairwise(rows):
        step, so_far = row.number(x) - last.number(x), last.number(x) - runs[-1][0].number(x)
        if row.block != last.block or step == 0 or step * so_far < 0:
            runs.append([])
        runs[-1].append(row)
    return runs


def _zigzags(rows: list[Row], column: str) -> bool:
    values = [row.number(column) for row in rows if row.cells.get(column)]
    return values not in (sorted(values), sorted(values, reverse=True))
