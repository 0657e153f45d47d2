import csv
import io

import numpy as np

from nearcap_papers.sc_ldgm import Ensemble
from nearcap_papers.sc_ldgm.motion import window_scene


def test_the_picture_shows_a_pass_a_stall_and_a_rescue():
    scene = window_scene(Ensemble(512, 256, 0.05, 2, 24), 18, np.random.default_rng(1))
    rows = [row for row in csv.DictReader(io.StringIO(scene.trace())) if row["kind"] == "bars"]
    wrong = np.bincount([int(row["frame"]) for row in rows], [float(row["y"]) for row in rows])
    assert [step.rpartition(" ")[2] for step in scene.steps] == [f"{n:,.0f}." for n in wrong]
    ends = [i for i, step in enumerate(scene.steps) if step.startswith("The window")]
    assert ["stalled" in scene.steps[i] for i in ends] == [False, True, False]
    assert max(wrong[ends[0]], wrong[ends[2]]) < wrong[ends[1]] / 5
