"""Is a power series non-negative? Finitely many terms, and the convexity test of Appendix C."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from mpmath.ctx_iv import MPIntervalContext

from nearcap import _checks
from nearcap_papers.ara.degrees import Distribution, Function
from nearcap_papers.ara.self_matched import log_tail


def nonnegative_range(
    sides: Callable[[float], tuple[Distribution, ...]], terms: int = 300
) -> tuple[float, float]:
    """The range of p over which the first `terms` coefficients of `sides(p)` are non-negative.

    This is a numerical check, not a proof: a scan of p from 0.001 to 0.999, then bisection to 1e-7
    at each end. An end that the scan does not find is given as 0 or 1, and no range as NaN.
    """

    def valid(p: float) -> bool:
        with np.errstate(over="ignore", invalid="ignore"):  # far outside, the terms explode
            return all(side.node_fractions(terms).min() >= 0 for side in sides(p))

    def end(inside: float, outside: float) -> float:
        while abs(inside - outside) > 1e-7:
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if valid(middle) else (inside, middle)
        return inside

    scan = [0.001, *(step / 20 for step in range(1, 20)), 0.999]
    good = [index for index, p in enumerate(scan) if valid(p)]
    if not good:
        return math.nan, math.nan
    first, last = good[0], good[-1]
    low = end(scan[first], scan[first - 1]) if first > 0 else 0.0
    high = end(scan[last], scan[last + 1]) if last < len(scan) - 1 else 1.0
    return low, high


def curvature(g: Function, points: int = 1000) -> tuple[Any, Any]:
    """Angles in (0, pi], and there the second differences of h = 2 Re g(exp(i angle)).

    By Corollary C.1, g has non-negative coefficients if h is convex. A grid only suggests that.
    """
    step = math.pi / _checks.integer("points", points, 4, 10**5)
    angles = step * np.arange(1, points + 2)
    return angles[1:-1], np.diff(2 * g(np.exp(1j * angles)).real, 2) / step**2


def leading_coefficients(c: Any) -> list[Any]:
    """g_2(c) to g_7(c) of (C.5), for a float or an interval."""
    g: dict[int, Any] = {}
    one = 1 + 0 * c
    for k in range(2, 8):
        g[k] = one / k - c * sum(g[k - j] / j for j in range(2, k - 1))
    return list(g.values())


def self_matched_tail(c: float) -> Function:
    """The function of Appendix C.3.3: (C.5) less its terms up to x**7, divided by x**8."""
    leading = [0, 0, *leading_coefficients(_checks.real("c", c, 0, 1))]
    return lambda z: (1 / (c + 1 / log_tail(z)) - np.polyval(leading[::-1], z)) / z**8


class Proof(NamedTuple):
    """h'' > 0 is proved at every angle from `start` to `reached`, with so many intervals."""

    start: float
    reached: float
    intervals: int


def prove_convexity(start: float = 1e-6, stop: float = math.pi, c: float | None = None) -> Proof:
    """Prove in interval arithmetic that h of `self_matched_tail(c)` is convex on [start, stop].

    `c` is c* by default. That settles the coefficients for all smaller c as well, since
    g_c = g* / (1 - (c* - c) g*). Nothing is proved below `start`, as h is singular at 0.
    `reached` exceeds `stop` on success, and otherwise is where the proof gave up.
    """
    start = _checks.real("start", start, 1e-12, math.pi)
    stop = _checks.real("stop", stop, start, math.pi)
    iv = MPIntervalContext()
    box_c = (13 - iv.sqrt(61)) / 9 if c is None else iv.mpf(_checks.real("c", c, 0, 1))
    derivative = _derivatives_of_h(iv, box_c)
    left, width, intervals = start, start / 100, 0
    while left <= stop and width > 1e-6 * left:
        right = left + width
        box, middle = iv.mpf([left, right]), iv.mpf((left + right) / 2)
        # The mean-value form: its excess width is quadratic in the width of the box.
        centre, spread = derivative(middle, 2), derivative(box, 3) * (box - middle)
        if (centre + spread).a > 0:
            left, intervals = right, intervals + 1
            width *= min(2, 0.95 * math.sqrt(float(centre.a) / -float(spread.a)))
        else:
            width /= 2
    return Proof(start, left, intervals)


def _derivatives_of_h(iv: Any, c: Any) -> Callable[[Any, int], Any]:
    """A function that encloses the second or third derivative of h over an interval of angles."""
    leading = list(zip(range(6, 0, -1), leading_coefficients(c), strict=True))
    weights = {order: [(m, m**order * g) for m, g in leading] for order in (2, 3)}

    def derivative(angle: Any, order: int) -> Any:
        # On the circle d/d(angle) is i D with D = z d/dz, and D z**-8 g = z**-8 (D - 8) g.
        sine, cosine = iv.sin(angle / 2), iv.cos(angle / 2)
        z = iv.mpc(1 - 2 * sine**2, 2 * sine * cosine)
        w = iv.mpc(-0.5, cosine / (2 * sine))  # z / (1 - z), with D w = w (1 + w)
        v = -0.25 / sine**2  # w (1 + w), which is real
        tail = iv.mpc(-iv.log(2 * sine), (iv.pi - angle) / 2) - z
        first, second = w - z, v - z
        q = 1 / (1 + c * tail)
        q2, e = q * q, c * q * first
        g0, g1, g2 = tail * q, q2 * first, q2 * (second - 2 * e * first)
        turn = iv.mpc(iv.cos(8 * angle), -iv.sin(8 * angle))
        if order == 2:
            removed = sum(weight * iv.cos(m * angle) for m, weight in weights[2])
            return 2 * (removed - (turn * (g2 - 16 * g1 + 64 * g0)).real)
        g3 = q2 * (v * (1 + 2 * w) - z + 6 * e * (e * first - second))
        removed = sum(weight * iv.sin(m * angle) for m, weight in weights[3])
        return 2 * ((turn * (g3 - 24 * g2 + 192 * g1 - 512 * g0)).imag - removed)

    return derivative
