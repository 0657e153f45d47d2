"""A reader's own encoder and decoder, as a code that the Monte Carlo loop can run."""

from dataclasses import dataclass, field, replace
from typing import Any

import cloudpickle
import numpy as np

from nearcap import _checks
from nearcap._arrays import Bits
from nearcap.channels import Channel
from nearcap.codes import ChannelAt, Code
from nearcap.errors import InputError
from nearcap.montecarlo import Batch, Experiment, Simulator
from nearcap.montecarlo.experiment import count_ones, random_bits
from nearcap.montecarlo.point import Point
from nearcap.montecarlo.simulator import Finished, Results

_MEMBERS = ("k", "n", "encode", "decode")
_MAX_LENGTH = 10**8
_BITS_PER_BATCH, _MAX_FRAMES_PER_BATCH = 2**17, 1024


@dataclass(frozen=True)
class OwnTransmission(Experiment):
    """Random messages through `coder`. Only the sizes and the channel seed the messages and the
    noise, so two decoders of one code are compared on the same frames."""

    k: int
    n: int
    channel: Channel
    coder: Any = field(compare=False)

    def run_batch(self, rng: np.random.Generator) -> Batch:
        frames = max(1, min(_BITS_PER_BATCH // self.n, _MAX_FRAMES_PER_BATCH))
        messages = random_bits(frames, self.k, rng)
        # A copy, since an encoder may work in place.
        words = _returned_bits("encode", self.coder.encode(messages.copy()), frames, "n", self.n)
        llr = self.channel.transmit(words, rng)
        decoded = _returned_bits("decode", self.coder.decode(llr), frames, "k", self.k)
        return Batch(count_ones(decoded != messages), self.k)


def _returned_bits(method: str, result: Any, frames: int, size: str, bits: int) -> Bits:
    if np.shape(result) != (frames, bits):
        found = "None" if result is None else f"shape {np.shape(result)}"
        raise InputError(
            f"{method} must return one row for each frame, of shape (frames, {size}) = "
            f"({frames}, {bits}), got {found}"
        )
    return _checks.bits(f"the result of {method}", result)


class OwnCode(Code):
    """Describes any object with `k`, `n`, `encode` and `decode`."""

    coder: Any

    @classmethod
    def of(cls, coder: Any) -> "OwnCode":
        if missing := [name for name in _MEMBERS if not hasattr(coder, name)]:
            raise InputError(
                "code must be the name of a code, or an object with k, n, encode and decode, "
                f"got one of type {type(coder).__name__} without {', '.join(missing)}"
            )
        _checks.integer("k", coder.k, 1, _checks.integer("n", coder.n, 1, _MAX_LENGTH))
        return cls(coder=coder)

    def experiment(self, channel_at: ChannelAt) -> OwnTransmission:
        k, n = int(self.coder.k), int(self.coder.n)
        return OwnTransmission(k, n, channel_at(k / n), self.coder)

    def sent_bits(self, experiment: OwnTransmission) -> int:
        return experiment.n

    def pickling_error(self) -> Exception | None:
        """What keeps the object from being sent to a worker, if anything does."""
        try:
            cloudpickle.dumps(self.coder)
        except Exception as error:  # a reader's class may raise anything
            return error
        return None


class ForgetfulSimulator(Simulator):
    """Stores no counts. No fingerprint can see an edit to a reader's decoder."""

    def _results(self, points: list[Point], label: str, finished: Finished | None) -> Results:
        for point in points:
            point.identity = replace(point.identity, key=None)
        return super()._results(points, label, finished)
