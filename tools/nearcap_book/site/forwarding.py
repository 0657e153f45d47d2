"""Anchors of earlier releases, kept on their pages as links that `_static/places.js` follows."""

import posixpath
import re
from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path

import yaml

from nearcap_book import locations
from nearcap_book.site.built_page import BuiltPage
from nearcap_book.site.results import Results

Moves = dict[str, str]  # from an old anchor to a new one, or to "page.html#anchor"
_PAGE = re.compile(r"[\w/-]+\.html(#|$)")  # an anchor, as of `Scene.html`, may end like a page
_GALLERY = "pages/gallery.html"


def forward_old_addresses(html: Path, results: Sequence[Results]) -> None:
    """Forward what `pages/moved.yaml` and each `paper.yaml` list, and all that a chapter's second
    page holds, since its first page once held both parts."""
    moves: dict[str, Moves] = yaml.safe_load((locations.SOURCES / "pages/moved.yaml").read_bytes())
    for result in results:
        own = moves.setdefault(result.page, {})
        own |= result.about.anchors
        _add_renamed_items(result, own, moves.setdefault(_GALLERY, {}))
        if result.second_page:
            second = BuiltPage(html / result.second_page)
            for place in second.ids():
                if not place.startswith(("passage-", "searchbox", "jb-print", "print-")):
                    own[place] = f"{result.second_page}#{place}"
    for name, own in moves.items():
        if (html / name).is_file():
            _add_links(BuiltPage(html / name), posixpath.dirname(name), own)


def _add_renamed_items(result: Results, own: Moves, gallery: Moves) -> None:
    """A figure or table also had an anchor at its caption, and one in the gallery."""
    for old in [name for name in own if name.startswith("extra_")]:
        new = _followed(old, own)
        if new in result.items:
            gallery[f"{result.paper}-{old}"] = result.items[new].anchor
        else:
            gallery[f"{result.paper}-{old}"] = result.address(new) or f"{result.page}#{new}"
        own[old] = own[f"caption-{old}"] = result.address(new) or new


def _followed(place: str, moves: Mapping[str, str], present: Sequence[str] = ()) -> str:
    """Where a place is now, if it has moved once or more."""
    passed = set(present)
    while place in moves and place not in passed:
        passed.add(place)
        place = moves[place]
    return place


def _add_links(page: BuiltPage, folder: str, moves: Moves) -> None:
    present = page.ids()
    exact = {old: new for old, new in moves.items() if not old.endswith("*")}
    for old in moves.keys() - exact.keys():
        start = moves[old].removesuffix("*")
        for place in present:
            if place.startswith(start):
                exact[old.removesuffix("*") + place.removeprefix(start)] = place
    for old in sorted(exact.keys() - set(present)):
        new = _followed(old, exact, present)
        address = posixpath.relpath(new, folder or ".") if _PAGE.match(new) else f"#{new}"
        link = f'<a id="{escape(old)}" class="moved" href="{escape(address)}">This has moved.</a>'
        page.article += link + "\n"
    page.save()
