"""Error-rate curves read from files: our CSVs, a reader's own tables, and AFF3CT's text traces."""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from nearcap._notes import note
from nearcap._text_tables.columns import Sheet, as_number, sheets
from nearcap._text_tables.guesses import seems
from nearcap._text_tables.lines import clean_text, legible, reading
from nearcap.errors import InputError
from nearcap.montecarlo.estimate import Estimate, clopper_pearson
from nearcap_book.plots import CHANNEL_AXES

RATES = ("fer", "ber")
# With the last columns that some codes add, which must not part a curve at a repeated point.
RESULTS = (*Estimate.__dataclass_fields__, "stalls", "second_passes", "inactivations", "ones")
_TRACE_AXES = {"rop_db": "received optical power (dB)", "ep": "event probability"}
AXES = CHANNEL_AXES | _TRACE_AXES | {"channel": "channel"}
_MAX_BYTES = 2**24
_WANTED = "a table with a column fer, bler or ber, or a trace of AFF3CT"
_PART = "table in the file"  # a column of our own, if the file has several
# How people spell our columns, in lower case and with nothing but letters, digits and %.
_SPELLINGS = {
    "fer": "(fer|bler|wer|(frame|block|word|codeword)error(rate|ratio|probability))+",
    "ber": "(ber|biterror(rate|ratio|probability))+",
    "ebn0_db": "(snr)?ebn[0o]((in)?dbs?)?",
    "esn0_db": "(snr)?esn[0o]((in)?dbs?)?",
    "snr_db": "snr((in)?dbs?)?",
    "rop_db": "rop((in)?db)?",
    "erasure": "erasure(prob|probability)?",
    "crossover": "crossover(prob|probability)?",
    "ep": "ep",
    "frames": "fra|frames",
    "frame_errors": "fe|(frame|block|word)errors",
    "bit_errors": "be|biterrors",
}
_SPELLINGS |= {f"{r}_{end}": _SPELLINGS[r] + end for r in RATES for end in ("low", "high")}
_SPELLING = re.compile("|".join(f"(?P<{name}>{its})" for name, its in _SPELLINGS.items()))
_RATE_WORD = re.compile(r"(?<![a-z])(([bfpsw]|bl)er|pe|error.?(rate|prob\w*))(?![a-z])", re.I)
_THOUSANDS = re.compile(r"([1-9]\d{0,2}([,. '])\d{3}(?:\2\d{3})*)(?:[.,]0+)?")
# A trace's line ends in * if it reports on a point that comes again, and in x if time ran out.
_REPORTS = re.compile(r"^(?=.*\|).*\*[ \t]*$|(?<=\d) ++x *$", re.MULTILINE)
_TITLE = re.compile(r"^title=(.*\S)", re.MULTILINE)
_CHANNEL = re.compile(r"\* Channel.*\n.*Type\s*=\s*(\w+)")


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
            raise InputError(f"{self.place}: {column} must be {rule}, got {cell[:40]!r}")
        return value


@dataclass(frozen=True)
class Table:
    """The rows of a file, and what to call them in a legend. `details` never part curves."""

    path: Path
    title: str
    columns: list[str]
    rows: list[Row]
    details: list[str]


def _our_name(name: str) -> str | None:
    plain = unicodedata.normalize("NFKC", name).lower()
    found = _SPELLING.fullmatch(re.sub(r"[^\w%]|_", "", plain))
    return found and found.lastgroup


def column_name(typed: str, tables: Sequence[Table]) -> str:
    """The column that an option means, under any of its spellings."""
    return typed if any(typed in t.columns for t in tables) else _our_name(typed) or typed


def _score(names: list[str]) -> int:
    ours = [name for name in map(_our_name, names) if name]
    return len(ours) if {*RATES} & {*ours} or _is_trace(names) else 0


def _is_trace(names: list[str]) -> bool:
    return {"fra", "fe"} <= {name.lower() for name in names}


def _renamed(names: list[str], channel: str) -> list[str]:
    """Of two columns with one meaning, that with our own spelling gets it, or else the first."""
    columns, events = list(names), {"BEC": "erasure", "BSC": "crossover"}.get(channel, "ep")
    taken = set()
    for index, name in sorted(enumerate(names), key=lambda pair: pair[1].lower() not in _SPELLINGS):
        ours = events if (ours := _our_name(name) or name) == "ep" else ours
        columns[index] = f"{name} (column {index + 1})" if ours and ours in taken else ours
        taken.add(ours)
    return columns


def _rows(path: Path, sheet: Sheet, columns: list[str]) -> Iterator[Row]:
    reals = [i for i, name in enumerate(columns) if name in AXES or name.startswith(RATES)]
    has_commas = any("," in "".join(row[i : i + 1]) for row in sheet.rows.values() for i in reals)
    for line, cells in sheet.rows.items():
        # A short row may lack what is not drawn, such as a trace's timing.
        lacks, needed = {*columns[len(cells) :]}, {*AXES, *Estimate.__dataclass_fields__}
        if any(cells[len(columns) :]) or (lacks if sheet.separator == " " else lacks & needed):
            rule = f"{len(columns)} cells, as line {sheet.line} has"
            raise InputError(f"{path}, line {line}: a row must have {rule}, got {len(cells)}")
        for index, cell in enumerate(cells):
            grouped = _THOUSANDS.fullmatch(cell) if index not in reals else None
            if grouped and grouped[2] != ("," if has_commas else "."):
                cells[index] = grouped[1].replace(grouped[2], "")
        row = Row(f"{path}, line {line}", dict(zip(columns, cells, strict=False)))
        yield _with_interval(row) if _is_trace(sheet.names) else row


def _with_interval(row: Row) -> Row:
    """Clopper and Pearson's interval of the FER. The BER has none: a trace hides its bursts."""
    if not re.search("[1-9]", row.cells["frames"]):  # rates copied from a paper, without counts
        return Row(row.place, row.cells | {"frames": "", "frame_errors": ""})
    frames, failed = row.number("frames", 1), row.number("frame_errors", 0)
    if not failed <= frames:
        raise InputError(f"{row.place}: FE must be at most FRA, got {failed:g} of {frames:g}")
    low, high = clopper_pearson(failed, frames)
    rates = {"fer": failed / frames, "fer_low": low, "fer_high": high}
    # With no error, AFF3CT prints the rate that one error would give.
    rates |= {} if failed else {"ber": 0}
    return Row(row.place, row.cells | {name: str(value) for name, value in rates.items()})


def read_table(path: Path) -> Table:
    """The tables of error rates in a file, as one, under our names for their columns."""
    try:
        with reading(path, _MAX_BYTES) as file:
            raw = clean_text(file, f"A curve is {_WANTED}")
            text = _REPORTS.sub("", unicodedata.normalize("NFC", legible(raw)))
            if not (found := sheets(text, _score)):
                first = text.lstrip()[:60].partition("\n")[0]
                guess = seems(text, "curve")
                raise InputError(f"expected {_WANTED}, got the first line {first!r}{guess}")
    except OSError as error:
        raise InputError(f"{path} must be a file that can be read: {error.strerror}") from None
    if legible(raw) != raw:
        note(f"{path} is not in UTF-8, so its labels are read as Windows-1252")
    return _joined(path, text, found)


def _joined(path: Path, text: str, found: list[Sheet]) -> Table:
    lines, rows, details, start = text.split("\n"), [], [""], 0
    columns: dict[str, str] = {_PART: ""} if found[1:] else {}
    for number, sheet in enumerate(found, 1):
        above, start = "\n".join(lines[start : sheet.line]), sheet.line
        channel, title = _CHANNEL.search(above), _TITLE.search(above)
        names = _renamed(sheet.names, channel[1] if channel else "")
        details += names if _is_trace(sheet.names) else []
        part = {_PART: f"table {number}" + (f", {title[1]}" if title else "")} if found[1:] else {}
        rows += [Row(row.place, row.cells | part) for row in _rows(path, sheet, names)]
        columns |= dict.fromkeys(filter(None, names), "")
    rows = [Row(row.place, columns | row.cells) for row in rows]
    return Table(path, title[1] if title and not part else path.stem, [*columns], rows, details)


def is_error_rate(table: Table, name: str, rows: list[Row]) -> bool:
    """Whether a column looks like one along a curve, by its name or by falling tenfold below 1."""
    values = {value for row in rows if (value := as_number(row.cells[name])) is not None}
    if _RATE_WORD.search(name):  # unless it is a label, like target_fer
        return len(values) > 1 or len(values) == len(rows) == 1
    is_falling = 0 < 10 * min(values - {0}, default=0) <= max(values, default=0) <= 1
    return is_falling and name not in table.details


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
