"""The loop that hands out batches and reads their counts in order."""

import os
import sys
import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing
from functools import partial
from pathlib import Path

from tqdm import tqdm

from nearcap import _checks
from nearcap._cache import cache_directory
from nearcap.errors import InputError
from nearcap.montecarlo.cluster import Cluster
from nearcap.montecarlo.counts import Counts
from nearcap.montecarlo.estimate import Estimate, Outputs, estimates
from nearcap.montecarlo.experiment import Experiment
from nearcap.montecarlo.identity import refuse_edited_code
from nearcap.montecarlo.point import Point, Stop
from nearcap.montecarlo.store import Store
from nearcap.montecarlo.task import run_batch
from nearcap.montecarlo.workers import ThisProcess, Workers, local_processes, usable_cores

MAX_WORKERS = 1024
RUNNER_VARIABLE = "NEARCAP_RUNNER"  # set in the kernels that execute the book's pages
Results = list[list[Estimate]]  # for each point, an estimate of each output
Finished = Callable[[int, list[Estimate]], None]


class Simulator:
    """Runs experiments. The counts depend on the seed and the stopping rule, and on nothing else.

    Parameters
    ----------
    seed : int
        Seeds every random draw.
    workers : int, optional
        Local processes; by default one per core.
    cache : str or path, optional
        The folder of stored counts; by default NEARCAP_CACHE, or the user's cache folder.
    scheduler : str, optional
        The address of a Dask scheduler, whose workers then run the batches.

    Examples
    --------
    >>> from nearcap.channels import BSC
    >>> from nearcap.montecarlo.uncoded import Uncoded
    >>> [point] = Simulator(seed=1, workers=1).run([Uncoded(100, BSC(0.1))], Stop(max_frames=500))
    >>> point.frames, point.ber_low < 0.1 < point.ber_high
    (500, True)
    """

    def __init__(
        self,
        seed: int,
        workers: int | None = None,
        cache: str | os.PathLike[str] | None = None,
        scheduler: str | None = None,
    ) -> None:
        self._seed = _checks.integer("seed", seed)
        if workers is None:
            workers = min(usable_cores(), MAX_WORKERS)
        self._workers = _checks.integer("workers", workers, 1, MAX_WORKERS)
        self._cache = cache_directory() if cache is None else Path(cache).absolute()
        self._scheduler = scheduler

    def run(
        self,
        experiments: Iterable[Experiment],
        stop: Stop | Sequence[Stop],
        label: str = "",
        *,
        finished: Callable[[int, Outputs], None] | None = None,
    ) -> list[Estimate]:
        """Simulate each experiment until its stopping rule is met.

        Parameters
        ----------
        experiments : iterable of Experiment
            The points, each with one output.
        stop : Stop, or sequence of Stop
            One stopping rule for all, or one for each.
        label : str
            Names the progress bar, which shows on a terminal and in a notebook.
        finished : callable, optional
            Called as each point ends, with its index and its `Outputs`.

        Returns
        -------
        list of Estimate
            One for each experiment.
        """
        experiments = list(experiments)
        results = self.run_outputs(experiments, stop, label, finished=finished)
        for experiment, outputs in zip(experiments, results, strict=True):
            if len(outputs) != 1 + experiment.counters:
                raise InputError(
                    f"run needs 1 output per batch, got {len(outputs)}; use run_outputs"
                )
        return [outputs[0] for outputs in results]

    def run_outputs(
        self,
        experiments: Iterable[Experiment],
        stop: Stop | Sequence[Stop],
        label: str = "",
        *,
        finished: Callable[[int, Outputs], None] | None = None,
    ) -> list[Outputs]:
        """As `run`, for experiments whose batches have several outputs.

        Parameters
        ----------
        experiments, stop, label, finished
            As in `run`.

        Returns
        -------
        list of Outputs
            For each experiment, an estimate of each output.
        """
        experiments = list(experiments)
        stops = [stop] * len(experiments) if isinstance(stop, Stop) else list(stop)
        if len(stops) != len(experiments):
            raise InputError(f"stop must be one rule or {len(experiments)}, got {len(stops)}")
        points = [Point(*pair, self._seed) for pair in zip(experiments, stops, strict=True)]

        def named(index: int, found: list[Estimate]) -> Outputs:
            return Outputs(found, points[index].experiment.counter_names)

        def announce(index: int, found: list[Estimate]) -> None:
            if finished:
                finished(index, named(index, found))

        results = self._results(points, label, announce if finished else None)
        return [named(index, found) for index, found in enumerate(results)]

    def _results(self, points: list[Point], label: str, finished: Finished | None) -> Results:
        self._simulate(points, label, finished)
        return [estimates(point.totals.outputs()) for point in points]

    def _simulate(self, points: list[Point], label: str, finished: Finished | None) -> None:
        if not points:
            return
        for modules in {point.identity.modules for point in points}:
            refuse_edited_code(modules)
        with closing(Store(self._cache / "counts.sqlite")) as store:
            workers = self._start_workers()
            try:
                _complete(points, store, workers, label, finished)
            except BaseException:
                workers.close(abort=True)
                raise
            workers.close(abort=False)

    def _start_workers(self) -> Workers:
        if self._scheduler:
            return Cluster(self._scheduler)
        return ThisProcess() if self._workers == 1 else local_processes(self._workers)


class _Bar(tqdm):
    _lock = threading.RLock()  # tqdm's own starts a resource tracker from Python 3.14 on


def _is_in_a_kernel() -> bool:
    """As under every front end of Jupyter: JupyterLab, Notebook, VS Code or Colab."""
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def _progress_bar(total: int, label: str) -> tqdm:
    # Under the book's runner, a notebook's own stderr would put the bar into the page.
    is_watched = _is_in_a_kernel() and RUNNER_VARIABLE not in os.environ
    return _Bar(
        total=total,
        desc=label or "simulating",
        file=sys.stderr if is_watched else sys.__stderr__,
        disable=False if is_watched else None,
        leave=False,
        miniters=0,
        bar_format="{desc} {percentage:3.0f}%|{bar}| {n:.1f}/{total} points [{elapsed}]",
    )


def _complete(
    points: list[Point], store: Store, workers: Workers, label: str, finished: Finished | None
) -> None:
    running: dict[Future[Counts], tuple[Point, int]] = {}

    def receive(point: Point, index: int, counts: Counts) -> None:
        was_open = point.progress < 1
        point.receive(index, counts)
        if finished and was_open and point.progress == 1:
            finished(points.index(point), estimates(point.totals.outputs()))

    def request(point: Point) -> None:
        index, point.requested = point.requested, point.requested + 1
        if (stored := store.get(point.identity, index)) is not None:
            receive(point, index, stored)
        else:
            task = partial(run_batch, point.experiment, point.identity, index)
            running[workers.submit(task)] = point, index

    with _progress_bar(len(points), label) as bar:
        while unfinished := [point for point in points if point.progress < 1]:
            slots = workers.slots()
            for point in unfinished:
                while len(running) < slots and point.wants_batch():
                    request(point)
            if len(running) == 1 < slots:
                [(point, _)] = running.values()
                # Or a second worker would start only after this batch.
                if point.requested == 1 and not point.is_one_batch:
                    request(point)
            if any(point.progress < 1 for point in unfinished):
                for future in wait(running, timeout=0.25, return_when=FIRST_COMPLETED).done:
                    point, index = running.pop(future)
                    store.put(point.identity, index, future.result())
                    receive(point, index, future.result())
            store.flush()
            bar.update(min(len(points), sum(point.progress for point in points)) - bar.n)
