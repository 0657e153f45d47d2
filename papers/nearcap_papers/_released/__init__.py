"""Keeps the notebooks of earlier releases running, by answering for the names that have moved.

Importing any old module name loads this package. Each subpackage has a table `MOVED`, which gives
for a module the names that it has lost and their successors. A successor stands in for the old
name, unless that is "kept in" a file of this package. The module is given a `__getattr__` as it is
imported, and is made up if it is gone. So the living code holds no trace of an old name, and no
fingerprint covers this package.
"""

import importlib
import pkgutil
import sys
import warnings
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import FunctionType, ModuleType
from typing import Any

MOVED: dict[str, dict[str, str]] = {
    module: names
    for part in pkgutil.iter_modules(__path__)
    for module, names in importlib.import_module(f"{__name__}.{part.name}").MOVED.items()
}


def _forward(module: ModuleType) -> None:
    moved, own_lookup = MOVED[module.__name__], vars(module).get("__getattr__")

    def find(name: str) -> Any:
        if name not in moved:
            if own_lookup:
                return own_lookup(name)
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
        successor, _, keeper = moved[name].partition(", kept in ")
        message = f"{module.__name__}.{name} is kept for saved notebooks; see {successor}"
        warnings.warn(message, DeprecationWarning, stacklevel=2)
        if keeper:
            return getattr(importlib.import_module(f"{__name__}.{keeper}"), name)
        return pkgutil.resolve_name(successor)

    vars(module)["__getattr__"] = find


class _Importer(SourceFileLoader):
    @classmethod
    def find_spec(cls, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name not in MOVED:
            return None
        spec = PathFinder.find_spec(name, path) or ModuleSpec(name, None)
        spec.loader = cls(name, spec.origin or "")
        return spec

    def exec_module(self, module: ModuleType) -> None:
        if self.path:
            super().exec_module(module)
        _forward(module)


def adapt(namespace: Any) -> Any:
    """Give a saved notebook the old meanings of names that live on, and return its `Parameters`.

    A notebook is known by a function that it has from a file here. That file may have a mapping
    `MEANINGS`, which replaces those of the notebook's globals, and a model `Parameters`.
    """
    homes = [value.__globals__ for value in namespace.values() if isinstance(value, FunctionType)]
    home = next((home for home in homes if home["__name__"].startswith(__name__)), {})
    for name in home.get("MEANINGS", {}).keys() & namespace.keys():
        namespace[name] = home["MEANINGS"][name]
    return home.get("Parameters")


sys.meta_path.insert(0, _Importer)
for _name in MOVED.keys() & sys.modules.keys():
    _forward(sys.modules[_name])
