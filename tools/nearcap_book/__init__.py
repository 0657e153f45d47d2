"""What the notebooks call to show, save and check their results."""

import pkgutil
from typing import Any

# Each is imported when it is first used, so that `nearcap simulate` need not wait for matplotlib.
_NAMES = {
    "nearcap_book.chapter": ["Chapter"],
    "nearcap_book.drawing": ["Plot"],
    "nearcap_book.motion": ["Scene"],
    "nearcap_book.plots": ["curve_rows"],
    "nearcap_book.standings": ["Contest", "Standing"],
    "nearcap_book.text": ["plain"],
    "nearcap.montecarlo.curves": ["crossing"],
    "nearcap.plotting": ["draw_estimates", "new_figure", "style"],
}
_HOMES = {name: module for module, names in _NAMES.items() for name in names}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return pkgutil.resolve_name(f"{_HOMES[name]}:{name}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
