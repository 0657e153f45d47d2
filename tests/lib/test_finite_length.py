import itertools
import math

import mpmath
import numpy as np
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

from nearcap.channels import (
    AWGN,
    BEC,
    BSC,
    Discrete,
    binary_entropy,
    limit_ebn0_db,
    limit_probability,
    limit_rate,
    minimum_energy_bound,
    normal_approximation,
    random_coding_bound,
    singleton_bound,
)


def tail(spare, variance):
    return float(mpmath.ncdf(-spare / mpmath.sqrt(variance)))


def erasure_patterns(n, p):
    for erased in itertools.product([False, True], repeat=n):
        yield np.array(erased), p ** sum(erased) * (1 - p) ** (n - sum(erased))


@pytest.mark.parametrize("n, k, sigma", [(128, 64, 0.75), (500, 480, 0.38), (10**6, 700, 30)])
def test_normal_approximation_on_awgn_matches_mpmath(n, k, sigma):
    def moment(power):
        def weighted(y):
            density = 1 - mpmath.log(1 + mpmath.exp(-2 * y / sigma**2), 2)
            return mpmath.npdf(y, 1, sigma) * density**power

        return mpmath.quad(weighted, mpmath.linspace(1 - 12 * sigma, 1 + 12 * sigma, 5))

    mean = moment(1)
    expected = tail(n * mean - k + math.log2(n) / 2, n * (moment(2) - mean**2))
    assert normal_approximation(n, k, AWGN(sigma)) == pytest.approx(expected, rel=1e-7)


def test_normal_approximation_matches_closed_forms():
    flips = tail(
        1024 * (1 - binary_entropy(0.11)) - 450 + 5, 1024 * 0.0979 * math.log2(89 / 11) ** 2
    )
    erasures = tail(1024 * 0.6 - 570, 1024 * 0.24)
    for channel, k, expected in [(BSC(0.11), 450, flips), (BEC(0.4), 570, erasures)]:
        assert normal_approximation(1024, k, channel) == pytest.approx(expected)
        assert normal_approximation(1024, k, Discrete(channel.matrix)) == pytest.approx(expected)
    # This Z-channel's best input is 1 with probability 2/5. Then 0 has a fixed density, and the
    # density of 1 takes two values 2 bits apart.
    expected = tail(1024 * math.log2(1.25) - 280 + 5, 1024 * 0.4)
    z_channel = Discrete([[1, 0], [0.5, 0.5]])
    assert normal_approximation(1024, 280, z_channel) == pytest.approx(expected, rel=1e-5)


def test_perfect_and_useless_channels():
    for channel in [BEC(0), BSC(0), BSC(1), AWGN(1e-6)]:
        assert normal_approximation(100, 99, channel) == 0
    for channel in [BEC(1), BSC(0.5), AWGN(1e6)]:
        assert normal_approximation(100, 10, channel) == 1


@pytest.mark.parametrize(
    "words", [[[0] * 4, [1] * 4], [[0, 0, 0], [0, 1, 1], [1, 0, 1], [1, 1, 0]]]
)
def test_repetition_and_parity_codes_meet_the_singleton_bound(words):
    words = np.array(words)
    n, k = words.shape[1], len(words).bit_length() - 1
    fitting, chance = np.array(
        [((~words[:, ~erased].any(axis=1)).sum(), p) for erased, p in erasure_patterns(n, 0.3)]
    ).T
    assert singleton_bound(n, k, BEC(0.3)) == pytest.approx(chance @ (fitting > 1))
    assert singleton_bound(n, k, BEC(0.3), guess=True) == pytest.approx(chance @ (1 - 1 / fitting))


@pytest.mark.parametrize("n, k", [(4, 1), (5, 3), (3, 3)])
def test_random_coding_bound_is_the_mean_over_all_parity_checks(n, k):
    matrices = np.array(list(itertools.product([0, 1], repeat=n * (n - k))))
    words = np.array(list(itertools.product([0, 1], repeat=n)))[1:]
    is_codeword = ~(matrices.reshape(len(matrices), n - k, n) @ words.T % 2).any(axis=1)
    expected = sum(
        p * is_codeword[:, ~words[:, ~erased].any(axis=1)].any(axis=1).mean()
        for erased, p in erasure_patterns(n, 0.3)
    )
    assert random_coding_bound(n, k, BEC(0.3)) == pytest.approx(expected)


def test_the_bec_bounds_bracket_the_approximation_on_a_long_code():
    n, channel = 10**6, BEC(0.5)
    lower = limit_rate(n, channel, 1e-3, random_coding_bound)
    upper = limit_rate(n, channel, 1e-3, lambda *point: singleton_bound(*point, guess=True))
    assert lower <= limit_rate(n, channel, 1e-3) <= upper <= lower + 5 / n


@given(st.integers(1, 3000), st.floats(0, 1), st.integers(0, 100))
def test_the_bec_bounds_are_ordered(n, rate, percent):
    point = n, max(1, round(rate * n)), BEC(percent / 100)
    assert 0 <= singleton_bound(*point, guess=True) <= singleton_bound(*point) + 1e-12
    assert singleton_bound(*point) <= random_coding_bound(*point) <= 1


def test_one_bit_meets_the_minimum_energy_bound():
    assert minimum_energy_bound(9, 1, AWGN(1.5)) == pytest.approx(tail(9, 9 * 1.5**2))


@pytest.mark.parametrize("k, db", [(4, 4), (20, 2), (100, 0.3)])
def test_orthogonal_signals_come_close_to_the_minimum_energy_bound(k, db):
    def wrong(noise):
        all_lower = (2**k - 1.0) * scipy.special.log_ndtr(
            noise + math.sqrt(2 * k * 10 ** (db / 10))
        )
        return -math.expm1(all_lower) * scipy.stats.norm.pdf(noise)

    fer = scipy.integrate.quad(wrong, -10, 10)[0]
    assert 0 < db - limit_ebn0_db(10**6, k, fer, minimum_energy_bound) < 8 / k


def test_limits_tend_to_shannons():
    assert limit_ebn0_db(10**12, 10**12 // 2, 1e-3) == pytest.approx(0.18706, abs=1e-4)
    energy = limit_ebn0_db(10**15, 10**12, 1e-3, minimum_energy_bound)
    assert energy == pytest.approx(10 * math.log10(math.log(2)), abs=1e-4)


@pytest.mark.parametrize("fer", [0.6, 1e-3, 1e-12])
def test_the_inverses_invert(fer):
    for limit in [normal_approximation, minimum_energy_bound]:
        channel = AWGN.from_ebn0(limit_ebn0_db(600, 200, fer, limit), 1 / 3)
        assert limit(600, 200, channel) == pytest.approx(fer, rel=1e-6, abs=0)
    for kind, limit in [(BSC, normal_approximation), (BEC, random_coding_bound)]:
        channel = kind(limit_probability(600, 200, fer, kind, limit))
        assert limit(600, 200, channel) == pytest.approx(fer, rel=1e-6, abs=0)
        k = round(500 * limit_rate(500, channel, fer, limit))
        assert limit(500, k, channel) <= fer < limit(500, k + 1, channel)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: normal_approximation(10, 11, BEC(0.1)), "k must be .* got 11"),
        (lambda: normal_approximation(10, 5, 0.1), "channel must be .* got 0.1"),
        (lambda: singleton_bound(10, 5, BSC(0.1)), "channel must be BEC"),
        (lambda: random_coding_bound(10, 5.5, BEC(0.1)), "k must be an integer"),
        (lambda: minimum_energy_bound(10, 5, BEC(0.1)), "channel must be AWGN"),
        (lambda: limit_ebn0_db(10, 5, 0), "fer must be .* got 0"),
        (lambda: limit_probability(10, 5, 0.1, BEC(0.1)), "kind must be the class"),
        (lambda: limit_probability(10, 9, 1e-3, BEC, minimum_energy_bound), "must be AWGN"),
        (lambda: limit_ebn0_db(10, 1, 0.9, minimum_energy_bound), "fer must lie between"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
