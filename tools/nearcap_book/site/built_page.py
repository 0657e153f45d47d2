"""A page that Sphinx has written."""

import re
from pathlib import Path

_PARTS = re.compile(r'(.*?<article class="bd-article"[^>]*>)(.*)(</article>.*)', re.DOTALL)
_ID = re.compile(r'<\w[^<>]*? id="([^"]+)"')


class BuiltPage:
    """Its `article` is the HTML of the page's own content, without the theme's around it."""

    def __init__(self, path: Path) -> None:
        self._path = path
        found = _PARTS.fullmatch(path.read_text("utf-8"))
        if not found:
            raise LookupError(f"the theme wrote no article in {path}")
        self._before, self.article, self._after = found.groups()

    def ids(self) -> list[str]:
        """The anchors of the content."""
        return _ID.findall(self.article)

    def save(self) -> None:
        """Write the page back."""
        self._path.write_bytes((self._before + self.article + self._after).encode())
