"""An executed notebook as a page, with its figures, CSVs and notebook as files beside it."""

import base64
import copy
import re
from collections.abc import Callable, Container, Iterator

import nbformat
from docutils.nodes import make_id

from nearcap_book import plots
from nearcap_book.motion import ALONE
from nearcap_book.runner import Execution, tags
from nearcap_book.site.folding import rearranged

_IMAGE = re.compile(
    r'(?P<start><img id="(?P<name>\w+)" class="book-figure" [^>]*)'
    r'src="data:image/svg\+xml;base64,(?P<data>[^"]*)">'
)
_CAPTION = re.compile(r'<span id="caption-(\w+)"')
_LINK_INTO_BOOK = re.compile(r"\[([^\]]*)\]\((?!#|\w+:)[^)\s]*\.(?:md|ipynb|html)(?:#[^)]*)?\)")
_CITATION = re.compile(r"\[([^][]*)\]\(([\w./]*bibliography)\.md#([^)\s]+)\)")


def with_citations(markdown: str, is_alone: bool = False) -> str:
    """Plain links to the bibliography as citations, which Sphinx checks and lists."""

    def cited(link: re.Match[str]) -> str:
        address = f"{link[2]}.html" * (not is_alone) + "#" + make_id(f"cite-{link[3]}")
        return f'<a href="{address}">{link[1]}</a>{{cite:empty}}`{link[3]}`'

    return _CITATION.sub(cited, markdown)


def _rewrite(page: nbformat.NotebookNode, change: Callable[[str], str]) -> None:
    """Change all the Markdown of a page, written or computed."""
    for cell in page.cells:
        if cell.cell_type == "markdown":
            cell.source = change(cell.source)
    for bundle in _bundles(page):
        if "text/markdown" in bundle:
            bundle["text/markdown"] = change(bundle["text/markdown"])


def _bundles(page: nbformat.NotebookNode) -> Iterator[dict[str, str]]:
    for cell in page.cells:
        yield from (output.data for output in cell.get("outputs", []) if "data" in output)


def _move_images_out(page: nbformat.NotebookNode, root: str, folder: str) -> dict[str, bytes]:
    """Make each figure a file and a link to it, since browsers will not open an embedded one.
    A moving picture takes its player from the site, and its trace becomes a file."""
    files = {}
    for bundle in _bundles(page):
        if found := _IMAGE.fullmatch(bundle.get("text/html", "")):
            path = f"{folder}/{found['name']}.svg"
            files[path] = svg = base64.b64decode(found["data"])
            size = "".join(f' {side}="{pixels}"' for side, pixels in plots.pixels(svg).items())
            image = f'{found["start"]}loading="lazy" src="{root}{path}"{size}>'
            bundle["text/html"] = f'<a href="{root}{path}">{image}</a>'
        elif ALONE in bundle.get("text/html", ""):
            bundle["text/html"] = bundle["text/html"].partition(ALONE)[0]
            files[f"{folder}/extra_motion.csv"] = bundle.pop("text/csv").encode()
    return files


def _download(path: str, name: str, label: str) -> str:
    return f'<a href="../{path}" download="{name}">{label}</a>'


def _offer_data(page: nbformat.NotebookNode, paper: str, data: Container[str], flags: str) -> None:
    """Put under each figure and table its CSV, if `data` has one, and the command to rerun it."""
    for bundle in _bundles(page):
        if found := _CAPTION.match(bundle.get("text/markdown", "")):
            name, path = found[1], f"_static/figures/{paper}/{found[1]}.csv"
            offers = [_download(path, f"{paper}-{name}.csv", "Download CSV")] * (path in data)
            offers += [f"<code>nearcap run {paper} --only {name} {flags} --out mine</code>"]
            bundle["text/markdown"] += f'\n\n<p class="files">{" ".join(offers)}</p>'


def _fold_parameters(page: nbformat.NotebookNode) -> str:
    """Join the parameters and this run's values in one folded cell. Returns those values."""
    [usual] = (cell for cell in page.cells if "parameters" in tags(cell))
    [injected] = (cell for cell in page.cells if "injected-parameters" in tags(cell))
    page.cells.remove(injected)
    usual.source += f"\n\n{injected.source}"
    usual.metadata.tags = [*tags(usual), "hide-input"]
    usual.metadata.mystnb = {"code_prompt_show": "Show the parameters"}
    return injected.source


def _editable(notebook: nbformat.NotebookNode) -> nbformat.NotebookNode:
    """With no outputs, and no injected cell to override what a reader sets."""
    clean = copy.deepcopy(notebook)
    clean.cells = [cell for cell in clean.cells if "injected-parameters" not in tags(cell)]
    for cell in clean.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    return clean


def in_book(paper: str, run: Execution) -> dict[str, bytes]:
    """The source files of a chapter, but for the CSVs, which it shares with the gallery."""
    page, folder = rearranged(run.notebook), f"_static/figures/{paper}"
    this_run = dict(re.findall(r"^(\w+) = '?(\w+)", _fold_parameters(page), re.MULTILINE))
    seed = this_run.get("seed", "1")
    options = f"--profile {this_run['profile']}" + f" --seed {seed}" * (seed != "1")
    files = _move_images_out(page, "../", folder)
    _offer_data(page, paper, [*files, *(f"{folder}/{name}" for name in run.files)], options)
    _rewrite(page, with_citations)
    notebook = f"{folder}/{paper}.ipynb"
    files[notebook] = nbformat.writes(_editable(run.notebook)).encode()
    offer = _download(notebook, f"{paper}.ipynb", "Download this chapter's notebook")
    place = next(i for i, cell in enumerate(page.cells) if "parameters" in tags(cell))
    shown = {"text/markdown": f'<p class="files">{offer}</p>'}
    page.cells[place].outputs = [nbformat.v4.new_output("display_data", shown)]
    return files | {f"notebooks/{paper}.ipynb": nbformat.writes(page).encode()}


def alone(notebook: nbformat.NotebookNode) -> dict[str, bytes]:
    """The source files of a site with this one page, which lists the works that it cites."""
    page = rearranged(notebook)
    _rewrite(page, lambda text: _LINK_INTO_BOOK.sub(r"\1", with_citations(text, is_alone=True)))
    references = "## References\n\n```{bibliography}\n```"
    page.cells.append(nbformat.v4.new_markdown_cell(references, id="references"))
    images = _move_images_out(page, "", "_static/figures")
    return images | {"index.ipynb": nbformat.writes(page).encode()}
