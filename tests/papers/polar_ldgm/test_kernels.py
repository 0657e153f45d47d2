import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from nearcap_papers.polar_ldgm import Kernel
from nearcap_papers.polar_ldgm.families import (
    PRINTED_KERNELS,
    bch_kernel,
    paired_kernel,
    star_kernel,
)
from nearcap_papers.polar_ldgm.kernels import search_kernels
from nearcap_papers.polar_ldgm.splitting import polar_matrix


def distances_by_definition(matrix):
    size = len(matrix)
    return tuple(
        min(
            int((np.array([0] * i + [1, *tail]) @ matrix % 2).sum())
            for tail in itertools.product([0, 1], repeat=size - 1 - i)
        )
        for i in range(size)
    )


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("G2", (0.5, 1, 2)),
        ("G3*", (0.42061983571430495, 1, 1.5)),
        ("G4*", (0.5, 1.146240625180289, 1.584962500721156)),
        ("G3'", (0.42061983571430495, 0.792481250360578, 2.377443751081734)),
        ("G4'", (0.375, 2 / 3, 8 / 3)),
    ],
)
def test_tables_two_and_three(name, expected):
    kernel = PRINTED_KERNELS[name]
    assert (kernel.exponent, kernel.mean_order, kernel.max_order) == pytest.approx(expected)


@given(st.integers(2, 6).flatmap(lambda n: arrays(int, (n, n), elements=st.integers(0, 1))))
def test_partial_distances_follow_the_definition(matrix):
    assert Kernel(matrix).partial_distances == distances_by_definition(matrix)


def test_polarizing_means_invertible_and_never_upper_triangular():
    for bits in itertools.product([0, 1], repeat=9):
        matrix = np.reshape(bits, (3, 3))
        orders = itertools.permutations(range(3))
        triangular = any(not np.tril(matrix[:, order], -1).any() for order in orders)
        invertible = round(np.linalg.det(matrix)) % 2 == 1
        assert Kernel(matrix).polarizes == (invertible and not triangular)


def test_a_kernel_that_does_not_polarize_has_no_sparsity_order():
    kernel = Kernel("01 10")
    assert kernel.exponent == 0 and math.isnan(kernel.mean_order) and math.isnan(kernel.max_order)


def test_large_kernels_multiply_their_partial_distances():
    rng = np.random.default_rng(0)
    factor = Kernel(PRINTED_KERNELS["G4*"].equivalent_rows(1, rng)[0])
    product = Kernel(np.kron(factor.matrix, polar_matrix(3).toarray()))
    scrambled = Kernel(product.equivalent_rows(1, rng)[0][:, rng.permutation(32)])
    expected = np.kron([1, 2, 2, 4], [1, 2, 2, 4, 2, 4, 4, 8])
    assert scrambled.partial_distances == tuple(expected)


@pytest.mark.parametrize(
    ("size", "polarizing", "sparsest", "minimisers", "fastest", "maximisers"),
    [(3, 120, 0.792481250360578, 6, 0.42061983571430495, 24), (4, 18624, 2 / 3, 24, 0.5, 192)],
)
def test_exhaustive_search(size, polarizing, sparsest, minimisers, fastest, maximisers):
    classes = search_kernels(size)
    assert sum(group.count for group in classes) == polarizing
    assert (classes[0].example.mean_order, classes[0].count) == (
        pytest.approx(sparsest),
        minimisers,
    )
    assert max(group.example.exponent for group in classes) == pytest.approx(fastest)
    assert sum(g.count for g in classes if g.example.exponent > fastest - 1e-9) == maximisers


def test_the_bch_chain_fixes_the_exponent_but_not_the_weights():
    kernel = bch_kernel()
    assert kernel.partial_distances == (1, 2, 2, 2, 2, 4, 4, 4, 4, 6, 6, 8, 8, 8, 8, 16)
    assert (kernel.exponent, kernel.mean_order) == pytest.approx((0.5182800781475, 1.0286431601824))
    others = [Kernel(matrix) for matrix in kernel.equivalent_rows(10, 0)]
    assert {other.partial_distances for other in others} == {kernel.partial_distances}
    assert len({other.mean_order for other in others}) > 5


@pytest.mark.parametrize(
    ("rows", "order"),
    [
        (
            "0004 0024 0804 0104 8004 8884 8105 0864 1904 a1a4 4925 9b85 3d64 c8f4 e14d ffff",
            0.9982835115896245,
        ),
        (
            "ffbf 6fff ef7f f7ef ebff fe3d ebf6 bdee 5ff3 8bbe d5e5 7ac8 14dd 370b b853 ffff",
            1.7103368668651604,
        ),
    ],
)
def test_reference_rows_for_the_same_chain(rows, order):
    kernel = Kernel([[int(bit) for bit in f"{int(row, 16):016b}"] for row in rows.split()])
    assert (kernel.exponent, kernel.mean_order) == pytest.approx((bch_kernel().exponent, order))


@pytest.mark.parametrize("size", [2, 6, 64])
def test_the_families_of_theorems_3_and_28(size):
    assert paired_kernel(size).exponent == pytest.approx(0.5 / math.log2(size))
    assert max(paired_kernel(size).column_weights) == 2
    assert star_kernel(size).mean_order == pytest.approx(math.log2(size) / (size - 1))


@pytest.mark.parametrize(
    "matrix", ["10 1", "12 01", "", [[1]], [[1, 0, 1]], [[1, 0], [np.nan, 1]], np.eye(65)]
)
def test_bad_kernels_are_refused(matrix):
    with pytest.raises(ValueError, match="matrix must"):
        Kernel(matrix)
