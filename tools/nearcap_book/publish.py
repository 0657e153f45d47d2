"""What `nearcap figures` and `nearcap run` leave on disk."""

import json
import platform
import sys
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path
from typing import Any

import nbformat

from nearcap import _files, _source
from nearcap.errors import InputError
from nearcap.montecarlo import record
from nearcap_book import audit, locations, overview, runner, site, text
from nearcap_book.chapter import ITEM_NAME
from nearcap_book.parameters import ChapterParameters

RUN_FORMAT = 1
_RUN = "run.json"
_MAX_RUN_BYTES = 2**24
_RECORDED_PACKAGES = ["nearcap", "numpy", "scipy", "numba", "llvmlite", "mpmath", "matplotlib"]


def write_figures(
    paper: str, parameters: ChapterParameters, out: Path, reuse: bool = False
) -> None:
    """Run a notebook and bring `out/paper` up to date with it.

    Every point is simulated, except that `reuse` takes those of the committed record that replay.
    """
    execution = runner.execute(paper, parameters, record="update" if reuse else "write")
    _note_verdicts(paper, execution, parameters.profile)
    folder = out / paper
    ours = _listed_items(folder)
    _write_changed(folder, execution.files)
    for name in ours - _listed_items(folder):
        for suffix in (".svg", ".csv"):
            (folder / name).with_suffix(suffix).unlink(missing_ok=True)
    _drop_old_errata(folder, execution)


def write_items(paper: str, parameters: ChapterParameters, only: Sequence[str], out: Path) -> None:
    """As `write_figures`, but simulate only the points of these figures and tables.

    The ledger, the captions and the record's order need the whole notebook. So it runs a second
    time, with the fresh points and all others as `out/paper` records them.
    """
    folder = out / paper
    earlier = record.read(folder / record.FILE_NAME)
    execution = fresh = runner.execute(paper, parameters, only, record="write")
    if earlier and parameters.profile == "full":
        kept = record.to_bytes(earlier.values())
        # Of two entries for one point, the later counts.
        kept += fresh.files.get(record.FILE_NAME, b"").partition(b"\n")[2]
        whole = runner.Job(paper, parameters, record="write", kept=kept)
        [execution] = runner.execute_together([whole])
        _note_verdicts(paper, execution, parameters.profile)
        _drop_old_errata(folder, execution)
        others = [n for n in execution.files if _is_item(n) and n not in fresh.files]
    else:  # a ledger of these items alone must not replace a whole one
        others = [n for n in fresh.files if not _is_item(n) and (folder / n).exists()]
    left = {name: execution.files[name] for name in others if _is_item(name)}
    if stale := audit.changed_files(folder, left):
        print(f"note: out of date, and left as they are: {', '.join(stale)}", file=sys.stderr)
    _write_changed(folder, {n: data for n, data in execution.files.items() if n not in others})


def write_overview(out: Path) -> None:
    """Bring the picture of all the standings in `out` up to date."""
    _write_changed(out, overview.files(out))


def _write_changed(folder: Path, files: dict[str, bytes]) -> None:
    changed = [name for name in files if not audit.is_relabelled(folder / name, files[name])]
    _files.write_files({folder / name: files[name] for name in changed})


def _is_item(name: str) -> bool:
    return bool(ITEM_NAME.fullmatch(Path(name).stem))


def _note_verdicts(paper: str, execution: runner.Execution, profile: str) -> None:
    if (locations.COMMITTED_FIGURES / paper).is_dir():
        for change in audit.verdict_changes(paper, execution, profile):
            print(f"note: {change}", file=sys.stderr)


def _drop_old_errata(folder: Path, execution: runner.Execution) -> None:
    if "errata.csv" not in execution.files:
        (folder / "errata.csv").unlink(missing_ok=True)


def _listed_items(folder: Path) -> set[str]:
    captions = folder / "captions.csv"
    rows = text.read_csv(captions) if captions.is_file() else []
    return {row["name"] for row in rows if ITEM_NAME.fullmatch(row.get("name") or "")}


def recorded_parameters(paper: str, path: Path) -> dict[str, Any] | None:
    """The parameters of an earlier run, if this file is its record."""
    try:
        run = json.loads(_files.read_text(path, _MAX_RUN_BYTES))
        found, parameters = (run["paper"], run["format"]), dict(run["parameters"])
    except (ValueError, KeyError, TypeError, RecursionError):
        return None
    if found != (paper, RUN_FORMAT):
        raise InputError(
            f"{path} must record a run of {paper} in format {RUN_FORMAT}, "
            f"got one of {found[0]} in format {found[1]}"
        )
    return parameters


def require_replaceable_run(paper: str, out: Path) -> None:
    """Refuse a folder in which a run would overwrite anything but an earlier run of this paper."""
    taken = [name for name in (f"{paper}.ipynb", _RUN) if (out / name).exists()]
    if taken and not (_RUN in taken and recorded_parameters(paper, out / _RUN) is not None):
        raise InputError(f"out must not hold a {taken[0]} of its own, got {str(out)!r}")
    site.require_replaceable(out / "html")


def write_run(paper: str, parameters: ChapterParameters, only: Sequence[str], out: Path) -> None:
    """Run a notebook into `out`: the notebook, its page, figures, CSVs and a record of the run."""
    execution = runner.execute(paper, parameters, only)
    settings = set(ChapterParameters.model_fields) - {"profile", "seed"}
    run = {
        "format": RUN_FORMAT,
        "paper": paper,
        "parameters": parameters.model_dump(mode="json", exclude=settings),
        "only": list(only),
        "files": list(execution.files),
        "code": _source.fingerprint(_source.library_modules()),
        "versions": {"python": platform.python_version()}
        | {package: metadata.version(package) for package in _RECORDED_PACKAGES},
    }
    files = execution.files | {
        f"{paper}.ipynb": nbformat.writes(execution.notebook).encode(),
        _RUN: (json.dumps(run, indent=2, ensure_ascii=False) + "\n").encode(),
    }
    _files.write_files({out / name: data for name, data in files.items()})
    items = [path.name for path in sorted(out.iterdir()) if _is_item(path.name)]
    if older := [name for name in items if name not in files]:
        print(f"note: kept from an earlier run: {', '.join(older)}", file=sys.stderr)
    site.build_page(execution.notebook, out / "html")
