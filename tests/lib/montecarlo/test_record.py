"""The record serves only the very points that it holds, and a change cannot hide in it."""

import dataclasses
import json
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest

from nearcap import _source
from nearcap.channels import BSC
from nearcap.montecarlo import (
    Batch,
    Experiment,
    SimulationError,
    Simulator,
    Stop,
    estimate,
    record,
    rule,
    transmit,
)
from nearcap.montecarlo.recorded import OutdatedRecordError, Recorder, Replayer, Updater
from nearcap.montecarlo.totals import Output
from nearcap.montecarlo.uncoded import Uncoded
from nearcap.montecarlo.verification import Verifier
from nearcap_book import provenance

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
    reader, reports = replayer(path, seed)
    return reader.run(points, stop), reports[-1][1]


def replayer(path, seed=1):
    reports = []
    settings = seed, 1, path.parent / "cache"
    return Replayer(record.read(path), lambda *both: reports.append(both), *settings), reports


def simulated(path, points=POINTS, stop=STOP):
    found = Simulator(1, 1, path.parent / "plain").run(points, stop)
    return [pytest.approx(point.row(), rel=1e-10) for point in found]


def rows(found):
    return [point.row() for point in found]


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


def test_the_record_holds_what_a_plain_simulation_gives_and_one_batch_is_replayed(path):
    found, notices = read(path)
    assert len(batches_run) == 1 and batches_run[0] > 0 and not notices
    assert rows(found) == simulated(path)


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
    path, monkeypatch, change
):
    change(monkeypatch)
    monkeypatch.setattr(Repeated, "version", 2)
    found, [notice] = read(path)
    assert "no longer holds" in notice
    assert rows(found) == simulated(path) != rows(recorded(path))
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
    assert vars(verify(path)) == {"points": 4, "replayed": 1, "whole": 1, "faults": [], "notes": []}
    assert vars(verify(path, 1e6)) == {
        "points": 4,
        "replayed": 4,
        "whole": 4,
        "faults": [],
        "notes": [],
    }


def test_a_changed_count_is_caught_even_with_a_matching_checksum(path):
    entries = list(record.read(path).values())
    [true] = entries[1].estimates
    path.write_text(path.read_text().replace(f"[{true.frames},", f"[{true.frames + 1},", 1))
    with pytest.raises(SimulationError, match="changed or damaged in the entry at line [24]"):
        record.read(path)
    output = Output(*entries[1].rows[0])

    def tamper(**fields):
        path.write_bytes(record.to_bytes([replace(entries[1], rows=[output._replace(**fields)])]))

    for count in ["frames", "frame_errors", "bit_errors"]:
        tamper(**{count: getattr(output, count) // 2})
        with pytest.raises(SimulationError, match="changed or damaged"):
            record.read(path)
    tamper(bit_errors=2 * output.bit_errors, bit_rates=[2 * x for x in output.bit_rates])
    [fault] = verify(path, points=POINTS[1:2]).faults
    assert "other estimates" in fault and "p:0.05" in fault


@pytest.fixture
def changed_at_one_point(monkeypatch):
    """An edit that shows at p = 0.1, and in no replayed batch elsewhere."""
    usual = BSC.transmit

    def transmit(self, bits, rng):
        return usual(BSC(0.2) if self.p == 0.1 else self, bits, rng)

    monkeypatch.setattr(BSC, "transmit", transmit)
    monkeypatch.setattr(Repeated, "version", 2)


def test_one_point_that_no_longer_replays_outdates_all_that_share_its_code(
    path, changed_at_one_point
):
    reader, reports = replayer(path)
    reader.run(POINTS[:2], STOP)
    reader.run(POINTS[2:], STOP)
    assert reports[-1][0] == {"outdated": 4}


def test_points_taken_before_the_record_proved_outdated_are_not_left_standing(
    path, changed_at_one_point
):
    reader, reports = replayer(path)
    reader.run(POINTS[1:], STOP)
    assert reports[-1] == ({"replayed": 3}, [])
    with pytest.raises(OutdatedRecordError, match="run the notebook again"):
        reader.run(POINTS[:1], STOP)
    again, reports = replayer(path)
    again.run(POINTS[1:], STOP)
    assert reports[-1][0] == {"outdated": 3}


def test_intervals_are_computed_in_each_run(path, monkeypatch):
    before = rows(recorded(path))
    monkeypatch.setattr(estimate, "_TAIL", 0.005)
    found, _ = read(path)
    assert len(batches_run) == 1
    assert rows(found) == simulated(path) != before


@pytest.fixture
def edit(monkeypatch):
    """Runs the probes of `rule` on an edited copy of the stopping rule or the sums."""

    def apply(name, old, new):
        copies = {}
        for module in ("totals", "point"):
            source = _source._SOURCES[f"nearcap.montecarlo.{module}"].decode()
            assert module != name or old in source
            copies[module] = {"__name__": __name__}
            exec(source.replace(old, new) if module == name else source, copies[module])
        copies["point"]["Totals"] = copies["totals"]["Totals"]
        monkeypatch.setattr(rule, "Point", copies["point"]["Point"])
        rule.rule.cache_clear()

    yield apply
    rule.rule.cache_clear()


def test_a_renamed_variable_in_the_sums_outdates_nothing(path, edit):
    edit("totals", "unit_frames", "sizes_of_units")
    reader, reports = replayer(path)
    reader.run(POINTS, STOP)
    assert reports[-1] == ({"recorded": 4}, [])


def test_the_rule_of_b6f0fb9_is_still_todays():
    assert rule.is_current("c4ab8297") and not rule.is_current("c4ab8298")


def test_an_update_keeps_what_replays_and_gives_the_record_of_a_full_run(path):
    whole, saved = path.read_bytes(), []
    first, *others = record.read(path).values()
    stale = {entry.key: dataclasses.replace(entry, code="older") for entry in others}
    batches_run.clear()
    Updater(saved.append, stale, lambda *_: None, 1, 1, path.with_name("empty")).run(POINTS, STOP)
    assert saved[-1] == whole
    assert len(batches_run) == first.batches + len(others)


@pytest.mark.parametrize(
    "change",
    [
        ("point", "[:error_outputs].min()", "[:error_outputs].max()"),
        ("point", " - self.experiment.counters", ""),
        ("point", "/ stop.min_errors", "/ (stop.min_errors + 1)"),
        ("point", "min(by_errors, by_units)", "by_errors"),
        ("totals", "counts.frame < frames", "counts.frame < frames - 1"),
        ("totals", "rates * np.sqrt(sizes)", "rates"),
        ("totals", "weight * errors", "errors"),
        ("totals", "self._clean += units", "self._clean += 2 * units"),
        ("totals", " * is_plain", ""),
    ],
)
def test_an_edit_to_the_stopping_rule_or_the_sums_outdates_the_record(path, edit, change):
    edit(*change)
    reader, reports = replayer(path)
    reader.run(POINTS, STOP)
    assert reports[-1][0] == {"outdated": 4}
    assert "adds up and stops a point has changed" in verify(path).faults[0]


def test_the_note_counts_the_points_that_the_record_lacks(path):
    path.write_bytes(record.to_bytes(list(record.read(path).values())[1:]))
    reader, reports = replayer(path)
    reader.run(POINTS, STOP)
    note = provenance.describe(*reports[-1])
    assert "took 3 points" in note and "simulated 1 point that the record does not hold" in note


def test_a_record_that_a_release_wrote_in_format_1_opens_and_serves(tmp_path):
    released = Path(__file__).with_name("record_format_1.jsonl")
    path = tmp_path / record.FILE_NAME
    path.write_bytes(record.to_bytes(record.read(released).values()))
    assert record.read(path) == record.read(released)
    path.write_bytes(released.read_bytes())
    points = [Uncoded(100, BSC(p)) for p in (0.01, 0.0001)]
    found, [notice] = read(path, points)
    written = [json.loads(line) for line in released.read_text().splitlines()[2::2]]
    assert [list(row.values()) for row in rows(found)] == written
    assert "format 1" in notice and not verify(path, 1e6, points).faults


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
    path.write_text('{"format": 3}\n')
    with pytest.raises(SimulationError, match="has format 3"):
        record.read(path)
