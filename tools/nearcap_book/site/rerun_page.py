"""The page of a rerun: its figures beside the book's, or those of a sweep beside each other."""

import base64
import copy
import html
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from nearcap_book import audit, locations, site, text
from nearcap_book.items import PART_ONE
from nearcap_book.parameters import BOOK_SEED, ChapterParameters
from nearcap_book.runner import Execution, tags
from nearcap_book.site import plain_page

_FIGURE = re.compile(r'<img id="(\w+)" class="book-figure" [^>]*>')
_ANCHOR = re.compile(r'(<span) id="[^"]*"')


@dataclass(frozen=True)
class Run:
    """A chapter that was executed with these parameters."""

    parameters: ChapterParameters
    execution: Execution


def typed(value: Any) -> str:
    """A parameter's value as one would type it."""
    return value if isinstance(value, str) else json.dumps(value, separators=(",", ":"))


def _markdown(words: str) -> NotebookNode:
    return nbformat.v4.new_output("display_data", {"text/markdown": words})


def _said(output: NotebookNode, kind: str) -> str:
    return output.get("data", {}).get(kind, "")


def _figure(output: NotebookNode) -> re.Match[str] | None:
    return _FIGURE.fullmatch(_said(output, "text/html"))


def _side_by_side(images: Sequence[tuple[str, str]]) -> NotebookNode:
    """Images, each under its heading."""
    parts = "".join(
        f"<figure><figcaption>{html.escape(heading)}</figcaption>{image}</figure>"
        for heading, image in images
    )
    shown = f'<div class="side-by-side">{parts}</div>'
    return nbformat.v4.new_output("display_data", {"text/html": shown})


def differences(runs: Sequence[ChapterParameters]) -> str:
    """Markdown: the parameters in which any of these runs departs from the book."""
    books = type(runs[0])(profile="full", seed=BOOK_SEED).model_dump(mode="json")
    ours = [run.model_dump(mode="json") for run in runs]
    own = [name for name in books if name not in ChapterParameters.model_fields]
    rows = []
    for name in [*own, "profile", "seed"]:
        if any(values[name] != books[name] for values in ours):
            given = "; ".join(dict.fromkeys(typed(values[name]) for values in ours))
            meaning = type(runs[0]).model_fields[name].description or ""
            cells = [given, typed(books[name]), meaning]
            rows.append([f"`{name}`", *map(text.plain, cells)])
    if not rows:
        return "This run has the book's own parameters."
    header = ["Parameter", "This run" if len(runs) == 1 else "These runs", "The book", "Meaning"]
    return text.markdown_table(header, rows)


def _books_image(paper: str, name: str, files: Mapping[str, bytes]) -> str:
    """The book's figure, if it has this one and this run has changed it."""
    folder = locations.COMMITTED_FIGURES / paper
    picture = folder / f"{name}.svg"
    # The numbers decide where there are any, since another matplotlib writes other bytes.
    telling = next((file for file in (f"{name}.csv", picture.name) if file in files), None)
    is_same = telling and not audit.changed_files(folder, {telling: files[telling]})
    if is_same or not picture.is_file():
        return ""
    source = "data:image/svg+xml;base64," + base64.b64encode(picture.read_bytes()).decode()
    alt = "The same figure as the book has it."
    return f'<img id="{name}_book" class="book-figure" alt="{alt}" src="{source}">'


def beside_the_book(paper: str, run: Run) -> NotebookNode:
    """The run's notebook, with the book's figure beside each one that has changed."""
    page = copy.deepcopy(run.execution.notebook)
    for cell in page.cells:
        for place, output in enumerate(cell.get("outputs", [])):
            found = _figure(output)
            if found and (books := _books_image(paper, found[1], run.execution.files)):
                cell.outputs[place] = _side_by_side([("This run", found[0]), ("The book", books)])
    return page


def _joined(outputs: Mapping[str, Sequence[NotebookNode]]) -> list[NotebookNode]:
    """One cell's outputs in each run of a sweep, by that run's heading. The figures stand side by
    side. Text that all runs share follows once, and then each run's own."""
    images: dict[str, list[tuple[str, str]]] = {}
    for number, (heading, own) in enumerate(outputs.items()):
        for found in filter(None, map(_figure, own)):
            suffix = f"_{number + 1}" if found[1] in images else ""
            image = found[0].replace(f'id="{found[1]}"', f'id="{found[1]}{suffix}"', 1)
            images.setdefault(found[1], []).append((heading, image))
    first, *others = outputs.values()
    shared = [out for out in first if not _figure(out) and all(out in own for own in others)]
    joined = [*map(_side_by_side, images.values()), *shared]
    for heading, own in outputs.items():
        rest = [output for output in own if not _figure(output) and output not in shared]
        if own is not first:  # an id, and so a moving picture too, may be on a page only once
            words = [_said(output, "text/markdown") for output in rest]
            rest = [_markdown(_ANCHOR.sub(r"\1", each)) for each in words if each]
        if rest:
            joined += [_markdown(f"**With {text.plain(heading)}:**"), *rest]
    return joined


def beside_each_other(name: str, runs: Sequence[Run]) -> NotebookNode:
    """The runs of a sweep over the parameter `name`, as one notebook."""
    page = copy.deepcopy(runs[0].execution.notebook)
    headings = [f"{name} = {typed(run.parameters.model_dump(mode='json')[name])}" for run in runs]
    for place, cell in enumerate(page.cells):
        if cell.cell_type == "code":
            outputs = [run.execution.notebook.cells[place].outputs for run in runs]
            cell.outputs = _joined(dict(zip(headings, outputs, strict=True)))
    return page


def write(paper: str, runs: Sequence[Run], only: Sequence[str], folder: Path, swept: str) -> None:
    """Write `folder/index.html`, for one run, or for one run per value of the parameter `swept`."""
    page = beside_each_other(swept, runs) if swept else beside_the_book(paper, runs[0])
    table = nbformat.v4.new_markdown_cell(differences([run.parameters for run in runs]))
    if only and PART_ONE not in only:
        title = nbformat.v4.new_markdown_cell(f"# {locations.heading(page)}")
        rest = [cell for cell in page.cells[1:] if cell.get("outputs") or set(only) & {*tags(cell)}]
        page.cells = [title, table, *rest]
        plain_page.write(page, folder)
    else:
        page.cells.insert(1, table)
        site.build_page(page, folder)
