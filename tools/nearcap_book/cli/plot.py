"""The command that overlays error-rate curves from files."""

from dataclasses import replace
from pathlib import Path

import click

from nearcap.errors import InputError
from nearcap_book.cli import options


@click.command()
@click.argument("files", nargs=-1, required=True, type=options.FILE)
@click.option("--out", type=options.FILE, required=True, help="The figure, .svg, .pdf or .png.")
@click.option(
    "--rate",
    "rates",
    type=click.Choice(["fer", "ber"], case_sensitive=False),
    multiple=True,
    help="Draw only the frame or the bit error rate.  [default: both]",
)
@click.option(
    "--label",
    "labels",
    metavar="TEXT",
    multiple=True,
    help="Names a file in the legend; give one for each file, or for each --y of one file.  "
    "[default: its name]",
)
@click.option(
    "--where",
    nargs=2,
    multiple=True,
    metavar="COLUMN VALUE",
    help="In files with this column, keep the rows with this value. Repeat it to keep more.",
)
@click.option(
    "--x",
    metavar="COLUMN",
    multiple=True,
    help="The horizontal axis, by name or by number from 1; once, or once for each --y.  "
    "[default: the channel parameter]",
)
@click.option(
    "--y",
    metavar="COLUMN",
    multiple=True,
    help="A column to draw, by name or by number from 1. May be repeated.  [default: fer and ber]",
)
@click.option("--title", metavar="TEXT", help="A heading for the figure.")
def plot(
    files: tuple[Path, ...],
    out: Path,
    rates: tuple[str, ...],
    labels: tuple[str, ...],
    where: tuple[tuple[str, str], ...],
    x: tuple[str, ...],
    y: tuple[str, ...],
    title: str | None,
) -> None:
    """Overlay the curves in FILES, with their 95% intervals.

    A file is a table with a column fer, bler or ber, such as a CSV of `nearcap simulate` or of
    the book's figures, or a text trace of AFF3CT. With --x and --y it may be any table of
    numbers, also one with no header. A name such as sc_ldgm/fig03 stands for a figure of the book.
    """
    from nearcap._curves import drawing
    from nearcap._curves.choice import Choice, rows_where
    from nearcap._curves.loading import read_source
    from nearcap._curves.tables import RATES

    drawing.require_figure_file("--out", out)
    of_columns = labels if len(files) == 1 and len(labels) == len(y) > 1 else ()
    if labels and not of_columns and len(labels) != len(files):
        raise InputError(f"--label must be given for each of {len(files)} files, got {len(labels)}")
    choice = Choice(x, y, tuple(dict.fromkeys(rates or RATES)), of_columns)
    tables = [read_source(path) for path in files]
    titles = [table.title for table in tables]
    names = labels or [t.title if titles.count(t.title) == 1 else str(t.path) for t in tables]
    names = [""] if of_columns else names
    tables = [replace(table, title=name) for table, name in zip(tables, names, strict=True)]
    drawing.save(drawing.draw(choice.curves(rows_where(tables, where)), title), out)
