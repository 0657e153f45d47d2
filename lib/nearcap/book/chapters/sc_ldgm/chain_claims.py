"""The claims about terminated chains on the AWGN channel, Examples 4 to 6."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from operator import and_

from nearcap.book.chapters.sc_ldgm.block_claims import last_points, on_their_floors
from nearcap.book.claims import Claim, rate_text
from nearcap.book.comparisons import Comparison, order, printed_number
from nearcap.book.text import listed, span
from nearcap.channels import shannon_limit_db
from nearcap.montecarlo.curves import Curve

PRINTED_GAP = "0.7"
TARGET_BER = 1e-4
_LEVELS = (3e-2, 1e-2, 3e-3)


def at_full_length(is_full: bool, claims: Iterable[Claim]) -> Iterator[Claim]:
    """Shortened chains lose rate and seldom stall, so they can show a claim but not judge it."""
    for claim in claims:
        unjudged = claim.comparison.left_open("on chains this short")
        yield claim if is_full else replace(claim, comparison=unjudged)


def _earlier_waterfalls(*curves: Curve) -> tuple[str, Comparison]:
    """Whether each curve falls at a lower Eb/N0 than the next."""
    places = [[curve.crossing(level, interpolate=True) for level in _LEVELS] for curve in curves]
    found = listed(
        rf"{span(ends[1], 'dB')} for $\rho={curve.code.rho:g}$, $m={curve.code.memory}$"
        for curve, ends in zip(curves, places, strict=True)
    )
    return f"BER passes 0.01 at {found}; judged at BER {listed(_LEVELS)}", order(*places)


def memories(curves: Sequence[Curve]) -> Iterator[Claim]:
    """The curves of Fig. 9, shortest memory first."""
    uses = ["n", "k", "rho", "memories", "blocks", "ebn0_db"]
    uses += ["block_iterations", "window_iterations"]
    chains = [curve for curve in curves if curve.code.memory]
    yield Claim(
        "chain-floor",
        "Example 4",
        "At high SNR the window decoder meets the lower bound",
        "matches well",
        f"at {curves[0].x[-1]:g} dB, {last_points(chains)}; judged from 2 dB",
        on_their_floors([curve.between(low=2) for curve in chains]),
        uses=uses,
        after_data=True,
    )
    yield Claim(
        "chain-memory",
        "Example 4",
        "A chain's waterfall is better than the block code's, and improves with the memory",
        "better; improves",
        *_earlier_waterfalls(*curves[::-1]),
        uses=uses,
        after_data=True,
    )


def densities(curves: Sequence[Curve]) -> Iterator[Claim]:
    """The curves of Fig. 10: rising densities at one memory, then the densest with more memory."""
    uses = ["n", "k", "floor_codes", "rate_loss", "window_iterations", "ebn0_db"]
    alike = [curve for curve in curves if curve.code.memory == curves[0].code.memory]

    def claim(name: str, statement: str, printed: str, found: str, result: Comparison) -> Claim:
        parts = statement, printed, found, result
        return Claim(f"chain-{name}", "Example 5", *parts, uses=uses, after_data=True)

    yield claim(
        "denser-floor",
        "A higher density lowers the floor",
        "lowered",
        f"at {alike[0].x[-1]:g} dB, by rising density, "
        f"{listed(rate_text(curve.estimates[-1]) for curve in alike)}; judged from 1.7 dB",
        order(*(curve.between(low=1.7) for curve in alike[::-1])),
    )
    yield claim(
        "denser-waterfall",
        "At a fixed memory, the densest code has a worse waterfall than the sparsest",
        "typically worse",
        *_earlier_waterfalls(alike[0], alike[-1]),
    )
    yield claim(
        "dense-needs-memory",
        "More memory wins back the waterfall of a dense code",
        "$m$ should be large",
        *_earlier_waterfalls(curves[-1], alike[-1]),
    )


def by_ebn0(curve: Curve) -> Curve:
    """A curve along the gap to its Shannon limit, as one along Eb/N0."""
    return replace(curve, x=[shannon_limit_db(curve.code.rate) + gap for gap in curve.x])


def gaps(curves: Sequence[Curve]) -> str:
    """Where curves along the gap pass the paper's BER, in words."""
    return listed(f"{span(c.crossing(TARGET_BER), 'dB')} at rate {c.code.rate:.2f}" for c in curves)


def rates(curves: Sequence[Curve]) -> Iterator[Claim]:
    """The curves of Fig. 11, along the gap to the Shannon limit."""
    uses = ["k", "rate_codes", "rate_memory", "rate_blocks", "window_iterations"]
    yield Claim(
        "rates-floor",
        "Example 6",
        "At every rate the curve drops to its lower bound",
        "drop down to the bounds",
        f"{curves[0].x[-1]:g} dB from the limit, {last_points([*map(by_ebn0, curves)])}; "
        "judged from a gap of 0.7 dB",
        on_their_floors([by_ebn0(curve.between(low=0.7)) for curve in curves]),
        uses=uses,
        after_data=True,
    )
    # The densities are ours, so a smaller gap than the printed one does not count against it.
    found = [curve.crossing(TARGET_BER) for curve in curves]
    raised = [(max(low, float(PRINTED_GAP)), max(high, float(PRINTED_GAP))) for low, high in found]
    yield Claim(
        "gap",
        "Example 6",
        "BER $10^{-4}$ is reached about 0.7 dB from the Shannon limit, or nearer, at every rate",
        f"about {PRINTED_GAP} dB",
        f"the gap is {gaps(curves)}",
        reduce(and_, (printed_number(ends, PRINTED_GAP, about=True) for ends in raised)),
        uses=uses,
    )
