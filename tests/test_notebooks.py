"""What every chapter promises a reader who edits or reruns it."""

import ast
import csv
import io
import re
import subprocess
import sys
from pathlib import Path

import pytest

from nearcap.book import locations, runner, text
from nearcap.book.parameters import chapter_model, read_file
from nearcap.montecarlo import record

each_paper = pytest.mark.parametrize("paper", locations.papers())


def code_of(notebook):
    return "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")


@each_paper
def test_the_parameters_cell_holds_the_defaults(paper):
    [cell] = [cell for cell in runner.load(paper).cells if "parameters" in runner.tags(cell)]
    values = {
        line.targets[0].id: ast.literal_eval(line.value) for line in ast.parse(cell.source).body
    }
    model = chapter_model(paper)
    assert set(values) == set(model.model_fields)
    assert model.read(values) == model()


@each_paper
def test_no_output_is_stored(paper):
    assert not any(cell.get("outputs") for cell in runner.load(paper).cells)


@each_paper
def test_no_cell_is_too_long_to_read(paper):
    cells = [cell for cell in runner.load(paper).cells if cell.cell_type == "code"]
    assert max(len(cell.source.splitlines()) for cell in cells) <= 40


@each_paper
def test_each_difference_has_a_kind_and_each_erratum_is_an_error(paper):
    folder = locations.COMMITTED_FIGURES / paper
    ledger = {row["id"]: row for row in text.read_csv(folder / "claims.csv")}
    assert all(bool(row["kind"]) == (row["verdict"] == "differs") for row in ledger.values())
    errata = text.read_csv(folder / "errata.csv") if (folder / "errata.csv").exists() else []
    assert all(ledger[row["id"]]["kind"] == "error" and all(row.values()) for row in errata)


def test_the_record_is_whole_and_small():
    paths = [locations.COMMITTED_FIGURES / name / record.FILE_NAME for name in locations.papers()]
    assert all(map(record.read, paths))
    assert sum(path.stat().st_size for path in paths) < 2_000_000


@each_paper
def test_each_item_defines_the_names_that_it_uses(paper, tmp_path):
    for item in runner.item_names(paper):
        (tmp_path / f"{item}.py").write_text(code_of(runner.load(paper, [item])), "utf-8")
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--no-cache", "--select=F821"]
    result = subprocess.run([*command, tmp_path], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


@each_paper
def test_the_committed_figures_are_the_notebooks_own(paper):
    captions = text.read_csv(locations.COMMITTED_FIGURES / paper / "captions.csv")
    # An item that the code never names is a group of claims, with no file of its own.
    code = code_of(runner.load(paper))
    shown = [name for name in runner.item_names(paper) if f'"{name}"' in code]
    assert sorted(row["name"] for row in captions) == shown


@each_paper
def test_changed_parameters_change_figures_and_turn_no_verdict(paper):
    changes = read_file(Path(__file__).with_name(paper) / "changed_parameters.yaml")
    run = runner.execute(paper, chapter_model(paper).read(changes | {"workers": 1}))
    committed = locations.COMMITTED_FIGURES / paper

    def column(name, key, value):
        fresh = csv.DictReader(io.StringIO(run.files[name].decode()))
        recorded = text.read_csv(committed / name)
        return [{row[key]: row[value] for row in rows} for rows in (fresh, recorded)]

    fresh, recorded = column("claims.csv", "id", "verdict")
    assert all(verdict in ("undecided", recorded.get(name)) for name, verdict in fresh.items())
    fresh, _ = column("claims.csv", "id", "recomputed")
    assert any(result.startswith("not judged, because this run") for result in fresh.values())

    fresh, recorded = column("captions.csv", "name", "caption")
    reworded = [name for name in fresh if fresh[name][:-17] != recorded.get(name, "")]
    assert len(reworded) >= 2
    assert any(
        run.files[f"{name}.svg"] != (committed / f"{name}.svg").read_bytes()
        for name in reworded
        if f"{name}.svg" in run.files
    )
    said = [
        output.get("data", {}).get("text/markdown", "")
        for cell in run.notebook.cells
        for output in cell.get("outputs", [])
    ]
    assert not re.findall(r".{0,60}\bnan\b", "\n".join(said))
