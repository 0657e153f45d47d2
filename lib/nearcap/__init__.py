"""Codes near channel capacity: channels, decoders, polar and LDPC codes, and their simulation.

`simulate` measures an error-rate curve, and `load` reads one from the book or from a file.
"""

import importlib
from typing import TYPE_CHECKING, Any

from nearcap import _aliases, _source  # noqa: F401  (reads the source before it can be edited)

if TYPE_CHECKING:
    from nearcap._curves.loading import load
    from nearcap._curves.results import Results
    from nearcap._simulation.call import simulate

__all__ = ["Results", "load", "simulate"]

# Imported on first use, since numba takes a second and the command's `--help` needs none of it.
_HOMES = {"Results": "_curves.results", "load": "_curves.loading", "simulate": "_simulation.call"}
_SUBPACKAGES = ("channels", "codes", "decoders", "ldpc", "montecarlo", "polar")

_aliases.install()


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
    if name in _SUBPACKAGES or f"{__name__}.{name}" in _aliases.ALIASES:
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOMES, *_SUBPACKAGES})
