"""Batches on the workers of a Dask scheduler."""

import logging
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any

import cloudpickle

from nearcap._memory import keep_freed_memory
from nearcap.montecarlo.counts import Counts
from nearcap.montecarlo.errors import SimulationError
from nearcap.montecarlo.workers import Task

_CONNECT_SECONDS = 10
_SECONDS_BETWEEN_HEADCOUNTS = 1
_ONE_BATCH_A_PROCESS = threading.Lock()


def _run_alone(task: Task) -> Counts:
    """An experiment may keep a decoder between batches, which threads must not share."""
    with _ONE_BATCH_A_PROCESS:
        keep_freed_memory()
        return task()


def _portable_runner() -> Callable[[bytes], Counts | str]:
    # A nested function travels by value. So the scheduler needs no nearcap, and a worker
    # without it can still say what is wrong.
    def run(pickled: bytes):  # type: ignore[no-untyped-def]  # noqa: ANN202
        import pickle
        import socket

        try:
            task = pickle.loads(pickled)
        except (ImportError, AttributeError) as error:
            return f"a worker on {socket.gethostname()} runs other code ({error})"
        return task()

    return run


class Cluster:
    """Dask reruns the batch of a worker that dies, and the same seed gives the same counts."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise SimulationError(
                'a scheduler needs Dask: install nearcap with the "dask" extra'
            ) from None
        self._address = address
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
        try:
            self._client = distributed.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError, TypeError) as error:
            raise SimulationError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._mismatch = self._other_versions(distributed.__version__)
        self._executor = self._client.get_executor(pure=False)
        self._runner = _portable_runner()
        self._processes = 0
        self._said: set[str] = set()
        self._counted_at = -float("inf")

    def _other_versions(self, ours: str) -> str:
        """Dask connects across versions, and may fail later with no word of the cause."""
        try:
            found: Any = self._client.get_versions()
        except (OSError, RuntimeError):  # the first batch will meet that fault and explain it
            return ""
        places = {"the scheduler": found["scheduler"]}
        places |= {f"the worker {address}": its for address, its in found["workers"].items()}
        for place, versions in places.items():
            if (theirs := versions["packages"]["distributed"]) != ours:
                return f"{place} has Dask {theirs}, and this process has {ours}"
        return ""

    def slots(self) -> int:
        if time.monotonic() - self._counted_at > _SECONDS_BETWEEN_HEADCOUNTS:
            try:
                threads = self._client.nthreads(callback_timeout=_CONNECT_SECONDS).values()
            except (OSError, AttributeError, RuntimeError):
                raise self._lost() from None
            if not threads:
                self._say_once(f"waiting for workers to join {self._address}")
            elif max(threads) > 1:
                self._say_once("a worker uses one thread; start one per core, with --nthreads 1")
            self._processes, self._counted_at = len(threads), time.monotonic()
        return max(1, 3 * self._processes)  # enough to hide the trips to the scheduler

    def _say_once(self, note: str) -> None:
        if note not in self._said:
            self._said.add(note)
            print(f"note: {note}", file=sys.__stderr__)

    def _lost(self) -> SimulationError:
        if self._mismatch:
            advice = "install the same version on every machine, and restart Dask"
            return SimulationError(f"{self._mismatch}, and they cannot work together; {advice}")
        return SimulationError(f"lost the Dask scheduler at {self._address}; run again to continue")

    def submit(self, task: Task) -> Future[Counts]:
        import distributed

        outcome: Future[Counts] = Future()

        def report(remote: Future[Counts | str]) -> None:
            error = self._lost() if remote.cancelled() else remote.exception()
            if isinstance(error, distributed.KilledWorker):
                error = SimulationError(f"one batch killed several workers in turn: {error}")
            if error is not None:
                outcome.set_exception(error)
            elif isinstance(result := remote.result(), str):
                advice = "install the same nearcap there and restart the worker"
                outcome.set_exception(SimulationError(f"{result}; {advice}"))
            else:
                outcome.set_result(result)

        pickled = cloudpickle.dumps(partial(_run_alone, task))
        try:
            self._executor.submit(self._runner, pickled).add_done_callback(report)
        finally:
            if self._client.status != "running":  # whatever Dask raised, if it noticed
                raise self._lost() from None
        return outcome

    def close(self, abort: bool) -> None:
        self._client.close(timeout=_CONNECT_SECONDS)  # the scheduler then drops our tasks
