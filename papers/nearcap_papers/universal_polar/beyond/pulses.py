"""Pulse-position modulation with polar codes: the usual way to send few ones."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits, Floats, Floats32
from nearcap.channels.discrete import Discrete
from nearcap.decoders.polar_nodes import checked_length
from nearcap.decoders.successive_list import MAX_LIST_SIZE
from nearcap.polar.code import PolarCode
from nearcap.polar.crc import Crc, crc_length
from nearcap.polar.degrading import bit_channels
from nearcap_papers.universal_polar.beyond.listed import Decoded, adaptively
from nearcap_papers.universal_polar.capacity import channel_set

_SURE = 40.0  # larger LLRs are clipped, so that likelihood ratios fit single precision


def _merged(matrix: Floats) -> Floats:
    """Outputs whose LLRs agree to a twentieth become one."""
    llr = np.subtract(*np.log(np.maximum(matrix, 1e-300))).clip(-20, 20)
    classes = np.unique(np.round(20 * llr), return_inverse=True)[1]
    return np.array([np.bincount(classes, row) for row in matrix])


def level_channels(channel: Discrete, slots: int) -> list[Discrete]:
    """The channel of each bit of a pulse's position, highest first, given the bits before it.

    >>> z_channel = Discrete([[1, 0], [0.25, 0.75]])  # a lost pulse erases the whole position
    >>> [round(level.mutual_information(), 6) for level in level_channels(z_channel, 8)]
    [0.75, 0.75, 0.75]
    """
    group, levels = _merged(channel.matrix), []  # rows: these slots hold no pulse, and one
    for _ in range(checked_length("slots", slots).bit_length() - 1):
        left, right = np.outer(*group[::-1]).ravel(), np.outer(*group).ravel()
        levels.append(Discrete(_merged(np.array([left, right]))))
        group = _merged(np.array([np.outer(group[0], group[0]).ravel(), (left + right) / 2]))
    return levels[::-1]


@lru_cache(maxsize=8)
def _errors(channel: Discrete, slots: int, pulses: int) -> Floats:
    return np.array([bit_channels(pulses, w.matrix).error for w in level_channels(channel, slots)])


class PulseCode:
    """`n` channel uses in groups of `slots`, with one 1 in each. A polar code gives each bit of
    the positions, and `k` message bits and their `crc` fill the indices best for all `matrices`.

    >>> code = PulseCode([[[1, 0], [0.3, 0.7]]], n=16, k=2, slots=4)
    >>> code.encode([1, 0]).tolist()
    [0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0]
    """

    def __init__(
        self, matrices: Iterable[Any], n: int, k: int, slots: int = 8, crc: str | None = None
    ) -> None:
        self.n, channels = checked_length("n", n), channel_set(matrices)
        self.slots = checked_length("slots", _checks.integer("slots", slots, 2, min(n, 1024)))
        self.k, pulses = _checks.integer("k", k, 1), self.n // self.slots
        error = np.max([_errors(each, self.slots, pulses) for each in channels], axis=0)
        used = _checks.integer("k with the CRC", k + crc_length(crc), 1, error.size)
        ranks = error.argsort(axis=None, kind="stable").argsort().reshape(error.shape)
        self.levels = [PolarCode(pulses, np.flatnonzero(row >= used)) for row in ranks]
        self._crc = Crc(crc, self.k) if crc else None
        # Each path offers a whole list at every level, so memory grows with the square.
        self.longest_list = min(MAX_LIST_SIZE, math.isqrt(2**26 // pulses))

    def encode(self, message: ArrayLike) -> Bits:
        """Codewords, (frames, n) or (n,), of messages of k bits."""
        bits = _checks.bits("message", message, self.k)
        if self._crc:
            bits = np.append(bits, self._crc.parity(bits), axis=-1)
        positions = np.zeros((), np.intp)
        for level in self.levels:
            positions = 2 * positions + level.encode(bits[..., : level.k])
            bits = bits[..., level.k :]
        return np.eye(self.slots, dtype=np.uint8)[positions].reshape(*bits.shape[:-1], self.n)

    def decode(self, llr: ArrayLike, list_size: int = 1) -> Bits:
        """Messages, (frames, k) or (k,), level by level, with one list that runs through them all.

        With a CRC, the list runs only where one path alone fails it.
        """
        llr = _checks.llrs("llr", llr, self.n)
        list_size = _checks.integer("list_size", list_size, 1, self.longest_list)
        ratios = np.exp(-llr.clip(-_SURE, _SURE)).reshape(-1, self.n)
        bits = adaptively(self._search, ratios, list_size)
        return bits.reshape(*llr.shape[:-1], self.k)

    def _search(self, ratios: Floats32, list_size: int) -> Decoded:
        frames, pulses, sums = len(ratios), self.n // self.slots, [ratios.ravel()]
        for _ in self.levels[1:]:
            sums.append(sums[-1][::2] + sums[-1][1::2])
        # For each pulse, a path holds the group of slots that its bits so far leave open.
        groups, frame = np.arange(frames * pulses).reshape(frames, 1, pulses), np.c_[:frames]
        bits, metrics = np.zeros((frames, 1, 0), np.uint8), np.zeros((frames, 1))
        for level, halves in zip(self.levels, sums[::-1], strict=True):
            llr = (np.log(halves[::2]) - np.log(halves[1::2]))[groups].reshape(-1, pulses)
            found = level.decode_list(llr, list_size=list_size)
            totals = (metrics.reshape(-1, 1) + found.metrics).reshape(frames, -1)
            best = totals.argsort(axis=1, kind="stable")[:, :list_size]
            parent, child = np.divmod(best, list_size)
            new = found.messages[frame * bits.shape[1] + parent, child]
            words = level.encode(new.reshape(best.size, level.k)).reshape(*best.shape, pulses)
            groups, metrics = 2 * groups[frame, parent] + words, totals[frame, best]
            bits = np.append(bits[frame, parent], new, axis=2)
        passes, messages = np.isfinite(metrics) & bool(self._crc), bits[..., : self.k]
        if self._crc:
            passes &= (self._crc.parity(messages) == bits[..., self.k :]).all(axis=2)
        return messages[frame[:, 0], passes.argmax(axis=1)], passes.max(axis=1)
