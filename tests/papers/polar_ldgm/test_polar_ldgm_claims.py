"""Each claim holds on the real evidence, and stops holding on broken evidence."""

from fractions import Fraction
from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest
from tests.claim_checks import assert_every_claim_can_fail, broken_by

from nearcap.channels import BEC, random_coding_bound
from nearcap_papers import polar_ldgm as paper
from nearcap_papers.polar_ldgm import Kernel, families, printed
from nearcap_papers.polar_ldgm.claims import copies, kernels, rate_loss, splitting
from nearcap_papers.polar_ldgm.construction import drs_doubts
from nearcap_papers.polar_ldgm.families import PRINTED_KERNELS
from nearcap_papers.polar_ldgm.kernels import search_kernels
from nearcap_papers.polar_ldgm.scaling import linear_scaling, polar_scaling
from nearcap_papers.polar_ldgm.splitting import polar_matrix

SLOW_KERNELS = {
    name: Kernel("100 010 111" if "3" in name else "1000 0100 0010 1111")
    for name in PRINTED_KERNELS
}
W1, W2 = np.array([6, 1, 1, 1]) / 9, np.array([5, 4, 1, 1]) / 11


def worse_doubts(n, cap, channel):
    return drs_doubts(n, cap, BEC(channel.p**0.3))


def fer(rate):
    return SimpleNamespace(fer=rate, fer_low=0.98 * rate, fer_high=1.02 * rate, frame_errors=9000)


def adrs_matrix(n, cap):
    return paper.ADRSCode(2**n, [], cap).generator()


def kernel_claims():
    yield broken_by(kernels.tables(PRINTED_KERNELS), kernels.tables(SLOW_KERNELS))
    classes = {size: search_kernels(size) for size in (3, 4)}
    yield broken_by(*(kernels.search(classes, each) for each in (PRINTED_KERNELS, SLOW_KERNELS)))
    sixteens = families.bch_kernel(), families.star_kernel(16)
    yield broken_by(*(kernels.size_16(kernel, [1.4, 1.5]) for kernel in sixteens))
    paired, stars = ([make(4), make(8)] for make in (families.paired_kernel, families.star_kernel))
    yield broken_by(kernels.families(paired, stars), kernels.families(stars, paired))
    light, heavy = (
        {"G2": SimpleNamespace(size=2, column_weights=weights, exponent=0.5, mean_order=1)}
        for weights in [(1, 1), (2, 2)]
    )
    yield broken_by(*map(kernels.typical_weights, [PRINTED_KERNELS, light, heavy]))


def construction_a_claims():
    weights = polar_matrix(6).sum(axis=0)
    yield broken_by(copies.polar_weights(weights), copies.polar_weights(weights + 1))
    yield broken_by(
        copies.error_bounds(PRINTED_KERNELS, drs_doubts),
        copies.error_bounds(PRINTED_KERNELS | {"G3*": Kernel(np.eye(3))}, worse_doubts),
    )
    for name in ("fig03", "fig04"):
        rivals = partial(polar_scaling, mu=3.579), lambda gap: linear_scaling(min(gap, 10))
        yield broken_by(*(copies.sparser_family(name, rival) for rival in rivals))
    yield broken_by(copies.fixed_rate(random_coding_bound), copies.fixed_rate(lambda n, *_: 1 / n))


def rate_loss_claims():
    def too_tight(n, cap, scheme):
        return paper.rate_loss(n, cap >> n // 10, scheme)

    def costly_drs(n, cap, scheme):
        return paper.rate_loss(n, cap, "adrs" if scheme == "drs" else scheme)

    yield broken_by(*map(rate_loss.formulas, [paper.rate_loss, lambda *_: Fraction(1)]))
    yield broken_by(*map(rate_loss.thresholds, [paper.rate_loss, too_tight, costly_drs]))
    yield broken_by(*map(rate_loss.theorems, [paper.rate_loss, too_tight]))


def splitting_claims():
    def upper_half_only(matrix, cap, scheme):
        return paper.split_columns(matrix[: matrix.shape[0] // 2], cap, "plain")

    yield broken_by(*map(splitting.columns, [paper.split_columns, upper_half_only]))
    sides, rates = (
        printed.inequality_40([[0.7, 0.9, 0.1, 0.8, 0.5, 0.2]]),
        (Fraction(0), Fraction(1)),
    )
    yield broken_by(*(splitting.lemma_29(rates, rates, each) for each in (sides, sides[::-1])))
    yield broken_by(*map(splitting.lemma_20, [drs_doubts, worse_doubts]))
    yield broken_by(splitting.remark_5(W1, W2), splitting.remark_5(W2, W1))
    wrong = [lambda n, cap: paper.DRSCode(2**n, [], cap).generator(), lambda n, _: polar_matrix(n)]
    yield broken_by(*map(splitting.augmented, [adrs_matrix, *wrong]))
    yield broken_by(
        splitting.augmented_decoder([fer(0.1), fer(0.1)], paper.channel_uses),
        splitting.augmented_decoder([fer(0.1), fer(0.2)], lambda n, *_: n << n),
    )


def test_every_claim_that_holds_can_fail():
    topics = kernel_claims, construction_a_claims, rate_loss_claims, splitting_claims
    assert_every_claim_can_fail("polar_ldgm", *(ids for topic in topics for ids in topic()))


def finding(claims, name):
    return next(claim.comparison.finding for claim in claims if claim.id == name)


def test_theorems_22_and_26_would_hold_under_the_cap_of_their_proof():
    def at_the_proofs_cap(n, _, scheme):
        return paper.rate_loss(n, 2 ** (33 * n // 50), scheme)

    for name in ("theorem22", "theorem26"):
        assert finding(rate_loss.theorems(paper.rate_loss), name) is False
        assert finding(rate_loss.theorems(at_the_proofs_cap), name) is True


@pytest.mark.parametrize(("guessed", "holds"), [((1, 2), False), ((2, 1), True)])
def test_lemma_29_differs_only_if_it_fails_with_and_without_guessing(guessed, holds):
    assert finding(splitting.lemma_29((1, 2), guessed, [[0], [1]]), "lemma29") is holds


def test_the_order_of_g16_would_differ_if_no_rows_came_near_it():
    assert finding(kernels.size_16(families.bch_kernel(), [1.0, 1.2]), "table2-g16-order") is False
