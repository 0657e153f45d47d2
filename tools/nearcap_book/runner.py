"""Executing a notebook with papermill, in a scratch folder, and collecting what it wrote."""

import json
import logging
import os
import queue
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import Any

import nbformat

from nearcap import _checks
from nearcap._memory import COLLECT_SELDOM
from nearcap._notes import tell
from nearcap.errors import InputError, RunError
from nearcap.montecarlo.recorded import OutdatedRecordError
from nearcap.montecarlo.simulator import RUNNER_VARIABLE
from nearcap.montecarlo.workers import usable_cores
from nearcap_book import locations
from nearcap_book.items import ITEM_NAME, KEPT_RECORD, PART_ONE, RECORD_USE
from nearcap_book.parameters import ChapterParameters, chapter_model

_KERNEL = "nearcap-runner"
# Nobody debugs or types in this kernel, and ipykernel does without these slow imports.
_SKIP_IMPORTS = "import sys; sys.modules.update(debugpy=None, jedi=None)"
_START = "from ipykernel import kernelapp; kernelapp.launch_new_instance()"
_LAUNCHER = "; ".join([COLLECT_SELDOM, _SKIP_IMPORTS, _START])
_FAULTS = ("SimulationError", "OutdatedRecordError", "OSError", "PermissionError", "MemoryError")
_POLL_SECONDS = 0.2  # on Windows, Ctrl-C cannot end a wait that has no timeout
_USUAL_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


class NotebookError(RunError):
    """A cell raised, or the kernel died."""


class _OutdatedHalfwayError(NotebookError):
    """Points that the run had already shown no longer replay, so it must start again."""


@dataclass(frozen=True)
class Execution:
    """An executed notebook, and the figures and CSVs that it made, by file name."""

    notebook: nbformat.NotebookNode
    files: dict[str, bytes]


def tags(cell: nbformat.NotebookNode) -> list[str]:
    """A cell's tags."""
    return cell.metadata.get("tags", [])


def _items(cell: nbformat.NotebookNode) -> set[str]:
    return {tag for tag in tags(cell) if ITEM_NAME.fullmatch(tag)}


def item_names(paper: str) -> list[str]:
    """The figures and tables that can be run on their own."""
    return sorted({name for cell in load(paper).cells for name in _items(cell)})


def load(paper: str, only: Sequence[str] = ()) -> nbformat.NotebookNode:
    """A notebook of the book.

    With `only`, it has just the title, the parameters, the setup and the cells of those figures
    and tables. The name "paper" stands for all the cells before "Beyond the paper".
    """
    _checks.known_name("paper", paper, locations.notebooks())
    notebook = nbformat.read(locations.NOTEBOOKS / f"{paper}.ipynb", as_version=4)
    if only:
        notebook.cells = _selected(notebook.cells, only)
    return notebook


def _selected(cells: list[nbformat.NotebookNode], only: Sequence[str]) -> list[Any]:
    known = [PART_ONE, *sorted({name for cell in cells for name in _items(cell)})]
    chosen = {_checks.known_name("figure or table", name, known) for name in only}
    part_one = takewhile(lambda cell: "beyond" not in tags(cell), cells)
    first = len(list(part_one)) if PART_ONE in chosen else 1
    wanted = chosen - {PART_ONE}
    if wanted:
        wanted |= {"parameters", "setup"}
    return cells[:first] + [cell for cell in cells[first:] if wanted.intersection(tags(cell))]


def _cell_values(paper: str) -> dict[str, Any]:
    """The chapter's own parameters as its notebook sets them; a reader may have edited them."""
    cell = next(cell for cell in load(paper).cells if "parameters" in tags(cell))
    values: dict[str, Any] = {}
    try:
        exec(cell.source, values)
    except Exception as error:
        raise NotebookError(f"the parameters cell of {paper} raised {error!r}") from None
    own = chapter_model(paper).model_fields.keys() - ChapterParameters.model_fields.keys()
    return {name: value for name, value in values.items() if name in own}


def read_parameters(paper: str, given: Mapping[str, Any]) -> ChapterParameters:
    """The checked parameters of a run: those `given`, and the notebook's for the rest."""
    return chapter_model(paper).read(_cell_values(paper) | dict(given))


@contextmanager
def _own_kernel(scratch: Path) -> Iterator[None]:
    """Offer a kernel that runs this interpreter, whichever kernels the user has installed."""
    command = [
        *(sys.executable, "-P", "-c", _LAUNCHER),
        *("-f", "{connection_file}"),
        "--IPKernelApp.capture_fd_output=False",  # lets progress bars reach the terminal
        "--IPKernelApp.log_level=CRITICAL",  # an interrupted kernel logs its own shutdown
        "--IPKernelApp.ignore_cwd=True",  # the user's files must not shadow a library
        "--HistoryManager.enabled=False",
    ]
    # A user's IPython start-up files must not run, and idle BLAS threads only take up cores.
    environment = {"IPYTHONDIR": str(scratch), "OPENBLAS_NUM_THREADS": "1"}
    environment[RUNNER_VARIABLE] = "1"  # no progress bar enters a page, and links may
    folder = scratch / "kernels" / _KERNEL
    folder.mkdir(parents=True)
    specification = {"argv": command, "env": environment, "language": "python"}
    (folder / "kernel.json").write_text(json.dumps(specification | {"display_name": _KERNEL}))
    usual = os.environ.get("JUPYTER_PATH")
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, [str(scratch), usual]))
    try:
        yield
    finally:
        del os.environ["JUPYTER_PATH"]
        if usual is not None:
            os.environ["JUPYTER_PATH"] = usual


@dataclass(frozen=True)
class Job:
    """A notebook to run. `record` is "write", "update" or "verify", if it is not just to be read.
    `epilogue` is the code of one more cell. "write" simulates no point of the record `kept`."""

    paper: str
    parameters: ChapterParameters
    only: Sequence[str] = ()
    record: str | None = None
    epilogue: str = ""
    kept: bytes = b""


def execute(
    paper: str, parameters: ChapterParameters, only: Sequence[str] = (), record: str | None = None
) -> Execution:
    """Run a notebook. Nothing but the cache is written, so a failure spoils no earlier result."""
    [execution] = execute_together([Job(paper, parameters, only, record)])
    return execution


def execute_together(jobs: Sequence[Job]) -> list[Execution]:
    """Run notebooks side by side, in at most as many kernels as there are workers. That pays
    where the record leaves them little to simulate."""
    import papermill  # noqa: F401  (importing it in two threads at once can deadlock)

    cores = jobs[0].parameters.workers or usable_cores()
    kernels = min(cores, len(jobs))
    with tempfile.TemporaryDirectory(prefix="nearcap-") as name, _own_kernel(Path(name)):
        run = partial(_execute, scratch=Path(name), workers=cores // kernels)
        try:
            return list(map(run, jobs)) if kernels == 1 else _in_threads(run, jobs, kernels)
        except KeyboardInterrupt:
            logging.getLogger("asyncio").disabled = True  # it would report the abandoned cell
            raise


def _in_threads(run: Callable[[Job], Execution], jobs: Sequence[Job], most: int) -> list[Execution]:
    """Unlike an executor's, these threads hold up neither Ctrl-C nor the first failure, and unlike
    a pool's they leave no semaphore behind a kill. Their kernels end with this process."""
    outcomes: queue.SimpleQueue[tuple[int, Execution | BaseException]] = queue.SimpleQueue()

    def work(index: int) -> None:
        try:
            outcomes.put((index, run(jobs[index])))
        except BaseException as error:  # raised again below
            outcomes.put((index, error))

    ended: dict[int, Execution] = {}
    started = 0
    while len(ended) < len(jobs):
        while started < min(len(jobs), len(ended) + most):
            threading.Thread(target=work, args=[started], daemon=True).start()
            started += 1
        try:
            index, outcome = outcomes.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            continue
        if isinstance(outcome, BaseException):
            raise outcome
        ended[index] = outcome
    return [ended[index] for index in range(len(jobs))]


def _execute(job: Job, scratch: Path, workers: int) -> Execution:
    if job.paper not in locations.papers():
        return _execute_tutorial(job.paper, scratch)
    try:
        return _execute_chapter(job, scratch, workers)
    except _OutdatedHalfwayError:
        tell(f"{job.paper}: the record proved outdated halfway")
        return _execute_chapter(job, scratch, workers)


def _execute_tutorial(name: str, scratch: Path) -> Execution:
    """It has no parameters, and what it writes must not land among the reader's files."""
    notebook = load(name)
    # papermill's `cwd` would move this process too, with its other threads.
    move = f"import os; os.chdir({tempfile.mkdtemp(dir=scratch)!r})"
    notebook.cells.insert(0, nbformat.v4.new_code_cell(move))
    notebook = _run_cells(name, notebook, "running")
    del notebook.cells[0]
    _tidy(notebook, {})
    return Execution(notebook, {})


def _execute_chapter(job: Job, scratch: Path, workers: int) -> Execution:
    paper, parameters, out = job.paper, job.parameters, Path(tempfile.mkdtemp(dir=scratch))
    notebook = load(paper, job.only)
    if job.epilogue:
        notebook.cells.append(nbformat.v4.new_code_cell(job.epilogue))
    changed, changed_in_cell = parameters.changed(), read_parameters(paper, {}).changed()
    shown = parameters.model_dump(include={"profile", "seed", *changed, *changed_in_cell})
    settings = parameters.model_dump(include={"formats", "cache", "scheduler"})
    settings |= {"workers": workers, "out": str(out), RECORD_USE: job.record}
    if job.kept:
        settings[KEPT_RECORD] = f"{out}.jsonl"
        Path(settings[KEPT_RECORD]).write_bytes(job.kept)
    _inject(notebook, shown | settings)
    changes = f", with {', '.join(changed)} changed" if changed else ""
    notebook = _run_cells(paper, notebook, f"running the {parameters.profile} profile{changes}")
    _tidy(notebook, shown)
    return Execution(notebook, {path.name: path.read_bytes() for path in sorted(out.iterdir())})


def _run_cells(name: str, notebook: nbformat.NotebookNode, doing: str) -> nbformat.NotebookNode:
    import papermill
    from nbclient.exceptions import DeadKernelError

    sys.stderr.write(f"{name}: {doing}\n")  # in one piece, as other threads write too
    started = time.monotonic()
    try:
        notebook = papermill.execute_notebook(
            notebook, None, kernel_name=_KERNEL, progress_bar=False, stderr_file=sys.stderr
        )
    except papermill.PapermillExecutionError as error:
        is_outdated = vars(error)["ename"] == OutdatedRecordError.__name__
        kind = _OutdatedHalfwayError if is_outdated else NotebookError
        raise kind(_describe_failure(name, error)) from None
    except DeadKernelError:
        raise NotebookError(f"the kernel of {name} died, perhaps for lack of memory") from None
    sys.stderr.write(f"{name}: done in {time.monotonic() - started:.0f} s\n")
    return notebook


def _assignments(values: dict[str, object]) -> str:
    return "\n".join(["# This run", *(f"{name} = {value!r}" for name, value in values.items())])


def _inject(notebook: nbformat.NotebookNode, values: dict[str, object]) -> None:
    # papermill's own injection would expand braces in a reader's text, and warn about names
    # that its parser misses.
    cell = nbformat.v4.new_code_cell(_assignments(values), id="injected-parameters")
    cell.metadata.tags = ["injected-parameters"]
    place = next(i for i, other in enumerate(notebook.cells) if "parameters" in tags(other))
    notebook.cells.insert(place + 1, cell)


def _describe_failure(paper: str, error: Exception) -> str:
    name, value = vars(error)["ename"], vars(error)["evalue"]
    # A refused value and a fault of the machine explain themselves; a bug needs its traceback.
    if name in _FAULTS or name == InputError.__name__:
        return f"{paper}, cell {vars(error)['exec_count']}: {value}"
    return f"a cell of {paper} raised {name}\n{error}"


def _tidy(notebook: nbformat.NotebookNode, shown: dict[str, object]) -> None:
    """Take out what belongs to this machine: paths, addresses, times and the kernel's name."""
    notebook.metadata.pop("papermill", None)
    notebook.metadata.kernelspec = nbformat.from_dict(_USUAL_KERNEL)
    for cell in notebook.cells:
        cell.metadata = nbformat.from_dict({"tags": tags(cell)})
        if "injected-parameters" in tags(cell):
            cell.source = _assignments(shown)
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
