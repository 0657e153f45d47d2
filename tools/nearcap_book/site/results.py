"""What a paper's notebook made in this build, and where its chapter shows it."""

import json
import re
from dataclasses import dataclass

from nearcap_book import locations, standings, text
from nearcap_book.provenance import QUICK_CAPTION
from nearcap_book.runner import Execution
from nearcap_book.site import cells, parts
from nearcap_book.site.paper import Paper

Claim = dict[str, str]  # a line of claims.csv
_NUMBER = r"(?:\d+[a-z]?|[IVX]+)\b"
_MENTION = re.compile(
    rf"\b(Fig|Table)(?:ure)?s?\.? ({_NUMBER}(?:(?:, | and |, and | to |[-–]){_NUMBER})*)"
)
_ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"]


@dataclass(frozen=True)
class Item:
    """A figure or a table. Addresses count from the book's root, and are empty if it has none."""

    name: str
    title: str
    topic: str
    caption: str
    alt: str
    headers: dict[str, str]  # of a table
    anchor: str  # in the gallery
    image: str
    data: str
    shown_at: str  # in the chapter

    @property
    def is_extra(self) -> bool:
        """Whether it is ours, and not in the paper."""
        return self.name.startswith("extra_")


class Results:
    """The figures, claims and comparisons of one run, as `figures/<paper>` would hold them."""

    def __init__(self, paper: str, run: Execution) -> None:
        def rows(name: str) -> list[dict[str, str]]:
            return text.parse_csv(run.files.get(name, b""))

        self.paper = paper
        self.run = run
        self.about = Paper.read(paper)
        self.title = locations.heading(run.notebook)
        pages = parts.split(paper, run.notebook.cells)
        self._addresses = parts.addresses(pages)
        first, *second = (f"notebooks/{name}.html" for name in pages)
        self.page = first
        self.second_page = second[0] if second else ""
        self.folder = f"_static/figures/{paper}"  # where the book keeps `files`
        self.files = {
            f"{self.folder}/{name}": data
            for name, data in run.files.items()
            if name.endswith((".svg", ".csv"))
        }
        self.claims = rows("claims.csv")
        self.errata = rows("errata.csv")
        self.answers = rows("answer.csv")  # one, if the chapter gives it
        self.standings = rows(standings.FILE_NAME)
        captions = sorted(rows("captions.csv"), key=lambda row: self._rank(row["name"]))
        self.items = {row["name"]: self._item(row) for row in captions}

    def _rank(self, name: str) -> tuple[int, str]:
        """The paper's figures and tables in its order, then ours as the chapter has them."""
        order = self.about.order
        if name.startswith("extra_"):
            return len(order) + 1, ""
        return order.index(name) if name in order else len(order), name

    def _file(self, name: str) -> str:
        return f"{self.folder}/{name}" if f"{self.folder}/{name}" in self.files else ""

    def _item(self, row: dict[str, str]) -> Item:
        name = row["name"]
        return Item(
            name=name,
            title=row["title"],
            topic=row.get("topic", ""),
            caption=row["caption"],
            alt=row["alt"],
            headers=json.loads(row.get("headers") or "{}"),
            anchor=f"{self.paper}-{name}",
            image=self._file(f"{name}.svg"),
            data=self._file(f"{name}.csv"),
            shown_at=self.address(name),
        )

    def address(self, place: str) -> str:
        """Where the chapter shows an item, a claim or a heading; empty if it does not."""
        return f"notebooks/{self._addresses[place]}" if place in self._addresses else ""

    @property
    def is_quick(self) -> bool:
        """Whether the run had the quick profile."""
        return any(item.caption.endswith(QUICK_CAPTION) for item in self.items.values())

    @property
    def second_title(self) -> str:
        """The second page's title, as the words of a link."""
        words = re.sub(r"^Beyond the paper:? *", "", self.about.beyond) or "Beyond the paper"
        return words[0].upper() + words[1:]

    def papers_own(self, kind: str = "") -> list[Item]:
        """The paper's own items, or just those whose names start with "fig" or "table"."""
        return [
            item for item in self.items.values() if not item.is_extra and item.name.startswith(kind)
        ]

    def with_verdict(self, word: str) -> list[Claim]:
        """The claims that have this verdict."""
        return [claim for claim in self.claims if claim["verdict"] == word]

    def claim(self, name: str) -> Claim:
        """The claim with this id."""
        return next(claim for claim in self.claims if claim["id"] == name)

    def slips(self) -> list[Claim]:
        """The claims that differ and have no erratum."""
        listed = {erratum["id"] for erratum in self.errata}
        return [claim for claim in self.with_verdict("differs") if claim["id"] not in listed]

    def claims_about(self, item: Item) -> list[Claim]:
        """The claims that name an item, or that a cell with its tag judges."""
        judged = parts.targets(cells.tagged(self.run.notebook.cells, item.name))
        return [
            claim
            for claim in self.claims
            if item.name in items_named(claim["where"]) or f"claim-{claim['id']}" in judged
        ]

    def other_claims(self) -> list[Claim]:
        """The claims that are about none of the paper's figures and tables."""
        listed = {claim["id"] for item in self.papers_own() for claim in self.claims_about(item)}
        return [claim for claim in self.claims if claim["id"] not in listed]


def items_named(where: str) -> list[str]:
    """The figures and tables that a place in a paper names.

    >>> items_named("Section V, Figs. 3b, 9 to 11 and Table II")
    ['fig03', 'fig09', 'fig10', 'fig11', 'table2']
    """
    names = []
    for kind, listing in _MENTION.findall(where):
        for entry in re.split(r", and |, | and ", listing):
            ends = [_value(number) for number in re.findall(_NUMBER, entry)]
            for number in range(ends[0], ends[-1] + 1):
                names.append(f"fig{number:02}" if kind == "Fig" else f"table{number}")
    return names


def _value(number: str) -> int:
    if number in _ROMAN:
        return _ROMAN.index(number) + 1
    return int(re.sub(r"\D", "", number) or 0)
