"""The works that a chapter cites, listed at its end in print, where links lead nowhere."""

import re
from pathlib import Path

from bs4 import BeautifulSoup

from nearcap_book.site.built_page import BuiltPage

_CITED = re.compile(r'bibliography\.html#(cite-[^"]+)"')


def add_references(html: Path) -> None:
    """Give each page in `notebooks` the entries of the bibliography that it links to."""
    bibliography = html / "pages" / "bibliography.html"
    if not bibliography.is_file():
        return
    entries = {}
    for entry in BeautifulSoup(BuiltPage(bibliography).article, "html.parser").select(".citation"):
        entries[entry["id"]] = "".join(words.decode_contents() for words in entry.select("p"))
    for path in html.glob("notebooks/*.html"):
        page = BuiltPage(path)
        cited = set(_CITED.findall(page.article))
        if listed := "".join(f"<li>{entry}</li>" for key, entry in entries.items() if key in cited):
            page.article += f'<div class="print-only"><h2>References</h2><ul>{listed}</ul></div>\n'
            page.save()
