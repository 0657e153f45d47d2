import math
from fractions import Fraction

import numpy as np
import pytest
from tests.papers.polar_ldgm.test_kernel_code import KERNELS

from nearcap.channels import BEC
from nearcap_papers._released.polar_ldgm import designs as released
from nearcap_papers.polar_ldgm import DRSCode, KernelCode
from nearcap_papers.polar_ldgm.beyond import search
from nearcap_papers.polar_ldgm.beyond.light_kernels import light_kernels
from nearcap_papers.polar_ldgm.beyond.search import POLAR, Design, Task
from nearcap_papers.polar_ldgm.descriptions import DRS
from nearcap_papers.polar_ldgm.enumeration import ErasurePatterns


def test_union_bounds_add_up_the_exact_erasure_probabilities():
    exact = ErasurePatterns(DRSCode(8, [], 2).generator()).bit_erasures(Fraction(1, 2))
    errors = np.array(exact, float) / 2
    for family, bits in [("drs", np.argsort(errors)), ("drs-polar-bits", [7, 6, 5, 3, 4, 2, 1, 0])]:
        _, bounds = Design(family, 8, 0, 2).ranked_bits(BEC(0.5))
        assert bounds[1:] == pytest.approx(errors[bits].cumsum())
    bound = DRS(n=8, k=3, max_weight=2, copies=3).at(erasure=0.5).union_bound()
    assert bound == pytest.approx(3 * np.sort(errors)[:3].sum())


def test_the_true_rate_counts_the_added_columns():
    """One bit is repeated 4 times, but DRS spends 5 channel uses on it."""
    bound = DRS.at_rate(0.25, n=4, max_weight=2).at(ebn0=0).union_bound()
    assert bound == pytest.approx(math.erfc(math.sqrt(4 / 5)) / 2)


@pytest.mark.parametrize("slack", [0.1, math.inf])
@pytest.mark.parametrize("family", ["drs", "010 110 101", "1000 0101 0011 1111"])
def test_the_highest_rate_is_that_of_trying_every_length_and_dimension(family, slack):
    caps, total, channel, target = [1, 4, 9], 40, BEC(0.3), 0.2
    for cap, best in zip(
        caps, search.highest_rates([family], caps, Task(total, channel, target, slack)), strict=True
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
                point = Design(family, n, k, cap).description().at(erasure=channel.p)
                bound = point.union_bound() * total / code.length
                fits = any(abs(c * code.length - total) <= slack * total for c in range(1, 50))
                is_light = code.column_weights().max() <= cap
                if code.length <= total and fits and is_light and bound <= target:
                    rates.append(code.rate)
        assert best.rate == max(rates)


def test_the_kernels_left_out_of_the_search_are_no_better():
    setting = [2, 3, 4, 6, 8, 12], Task(27, BEC(0.3), 0.1)
    every = [str(kernel) for kernel in KERNELS if kernel.size == 3]
    light = [str(kernel) for kernel in light_kernels() if kernel.size == 3]
    found = [[one.rate for one in search.highest_rates(each, *setting)] for each in (every, light)]
    assert len(light) < len(every) / 2
    assert found[0] == found[1]


def test_the_most_tolerant_code_of_saved_notebooks_is_the_longest_that_keeps_to_the_cap():
    design = released.most_tolerant(POLAR, 16, 0.25, 512, 0.01)
    assert design == released.Design(POLAR, 64, 16, 16, copies=8)
    erasure = released.tolerated_erasure(design, 0.01)
    assert design.union_bound(BEC(erasure)) == pytest.approx(0.01, rel=1e-3)
    assert released.most_tolerant("adrs", 1, 0.75, 512, 0.01) is None
