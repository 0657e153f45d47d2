"""Progressive edge growth, and density evolution for its default degrees."""

import numpy as np
import pytest
import scipy.stats
from hypothesis import given, settings
from hypothesis import strategies as st

from nearcap.channels import BEC
from nearcap.codes.irregular_ldpc import IrregularLdpc
from nearcap.ldpc.edge_growth import DEGREES, irregular_matrix
from plain_decoders import rank

STEP, HALF = 0.125, 100  # LLRs are quantised to STEP, up to HALF steps either way


def evolves_to_zero(ebn0_db, bit_shares, check_shares):
    """Quantised density evolution of sum-product at rate 1/2, as by Chung and others (2001)."""
    llr = STEP * np.arange(-HALF, HALF + 1)
    soft = np.tanh(llr / 2)
    table = np.rint(2 * np.arctanh(np.outer(soft, soft)) / STEP).astype(int).ravel() + HALF

    def through_check(a, b):
        return np.bincount(table, np.outer(a, b).ravel(), len(llr))

    mean, size = 2 * 10 ** (ebn0_db / 10), 2**12
    cuts = scipy.stats.norm.cdf(llr[1:] - STEP / 2, mean, np.sqrt(2 * mean))
    density = np.diff(cuts, prepend=0, append=1)

    def spectrum(values):
        return np.fft.rfft(np.roll(np.pad(values, (0, size - len(llr))), -HALF))

    channel, error = spectrum(density), 1.0
    while error > 1e-3:
        sums = {1: density}
        for count in (2, 4, 6, 7, 8):
            most = max(sums)
            sums[count] = through_check(sums[most], sums[count - most])
        to_bits = spectrum(sum(share * sums[d - 1] for d, share in check_shares.items()))
        total = channel * sum(share * to_bits ** (d - 1) for d, share in bit_shares.items())
        below = np.cumsum(np.roll(np.fft.irfft(total), size // 2))
        below = below[size // 2 - HALF : size // 2 + HALF] / below[-1]
        density = np.diff(below, prepend=0, append=1)
        last, error = error, density[:HALF].sum() + density[HALF] / 2
        if error > last - 1e-5:
            return False
    return True


@pytest.fixture(scope="module")
def matrix():
    return irregular_matrix(2048, 1024).astype(int)


def edge_shares(degrees):
    counts = np.bincount(degrees, degrees) / degrees.sum()
    return {int(degree): counts[degree] for degree in np.flatnonzero(counts)}


def test_the_degrees_are_those_asked_for(matrix):
    assert edge_shares(matrix.sum(axis=0)) == pytest.approx(DEGREES, abs=15 / matrix.nnz)
    assert np.mean(matrix.sum(axis=1) == 8) > 0.9 and np.std(matrix.sum(axis=1)) < 0.4


def test_checks_differ_in_their_mix_of_bits(matrix):
    """Mixes as equal as can be have a variance of at most 1/4, and cost over 0.1 dB."""
    heavy = matrix[:, matrix.sum(axis=0) == 15].sum(axis=1)
    assert heavy.var() > 0.5


def test_density_evolution_confirms_the_threshold():
    check_shares = {8: 0.98013, 9: 0.01987}
    nodes = [sum(share / d for d, share in side.items()) for side in (check_shares, DEGREES)]
    assert nodes[0] / nodes[1] == pytest.approx(0.5, abs=1e-4)
    assert evolves_to_zero(0.38, DEGREES, check_shares)
    assert not evolves_to_zero(0.30, DEGREES, check_shares)


def test_no_two_bits_share_two_checks(matrix):
    shared = (matrix.T @ matrix).tocoo()
    assert shared.data[shared.row != shared.col].max() == 1


@settings(max_examples=40, deadline=None)
@given(
    st.integers(1, 40), st.integers(1, 40), st.sampled_from([2, 2, 3, 4, 30]), st.integers(0, 99)
)
def test_the_last_columns_are_invertible_at_any_size(k, checks, degree, seed):
    H = irregular_matrix(k + checks, k, {degree: 0.5, degree + 1: 0.5}, seed)
    assert H.shape == (checks, k + checks) and H.max() == 1
    assert rank(H[:, k:]) == checks


def built(capsys, **given):
    """The matrix, its columns by weight, and what the reader was told."""
    H = IrregularLdpc(**given).parity_check(np.random.default_rng(0)).astype(int)
    weights, counts = np.unique(H.sum(axis=0), return_counts=True)
    return H, dict(zip(weights.tolist(), counts.tolist(), strict=True)), capsys.readouterr().err


@pytest.mark.parametrize(
    ("degrees", "shares", "columns"),
    [([3], [1], {3: 1008}), ([4], [1], {4: 1007, 5: 1}), ([2, 3], [0.002, 0.998], {2: 3, 3: 1005})],
)
def test_a_code_with_few_bits_of_degree_2_has_no_4_cycle(capsys, degrees, shares, columns):
    H, found, told = built(capsys, n=1008, k=504, degrees=degrees, shares=shares)
    shared = (H.T @ H).tocoo()
    assert found == columns and shared.data[shared.row != shared.col].max() == 1
    assert rank(H[:, 504:]) == 504
    assert ("1 of degree 5" in told) if 5 in columns else not told


def test_surplus_bits_of_degree_2_are_reported(capsys):
    _, found, told = built(capsys, n=2000, k=1600, degrees=[2, 3, 10], shares=[0.2, 0.3, 0.5])
    assert found == {2: 399, 3: 1201, 10: 400}
    assert "to be 800 of degree 2" in told and "are 399 of degree 2" in told and "cycles" in told


def test_a_degree_with_no_bit_is_ignored(capsys):
    shares = [0, 0.3, 0.3, 0, 0, 0.4]
    _, found, told = built(capsys, n=1000, k=500, degrees=[1, 2, 3, 4, 5, 6], shares=shares)
    assert found == {2: 474, 3: 315, 6: 211} and not told


def test_the_command_builds_one_code_with_exactly_k_message_bits():
    given = {"n": "200", "k": "77", "degrees": "2,3,6", "shares": "0.3,0.3,0.4"}
    code = IrregularLdpc.read(given)
    point = code.experiment(lambda rate: BEC(1 - rate))
    assert point.channel == BEC(1 - 77 / 200)
    assert point.encoder.message_positions.tolist() == list(range(77))
    exported = IrregularLdpc.read(given).parity_check(np.random.default_rng(5))
    assert not (exported @ point.encoder.random_codewords(9, 1).T % 2).any()
    other = IrregularLdpc.read(given | {"graph_seed": "1"}).parity_check(np.random.default_rng(5))
    assert (other != exported).nnz


@pytest.mark.parametrize(
    ("given", "complaint"),
    [
        ({"k": "8192"}, "k must .* 8191, got 8192"),
        ({"degrees": "2,3"}, "one of the shares each"),
        ({"degrees": "3,3", "shares": "0.5,0.5"}, "must all differ"),
        ({"degrees": "1,3", "shares": "0.5,0.5"}, "each of the degrees must .* got 1"),
        ({"degrees": "2,3", "shares": "0.5,0.6"}, "add up to 1, got 1.1"),
    ],
)
def test_bad_parameters_are_named(given, complaint):
    with pytest.raises(ValueError, match=complaint):
        IrregularLdpc.read(given).parity_check(np.random.default_rng(0))
