import importlib
import os
import platform
import sys
from dataclasses import dataclass

import cloudpickle
import psutil
import pytest

from nearcap import _source
from nearcap.montecarlo import Batch, Experiment, SimulationError, Simulator, Stop
from nearcap.montecarlo.identity import Identity
from nearcap.montecarlo.task import run_batch
from processes import output

cloudpickle.register_pickle_by_value(sys.modules[__name__])  # as if typed into a notebook


@dataclass(frozen=True)
class Runs(Experiment):
    """Counts the worker's process id as its errors."""

    statement: str = ""

    def run_batch(self, rng):
        exec(self.statement)
        return Batch([os.getpid()], 2**32)


@pytest.fixture
def simulator(tmp_path, monkeypatch):
    # Each worker would parse the whole library for its fingerprint, as those of test_cluster do.
    monkeypatch.setattr(_source, "library_modules", lambda: ["nearcap.montecarlo.task"])
    return Simulator(1, 2, tmp_path)


def worker_ids(simulator):
    points = simulator.run([Runs("print('not a reply')")] * 20, Stop(max_frames=1))
    return {point.bit_errors for point in points}


def test_two_workers_start_together_serve_later_runs_and_end_on_an_error(simulator):
    simulator.run([Runs()], Stop(max_frames=1))
    children = psutil.Process().children()
    workers = [child for child in children if "worker_process" in child.cmdline()[-1]]
    assert len(workers) == 2
    assert worker_ids(simulator) <= {worker.pid for worker in workers}
    with pytest.raises(ZeroDivisionError) as raised:
        simulator.run([Runs("1 / 0")], Stop())
    assert "in run_batch" in raised.value.__notes__[0]
    assert not any(worker.is_running() for worker in workers)


@pytest.mark.parametrize(
    "statement, message",
    [
        ("os._exit(9)", "a worker process died with status 9"),
        ("import sys; raise KeyError(sys.stdin.buffer)", "KeyError: <_io"),
    ],
    ids=["death", "unpicklable"],
)
def test_a_failing_worker_is_reported(simulator, statement, message):
    with pytest.raises(RuntimeError, match=message):
        simulator.run([Runs(statement)], Stop())


def test_workers_follow_a_reloaded_module(simulator, tmp_path, monkeypatch):
    source = """
from dataclasses import dataclass
from nearcap.montecarlo import Batch, Experiment
@dataclass(frozen=True)
class Mine(Experiment):
    def run_batch(self, rng):
        return Batch([{}], 100)
"""
    monkeypatch.syspath_prepend(tmp_path)
    for errors in (1, 22):
        (tmp_path / "my_experiment.py").write_text(source.format(errors))
        mine = importlib.import_module("my_experiment").Mine()
        assert simulator.run([mine], Stop(max_frames=1))[0].bit_errors == errors
        del sys.modules["my_experiment"]


def test_a_worker_refuses_another_version_of_an_experiment(monkeypatch):
    identity = Identity.of(Runs(), 1)
    monkeypatch.setattr(Runs, "version", 2)
    with pytest.raises(SimulationError, match="has version 2 of Runs and this process None"):
        run_batch(Runs(), identity, 0)


def test_what_python_prints_as_it_starts_is_no_reply(simulator, tmp_path, monkeypatch, capfd):
    noise = "print('Loaded the site modules', flush=True); print('42', end='', flush=True)"
    (tmp_path / "sitecustomize.py").write_text(noise)
    monkeypatch.syspath_prepend(tmp_path)
    assert os.getpid() not in worker_ids(simulator)
    assert "Loaded the site modules\n42" in capfd.readouterr().err


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="sets glibc's allocator")
def test_a_batch_on_a_cluster_reuses_the_memory_of_the_last():
    program = """
import resource
from nearcap.montecarlo.cluster import _run_alone
def faults():
    before = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
    arrays = [b"1" * 2**22 for _ in range(8)]
    return resource.getrusage(resource.RUSAGE_SELF).ru_minflt - before
print([faults() for _ in range(3)][-1], [_run_alone(faults) for _ in range(3)][-1])
"""
    usual, ours = map(int, output("-c", program).split())
    assert 10 * ours < usual
