"""Every name on the API page says what it takes."""

import inspect
import re

import pytest

from nearcap_book.site import api

ARRAYS = re.compile(r"ndarray|_SupportsArray|sparse")
SHAPE = re.compile(r"shape|\(\w*,[^)]*\)")


def documented():
    for module in api.modules():
        for name in api.public_names(module):
            thing = getattr(module, name)
            if inspect.isfunction(thing) or inspect.isclass(thing):
                yield f"{module.__name__}.{name}", thing
            for member in api.member_names(thing) if inspect.isclass(thing) else []:
                if inspect.isroutine(method := getattr(thing, member)) and callable(method):
                    yield f"{module.__name__}.{name}.{member}", method


def faults(thing):
    text = inspect.getdoc(thing) or ""
    try:
        signature = inspect.signature(thing)
    except ValueError:
        return [] if text else ["docstring"]
    entries = re.findall(r"(?m)^([*\w, ]+?)(?: : .*)?$", text.partition("Parameters\n---")[2])
    named = set(re.findall(r"\w+", " ".join(entries)))
    missing = [name for name in signature.parameters if name not in {*named, "self"}]
    lacks_shape = ARRAYS.search(str(signature)) and not SHAPE.search(text)
    return ["docstring"] * (not text) + missing + ["shape"] * bool(lacks_shape)


def test_each_public_name_describes_its_parameters_and_its_arrays():
    found = {name: faults(thing) for name, thing in documented()}
    assert len(found) > 150
    assert not {name: missing for name, missing in found.items() if missing}


@pytest.mark.parametrize(
    ("docstring", "markdown"),
    [
        (
            "Parameters\n----------\nn, k : int\n    The sizes.\nH : array of shape (2, n)",
            "**Parameters**\n\n- `n, k` (int): The sizes.\n- `H` (array of shape (2, n))",
        ),
        ("Returns\n-------\nfloat\n    |LLR|,\n    in nats.", r"- float: \|LLR\|, in nats."),
        ("Examples\n--------\n>>> 1\n1", "```pycon\n>>> 1\n1\n```"),
    ],
)
def test_numpys_sections_become_lists(docstring, markdown):
    assert api._block(docstring).endswith(markdown)
