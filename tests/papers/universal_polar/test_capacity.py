import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nearcap.channels import BEC, BSC, Discrete
from nearcap_papers.universal_polar import binary_asymmetric, compound_capacity, polarize


@pytest.mark.parametrize(
    ("flips", "bits", "p_one"),
    [
        ([(0, 0.5), (0.03, 0.37)], 0.32192809488736235, 0.4),
        ([(0, 0.3), (0.05, 0.16)], 0.5036919334848173, 0.42100061340706735),
        ([(0, 0.5), (0.03, 0.40)], 0.32045776556215, 0.436517456827199),  # where two curves cross
        ([(0.03, 0.37)], 0.3466780710949789, 0.4408120651459591),
    ],
)
def test_reference_values(flips, bits, p_one):
    matrices = [binary_asymmetric(*pair).matrix.tolist() for pair in flips]
    assert compound_capacity(matrices) == pytest.approx((bits, p_one), abs=1e-8)


def test_three_outputs():
    erasing = [[0.1, 0.9, 0], [0, 0.55, 0.45]]
    expected = (0.31172933231683303, 0.4218690915865413)
    assert compound_capacity([erasing, BSC(0.01)]) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("loss", [1e-6, 0.1, 0.9, 0.999])
def test_z_channel_closed_form(loss):
    power = loss ** (loss / (1 - loss))
    expected = (math.log2(1 + (1 - loss) * power), power / (1 + (1 - loss) * power))
    assert compound_capacity([binary_asymmetric(0, loss)]) == pytest.approx(expected, abs=1e-9)


def test_symmetric_and_mirrored_sets_need_no_shaping():
    assert compound_capacity([BEC(0.6), BSC(0.11)]) == (pytest.approx(0.4), 0.5)
    assert compound_capacity([binary_asymmetric(0, 0.5), binary_asymmetric(0.5, 0)])[1] == 0.5
    assert compound_capacity([BSC(0)]) == (1, 0.5)


@given(st.lists(st.integers(2, 6), min_size=1, max_size=4), st.integers(0, 2**32))
def test_no_input_on_a_grid_does_better(outputs, seed):
    rng = np.random.default_rng(seed)
    channels = [Discrete(rng.dirichlet(np.ones(size), 2)) for size in outputs]
    bits, p_one = compound_capacity(channels)
    worst = [
        min(c.mutual_information(p) for c in channels) for p in [p_one, *np.linspace(0, 1, 41)]
    ]
    assert bits == worst[0] >= max(worst) - 1e-12


@pytest.mark.parametrize("function", [compound_capacity, lambda matrices: polarize(matrices, 8)])
@pytest.mark.parametrize(
    ("matrices", "message"),
    [
        ([BSC(0.1), [[0.9, 0.2], [0.1, 0.9]]], r"matrices\[1\]: row 0 .* distribution"),
        ([[[1.1, -0.1], [0, 1]]], "distribution"),
        ([[[math.nan, 1], [0, 1]]], "distribution"),
        ([BSC(0.1), [[0.3, 0.7], [0.3, 0.7]]], r"matrices\[1\] has zero capacity"),
        ([BEC(1)], "zero capacity"),
        ([[0.9, 0.1], [0.1, 0.9]], "one row for each of 2 inputs"),
        ([], "1 to 64 transition matrices"),
        (0.5, "1 to 64 transition matrices"),
    ],
)
def test_bad_sets_are_refused(function, matrices, message):
    with pytest.raises(ValueError, match=message):
        function(matrices)
