"""MacKay's alist format: sizes, weights, the rows of each column, then the columns of each row."""

from collections.abc import Iterator

import numpy as np
import scipy.sparse

from nearcap._arrays import Indices, Ints32
from nearcap._text_tables.numbers import Numbers, first, line_starts
from nearcap.errors import InputError
from nearcap.ldpc._tables import MAX_BYTES, MAX_ONES, MAX_SIDE, assemble


def parse(numbers: Numbers) -> scipy.sparse.csr_array:
    """The matrix of an alist file, whose two halves must agree."""
    has_field = np.count_nonzero(numbers.lines[:4] == numbers.lines[:1]) == 3
    width, height, *field = numbers.take(0, 2 + has_field, "the size (columns, rows)").tolist()
    if has_field and field != [2]:
        raise numbers.error(2, f"the code must be binary, got an alist over GF({field[0]})")
    numbers.require(0, "the number of columns", 1, MAX_SIDE)
    numbers.require(1, "the number of rows", 0, MAX_SIDE)
    largest = numbers.take(2 + has_field, 2, "the largest weights (column, row)").tolist()
    start = 4 + has_field
    column_weights = _weights(numbers, start, width, "column", min(largest[0], height))
    row_weights = _weights(numbers, start + width, height, "row", min(largest[1], width))
    ones = int(column_weights.sum())
    if ones > MAX_ONES:
        raise numbers.error(start, f"the matrix must have at most {MAX_ONES} ones, got {ones}")
    if row_weights.sum() != ones:
        raise numbers.error(
            start + width,
            f"the row weights must add up to {ones}, as the column weights on line "
            f"{numbers.lines[start]} do, got {row_weights.sum()}",
        )

    # Zeros only pad, so a padded file and an unpadded one are alike from here on.
    lists_start = start + width + height
    entries = lists_start + np.flatnonzero(numbers.values[lists_start:])
    if has_field and len(entries) == 4 * ones:  # each index is followed by its value
        numbers.require(entries[1::2], "a value in GF(2)", 1, 1)
        entries = entries[::2]
    in_columns, in_rows = entries[:ones], entries[ones:]
    columns = _owners(numbers, entries, column_weights, "column")
    numbers.require(in_columns, "a row index", 1, height)
    rows = _owners(numbers, in_rows, row_weights, "row")
    if len(in_rows) > ones:
        raise numbers.error(in_rows[ones], "there are more numbers after the list of the last row")
    numbers.require(in_rows, "a column index", 1, width)

    values, lines, shape = numbers.values, numbers.lines, (height, width)
    matrix = assemble(values[in_columns] - 1, columns, lines[in_columns], shape)
    if (assemble(rows, values[in_rows] - 1, lines[in_rows], shape) != matrix).nnz:
        stray = matrix[rows, values[in_rows] - 1].argmin()
        row, column = rows[stray] + 1, values[in_rows[stray]]
        other = lines[in_columns[columns == column - 1]]
        raise numbers.error(
            in_rows[stray],
            f"row {row} lists column {column}, but that column does not list the row"
            + (f" on line {other[0]}" if other.size else ""),
        )
    return matrix


def _weights(numbers: Numbers, start: int, count: int, kind: str, most: int) -> Ints32:
    weights = numbers.take(start, count, f"the {kind} weights")
    numbers.require(slice(start, start + count), f"a {kind} weight", 0, most)
    return weights


def _owners(numbers: Numbers, entries: Indices, weights: Ints32, kind: str) -> Ints32:
    """The column or row of each leading entry, after checking that each list fills its line."""
    owners = np.flatnonzero(weights).astype(np.int32)
    starts, lengths = (array[: len(owners)] for array in line_starts(numbers.lines[entries]))
    if (wrong := first(lengths != weights[owners[: len(lengths)]])) is not None:
        owner = owners[wrong]
        raise numbers.error(
            entries[starts[wrong]],
            f"{kind} {owner + 1} has weight {weights[owner]} but lists {lengths[wrong]} "
            "(indices count from 1, and 0 only pads)",
        )
    if len(lengths) < len(owners):
        raise numbers.cut_off(f"the list of {kind} {owners[len(lengths)] + 1}")
    return np.repeat(owners, lengths)


def render(matrix: scipy.sparse.csr_array, padded: bool) -> bytes:
    """The file of a checked matrix. It has no comment, since many readers allow none."""
    halves = [matrix.tocsc(), matrix]
    weights = [np.diff(half.indptr) for half in halves]
    largest = [int(each.max(initial=0)) for each in weights]
    least_bytes = 2 * sum(len(each) * most for each, most in zip(weights, largest, strict=True))
    if padded and least_bytes > MAX_BYTES:
        raise InputError(
            f"a padded alist file must have at most {MAX_BYTES} bytes, got over {least_bytes}; "
            "write it unpadded, or as .mtx"
        )
    header = [matrix.shape[::-1], largest, *(each.tolist() for each in weights)]
    lines = [" ".join(map(str, numbers)) for numbers in header]
    for half, most in zip(halves, largest, strict=True):
        lines += _lists(half, most if padded else 0)
    return "\n".join([*lines, ""]).encode()


def _lists(half: scipy.sparse.sparray, length: int) -> Iterator[str]:
    indices, starts = half.indices + 1, half.indptr.tolist()
    for start, end in zip(starts, starts[1:], strict=False):
        listed = " ".join(map(str, indices[start:end].tolist()))
        yield (listed + " 0" * (length - (end - start))).lstrip()
