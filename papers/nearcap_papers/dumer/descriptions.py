"""Dumer and Gharavi's code C_m, alone and around polar codes, and a baseline."""

import math
from functools import partial

import numpy as np
import scipy.sparse
from pydantic import Field

from nearcap import _checks
from nearcap.channels import AWGN
from nearcap.codes import ChannelAt, Code, Crc
from nearcap.montecarlo import Outputs
from nearcap_papers.dumer import MultilevelCode, MultilevelPoint, PairCode, PairCodePoint
from nearcap_papers.dumer.beyond.repeated import MAX_N, RepeatedPolarPoint
from nearcap_papers.dumer.code import ITERATIONS, MAX_M, Rule
from nearcap_papers.dumer.evolution import MAX_DB

_DESIGN_DB_WITHOUT_EBN0 = 2.0


class Pair(Code):
    """The code C_m, which sends m bits and the sum of every pair of them."""

    m: int = Field(128, description=f"information bits, up to {MAX_M}; the length is m (m + 1) / 2")
    frozen: float = Field(
        0.0, description="fraction of them told to the decoder; Eb/N0 still counts all m"
    )
    rule: Rule = Field(
        "extrinsic",
        description="extrinsic for algorithm (7), simplified for (17), ml to try all messages",
    )
    iterations: int = Field(
        ITERATIONS, description="most iterations; a converged frame stops sooner"
    )
    channel_term: bool = Field(False, description="add each bit's own LLR to its sum in step B")
    importance: bool = Field(False, description="importance sampling, for AWGN above about 2 dB")
    flips: bool = Field(False, description="on AWGN, also count frames with most bits wrong")

    def experiment(self, channel_at: ChannelAt) -> PairCodePoint:
        return PairCodePoint(channel=channel_at(PairCode(self.m).rate), **self.model_dump())

    def sent_bits(self, experiment: PairCodePoint) -> int:
        return PairCode(experiment.m).n

    def more_columns(self, outputs: Outputs) -> dict[str, float]:
        """With `flips`, the fraction of frames that flip, and the BER after the sign test."""
        if not self.flips:
            return {}
        _, flipped, sign_tested = outputs
        return {"flip_rate": flipped.fer, "sign_test_ber": sign_tested.ber}

    def parity_check(self, rng: np.random.Generator) -> scipy.sparse.csr_array:
        """Known bits are taken as zeros, so their columns are left out."""
        point = self.experiment(partial(AWGN.from_ebn0, 0))  # checks the parameters
        return PairCode(point.m).parity_check[:, round(point.frozen * point.m) :]


class Multilevel(Code):
    """The multilevel code of Section 5: polar codes side by side, inside C_m."""

    m: int = Field(256, description="length of all polar codes together")
    levels: int = Field(4, description="polar codes; m / levels must be a power of two")
    design_ebn0: float | None = Field(
        None,
        ge=-MAX_DB,
        le=MAX_DB,
        description="Eb/N0 in dB that the rates are chosen for; if not given, that of each point, "
        f"or {_DESIGN_DB_WITHOUT_EBN0:g} without --ebn0",
    )
    anchor: bool = Field(True, description="fix one bit, so that a flipped frame is repaired")
    list_size: int = Field(1, description="candidates of each level, among which C_m chooses")
    k: int | None = Field(None, description="message bits; if not given, the design chooses")

    def experiment(self, channel_at: ChannelAt) -> MultilevelPoint:
        design = _design_db(channel_at) if self.design_ebn0 is None else self.design_ebn0
        rate = MultilevelCode.design(self.m, self.levels, design, self.anchor, self.k).rate
        return MultilevelPoint(
            self.m, self.levels, design, channel_at(rate), self.anchor, self.list_size, self.k
        )

    def sent_bits(self, experiment: MultilevelPoint) -> int:
        return experiment.code.n


class RepeatedPolar(Code):
    """A polar code that is repeated to n bits, the baseline of our comparison."""

    n: int = Field(524800, description="bits sent; the default is the length of C_1024")
    k: int = Field(528, description="message bits")
    polar_n: int = Field(16384, description="length of the polar code, a power of two up to n")
    list_size: int = Field(1, description="paths that the decoder keeps")
    crc: Crc = None
    adaptive: bool = Field(False, description="run the list only where the CRC fails without it")

    def experiment(self, channel_at: ChannelAt) -> RepeatedPolarPoint:
        n = _checks.integer("n", self.n, 1, MAX_N)
        channel = channel_at(_checks.integer("k", self.k, 1, n) / n)
        return RepeatedPolarPoint(channel=channel, **self.model_dump())

    def sent_bits(self, experiment: RepeatedPolarPoint) -> int:
        return experiment.n


def _design_db(channel_at: ChannelAt) -> float:
    """The Eb/N0 of a point, read from its channel at rate 1. Other points ignore the rate."""
    uncoded = channel_at(1)
    if not isinstance(uncoded, AWGN) or uncoded == channel_at(0.5):
        return _DESIGN_DB_WITHOUT_EBN0
    # Rounding gives back the number that was typed, and with it the chapter's stored counts.
    return min(max(round(-10 * math.log10(2 * uncoded.sigma**2), 9), -MAX_DB), MAX_DB)


CODES = {"dumer": Pair, "multilevel": Multilevel, "repeated-polar": RepeatedPolar}
