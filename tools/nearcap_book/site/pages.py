"""The pages that are Jinja templates: `index.md` and those in `pages/`."""

from collections.abc import Sequence, Sized

import jinja2

from nearcap_book import claims, comparisons, locations, overview, plots, text
from nearcap_book.site import api, primer
from nearcap_book.site.results import Results


def _csv_table(data: bytes, headers: dict[str, str]) -> str:
    def value(field: str) -> object:
        try:
            return field if field.lstrip("-").isdigit() else float(field)
        except ValueError:
            return field

    rows = text.parse_csv(data)
    values = [{name: value(field) for name, field in row.items()} for row in rows]
    return text.show_rows(values, headers, has_maths=True)


def _counted(things: Sized, noun: str) -> str:
    return f"{len(things)} {noun}{'s' * (len(things) != 1)}"


def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(locations.SOURCES),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "badge": claims.badge,
        "counted": _counted,
        "csv_table": _csv_table,
        "ledger": claims.ledger,
        "listed": text.listed,
        "folded": lambda markdown, summary: text.folded(summary, markdown),
        "maths": text.with_maths,
        "number": text.number,
        "size": plots.pixels,
    }
    environment.globals["verdicts"] = claims.WORDS
    return environment


def chapter_piece(name: str, results: Results) -> str:
    """Markdown that the site adds to a chapter, from the macro `name` of `pages/chapter.jinja`."""
    macros = _environment().get_template("pages/chapter.jinja").module
    return str(getattr(macros, name)(results))


def render(results: Sequence[Results]) -> dict[str, bytes]:
    """Each page as Markdown, and the pictures that they alone show, by their paths in the book."""
    contests = {result.title: result.standings for result in results if result.standings}
    pictures = {"_static/primer.svg": plots.render(primer.uncoded_figure(), "svg")}
    if contests:
        pictures["_static/standings.svg"] = plots.render(overview.draw(contests), "svg")
    values = {
        "overview": overview.described(contests),
        "pictures": pictures,
        "is_quick": any(result.is_quick for result in results),
        "papers": {result.paper: result for result in results if result.claims or result.items},
        "describe_library": api.describe_library,
        "tolerance": comparisons,
    }
    environment = _environment()
    names = ["index.md", *(f"pages/{path.name}" for path in locations.SOURCES.glob("pages/*.md"))]
    pages = {name: environment.get_template(name).render(values).encode() for name in names}
    return pages | pictures
