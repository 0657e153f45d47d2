"""What `nearcap run` leaves on disk, for one run or for a sweep."""

import hashlib
import json
import platform
import re
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path
from typing import Any

import nbformat

from nearcap import _files, _source
from nearcap._notes import note
from nearcap.errors import InputError
from nearcap_book import items, runner, site
from nearcap_book.parameters import ChapterParameters
from nearcap_book.site import rerun_page

RUN_FORMAT = 1
# These say where and how fast a run works, and change no result.
SETTINGS = ChapterParameters.model_fields.keys() - {"profile", "seed"}
_RUN = "run.json"
_MAX_RUN_BYTES = 2**24
_MAX_NAME_LENGTH = 60
_RECORDED_PACKAGES = ["nearcap", "numpy", "scipy", "numba", "llvmlite", "mpmath", "matplotlib"]


def recorded_parameters(paper: str, path: Path) -> dict[str, Any] | None:
    """The parameters of an earlier run, if this file is its `run.json`."""
    try:
        run = json.loads(_files.read_text(path, _MAX_RUN_BYTES))
    except (InputError, json.JSONDecodeError, RecursionError):
        return None
    is_a_run = isinstance(run, dict) and {"paper", "format", "parameters"} <= run.keys()
    if not (is_a_run and isinstance(run["parameters"], dict)):
        return None
    if (run["paper"], run["format"]) != (paper, RUN_FORMAT):
        raise InputError(
            f"{path} must record a run of {paper} in format {RUN_FORMAT}, "
            f"got one of {run['paper']} in format {run['format']}"
        )
    return run["parameters"]


def _require_replaceable(paper: str, out: Path) -> None:
    """Refuse a folder in which a run would overwrite anything but an earlier run of this paper."""
    _files.require_writable_folder("out", out)
    taken = [name for name in (f"{paper}.ipynb", _RUN) if (out / name).exists()]
    if taken and not (_RUN in taken and recorded_parameters(paper, out / _RUN) is not None):
        raise InputError(f"out must not hold a {taken[0]} of its own, got {str(out)!r}")


def _folder_names(swept: str, chosen: Sequence[ChapterParameters]) -> list[str]:
    """Like rho=0.02, or numbered where the values make no good names."""
    values = [rerun_page.typed(each.model_dump(mode="json")[swept]) for each in chosen]
    if repeated := [value for value in values if values.count(value) > 1]:
        raise InputError(f"--sweep must have different values, got {repeated[0]} more than once")
    names = [f"{swept}={value.removeprefix('[').removesuffix(']')}" for value in values]
    is_plain = all(re.fullmatch(r"[\w=.,+-]*\w", name) for name in names)
    is_distinct = len({name.lower() for name in names}) == len(names)
    if is_plain and is_distinct and max(map(len, names)) <= _MAX_NAME_LENGTH:
        return names
    return [f"{swept}-{number}" for number in range(1, len(names) + 1)]


def _code_hash() -> str:
    """Of the library's text. A fingerprint, which ignores comments, would take over a second."""
    texts = [_source._SOURCES[name] for name in sorted(_source.library_modules())]
    return hashlib.sha256(b"\0".join(texts).replace(b"\r\n", b"\n")).hexdigest()[:20]


def _write_files(paper: str, run: rerun_page.Run, only: Sequence[str], out: Path) -> None:
    described = {
        "format": RUN_FORMAT,
        "paper": paper,
        "parameters": run.parameters.model_dump(mode="json", exclude=SETTINGS),
        "only": list(only),
        "files": list(run.execution.files),
        "code": _code_hash(),
        "versions": {"python": platform.python_version()}
        | {package: metadata.version(package) for package in _RECORDED_PACKAGES},
    }
    files = run.execution.files | {
        f"{paper}.ipynb": nbformat.writes(run.execution.notebook).encode(),
        _RUN: (json.dumps(described, indent=2, ensure_ascii=False) + "\n").encode(),
    }
    _files.write_files({out / name: data for name, data in files.items()})
    results = [path.name for path in sorted(out.iterdir()) if items.is_result(path.name)]
    if older := [name for name in results if name not in files]:
        note(f"kept from an earlier run: {', '.join(older)}")


def write(
    paper: str, chosen: Sequence[ChapterParameters], only: Sequence[str], out: Path, swept: str = ""
) -> None:
    """Run a notebook, and write its page, figures, CSVs, executed notebook and `run.json`.

    With the name of a `swept` parameter there is one run for each of its values. Each gets a
    folder in `out`, and they share the page.
    """
    folders = [out / name for name in _folder_names(swept, chosen)] if swept else [out]
    for folder in folders:
        _require_replaceable(paper, folder)
    site.require_replaceable(out / "html")
    runs = [rerun_page.Run(each, runner.execute(paper, each, only)) for each in chosen]
    for run, folder in zip(runs, folders, strict=True):
        _write_files(paper, run, only, folder)
    rerun_page.write(paper, runs, only, out / "html", swept)
