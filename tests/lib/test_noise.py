"""The channels' noise: its generators against numpy's, its transform against mpmath, its stream."""

import math

import mpmath
import numba
import numpy as np
import pytest
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st

from nearcap.channels import AWGN, BEC, BSC, Discrete, _noise
from nearcap.channels._noise import BLOCK, GENERATORS, PAIRS


@numba.njit
def transform(high, low, turn, pairs):
    for i in range(len(high)):
        half_square = _noise.half_square_radius(high[i], low[i])
        pairs[0, i], pairs[1, i] = _noise.normal_pair(half_square, turn[i])


def pairs_of(uniform, turn):
    high, low = (np.array(half, np.uint32) for half in np.divmod(uniform, np.uint64(2**32)))
    pairs = np.empty((2, len(high)), np.float32)
    transform(high, low, np.array(turn, np.uint32), pairs)
    return pairs


def noise(shape, rng):
    """Standard samples, as far as float32 LLRs keep them, through the public call."""
    return (AWGN(2).transmit(np.zeros(shape, np.uint8), rng) - 0.5).astype(float)


def numpys_words(seed, count):
    """The words of numpy's own SFC64 generators, started as the lanes are and taken in turn."""
    lanes = []
    for state in _noise._seeded(np.random.default_rng(seed)).reshape(4, GENERATORS).T:
        generator = np.random.SFC64()
        generator.state = generator.state | {"state": {"state": state.copy()}}
        lanes.append(generator.random_raw(count // GENERATORS))
    return np.stack(lanes, axis=1).ravel()


def test_the_stream_is_the_transform_of_numpys_sfc64():
    words = numpys_words(1, 3 * 3 * PAIRS // 2).view(np.uint32).reshape(3, 3, PAIRS)
    expected = [pairs_of(high.astype(np.uint64) << 32 | low, turn) for high, low, turn in words]
    expected = np.ravel(expected)[: 3 * BLOCK - 5]
    bits = np.random.default_rng(2).integers(0, 2, len(expected))
    llr = AWGN(2).transmit(bits, 1)
    np.testing.assert_array_equal(llr, expected + np.where(bits, -0.5, 0.5).astype(np.float32))


@pytest.mark.parametrize("p", [0, 1e-3, 0.3])
def test_flips_are_those_of_numpys_sfc64(p):
    flipped = numpys_words(1, 4 * BLOCK)[:-3] / 2**64 >= 1 - p
    llr = BSC(p).transmit(np.zeros(len(flipped)), 1)
    np.testing.assert_array_equal(llr < 0, flipped)


def test_the_transform_matches_mpmath_in_every_octave():
    rng = np.random.default_rng(3)
    uniform = rng.integers(0, 2**64, 1300, np.uint64) >> (np.arange(1300, dtype=np.uint64) // 20)
    turn = rng.integers(0, 2**32, len(uniform))
    turn[::20], turn[1::20] = 2**31, 2**31 - 1  # the ends of the quadrant
    found = pairs_of(uniform, turn)
    with mpmath.workdps(30):
        for u, bits, pair in zip(uniform.tolist(), turn.tolist(), found.T.tolist(), strict=True):
            radius = mpmath.sqrt(-2 * mpmath.log(mpmath.mpf(2 * u + 1) / 2**65))
            angle = mpmath.pi / 4 * (1 + mpmath.mpf(bits - (bits >> 31 << 32)) / 2**31)
            exact = (-1) ** bits * mpmath.cos(angle), (-1) ** (bits >> 1) * mpmath.sin(angle)
            # Rounding u to float32 moves a small radius by 2^-24 / radius.
            tolerance = 3e-7 * radius + 1e-7 / radius
            assert all(abs(x - radius * e) < tolerance for x, e in zip(pair, exact, strict=True))


def test_the_extreme_words_give_the_extreme_radii():
    largest, least = np.hypot(*pairs_of(np.array([0, 2**64 - 1], np.uint64), [0, 0]))
    assert largest == pytest.approx(math.sqrt(130 * math.log(2)), rel=1e-6) and least == 0


@pytest.mark.parametrize("deviations", [4, 6, 7, 8, 8.5])
def test_far_tails_have_their_probability(deviations):
    """Only the smallest uniform numbers reach so far, so those alone are drawn."""
    rng, count = np.random.default_rng(4), 400_000
    reaching = math.ceil(1.01 * 2**64 * math.exp(-(deviations**2) / 2))
    pairs = pairs_of(rng.integers(0, reaching, count, np.uint64), rng.integers(0, 2**32, count))
    expected = count * float(mpmath.ncdf(-deviations)) * 2**64 / reaching
    for side in (*pairs, *-pairs):
        assert abs(np.count_nonzero(side > deviations) - expected) < 4.5 * math.sqrt(expected)


@pytest.fixture(scope="module")
def batches():
    """Shape (batches, frames, bits). Each batch has a generator of its own, as in a simulation."""
    return np.array([noise((256, 1024), np.random.default_rng(seed)) for seed in range(8)])


def test_moments(batches):
    power = np.ones_like(batches)
    for order in range(1, 7):
        power *= batches
        mean, square = (scipy.stats.norm.moment(k) for k in (order, 2 * order))
        assert abs(power.mean() - mean) < 4.5 * math.sqrt((square - mean**2) / batches.size)


def test_the_histogram_is_normal(batches):
    counts = np.bincount((scipy.special.ndtr(batches.ravel()) * 1000).astype(int))
    assert len(counts) == 1000 and 1e-4 < scipy.stats.chisquare(counts).pvalue < 1 - 1e-4


def test_the_streams_tails():
    rng, bits, levels = np.random.default_rng(5), np.zeros(2**20, np.uint8), [3.5, 4, 4.5, 5]
    sizes = (abs(AWGN(2).transmit(bits, rng) - 0.5) for _ in range(100))
    far = np.concatenate([size[size > levels[0]] for size in sizes])
    for level in levels:
        expected = 100 * len(bits) * math.erfc(level / math.sqrt(2))
        assert abs(np.count_nonzero(far > level) - expected) < 4.5 * math.sqrt(expected)


@pytest.mark.parametrize("squared", [False, True])
def test_no_lag_is_correlated_along_or_across_frames_or_batches(batches, squared):
    """Squares would show a radius that two samples share wrongly, or that a lane repeats."""
    values = ((batches**2 - 1) / math.sqrt(2) if squared else batches).ravel()
    lags = np.fft.irfft(abs(np.fft.rfft(values)) ** 2)[1 : values.size // 2] / math.sqrt(
        values.size
    )
    assert abs(lags).max() < 6.3  # 2^20 normal numbers exceed this once in 3000 times
    assert lags.var() == pytest.approx(1, abs=0.02)


def test_every_position_of_a_block_has_the_same_law(batches):
    """A short call uses only the generators' first words, so those are tested on their own."""
    rng = np.random.default_rng(6)
    for blocks in batches.reshape(-1, BLOCK), np.array([noise(BLOCK, rng) for _ in range(2000)]):
        assert abs(blocks.mean(axis=0)).max() < 5 / math.sqrt(len(blocks))
        covariance = blocks.T @ blocks / len(blocks) - np.eye(BLOCK)
        assert (abs(covariance) < 6 * np.sqrt((1 + np.eye(BLOCK)) / len(blocks))).all()


@given(
    st.sampled_from([AWGN(0.7), BSC(0.2), BEC(0.4), Discrete([[1, 0], [0.5, 0.5]])]),
    st.integers(0, 5),
    st.integers(0, 3 * BLOCK),
)
def test_any_shape_gets_the_start_of_the_same_stream(channel, frames, n):
    bits = (np.arange(16 * BLOCK) % 3 == 0).astype(np.uint8)
    llr = channel.transmit(bits[: frames * n].reshape(frames, n), 7)
    assert llr.shape == (frames, n) and llr.dtype == np.float32
    np.testing.assert_array_equal(llr.ravel(), channel.transmit(bits, 7)[: frames * n])
