"""The committed figures against their CSVs."""

import pytest

from figure_checks import mismatches
from nearcap.montecarlo import Estimate
from nearcap.montecarlo.curves import Curve
from nearcap_book import Plot, locations, plots, text
from nearcap_book.drawing import BER, EBN0

FIGURES = sorted(locations.COMMITTED_FIGURES.glob("*/*.svg"))


@pytest.mark.parametrize("path", FIGURES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_figure_draws_every_simulated_row_of_its_csv_and_no_other_point(path):
    table = path.with_suffix(".csv")
    assert mismatches(path.read_bytes(), table.read_bytes() if table.exists() else b"") == ([], [])


def test_the_comparison_notices_a_missing_marker_and_a_missing_row():
    point = Estimate(100, 20, 40, *[0.2, 0.1, 0.3] * 2, 100)
    plot = Plot(EBN0, BER)
    plot.simulated(Curve(None, [1.5, 2.5], [point, point]))
    first, second = plot.rows
    csv = text.to_csv([first, {**second, "ebn0_db": 3.5}]).encode()
    [row], [marker] = mismatches(plots.render(plot.figure, "svg"), csv)
    assert (row["ebn0_db"], marker[0]) == ("3.5", 2.5)
