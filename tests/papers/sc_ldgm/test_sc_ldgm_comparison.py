"""Our comparison: equal rates and delays, commands that give their counts, no guessed value."""

import math
import shlex
from types import SimpleNamespace

import pytest

from nearcap.montecarlo import Simulator, Stop
from nearcap_papers.sc_ldgm.beyond import comparison, density, law_tests
from nearcap_papers.sc_ldgm.beyond.stall_counts import counting_runs, run_at
from nearcap_papers.sc_ldgm.beyond.stall_law import counted, fitted_together, summary
from nearcap_papers.sc_ldgm.descriptions import Coupled
from nearcap_papers.sc_ldgm.parameters import Parameters

SMALL = Coupled(n=256, k=128, rho=0.11, memory=2, blocks=20)
WINDOWS = comparison.windows_of(Parameters(regular_codes=[(128, 2, 12)]), SMALL)


@pytest.fixture(scope="module")
def simulator(tmp_path_factory):
    return Simulator(seed=1, workers=1, cache=tmp_path_factory.mktemp("counts"))


@pytest.fixture(scope="module")
def laws(simulator):
    codes = [SMALL, *WINDOWS[SMALL]]
    runs = [[*counting_runs(c, 0.5, both_ways=True), run_at(c, 1.6, 4)] for c in codes]
    return fitted_together(dict(zip(codes, counted(simulator, runs, ""), strict=True)))


def test_the_papers_windows_have_one_rate_and_one_mean_row_weight():
    papers = Coupled(rho=0.0155, memory=6, blocks=300)
    windows = comparison.windows_of(Parameters(), papers)
    assert [comparison.window_bits(code.ensemble) for code in windows] == [13 * 2048, 13 * 8192]
    for bernoulli, [regular] in windows.items():
        assert bernoulli.rho * (bernoulli.n - bernoulli.k) == pytest.approx(0.0155 * 1024)
        assert bernoulli.ensemble.rate == regular.ensemble.rate == pytest.approx(300 / 606)
        assert regular.ensemble.length == bernoulli.ensemble.length
        assert regular.ensemble.row_weight == 13


def test_the_baseline_has_the_chains_rate_and_delay(simulator):
    code = comparison.simulate_baseline(simulator, SMALL.ensemble, depth=0.01).code
    assert code.n == 5 * 256
    assert code.k / code.n == pytest.approx(SMALL.ensemble.rate, abs=1 / code.n)


def test_only_entries_of_equal_delay_share_the_baselines_group(laws):
    [contest] = comparison.contests(WINDOWS, laws, {})
    equal = [entry for entry in contest.entries if entry.group == comparison.EQUAL_DELAY]
    assert [entry.source for entry in equal] == ["paper", "ours", "rival"]
    assert {entry.cost for entry in equal} == {"delay of 1,280 bits"}


@pytest.mark.parametrize("both_ways", [False, True])
def test_an_entrys_command_gives_its_counts(simulator, laws, both_ways):
    entry = comparison.chain_entry(laws, WINDOWS[SMALL][0], both_ways)
    _, *options, _, db = shlex.split(entry.command)
    code = Coupled.read(dict(zip(options[1::3], options[2::3], strict=True)))
    [point] = simulator.run([code.at(ebn0=float(db))], Stop(10**9, entry.estimate.frames))
    assert point.bit_errors == entry.estimate.bit_errors > 0


def test_what_was_not_simulated_is_not_located(laws):
    papers_only = {SMALL: laws[SMALL]}
    [contest] = comparison.contests(WINDOWS, papers_only, {})
    located = [entry.code for entry in contest.entries if math.isfinite(entry.value)]
    assert located == ["the paper's chain", "the paper's chain, both ways", "Shannon limit"]
    gains = [row["gain"] == "not located" for row in comparison.gains(WINDOWS, papers_only)]
    assert gains == [True, True, False, True]
    assert {row["stalls"] for row in density.trade(None, SMALL, 1)} == {"not located"}


def test_a_count_outside_its_predicted_range_is_named(laws):
    code, test = next(iter(law_tests.held_out(laws).items()))
    _, low, high = summary(test.predicted)
    for stalls, misses in [(low - 1, 1), (low, 0), (high, 0), (high + 1, 1)]:
        seen = SimpleNamespace(point=SimpleNamespace(stalls=stalls), predicted=test.predicted)
        assert len(law_tests.missed({code: seen})) == misses


def test_a_law_under_test_has_seen_nothing_from_the_held_out_point_on(laws):
    tests = law_tests.held_out(laws)
    assert tests.keys() == laws.keys()
    for test in tests.values():
        assert max(point.gap for point in test.law.points) < test.point.gap
    assert [row["held_out"] for row in law_tests.rows(laws, tests)] == [
        test.point.stalls for test in tests.values()
    ]
