"""The claims about simulated block codes and tail-biting chains, Examples 2 and 3."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import and_

import numpy as np

from nearcap.channels import AWGN, BEC, BSC
from nearcap.montecarlo.curves import Curve, rates
from nearcap_book.claims import Claim, rate_text
from nearcap_book.comparisons import CLOSE_RATES, Comparison, agreement, order
from nearcap_book.text import listed, number
from nearcap_book.wording import Wording
from nearcap_papers.sc_ldgm import Ensemble, ber_bounds, density_evolution, error_floor

_TINY = 1e-300
claim = Wording("sc_ldgm")


def floor(curve: Curve) -> list[float]:
    """The lower bound at each Eb/N0 of a curve."""
    return [error_floor(curve.code, AWGN.from_ebn0(db, curve.code.rate)) for db in curve.x]


def on_their_floors(tails: Sequence[Curve]) -> Comparison:
    """Whether curves follow their lower bounds."""
    return agreement(list(tails), [floor(tail) for tail in tails], error_rates=True)


def last_points(curves: Sequence[Curve]) -> str:
    """Each curve's last BER, beside its lower bound."""
    bers, bounds = [rate_text(c.estimates[-1]) for c in curves], [floor(c)[-1] for c in curves]
    return f"{listed(bers)}, where the lower bound is {listed(map(number, bounds))}"


def _block(code: Ensemble) -> tuple[int, int, float]:
    return code.n, code.k, code.density


def _excess(curve: Curve) -> tuple[list[float], np.ndarray]:
    """The upper bound along a curve, and the log of the BER over it."""
    channels = [AWGN.from_ebn0(db, curve.code.rate) for db in curve.x]
    upper = [ber_bounds(*_block(curve.code), channel)[1] for channel in channels]
    return upper, np.log(rates(curve.estimates, "ber")[0] + _TINY) - np.log(np.add(upper, _TINY))


def densities(curves: Sequence[Curve]) -> Iterator[Claim]:
    """The curves of Fig. 3, sparsest first."""
    tails = [curve.between(low=3.5) for curve in curves]
    falls = [curve.between(1, 2) for curve in curves]

    db = curves[0].x[-1]
    yield claim("block-floor", on_their_floors(tails), db=db, points=last_points(curves))
    yield claim("block-denser-floor", order(*tails[::-1]), points=[c.at(4) for c in curves])
    yield claim("block-denser-waterfall", order(*falls), points=[c.at(1.5) for c in curves])
    apart, factors = [], []
    for curve, fall in zip(curves, falls, strict=True):
        upper, excess = _excess(curve)
        worst = int(np.argmax(np.where(np.isin(curve.x, fall.x), abs(excess), 0)))
        point, value = curve.estimates[worst], upper[worst]
        sides = (CLOSE_RATES * value, point) if excess[worst] > 0 else (point, value / CLOSE_RATES)
        apart += [order(list(CLOSE_RATES * np.array(floor(fall))), fall), order(*sides)]
        factors.append(np.exp(abs(excess[worst])))
    yield claim("block-bounds-loose", reduce(and_, apart), factors=factors, factor=CLOSE_RATES)
    upper, excess = _excess(curves[-1])
    worst = int(np.argmax(excess))
    point = curves[-1].estimates[worst]
    value, db = upper[worst], curves[-1].x[worst]
    yield claim("block-above-upper", order(value, point), db=db, point=point, upper=value)


def crossovers(curve: Curve) -> Iterator[Claim]:
    """A block code on the BSC, which the paper's bounds cover and its figures do not."""
    tail = curve.between(high=0.03)
    lower = [error_floor(curve.code, BSC(p)) for p in tail.x]
    result = agreement(tail, lower, error_rates=True)
    yield claim("bsc-floor", result, p=tail.x[-1], point=tail.estimates[-1], lower=lower[-1])


def _evolution(curve: Curve) -> list[float]:
    return [density_evolution(*_block(curve.code), erasure) for erasure in curve.x]


def erasures(curve: Curve) -> Iterator[Claim]:
    """The curve of Fig. 4."""
    lower, upper = np.transpose([ber_bounds(*_block(curve.code), BEC(p)) for p in curve.x])
    mean, low, high = np.log(rates(curve.estimates, "ber") + _TINY)
    misses, factors = [], []
    for theory in np.log(np.array([_evolution(curve), lower, upper]) + _TINY):
        nearest = abs(np.clip(theory, low, high) - theory)
        misses.append((nearest.mean(), np.maximum(high - theory, theory - low).mean()))
        factors.append(np.exp(abs(mean - theory).mean()))
    result = order(misses[0], misses[1]) & order(misses[0], misses[2])
    yield claim("evolution-predicts", result, factors=factors)
    knee, near = curve.between(0.46, 0.48), curve.between(high=0.48)
    result = order([CLOSE_RATES * value for value in _evolution(knee)], knee)
    last = {"p": near.x[-1], "point": near.estimates[-1], "evolved": _evolution(near)[-1]}
    yield claim("evolution-gap", result, None, factor=CLOSE_RATES, **last)


def rings(curves: Sequence[Curve]) -> Iterator[Claim]:
    """The curves of Fig. 8, shortest memory first."""
    result = order(*(curve.between(0.48, 0.49) for curve in curves[::-1]))
    yield claim("tail-biting-improves", result, points=[curve.at(0.48) for curve in curves])
    longest = curves[-1]
    result = agreement(longest, _evolution(longest), error_rates=True)
    evolved = density_evolution(*_block(longest.code), 0.48)
    yield claim("tail-biting-approaches", result, point=longest.at(0.48), evolved=evolved)
