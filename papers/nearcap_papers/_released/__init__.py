"""Keeps the notebooks of earlier releases running, by answering for the names that have moved.

Importing any old module name loads this package. Each subpackage has a table `MOVED`, which gives
for a module the names that it has lost and their successors. A successor stands in for the old
name, unless that is "kept in" a file of this package. The module is given a `__getattr__` as it is
imported, and is made up if it is gone. So the living code holds no trace of an old name, and no
fingerprint covers this package.

A name like "Chapter.claim" is a method. A table `STILL_EXPORTED` lists, for a module, those of its
lost names that return to its `__all__`.
"""

import importlib
import pkgutil
import sys
import warnings
from dataclasses import dataclass
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import FunctionType, ModuleType
from typing import Any

_PARTS = [
    importlib.import_module(f"{__name__}.{part.name}") for part in pkgutil.iter_modules(__path__)
]
MOVED: dict[str, dict[str, str]] = {
    module: names for part in _PARTS for module, names in part.MOVED.items()
}


def _successor(module: str, name: str) -> Any:
    successor, _, keeper = MOVED[module][name].partition(", kept in ")
    message = f"{module}.{name} is kept for saved notebooks; see {successor}"
    warnings.warn(message, DeprecationWarning, stacklevel=3)
    if keeper:
        return getattr(importlib.import_module(f"{__name__}.{keeper}"), name.rpartition(".")[2])
    return pkgutil.resolve_name(successor)


@dataclass(frozen=True)
class _Method:
    """Stands in a class for a method that it has lost, and imports that only when it is used."""

    module: str
    name: str

    def __get__(self, instance: Any, owner: type) -> Any:
        return _successor(self.module, self.name).__get__(instance, owner)


def _forward(module: ModuleType) -> None:
    moved, own_lookup = MOVED[module.__name__], vars(module).get("__getattr__")

    def find(name: str) -> Any:
        if name in moved:
            return _successor(module.__name__, name)
        if own_lookup:
            return own_lookup(name)
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

    vars(module)["__getattr__"] = find
    for name in [name for name in moved if "." in name]:
        owner, method = name.split(".")
        setattr(getattr(module, owner), method, _Method(module.__name__, name))
    for part in _PARTS:
        if exported := getattr(part, "STILL_EXPORTED", {}).get(module.__name__):
            vars(module)["__all__"] = [*module.__all__, *exported]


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

    A notebook is known by the files here that it has imported, or from which it has a function.
    Each may have a mapping `MEANINGS`, which replaces those of the notebook's globals, and a model
    `Parameters` that is defined in this package.
    """
    homes = [
        value.__globals__ if isinstance(value, FunctionType) else vars(value)
        for value in namespace.values()
        if isinstance(value, FunctionType | ModuleType)
    ]
    homes = [home for home in homes if home.get("__name__", "").startswith(__name__)]
    for home in homes:
        for name in home.get("MEANINGS", {}).keys() & namespace.keys():
            namespace[name] = home["MEANINGS"][name]
    models = (home["Parameters"] for home in homes if "Parameters" in home)
    return next((model for model in models if model.__module__.startswith(__name__)), None)


sys.meta_path.insert(0, _Importer)
for _name in MOVED.keys() & sys.modules.keys():
    _forward(sys.modules[_name])
