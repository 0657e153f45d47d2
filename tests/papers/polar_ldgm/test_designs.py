import math
from fractions import Fraction

import numpy as np
import pytest
from tests.polar_ldgm.test_kernel_code import KERNELS

from nearcap.channels import AWGN, BEC
from nearcap_papers.polar_ldgm import DRSCode, KernelCode, designs, families
from nearcap_papers.polar_ldgm.designs import POLAR, Design
from nearcap_papers.polar_ldgm.enumeration import ErasurePatterns


def test_union_bounds_add_up_the_exact_erasure_probabilities():
    exact = ErasurePatterns(DRSCode(8, [], 2).generator()).bit_erasures(Fraction(1, 2))
    errors = np.array(exact, float) / 2
    for family, bits in [("drs", np.argsort(errors)), ("drs-polar-bits", [7, 6, 5, 3, 4, 2, 1, 0])]:
        bounds = [Design(family, 8, k, 2, copies=3).union_bound(BEC(0.5)) for k in range(1, 9)]
        assert bounds == pytest.approx(3 * errors[bits].cumsum())


def test_the_true_rate_counts_the_added_columns():
    """One bit is repeated 4 times, but DRS spends 5 channel uses on it."""
    design = Design.at_rate("drs", 4, 2, 0.25)
    bound = design.union_bound(AWGN.from_ebn0(0, design.rate))
    assert bound == pytest.approx(math.erfc(math.sqrt(4 / 5)) / 2)


@pytest.mark.parametrize("family", ["drs", "010 110 101", "1000 0101 0011 1111"])
def test_the_highest_rate_is_that_of_trying_every_length_and_dimension(family):
    caps, total, channel, target = [1, 4, 9], 40, BEC(0.3), 0.2
    for cap, best in zip(
        caps, designs.highest_rates([family], caps, total, channel, target), strict=True
    ):
        rates = [0]
        for n in {"drs": [1, 2, 4, 8, 16, 32], "010 110 101": [1, 3, 9, 27]}.get(
            family, [1, 4, 16]
        ):
            for k in range(1, n + 1):
                code = (
                    DRSCode.for_channel(n, k, channel, cap)
                    if family == "drs"
                    else KernelCode.for_channel(n, k, channel, family)
                )
                bound = Design(family, n, k, cap).union_bound(channel) * total / code.length
                if code.length <= total and code.column_weights().max() <= cap and bound <= target:
                    rates.append(code.rate)
        assert best.rate == max(rates)


def test_the_kernels_left_out_of_the_search_are_no_better():
    setting = [2, 3, 4, 6, 8, 12], 27, BEC(0.3), 0.1
    every = [str(kernel) for kernel in KERNELS if kernel.size == 3]
    light = [str(kernel) for kernel in families.light_kernels() if kernel.size == 3]
    found = [[one.rate for one in designs.highest_rates(each, *setting)] for each in (every, light)]
    assert len(light) < len(every) / 2
    assert found[0] == found[1]


def test_the_most_tolerant_code_is_the_longest_that_keeps_to_the_cap():
    design = designs.most_tolerant(POLAR, 16, 0.25, 512, 0.01)
    assert design == Design(POLAR, 64, 16, 16, copies=8)
    erasure = designs.tolerated_erasure(design, 0.01)
    assert design.union_bound(BEC(erasure)) == pytest.approx(0.01, rel=1e-3)
    assert designs.most_tolerant("adrs", 1, 0.75, 512, 0.01) is None
