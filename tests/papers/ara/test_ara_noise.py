"""Expurgation and sum-product decoding, against brute force."""

import itertools

import numpy as np
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

from nearcap.channels import AWGN, BSC
from nearcap_papers.ara import Code, Design, Transmission, ldpc_design, self_matched_design
from nearcap_papers.ara.graph import Graph

DESIGNS = {
    "ara": (self_matched_design(512, 0.5), 8),
    "punctured": (self_matched_design(512, 0.55, design_rate=0.5), 5),
    "nsira": (self_matched_design(512, 0.5, layout="nsira"), 8),
    "ldpc": (ldpc_design(512, 0.5), 5),
}


def core(graph):
    return graph.matrix().toarray()[: graph.design.checks, : graph.design.free_bits]


def lightest_cycle(graph):
    """Take out each bit of degree 2 in turn, and find the shortest way between its checks."""
    design, matrix = graph.design, core(graph)
    sent = np.isin(np.arange(graph.bit_count + 1), graph.sent).astype(int)
    links = []
    for bit in np.flatnonzero(matrix.sum(axis=0) == 2):
        weight = sent[bit]
        if graph.upper_checks:
            place = graph.positions[bit]
            weight = sent[design.free_bits + place : design.free_bits + graph.upper_checks][
                :2
            ].sum()
        links.append((*np.flatnonzero(matrix[:, bit]), weight))
    first = graph.bit_count - design.parity_bits
    chain = [(i, i + 1, sent[first + i]) for i in range(design.parity_bits - 1)]
    cycles, table = [], np.array(links + chain)
    for index, (start, end, weight) in enumerate(links):
        distance = np.where(np.arange(design.checks) == start, 0, 99)
        one, other, length = np.delete(table, index, axis=0).T
        for _ in range(25):  # Bellman and Ford's rounds
            np.minimum.at(distance, one, distance[other] + length)
            np.minimum.at(distance, other, distance[one] + length)
        cycles.append(weight + distance[end])
    return min(cycles)


@pytest.mark.parametrize("design, weight", DESIGNS.values(), ids=DESIGNS)
def test_expurgation_keeps_the_degrees_and_leaves_no_light_cycle(design, weight):
    drawn, mended = Graph.draw(design, 1), Graph.draw(design, 1, weight)
    assert lightest_cycle(drawn) <= weight < lightest_cycle(mended)
    assert np.bincount(core(mended).sum(axis=0)).tolist() == list(design.bit_counts)


@given(st.integers(0, 2**32))
def test_no_codeword_on_bits_of_degree_two_is_light(seed):
    code = Code(Design("nsira", (0, 0, 7, 16), (0, 20, 12, 6)), seed, expurgate=4)
    messages = np.zeros((127, code.k), np.uint8)
    messages[:, core(code.graph).sum(axis=0) == 2] = list(itertools.product([0, 1], repeat=7))[1:]
    assert code.encode(messages).sum(axis=1).min() > 4


def test_a_weight_out_of_reach_is_refused():
    with pytest.raises(ValueError, match=r"expurgate must be small enough .* length 512, got 40"):
        Code(DESIGNS["ara"][0], 0, 40)


@pytest.mark.parametrize("layout", ["ara", "nsira"])
def test_sum_product_is_near_the_best_decision_on_a_small_code(layout):
    rng = np.random.default_rng(5)
    code = Code(Design(layout, (0, 0, 4, 6), (0, 6, 7, 2), pilots=1), rng, expurgate=1)
    messages = np.array(list(itertools.product([0, 1], repeat=code.k)), np.uint8)
    sent = messages[rng.integers(len(messages), size=500)]
    llr = AWGN.from_ebn0(3, code.rate).transmit(code.encode(sent), rng)
    chances = scipy.special.softmax(-llr @ code.encode(messages).T, axis=1)
    best = ((chances @ messages > 0.5) != sent).sum()
    assert 0.9 * best < ((code.propagate(llr) < 0) != sent).sum() < 2 * best


@pytest.mark.parametrize(
    "good, bad", [(AWGN.from_ebn0(6, 0.5), AWGN.from_ebn0(-2, 0.5)), (BSC(0.005), BSC(0.2))]
)
def test_a_transmission_fails_only_on_a_bad_channel(good, bad):
    design, rng = ldpc_design(256, 0.5, bit_degree=3), np.random.default_rng(6)
    assert (design.k, design.check_counts) == (128, (0,) * 6 + (128,))
    wrong = [Transmission(design, each, 20, 1).run_batch(rng).errors > 0 for each in (good, bad)]
    assert wrong[0].mean() < 0.02 and wrong[1].mean() > 0.98
