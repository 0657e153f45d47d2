"""Text read as the type that a parameter has. What cannot be read is left to pydantic."""

import math
import re
import types
import typing
from collections.abc import Mapping
from decimal import Decimal
from pathlib import PurePath
from typing import Annotated, Any, Literal

import numpy as np
import yaml

from nearcap.parameters._ranges import expand_ranges
from nearcap.parameters._yaml import TextLoader

_BRACKETS = str.maketrans("()", "[]")
_OPEN_TUPLE = re.compile(r"\([^)]*")
_NOTHING = ("none", "null", "~", "")
# As in 1,000 or 0,05: one number to its writer, which must not pass as a list of two.
_COMMA_IN_NUMBER = re.compile(r"\d,0\d")


def meant(kind: Any, value: Any) -> Any:
    """`value`, with the text in it read as the annotation `kind` asks.

    >>> meant(list[float], "-1, 1/4, 1e-3"), meant(int | None, "1e6")
    ([-1, 0.25, 0.001], 1000000)
    >>> meant(list[float], "0:0.1:0.3, 1")
    [0, 0.1, 0.2, 0.3, 1]
    """
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if origin is Annotated:
        return meant(arguments[0], value)
    if origin in (typing.Union, types.UnionType):
        return _one_of(arguments, value)
    if origin in (list, tuple):
        return _sequence(arguments, value)
    if origin is dict:
        value = _structure(value)
        if isinstance(value, Mapping):
            return {key: meant(arguments[1], item) for key, item in value.items()}
    if origin is Literal:
        kind = type(arguments[0])
        if isinstance(value, str) and value not in arguments:
            value = {_bare(each): each for each in arguments}.get(_bare(value), value)
    # By way of its text, a bool is refused where pydantic would take it for 0 or 1.
    if kind in (int, float) and isinstance(value, str | bool):
        return _number(str(value), kind)
    if kind is bool and isinstance(value, str):
        return value.strip()
    if kind is str and isinstance(value, int | float | PurePath):
        return str(value)
    return value


def _bare(word: Any) -> Any:
    """A choice is the same in any letter case, and with or without a hyphen: CRC-24C is crc24c."""
    return re.sub(r"[-_ ]", "", word.lower()) if isinstance(word, str) else word


def is_list(kind: Any) -> bool:
    """Whether the annotation `kind` takes any number of values."""
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin in (Annotated, typing.Union, types.UnionType):
        return any(map(is_list, arguments))
    return origin is list or (origin is tuple and ... in arguments)


def _one_of(kinds: tuple[Any, ...], value: Any) -> Any:
    is_nothing = value is None or (isinstance(value, str) and value.strip().lower() in _NOTHING)
    if is_nothing and type(None) in kinds:
        return None
    readings = [meant(kind, value) for kind in kinds if kind is not type(None)]
    return next((reading for reading in readings if not isinstance(reading, str)), readings[0])


def _number(text: str, kind: type) -> Any:
    text = text.strip().replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")
    numerator, slash, denominator = text.partition("/")
    try:
        if slash:
            return float(numerator) / float(denominator)
        number = float(text)
        if kind is int and math.isfinite(number) and Decimal(text) == int(Decimal(text)):
            return int(Decimal(text))  # a float would round a long seed
        return int(text) if text.lstrip("+-").isdigit() else number
    except (ValueError, ArithmeticError):
        return text


def _sequence(kinds: tuple[Any, ...], value: Any) -> Any:
    # YAML knows no tuples, and cuts [(1, 2)] into "(1" and "2)".
    if isinstance(value, list) and value and _OPEN_TUPLE.fullmatch(str(value[0])):
        value = ", ".join(map(str, value))
    value = _structure(value)
    if isinstance(value, str | Mapping):
        return value
    items = list(value) if isinstance(value, list | tuple | range) else [value]
    if isinstance(meant(kinds[0], "1"), int | float):
        items = expand_ranges(items)
    if ... in kinds or len(kinds) != len(items):
        kinds = kinds[:1] * len(items)
    return [meant(kind, item) for kind, item in zip(kinds, items, strict=True)]


def _structure(value: Any) -> Any:
    """Text as a list or mapping in YAML's inline form. A list needs no outer brackets."""
    if not isinstance(value, str) or _COMMA_IN_NUMBER.search(value):
        return value
    text = value.strip().translate(_BRACKETS)
    if "{" not in text:  # a range is no mapping
        text = re.sub(r"(?<=[\d.]) *: *", ":", text)
    try:
        parsed = yaml.load(text if text.startswith("{") else f"[{text}]", TextLoader)
    except yaml.YAMLError:
        return value
    has_own_brackets = text.startswith("[") and isinstance(parsed, list) and len(parsed) == 1
    return parsed[0] if has_own_brackets else parsed
