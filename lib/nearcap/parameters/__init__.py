"""Parameters from a command line, a file or a notebook cell, checked against their limits."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from types import GenericAlias
from typing import Any, Self

import pydantic
from pydantic import Field

from nearcap import _checks
from nearcap._notes import note
from nearcap.errors import InputError
from nearcap.parameters._readings import is_list, meant
from nearcap.parameters._yaml import Written, read_file

_RULE = re.compile(r"should (.*?)(, got|, unable| after validation|$)")
_LONG_NUMBER = re.compile(r"0\.0{4,}\d+$")


def _explain(problem: Mapping[str, Any]) -> str:
    """One of pydantic's complaints, in the form of those of `_checks`."""
    message = problem["msg"].removeprefix("Value error, ")
    if not problem["loc"]:
        return message
    name = str(problem["loc"][0]) + "".join(f"[{part}]" for part in problem["loc"][1:])
    if problem["type"] == "missing":
        return f"{name} must be given"
    if problem["type"] == "value_error":
        return message if message.startswith(str(problem["loc"][0])) else f"{name}: {message}"
    shown = repr(problem["input"])
    shown = shown if len(shown) <= 80 else shown[:77] + "..."
    rule = _RULE.search(_LONG_NUMBER.sub(lambda found: repr(float(found[0])), message))
    return f"{name} must {rule[1]}, got {shown}" if rule else f"{name}: {message}, got {shown}"


class Repeated(tuple[Any, ...]):
    """The values of a name that was given several times. Lists add up; else the last one holds."""


@contextmanager
def prefixed(words: str) -> Iterator[None]:
    """Put `words` in front of any complaint, to say which parameter it is about."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{words}{error}") from None


def some(default: list[Any], description: str, most: int = 7, least: int = 1) -> Any:
    """The field of a list with `least` to `most` values."""
    return Field(default, min_length=least, max_length=most, description=description)


def read_values(path: Path) -> dict[str, Any]:
    """The parameters in a YAML file, by name, for `Parameters.read`."""
    values: dict[str, Any] = {}
    for name, written in read_file(path).items():
        if values.setdefault(name.replace("-", "_"), written) is not written:
            raise InputError(f"{written.place}{name} is given twice")
    return values


def _read(name: str, kind: Any, value: Any) -> Any:
    with prefixed(f"{name} "):
        values = [meant(kind, each) for each in (value if isinstance(value, Repeated) else [value])]
    if len(values) > 1 and is_list(kind) and isinstance(values[-1], list):
        return [item for each in values for item in (each if isinstance(each, list) else [each])]
    if len(values) > 1:
        note(f"{name} is given {len(values)} times, and the last is used")
    return values[-1]


def _placed(complaint: str, given: Mapping[str, Any], defaults: Mapping[str, Any]) -> str:
    """With its line in front, if the complaint opens with the name of a value from a file.

    A default that it mentions is called one, since the user never typed it.
    """
    words = {word.rstrip(".") for word in re.findall(r"[\w.-]+", complaint)}
    for name, default in defaults.items():
        is_mentioned = default is not None and {name, str(default)} <= words
        # A notebook's cell passes its defaults on as numbers, and what was typed is text.
        if is_mentioned and (name not in given or repr(given[name]) == repr(default)):
            complaint += f" ({name} = {default} is the default)"
    value = given.get(re.split(r"[ \[:]", complaint)[0])
    return value.place + complaint if isinstance(value, Written) else complaint


@contextmanager
def naming_lines(given: Mapping[str, Any], defaults: Mapping[str, Any]) -> Iterator[None]:
    """Say where a value came from also when the library, and not `Parameters.read`, refuses it."""
    try:
        yield
    except InputError as error:
        raise InputError(_placed(str(error), given, defaults)) from None


class Parameters(pydantic.BaseModel):
    """Named values with types, limits and descriptions."""

    model_config = pydantic.ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @classmethod
    def read(cls, given: Mapping[str, Any]) -> Self:
        """Check values, perhaps text such as "1e6", "1/3", "false", "-1,0,1" or "0:0.5:3"."""
        values = {}
        for name, value in given.items():
            place, value = (value.place, value.value) if isinstance(value, Written) else ("", value)
            with prefixed(place):
                _checks.known_name("parameter", name, cls.model_fields)
                values[name] = _read(name, cls.model_fields[name].annotation, value)
        try:
            return cls(**values)
        except pydantic.ValidationError as error:
            problems = map(_explain, error.errors()[:3])
            complaints = [_placed(problem, given, cls.defaults()) for problem in problems]
            raise InputError("; ".join(complaints)) from None

    @classmethod
    def read_list(cls, name: str, listed: Any) -> list[Any]:
        """Several values of one parameter, perhaps as text such as "1,2,4". `read` checks each."""
        kind = cls.model_fields[_checks.known_name("parameter", name, cls.model_fields)].annotation
        with prefixed(f"{name} "):
            values = meant(GenericAlias(list, kind), listed)
        if not isinstance(values, list):
            raise InputError(f"the values of {name} must be a list, as in 1,2,4, got {listed!r}")
        return values

    @classmethod
    def defaults(cls) -> dict[str, Any]:
        """The default of each parameter that has one."""
        fields = [pair for pair in cls.model_fields.items() if not pair[1].is_required()]
        return {name: field.get_default(call_default_factory=True) for name, field in fields}
