"""Simulating the paper's codes from their descriptions, within a budget of bits."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

from nearcap.montecarlo import Outputs, Simulator, Stop
from nearcap.montecarlo.curves import Curve
from nearcap_papers.universal_polar.descriptions import Paired, Staircase, changed
from nearcap_papers.universal_polar.equal_length import block_code
from nearcap_papers.universal_polar.experiments import OnChannels
from nearcap_papers.universal_polar.layout import TooFewGoodIndices

Key = TypeVar("Key")


@dataclass(frozen=True)
class Budget:
    """A stopping rule for codes of any length.

    A point ends at `min_errors` frame errors on every channel, or at `max_frames` frames, or when
    it has sent `max_bits` bits and at least `min_frames` frames.
    """

    min_errors: int
    max_bits: float
    max_frames: int = 2**15
    min_frames: int = 32

    def stop(self, length: int) -> Stop:
        """The rule for frames of this many channel uses.

        >>> Budget(100, max_bits=2**20).stop(length=1024).max_frames
        1024
        """
        affordable = max(self.min_frames, int(self.max_bits / length))
        return Stop(self.min_errors, min(affordable, self.max_frames))


def rate_of(code: Paired | Staircase | None) -> float:
    """The rate of the design in bits per channel use, and 0 if there is no room for a message."""
    if code is None:
        return 0.0
    try:
        return (code.block if isinstance(code, Paired) else code.layout).rate
    except TooFewGoodIndices:
        return 0.0


def with_length(code: Paired, length: int) -> Paired | None:
    """`code` with the block length at which its paired blocks fill `length`; see `block_code`."""
    block = block_code(code.members, length, code.rounds, code.p_one, **code.limits)
    return changed(code, n=block.step.shape[1]) if block else None


def simulate(
    simulator: Simulator, points: Mapping[Key, OnChannels], budget: Budget, label: str
) -> dict[Key, Outputs]:
    """For each key of `points`, its experiment's estimate on each channel."""
    stops = [budget.stop(point.length) for point in points.values()]
    return dict(zip(points, simulator.run_outputs(points.values(), stops, label), strict=True))


def rate_curve(
    simulator: Simulator, name: str, points: list[OnChannels], budget: Budget
) -> Curve[str]:
    """The errors of `points`, each on one channel, against their rates. A rate counts once."""
    found = simulate(simulator, {point.rate: point for point in points}, budget, name)
    rates = sorted(found)
    return Curve(name, rates, [found[rate][0] for rate in rates])
