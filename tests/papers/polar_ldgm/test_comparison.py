"""The entries of the comparison, and the grids of the simulated curves."""

import math

import numpy as np
import pytest

from nearcap.channels import BEC
from nearcap.montecarlo import Simulator, Stop
from nearcap_papers.polar_ldgm.beyond import entries, search
from nearcap_papers.polar_ldgm.beyond.degradation import worse_bit_channels
from nearcap_papers.polar_ldgm.beyond.entries import Bounded, fitted_rate
from nearcap_papers.polar_ldgm.beyond.waterfalls import waterfall_grid
from nearcap_papers.polar_ldgm.descriptions import DRS, AugmentedDRS

STOP = Stop(50, 2000)


@pytest.fixture
def simulator(tmp_path):
    return Simulator(1, 1, tmp_path)


def best_codes(weight, task):
    return [
        search.best_code(["drs"], weight, task),
        search.best_code([search.POLAR], weight, task),
        search.best_balanced(weight, task, seed=1),
        search.best_message_split(weight, task),
    ]


def test_the_fit_recovers_the_rate_of_an_exact_law():
    code, probe = (Bounded(rate, math.exp(100 * rate - 40)) for rate in (0.3, 0.35))
    rate = fitted_rate(code, probe, tightness=0.5, target=1e-3)
    assert 0.5 * math.exp(100 * rate - 40) == pytest.approx(1e-3)
    assert fitted_rate(code, probe, tightness=0.5, target=1e-9) == code.rate


@pytest.mark.parametrize(
    ("probe", "tightness"), [((0.4, 0.1), 0), ((0.3, 0.1), 0.5), ((0.4, 1e-3), 0.5)]
)
def test_a_probe_with_no_errors_or_no_slope_locates_nothing(probe, tightness):
    assert fitted_rate(Bounded(0.3, 1e-3), Bounded(*probe), tightness, 0.01) == math.inf


def test_all_entries_have_the_length_of_the_task():
    """Two copies of the polar code of length 4096 would be a third too long."""
    task = search.Task(6144, BEC(0.9), 1e-6)
    for code in best_codes(128, task):
        point = code.at(erasure=0.9)
        assert code.sent_bits(point) == pytest.approx(6144, rel=0.05)
        assert point.union_bound() <= 1.05e-6
        assert 0 < task.rate(code) <= task.limit


def test_a_polar_entry_lies_between_its_guarantee_and_the_limit(simulator):
    task = search.Task(384, BEC(0.3), 0.05)
    for code in best_codes(16, task):
        entry, passes = entries.polar_entry("a code", "ours", code, task, simulator, STOP, STOP)
        assert task.rate(code) == entry.value == entry.interval[0] < entry.interval[1]
        assert entry.interval[1] < task.limit if passes else entry.interval[1] == task.limit
        assert entry.estimate.fer_low <= task.target
        assert entry.command == code.command(erasure=0.3)


def test_a_family_with_no_code_is_not_located(simulator):
    task = search.Task(12, BEC(0.9), 1e-9)
    assert best_codes(4, task) == [None] * 4
    entry, _ = entries.polar_entry("a code", "paper", None, task, simulator, STOP, STOP)
    assert math.isnan(entry.value)


def test_the_lt_code_is_not_located_if_its_frames_cannot_show_the_target(simulator):
    entry = entries.lt_entry(128, search.Task(6144, BEC(0.9), 1e-6), simulator, 1, STOP, STOP)
    assert math.isnan(entry.value) and entry.estimate is None


def test_a_located_lt_code_meets_the_target_with_its_whole_interval(simulator):
    task = search.Task(96, BEC(0.1), 0.5)
    entry = entries.lt_entry(32, task, simulator, 1, Stop(5, 200), Stop(20, 200))
    assert entry.estimate.fer_high <= task.target
    assert 0.5 < entry.value < entry.interval[1] <= task.limit


@pytest.mark.parametrize(
    ("option", "step"), [("erasure", 0.04), ("crossover", 0.01), ("ebn0", 0.5)]
)
@pytest.mark.parametrize(
    "code",
    [
        DRS(n=4, k=1, max_weight=2),
        DRS(n=64, k=62, max_weight=64),
        AugmentedDRS(n=128, k=20, max_weight=16),
    ],
)
def test_the_grid_follows_the_waterfall_of_any_code(code, option, step):
    grid = waterfall_grid(code, option, step, STOP)
    bounds = np.array([code.at(**{option: x}).union_bound() for x in grid.points])
    assert 3 <= len(grid.points) <= 12
    assert 10 / STOP.max_frames <= bounds.min() < 0.05 < bounds.max() <= 10
    assert [grid.bounds[x] for x in grid.points] == bounds.tolist()


def test_points_that_the_reader_lists_are_all_kept():
    assert waterfall_grid(DRS(n=64), "erasure", 0.04, STOP, [0.9, 0.01]).points == [0.01, 0.9]


def test_the_search_for_worse_bit_channels_finds_those_of_plain_splitting_only():
    laws, sizes = [[0.5, 0.5, 0], [0.89, 0.11]], [(3, 5)]
    assert worse_bit_channels(laws, sizes, "plain").any()
    assert worse_bit_channels(laws, sizes).tolist() == [False] * 16
