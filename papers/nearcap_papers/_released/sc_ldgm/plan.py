"""The grids and depths of the SC-LDGM chapter, for both profiles."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from nearcap.channels import AWGN, BEC, shannon_limit_db
from nearcap.montecarlo import Stop
from nearcap_papers.sc_ldgm import Ensemble, EnsembleAverage
from nearcap_papers.sc_ldgm.parameters import Parameters

Draws = Mapping[float, float]  # the least number of codes to draw at each point
_LONG = 0.7  # below this `_shortness`, a chain is dear and gets smaller samples


@dataclass(frozen=True)
class Depth:
    """One profile. A chain that stalls takes six times as long, so such points draw few codes."""

    longest_chain: float
    fine_points: int  # on a computed curve
    block_codes: tuple[int, int, int]  # least and most codes, and the failed frames to aim for
    chain_errors: int  # the failed chains to aim for, with up to three times the codes
    ring_codes: int
    erasures: list[float]  # as shares of the capacity point
    crossovers: list[float]
    fig03: list[float]  # Eb/N0 at rate 1/2
    fig09: Draws  # Eb/N0 at rate 1/2; shorter memories are cheaper, and draw more
    fig10: Draws
    fig11: Draws  # gaps to the Shannon limit
    waterfall: Draws  # steps from where a chain stalls about once, as are the next three
    stalls: Draws  # the last of these is held out of the fit
    stalls_long: Draws
    check: Draws
    rival: Draws  # gaps at the paper's sizes, with the frames to send
    rival_long: Draws
    density_codes: int
    clipping: list[int]  # codes in each row of the table
    clipping_blocks: int


QUICK = Depth(
    longest_chain=14,
    fine_points=29,
    block_codes=(16, 48, 20),
    chain_errors=0,
    ring_codes=5,
    erasures=[0.2, 0.5, 0.8, 0.92, 0.96, 0.98, 1.12],
    crossovers=[0.02, 0.03, 0.04, 0.06, 0.08],
    fig03=[0, 1, 1.5, 2, 2.5, 3, 3.5, 4],
    fig09=dict.fromkeys([0.9, 1.4, 2, 3], 1),
    fig10=dict.fromkeys([1, 1.5, 2.1], 1),
    fig11=dict.fromkeys([1.8, 2.4], 2),
    waterfall={-0.45: 2},
    stalls={-0.45: 1, -0.35: 1, -0.25: 1},
    stalls_long={-0.5: 1, -0.3: 1},
    check={0.1: 1},
    rival={0.7: 32, 1: 128},
    rival_long={1: 16, 2: 32},
    density_codes=1,
    clipping=[8, 16, 1, 1],
    clipping_blocks=16,
)
FULL = Depth(
    longest_chain=math.inf,
    fine_points=71,
    block_codes=(96, 1024, 200),
    chain_errors=12,
    ring_codes=32,
    erasures=[0.2, 0.4, 0.5, 0.6, 0.7, 0.8, 0.84, 0.88, 0.92, 0.94, 0.96, 0.98, 1, 1.04, 1.12],
    crossovers=[0.01, 0.015, 0.02, 0.03, 0.04, 0.05, 0.055, 0.06, 0.07, 0.08],
    fig03=[0, 0.5, 1, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3, 3.5, 4, 4.5, 5],
    fig09={0.6: 4, 0.7: 5, 0.8: 5, 0.9: 4, 1: 3, 1.2: 3, 1.5: 3, 2: 8, 2.4: 3, 2.75: 8, 3.5: 8},
    fig10={0.6: 1, 0.8: 4, 1: 4, 1.2: 4, 1.4: 3, 1.7: 4, 2.1: 4, 2.5: 4},
    fig11={0.7: 5, 1: 8, 1.5: 8},
    waterfall={0.01: 2},
    stalls={-0.01: 3, 0.07: 4, 0.14: 14},
    stalls_long={-0.02: 1, 0.04: 2, 0.1: 2},
    check={0.25: 2},
    rival={0.39: 256, 0.43: 1024, 0.47: 3072, 0.51: 5120},
    rival_long={0.35: 64, 0.41: 256, 0.52: 2048},
    density_codes=2,
    clipping=[32, 512, 2, 2],
    clipping_blocks=50,
)


def _shortness(code: Ensemble) -> float:
    """The width of a chain's waterfall against that at the paper's k = 1024 and m = 6."""
    return math.sqrt(1024 * 7 / (code.k * (code.memory + 1)))


class Plan:
    """The points and stopping rules of each figure, under a reader's parameters."""

    def __init__(self, params: Parameters) -> None:
        self.is_full = params.profile == "full"
        self.depth = depth = FULL if self.is_full else QUICK
        self._params = params
        self.lengths = np.geomspace(100, 10**6, 25).round().astype(int)
        self.snr = np.linspace(-2, 12, depth.fine_points)
        capacity_point = 1 - params.bec_k / params.bec_n
        self.erasures = [round(min(1, capacity_point * share), 6) for share in depth.erasures]
        self.fine_erasures = np.linspace(self.erasures[0], self.erasures[-1], 185)
        self.fig03 = self._moved(dict.fromkeys(depth.fig03, 1))
        self.fig09, self.fig10 = self._moved(depth.fig09), self._moved(depth.fig10)

    def _moved(self, draws: Draws) -> Draws:
        """The reader's own points, or else a grid that moves with the Shannon limit."""
        if self._params.ebn0_db:
            return dict.fromkeys(self._params.ebn0_db, max(draws.values()))
        shift = round(shannon_limit_db(self._params.k / self._params.n) - shannon_limit_db(0.5), 1)
        return {round(db + shift, 2): codes for db, codes in draws.items()}

    def fine(self, points: Sequence[float]) -> list[float]:
        """A grid around simulated points, for their bounds."""
        return list(np.linspace(min(points) - 0.1, max(points) + 0.1, self.depth.fine_points))

    def chain(self, code: Ensemble) -> Ensemble:
        """A chain as this profile runs it. With no memory one block stands for all."""
        blocks = min(code.blocks, self.depth.longest_chain) if code.memory else 1
        return replace(code, blocks=int(blocks))

    def _from_waterfall(self, code: Ensemble, steps: Draws) -> Draws:
        """Steps from the gap at which, by a rule of thumb from trials, a chain stalls once."""
        scale, uncoupled = _shortness(code), code.k / code.n
        termination = shannon_limit_db(uncoupled) - shannon_limit_db(code.rate)
        termination += 10 * math.log10(uncoupled / code.rate)
        start = termination + 0.295 * scale + (0.165 if code.row_weight else 0.215) - uncoupled / 4
        return {round(start + step * min(scale, 1.5), 2): codes for step, codes in steps.items()}

    def fig11(self, code: Ensemble) -> Draws:
        """The gaps at which Fig. 11 runs a chain."""
        return {**self._from_waterfall(code, self.depth.waterfall), **self.depth.fig11}

    def gaps(self, code: Ensemble) -> Draws:
        """The gaps at which a chain's stalls are counted."""
        is_long = _shortness(code) < _LONG
        return self._from_waterfall(code, self.depth.stalls_long if is_long else self.depth.stalls)

    def check(self, code: Ensemble) -> Draws:
        """One gap near where the paper's decoder should reach BER 1e-4."""
        steps = {step: codes * _shortness(code) for step, codes in self.depth.check.items()}
        return self._from_waterfall(code, steps)

    def rival(self, code: Ensemble) -> dict[float, Stop]:
        """The gaps for a block code as long as this chain's window, each with its fixed sample."""
        scale = min(_shortness(code), 2)
        sizes = self.depth.rival_long if scale < _LONG else self.depth.rival
        frames = {round(0.08 + (gap - 0.08) * scale, 3): n for gap, n in sizes.items()}
        return {gap: Stop(10**9, math.ceil(n * self._params.depth)) for gap, n in frames.items()}

    def fixed(self, code: Ensemble, codes: float, errors: int = 10**9) -> Stop:
        """So many codes, whatever they show, unless `errors` failed chains end the point."""
        frames = EnsembleAverage(code, AWGN(1)).frames_per_code
        return Stop(errors, max(1, round(codes * self._params.depth)) * frames)

    def _stop(self, code: Ensemble, least: float, most: float, errors: int, bec: bool) -> Stop:
        least, most, errors = (round(x * self._params.depth) for x in (least, most, errors))
        frames = EnsembleAverage(code, BEC(0) if bec else AWGN(1)).frames_per_code
        return Stop(errors, max(2, most) * frames, max(2, least))

    def _chain_stop(self, code: Ensemble, codes: float) -> Stop:
        if code.blocks == 1:
            return self._stop(code, *self.depth.block_codes, bec=False)
        return self._stop(code, codes, 3 * codes, self.depth.chain_errors, bec=False)

    def block_stop(self, code: Ensemble, _: float) -> Stop:
        """For block codes, except on the BEC."""
        return self._stop(code, *self.depth.block_codes, bec=False)

    def erasure_stop(self, code: Ensemble, _: float) -> Stop:
        """For Figs. 4 and 8."""
        rings = self.depth.ring_codes, self.depth.ring_codes, 0
        return self._stop(code, *(rings if code.tail_biting else self.depth.block_codes), bec=True)

    def fig09_stop(self, code: Ensemble, db: float) -> Stop:
        """For Fig. 9."""
        return self._chain_stop(code, self.fig09[db] * max(1, 4 / (code.memory + 1)))

    def fig10_stop(self, code: Ensemble, db: float) -> Stop:
        """For Fig. 10."""
        return self._chain_stop(code, self.fig10[db] * max(1, 6 / (code.memory + 1)))

    def gap_stop(self, code: Ensemble, gap: float) -> Stop:
        """For the paper's decoder at one of the gaps of `fig11` or `gaps`."""
        return self._chain_stop(code, {**self.gaps(code), **self.fig11(code)}[gap])

    def clipping_stops(self) -> list[Stop]:
        """For the table of tighter limits."""
        return [Stop(0, 10**12, math.ceil(n * self._params.depth)) for n in self.depth.clipping]
