"""A table of error rates, and the names that we know its columns by."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from nearcap._text_tables.columns import as_number
from nearcap.errors import InputError
from nearcap.montecarlo.estimate import Estimate

RATES = ("fer", "ber")
# With the last columns that some codes add, which must not split a curve at a repeated point.
RESULTS = (*Estimate.__dataclass_fields__, "stalls", "second_passes", "inactivations", "ones")
CHANNEL_COLUMNS = ("ebn0_db", "esn0_db", "snr_db", "erasure", "crossover")
AXES = (*CHANNEL_COLUMNS, "rop_db", "ep", "channel")
# How people spell our columns, in lower case and with nothing but letters, digits and %.
SPELLINGS = {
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
SPELLINGS |= {f"{r}_{end}": SPELLINGS[r] + end for r in RATES for end in ("low", "high")}
_SPELLING = re.compile("|".join(f"(?P<{name}>{its})" for name, its in SPELLINGS.items()))
_MOST_LISTED = 6


@dataclass(frozen=True)
class Row:
    """A line of a table. `place` names its file and line. `block` numbers the runs of rows
    between empty lines, and `heading` is what stands above its block."""

    place: str
    cells: dict[str, str]
    block: int = 0
    heading: str = ""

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
    """The rows of a file, and what to call them in a legend.

    `numbered` lists the columns as the file has them, and `details` never separate curves.
    """

    path: Path
    title: str
    columns: list[str]
    numbered: list[str]
    rows: list[Row]
    details: list[str]

    @property
    def rates(self) -> list[str]:
        return [rate for rate in RATES if rate in self.columns]

    @property
    def axes(self) -> list[str]:
        """Its channel parameters, less those that are empty in the chosen rows if any is not.

        A column `channel` with names in it is none.
        """
        is_numbered = all(row.cells.get("channel", "").isdigit() for row in self.rows)
        named = [x for x in AXES if x in self.columns and (x != "channel" or is_numbered)]
        return [x for x in named if any(row.cells[x] for row in self.rows)] or named

    @property
    def has_header(self) -> bool:
        return any(name != unnamed(index) for index, name in enumerate(self.numbered))

    def find(self, typed: str | int) -> str | None:
        """The column with this name, under any of its spellings, or with this number from 1."""
        words = str(typed).strip()
        alike = [name for name in self.columns if name.lower() == words.lower()]
        for name in [words, our_name(words), *alike]:
            if name in self.columns:
                return name
        is_number = words.isdecimal() and 1 <= int(words) <= len(self.numbered)
        return self.numbered[int(words) - 1] if is_number else None

    def contents(self) -> str:
        """Its columns in a few words, for a message."""
        if not self.has_header:
            return f"{self.path} has {len(self.numbered)} columns without names"
        return f"{self.path} has {listed(name for name in self.numbered if name not in RESULTS)}"


def unnamed(index: int) -> str:
    """What we call a column that has no name."""
    return f"column {index + 1}"


def our_name(name: str) -> str | None:
    """Our spelling of a column's name, if we know it."""
    plain = unicodedata.normalize("NFKC", name).lower()
    found = _SPELLING.fullmatch(re.sub(r"[^\w%]|_", "", plain))
    return found and found.lastgroup


def listed(names: Iterable[str]) -> str:
    """The first few names, so that a message stays short."""
    names = [name[:40] for name in names]
    more = len(names) - _MOST_LISTED
    return ", ".join(names[:_MOST_LISTED]) + f" and {more} more" if more > 1 else ", ".join(names)
