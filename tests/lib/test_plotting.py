"""No point is hidden by the axes' limits or by a legend. Pixels of the picture are the judge."""

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from nearcap import plotting
from nearcap.montecarlo import Estimate


def estimate(failed, frames=10**6):
    rates = failed / frames, failed / frames / 2, (2 * failed + 3) / frames
    return Estimate(frames, failed, failed, *rates, *rates, frames)


def legends(figure):
    return [*figure.legends, *filter(None, (axes.get_legend() for axes in figure.axes))]


def coloured_pixels_under_legends(figure):
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    boxes = [legend.get_window_extent() for legend in legends(figure)]
    for box in boxes:
        assert figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max)
    figure.set_layout_engine("none")
    for legend in legends(figure):
        legend.set_visible(False)
    canvas.draw()
    is_coloured = np.ptp(np.asarray(canvas.buffer_rgba())[::-1, :, :3], axis=2) > 0
    corners = [box.extents.astype(int) for box in boxes]
    return sum(is_coloured[y0:y1, x0:x1].sum() for x0, y0, x1, y1 in corners)


def diagonal(axes):
    axes.plot([0, 1], [0, 1], label="a line with no marker near the legend")


def dense(axes):
    for height in range(12):
        axes.plot([0, 1], [height, height], label=f"curve {height}" if height < 5 else None)


def bars(axes):
    axes.bar(range(9), range(9), label="bars")


def dots(axes):
    axes.scatter(*np.random.default_rng(1).random((2, 900)), label="dots")


@pytest.mark.parametrize(
    "draw, panels", [(diagonal, 1), (dense, 1), (dense, 2), (bars, 1), (dots, 1)]
)
def test_a_legend_leaves_the_data_that_it_would_cover(draw, panels):
    def drawn():
        figure, [row] = plotting.new_figure(1, panels, (6, 3), squeeze=False)
        for axes in row:
            draw(axes)
            axes.legend(loc="center")
        return figure

    def labels(figure):
        return [text.get_text() for legend in legends(figure) for text in legend.get_texts()]

    before, after = drawn(), drawn()
    plotting.finish(after)
    assert labels(after) == labels(before)
    assert coloured_pixels_under_legends(before) > 0 == coloured_pixels_under_legends(after)


def test_a_legend_that_covers_only_a_limit_stays():
    figure, axes = plotting.new_figure()
    axes.plot([0, 1], [0, 1], label="a line")
    axes.axvline(0.95)
    legend = axes.legend(loc="lower right")
    plotting.finish(figure)
    assert axes.get_legend() is legend and legend.get_window_extent().x0 > figure.bbox.width / 2


def test_limits_widen_for_a_point_unless_another_panel_shows_it():
    points = [estimate(failed) for failed in (10**5, 100, 1, 0)]
    figure, (whole, zoomed) = plotting.new_figure(1, 2)
    for axes in (whole, zoomed):
        plotting.draw_estimates(axes, range(4), points)
        axes.set(xlim=(-0.5, 1.5), ylim=(1e-2, 1))
    plotting.finish(figure)
    assert whole.get_ylim()[0] < 1e-6 and whole.get_xlim()[1] > 3
    assert zoomed.get_xlim() == (-0.5, 1.5) and zoomed.get_ylim() == pytest.approx((1e-2, 1))


def test_the_marks_for_no_error_hide_neither_each_other_nor_a_point():
    figure, axes = plotting.new_figure()
    for _ in range(5):
        plotting.draw_estimates(axes, range(3), [estimate(100), estimate(1), estimate(0)])
    plotting.finish(figure)
    marks = [line for line in axes.lines if line.get_marker() == "v"]
    heights = {line.get_transform().transform(line.get_xydata())[0, 1] for line in marks}
    assert len(heights) == 5 and max(heights) < axes.transData.transform((1, 1e-6))[1]
