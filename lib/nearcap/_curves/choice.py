"""Which rows and columns of some tables are drawn."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from nearcap._curves.series import Series, curves_of
from nearcap._curves.tables import AXES, RATES, RESULTS, Table, listed, our_name
from nearcap._notes import note
from nearcap._text_tables.columns import as_number
from nearcap.errors import InputError

OTHER = "other"  # the panel of a column that is not known to be a frame or bit error rate
_RESCALED = re.compile(r"%|(?<![a-z])(log|ln|lg)(?![a-z])", re.IGNORECASE)
_PANEL_WORDS = {"fer": r"(?<![a-z])(f|bl|w)er(?![a-z])", "ber": r"(?<![a-z])ber(?![a-z])"}


def rows_where(tables: Sequence[Table], where: Sequence[tuple[str, str]]) -> list[Table]:
    """In each table with such a column, only the rows with one of the values given for it."""
    for typed, value in where:
        cells = [row.cells[its] for t in tables if (its := t.find(typed)) for row in t.rows]
        if not any(table.find(typed) for table in tables):
            found = "; ".join(table.contents() for table in tables)
            raise InputError(f"there is no column {typed!r} to choose rows by: {found}")
        if not any(_is_same(cell, value) for cell in cells):
            values = listed(dict.fromkeys(filter(None, cells)))
            raise InputError(f"there is no {typed} with the value {value!r}; there are {values}")
    return [_kept(table, where) for table in tables]


def _is_same(cell: str, value: str) -> bool:
    return cell == value or as_number(cell) == as_number(value) is not None


def _kept(table: Table, where: Sequence[tuple[str, str]]) -> Table:
    wanted: dict[str, list[str]] = {}
    for typed, value in where:
        if column := table.find(typed):
            wanted.setdefault(column, []).append(value)
    rows = table.rows
    for column, values in wanted.items():
        rows = [row for row in rows if any(_is_same(row.cells[column], it) for it in values)]
    if wanted and not rows:
        asked = ", ".join(f"{name} = {' or '.join(values)}" for name, values in wanted.items())
        raise InputError(f"{table.path} has no row with {asked}")
    return replace(table, rows=rows)


@dataclass(frozen=True)
class Choice:
    """Columns by name or by number from 1. `x` has none, one, or one for each of `y`.

    `rates` limits the panels, and a single one says what an unknown column of `y` holds. `names`
    label the columns of `y`.
    """

    x: Sequence[str] = ()
    y: Sequence[str] = ()
    rates: Sequence[str] = RATES
    names: Sequence[str] = ()

    def __post_init__(self) -> None:
        if len(self.x) > 1 and len(self.x) != len(self.y):
            raise InputError(
                f"--x must be given once, or once for each --y, got {len(self.x)} and {len(self.y)}"
            )

    def require_columns(self, table: Table) -> None:
        for option, names in [("--x", self.x), ("--y", self.y)]:
            for typed in names:
                _column(table, option, typed)

    def curves(self, tables: Sequence[Table]) -> list[Series]:
        """All the curves of these tables, along one axis."""
        # A file in a layout that we know keeps its columns, beside one that needs to be explained.
        is_known = [bool(table.axes and table.rates) for table in tables]
        choices = [
            self._named_in(table) if known and not all(is_known) else self
            for table, known in zip(tables, is_known, strict=True)
        ]
        pairs = [*zip(choices, tables, strict=True)]
        for choice, table in pairs:
            if not choice.y and not table.rates:
                raise InputError(f"no column is named fer, bler or ber. {_advice(table)}")
        chosen = [_column(table, "--x", x) for choice, table in pairs for x in choice.x]
        shared = _shared_axis([table for choice, table in pairs if not choice.x], chosen)
        curves = [curve for choice, table in pairs for curve in choice._curves(table, shared)]
        _require_one_figure(curves)
        return curves

    def _named_in(self, table: Table) -> "Choice":
        x, y = (
            [it for it in its if not it.isdecimal() and table.find(it)] for its in (self.x, self.y)
        )
        choice = Choice(x if len(self.x) == 1 else [], y if y == [*self.y] else [], self.rates)
        if len(choice.x) < len(self.x) or len(choice.y) < len(self.y):
            note(f"{table.path} is drawn from its own named columns")
        return choice

    def _curves(self, table: Table, shared: str) -> Iterator[Series]:
        xs = [_column(table, "--x", typed) for typed in self.x] or [shared]
        if not table.has_header and len(table.numbered) > max(3, len(table.rows)):
            note(
                f"{table.path} has {len(table.numbered)} columns and only {len(table.rows)} rows. "
                "Each row is drawn as one point; if a row holds a curve, save the table transposed"
            )
        if not self.y:
            yield from curves_of(table, xs[0], {rate: rate for rate in self.rates})
        for index, typed in enumerate(self.y):
            x, y = xs[index % len(xs)], _column(table, "--y", typed)
            name = self.names[index] if self.names else y if self.y[1:] else ""
            yield from curves_of(table, x, {self._panel(y): y}, name, is_chosen=True)

    def _panel(self, column: str) -> str:
        if _RESCALED.search(column):  # per cent or a logarithm would be wrong on a rate's axis
            return OTHER
        named = [rate for rate in RATES if re.search(_PANEL_WORDS[rate], column.lower())]
        if len(named) != 1:
            return OTHER if self.rates[1:] else self.rates[0]
        if named[0] not in self.rates:
            raise InputError(f"--rate must agree with the column {column}, got {self.rates[0]}")
        return named[0]


def _column(table: Table, option: str, typed: str) -> str:
    if column := table.find(typed):
        return column
    rule = f"the name of a column, or its number from 1 to {len(table.numbered)}"
    raise InputError(f"{option} must be {rule}, got {typed!r}: {table.contents()}")


def _advice(table: Table) -> str:
    """Its example has the numbers just before the results, or else the first ones."""
    numeric = [
        number
        for number, name in enumerate(table.numbered, 1)
        if any(as_number(row.cells[name]) is not None for row in table.rows)
    ]
    results = [number for number in numeric if table.numbered[number - 1] in RESULTS]
    before = [number for number in numeric if table.rates and number < min(results, default=0)]
    x = table.numbered.index(table.axes[0]) + 1 if table.axes else [*before[-1:], *numeric, 1][0]
    y = next((number for number in numeric if number > x), x + 1)
    example = f"--x {x}" if table.rates else f"--x {x} --y {y}"
    return f"{table.contents()}. Choose by name or by number, as in {example}"


def _shared_axis(tables: Sequence[Table], chosen: Sequence[str]) -> str:
    """The first channel parameter that every table has, or one that was `chosen` in another."""
    for table in tables:
        if not table.axes:
            raise InputError(f"no column is named as a channel parameter. {_advice(table)}")
    shared = [x for x in [*chosen, *AXES] if all(x in table.axes for table in tables)]
    if not shared:
        found = "; ".join(f"{table.path} has {', '.join(table.axes)}" for table in tables)
        raise InputError(f"the files must share a channel parameter, but {found}")
    return shared[0]


def _require_one_figure(curves: Sequence[Series]) -> None:
    if len(known := {curve.x for curve in curves if our_name(curve.x)}) > 1:
        raise InputError(f"--x must choose one quantity, got {' and '.join(sorted(known))}")
    unknown = [curve.y[OTHER] for curve in curves if OTHER in curve.y]
    if unknown and any(len(curve.y) > 1 for curve in curves):
        raise InputError(f"say with --rate fer or --rate ber which rate {unknown[0]} holds")
