"""The chapter's comparison: equal terms, grids that follow the code, and honest results."""

import math
import shlex

import pytest
import scipy

from nearcap.codes import all_codes
from nearcap.montecarlo import Estimate
from nearcap.montecarlo.curves import Curve
from nearcap_papers.dumer.beyond.comparison import FER, Result, Task

TASK = Task(m=32, levels=8, list_size=4)


def counted(frames, fer):
    errors = round(frames * fer)
    return Estimate(frames, errors, errors, *[errors / frames] * 6, frames)


def law(db, crossing_db, slope):
    return scipy.stats.norm.cdf(scipy.stats.norm.ppf(FER) - slope * (db - crossing_db))


class KnownWaterfall:
    """In place of a simulator: the expected counts of a code that meets the task at a known SNR."""

    def __init__(self, crossing_db):
        self.crossing_db = crossing_db

    def run(self, experiments, stop, label):
        stops = stop if isinstance(stop, list) else [stop]
        points = [-10 * math.log10(2 * e.channel.sigma**2 * TASK.k / TASK.n) for e in experiments]
        return [
            counted(rule.max_frames, law(db, self.crossing_db, slope=0.4))
            for db, rule in zip(points, stops, strict=True)
        ]


@pytest.mark.parametrize("task", [TASK, Task(16, 1, 2), Task(64, 2, 32)])
def test_entries_share_a_size_and_a_channel_and_each_group_a_list_size(task):
    groups, channels = {}, set()
    for entry in task.entries():
        point = entry.code.at(ebn0=2)
        code = getattr(point, "code", point)
        assert (code.n, code.k) == (task.n, task.k)
        channels.add(point.channel)
        groups.setdefault(entry.group, []).append((point.list_size, entry.source))
    assert len(channels) == 1
    assert list(groups.values()) == [
        [(1, "paper"), (1, "rival")],
        [(task.list_size, "ours"), (task.list_size, "rival")],
    ]


@pytest.mark.parametrize("crossing_db", [2.2, 6.0, 11.0])
@pytest.mark.parametrize("entry", TASK.entries(), ids=lambda entry: entry.name)
def test_the_points_follow_the_waterfall_wherever_it_is(entry, crossing_db):
    result = TASK.measure(entry, KnownWaterfall(crossing_db), is_full=True)
    assert result.needs.low < crossing_db < result.needs.high
    assert result.needs.value == pytest.approx(crossing_db, abs=0.1)


def test_a_command_names_the_point_whose_counts_stand_beside_it():
    for entry in TASK.entries():
        result = TASK.measure(entry, KnownWaterfall(4.0), is_full=True)
        standing = result.standing()
        name, *words, _, db = shlex.split(standing.command)
        code = all_codes()[name].read(dict(zip(words[1::3], words[2::3], strict=True)))
        assert code.at(ebn0=float(db)) == entry.code.at(ebn0=float(db))
        assert standing.estimate == result.curve.estimates[result.curve.x.index(float(db))]


def result_of(points, frames, crossing_db, limit_db):
    entry = TASK.entries()[0]
    estimates = [counted(frames, law(db, crossing_db, slope=2)) for db in points]
    return Result(entry, Curve(entry.code, points, estimates), limit_db)


def test_only_the_last_four_points_are_fitted():
    result = result_of([-3.0, 0.0, 0.2, 0.4, 0.6], 10**5, 0.5, -1)
    result.curve.estimates[0] = counted(10**5, 0.3)  # far off the line
    assert result.needs.value == pytest.approx(0.5, abs=0.005)
    assert float(result.test_of_fit()["miss"]) < 0.5


@pytest.mark.parametrize("frames, limit_db", [(8, -1), (50, -1), (10**5, 0.55)])
def test_a_value_from_too_few_frames_or_past_the_bound_is_not_located(frames, limit_db):
    result = result_of([0.0, 0.2, 0.4, 0.6], frames, 0.5, limit_db)
    assert math.isnan(result.standing().value)
    row = result.test_of_fit()
    assert {row["all"], row["three"], row["miss"]} == {"not located"}


def test_an_interval_ends_at_the_bound():
    assert result_of([0.0, 0.2, 0.4, 0.6], 1000, 0.5, 0.48).needs.low == 0.48
