"""The built book in a browser. Plain `pytest` passes over this folder, since it needs both:

    python -m pytest tests/tools/browser/check_*.py

NEARCAP_BOOK names the book's folder, if that is not _build/html.
"""

import socket
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tools.browser.inspection import BOOK, WIDTHS, inspect_site, opened

PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'
SOUND = r"""
<p id="top">Maths <span class="math">\(\sqrt{x}\)</span> and <code>$HOME</code>.</p>
<img src="picture.svg" alt="A picture"> <a href="#top">up</a> <a href="page.html#top">again</a>
<div style="overflow-x: auto"><div style="width: 3000px">scrolls by itself</div></div>
"""
PLANTED = [
    ("unrendered maths", "<p>The rate $R = k/n$ is left as text.</p>"),
    ("unrendered maths", r'<span class="math mathjax_ignore">\(x\)</span>'),
    ("unrendered maths", r'<span class="math">\(x^2^3\)</span>'),
    ("unrendered maths", r'<span class="math">\(\nosuchcommand x\)</span>'),
    ("unrendered markup", "<p>As {cite}`someone` shows</p>"),
    ("broken image", '<img src="page.html" alt="Not a picture">'),
    ("broken image", '<details><img loading="lazy" src="page.html" alt="Folded"></details>'),
    ("missing alt text", '<img src="picture.svg">'),
    ("missing file", '<script src="gone.js"></script>'),
    ("script error", "<script>noSuchFunction()</script>"),
    ("dead link", '<a href="gone.html">gone</a>'),
    ("dead link", '<a href="../outside.txt">beside the site</a>'),
    ("dead anchor", '<a href="page.html#gone">gone</a>'),
    ("horizontal overflow", '<div style="width: 500px">too wide for a phone</div>'),
    ("horizontal overflow", '<p style="overflow: hidden">' + "m" * 500 + "</p>"),
]


@pytest.fixture
def faults_with(chromium, tmp_path):
    """The kinds of fault found in a sound page with some HTML added."""

    def inspect(planted):
        [mathjax] = BOOK.glob("_static/**/tex-chtml.js")
        site = tmp_path / "a site"
        site.mkdir()
        (tmp_path / "outside.txt").touch()
        (site / "picture.svg").write_text(PICTURE)
        script = f'<script defer src="{mathjax.as_uri()}"></script>'
        (site / "page.html").write_text(f"<!doctype html>{script}<article>{SOUND}{planted}")
        return {fault.kind for fault in inspect_site(chromium, site)}

    return inspect


def test_no_page_of_the_book_has_a_fault(chromium):
    faults = inspect_site(chromium, BOOK)
    assert not faults, "\n".join(": ".join(fault) for fault in faults)


def test_the_menu_opens_on_a_phone(chromium):
    with chromium.new_page() as page:
        page.set_viewport_size({"width": min(WIDTHS), "height": 800})
        page.goto((BOOK / "index.html").as_uri())
        page.locator(".primary-toggle:visible").click()
        page.locator(".bd-docs-nav").get_by_role("link", name="Bibliography").click(timeout=30_000)
        page.wait_for_url("**/pages/bibliography.html")
        assert page.title().startswith("Bibliography")


@pytest.fixture
def served(tmp_path):
    """The book's address under a sub-path, as GitHub Pages would serve it."""
    (tmp_path / "nearcap").symlink_to(BOOK)
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/nearcap/"
        server.shutdown()


def test_the_book_works_under_a_sub_path(chromium, served):
    assert (BOOK / ".nojekyll").is_file()
    with opened(chromium, "about:blank", offline=False) as page:
        requests, failures = [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("response", lambda reply: reply.status >= 400 and failures.append(reply.url))
        page.goto(served)
        page.goto(f"{served}search.html?q=sliding+window")
        page.locator("#search-results a[href*='notebooks/sc_ldgm.html']").first.click()
        page.locator("mjx-math").first.wait_for(state="attached")
        for suffix in (".ipynb", ".csv"):
            link = page.locator(f"a[download$='{suffix}']").first
            with page.expect_download() as started:
                link.click()
            original = BOOK / "notebooks" / link.get_attribute("href")
            assert started.value.path().read_bytes() == original.read_bytes()
        figure = page.locator(".curves:has(#fig11)")
        figure.scroll_into_view_if_needed()
        figure.locator(".curves-layer").press("ArrowRight")
        assert "95% interval" in figure.inner_text()
    assert not failures
    assert [url for url in requests if not url.startswith((served, "data:"))] == []


def test_a_long_formula_scrolls_on_a_phone(chromium):
    """Its right end can be brought into view, wherever it stands."""
    narrow = {"viewport": {"width": min(WIDTHS), "height": 800}}
    with opened(chromium, (BOOK / "pages/what-holds.html").as_uri(), **narrow) as page:
        beyond = page.evaluate("""async () => {
            await MathJax.startup.promise;
            document.querySelectorAll("details").forEach((fold) => { fold.open = true; });
            await MathJax.startup.document.lazyTypesetAll();
            const formulas = [...document.querySelectorAll("article mjx-math")];
            formulas[0].style.paddingRight = "600px"; // so that at least one is long
            const count = () => formulas.filter((formula) => (
                formula.getBoundingClientRect().right > innerWidth)).length;
            const before = count();
            for (const element of document.querySelectorAll("article :not(mjx-math *)")) {
                if (getComputedStyle(element).overflowX === "auto") element.scrollLeft = 1e4;
            }
            return [before, count()];
        }""")
    assert beyond[0] > 0 == beyond[1]


def test_a_sound_page_passes(faults_with):
    assert faults_with("") == set()


@pytest.mark.parametrize(("kind", "planted"), PLANTED, ids=[kind for kind, _ in PLANTED])
def test_a_planted_fault_is_found(faults_with, kind, planted):
    assert faults_with(planted) == {kind}


def test_a_network_request_is_found_and_never_sent(faults_with):
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/font.js"
        assert faults_with(f'<script src="{address}"></script>') == {"network request"}
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
