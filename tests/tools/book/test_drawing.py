import math

import numpy as np
import pytest
import scipy
from IPython.core.formatters import DisplayFormatter

from nearcap.montecarlo import Estimate
from nearcap.montecarlo.curves import Curve
from nearcap_book import Plot, crossing
from nearcap_book.drawing import BER, EBN0, FER


def estimate(failed, frames=10_000):
    rate = failed / frames
    rates = rate, rate / 2, min(1, 2 * rate + 3 / frames)
    return Estimate(frames, failed, failed, *rates, *rates, frames)


CURVE = Curve(None, range(7), [estimate(failed) for failed in (900, 10, 9, 2, 2, 0, 0)])


def drawn(**options):
    """The x of the joined points, of the hollow ones and of the marks for no error."""
    plot = Plot(EBN0, BER)
    plot.simulated(CURVE, "a code", **options)
    joined, *_, hollow, marks = plot.axes.lines
    places = [line.get_xdata()[np.isfinite(line.get_ydata())] for line in (joined, hollow, marks)]
    return plot, marks, [found.tolist() for found in places]


def test_only_points_with_ten_failures_are_joined_and_all_are_listed():
    plot, _, places = drawn()
    assert places == [[0, 1], [2, 3, 4], [5, 6]]
    assert [row["frame_errors"] for row in plot.rows] == [900, 10, 9, 2, 2, 0, 0]


def test_points_that_share_their_frames_are_all_drawn_too():
    assert drawn(shared_frames=True)[2] == drawn()[2]


def test_a_plot_shows_itself_in_a_notebook_that_never_imported_pyplot():
    plot, *_ = drawn()
    for shown in (plot, plot.figure):
        assert DisplayFormatter().format(shown)[0]["image/png"]


def test_the_mark_for_no_error_lies_below_every_point():
    plot, marks, _ = drawn()
    plot.figure.draw_without_rendering()
    [(_, height), _] = marks.get_transform().transform(marks.get_xydata())
    assert height < plot.axes.transData.transform((4, 2e-4))[1]


def test_panels_share_their_rows_and_list_a_curve_once():
    plot = Plot(EBN0, BER, grid=(1, 2))
    plot.panels[1].name_axes(EBN0, FER)
    for panel in plot.panels:
        panel.simulated(CURVE, "a code")
    plot.panels[1].line([1], [0.5], row={"curve": "limit"})
    assert plot.rows[7:] == [{"curve": "limit", "ebn0_db": 1, "fer": 0.5}]


@pytest.mark.parametrize("rising", [False, True])
def test_interpolation_finds_the_crossings_of_a_gaussian_tail(rising):
    sign, x = (1 if rising else -1), np.arange(-4.0, 5)
    ends = [scipy.special.ndtr(sign * x + shift) for shift in (0, -0.1, 0.1)]
    points = [Estimate(1, 1, 1, 0, 0, 0, *rates, 1) for rates in zip(*ends, strict=True)]
    true = sign * scipy.special.ndtri(0.01)
    found = crossing(x, points, 0.01, "fer", interpolate=True, rising=rising)
    assert found == pytest.approx((true - 0.1, true + 0.1))
    assert Curve(None, x, points).reaches(0.01, "fer", rising) == pytest.approx(true)
    assert math.isinf(crossing(x, points, 1e-9, "fer", True, rising)[not rising])
