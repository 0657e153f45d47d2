"""An executed notebook as pages, with its figures, CSVs and notebook as files beside them."""

import base64
import copy
import re
from collections.abc import Container

import nbformat
from docutils.nodes import make_id
from nbformat import NotebookNode as Cell

from nearcap_book import plots
from nearcap_book.motion import ALONE
from nearcap_book.runner import Execution, tags
from nearcap_book.site import pages, parts, standalone
from nearcap_book.site.cells import bundles, markdown_output, rewrite, tagged, take
from nearcap_book.site.folding import folded
from nearcap_book.site.results import Results

_IMAGE = re.compile(
    r'(?P<start><img id="(?P<name>\w+)" class="book-figure" [^>]*)'
    r'src="data:image/svg\+xml;base64,(?P<data>[^"]*)">'
)
_CAPTION = re.compile(r'<span id="caption-(\w+)"')
_SUMMARY = re.compile(r"\*\*What we found\.\*\*")
_LINK_INTO_BOOK = re.compile(r"\[([^\]]*)\]\((?!#|\w+:)[^)\s]*\.(?:md|ipynb|html)(?:#[^)]*)?\)")
_CITATION = re.compile(r"\[([^][]*)\]\(([\w./]*bibliography)\.md#([^)\s]+)\)")


def with_citations(markdown: str, is_alone: bool = False) -> str:
    """Plain links to the bibliography as citations, which Sphinx checks and lists."""

    def cited(link: re.Match[str]) -> str:
        address = f"{link[2]}.html" * (not is_alone) + "#" + make_id(f"cite-{link[3]}")
        return f'<a href="{address}">{link[1]}</a>{{cite:empty}}`{link[3]}`'

    return _CITATION.sub(cited, markdown)


def _move_images_out(cells: list[Cell], root: str, folder: str) -> dict[str, bytes]:
    """Make each figure a file and a link to it, since browsers will not open an embedded one.
    A moving picture takes its player from the site, and its trace becomes a file."""
    files = {}

    def moved_out(found: re.Match[str]) -> str:
        path = f"{folder}/{found['name']}.svg"
        files[path] = svg = base64.b64decode(found["data"])
        size = "".join(f' {side}="{pixels}"' for side, pixels in plots.pixels(svg).items())
        image = f'{found["start"]}loading="lazy" src="{root}{path}"{size}>'
        return f'<a href="{root}{path}">{image}</a>'

    for bundle in bundles(cells):
        if ALONE in bundle.get("text/html", ""):
            bundle["text/html"] = bundle["text/html"].partition(ALONE)[0]
            files[f"{folder}/extra_motion.csv"] = bundle.pop("text/csv").encode()
        elif "text/html" in bundle:
            bundle["text/html"] = _IMAGE.sub(moved_out, bundle["text/html"])
    return files


def _download(path: str, name: str, label: str) -> str:
    return f'<a href="../{path}" download="{name}">{label}</a>'


def _offer_files(cells: list[Cell], results: Results, files: Container[str], flags: str) -> None:
    """Put under each figure and table its CSV, its SVG and the command that reruns it."""
    paper = results.paper
    for bundle in bundles(cells):
        if found := _CAPTION.match(bundle.get("text/markdown", "")):
            name = found[1]
            offers = [
                _download(path, f"{paper}-{name}.{kind}", f"Download {kind.upper()}")
                for kind in ("csv", "svg")
                if (path := f"{results.folder}/{name}.{kind}") in files
            ]
            offers.append(f"<code>nearcap run {paper} --only {name} {flags} --out mine</code>")
            bundle["text/markdown"] += f'\n\n<p class="files">{" ".join(offers)}</p>'


def _fold_parameters(cells: list[Cell]) -> str:
    """Join the parameters and this run's values in one folded cell. Returns them as options."""
    [usual], [injected] = tagged(cells, "parameters"), tagged(cells, "injected-parameters")
    cells.remove(injected)
    usual.source += f"\n\n{injected.source}"
    usual.metadata.tags = [*tags(usual), "hide-input"]
    usual.metadata.mystnb = {"code_prompt_show": "Show the parameters"}
    this_run = dict(re.findall(r"^(\w+) = '?(\w+)", injected.source, re.MULTILINE))
    seed = this_run.get("seed", "1")
    return f"--profile {this_run['profile']}" + f" --seed {seed}" * (seed != "1")


def _lift_summary(cells: list[Cell]) -> int:
    """Move what we found, which is computed last, under the title. Returns the place after it."""
    summaries = [found for cell in cells for found in take(cell, _SUMMARY.match)]
    cells[1:1] = map(nbformat.v4.new_markdown_cell, summaries)
    return 1 + len(summaries)


def _notebook_offer(name: str, run: Execution) -> tuple[str, dict[str, bytes]]:
    """The links that download a notebook or open it elsewhere, and the file to download."""
    path = f"_static/figures/{name}/{name}.ipynb"
    links = [_download(path, f"{name}.ipynb", "Download the notebook")]
    links += [
        f'<a class="launch" href="{address}">{label}</a>'
        for label, address in standalone.launch_links(name).items()
    ]
    file = nbformat.writes(standalone.standalone(run.notebook)).encode()
    return f'<p class="files">{" ".join(links)}</p>', {path: file}


def _source(cells: list[Cell], notebook: nbformat.NotebookNode) -> bytes:
    """A page of some cells of a notebook."""
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    page = nbformat.v4.new_notebook(cells=cells, metadata=notebook.metadata)
    return nbformat.writes(page).encode()


def in_book(results: Results) -> dict[str, bytes]:
    """The source files of a chapter, but for the CSVs, which it shares with the gallery."""
    paper, notebook = results.paper, results.run.notebook
    cells = copy.deepcopy(notebook.cells)
    flags = _fold_parameters(cells)
    files = _move_images_out(cells, "../", results.folder)
    _offer_files(cells, results, files | results.files, flags)
    offer, download = _notebook_offer(paper, results.run)
    files |= download
    tagged(cells, "parameters")[0].outputs = [markdown_output(offer)]

    def piece(name: str) -> Cell:
        return nbformat.v4.new_markdown_cell(pages.chapter_piece(name, results))

    cells.insert(_lift_summary(cells), piece("index"))
    split = parts.split(paper, cells)
    addresses = parts.addresses(split)
    for name, part in split.items():
        if name != paper:
            title, _, rest = part[0].source.partition("\n")
            part[0].source = "\n\n".join([title, piece("back").source, offer, rest])
        page = folded(part)
        if name == paper and results.second_page:
            page.append(piece("onward"))
        parts.link(page, addresses)
        rewrite(page, with_citations)
        files[f"notebooks/{name}.ipynb"] = _source(page, notebook)
    return files


def tutorial(name: str, run: Execution) -> dict[str, bytes]:
    """The source files of a notebook that has no paper, and shows all its code."""
    cells = copy.deepcopy(run.notebook.cells)
    cells = [cell for cell in cells if "injected-parameters" not in tags(cell)]
    offer, files = _notebook_offer(name, run)
    files |= _move_images_out(cells, "../", f"_static/figures/{name}")
    cells.insert(1, nbformat.v4.new_markdown_cell(offer))
    parts.link(cells, {})
    rewrite(cells, with_citations)
    return files | {f"notebooks/{name}.ipynb": _source(cells, run.notebook)}


def alone(notebook: nbformat.NotebookNode) -> dict[str, bytes]:
    """The source files of a site with this one page, which lists the works that it cites."""
    cells = copy.deepcopy(notebook.cells)
    _lift_summary(cells)
    cells = folded(cells)
    parts.link(cells, {}, is_whole=False)
    rewrite(cells, lambda text: _LINK_INTO_BOOK.sub(r"\1", with_citations(text, is_alone=True)))
    cells.append(nbformat.v4.new_markdown_cell("## References\n\n```{bibliography}\n```"))
    images = _move_images_out(cells, "", "_static/figures")
    return images | {"index.ipynb": _source(cells, notebook)}
