import math

import numpy as np
import pytest

from nearcap.channels import AWGN, BEC, BSC
from nearcap_papers.polar_ldgm import DRSCode
from nearcap_papers.polar_ldgm.codes import dimensions
from nearcap_papers.polar_ldgm.descriptions import DRS, AugmentedDRS, OnKernel
from nearcap_papers.polar_ldgm.experiments import ConstructionATransmission, SplitTransmission


def failures(experiment, batches=1):
    rng = np.random.default_rng(0)
    return np.concatenate([experiment.run_batch(rng).errors > 0 for _ in range(batches)])


def assert_same_rate(first, second):
    spread = math.sqrt(first.var() / len(first) + second.var() / len(second))
    assert 0 < abs(first.mean() - second.mean()) + 1e-12 < 4 * spread


def test_a_repetition_code_fails_at_its_exact_rate():
    assert DRSCode.for_channel(4, 1, BEC(0.7), 2).generator().sum() == 4
    failed = failures(SplitTransmission("drs", 4, 1, 2, BEC(0.7)))
    expected = 0.7**4 / 2
    assert abs(failed.mean() - expected) < 4 * math.sqrt(expected / len(failed))


@pytest.mark.parametrize(
    ("code", "channel"),
    [
        (DRS(n=256, k=158, max_weight=32, rule="min-sum"), BEC(0.3)),
        (AugmentedDRS(n=256, k=201, max_weight=32, rule="min-sum", copies=2), BEC(0.12)),
        (AugmentedDRS(n=256, k=96, max_weight=32), BSC(0.07)),
        (AugmentedDRS(n=256, k=96, max_weight=32), AWGN(0.9)),
        (OnKernel(kernel="010 110 101", n=243, k=81, rule="min-sum", copies=3), BEC(0.35)),
        (OnKernel(kernel="1000 0101 0011 1111", n=256, k=128), AWGN(0.7)),
    ],
)
def test_the_union_bound_is_above_the_error_rate_and_close_to_it(code, channel):
    point = code.experiment(lambda _: channel)
    failed, bound = failures(point), point.union_bound()
    spread = 4 * failed.std() / math.sqrt(len(failed))
    assert 0.7 * bound - spread < failed.mean() < bound + spread


@pytest.mark.parametrize("inner", ["polar", "linear"])
def test_copies_fail_independently(inner):
    single = failures(ConstructionATransmission(inner, 32, 12, 1, BEC(0.5)), 2)
    several = failures(ConstructionATransmission(inner, 32, 12, 4, BEC(0.5)), 2)
    assert_same_rate(several, single.reshape(-1, 4).any(axis=1))


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: SplitTransmission("plain", 8, 4, 2, BEC(0.5)), "scheme"),
        (lambda: SplitTransmission("drs", 8, 0, 2, BEC(0.5)), "k"),
        (lambda: SplitTransmission("drs", 2**20, 4, 2, BEC(0.5)), "max_weight"),
        (lambda: dimensions(8, 0.5, 2, "adrs"), "rate"),
        (lambda: ConstructionATransmission("linear", 64, 32, 2, BSC(0.1)), "k"),
    ],
)
def test_bad_fields_are_refused_at_once(call, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call()
