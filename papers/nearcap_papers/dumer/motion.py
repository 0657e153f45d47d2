"""The moving picture: the offsets of single bits, iteration by iteration."""

from collections.abc import Mapping

import numpy as np

from nearcap._arrays import Bits, Floats, Ints
from nearcap.channels import AWGN
from nearcap_book.motion import Scene
from nearcap_book.text import listed
from nearcap_papers.dumer import PairCode, c_from_ebn0, fixed_point

ITERATIONS = 14
SHOWN_BITS = 160
_ATTEMPTS = 20


def offsets(code: PairCode, sent: Bits | Ints, ebn0_db: float, rng: np.random.Generator) -> Floats:
    """The offsets of one frame, as received and after each iteration; (ITERATIONS + 1, m).

    A flip would hide the point of the picture, so above the threshold the noise is drawn again, a
    few times at most, if the frame flips.
    """
    channel = AWGN.from_ebn0(ebn0_db, code.rate)
    for _ in range(_ATTEMPTS):
        llr = channel.transmit(code.encode(sent), rng)
        later = [code.beliefs(llr, iterations=count + 1) for count in range(ITERATIONS)]
        trace = np.tanh(np.array([llr[: code.m], *later], float) / 2)
        if c_from_ebn0(ebn0_db) <= 1 or _wrong(trace[-1], sent) < 0.5:
            break
    return trace


def ending(traces: Mapping[float, Floats], sent: Bits | Ints) -> str:
    """A sentence that says where most bits end up wrong, if they do in any of the `traces`."""
    flipped = [_decibels(db) for db, trace in traces.items() if _wrong(trace[-1], sent) > 0.5]
    return f"At {listed(flipped)}, most bits of this frame end up wrong." if flipped else ""


def scene(traces: Mapping[float, Floats], sent: Bits | Ints) -> Scene:
    """One panel for each Eb/N0 in dB, from its `offsets` for the message `sent`, (m,)."""
    shown = np.argsort(sent[:SHOWN_BITS], kind="stable")  # the zeros on the left
    steps = [_narration(step, traces, sent) for step in range(ITERATIONS + 1)]
    picture = Scene("Iteration", steps, still=-1)
    for db, trace in traces.items():
        c = float(c_from_ebn0(db))
        panel = picture.panel(
            ("bits, sorted by the value sent", -1, len(shown), {}),
            ("offset", -1.05, 1.05),
            title=f"{_decibels(db)}, {'above' if c > 1 else 'below'} the threshold",
            height=180,
        )
        goal = np.multiply([1, -1], fixed_point(c))
        panel.segments(-1, goal, len(shown), goal, "fixed point ±x*", style=6, dashed=True, size=1)
        names = {0: "a zero was sent", 1: "a one was sent"}
        panel.dots(np.arange(len(shown)), trace[:, shown], names, style=sent[shown], size=4)
    return picture


def _narration(step: int, traces: Mapping[float, Floats], sent: Bits | Ints) -> str:
    when = f"After iteration {step}" if step else "As received"
    parts = (f"{_wrong(trace[step], sent):.0%} at {_decibels(db)}" for db, trace in traces.items())
    return f"{when}, the fraction of wrong bits is {listed(parts)}."


def _wrong(offsets: Floats, sent: Bits | Ints) -> float:
    return float(np.mean((offsets < 0) != sent))


def _decibels(db: float) -> str:
    return f"{db:g} dB".replace("-", "−")
