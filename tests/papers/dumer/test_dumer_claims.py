"""Every claim of the chapter stops holding on a wrong formula or broken evidence."""

import functools
import math

import numpy as np
import pytest
from tests.claim_checks import assert_every_claim_can_fail, broken_by

from nearcap.montecarlo import Estimate
from nearcap.montecarlo.curves import Curve
from nearcap_papers import dumer
from nearcap_papers.dumer import claims
from nearcap_papers.dumer.rates import OperatingPoint

DB = np.arange(-6, 9, 2)
best = functools.cache(dumer.best_operating_point)


def curve(code, x, bers):
    ends = [(p, 0.97 * p, 1.03 * p) for p in np.broadcast_to(bers, len(x))]
    return Curve(code, list(x), [Estimate(10**4, 100, 100, *e, *e, 10**4) for e in ends])


def scaled(formula, factor):
    return lambda *values, **options: factor * formula(*values, **options)


def broken(judge, sound, *wrong):
    return broken_by(list(judge(*sound)), *(list(judge(*evidence)) for evidence in wrong))


def verdicts(judged):
    return {claim.id: claim.comparison.finding for claim in judged}


def formulas():
    bound, exact = dumer.biorthogonal_bound, dumer.biorthogonal_wer
    yield broken(
        claims.biorthogonal,
        (bound, exact, -1.59174),
        (scaled(bound, 1.02), scaled(exact, 8), -1.5916),
    )
    encode = dumer.PairCode(5).encode
    yield broken(claims.weights, (encode, 5), (lambda bits: encode(bits)[:, 1:], 5))
    yield broken(claims.offsets, [dumer.offset_map], [lambda x, c: dumer.offset_map(x, 0.8 * c)])

    def looser(db, m=None, **options):
        return dumer.bp_ber(db, **options) * (2 if m else 1)

    sound = dumer.bp_ber, dumer.flip_probability
    yield broken(claims.recursion, sound, (looser, dumer.flip_probability))
    yield broken(claims.high_snr, sound, (lambda db: dumer.bp_ber(db - 0.1), sound[1]))


def simulations():
    soft, ml = dumer.bp_ber(DB), dumer.ml_lower_bound(DB)
    yield broken(
        claims.error_rate,
        (curve(128, DB, 0.96 * soft), curve(128, [-8], 0.5)),
        (curve(128, DB, 2.2 * soft), curve(128, [-8], 0.4)),
    )
    yield broken(claims.maximum_likelihood, [[curve(8, DB, 1.3 * ml)]], [[curve(8, DB, 0.9 * ml)]])
    settled, late = curve(128, DB, soft), curve(128, DB, soft * np.where(DB == 4, 2.5, 1))
    yield broken(claims.rules, [settled] * 3, (settled, late, settled))
    frozen = dumer.bp_ber(DB, 0.5)
    yield broken(claims.known_bits, [[curve(0.5, DB, frozen)]], [[curve(0.5, DB, frozen / 2.5)]])


def scheme():
    def costlier(b):
        return OperatingPoint(best(b).c * 1.001, best(b).rate)

    integral = 1 / (4 * math.log(2))
    yield broken(claims.ideal_rates, (best, integral), (costlier, integral))
    x = np.arange(0, 3, 0.5)
    short, long = curve(256, x, 0.1 * 0.1**x), curve(2048, x, 0.1 * 0.01**x)
    yield broken(claims.growth, [[short, long]], [[long, short]])
    spread = np.array([9, 10, 11])
    linear = {n: spread * n * math.log(n) for n in (10**3, 10**4, 10**5)}
    steep = {n: spread * n**1.5 for n in linear}
    yield broken(claims.work, (linear, linear), (steep, steep))


def test_every_claim_that_holds_can_fail():
    assert_every_claim_can_fail("dumer", *formulas(), *simulations(), *scheme())


@pytest.mark.parametrize("ratio, finding", [(1.02, True), (1.5, None), (2.5, False)])
def test_strong_words_are_neither_confirmed_nor_refuted_by_a_middling_ratio(ratio, finding):
    ml = dumer.ml_lower_bound(DB)
    exact, other = curve(128, DB, ml), curve(128, DB, ratio * ml)
    assert verdicts(claims.error_rate(other, other))["ml-tight"] is finding
    soft = curve(128, DB, ratio * dumer.bp_ber(DB))
    assert verdicts(claims.error_rate(soft, soft))["soft-tight"] is finding
    assert verdicts(claims.rules(exact, other, other))["simplified"] is finding
    frozen = curve(0.5, DB, ratio * dumer.bp_ber(DB, 0.5))
    assert verdicts(claims.known_bits([frozen]))["frozen-tight"] is finding

    def finite(db, **options):
        """Off by the ratio in the paper's figure, and exact from its last point on."""
        return dumer.ml_lower_bound(db) * np.where(np.less(db, 8), ratio, 1)

    assert verdicts(claims.recursion(finite, dumer.flip_probability))["finite-meets-ml"] is finding


@pytest.mark.parametrize("factor, is_fewer", [(0.7, True), (1, False)])
def test_the_erratum_is_about_the_proof_and_adds_only_a_lower_simulation(factor, is_fewer):
    counted = curve(512, [-2, 4], factor * dumer.flip_probability([-2, 4]))
    measured = {"extrinsic": counted, "simplified": counted}
    erratum = next(claims.recursion(dumer.bp_ber, dumer.flip_probability, measured)).erratum
    assert "proof" in erratum.title
    assert ("lie above the flip rate" in erratum.survives) is is_fewer


def test_the_limit_needs_the_integral_too():
    assert verdicts(claims.ideal_rates(best, 0.361))["limit"] is False


@pytest.mark.parametrize("fixed", [False, True])
def test_accusations_go_when_their_cause_does(fixed):
    def flips(db, flips="printed"):
        rule = "heuristic" if fixed else flips
        return dumer.flip_probability(db, flips=rule) / (math.sqrt(math.e) if fixed else 1)

    moments = np.random.default_rng(0).normal([2, 4], 0.05, (20, 2))
    echoed = {"extrinsic": moments, "simplified": moments * (1 if fixed else 1.3)}
    found = verdicts(
        [
            *claims.recursion(dumer.bp_ber, flips),
            *claims.high_snr(dumer.ml_lower_bound if fixed else dumer.bp_ber, flips),
            *claims.beliefs(echoed, 1.0),
            *claims.first_round(dumer.MultilevelCode.design(64, 2, 3.0, anchor=fixed)),
        ]
    )
    for name in ["recursion", "high-snr-flips", "llr-moments-17", "first-round"]:
        assert found[name] is fixed, name
