"""What a simulated point is, and what one batch of it returns."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits, Ints
from nearcap.channels import BEC, Channel


@dataclass(frozen=True)
class Batch:
    """The errors in some frames.

    Parameters
    ----------
    errors : integer array of shape (frames,) or (outputs, frames)
        The wrong bits in each frame. One pass may give several outputs.
    bits : int, or array of shape (outputs,)
        The bits counted in a frame.
    weights : array of shape (frames,), optional
        The likelihood ratios of importance sampling.
    frames_per_unit : int
        Each run of so many frames, say those that share a drawn graph, is independent of all
        others.
    """

    errors: ArrayLike
    bits: ArrayLike
    weights: ArrayLike | None = None
    frames_per_unit: int = 1


class Experiment(ABC):
    """One point of a curve. A subclass is a frozen dataclass whose fields define it completely.

    Fields may be numbers, strings, None, sequences, arrays, sparse matrices and other
    dataclasses; those with `compare=False` are not part of the definition.

    The library cannot see edits to a subclass written outside it. So the counts of such a class
    are stored only if it sets `version`, which must change whenever its code does.
    """

    version: ClassVar[int | str | None] = None

    @property
    def counter_names(self) -> tuple[str, ...]:
        """The names of a batch's last outputs that count something other than errors, like stalls.

        The stopping rule ignores them. `Simulator.run_outputs` returns them in `Outputs.counters`.
        """
        return ()

    @property
    def counters(self) -> int:
        """How many such outputs there are."""
        return len(self.counter_names)

    @abstractmethod
    def run_batch(self, rng: np.random.Generator) -> Batch:
        """Simulate some frames, about 0.02 to 1 s of work.

        Parameters
        ----------
        rng : Generator
            The only source of randomness that the batch may use.

        Returns
        -------
        Batch
        """


def optional(default: Any) -> Any:
    """A field that defines a point only when it is set, so that adding it moves no other point."""
    return field(default=default, metadata={"optional": True})


def random_bits(frames: int, bits: int, rng: np.random.Generator) -> Bits:
    """Fair bits of shape (frames, bits)."""
    packed = rng.integers(0, 256, (frames, -(-bits // 8)), np.uint8)
    return np.unpackbits(packed, axis=1, count=bits)


def transmit(code: Any, channel: Channel, frames: int, rng: _checks.Seed) -> Ints:
    """Send random messages, and count the wrong message bits.

    Parameters
    ----------
    code : object
        It has a dimension `k`, `encode(messages)`, and `decode(llr)`, which returns messages.
    channel : AWGN, BEC, BSC or Discrete
    frames : int
        The number of messages.
    rng : int or Generator
        The source of randomness, or its seed.

    Returns
    -------
    integer array of shape (frames,)
    """
    rng = _checks.generator(rng)
    messages = random_bits(_checks.integer("frames", frames, 1), code.k, rng)
    decoded = code.decode(channel.transmit(code.encode(messages), rng))
    return count_ones(decoded != messages)


def count_ones(flags: NDArray[Any]) -> Ints:
    """The number of true entries along the last axis."""
    # Packing first is many times faster than summing booleans.
    return np.bitwise_count(np.packbits(flags, axis=-1)).sum(axis=-1, dtype=np.int64)


def count_wrong(llr: NDArray[Any], sent: Bits, channel: Channel) -> Ints:
    """In each frame, the bits whose LLR has the wrong sign.

    An LLR of 0 decides for bit 0, except on the BEC, where a bit left erased counts as an error.
    """
    wrong = (llr < 0) != sent.view(bool)
    return count_ones(wrong | (llr == 0) if isinstance(channel, BEC) else wrong)
