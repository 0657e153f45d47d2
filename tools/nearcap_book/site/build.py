"""Turning executed notebooks into HTML with Jupyter Book."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

import nbformat
import yaml

from nearcap._memory import COLLECT_SELDOM
from nearcap.errors import RunError
from nearcap_book import locations
from nearcap_book.runner import Execution
from nearcap_book.site import chapter_page, forwarding, handout, pages, search
from nearcap_book.site.folder import replacing, write_tree
from nearcap_book.site.results import Results

_SHARED_SOURCES = ["_config.yml", "_static", "references.bib"]
_BEYOND = "pages/beyond"  # in the contents, the chapters' second pages follow this one
_JUPYTER_BOOK = f"{COLLECT_SELDOM}; from jupyter_book.cli.main import main; main()"
_COLOUR = re.compile(r"\x1b\[[\d;]*m")


class BuildError(RunError):
    """Jupyter Book failed, or warned."""


def _copied(names: list[str]) -> dict[str, bytes]:
    paths = [locations.SOURCES / name for name in names]
    files = [file for path in paths for file in [path, *path.rglob("*")] if file.is_file()]
    return {file.relative_to(locations.SOURCES).as_posix(): file.read_bytes() for file in files}


def _shared_sources() -> dict[str, bytes]:
    template = (locations.SOURCES / "pages" / "search.jinja").read_bytes()
    return _copied(_SHARED_SOURCES) | {"_templates/search.html": template}


def _contents(results: Sequence[Results]) -> bytes:
    """`_toc.yml` with each chapter's second page, so that a paper needs just one line there."""
    contents = yaml.safe_load((locations.SOURCES / "_toc.yml").read_bytes())
    for part in contents.get("parts", [contents]):
        if {"file": _BEYOND} in part.get("chapters", []):
            part["chapters"] += [
                {
                    "file": result.second_page.removesuffix(".html"),
                    "title": f"Beyond: {result.title}",
                }
                for result in results
                if result.second_page
            ]
    return yaml.safe_dump(contents).encode()


def _run_jupyter_book(sources: Mapping[str, bytes], site: Path, strict: bool) -> None:
    # The sources are staged, since they may be read-only.
    with tempfile.TemporaryDirectory(prefix="nearcap-") as staged:
        write_tree(sources, Path(staged))
        command = [sys.executable, "-P", "-c", _JUPYTER_BOOK, "build", "--quiet", staged]
        if strict:
            command += ["-W", "--keep-going"]
        # On Windows, Jupyter Book must start on the drive that holds the sources.
        result = subprocess.run(
            command, cwd=staged, capture_output=True, text=True, errors="replace"
        )
        if result.returncode:
            report = _COLOUR.sub("", result.stderr).replace(staged + os.sep, "")
            warnings = report.partition("Traceback")[0].strip()
            raise BuildError(f"Jupyter Book failed:\n{warnings or report}")
        shutil.move(Path(staged, "_build", "html"), site)


def build_book(
    runs: Mapping[str, Execution], html: Path, tutorial: Execution | None = None
) -> None:
    """The whole book, from the executed notebooks. Any warning fails it."""
    results = [Results(paper, run) for paper, run in runs.items()]
    sources = _shared_sources() | _copied(["docs"]) | {"_toc.yml": _contents(results)}
    for result in results:
        sources |= chapter_page.in_book(result) | result.files
    if tutorial:
        sources |= chapter_page.tutorial(locations.TUTORIAL, tutorial)
    sources |= pages.render(results)
    for name in [name for name in sources if name.endswith(".md")]:
        sources[name] = chapter_page.with_citations(sources[name].decode()).encode()
    with replacing(html) as draft:
        _run_jupyter_book(sources, draft, strict=True)
        search.write_index(draft)
        forwarding.forward_old_addresses(draft, results)
        handout.add_references(draft)


def build_page(notebook: nbformat.NotebookNode, html: Path) -> None:
    """One notebook as `html/index.html`. Its links to the rest of the book show as text."""
    contents = {"_toc.yml": b"format: jb-book\nroot: index\n"}
    sources = _shared_sources() | contents | chapter_page.alone(notebook)
    with replacing(html) as draft:
        _run_jupyter_book(sources, draft, strict=False)
        search.write_index(draft)
