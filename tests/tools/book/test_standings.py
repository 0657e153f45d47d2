"""The standings' rows, and that every committed command gives the counts beside it."""

import json
import math
import shlex

import pytest
from click.testing import CliRunner

from nearcap.channels import BSC
from nearcap.montecarlo import Simulator, Stop, record
from nearcap.montecarlo.uncoded import Uncoded
from nearcap_book import Contest, Standing, locations, overview, standings, text
from nearcap_book.cli import main

each_paper = pytest.mark.parametrize("paper", locations.papers())


def committed(paper):
    return text.read_csv(locations.COMMITTED_FIGURES / paper / standings.FILE_NAME)


def invoke(command):
    return CliRunner().invoke(main, [*shlex.split(command)[1:], "--workers", "1"])


def test_a_command_gives_its_counts_whichever_rule_stopped_the_point():
    [point] = Simulator(5, 1).run([Uncoded(100, BSC(1e-5))], Stop(30, 10**6))
    entry = Standing("bare", "rival", 1, None, "uncoded -p n 100 --crossover 1e-5", point)
    [row] = Contest("a task", "rate", [entry]).rows(seed=5)
    [printed] = text.parse_csv(invoke(row["command"]).stdout_bytes)
    assert int(printed["frames"]) == row["frames"] < 10**6
    assert int(printed["frame_errors"]) == row["frame_errors"]


def test_the_overview_takes_each_sources_best_entry_of_the_first_task():
    values = [("paper", 0.2), ("paper", 0.3), ("ours", math.inf), ("rival", 0.45), ("limit", 0.5)]
    first = Contest("a", "rate", [Standing("code", *pair) for pair in values])
    second = Contest("b", "rate", [Standing("code", "ours", 0.5)])
    rows = text.parse_csv(text.to_csv(first.rows(1) + second.rows(1)).encode())
    assert overview.described({"Toy": rows}).endswith(
        "Toy: the paper's code 0.200 and a rival 0.050."
    )


@pytest.mark.parametrize("fields", [{"source": "theirs"}, {"source": "ours", "command": "uncoded"}])
def test_a_bad_entry_is_refused(fields):
    with pytest.raises(ValueError, match="must"):
        Standing("code", value=1, **fields)


@each_paper
def test_the_chapters_task_has_every_kind_of_entry_and_narrow_intervals(paper):
    rows = next(iter(standings.by_task(committed(paper)).values()))
    assert {row["source"] for row in rows} == set(standings.SOURCES)
    for row in rows:
        value, low, high = standings.numbers(row)
        assert -math.inf < low <= value <= high < math.inf, row["code"]
        assert row["command"] or row["source"] == "limit"
    for headline, _ in overview._leaders(rows):
        _, low, high = standings.numbers(headline)
        assert high - low <= (0.1 if "dB" in headline["unit"] else 0.005), headline["code"]


class Built(Exception):
    """Ends a command once it has built its experiment."""


@each_paper
def test_each_command_builds_a_recorded_point_with_the_counts_beside_it(paper, monkeypatch):
    def refuse(self, points, *rest):
        raise Built(*points)

    monkeypatch.setattr(Simulator, "_simulate", refuse)
    entries = record.read(locations.COMMITTED_FIGURES / paper / record.FILE_NAME).values()
    recorded = [(entry.point, entry.seed, *entry.rows[0][:2]) for entry in entries]
    for row in filter(lambda row: row["command"], committed(paper)):
        result = invoke(row["command"])
        assert isinstance(result.exception, Built), result.output
        [point] = result.exception.args
        definition = record._abridged(json.loads(point.identity.definition))
        found = definition, point.identity.seed, point.stop.max_frames, int(row["frame_errors"])
        assert found in recorded and point.stop.max_frames == int(row["frames"]), row["command"]
