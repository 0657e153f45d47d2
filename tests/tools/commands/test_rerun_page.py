"""The page of `nearcap run`: beside the book's figures, and for a sweep."""

import json

from bs4 import BeautifulSoup


def page_of(out):
    page = BeautifulSoup((out / "html" / "index.html").read_text(encoding="utf-8"), "html.parser")
    for element in page.select("[src], [href]"):
        address = element.get("src") or element["href"]
        assert (out / "html" / address).is_file(), address
    ids = [element["id"] for element in page.select("[id]")]
    assert len(ids) == len(set(ids))
    return page


def pictures(page, out):
    return {
        figure.figcaption.text: (out / "html" / figure.img["src"]).read_bytes()
        for figure in page.select(".side-by-side figure")
    }


def table(page):
    return [[cell.text for cell in row.select("td")][:3] for row in page.table.select("tbody tr")]


def test_one_figure_stands_beside_the_books_only_if_it_has_changed(nearcap, toy, tmp_path):
    nearcap("figures --workers 1")
    words = "run toy --only fig01 --profile full --workers 1 --out"
    nearcap(words, tmp_path / "same")
    page = page_of(tmp_path / "same")
    assert len(page.select("img")) == 1 and "the book's own parameters" in page.text

    out, label = tmp_path / "other", "<b>x</b> *y* | $z$"
    nearcap(words, out, "-p", "n", 10, "-p", "label", label)
    page = page_of(out)
    assert pictures(page, out) == {
        "This run": (out / "fig01.svg").read_bytes(),
        "The book": (toy / "figures" / "toy" / "fig01.svg").read_bytes(),
    }
    assert table(page) == [["n", "10", "1000"], ["label", label, "uncoded"]]
    assert r"The curve of \(Q(x)\), with its BER." in page.text
    assert "The idea" not in page.text and "The first BER" not in page.text


def test_each_value_of_a_sweep_has_the_counts_of_a_single_run(nearcap, toy, tmp_path):
    words, out = "run toy --only fig01,table1 --workers 1", tmp_path / "sweep"
    nearcap(f"{words} --sweep n 10,21 --out", out)
    nearcap(f"{words} -p n 21 --cache", tmp_path / "empty", "--out", tmp_path / "single")
    assert sorted(path.name for path in out.iterdir()) == ["html", "n=10", "n=21"]
    for name in ("fig01.csv", "fig01.svg", "run.json"):
        assert (out / "n=21" / name).read_bytes() == (tmp_path / "single" / name).read_bytes()
    assert json.loads((out / "n=10" / "run.json").read_text())["parameters"]["n"] == 10
    page = page_of(out)
    assert pictures(page, out) == {
        f"n = {n}": (out / f"n={n}" / "fig01.svg").read_bytes() for n in (10, 21)
    }
    assert table(page) == [["n", "10; 21", "1000"], ["profile", "quick", "full"]]
    assert page.text.count("Figure 1.") == 1 and page.text.count("Table 1. The code.") == 2
