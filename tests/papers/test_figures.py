"""The committed figures against their CSVs."""

from collections import defaultdict

import numpy as np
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


def simulated_curves(paper, figure, *columns):
    curves = defaultdict(list)
    for row in text.read_csv(locations.COMMITTED_FIGURES / paper / f"{figure}.csv"):
        if row["frames"]:
            curves[tuple(row[column] for column in columns)].append(row)
    return curves


@pytest.mark.parametrize("figure", ["fig09", "fig10", "fig11"])
def test_the_ber_curves_of_chains_are_dense_and_tight_enough_to_print(figure):
    curves = simulated_curves("sc_ldgm", figure, "n", "rho", "memory").values()
    for rows in curves:
        assert len(rows) >= 10
        assert sum(5e-4 <= float(row["ber"]) <= 5e-2 for row in rows) >= 3
    spans = [float(row["ber_high"]) / float(row["ber_low"]) for rows in curves for row in rows]
    assert np.median(spans) <= 2
    assert np.mean(np.less_equal(spans, 3)) >= 0.9


@pytest.mark.parametrize("figure", ["fig11", "fig12", "fig13", "fig14", "fig15"])
def test_the_longest_ara_codes_reach_one_lost_word_in_1000_on_ten_failures(figure):
    curves = simulated_curves("ara", figure, "n", "decoder", "panel", "curve")
    longest = [rows for key, rows in curves.items() if key[:2] == ("65536", "outer")]
    assert longest
    for rows in longest:
        assert min(float(row["fer"]) for row in rows if int(row["frame_errors"]) >= 10) <= 1e-3
