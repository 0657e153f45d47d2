"""Error-rate curves read from files: our CSVs, a reader's own tables, and AFF3CT's text traces."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from nearcap._curves.tables import AXES, RATES, SPELLINGS, Row, Table, our_name, unnamed
from nearcap._notes import note
from nearcap._text_tables.columns import Sheet, any_sheets, sheets
from nearcap._text_tables.guesses import other_format, seems
from nearcap._text_tables.lines import clean_text, legible, reading
from nearcap.errors import InputError
from nearcap.montecarlo.estimate import Estimate, clopper_pearson

PART = "table in the file"  # a column of our own, if the file has several
_MAX_BYTES = 2**24
_WANTED = "a table of numbers in two or more columns, or a trace of AFF3CT"
_COUNTS = ("frames", "frame_errors", "bit_errors", "units")
_THOUSANDS = re.compile(r"([1-9]\d{0,2}([,. '])\d{3}(?:\2\d{3})*)(?:[.,]0+)?")
_TOTAL = re.compile(r"(grand )?totals?:?|sum:?|average:?|mean:?", re.IGNORECASE)
# A trace's line ends in * while its point is still running, and in x if time ran out.
_RUNNING = re.compile(r".*\|.*\*[ \t]*")
_MARKS = re.compile(r"(?<=\d) ++[x*] *$", re.MULTILINE)
_TITLE = re.compile(r"^title=(.*\S)", re.MULTILINE)
_CHANNEL = re.compile(r"\* Channel.*\n.*Type\s*=\s*(\w+)")


def read_table(path: Path) -> Table:
    """The tables in a file, as one, under our names for their columns."""
    try:
        with reading(path, _MAX_BYTES) as file:
            raw = clean_text(file, f"A curve is {_WANTED}")
            text = unicodedata.normalize("NFC", legible(raw))
            if kind := other_format(text):
                raise InputError(
                    f"this is {kind}. Save the curve as CSV, with a row for each point"
                )
            unmarked = _MARKS.sub("", text)
            if not (found := sheets(unmarked, _score) or any_sheets(unmarked)):
                first = text.lstrip()[:60].partition("\n")[0]
                guess = seems(text, "curve")
                raise InputError(f"expected {_WANTED}, got the first line {first!r}{guess}")
    except OSError as error:
        raise InputError(f"{path} must be a file that can be read: {error.strerror}") from None
    if legible(raw) != raw:
        note(f"{path} is not in UTF-8, so its labels are read as Windows-1252")
    return _joined(path, text.split("\n"), found)


def read_own_table(path: Path) -> Table:
    """A CSV of the book. Its layout needs no guess, and it may hold words and no numbers."""
    with path.open(encoding="utf-8", newline="") as file:
        names, *rows = csv.reader(file)
    return _joined(path, [], [Sheet(1, names, ",", False, 0, dict(enumerate(rows, 2)))])


def _score(names: list[str]) -> int:
    ours = [name for name in map(our_name, names) if name]
    return len(ours) if {*RATES} & {*ours} or _is_trace(names) else 0


def _is_trace(names: list[str]) -> bool:
    return {"fra", "fe"} <= {name.lower() for name in names}


def _renamed(names: list[str], channel: str) -> list[str]:
    """Of two columns with one meaning, that with our own spelling gets it, or else the first."""
    columns, events = list(names), {"BEC": "erasure", "BSC": "crossover"}.get(channel, "ep")
    taken = set()
    for index, name in sorted(enumerate(names), key=lambda pair: pair[1].lower() not in SPELLINGS):
        ours = our_name(name) or name or unnamed(index)
        ours = events if ours == "ep" else ours
        columns[index] = f"{name} ({unnamed(index)})" if ours in taken else ours
        taken.add(ours)
    return columns


def _joined(path: Path, lines: list[str], found: list[Sheet]) -> Table:
    titles, headers, parts, details, start = [], [], [], [], 0
    for sheet in found:
        above, start = "\n".join(lines[start : sheet.line]), sheet.line
        channel, title = _CHANNEL.search(above), _TITLE.search(above)
        names = _renamed(sheet.names, channel[1] if channel else "")
        headers.append(names)
        if _is_trace(sheet.names):
            titles.append(title[1] if title else "")
            details += names
            parts.append([*map(_with_interval, _rows(path, _latest(sheet, lines), names))])
        else:
            titles.append(sheet.title if found[1:] else "")
            details += [name for index, name in enumerate(names) if name == unnamed(index)]
            parts.append(_without_total([*_rows(path, sheet, names)]))
    if found[1:]:
        parts = [*map(_in_part, parts, _distinct(titles))]
    rows = [row for part in parts for row in part]
    named = [*headers, *(row.cells for row in rows)]
    empty = dict.fromkeys([PART] * bool(found[1:]) + [name for its in named for name in its], "")
    rows = [replace(row, cells=empty | row.cells) for row in rows]
    name = path.stem if found[1:] else titles[0] or path.stem
    return Table(path, name, [*empty], headers[0], rows, details)


def _distinct(titles: list[str]) -> Iterator[str]:
    for number, title in enumerate(titles, 1):
        is_own = title and titles.count(title) == 1
        yield title if is_own else ", ".join(filter(None, [f"table {number}", title]))


def _in_part(rows: list[Row], title: str) -> list[Row]:
    return [replace(row, cells=row.cells | {PART: title}) for row in rows]


def _rows(path: Path, sheet: Sheet, columns: list[str]) -> Iterator[Row]:
    reals = [i for i, name in enumerate(columns) if name in AXES or name.startswith(RATES)]
    has_commas = any("," in "".join(row[i : i + 1]) for row in sheet.rows.values() for i in reals)
    block, heading = 0, ""
    for line, cells in sheet.rows.items():
        # A short row may lack what is not drawn, such as a trace's timing.
        lacks, needed = {*columns[len(cells) :]}, {*AXES, *Estimate.__dataclass_fields__}
        if any(cells[len(columns) :]) or (lacks if sheet.separator == " " else lacks & needed):
            rule = f"{len(columns)} cells, as line {sheet.line} has"
            raise InputError(f"{path}, line {line}: a row must have {rule}, got {len(cells)}")
        named = dict(zip(columns, cells, strict=False))
        for name in _COUNTS:
            grouped = _THOUSANDS.fullmatch(named.get(name, ""))
            if grouped and grouped[2] != ("," if has_commas else "."):
                named[name] = grouped[1].replace(grouped[2], "")
        if line in sheet.blocks:
            block, heading = line, sheet.blocks[line]
        yield Row(f"{path}, line {line}", named, block, heading)


def _without_total(rows: list[Row]) -> list[Row]:
    """A spreadsheet's last row may sum the others."""
    for column, cell in rows[-1].cells.items() if len(rows) > 1 else []:
        if _TOTAL.fullmatch(cell) and all(row.cells.get(column) != cell for row in rows[:-1]):
            note(f"{rows[-1].place}: the row {cell!r} is left out")
            return rows[:-1]
    return rows


def _latest(sheet: Sheet, lines: list[str]) -> Sheet:
    """A trace without the reports on a running point that a later row replaces."""
    rows = dict(sheet.rows)
    frames = [name.lower() for name in sheet.names].index("fra")
    for (line, cells), (_, later) in pairwise([*sheet.rows.items(), (0, [])]):
        is_empty = not re.search("[1-9]", "".join(cells[frames : frames + 1]))
        if _RUNNING.fullmatch(lines[line - 1]) and (cells[:frames] == later[:frames] or is_empty):
            del rows[line]
    return replace(sheet, rows=rows)


def _with_interval(row: Row) -> Row:
    """Clopper and Pearson's interval of the FER. The BER has none: a trace hides its bursts."""
    if not re.search("[1-9]", row.cells["frames"]):  # rates copied from a paper, without counts
        return replace(row, cells=row.cells | {"frames": "", "frame_errors": ""})
    frames, failed = row.number("frames", 1), row.number("frame_errors", 0)
    if not failed <= frames:
        raise InputError(f"{row.place}: FE must be at most FRA, got {failed:g} of {frames:g}")
    low, high = clopper_pearson(failed, frames)
    rates = {"fer": failed / frames, "fer_low": low, "fer_high": high}
    # With no error, AFF3CT prints the rate that one error would give.
    rates |= {} if failed else {"ber": 0}
    return replace(row, cells=row.cells | {name: str(value) for name, value in rates.items()})
