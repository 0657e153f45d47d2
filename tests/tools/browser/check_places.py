"""Search, links, old addresses and the Tab key: each must take a reader to the very place."""

import re
from pathlib import Path
from urllib.parse import quote

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from nearcap_book import claims, locations, text
from nearcap_book.site.built_page import BuiltPage
from tools.browser.inspection import BOOK, PHONE, address_of, opened

RELEASED_ANCHORS = Path(__file__).parents[2] / "released" / "anchors.txt"
expect.set_options(timeout=60_000)


def arrival(page):
    """The place that the address names, once it is on the screen with its formulas set."""
    page.wait_for_load_state()
    page.evaluate("window.MathJax?.startup?.promise")
    place = page.locator(":target")
    expect(place.locator("xpath=ancestor-or-self::*[not(self::span)][1]")).to_be_in_viewport()
    return place


@pytest.mark.parametrize("options", [{}, PHONE], ids=["desk", "phone"])
@pytest.mark.parametrize(
    ("query", "page_name", "words"),
    [
        ("Lemma 29", "polar_ldgm", "Lemma 29"),
        ("Fig. 13", "ara", "Figure 13."),
        ("dumer figure 2", "dumer", "Figure 2."),
        ("alist", "", "alist"),
    ],
)
def test_the_first_search_result_lands_at_the_place(chromium, query, page_name, words, options):
    with opened(chromium, address_of(f"search.html?q={quote(query)}"), **options) as page:
        hit = page.locator("#search-results li").first
        assert words in hit.inner_text()
        hit.locator("a").click()
        page.wait_for_url(f"**/*{page_name}.html#*")
        arrival(page)


@pytest.mark.parametrize("query", ["Lemma 299", "<img src=x onerror=fail()> zzzz", "(*"])
def test_a_search_that_finds_nothing_says_so(chromium, query):
    with opened(chromium, address_of(f"search.html?q={quote(query)}")) as page:
        assert page.locator("#search-results").inner_text() == f"No passages match “{query}”."


def test_each_count_of_what_holds_opens_as_many_claims(chromium):
    with opened(chromium, address_of("pages/what-holds.html")) as page:
        counts = page.locator(".tally td:not(:first-child) a").all()
        assert len(counts) >= len(locations.papers())
        for count in counts:
            count.dispatch_event("click")
            page.wait_for_url("**/what-holds.html#" + count.get_attribute("href").split("#")[1])
            listed = arrival(page).locator("p:has(> .claim):visible")
            expect(listed).to_have_count(int(count.text_content()))


def test_a_link_to_an_appendix_or_into_it_opens_its_folds(chromium):
    pages = sorted(BOOK.glob("notebooks/*.html"))
    path = next(path for path in pages if 'class="fold appendix"' in path.read_text("utf-8"))
    with opened(chromium, path.as_uri()) as page:
        inner = page.locator("details.appendix span[id].caption-label").last
        assert not inner.is_visible()
        page.goto(f"{path.as_uri()}#{inner.get_attribute('id')}")
        expect(inner).to_be_in_viewport()
        page.goto(f"{path.as_uri()}#appendix")
        expect(arrival(page).locator("details.appendix:not([open])")).to_have_count(0)


@pytest.mark.parametrize("paper", locations.papers())
def test_a_chapters_totals_equal_its_ledger(paper):
    ledger = text.read_csv(BOOK / "_static" / "figures" / paper / "claims.csv")
    verdicts = [claim["verdict"] for claim in ledger]
    wanted = {word: verdicts.count(word) for word in claims.WORDS if word in verdicts}
    page = BeautifulSoup(BuiltPage(BOOK / "notebooks" / f"{paper}.html").article, "html.parser")
    badges = page.select(".chapter-index tr")[-1].select(".verdict")
    assert {badge["class"][1]: int(badge.text.split()[0]) for badge in badges} == wanted
    [closing] = [line.text for line in page.select("summary") if line.text.startswith("All claims")]
    assert {word: int(n) for n, word in re.findall(r"\b([1-9]\d*) (\w+)", closing)} == wanted
    shown = {mark["id"] for mark in page.select(".claim[id]")}
    assert shown == {f"claim-{claim['id']}" for claim in ledger}


def test_every_released_page_and_anchor_is_still_there():
    """`check_book.py` finds an anchor that is forwarded to nowhere."""
    missing = []
    for listing in RELEASED_ANCHORS.read_text("utf-8").split("\n\n")[1:]:
        name, *anchors = listing.split()
        present = set(BuiltPage(BOOK / name).ids())
        missing += [f"{name}#{anchor}" for anchor in anchors if anchor not in present]
    assert missing == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("notebooks/ara.html#extra_standings", "notebooks/ara-beyond.html#extra_standings"),
        ("notebooks/dumer.html#things-to-try", "notebooks/dumer.html#exercises"),
        ("pages/primer.html#standings", "pages/primer.html#comparisons"),
    ],
)
def test_an_old_address_leads_to_its_content(chromium, old, new):
    with opened(chromium, address_of("search.html")) as page:
        page.evaluate("address => { location.href = address; }", address_of(old))
        page.wait_for_url(address_of(new))
        arrival(page)


def test_formulas_in_a_fold_show_on_a_machine_that_is_never_idle(chromium):
    with opened(chromium, "about:blank") as page:
        page.add_init_script("window.requestIdleCallback = () => 0")
        page.goto(address_of("pages/what-holds.html"))
        fold = page.locator("#holds-polar_ldgm > details")
        fold.locator("> summary").click()
        expect(fold.locator("> p .math").first.locator("mjx-math")).to_be_visible()


def test_tab_stops_at_no_formula(chromium):
    with opened(chromium, address_of("pages/primer.html#codes-and-channels")) as page:
        expect(page.locator("mjx-math").first).to_be_visible()
        stops = []
        for _ in range(15):
            page.keyboard.press("Tab")
            stops.append(page.evaluate("document.activeElement.localName"))
        assert "a" in stops and set(stops) <= {"a", "button", "summary", "input"}
