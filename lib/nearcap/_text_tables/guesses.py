"""What a file seems to be, for the message that refuses it."""

import re
from itertools import pairwise

from nearcap._text_tables.columns import as_number
from nearcap._text_tables.lines import uncommented

_ENOUGH = 2**16  # characters
_BY_WORDS = {
    r"(?i)\b(ber|fer|bler)\b.*\n\s*[-\d]": "a curve of error rates, which `nearcap plot` draws",
    r"\A\s*\d+ *\n[A-Za-z]+ *\n": "a reliability order, for `simulate polar -p reliability FILE`",
    r"\A[-\d\s,;]*\d[+&]\d[-+&\d\s,;]*\Z": (
        "a base matrix with several shifts in one block; lift it yourself, and save the ones"
    ),
}
_BY_EDGE = (
    "a list of edges with their shifts, as 5G's standard prints them. Write out the base matrix "
    "of one lifting set, with -1 where no edge is listed, and give -p lifting Z"
)
_COORDINATES = "a list of coordinates, which needs the header of Matrix Market"
_LISTS = (
    "lists of the places of the ones, a line for each row or column. They need the header and both "
    "halves of an alist file; a table of shifts would need -p lifting Z"
)


def other_format(text: str) -> str | None:
    """The name of a format that is no table, although it may look like one."""
    if re.search(r"(?m)^# name: .*\n# type: ", text[:_ENOUGH]):
        return "Octave's text format for variables"
    return "JSON" if re.match(r'[\s\[]*\{\s*"', text[:_ENOUGH]) else None


def seems(text: str, refused_as: str) -> str:
    """A last sentence for the refusal of a curve, matrix or reliability order; empty if none."""
    kind = other_format(text) or _kind(text, refused_as)
    return f". This seems to be {kind}" if kind else ""


def _kind(text: str, refused_as: str) -> str | None:
    text = uncommented(text if len(text) <= _ENOUGH else text[:_ENOUGH].rpartition("\n")[0])
    for pattern, kind in _BY_WORDS.items():
        if re.search(pattern, text) and not kind.startswith(f"a {refused_as}"):
            return kind
    lines = [line for line in text.split("\n") if re.fullmatch(r'[\d\s,;"]*', line)]
    rows = [row for line in lines if (row := [*map(float, re.findall(r"\d+", line))])]
    if refused_as == "reliability order" and _are_measures(text):
        return "a measure of each bit's reliability. List the bits' indices, sorted by it"
    if refused_as != "matrix":
        return None
    if len(rows) < 3 or max(map(max, rows)) < 2 or re.search(r"-\d", text):
        return None
    width = max(map(len, rows))
    if width > 2 and (_are_lists(rows) or _are_lists_under_sizes(rows)):
        return _LISTS
    if 1 < width <= 10 and _lists_edges(rows, width):
        return _COORDINATES if width == 2 or {row[-1] for row in rows} == {1} else _BY_EDGE
    return None


def _are_measures(text: str) -> bool:
    """Whether there is a number for each bit of a polar code, and most of them are fractions."""
    values = [as_number(word) for word in re.findall(r"[^\s,;\[\]]+", text)]
    fractions = sum(value is not None and not value.is_integer() for value in values)
    return None not in values and len(values).bit_count() == 1 and 2 * fractions > len(values) > 2


def _are_lists(rows: list[list[float]]) -> bool:
    lists = [row[:1] + [index for index in row[1:] if index] for row in rows]  # zeros may pad
    return all(row == sorted(set(row)) for row in lists)


def _are_lists_under_sizes(rows: list[list[float]]) -> bool:
    """Whether the first line counts the lists, and gives their largest index."""
    sizes, *lists = rows
    return _are_lists(lists) and {len(lists), max(map(max, lists))} <= {*sizes}


def _lists_edges(rows: list[list[float]], width: int) -> bool:
    """Whether the rows open with distinct pairs in order. A repeated first may be left out."""
    pairs: list[list[float]] = []
    for row in rows:
        if len(row) == width or (pairs and len(row) == width - 1):
            pairs.append(row[:2] if len(row) == width else [pairs[-1][0], row[0]])
        elif pairs:
            return False
    steps = list(pairwise(pairs))
    is_ordered = all(a < b for a, b in steps) or all(a[::-1] < b[::-1] for a, b in steps)
    return len(pairs) > 3 and is_ordered and any(a[0] == b[0] or a[1] == b[1] for a, b in steps)
