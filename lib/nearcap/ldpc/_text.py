"""Text with no mark of its format: alist, .qc or a bare table, told apart by their lines."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from nearcap._arrays import Indices, Integers
from nearcap._text_tables.cells import Cells, cells
from nearcap._text_tables.lines import LineError
from nearcap._text_tables.numbers import Numbers, first, line_starts
from nearcap.errors import InputError
from nearcap.ldpc import _alist
from nearcap.ldpc._tables import MAX_SIDE, READ, Reading, Table, refuse_lifting

_BITS = re.compile(r"[01 \t\n]*")
_LONG_WORD = re.compile(r"\d\d")
_TWO_WORDS = re.compile(r"\d[ \t]+\d")


def parse(text: str, suffix: str, lifting: int | None, reduce_shifts: bool) -> Reading | Table:
    """The extension only settles a tie, and picks the complaint when no reading fits."""
    plain = cells(text)
    try:
        return _parse(plain, suffix, lifting, reduce_shifts)
    except LineError as error:
        raise LineError(plain.in_file(np.array([error.line]))[0], error.problem) from None


def _parse(plain: Cells, suffix: str, lifting: int | None, reduce_shifts: bool) -> Reading | Table:
    if bits := _rows_of_bits(plain.text, least_rows=2 if suffix in (".alist", ".qc") else 1):
        return _table(plain, *bits, lifting)
    numbers = _numbers(plain.text, suffix)
    starts, lengths = line_starts(numbers.lines)
    if not len(starts):
        raise numbers.cut_off("its first number")
    head, is_even = numbers.values[: lengths[0]].tolist(), bool((lengths == lengths[0]).all())
    is_header = len(head) in (2, 3) and head[0] > 0
    if is_even and suffix not in (".alist", ".qc"):  # a narrow table may open like a header
        is_header = is_header and (head[2:] == [lifting] or (len(head) == 2 and lifting is None))

    readings, complaints = [], {}
    readers = {".alist": partial(_read_alist), ".qc": partial(_read_qc, reduce=reduce_shifts)}
    for extension, read in readers.items() if is_header else []:
        try:
            readings.append(read(numbers, lifting))
            if suffix == extension:
                return readings[-1]
        except ValueError as error:
            complaints[extension] = error
    if len(readings) > 1:
        raise InputError("this is both an alist and a .qc file; say which by its extension")
    if readings:
        return readings[0]

    # A table may stand under a line with its size.
    size = sorted([len(starts) - 1, lengths[-1]])
    if sorted(head) == size and size[0] > 0 and lengths[-1] > 2:
        starts, lengths, is_header = starts[1:], lengths[1:], False
    if is_header and (max(head) > 1 or suffix in complaints):
        is_alist = len(head) == 2 or lengths[1:2].tolist() == [2] != head[:1]
        raise complaints.get(suffix, complaints[".alist" if is_alist else ".qc"])
    if (wrong := first(lengths != lengths[0])) is not None:
        if suffix == ".alist" and max(head) > 1:
            return _read_alist(numbers, lifting)
        _refuse_empty_cell(plain)
        problem = f"a row must be {lengths[0]} numbers, like the first, got {lengths[wrong]}"
        raise numbers.error(starts[wrong], f"{problem}; {READ}")
    values = numbers.values[starts[0] :].reshape(len(starts), -1)
    return _table(plain, values, numbers.lines[starts], lifting)


def _numbers(text: str, suffix: str) -> Numbers:
    try:
        return Numbers(text)
    except LineError as error:
        if suffix in (".alist", ".qc"):
            raise
        raise LineError(error.line, f"{error.problem}. A comment starts with #; {READ}") from None


def _rows_of_bits(text: str, least_rows: int) -> tuple[Integers, Indices] | None:
    """Digits all apart or all together, at a byte each, and their lines."""
    if not _BITS.fullmatch(text):
        return None
    is_joined = not _TWO_WORDS.search(text)
    if not is_joined and _LONG_WORD.search(text):
        return None
    rows = text.encode().translate(None, b" \t").split(b"\n")
    lengths = np.array([len(row) for row in rows])
    filled = np.flatnonzero(lengths)
    if len(filled) < least_rows:
        return None
    if (wrong := first(lengths[filled] != lengths[filled[0]])) is not None:
        if not is_joined:  # perhaps the alist of a single bit
            return None
        found = f"{lengths[filled[0]]} digits, like the first, got {lengths[filled[wrong]]}"
        raise LineError(filled[wrong] + 1, f"a row must be {found}")
    return np.frombuffer(b"".join(rows), np.uint8).reshape(len(filled), -1) & 1, filled + 1


def _refuse_empty_cell(plain: Cells) -> None:
    if plain.empty_cell:
        problem = "a cell is empty; fill it with 0, or with -1 in a table of shifts"
        raise LineError(plain.empty_cell, problem)


def _table(plain: Cells, values: Integers, lines: Integers, lifting: int | None) -> Table:
    _refuse_empty_cell(plain)
    counts = values.shape[1] > 2 and values[0, 0] in (0, 1) and (np.diff(values[0]) == 1).all()
    if counts and len(values) > 1:  # the columns' numbers, as pandas writes them
        if lifting is None and values[1:].min() >= 0 and values[1:].max() <= 1:
            values, lines = values[1:], lines[1:]
        elif lifting is not None and values.min() < 0:
            raise LineError(
                lines[0],
                "this may be shifts or the columns' numbers. Delete the line or, if they are "
                "shifts, put the line `columns rows lifting` above them in a .qc file",
            )
    breaks = np.flatnonzero(np.diff(lines) > 1) + 1
    blocks = np.diff(breaks, prepend=0, append=len(lines))
    if plain.origin is None and len(blocks) > 1 and blocks.min() > 1:
        raise LineError(
            lines[breaks[0]],
            "a second table may start here. Give each matrix a file of its own or, if this "
            "is one, remove the lines between its rows",
        )
    return Table(values, "a table", plain.in_file(lines))


def _read_alist(numbers: Numbers, lifting: int | None) -> Reading:
    matrix = _alist.parse(numbers)
    refuse_lifting(lifting, "an alist file")
    return Reading(matrix, "alist")


def _read_qc(numbers: Numbers, lifting: int | None, reduce: bool) -> Reading:
    """Columns, rows and lifting size; the shifts; perhaps a line with 0 for each unsent column."""
    width, height, size = numbers.take(0, 3, "the size (columns, rows, lifting)").tolist()
    for index, name in enumerate(["the number of columns", "the number of rows", "the lifting"]):
        numbers.require(index, name, 1, MAX_SIDE)
    starts, lengths = line_starts(numbers.lines[3:])
    announced = f"as line {numbers.lines[0]} (columns, rows, lifting) announces"
    if (wrong := first(lengths != width)) is not None:
        problem = f"a row must be {width} numbers, {announced}, got {lengths[wrong]}"
        raise numbers.error(3 + starts[wrong], problem)
    if len(starts) < height:
        raise numbers.cut_off(f"row {len(starts) + 1} of {height}")
    end = 3 + width * height
    if len(starts) > height + 1 or not np.isin(numbers.values[end:], (0, 1)).all():
        problem = (
            "only a line with 1 for each column that is sent, and 0 for the others, may follow"
        )
        raise numbers.error(end, f"there must be {height} rows, {announced}; {problem}")
    if lifting not in (None, size):
        raise numbers.error(0, f"lifting must be the file's own, {size}, got {lifting}")
    shifts = numbers.values[3:end].reshape(height, width)
    reading = Table(shifts, "a .qc file", numbers.lines[3:end:width]).lifted(size, reduce)
    return replace(reading, unsent=np.flatnonzero(np.repeat(numbers.values[end:] == 0, size)))
