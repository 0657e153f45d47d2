"""Fingerprints of the library's source, which key compiled code and stored counts."""

import ast
import hashlib
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.util import find_spec, resolve_name
from pathlib import Path
from typing import Any

PAPERS, BOOK = "nearcap_papers", "nearcap_book"  # the library knows these by name only
RELEASED = f"{PAPERS}._released"
PACKAGES = ("nearcap", PAPERS, BOOK)

_DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef)
_BLOCKS = ("body", "orelse", "finalbody", "handlers", "cases")
_LAZY_PACKAGES = ("nearcap", PAPERS)  # an attribute of these can import any module
_NEVER_SIMULATED = (BOOK, RELEASED)


def _files(package: str) -> Iterator[tuple[str, Path]]:
    """The name and the path of each module of a package, which need not be imported."""
    spec = find_spec(package)
    for root in map(Path, spec and spec.submodule_search_locations or []):
        for path in root.rglob("*.py"):
            parts = package, *path.relative_to(root).with_suffix("").parts
            # Editors leave copies, such as .ipynb_checkpoints/x-checkpoint.py.
            if path.is_file() and all(map(str.isidentifier, parts)):
                yield ".".join(parts).removesuffix(".__init__"), path


# Read when the package is imported, so that a fingerprint describes the code that is running
# and not a later edit.
_PATHS = {name: path for package in PACKAGES for name, path in _files(package)}
_SOURCES = {name: path.read_bytes() for name, path in _PATHS.items()}


def is_ours(module: str) -> bool:
    """Whether a module belongs to one of the wheel's packages, whose edits fingerprints show."""
    return module in _SOURCES


def _imported(node: ast.AST, package: str) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        parent = resolve_name("." * node.level + (node.module or ""), package)
        for alias in node.names:
            submodule = f"{parent}.{alias.name}"
            yield submodule if submodule in _SOURCES else parent


def _spelled(node: object) -> str:
    """As `ast.dump`, but the same under every Python, so that a record holds under all of them."""
    if isinstance(node, ast.JoinedStr):  # some versions add empty pieces to an f-string
        node = ["f", *(part for part in node.values if getattr(part, "value", None) != "")]
    if isinstance(node, list):
        return f"[{','.join(map(_spelled, node))}]"
    if not isinstance(node, ast.AST):
        return ascii(node)
    fields = [(name, value) for name, value in ast.iter_fields(node) if value not in (None, [])]
    fields = [field for field in fields if field != ("is_lazy", 0)]  # on imports, since 3.15
    return f"{type(node).__name__}({','.join(f'{n}={_spelled(v)}' for n, v in fields)})"


@cache
def _statements(module: str) -> list[Any]:
    """A module's tree without docstrings and error messages, and then every statement in it."""
    found: list[Any] = [ast.parse(_SOURCES[module], _PATHS[module])]
    for node in found:
        if isinstance(node, _DOCUMENTED) and ast.get_docstring(node):
            del node.body[0]
        if isinstance(node, ast.Raise) and isinstance(node.exc, ast.Call):
            node.exc = node.exc.func
        found += [part for block in _BLOCKS for part in getattr(node, block, ())]
    return found


@cache
def _imports(module: str) -> set[str]:
    package = module if _PATHS[module].stem == "__init__" else module.rpartition(".")[0]
    names = {name for node in _statements(module) for name in _imported(node, package)}
    return names.union(library_modules()) if names.intersection(_LAZY_PACKAGES) else names


@cache
def _code(module: str) -> str:
    """A module's code without comments, docstrings, error messages or layout."""
    return _spelled(_statements(module)[0])


def _closure(modules: Iterable[str]) -> list[str]:
    found: set[str] = set()
    waiting = [module for module in modules if module in _SOURCES]
    while waiting:
        module = waiting.pop()
        if module not in found:
            found.add(module)
            waiting.extend(_imports(module) & _SOURCES.keys())
    return sorted(found)


def library_modules() -> list[str]:
    """Every module that can take part in a simulation."""
    return [name for name in _SOURCES if not name.startswith(_NEVER_SIMULATED)]


def all_modules() -> list[str]:
    """Every module of the package, imported or not."""
    return list(_SOURCES)


def homes(class_name: str) -> list[str]:
    """The modules that define a class of this name."""
    nodes = ((module, node) for module in _SOURCES for node in _statements(module))
    return [home for home, node in nodes if type(node) is ast.ClassDef and node.name == class_name]


def fingerprint(modules: Iterable[str]) -> str:
    """A hash of the code of these modules and of every library module they import."""
    text = "\0".join(f"{module}\0{_code(module)}" for module in _closure(modules))
    return hashlib.sha256(text.encode()).hexdigest()[:20]


def edited_since_import(modules: Iterable[str]) -> list[str]:
    """The modules under that fingerprint whose files have changed while this process ran."""
    now = {name: _PATHS[name].is_file() and _PATHS[name].read_bytes() for name in _closure(modules)}
    return [name for name, source in now.items() if source != _SOURCES[name]]
