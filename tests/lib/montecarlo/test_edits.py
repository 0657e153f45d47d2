"""An edit to the library never meets the counts or the compiled code of its earlier self."""

import ast
import runpy
import sys

import pytest
from numba.core import compiler

from nearcap import _source
from nearcap._jit import kernel
from processes import copy_library, output

KERNEL = """
from dataclasses import dataclass
from nearcap._jit import kernel
from nearcap.montecarlo.experiment import Batch, Experiment
from nearcap.toy_callee import callee

@kernel
def errors():
    return callee() + 100

@dataclass(frozen=True)
class Toy(Experiment):
    def run_batch(self, rng):
        return Batch([errors()], 1000)
"""
CALLEE = """
from nearcap._jit import inline

@inline
def callee():
    return 1
"""
PROGRAM = """
import sys
from nearcap.montecarlo import Simulator, Stop
from nearcap.toy_kernel import Toy, errors
print(Simulator(int(sys.argv[1]), 1).run([Toy()], Stop(max_frames=1))[0].bit_errors)
print("loaded" if errors.stats.cache_hits else "compiled" if errors.signatures else "stored")
"""


def replace(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def test_edits_to_a_kernel_and_to_its_callee(tmp_path):
    package, cache = copy_library(tmp_path) / "nearcap", tmp_path / "cache"
    kernel, callee = package / "toy_kernel.py", package / "toy_callee.py"
    kernel.write_text(KERNEL)
    callee.write_text(CALLEE)
    env = {"PYTHONPATH": tmp_path, "NEARCAP_CACHE": cache, "PYTHONDONTWRITEBYTECODE": "1"}

    def run(seed=1):
        return output("-c", PROGRAM, seed, env=env).split()

    assert run() == ["101", "compiled"]
    replace(kernel, "def errors():", '# a comment\ndef errors():\n    "A docstring."')
    assert run(seed=2) == ["101", "loaded"]
    replace(callee, "return 1", "return 2")
    assert run() == ["102", "compiled"]
    replace(kernel, "+ 100", "+ 200")
    assert run() == ["202", "compiled"]

    replace(kernel, "+ 200", "+ 100")
    assert run() == ["102", "stored"]
    for path in cache.rglob("*.nbc"):
        saved = path.read_bytes()
        start = saved.index(b"\x7fELF" if b"\x7fELF" in saved else saved[200:204]) + 64
        path.write_bytes(saved[:start] + bytes(256) + saved[start + 256 :])  # still a sound pickle
    assert run(seed=3) == ["102", "compiled"]


@pytest.mark.parametrize("change", ["import", "load", "save"])
def test_a_change_to_numbas_private_calls_costs_only_the_cache(monkeypatch, tmp_path, change):
    monkeypatch.setenv("NEARCAP_CACHE", str(tmp_path))

    def successor(number):
        return number + 1

    successor.__module__ = "nearcap._cache"
    if change == "import":
        monkeypatch.setitem(sys.modules, "nearcap._compiled", None)  # as if an import in it failed
    elif change == "load":
        assert kernel(successor)(1) == 2
        monkeypatch.delattr(compiler.CompileResult, "_rebuild")
    else:
        monkeypatch.setattr(compiler.CompileResult, "_reduce", lambda self, new_argument: None)
    with pytest.warns(UserWarning, match="compiles without its cache"):
        assert kernel(successor)(41) == 42


def test_an_edit_while_python_runs_is_refused_and_not_cached(tmp_path):
    package, cache = copy_library(tmp_path) / "nearcap", tmp_path / "cache"
    (package / "toy_kernel.py").write_text(KERNEL)
    (package / "toy_callee.py").write_text(CALLEE)
    program = """
import pathlib, sys
from nearcap.montecarlo import SimulationError, Simulator, Stop
callee = pathlib.Path(sys.argv[1])
callee.write_text(callee.read_text().replace("return 1", "return 22"))
from nearcap.toy_kernel import Toy, errors
try:
    Simulator(errors(), 1).run([Toy()], Stop())
except SimulationError as error:
    print(error)
"""
    env = {"PYTHONPATH": tmp_path, "NEARCAP_CACHE": cache}
    printed = output("-c", program, package / "toy_callee.py", env=env)
    assert printed.startswith("nearcap.toy_callee changed on disk") and not cache.exists()


@pytest.mark.parametrize(
    "statement, is_followed",
    [
        ("import nearcap_papers.callee", True),
        ("from nearcap_papers import callee", True),
        ("from . import callee", True),
        ("from .callee import value", True),
        ("def late():\n    from nearcap_papers.callee import value", True),
        ("import nearcap", True),
        ("import nearcap_papers", True),
        ("from nearcap import _source", False),
    ],
)
def test_every_kind_of_import_is_followed(tmp_path, monkeypatch, statement, is_followed):
    package = tmp_path / "nearcap_papers"
    (package / ".ipynb_checkpoints").mkdir(parents=True)
    (package / ".ipynb_checkpoints" / "callee-checkpoint.py").write_text("half a line (")
    (package / "__init__.py").write_text("")
    (package / "caller.py").write_text(statement)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "nearcap_papers", raising=False)
    fingerprints = set()
    for value in (1, 2):
        (package / "callee.py").write_text(f"value = {value}")
        fingerprint = runpy.run_path(_source.__file__)["fingerprint"]
        fingerprints.add(fingerprint(["nearcap_papers.caller"]))
    assert (len(fingerprints) == 2) == is_followed


def test_code_is_spelled_alike_under_every_python():
    """The words are Python 3.11's; 3.12 adds a field to functions, and 3.15 one to imports."""
    tree = ast.parse("import a\ndef b(): pass")
    [statement, _] = tree.body
    statement._fields, statement.is_lazy = ("names", "is_lazy"), 0
    assert _source._spelled(tree) == (
        "Module(body=[Import(names=[alias(name='a')]),"
        "FunctionDef(name='b',args=arguments(),body=[Pass()])])"
    )
    statement.is_lazy = 1
    assert "is_lazy" in _source._spelled(tree)
