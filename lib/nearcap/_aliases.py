"""The module names of earlier releases, as aliases of the very same modules under today's names."""

import importlib
import importlib.util
import sys
from collections.abc import Iterator
from importlib.abc import Loader
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

from nearcap._source import PAPERS, RELEASED

# An entry covers the submodules too, and may lead to another entry.
ALIASES = {
    "nearcap.book": "nearcap_book",
    "nearcap.cli": "nearcap_book.cli",
    "nearcap.papers": "nearcap_papers",
    "nearcap_book.chapters": "nearcap_papers",
    "nearcap_book.cli.codes": "nearcap.codes",
    "nearcap_book.cli.curve_files": "nearcap._curves.files",
    "nearcap_book.cli.overlay": "nearcap._curves.drawing",
    "nearcap_book.cli.sweep": "nearcap._simulation.options",
    "nearcap_book.cli.polar_files": "nearcap.codes._polar_files",
    "nearcap.codes.ara": "nearcap_papers.ara.descriptions",
    "nearcap.codes.dumer": "nearcap_papers.dumer.descriptions",
    "nearcap.codes.polar_ldgm": "nearcap_papers.polar_ldgm.descriptions",
    "nearcap.codes.sc_ldgm": "nearcap_papers.sc_ldgm.descriptions",
    "nearcap.codes.universal_polar": "nearcap_papers.universal_polar.descriptions",
}


def _successors(name: str, path: Any) -> Iterator[str]:
    for old, new in ALIASES.items():
        if f"{name}.".startswith(f"{old}."):
            yield new + name.removeprefix(old)
    # A module that has left a paper's folder is now one of our additions, or has been retired.
    package, *parts = name.split(".")
    is_of_a_paper = package == PAPERS and len(parts) == 2 and not name.startswith(RELEASED)
    if is_of_a_paper and parts[1] != "beyond" and not PathFinder.find_spec(name, path):
        paper, module = parts
        yield from (f"{PAPERS}.{paper}.beyond.{module}", f"{RELEASED}.{paper}.{module}")


def _exists(name: str) -> bool:
    try:
        return name in sys.modules or importlib.util.find_spec(name) is not None
    except ModuleNotFoundError:  # its parent is missing too
        return False


class _Alias(Loader):
    def __init__(self, successor: str) -> None:
        self._successor = successor

    @classmethod
    def find_spec(cls, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        successor = next(filter(_exists, _successors(name, path)), None)
        return ModuleSpec(name, cls(successor)) if successor else None

    def exec_module(self, module: ModuleType) -> None:
        importlib.import_module(RELEASED)  # a program with old modules may use old names in them
        sys.modules[module.__name__] = importlib.import_module(self._successor)
        # Importing one of these later would replace a function that has its submodule's name.
        for name, loaded in list(sys.modules.items()):
            if name.startswith(f"{self._successor}."):
                sys.modules.setdefault(module.__name__ + name.removeprefix(self._successor), loaded)


def install() -> None:
    """Come first, or Python would load a second copy of a module from its alias's path."""
    sys.meta_path.insert(0, _Alias)
