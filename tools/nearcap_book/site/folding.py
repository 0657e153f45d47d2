"""A chapter's cells, rearranged so that its story reads without interruption."""

import copy
import re
from collections.abc import Iterator

import nbformat
from nbformat import NotebookNode as Cell

from nearcap_book import claims, text
from nearcap_book.runner import tags

_HEADING = re.compile(r"\n+(?=###? )")
_APPENDIX = "## Appendix"
_HOLDING = re.compile(r'<span id="claim-[^"]+" class="claim"></span><strong class="verdict holds"')


def rearranged(notebook: nbformat.NotebookNode) -> nbformat.NotebookNode:
    """The findings, computed last, come first. What holds makes one line at a section's end, and
    folded code that shows nothing joins other folded code. The appendix shows its headings."""
    page = copy.deepcopy(notebook)
    title, *rest = page.cells
    page.cells, waiting = [], list[str]()
    cells = [title, *sorted(rest, key=lambda cell: "findings" not in tags(cell))]
    for section, is_extra in _sections(cells):
        holding = [sentence for cell in section for sentence in _take_holding(cell)]
        kept = []
        for cell in section:
            if _is_folded(cell):
                waiting.append(cell.source)
                if not cell.outputs:
                    continue
                cell.source, waiting = "\n\n".join(waiting), []
            kept.append(cell)
        if waiting and (folds := list(filter(_is_folded, kept))):
            folds[-1].source, waiting = "\n\n".join([folds[-1].source, *waiting]), []
        if holding:
            kept.append(_one_line(holding, "\n\n".join(waiting)))
            waiting = []
        page.cells += _behind_heading(kept) if is_extra else kept
    for number, cell in enumerate(page.cells):
        cell.id = f"cell-{number}"
    return page


def _sections(cells: list[Cell]) -> Iterator[tuple[list[Cell], bool]]:
    """Each section, and whether it is in the appendix, where each `###` starts one."""
    section, in_appendix = cells[:1], False
    for cell in cells[1:]:
        is_text = cell.cell_type == "markdown"
        parts = map(nbformat.v4.new_markdown_cell, _HEADING.split(cell.source))
        for part in parts if is_text else [cell]:
            if is_text and part.source.startswith(("## ", "### ") if in_appendix else "## "):
                yield section, in_appendix
                in_appendix = part.source.startswith((_APPENDIX, "### "))
                section = []
            section.append(part)
    yield section, in_appendix


def _behind_heading(section: list[Cell]) -> list[Cell]:
    """A section folded under its heading, unless it only introduces the appendix."""
    heading, _, rest = section[0].source.partition("\n")
    if heading.startswith(_APPENDIX) and not any(cell.get("outputs") for cell in section):
        return section
    start, end = text.folded("Show this section", "\0", "appendix").split("\0")
    first, last = map(nbformat.v4.new_markdown_cell, [f"{heading}\n\n{start}{rest}", end])
    return [first, *section[1:], last]


def _is_folded(cell: Cell) -> bool:
    is_hidden = cell.cell_type == "code" and "hide-input" in tags(cell)
    return is_hidden and "parameters" not in tags(cell)


def _take_holding(cell: Cell) -> list[str]:
    """Remove the claims that hold from a cell's outputs, and return them."""
    if cell.cell_type != "code":
        return []
    said = [output.get("data", {}).get("text/markdown", "") for output in cell.outputs]
    pairs = zip(cell.outputs, said, strict=True)
    cell.outputs = [output for output, words in pairs if not _HOLDING.match(words)]
    return list(filter(_HOLDING.match, said))


def _one_line(sentences: list[str], code: str) -> Cell:
    count = "one claim" if len(sentences) == 1 else f"{len(sentences)} claims"
    fold = text.folded(f"{claims.badge('holds')} {count} of this section", "\n\n".join(sentences))
    return nbformat.v4.new_code_cell(
        code or "pass",  # an empty cell would be dropped with its output
        outputs=[nbformat.v4.new_output("display_data", {"text/markdown": fold})],
        metadata={"tags": ["hide-input" if code else "remove-input"]},
    )
