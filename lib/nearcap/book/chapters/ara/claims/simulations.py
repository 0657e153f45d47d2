"""Section VII: what the paper reads from its simulations."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from nearcap.book.chapters.ara.plan import FLOOR, LEVELS, below_limit
from nearcap.book.chapters.ara.sweeps import Lead, Sweep, lead_range, leads
from nearcap.book.claims import Claim, rate_text
from nearcap.book.comparisons import agreement, bound, order, printed_number
from nearcap.book.plots import ENOUGH_ERRORS
from nearcap.book.text import listed, number
from nearcap.montecarlo.curves import Curve

USES = ["lengths", "outer_bits", "rate", "max_degree"]
RIVALS = ("NSIRA", "LDPC")
ALONG = {
    rate: f"at {name} {max(LEVELS[rate])} to {min(LEVELS[rate])}"
    for rate, name in [("fer", "word erasure rates"), ("ber", "bit erasure rates")]
}


def _intervals(found: Sequence[Lead]) -> list[tuple[float, float]]:
    return [each.interval for each in found]


def _on_floor(curve: Curve, shares: Sequence[float]) -> Curve:
    """The points at these shares of the limit, which all lengths have in common."""
    x = [(1 - curve.code.rate) * share for share in shares]
    return Curve(curve.code, x, [curve.at(each) for each in x])


def advantage(curves: Mapping[tuple[str, int], Curve], short: int, long: int) -> Iterator[Claim]:
    """`curves` have the outer code and are at design rate, as in Fig. 11."""

    def over(name: str, n: int, rate: str, rivals: Sequence[str] = RIVALS) -> list[Lead]:
        return [each for rival in rivals for each in leads(curves[name, n], curves[rival, n], rate)]

    words = [*over("ARA", short, "fer", [*RIVALS, "ALDPC"]), *over("ARA", long, "fer")]
    bits = [*over("ARA", short, "ber", [*RIVALS, "ALDPC"]), *over("ARA", long, "ber")]
    yield Claim(
        "ara-best",
        "Sections VII-C and VIII",
        "At design rate 1/2, self-matched ARA leads the other ensembles throughout the waterfall",
        "the best",
        f"over NSIRA and LDPC at both lengths, and self-matched ALDPC at the shorter, it leads by "
        f"{lead_range(words)} {ALONG['fer']}, and by {lead_range(bits)} {ALONG['ber']}",
        order(0, _intervals(words + bits)),
        uses=USES,
        kind="error",
    )
    # The paper gives no truncation, so the long code may have its own or that of the short one.
    at_short, own, kept = (
        over(name, n, "ber")
        for name, n in [("ARA", short), ("ARA", long), ("ARA, degrees kept", long)]
    )
    either = [
        (min(one[0], other[0]), max(one[1], other[1]))
        for one, other in zip(_intervals(own), _intervals(kept), strict=True)
    ]
    found = (
        f"{ALONG['ber']} it is {lead_range(at_short)} at $n = {short}$; at $n = {long}$ it is "
        f"{lead_range(own)} with our truncation, and {lead_range(kept)} if ARA keeps the shorter "
        "code's, so we allow anything between those"
    )
    size = printed_number(_intervals(at_short) + either, "0.005", about=True)
    if size.finding is False and order(0, _intervals(at_short) + either).finding:
        size = size.left_open("because other truncations, of the rivals too, would move the lead")
    yield Claim(
        "lead-nominal",
        "Section VII-C",
        "ARA tolerates roughly 0.005 more erasures than NSIRA and LDPC, similarly at both lengths",
        "roughly 0.005",
        found,
        size,
        uses=USES,
        kind="wording",
        after_data=True,
    )


def floors(by_length: Sequence[Sweep]) -> Iterator[Claim]:
    """`by_length` has self-matched ARA of rate 1/2 at rising lengths, as in Fig. 12."""
    plain = [sweep.none for sweep in by_length]
    passes = max(curve.reaches(0.1, "fer", rising=True) for curve in plain)
    yield Claim(
        "word-floor",
        "Fig. 12",
        "Without the outer code, the word erasure rate of ARA never goes below 10% in the plot",
        "10%",
        f"it does so only below $p = {passes:.2f}$; we judge all lengths from $p = 0.35$ up, which "
        "takes in every waterfall",
        bound(0.1, [ends for curve in plain for ends in curve.between(0.35).intervals("fer")]),
        uses=USES,
        kind="wording",
        after_data=True,
    )
    floor = [_on_floor(curve, FLOOR.tolist()) for curve in plain]
    yield Claim(
        "bit-floor",
        "Section VII-A",
        "The bit erasure rate falls as the length grows, while the word erasure rate does not",
        "only the first vanishes",
        f"along the floor; at $p = {floor[0].x[-1]:g}$ the first is "
        f"{listed(number(c.estimates[-1].ber) for c in floor)}, and the second "
        f"{listed(number(c.estimates[-1].fer) for c in floor)}",
        order(*floor[::-1])
        & agreement(floor[0].intervals("fer"), floor[-1].intervals("fer"), error_rates=True),
        uses=USES,
        kind="error",
    )
    alone, helped = (_on_floor(curve, FLOOR[1:4].tolist()) for curve in by_length[0])
    bits = helped.code.design.outer_bits
    escaping = [(low / 2**bits, high / 2**bits) for low, high in alone.intervals("fer")]
    yield Claim(
        "outer-floor",
        "Section VII-C",
        "With the outer code, small stopping sets still leave a word erasure floor",
        "a floor",
        f"at $n = {helped.code.design.n}$ and $p = {helped.x[-1]:g}$ it is "
        f"{rate_text(helped.estimates[-1], 'fer')}; we set it against $2^{{-{bits}}}$ times the "
        "floor without the outer code",
        agreement(helped.intervals("fer"), escaping, error_rates=True),
        uses=USES,
        kind="error",
    )


def puncturing(pairs: Sequence[tuple[Sweep, Sweep]]) -> Iterator[Claim]:
    """At each length, a punctured code and one designed for the rate, as in Fig. 14."""
    for name, decoder, rate, condition in [
        ("outer", 1, "fer", "With the outer code"),
        ("plain", 0, "ber", "Without the outer code too"),
    ]:
        gains = [each for cut, whole in pairs for each in leads(cut[decoder], whole[decoder], rate)]
        yield Claim(
            f"punctured-{name}",
            "Fig. 14",
            f"{condition}, puncturing beats designing for rate 0.7",
            "an advantage",
            f"{ALONG[rate]} it tolerates {lead_range(gains)} more erasures, at the two lengths",
            order(0, _intervals(gains)),
            uses=[*USES, "high_rate"],
            kind="wording",
        )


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
    yield Claim(
        "aldpc-floor",
        "Fig. 15",
        "The outer code lowers the floor of the ALDPC codes",
        "significantly",
        f"at the points below the waterfall where {ENOUGH_ERRORS} or more words fail without it, "
        f"it leaves a median of {left:.1%} of the failures",
        order(*([(e.fer_low, e.fer_high) for e in points] for points in (helped, alone))),
        uses=["lengths", "outer_bits", "low_rate"],
        kind="error",
    )


def expurgation(drawn: Curve, mended: Curve) -> Iterator[Claim]:
    """Self-matched ARA with no outer code, before and after expurgation."""
    before, after = (_on_floor(curve, FLOOR.tolist()) for curve in (drawn, mended))
    yield Claim(
        "expurgation",
        "Section VII-C",
        "Expurgating stopping sets of low weight lowers the word erasure floor",
        "arbitrarily low",
        f"at $p = {after.x[-1]:g}$ it falls from {rate_text(before.estimates[-1], 'fer')} to "
        f"{rate_text(after.estimates[-1], 'fer')}; going lower takes a longer code",
        order(after.intervals("fer"), before.intervals("fer")),
        uses=["lengths"],
        kind="error",
    )
