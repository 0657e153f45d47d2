"""The fitted line behind the chapter's comparison."""

import math

import numpy as np
import pytest
import scipy

from nearcap.montecarlo import Estimate
from nearcap.montecarlo.curves import Curve
from nearcap_papers.dumer.beyond.waterfall import Crossing, crossing

X, FRAMES = np.array([-0.2, 0.0, 0.2, 0.4]), np.array([500, 1200, 3500, 4500])


def law(at, slope=2.2):
    return scipy.stats.norm.cdf(scipy.stats.norm.ppf(0.01) - slope * (X - at))


def curve(errors):
    counts = zip(FRAMES.tolist(), errors.tolist(), strict=True)
    return Curve("", X.tolist(), [Estimate(n, e, e, *[e / n] * 6, n) for n, e in counts])


def test_exact_counts_give_the_crossing_and_the_width_of_fishers_information():
    fer = law(0.3)
    found = crossing(curve(FRAMES * fer), 0.01)
    weights = FRAMES * scipy.stats.norm.pdf(scipy.stats.norm.ppf(fer)) ** 2 / (fer * (1 - fer))
    gradients = np.array([np.full(4, 2.2), X - 0.3])
    variance = np.linalg.inv(gradients * weights @ gradients.T)[0, 0]
    assert (found.value, found.deviance) == pytest.approx((0.3, 0), abs=0.01)
    assert found.high - found.low == pytest.approx(2 * 1.96 * math.sqrt(variance), rel=0.07)


def test_a_point_off_the_line_is_noticed_and_can_be_left_out():
    bent = curve(FRAMES * law(0.3) * [1, 1, 2, 1])
    blind = crossing(bent, 0.01, without=2)
    assert blind.value == pytest.approx(0.3, abs=0.003)
    assert crossing(bent, 0.01).deviance - blind.deviance > 3**2


def test_a_line_is_not_trusted_far_beyond_its_points():
    late, clean = crossing(curve(FRAMES * law(1.5)), 0.01), crossing(curve(0 * FRAMES), 0.01)
    assert late[:3] == (math.inf, pytest.approx(0.65), math.inf)
    assert clean.low == -math.inf and clean.high <= X[0]


def test_a_difference_is_stated_only_if_it_exceeds_its_margin():
    one = Crossing(0.0, -0.03, 0.03, 0)
    assert one.against(Crossing(0.2, 0.16, 0.24, 0)) == "needs 0.20 ± 0.05 dB less energy than"
    assert Crossing(0.2, 0.16, 0.24, 0).against(one) == "needs 0.20 ± 0.05 dB more energy than"
    for other in [Crossing(0.04, 0, 0.08, 0), Crossing(math.inf, 1, math.inf, 0)]:
        assert "cannot tell" in one.against(other)
