import errno
import os
import signal
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from nearcap import _files
from nearcap.montecarlo.uncoded import Uncoded
from processes import PATIENCE_SECONDS, is_gone, python, stored_batches, wait_until

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
CURVE = "simulate uncoded -p n 1024 --ebn0 0 --min-errors 1e15"  # 1024 frames a batch
ENDLESS = f"-m nearcap {CURVE} --max-frames 1e15".split()


@pytest.fixture
def assert_resumes(nearcap, cache, lend_kernels, tmp_path, monkeypatch):
    """A rerun computes only what is missing, and ends with the counts of an unbroken run."""
    lend_kernels(cache)

    def check():
        kept = stored_batches(cache)
        with closing(sqlite3.connect(cache / "counts.sqlite")) as store:
            [[last]] = store.execute("SELECT max(number) FROM batches")
        words = f"{CURVE} --workers 1 --max-frames {1024 * (last + 3)}"
        unbroken = nearcap(words, "--cache", tmp_path / "empty").stdout
        calls, run_batch = [], Uncoded.run_batch
        monkeypatch.setattr(Uncoded, "run_batch", lambda *both: calls.append(1) or run_batch(*both))
        assert nearcap(words, "--cache", cache).stdout == unbroken
        assert len(calls) == last + 3 - kept

    return check


def interrupt(process, cache, sent, descendants):
    """Signal a job in the middle of its work, as a terminal does, and see all of it end."""
    wait_until(lambda: stored_batches(cache) or process.poll() is not None)
    family = process.children(recursive=True)
    assert len(family) == descendants, process.communicate(timeout=1)
    os.killpg(process.pid, sent)
    printed, errors = process.communicate(timeout=PATIENCE_SECONDS)
    wait_until(lambda: all(map(is_gone, family)))
    assert printed == "" and "Traceback" not in errors
    if sent == signal.SIGINT:
        assert process.returncode == 130 and "Interrupted" in errors


@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_simulate(cache, assert_resumes, name):
    with python(*ENDLESS, "--workers", 2) as process:
        interrupt(process, cache, signal.Signals[name], descendants=2)
    assert_resumes()


@pytest.mark.parametrize(
    "name, words", [("SIGINT", "run toy --out _build"), ("SIGKILL", "figures --out _build")]
)
def test_a_notebook_with_its_kernel_and_workers(toy, cache, tmp_path, name, words):
    notebook = toy / "notebooks" / "toy.ipynb"
    notebook.write_text(notebook.read_text().replace("frames = 2000", "frames = 10**15"))
    (scratch := tmp_path / "scratch").mkdir()
    with python(
        "-m", "nearcap", *words.split(), "--workers", 2, env={"TMPDIR": scratch}
    ) as process:
        interrupt(process, cache, signal.Signals[name], descendants=3)
    assert not (toy / "figures").exists() and not (toy / "_build").exists()
    assert name == "SIGKILL" or not any(scratch.iterdir())


def test_ctrl_c_is_heard_inside_compiled_code():
    # SQLite stands for a decoder: neither comes back to Python before it is done.
    program = """
import sqlite3
from nearcap_book.cli.interrupts import without_delay
store = sqlite3.connect(":memory:")
store.create_function("announce", 0, lambda: print(flush=True))
endless = "WITH n(i) AS (SELECT announce() UNION ALL SELECT i FROM n) SELECT count(*) FROM n"
with without_delay(lambda: print("the rows so far", flush=True)):
    store.execute(endless)
"""
    with python("-c", program) as process:
        process.stdout.readline()
        start = process.cpu_times().user
        wait_until(lambda: process.cpu_times().user > start + 0.05)
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE_SECONDS) == 130
        assert process.stdout.read() == "the rows so far\n"


def test_a_full_disk(cache, assert_resumes):
    import resource

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (60_000, 60_000))

    with python(*ENDLESS, "--workers", 1, preexec_fn=limit_files) as process:
        _, errors = process.communicate(timeout=PATIENCE_SECONDS)
    assert process.returncode == 1 and errors.splitlines()[1].startswith(
        "Error: cannot use the store"
    )
    assert_resumes()


def test_a_disk_that_fills_between_two_figures_leaves_both_whole(tmp_path, monkeypatch):
    paths = [tmp_path / "fig01.svg", tmp_path / "fig02.svg"]
    _files.write_files(dict.fromkeys(paths, b"old"))
    write_bytes = Path.write_bytes

    def write_a_little(path, data):
        if write_bytes(path, data[:3]) < len(data):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", write_a_little)
    with pytest.raises(OSError, match="No space left.*fig02.svg"):
        _files.write_files({paths[0]: b"new", paths[1]: b"too long"})
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old", b"old"]
