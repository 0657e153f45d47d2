"""A chapter's page before Sphinx sees it, and its notebook as JupyterLab reads it."""

import re
from unittest import mock

import nbformat
import pybtex.database
import pytest
from nbformat import v4

from nearcap.errors import InputError
from nearcap_book import Chapter, Scene, locations, runner
from nearcap_book.site import chapter_page, standalone
from nearcap_book.site.folding import folded
from nearcap_book.site.paper import Paper
from nearcap_book.site.results import Results, items_named
from tools.pages import toy_chapter

# A role, a directive, a colon fence, a target, an equation's label and a comment.
MYST = re.compile(r"\{[a-z][\w:-]*\}`|^ *```+\{|^ *:::|^\([\w-]+\)=$|^\$\$ \(|^% ", re.MULTILINE)


def shown(markdown, **options):
    output = v4.new_output("display_data", {"text/markdown": markdown})
    return v4.new_code_cell("code", outputs=[output], **options)


@pytest.mark.parametrize("paper", locations.papers())
def test_a_notebook_is_plain_markdown_and_cites_known_works(paper):
    cells = runner.load(paper).cells
    assert not [
        found for c in cells if c.cell_type == "markdown" for found in MYST.findall(c.source)
    ]
    sources = "\n".join(cell.source for cell in cells)
    assert "{cite" not in sources
    cited = set(re.findall(r"bibliography\.md#([^)]*)\)", sources))
    known = pybtex.database.parse_file(locations.SOURCES / "references.bib").entries
    assert cited and not cited - set(known)


@pytest.mark.parametrize("myst", ["{eq}`a`", "```{note}", ":::{div}", "(a)=", "$$ (a)", "% a"])
def test_myst_is_recognised(myst):
    assert MYST.search(f"Text.\n{myst}\n")


def test_each_section_of_the_appendix_folds_under_its_heading():
    holds = '<span id="claim-a" class="claim"></span><strong class="verdict holds">'
    text = v4.new_markdown_cell
    cells = [text("# Title"), text("## Story\n\n### Part"), text("## Appendix\n\nWhy.\n\n### A\na")]
    cells += [shown(holds), text("### B\n\nb"), shown("table"), text("## After")]
    said = [
        c.source + "".join(o.data["text/markdown"] for o in c.get("outputs", []))
        for c in folded(cells)
    ]
    parts = re.findall(r"#+ \w+|</?details|claim-a|table", "\n".join(said))
    assert " ".join(parts) == (
        "# Title ## Story ### Part ## Appendix ### A <details <details claim-a </details </details "
        "### B <details table </details ## After"
    )


def test_the_book_shares_the_player_and_offers_the_trace():
    scene = Scene("Round", ["One.", "Two."])
    scene.panel(("x", 0, 1), ("y", 0, 1)).dots([[0], [1]], 0.5)
    with mock.patch("IPython.display.display") as display:
        Chapter.motion(Chapter.__new__(Chapter), scene, "A caption.", "A dot")
    outputs = [v4.new_output("display_data", call.args[0]) for call in display.call_args_list]
    cells = [
        v4.new_markdown_cell("# Title"),
        v4.new_code_cell("", metadata={"tags": ["parameters"]}),
        v4.new_code_cell("profile = 'full'", metadata={"tags": ["injected-parameters"]}),
        v4.new_code_cell("code", outputs=outputs),
    ]
    files = chapter_page.in_book(Results("toy", runner.Execution(v4.new_notebook(cells=cells), {})))
    picture, caption = nbformat.reads(files["notebooks/toy.ipynb"].decode(), 4).cells[-1].outputs
    assert "<script" in outputs[0].data["text/html"]
    assert re.findall("<(script|style|img|nearcap-player)", picture.data["text/html"]) == [
        "nearcap-player"
    ]
    address = re.search(r'href="\.\./([^"]*)"', caption.data["text/markdown"])[1]
    assert files[address].decode() == scene.trace()


@pytest.mark.parametrize(("address", "count"), [("", 0), ("https://github.com/someone/copy", 2)])
def test_both_pages_have_launch_buttons_if_the_repository_is_known(monkeypatch, address, count):
    monkeypatch.setenv(standalone.REPOSITORY_VARIABLE, address)
    files = chapter_page.in_book(Results("toy", runner.Execution(toy_chapter.execute("full"), {})))
    for page in ("toy", "toy-beyond"):
        source = files[f"notebooks/{page}.ipynb"].decode()
        assert source.count("someone/copy") == count and "Download the notebook" in source


@pytest.mark.parametrize(
    ("where", "names"),
    [
        ("Figure 2", ["fig02"]),
        ("Section V-A and Fig. 10", ["fig10"]),
        ("Figs. 9, 10 and 12", ["fig09", "fig10", "fig12"]),
        ("Tables II and III", ["table2", "table3"]),
        ("Fig. 4b, Introduction", ["fig04"]),
        ("Theorem 2", []),
    ],
)
def test_a_claims_place_names_its_figures_and_tables(where, names):
    assert items_named(where) == names


def test_a_misspelt_key_of_a_papers_description_is_refused(tmp_path, monkeypatch):
    (tmp_path / "toy").mkdir()
    (tmp_path / "toy" / "paper.yaml").write_text("autors: [Someone]")
    monkeypatch.setattr("importlib.resources.files", lambda package: tmp_path)
    with pytest.raises(InputError, match=r"(?s)paper\.yaml must describe a paper.*autors"):
        Paper.read("toy")
