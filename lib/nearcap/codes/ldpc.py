"""A reader's own code, from the file of its parity-check matrix."""

import os
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy.sparse
from pydantic import Field

from nearcap._notes import note, tell
from nearcap.codes import ChannelAt, Elimination, Iterations, Schedule, SparseCode
from nearcap.errors import InputError
from nearcap.ldpc import SparseEncoder, files
from nearcap.ldpc._tables import Reading
from nearcap.ldpc.experiment import LdpcTransmission


class _Layout(NamedTuple):
    """A matrix whose columns from `start` up to `end` are sent."""

    matrix: scipy.sparse.csr_array
    start: int
    end: int


class Ldpc(SparseCode):
    matrix: str = Field(
        description="file of the parity checks: alist, .mtx, .qc, a table, .npy, .npz or .mat"
    )
    lifting: int | None = Field(
        None, ge=1, description="size of the blocks, for a bare table of shifts"
    )
    reduce_shifts: bool = Field(False, description="whether to take shifts modulo the lifting")
    variable: str | None = Field(None, description="which matrix, if the file holds several")
    schedule: Schedule = "flooding"
    iterations: Iterations = 50
    elimination: Elimination = "none"
    punctured_first: int = Field(0, ge=0, description="leading columns whose bits are not sent")
    punctured_last: int = Field(0, ge=0, description="trailing columns whose bits are not sent")
    transpose: bool | None = Field(
        None,
        description="whether the file's rows are the bits; needed if they outnumber its columns",
    )

    def experiment(self, channel_at: ChannelAt) -> LdpcTransmission:
        matrix, start, end = self._layout
        rate = self._encoder.k / (end - start)
        channel = channel_at(rate)
        self._note_slow_elimination(channel, rate, end - start)
        decoder = self.schedule, self.iterations, self.elimination
        return LdpcTransmission(matrix, self._encoder, (start, end), channel, *decoder)

    def sent_bits(self, experiment: LdpcTransmission) -> int:
        return self._layout.end - self._layout.start

    def parity_check(self, rng: np.random.Generator) -> scipy.sparse.csr_array:
        if first := self._layout.start:
            note(f"the first {first} bits are not sent: give -p punctured_first {first}")
        return self._layout.matrix

    def unsent_columns(self) -> int:
        return self._layout.matrix.shape[1] - self._layout.end

    @cached_property
    def _reading(self) -> Reading:
        try:
            path = os.path.expanduser(self.matrix)
            found = files.read(path, self.lifting, self.variable, self.reduce_shifts)
        except OSError as error:
            raise InputError(
                f"matrix must be a file that can be read, got {self.matrix!r}: {error.strerror}"
            ) from None
        if self.reduce_shifts and "with shifts" not in found.form:
            note(f"reduce_shifts is not used, since {self.matrix} holds no shifts")
        rows, columns = found.matrix.shape
        # Some programs write the transpose, and nothing in the file says so.
        if rows > columns and self.transpose is None:
            raise InputError(
                f"{self.matrix} has {rows} checks on only {columns} bits; give -p transpose true "
                f"if the code has length {rows}, or -p transpose false if it has length {columns}"
            )
        if self.transpose and len(found.unsent):
            raise InputError(f"transpose must be false, as {self.matrix} marks columns as unsent")
        return Reading(found.matrix.T.tocsr(), found.form) if self.transpose else found

    @cached_property
    def _layout(self) -> _Layout:
        matrix = self._reading.matrix
        checks, n = matrix.shape
        is_sent = np.zeros(n, bool)
        is_sent[self.punctured_first : max(0, n - self.punctured_last)] = True
        is_sent[self._reading.unsent] = False
        sent = np.flatnonzero(is_sent)
        self._require_sent(len(sent), 1, f"one of the {n} bits")
        if sent[-1] - sent[0] < len(sent):
            return _Layout(matrix, int(sent[0]), int(sent[-1]) + 1)
        # Message columns move to the front and parity columns to the end, so each keeps its role.
        front, back = np.split(np.flatnonzero(~is_sent), [np.count_nonzero(~is_sent[:-checks])])
        note(f"unsent columns are moved: {len(front)} to the front and {len(back)} to the end")
        moved = matrix[:, np.concatenate([front, sent, back])].sorted_indices()
        return _Layout(moved, len(front), n - len(back))

    def _require_sent(self, sent: int, least: int, what: str) -> None:
        if sent < least:
            marked = len(self._reading.unsent)
            raise InputError(
                f"punctured_first and punctured_last must leave at least {what} to send, "
                f"got {self.punctured_first} and {self.punctured_last}"
                + (f", with {marked} that the file marks as unsent" if marked else "")
            )

    @cached_property
    def _encoder(self) -> SparseEncoder:
        matrix, start, end = self._layout
        encoder = SparseEncoder(matrix)
        n, k = encoder.n, encoder.k
        if k == 0:
            raise InputError(
                f"matrix must have a rank below its {n} columns to carry a message, "
                f"got rank {n} in {self.matrix}"
            )
        self._require_sent(end - start, k, f"k = {k} of the {n} bits")
        found = f"{matrix.shape[0]} checks, n = {n}, rank {n - k}"
        tell(f"{self.matrix}, read as {self._reading.form}: {found}")
        return encoder


CODES = {"ldpc": Ldpc}
