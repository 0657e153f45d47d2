"""The real pages, before Sphinx sees them."""

import doctest
import importlib
import re

import pybtex.database
import yaml

from nearcap_book import locations, runner
from nearcap_book.site import api, pages
from nearcap_book.site.results import Results


def rendered(name):
    return pages.render(list(map(committed, locations.papers())))[name].decode()


def committed(paper):
    files = {
        path.name: path.read_bytes() for path in (locations.COMMITTED_FIGURES / paper).iterdir()
    }
    return Results(paper, runner.Execution(runner.load(paper), files))


def test_the_contents_list_every_page_once():
    contents = yaml.safe_load((locations.SOURCES / "_toc.yml").read_text("utf-8"))
    listed = [entry["file"] for part in contents["parts"] for entry in part["chapters"]]
    patterns = ["notebooks/*.ipynb", "docs/*.md", "pages/*.md"]
    present = [path for pattern in patterns for path in locations.SOURCES.glob(pattern)]
    assert sorted(listed) == sorted(f"{path.parent.name}/{path.stem}" for path in present)


def test_the_bibliography_parses_and_has_each_work_once():
    entries = pybtex.database.parse_file(locations.SOURCES / "references.bib").entries.values()
    titles = [re.sub(r"\W", "", entry.fields["title"].lower()) for entry in entries]
    assert len(set(titles)) == len(titles) > 0


def test_the_primers_examples_give_what_they_print():
    primer = (locations.SOURCES / "pages" / "primer.md").read_text("utf-8")
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", primer, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(examples, {}, "primer", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted and not failed


def test_the_api_page_has_every_public_name():
    sections = rendered("pages/api.md").split("\n## ")[1:]
    shown = {
        section.split()[0]: re.findall(r"{py:(?:class|function|data)} (\w+)", section)
        for section in sections
    }
    names = [f"nearcap_papers.{paper}" for paper in locations.papers()]
    names += ["nearcap.channels", "nearcap.decoders", "nearcap.montecarlo", "nearcap_book"]
    assert set(names) <= set(shown)
    # Once a saved notebook has run in this process, `__all__` also holds the retired names.
    assert shown == {name: api.public_names(importlib.import_module(name)) for name in shown}


def test_every_link_to_the_glossary_has_its_term():
    headings = re.findall(r"^## (.*)", rendered("pages/glossary.md"), re.MULTILINE)
    terms = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
    notebooks = "".join(path.read_text("utf-8") for path in locations.NOTEBOOKS.glob("*.ipynb"))
    linked = set(re.findall(r"glossary\.md#([\w-]+)", notebooks))
    assert terms == sorted(set(terms)) and linked and linked <= set(terms)


def test_the_primer_links_each_term_that_it_sets_in_bold_and_the_glossary_has():
    glossary = (locations.SOURCES / "pages" / "glossary.md").read_text("utf-8").lower()
    primer = (locations.SOURCES / "pages" / "primer.md").read_text("utf-8")
    unlinked = re.findall(r"(?<![\[*])\*\*([\w -]+)\*\*(?!\])", primer)
    assert [term for term in unlinked if f"## {term.lower()}\n" in glossary] == []
    assert re.search(r"\W{3}frames?\b|\bframes?\b", primer)[0] == "[**frame"
