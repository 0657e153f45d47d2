import shutil
import sqlite3
from contextlib import closing
from dataclasses import asdict, dataclass, field
from pathlib import Path

import numpy as np
import pytest

from nearcap.channels import BSC
from nearcap.montecarlo import Batch, Experiment, SimulationError, Simulator, Stop, store
from nearcap.montecarlo.counts import Counts
from nearcap.montecarlo.identity import Identity
from nearcap.montecarlo.uncoded import Uncoded
from processes import PATIENCE_SECONDS, python, stored_batches

POINT, STOP = Uncoded(64, BSC(0.01)), Stop(10**9, 40_000)


def run(cache, point=POINT):
    return Simulator(1, 1, cache).run([point], STOP)


def execute(cache, script):
    with closing(sqlite3.connect(cache / "counts.sqlite")) as database:
        database.executescript(script)


def test_a_store_of_format_1_opens_and_grows(tmp_path):
    execute(tmp_path, (Path(__file__).parent / "store_format_1.sql").read_text())
    assert run(tmp_path) == run(tmp_path / "new")
    identity = Identity("", 1, (), "", None, "example")
    with closing(store.Store(tmp_path / "counts.sqlite")) as opened:
        first, second, third = (opened.get(identity, index) for index in range(3))
    expected = {"frames": 4, "frames_per_unit": 2, "bits": [8, 16], "output": [0, 0, 1]}
    expected |= {"frame": [1, 3, 3], "errors": [2, 8, 5], "weight": [1, 0.25, 0.25]}
    np.testing.assert_equal(asdict(first), expected)
    assert second.frames == 4 and second.errors.size == 0 and third is None


def test_a_store_that_the_first_release_wrote_opens_whole(tmp_path):
    execute(tmp_path, (Path(__file__).parent / "store_of_0f314aa.sql").read_text())
    with closing(store.Store(tmp_path / "counts.sqlite")) as opened:
        [point] = opened.points()
        identity = Identity("", 1, (), "", None, point.key)
        batches = [opened.get(identity, index) for index in range(point.batches)]
    # That release printed these counts.
    assert sum(counts.frames for counts in batches) == 3144
    assert sum(counts.errors.sum() for counts in batches) == 15
    assert run(tmp_path) == run(tmp_path / "new")


def test_a_cache_that_is_deleted_during_a_run_is_said_to_be_gone(tmp_path):
    opened = store.Store(tmp_path / "cache" / "counts.sqlite")
    shutil.rmtree(tmp_path / "cache")
    opened.put(Identity("", 1, (), "", None, "example"), 0, Counts.of(Batch([1], 1)))
    with pytest.raises(SimulationError, match="was removed during the run"):
        opened.close()


def rewrite(change):
    def spoil(cache):
        path = cache / "counts.sqlite"
        path.write_bytes(change(path.read_bytes()))

    return spoil


def flip_a_bit_of_a_batch(cache):
    with closing(sqlite3.connect(cache / "counts.sqlite")) as database, database:
        [[data]] = database.execute("SELECT counts FROM batches WHERE number = 1")
        spoilt = data[:100] + bytes([data[100] ^ 1]) + data[101:]
        database.execute("UPDATE batches SET counts = ? WHERE number = 1", [spoilt])


@pytest.mark.parametrize(
    "spoil, message",
    [
        (rewrite(lambda data: b"some text\n" * 100), "is damaged"),
        (rewrite(lambda data: data[: len(data) // 2]), "is damaged"),
        (rewrite(lambda data: data[:8192] + b"\xff" * 4096 + data[12288:]), "is damaged"),
        (flip_a_bit_of_a_batch, "is damaged"),
        (lambda cache: execute(cache, "UPDATE batches SET counts = NULL"), "is damaged"),
        (lambda cache: execute(cache, "PRAGMA application_id = 0"), "not a store of nearcap"),
        (lambda cache: execute(cache, "PRAGMA user_version = 2"), "has format 2.*upgrade"),
    ],
    ids=["text", "cut", "page", "bit", "null", "foreign", "newer"],
)
def test_an_unusable_store_is_reported_and_kept(tmp_path, spoil, message):
    run(tmp_path)
    spoil(tmp_path)
    before = (tmp_path / "counts.sqlite").read_bytes()
    with pytest.raises(SimulationError, match=message):
        run(tmp_path)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


def test_a_store_that_stays_locked_is_reported(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "_LOCK_WAIT_SECONDS", 0.01)
    with closing(sqlite3.connect(tmp_path / "counts.sqlite")) as other:
        other.execute("BEGIN EXCLUSIVE")
        with pytest.raises(SimulationError, match="cannot use the store.*locked"):
            run(tmp_path)


def test_two_runs_share_a_store_from_its_creation(tmp_path):
    program = """
import sys
from nearcap.channels import BSC
from nearcap.montecarlo import Simulator, Stop, store
from nearcap.montecarlo.uncoded import Uncoded
store._SECONDS_BETWEEN_WRITES = 0
print(flush=True), input()
print(Simulator(1, 1, sys.argv[1]).run([Uncoded(1, BSC(0.01))], Stop(10**9, 100 * 2**14)))
"""
    with (
        python("-c", program, tmp_path, stdin=-1) as one,
        python("-c", program, tmp_path, stdin=-1) as other,
    ):
        for process in (one, other):
            process.stdout.readline()
        for process in (one, other):
            print(file=process.stdin, flush=True)
        results = [process.communicate(timeout=PATIENCE_SECONDS) for process in (one, other)]
    alone = Simulator(1, 1, tmp_path / "new").run([Uncoded(1, BSC(0.01))], Stop(10**9, 100 * 2**14))
    assert results == [(f"{alone}\n", "")] * 2
    assert stored_batches(tmp_path) == 100


@dataclass(frozen=True)
class Outsider(Experiment):
    errors: int = field(compare=False)  # stands for an edit that the library cannot see

    def run_batch(self, rng):
        return Batch(np.full(200, self.errors), 10)


def test_a_class_from_outside_is_stored_only_under_a_version(tmp_path, monkeypatch):
    def ber(errors):
        return Simulator(1, 1, tmp_path).run([Outsider(errors)], Stop())[0].ber

    assert [ber(1), ber(2), stored_batches(tmp_path)] == pytest.approx([0.1, 0.2, 0])
    monkeypatch.setattr(Outsider, "version", 1)
    assert [ber(3), ber(4)] == pytest.approx([0.3, 0.3])
    monkeypatch.setattr(Outsider, "version", 2)
    assert ber(4) == pytest.approx(0.4)
