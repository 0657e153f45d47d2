"""The record serves only the very points that it holds, and a change cannot hide in it."""

from dataclasses import dataclass, replace

import numpy as np
import pytest

from nearcap.channels import BSC
from nearcap.montecarlo import Batch, Experiment, SimulationError, Simulator, Stop, record, transmit
from nearcap.montecarlo.recorded import Recorder, Replayer
from nearcap.montecarlo.verification import Verifier

STOP = Stop(30, 2000)
batches_run = []


class Repetition:
    k = 4

    def encode(self, messages):
        return np.repeat(messages, 3, axis=1)

    def decode(self, llr):
        return llr.reshape(-1, 4, 3).sum(axis=2) < 0


@dataclass(frozen=True)
class Repeated(Experiment):
    version = 1
    p: float

    def run_batch(self, rng):
        batches_run.append(self.p)
        return Batch(transmit(Repetition(), BSC(self.p), 50, rng), 4)


POINTS = [Repeated(p) for p in (0.1, 0.05, 0.012, 0)]


@pytest.fixture
def path(tmp_path):
    """A record of POINTS."""
    path = tmp_path / record.FILE_NAME
    Recorder(path.write_bytes, 1, 1, tmp_path / "the author's cache").run(POINTS, STOP)
    batches_run.clear()
    return path


def read(path, points=POINTS, stop=STOP, seed=1):
    notices = []
    reader = Replayer(record.read(path), notices.append, seed, 1, path.parent / "cache")
    return reader.run(points, stop), notices


def verify(path, seconds=0, points=POINTS):
    verifier = Verifier(record.read(path), 1, 1, path.parent / "the author's cache")
    verifier.run(points, STOP)
    return verifier.verify(seconds)


def recorded(path):
    return [entry.estimates[0] for entry in record.read(path).values()]


def change_decoder(patch):
    patch.setattr(Repetition, "decode", lambda self, llr: llr[:, ::3] < 0)


def change_channel(patch):
    usual = BSC.transmit
    patch.setattr(BSC, "transmit", lambda self, bits, rng: usual(BSC(2 * self.p), bits, rng))


def test_the_record_holds_what_a_plain_simulation_gives_and_one_batch_is_replayed(path, tmp_path):
    found, notices = read(path)
    assert len(batches_run) == 1 and batches_run[0] > 0 and not notices
    assert found == list(map(record.rounded, Simulator(1, 1, tmp_path).run(POINTS, STOP)))


def test_only_the_points_that_changed_are_simulated(path):
    read(path, [*POINTS[1:], Repeated(0.2)])
    assert batches_run.count(0.2) > 1 and len(batches_run) == batches_run.count(0.2) + 1


@pytest.mark.parametrize("other", [{"seed": 2}, {"stop": Stop(31, 2000)}, {"stop": Stop(30, 1999)}])
def test_an_entry_serves_no_other_seed_or_rule(path, other):
    read(path, **other)
    assert all(batches_run.count(point.p) > 1 for point in POINTS)


def test_an_edit_that_changes_no_result_costs_one_batch_a_point_once(path, monkeypatch):
    monkeypatch.setattr(Repeated, "version", 2)
    assert read(path) == read(path) == (recorded(path), [])
    assert sorted(batches_run) == sorted(point.p for point in POINTS)
    assert not verify(path).faults


@pytest.mark.parametrize("change", [change_decoder, change_channel])
def test_an_edit_that_changes_results_is_announced_simulated_and_fails_the_check(
    path, monkeypatch, capsys, change
):
    change(monkeypatch)
    monkeypatch.setattr(Repeated, "version", 2)
    found, _ = read(path)
    assert "no longer replay" in capsys.readouterr().err
    assert found[:2] == Simulator(1, 1, path.parent).run(POINTS[:2], STOP) != recorded(path)[:2]
    assert sum("gives other counts" in fault for fault in verify(path).faults) >= 2


@pytest.mark.parametrize("change", [change_decoder, change_channel])
def test_other_counts_from_the_same_code_give_a_notice_and_fail_the_check(
    path, monkeypatch, change
):
    change(monkeypatch)
    found, [notice] = read(path)
    assert found == recorded(path) and "Another numpy or processor" in notice
    assert verify(path).faults  # although the author's cache has the old counts


def test_enough_seconds_redo_the_whole_record(path):
    assert vars(verify(path)) == {"points": 4, "replayed": 1, "whole": 1, "faults": []}
    assert vars(verify(path, 1e6)) == {"points": 4, "replayed": 4, "whole": 4, "faults": []}


def test_a_changed_count_is_caught_even_with_a_matching_checksum(path):
    entries = list(record.read(path).values())
    [true] = entries[1].estimates
    path.write_text(path.read_text().replace(f"[{true.frames},", f"[{true.frames + 1},", 1))
    with pytest.raises(SimulationError, match="changed or damaged in the entry at line [24]"):
        record.read(path)
    entries[1] = replace(entries[1], estimates=[replace(true, bit_errors=true.bit_errors + 1)])
    path.write_bytes(record.to_bytes(entries))
    [fault] = verify(path, 1e6).faults
    assert "other estimates" in fault and "p:0.05" in fault


def test_missing_and_unused_entries_fail_the_check(path):
    [fault] = verify(path, points=POINTS[1:]).faults
    assert fault.startswith("no figure uses")
    with pytest.raises(SimulationError, match="the record lacks the point"):
        verify(path, points=[Repeated(0.3)])


def test_the_replayed_batch_has_errors_if_any_has(path):
    rare = list(record.read(path).values())[2]
    assert 0 < rare.estimates[0].frame_errors < rare.batches / 4
    assert rare.digests[0][1] != list(record.read(path).values())[3].digests[0][1]


def test_a_later_format_and_line_ends_of_windows(path):
    before = record.read(path)
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert record.read(path) == before
    path.write_text('{"format": 2}\n')
    with pytest.raises(SimulationError, match="has format 2"):
        record.read(path)
