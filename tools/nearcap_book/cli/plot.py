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
    help="Names a file in the legend; give one for each file.  [default: its name]",
)
@click.option(
    "--where",
    nargs=2,
    multiple=True,
    metavar="COLUMN VALUE",
    help="In files with this column, keep the rows with this value. Repeat it to keep more.",
)
@click.option("--x", metavar="COLUMN", help="The horizontal axis.  [default: the channel's]")
@click.option("--title", metavar="TEXT", help="A heading for the figure.")
def plot(
    files: tuple[Path, ...],
    out: Path,
    rates: tuple[str, ...],
    labels: tuple[str, ...],
    where: tuple[tuple[str, str], ...],
    x: str | None,
    title: str | None,
) -> None:
    """Overlay the curves in FILES, with their 95% intervals.

    A file is a table with a column fer, bler or ber, such as a CSV of `nearcap simulate` or of
    the book's figures, or a text trace of AFF3CT.
    """
    from nearcap import _checks
    from nearcap_book.cli import curve_files, overlay

    overlay.require_figure_file("--out", out)
    if labels and len(labels) != len(files):
        raise InputError(f"--label must be given for each of {len(files)} files, got {len(labels)}")
    tables = [curve_files.read_table(path) for path in files]
    titles = [table.title for table in tables]
    names = labels or [t.title if titles.count(t.title) == 1 else str(t.path) for t in tables]
    tables = [replace(table, title=name) for table, name in zip(tables, names, strict=True)]
    where = tuple((curve_files.column_name(column, tables), value) for column, value in where)
    for column, value in where:
        _checks.known_name("column", column, {name: 0 for t in tables for name in t.columns})
        cells = (row.cells.get(column) for table in tables for row in table.rows)
        _checks.known_name(f"{column} with the value", value, dict.fromkeys(filter(None, cells)))
    rates = tuple(dict.fromkeys(rates or curve_files.RATES))
    x = overlay.shared_axis(tables, x and curve_files.column_name(x, tables))
    curves = [curve for table in tables for curve in overlay.curves_of(table, x, rates, where)]
    overlay.save(overlay.draw(curves, x, rates, title), out)
