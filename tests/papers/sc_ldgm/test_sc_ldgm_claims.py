"""Each claim holds on evidence like the paper's, and stops holding when that is broken."""

from dataclasses import replace

import numpy as np
import pytest
import scipy.stats

from claim_checks import assert_every_claim_can_fail, broken_by
from nearcap.channels import AWGN, BSC
from nearcap.montecarlo import Estimate
from nearcap.montecarlo.curves import Curve
from nearcap_papers.sc_ldgm import (
    Ensemble,
    LDGMCode,
    ber_bounds,
    block_claims,
    chain_claims,
    density_evolution,
    error_floor,
    exact,
    theory_claims,
)


def curve(code, x, bers):
    points = [Estimate(99, 99, 99, b, 0.97 * b, 1.03 * b, 1, 0.9, 1, 99) for b in bers]
    return Curve(code, x, points)


def scaled(sound, factor):
    return curve(sound.code, sound.x, [factor * point.ber for point in sound.estimates])


def swapped(curves):
    """Each code with the results of the one at the other end of the list."""
    return [replace(a, code=b.code) for a, b in zip(curves[::-1], curves, strict=True)]


def waterfall(code, x, start, slope, ebn0=lambda curve: curve):
    """Falls from 0.1 at `start`, by `slope` decades a dB, to the code's floor."""
    floor = block_claims.floor(ebn0(Curve(code, x, [])))
    return curve(code, x, floor + 0.1 ** np.maximum(1, 1 + slope * np.subtract(x, start)))


def formulas():
    counted, lengths = exact.mean_weights(5, 2, 0.2), np.geomspace(1e5, 1e6, 7).round()
    return [
        broken_by(theory_claims.weights(counted, 0.2), theory_claims.weights(counted, 0.21)),
        broken_by(theory_claims.bare_bit(), theory_claims.bare_bit(lambda code, p: (p / 2, p))),
        broken_by(theory_claims.bare_bit(), theory_claims.bare_bit(lambda code, p: (p, p / 2))),
        broken_by(
            theory_claims.coding_theorem(lengths, 400 / lengths),
            theory_claims.coding_theorem(lengths, 400 / lengths + 1e-3),
        ),
        broken_by(theory_claims.small_bounds(), theory_claims.small_bounds(lambda *case: 0.5)),
    ]


def bounds():
    snr = np.array([0, 10, 12])
    channels = [AWGN(10 ** (-db / 20)) for db in snr]
    pairs = [np.transpose([ber_bounds(2 * k, k, 0.01, c) for c in channels]) for k in (256, 512)]
    uncoded, judge = scipy.stats.norm.sf(10 ** (snr / 20)), theory_claims.bounds
    loose = [pair * [[1], [3]] for pair in pairs[::-1]]
    return [broken_by(judge(snr, uncoded, pairs), judge(snr, uncoded, loose))]


def blocks():
    x, judge = [1, 1.5, 2, 2.5, 3.5, 4], block_claims.densities
    sparse, dense = Ensemble(2048, 1024, 0.01), Ensemble(2048, 1024, 0.012)
    sound = [waterfall(sparse, x, 0.9, 2), waterfall(dense, x, 1.7, 2.5)]
    at_floor = [waterfall(code, x, -9, 2) for code in (sparse, dense)]
    bsc = curve(dense, [0.02, 0.03], [error_floor(dense, BSC(p)) for p in (0.02, 0.03)])
    return [
        broken_by(judge(sound), judge(swapped(sound)), judge(at_floor)),
        broken_by(block_claims.crossovers(bsc), block_claims.crossovers(scaled(bsc, 3))),
    ]


def erasures():
    code, x = Ensemble(1024, 512, 0.012), [0.2, 0.3, 0.46, 0.48, 0.49]
    evolved = np.array([density_evolution(1024, 512, 0.012, p) for p in x])
    block, ring = curve(code, x, evolved * [1, 1, 3, 5, 1.2]), curve(code, x, evolved)
    return [
        broken_by(block_claims.erasures(block), block_claims.erasures(scaled(ring, 0.1))),
        broken_by(block_claims.rings([block, ring]), block_claims.rings([ring, block])),
    ]


def chains():
    x, shown = np.arange(0.5, 3.6, 0.1).tolist(), []
    for judge, codes in [
        (chain_claims.memories, [(0.012, 0, 1.2), (0.012, 1, 0.9), (0.012, 6, 0.6)]),
        (chain_claims.densities, [(0.01, 2, 0.7), (0.018, 2, 1), (0.018, 6, 0.6)]),
    ]:
        sound = [waterfall(Ensemble(2048, 1024, p, m, 99), x, db, 10) for p, m, db in codes]
        alike = [scaled(replace(sound[0], code=each.code), 3) for each in sound]
        shown.append(broken_by(judge(sound), judge(alike)))
    code, gaps = Ensemble(2048, 1024, 0.0145, 6, 300), [0.5, 0.6, 0.7, 0.8, 0.9, 1]
    near, late = (waterfall(code, gaps, db, 30, chain_claims.by_ebn0) for db in (0.5, 0.8))
    return [*shown, broken_by(chain_claims.rates([near]), chain_claims.rates([near, late]))]


def test_every_claim_can_fail():
    assert_every_claim_can_fail(
        "sc_ldgm", *formulas(), *bounds(), *blocks(), *erasures(), *chains()
    )


def findings(claims):
    return {claim.id: claim.comparison.finding for claim in claims}


def test_the_two_accusations_can_be_withdrawn():
    assert findings(theory_claims.small_bounds())["lower-bound-ties"] is False
    assert findings(theory_claims.small_bounds(lambda *case: 0.15))["lower-bound-ties"]
    rng, tap = np.random.default_rng(0), np.eye(8, dtype=int)
    for taps, finding in [([tap, tap[::-1]], False), ([tap, 0 * tap], True)]:
        assert findings(theory_claims.encoder(LDGMCode(taps, 4), rng)) == {"algorithm-2": finding}


def test_the_enumeration_gives_a_repetition_codes_error_rate():
    rates = exact.best_error_rates(np.ones((1, 3), int), 0.1)
    assert rates == pytest.approx([3 * 0.1**2 * 0.9 + 0.1**3] * 2)
    assert exact.printed_lower_bound(2, 1, 0.5, 0.1) == pytest.approx((0.1 + 0.19) / 2)


@pytest.mark.parametrize("p", [1e-6, 0.1, 0.49, 0.5, 0.8])
def test_the_corrected_lower_bound_survives_where_ties_are_commonest(p):
    """Rows of odd weight tie, and with one message bit the bound has no slack at all."""
    for n, k, rho in [
        (2, 1, 0.5),
        (4, 1, 0.5),
        (5, 1, 0.02),
        (3, 2, 0.5),
        (5, 2, 0.3),
        (5, 3, 0.1),
    ]:
        true, (lower, upper) = exact.map_ber(n, k, rho, p), ber_bounds(n, k, rho, BSC(p))
        assert lower <= true * (1 + 1e-9) and true <= upper * (1 + 1e-9)
        if k == 1:
            assert lower == pytest.approx(true, rel=1e-9)
            assert exact.printed_lower_bound(n, k, rho, min(p, 1 - p)) > true * (1 + 1e-3)
