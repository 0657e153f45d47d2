"""A run of a notebook, compared with what `figures/` holds."""

import json
import math
from collections.abc import Mapping
from itertools import zip_longest
from pathlib import Path

from pydantic import Field

from nearcap.book import claims, locations, runner, text
from nearcap.book.chapter import ITEM_NAME
from nearcap.book.parameters import ChapterParameters, Parameters
from nearcap.montecarlo.verification import Report

_REPORT = "report.json"
_VERIFY = f"""\
import json, pathlib
pathlib.Path(chapter.parameters.out, {_REPORT!r}).write_text(
    json.dumps(vars(chapter.simulator.verify({{seconds!r}})))
)"""


class Allowance(Parameters):
    """The time that `nearcap verify` may take."""

    seconds: float = Field(ge=0)


def _committed(paper: str, name: str) -> bytes:
    path = locations.COMMITTED_FIGURES / paper / name
    return path.read_bytes() if path.is_file() else b""


def verdict_changes(paper: str, execution: runner.Execution, profile: str) -> list[str]:
    """How the verdicts of a run depart from the committed ledger."""
    recorded = text.parse_csv(_committed(paper, "claims.csv"))
    fresh = text.parse_csv(execution.files.get("claims.csv", b""))
    changes = claims.changed_verdicts(recorded, fresh, shallow=profile == "quick")
    return [f"{paper}, claim {change}" for change in changes]


def changed_files(paper: str, execution: runner.Execution) -> list[str]:
    """The files of a run that are not the committed ones, byte for byte."""
    return [name for name, data in execution.files.items() if data != _committed(paper, name)]


def _is_same_field(ours: str | None, theirs: str | None) -> bool:
    try:  # computed curves may differ in their last digits on another machine
        return ours == theirs or math.isclose(
            float(ours or ""), float(theirs or ""), rel_tol=1e-6, abs_tol=1e-13
        )
    except ValueError:
        return False


def _changed_numbers(paper: str, execution: runner.Execution) -> list[str]:
    def is_same(name: str) -> bool:
        tables = map(text.parse_csv, [execution.files[name], _committed(paper, name)])
        return all(
            _is_same_field(ours.get(column), theirs.get(column))
            for ours, theirs in zip_longest(*tables, fillvalue=dict[str, str]())
            for column in ours | theirs
        )

    names = [Path(name) for name in changed_files(paper, execution)]
    items = [
        path.name for path in names if path.suffix == ".csv" and ITEM_NAME.fullmatch(path.stem)
    ]
    return [f"the committed {name} has other numbers" for name in items if not is_same(name)]


def verify(chosen: Mapping[str, ChapterParameters], seconds: float) -> dict[str, Report]:
    """Run each notebook on its record, which names the points; then simulate some of them."""
    epilogue = _VERIFY.format(seconds=seconds)
    jobs = [runner.Job(*pair, record="verify", epilogue=epilogue) for pair in chosen.items()]
    reports = {}
    for paper, execution in zip(chosen, runner.execute_together(jobs), strict=True):
        reports[paper] = report = Report(**json.loads(execution.files[_REPORT]))
        report.faults += _changed_numbers(paper, execution)
        report.faults += verdict_changes(paper, execution, "full")
    return reports
