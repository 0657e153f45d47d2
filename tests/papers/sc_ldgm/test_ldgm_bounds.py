import csv
import itertools
from pathlib import Path

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nearcap.channels import AWGN, BEC, BSC, Discrete
from nearcap_papers.sc_ldgm import (
    Ensemble,
    ber_bounds,
    chain_evolution,
    coding_theorem_bound,
    density_evolution,
    error_floor,
    log_weight_enumerator,
)

# Values of the paper's formulas at its own sizes, from a separate implementation.
REFERENCE = list(csv.DictReader(Path(__file__).with_name("reference.csv").read_text().splitlines()))


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: "-".join(list(row.values())[:-1]))
def test_reference_values(row):
    code, expected = (int(row["n"]), int(row["k"]), float(row["rho"])), float(row["value"])
    if row["quantity"] == "evolution":
        assert density_evolution(*code, float(row["erasure"])) == pytest.approx(expected, rel=1e-6)
        return
    is_bec = bool(row["erasure"])
    channel = BEC(float(row["erasure"])) if is_bec else AWGN.from_ebn0(float(row["ebn0_db"]), 0.5)
    ours = ber_bounds(*code, channel)[row["quantity"] == "upper"]
    assert ours == pytest.approx(expected, rel=1e-8, abs=0)


def words(length):
    return np.array(list(itertools.product([0, 1], repeat=length)))


def every_code(n, k, rho):
    """(probability, codewords) for each P."""
    for entries in words(k * (n - k)):
        chance = np.prod(np.where(entries, rho, 1 - rho))
        yield chance, np.hstack([words(k), words(k) @ entries.reshape(k, n - k) % 2])


def test_weight_enumerator_is_the_mean_over_all_codes():
    counts = np.zeros((4, 4))
    for chance, codewords in every_code(6, 3, 0.2):
        np.add.at(counts, (codewords[:, :3].sum(axis=1), codewords[:, 3:].sum(axis=1)), chance)
    np.testing.assert_allclose(np.exp(log_weight_enumerator(6, 3, 0.2, range(4))), counts)


@pytest.mark.parametrize("p", [0.002, 0.05, 0.3, 0.5, 0.95])
def test_bounds_enclose_the_exact_map_ber_on_the_bsc(p):
    exact = 0
    for chance, codewords in every_code(6, 2, 0.3):
        flips = (words(6)[:, None] ^ codewords).sum(axis=2)
        joint = p**flips * (1 - p) ** (6 - flips) / 4
        exact += chance * np.minimum(joint @ words(2), joint @ (1 - words(2))).sum() / 2
    lower, upper = ber_bounds(6, 2, 0.3, BSC(p))
    assert lower - 1e-12 <= exact <= upper + 1e-12
    assert exact < 2 * lower


def printed_upper_bound(n, k, rho, pairwise, uncoded):
    choose, r = mpmath.binomial, n - k

    def union(i):
        density = (1 - (1 - 2 * mpmath.mpf(rho)) ** i) / 2
        spectrum = (choose(r, j) * density**j * (1 - density) ** (r - j) for j in range(r + 1))
        return i * choose(k, i) / k * sum(a * pairwise(i + j) for j, a in enumerate(spectrum))

    def missed(i, radius):
        return min(i + radius, k) * choose(k, i) / k * uncoded**i * (1 - uncoded) ** (k - i)

    unions = [union(i) for i in range(1, k + 1)]
    return min(
        sum(unions[: 2 * radius]) + sum(missed(i, radius) for i in range(radius + 1, k + 1))
        for radius in range(k + 1)
    )


def bsc_pairwise(d, p=0.004):
    return mpmath.betainc((d + 1) // 2, d - (d + 1) // 2 + 1, 0, p, regularized=True)


@pytest.mark.parametrize(
    ("channel", "pairwise"),
    [
        (AWGN(0.5), lambda d: mpmath.ncdf(-mpmath.sqrt(d) / 0.5)),
        (BEC(0.05), lambda d: mpmath.mpf(0.05) ** d),
        (BSC(0.004), bsc_pairwise),
    ],
)
def test_upper_bounds_match_mpmath(channel, pairwise):
    uncoded = pairwise(1)
    for loose, rule in [(False, pairwise), (True, lambda d: channel.bhattacharyya**d)]:
        expected = float(printed_upper_bound(61, 37, 0.2, rule, uncoded))
        assert ber_bounds(61, 37, 0.2, channel, loose)[1] == pytest.approx(expected, rel=1e-9)
    assert expected < uncoded


CHANNELS = st.one_of(
    st.builds(AWGN.from_ebn0, st.floats(-50, 100), st.just(0.5)),
    st.builds(BEC, st.floats(0, 1)),
    st.builds(BSC, st.floats(0, 1)),
)


@given(k=st.integers(1, 90), r=st.integers(1, 90), rho=st.floats(0, 0.5), channel=CHANNELS)
def test_bounds_are_ordered(k, r, rho, channel):
    lower, upper = ber_bounds(k + r, k, rho, channel)
    loose = ber_bounds(k + r, k, rho, channel, bhattacharyya=True)[1]
    assert 0 <= lower <= upper * (1 + 1e-9) + 1e-300 and upper <= loose * (1 + 1e-9) + 1e-300
    assert lower <= coding_theorem_bound(k + r, k, rho, channel) * (1 + 1e-9)


def test_the_bsc_bound_stays_tight_where_its_tails_underflow():
    lower, upper = ber_bounds(8192, 4096, 0.003, BSC(0.002))
    assert 0 < lower < upper < 30 * lower


@pytest.mark.parametrize("channel", [BSC(0.02), AWGN(0.6)])
def test_coding_theorem_bound_matches_a_direct_search(channel):
    def gallager(gamma):
        def term(zero, one):
            return ((zero ** (1 / (1 + gamma)) + one ** (1 / (1 + gamma))) / 2) ** (1 + gamma)

        if isinstance(channel, BSC):
            return -np.log2(2 * term(channel.p, 1 - channel.p))  # (14)
        y, step = np.linspace(-9, 9, 2001, retstep=True)
        densities = np.exp(-((y - [[1], [-1]]) ** 2) / 0.72) / np.sqrt(0.72 * np.pi)
        return -np.log2(term(*densities).sum() * step)

    gammas, light = np.linspace(0, 1, 1001), np.arange(1, 501)[:, None]
    rates = 0.5 + 0.5 * np.log2(1 + 0.9**light)
    exponents = np.array([gallager(gamma) for gamma in gammas]) - gammas * rates
    expected = (light / 500 + 2 ** (-1000 * exponents.max(axis=1, keepdims=True))).min()
    assert coding_theorem_bound(1000, 500, 0.05, channel) == pytest.approx(expected, rel=1e-8)
    assert expected < 0.1


def test_density_evolution_at_its_ends():
    assert [density_evolution(64, 32, 0.1, erasure) for erasure in (0, 1)] == [0, 1]
    assert density_evolution(64, 32, 0, 0.3) == 0.3


@pytest.mark.parametrize("erasure", [0.3, 0.55])
def test_a_chain_with_no_end_evolves_like_its_block(erasure):
    ring = chain_evolution(Ensemble(96, 32, 0.1, 2, 5, tail_biting=True), erasure, 200)
    np.testing.assert_allclose(ring[-1], density_evolution(96, 32, 0.1, erasure))


@pytest.mark.parametrize("weight", [1, 2, 3, 4])
def test_the_floor_of_a_single_row_is_its_exact_map_ber(weight):
    ensemble = Ensemble(6, 1, row_weight=weight)
    flips = (words(6)[:, None] ^ ensemble.draw(0).encode(words(1))).sum(axis=2)
    exact = (0.1**flips * 0.9 ** (6 - flips)).min(axis=1).sum() / 2
    assert error_floor(ensemble, BSC(0.1)) == pytest.approx(exact)


def test_an_asymmetric_channel_is_refused():
    with pytest.raises(ValueError, match="channel must be AWGN or BEC or BSC"):
        ber_bounds(8, 4, 0.1, Discrete([[1, 0], [0.5, 0.5]]))
