"""What a paper's notebook made in this build, and where its chapter shows it."""

import json
import re
from dataclasses import dataclass

import nbformat

from nearcap_book import locations, standings, text
from nearcap_book.provenance import QUICK_CAPTION
from nearcap_book.runner import Execution

_ITEM = re.compile(r'<img id="(\w+)" class="book-figure"|<span id="(caption-\w+)"')


@dataclass(frozen=True)
class Item:
    """A figure or a table. Addresses count from the book's root, and are empty if it has none."""

    name: str
    title: str
    caption: str
    alt: str
    headers: dict[str, str]  # of a table
    anchor: str  # in the gallery
    image: str
    data: str
    shown_at: str  # in the chapter


class Results:
    """The figures, claims and standings of one run, as `figures/<paper>` would hold them."""

    def __init__(self, paper: str, run: Execution) -> None:
        def rows(name: str) -> list[dict[str, str]]:
            return text.parse_csv(run.files.get(name, b""))

        self.paper, self.title = paper, locations.heading(run.notebook)
        self.page = f"notebooks/{paper}.html"
        self.folder = f"_static/figures/{paper}"  # where the book keeps `files`
        offered = [name for name in run.files if name.endswith((".svg", ".csv"))]
        self.files = {f"{self.folder}/{name}": run.files[name] for name in offered}
        self.claims, self.errata = rows("claims.csv"), rows("errata.csv")
        self.answers = rows("answer.csv")  # one, if the chapter gives it
        self.standings = rows(standings.FILE_NAME)
        self._anchors = {image or caption for image, caption in _ITEM.findall(_shown(run.notebook))}
        captions = sorted(rows("captions.csv"), key=_paper_order)
        self.items = {row["name"]: self._item(row) for row in captions}

    def _address(self, name: str) -> str:
        return f"{self.folder}/{name}" if f"{self.folder}/{name}" in self.files else ""

    def _item(self, row: dict[str, str]) -> Item:
        name = row["name"]
        places = [place for place in (name, f"caption-{name}") if place in self._anchors]
        words = {key: row[key] for key in ("name", "title", "caption", "alt")}
        words |= {"image": self._address(f"{name}.svg"), "data": self._address(f"{name}.csv")}
        words["shown_at"] = f"{self.page}#{places[0]}" if places else ""
        headers = json.loads(row.get("headers") or "{}")
        return Item(headers=headers, anchor=f"{self.paper}-{name}", **words)

    @property
    def is_quick(self) -> bool:
        """Whether the run had the quick profile."""
        return any(item.caption.endswith(QUICK_CAPTION) for item in self.items.values())

    def with_verdict(self, word: str) -> list[dict[str, str]]:
        """The claims that have this verdict."""
        return [claim for claim in self.claims if claim["verdict"] == word]

    def slips(self) -> list[dict[str, str]]:
        """The claims that differ and have no erratum."""
        listed = {erratum["id"] for erratum in self.errata}
        return [claim for claim in self.with_verdict("differs") if claim["id"] not in listed]


def _paper_order(row: dict[str, str]) -> tuple[bool, str]:
    """The paper's figures and tables by number, then ours as the chapter has them."""
    is_extra = row["name"].startswith("extra_")
    return is_extra, "" if is_extra else row["name"]


def _shown(notebook: nbformat.NotebookNode) -> str:
    outputs = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    kinds = "text/html", "text/markdown"
    return "\n".join(data.get(kind, "") for data in outputs for kind in kinds)
