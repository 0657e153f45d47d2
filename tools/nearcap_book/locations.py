"""Where the book's sources are, in a checkout or in an installed wheel."""

import importlib.util
import json
import re
from pathlib import Path
from typing import Any

from nearcap._source import PAPERS
from nearcap.errors import InputError

_PACKAGE = Path(__file__).resolve().parent
SOURCES = _PACKAGE / "_sources" if (_PACKAGE / "_sources").is_dir() else _PACKAGE.parents[1]
NOTEBOOKS = SOURCES / "notebooks"
COMMITTED_FIGURES = SOURCES / "figures"
TUTORIAL = "tutorial"


def notebooks() -> list[str]:
    """The notebooks that the table of contents lists, in its order. A stray copy is none."""
    contents = (SOURCES / "_toc.yml").read_text(encoding="utf-8")
    return re.findall(r"(?m)^[ -]*file: *notebooks/(\w+)(?:\.ipynb)? *(?:#.*)?$", contents)


def papers() -> list[str]:
    """Those of them that are chapters, and so have a folder in `nearcap_papers`."""
    return [name for name in notebooks() if importlib.util.find_spec(f"{PAPERS}.{name}")]


def heading(notebook: Any) -> str:
    """The heading in a notebook's first cell of text."""
    first = next(cell for cell in notebook["cells"] if cell["cell_type"] == "markdown")
    return "".join(first["source"]).partition("# ")[2].partition("\n")[0]


def title(paper: str) -> str:
    """A chapter's heading."""
    return heading(json.loads((NOTEBOOKS / f"{paper}.ipynb").read_bytes()))


def is_committed(folder: Path) -> bool:
    """Whether a folder lies in the committed figures."""
    place = folder.resolve()
    # An installed nearcap may be run inside a checkout, whose figures are committed too.
    roots = [parent.parent for parent in [place, *place.parents] if parent.name == "figures"]
    in_a_checkout = any((root / "lib" / "nearcap").is_dir() for root in roots)
    return in_a_checkout or place.is_relative_to(COMMITTED_FIGURES.resolve())


def refuse_committed_figures(folder: Path, reason: str) -> None:
    """The committed figures come from `nearcap figures` at the full profile, and nothing else."""
    if is_committed(folder):
        raise InputError(
            f"out must lie outside the committed figures {reason}, got {str(folder)!r}"
        )
