"""Attempts to break the corrected statements, at the ends of their ranges and in high precision."""

import mpmath
import pytest

from nearcap_papers.ara import SelfMatched, coefficients
from nearcap_papers.ara.self_matched import C_STAR


def log_tail(b):
    return -b - mpmath.log(1 - b)


def k_times_h(c, log_k):
    """k h_k of (B.13), from Cauchy's integral along the cut z = exp(t / k), t > 0.

    The poles, beyond 2.07, add less than 2**-k. The integral serves any k, however large.
    """
    k = mpmath.exp(log_k)

    def jump(t):
        real = 1 - c * (mpmath.exp(t / k) + mpmath.log(mpmath.expm1(t / k)))
        return -c * mpmath.exp(-t) / (real**2 + (c * mpmath.pi) ** 2)

    return mpmath.fp.quad(lambda t: float(jump(mpmath.mpf(t))), [0, 1e-4, 0.1, 2, 40])


def corrected(c, log_k, third=3 * mpmath.euler**2 - mpmath.pi**2 / 2):
    d = c / (1 - c)
    u = d / (1 + d * log_k)
    return -u * (1 - 2 * mpmath.euler * u + third * u**2) / ((1 - c) * (1 + d * log_k))


@pytest.mark.parametrize("p, b", [(0.5, None), (0.3, None), (0.7, 0.999)])
def test_the_integral_and_the_formula_are_the_librarys_own(p, b):
    ensemble, k = SelfMatched(p, b), 200
    c, scale = (1 - p) / (p * log_tail(ensemble.b)), -(ensemble.b**k) / (k * (1 - p))
    exact = coefficients.exact_fractions(ensemble, [k], "L")
    assert exact / scale == pytest.approx(k_times_h(c, mpmath.log(k)), rel=1e-6)
    asymptotic = coefficients.asymptotic_fractions(ensemble, [k], "L")
    assert asymptotic / scale == pytest.approx(float(corrected(c, mpmath.log(k))), rel=1e-9)


@pytest.mark.parametrize("c", [0.01, 0.2, 0.5, C_STAR])
def test_the_corrected_tail_errs_only_in_its_fourth_term(c):
    """The error is of order u**3 from c near 0 up to c*, which a wrong third term would spoil."""
    for log_k in [100, 1000]:
        u, exact = c / (1 - c + c * log_k), k_times_h(c, log_k)
        assert abs(corrected(c, log_k) / exact - 1) < 5 * u**3
        assert abs(corrected(c, log_k, third=-3) / exact - 1) > 5 * u**3 or log_k == 100


@pytest.mark.parametrize("p", ["0.02", "0.3", "0.5", "0.98"])
@pytest.mark.parametrize("b", ["0.1", "0.9304", "0.999999"])
def test_the_corrected_step_to_edge_degrees_is_exact(p, b):
    """By (3) the factor is k / L'(1). Swapping p and 1 - p, as the grid does, gives that of rho."""
    with mpmath.workdps(40):
        p, b = mpmath.mpf(p), mpmath.mpf(b)
        slope = mpmath.diff(
            lambda x: log_tail(b * x) / (p * log_tail(b) + (1 - p) * log_tail(b * x)), 1
        )
        alpha = (1 - p) / (p * log_tail(b))
        assert abs((1 - b) / (b * p) ** 2 * (1 - p) / alpha * slope - 1) < 1e-25
