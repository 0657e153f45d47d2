"""Real processes for the tests of faults: started, watched and ended by their own ids."""

import os
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, contextmanager, suppress

import psutil

from nearcap import _source

PATIENCE_SECONDS = 120  # only a failing test waits this long


def copy_library(folder):
    """A copy of the packages that a test may edit; put `folder` on PYTHONPATH to run it."""
    for package in _source.PACKAGES:
        shutil.copytree(_source._PATHS[package].parent, folder / package)
    return folder


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return result


@contextmanager
def python(*arguments, env=(), **options):
    """A Python process that leads a group of its own, as a shell's job does."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"} | dict(env)
    command = [sys.executable, *map(str, arguments)]
    # A script's background job ignores Ctrl-C. Its children inherit that, but not a handler.
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        process = psutil.Popen(command, env=environment, start_new_session=True, **options)
    finally:
        signal.signal(signal.SIGINT, usual)
    with process:
        try:
            yield process
        finally:
            with suppress(psutil.NoSuchProcess):
                process.kill()


def output(*arguments, **options):
    with python(*arguments, **options) as process:
        printed, errors = process.communicate(timeout=PATIENCE_SECONDS)
    assert process.returncode == 0, errors
    return printed


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    return True


def stored_batches(cache):
    """How many batches a cache folder holds, even while a run writes to it."""
    address = f"{(cache / 'counts.sqlite').as_uri()}?mode=rw"
    with suppress(sqlite3.OperationalError), closing(sqlite3.connect(address, uri=True)) as store:
        return store.execute("SELECT count(*) FROM batches").fetchone()[0]
    return 0
