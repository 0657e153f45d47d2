"""YAML with every leaf left as text, since its own types make 1e-3 a string and 010 an eight."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from nearcap import _files
from nearcap.errors import InputError

_MAX_FILE_BYTES = 2**20
_MAX_DEPTH = 16


class TextLoader(yaml.BaseLoader):
    """Refuses a repeated name, and what could swell a short text into a huge value."""

    _depth = 0

    def compose_node(self, parent: Any, index: Any) -> Any:
        mark = self.peek_event().start_mark
        if self.check_event(yaml.AliasEvent):
            raise _refusal("write each value out; YAML aliases are not read", mark)
        if self._depth == _MAX_DEPTH:
            raise _refusal(f"values must be nested at most {_MAX_DEPTH} deep", mark)
        self._depth += 1
        node = super().compose_node(parent, index)
        self._depth -= 1
        return node

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node = super().compose_mapping_node(anchor)
        seen = set()
        for name, _ in node.value:
            if not isinstance(name, yaml.ScalarNode):
                raise _refusal("expected `name: value`", name.start_mark)
            if name.value in seen:
                raise _refusal(f"{name.value} is given twice", name.start_mark)
            seen.add(name.value)
        return node

    def construct_scalar(self, node: Any) -> str:
        if "\N{REPLACEMENT CHARACTER}" in node.value:
            raise _refusal(f"cannot decode {node.value!r}; save the file as UTF-8", node.start_mark)
        return node.value


def _refusal(problem: str, mark: Any) -> yaml.MarkedYAMLError:
    return yaml.MarkedYAMLError(problem=problem, problem_mark=mark)


@dataclass(frozen=True)
class Written:
    """A value from a file, and its place there, as the opening of an error message."""

    value: Any
    place: str


def read_file(path: Path) -> dict[str, Written]:
    """The `name: value` pairs of a YAML file, for `Parameters.read`."""
    text = _files.read_text(path, _MAX_FILE_BYTES).removesuffix("\x1a")
    text = text.expandtabs(4).replace("\N{NO-BREAK SPACE}", " ")
    try:
        loader = TextLoader(text)
        document = loader.get_single_node()
        if document is None or document.value == "":
            return {}
        if not isinstance(document, yaml.MappingNode):
            raise _refusal(
                "expected `name: value`, with a space after the colon", document.start_mark
            )
        pairs = {}
        for name, value in document.value:
            place = f"{path}, line {name.start_mark.line + 1}: "
            pairs[name.value] = Written(loader.construct_object(value), place)
        return pairs
    except yaml.MarkedYAMLError as error:
        raise InputError(f"{path}, {_describe(error)}") from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise InputError(f"{path}, line {line}: {error.reason}") from None


def _describe(error: yaml.MarkedYAMLError) -> str:
    """An unclosed bracket shows only lines later, so the line where it opened is named too."""
    line = error.problem_mark.line + 1 if error.problem_mark else 1
    start = error.context_mark.line + 1 if error.context_mark else line
    context = f" ({error.context} from line {start})" if start != line else ""
    return f"line {line}: {error.problem}{context}"
