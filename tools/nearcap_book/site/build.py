"""Turning executed notebooks into HTML with Jupyter Book."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import nbformat
import yaml

from nearcap._memory import COLLECT_SELDOM
from nearcap.errors import InputError, RunError
from nearcap_book import curve_notes, locations
from nearcap_book.runner import Execution
from nearcap_book.site import chapter_page, forwarding, handout, pages, search
from nearcap_book.site.results import Results

_SHARED_SOURCES = ["_config.yml", "_static", "references.bib"]
_BEYOND = "pages/beyond"  # in the contents, the chapters' second pages follow this one
_MARKER = ".buildinfo"  # Sphinx leaves this in every site that it builds
_JUPYTER_BOOK = f"{COLLECT_SELDOM}; from jupyter_book.cli.main import main; main()"
_COLOUR = re.compile(r"\x1b\[[\d;]*m")


class BuildError(RunError):
    """Jupyter Book failed, or warned."""


def require_replaceable(html: Path) -> None:
    """A build replaces its whole folder, so the folder must hold nothing but an earlier build."""
    if html.exists() and not (html / _MARKER).is_file() and (html.is_file() or any(html.iterdir())):
        raise InputError(f"out must not hold an `html` that is not a built book, got {str(html)!r}")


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
                {"file": result.second_page.removesuffix(".html"), "title": result.second_title}
                for result in results
                if result.second_page
            ]
    return yaml.safe_dump(contents).encode()


def _finish(html: Path) -> None:
    search.write_index(html)
    (html / ".nojekyll").touch()  # else GitHub Pages drops the folders that start with "_"
    # A page opened from disk cannot read a figure, but it can run a script that holds one.
    for path in (html / "_static").rglob("*.svg"):
        svg = path.read_bytes()
        script = f"document.currentScript.receive({json.dumps(svg.decode())});"
        path.with_suffix(".svg.js").write_text(script * (curve_notes.START in svg))


def _build(
    sources: Mapping[str, bytes], html: Path, strict: bool, finish: Callable[[Path], None] = _finish
) -> None:
    require_replaceable(html)
    html.parent.mkdir(parents=True, exist_ok=True)
    # The sources may be read-only, and the finished site must move into place in one step.
    with (
        tempfile.TemporaryDirectory(prefix="nearcap-") as staged,
        tempfile.TemporaryDirectory(prefix=".partial-", dir=html.parent) as draft,
    ):
        for name, data in sources.items():
            Path(staged, name).parent.mkdir(parents=True, exist_ok=True)
            Path(staged, name).write_bytes(data)
        command = [sys.executable, "-P", "-c", _JUPYTER_BOOK]
        command += ["build", "--quiet", staged, *(["-W", "--keep-going"] if strict else [])]
        # On Windows, Jupyter Book must start on the drive that holds the sources.
        result = subprocess.run(command, cwd=staged, capture_output=True, text=True, errors="replace")
        if result.returncode:
            report = _COLOUR.sub("", result.stderr).replace(staged + os.sep, "")
            warnings = report.partition("Traceback")[0].strip()
            raise BuildError(f"Jupyter Book failed:\n{warnings or report}")
        shutil.move(Path(staged, "_build", "html"), Path(draft, "new"))
        finish(Path(draft, "new"))
        if html.exists():
            html.rename(Path(draft, "old"))
        Path(draft, "new").rename(html)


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

    def finish(built: Path) -> None:
        _finish(built)
        forwarding.forward_old_addresses(built, results)
        handout.add_references(built)

    _build(sources, html, strict=True, finish=finish)


def build_page(notebook: nbformat.NotebookNode, html: Path) -> None:
    """One notebook as `html/index.html`. Its links to the rest of the book show as text."""
    contents = {"_toc.yml": b"format: jb-book\nroot: index\n"}
    _build(_shared_sources() | contents | chapter_page.alone(notebook), html, strict=False)
