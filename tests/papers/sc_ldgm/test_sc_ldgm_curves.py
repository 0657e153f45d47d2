"""The automatic points follow a code's waterfall, and the descriptions say what they ignore."""

import numpy as np
import pytest

from nearcap.channels import AWGN
from nearcap.errors import InputError
from nearcap.montecarlo import Simulator
from nearcap_papers.sc_ldgm import error_floor
from nearcap_papers.sc_ldgm.curves import after_waterfall, ber_curves, simulate_chains
from nearcap_papers.sc_ldgm.descriptions import Coupled
from nearcap_papers.sc_ldgm.sampling import Draws, Sampling

SAMPLING = Sampling({0.8: (4, 16), 0.4: (4, 16), 0.15: (4, 32)}, [1, 2, 3], Draws(2, 2))


@pytest.fixture
def simulator(tmp_path):
    return Simulator(seed=1, workers=1, cache=tmp_path)


def chain(n=256, k=128, rho=0.1, memory=2):
    return Coupled(n=n, k=k, rho=rho, memory=memory, blocks=20 if memory else 1)


@pytest.mark.parametrize("code", [chain(), chain(rho=0.2), chain(n=384, rho=0.06)])
def test_the_points_lie_on_the_waterfall_wherever_it_is(simulator, code):
    points = simulate_chains(simulator, {code: SAMPLING})[code]
    assert {point.experiment.ensemble for point in points} == {code.ensemble}
    assert not any(point.experiment.abandon for point in points)
    assert sorted(point.chains for point in points[:3]) == [64, 64, 128]
    stalled = [point.stalls / point.chains for point in points]
    assert stalled[0] > 0.5 and 0 < stalled[2] < 0.5 and stalled[-1] < stalled[2]
    assert np.diff([point.gap for point in points[:4]]).max() < 0.2001


def test_a_dense_block_code_gets_points_beyond_the_listed_ones(simulator):
    code = chain(rho=0.2, memory=0)
    [curve] = ber_curves(simulator, {code: Sampling({}, [1, 1.2], Draws(2, 2))})
    bers = np.array([point.ber for point in curve.estimates])
    falling = np.array(curve.x)[bers < bers[0] / 2]
    assert bers[-1] < bers[0] / 30 and len(falling) >= 5
    assert np.diff(falling[1:]).max() < 0.2001


def test_a_code_that_is_all_floor_keeps_the_listed_points(simulator):
    code = chain(rho=0.015)
    [curve] = ber_curves(simulator, {code: SAMPLING})
    assert curve.x == [1, 2, 3]
    floor = error_floor(code.ensemble, AWGN.from_ebn0(3, code.ensemble.rate))
    assert curve.at(3).ber_low < 2 * floor and floor < curve.at(3).ber_high


def test_a_readers_own_points_are_the_only_ones(simulator):
    own = SAMPLING.unless_given([2.5, 0.5])
    curves = ber_curves(simulator, {chain(): own, chain(memory=0): own})
    assert [(curve.code.memory, curve.x) for curve in curves] == [(2, [0.5, 2.5]), (0, [0.5, 2.5])]


@pytest.mark.parametrize(
    ("points", "expected"),
    [
        ([1, 1.2, 1.4], [1.2, 1.4]),
        ([1.44, 2], [1.2, 1.44, 2]),
        ([3], [1.2, 1.4, 3]),
        ([0], [1.2, 1.4, 1.8]),
    ],
)
def test_small_steps_lead_from_the_waterfall_to_the_floor(points, expected):
    assert after_waterfall(1, points, step=0.2) == expected


def test_bad_samples_are_refused():
    with pytest.raises(InputError, match="most"):
        Draws(least=4, most=2)
    with pytest.raises(InputError, match="fraction"):
        Sampling({1: (2, 16)}, [1], Draws(2, 2))
    with pytest.raises(InputError, match="chains_per_code"):
        chain().changed_to(chains_per_code=0).at(ebn0=1)


def test_the_chains_of_one_code_are_one_unit():
    batch = chain().changed_to(chains_per_code=40).at(ebn0=3).run_batch(np.random.default_rng(0))
    assert batch.frames_per_unit == 40 and batch.errors.shape[1] % 40 == 0


@pytest.mark.parametrize(
    ("fields", "option", "notes"),
    [
        ({"delay": 3, "tail_biting": True}, "ebn0", 1),
        ({"delay": 3}, "erasure", 1),
        ({"delay": 3, "memory": 0}, "ebn0", 1),
        ({"delay": 3}, "ebn0", 0),
        ({"tail_biting": True}, "erasure", 0),
    ],
)
def test_an_unused_delay_gets_one_note(capsys, fields, option, notes):
    code = Coupled(**fields)
    for value in (0.3, 0.4):
        code.at(**{option: value})
    assert capsys.readouterr().err.count("note: delay 3 is not used") == notes
