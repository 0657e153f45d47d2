"""The grids and depths of the saved notebooks. Today's notebook shows them in its cells."""

import math

from nearcap.montecarlo import Stop
from nearcap_papers.universal_polar.beyond.baselines import ListErrors
from nearcap_papers.universal_polar.experiments import OnChannels, StaircaseErrors
from nearcap_papers.universal_polar.parameters import Parameters


class Plan:
    """A `bound` is a union bound to design for, and a `length` counts a whole frame."""

    margin = 0.01  # of the sets whose sizes are extrapolated
    beta = 0.1  # of the paper's margin, for the biased input
    rule_bounds = (0.01, 0.03, 0.1, 0.3)
    high_thresholds = (0.5, 0.8, 0.95, 0.99, 0.999)
    counted_rounds = range(5)
    theorem_bound = 0.003
    staircase_bound = 0.1
    contest_bound = 0.15
    curve_bounds = (0.006, 0.02, 0.08, 0.3, 1)
    list_bounds = (0.4, 0.8, 1.6, 3.2)
    crc = "crc11"

    def __init__(self, params: Parameters) -> None:
        self.is_full = full = params.profile == "full"
        self.longest = params.longest_n // (1 if full else 16)
        self.lengths = [n for shift in range(8, -1, -2) if (n := self.longest >> shift) >= 128]
        self.staircase_lengths = [2**j for j in range(12, 2 * self.longest.bit_length() + 7, 4)]
        self.curve_length = min(self.longest, 2**14)
        self.curve_level = 0.02 if full else 0.1  # the FER at which rates are read off
        self.theorem_lengths = [params.single_n // 4, params.single_n, 4 * params.single_n]
        self.stair_heights = [params.stair_n // 4, params.stair_n // 2, params.stair_n]
        self.counted_n = 4 * min(params.single_n, 2**12)  # for counting paired indices
        self.loose_high = max(params.high - 0.4, (params.high + params.low) / 2)
        self.slots = 2 ** round(-math.log2(params.biased_input))  # of a pulse
        frames = min(max(128, 2**20 // params.single_n), 1024) * (8 if full else 1)
        self.ones_stop = Stop(frames, frames)

    def stop(self, experiment: OnChannels, effort: float = 1) -> Stop:
        """Enough failed frames on every channel, within a budget of bits; both times `effort`."""
        errors, bits, frames = (200, 2**27, 2**15) if self.is_full else (30, 2**22, 2**11)
        cost, least = experiment.length, 32
        if isinstance(experiment, ListErrors):
            cost *= max(1, experiment.list_size // 2)
        if isinstance(experiment, StaircaseErrors):
            least, frames = 8, frames // 16
        return Stop(int(errors * effort), min(max(least, int(bits * effort / cost)), frames))

    def descent(self, has_list: bool, is_ldpc: bool) -> tuple[float, Stop]:
        """The step between a contest's rates, and each point's end. A steeper curve needs fewer
        errors to place its rate within 0.005."""
        step, errors = (0.003, 40) if is_ldpc else (0.006, 64) if has_list else (0.01, 200)
        return (step, Stop(errors, 48 * errors)) if self.is_full else (3 * step, Stop(16, 160))
