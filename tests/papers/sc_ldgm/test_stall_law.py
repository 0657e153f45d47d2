"""The stall law, on chains whose stalls are drawn from a known law."""

import numpy as np
import pytest
import scipy

from nearcap.channels import AWGN, shannon_limit_db
from nearcap.montecarlo import Estimate, Outputs
from nearcap_papers.sc_ldgm import Ensemble, EnsembleAverage, error_floor
from nearcap_papers.sc_ldgm.beyond.stall_law import Counted, StallLaw, lost_share, summary

CODE = Ensemble(2048, 1024, None, 6, 300, row_weight=13)
BITS, DAMAGE = CODE.k * CODE.blocks, 1.4
SHAPES = {
    "straight": lambda gap: np.exp(-5.7 - 30 * (gap - 0.4)),
    "bent": lambda gap: scipy.stats.norm.sf(2.7 + 9 * (gap - 0.4)),
}


def channel(gap):
    return AWGN.from_ebn0(shannon_limit_db(CODE.rate) + gap, CODE.rate)


def behind_a_stall(gap):
    return DAMAGE * scipy.stats.norm.sf(1 / channel(gap).sigma)


def point(gap, chains, hazard, rng):
    late = np.maximum(CODE.blocks + 1 - rng.geometric(hazard, chains), 0)
    inside = rng.binomial(late * CODE.k, behind_a_stall(gap))
    floor = rng.binomial(BITS - late * CODE.k, error_floor(CODE, channel(gap)))
    outputs = [
        Estimate(chains, np.count_nonzero(c), c.sum(), *[c.mean() / BITS] * 3, 1, 1, 1, chains)
        for c in (inside + floor, late, late, inside, floor * (late == 0))
    ]
    experiment = EnsembleAverage(CODE, channel(gap))
    return Counted(gap, experiment, Outputs(outputs, experiment.counter_names))


def fitted(hazard, rng):
    sizes = {0.4: 48, 0.46: 64, 0.52: 224}
    return StallLaw([point(gap, chains, hazard(gap), rng) for gap, chains in sizes.items()])


@pytest.mark.parametrize("stalls", [0.3, 2])
def test_the_lost_fractions_are_those_of_scattered_places(stalls):
    is_bad = np.random.default_rng(0).random((4000, 400)) < stalls / 400
    after, before = is_bad.cumsum(axis=1) > 0, is_bad[:, ::-1].cumsum(axis=1)[:, ::-1] > 0
    for both_ways, lost in [(False, after.mean(axis=1)), (True, (after & before).mean(axis=1))]:
        assert lost_share(stalls, both_ways) == pytest.approx(lost.mean(), abs=4 * lost.std() / 63)


@pytest.mark.parametrize("hazard", SHAPES.values(), ids=SHAPES)
def test_the_interval_covers_the_true_gap_whichever_the_shape(hazard):
    def true_ber(gap):
        lost = (1 - (1 - hazard(gap)) ** np.arange(1, CODE.blocks + 1)).mean()
        return lost * behind_a_stall(gap) + (1 - lost) * error_floor(CODE, channel(gap))

    true, rng = (
        scipy.optimize.brentq(lambda g: true_ber(g) - 1e-4, 0.4, 1),
        np.random.default_rng(1),
    )
    _, low, high = np.transpose([summary(fitted(hazard, rng).gaps_at(1e-4)) for _ in range(6)])
    assert np.sum((low < true) & (true < high)) >= 4  # fewer has a chance of 0.002
    assert np.median(high - low) < 0.13


def test_a_family_narrows_the_gaps_and_finds_the_shift_between_its_codes():
    rng, hazard, sizes = np.random.default_rng(4), SHAPES["bent"], {0.4: 48, 0.46: 64, 0.52: 224}
    family = [
        [point(gap + shift, chains, hazard(gap), rng) for gap, chains in sizes.items()]
        for shift in (0, 0, 0, 0, 0, 0.1)
    ]
    first, last = (StallLaw(family[i], family=family).gaps_at(1e-4) for i in (0, -1))
    alone = StallLaw(family[0]).gaps_at(1e-4)
    assert np.ptp(summary(first)) < np.ptp(summary(alone))
    shift = last - first  # a little under 0.1, since the floor has fallen meanwhile
    assert shift.std() < 0.015
    assert shift.mean() == pytest.approx(0.095, abs=4 * shift.std())


def test_a_held_out_point_can_refute_the_law_and_a_clean_one_keeps_its_doubt():
    rng, hazard = np.random.default_rng(2), SHAPES["bent"]
    law = fitted(hazard, rng)
    assert law.damage == pytest.approx(DAMAGE, rel=0.01)
    fair, unfair = (point(0.5, 2000, factor * hazard(0.5), rng) for factor in (1, 4))
    _, low, high = summary(law.foretold(fair))
    assert low <= fair.stalls <= high < unfair.stalls
    lucky, far = (point(gap, 16, 1e-12, rng) for gap in (0.55, 2))
    assert law.allowing(lucky).ber_high > hazard(0.55) * 150 * behind_a_stall(0.55) > 1e-4
    assert law.allowing(far).ber_high == pytest.approx(far.outputs[0].ber_high, abs=1e-12)


def test_with_no_stall_seen_nothing_is_promised_nearby():
    law = StallLaw([point(0.7, 96, 1e-12, np.random.default_rng(3))])
    value, low, high = law.ber([0.7])[:, 0]
    assert low < value < high > 1e-3
    assert law.located(1e-4) == (-np.inf, np.inf)
