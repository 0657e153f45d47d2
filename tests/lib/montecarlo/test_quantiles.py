"""Every quantile behind an interval, against mpmath."""

import mpmath
import numpy as np
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

from nearcap.montecarlo.estimate import _UnitRates, beta_quantile, clopper_pearson

COUNTS = [0, 1, 2, 30, 999, 1000, 1001, 10**4, 10**6]
FRAMES = [10**6, 3 * 10**8, 2 * 10**9, 10**13]


def beta_probability(a, b, x):
    """By the series of positive terms that holds below the mean, and its mirror image above."""
    a, b, x = map(mpmath.mpf, (a, b, x))
    if x > (a + 1) / (a + b + 2) and x > 0.5:
        return 1 - beta_probability(b, a, 1 - x)
    front = a * mpmath.log(x) + b * mpmath.log1p(-x) - mpmath.log(a * mpmath.beta(a, b))
    return mpmath.exp(front) * mpmath.hyp2f1(a + b, 1, a + 1, x, maxterms=10**6)


def assert_is_quantile(a, b, level, x):
    with mpmath.workdps(40):
        assert beta_probability(a, b, x * (1 - 1e-9)) < level
        assert x > 1 - 1e-9 or level < beta_probability(a, b, x * (1 + 1e-9))


@pytest.mark.parametrize("frames", FRAMES)
@pytest.mark.parametrize("failed", COUNTS)
def test_the_interval_of_independent_frames(failed, frames):
    low, high = clopper_pearson(failed, frames)
    if failed:
        assert_is_quantile(failed, frames - failed + 1, 0.025, low)
    if failed < frames:
        assert_is_quantile(failed + 1, frames - failed, 0.975, high)
    assert (low == 0) == (failed == 0) and (high == 1) == (failed == frames)

    rates = _UnitRates(1)
    if failed:
        rates.add(np.ones((1, failed)), np.ones(failed))
    rates.add_clean(frames - failed)
    assert rates.intervals(frames) == [pytest.approx((failed / frames, low, high), rel=1e-8, abs=0)]


@given(st.floats(-1, 5), st.floats(0, 30), st.sampled_from([0.025, 0.975]))
def test_shapes_that_are_no_counts(log_a, log_b, level):
    a, b = 10**log_a, 10 ** max(log_a, log_b)
    assert_is_quantile(a, b, level, beta_quantile(a, b, level))


@pytest.mark.parametrize("level", [1e-15, 1e-9, 0.025 / 500, 0.025, 0.3, 0.975, 1 - 1e-9])
def test_the_normal_quantiles_of_crossings_and_verdicts(level):
    assert float(mpmath.ncdf(scipy.special.ndtri(level))) == pytest.approx(level, rel=1e-12, abs=0)


@pytest.mark.parametrize("k", [1, 64, 1000, 10**6])
def test_the_normal_quantile_of_the_energy_bound(k):
    found = mpmath.ncdf(scipy.special.ndtri_exp(-k * np.log(2)))
    assert float(mpmath.log(found, 2)) == pytest.approx(-k, rel=1e-10)


@pytest.mark.parametrize("freedom", [1, 2, 7, 63, 999, 1000, 2000, 10**6])
def test_students_quantile_of_sample_means(freedom):
    t = scipy.special.stdtrit(freedom, 0.975)
    assert_is_quantile(0.5, freedom / 2, 0.95, t * t / (freedom + t * t))
