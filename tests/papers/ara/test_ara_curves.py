"""The chapter's grids, its two runs per curve, their figure, and the leads read off them."""

import math
from dataclasses import replace

import numpy as np
import pytest
from ara.model_curves import GRID, waterfall
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from nearcap.montecarlo import Simulator
from nearcap_papers.ara.descriptions import Ara, CheckRegularLdpc
from nearcap_papers.ara.leads import lead
from nearcap_papers.ara.sweeps import Sweep, erasure_curves, waterfall_curves
from nearcap_papers.ara.waterfalls import waterfall_plot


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
    points = GRID.points(n, rate, floor=True, tail=True)
    assert 0 < points[0] < 1 - rate < points[-1] < 1
    assert (np.diff(points) > 0).all() and set(GRID.points(n, rate, floor=True)) <= set(points)


@pytest.fixture
def simulator(tmp_path):
    return Simulator(1, 1, tmp_path)


def test_a_longer_run_takes_over_where_failures_are_rare(simulator):
    codes = {"ara": Ara(n=512, outer_bits=9)}
    none, outer = erasure_curves(simulator, codes, GRID, lambda _: 200, lambda _: 600)["ara"]
    assert list(outer.x) == sorted(set(outer.x)) and set(none.x) < set(outer.x)
    assert (outer.estimates[0].frames, outer.estimates[0].units) == (600, 75)
    assert {point.frames for point in none.estimates} == {200} == {outer.estimates[-1].frames}
    errors = [point.bit_errors for point in none.estimates]
    assert errors == sorted(errors)
    assert outer.at(0.3).fer < none.at(0.3).fer / 5


def test_given_erasures_are_the_only_points(simulator):
    grid, codes = replace(GRID, erasures=[0.6, 0.1]), {"ara": Ara(n=512, outer_bits=9)}
    for curve in erasure_curves(simulator, codes, grid, lambda _: 50, lambda _: 80)["ara"]:
        assert list(curve.x) == [0.1, 0.6]


@pytest.mark.parametrize(
    "code",
    [Ara(n=8192, outer_bits=13, max_degree=3), CheckRegularLdpc(n=8192, bit_degree=5)],
    ids=["above the grid", "below the grid"],
)
def test_points_are_added_on_a_waterfall_that_the_grid_missed(simulator, code):
    curve = waterfall_curves(simulator, {"": code}, GRID, lambda _: 64)[""]
    rates = [point.fer for point in curve.estimates]
    assert rates[0] < 0.1 and rates[-1] > 0.9
    assert np.diff(rates).max() <= 0.6


@pytest.mark.parametrize("n", [256, 65536])
def test_the_figure_shows_the_floor_and_leaves_the_waterfall_room(n):
    curve = waterfall(0.49, n=n, floor=1e-6, bit_floor=1e-9)
    plot = waterfall_plot({"title": {"code": (Sweep(curve, curve), "outer")}})
    for panel, rate in zip(plot.panels, ["ber", "fer"], strict=True):
        panel.axes.get_xlim()  # settles the automatic limits
        to_panel = panel.axes.transData + panel.axes.transAxes.inverted()
        places = to_panel.transform([(x, getattr(curve.at(x), rate)) for x in curve.x])
        assert ((places > 0) & (places < 1)).all()
        waterfall_start = curve.x.index(GRID.points(n, 0.5)[0])
        assert places[-1, 0] - places[waterfall_start, 0] > 0.2
