"""`nearcap.load`: a curve of the book, or one from a file."""

import importlib
import os
import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from nearcap import _checks
from nearcap._curves.choice import Choice, rows_where
from nearcap._curves.files import read_own_table, read_table
from nearcap._curves.results import Results
from nearcap._curves.tables import Table
from nearcap._keywords import flags_as_keywords
from nearcap._source import BOOK
from nearcap._text_tables.columns import as_number

_ITEM = re.compile(r"(\w+)/((?:fig|table|extra_)\w*)")


def load(
    source: str | os.PathLike[str], /, *, x: Any = None, y: Any = None, **where: Any
) -> Results:
    """Read the curves of one of the book's figures, or those in a file.

    Parameters
    ----------
    source : str or path
        A paper and a figure, as in "sc_ldgm/fig03", or any file that `nearcap plot` reads.
    x, y : str or int, or a list of them, optional
        The columns to draw, by name or by number from 1. By default they are the channel
        parameter and the error rates.
    **where
        Keep the rows in which a column has a value, or one of a list of values.

    Returns
    -------
    Results
        An empty cell is None in its `rows`.

    Examples
    --------
    >>> curve = load("sc_ldgm/fig03", curve="simulation", rho=0.01)
    >>> curve.label, curve.rows[0]["n"]
    ('sc_ldgm/fig03, curve = simulation, rho = 0.01', 2048)
    """
    pairs = [(name, value) for name, values in where.items() for value in _texts(values)]
    with flags_as_keywords():
        [table] = rows_where([read_source(Path(source))], pairs)
        choice = Choice(_texts(x), _texts(y))
        choice.require_columns(table)
    names = [table.title]
    names += [f"{name} = {value}" for name, value in pairs if len(_texts(where[name])) == 1]
    rows = [{name: _value(cell) for name, cell in row.cells.items()} for row in table.rows]
    # Not every table can be drawn, so its curves wait until they are asked for.
    return Results(rows, ", ".join(names), partial(choice.curves, [table]))


def read_source(source: Path) -> Table:
    """A file, or else an item of the book, as in sc_ldgm/fig03."""
    path, item = source.expanduser(), _ITEM.fullmatch(source.as_posix())
    if item is None or path.is_file():
        return read_table(path)
    return replace(read_own_table(_in_the_book(*item.groups())), title=item[0], path=source)


def _in_the_book(paper: str, item: str) -> Path:
    figures = importlib.import_module(f"{BOOK}.locations").COMMITTED_FIGURES
    papers = sorted(folder.name for folder in figures.iterdir() if folder.is_dir())
    folder = figures / _checks.known_name("paper", paper, papers)
    items = sorted(path.stem for path in folder.glob("*.csv") if _ITEM.fullmatch(f"_/{path.stem}"))
    return folder / f"{_checks.known_name('figure or table', item, items)}.csv"


def _texts(values: Any) -> list[str]:
    if values is None:
        return []
    return (
        [str(values)] if isinstance(values, str) or not np.iterable(values) else [*map(str, values)]
    )


def _value(cell: str) -> int | float | str | None:
    if re.fullmatch(r"-?(0|[1-9]\d{0,30})", cell):
        return int(cell)
    number = as_number(cell)
    return (cell or None) if number is None else number
