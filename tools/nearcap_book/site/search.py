"""The index for `_static/search.js`, which finds passages. Sphinx's own finds whole pages, and
ignores the numbers in "Lemma 29" and "Fig. 13"."""

import itertools
import json
import re
from collections.abc import Iterator
from pathlib import Path

from bs4 import BeautifulSoup, Tag

from nearcap_book.curve_notes import without_tex
from nearcap_book.site.built_page import BuiltPage

_WITHOUT_ID = re.compile(r'<(?:p|tr|div(?= class="highlight"))(?=[ >])(?![^>]* id=)')
_FORMULA = re.compile(r"\\\((.*?)\\\)")
# The gallery and the lists of claims repeat what the chapters have.
_UNLISTED_PAGES = ("search.html", "pages/gallery.html")
_UNLISTED = ".onlyprint, .headerlink, .files, .motion, .chapter-index, details.hide, td p, th p"
_HEADINGS = ("h1", "h2", "h3", "h4")


def write_index(html: Path) -> None:
    """Give each passage of a built site an anchor, and list them all in `searchindex.js`."""
    pages = []
    for path in sorted(html.rglob("*.html")):
        name = path.relative_to(html).as_posix()
        if not name.startswith("_") and name not in _UNLISTED_PAGES:
            page = BuiltPage(path)
            page.article = _with_anchors(page.article)
            page.save()
            pages.append({"page": name, "passages": list(_passages(page.article))})
    index = json.dumps(pages, separators=(",", ":"))
    (html / "searchindex.js").write_text(f"window.searchIndex = {index};")


def _with_anchors(article: str) -> str:
    numbers = itertools.count(1)
    return _WITHOUT_ID.sub(lambda start: f'{start[0]} id="passage-{next(numbers)}"', article)


def _words(element: Tag) -> str:
    text = " ".join(element.get_text().split())
    return _FORMULA.sub(lambda formula: without_tex(formula[1]), text)


def _passages(article: str) -> Iterator[tuple[str, str, str, str]]:
    """Each passage's kind, anchor, label and text. The label is what the passage is known by."""
    soup = BeautifulSoup(article, "html.parser")
    for element in soup.select(_UNLISTED):
        if element.name == "p" and not element.get("class"):
            element.append(" ")
            element.unwrap()  # a table is listed by rows
        else:
            element.extract()
    for element in soup.select("h1, h2, h3, h4, p, tr, div.highlight, dt[id]"):
        text, anchor = _words(element), str(element.get("id", ""))
        mark = element.find("span", class_=["claim", "caption-label"])
        if element.name in _HEADINGS and element.parent:
            yield "heading", str(element.parent.get("id", "")), text, ""
        elif element.name == "dt":
            yield "name", anchor, anchor, text
        elif mark and "claim" in mark["class"]:
            if mark.get("id"):
                where = element.find_all("strong")[1]
                yield "claim", str(mark["id"]), _words(where).rstrip("."), text
        elif mark and mark.get("id"):
            name = str(mark["id"]).removeprefix("caption-")
            place = name if f'<img id="{name}"' in article else str(mark["id"])
            yield "item", place, _words(mark).rstrip("."), text
        elif text:
            yield "text", anchor, "", text
