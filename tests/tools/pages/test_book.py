"""A whole book, built from the real pages around a toy chapter."""

import shutil
from pathlib import Path

import nbformat
import pytest
import yaml
from bs4 import BeautifulSoup
from pages import toy_chapter

from nearcap_book import locations, site
from nearcap_book.runner import Execution

PAPER = "toy"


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


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    sources = tmp_path_factory.mktemp("sources")
    notebook = toy_chapter.execute("full", sources / "figures" / PAPER)
    with pytest.MonkeyPatch.context() as patch:
        use_sources(patch, sources)
        # The real front page and manual point into the real chapters.
        (sources / "index.md").write_text("# Front\n")
        pages = ["primer", "glossary", "what-holds", "gallery", "api", "bibliography"]
        files = [f"notebooks/{PAPER}", *(f"pages/{name}" for name in pages)]
        contents = {"format": "jb-book", "root": "index", "chapters": [{"file": f} for f in files]}
        (sources / "_toc.yml").write_text(yaml.dump(contents))
        files = {path.name: path.read_bytes() for path in (sources / "figures" / PAPER).iterdir()}
        site.build_book({PAPER: Execution(notebook, files)}, sources / "html")
    return sources / "html"


def follow(book, link):
    """The element that a link in a page one folder deep leads to."""
    page, _, anchor = link["href"].partition("#")
    return read(book / page.removeprefix("../")).find(id=anchor)


def ledger(book):
    """The paragraph of each claim in "What holds"."""
    return [mark.parent for mark in read(book / "pages/what-holds.html").select(".claim")]


def test_what_holds_opens_with_the_errata_and_folds_the_rest(book):
    page = read(book / "pages/what-holds.html")
    [erratum] = page.select(".erratum")
    assert r"The corrected statement. It is \(\lambda\)." in words(erratum)
    assert not erratum.find_parent("details")
    assert r"differs error (5). \(y=2x\)" in words(follow(book, erratum.a).parent)
    assert all(claim.find_parent("details") for claim in ledger(book))
    assert [(words(claim.strong), words(claim.a)) for claim in ledger(book)] == [
        ("differs", "Lemma 4"),
        ("undecided", "Remark 3"),
        ("holds", "Fig. 2"),
        ("holds", "Fig. 1"),
        ("holds", "Example 2"),
    ]


def test_each_claim_links_to_the_cell_that_shows_it(book):
    shown = [words(follow(book, claim.a).parent) for claim in ledger(book)]
    assert shown[1:] == list(map(words, ledger(book)[1:])) and "Lemma 4" in shown[0]


def test_a_claims_text_stays_text(book):
    assert toy_chapter.AWKWARD in words(follow(book, ledger(book)[0].a).parent)
    assert toy_chapter.AWKWARD in words(ledger(book)[0])


def test_a_verdict_keeps_its_rule_in_a_fold_under_it(book):
    page = read(book / f"notebooks/{PAPER}.html")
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
    figure, table, extra = read(book / "pages/gallery.html").select(".exhibit")
    assert figure.img["alt"] == 'A "line" <rising>'
    assert (figure.img["width"], figure.img["height"]) == ("576", "288")  # 6 by 3 inches
    assert r"Figure 1. The line \(y = \sqrt{x^2}\)." in words(figure)
    assert [words(cell) for cell in table.select("td")[:3]] == ["1", "0.5", "0.33333"]
    assert words(table.th) == "Heading 1"
    assert "Extra figure" in words(extra) and "CSV" not in words(extra)


def test_the_gallerys_downloads_are_the_runs_files(book):
    links = read(book / "pages/gallery.html").select("a[download]")
    served = {Path(a["href"]).name: (book / "pages" / a["href"]).read_bytes() for a in links}
    assert set(served) == {"fig01.svg", "fig01.csv", "table1.csv", "extra_empty.svg"}
    for name, data in served.items():
        assert data == (book.parent / "figures" / PAPER / name).read_bytes()


def test_the_gallery_links_to_each_item_in_its_chapter(book):
    links = read(book / "pages/gallery.html").find_all("a", string="In the chapter")
    assert [follow(book, link)["id"] for link in links] == [
        "fig01",
        "caption-table1",
        "extra_empty",
    ]


def test_a_chapter_offers_its_notebook_and_each_items_data_and_command(book):
    page = read(book / f"notebooks/{PAPER}.html")
    notebook, *data = (book / "notebooks" / link["href"] for link in page.select("a[download]"))
    cells = nbformat.read(notebook, 4).cells
    assert [cell.source for cell in cells[1:2] + cells[-1:]] == ["slope = 1", "_findings"]
    assert not any(cell.get("outputs") or "profile =" in cell.source for cell in cells)
    assert [path.name for path in data] == ["fig01.csv", "table1.csv"]
    assert data[0].read_text() == "x,y\n0,0\n1,1\n"
    commands = list(map(words, page.select(".files code")))
    assert commands[1] == "nearcap run toy --only fig01 --profile full --out mine"


def test_what_holds_in_a_section_is_one_folded_line(book):
    page = read(book / f"notebooks/{PAPER}.html")
    fold = page.find(id="claim-alone").find_parent("details")
    assert words(fold.summary) == "holds 3 claims of this section"
    assert len(fold.select(".claim")) == 3
    assert not page.find(id="claim-wrong").find_parent("details")


def test_a_chapter_opens_with_its_findings(book):
    title, findings = map(words, read(book / f"notebooks/{PAPER}.html").select("p")[:2])
    assert title.startswith("It follows")
    assert findings == "Found: the line rises."


def test_a_citation_leads_to_its_entry(book):
    link = read(book / f"notebooks/{PAPER}.html").find("a", string="Nearcap")
    assert "On lines" in words(follow(book, link))


def test_a_chapters_parameters_are_folded_with_this_runs_values(book):
    folded = read(book / f"notebooks/{PAPER}.html").details
    assert "Show the parameters" in words(folded.summary)
    assert words(folded.pre) == "slope = 1 profile = 'full'"


def test_folded_cells_with_nothing_between_them_share_a_fold(book):
    _, *folds = read(book / f"notebooks/{PAPER}.html").select("details pre")
    assert list(map(words, folds)) == ["prepare _diagram", "_figure", "_table", "_holding _claims"]


def test_a_chapters_figure_opens_at_full_size(book):
    image = read(book / f"notebooks/{PAPER}.html").find(id="fig01")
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
