"""The rows of a comparison, and that every committed command gives the counts beside it."""

import json
import math
import re
import shlex
from itertools import chain

import pytest
from click.testing import CliRunner

from nearcap.channels import BSC
from nearcap.montecarlo import Estimate, Simulator, Stop, record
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


def stored(*contests):
    return text.parse_csv(text.to_csv([row for each in contests for row in each.rows(1)]).encode())


def test_the_overview_compares_within_groups_and_shows_all_of_the_papers_codes():
    entries = [
        Standing("strong baseline", "rival", 0.48, group="lists"),
        Standing("our code", "ours", math.inf, group="lists"),
        Standing("first", "paper", 0.4, group="no list"),
        Standing("second", "paper", 0.2, group="no list"),
        Standing("poor", "rival", 0.1, group="no list"),
        Standing("lost", "rival", math.nan, group="no list"),
        Standing("good", "rival", 0.3, group="no list"),
        Standing("bound", "limit", 0.5),
    ]
    rows = stored(Contest("a", "rate", entries), Contest("b", "rate", [Standing("x", "ours", 0.5)]))
    assert list(rows[0])[-1] == "group"
    assert overview.described({"Toy": rows}).endswith(
        "Toy, no list: first (the paper's code) 0.100; second (the paper's code) 0.300; "
        "good (baseline) 0.200. "
        "Toy, lists: our code (our change) not located; strong baseline (baseline) 0.020."
    )
    [axes] = overview.draw({"Toy": rows}).axes
    assert len(axes.patches) == 4  # what is not located has no bar


@pytest.mark.parametrize("unit, sign", [("rate", 1), ("Eb/N0 (dB)", -1)])
@pytest.mark.parametrize(
    "limit, is_bound",
    [({}, True), ({"proven": False}, False), ({"group": "a"}, True), ({"group": "b"}, False)],
)
def test_no_value_passes_a_proven_limit(unit, sign, limit, is_bound):
    def entry(*numbers):
        value, *ends = (sign * number for number in numbers)
        return Standing("code", "paper", value, tuple(sorted(ends)), group="a")

    bound = Standing("bound", "limit", sign * 0.5, **limit)
    near, past, _ = stored(
        Contest("a", unit, [entry(0.49, 0.4, 0.6), entry(0.6, 0.55, 0.7), bound])
    )
    assert max(sign * end for end in standings.numbers(near)) == (0.5 if is_bound else 0.6)
    assert ("not located" in standings.described([past])) == is_bound
    assert (past["value"] == past["low"] == past["high"] == "") == is_bound


def test_each_command_stands_alone_under_the_counts_that_it_checks():
    point = Estimate(80, 80, 1234, 1e-4, 5e-5, 2e-4, 1, 0.9, 1, 80)
    entries = [Standing(name, "paper", 1, None, f"{name} --ebn0 1", point) for name in "ab"]
    shown = standings.details(Contest("task", "dB", entries).rows(seed=2))
    pairs = re.findall(r"(.*)\n\n```sh\n(.*)\n```", shown)
    assert [command.split()[2] for _, command in pairs] == ["a", "b"]
    assert all("`bit_errors` 1234" in line and "--seed 2" in command for line, command in pairs)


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
    # A headline is the best entry of its source in its group.
    worst_first = sorted(chain(*overview.bars(rows).values()), key=lambda bar: -bar[1])
    for headline in {(row["group"], row["source"]): row for row, _ in worst_first}.values():
        _, low, high = standings.numbers(headline)
        assert high - low <= (0.1 if "dB" in headline["unit"] else 0.005), headline["code"]


@each_paper
def test_the_papers_code_meets_a_baseline_with_its_own_decoder_and_delay(paper):
    group, bars = next(iter(overview.bars(committed(paper)).items()))
    assert group and {"paper", "rival"} <= {row["source"] for row, _ in bars}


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
