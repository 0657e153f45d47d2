import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nearcap.channels import AWGN, BEC, BSC, Discrete, binary_entropy, shannon_limit_db

BITS = np.random.default_rng(0).integers(0, 2, (100, 2000))


@pytest.mark.parametrize("sigma", [0.3, 1, 4, 300])
def test_awgn_capacity_matches_mpmath(sigma):
    def loss(y):
        return mpmath.npdf(y, 1, sigma) * mpmath.log(1 + mpmath.exp(-2 * y / sigma**2), 2)

    with mpmath.workdps(30):
        exact = 1 - mpmath.quad(loss, mpmath.linspace(1 - 14 * sigma, 1 + 14 * sigma, 8))
    assert AWGN(sigma).capacity == pytest.approx(float(exact), rel=1e-9)


@pytest.mark.parametrize(
    "rate, db",
    [(0.25, -0.794059), (0.49, 0.141952), (0.5, 0.187060), (0.75, 1.626371), (1e-9, -1.591745)],
)
def test_shannon_limits(rate, db):
    assert shannon_limit_db(rate) == pytest.approx(db, abs=1e-6)


def test_awgn_llrs_have_the_right_mean_and_variance():
    aligned = AWGN(0.8).transmit(BITS, 1) * (1 - 2 * BITS)
    mean = 2 / 0.8**2
    assert abs(aligned.mean() - mean) < 4 * np.sqrt(2 * mean / BITS.size)
    assert abs(aligned.var() / (2 * mean) - 1) < 4 * np.sqrt(2 / BITS.size)


@given(st.floats(-50, 100), st.floats(1e-4, 1))
def test_awgn_llrs_stay_finite(db, rate):
    llr = AWGN.from_ebn0(db, rate).transmit(BITS[0], 1)
    assert llr.shape == BITS[0].shape and np.isfinite(llr).all() and llr.any()


@pytest.mark.parametrize(
    "channel",
    [
        BEC(0.3),
        BSC(0.1),
        Discrete([[1, 0, 0], [0.4, 0, 0.6]]),
        Discrete(np.random.default_rng(1).dirichlet(np.ones(12), 2)),
        Discrete(np.random.default_rng(1).dirichlet(np.full(70, 5), 2)),
    ],
)
def test_outputs_follow_the_matrix(channel):
    llr = channel.transmit(BITS, 2)
    for column in channel.matrix.T[channel.matrix.any(axis=0)]:
        with np.errstate(divide="ignore"):
            seen = np.isclose(llr, np.log(column[0] / column[1]), atol=1e-6)
        for bit, p in enumerate(column):
            sample = seen[bit == BITS]
            assert abs(sample.mean() - p) <= 4.5 * np.sqrt(p * (1 - p) / sample.size)


@given(st.floats(0, 1))
def test_closed_forms(p):
    assert BEC(p).capacity == pytest.approx(1 - p, abs=1e-12)
    assert BSC(p).capacity == pytest.approx(1 - binary_entropy(p), abs=1e-12)
    assert BEC(p).bhattacharyya == pytest.approx(p, abs=1e-12)
    assert not np.isnan(BSC(p).transmit(BITS[0], 0)).any()


def test_z_channel_capacity():
    assert Discrete([[1, 0], [0.5, 0.5]]).capacity == pytest.approx(np.log2(1.25), abs=1e-12)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: BEC(1.5), r"erasure probability p must be a number in \[0, 1\], got 1.5"),
        (lambda: BSC(float("nan")), "crossover .* got nan"),
        (lambda: AWGN(0), "sigma .* got 0"),
        (lambda: AWGN.from_ebn0(1, 2), "rate .* got 2"),
        (lambda: AWGN.from_ebn0(10**400, 1), "Eb/N0"),
        (lambda: shannon_limit_db(1), "rate .* got 1"),
        (lambda: AWGN(1).transmit([0, 2], 0), "bits must hold only 0 and 1, got 2"),
        (lambda: AWGN(1).transmit([0, 0.5], 0), "got 0.5"),
        (lambda: BEC(0.1).transmit([0, 1], None), "rng .* got None"),
        (lambda: Discrete([[0.5, 0.4], [0, 1]]), "row 0 .* distribution .* sum 0.9"),
        (lambda: Discrete([[1], [0.5, 0.5]]), "equally long"),
        (lambda: binary_entropy([0.1, -1]), "p .* got -1"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
