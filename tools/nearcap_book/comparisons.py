"""The six kinds of comparison that every claim is built from, and their tolerances.

A value is a number, a tuple (low, high) for a 95% interval, or an `Estimate`, which stands for its
BER. A list, an array or a `Curve` of values is judged along its length. The primer's table of
tolerances is made from the constants here.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import Any

import numpy as np
import scipy

from nearcap._arrays import ArrayLike, Bools, Floats
from nearcap.errors import InputError
from nearcap.montecarlo.curves import Curve
from nearcap.montecarlo.estimate import Estimate
from nearcap_book.text import number

EXACT = 1e-9  # relative, for formulas in double precision
NUMERICAL = 1e-4  # relative, for quadrature, root finding and single precision
CLOSE = 0.1  # relative, for any word of closeness
CLOSE_RATES = 2  # the factor that takes its place between error rates
LIMIT = 0.01  # relative, for an extrapolated limit

Finding = bool | None
Values = Any
_Ends = Floats  # rows low and high, with one column a point


@dataclass(frozen=True)
class Comparison:
    """A finding (True holds, False differs, None is open) and, in sentences, how it was reached.

    `a & b` holds if both do. `a | b` is for a choice that the paper leaves open: it holds if
    either does.
    """

    finding: Finding
    rule: str

    def __and__(self, other: "Comparison") -> "Comparison":
        return self._joined(other, decisive=False)

    def __or__(self, other: "Comparison") -> "Comparison":
        return self._joined(other, decisive=True)

    def _joined(self, other: "Comparison", decisive: bool) -> "Comparison":
        findings = {self.finding, other.finding}
        finding = decisive if decisive in findings else None if None in findings else not decisive
        # Only the parts that gave the finding explain it.
        parts = [part.rule for part in (self, other) if part.finding == finding]
        sentences = re.split(r"(?<=\.) (?=[A-Z])", " ".join(parts))
        return Comparison(finding, " ".join(dict.fromkeys(sentences)))

    def left_open(self, reason: str) -> "Comparison":
        """The same evidence with no verdict, as in a run too shallow to give one."""
        return Comparison(None, f"{self.rule} It is not judged {reason}.")


def _ends(values: Values) -> _Ends:
    if isinstance(values, Curve):
        values = list(values.estimates)
    if isinstance(values, Estimate):
        values = values.ber_low, values.ber_high
    if isinstance(values, tuple):
        if len(values) != 2 or values[0] > values[1]:
            raise InputError(f"a tuple must be an interval (low, high), got {values!r}")
        return np.array(values, float).reshape(2, 1)
    if isinstance(values, list):
        return np.hstack([np.empty((2, 0)), *map(_ends, values)])
    return np.tile(np.asarray(values, float).ravel(), (2, 1))


def _widened(ends: _Ends, points: int) -> _Ends:
    """Intervals that all cover together at 95%, so that chance alone accuses no long curve."""
    stretch = scipy.special.ndtri(0.025 / max(points, 1)) / scipy.special.ndtri(0.025) - 1
    low, high = ends
    with np.errstate(all="ignore"):
        factor, margin = (high / low) ** (stretch / 2), (high - low) * stretch / 2
        wide = np.where(low > 0, [low / factor, high * factor], [low - margin, high + margin])
        return np.where((low < high) & np.isfinite(high - low), wide, ends)


def _paired(left: Values, right: Values) -> tuple[_Ends, _Ends, _Ends, _Ends]:
    """Both sides' intervals, point by point, and then both widened."""
    one, other = np.broadcast_arrays(_ends(left), _ends(right))
    return one, other, _widened(one, one.shape[1]), _widened(other, one.shape[1])


def _along(confirmed: Bools, refuted: Bools, rule: str) -> Comparison:
    """One point refutes. Otherwise half of the points must confirm, as others may be too noisy."""
    points, good, bad = len(confirmed), int(confirmed.sum()), int(refuted.sum())
    finding = False if bad else True if 2 * good >= points > 0 else None
    if bad:
        outcome = f"is not {rule}" + f" at {bad} of {points} points" * (points > 1)
    elif not good:
        outcome = f"is too uncertain to tell whether it is {rule}"
    elif good == points:
        outcome = f"is {rule}" + f" at all {points} points" * (points > 1)
    else:
        outcome = f"is {rule} at {good} of {points} points, and too uncertain to tell at the rest"
    return Comparison(finding, f"Our result {outcome}.")


def printed_number(ours: Values, printed: str, about: bool = False) -> Comparison:
    """Within half a unit of the last printed digit, or a whole one if the paper says "about".

    >>> printed_number(0.58496, "0.585").finding, printed_number(0.58496, "0.5849").finding
    (True, False)
    """
    unit = 10.0 ** int(Decimal(printed).as_tuple().exponent) * (1 if about else 0.5)
    rule = f"{'within a unit of' if about else 'right to'} the last printed digit"
    return _inside(ours, float(printed), 0, unit * (1 + EXACT), rule)


def identity(left: ArrayLike, right: ArrayLike, numerical: bool = False) -> Comparison:
    """Two exact results, numbers or arrays, are equal. `numerical` allows for a numerical method.

    >>> identity([0.1 + 0.2, 1], [0.3, 1]).finding
    True
    """
    one, other = np.broadcast_arrays(np.asarray(left, float), np.asarray(right, float))
    tolerance = NUMERICAL if numerical else EXACT
    # Only a side that is exactly 0 gives no scale of its own.
    floor = np.where((one == 0) | (other == 0), tolerance / 1000, 0)
    equal = np.isclose(one, other, tolerance, floor).ravel()
    finding = bool(equal.all()) if equal.size and not np.isnan([one, other]).any() else None
    cases = f" in {'all' if finding else f'{np.sum(~equal)} of'} {equal.size} cases"
    words = f"{'agree' if finding else 'do not agree'} to {-math.log10(tolerance):.0f} digits"
    return Comparison(finding, f"The two sides {words}{cases * (equal.size > 1)}.")


def bound(smaller: Values, larger: Values) -> Comparison:
    """`smaller` is at most `larger`.

    >>> [bound(ours, 0.109).finding for ours in [(0.08, 0.1), (0.08, 0.12), (0.11, 0.12)]]
    [True, None, False]
    """
    one, other, wide, other_wide = _paired(smaller, larger)

    def allowed(limit: Floats) -> Floats:
        return limit * (1 + EXACT * np.sign(limit))

    return _along(one[1] <= allowed(other[0]), wide[0] > allowed(other_wide[1]), "within the bound")


def order(*rising: Values) -> Comparison:
    """Each argument lies strictly below the next; curves do so point by point.

    >>> order(1, (2, 3), 4).finding, order((1, 3), (2, 4)).finding, order([1, 5], [2, 4]).finding
    (True, None, False)
    """
    if len(rising) < 2:
        return Comparison(None, "There are too few values to show an order.")
    steps = []
    for smaller, larger in pairwise(rising):
        one, other, wide, other_wide = _paired(smaller, larger)
        tied = (one[0] == other[1]) & (one[1] == other[0])
        steps.append((one[1] < other[0], (wide[0] > other_wide[1]) | tied.all()))
    confirmed, refuted = map(np.concatenate, zip(*steps, strict=True))
    whole = _along(confirmed, refuted, "in the claimed order")
    # Every step needs its own evidence, however clear the others are.
    is_open = any(_along(*step, "").finding is None for step in steps)
    return Comparison(None, whole.rule) if whole.finding and is_open else whole


def limit(values: ArrayLike, target: float, steps: Sequence[float] | None = None) -> Comparison:
    """A sequence of three or more values tends to `target`, by extrapolation.

    Aitken's rule suits errors that shrink geometrically. Where they are known to be a power series
    in some `steps` that go to 0, such as 1 / ln M, a parabola through the last three is used.
    Tolerances are fractions of the target, or of the first value if the target is 0.

    >>> limit([1.5, 1.25, 1.125], 1).finding, limit([1.5, 1.25, 1.125], 0.5).finding
    (True, False)
    """
    sequence = np.asarray(values, float)
    if len(sequence) < 3 or not np.isfinite(sequence).all():
        return Comparison(None, "There are too few values to extrapolate.")
    last, (earlier, later) = sequence[-1], np.diff(sequence[-3:])
    if steps is not None:
        found = np.polynomial.Polynomial.fit(np.asarray(steps, float)[-3:], sequence[-3:], 2)(0)
    elif abs(later) <= EXACT * abs(last):
        found = last
    elif abs(later) < abs(earlier):
        found = last - later**2 / (later - earlier)
    else:
        return Comparison(None, "Our values have not begun to settle.")
    scale, miss = abs(target or sequence[0]), abs(found - target)
    # Extrapolation may fall short, so an accusation needs a miss that it cannot explain.
    is_far = miss > max(CLOSE * scale, 2 * abs(found - last))
    finding = True if miss <= LIMIT * scale else False if is_far else None
    shown = round(float(found), 4 - math.floor(math.log10(scale or 1)))
    rule = f"Our values extrapolate to {number(shown + 0, 4)}, and must come within {LIMIT:.0%}"
    unit = "the claimed limit" if target else "our first value, as the claimed limit is 0"
    return Comparison(finding, f"{rule} of {unit}.")


def agreement(ours: Values, theirs: Values, error_rates: bool = False) -> Comparison:
    """Any word of closeness: "tight", "matches", "close", "similar".

    >>> agreement([1.05, 2], [1, 2]).finding, agreement(3e-4, 1e-4, error_rates=True).finding
    (True, False)
    """
    if not error_rates:
        return _inside(ours, theirs, CLOSE, 0, f"within {CLOSE:.0%} of the claimed value")
    one, other, wide, other_wide = _paired(ours, theirs)
    confirmed = (one[1] <= CLOSE_RATES * other[0]) & (other[1] <= CLOSE_RATES * one[0])
    refuted = (wide[0] > CLOSE_RATES * other_wide[1]) | (other_wide[0] > CLOSE_RATES * wide[1])
    return _along(confirmed, refuted, f"within a factor of {CLOSE_RATES} of the claimed value")


def _inside(ours: Values, theirs: Values, fraction: float, margin: float, rule: str) -> Comparison:
    one, other, wide, other_wide = _paired(ours, theirs)

    def moved(end: Floats, direction: int) -> Floats:
        return end * (1 + direction * fraction * np.sign(end)) + direction * margin

    confirmed = (one[0] >= moved(other[1], -1)) & (one[1] <= moved(other[0], 1))
    refuted = (wide[1] < moved(other_wide[0], -1)) | (wide[0] > moved(other_wide[1], 1))
    return _along(confirmed, refuted, rule)
