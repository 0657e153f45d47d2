"""What the notebook's cells call: grids, the flip curves, the moving picture, the eigenvector."""

import numpy as np
import pytest

from nearcap.montecarlo import Simulator, Stop
from nearcap_papers import dumer
from nearcap_papers.dumer import flips, motion, sampling
from nearcap_papers.dumer.beyond import synchronisation
from nearcap_papers.dumer.descriptions import Multilevel, Pair


@pytest.mark.parametrize("m, levels", [(16, 2), (64, 1)])
def test_a_multilevel_grid_runs_down_the_waterfall(m, levels):
    code = Multilevel(m=m, levels=levels)
    curve = sampling.waterfall(Simulator(1, workers=1), code, Stop(10, 400))
    assert len(curve.x) >= 3
    assert curve.estimates[0].fer > 0.2 and curve.estimates[-1].fer < 0.05


def test_flip_curves_are_the_outputs_of_their_points_and_join_without_repeats():
    simulator, stop = Simulator(1, workers=1), Stop(50, 50)
    plain, weighted = flips.simulate(simulator, Pair(m=16), [-2, 0], [0, 2], stop, stop)
    point = Pair(m=16, flips=True, importance=True).at(ebn0=0)
    [outputs] = simulator.run_outputs([point], stop)
    both = flips.joined(plain, weighted)
    assert [curve.at(0) for curve in both] == outputs
    assert (both.ber.x, both.ber.at(-2)) == ([-2, 0, 2], plain.ber.at(-2))


def test_a_range_of_snr_may_leave_one_kind_of_sampling_without_points():
    stop = Stop(8, 8)
    curves = flips.simulate(Simulator(1, workers=1), Pair(m=8), [], [6], stop, stop)
    assert flips.joined(*curves).flips.x == [6]


@pytest.mark.parametrize("m", [4, 64])
def test_the_caption_tells_of_each_panel_that_ends_with_most_bits_wrong(m):
    code, told = dumer.PairCode(m), []
    for rng in map(np.random.default_rng, range(12)):
        sent = rng.integers(0, 2, m)
        traces = {db: motion.offsets(code, sent, db, rng) for db in (-8, -4)}
        wrong = {db: np.mean((trace[-1] < 0) != sent) for db, trace in traces.items()}
        told.append("−8 dB" in motion.ending(traces, sent))
        assert told[-1] == (wrong[-8] > 0.5)
        assert wrong[-4] < 0.5
        assert f"{wrong[-4]:.0%} at −4 dB" in motion.scene(traces, sent).steps[-1]
    assert any(told) and not all(told)


def test_the_correlations_are_those_of_z2_synchronisation():
    rng, c = np.random.default_rng(0), float(dumer.c_from_ebn0(-2))
    found = np.array(
        [synchronisation.correlations(dumer.PairCode(256), -2, rng) for _ in range(12)]
    )
    error = found.std(axis=0, ddof=1) / np.sqrt(len(found))
    assert (abs(found.mean(axis=0) - [1 - 1 / c, dumer.fixed_point(c)]) < 4 * error).all()
