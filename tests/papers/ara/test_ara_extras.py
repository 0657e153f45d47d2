"""The count of cycles, and the moving picture."""

import numpy as np
import pytest

from nearcap.decoders import Peeling
from nearcap_papers import ara
from nearcap_papers.ara import motion
from nearcap_papers.ara.beyond.floor import cycle_floor


def test_the_count_of_cycles_by_hand():
    """Bits of degree 2 hold 2/5 of the edges, and all checks have degree 5."""
    design, p = ara.Design("ara", (0, 0, 500, 500), (0, 0, 0, 0, 0, 500)), 0.2
    ensemble = ara.Ensemble("ara", *map(ara.Distribution.of, [[0, 0, 0.5, 0.5], np.eye(6)[5]]), p)
    whole = -np.log(1 - ara.stability(ensemble, p)) / 2
    # One bit, with both edges in one check or in two neighbours.
    light = np.cumsum([0, 0, 0.4 * 4 / 2 * p**2, 0.4 * 5 * p**3])
    np.testing.assert_allclose(cycle_floor(design, p, [0, 1, 2, 3]), 1 - np.exp(light - whole))
    assert cycle_floor(design, 0.9, [3]).tolist() == [1]


@pytest.mark.parametrize("erasure", [0, 0.42, 1])
def test_each_step_of_the_picture_solves_a_checks_last_unknown(erasure):
    graph, unknown, steps = motion.peeled_frame(erasure, np.random.default_rng(1))
    H = graph.matrix().toarray()
    left = Peeling(H).decode(2.0 * ~unknown) == 0
    for bit, check in steps:
        assert np.flatnonzero(H[check] & unknown).tolist() == [bit]
        unknown[bit] = False
    np.testing.assert_array_equal(unknown, left)
    assert left.any() == (erasure == 1)


@pytest.mark.parametrize("erasure, end", [(0, "Every bit is known"), (1, "peeling stops with 30")])
def test_the_picture_tells_each_step_and_the_end(erasure, end):
    _, _, steps = motion.peeled_frame(erasure, np.random.default_rng(1))
    page = motion.peeling_scene(erasure, np.random.default_rng(1)).html("a picture")
    assert end in page
    assert ("check solves" in page) == bool(steps)
