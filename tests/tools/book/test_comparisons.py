import math

import numpy as np
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

from nearcap_book.claims import Claim
from nearcap_book.comparisons import (
    Comparison,
    agreement,
    bound,
    identity,
    limit,
    order,
    printed_number,
)

HALVING = 0.5 ** np.arange(6)
LOGS = 1 / np.log([100, 200, 400])


@pytest.mark.parametrize(
    "comparison, finding",
    [
        (printed_number(8.585, "6.59"), False),
        (printed_number(0.74, "0.7"), True),
        (printed_number((0.72, 0.78), "0.7"), None),
        (printed_number((0.72, 0.78), "0.7", about=True), True),
        (printed_number(2.54e-3, "2.5e-3"), True),
        (printed_number(2.56e-3, "2.5e-3"), False),
        (printed_number(-1.497, "-1.5"), True),
        (identity([1e-30, 2], [2e-30, 2]), False),
        (identity(1e-17, 0), True),
        (identity(1 + 1e-6, 1), False),
        (identity(1 + 1e-6, 1, numerical=True), True),
        (identity([], []), None),
        (bound([1, 2, -3], [1, 2, -3]), True),
        (bound([1, 2.001], [1, 2]), False),
        (bound((-math.inf, 0.7), 0.75), True),
        (bound((0.6, math.inf), 0.75), None),
        (bound([(0, 1), (0, 3), (0, 3)], 2), None),
        (bound([], []), None),
        (order(1, 1), False),
        (order([1, 0], [2, 0]), True),
        (order(1, 2, (2.5, 4), (3, 5)), None),
        (limit(0.66 + HALVING, 0.66), True),
        (limit(0.66 + HALVING, 0.64), None),
        (limit(0.66 + HALVING, 0.5), False),
        (limit(HALVING, 0), True),
        (limit(1 / HALVING, 0), None),
        (limit(1 + 3 * LOGS, 1), None),
        (limit(1 + 3 * LOGS, 1, steps=LOGS), True),
        (agreement([1.09, -1.09], [1, -1]), True),
        (agreement([1, 1, 1.2], 1), False),
        (agreement((1e-4, 3e-4), 1e-4, error_rates=True), None),
        (agreement(4e-5, 1e-4, error_rates=True), False),
    ],
)
def test_findings(comparison, finding):
    assert comparison.finding is finding


@pytest.mark.parametrize("compare", [identity, bound, order, agreement])
def test_nan_decides_nothing(compare):
    assert compare(math.nan, 1).finding is compare(1, math.nan).finding is None


def test_chance_alone_rarely_accuses_a_long_curve():
    rng, runs = np.random.default_rng(1), 400
    means = rng.normal(100, 1, (runs, 30))
    curves = [[(mean - 1.96, mean + 1.96) for mean in curve] for curve in means]
    accused = sum(bound(curve, 100).finding is False for curve in curves)
    assert 0 < accused <= scipy.stats.binom.ppf(0.999, runs, 0.025)


@given(*[st.sampled_from([False, None, True])] * 2)
def test_joined_findings_follow_three_valued_logic(one, other):
    rank, pair = [False, None, True].index, (Comparison(one, "a"), Comparison(other, "b"))
    assert (pair[0] & pair[1]).finding is min(one, other, key=rank)
    assert (pair[0] | pair[1]).finding is max(one, other, key=rank)


def test_only_a_claim_that_differs_has_a_kind_and_a_late_rule_is_admitted():
    def row(ours):
        comparison = printed_number(ours, "1.0")
        return Claim("a", "(1)", "$x$", "1.0", "", comparison, kind="error", after_data=True).row()

    assert [row(ours)["kind"] for ours in (1, 2)] == ["", "error"]
    assert row(1)["recomputed"].endswith("after the data were seen.")
