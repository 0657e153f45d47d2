"""The releases listed their channel points, where today's notebook finds its own."""

import json

import numpy as np
import pytest

from nearcap_book import Chapter, reruns, runner

pytestmark = pytest.mark.filterwarnings("ignore:.*kept for saved notebooks")

GRIDS = {
    "erasures": [0.14, 0.18, 0.22, 0.26, 0.3, 0.34, 0.38, 0.42, 0.46],
    "crossovers": [0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.07, 0.08, 0.09],
    "ebn0": [1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 4.5, 5.0],
    "long_ebn0": [1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8, 1.9, 2.0, 2.1, 2.2, 2.3, 2.4, 2.5],
}


def first_imports():
    """Those of 0f314aa that have moved, in that notebook's order."""
    from nearcap.book import rounds_to
    from nearcap.papers.polar_ldgm import printed
    from nearcap.papers.polar_ldgm.construction import best_rate

    return {"rounds_to": rounds_to, "printed": printed, "best_rate": best_rate}


def later_imports():
    """Those of 2532390 and b6f0fb9."""
    from nearcap.book.chapters.polar_ldgm import plan
    from nearcap.papers.polar_ldgm import designs

    return {"designs": designs, "plan": plan}


@pytest.mark.parametrize("imports", [first_imports, later_imports])
def test_a_saved_notebook_has_changed_no_parameter_until_its_reader_does(imports):
    assert Chapter("polar_ldgm", imports() | GRIDS).changes() == []
    assert Chapter("polar_ldgm", imports() | GRIDS | {"ebn0": [2.0]}).changes() == ["ebn0"]


def test_the_first_notebook_gets_one_excess_per_point_of_inequality_40():
    saved = first_imports()
    points = np.random.default_rng(0).random((3, 6))
    left, right = saved["printed"].inequality_40(points)
    Chapter("polar_ldgm", saved)
    assert np.array_equal(saved["printed"].inequality_40(points), left - right)


def test_the_living_notebook_keeps_its_automatic_grids():
    assert Chapter("polar_ldgm", {}).parameters.ebn0 == []
    assert Chapter("polar_ldgm", dict(GRIDS)).changes() == list(GRIDS)


def test_a_released_run_is_repeated_at_its_own_points(tmp_path):
    run = {"format": 1, "paper": "polar_ldgm", "parameters": GRIDS | {"seed": 2}}
    (tmp_path / "run.json").write_text(json.dumps(run))
    recorded = reruns.recorded_parameters("polar_ldgm", tmp_path / "run.json")
    repeated = runner.read_parameters("polar_ldgm", recorded)
    assert (repeated.changed(), repeated.seed) == (GRIDS, 2)
