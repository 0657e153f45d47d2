"""Section VII: what the paper reads from its simulations."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np
import scipy

from nearcap.montecarlo.curves import Curve
from nearcap_book.claims import Claim
from nearcap_book.comparisons import agreement, bound, limit, order, printed_number
from nearcap_book.plots import ENOUGH_ERRORS
from nearcap_book.text import located
from nearcap_papers.ara.beyond.floor import cycle_floor
from nearcap_papers.ara.claims.theory import claim
from nearcap_papers.ara.grids import below_limit
from nearcap_papers.ara.leads import LEVELS, Lead, lead_range, leads
from nearcap_papers.ara.sweeps import Sweep

USES = ["lengths", "outer_bits", "rate", "max_degree", "erasures"]
BASELINES = ("NSIRA", "LDPC")
FLOOR = (0.4, 0.5, 0.6, 0.7, 0.8)  # the fractions of the limit at which floors are judged
simulated = partial(claim, uses=USES, levels=LEVELS)


def _intervals(found: Sequence[Lead]) -> list[tuple[float, float]]:
    return [each.interval for each in found]


def _on_floor(curve: Curve, fractions: Sequence[float]) -> Curve:
    """The points at these fractions of the limit, which all lengths have in common."""
    x = [(1 - curve.code.rate) * fraction for fraction in fractions]
    return Curve(curve.code, x, [curve.at(each) for each in x])


def advantage(curves: Mapping[tuple[str, int], Curve], short: int, long: int) -> Iterator[Claim]:
    """`curves` have the outer code and are at design rate, as in Fig. 11."""

    def over(name: str, n: int, rate: str, baselines: Sequence[str] = BASELINES) -> list[Lead]:
        return [
            each for other in baselines for each in leads(curves[name, n], curves[other, n], rate)
        ]

    words = [*over("ARA", short, "fer", [*BASELINES, "ALDPC"]), *over("ARA", long, "fer")]
    bits = [*over("ARA", short, "ber", [*BASELINES, "ALDPC"]), *over("ARA", long, "ber")]
    ahead = order(0, _intervals(words + bits))
    yield simulated("ara-best", ahead, words=lead_range(words), bits=lead_range(bits))
    # The paper gives no truncation, so the long code may have its own or that of the short one.
    at_short, own = over("ARA", short, "ber"), over("ARA", long, "ber")
    kept = over("ARA, degrees kept", long, "ber")
    either = [
        (min(one[0], other[0]), max(one[1], other[1]))
        for one, other in zip(_intervals(own), _intervals(kept), strict=True)
    ]
    size = printed_number(_intervals(at_short) + either, "0.005", about=True)
    if size.finding is False and order(0, _intervals(at_short) + either).finding:
        size = size.left_open(
            "because other truncations, of the baselines too, would move the lead"
        )
    ranges = [lead_range(each) for each in (at_short, own, kept)]
    yield simulated("lead-nominal", size, ranges=ranges, short=short, long=long)


def floors(by_length: Sequence[Sweep]) -> Iterator[Claim]:
    """`by_length` has self-matched ARA of rate 1/2 at rising lengths, as in Fig. 12."""
    plain = [sweep.none for sweep in by_length]
    passes = max(curve.reaches(0.1, "fer", rising=True) for curve in plain)
    seen = [ends for curve in plain for ends in curve.between(0.35).intervals("fer")]
    yield simulated("word-floor", bound(0.1, seen), passes=located(passes, ".2f"))
    floor = [_on_floor(curve, FLOOR) for curve in plain]
    flat = agreement(floor[0].intervals("fer"), floor[-1].intervals("fer"), error_rates=True)
    tops = [curve.estimates[-1] for curve in floor]
    yield simulated("bit-floor", order(*floor[::-1]) & flat, p=floor[0].x[-1], tops=tops)
    whole = by_length[0].outer
    helped = _on_floor(whole, FLOOR[1:4])
    middle, tenth = (whole.reaches(level, "fer", rising=True) for level in (0.5, 0.1))
    slope = scipy.special.ndtri(0.1) / (tenth - middle)
    continued = scipy.special.ndtr(slope * (np.array(helped.x) - middle))
    above = order(10 * continued, helped.intervals("fer"))
    yield simulated("outer-floor", above, floor=helped, continued=continued[-1])


def puncturing(pairs: Sequence[tuple[Sweep, Sweep]]) -> Iterator[Claim]:
    """At each length, a punctured code and one designed for the rate, as in Fig. 14."""
    for name, decoder, rate in [("punctured-outer", 1, "fer"), ("punctured-plain", 0, "ber")]:
        gains = [each for cut, whole in pairs for each in leads(cut[decoder], whole[decoder], rate)]
        ahead = order(0, _intervals(gains))
        yield simulated(name, ahead, uses=[*USES, "high_rate"], gains=lead_range(gains))


def low_rate(by_length: Sequence[Sweep]) -> Iterator[Claim]:
    """`by_length` has bit-regular ALDPC codes, as in Fig. 15."""
    alone, helped = [], []
    for none, outer in by_length:
        floor = none.between(high=below_limit(none.code.design.n, none.code.rate, 8))
        for x in floor.x:
            if none.at(x).frame_errors >= ENOUGH_ERRORS:
                alone.append(none.at(x))
                helped.append(outer.at(x))
    left = np.median([one.fer / other.fer for one, other in zip(helped, alone, strict=True)] or 1)
    lower = order(*([(e.fer_low, e.fer_high) for e in points] for points in (helped, alone)))
    yield claim("aldpc-floor", lower, left=left, enough=ENOUGH_ERRORS)


def expurgation(*curves: Curve) -> Iterator[Claim]:
    """One self-matched ARA design with no outer code, expurgated up to rising weights."""
    p, design = FLOOR[-1] * (1 - curves[0].code.rate), curves[0].code.design
    weights, found = [curve.code.expurgate for curve in curves], [curve.at(p) for curve in curves]
    counted, beyond = (cycle_floor(design, p, each) for each in (weights, [20, 30, 40]))
    matches = agreement([(e.fer_low, e.fer_high) for e in found], counted, error_rates=True)
    values = {"weights": weights, "found": found, "counted": counted, "beyond": beyond[-1]}
    yield claim("expurgation", matches & limit(beyond, 0), p=p, **values)
