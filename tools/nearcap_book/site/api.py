"""The library's public names as MyST Markdown, from their signatures and docstrings.

Docstrings here are plain text with `code` in backticks. Sphinx's autodoc would read them as
reStructuredText, to which x* and |LLR| are markup.
"""

import functools
import importlib
import inspect
import pkgutil
import re
import textwrap
import types
import typing
from collections.abc import Iterator
from typing import Any

import nearcap

_INTERNAL = ("codes", "parameters")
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


def _prose(thing: Any) -> str:
    return "\n\n".join(map(_paragraph, (inspect.getdoc(thing) or "").split("\n\n")))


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


def _members(owner: type) -> Iterator[str]:
    ours = [base for base in owner.__mro__ if base.__module__.startswith("nearcap")]
    for name in dict.fromkeys(name for base in ours for name in vars(base) if name[0] != "_"):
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


def _section(name: str) -> str:
    module = importlib.import_module(name)
    heading = [f"## {module.__name__}", f"```{{py:module}} {module.__name__}\n```", _prose(module)]
    entries = [_describe(public, getattr(module, public)) for public in module.__all__]
    return "\n\n".join(heading + entries)


def _subpackages(package: types.ModuleType) -> list[str]:
    found = pkgutil.iter_modules(package.__path__)
    return [module.name for module in found if module.ispkg and not module.name.startswith("_")]


def describe_library() -> str:
    """A section for each public subpackage, with every name in its `__all__`."""
    shared = [f"nearcap.{name}" for name in _subpackages(nearcap) if name not in _INTERNAL]
    folders = _subpackages(importlib.import_module("nearcap_papers"))
    papers = [f"nearcap_papers.{name}" for name in folders]
    return "\n\n".join(map(_section, [*shared, *papers, "nearcap_book"]))
