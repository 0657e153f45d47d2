"""The threshold that keeps ones rare, and the limits of that task."""

import itertools
import math

import numpy as np
import pytest
import scipy

from nearcap.channels import BSC
from nearcap_papers.universal_polar import binary_asymmetric
from nearcap_papers.universal_polar.beyond import rare_ones
from nearcap_papers.universal_polar.descriptions import Paired, changed

Z = binary_asymmetric(0, 0.3)


@pytest.mark.parametrize(("rule", "p_one"), [("argmax", 0.125), ("mixed", 0.11)])
def test_the_threshold_is_the_lowest_that_keeps_the_ones_rare(rule, p_one):
    code = Paired(channels=[Z.matrix.tolist()], n=1024, rounds=0, rule=rule, p_one=p_one)
    tuned = rare_ones.with_few_ones(code, 0.12)
    margins = {"high": tuned.high - 0.01, "low": tuned.low + 0.01 * (rule == "mixed")}
    assert rare_ones.ones_sent(tuned) <= 0.12 < rare_ones.ones_sent(changed(tuned, **margins))
    # Other messages and frozen bits, at a real rate, have the same fraction of ones.
    batch = changed(tuned, ones=True).at(erasure=0.1).run_batch(np.random.default_rng(5))
    assert np.mean(batch.errors[1]) / 1024 == pytest.approx(0.12, abs=0.005)


def test_the_normal_approximation_has_the_dispersion_of_known_channels():
    n, fer, flips = 1000, 1e-3, 0.11
    dispersion = flips * (1 - flips) * math.log2((1 - flips) / flips) ** 2
    backoff = scipy.stats.norm.isf(fer) * math.sqrt(dispersion / n) - math.log2(n) / (2 * n)
    expected = BSC(flips).mutual_information() - backoff
    assert rare_ones.normal_approximation(BSC(flips), 0.5, n, fer) == pytest.approx(expected)

    # On a Z-channel only the ones are random: each has one of two information densities.
    dispersion = 0.125 * 0.3 * 0.7 * math.log2((1 / 0.125) / (0.3 / (1 - 0.125 * 0.7))) ** 2
    backoff = scipy.stats.norm.isf(fer) * math.sqrt(dispersion / n) - math.log2(n) / (2 * n)
    expected = Z.mutual_information(0.125) - backoff
    assert rare_ones.normal_approximation(Z, 0.125, n, fer) == pytest.approx(expected)


def test_the_normal_approximation_never_passes_the_mutual_information():
    noiseless = binary_asymmetric(0, 0)
    found = rare_ones.normal_approximation(noiseless, 0.125, 64, 0.02)
    assert found == pytest.approx(noiseless.mutual_information(0.125))


def least_fer(k, erasure):
    """Of all codes with 2^k words of three pulses in two slots each, by maximum likelihood."""
    words = np.array(list(itertools.product([0, 1], repeat=3)))

    def success(code):
        chances = [math.prod(np.where(arrived, 1 - erasure, erasure)) for arrived in words]
        told_apart = [len({tuple(word * arrived) for word in code}) for arrived in words]
        return np.dot(chances, told_apart) / len(code)

    return 1 - max(map(success, itertools.combinations(words, 2**k)))


@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_ppm_bound_is_met_by_the_best_code_of_three_pulses(k):
    # The repetition, parity-check and identity codes of length 3 are MDS, so the bound is tight.
    fer = least_fer(k, 0.3)
    assert rare_ones.ppm_bound(0.3, 2, 6, fer + 1e-9) == k / 6
    assert rare_ones.ppm_bound(0.3, 2, 6, fer - 1e-9) == (k - 1) / 6
