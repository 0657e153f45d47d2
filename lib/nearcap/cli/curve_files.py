"""Error-rate curves read from files: our CSVs, the book's, and AFF3CT's text traces."""

import csv
import io
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import scipy

from nearcap import _files

RATES = ("fer", "ber")
_MAX_BYTES = 2**24
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_TRACE_HEADER = re.compile(r"^#.*\|\s*FRA\s*\|.*$", re.MULTILINE)
_TRACE_COLUMNS = {
    "Eb/N0": "ebn0_db",
    "Es/N0": "esn0_db",
    "FRA": "frames",
    "FE": "frame_errors",
    "BER": "ber",
    "FER": "fer",
}
_TRACE_CHANNELS = {"BEC": "erasure", "BSC": "crossover"}


@dataclass(frozen=True)
class Row:
    """A line of a table. `place` names its file and line."""

    place: str
    cells: dict[str, str]

    def number(self, column: str, low: float = -math.inf) -> float:
        """The cell as a finite number of at least `low`; NaN if it is empty or absent."""
        if not (cell := self.cells.get(column, "")):
            return math.nan
        if (value := as_number(cell)) is None or value < low:
            rule = "a number" if math.isinf(low) else f"a number of at least {low:g}"
            raise ValueError(f"{self.place}: {column} must be {rule}, got {cell[:40]!r}")
        return value


@dataclass(frozen=True)
class Table:
    """The rows of a file, and what to call them in a legend."""

    path: Path
    title: str
    columns: list[str]
    rows: list[Row]


def as_number(cell: str) -> float | None:
    """The finite number that a cell holds, if it holds one."""
    try:
        return float(cell) if math.isfinite(float(cell)) else None
    except ValueError:
        return None


def _row(path: Path, line: int, columns: list[str], cells: list[str]) -> Row:
    place = f"{path}, line {line}"
    if len(cells) != len(columns):
        raise ValueError(f"{place}: a row must have {len(columns)} cells, got {len(cells)}")
    return Row(place, dict(zip(columns, map(str.strip, cells), strict=True)))


def _read_csv(path: Path, text: str) -> Table:
    reader = csv.reader(io.StringIO(text))
    lines = (cells for cells in reader if "".join(cells).strip())
    try:
        columns = [name.strip() for name in next(lines, [])]
        if not set(RATES) & set(columns):
            raise ValueError(
                f"{path} must be a CSV with a column fer or ber, or a trace of AFF3CT, "
                f"got the first line {','.join(columns)[:60]!r}"
            )
        rows = [_row(path, reader.line_num, columns, cells) for cells in lines]
    except csv.Error as error:
        raise ValueError(f"{path}, line {reader.line_num}: {error}") from None
    return Table(path, path.stem, columns, rows)


def _with_interval(row: Row) -> Row:
    """Clopper and Pearson's interval of the FER. The BER has none: a trace hides its bursts."""
    frames, failed = row.number("frames", 1), row.number("frame_errors", 0)
    if not failed <= frames:
        raise ValueError(f"{row.place}: FE must be at most FRA, got {failed:g} of {frames:g}")
    good = frames - failed
    low = scipy.special.betaincinv(failed, good + 1, 0.025) if failed else 0
    high = scipy.special.betaincinv(failed + 1, good, 0.975) if good else 1
    rates = {"fer": failed / frames, "fer_low": low, "fer_high": high}
    # With no error, AFF3CT prints the rate that one error would give.
    rates |= {} if failed else {"ber": 0}
    return Row(row.place, row.cells | {name: str(value) for name, value in rates.items()})


def _read_trace(path: Path, text: str) -> Table:
    channel = re.search(r"^# \* Channel.*\n#.*Type\s*=\s*(\w+)", text, re.MULTILINE)
    names = _TRACE_COLUMNS | {"EP": _TRACE_CHANNELS.get(channel[1] if channel else "", "EP")}
    columns: list[str] = []
    rows = []
    for number, line in enumerate(text.split("\n"), 1):
        cells = re.split(r"\|+", line.strip().lstrip("#"))
        if _TRACE_HEADER.match(line):
            if columns:
                raise ValueError(
                    f"{path}, line {number}: a trace must hold one table, got a second"
                )
            columns = [names.get(cell.strip(), cell.strip()) for cell in cells]
        # A line that ends in * is a progress report on a point that comes again.
        elif columns and len(cells) > 1 and line[0] != "#" and line.strip()[-1] != "*":
            rows.append(_with_interval(_row(path, number, columns, cells)))
    title = re.search(r"^title=(.+)", text, re.MULTILINE)
    return Table(path, title[1] if title else path.stem, columns, rows)


def read_table(path: Path) -> Table:
    """A CSV with a column fer or ber, or an AFF3CT trace under our column names."""
    try:
        text = _COLOUR.sub("", _files.read_text(path, _MAX_BYTES))
    except OSError as error:
        raise ValueError(f"{path} must be a file that can be read: {error.strerror}") from None
    return (_read_trace if _TRACE_HEADER.search(text) else _read_csv)(path, text)


def split_curves(
    rows: list[Row], x: str, before: list[str], after: list[str]
) -> Iterator[tuple[list[str], list[Row]]]:
    """The curves among `rows`, each with the words that tell it from the others.

    The columns `before` x part them, as `curve_rows` writes its labels there, save a number that
    changes along one curve, like the k of a code designed for each point. The columns `after` x
    serve only where some x comes twice.
    """
    is_one_curve = len({row.number(x) for row in rows}) == len(rows)
    if not before and (is_one_curve or not after):
        yield [], sorted(rows, key=lambda row: row.number(x))
        return
    column, rest = (before[0], (before[1:], after)) if before else (after[0], ([], after[1:]))
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.cells[column], []).append(row)
    is_numeric = all(not cell or as_number(cell) is not None for cell in groups)
    is_per_point = 2 * sum(len(group) == 1 for group in groups.values()) >= len(groups)
    if len(groups) == 1 or (is_per_point and (not before or (is_numeric and is_one_curve))):
        yield from split_curves(rows, x, *rest)
        return
    for cell, group in groups.items():
        own = [f"{column} = {cell}" if is_numeric else cell] if cell else []
        for words, curve in split_curves(group, x, *rest):
            yield own + words, curve
