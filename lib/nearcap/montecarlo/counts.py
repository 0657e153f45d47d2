"""A batch reduced to its frames in error, and the bytes that the store keeps of it."""

import zlib
from dataclasses import dataclass

import numpy as np

from nearcap import _checks
from nearcap._arrays import Floats, Ints
from nearcap.errors import InputError
from nearcap.montecarlo.experiment import Batch


@dataclass(frozen=True)
class Counts:
    """`bits` has one entry an output. The last four arrays have one entry a frame in error."""

    frames: int
    frames_per_unit: int
    bits: Ints
    output: Ints
    frame: Ints
    errors: Ints
    weight: Floats

    @classmethod
    def of(cls, batch: Batch) -> "Counts":
        """Check a batch and reduce it."""
        errors = np.atleast_2d(np.asarray(batch.errors))
        if errors.ndim != 2 or errors.size == 0 or errors.dtype.kind not in "biu":
            raise InputError(
                "errors must be integers of shape (frames,) or (outputs, frames), "
                f"got {errors.dtype} of shape {errors.shape}"
            )
        outputs, frames = errors.shape
        bits = np.broadcast_to(np.asarray(batch.bits, np.int64), outputs)
        if bits.min() < 1 or errors.min() < 0 or (errors.max(axis=1) > bits).any():
            raise InputError(
                f"errors must lie from 0 to bits = {batch.bits!r}, "
                f"got {errors.min()} to {errors.max()}"
            )
        per_unit = _checks.integer("frames_per_unit", batch.frames_per_unit, 1)
        if frames % per_unit:
            raise InputError(f"frames_per_unit must divide the {frames} frames, got {per_unit}")
        weights = np.ones(frames) if batch.weights is None else np.asarray(batch.weights, float)
        if weights.shape != (frames,) or not (np.isfinite(weights) & (weights >= 0)).all():
            raise InputError(f"weights must be {frames} finite numbers of 0 or more, got {weights}")
        output, frame = np.nonzero(errors)
        found = errors[output, frame].astype(np.int64)
        return cls(frames, per_unit, bits, output, frame, found, weights[frame])

    def to_bytes(self) -> bytes:
        """Format 1 of docs/monte-carlo.md."""
        header = [self.frames, self.frames_per_unit, len(self.bits), len(self.frame)]
        integers = np.concatenate([header, self.bits, self.output, self.frame, self.errors])
        raw = integers.astype("<i8").tobytes() + self.weight.astype("<f8").tobytes()
        return zlib.compress(raw, 1)

    @classmethod
    def from_bytes(cls, data: bytes) -> "Counts":
        """The inverse of `to_bytes`. Raises zlib.error or ValueError on damaged data."""
        words = np.frombuffer(zlib.decompress(data), "<i8")
        frames, per_unit, outputs, wrong = words[:4].tolist()
        output, frame, errors, weight = words[4 + outputs :].reshape(4, wrong)
        bits = words[4 : 4 + outputs]
        return cls(frames, per_unit, bits, output, frame, errors, weight.view("<f8"))
