"""Systematic encoding from a sparse parity-check matrix, with elimination only on its gap."""

from typing import Any

import numpy as np

from nearcap import _bits, _checks
from nearcap._arrays import ArrayLike, Bits, Indices, UInts64
from nearcap._jit import kernel
from nearcap.decoders._graph import binary_matrix
from nearcap.decoders.gf2 import MAX_ENTRIES, eliminate
from nearcap.errors import InputError
from nearcap.ldpc._triangle import Triangle

MAX_GAP = 2**15
_SPARE_COLUMNS = 64


class SparseEncoder:
    """The encoder of a code that is given by its parity-check matrix.

    The rows may be dependent: `k` is `n` less the rank over GF(2). A codeword repeats the message
    at `message_positions`, of shape (k,). If the last columns of `H` form an invertible square, as
    in most standards, these are the first k.

    Substitution satisfies most checks. At most 2^15 may be left to elimination: there are none in a
    repeat-accumulate code, and about n / 55 in a random (3, 6)-regular one.

    Parameters
    ----------
    H : sparse or dense array of shape (checks, n)
        The parity-check matrix, of zeros and ones.

    Examples
    --------
    >>> encoder = SparseEncoder([[1, 1, 1, 0], [0, 1, 1, 1]])
    >>> encoder.k, encoder.encode([1, 0]).tolist()
    (2, [1, 0, 1, 1])
    """

    def __init__(self, H: Any) -> None:
        matrix = binary_matrix(H)
        height, self.n = matrix.shape
        square_start = self.n - height
        may_be_invertible = square_start > 0 and np.diff(matrix[:, square_start:].indptr).all()
        for first_parity in [square_start, 0] if may_be_invertible else [0]:
            self._triangle = Triangle(matrix, first_parity)
            if first_parity and self._triangle.gap > MAX_GAP:
                continue
            self._gap_bits, self._solver = _close_gap(self._triangle)
            unused = np.setdiff1d(self._triangle.free, self._gap_bits)
            if not unused.size:
                break
        self.message_positions = np.append(np.arange(first_parity), unused)
        self.k = len(self.message_positions)

    def encode(self, message: ArrayLike) -> Bits:
        """Encode messages.

        Parameters
        ----------
        message : array of shape (frames, k) or (k,)
            Zeros and ones.

        Returns
        -------
        uint8 array of shape (frames, n) or (n,)
        """
        message = _checks.bits("message", message, self.k)
        frames = np.atleast_2d(message)
        words = self._complete(_bits.pack_frames(frames), len(frames))
        return words.reshape(*message.shape[:-1], self.n)

    def random_codewords(self, frames: int, rng: _checks.Seed) -> Bits:
        """The codewords of uniformly random messages; quicker than drawing and encoding them.

        Parameters
        ----------
        frames : int
            The number of codewords.
        rng : int or Generator
            The source of randomness, or its seed.

        Returns
        -------
        uint8 array of shape (frames, n)
        """
        frames = _checks.integer("frames", frames)
        shape = -(-frames // 64), self.k
        return self._complete(_checks.generator(rng).integers(0, 2**64, shape, np.uint64), frames)

    def _complete(self, packed: UInts64, frames: int) -> Bits:
        words = np.zeros((len(packed), self.n + self._triangle.gap), np.uint64)
        words[:, self.message_positions] = packed
        self._triangle.settle(words)
        if self._gap_bits.size:
            words[:, self._gap_bits] = _multiply(self._solver, words[:, self.n :])
            self._triangle.settle(words)
        return _bits.unpack_frames(words[:, : self.n], frames)


def _close_gap(triangle: Triangle) -> tuple[Indices, Bits]:
    """The free bits that can cancel every syndrome, and for `_multiply` the sums that give them.

    Eliminating on all free bits would be slow, so a few more than `gap` are tried first. The sums
    of syndromes that they cannot change show which other bits are needed, if any.
    """
    gap, free = triangle.gap, triangle.free
    if gap > MAX_GAP:
        raise InputError(f"H must leave at most {MAX_GAP} checks to elimination, got {gap}")
    tried = free[:: -max(1, len(free) // (gap + _SPARE_COLUMNS))][: 2 * gap + _SPARE_COLUMNS]
    bits, solver, unchanged = _invert(triangle, tried)
    if len(unchanged) and len(tried) < len(free):
        if len(unchanged) * len(free) > MAX_ENTRIES:
            raise InputError(
                f"H must leave at most {MAX_ENTRIES} entries to elimination, "
                f"got {len(unchanged)} nearly dependent checks on {len(free)} bits"
            )
        missing = free[eliminate(_equations(triangle, unchanged, free))]
        if missing.size:
            bits, solver, _ = _invert(triangle, np.append(bits, missing))
    return bits, np.ascontiguousarray(solver).view(np.uint8)[:, : -(-gap // 8)].T.copy()


def _invert(triangle: Triangle, bits: Indices) -> tuple[Indices, UInts64, UInts64]:
    """A basis among `bits`, the sum of syndromes that gives each, and the sums that none enters."""
    index = np.arange(triangle.gap)
    identity = np.zeros((triangle.gap, -(-triangle.gap // 64)), np.uint64)
    identity[index, index // 64] = np.uint64(1) << (index % 64).astype(np.uint64)
    rows = np.hstack([_equations(triangle, identity, bits), identity])
    pivots = eliminate(rows)
    rank = np.count_nonzero(pivots < len(bits))
    sums = rows[:, rows.shape[1] - identity.shape[1] :]
    return bits[pivots[:rank]], sums[:rank], sums[rank:]


def _equations(triangle: Triangle, sums: UInts64, bits: Indices) -> UInts64:
    """Sums of syndromes, one packed row each, written as sums of these free bits."""
    rows = np.empty((len(sums), -(-len(bits) // 64)), np.uint64)
    for start in range(0, len(sums), 64):
        some = sums[start : start + 64]
        flips = triangle.influence(_transpose(some, triangle.gap)[:, 0])
        rows[start : start + 64] = _transpose(flips[bits, None], len(some))
    return rows


def _transpose(rows: UInts64, columns: int) -> UInts64:
    return _bits.pack(_bits.unpack(rows, columns).T)


def _multiply(octets: Bits, words: UInts64) -> UInts64:
    """A matrix times each frame. Bit b of `octets[j, i]` is its entry in row i, column 8 j + b."""
    padded = np.zeros((len(words), 8 * len(octets)), np.uint64)
    padded[:, : words.shape[1]] = words
    products = np.zeros((len(words), octets.shape[1]), np.uint64)
    _sum_columns(octets, padded, products, np.zeros(256, np.uint64))
    return products


@kernel
def _sum_columns(octets: Bits, words: UInts64, products: UInts64, sums: UInts64) -> None:
    """All 256 sums of eight columns are formed once, and each row looks its own up."""
    for group in range(len(words)):
        for j in range(len(octets)):
            for bit in range(8):
                word = words[group, 8 * j + bit]
                for subset in range(1 << bit):
                    sums[np.uint64(subset + (1 << bit))] = sums[subset] ^ word
            for i in range(octets.shape[1]):
                products[group, i] ^= sums[octets[j, i]]
