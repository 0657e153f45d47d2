"""The claims about simulated block codes and tail-biting chains, Examples 2 and 3."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import and_

import numpy as np

from nearcap.book.claims import Claim, rate_text
from nearcap.book.comparisons import CLOSE_RATES, Comparison, agreement, order
from nearcap.book.text import listed, number
from nearcap.channels import AWGN, BEC, BSC
from nearcap.montecarlo.curves import Curve, rates
from nearcap.papers.sc_ldgm import Ensemble, ber_bounds, density_evolution, error_floor

_TINY = 1e-300


def floor(curve: Curve) -> list[float]:
    """The lower bound at each Eb/N0 of a curve."""
    return [error_floor(curve.code, AWGN.from_ebn0(db, curve.code.rate)) for db in curve.x]


def on_their_floors(tails: Sequence[Curve]) -> Comparison:
    """Whether curves follow their lower bounds."""
    return agreement(list(tails), [floor(tail) for tail in tails], error_rates=True)


def last_points(curves: Sequence[Curve]) -> str:
    """Each curve's last BER, beside its lower bound."""
    return listed(f"{rate_text(c.estimates[-1])} against {number(floor(c)[-1])}" for c in curves)


def _block(code: Ensemble) -> tuple[int, int, float]:
    return code.n, code.k, code.density


def _excess(curve: Curve) -> tuple[list[float], np.ndarray]:
    """The upper bound along a curve, and the log of the BER over it."""
    channels = [AWGN.from_ebn0(db, curve.code.rate) for db in curve.x]
    upper = [ber_bounds(*_block(curve.code), channel)[1] for channel in channels]
    return upper, np.log(rates(curve.estimates, "ber")[0] + _TINY) - np.log(np.add(upper, _TINY))


def densities(curves: Sequence[Curve]) -> Iterator[Claim]:
    """The curves of Fig. 3, sparsest first."""
    uses = ["n", "k", "block_densities", "block_iterations", "ebn0_db"]
    tails = [curve.between(low=3.5) for curve in curves]
    falls = [curve.between(1, 2) for curve in curves]

    def claim(name: str, statement: str, printed: str, found: str, result: Comparison) -> Claim:
        parts = statement, printed, found, result
        return Claim(f"block-{name}", "Example 2", *parts, uses=uses, after_data=True)

    def at(db: float) -> str:
        return f"at {db} dB, by rising density, {listed(rate_text(c.at(db)) for c in curves)}"

    yield claim(
        "floor",
        "At high SNR belief propagation meets the lower bound",
        "match very well",
        f"at {curves[0].x[-1]:g} dB, {last_points(curves)}; judged from 3.5 dB",
        on_their_floors(tails),
    )
    yield claim(
        "denser-floor",
        "A higher density lowers the floor",
        "lowered",
        f"{at(4)}; judged from 3.5 dB",
        order(*tails[::-1]),
    )
    yield claim(
        "denser-waterfall",
        "A higher density worsens the waterfall",
        "typically worse",
        f"{at(1.5)}; judged from 1 to 2 dB",
        order(*falls),
    )
    apart, factors = [], []
    for curve, fall in zip(curves, falls, strict=True):
        upper, excess = _excess(curve)
        worst = int(np.argmax(np.where(np.isin(curve.x, fall.x), abs(excess), 0)))
        point, value = curve.estimates[worst], upper[worst]
        sides = (CLOSE_RATES * value, point) if excess[worst] > 0 else (point, value / CLOSE_RATES)
        apart += [order(list(CLOSE_RATES * np.array(floor(fall))), fall), order(*sides)]
        factors.append(number(np.exp(abs(excess[worst]))))
    yield claim(
        "bounds-loose",
        "At low SNR the bounds do not predict the simulation",
        "not predicted well",
        f"from 1 to 2 dB the simulation misses the upper bound by up to a factor of "
        f"{listed(factors)}; we ask that each bound be off by more than {CLOSE_RATES}",
        reduce(and_, apart),
    )
    upper, excess = _excess(curves[-1])
    worst = int(np.argmax(excess))
    point = curves[-1].estimates[worst]
    yield claim(
        "above-upper",
        "At the higher density, belief propagation is at some SNR worse than the MAP upper bound",
        "even worse than the upper bound",
        f"{rate_text(point)} against {number(upper[worst])} at {curves[-1].x[worst]:g} dB",
        order(upper[worst], point),
    )


def crossovers(curve: Curve) -> Iterator[Claim]:
    """A block code on the BSC, which the paper's bounds cover and its figures do not."""
    tail = curve.between(high=0.03)
    lower = [error_floor(curve.code, BSC(p)) for p in tail.x]
    yield Claim(
        "bsc-floor",
        "Abstract, Theorem 2",
        "On the BSC too, the lower bound is tight when the channel is good",
        "tight",
        f"with half ties it is {number(lower[-1])} at crossover {tail.x[-1]:g}, and the simulation "
        f"gives {rate_text(tail.estimates[-1])}; judged up to there",
        agreement(tail, lower, error_rates=True),
        uses=["n", "k", "rho", "block_iterations"],
        after_data=True,
    )


def _evolution(curve: Curve) -> list[float]:
    return [density_evolution(*_block(curve.code), erasure) for erasure in curve.x]


def erasures(curve: Curve) -> Iterator[Claim]:
    """The curve of Fig. 4."""
    uses = ["bec_n", "bec_k", "rho"]
    lower, upper = np.transpose([ber_bounds(*_block(curve.code), BEC(p)) for p in curve.x])
    mean, low, high = np.log(rates(curve.estimates, "ber") + _TINY)
    misses, factors = [], []
    for theory in np.log(np.array([_evolution(curve), lower, upper]) + _TINY):
        nearest = abs(np.clip(theory, low, high) - theory)
        misses.append((nearest.mean(), np.maximum(high - theory, theory - low).mean()))
        factors.append(number(np.exp(abs(mean - theory).mean()), 3))
    yield Claim(
        "evolution-predicts",
        "Example 3",
        "Density evolution predicts the simulation better than either bound",
        "more accurately",
        f"it is off by a mean factor of {factors[0]}, the lower bound by {factors[1]} and the "
        f"upper by {factors[2]}",
        order(misses[0], misses[1]) & order(misses[0], misses[2]),
        uses=uses,
    )
    knee, near = curve.between(0.46, 0.48), curve.between(high=0.48)
    yield Claim(
        "evolution-gap",
        "Example 3",
        "Near capacity the simulation departs from density evolution",
        "a significant gap",
        f"{rate_text(near.estimates[-1])} against {number(_evolution(near)[-1])} at "
        rf"$\alpha={near.x[-1]:g}$; from 0.46 to there we ask for a factor above {CLOSE_RATES}",
        order([CLOSE_RATES * value for value in _evolution(knee)], knee),
        uses=uses,
        after_data=True,
    )


def rings(curves: Sequence[Curve]) -> Iterator[Claim]:
    """The curves of Fig. 8, shortest memory first."""
    uses = ["bec_n", "bec_k", "rho", "bec_memories", "blocks"]
    yield Claim(
        "tail-biting-improves",
        "Example 3, continued",
        "Tail-biting chains improve with the memory",
        "improves slightly",
        r"at $\alpha=0.48$, by rising memory, "
        f"{listed(rate_text(curve.at(0.48)) for curve in curves)}; judged at 0.48 and 0.49, just "
        "below capacity, where the curves part",
        order(*(curve.between(0.48, 0.49) for curve in curves[::-1])),
        uses=uses,
        after_data=True,
    )
    yield Claim(
        "tail-biting-approaches",
        "Example 3, continued",
        "With more memory they approach density evolution",
        "approach",
        "the largest memory against density evolution, along the whole curve",
        agreement(curves[-1], _evolution(curves[-1]), error_rates=True),
        uses=uses,
    )
