"""Opens every page of a site from disk in Chromium, with no network, and lists what is wrong."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

BOOK = Path(os.environ.get("NEARCAP_BOOK", Path(__file__).parents[3] / "_build" / "html")).resolve()
WIDTHS = (1280, 360)
PHONE = {"viewport": {"width": min(WIDTHS), "height": 740}, "has_touch": True, "is_mobile": True}
_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
_NO_NETWORK = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
_LOCAL_SCHEMES = ("file", "data", "blob", "about")


class Fault(NamedTuple):
    page: str
    kind: str
    detail: str


def address_of(page):
    """Of a page of the book, which may end in a query or an anchor."""
    return f"{BOOK.as_uri()}/{page}"


@contextmanager
def offline_chromium():
    """A browser context in which every request to a network fails."""
    from playwright.sync_api import sync_playwright

    program = next(filter(None, map(shutil.which, _BROWSERS)), None)
    if program is None:
        raise RuntimeError(f"the browser test needs one of {', '.join(_BROWSERS)} on PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=program, args=_NO_NETWORK, ignore_default_args=["--hide-scrollbars"]
        )
        context = browser.new_context(offline=True)
        context.set_default_timeout(300_000)  # a long chapter's formulas, on a busy machine
        yield context
        browser.close()


@contextmanager
def opened(chromium, address, **options):
    """A page in a context of its own, with Playwright's `options`. No script of it may fail."""
    errors = []
    with chromium.browser.new_context(**{"offline": True} | options) as context:
        context.set_default_timeout(60_000)
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(error.message))
        page.goto(address)
        yield page
    assert not errors


def _visit(context, path):
    """A page's own faults as (kind, detail), its links and its anchors."""
    found = []

    def on_request(request):
        address = urlsplit(request.url)
        if address.scheme not in _LOCAL_SCHEMES:
            found.append(("network request", request.url))
        elif address.scheme == "file" and not Path(url2pathname(address.path)).is_file():
            found.append(("missing file", request.url))

    with context.new_page() as page:
        page.on("request", on_request)
        page.on("pageerror", lambda error: found.append(("script error", error.message)))
        page.goto(path.as_uri())
        checks = page.evaluate_handle(Path(__file__).with_name("faults.js").read_text("utf-8"))
        checks.evaluate("checks => checks.prepare()")
        for kind, details in checks.evaluate("checks => checks.content()").items():
            found += [(kind, detail) for detail in details]
        for width in WIDTHS:
            page.set_viewport_size({"width": width, "height": 800})
            details = checks.evaluate("checks => checks.overflow()")
            found += [("horizontal overflow", f"at {width} px: {detail}") for detail in details]
        links, anchors = checks.evaluate("checks => [checks.links(), checks.anchors()]")
    return found, links, anchors


def _dead_links(links, root, anchors):
    for link in dict.fromkeys(links):
        address = urlsplit(link)
        if address.scheme != "file":
            continue
        target, fragment = Path(url2pathname(address.path)), unquote(address.fragment)
        if not (target.is_file() and target.is_relative_to(root)):
            yield "dead link", link
        elif fragment and target in anchors and fragment not in anchors[target]:
            yield "dead anchor", link


def inspect_site(context, root):
    """The faults of all pages under the folder `root`."""
    root = root.resolve()
    # The theme leaves templates among its static files.
    paths = [path for path in root.rglob("*.html") if "_static" not in path.relative_to(root).parts]
    visits = {path: _visit(context, path) for path in sorted(paths)}
    anchors = {path: set(names) for path, (_, _, names) in visits.items()}
    return [
        Fault(path.relative_to(root).as_posix(), kind, detail)
        for path, (found, links, _) in visits.items()
        for kind, detail in [*found, *_dead_links(links, root, anchors)]
    ]
