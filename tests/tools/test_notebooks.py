"""What every chapter promises a reader who edits or reruns it."""

import ast
import subprocess
import sys

import pytest

from nearcap.montecarlo import record
from nearcap_book import locations, runner, text
from nearcap_book.parameters import chapter_model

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
    code = code_of(runner.load(paper)).replace("chapter.standings(", '"extra_standings"')
    shown = [name for name in runner.item_names(paper) if f'"{name}"' in code]
    assert sorted(row["name"] for row in captions) == shown
