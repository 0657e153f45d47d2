"""The descriptions give the experiments of the chapter."""

import numpy as np
import pytest
from universal_polar.examples import B

from nearcap.channels import BEC
from nearcap.montecarlo import Simulator, Stop
from nearcap_papers.universal_polar import runs
from nearcap_papers.universal_polar.descriptions import Paired, Staircase, changed

MATRICES = [channel.matrix.tolist() for channel in B]


def test_a_changed_description_is_designed_anew_and_checked():
    code = Paired(channels=MATRICES, rounds=0, rate=0.25)
    assert (code.block.rate, changed(code, rate=0.125).block.rate) == (0.25, 0.125)
    with pytest.raises(ValueError, match="frame_error must"):
        changed(code, frame_error=2)


def test_one_codeword_crosses_every_channel():
    rng = np.random.default_rng(1)
    clear, blocked = Paired(channels=MATRICES, n=64).across([BEC(0), BEC(1)]).run_batch(rng).errors
    assert not np.any(clear) and np.mean(np.asarray(blocked) > 0) > 0.9
    staircase = Staircase(channels=MATRICES, n=64, frame_error=0.5).across_members(code_seed=3)
    assert (len(staircase.channels), staircase.states, staircase.code_seed) == (2, (0, 1), 3)


def test_a_code_without_room_has_rate_zero():
    assert runs.rate_of(Paired(n=1)) == runs.rate_of(Staircase(n=1)) == runs.rate_of(None) == 0
    assert runs.with_length(Paired(frame_error=1e-9), 4) is None


@pytest.mark.parametrize(
    ("matrices", "blocks"), [(MATRICES, 2), ([BEC(p).matrix.tolist() for p in (0.2, 0.4)], 1)]
)
def test_the_blocks_fill_the_length_even_with_nothing_to_pair(matrices, blocks):
    code = runs.with_length(Paired(channels=matrices, rounds=1, rate=0.25), 1024)
    assert code.block.step.shape == (blocks, 1024 // blocks)


def test_a_budget_keeps_between_its_least_and_most_frames():
    budget = runs.Budget(10, max_bits=2**20, max_frames=512, min_frames=8)
    assert [budget.stop(2**j) for j in (4, 14, 24)] == [Stop(10, n) for n in (512, 64, 8)]


def test_a_curve_has_each_rate_once_and_in_order(tmp_path):
    codes = [Paired(n=64, rounds=0, rate=rate) for rate in (0.5, 0.25, 0.5)]
    points = [code.at(erasure=0.5) for code in codes]
    curve = runs.rate_curve(Simulator(1, 1, tmp_path), "", points, runs.Budget(10, 2**14))
    assert len(curve.x) == 2 and curve.x[0] < curve.x[1]
    assert curve.estimates[0].fer < curve.estimates[1].fer
