"""A notebook as a file that works alone: it installs nearcap, and its links stay inside it."""

import copy
import os
import posixpath
import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import nbformat
from docutils.nodes import make_id

from nearcap.errors import InputError
from nearcap_book import locations

REPOSITORY_VARIABLE = "NEARCAP_REPOSITORY"
BRANCH = "notebooks"  # the publishing workflow puts these files there, for Colab and Binder

_ADDRESS = re.compile(r"https://[\w.-]+(:\d+)?(/[\w.~-]+)+")
_GITHUB = "https://github.com/"
_LINK = re.compile(r"\[([^][]*)\]\(((?:[\w./-]+\.(?:md|ipynb|html))?)(?:#([^)\s]+))?\)")
_GLOSSARY, _BIBLIOGRAPHY = "pages/glossary.md", "pages/bibliography.md"
_INSTALL = """\
# Installs nearcap, but only if it is missing.
import importlib.util
import subprocess
import sys

source = "{source}"{hint}
if importlib.util.find_spec("nearcap") is None:
    if not source:
        raise ModuleNotFoundError("nearcap is missing; set `source` in this cell, and run it again")
    # Colab has all that a chapter needs, and an upgrade there can crash the runtime.
    options = ["--no-deps"] if "google.colab" in sys.modules else []
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", *options, source], check=True)
    importlib.invalidate_caches()"""
_NO_SOURCE = "  # the path of a checkout of nearcap, or of its wheel file"


class _Term(NamedTuple):
    heading: str
    definition: str


def repository() -> str:
    """The address of the project's repository, if the build has been told one."""
    given = os.environ.get(REPOSITORY_VARIABLE, "")
    address = given.strip().rstrip("/").removesuffix(".git")
    if address and not _ADDRESS.fullmatch(address):
        raise InputError(
            f"{REPOSITORY_VARIABLE} must be like https://github.com/OWNER/NAME, got {given!r}"
        )
    return address


def launch_links(name: str) -> dict[str, str]:
    """The addresses that open a notebook in Colab and in Binder; none, unless it is on GitHub."""
    if not repository().startswith(_GITHUB):
        return {}
    project, file = repository().removeprefix(_GITHUB), f"{name}.ipynb"
    return {
        "Open in Colab": f"https://colab.research.google.com/github/{project}/blob/{BRANCH}/{file}",
        "Open in Binder": f"https://mybinder.org/v2/gh/{project}/{BRANCH}?labpath={file}",
    }


@cache
def _glossary() -> dict[str, _Term]:
    """By the anchor that the book gives each term."""
    source = (locations.SOURCES / _GLOSSARY).read_text("utf-8")
    sections = (part.partition("\n") for part in source.split("\n## ")[1:])
    return {make_id(head): _Term(head.strip(), body.strip()) for head, _, body in sections}


@cache
def _works() -> dict[str, str]:
    """Each entry of the bibliography as Markdown, by its key."""
    from pybtex.database import parse_file
    from pybtex.style.formatting.plain import Style

    entries = parse_file(locations.SOURCES / "references.bib").entries
    formatted = Style().format_entries(entries.values())
    return {entry.key: " ".join(entry.text.render_as("markdown").split()) for entry in formatted}


def _anchor(heading: str) -> str:
    """Jupyter makes a heading's anchor so. It may hold no bracket, which would end a link."""
    return heading.replace(" ", "-").replace("(", "%28").replace(")", "%29")


def _entry(heading: str, text: str) -> str:
    return f'<a name="{_anchor(heading)}"></a>\n\n### {heading}\n\n{text}'  # the name is for Colab


class _Links:
    """Rewrites links, and remembers the terms and the works that they lead to."""

    def __init__(self, headings: Iterable[str]) -> None:
        self._headings = {make_id(heading): heading for heading in headings}
        self.terms: list[_Term] = []
        self.works: list[str] = []

    def rewritten(self, text: str, page: str = "") -> str:
        """`text` stands on `page`, by default in the notebook itself."""

        def replace(link: re.Match[str]) -> str:
            words, path, anchor = link[1], link[2], link[3] or ""
            if not (path or anchor):  # code such as calls[0]()
                return link[0]
            folder = posixpath.dirname(page) or "notebooks"
            target = posixpath.normpath(posixpath.join(folder, path)) if path else page
            address = self._address(target, anchor)
            return f"[{words}]({address})" if address else words

        return _LINK.sub(replace, text)

    def _address(self, page: str, anchor: str) -> str:
        if page == _GLOSSARY and (term := _glossary().get(make_id(anchor))):
            self.terms += [term] * (term not in self.terms)
            return f"#{_anchor(term.heading)}"
        if page == _BIBLIOGRAPHY and anchor in _works():
            self.works += [anchor] * (anchor not in self.works)
            return f"#Reference-{self.works.index(anchor) + 1}"
        if not page:
            return f"#{_anchor(self._headings[anchor])}" if anchor in self._headings else ""
        is_in_repository = repository().startswith(_GITHUB) and (locations.SOURCES / page).is_file()
        return f"{repository()}/blob/HEAD/{page}" if is_in_repository else ""


def _appendix(links: _Links) -> list[nbformat.NotebookNode]:
    entries = {}
    for term in links.terms:  # the list grows with the terms that these definitions use
        entries[term.heading] = _entry(term.heading, links.rewritten(term.definition, _GLOSSARY))
    terms = [entries[heading] for heading in sorted(entries, key=str.lower)]
    works = [_entry(f"Reference {n}", _works()[key]) for n, key in enumerate(links.works, 1)]
    return [
        nbformat.v4.new_markdown_cell("\n\n".join([f"# {title}", *parts]), id=title.lower())
        for title, parts in [("Glossary", terms), ("References", works)]
        if parts
    ]


def standalone(notebook: nbformat.NotebookNode) -> nbformat.NotebookNode:
    """A copy with no outputs, with a cell that installs nearcap, and with the terms and the works
    that it links to at its end. Links to other pages lead to the repository, or become text."""
    alone = copy.deepcopy(notebook)
    cells = [c for c in alone.cells if "injected-parameters" not in c.metadata.get("tags", [])]
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    links = _Links(re.findall(r"(?m)^#+ +(.+?) *$", prose))
    for cell in cells:
        cell.source = links.rewritten(cell.source)
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    source = f"git+{repository()}" if repository() else ""
    code = _INSTALL.format(source=source, hint="" if source else _NO_SOURCE)
    install = nbformat.v4.new_code_cell(code, id="install", metadata={"tags": ["install"]})
    alone.cells = [cells[0], install, *cells[1:], *_appendix(links)]
    return alone
