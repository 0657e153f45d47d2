"""The text of an executed notebook, written or computed."""

from collections.abc import Callable, Iterable, Iterator

import nbformat
from nbformat import NotebookNode as Cell

from nearcap_book.runner import tags


def bundles(cells: Iterable[Cell]) -> Iterator[dict[str, str]]:
    """Each output that is displayed, by its media types."""
    for cell in cells:
        yield from (output.data for output in cell.get("outputs", []) if "data" in output)


def shown(cells: Iterable[Cell]) -> str:
    """All the HTML and Markdown that some cells display."""
    kinds = "text/html", "text/markdown"
    return "\n".join(bundle.get(kind, "") for bundle in bundles(cells) for kind in kinds)


def rewrite(cells: list[Cell], change: Callable[[str], str]) -> None:
    """Change all the Markdown of some cells."""
    for cell in cells:
        if cell.cell_type == "markdown":
            cell.source = change(cell.source)
    for bundle in bundles(cells):
        if "text/markdown" in bundle:
            bundle["text/markdown"] = change(bundle["text/markdown"])


def take(cell: Cell, is_wanted: Callable[[str], object]) -> list[str]:
    """Remove some Markdown outputs from a cell, and return them."""
    taken = []
    for output in list(cell.get("outputs", [])):
        markdown = output.get("data", {}).get("text/markdown", "")
        if is_wanted(markdown):
            cell.outputs.remove(output)
            taken.append(markdown)
    return taken


def markdown_output(markdown: str) -> nbformat.NotebookNode:
    """What a code cell leaves when it displays Markdown."""
    return nbformat.v4.new_output("display_data", {"text/markdown": markdown})


def tagged(cells: Iterable[Cell], tag: str) -> list[Cell]:
    """The cells with a tag."""
    return [cell for cell in cells if tag in tags(cell)]
