import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from nearcap.montecarlo import Batch, estimate
from nearcap.montecarlo.counts import Counts
from nearcap.montecarlo.totals import Totals

BITS = 10_000
TRIALS = 1500


def estimates(errors, frames_per_unit=1, cap=10**9, weights=None):
    """Each row of `errors` is a trial of its own."""
    counts = Counts.of(Batch(errors, BITS, weights, frames_per_unit))
    tally = Totals(len(counts.bits))
    tally.add(Counts.from_bytes(counts.to_bytes()), cap)
    return estimate.estimates(tally.outputs())


def coverage(points, ber):
    return np.mean([point.ber_low <= ber <= point.ber_high for point in points])


def assert_nominal(covered):
    # Like Clopper-Pearson's, the interval may be on the wide side, but it must miss now and then.
    assert 0.95 - 3 * np.sqrt(0.95 * 0.05 / TRIALS) < covered < 0.99


@pytest.mark.parametrize("wrong, frames", [(0, 50), (1, 50), (17, 400), (50, 50), (1, 1), (0, 1)])
def test_independent_frames_get_the_clopper_pearson_interval(wrong, frames):
    [point] = estimates(np.arange(frames) < wrong)
    exact = stats.binomtest(wrong, frames).proportion_ci()
    assert (point.fer_low, point.fer_high) == pytest.approx(exact, abs=1e-9)


@pytest.mark.parametrize("fer", [0.01, 0.1])
def test_coverage_when_errors_come_in_bursts(fer):
    rng = np.random.default_rng(1)
    shape = TRIALS, 1000
    errors = (rng.random(shape) < fer) * rng.geometric(1 / 200, shape)
    ber = fer * 200 / BITS
    assert_nominal(coverage(estimates(errors), ber))
    naive_error = 1.96 * np.sqrt(ber / (1000 * BITS))
    assert np.mean(abs(errors.mean(axis=1) / BITS - ber) < naive_error) < 0.2


def test_coverage_when_a_few_frames_hold_nearly_all_errors():
    rng = np.random.default_rng(2)
    shape = TRIALS, 500
    errors = rng.poisson(2, shape) + (rng.random(shape) < 0.03) * rng.integers(0, 2001, shape)
    assert_nominal(coverage(estimates(errors), (2 + 0.03 * 1000) / BITS))


@pytest.mark.parametrize("graphs", [6, 40])
def test_coverage_when_frames_share_a_graph(graphs):
    rng = np.random.default_rng(3)
    floor = rng.gamma(2, 5, (TRIALS, graphs))
    errors = rng.poisson(floor.repeat(16, axis=1))
    assert_nominal(coverage(estimates(errors, frames_per_unit=16), 10 / BITS))
    assert coverage(estimates(errors), 10 / BITS) < 0.7


@given(st.lists(st.integers(0, BITS), min_size=12, max_size=12), st.integers(1, 12), st.booleans())
def test_rates_are_the_counts_and_lie_in_their_intervals(errors, cap, shared):
    [point] = estimates(errors, 4 if shared else 1, cap)
    assert (point.frames, point.bit_errors) == (cap, sum(errors[:cap]))
    assert point.ber == pytest.approx(point.bit_errors / (cap * BITS))
    assert point.fer == pytest.approx(np.count_nonzero(errors[:cap]) / cap)
    assert 0 <= point.ber_low <= point.ber <= point.ber_high <= 1 + 1e-12
    assert 0 <= point.fer_low <= point.fer <= point.fer_high <= 1 + 1e-12


def assert_each_end_holds(points, fer):
    allowed = 0.025 + 3 * np.sqrt(0.025 * 0.975 / len(points))
    assert np.mean([point.fer_high < fer for point in points]) < allowed
    assert np.mean([point.fer_low > fer for point in points]) < allowed


@pytest.mark.parametrize("cap", [5, 17, 24, 33, 50, 63, 250, 255])
@pytest.mark.parametrize("fer", [0.03, 0.5, 0.83, 0.98])
@pytest.mark.parametrize("likeness", [20, 1000], ids=["unlike graphs", "like graphs"])
def test_coverage_when_the_cap_cuts_a_unit_short(cap, fer, likeness):
    rng = np.random.default_rng(4)
    graphs = rng.beta(likeness * fer, likeness * (1 - fer), (600, -(-cap // 16)))
    errors = rng.random((600, 16 * graphs.shape[1])) < graphs.repeat(16, axis=1)
    assert_each_end_holds(estimates(errors, 16, cap), fer)


def test_a_cut_unit_moves_the_interval_no_more_than_its_frames_do():
    errors = np.random.default_rng(5).random(1024) < 0.83
    widths = [
        point.fer_high - point.fer
        for cap in range(960, 1025)
        for point in estimates(errors, 64, cap)
    ]
    assert max(widths) < 1.25 * min(widths)


@pytest.mark.parametrize(
    "threshold, shift, cap", [(4, 4, 99), (-1, 0.5, 99), (0, 0.5, 13), (30, 30, 999)]
)
@pytest.mark.parametrize("per_unit", [1, 8])
def test_coverage_under_importance_sampling(threshold, shift, cap, per_unit):
    """A Gaussian tail. The second has weights above 1. The last has a rate of 5e-198, and so
    uneven weights that it needs more frames, as docs/monte-carlo.md warns."""
    noise = np.random.default_rng(6).normal(shift, 1, (300, 8 * (cap // 8 + 1)))
    weights = np.exp(shift**2 / 2 - shift * noise)
    points = [
        estimates(row > threshold, per_unit, cap, weight)[0]
        for row, weight in zip(noise, weights, strict=True)
    ]
    assert_each_end_holds(points, stats.norm.sf(threshold))


def test_the_interval_scales_with_the_weights_however_small():
    errors = np.arange(40) % 3
    ends = [
        np.array([point.ber_low, point.ber_high, point.fer_low, point.fer_high]) / scale
        for scale in [1e-7, 1e-15, 1e-200]
        for point in estimates(errors, 4, 38, np.full(40, scale))
    ]
    assert np.allclose(ends[1:], ends[0], rtol=1e-5, atol=0)


@given(
    st.lists(st.sampled_from([0, 0, 1, BITS]), min_size=12, max_size=12),
    st.lists(st.sampled_from([0, 1e-300, 0.5, 1, 40]), min_size=12, max_size=12),
    st.integers(1, 12),
)
def test_the_interval_has_a_width_and_ignores_how_frames_are_batched(errors, weights, cap):
    [whole] = estimates(errors, 3, cap, weights)
    assert whole.fer_low <= whole.fer <= whole.fer_high
    assert whole.ber_low <= whole.ber <= whole.ber_high
    assert whole.fer_low < whole.fer_high and whole.ber_low < whole.ber_high
    tally = Totals(1)
    for start in range(0, cap, 3):
        part = slice(start, start + 3)
        tally.add(Counts.of(Batch(errors[part], BITS, weights[part], 3)), cap)
    assert estimate.estimates(tally.outputs())[0].row() == pytest.approx(
        whole.row(), rel=1e-9, abs=0
    )
