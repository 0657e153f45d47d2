"""Which cells run, and notebooks that run side by side."""

import threading

import nbformat
import pytest

from nearcap_book import locations, runner
from nearcap_book.parameters import ChapterParameters
from nearcap_book.runner import NotebookError, _in_threads
from processes import PATIENCE_SECONDS, python

CELLS = [
    "title",
    "parameters",
    "setup",
    "story",
    "fig01",
    "fig01+fig02",
    "solution",
    "beyond",
    "extra_ours",
]


@pytest.mark.parametrize(
    "only, expected",
    [
        ([], CELLS),
        (["fig02"], ["title", "parameters", "setup", "fig01+fig02"]),
        (["extra_ours", "fig02"], ["title", "parameters", "setup", "fig01+fig02", "extra_ours"]),
        (["paper"], CELLS[:-2]),
        (["paper", "extra_ours"], [*CELLS[:-2], "extra_ours"]),
    ],
)
def test_cells_are_chosen_by_their_tags(tmp_path, monkeypatch, only, expected):
    cells = [nbformat.v4.new_code_cell(name, metadata={"tags": name.split("+")}) for name in CELLS]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "ara.ipynb")
    monkeypatch.setattr(locations, "NOTEBOOKS", tmp_path)
    assert [cell.source for cell in runner.load("ara", only).cells] == expected


@pytest.mark.parametrize("workers, kernels, each", [(1, 1, 1), (2, 2, 1), (5, 5, 1), (11, 5, 2)])
def test_no_more_kernels_run_at_once_than_there_are_workers(monkeypatch, workers, kernels, each):
    running, counts, enough = set(), [], threading.Event()

    def execute(job, scratch, workers):
        running.add(job.paper)
        counts.append(len(running))
        if len(running) >= kernels:
            enough.set()
        assert enough.wait(PATIENCE_SECONDS)
        threading.Event().wait(0.05)  # lets a kernel too many begin
        running.remove(job.paper)
        return workers

    monkeypatch.setattr(runner, "_execute", execute)
    jobs = [runner.Job(name, ChapterParameters(workers=workers)) for name in "abcde"]
    assert runner.execute_together(jobs) == [each] * 5
    assert max(counts) == kernels


def test_the_threads_make_no_semaphore_that_a_kill_would_leak():
    program = """
import _multiprocessing
from nearcap_book.runner import _in_threads
_multiprocessing.SemLock = None
print(_in_threads(str.upper, "abc", 2))
"""
    with python("-c", program) as process:
        assert process.communicate(timeout=PATIENCE_SECONDS)[0] == "['A', 'B', 'C']\n"


def test_results_keep_the_order_of_the_jobs():
    third_began = threading.Event()

    def run(job):
        if job == "c":
            third_began.set()
        assert job != "a" or third_began.wait(30)
        return job.upper()

    assert _in_threads(run, "abc", 2) == ["A", "B", "C"]


def test_a_failure_waits_for_no_other_job():
    released, ended = threading.Event(), []

    def run(job):
        if job == "fails":
            raise NotebookError(job)
        released.wait(30)
        ended.append(job)

    with pytest.raises(NotebookError):
        _in_threads(run, ["slow", "fails"], 2)
    assert not ended
    released.set()
