"""Codes near channel capacity: channels, decoders, polar and LDPC codes, and their simulation."""

import importlib
from types import ModuleType

from nearcap import _aliases, _source  # noqa: F401  (reads the source before it can be edited)

_SUBPACKAGES = ("channels", "codes", "decoders", "ldpc", "montecarlo", "polar")

_aliases.install()


def __getattr__(name: str) -> ModuleType:
    if name in _SUBPACKAGES or f"{__name__}.{name}" in _aliases.ALIASES:
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
