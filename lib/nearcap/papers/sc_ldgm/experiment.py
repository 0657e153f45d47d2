"""Error rates averaged over an ensemble."""

from dataclasses import dataclass

import numpy as np

from nearcap import _checks
from nearcap.channels import BEC, Channel
from nearcap.decoders._check_node import MAX_ITERATIONS, MESSAGE_LIMIT, largest_bias
from nearcap.decoders._simd import LANES
from nearcap.decoders.sliding_window import require_window
from nearcap.montecarlo.experiment import Batch, Experiment, count_wrong, random_bits
from nearcap.papers.sc_ldgm.code import require_whole_graph
from nearcap.papers.sc_ldgm.ensemble import Ensemble

_BITS_A_GRAPH = 2**17  # enough to dwarf the drawing of a graph
_BITS_A_BATCH = 2**20
_MOST_BITS_AT_ONCE = 2**28


@dataclass(frozen=True)
class EnsembleAverage(Experiment):
    """Draws code after code, and sends random messages through each. A frame is a whole chain.

    The frames of one code are one unit of the intervals. On the BEC the decoder is
    `LDGMCode.peel`, and a bit left erased is an error. Otherwise it is `LDGMCode.posterior`, with
    `iterations` and `delay`. Each of `limits` decodes the same noise and gives one output.
    """

    ensemble: Ensemble
    channel: Channel
    iterations: int | None = None
    delay: int | None = None
    limits: tuple[float, ...] = (MESSAGE_LIMIT,)

    def __post_init__(self) -> None:
        ensemble = self.ensemble
        if self.iterations is not None:
            _checks.integer("iterations", self.iterations, 1, MAX_ITERATIONS)
        delay = 2 * ensemble.memory if self.delay is None else _checks.integer("delay", self.delay)
        for limit in self.limits:
            largest_bias(limit)
        if ensemble.memory and not ensemble.tail_biting and not isinstance(self.channel, BEC):
            require_window(delay, ensemble.mean_ones + ensemble.n)
        else:
            require_whole_graph(ensemble.mean_ones, ensemble.blocks)

    @property
    def frames_per_code(self) -> int:
        """The frames sent through each drawn code."""
        length = self.ensemble.length
        if isinstance(self.channel, BEC):  # peeling takes one frame at a time
            return int(np.clip(_BITS_A_GRAPH // length, 2, 4 * LANES))
        groups = int(np.clip(_BITS_A_GRAPH // (LANES * length), 1, 4))
        return min(groups * LANES, _MOST_BITS_AT_ONCE // length)

    def run_batch(self, rng: np.random.Generator) -> Batch:
        frames = self.frames_per_code
        errors = []
        for _ in range(int(np.clip(_BITS_A_BATCH // (frames * self.ensemble.length), 1, 16))):
            code = self.ensemble.draw(rng)
            sent = random_bits(frames, code.k, rng)
            llr = self.channel.transmit(code.encode(sent), rng)
            results = (
                code.peel(llr)
                if isinstance(self.channel, BEC)
                else code.posterior(llr, self.iterations, self.delay, limit=limit)
                for limit in self.limits
            )
            errors.append([count_wrong(result, sent, self.channel) for result in results])
        return Batch(np.hstack(errors), code.k, frames_per_unit=frames)
