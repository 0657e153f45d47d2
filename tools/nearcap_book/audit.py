"""A run of a notebook, compared with what `figures/` holds."""

import json
import math
import re
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path

from pydantic import Field

from nearcap.montecarlo import record
from nearcap.montecarlo.verification import Report
from nearcap.parameters import Parameters
from nearcap_book import claims, locations, runner, text
from nearcap_book.parameters import ChapterParameters

_DECIMAL = re.compile(rb"(-?\d+(?:\.\d+)?(?:e[-+]\d+)?)")
# Such a hash covers the last digits of coordinates too.
_HASHED_ID = re.compile(rb'(?<=[#"])[a-zA-Z]\w{0,8}[0-9a-f]{10}\b')
_POINTS = 1e-3  # how far a coordinate may move unseen
_REPORT = "report.json"
_VERIFY = f"""\
import json, pathlib
pathlib.Path(chapter.parameters.out, {_REPORT!r}).write_text(
    json.dumps(vars(chapter.simulator.verify({{seconds!r}})))
)"""


class Allowance(Parameters):
    """The time that `nearcap verify` may take."""

    seconds: float = Field(ge=0)


def _stored(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""


def verdict_changes(paper: str, execution: runner.Execution, profile: str) -> list[str]:
    """How the verdicts of a run depart from the committed ledger."""
    recorded = text.parse_csv(_stored(locations.COMMITTED_FIGURES / paper / "claims.csv"))
    fresh = text.parse_csv(execution.files.get("claims.csv", b""))
    changes = claims.changed_verdicts(recorded, fresh, shallow=profile == "quick")
    return [f"{paper}, claim {change}" for change in changes]


def _is_same(ours: bytes, theirs: bytes, is_picture: bool) -> bool:
    """Equal, but for line ends and for the last digits, which another machine may change."""
    both = [data.replace(b"\r\n", b"\n") for data in (ours, theirs)]
    if both[0] == both[1]:
        return True
    one, other = (_DECIMAL.split(_HASHED_ID.sub(b"", d) if is_picture else d) for d in both)

    def is_close(x: bytes, y: bytes) -> bool:
        if x.isdigit() and y.isdigit():  # counts
            return x == y
        margin = _POINTS if is_picture else 1e-13
        return math.isclose(float(x), float(y), rel_tol=1e-6, abs_tol=margin)

    return one[::2] == other[::2] and all(map(is_close, one[1::2], other[1::2]))


def is_relabelled(path: Path, data: bytes) -> bool:
    """Whether a stored SVG is this one but for hashed ids, which differ between processors."""
    return path.suffix == ".svg" and _HASHED_ID.sub(b"", _stored(path)) == _HASHED_ID.sub(b"", data)


def changed_files(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """Those of the `files` that a folder lacks, or has otherwise."""
    return [
        name
        for name, data in files.items()
        if not _is_same(data, _stored(folder / name), is_picture=name.endswith(".svg"))
    ]


def _compare(folder: Path, files: Mapping[str, bytes], spared: list[str], report: Report) -> None:
    """Report each file of a folder that is not one of `files`, is not `spared`, or is missing."""
    present = {path.name for path in folder.glob("[!.]*")}
    # `figures --format` leaves a figure's PDF or PNG beside it, and git ignores those.
    copies = {f"{Path(name).stem}.{kind}" for name in files for kind in ("pdf", "png")}
    for name in sorted(present - {*files, *spared, *copies}):
        report.faults.append(f"{name} is left over: no notebook makes it")
    drawers = {record.drawn_with(_stored(path)) for path in folder.rglob(record.FILE_NAME)}
    ours, uncompared = metadata.version("matplotlib"), 0
    for name in changed_files(folder, files):
        if name not in present:
            report.faults.append(f"{name} is missing")
        elif name.endswith(".svg") and drawers - {ours}:
            uncompared += 1
        else:
            kind = "is another picture" if name.endswith(".svg") else "has other numbers or words"
            report.faults.append(f"the committed {name} {kind} than the notebook's")
    if uncompared:
        report.notes.append(
            f"could not compare {uncompared} of the pictures: another matplotlib drew them, and "
            f"this one, {ours}, writes other bytes"
        )


def verify_top_folder() -> Report:
    """Check what `figures/` holds beside the papers' folders."""
    from nearcap_book import overview  # a rerun need not wait for matplotlib

    report, folder = Report(0), locations.COMMITTED_FIGURES
    _compare(folder, overview.files(folder), locations.papers(), report)
    return report


def verify(chosen: Mapping[str, ChapterParameters], seconds: float) -> dict[str, Report]:
    """Run each notebook on its record, which names the points; then simulate some of them."""
    epilogue = _VERIFY.format(seconds=seconds)
    jobs = [runner.Job(*pair, record="verify", epilogue=epilogue) for pair in chosen.items()]
    reports = {}
    for paper, execution in zip(chosen, runner.execute_together(jobs), strict=True):
        reports[paper] = report = Report(**json.loads(execution.files.pop(_REPORT)))
        _compare(locations.COMMITTED_FIGURES / paper, execution.files, [record.FILE_NAME], report)
        report.faults += verdict_changes(paper, execution, "full")
    return reports
