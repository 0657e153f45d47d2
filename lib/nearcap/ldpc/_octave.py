"""The text that Octave's `save` writes: each variable under comments that name and describe it."""

import re
from functools import partial

import numpy as np

from nearcap._text_tables.lines import LineError
from nearcap._text_tables.numbers import Numbers, first, line_starts
from nearcap.errors import InputError
from nearcap.ldpc._tables import Table, Variable, Variables, assemble, require_size

_START = re.compile(r"^[ \t]*[#%] name: *(\S+)\s*[#%] type: *(?:global )?(.*\S)", re.MULTILINE)
_SIZE = re.compile(
    r"[#%] rows: (\d{1,12})\s*[#%] columns: (\d{1,12})|[#%] ndims: 2\s+(\d{1,12})\s+(\d{1,12})"
)
_ENTRIES = re.compile(r"[#%] nnz: (\d{1,12})")
_READ_TYPE = re.compile(r"(sparse )?(bool |float |u?int\d+ )?matrix")


def parse(text: str) -> Variables:
    """The variables that have rows and columns; none if this is not Octave's text."""
    starts = list(_START.finditer(text)) if " name:" in text else []
    ends = [start.start() for start in starts[1:]] + [len(text)]
    variables: Variables = {}
    line, counted = 1, 0
    for start, end in zip(starts, ends, strict=False):
        line, counted = line + text.count("\n", counted, start.start()), start.start()
        size = _SIZE.search(text, start.end(), end)
        if size and start[2].endswith("matrix"):
            name = start[1] if start[1] not in variables else f"{start[1]}@{line}"
            shape = int(size[1] or size[3]), int(size[2] or size[4])
            load = partial(_load, text[start.start() : end], line, name, start[2], shape)
            variables[name] = Variable(shape, load)
    if starts and not variables:
        raise InputError("this file of Octave's holds no matrix")
    return variables


def _load(block: str, line: int, name: str, kind: str, shape: tuple[int, int]) -> Table:
    if not _READ_TYPE.fullmatch(kind):
        raise LineError(line, f"{name} must be a full or sparse real matrix, got a {kind}")
    require_size(shape)
    numbers, form = Numbers("\n" * (line - 1) + block), f"the Octave variable {name!r}"
    if kind.startswith("sparse"):
        entries = _ENTRIES.search(block)
        count = int(entries[1]) if entries else 0
        require_size(shape, count)
        _require_lines(numbers, 0, count, 3)
        numbers.require(slice(0, None, 3), "a row index", 1, shape[0])
        numbers.require(slice(1, None, 3), "a column index", 1, shape[1])
        numbers.require(slice(2, None, 3), "a value", 1, 1)
        rows, columns, _ = numbers.values.reshape(-1, 3).T - 1
        return Table(assemble(rows, columns, numbers.lines[::3], shape), form)
    if " ndims:" in block:  # the size, then one value a line, column by column
        _require_lines(numbers, 2, shape[0] * shape[1], 1)
        return Table(numbers.values[2:].reshape(shape, order="F"), form)
    _require_lines(numbers, 0, *shape)
    return Table(numbers.values.reshape(shape), form, numbers.lines[:: shape[1]])


def _require_lines(numbers: Numbers, start: int, count: int, length: int) -> None:
    starts, lengths = line_starts(numbers.lines[start:])
    if (wrong := first(np.not_equal(lengths, length))) is not None:
        problem = f"a line must be {length} numbers, got {lengths[wrong]}"
        raise numbers.error(start + starts[wrong], problem)
    if len(starts) < count:
        raise numbers.cut_off(f"line {len(starts) + 1} of the {count} that the variable announces")
    if len(starts) > count:
        raise numbers.error(start + starts[count], f"the variable announces only {count} lines")
