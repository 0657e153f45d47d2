"""One code on each channel of a set, by the very commands that a reader can type."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from nearcap.channels import BEC, BSC, Discrete
from nearcap.codes import Code
from nearcap.montecarlo import Estimate, Outputs, Simulator, Stop
from nearcap_papers.universal_polar.descriptions import Paired, Staircase, changed

Member = BEC | BSC | Discrete


@dataclass(frozen=True)
class Trial:
    """A code's true `rate`, and the `command` and `outputs` of the channel where it fails most.

    `worst` is that channel's estimate, with an interval for the largest FER of all channels.
    """

    rate: float
    command: str
    outputs: Outputs
    worst: Estimate


def _as_point(channel: Member) -> dict[str, Any]:
    if isinstance(channel, Discrete):
        return {"channel": channel.matrix.tolist()}
    return {"erasure" if isinstance(channel, BEC) else "crossover": channel.p}


def _knowing_channel(code: Code, state: int) -> Code:
    """The staircase and the list decoder must be told which channel is in use."""
    needs_state = isinstance(code, Staircase) or (isinstance(code, Paired) and code.crc)
    return changed(code, state=state) if state and needs_state else code


def true_rate(code: Code, channel: Member) -> float:
    """Message bits per channel use, without any CRC. `InputError` if there is no such code."""
    rates = []

    def channel_at(rate: float) -> Member:
        rates.append(rate)
        return channel

    code.experiment(channel_at)
    return rates[-1]


def on_worst_channel(
    simulator: Simulator, code: Code, channels: Sequence[Member], stop: Stop
) -> Trial:
    """Simulate `code` on each of `channels` in turn, with no more frames than the last one took."""
    runs: list[tuple[str, Outputs]] = []
    for state, channel in enumerate(channels):
        told, point = _knowing_channel(code, state), _as_point(channel)
        [outputs] = simulator.run_outputs([told.at(**point)], stop, type(code).__name__)
        runs.append((told.command(**point), outputs))
        # A worse channel reaches its errors sooner, and a better one is of no interest.
        stop = Stop(stop.min_errors, outputs[0].frames)
    command, outputs = max(runs, key=lambda run: run[1][0].fer)
    failing = [outputs[0], *(each[0] for _, each in runs if each[0].frame_errors)]
    worst = replace(
        outputs[0],
        fer_low=max(each.fer_low for each in failing),
        fer_high=max(each.fer_high for each in failing),
    )
    return Trial(true_rate(code, channels[0]), command, outputs, worst)
