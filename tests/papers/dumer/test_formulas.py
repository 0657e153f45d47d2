import csv
import math
from pathlib import Path

import mpmath
import numpy as np
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

from nearcap.channels import AWGN
from nearcap_papers import dumer
from nearcap_papers.dumer import gaussian

THRESHOLD_DB = 10 * math.log10(1 / 4)


def reference(name):
    lines = Path(__file__).with_name(f"reference_{name}.csv").read_text().splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return [{key: float(value) for key, value in row.items()} for row in rows]


def exact_offset(snr):
    """The integral (42) as printed."""
    root = mpmath.sqrt(snr)
    cuts = [-15, -1, 0, 1, root + 1, root + 15]
    return mpmath.quad(lambda t: mpmath.tanh(t * root) * mpmath.npdf(t, root), cuts)


@pytest.mark.parametrize("snr", [1e-12, 1e-4, 0.4, 0.999, 1.0, 5.0, 63.4])
def test_gaussian_averages_keep_their_relative_accuracy(snr):
    with mpmath.workdps(35):
        offset = exact_offset(mpmath.mpf(snr))
        assert gaussian.mean_offset(snr) == pytest.approx(float(offset), rel=1e-13, abs=0)
        assert gaussian.mmse(snr) == pytest.approx(float(1 - offset), rel=1e-12, abs=0)
    assert gaussian.capacity(snr) == pytest.approx(AWGN(snr**-0.5).capacity, abs=1e-12)


@pytest.mark.parametrize("row", reference("bounds"), ids=lambda row: row["ebn0_db"])
def test_bounds_match_the_reference(row):
    db = row["ebn0_db"]
    ours = {
        "ebn0_db": db,
        "fixed_point": dumer.fixed_point(dumer.c_from_ebn0(db)),
        "flip": dumer.flip_probability(db),
        "flip_proof": dumer.flip_probability(db, flips="proof"),
        "soft": dumer.bp_ber(db),
        "soft_proof": dumer.bp_ber(db, flips="proof"),
        "finite": dumer.bp_ber(db, m=128),
        "finite_proof": dumer.bp_ber(db, m=128, flips="proof"),
        "heuristic": dumer.bp_ber(db, flips="heuristic"),
        "ml": dumer.ml_lower_bound(db),
    }
    assert ours == pytest.approx(row, rel=1e-6, abs=0)


def test_frozen_bits_match_the_reference():
    for row in reference("frozen"):
        c = dumer.c_from_ebn0(row["ebn0_db"])
        assert dumer.fixed_point(c, row["frozen"]) == pytest.approx(row["fixed_point"], rel=1e-6)
        assert dumer.bp_ber(row["ebn0_db"], row["frozen"]) == pytest.approx(row["ber"], rel=1e-6)


@pytest.mark.parametrize("db", [-5.0, 1.0, 12.0])
def test_recursion_equals_the_integrals_as_printed(db):
    c = 4 * 10 ** (db / 10)
    flipped = gaussian.q_function(math.sqrt(c))
    for step in range(1, math.ceil(math.log(5000, c))):
        mean = c ** (step / 2)
        t = np.linspace(-12, 12, 60001)
        tail = gaussian.q_function(mean * t) / math.sqrt(2 * math.pi)
        s_term = np.trapezoid(tail * np.exp(-((t - mean) ** 2) / 2), t)
        # The mirror image of the same integral; its mass lies around -mean.
        mirrored = gaussian.q_function(mean * (t - mean)) * np.exp(-(t**2) / 2)
        t_term = np.trapezoid(mirrored, t) / math.sqrt(2 * math.pi) - s_term
        flipped = s_term + flipped * t_term
    assert dumer.flip_probability(db) == pytest.approx(flipped, rel=1e-9, abs=0)


@pytest.mark.parametrize("excess", [1e-3, 1e-6, 1e-9])
def test_fixed_point_leaves_the_threshold_linearly(excess):
    # R_c(x) = cx - (cx)^2 + O(x^3)
    assert dumer.fixed_point(1 + excess) == pytest.approx(excess, rel=excess + 1e-5)


def test_at_and_below_the_threshold():
    assert dumer.fixed_point(1.0) == dumer.fixed_point(0.4) == dumer.fixed_point(0) == 0
    assert dumer.bp_ber([-10, THRESHOLD_DB]).tolist() == pytest.approx([0.5, 0.5], abs=1e-8)
    for flips in ["printed", "proof", "heuristic"]:
        assert dumer.bp_ber(THRESHOLD_DB + 1e-9, flips=flips) == pytest.approx(0.5, abs=1e-8)
    assert dumer.fixed_point(1.0, frozen=1e-12) == pytest.approx(1e-6, rel=1e-3)


@pytest.mark.parametrize("db, frozen", [(-10, 0.01), (THRESHOLD_DB, 0.3), (-6, 0), (12, 0.5)])
def test_fixed_point_solves_52(db, frozen):
    c = float(dumer.c_from_ebn0(db))
    x = dumer.fixed_point(c, frozen)
    assert x > 0
    assert frozen + (1 - frozen) * float(exact_offset(c * x)) == pytest.approx(x, rel=1e-12)


@given(st.floats(-30, 29), st.floats(0, 1), st.floats(0, 0.9))
def test_more_signal_or_more_known_bits_never_hurt(db, gain, frozen):
    ber = dumer.bp_ber(db, frozen)
    assert 0 <= dumer.bp_ber(db + gain, frozen) <= ber * (1 + 1e-9)
    assert dumer.bp_ber(db, frozen + 0.1) <= ber * (1 + 1e-9) <= 0.5 + 1e-9
    assert dumer.ml_lower_bound(db) <= dumer.bp_ber(db)


@pytest.mark.parametrize(
    "m, db, bound, exact",
    [
        (18, 0, 0.60369677, 0.08653963),
        (18, 1, 0.22130627, 0.01951839),
        (18, 2, 0.03792074, 0.00221692),
        (30, 0, 0.43121919, 0.05343509),
        (30, 1, 0.08096976, 0.00565744),
        (30, 2, 0.00428017, 0.000185217),
    ],
)
def test_biorthogonal_codes_match_the_reference(m, db, bound, exact):
    assert dumer.biorthogonal_bound(m, db) == pytest.approx(bound, rel=1e-5)
    assert dumer.biorthogonal_wer(m, db) == pytest.approx(exact, rel=1e-5)


def test_the_smallest_biorthogonal_codes_are_bpsk_and_qpsk():
    bit_error = gaussian.q_function(math.sqrt(2))
    assert dumer.biorthogonal_wer(1, 0) == pytest.approx(bit_error)
    assert dumer.biorthogonal_wer(2, 0) == pytest.approx(1 - (1 - bit_error) ** 2)


@pytest.mark.parametrize(
    "levels, printed_rate, at_rate, best_c, least",
    [
        (100, 0.404, -1.5655877, 1.11854, -1.5656173),
        (1000, 0.3621, -1.5887955, 1.03676, -1.5889228),
        (10000, 0.3623, -1.5914540, 1.01154, -1.5914561),
        (25000, 0.3623, -1.5916290, 1.00729, -1.5916292),
    ],
)
def test_table_of_section_5_matches_the_reference(levels, printed_rate, at_rate, best_c, least):
    point = dumer.operating_point_at_rate(printed_rate, levels)
    assert point.ebn0_db == pytest.approx(at_rate, abs=2e-7)
    best = dumer.best_operating_point(levels)
    assert (best.c, best.ebn0_db) == (pytest.approx(best_c, abs=1e-4), pytest.approx(least))


@pytest.mark.parametrize(
    "levels, least", [(2, -0.90148), (4, -1.16790), (8, -1.34467), (16, -1.45354), (32, -1.51682)]
)
def test_least_snr_of_a_few_levels_matches_the_reference(levels, least):
    assert dumer.best_operating_point(levels).ebn0_db == pytest.approx(least, abs=1e-5)


@pytest.mark.parametrize("c", [0.3, 1.0, 1.01, 2.0, 30.0, 63.0, 4000.0])
def test_average_rate_equals_the_sum_over_levels(c):
    capacities = [gaussian.capacity(c * dumer.fixed_point(c, s / 50)) for s in range(50)]
    assert dumer.average_rate(c, 50) == pytest.approx(np.mean(capacities), abs=1e-10)


@pytest.mark.parametrize(
    "c, rate",
    [(0.25, 0.09016844006), (1, 0.36067376022), (1.0045, 0.36229678121), (2, 0.66178541031)],
)
def test_closed_form_equals_quadrature_and_the_reference(c, rate):
    assert dumer.average_rate(c) == pytest.approx(rate, abs=1e-10)
    assert dumer.integrated_rate(c) == pytest.approx(rate, abs=1e-10)


def test_the_bound_beats_uncoded_bpsk_only_above_0_2_db():
    def advantage(db):
        return gaussian.q_function(math.sqrt(2 * 10 ** (db / 10))) - dumer.bp_ber(db)

    assert scipy.optimize.brentq(advantage, -3, 3) == pytest.approx(0.1978, abs=1e-4)


@pytest.mark.parametrize(
    "call, name",
    [
        (lambda: dumer.bp_ber(math.nan), "ebn0_db"),
        (lambda: dumer.ml_lower_bound([0, 1e6]), "ebn0_db"),
        (lambda: dumer.bp_ber("1"), "ebn0_db"),
        (lambda: dumer.bp_ber(0, frozen=1.5), "frozen"),
        (lambda: dumer.bp_ber(0, m=1), "m"),
        (lambda: dumer.flip_probability(0, flips="exact"), "flips"),
        (lambda: dumer.offset_map(2, 1), "x"),
        (lambda: dumer.fixed_point(-1), "c"),
        (lambda: dumer.average_rate(1, 0), "levels"),
        (lambda: dumer.operating_point_at_rate(1, 10), "rate"),
        (lambda: dumer.biorthogonal_bound(18, -3), "ebn0_db"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call()
