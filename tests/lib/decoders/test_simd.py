import numba
import numpy as np

from nearcap.decoders import _simd as simd
from nearcap.decoders._simd import LANES, load, maths, store


@numba.njit
def exp_and_log(values, powers, logarithms):
    for row in range(len(values)):
        store(powers, row, maths.exp(load(values, row)))
        store(logarithms, row, maths.log(load(powers, row)))


@numba.njit
def operations(pair, out):
    a, b = load(pair, 0), load(pair, 1)
    total = 1 - a
    total += b / 2.0
    store(out, 0, total * -a)
    store(out, 1, maths.flip_sign(maths.minimum(abs(a), abs(b)), b))
    store(out, 2, simd.select((a < b) ^ ~(a >= 0.0), a, 7.0))
    store(out, 3, simd.select(maths.to_mask(0b101), simd.splat(1), maths.maximum(a, b)))
    return maths.to_flags((a > b) & (b <= 0.0))


def test_exp_and_log_match_numpy():
    values = np.linspace(-85, 85, 4000 * LANES, dtype=np.float32).reshape(-1, LANES)
    values[0, 0] = 0
    powers, logarithms = np.empty_like(values), np.empty_like(values)
    exp_and_log(values, powers, logarithms)
    np.testing.assert_allclose(powers, np.exp(values.astype(float)), rtol=2e-7)
    np.testing.assert_allclose(logarithms, np.log(powers.astype(float)), rtol=3e-7)


def test_operations_match_numpy():
    a, b = pair = np.random.default_rng(0).standard_normal((2, LANES), np.float32)
    out = simd.aligned_rows(4)
    flags = operations(pair, out)
    assert out.ctypes.data % 64 == 0
    np.testing.assert_array_equal(out[0], (1 - a + b / 2) * -a)
    np.testing.assert_array_equal(out[1], np.minimum(abs(a), abs(b)) * np.sign(b))
    np.testing.assert_array_equal(out[2], np.where((a < b) ^ (a < 0), a, 7))
    np.testing.assert_array_equal(out[3], np.where(np.isin(range(LANES), [0, 2]), 1, pair.max(0)))
    assert flags == sum(1 << int(lane) for lane in np.flatnonzero((a > b) & (b <= 0)))
