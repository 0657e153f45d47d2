"""The library's public names as MyST Markdown, from their signatures and docstrings.

Docstrings here have numpy's sections, in plain text with `code` in backticks. Sphinx's autodoc
would read them as reStructuredText, to which x* and |LLR| are markup.
"""

import functools
import importlib
import inspect
import pkgutil
import re
import textwrap
import types
import typing
import warnings
from collections.abc import Iterator
from typing import Any

from nearcap import _source

_INTERNAL = ("codes", "parameters")
_SECTION = re.compile(r"([A-Z][a-z]+)\n-{3,}\n")
_CODE = re.compile(r"(``.+?``|`[^`]+`)", re.DOTALL)
_MARKUP = re.compile(r"[\\*_\[\]{}<>&|~#$@]")


def _paragraph(source: str) -> str:
    if source.lstrip().startswith(">>>"):
        return f"```pycon\n{textwrap.dedent(source)}\n```"
    if source.startswith("    "):
        return f"```text\n{textwrap.dedent(source)}\n```"
    # A line may happen to begin like a list item, as in "1) ..." or "- 1".
    is_list = source.startswith("- ")
    parts = _CODE.split(source if is_list else " ".join(source.split()))
    parts[::2] = [_MARKUP.sub(r"\\\g<0>", part) for part in parts[::2]]
    return "".join(parts)


def _entry(source: str) -> str:
    """One of numpy's entries: `name : type`, or a type alone, and an indented description."""
    heading, _, description = source.partition("\n")
    names, colon, kind = heading.partition(" : ")
    label = f"`{names}` ({_paragraph(kind)})" if colon else _paragraph(heading)
    return f"- {label}" + f": {_paragraph(description.strip())}" * bool(description)


def _block(source: str) -> str:
    section = _SECTION.match(source)
    if not section:
        return _paragraph(source)
    title, body = section[1], source[section.end() :]
    if title in ("Examples", "Notes"):
        return _paragraph(body)
    entries = map(_entry, re.split(r"\n(?=\S)", body))
    return f"**{title}**\n\n" + "\n".join(entries)


def _prose(thing: Any) -> str:
    return "\n\n".join(map(_block, (inspect.getdoc(thing) or "").split("\n\n")))


def _signature(function: Any, is_method: bool = False) -> str:
    """Without annotations: the docstrings give shapes and units, which say more."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # as for an exception, whose constructor is built in
        return ""
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    return str(inspect.Signature(bare[is_method:]))


def _directive(kind: str, heading: str, body: str, option: str = "") -> str:
    fence = "`" * (5 if kind == "class" else 4)
    return f"{fence}{{py:{kind}}} {heading}\n{option}\n\n{body}\n{fence}"


def member_names(owner: type) -> list[str]:
    """The public members that our own classes give a class."""
    ours = [base for base in owner.__mro__ if base.__module__.startswith("nearcap")]
    names = dict.fromkeys(name for base in ours for name in vars(base) if name[0] != "_")
    return [name for name in names if not _is_retired(getattr(owner, name, None))]


def _members(owner: type) -> Iterator[str]:
    for name in member_names(owner):
        member = inspect.getattr_static(owner, name)
        if isinstance(member, property | functools.cached_property):
            yield _directive("property", name, _prose(member))
        elif isinstance(member, classmethod | staticmethod):
            bound, kind = getattr(owner, name), type(member).__name__
            yield _directive("method", name + _signature(bound), _prose(bound), f":{kind}:")
        elif inspect.isfunction(member):
            yield _directive("method", name + _signature(member, is_method=True), _prose(member))


def _describe(name: str, thing: Any) -> str:
    if isinstance(thing, types.UnionType):
        options = ", ".join(f"`{option.__name__}`" for option in typing.get_args(thing))
        return _directive("data", name, f"Any of {options}.")
    if inspect.isclass(thing):
        body = "\n\n".join([_prose(thing), *_members(thing)])
        return _directive("class", name + _signature(thing), body)
    if callable(thing):
        return _directive("function", name + _signature(thing), _prose(thing))
    return _directive("data", name, f"`{thing!r}`")


def _is_retired(thing: Any) -> bool:
    return getattr(thing, "__module__", "").startswith(_source.RELEASED)


def public_names(module: types.ModuleType) -> list[str]:
    """Those of `__all__` that are not there for saved notebooks alone."""
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        return [name for name in module.__all__ if not _is_retired(getattr(module, name))]


def _section(module: types.ModuleType) -> str:
    heading = [f"## {module.__name__}", f"```{{py:module}} {module.__name__}\n```", _prose(module)]
    entries = [_describe(name, getattr(module, name)) for name in public_names(module)]
    return "\n\n".join(heading + entries)


def _subpackages(package: str) -> list[str]:
    found = pkgutil.iter_modules(importlib.import_module(package).__path__)
    names = [module.name for module in found if module.ispkg and module.name not in _INTERNAL]
    return [f"{package}.{name}" for name in names if not name.startswith("_")]


def modules() -> list[types.ModuleType]:
    """The packages whose `__all__` is public, in the order of the page."""
    names = ["nearcap", *_subpackages("nearcap"), *_subpackages(_source.PAPERS), _source.BOOK]
    return [module for module in map(importlib.import_module, names) if hasattr(module, "__all__")]


def describe_library() -> str:
    """A section for each public package, with every name in its `__all__`."""
    return "\n\n".join(map(_section, modules()))
