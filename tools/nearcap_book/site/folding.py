"""A page's cells, folded so that its story reads without interruption."""

import re
from collections.abc import Iterator
from itertools import groupby

import nbformat
from nbformat import NotebookNode as Cell

from nearcap_book import claims, text
from nearcap_book.runner import tags
from nearcap_book.site.cells import markdown_output, take

_BEFORE_HEADING = re.compile(r"\n+(?=###? )")
_APPENDIX = "## Appendix"
_HOLDING = re.compile(r'<span id="claim-[^"]+" class="claim"></span><strong class="verdict holds"')


def folded(cells: list[Cell]) -> list[Cell]:
    """What holds makes one line at a section's end, and folded code that shows nothing joins other
    folded code. The appendix shows its headings, and an exercise hides its solution."""
    page: list[Cell] = []
    waiting: list[str] = []
    for section, is_in_appendix in _sections(_with_folded_solutions(cells)):
        holding = [sentence for cell in section for sentence in take(cell, _HOLDING.match)]
        kept = []
        for cell in section:
            if _is_hidden_code(cell):
                waiting.append(cell.source)
                if not cell.outputs:
                    continue
                cell.source = "\n\n".join(waiting)
                waiting = []
            kept.append(cell)
        if waiting and (folds := list(filter(_is_hidden_code, kept))):
            folds[-1].source = "\n\n".join([folds[-1].source, *waiting])
            waiting = []
        if holding:
            kept.append(_one_line(holding, "\n\n".join(waiting)))
            waiting = []
        page += _behind_heading(kept) if is_in_appendix else kept
    return page


def _fold_ends(summary: str, kind: str) -> list[str]:
    """The Markdown that opens a fold, and that which closes it."""
    return text.folded(summary, "\0", kind).split("\0")


def _with_folded_solutions(cells: list[Cell]) -> list[Cell]:
    result: list[Cell] = []
    for is_solution, group in groupby(cells, key=lambda cell: "solution" in tags(cell)):
        run = list(group)
        if is_solution:
            for cell in run:  # a solution's code needs no second fold
                cell.metadata.tags = [tag for tag in tags(cell) if tag != "hide-input"]
            start, end = map(nbformat.v4.new_markdown_cell, _fold_ends("Solution", "solution"))
            run = [start, *run, end]
        result += run
    return result


def _split_at_headings(cells: list[Cell]) -> Iterator[Cell]:
    for cell in cells:
        if cell.cell_type == "markdown":
            yield from map(nbformat.v4.new_markdown_cell, _BEFORE_HEADING.split(cell.source))
        else:
            yield cell


def _sections(cells: list[Cell]) -> Iterator[tuple[list[Cell], bool]]:
    """Each section, and whether it is in the appendix, where each `###` starts one."""
    section: list[Cell] = []
    is_in_appendix = False
    for cell in _split_at_headings(cells):
        starts = ("# ", "## ", "### ") if is_in_appendix else ("# ", "## ")
        if section and cell.cell_type == "markdown" and cell.source.startswith(starts):
            yield section, is_in_appendix
            is_in_appendix = cell.source.startswith((_APPENDIX, "### "))
            section = []
        section.append(cell)
    yield section, is_in_appendix


def _behind_heading(section: list[Cell]) -> list[Cell]:
    """A section folded under its heading, unless it only introduces the appendix."""
    heading, _, rest = section[0].source.partition("\n")
    if heading.startswith(_APPENDIX) and not any(cell.get("outputs") for cell in section):
        return section
    start, end = _fold_ends("Show this section", "appendix")
    first, last = map(nbformat.v4.new_markdown_cell, [f"{heading}\n\n{start}{rest}", end])
    return [first, *section[1:], last]


def _is_hidden_code(cell: Cell) -> bool:
    return (
        cell.cell_type == "code" and "hide-input" in tags(cell) and "parameters" not in tags(cell)
    )


def _one_line(sentences: list[str], code: str) -> Cell:
    count = "one claim" if len(sentences) == 1 else f"{len(sentences)} claims"
    fold = text.folded(f"{claims.badge('holds')} {count} of this section", "\n\n".join(sentences))
    return nbformat.v4.new_code_cell(
        code or "pass",  # an empty cell would be dropped with its output
        outputs=[markdown_output(fold)],
        metadata={"tags": ["hide-input" if code else "remove-input"]},
    )
