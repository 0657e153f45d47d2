"""What `nearcap figures` leaves on disk."""

from collections.abc import Sequence
from pathlib import Path

from nearcap import _files
from nearcap._notes import note
from nearcap.montecarlo import record
from nearcap_book import audit, locations, overview, runner, text
from nearcap_book.items import CONCLUSIONS, ITEM_NAME, is_item
from nearcap_book.parameters import ChapterParameters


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
    _drop_old_conclusions(folder, execution)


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
        _drop_old_conclusions(folder, execution)
        others = [name for name in execution.files if is_item(name) and name not in fresh.files]
    else:  # a ledger of these items alone must not replace a whole one
        others = [name for name in fresh.files if not is_item(name) and (folder / name).exists()]
    left = {name: execution.files[name] for name in others if is_item(name)}
    if stale := audit.changed_files(folder, left):
        note(f"out of date, and left as they are: {', '.join(stale)}")
    written = {name: data for name, data in execution.files.items() if name not in others}
    _write_changed(folder, written)


def write_overview(out: Path) -> None:
    """Bring the picture of all the comparisons in `out` up to date."""
    _write_changed(out, overview.files(out))


def _write_changed(folder: Path, files: dict[str, bytes]) -> None:
    changed = [name for name in files if not audit.is_relabelled(folder / name, files[name])]
    _files.write_files({folder / name: files[name] for name in changed})


def _note_verdicts(paper: str, execution: runner.Execution, profile: str) -> None:
    if (locations.COMMITTED_FIGURES / paper).is_dir():
        for change in audit.verdict_changes(paper, execution, profile):
            note(f"{change}")


def _drop_old_conclusions(folder: Path, execution: runner.Execution) -> None:
    for name in CONCLUSIONS:
        if name not in execution.files:
            (folder / name).unlink(missing_ok=True)


def _listed_items(folder: Path) -> set[str]:
    captions = folder / "captions.csv"
    rows = text.read_csv(captions) if captions.is_file() else []
    return {row["name"] for row in rows if ITEM_NAME.fullmatch(row.get("name") or "")}
