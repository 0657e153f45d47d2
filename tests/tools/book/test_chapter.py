"""What a `Chapter` shows, and when it withholds it."""

import re

import IPython.display
import pytest

from nearcap_book import Chapter, chapter, text
from nearcap_book.claims import Claim
from nearcap_book.comparisons import Comparison
from nearcap_book.parameters import ChapterParameters
from processes import PATIENCE_SECONDS, python


class Parameters(ChapterParameters):
    n: int = 8
    rate: float = 0.5


@pytest.fixture
def page(monkeypatch):
    """The Markdown of each output, as a notebook holds it after any updates."""
    outputs = {}

    def display(bundle, raw, display_id=None, update=False):
        assert update == (display_id in outputs)
        outputs[display_id or len(outputs)] = bundle["text/markdown"]

    monkeypatch.setattr(IPython.display, "display", display)
    monkeypatch.setattr(chapter, "chapter_model", lambda paper: Parameters)
    return outputs.values()


def conclude_all(out, **given):
    run = Chapter("toy", {"profile": "full", "workers": 1, "out": str(out)} | given)
    run.conclude("About n.", uses=["n"], sampled=False)
    run.conclude(lambda: "About the samples.")
    run.summary("It holds.")
    run.answer("Good.", lambda: "Yes.")


def test_the_books_own_run_shows_every_conclusion(page, tmp_path):
    conclude_all(tmp_path)
    assert len(page) == 5 and "leaves out" not in "".join(page)
    assert {path.name for path in tmp_path.iterdir()} == {"answer.csv", "summary.csv"}


@pytest.mark.parametrize(
    "given, reason, kept",
    [
        ({"n": 9}, "changes `n`.", []),
        ({"rate": 0.1, "seed": 2}, "has another seed and changes `rate`.", ["About n."]),
        ({"profile": "quick"}, "takes fewer samples.", ["About n."]),
    ],
)
def test_any_other_run_withholds_them_and_says_so_once(page, tmp_path, given, reason, kept):
    conclude_all(tmp_path, **given)
    note, *rest = page
    assert note.count("leaves out") == 1 and note.endswith(f"because it {reason}")
    assert rest == kept and not any(tmp_path.iterdir())


@pytest.mark.parametrize("in_runner", ["", "1"])
def test_links_into_the_book_show_only_where_there_is_a_book(page, monkeypatch, in_runner):
    monkeypatch.setenv("NEARCAP_RUNNER", in_runner)
    kept = "[this](#fig01), [that](https://example.org/a.md) and $a[i](x)$"
    Chapter("toy", {"workers": 1}).say(f"[BER](../pages/glossary.md#ber), {kept}")
    assert list(page)[-1] == ("[BER](../pages/glossary.md#ber), " if in_runner else "BER, ") + kept


def test_the_ledgers_totals_count_the_claims_that_are_judged_after_it(page, tmp_path):
    def claim(name, finding):
        return Claim(name, "Fig. 1", "It rises", "rises", "We see", Comparison(finding, ""))

    run = Chapter("toy", {"workers": 1, "out": str(tmp_path)})
    run.judge([claim("early", True)])
    run.ledger()
    run.judge([claim("late", False), claim("later", False)])
    [totals] = re.findall(r"All claims: (.*?)</summary>", "".join(page))
    assert re.sub("<.*?>", "", totals) == "2 differs, 0 undecided, 1 holds"
    verdicts = [row["verdict"] for row in text.read_csv(tmp_path / "claims.csv")]
    assert verdicts == ["holds", "differs", "differs"]


def test_what_the_notebooks_import_needs_nothing_that_colab_lacks():
    program = """
import ast, json, sys
sys.modules.update(dict.fromkeys(["loky", "papermill", "jupyter_book", "myst_nb"]))
import nearcap_book
from nearcap_book import *
from nearcap_book import locations
for name in locations.notebooks():
    for cell in json.loads((locations.NOTEBOOKS / f"{name}.ipynb").read_bytes())["cells"]:
        if cell["cell_type"] == "code":
            for node in ast.parse("".join(cell["source"])).body:
                if isinstance(node, ast.Import | ast.ImportFrom):
                    exec(ast.unparse(node), {})
nearcap_book.Chapter(locations.papers()[0], {})
"""
    with python("-c", program) as process:
        _, errors = process.communicate(timeout=PATIENCE_SECONDS)
    assert process.returncode == 0, errors
