"""Sections II to V and Table I. Literals come from a separate high-precision computation."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from nearcap_papers import ara
from nearcap_papers.ara import Distribution, Ensemble, SelfMatched
from nearcap_papers.ara.catalogue import table_one
from nearcap_papers.ara.self_matched import valid_range

X = np.linspace(0, 1, 21)
BITS = Distribution.of([0, 0, 0.4, 0.3, 0, 0, 0, 0.3])
CHECKS = Distribution.of([0, 0, 0.35, 0, 0.4, 0, 0.25])
CAPACITY_ACHIEVING = [
    *(SelfMatched(0.45, layout=layout) for layout in ("ara", "nsira", "aldpc")),
    *map(ara.bit_regular, (0.3, 0.05, 0.5), ("ara", "nsira", "aldpc")),
    *map(ara.check_regular, (0.7, 0.5, 0.95), ("ara", "nsira", "aldpc")),
]


@given(st.floats(0.3, 1))
def test_reduction_is_a_geometric_sum_of_degrees_and_can_be_undone(stop):
    nodes = BITS.node_fractions(40)
    expected, power = np.zeros(41), nodes
    for merges in range(20):
        expected += stop * (1 - stop) ** merges * power
        power = np.convolve(power, nodes)[:41]
    reduced = BITS.reduced(stop)
    assert reduced.node_fractions(40) == approx(expected)
    assert reduced.unreduced(stop).node_fractions(40) == approx(nodes, abs=1e-12)


@pytest.mark.parametrize("ensemble", CAPACITY_ACHIEVING)
def test_every_x_is_a_fixed_point_and_the_rate_is_the_capacity(ensemble):
    assert ara.fixed_point_map(ensemble, ensemble.p, X) == approx(X, abs=1e-10)
    assert ensemble.rate == approx(1 - ensemble.p)
    dual = ensemble.dual()
    assert ara.fixed_point_map(dual, 1 - ensemble.p, X) == approx(X, abs=1e-10)
    assert dual.rate == approx(ensemble.p)
    for side in (ensemble.bits, ensemble.checks):
        assert np.polyval(side.node_fractions(80)[::-1], 0.6) == approx(side.node(0.6))
        assert np.polyval(side.edge_fractions(80)[:0:-1], 0.6) == approx(side.edge(0.6))


@pytest.mark.parametrize("ensemble", CAPACITY_ACHIEVING)
def test_truncation_keeps_the_threshold_and_stays_below_capacity(ensemble):
    truncated = ensemble.truncated(40)
    assert ensemble.p - 1e-6 < ara.threshold(truncated) < 1 - truncated.rate


@pytest.mark.parametrize("layout", ["ldpc", "sira", "nsira", "ara", "aldpc"])
def test_the_recursion_stops_at_the_largest_fixed_point_of_the_reduced_graph(layout):
    checks = Distribution.of([0, 0.2, 0.3, 0.3, 0.2])
    if layout in ("ldpc", "aldpc"):  # larger checks, for a positive rate
        checks = Distribution.of([0, 0.1, 0.1, 0, 0, 0, 0, 0.8])
    ensemble = Ensemble(layout, BITS, checks, 0.5)
    limit = ara.threshold(ensemble)
    assert ara.density_evolution(ensemble, 0.97 * limit, 1500)[-1] < 1e-6
    p = limit + 0.02
    stalled = ara.density_evolution(ensemble, p, 1500)[-1]
    x = np.linspace(0, 1, 2001)
    assert stalled > 0.01
    assert stalled == approx(x[ara.fixed_point_map(ensemble, p, x) >= x].max(), abs=1e-3)


def test_stability_and_instability():
    ensemble = Ensemble("ara", BITS, CHECKS, 0.4)
    assert ara.stability(ensemble, 0.4) == approx(0.2859021237303786)
    assert ara.instability(ensemble, 0.4) == approx(1.0212631578947367)
    assert ara.stability(SelfMatched(0.6), 0.6) == approx(1)
    assert ara.instability(SelfMatched(0.6), 0.6) == approx(1)
    assert ara.stability(ara.bit_regular(0.5, "aldpc").truncated(50), 0.5) == 0


def test_stability_is_the_slope_of_the_map_with_pilots_too():
    ensemble = SelfMatched(0.5).clipped(20, 20)
    slope = ara.fixed_point_map(ensemble, 0.45, 1e-8) / 1e-8
    assert ara.stability(ensemble, 0.45) == approx(slope, rel=1e-5)


def test_bit_regular_coefficients():
    checks = ara.bit_regular(0.3).checks
    expected = [0.4464285714285718, 0.220889136904762, 0.07676753868051125, 0.035348777868309804]
    assert checks.node_fractions(5)[2:] == approx(expected, abs=1e-12)
    assert checks.node_fractions(31).sum() == approx(0.9684215529656828)
    assert checks.reduced(0.7).edge_fractions(3)[2:] == approx([0.0625, 0.04638671875])
    assert ara.check_regular(0.5, "nsira").bits.degree_covering(0.95) == 511


@given(st.floats(0.05, 0.95), st.floats(0, 0.99))
def test_the_printed_closed_form_40(p, x):
    inner = complex(-(1 - p) * (1 - x) ** 1.5 / p**3)
    top = 2 * (1 - x) ** 2 * np.sin(np.arcsin(np.sqrt(27 * inner / 4)) / 3)
    printed = 1 + top / (3**0.5 * p**4 / (1 - p) * inner**1.5)
    ensemble = ara.bit_regular(p, "aldpc")
    assert ensemble.checks.edge(x) == approx(printed.real, abs=1e-11)
    assert ara.matched(ensemble.bits.reduced(p).edge)(x) == approx(printed.real, abs=1e-11)


def test_the_printed_closed_form_41():
    printed = (1 - (1 - X) ** 0.5) / (1 - 0.05 * (1 - 3 * X + 2 * (1 - (1 - X) ** 1.5))) ** 2
    assert ara.check_regular(0.95, "aldpc").bits.edge(X) == approx(printed, abs=1e-12)


@pytest.mark.parametrize(
    "layout, ratio", [("ara", 0.455107), ("nsira", 0.9378), ("aldpc", 7.67723)]
)
def test_gap_of_self_matched_ensembles(layout, ratio):
    ensemble = SelfMatched(0.5, layout=layout)
    assert ensemble.truncated(200).gap / ensemble.b**200 == approx(ratio, rel=1e-5)


def test_table_one():
    low, high = valid_range(0.95)
    expected = {
        "NSIRA CR-3": (0, 1, 10, -1.5002),
        "NSIRA BR-3": (0, 1 / 13, 3 + 2 / 0.95, -0.4822),
        "ARA CR-3": (1 - 0.38406618, 1, 3 + 3.5 / 0.3, -1.4954),
        "ARA BR-3": (0, 0.38406618, 6 + 0.6 / 0.7, -0.4565),
        "ALDPC CR-3": (12 / 13, 1, 117, -1.5000),
        "ALDPC BR-3": (0, 1, 12, -0.5000),
    }
    rows = {row.name: row for row in table_one()}
    assert len(rows) == 12
    for name, (*p_range, complexity, exponent) in expected.items():
        assert rows[name].p_range == approx(p_range, abs=1e-6)
        assert rows[name].limit.complexity == approx(complexity)
        assert rows[name].split.gap_exponent == approx(exponent, abs=1e-4)
        assert rows[name].lowered.gap_exponent == approx(-1.5, abs=0.01)
    for name, p_range in [("ARA SM", (low, high)), ("NSIRA SM", (0, high)), ("ALDPC SM", (low, 1))]:
        assert rows[name].p_range == approx(p_range, abs=1e-6)
    for name in ("LDPC Tornado", "LDPC CR-k", "SIRA"):
        assert rows[name].split.gap_exponent == approx(-1, abs=0.01)
        assert rows[name].split.complexity_growth > 1


@pytest.mark.parametrize(
    "degree, largest, rate, threshold",
    [(6, 13, 0.499102673, 0.480895955), (10, 257, 0.499996192, 0.499029149)],
)
def test_check_regular_ldpc(degree, largest, rate, threshold):
    ensemble = ara.check_regular_ldpc(0.5, degree)
    assert (ensemble.bits.max_degree, ensemble.rate) == (largest, approx(rate))
    assert ensemble.p == approx(threshold)
    assert ara.threshold(ensemble) == approx(threshold, abs=1e-6)


def test_tornado_gap():
    assert 100 * ara.tornado(0.5, 101).gap == approx(0.9968477365178696)


@pytest.mark.parametrize("build", [ara.tornado, ara.sira])
@pytest.mark.parametrize("p", [0.2, 0.7])
def test_the_bit_series_matches_the_poisson_checks(build, p):
    ensemble = build(p, 300)
    x = np.linspace(0, 0.5 / ensemble.checks.mean, 9)  # where the terms cut off do not matter
    assert ara.fixed_point_map(ensemble, p, x) == approx(x, abs=1e-9)
    assert ara.threshold(ensemble) == approx(p, abs=1e-5)


def test_puncturing_keeps_an_ensemble_at_capacity():
    punctured = SelfMatched(0.5).punctured(5 / 7)
    assert (punctured.rate, punctured.p) == approx((0.7, 0.3))
    assert ara.threshold(punctured.truncated(150)) == approx(0.3, abs=1e-4)


def test_ara_without_its_systematic_bits_is_nsira():
    punctured = Ensemble("ara", BITS, Distribution.of([0, 0.2, 0.8]), 0.7).punctured(0, 1)
    nsira = Ensemble("nsira", BITS, punctured.checks, 0.5)
    assert punctured.rate == approx(nsira.rate)
    assert ara.fixed_point_map(punctured, 0.3, X) == approx(ara.fixed_point_map(nsira, 0.3, X))


def test_clipping_keeps_the_nodes_and_lets_decoding_start():
    ensemble = SelfMatched(0.5)
    clipped = ensemble.clipped(30, 30)
    assert clipped.checks_per_bit == approx(1)
    assert clipped.rate == approx(ensemble.bit_degrees(30).sum() / 2)
    assert 0.499 < ara.threshold(clipped) < 1 - clipped.rate
    regular = ara.bit_regular(0.5, "aldpc").clipped(3, 100, pilots=1e-3)
    assert regular.bits.mean == approx(3)
    assert 0.5 < ara.threshold(regular) < 1 - regular.rate


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: ara.bit_regular(0.39), r"p must be a number in \[0.001, 0.384\], got 0.39"),
        (lambda: ara.check_regular(0.9, "aldpc"), r"p must be a number in \[0.923"),
        (lambda: ara.check_regular_ldpc(0.5, 40), "p must be from .* for check_degree 40"),
        (lambda: ara.sira(0.99, 100), "max_degree must be large enough"),
        (lambda: ara.tornado(0.9, 3), "max_degree must be large enough"),
        (lambda: Distribution.of([0, 0.5, 0.6]), "fractions must be non-negative"),
        (lambda: Distribution.of([0, np.nan]), "fractions must be non-negative"),
        (lambda: Distribution.of({2: 0.5}), r"index is the degree.* got \{2: 0.5\}"),
        (lambda: Distribution.of_edges("2:0.5"), "index is the degree.* got '2:0.5'"),
        (lambda: SelfMatched(0.5).punctured(0.4), "sent must keep more than 0.5"),
        (lambda: SelfMatched(0.5).truncated(9).dual(), "no pilots"),
        (lambda: ara.stability(ara.bit_regular(0.3), 0.3), "truncate it first"),
        (lambda: ara.fixed_point_map(SelfMatched(0.5), 0.5, np.nan), "x must lie"),
    ],
)
def test_bad_arguments_are_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
