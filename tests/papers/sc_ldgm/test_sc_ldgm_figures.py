"""The committed Figs. 9 to 11 are deep enough to print."""

from collections import defaultdict

import numpy as np
import pytest

from nearcap_book.locations import COMMITTED_FIGURES
from nearcap_book.text import read_csv

FOLDER = COMMITTED_FIGURES / "sc_ldgm"
CURVES = {"fig09": 4, "fig10": 4, "fig11": 3}


def curves(figure):
    """For each code, rows of Eb/N0, BER and the ends of its interval."""
    points = defaultdict(list)
    for row in read_csv(FOLDER / f"{figure}.csv"):
        if row["curve"] == "simulation":
            values = [float(row[name]) for name in ("ebn0_db", "ber", "ber_low", "ber_high")]
            points[row["n"], row["rho"], row["memory"]].append(values)
    assert len(points) == CURVES[figure]
    return [np.transpose(its) for its in points.values()]


@pytest.mark.parametrize("figure", CURVES)
def test_each_curve_has_ten_points_and_three_close_ones_on_its_waterfall(figure):
    for db, ber, _, _ in curves(figure):
        waterfall = db[(ber > 5e-4) & (ber < 5e-2)]
        assert len(db) >= 10 and len(waterfall) >= 3
        assert np.diff(waterfall).max() < 0.2001


@pytest.mark.parametrize("figure", CURVES)
def test_the_intervals_are_narrow(figure):
    _, _, low, high = np.hstack(curves(figure))
    assert np.median(high / low) <= 2
    assert np.mean(high / low <= 3) >= 0.9


def test_the_gaps_are_located_to_a_tenth_of_a_decibel():
    for row in read_csv(FOLDER / "extra_gaps.csv"):
        assert 0 < float(row["gap_high_db"]) - float(row["gap_low_db"]) <= 0.1
