"""A notebook's two parts, the paper and "Beyond the paper", and the links within and between."""

import re
from collections.abc import Mapping

from docutils.nodes import make_id
from nbformat import NotebookNode as Cell

from nearcap_book.runner import tags
from nearcap_book.site.cells import rewrite, shown

_HEADING = re.compile(r"^#+ (.+)", re.MULTILINE)
_ID = re.compile(r'<(?:img|span|div) id="([^"]+)"')
_MARKDOWN_LINK = re.compile(r"\[([^][]*)\]\(#([^)\s]+)\)")
_HTML_LINK = re.compile(r'<a href="#([^"]+)"')


def split(paper: str, cells: list[Cell]) -> dict[str, list[Cell]]:
    """The cells of each page of a chapter, by the page's name in the folder `notebooks`."""
    for place, cell in enumerate(cells):
        if "beyond" in tags(cell):
            return {paper: cells[:place], f"{paper}-beyond": cells[place:]}
    return {paper: cells}


def targets(cells: list[Cell]) -> dict[str, str]:
    """The HTML id of each place in some cells, by each name that a link may give it."""
    found = {name: name for name in _ID.findall(shown(cells))}
    for caption in [name for name in found if name.startswith("caption-")]:
        found.setdefault(caption.removeprefix("caption-"), caption)  # a table has only this one
    written = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    for heading in _HEADING.findall(written):
        slug = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
        found[slug] = found[make_id(heading)] = make_id(heading)
    return found


def addresses(pages: Mapping[str, list[Cell]]) -> dict[str, str]:
    """As `targets`, with the page. Of two places with one name, the first counts."""
    found: dict[str, str] = {}
    for page, cells in pages.items():
        for name, place in targets(cells).items():
            found.setdefault(name, f"{page}.html#{place}")
    return found


def link(cells: list[Cell], elsewhere: Mapping[str, str], is_whole: bool = True) -> None:
    """Lead each link within the notebook to its place, in these cells or else `elsewhere`.

    One that has no place is left for Sphinx to report if the notebook `is_whole`, and otherwise
    becomes text.
    """
    known = {**elsewhere, **{name: f"#{place}" for name, place in targets(cells).items()}}

    def from_markdown(found: re.Match[str]) -> str:
        words, name = found[1], found[2].lower()  # JupyterLab's own anchors have capitals
        if name in known:
            return f'<a href="{known[name]}">{words}</a>'
        return found[0] if is_whole else words

    def from_html(found: re.Match[str]) -> str:
        return f'<a href="{known[found[1]]}"' if found[1] in known else found[0]

    rewrite(cells, lambda text: _MARKDOWN_LINK.sub(from_markdown, _HTML_LINK.sub(from_html, text)))
