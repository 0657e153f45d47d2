"""Attempts to break each statement that the chapter puts in place of one of the paper's."""

import itertools
import math

import mpmath
import numpy as np
import pytest
from universal_polar.examples import made_up_sets

from nearcap.channels import BEC, BSC
from nearcap_papers.universal_polar import PairedCode, enumeration, evidence, pair_blocks, polarize


def test_entropy_is_below_z_where_the_two_nearly_meet():
    # Both are means over the outputs, so it is enough to try one output with any posterior.
    with mpmath.workdps(120):
        near = [mpmath.mpf(2) ** -power for power in range(2, 90, 3)]
        for p in [*near, *(0.5 - gap for gap in near), *mpmath.linspace(0.01, 0.49, 49)]:
            z, h = (
                2 * mpmath.sqrt(p * (1 - p)),
                -(p * mpmath.log(p, 2) + (1 - p) * mpmath.log(1 - p, 2)),
            )
            assert z**2 < h < z < mpmath.log(1 + z, 2)


@pytest.mark.parametrize("p_one", [1e-4, 0.02, 0.2, 0.45, 0.4999, 0.9])
def test_lemma_3_holds_whichever_indices_are_called_polarized(p_one):
    ideal = enumeration.word_law(4, p_one)
    z = np.clip([enumeration.bhattacharyya(law) for law in enumeration.bit_laws(ideal)], 0, 1)
    for roles in itertools.product("FLU", repeat=4):
        sets = made_up_sets(roles, p_one)
        terms = np.append(1 - z[sets.high] ** 2, z[sets.low])
        distance = abs(enumeration.encoder_law(sets) - ideal[:, 0]).sum()
        assert distance <= np.sqrt(2 * math.log(2) * terms).sum() + 1e-7


def test_the_stuck_index_of_lemma_2_by_exact_formulas():
    stuck = evidence.stuck_index()
    with mpmath.workdps(60):
        golden = (mpmath.sqrt(5) - 1) / 2
        # The second index of 16 takes three minus steps, and then a plus step.
        flips = (1 - (1 - 2 * mpmath.mpf(stuck.crossover)) ** 8) / 2
        exact = [(1 - (1 - mpmath.mpf(stuck.erasure)) ** 8) ** 2, 4 * flips * (1 - flips)]
        assert stuck.z == pytest.approx([float(z) for z in exact], rel=1e-9)
        assert stuck.z[0] == pytest.approx(float(golden))
        on_bec, on_bsc = golden, exact[1]
        for _ in range(60):
            on_bec, on_bsc = (2 * z**2 - z**4 for z in (on_bec, on_bsc))
        assert abs(on_bec - golden) < 1e-40
        assert mpmath.log(on_bsc, 2) < -(mpmath.mpf(16 * 4**60) ** 0.4)  # the margin, at beta = 0.4


def test_the_stuck_index_is_paired_and_its_sum_is_no_fair_coin():
    stuck, index = evidence.stuck_index(), int("0001" + "10" * 5, 2)
    polarization = polarize([BEC(stuck.erasure), BSC(stuck.crossover)], 2**14, 0.5)
    block, z = pair_blocks(polarization.index_sets(0.3), 1), polarization.bhattacharyya[0]
    [partner] = np.flatnonzero(block.step[0] == block.step[1, index])
    assert z[index] + z[partner] - z[index] * z[partner] < 0.75


@pytest.mark.parametrize("roles", ["01BBBBBB", "10FFFFFB", "BBBBBB10", "0011BFBB", "1B0B1B0B"])
def test_the_mended_decoder_reads_the_bits_after_the_last_pair(roles):
    code = PairedCode(pair_blocks(made_up_sets(roles), 1), seed=1)
    messages = np.eye(code.k, dtype=np.uint8)
    assert np.array_equal(code.decode(BSC(0).transmit(code.encode(messages), 1)), messages)
