"""Tables with named columns, under any title, with any separator and either decimal mark."""

import csv
import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from unicodedata import normalize

from nearcap._text_tables.lines import COMMENT, DASHES, LineError

# "||" stands for any run of bars, as AFF3CT groups its columns. Spaces are the last resort.
_SEPARATORS = (",", ";", "||", "|", "\t", " ")
_COMMENT = re.compile(rf'[\s",;|]*(?:{COMMENT}|//)[#%]*')
_LAST_COMMENT = re.compile(r"(?<=[\d,;])\s+#.*")
_QUOTED = r'(?<![^\s,;|])"(?:[^"]|"")*+"(?= *(?:[,;|\t\n]|$))'  # may hold a line end
_LINE = re.compile(rf'[ \t]*[#%].*|(?:[^\n"]+|{_QUOTED}|")++')
_NAME = re.compile(r"[^\W\de]", re.IGNORECASE)  # a letter that no number has
_UNIT = re.compile(r"(?i)(?<! ) ++(?:in +db\b|[(\[]db[)\]])")
_ONLY_UNIT = re.compile(r"(?i)|-|dB|[(\[].*[)\]]")


@dataclass
class Sheet:
    """A header, and its rows by line. A short row lacks its last names.

    `title` is what stands above the header. `blocks` has the line of the first row and of each one
    after an empty line, with what stands above that row.
    """

    line: int
    names: list[str]
    separator: str
    is_commented: bool
    score: int
    rows: dict[int, list[str]] = field(default_factory=dict)
    title: str = ""
    blocks: dict[int, str] = field(default_factory=dict)


def as_number(cell: str) -> float | None:
    """The finite number that a cell holds, with a decimal point or comma, perhaps in per cent."""
    try:
        value = float(normalize("NFKC", cell).translate(DASHES).replace(",", ".").removesuffix("%"))
    except ValueError:
        return None
    return value / (100 if cell.endswith("%") else 1) if math.isfinite(value) else None


def sheets(text: str, score: Callable[[list[str]], int]) -> list[Sheet]:
    """Each table that has a header. `score` counts the names that it knows, and is 0 for none."""
    return _Reader(score).read(_lines(text))


def any_sheets(text: str) -> list[Sheet]:
    """The table of numbers in a text, under whatever header it has, or none."""
    lines = list(_lines(text))
    body = [pair for pair in lines if not _COMMENT.match(pair[1]) and re.search(r"\d", pair[1])]
    separator = max(_SEPARATORS, key=lambda it: _fit([line for _, line in body[:99]], it))
    rows = {n: _cells(line, separator) for n, line in body if _numeric_part(line, separator)}
    if not rows:
        return []
    [(width, _)] = Counter(map(len, rows.values())).most_common(1)
    first = next(n for n, cells in rows.items() if len(cells) >= width or _all_numbers(cells))
    width = len(rows[first])
    sheet = Sheet(first, [""] * width, separator, False, 0)
    above = [pair for pair in lines if pair[0] < first and _NAME.search(pair[1])]
    for number, line in above[:-3:-1]:  # the last may be a row of units
        for header in _headers(number, line, lambda names: len(names) == width)[:1]:
            sheet = replace(header, separator=separator)
        if sheet.line < first and not all(map(_ONLY_UNIT.fullmatch, sheet.names)):
            break
    sheet.title = next((_title(line) for n, line in reversed(above) if n < sheet.line), "")
    reader = _Reader(lambda names: len(names) * (names == sheet.names), sheet)
    return reader.read(pair for pair in lines if pair[0] > sheet.line or pair[0] == first)


def _fit(lines: list[str], separator: str) -> tuple[float, float]:
    """Lines that are mostly numbers count first, since a sentence may hold two as well."""
    parts = [_numeric_part(line, separator) for line in lines]
    clear = sum(part for part in parts if part > 0.5)
    return clear, 0 if clear else sum(parts)


def _numeric_part(line: str, separator: str) -> float:
    """The fraction of a line's cells that are numbers, or 0 for fewer than two."""
    cells = [*filter(None, _cells(line, separator))]
    return _numbers(cells) / len(cells) if _numbers(cells) > 1 else 0


def _numbers(cells: list[str]) -> int:
    return sum(as_number(cell) is not None for cell in cells)


def _all_numbers(cells: list[str]) -> bool:
    return _numbers(cells) == len(cells)


class _Reader:
    """Sorts lines into headers, rows, and the words around them.

    A line may merely sound like a header if it is a comment or has only spaces between its words.
    Such a line is an offer, which holds if the next row fits it.
    """

    def __init__(self, score: Callable[[list[str]], int], first: Sheet | None = None) -> None:
        self._score, self._found = score, [first] if first else []
        self._offers: list[Sheet] = []
        self._strays: list[tuple[int, str]] = []  # which only the next table's title may be
        self._words = ""  # the last comment or sentence since the last row or header
        self._is_after_gap = False  # whether an empty line has come since the last row

    def read(self, lines: Iterable[tuple[int, str]]) -> list[Sheet]:
        expected = None
        for number, line in lines:
            self._is_after_gap |= number != (expected or number) or not line.strip(" \t,;")
            expected = number + 1 + line.count("\n")
            self._take(number, line)
        _refuse([stray for stray in self._strays if re.search(r"\d", stray[1])])
        return [sheet for sheet in self._found if sheet.rows] or self._found[-1:]

    def _take(self, number: int, line: str) -> None:
        if headers := _headers(number, line, self._score):
            self._take_header(headers, line)
        elif _COMMENT.match(line) or self._is_prose(line):
            self._words = _title(line) or self._words
        elif re.search(r"\d", line):
            self._take_row(number, line)
        else:
            # A rule or a row of units is passed over, but not the header of some other table.
            has_rows = self._found and self._found[-1].rows
            words = _row(self._found[-1], line) if has_rows else []
            if len(words) > 1 and all(map(_NAME.search, words)):
                self._strays.append((number, line))
            if has_rows or not self._found:
                self._words = _title(line) or self._words

    def _take_header(self, headers: list[Sheet], line: str) -> None:
        best, found = headers[0], self._found
        for header in headers:
            header.title = self._words
        is_named = best.separator != " " or best.score == len(best.names)
        if "|" in best.separator or (is_named and not best.is_commented):
            self._start(best)
            self._words = ""
        elif not found or (best.score > 1 and (found[-1].is_commented or not best.is_commented)):
            self._offers = [*headers, *self._offers[:9]]
            self._words = ""
        else:
            self._words = _title(line)

    def _start(self, sheet: Sheet) -> None:
        self._found.append(sheet)
        self._offers, self._strays = [], []

    def _is_prose(self, line: str) -> bool:
        """Whether this is a sentence that an empty line sets apart from the rows above it."""
        if not (self._is_after_gap and self._found and self._found[-1].rows) or self._offers:
            return False
        cells, names = _row(self._found[-1], line), self._found[-1].names
        could_be_header = len(cells) == len(names) and not re.search(r"\d", line)
        could_be_row = _numbers(cells) > 1 and len(cells) <= len(names) or _numbers(cells[:1])
        return line.lstrip(' \t"')[:1].isalpha() and not (could_be_header or could_be_row)

    def _take_row(self, number: int, line: str) -> None:
        if header := _fitting(self._offers, line):
            self._start(header)
        if not self._found or ("|" in self._found[-1].separator and "|" not in line):
            self._words = _title(line)
            return
        sheet = self._found[-1]
        filled = [*filter(None, _row(sheet, line))] if not sheet.rows else []
        if len(filled) > len(sheet.names) or not _all_numbers(filled):
            _fitting([sheet], line)
        cells = _row(sheet, line)
        if not _numbers(cells) or (_numbers(cells) == 1 and any(cells[len(sheet.names) :])):
            self._strays.append((number, line))
            self._words = _title(line)
            return
        _refuse(self._strays)
        if self._is_after_gap or not sheet.rows:
            sheet.blocks[number] = self._words
        sheet.rows[number] = cells
        self._offers, self._words, self._is_after_gap = [], "", False


def _title(line: str) -> str:
    words = line.strip(' \t#%/*=-,;|"')
    return words[:80] if _NAME.search(words) else ""


def _refuse(strays: list[tuple[int, str]]) -> None:
    for number, line in strays:
        raise LineError(number, f"expected a row like the header, or a comment, got {line[:60]!r}")


def _lines(text: str) -> Iterator[tuple[int, str]]:
    number, counted = 1, 0
    for line in _LINE.finditer(text):
        number, counted = number + text.count("\n", counted, line.start()), line.start()
        if len(line[0]) > csv.field_size_limit():
            raise LineError(number, f"a line must have at most {csv.field_size_limit()} characters")
        yield number, line[0]


def _split(line: str, separator: str) -> list[str]:
    if separator == "||":
        line = re.sub(r"\|+", "|", line)
    if separator == " ":
        line = _UNIT.sub("", line.replace("\t", " ")).strip()
    if separator != ";":  # as MATLAB ends a row
        line = line.rstrip(" ").removesuffix(";")
    lines = line.splitlines(keepends=True)
    cells = next(csv.reader(lines, delimiter=separator[0], skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def _cells(line: str, separator: str) -> list[str]:
    return _split(_LAST_COMMENT.sub("", line), separator)


def _headers(number: int, line: str, score: Callable[[list[str]], int]) -> list[Sheet]:
    """The best reading of a line as a header, or both if only spaces separate its names."""
    if not _NAME.search(line):
        return []
    start = comment.end() if (comment := _COMMENT.match(line)) else 0
    line = line[start:].rstrip('"') if '"' in line[:start] else line[start:]
    splits = [(it, _split(line, it)) for it in _SEPARATORS if it in line.replace("\t", "\t ")]
    splits.append((" ", re.split(r"\s{2,}", line.strip())))  # names of several words, aligned
    readings = [
        Sheet(number, names, separator, start > 0, known)
        for separator, names in splits
        if sum(map(bool, names)) > 1 and not _numbers(names) and (known := score(names))
    ]
    readings.sort(key=lambda it: (it.separator == " ", -it.score, len(it.names)))
    return readings if readings and readings[0].separator == " " else readings[:1]


def _fitting(offers: list[Sheet], line: str) -> Sheet | None:
    """A header is typed by hand, perhaps with another separator than a program gave the rows."""
    for offer in sorted(offers, key=lambda it: -it.score):
        splits = {
            separator: _cells(line, separator) for separator in [offer.separator, *_SEPARATORS]
        }
        fits = {
            it: _numbers(cells) for it, cells in splits.items() if len(cells) == len(offer.names)
        }
        if max(fits.values(), default=0) > 1:
            offer.separator = max(fits, key=fits.__getitem__)
            return offer
    return None


def _row(sheet: Sheet, line: str) -> list[str]:
    names, cells = sheet.names, _cells(line, sheet.separator)
    if len(cells) < len(names):  # the # may have been part of a label
        cells = _split(line, sheet.separator)
    is_aligned = sheet.separator in "\t||" and sum(map(bool, cells)) == sum(map(bool, names))
    if len(cells) != len(names) and is_aligned:
        filled = filter(None, cells)
        return [next(filled) if name else "" for name in names]
    return cells
