"""Where batches run: in this process, or in worker processes on this machine.

The pools of multiprocessing and loky start a resource tracker, which stalls the shutdown of a
Jupyter kernel and leaks semaphores after a kill. Plain pipes do neither.
"""

import atexit
import importlib
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, Protocol

import cloudpickle

from nearcap._cache import cache_directory
from nearcap.montecarlo.counts import Counts
from nearcap.montecarlo.errors import SimulationError
from nearcap.montecarlo.worker_process import GREETING

Task = Callable[[], Counts]
_ENVIRONMENT = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}


def usable_cores() -> int:
    """The cores that this process may use. loky and joblib also know a container's quota."""
    for package in ("loky", "joblib"):
        with suppress(ImportError):
            return importlib.import_module(package).cpu_count()
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers(Protocol):
    """What the simulator needs of a pool."""

    def slots(self) -> int:
        """How many tasks to keep submitted."""

    def submit(self, task: Task) -> Future[Counts]:
        """Start or queue a task."""

    def close(self, abort: bool) -> None:
        """End a run and drop its unfinished tasks; with `abort`, stop the running ones too."""


class ThisProcess:
    """Runs each task as it is submitted."""

    def slots(self) -> int:
        return 1

    def submit(self, task: Task) -> Future[Counts]:
        future: Future[Counts] = Future()
        future.set_result(task())
        return future

    def close(self, abort: bool) -> None:
        """Nothing runs in the background."""


class _Worker:
    """A process, and a thread that hands it tasks from a queue until it meets None."""

    def __init__(self, tasks: SimpleQueue[tuple[Future[Counts], bytes] | None]) -> None:
        program = f"from nearcap.montecarlo.worker_process import serve; serve({os.getpid()})"
        self.process: Any = subprocess.Popen(
            [sys.executable, "-P", "-c", program],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ENVIRONMENT | {"PYTHONPATH": os.pathsep.join(sys.path)},
            # Ctrl-C is the parent's to handle; the flag says so on Windows.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self.thread = threading.Thread(target=self._feed, args=[tasks], daemon=True)
        self.thread.start()

    def _feed(self, tasks: SimpleQueue[tuple[Future[Counts], bytes] | None]) -> None:
        with suppress(OSError), self.process:  # closes the pipes at the end
            self._await_greeting()
            for future, pickled in iter(tasks.get, None):
                if future.set_running_or_notify_cancel():
                    try:
                        future.set_result(self._run(pickled))
                    except Exception as error:
                        future.set_exception(error)

    def _await_greeting(self) -> None:
        """Pass on what Python printed as it started, as a sitecustomize.py may."""
        for line in self.process.stdout:
            with suppress(OSError):
                os.write(2, line.removesuffix(GREETING))
            if line.endswith(GREETING):
                return

    def _run(self, pickled: bytes) -> Counts:
        try:
            pickle.dump(pickled, self.process.stdin)
            self.process.stdin.flush()
            outcome = pickle.load(self.process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.process.kill()
            raise SimulationError(
                f"a worker process died with status {self.process.wait()}, perhaps for lack of "
                "memory; run again to continue"
            ) from None
        if isinstance(outcome, Exception):
            raise outcome
        return outcome


class LocalProcesses:
    """Up to `count` workers, each started when there is a task for it."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._tasks: SimpleQueue[tuple[Future[Counts], bytes] | None] = SimpleQueue()
        self._workers: list[_Worker] = []
        self._unfinished: list[Future[Counts]] = []
        self._made_at, self._surroundings = time.time(), _surroundings()

    def slots(self) -> int:
        return 2 * self._count  # a worker finds its next task waiting

    def submit(self, task: Task) -> Future[Counts]:
        future: Future[Counts] = Future()
        self._tasks.put((future, cloudpickle.dumps(task)))
        self._unfinished = [*(other for other in self._unfinished if not other.done()), future]
        if len(self._workers) < min(self._count, len(self._unfinished)):
            self._workers.append(_Worker(self._tasks))
        return future

    def close(self, abort: bool) -> None:
        for future in self._unfinished:
            future.cancel()
        if abort:
            self.end()
        else:
            _spare_pools.append(self)

    def end(self) -> None:
        """Stop the processes, and wait until they are gone."""
        for worker in self._workers:
            worker.process.kill()
            self._tasks.put(None)
        for worker in self._workers:
            while worker.thread.is_alive():  # on Windows, Ctrl-C cannot end a wait with no timeout
                worker.thread.join(0.25)

    def can_stand_for(self, count: int) -> bool:
        """Whether `count` new workers would run the same code as these."""
        is_alike = (count, _surroundings()) == (self._count, self._surroundings)
        is_alive = all(worker.process.poll() is None for worker in self._workers)
        return is_alike and is_alive and _last_edit() < self._made_at


def _surroundings() -> tuple[object, ...]:
    return tuple(sys.path), os.getcwd(), cache_directory()


def _last_edit() -> float:
    """When a file of any imported module last changed: a notebook may have reloaded it."""
    newest = 0.0
    for module in list(sys.modules.values()):
        with suppress(AttributeError, KeyError, OSError, TypeError):
            newest = max(newest, os.path.getmtime(module.__dict__["__file__"]))
    return newest


# A pool outlives its run, so that the next run neither starts processes nor loads kernels.
_spare_pools: list[LocalProcesses] = []


def local_processes(count: int) -> LocalProcesses:
    """The pool of the last run if it still fits, or else a new one."""
    with suppress(IndexError):
        pool = _spare_pools.pop()
        if pool.can_stand_for(count):
            return pool
        pool.end()
    return LocalProcesses(count)


@atexit.register
def _end_spare_pools() -> None:
    while _spare_pools:
        _spare_pools.pop().end()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_spare_pools.clear)  # a fork has none of their threads
