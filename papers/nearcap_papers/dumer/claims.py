"""The claims of Dumer and Gharavi, each judged on the formulas or evidence that it is given."""

import functools
import itertools
import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import scipy

from nearcap._arrays import ArrayLike, Floats
from nearcap.montecarlo.curves import Curve, rates
from nearcap_book.claims import Claim
from nearcap_book.comparisons import (
    Comparison,
    Values,
    agreement,
    identity,
    limit,
    order,
    printed_number,
)
from nearcap_book.comparisons import bound as at_most
from nearcap_book.text import span
from nearcap_book.wording import Wording
from nearcap_papers import dumer
from nearcap_papers.dumer.gaussian import q_function
from nearcap_papers.dumer.rates import OperatingPoint

claim = Wording("dumer")
Formula = Callable[..., Any]
Flips = Mapping[str, Curve] | None  # simulated, by rule; a curve's code is m
_TABLE_1 = [(18, 0), (18, 1), (18, 2), (30, 0), (30, 1), (30, 2)]
# For each b: the rate, kappa in dB, and the gap to ln 2.
_TABLE_2 = {
    100: ("0.404", "-1.5655", "6e-3"),
    1000: ("0.3621", "-1.5890", "7e-4"),
    10000: ("0.3623", "-1.5915", "6e-5"),
    25000: ("0.3623", "-1.5917", "1e-5"),
}


def _ber(curves: Sequence[Curve]) -> Floats:
    return np.concatenate([rates(curve.estimates, "ber")[0] for curve in curves])


def ratio_span(curves: Sequence[Curve], references: ArrayLike) -> str:
    """The least and the greatest ratio of the curves' BER to the references, in words."""
    with np.errstate(all="ignore"):
        ratios = _ber(curves) / np.ravel(references)
    return span((ratios.min(initial=math.inf), ratios.max(initial=-math.inf)))


def mean_interval(samples: Floats) -> tuple[float, float]:
    """Student's 95% interval for the mean of independent samples."""
    margin = scipy.special.stdtrit(len(samples) - 1, 0.975) * scipy.stats.sem(samples)
    return float(samples.mean() - margin), float(samples.mean() + margin)


def _as_printed(name: str, ours: float, **values: Any) -> Claim:
    return claim(name, printed_number(ours, claim.printed(name)), ours=ours, **values)


def biorthogonal(bound: Formula, exact: Formula, limit_db: float) -> Iterator[Claim]:
    """Table 1, and the Shannon limit `limit_db` of BPSK at a tiny rate."""
    bounds, truth = np.array([(bound(*at), exact(*at)) for at in _TABLE_1]).T
    entries = map(printed_number, bounds[:5], claim.printed("table1").split(", "))
    yield claim("table1", functools.reduce(operator.and_, entries), ours=list(bounds[:5]))
    yield _as_printed("p30-2db", bounds[5], rounded=bound(30, 10 * math.log10(1.58)))
    yield claim("biorthogonal-bound", at_most(truth, bounds), ratios=bounds / truth)
    yield _as_printed("shannon-limit", limit_db)


def weights(encode: Formula, m: int) -> Iterator[Claim]:
    """Equation (1), on every codeword of C_m."""
    messages = np.array(list(itertools.product([0, 1], repeat=m)))
    found, ones = encode(messages).sum(axis=1), messages.sum(axis=1)
    yield claim("weights", identity(found, ones * (m - ones + 1)), m=m, least=found[1:].min())


def _mean_square_offset(snr: float) -> float:
    """G of (28) where x equals sigma squared, by quadrature."""
    return scipy.integrate.quad(
        lambda z: math.tanh(snr + math.sqrt(snr) * z) ** 2 * math.exp(-z * z / 2), -12, 12
    )[0] / math.sqrt(2 * math.pi)


def offsets(offset_map: Formula) -> Iterator[Claim]:
    """Lemmas 7 and 8 on the map R_c, and its threshold."""
    x, constants = np.geomspace(1e-6, 1, 400), [0.5, 1, 1.001, 2, 16]
    roots = [np.count_nonzero(np.diff(offset_map(x, c) > x)) for c in constants]
    yield claim("roots", identity(roots, np.greater(constants, 1)), roots=roots, c=constants)
    threshold = scipy.optimize.brentq(
        lambda db: offset_map(1e-9, dumer.c_from_ebn0(db)) - 1e-9, -20, 10
    )
    yield _as_printed("threshold", threshold)
    squares, means = [_mean_square_offset(4 * at) for at in x[::21]], offset_map(x[::21], 4)
    yield claim("moments", identity(squares, means, True), mean=means[-1], square=squares[-1])


def _simulated_flips(measured: Flips, point: int, flips: Formula) -> dict[str, Any] | None:
    """The simulation at one of its points, and the formulas there."""
    if not measured:
        return None
    m, db = measured["extrinsic"].code, measured["extrinsic"].x[point]
    counted = {rule: curve.at(db) for rule, curve in measured.items()}
    forms = {form: flips(db, flips=form) for form in ("printed", "proof", "heuristic")}
    is_fewer = all(point.ber_high < forms["printed"] for point in counted.values())
    star = q_function(np.sqrt(dumer.c_from_ebn0(db)))
    return {"m": m, "db": db, "is_fewer": is_fewer, "star": star} | counted | forms


def recursion(ber: Formula, flips: Formula, measured: Flips = None) -> Iterator[Claim]:
    """The forms of the flip probability `flips`, and of the formula `ber` that rests on it."""
    points = np.arange(-5, 9)
    yield claim(
        "recursion",
        identity(flips(points), flips(points, flips="proof"), numerical=True),
        printed=flips(-2),
        proved=flips(-2, flips="proof"),
        shift=np.abs(ber(points, flips="proof") / ber(points) - 1).max(),
        run=_simulated_flips(measured, 0, flips),
    )
    tightening = ber(points, m=128) / ber(points)
    yield claim("finite-tightens", order(tightening, 1), ratios=tightening)
    high, beyond = np.array([6, 7, 8]), 10  # the paper's figure ends at 8 dB
    meeting, later = (ber(db, m=128) / dumer.ml_lower_bound(db) for db in (high, beyond))
    coincides = _all_but_equal(meeting, np.ones(1))
    yield claim(
        "finite-meets-ml", coincides, db=high, ratios=list(meeting), beyond=beyond, later=later
    )


def high_snr(ber: Formula, flips: Formula, measured: Flips = None) -> Iterator[Claim]:
    """What the same two formulas tend to as c grows."""
    points = np.array([14, 17, 20])
    c = dumer.c_from_ebn0(points)
    star, steps = q_function(np.sqrt(c)), (1 / c).tolist()
    flipped, wrong = flips(points) / star, ber(points) / star
    limits = limit(flipped, 1, steps) & limit(wrong, 2, steps)
    run = _simulated_flips(measured, -1, flips)
    yield claim("high-snr-flips", limits, flipped=flipped[-1], wrong=wrong[-1], run=run)
    gains = 10 * np.log10(scipy.special.ndtri(ber(points)) ** 2 / 2) - points
    yield claim("gain", limit(gains, 3, steps), gains=list(gains))


def _all_but_equal(ours: Values, theirs: Values) -> Comparison:
    """Such strong words hold within the tolerance of a number, and differ beyond that of a rate."""
    close, loose = agreement(ours, theirs), agreement(ours, theirs, error_rates=True)
    if loose.finding is False:
        return loose
    return close if close.finding else Comparison(None, f"{close.rule} {loose.rule}")


def error_rate(curve: Curve, hopeless: Curve) -> Iterator[Claim]:
    """Figure 2, whose code is m, and the same code below the threshold."""
    above = curve.between(low=-5.9)
    raw = q_function(np.sqrt(dumer.c_from_ebn0(above.x) / (curve.code + 1)))
    yield claim("improves", order(above, raw), worst=(_ber([above]) / raw).max(initial=0))
    # A factor of 2 would be no test of 1/2.
    yield claim("below-threshold", agreement(hopeless, 0.5), curve=hopeless)
    soft, ml = dumer.bp_ber(curve.x), dumer.ml_lower_bound(curve.x)
    yield claim("soft-tight", _all_but_equal(curve, soft), ratios=ratio_span([curve], soft))
    yield claim("ml-tight", _all_but_equal(curve, ml), ratios=ratio_span([curve], ml))


def maximum_likelihood(curves: Sequence[Curve]) -> Iterator[Claim]:
    """Theorem 1, on short codes that are decoded exhaustively; each curve's code is m."""
    bounds = [dumer.ml_lower_bound(curve.x) for curve in curves]
    ratios = ratio_span(curves, bounds)
    yield claim("ml-bound", at_most(bounds, list(curves)), ratios=ratios, curves=curves)


def rules(timely_7: Curve, timely_17: Curve, settled_17: Curve) -> Iterator[Claim]:
    """Algorithms (7) and (17) after the paper's L iterations, and (17) left to settle."""
    early, echoing = (ratio_span([timely_17], _ber([other])) for other in (settled_17, timely_7))
    yield claim("iterations", agreement(timely_17, settled_17, True), ratios=early, db=timely_7.x)
    yield claim("simplified", _all_but_equal(timely_17, timely_7), ratios=echoing, db=timely_7.x)


def known_bits(curves: Sequence[Curve]) -> Iterator[Claim]:
    """Figure 3; each curve's code is its known fraction."""
    formulas = [dumer.bp_ber(curve.x, curve.code) for curve in curves]
    ratios = ratio_span(curves, formulas)
    yield claim("frozen-tight", _all_but_equal(list(curves), formulas), ratios=ratios)


def beliefs(moments: Mapping[str, Floats], snr: float) -> Iterator[Claim]:
    """Each rule's LLR mean and variance, (frames, 2), where Theorem 10 has cX = `snr`."""
    promised = [2 * snr, 4 * snr]
    fit = agreement([mean_interval(column) for column in moments["simplified"].T], promised)
    means = {rule: found.mean(axis=0).tolist() for rule, found in moments.items()}
    yield claim("llr-moments-17", fit, promised=promised, ours=means)


def ideal_rates(best: Callable[[int], OperatingPoint], integral: float) -> Iterator[Claim]:
    """Table 2 and its limit, from the `best` point for each b and the integral of (59) at c = 1."""
    least = {b: best(b) for b in _TABLE_2}
    for b, (rate, kappa, gap) in _TABLE_2.items():
        ours, theirs = least[b], dumer.operating_point_at_rate(float(rate), b)
        rounded = round(ours.ebn0_db, 4)
        gaps = [theirs.gap, ours.gap, 10 ** (rounded / 10) / math.log(2) - 1]
        fit = at_most(rounded, float(kappa)) & printed_number(theirs.ebn0_db, kappa, about=True)
        fit &= functools.reduce(operator.or_, (printed_number(one, gap) for one in gaps))
        yield claim("kappa", fit, b=b, rate=rate, kappa=kappa, gap=gap, ours=ours, theirs=theirs)
    exact = identity(1 / (4 * integral), math.log(2), numerical=True)
    trend = limit([point.gap for point in least.values()], 0, [1 / b for b in least])
    yield claim("limit", exact & trend, kappa=1 / (4 * integral))


def first_round(code: dumer.MultilevelCode) -> Iterator[Claim]:
    """Whether `code`, the paper's design with no anchor, has lost the lightest word of C_m."""
    last_inputs = np.zeros(code.k, np.uint8)
    last_inputs[np.cumsum([outer.k for outer in code.outer]) - 1 - code.anchor] = 1
    weight, m = int(code.encode(last_inputs).sum()), code.inner.m
    yield claim("first-round", order(m, weight), m=m, weight=weight)


def growth(curves: Sequence[Curve]) -> Iterator[Claim]:
    """Statement 1 as a trend; each curve's code is m, and they come in rising order."""
    levels, ends = [1e-2, 3e-3, 1e-3], (curves[-1], curves[0])
    long, short = ([curve.crossing(level, interpolate=True) for level in levels] for curve in ends)
    trend = order(long, short)
    yield claim("longer-is-better", trend, levels=levels, long=long, short=short, curves=curves)


def work(inner: Mapping[int, Floats], multilevel: Mapping[int, Floats]) -> Iterator[Claim]:
    """The check updates of some frames at each length n, for C_m and for the multilevel code."""
    for name, updates in [("work-inner", inner), ("work-multilevel", multilevel)]:
        n = np.concatenate([np.full(len(found), length) for length, found in updates.items()])
        fit = scipy.stats.linregress(np.log(n), np.log(np.hstack([*updates.values()]) / np.log(n)))
        exponent = fit.slope - 1.96 * fit.stderr, fit.slope + 1.96 * fit.stderr
        yield claim(name, at_most(exponent, 1) | agreement(exponent, 1), n=n, exponent=exponent)
