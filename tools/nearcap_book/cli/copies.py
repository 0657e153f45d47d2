"""The command that gives a reader copies of the notebooks."""

from pathlib import Path

import click

from nearcap._notes import note, tell
from nearcap_book.cli import options


@click.command("notebooks")
@click.option("--out", type=options.FOLDER, metavar="DIR", required=True, help="Gets the copies.")
def copy_notebooks(out: Path) -> None:
    """Copy the notebooks into DIR, in a form that works alone.

    Each has a cell that installs nearcap if it is missing, and its own glossary and references.
    A notebook that is in DIR already is left as it is.
    """
    import nbformat

    from nearcap import _files
    from nearcap_book import locations
    from nearcap_book.site.standalone import standalone

    _files.require_writable_folder("out", out)
    names = [f"{name}.ipynb" for name in locations.notebooks()]
    if kept := [name for name in names if (out / name).exists()]:
        note(f"kept as you left them; delete one to get a new copy: {', '.join(kept)}")
    sources = {n: nbformat.read(locations.NOTEBOOKS / n, 4) for n in names if n not in kept}
    _files.write_files({out / n: nbformat.writes(standalone(sources[n])).encode() for n in sources})
    tell(f"The notebooks are in {out}")
