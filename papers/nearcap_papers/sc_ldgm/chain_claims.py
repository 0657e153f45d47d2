"""The claims about terminated chains on the AWGN channel, Examples 4 to 6."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from operator import and_

from nearcap.channels import shannon_limit_db
from nearcap.montecarlo.curves import Curve
from nearcap_book.claims import Claim
from nearcap_book.comparisons import order, printed_number
from nearcap_book.text import listed, span
from nearcap_papers.sc_ldgm.block_claims import claim, last_points, on_their_floors

TARGET_BER = 1e-4
_LEVELS = (3e-2, 1e-2, 3e-3)
Located = Sequence[tuple[float, float]]  # an interval for each curve


def _at_shared_points(curves: Sequence[Curve]) -> list[Curve]:
    """Each curve at only those points that all of them have."""
    shared = sorted(set.intersection(*(set(curve.x) for curve in curves)))
    return [Curve(curve.code, shared, [curve.at(x) for x in shared]) for curve in curves]


def _earlier_waterfalls(name: str, *curves: Curve) -> Claim:
    """Whether each curve falls at a lower Eb/N0 than the next."""
    places = [[curve.crossing(level, interpolate=True) for level in _LEVELS] for curve in curves]
    found = listed(
        rf"{span(ends[1], 'dB')} for $\rho={curve.code.rho:g}$ with $m={curve.code.memory}$"
        for curve, ends in zip(curves, places, strict=True)
    )
    return claim(name, order(*places), places=found, levels=_LEVELS)


def memories(curves: Sequence[Curve]) -> Iterator[Claim]:
    """The curves of Fig. 9, shortest memory first."""
    chains = [curve for curve in curves if curve.code.memory]
    result = on_their_floors([curve.between(low=2) for curve in chains])
    yield claim("chain-floor", result, db=curves[-1].x[-1], points=last_points(chains))
    yield _earlier_waterfalls("chain-memory", *curves[::-1])


def densities(curves: Sequence[Curve]) -> Iterator[Claim]:
    """The curves of Fig. 10: rising densities at one memory, then the densest with more memory."""
    alike = [curve for curve in curves if curve.code.memory == curves[0].code.memory]
    result = order(*_at_shared_points([curve.between(low=1.7) for curve in alike[::-1]]))
    points = [curve.estimates[-1] for curve in alike]
    yield claim("chain-denser-floor", result, db=alike[0].x[-1], points=points)
    yield _earlier_waterfalls("chain-denser-waterfall", alike[0], alike[-1])
    yield _earlier_waterfalls("chain-dense-needs-memory", curves[-1], alike[-1])


def by_ebn0(curve: Curve) -> Curve:
    """A curve along the gap to its Shannon limit, as one along Eb/N0."""
    return replace(curve, x=[shannon_limit_db(curve.code.rate) + gap for gap in curve.x])


def gaps(curves: Sequence[Curve], located: Located = ()) -> str:
    """Where curves along the gap pass the paper's BER, in words: `located`, or else read off."""
    pairs = zip(curves, located or [curve.crossing(TARGET_BER) for curve in curves], strict=True)
    return listed(f"{span(ends, 'dB')} at rate {curve.code.rate:.2f}" for curve, ends in pairs)


def rates(curves: Sequence[Curve], located: Located = ()) -> Iterator[Claim]:
    """The curves of Fig. 11, along the gap to the Shannon limit, with `located` as in `gaps`."""
    result = on_their_floors([by_ebn0(curve.between(low=0.7)) for curve in curves])
    points = last_points([*map(by_ebn0, curves)])
    yield claim("rates-floor", result, db=round(curves[0].x[-1], 3), points=points)
    # The densities are ours, so a smaller gap than the printed one does not count against it.
    _, printed, _ = claim.printed("gap").split()
    found = located or [curve.crossing(TARGET_BER) for curve in curves]
    raised = [(max(low, float(printed)), max(high, float(printed))) for low, high in found]
    result = reduce(and_, (printed_number(ends, printed, about=True) for ends in raised))
    yield claim("gap", result, gaps=gaps(curves, found), fitted=bool(located))
