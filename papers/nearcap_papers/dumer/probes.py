"""Views into the decoders at work: their offsets, their LLRs and their work, frame by frame.

Each function sends `frames` random messages over AWGN at the true Eb/N0 `ebn0_db`.
"""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np
import scipy

from nearcap._arrays import Bits, Floats, Floats32
from nearcap.channels import AWGN
from nearcap.montecarlo.experiment import random_bits
from nearcap_papers.dumer.code import ITERATIONS, TOLERANCE, PairCode, Rule
from nearcap_papers.dumer.evolution import c_from_ebn0
from nearcap_papers.dumer.multilevel import MultilevelCode
from nearcap_papers.dumer.propagation import Propagation


def _frames(
    code: PairCode | MultilevelCode, ebn0_db: float, frames: int, rng: np.random.Generator
) -> Iterator[tuple[Bits, Floats32]]:
    channel = AWGN.from_ebn0(ebn0_db, code.rate)
    for message in random_bits(frames, code.k, rng):
        yield message, channel.transmit(code.encode(message), rng)


def offset_paths(
    code: PairCode, ebn0_db: float, frames: int, iterations: int, rng: np.random.Generator
) -> Floats:
    """The mean offset x after each iteration of (7); shape (frames, iterations)."""
    paths, state = np.empty((frames, iterations)), Propagation(code.m)
    for path, (message, llr) in zip(paths, _frames(code, ebn0_db, frames, rng), strict=True):
        state.start(llr)
        for step in range(iterations):
            state.iterate(1, 0.0)
            path[step] = np.mean(np.tanh(state.beliefs * (0.5 - message)))
    return paths


def amp_beliefs(llr: Floats32, known: Bits, c: float) -> Floats:
    """The m LLRs after 30 iterations of approximate message passing on one frame, (n,).

    That is algorithm (17) less its Onsager term. The LLRs of the `known` first bits mean nothing.
    """
    m, received = math.isqrt(2 * len(llr)), np.tanh(llr.astype(float) / 2)
    checks = scipy.spatial.distance.squareform(received[m:])
    offsets, before = received[:m], np.zeros(m)
    for _ in range(30):
        offsets[: len(known)] = 1.0 - 2.0 * known
        half_llrs = checks @ offsets - c * np.mean(1 - offsets**2) * before
        offsets, before = np.tanh(half_llrs), offsets
    return 2 * half_llrs


def belief_moments(
    code: PairCode,
    ebn0_db: float,
    frames: int,
    known: int,
    rule: Rule | Literal["amp"],
    rng: np.random.Generator,
) -> Floats:
    """The mean and variance of the unknown bits' LLRs, signed towards the truth; (frames, 2)."""
    moments = []
    for message, llr in _frames(code, ebn0_db, frames, rng):
        if rule == "amp":
            beliefs = amp_beliefs(llr, message[:known], float(c_from_ebn0(ebn0_db)))
        else:
            beliefs = code.beliefs(llr, message[:known], rule=rule).astype(float)
        beliefs = (beliefs * (1.0 - 2.0 * message))[known:]
        moments.append((beliefs.mean(), beliefs.var(ddof=1)))
    return np.array(moments)


def check_updates(
    code: PairCode | MultilevelCode, ebn0_db: float, frames: int, rng: np.random.Generator
) -> Floats:
    """How many checks the decoder updates until it has converged, in all its rounds; (frames,)."""
    state = Propagation(code.m if isinstance(code, PairCode) else code.inner.m)
    totals = [0]
    for _, llr in _frames(code, ebn0_db, frames, rng):
        state.start(llr)
        if isinstance(code, PairCode):
            state.iterate(ITERATIONS, TOLERANCE)
        else:
            code._run_rounds(state, 1)
        totals.append(state.updates)
    return np.diff(totals).astype(float)
