"""A real Dask scheduler and real worker processes, all on loopback."""

import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass

import cloudpickle
import pytest

from nearcap.channels import AWGN
from nearcap.montecarlo import Batch, Experiment, SimulationError, Simulator, Stop, cluster
from nearcap.montecarlo.uncoded import Uncoded
from nearcap_book import text
from processes import PATIENCE_SECONDS, copy_library, python, stored_batches, wait_until

distributed = pytest.importorskip("distributed")
cloudpickle.register_pickle_by_value(sys.modules[__name__])  # as if typed into a notebook

# Every server gets a free port on loopback, Dask's HTTP pages too.
SCHEDULER = """
import asyncio, distributed
async def serve():
    async with distributed.Scheduler(
        host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0"
    ) as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()
asyncio.run(serve())
"""
WORKER = """
import asyncio, distributed, sys
async def serve():
    async with distributed.Worker(
        sys.argv[1], host="127.0.0.1", nthreads=int(sys.argv[2]), dashboard_address="127.0.0.1:0"
    ) as worker:
        print("joined", flush=True)
        await worker.finished()
asyncio.run(serve())
"""


class Dask:
    def __init__(self, stack):
        self.stack = stack
        self.scheduler = self.start(SCHEDULER)
        self.address = self.scheduler.stdout.readline().strip()
        assert self.address.startswith("tcp://127.0.0.1:")

    def start(self, *arguments, **options):
        process = python("-c", *arguments, stderr=subprocess.DEVNULL, **options)
        return self.stack.enter_context(process)

    def add_worker(self, threads=1, **options):
        worker = self.start(WORKER, self.address, threads, **options)
        assert worker.stdout.readline() == "joined\n"
        return worker


@pytest.fixture
def dask():
    with ExitStack() as stack:
        yield Dask(stack)


@dataclass(frozen=True)
class Gated(Experiment):
    """A batch that names its process in a folder and then waits for the file `open` there."""

    folder: str

    def run_batch(self, rng):
        import os
        import time

        # A second thread in this process would find the name taken, and fail.
        os.mkdir(name := f"{self.folder}/{os.getpid()}")
        while not os.path.exists(f"{self.folder}/open"):
            time.sleep(0.01)
        time.sleep(0.01)
        os.rmdir(name)
        return Batch(rng.integers(0, 11, 50), 10)


def test_two_workers_one_killed_midway_and_then_a_notebook(dask, nearcap, toy, tmp_path):
    victim, survivor = dask.add_worker(), dask.add_worker(threads=2)
    curve = [Gated(str(tmp_path)), Uncoded(100, AWGN.from_ebn0(8, 1))]
    stop = Stop(1000, 50_000)
    with ThreadPoolExecutor(1) as background:
        simulator = Simulator(3, cache=tmp_path / "remote", scheduler=dask.address)
        running = background.submit(simulator.run, curve[:1] * 8 + curve[1:], stop)
        try:
            for worker in (victim, survivor):
                wait_until(lambda w=worker: (tmp_path / str(w.pid)).exists() or running.done())
            victim.kill()
        finally:
            (tmp_path / "open").touch()
        assert running.result(PATIENCE_SECONDS)[-2:] == Simulator(3, 1, tmp_path).run(curve, stop)

    nearcap("figures toy --out _build --scheduler", dask.address)
    remote = [row["bit_errors"] for row in text.read_csv(toy / "_build" / "toy" / "fig01.csv")]
    words = "simulate uncoded -p n 1000 --ebn0 0,4 --max-frames 2000 --min-errors 1e9 --workers 1"
    local = nearcap(words, "--cache", tmp_path / "local").stdout.splitlines()[1:]
    assert remote == [line.split(",")[3] for line in local]


def test_a_worker_with_other_code_and_then_a_lost_scheduler(dask, nearcap, cache, tmp_path):
    library = copy_library(tmp_path / "other")
    with (library / "nearcap" / "channels" / "awgn.py").open("a") as file:
        file.write("edited = True\n")
    dask.add_worker(env={"PYTHONPATH": library})
    result = nearcap("simulate uncoded --ebn0 1 --scheduler", dask.address, status=1)
    _, line = result.stderr.splitlines()
    assert "runs other code" in line and "install the same nearcap" in line
    assert stored_batches(cache) == 0

    pool = cluster.Cluster(dask.address)
    try:
        dask.scheduler.kill()
        with pytest.raises(SimulationError, match="lost the Dask scheduler"):
            wait_until(lambda: not pool.slots())
        with pytest.raises(SimulationError, match="lost the Dask scheduler"):
            pool.submit(int).result(PATIENCE_SECONDS)
    finally:
        pool.close(abort=True)


def test_a_scheduler_of_another_version_is_not_called_lost(dask, monkeypatch):
    theirs = distributed.__version__
    monkeypatch.setattr(distributed, "__version__", "2024.8.0")
    pool = cluster.Cluster(dask.address)
    try:
        dask.scheduler.kill()
        with pytest.raises(SimulationError, match=f"has Dask {theirs}, and this .* has 2024.8.0"):
            wait_until(lambda: not pool.slots())
    finally:
        pool.close(abort=True)


def test_a_worker_that_lacks_a_module_says_so():
    answer = cluster._portable_runner()(b"cnearcap_is_missing\nrun\n.")
    assert "runs other code (No module named 'nearcap_is_missing')" in answer


def test_an_unreachable_scheduler(nearcap, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:  # bound, so nobody else has the port, and not listening
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        result = nearcap("simulate uncoded --ebn0 1 --scheduler", address, status=1)
    assert f"\nError: cannot reach a Dask scheduler at {address}" in result.stderr


def test_without_dask_the_extra_is_named(nearcap, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = nearcap("simulate uncoded --ebn0 1 --scheduler unused", status=1)
    assert 'the "dask" extra' in result.stderr
