"""The book as HTML: the executed chapters, the manual, and pages made from `figures/`."""

import importlib
from typing import TYPE_CHECKING, Any

from nearcap_book.site.folder import require_replaceable, write_site

if TYPE_CHECKING:
    from nearcap_book.site.build import BuildError, build_book, build_page

__all__ = ["BuildError", "build_book", "build_page", "require_replaceable", "write_site"]


def __getattr__(name: str) -> Any:
    # The page of one rerun figure need not wait for matplotlib and docutils.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.build"), name)
