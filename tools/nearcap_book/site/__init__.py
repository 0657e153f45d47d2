"""The book as HTML: the executed chapters, the manual, and pages made from `figures/`."""

from nearcap_book.site.build import BuildError, build_book, build_page, require_replaceable

__all__ = ["BuildError", "build_book", "build_page", "require_replaceable"]
