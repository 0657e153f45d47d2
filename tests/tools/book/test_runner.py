"""Notebooks that run side by side."""

import threading

import pytest

from nearcap_book.runner import NotebookError, _in_threads


def test_results_keep_the_order_of_the_jobs():
    third_began = threading.Event()

    def run(job):
        if job == "c":
            third_began.set()
        assert job != "a" or third_began.wait(30)
        return job.upper()

    assert _in_threads(run, "abc") == ["A", "B", "C"]


def test_a_failure_waits_for_no_other_job():
    released, ended = threading.Event(), []

    def run(job):
        if job == "fails":
            raise NotebookError(job)
        released.wait(30)
        ended.append(job)

    with pytest.raises(NotebookError):
        _in_threads(run, ["slow", "fails"])
    assert not ended
    released.set()
