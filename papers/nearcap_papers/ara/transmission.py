"""The paper's ensembles on channels with errors, which it leaves to further research."""

from dataclasses import dataclass

import numpy as np

from nearcap import _checks
from nearcap.channels import Channel
from nearcap.decoders._check_node import MAX_ITERATIONS
from nearcap.montecarlo.experiment import Batch, Experiment, count_wrong, random_bits
from nearcap_papers.ara.code import ITERATIONS, Code
from nearcap_papers.ara.design import Design
from nearcap_papers.ara.expurgation import MAX_WEIGHT

_BITS_PER_BATCH = 2**19


@dataclass(frozen=True)
class Transmission(Experiment):
    """Random messages through `channel` and `Code.propagate`, averaged over the codes of a design.

    Each batch draws one code, so intervals are taken over codes. Message bits are counted.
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
