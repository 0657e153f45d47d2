"""One simulated point of a code that is given by its parity-check matrix."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import scipy.sparse

from nearcap import _checks
from nearcap.channels import BEC, Channel
from nearcap.decoders._simd import LANES
from nearcap.decoders.inactivation import Inactivation
from nearcap.decoders.peeling import Peeling
from nearcap.decoders.sum_product import SumProduct
from nearcap.errors import InputError
from nearcap.ldpc.encoder import SparseEncoder
from nearcap.montecarlo.experiment import Batch, Experiment, count_ones, optional

_BATCH_EDGES = 2**23
_MOST_UPDATES = 2**30  # of an edge in one frame: about half a second


@dataclass(frozen=True)
class LdpcTransmission(Experiment):
    """Random messages, of whose codewords the bits from `sent[0]` up to `sent[1]` are sent.

    Erasures are peeled, and any other channel gets sum-product. `encoder` is that of `H`. It is a
    field so that one elimination serves every point, batch and worker. With `elimination`
    "full", peeling is finished by inactivation, and a last output counts the inactive bits.
    """

    H: scipy.sparse.csr_array
    encoder: SparseEncoder = field(compare=False)
    sent: tuple[int, int]
    channel: Channel
    schedule: str
    iterations: int
    elimination: str = optional("none")

    def __post_init__(self) -> None:
        _checks.choice("elimination", self.elimination, ["none", "full"])
        if self.counters and not isinstance(self.channel, BEC):
            raise InputError("elimination must be 'none' unless the channel erases, got 'full'")

    @property
    def counter_names(self) -> tuple[str, ...]:
        return ("inactivations",) if self.elimination == "full" else ()

    def run_batch(self, rng: np.random.Generator) -> Batch:
        words = self.encoder.random_codewords(self._frames(), rng)
        llr, counted = self.channel.transmit(words, rng), self.encoder.message_positions
        llr[:, : self.sent[0]] = llr[:, self.sent[1] :] = 0
        if isinstance(self._decoder, SumProduct):
            return Batch(self._decoder.count_errors(llr, words, counted), len(counted))
        if isinstance(self._decoder, Inactivation):
            llr, inactive = self._decoder.decode_and_count(llr)
            left = count_ones((llr == 0)[:, counted])
            return Batch([left, inactive], [len(counted), self.encoder.n])
        return Batch(count_ones((self._decoder.decode(llr) == 0)[:, counted]), len(counted))

    @cached_property
    def _decoder(self) -> Peeling | SumProduct:
        if isinstance(self.channel, BEC):
            return Inactivation(self.H) if self.counters else Peeling(self.H)
        return SumProduct(self.H, self.schedule, self.iterations)

    def _frames(self) -> int:
        """Enough to keep the lanes busy, and few enough to end soon if every one of them fails."""
        passes = 1 if isinstance(self.channel, BEC) else self.iterations
        frames = min(_BATCH_EDGES, _MOST_UPDATES // passes) // max(self.encoder.n, self.H.nnz)
        return min(2**14, max(LANES, frames - frames % LANES))
