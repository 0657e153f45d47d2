"""Error rates averaged over an ensemble."""

from dataclasses import dataclass

import numpy as np

from nearcap import _checks
from nearcap._arrays import Bits, Floats32, Ints
from nearcap.channels import BEC, Channel
from nearcap.decoders._check_node import MAX_ITERATIONS, MESSAGE_LIMIT, largest_bias
from nearcap.decoders._simd import LANES
from nearcap.decoders.sliding_window import require_window
from nearcap.decoders.stalls import blocks_before_stall, doubt, tolerated_doubt
from nearcap.errors import InputError
from nearcap.montecarlo.experiment import Batch, Experiment, count_wrong, optional, random_bits
from nearcap_papers.sc_ldgm.code import LDGMCode, require_whole_graph
from nearcap_papers.sc_ldgm.ensemble import Ensemble

_COUNTERS = ("blocks_after_stall", "lost_blocks", "errors_when_lost", "errors_without_stall")
_BITS_A_GRAPH = 2**17  # enough to dwarf the drawing of a graph
_BITS_A_BATCH = 2**20
_MOST_BITS_AT_ONCE = 2**28


@dataclass(frozen=True)
class EnsembleAverage(Experiment):
    """Draws code after code, and sends random messages through each.

    A frame is a whole chain, and the frames of one code are one unit of the intervals. On the BEC
    the decoder is `LDGMCode.peel`, and a bit left erased is an error. Otherwise it is
    `LDGMCode.posterior`.

    Parameters
    ----------
    ensemble : Ensemble
        The codes to draw.
    channel : Channel
        The channel.
    iterations, delay : int, optional
        As for `LDGMCode.posterior`.
    limits : tuple of float, optional
        Largest LLRs that a check may send. Each decodes the same noise and gives one output.
    both_ways : bool, default False
        Whether the window stops at a stall, and `LDGMCode.rescue` then follows.
    abandon : bool, default False
        Whether the window just stops at a stall.
    chains_per_code : int, optional
        The frames sent through each drawn code, by default 16 for a long chain. Sixteen are decoded
        together, so with more a stalled chain holds up the others less.

    Notes
    -----
    A chain with memory and one limit has four counters. "blocks_after_stall" counts the blocks from
    the first pass's stall to the end, and "lost_blocks" those from the first stall to the last in
    the result. "errors_when_lost" counts the wrong bits in that stretch, and "errors_without_stall"
    those of a chain whose first pass did not stall.
    """

    ensemble: Ensemble
    channel: Channel
    iterations: int | None = None
    delay: int | None = None
    limits: tuple[float, ...] = (MESSAGE_LIMIT,)
    both_ways: bool = optional(False)
    abandon: bool = optional(False)
    chains_per_code: int | None = optional(None)

    def __post_init__(self) -> None:
        ensemble = self.ensemble
        if self.iterations is not None:
            _checks.integer("iterations", self.iterations, 1, MAX_ITERATIONS)
        delay = 2 * ensemble.memory if self.delay is None else _checks.integer("delay", self.delay)
        if self.chains_per_code is not None:
            _checks.integer("chains_per_code", self.chains_per_code, 1)
        for limit in self.limits:
            largest_bias(limit)
        has_window = ensemble.memory and not (ensemble.tail_biting or isinstance(self.channel, BEC))
        for name in ("both_ways", "abandon"):
            if _checks.flag(name, getattr(self, name)) and not has_window:
                raise InputError(
                    f"{name} must be false where no window slides, which is with memory 0, "
                    "tail-biting or erasures; got true"
                )
        if has_window:
            require_window(delay, ensemble.mean_ones + ensemble.n)
        else:
            require_whole_graph(ensemble.mean_ones, ensemble.blocks)

    @property
    def counter_names(self) -> tuple[str, ...]:
        return _COUNTERS if self.ensemble.memory and len(self.limits) == 1 else ()

    @property
    def frames_per_code(self) -> int:
        """The frames sent through each drawn code."""
        length = self.ensemble.length
        if self.chains_per_code:
            return min(self.chains_per_code, _MOST_BITS_AT_ONCE // length)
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
            errors.append(np.vstack([self._count(code, sent, llr, limit) for limit in self.limits]))
        blocks = self.ensemble.blocks
        bits = [code.k, blocks, blocks, code.k, code.k] if self.counters else code.k
        return Batch(np.hstack(errors), bits, frames_per_unit=frames)

    def _count(self, code: LDGMCode, sent: Bits, llr: Floats32, limit: float) -> list[Ints]:
        """The wrong bits in each frame, and then any counters."""
        window, abandon = (self.iterations, self.delay), self.abandon or self.both_ways
        if isinstance(self.channel, BEC):
            first = code.peel(llr)
        else:
            first = code.posterior(llr, *window, limit=limit, abandon=abandon)
        result = code.rescue(llr, first, *window, limit=limit) if self.both_ways else first
        if not self.counters:
            return [count_wrong(result, sent, self.channel)]
        k, memory, blocks = self.ensemble.k, self.ensemble.memory, self.ensemble.blocks
        tolerated = tolerated_doubt(llr[:, : code.k], k)
        is_doubtful = doubt(first, k) > tolerated
        late = blocks - blocks_before_stall(is_doubtful, memory)
        if self.both_ways:
            is_doubtful = doubt(result, k) > tolerated
        start, after = (blocks_before_stall(is_doubtful[:, ::way], memory) for way in (1, -1))
        places, shape = np.arange(blocks), (len(sent), blocks, k)
        is_lost = (start[:, None] <= places) & (places < blocks - after[:, None])
        wrong = count_wrong(result.reshape(shape), sent.reshape(shape), self.channel)
        total, lost, inside = (part.sum(axis=1) for part in (wrong, is_lost, wrong * is_lost))
        return [total, late, lost, inside, total * (late == 0)]
