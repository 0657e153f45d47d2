import math

import pytest

from nearcap_papers.polar_ldgm.scaling import linear_scaling, polar_scaling


@pytest.mark.parametrize(
    ("mu", "lam", "gap", "alpha", "linear_weight", "polar_weight"),
    [
        (3.579, 0.001, 0.002084942596909, 0.002076284727964, 1.004169885193819, 1.219691419191938),
        (3.579, 0.1, 0.572657046260562, 0.266933894788147, 2.145314092521124, 3.350043720624288),
        (3.579, 0.2, 13.4444259214038, 0.482071689332419, 27.8888518428076, 39.32494582010612),
        (4.714, 0.05, 0.186605749060684, 0.135890028095433, 1.373211498121369, 2.183287264010008),
        (4.714, 0.17, 41.80432242366896, 0.494090438383664, 84.60864484733793, 143.8560506932138),
    ],
)
def test_reference_points_of_figures_3_and_4(mu, lam, gap, alpha, linear_weight, polar_weight):
    unrounded = polar_weight * (math.log2(3) - 1) / 0.585
    assert polar_scaling(gap, mu) == pytest.approx((lam, gap, 1, unrounded), rel=1e-8)
    assert linear_scaling(gap) == pytest.approx((alpha, gap, linear_weight, linear_weight))


def test_a_fixed_rate_gives_the_weights_of_remark_2_and_theorem_22():
    assert linear_scaling(0).weight == 1
    assert polar_scaling(0, 4).weight == pytest.approx(1.1699250014423122)


def test_bad_arguments_are_named():
    with pytest.raises(ValueError, match="gap must"):
        linear_scaling(-1)
    with pytest.raises(ValueError, match="mu must"):
        polar_scaling(1, math.nan)
