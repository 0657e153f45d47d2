"""A printed page is whole, light and free of controls."""

import pytest

from nearcap_book import locations
from tools.browser.inspection import address_of, opened

A4_TEXT = {"width": 680, "height": 1000}  # pixels, within the margins of print.css
PAGES = [f"notebooks/{paper}.html" for paper in locations.papers()]
PAGES += ["notebooks/dumer-beyond.html", "pages/what-holds.html"]
FAULTS = """() => {
    const all = (selector) => [...document.querySelectorAll(`article :is(${selector})`)];
    const told = (elements) => elements.map((element) => element.outerHTML.slice(0, 120));
    const shows = (element) => element.checkVisibility();
    const edge = document.documentElement.clientWidth + 1;
    const repeated = document.querySelector(".claim[id]")
        && document.querySelector(".fold:has(.claim:not([id]))"); // a chapter's closing list
    const content = "img, .claim, .motion, table, .solution pre, .math";
    const controls = "button, input, details.hide > summary, .files, .curves-hint, .scroll-hint";
    const wide = "img, table, pre, mjx-math, mjx-mtd";
    return {
        missing: told(all(content).filter((part) => !shows(part) && !repeated?.contains(part))),
        unset: told(all(".math:not(:has(mjx-math))")),
        controls: told(all(controls).filter(shows)),
        cut: told(all(wide).filter((element) => element.getBoundingClientRect().right > edge)),
    };
}"""


@pytest.mark.parametrize("name", PAGES)
def test_a_page_prints_whole_on_a4_and_returns_to_what_it_was(chromium, name):
    with opened(chromium, address_of(name), color_scheme="dark") as page:
        page.evaluate("MathJax.startup.promise")
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        page.emulate_media(media="print")
        page.set_viewport_size(A4_TEXT)
        assert {kind: found for kind, found in page.evaluate(FAULTS).items() if found} == {}
        assert page.locator("html").get_attribute("data-theme") == "light"

        page.evaluate("dispatchEvent(new Event('afterprint'))")
        assert page.locator("html").get_attribute("data-theme") == "dark"
        assert not page.locator("article details[open]").count()
