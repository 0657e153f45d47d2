"""Attempts to break what the chapter's errata and its account of Z2 synchronisation say."""

import mpmath
import numpy as np
import pytest

from nearcap.channels import AWGN
from nearcap_papers import dumer
from nearcap_papers.dumer import probes


def tail(x):
    return mpmath.ncdf(-x)


def exact_flips(c, form):
    """The recursion at any c; doubles underflow long before its limit shows."""
    c = mpmath.mpf(c)
    flipped = tail(mpmath.sqrt(c))
    for step in range(1, 5):
        square = c**step if form == "printed" else c
        flipped += tail(mpmath.sqrt(square * c**step / (1 + square))) * (1 - 2 * flipped)
    return flipped


@pytest.mark.parametrize("db", [-5.5, -2, 3])
def test_the_proofs_form_is_its_integrals_and_raises_the_prediction(db):
    c, t = float(dumer.c_from_ebn0(db)), np.linspace(-12, 12, 481)
    flipped = dumer.gaussian.q_function(np.sqrt(c))
    for mean in np.sqrt(c) ** np.arange(1, 100):
        # The chance of a negative mean offset after a positive one, and after a negative one.
        after = dumer.gaussian.q_function(np.sqrt(c) * (t + [[mean], [-mean]]))
        crosses, stays = np.trapezoid(after * np.exp(-(t**2) / 2), t) / np.sqrt(2 * np.pi)
        flipped = (1 - flipped) * crosses + flipped * stays
    assert dumer.flip_probability(db, flips="proof") == pytest.approx(flipped, rel=1e-9)
    assert flipped > dumer.flip_probability(db) > dumer.flip_probability(db, flips="heuristic")


@pytest.mark.parametrize("form", ["printed", "proof"])
def test_either_recursion_tends_to_one_plus_root_e_stars(form):
    with mpmath.workdps(40):
        c = float(dumer.c_from_ebn0(15))
        ours = dumer.flip_probability(15, flips=form)
        assert ours == pytest.approx(float(exact_flips(c, form)), rel=1e-9, abs=0)
        for c in map(mpmath.mpf, [1e2, 1e4, 1e7]):
            star = tail(mpmath.sqrt(c))
            assert abs(exact_flips(c, form) / star - 1 - mpmath.exp(0.5)) < 2 / c
            assert abs(tail(mpmath.sqrt(c - 1)) / star - mpmath.exp(0.5)) < 2 / c


@pytest.mark.parametrize("rule", ["extrinsic", "simplified"])
def test_fewer_frames_flip_than_the_theorem_says_at_an_snr_that_the_errata_do_not_quote(rule):
    channel, rng = AWGN.from_ebn0(1, dumer.PairCode(128).rate), np.random.default_rng(0)
    point = dumer.PairCodePoint(128, channel, rule=rule, iterations=20, importance=True, flips=True)
    batches = [point.run_batch(rng) for _ in range(12)]
    flips = np.concatenate([batch.errors[1] * batch.weights for batch in batches])
    error = flips.std() / np.sqrt(len(flips))
    assert flips.mean() + 3 * error < dumer.flip_probability(1)
    assert flips.mean() == pytest.approx(
        dumer.flip_probability(1, flips="heuristic"), abs=4 * error
    )


@pytest.mark.parametrize("db, fraction", [(-8, 0.25), (-4, 0.125), (0, 0.5)])
def test_the_echo_stays_as_m_grows_and_the_onsager_term_removes_it(db, fraction):
    def distances(m):
        code, known = dumer.PairCode(m), np.zeros(round(fraction * m), np.uint8)
        llr = AWGN.from_ebn0(db, code.rate).transmit(np.zeros(code.n, np.uint8), 0)
        amp = probes.amp_beliefs(llr, known, float(dumer.c_from_ebn0(db)))
        exact, echoing = (code.beliefs(llr, known, rule=r) for r in ("extrinsic", "simplified"))
        return [np.abs(h[len(known) :] - exact[len(known) :]).mean() for h in (amp, echoing)]

    (short_amp, short_echo), (long_amp, long_echo) = distances(128), distances(1024)
    # Eight times the length divides an error of order 1 / sqrt(m) by nearly 3.
    assert long_amp < short_amp / 1.5
    assert long_echo > max(short_echo / 1.5, 3 * long_amp)


@pytest.mark.parametrize("c", [0.5, 1, 1.5, 6])
def test_the_rate_is_the_least_value_of_the_potential_of_z2_synchronisation(c):
    snr, (z, weights) = np.linspace(0, c, 2001), np.polynomial.hermite_e.hermegauss(120)
    half_llr = snr[:, None] + np.sqrt(snr)[:, None] * z
    information = np.log(2) - np.logaddexp(0, -2 * half_llr) @ weights / weights.sum()
    potential = c / 4 + snr**2 / (4 * c) - snr / 2 + information
    assert dumer.average_rate(c) * np.log(2) == pytest.approx(potential.min(), rel=1e-6)
