import html
import json
import os
import re
from contextlib import suppress
from dataclasses import replace
from xml.etree import ElementTree

import nbformat
import papermill
import pytest

from nearcap.montecarlo import record
from nearcap_book import runner, site, text
from processes import python, stored_batches

HOSTILE = r"""=1+1 <script>x</script> *b* $\nope{$ {n} [a](b) | "q" 'é' ``` --> {{ y }}"""


def snapshot(folder):
    files = [path for path in folder.rglob("*") if path.is_file()]
    return {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in files}


def edit_notebook(toy, old, new):
    path = toy / "notebooks" / "toy.ipynb"
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


@pytest.fixture
def committed(toy):
    """Figures of an earlier run, with a ledger that the toy's own contradicts."""
    folder = toy / "figures" / "toy"
    folder.mkdir(parents=True)
    (folder / "claims.csv").write_text("id,verdict\nlength,differs\n")
    (folder / "captions.csv").write_text("name\nfig01\nfig09\n")
    for name in ["fig01.svg", "fig09.svg", "notes.txt"]:
        (folder / name).write_text("old")
    return folder


@pytest.fixture
def no_pages(monkeypatch):
    """Jupyter Book takes seconds, and one test of it is enough."""
    monkeypatch.setattr(site, "build_page", lambda *arguments: None)
    monkeypatch.setattr(site, "build_book", lambda *arguments, **options: None)


def test_figures_are_brought_up_to_date_and_a_second_run_changes_no_file(
    nearcap, committed, tmp_path
):
    assert "length: differs became holds" in nearcap("figures --workers 1").stderr
    names = {"captions.csv", "claims.csv", "fig01.csv", "fig01.svg", "table1.csv", "notes.txt"}
    names.add("record.jsonl")
    assert {path.name for path in committed.iterdir()} == names
    assert "Quick profile" not in (committed / "captions.csv").read_text()
    picture = committed / "fig01.svg"
    clip = re.search(r'<clipPath id="(\w+)"', picture.read_text())[1]
    picture.write_text(picture.read_text().replace(clip, "p0123456789"))  # as another processor may
    before = snapshot(committed)
    nearcap("figures toy --workers 2 --cache", tmp_path / "empty")
    assert snapshot(committed) == before


def test_the_book_reads_the_record_and_verify_catches_changes(
    nearcap, toy, committed, tmp_path, no_pages
):
    (committed / "record.jsonl").write_text("never read")
    (committed / "notes.txt").unlink()
    nearcap("figures --workers 1")
    assert "unlike" not in nearcap("book --workers 1 --cache", tmp_path / "empty").stderr
    assert stored_batches(tmp_path / "empty") == 1
    assert "2 were redone whole; no faults" in nearcap("verify --workers 1").stdout

    table, channel = committed / "table1.csv", toy / "lib/nearcap/channels/awgn.py"
    table.write_text(table.read_text().replace("1000", "1001"))
    (committed / "captions.csv").rename(committed / "notes.txt")
    for name, old, new in [("fig01.svg", "#0072b2", "#d55e00"), ("claims.csv", "even", "odd")]:
        (committed / name).write_text((committed / name).read_text().replace(old, new))
    usual = channel.read_text()
    try:
        biased = "lambda self, bits, rng, usual=AWGN.transmit: usual(self, bits, rng) + 0.5"
        channel.write_text(f"{usual}\nAWGN.transmit = {biased}\n")
        faults = nearcap("verify toy --seconds 0 --workers 1", status=1).stderr
    finally:
        channel.write_text(usual)
    assert faults.count("gives other counts") == 2 and "table1.csv has other numbers" in faults
    assert "fig01.svg is another picture" in faults and "claims.csv has other" in faults
    assert "captions.csv is missing" in faults and "notes.txt is left over" in faults


def test_one_figure_is_rebuilt_with_its_points_and_the_rest_is_kept(nearcap, toy, tmp_path):
    edit_notebook(
        toy, "exec(os.", "chapter.simulator.run([Uncoded(7, AWGN(1))], Stop())\\nexec(os."
    )
    nearcap("figures --workers 1")
    folder = toy / "figures" / "toy"
    before, entries = snapshot(folder), list(record.read(folder / "record.jsonl").values())
    edit_notebook(toy, "Stop(10**15, params.frames)", "Stop(10**15, 10)")
    nearcap("figures toy --only fig01 --workers 1 --cache", tmp_path / "empty")
    changed = {path.name for path, state in snapshot(folder).items() if state != before[path]}
    assert changed == {"fig01.svg", "fig01.csv", "record.jsonl"}
    *fresh, kept = record.read(folder / "record.jsonl").values()
    assert [entry.estimates[0].frames for entry in fresh] == [10, 10] and kept == entries[-1]
    assert stored_batches(tmp_path / "empty") == 2


def test_reuse_simulates_only_the_points_that_the_record_lacks(nearcap, toy, tmp_path):
    nearcap("figures --workers 1")
    path = toy / "figures" / "toy" / "record.jsonl"
    before, (kept, _) = snapshot(path.parent), record.read(path).values()
    path.write_bytes(record.to_bytes([kept]))
    result = nearcap("figures --reuse --workers 1 --cache", tmp_path / "empty")
    assert "halfway" not in result.stderr
    assert {file: file.read_bytes() for file in before} == {f: s[0] for f, s in before.items()}
    # One batch of the recorded point is replayed, where a whole point has two.
    assert stored_batches(tmp_path / "empty") == 3


def test_a_copied_notebook_harms_nothing_and_the_tutorial_runs_with_the_book(
    nearcap, toy, monkeypatch
):
    built = {}
    monkeypatch.setattr(site, "build_book", lambda runs, _, **others: built.update(runs, **others))
    (toy / "notebooks" / "toy-Copy1.ipynb").write_text("never read")
    tutorial = nbformat.read(toy / "notebooks" / "toy.ipynb", 4)
    tutorial.cells = [nbformat.v4.new_code_cell("open('mine.csv', 'w').write('abc')")]
    nbformat.write(tutorial, toy / "notebooks" / "tutorial.ipynb")
    with open(toy / "_toc.yml", "a") as contents:
        contents.write("- file: notebooks/tutorial\n")
    for command in ("figures", "verify --seconds 0", "book"):
        nearcap(f"{command} --workers 1")
    assert [path.name for path in (toy / "figures").iterdir()] == ["toy"]
    assert list(built) == ["toy", "tutorial"] and not (toy / "mine.csv").exists()
    [cell] = built["tutorial"].notebook.cells
    assert cell.outputs[0].data["text/plain"] == "3"


def test_a_bug_in_a_command_shows_as_a_bug(nearcap, toy, monkeypatch):
    monkeypatch.setattr(runner, "execute", lambda *arguments, **options: int("bug"))
    with pytest.raises(ValueError, match="invalid literal"):
        nearcap("run toy --out new")


@pytest.mark.parametrize(
    "words, remark",
    [
        ("--seed 1 --seed=2", "--seed is given 2 times"),
        ("-pseed 1 --seed 2", "--seed is used, and not -p seed"),
        ("-p label --seed --seed 2 --format pdf --format png", ""),
    ],
)
def test_an_option_that_another_overrides_is_named(nearcap, toy, words, remark):
    notes = re.findall("note: (.*)", nearcap(f"run tyo --out new {words}", status=2).stderr)
    assert [each[: len(remark)] for each in notes] == [remark] * bool(remark)


def test_a_run_starts_again_if_the_record_proves_outdated_halfway(nearcap, toy, tmp_path, no_pages):
    edit_notebook(
        toy, "exec(os.", "chapter.simulator.run([Uncoded(7, AWGN(1))], Stop())\\nexec(os."
    )
    nearcap("figures --workers 1")
    path = toy / "figures" / "toy" / "record.jsonl"
    *early, late = (replace(entry, code="older") for entry in record.read(path).values())
    path.write_bytes(record.to_bytes([*early, replace(late, digests=[[0, "other counts"]])]))
    assert "halfway" in nearcap("run toy --profile full --workers 1 --out", tmp_path).stderr
    page = (tmp_path / "toy.ipynb").read_text()
    assert "simulated 3 points that a change of code has outdated" in page and "Notice" in page


@pytest.mark.parametrize("command", ["figures", "verify"])
def test_an_edited_cell_is_refused_before_it_can_spoil_the_figures(
    nearcap, toy, committed, command
):
    edit_notebook(toy, "n = 1000", "n = 6")
    before = snapshot(committed)
    assert "must hold the paper's values" in nearcap(command, status=2).stderr
    assert snapshot(committed) == before


def test_the_quick_profile_writes_elsewhere_and_shows_a_bar_on_the_terminal(toy, committed):
    pty = pytest.importorskip("pty")
    termios = pytest.importorskip("termios")
    before = snapshot(committed)
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    words = ["-m", "nearcap", "figures", "--profile", "quick", "--workers", "1", "--format", "png"]
    with python(*words, stderr=terminal) as process, open(screen, "rb", 0) as reader:
        os.close(terminal)
        shown = b""
        with suppress(OSError):  # how Linux tells that the terminal has closed
            while more := reader.read(4096):
                shown += more
        assert process.wait() == 0, shown
    assert re.search(rb"toy curve +\d+%", shown)
    assert snapshot(committed) == before
    assert (toy / "_build/figures/toy/fig01.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "words, fault, message",
    [
        ("figures", "1 / 0", "a cell of toy raised ZeroDivisionError"),
        ("figures", "int('bug')", "a cell of toy raised ValueError"),
        ("book", "Stop(max_frames=0)", "max_frames must be an integer"),
        ("run toy --only table1 --out _build/run", "os._exit(1)", "the kernel of toy died"),
    ],
)
def test_a_failing_cell_fails_the_command_and_spoils_nothing(
    nearcap, toy, committed, monkeypatch, words, fault, message
):
    monkeypatch.setenv("TOY_FAULT", fault)
    before = snapshot(committed)
    assert message in nearcap(f"{words} --workers 1", status=1).stderr
    assert snapshot(committed) == before and not (toy / "_build").exists()


def test_a_changed_verdict_fails_the_book(nearcap, committed, no_pages):
    before = snapshot(committed)
    assert "length: differs became holds" in nearcap("book --workers 1", status=1).stderr
    assert snapshot(committed) == before


def test_run(nearcap, toy, committed, tmp_path):
    before, out = snapshot(committed), tmp_path / "my run"
    (tmp_path / "mine.yaml").write_text("n: 7\nebn0: [-1, 1e-3]\nseed: 5\n")
    words = "run toy -p n 1e1 --profile full --format pdf --workers 1 -p label"
    nearcap(words, HOSTILE, "-f", tmp_path / "mine.yaml", "--out", out)
    assert snapshot(committed) == before

    run = json.loads((out / "run.json").read_text())
    chosen = {"n": 10, "ebn0": [-1, 0.001], "frames": 2000, "label": HOSTILE}
    assert run["parameters"] == chosen | {"profile": "full", "seed": 5}
    assert {"python", "nearcap", "numpy", "numba"} <= run["versions"].keys()
    assert {path.name for path in out.iterdir()} == {
        *run["files"],
        *["toy.ipynb", "run.json", "html"],
    }
    assert (out / "fig01.pdf").read_bytes().startswith(b"%PDF")
    assert text.read_csv(out / "claims.csv")[0]["verdict"] == "undecided"

    rows = text.read_csv(out / "fig01.csv")
    assert [row["ebn0_db"] for row in rows] == ["-1", "0.001"]
    assert rows[0]["label"] == "'" + HOSTILE  # so that a spreadsheet does not run it
    ElementTree.parse(out / "fig01.svg")
    page = (out / "html" / "index.html").read_text()
    assert "<script>x" not in page and "<em>b</em>" not in page
    shown = html.unescape(re.sub(r"<[^>]*>", "", page))
    assert re.search(r"The curve =.*\}\.", shown)[0] == f"The curve {HOSTILE}."

    notebook = nbformat.read(out / "toy.ipynb", 4)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert {output.output_type for output in outputs} == {"display_data"}  # and no progress bar
    assert str(tmp_path) not in nbformat.writes(notebook)


def test_only_with_the_record_of_a_run_and_an_edited_cell(nearcap, toy, tmp_path, no_pages):
    edit_notebook(toy, "n = 1000", "n = 2 * 3")
    edit_notebook(toy, "frames = 2000", "frames = 5")
    earlier = {"format": 1, "paper": "toy", "parameters": {"label": "again", "n": 1000}}
    (tmp_path / "run.json").write_text(json.dumps(earlier))
    (tmp_path / "fig01.svg").write_text("old")
    result = nearcap("run toy --only table1 -f", tmp_path / "run.json", "--out", tmp_path)
    assert "kept from an earlier run: fig01.svg" in result.stderr
    assert text.read_csv(tmp_path / "table1.csv") == [{"label": "again", "n": "1000"}]
    run = json.loads((tmp_path / "run.json").read_text())
    assert run["only"] == ["table1"] and run["parameters"]["frames"] == 5
    assert run["files"] == ["captions.csv", "claims.csv", "table1.csv"]


def test_plain_papermill_with_values_left_as_text(toy, tmp_path):
    given = {"n": 1e1, "ebn0": "-1,1/2", "frames": "1e2", "out": str(tmp_path), "workers": 1}
    with runner._own_kernel(tmp_path / "kernel"):  # the user's python3 may be another Python
        papermill.execute_notebook(
            "notebooks/toy.ipynb", None, given, kernel_name=runner._KERNEL, progress_bar=False
        )
    rows = text.read_csv(tmp_path / "fig01.csv")
    assert [(row["ebn0_db"], row["frames"]) for row in rows] == [("-1", "100"), ("0.5", "100")]


@pytest.mark.parametrize(
    "words, message",
    [
        ("run tyo --out new", "no paper 'tyo'; did you mean 'toy'?"),
        ("run toy -p lable x --out new", "did you mean 'label'?"),
        ("run toy -p n 0 --out new", "n must be greater than or equal to 1, got 0"),
        ("run toy -p ebn0 1,nan --out new", "ebn0[1] must be a finite number"),
        ("run toy -p out figures --out new", "out must be given as --out"),
        ("run toy --only fig1 --out new", "did you mean 'fig01'?"),
        ("run toy --sweep nn 1,2 --out new", "did you mean 'n'?"),
        ("run toy --sweep n 1,0 --out new", "n must be greater than or equal to 1, got 0"),
        ("run toy --sweep n 1,2,1 --out new", "must have different values, got 1 more than once"),
        ("run toy --sweep n 1:99 --out new", "must have 1 to 32 values, got 99"),
        ("run toy --sweep workers 1,2 --out new", "a parameter that changes results"),
        ("run toy --sweep n 1,2 -p n 3 --out new", "either with --sweep or on its own"),
        ("run toy --out figures/toy", "outside the committed figures"),
        ("run toy --out notebooks/../figures", "outside the committed figures"),
        ("run toy --out notebooks", "must not hold a toy.ipynb of its own"),
        ("run toy --out _toc.yml/new", "folder that can be written"),
        ("figures --profile quick --out figures", "outside the committed figures"),
        ("figures toy nothing", "no paper 'nothing'"),
        ("figures --only fig01", "--only must go with exactly one PAPER"),
        ("figures toy --only fig1", "did you mean 'fig01'?"),
        ("book --out figures", "outside the committed figures"),
        ("verify --seconds -1", "seconds must be"),
        ("book --workers -1", "workers must be"),
    ],
)
def test_refusals_come_before_a_kernel_starts(nearcap, toy, monkeypatch, words, message):
    monkeypatch.delattr(papermill, "execute_notebook")
    assert message in nearcap(words, status=2).stderr
    assert not (toy / "new").exists() and not (toy / "figures").exists()


def test_the_figures_of_another_checkout_are_safe_too(nearcap, toy, tmp_path):
    (tmp_path / "lib" / "nearcap").mkdir(parents=True)
    result = nearcap("run toy --out", tmp_path / "figures" / "toy", status=2)
    assert "outside the committed figures" in result.stderr


@pytest.mark.parametrize(
    "run, message",
    [
        ({"format": 2, "paper": "toy", "parameters": {}}, "got one of toy in format 2"),
        ({"format": 1, "paper": "other", "parameters": {}}, "got one of other in format 1"),
        (["a reader's own file"], "must not hold a run.json of its own"),
    ],
)
def test_a_run_overwrites_no_other_record(nearcap, toy, tmp_path, run, message):
    (tmp_path / "run.json").write_text(json.dumps(run))
    assert message in nearcap("run toy --out", tmp_path, status=2).stderr


def test_parameters_are_listed_with_their_meanings(nearcap, toy):
    listing = nearcap("parameters toy").stdout
    assert (
        re.search(r"n = 1000\s+bits in a frame \(at least 1\)", listing)
        and "fig01, table1" in listing
    )
