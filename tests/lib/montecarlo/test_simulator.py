from dataclasses import dataclass

import numpy as np
import pytest
from scipy import special

from nearcap.channels import AWGN, BEC, BSC
from nearcap.montecarlo import Batch, Experiment, Simulator, Stop
from nearcap.montecarlo.uncoded import Uncoded

CURVE = [Uncoded(200, AWGN.from_ebn0(db, 1)) for db in (4, 8, 9)]


@pytest.fixture
def simulator(tmp_path):
    return Simulator(seed=1, workers=1, cache=tmp_path)


@pytest.mark.parametrize("db", [-50, 0, 4, 8])
def test_uncoded_bpsk_matches_the_q_function(simulator, db):
    [point] = simulator.run([Uncoded(1000, AWGN.from_ebn0(db, 1))], Stop(10**6, 2000))
    exact = special.ndtr(-np.sqrt(2 * 10 ** (db / 10)))
    assert abs(point.ber - exact) < 4 * np.sqrt(exact * (1 - exact) / 2e6)


@pytest.mark.parametrize("channel, rate", [(BSC(0.5), 0.5), (BSC(0.9), 0.1), (BEC(0.3), 0.3)])
def test_uncoded_discrete_channels(simulator, channel, rate):
    [point] = simulator.run([Uncoded(1000, channel)], Stop(10**6, 1000))
    assert abs(point.ber - rate) < 4 * np.sqrt(rate * (1 - rate) / 1e6)


def test_counts_depend_on_neither_workers_nor_the_cache(tmp_path):
    def run(workers, folder, stop, points=CURVE, seed=3):
        return Simulator(seed, workers, tmp_path / folder).run(points, stop)

    deep, shallow = Stop(300, 40_000), Stop(20, 7000)
    alone = run(1, "a", deep)
    assert run(3, "b", deep) == alone
    first = run(2, "c", shallow)
    assert run(1, "c", deep) == alone
    assert run(1, "a", shallow) == first
    assert run(1, "d", deep, CURVE[::-1]) == alone[::-1]
    assert run(1, "a", deep, seed=4) != alone


def test_stopping_rule(simulator):
    batch = 2**20 // 200
    easy, medium, hard = simulator.run(CURVE, Stop(300, 20_000))
    assert easy.frames == batch
    assert medium.frames == 2 * batch and medium.frame_errors >= 300
    assert hard.frames == 20_000 and 0 < hard.frame_errors < 300
    assert simulator.run(CURVE[:1], Stop(1, 10**6, batch + 1))[0].frames == 2 * batch
    assert simulator.run([], Stop()) == []


@dataclass(frozen=True)
class TiltedTail(Experiment):
    """Whether a Gaussian passes 5, and 6, sampled around 5."""

    def run_batch(self, rng):
        x = 5 + rng.standard_normal(1000)
        return Batch([x > 5, x > 6], 1, weights=np.exp(12.5 - 5 * x))


def test_importance_sampling_with_several_outputs(simulator):
    [outputs] = simulator.run_outputs([TiltedTail()], Stop(5000, 10**6))
    for point, level in zip(outputs, (5, 6), strict=True):
        assert point.frame_errors >= 5000
        assert abs(point.ber - special.ndtr(-level)) < point.ber_high - point.ber_low
        assert point.ber_high < 1.2 * point.ber_low
    with pytest.raises(ValueError, match="use run_outputs"):
        simulator.run([TiltedTail()], Stop())


@dataclass(frozen=True)
class Returns(Experiment):
    batch: Batch

    def run_batch(self, rng):
        return self.batch


@pytest.mark.parametrize(
    "batch, message",
    [
        (Batch([3], 2), "errors must lie from 0 to bits = 2"),
        (Batch([0.5], 2), "errors must be integers"),
        (Batch([1, 1, 1], 2, frames_per_unit=2), "must divide the 3 frames"),
        (Batch([1], 2, weights=[-1]), "weights"),
    ],
)
def test_bad_batches(simulator, batch, message):
    with pytest.raises(ValueError, match=message):
        simulator.run([Returns(batch)], Stop())


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: Stop(max_frames=0), "max_frames must be an integer from 1"),
        (lambda: Simulator(-1), "seed .* got -1"),
        (lambda: Simulator(1, workers=0), "workers .* got 0"),
        (lambda: Simulator(1).run(CURVE, [Stop()]), "one rule or 3, got 1"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
