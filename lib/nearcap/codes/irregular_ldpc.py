"""An irregular LDPC code built by progressive edge growth: the baseline of two chapters."""

from functools import cached_property

import numpy as np
import scipy.sparse
from pydantic import Field

from nearcap._arrays import Ints
from nearcap._notes import note
from nearcap.codes import ChannelAt, Elimination, Iterations, Schedule, SparseCode
from nearcap.errors import InputError
from nearcap.ldpc.edge_growth import DEGREES, bit_degrees, irregular_matrix
from nearcap.ldpc.encoder import SparseEncoder
from nearcap.ldpc.experiment import LdpcTransmission


def _census(weights: Ints) -> str:
    degrees, counts = np.unique(weights, return_counts=True)
    return ", ".join(f"{n} of degree {degree}" for degree, n in zip(degrees, counts, strict=True))


def _changed_degrees(asked: Ints, built: Ints, checks: int) -> str:
    reason = "The matrix would not have full rank otherwise."
    if np.sum(asked == 2) >= checks:
        reason = (
            f"More than {checks - 1} bits of degree 2 would close cycles among themselves, "
            "and each such cycle is a codeword of low weight."
        )
    return f"the bits were to be {_census(asked)}, and are {_census(built)}. {reason}"


class IrregularLdpc(SparseCode):
    n: int = Field(8192, description="bits sent")
    k: int = Field(4096, description="message bits")
    degrees: list[int] = Field(list(DEGREES), description="bit degrees; these suit rate 1/2")
    shares: list[float] = Field(list(DEGREES.values()), description="fractions of the edges")
    graph_seed: int = Field(0, ge=0, description="breaks the ties while the graph grows")
    schedule: Schedule = "layered"
    iterations: Iterations = 200
    elimination: Elimination = "none"

    def experiment(self, channel_at: ChannelAt) -> LdpcTransmission:
        matrix, channel = self._matrix, channel_at(self.k / self.n)
        self._note_slow_elimination(channel, self.k / self.n, self.n)
        decoder = self.schedule, self.iterations, self.elimination
        return LdpcTransmission(matrix, self._encoder, (0, self.n), channel, *decoder)

    def sent_bits(self, experiment: LdpcTransmission) -> int:
        return self.n

    def parity_check(self, rng: np.random.Generator) -> scipy.sparse.csr_array:
        return self._matrix

    @cached_property
    def _matrix(self) -> scipy.sparse.csr_array:
        if not len(self.shares) == len(self.degrees) == len(set(self.degrees)):
            raise InputError(
                f"degrees must all differ and have one of the shares each, got {self.degrees} "
                f"and {self.shares}"
            )
        degrees = dict(zip(self.degrees, self.shares, strict=True))
        matrix = irregular_matrix(self.n, self.k, degrees, self.graph_seed)
        asked, built = bit_degrees(self.n, degrees), np.sort(matrix.sum(axis=0))
        if not np.array_equal(asked, built):
            note(_changed_degrees(asked, built, self.n - self.k))
        return matrix

    @cached_property
    def _encoder(self) -> SparseEncoder:
        return SparseEncoder(self._matrix)


CODES = {"irregular-ldpc": IrregularLdpc}
