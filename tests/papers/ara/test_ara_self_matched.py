"""Section VI and Appendices B and C. Literals come from a separate high-precision computation."""

import math

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from nearcap_papers.ara import SelfMatched, bit_regular, check_regular, matched
from nearcap_papers.ara.coefficients import appendix_b, asymptotic_fractions
from nearcap_papers.ara.positivity import (
    _derivatives_of_h,
    curvature,
    leading_coefficients,
    nonnegative_range,
    prove_convexity,
    self_matched_tail,
)
from nearcap_papers.ara.self_matched import (
    C_STAR,
    least_b,
    parabolic,
    self_matched_pair,
    valid_range,
)


@pytest.mark.parametrize(
    "p, b, complexity, terms",
    [
        (0.25, 0.9979716529362277, 27.26149665654225, [1387]),
        (0.3, 0.9935260150752027, 15.161222996319, [365, 420]),
        (0.5, 0.9303698280868995, 8.584162797700811, [29, 29]),
        (0.6, 0.9719345431557874, 13.763648520754007, [87, 78]),
        (0.7, 0.9935260150752027, 34.04285365807767, [420, 365]),
    ],
)
def test_b_complexity_and_terms_needed(p, b, complexity, terms):
    ensemble = SelfMatched(p)
    assert ensemble.b == approx(b, abs=1e-12)
    assert ensemble.complexity == approx(complexity, abs=1e-8)
    assert ensemble.rate == approx(1 - p)
    needed = [side.degree_covering(0.95) for side in (ensemble.bits, ensemble.checks)]
    assert needed[-len(terms) :] == terms


def test_complexity_of_other_b_and_layouts():
    assert SelfMatched(0.5, 0.9304).complexity == approx(8.585115499719874)
    assert SelfMatched(0.6, 0.972).complexity == approx(13.776061704319588)
    assert SelfMatched(0.5, layout="nsira").complexity == approx(11.168325595401623)
    assert SelfMatched(0.5, layout="aldpc").complexity == approx(13.168325595401623)


def test_b_close_to_one():
    assert 1 - SelfMatched(0.2).b == approx(3.574938502347783e-4, rel=1e-9)
    assert 1 - SelfMatched(0.1).b == approx(6.12876675802791e-8, rel=1e-8)


def test_first_coefficients():
    ensemble = SelfMatched(0.6)
    bits = [0, 0, 0.30262547571230053, 0.19608810232249177, 0.10630572869178377]
    checks = [0.09077195912510352, 0.006490966432275027, 0, 0.011457876987516786]
    assert ensemble.bit_degrees(4) == approx(bits, abs=1e-12)
    assert ensemble.check_degrees(7)[4:] == approx(checks, abs=1e-12)
    assert ensemble.bits.edge_fractions(2)[2] == approx(0.07795960234503493)
    assert ensemble.checks.edge_fractions(3)[3] == approx(0.1704861686021138)


@pytest.mark.parametrize("side", ["bits", "checks"])
def test_appendix_b_agrees_with_long_division(side):
    ensemble = SelfMatched(0.4, 0.98)
    fractions = getattr(ensemble, side).node_fractions(350)
    np.testing.assert_allclose(appendix_b(ensemble, 350, side), fractions, rtol=1e-11)


@pytest.mark.parametrize("p", [0.3, 0.5, 0.7])
def test_coefficients_keep_their_relative_accuracy_to_degree_2000(p):
    """Cauchy's formula, with the contour wrapped round the branch cut of the logarithm."""
    ensemble = SelfMatched(p)
    b = mpmath.mpf(ensemble.b)
    c = -(1 - p) / (p * (b + mpmath.log(1 - b)))
    fractions = ensemble.bit_degrees(2000)
    assert fractions.min() >= 0
    for k in (200, 2000):  # the poles lie beyond |z| = 2, and add nothing at these degrees

        def jump(u, k=k):
            t = mpmath.expm1(u / k)
            size = (1 - c * (1 + t + mpmath.log(t))) ** 2 + (c * mpmath.pi) ** 2
            return mpmath.exp(-u) / (k * size)

        expected = c * b**k / (1 - p) * mpmath.quad(jump, [0, 1, 10, 60])
        assert fractions[k] == approx(float(expected), rel=1e-10, abs=0)


@pytest.mark.parametrize(
    "options, ratios",
    [
        ({"printed": True}, [0.8346106528, 0.7917953724]),
        ({}, [0.8996026404, 0.9883983405]),
        ({"printed": True, "terms": 2}, [0.9486238598, 0.8255212571]),
        ({"terms": 2}, [1.1876966656, 1.0736185191]),
        ({"terms": 2, "sequence": "lambda"}, [1.1876966656, 1.0736185191]),
        ({"printed": True, "terms": 2, "sequence": "lambda"}, [1.0940268853, 0.9520553803]),
        ({"printed": True, "terms": 2, "sequence": "rho"}, [0.94697656, 0.82408773]),
    ],
)
def test_asymptotic_over_exact(options, ratios):
    ensemble = SelfMatched(0.5)
    exact = (
        ensemble.bits.edge_fractions(1000) if "sequence" in options else ensemble.bit_degrees(1000)
    )
    asymptotic = asymptotic_fractions(ensemble, [50, 1000], **options)
    assert asymptotic / exact[[50, 1000]] == approx(ratios)


@given(st.floats(0.1, 0.9), st.sampled_from(["ara", "nsira", "aldpc"]))
def test_the_least_b_is_where_a_coefficient_turns_negative(p, layout):
    b = least_b(p, layout)
    assert SelfMatched(p, layout=layout).b == b
    assert min(abs(p - end) for end in valid_range(b, layout)) < 1e-7
    for candidate, valid in [(1 - 0.99 * (1 - b), True), (1 - 1.01 * (1 - b), False)]:
        sides = self_matched_pair(p, candidate, layout)
        assert (min(side.node_fractions(60).min() for side in sides) >= 0) == valid


@pytest.mark.parametrize(
    "arguments, message",
    [
        ((0.5, 0.9), "b must be from 0.93036.* got 0.9"),
        ((0.5, 1 - 1e-12), "b must be from .* fit in memory"),
        ((0.04,), r"p must be from 0.09\d+ to 0.90\d+ .* fit in memory, got 0.04"),
        ((math.nan,), "p must be a number"),
        ((0.5, None, "ldpc"), "layout must be one of"),
    ],
)
def test_invalid_ensembles_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        SelfMatched(*arguments)


def test_a_list_of_too_many_degrees_is_refused():
    with pytest.raises(ValueError, match="max_degree must be an integer from 1 to 50000"):
        SelfMatched(0.5).bit_degrees(10**9)


@pytest.mark.parametrize("alpha, least_p", [(0.2, 0.9034240), (0.38, 0.8464810), (0.5, 0.8421052)])
def test_the_family_that_fails(alpha, least_p):
    reduced = parabolic(alpha)
    x = np.linspace(0, 1, 9)
    assert matched(reduced.edge)(x) == approx(reduced.edge(x), abs=1e-12)
    assert np.polyval(reduced.series(80)[::-1], 0.5) == approx(reduced.node(0.5))
    assert nonnegative_range(lambda p: (reduced.unreduced(p),)) == approx((least_p, 1), abs=1e-6)
    both = nonnegative_range(lambda p: (reduced.unreduced(p), reduced.unreduced(1 - p)))
    assert np.isnan(both).all()


@given(st.floats(0, 1))
def test_leading_coefficients(c):
    *_, g6, g7 = leading_coefficients(c)
    assert g6 == approx((12 - 26 * c + 9 * c**2) / 72)
    assert g7 == approx((120 - 308 * c + 210 * c**2) / 840)


@pytest.mark.parametrize(
    "g, least",
    [
        (self_matched_tail(0), 0.0037914926),
        (self_matched_tail(C_STAR), 0.0003137794),
        (self_matched_tail(0.65), -0.01839404),
        (check_regular(0.5, "nsira").bits.edge, 0.0240818747),
        (check_regular(0.99, "nsira").bits.edge, 0.0002966105),
    ],
)
def test_least_curvature(g, least):
    assert curvature(g)[1].min() == approx(least, rel=1e-3)


@pytest.mark.parametrize("p, convex", [(0.26, True), (0.268, True), (0.271, False)])
def test_convexity_for_bit_regular_ara(p, convex):
    rho = bit_regular(p).checks.edge
    assert (curvature(lambda z: rho(z) / z)[1].min() >= 0) == convex


@pytest.mark.parametrize("order", [2, 3])
@pytest.mark.parametrize("angle", [0.01, 1.0, 3.0])
def test_enclosures_hold_the_numerical_derivatives(angle, order):
    c = mpmath.mpf(0.5)

    def h(t):
        z = mpmath.expj(t)
        tail = -z - mpmath.log(1 - z)
        leading = sum(g * z**k for k, g in enumerate(leading_coefficients(c), 2))
        return 2 * ((tail / (1 + c * tail) - leading) / z**8).real

    expected = mpmath.diff(h, angle, order)
    derivative = _derivatives_of_h(mpmath.iv, mpmath.iv.mpf(0.5))
    assert expected in derivative(mpmath.iv.mpf(angle), order)


def test_the_proof_succeeds_where_h_is_convex_and_only_there():
    assert prove_convexity(1e-6, 0.5).reached > 0.5
    assert prove_convexity(3.1).reached > math.pi
    angles, second = curvature(self_matched_tail(0.65))
    first_concave = angles[second < 0][0]
    assert prove_convexity(0.7, 1.0, c=0.65).reached == approx(first_concave, abs=0.004)
