"""Values as Markdown and as CSV."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from nearcap._text_tables.writing import column_names
from nearcap._text_tables.writing import to_csv as to_csv

Row = Mapping[str, Any]
_ACTIVE_IN_MARKDOWN = re.compile(r"[\\`*_\[\]{}<>&|~#$@]|:(?=//)")


def plain(text: object) -> str:
    """Escape a reader's own text, so that Markdown shows it as it is.

    Parameters
    ----------
    text : object
        Anything that `str` turns into text.

    Returns
    -------
    str
        One line of Markdown.

    Examples
    --------
    >>> plain("a*b <i>")
    'a&#42;b &#60;i&#62;'
    """
    one_line = " ".join(str(text).split())
    escaped = _ACTIVE_IN_MARKDOWN.sub(lambda found: f"&#{ord(found[0])};", one_line)
    # MathJax reads the finished page, where these would open a formula again.
    is_tex = "$" in one_line or "\\" in one_line
    return f'<span class="tex2jax_ignore mathjax_ignore">{escaped}</span>' if is_tex else escaped


def with_maths(text: str) -> str:
    """As `plain`, but what stands between dollar signs is TeX.

    >>> with_maths("a*b, ($|x|$)")
    'a&#42;b, ($\\\\vert x\\\\vert$)'
    """
    parts = " ".join(text.split()).split("$")
    if len(parts) % 2 == 0:
        return plain(text)
    formulas = (tex.replace(r"\|", r"\Vert ").replace("|", r"\vert ") for tex in parts[1::2])
    parts[1::2] = [f"${tex.strip()}$" for tex in formulas]
    parts[::2] = [" ".join(map(plain, words.split(" "))) for words in parts[::2]]
    return "".join(parts)


def number(value: float, digits: int = 2) -> str:
    """A number to so many significant digits, with any power of ten as TeX.

    >>> print(number(0.0123), number(1234), number(1e-4), number(-3.21e-7))
    0.012 1200 $10^{-4}$ $-3.2\\times10^{-7}$
    """
    rounded = float(f"{value:.{digits}g}")
    if rounded == 0 or not math.isfinite(rounded) or 1e-3 <= abs(rounded) < 1e5:
        return f"{rounded + 0:.15g}"
    mantissa, exponent = f"{rounded:.{digits - 1}e}".split("e")
    factor = "" if float(mantissa) == 1 else rf"{float(mantissa):.15g}\times"
    return f"${factor}10^{{{int(exponent)}}}$"


def span(ends: tuple[float, float], unit: str = "", decimals: int = 2) -> str:
    """An interval in words; an end may be infinite.

    >>> span((0.6, 0.7), "dB"), span((-math.inf, 0.7))
    ('0.60 to 0.70 dB', 'at most 0.70')
    """
    low, high = (f"{end:z.{decimals}f}" if math.isfinite(end) else "" for end in ends)
    if not (low or high):
        return "not located"
    both = low if low == high else f"{low} to {high}"
    words = both if low and high else f"above {low}" if low else f"at most {high}"
    return f"{words} {unit}".strip()


def located(value: float | None, form: str = ".3g", unit: str = "") -> str:
    """A result in the format `form` with its `unit`, or the words for one that is not finite.

    >>> located(0.704, ".2f", "dB"), located(math.inf), located(None)
    ('0.70 dB', 'not located', 'not located')
    """
    if value is None or not math.isfinite(value):
        return "not located"
    return f"{value:{form}} {unit}".strip()


def listed(items: Iterable[object]) -> str:
    """Items as a sentence lists them.

    >>> listed([1, 2, 3])
    '1, 2 and 3'
    """
    *others, last = [str(item) for item in items] or ["none"]
    return f"{', '.join(others)} and {last}" if others else last


def _cell(value: Any, has_maths: bool) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return "" if math.isnan(value) else number(value, 5)
    return with_maths(value) if has_maths and isinstance(value, str) else plain(value)


def folded(summary: str, markdown: str, kind: str = "") -> str:
    """Markdown behind one line of HTML, which opens it. `kind` is a further CSS class."""
    classes = f"fold {kind}".strip()
    return f'<details class="{classes}"><summary>{summary}</summary>\n\n{markdown}\n\n</details>'


def markdown_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A table of cells that are Markdown already."""
    return "\n".join(f"| {' | '.join(line)} |" for line in [header, ["---"] * len(header), *rows])


def show_rows(rows: Sequence[Row], headers: Mapping[str, str] | None, has_maths: bool) -> str:
    """Rows of values as a Markdown table."""
    headers = headers or {name: plain(name.replace("_", " ")) for name in column_names(rows)}
    cells = [[_cell(row.get(name), has_maths) for name in headers] for row in rows]
    return markdown_table(list(headers.values()), cells)


def parse_csv(data: bytes) -> list[dict[str, str]]:
    """The rows of what `to_csv` wrote."""
    return list(csv.DictReader(io.StringIO(data.decode(), newline="")))


def read_csv(path: Path) -> list[dict[str, str]]:
    """The rows of such a file."""
    return parse_csv(path.read_bytes())
