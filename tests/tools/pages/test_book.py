"""A whole book, built from the real pages around a toy chapter."""

import json
import shutil
from pathlib import Path

import nbformat
import pytest
import yaml
from bs4 import BeautifulSoup
from nbformat import v4

from nearcap_book import locations, site, text
from nearcap_book.runner import Execution
from nearcap_book.site.paper import Paper
from tools.pages import toy_chapter

PAPER = "toy"
FIRST, SECOND = f"notebooks/{PAPER}.html", f"notebooks/{PAPER}-beyond.html"


def use_sources(patch, folder):
    """Build from a copy of the real sources, with no figures and one more reference."""
    for name in ["_config.yml", "_toc.yml", "index.md", "references.bib"]:
        shutil.copy(locations.SOURCES / name, folder)
    for name in ["_static", "docs", "pages"]:
        shutil.copytree(locations.SOURCES / name, folder / name)
    with (folder / "references.bib").open("a") as file:
        file.write("\n@misc{toy_lines, author = {Nearcap}, title = {On lines}, year = 2026}\n")
    patch.setattr(locations, "SOURCES", folder)
    patch.setattr(locations, "COMMITTED_FIGURES", folder / "figures")


def read(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser").article


def words(element):
    return " ".join(element.get_text().split())


def lesson(metadata):
    cells = [v4.new_markdown_cell("# A tutorial"), v4.new_code_cell("simulate()")]
    return Execution(v4.new_notebook(cells=cells, metadata=metadata), {})


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    sources = tmp_path_factory.mktemp("sources")
    notebook = toy_chapter.execute("full", sources / "figures" / PAPER)
    with pytest.MonkeyPatch.context() as patch:
        use_sources(patch, sources)
        patch.setattr(Paper, "read", lambda paper: toy_chapter.ABOUT)
        # The real manual points into the real chapters.
        for path in (sources / "docs").glob("*.md"):
            path.write_text("# A page of the manual\n")
        contents = yaml.safe_load((sources / "_toc.yml").read_text("utf-8"))
        for part in contents["parts"]:
            if part["caption"] == "The five papers":
                part["chapters"] = [{"file": f"notebooks/{PAPER}"}]
        (sources / "_toc.yml").write_text(yaml.dump(contents))
        files = {path.name: path.read_bytes() for path in (sources / "figures" / PAPER).iterdir()}
        runs = {PAPER: Execution(notebook, files)}
        site.build_book(runs, sources / "html", tutorial=lesson(notebook.metadata))
    return sources / "html"


def follow(book, link, page="pages/any.html"):
    """The element that a link in a page leads to."""
    other, _, anchor = link["href"].partition("#")
    return read((book / page).parent / other if other else book / page).find(id=anchor)


def ledger(book):
    """The paragraph of each claim in "What holds"."""
    return [mark.parent for mark in read(book / "pages/what-holds.html").select(".claim")]


def test_what_holds_opens_with_the_errata_and_folds_the_rest(book):
    page = read(book / "pages/what-holds.html")
    [erratum] = page.select(".erratum")
    assert r"The corrected statement. It is \(\lambda\)." in words(erratum)
    assert not erratum.find_parent("details")
    assert r"differs error (5). \(y=2x\)" in words(erratum)
    assert "The paper gives “2”" in words(erratum.select_one(".rule"))
    assert all(claim.find_parent("details") for claim in ledger(book)[1:])
    assert [(words(claim.strong), words(claim.a)) for claim in ledger(book)] == [
        ("differs", "(5)"),
        ("differs", "Lemma 4"),
        ("undecided", "Remark 3"),
        ("holds", "Fig. 2"),
        ("holds", "Fig. 1"),
        ("holds", "Example 2"),
    ]


def test_each_claim_links_to_the_cell_that_shows_it(book):
    shown = [words(follow(book, claim.a).parent) for claim in ledger(book)]
    assert shown == list(map(words, ledger(book)))


def test_a_claims_text_stays_text(book):
    assert toy_chapter.AWKWARD in words(follow(book, ledger(book)[1].a).parent)
    assert toy_chapter.AWKWARD in words(ledger(book)[1])


def test_a_verdict_keeps_its_rule_in_a_fold_under_it(book):
    page = read(book / FIRST)
    for name, printed in [("claim-alone", "straight"), ("claim-wrong", "0.25")]:
        fold = page.find(id=name).parent.find_next_sibling()
        assert "rule" in fold["class"] and printed in words(fold)


def test_the_tally_counts_each_verdict_and_links_to_its_list(book):
    paper, total = read(book / "pages/what-holds.html").select(".tally tbody tr")
    assert [words(cell) for cell in paper.select("td")] == ["A toy chapter", "2", "1", "3"]
    assert [words(cell) for cell in total.select("td")] == ["All 6 claims", "2", "1", "3"]
    lists = [follow(book, link).find_next(class_="verdict") for link in paper.select("a")[1:]]
    assert [words(badge) for badge in lists] == ["differs", "undecided", "holds"]


def test_the_gallery_has_the_papers_items_first_with_captions_and_alt_text(book):
    table, figure, extra = read(book / "pages/gallery.html").select(".exhibit")
    assert figure.img["alt"] == 'A "line" <rising>'
    assert (figure.img["width"], figure.img["height"]) == ("576", "288")  # 6 by 3 inches
    assert r"Figure 1: A rising line. The line \(y = \sqrt{x^2}\)." in words(figure)
    assert [words(cell) for cell in table.select("td")[:3]] == ["1", "0.5", "0.33333"]
    assert words(table.th) == "Heading 1"
    assert "Extra figure" in words(extra) and "CSV" not in words(extra)


def test_the_gallery_names_each_figure_in_words(book):
    names = map(words, read(book / "pages/gallery.html").select(".thumbnails a"))
    assert list(names) == ["Figure 1 A rising line", "Extra figure Nothing drawn"]


def test_the_gallerys_downloads_are_the_runs_files(book):
    links = read(book / "pages/gallery.html").select("a[download]")
    served = {Path(a["href"]).name: (book / "pages" / a["href"]).read_bytes() for a in links}
    assert set(served) == {"fig01.svg", "fig01.csv", "table1.csv", "extra_empty.svg"}
    for name, data in served.items():
        assert data == (book.parent / "figures" / PAPER / name).read_bytes()


def test_the_gallery_links_to_each_item_in_its_chapter(book):
    links = read(book / "pages/gallery.html").find_all("a", string="In the chapter")
    assert [follow(book, link)["id"] for link in links] == [
        "caption-table1",
        "fig01",
        "extra_empty",
    ]


def test_a_chapter_offers_its_notebook_and_each_items_data_and_command(book):
    page = read(book / FIRST)
    notebook, *data = (book / "notebooks" / link["href"] for link in page.select("a[download]"))
    cells = nbformat.read(notebook, 4).cells
    assert {"slope = 1", "_diagram"} <= {cell.source for cell in cells}
    assert not any(cell.get("outputs") or "profile =" in cell.source for cell in cells)
    assert [path.name for path in data] == ["fig01.csv", "fig01.svg", "table1.csv"]
    assert data[0].read_text() == "x,y\n0,0\n1,1\n"
    commands = list(map(words, page.select(".files code")))
    assert commands[0] == "nearcap run toy --only fig01 --profile full --out mine"


def test_what_holds_in_a_section_is_one_folded_line(book):
    page = read(book / FIRST)
    fold = page.find(id="claim-alone").find_parent("details")
    assert words(fold.summary) == "holds 3 claims of this section"
    assert len(fold.select(".claim")) == 3
    assert not page.find(id="claim-wrong").find_parent("details")


def test_a_chapter_opens_with_its_summary_and_then_its_index(book):
    page = read(book / FIRST)
    citation, summary, heading = page.select("p")[:3]
    assert words(citation).startswith("It follows")
    assert words(summary) == "What we found. The line rises."
    assert heading.find_parent(class_="chapter-index")
    assert words(page).count("What we found") == 1


def test_the_index_has_the_papers_items_in_its_order_with_their_verdicts(book):
    rows = read(book / FIRST).select(".chapter-index tbody tr")
    assert [list(map(words, row.select("td"))) for row in rows] == [
        ["Table 1", "Fractions", "1 holds"],  # judged in a cell with its tag
        ["Figure 1", "A rising line", "1 holds"],  # named by the claim
        ["The text", "Theorems, formulas and remarks", "1 holds 1 undecided 2 differ"],
        ["In all", "6 claims, each counted once", "3 hold 1 undecided 2 differ"],
    ]
    places = [follow(book, link, FIRST)["id"] for row in rows[:2] for link in row.select("a")]
    assert places == ["caption-table1", "claim-alone", "fig01", "claim-plain"]
    assert "(5): The slope is wrong." in words(read(book / FIRST).select_one(".index-notes"))


def test_the_front_page_shows_each_paper_with_the_counts_of_its_run(book):
    card = read(book / "index.html").select_one(".paper")
    assert words(card.find_previous("h2")).startswith("On lines")
    assert words(card.select_one(".authors")) == "A. Nearcap and B. Other"
    assert card.find("a", string="the paper")["href"] == toy_chapter.ABOUT.link
    assert words(card.em) == "straight" and card.img["src"].endswith("toy/fig01.svg")
    assert words(card.select_one(".counts").parent) == (
        "We reproduce its 1 figure and 1 table. "
        "Of the 6 claims that we check, 3 hold, 1 is undecided and 2 differ. "
        "Of the differences, 1 changes a result."
    )
    assert len(text.read_csv(book.parent / "figures" / PAPER / "claims.csv")) == 6


def test_the_second_part_is_a_page_that_the_contents_did_not_list(book):
    assert "beyond" not in (book.parent / "_toc.yml").read_text().replace("pages/beyond", "")
    whole = BeautifulSoup((book / "pages/beyond.html").read_text("utf-8"), "html.parser")
    assert whole.select_one(".right-next")["href"] == f"../{SECOND}"
    assert words(whole.select_one(f".bd-docs-nav a[href='../{SECOND}']")) == "Beyond: A toy chapter"
    assert [image["id"] for image in read(book / FIRST).select("img")] == ["fig01"]
    assert [image["id"] for image in read(book / SECOND).select("img")] == ["extra_empty"]


def test_a_link_within_a_notebook_crosses_to_its_other_page(book):
    onward = read(book / FIRST).find("a", string="own study")
    assert words(follow(book, onward, FIRST).h2).startswith("The authors' axes")
    back = read(book / SECOND).find("a", string="the table")
    assert words(follow(book, back, SECOND)) == "Table 1."


@pytest.mark.parametrize(
    ("page", "old", "new"),
    [
        (FIRST, "long-formulas", "wide-formulas"),
        (FIRST, "the-authors-axes", "the-authors-axes"),
        (FIRST, "caption-extra_empty", "caption-extra_empty"),
        (FIRST, "extra_blank", "extra_empty"),
        (FIRST, "caption-extra_blank", "extra_empty"),
        ("pages/gallery.html", "toy-extra_blank", "toy-extra_empty"),
        ("pages/glossary.html", "standings", "comparison"),
        ("pages/api.html", "nearcap.book.Chapter", "nearcap_book.Chapter"),
    ],
)
def test_an_old_anchor_is_a_link_to_its_content(book, page, old, new):
    place = follow(book, read(book / page).find("a", id=old, class_="moved"), page)
    assert place["id"] == new and "moved" not in place.get("class", [])


def test_an_exercise_shows_and_its_solution_is_one_fold(book):
    fold = read(book / FIRST).select_one("details.solution")
    assert words(fold) == "Solution It is one. rise / run"
    assert not fold.has_attr("open") and not fold.select("details")
    assert words(fold.find_previous_sibling("p")) == "Find it."


def test_the_tutorial_shows_its_code(book):
    code = read(book / "notebooks/tutorial.html").pre
    assert words(code) == "simulate()" and not code.find_parent("details")


def test_the_search_index_has_each_passage_with_an_anchor_that_exists(book):
    script = (book / "searchindex.js").read_text()
    index = json.loads(script.partition("=")[2].removesuffix(";"))
    for entry in index:
        anchors = {element["id"] for element in read(book / entry["page"]).select("[id]")}
        assert {passage[1] for passage in entry["passages"]} <= anchors, entry["page"]
    [passages] = [entry["passages"] for entry in index if entry["page"] == FIRST]
    labelled = {anchor: label for _, anchor, label, _ in passages}
    assert (labelled["fig01"], labelled["claim-wrong"]) == ("Figure 1", "Lemma 4")


def test_a_chapter_lists_the_works_that_it_cites_for_print(book):
    [reference] = read(book / FIRST).select(".print-only li")
    assert "On lines" in words(reference)


def test_a_citation_leads_to_its_entry(book):
    link = read(book / FIRST).find("a", string="Nearcap")
    assert "On lines" in words(follow(book, link))


def test_a_chapters_parameters_are_folded_with_this_runs_values(book):
    folded = read(book / FIRST).details
    assert "Show the parameters" in words(folded.summary)
    assert words(folded.pre) == "slope = 1 profile = 'full'"


def test_folded_cells_with_nothing_between_them_share_a_fold(book):
    _, *folds = read(book / FIRST).select("details pre")
    assert list(map(words, folds)) == [
        "prepare _figure",
        "_table",
        "_holding _claims",
        "rise / run",
        "_closing",
    ]


def test_a_chapters_figure_opens_at_full_size(book):
    image = read(book / FIRST).find(id="fig01")
    assert image.parent["href"] == image["src"]
    assert b"<svg" in (book / "notebooks" / image["src"]).read_bytes()


def test_the_api_page_shows_docstrings_as_they_are_written(book):
    page = read(book / "pages/api.html")
    transmit = page.find(id="nearcap.channels.BEC.transmit")  # inherited from a private class
    assert words(transmit).startswith("transmit(bits, rng)")
    assert "C(c x*) + c (1 - x*)^2" in words(page)
    assert ">>> AWGN.from_ebn0(0, rate=0.5).sigma 1.0" in map(words, page.select("pre"))


def test_a_page_alone_lists_the_works_that_it_cites(tmp_path, monkeypatch):
    notebook = toy_chapter.execute("quick")
    use_sources(monkeypatch, tmp_path)
    site.build_page(notebook, tmp_path / "html")
    page = read(tmp_path / "html" / "index.html")
    [reference] = page.select(".citation")
    assert "On lines" in words(reference)
    assert page.find("a", string="Nearcap")["href"] == "#" + reference["id"]
    assert (tmp_path / "html" / page.find(id="fig01")["src"]).is_file()
    assert "and the primer." in words(page) and not page.select("a[href*=primer], .xref")


def test_a_warning_fails_the_build_and_leaves_the_old_book(tmp_path, monkeypatch):
    use_sources(monkeypatch, tmp_path)
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: index\n")
    (tmp_path / "index.md").write_text("# Front\n\nAs {cite}`nobody` shows.\n")
    old = tmp_path / "out" / "html"
    old.mkdir(parents=True)
    (old / ".buildinfo").touch()
    with pytest.raises(site.BuildError, match="nobody"):
        site.build_book({}, old)
    assert list(old.parent.rglob("*")) == [old, old / ".buildinfo"]


def test_a_folder_that_is_no_book_is_never_replaced(tmp_path):
    (tmp_path / "thesis.tex").touch()
    with pytest.raises(ValueError, match="not a built book"):
        site.require_replaceable(tmp_path)


@pytest.mark.parametrize("tag, key, suffix", [("link", "href", ".css"), ("script", "src", ".js")])
def test_style_sheets_and_scripts_load_once_each_in_the_order_of_their_names(
    book, tag, key, suffix
):
    ours = sorted(f"_static/{path.name}" for path in locations.SOURCES.glob(f"_static/*{suffix}"))
    page = BeautifulSoup((book / "index.html").read_text("utf-8"), "html.parser")
    loaded = [element[key].partition("?")[0] for element in page.select(f"{tag}[{key}]")]
    assert ours
    assert [name for name in loaded if name in ours] == ours
