"""The folder of a built site, which is replaced in one step or not at all."""

import json
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from nearcap.errors import InputError

_MARKER = ".buildinfo"  # Sphinx leaves this in every site that it builds
_CURVE_NOTES = '<metadata id="curves">'


def require_replaceable(html: Path) -> None:
    """A build replaces its whole folder, so the folder must hold nothing but an earlier build."""
    if html.exists() and not (html / _MARKER).is_file() and (html.is_file() or any(html.iterdir())):
        raise InputError(f"out must not hold an `html` that is not a built book, got {str(html)!r}")


def write_tree(files: Mapping[str, bytes], folder: Path) -> None:
    """Write files by their paths in a folder."""
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)


@contextmanager
def replacing(html: Path) -> Iterator[Path]:
    """A path at which to make a site. Unless that fails, the site then takes `html`'s place."""
    require_replaceable(html)
    html.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=html.parent) as scratch:
        draft = Path(scratch, "new")
        yield draft
        (draft / _MARKER).touch()
        (draft / ".nojekyll").touch()  # else GitHub Pages drops the folders that start with "_"
        _write_figure_scripts(draft)
        if html.exists():
            html.rename(Path(scratch, "old"))
        draft.rename(html)


def _write_figure_scripts(site: Path) -> None:
    """A page opened from disk cannot read a figure, but it can run a script that holds one."""
    for path in (site / "_static").rglob("*.svg"):
        svg = path.read_text("utf-8")
        script = f"document.currentScript.receive({json.dumps(svg)});"
        path.with_suffix(".svg.js").write_text(script if _CURVE_NOTES in svg else "")


def write_site(files: Mapping[str, bytes], html: Path) -> None:
    """Replace `html` by a site of finished files."""
    with replacing(html) as draft:
        write_tree(files, draft)
