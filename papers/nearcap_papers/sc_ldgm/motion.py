"""The moving picture: a window that passes along a chain, stalls, and returns from the far end."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nearcap._arrays import ArrayLike, Bools, Floats32, Ints
from nearcap.channels import AWGN, shannon_limit_db
from nearcap.decoders import SlidingWindow
from nearcap.decoders.stalls import blocks_before_stall, doubt, tolerated_doubt
from nearcap_book.motion import Scene
from nearcap_papers.sc_ldgm import Ensemble

_RECEIVED, _IN_WINDOW, _DOUBTFUL, _DECIDED = -2, 0, 1, 2  # the styles of a block's bar
_NO_DOT = -1
_KEYS = {
    _RECEIVED: "as received",
    _IN_WINDOW: "in the window",
    _DECIDED: "decided",
    _DOUBTFUL: "decided, but doubtful",
}
_MILDER_DB = 0.4


class _Step(NamedTuple):
    """One picture: a sentence, each block's wrong bits and style, and the window's blocks."""

    words: str
    wrong: Ints
    styles: Ints
    window: Ints


class _NoisyChain:
    """One message and one pattern of noise, which can be played at any strength."""

    def __init__(self, ensemble: Ensemble, iterations: int, rng: np.random.Generator) -> None:
        code, self.ensemble = ensemble.draw(rng), ensemble
        self.window = SlidingWindow(code.taps, iterations=iterations, abandon=True)
        self.sent = rng.integers(0, 2, (ensemble.blocks, ensemble.k))
        self.signal = 1 - 2.0 * code.encode(self.sent.ravel())
        self.noise = rng.normal(size=code.n)

    def received(self, ebn0_db: ArrayLike) -> list[Floats32]:
        """The LLRs of the message and of the parity, with a row for each Eb/N0."""
        sigma = np.c_[[AWGN.from_ebn0(db, self.ensemble.rate).sigma for db in np.ravel(ebn0_db)]]
        llr = 2 * (self.signal + sigma * self.noise) / sigma**2
        return np.split(llr.astype(np.float32), [self.sent.size], axis=1)

    def is_doubtful(self, posterior: Floats32, message: Floats32) -> Bools:
        return doubt(posterior, self.ensemble.k) > tolerated_doubt(message, self.ensemble.k)

    def stall(self, posterior: Floats32, message: Floats32) -> Ints:
        return blocks_before_stall(self.is_doubtful(posterior, message), self.ensemble.memory)

    def mildest_stall(self) -> tuple[float, int]:
        """About the highest Eb/N0 at which the window stalls, and the block where it does."""
        db = shannon_limit_db(self.ensemble.rate) - 0.5
        for step in (0.3, 0.02):
            tried = db + step * np.arange(16)
            message, parity = self.received(tried)
            stalls = self.stall(self.window.decode(message, parity), message)
            last = np.flatnonzero(stalls < self.ensemble.blocks).max(initial=0)
            db = float(tried[last])
        return db, int(stalls[last])


def _steps(chain: _NoisyChain, db: float) -> Iterator[_Step]:
    message, parity = chain.received(db)
    forward: list[Floats32] = []
    backward: list[Floats32] = []
    first = chain.window.decode(message, parity, views=forward)
    second = chain.window.rescue(message, parity, first, views=backward)
    llr, places = message.reshape(chain.sent.shape).copy(), np.arange(len(chain.sent))
    styles, [stall] = np.full(len(places), _RECEIVED), chain.stall(first, message)

    def step(words: str, inside: Ints) -> _Step:
        wrong = np.count_nonzero((llr < 0) != chain.sent, axis=1)
        shown = np.where(np.isin(places, inside[1:]), _IN_WINDOW, styles)
        return _Step(f"{words} Wrong bits in the chain: {wrong.sum():,}.", wrong, shown, inside)

    yield step(f"The chain arrives at Eb/N0 = {db:.2f} dB.", places[:0])
    passes = [("", forward, first, places), (" from the far end", backward, second, places[::-1])]
    for way, views, result, order in passes:
        [is_doubtful] = chain.is_doubtful(result, message)
        for done, view in enumerate(views):
            inside = order[done : done + len(view)]
            if way:  # the blocks before the stall were released long ago
                inside = inside[inside >= stall]
            llr[inside], block = view[: len(inside)], inside[0]
            styles[block] = _DOUBTFUL if is_doubtful[block] else _DECIDED
            but = ", but doubts it" if is_doubtful[block] else ""
            yield step(f"At {db:.2f} dB the window{way} decides block {block + 1}{but}.", inside)
        if views:
            llr[:] = result.reshape(llr.shape)
            has_stalled = chain.stall(result, message)[0] < len(places)
            ending = "has stalled" if has_stalled else "has finished"
            yield step(f"The window{way} {ending}.", places[:0])


def window_scene(ensemble: Ensemble, iterations: int, rng: np.random.Generator) -> Scene:
    """One chain with the same noise at two strengths, the second just enough to stall it."""
    for _ in range(3):  # a stall in the middle shows most
        chain = _NoisyChain(ensemble, iterations, rng)
        db, stall = chain.mildest_stall()
        if 0.2 <= stall / ensemble.blocks <= 0.7:
            break
    steps = [*_steps(chain, db + _MILDER_DB), *_steps(chain, db)]
    words, wrong, styles, windows = zip(*steps, strict=True)
    scene = Scene("Step of the decoder", words, still=ensemble.blocks // 3, seconds=16)
    x = "block of the chain", 0.5, ensemble.blocks + 0.5
    panel = scene.panel(x, ("wrong bits", 0, 1.1 * np.max(wrong) + 1), wide=True)
    ends = [(min(w) + 0.5, max(w) + 1.5) if len(w) else (np.nan, np.nan) for w in windows]
    panel.band(*np.transpose(ends))
    blocks = np.arange(1, ensemble.blocks + 1)
    panel.bars(blocks, np.array(wrong), _KEYS, np.array(styles))
    panel.dots(blocks, 0, style=np.where(np.array(styles) == _DECIDED, _DECIDED, _NO_DOT), size=6)
    return scene
