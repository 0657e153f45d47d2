"""Ranges in a list of numbers: start:step:end or start:end, with the end included."""

import math
from fractions import Fraction
from typing import Any

from nearcap.errors import InputError

_MAX_VALUES = 2**20
_MINUS_SIGNS = str.maketrans("\N{MINUS SIGN}\N{EN DASH}", "--")


def expand_ranges(items: list[Any]) -> list[Any]:
    """The items, with each range replaced by the very numbers that one would have typed."""
    expanded: list[Any] = []
    for item in items:
        parts = _parts(item)
        expanded += _values(item, parts, _MAX_VALUES - len(expanded)) if parts else [item]
    return expanded


def _parts(item: Any) -> list[Fraction]:
    """The two or three numbers of a range; none if the item is something else."""
    if not isinstance(item, str) or item.count(":") not in (1, 2):
        return []
    try:
        return [_exact(part) for part in item.translate(_MINUS_SIGNS).split(":")]
    except (ValueError, ArithmeticError):
        return []


def _exact(text: str) -> Fraction:
    # By way of a float, so that 1e999999999 is never written out.
    numerator, slash, denominator = text.partition("/")
    return Fraction(repr(float(numerator))) / Fraction(repr(float(denominator if slash else 1)))


def _values(text: str, parts: list[Fraction], room: int) -> list[float]:
    start, step, end = parts if len(parts) == 3 else (parts[0], Fraction(1), parts[1])
    steps = (end - start) / step if step else Fraction(0)
    # An end that is not reached is what Python's order, start:end:step, usually gives.
    if steps < 1 or steps.denominator != 1:
        raise InputError(
            "must have ranges start:step:end, such as 0:0.5:3, whose steps lead exactly to the "
            f"end, got {text!r}"
        )
    if steps >= room:
        raise InputError(f"must have at most {_MAX_VALUES} values, got the range {text!r}")
    scale = math.lcm(start.denominator, step.denominator)
    first, stride = int(start * scale), int(step * scale)
    scaled = range(first, first + (int(steps) + 1) * stride, stride)
    return [value / scale if value % scale else value // scale for value in scaled]
