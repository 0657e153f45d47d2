"""The paper's ensembles on channels with errors, which it leaves to further research."""

from dataclasses import dataclass

import numpy as np

from nearcap import _checks
from nearcap.channels import Channel
from nearcap.decoders._check_node import MAX_ITERATIONS
from nearcap.montecarlo.experiment import Batch, Experiment, count_wrong, random_bits
from nearcap_papers.ara.beyond.expurgation import MAX_WEIGHT
from nearcap_papers.ara.code import ITERATIONS, Code
from nearcap_papers.ara.design import Design

_BITS_PER_BATCH = 2**19


@dataclass(frozen=True)
class Transmission(Experiment):
    """Random messages through a channel and `Code.propagate`, averaged over a design's codes.

    Each batch draws one code, so intervals are taken over codes. Message bits are counted.

    Parameters
    ----------
    design : Design
        The numbers of nodes of each degree.
    channel : Channel
        Any binary-input channel.
    iterations : int
        The largest number of sum-product iterations.
    expurgate : int
        The weight up to which cycles are expurgated, as in `Code`; 0 for none.
    """

    design: Design
    channel: Channel
    iterations: int = ITERATIONS
    expurgate: int = 0

    def __post_init__(self) -> None:
        _checks.instance("design", self.design, Design)
        _checks.integer_fields(self, iterations=(1, MAX_ITERATIONS), expurgate=(0, MAX_WEIGHT))

    def run_batch(self, rng: np.random.Generator) -> Batch:
        code = Code(self.design, rng, self.expurgate)
        frames = min(max(16, _BITS_PER_BATCH // code.n), 256)
        messages = random_bits(frames, code.k, rng)
        llr = code.propagate(self.channel.transmit(code.encode(messages), rng), self.iterations)
        return Batch(count_wrong(llr, messages, self.channel), code.k, frames_per_unit=frames)
