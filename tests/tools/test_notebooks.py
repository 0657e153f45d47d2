"""What every chapter promises a reader who edits or reruns it."""

import ast
import re
import subprocess
import sys

import pytest

from nearcap.montecarlo import record
from nearcap_book import locations, runner, text
from nearcap_book.parameters import chapter_model
from nearcap_book.site import parts
from nearcap_book.site.paper import Paper

each_paper = pytest.mark.parametrize("paper", locations.papers())


def code_of(cells):
    return "\n\n".join(cell.source for cell in cells if cell.cell_type == "code")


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
def test_the_description_is_whole_and_the_first_cell_cites_the_paper(paper):
    about, first = Paper.read(paper), " ".join(runner.load(paper).cells[0].source.split())
    assert about.title and about.authors and about.idea and about.beyond
    assert (locations.COMMITTED_FIGURES / paper / f"{about.figure}.svg").is_file()
    assert about.title.lower() in first.lower()
    assert all(author.split()[-1] in first for author in about.authors)
    assert f"bibliography.md#{about.citation})" in first


@each_paper
def test_the_paper_comes_first_and_the_second_part_judges_no_claim(paper):
    first, second = parts.split(paper, runner.load(paper).cells).values()
    assert second[0].source.startswith("# Beyond the paper")
    assert not re.search(r"chapter\.(judge|ledger|summary|motion)\(", code_of(second))
    assert not re.search(r'"(fig\d\d|table\d)"', code_of(second))
    assert "chapter.standings(" in code_of(second) and "chapter.standings(" not in code_of(first)
    assert "chapter.summary(" in code_of(first)
    assert code_of(first).rindex("chapter.judge(") < code_of(first).index("chapter.ledger(")


@each_paper
def test_there_are_three_or_four_exercises_and_each_has_a_solution(paper):
    cells = parts.split(paper, runner.load(paper).cells)[paper]
    places = [place for place, cell in enumerate(cells) if "exercise" in runner.tags(cell)]
    assert len(places) in (3, 4)
    for number, place in enumerate(places, 1):
        assert re.search(rf"(?m)^### Exercise {number}: ", cells[place].source)
        assert "solution" in runner.tags(cells[place + 1])
    solutions = [cell for cell in cells if "solution" in runner.tags(cell)]
    assert code_of(solutions) and "chapter.simulator" not in code_of(solutions)
    # A heading would end the section, and the solution's fold with it.
    assert not any(re.search(r"(?m)^#+ ", c.source) for c in solutions if c.cell_type == "markdown")


@each_paper
def test_each_figure_and_table_has_a_topic_and_its_place_in_the_order(paper):
    captions = text.read_csv(locations.COMMITTED_FIGURES / paper / "captions.csv")
    assert [row["name"] for row in captions if not row.get("topic")] == []
    own = sorted(row["name"] for row in captions if not row["name"].startswith("extra_"))
    assert sorted(Paper.read(paper).order) in ([], own)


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
    for item in [runner.PART_ONE, *runner.item_names(paper)]:
        (tmp_path / f"{item}.py").write_text(code_of(runner.load(paper, [item]).cells), "utf-8")
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--no-cache", "--select=F821"]
    result = subprocess.run([*command, tmp_path], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


@each_paper
def test_the_committed_figures_are_the_notebooks_own(paper):
    captions = text.read_csv(locations.COMMITTED_FIGURES / paper / "captions.csv")
    # An item that the code never names is a group of claims, with no file of its own.
    code = code_of(runner.load(paper).cells).replace("chapter.standings(", '"extra_standings"')
    shown = [name for name in runner.item_names(paper) if f'"{name}"' in code]
    assert sorted(row["name"] for row in captions) == shown
