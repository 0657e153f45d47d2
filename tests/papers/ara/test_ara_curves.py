"""The chapter's grids, its two runs a curve, and the leads that it reads off them."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from ara.model_curves import waterfall
from hypothesis import given
from hypothesis import strategies as st
from nearcap_papers.ara.plan import Family, Plan, erasure_grid
from pytest import approx

from nearcap.montecarlo import Simulator
from nearcap_papers.ara import self_matched_design
from nearcap_papers.ara.sweeps import lead, sweeps


@pytest.mark.parametrize("level", [0.01, 0.5, 0.9])
@pytest.mark.parametrize("rate", ["fer", "ber"])
def test_the_margins_of_a_lead_add_in_squares(level, rate):
    found = lead(waterfall(0.48, 0.003), waterfall(0.47, 0.004), level, rate)
    assert (found.value, *found.interval) == approx((0.01, 0.005, 0.015))


def test_a_level_off_the_grid_or_too_rare_for_the_frames_is_left_open():
    for curve in waterfall(0.55), waterfall(0.48, frames=100):
        found = lead(curve, waterfall(0.47), 0.01, "ber")
        assert (found.interval, str(found)) == ((-math.inf, math.inf), "not located")


@given(st.integers(64, 10**7), st.floats(0.05, 0.95))
def test_the_grid_rises_through_the_limit(n, rate):
    family = Family(rate, SimpleNamespace(n=n))
    grid = erasure_grid(family, "floor", "tail")
    assert 0 < grid[0] < 1 - rate < grid[-1] < 1
    assert (np.diff(grid) > 0).all() and set(erasure_grid(family, "floor")) <= set(grid)


def test_a_longer_run_takes_over_where_failures_are_rare(tmp_path):
    plan = Plan(SimpleNamespace(profile="full", frames=200))
    plan.tail_frames = lambda family: 600
    family = Family(0.5, self_matched_design(512, 0.5, 9))
    none, outer = sweeps(Simulator(1, 1, tmp_path), plan, {"ara": family})["ara"]
    assert list(outer.x) == sorted(set(outer.x)) and set(none.x) < set(outer.x)
    assert (outer.estimates[0].frames, outer.estimates[0].units) == (600, 75)
    assert {point.frames for point in none.estimates} == {200} == {outer.estimates[-1].frames}
    errors = [point.bit_errors for point in none.estimates]
    assert errors == sorted(errors)
    assert outer.at(0.3).fer < none.at(0.3).fer / 5
