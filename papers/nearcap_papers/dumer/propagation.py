"""Belief propagation on the complete graph of C_m: algorithms (7) and (17), one frame at a time.

The checks form the upper triangle of an m x m matrix. Each row is padded to whole SIMD vectors
with offsets of zero, which carry no information. So lanes run along a row, not across frames:
a frame needs 6 m^2 bytes and stops as soon as it has converged.
"""

import math

import numpy as np

from nearcap._arrays import Bits, Floats, Floats32, Ints
from nearcap._jit import inline, kernel
from nearcap.decoders._simd import LANES, Lanes, aligned_rows, load, splat, store
from nearcap.decoders._simd.maths import exp, flip_sign, log, minimum

# Step B sums 2 artanh(u) as the logarithm of a product of _RUN ratios (1 + u) / (1 - u).
# That product must fit in float32, which limits the LLR of a single check.
CHECK_LLR_LIMIT = 10.0
_RUN = 8


class Propagation:
    """The decoder's state for one frame. Callers check all arguments; nothing is checked here."""

    def __init__(self, m: int, extrinsic: bool = True, channel_term: bool = False) -> None:
        self._m, self._extrinsic, self._channel_term = m, extrinsic, channel_term
        blocks = -(-m // LANES)
        widths = blocks - np.arange(m) // LANES
        # Bits LANES * b onwards meet bit i in the vector _row_origins[i] + b.
        self._row_origins = np.cumsum(widths) - blocks
        self._checks, self._to_row, self._to_column = (aligned_rows(widths.sum()) for _ in range(3))
        self._prior, self._beliefs = (aligned_rows(blocks).ravel() for _ in range(2))
        self._llr = np.empty(0, np.float32)
        self.known = 0
        self.updates = 0  # of checks, in all frames so far

    @property
    def beliefs(self) -> Floats32:
        """The LLRs h_i of the information bits, as a view that later calls overwrite."""
        return self._beliefs[: self._m]

    def start(self, llr: Floats32) -> None:
        """Begin on a frame of channel LLRs, which must stay unchanged while it is decoded."""
        self._llr, self.known = llr, 0
        self.beliefs[:] = llr[: self._m].clip(-1e30, 1e30)
        self._prior[:] = self._beliefs if self._channel_term else 0
        _load_checks(llr, self._row_origins, self._checks.ravel())
        self._to_row.fill(0)
        self._to_column.fill(0)

    def freeze(self, bits: Bits) -> None:
        """Take the next len(bits) information bits as known from now on."""
        _add_known_bits(self._llr, self._m, self.known, bits, self._prior, self._beliefs)
        self.known += len(bits)

    def complement(self) -> None:
        """Move to the mirror image of this state, in which every information bit is inverted."""
        for values in (self._beliefs, self._to_row, self._to_column):
            np.negative(values, out=values)

    def iterate(self, iterations: int, tolerance: float) -> None:
        """Iterate until the beliefs change by at most `tolerance` times their norm."""
        done = _iterate(
            self._checks,
            self._to_row,
            self._to_column,
            self._row_origins,
            self._prior,
            self._beliefs,
            self.known,
            self._extrinsic,
            iterations,
            tolerance,
        )
        self.updates += done * math.comb(self._m - self.known, 2)

    def likelihoods(self, blocks: Bits) -> Floats:
        """The log-likelihood, up to a constant, of each row of `blocks` as the next unknown bits.

        The checks within a block, and those with known bits, count exactly. Each later bit is
        summed out, with the belief that it has from all bits outside the block.
        """
        end = self.known + blocks.shape[1]
        fields = self._beliefs.copy()
        _remove_rows(self._to_column, self._row_origins, self.known, end, fields)
        fields[:end] = self._prior[:end]
        return _likelihoods(self._llr, self._m, self.known, blocks, fields)


@inline
def _offset(llr: Lanes, limit: float) -> Lanes:
    """tanh(llr / 2) of (5), exactly odd, with |llr| capped at `limit`."""
    odds = exp(-minimum(abs(llr), limit))
    return flip_sign((1.0 - odds) / (1.0 + odds), llr)


@kernel
def _load_checks(llr: Floats32, row_origins: Ints, checks: Floats32) -> None:
    m = len(row_origins)
    position = m
    for i in range(m - 1):
        source, target = llr[position:], checks[row_origins[i] * LANES + i + 1 :]
        for j in range(m - 1 - i):
            target[j] = source[j]
        position += m - 1 - i
        for cell in range(row_origins[i] + i // LANES, row_origins[i] + (m - 1) // LANES + 1):
            store(checks, cell, _offset(load(checks, cell), CHECK_LLR_LIMIT))


@inline
def _add_row(llr: Floats32, m: int, i: int, factor: float, sums: Floats32) -> None:
    """Add `factor` times the LLR of each check (i, j), j > i, to the sum of bit j."""
    limit, scale = np.float32(CHECK_LLR_LIMIT), np.float32(factor)
    source, target = llr[(i + 1) * m - i * (i + 1) // 2 :], sums[i + 1 :]
    for j in range(m - 1 - i):
        target[j] += scale * min(max(source[j], -limit), limit)


@kernel
def _add_known_bits(
    llr: Floats32, m: int, first: int, bits: Bits, prior: Floats32, beliefs: Floats32
) -> None:
    """A check with one known end is a plain repetition of its other end."""
    for i in range(first, first + len(bits)):
        sign = -1.0 if bits[i - first] else 1.0
        _add_row(llr, m, i, sign, prior)
        beliefs[i] = sign * np.inf


@kernel
def _remove_rows(
    to_column: Floats32, row_origins: Ints, first: int, end: int, beliefs: Floats32
) -> None:
    """Take out of the beliefs from `end` on what bits first, ..., end - 1 have told them."""
    for i in range(first, end):
        for block in range(end // LANES, len(beliefs) // LANES):
            share = load(to_column, row_origins[i] + block)
            store(beliefs, block, load(beliefs, block) - log((1.0 + share) / (1.0 - share)))


@kernel
def _likelihoods(llr: Floats32, m: int, first: int, blocks: Bits, fields: Floats32) -> Floats:
    end = first + blocks.shape[1]
    scores, evidence = np.zeros(len(blocks)), np.empty_like(fields)
    signs = np.zeros(end)
    for path in range(len(blocks)):
        # The paths of a list share most bits, so `fields` moves from one to the next.
        for i in range(first, end):
            sign = -1.0 if blocks[path, i - first] else 1.0
            if sign != signs[i]:
                _add_row(llr, m, i, sign - signs[i], fields)
                signs[i] = sign
            scores[path] += sign * fields[i] / 2
        for block in range(end // LANES, len(fields) // LANES):
            size = abs(load(fields, block))
            store(evidence, block, 0.5 * size + log(1.0 + exp(-minimum(size, 80.0))))
        for j in range(end, m):
            scores[path] += evidence[j]  # ln 2 cosh(field / 2)
    return scores


@kernel
def _iterate(
    checks: Floats32,
    to_row: Floats32,
    to_column: Floats32,
    row_origins: Ints,
    prior: Floats32,
    beliefs: Floats32,
    known: int,
    extrinsic: bool,
    iterations: int,
    tolerance: float,
) -> int:
    m, blocks = len(row_origins), len(prior) // LANES
    scratch = np.empty((5, blocks * LANES), np.float32)
    offsets, sums, column_plus, column_minus = scratch[0], scratch[1], scratch[2], scratch[3]
    row_lanes = scratch[4]
    one = splat(1.0)
    for done in range(1, iterations + 1):
        for block in range(blocks):
            store(offsets, block, _offset(load(beliefs, block), 80.0))
            store(sums, block, load(prior, block))
            store(column_plus, block, one)
            store(column_minus, block, one)
        for i in range(known, m):
            own, origin, row_sum = splat(offsets[i]), row_origins[i], splat(0.0)
            for run in range(i // LANES, blocks, _RUN):
                plus = minus = one
                for block in range(run, min(run + _RUN, blocks)):
                    cell = origin + block
                    from_row, from_column = own, load(offsets, block)
                    if extrinsic:
                        # tanh(a - b) in terms of tanh a and tanh b removes the check's own message.
                        row_share, column_share = load(to_row, cell), load(to_column, cell)
                        from_row = (from_row - row_share) / (one - from_row * row_share)
                        from_column = (from_column - column_share) / (
                            one - from_column * column_share
                        )
                    check = load(checks, cell)
                    row_share, column_share = check * from_column, check * from_row
                    store(to_row, cell, row_share)
                    store(to_column, cell, column_share)
                    plus, minus = plus * (one + row_share), minus * (one - row_share)
                    store(column_plus, block, load(column_plus, block) * (one + column_share))
                    store(column_minus, block, load(column_minus, block) * (one - column_share))
                row_sum += log(plus / minus)
            store(row_lanes, 0, row_sum)
            total = sums[i]
            for lane in range(LANES):
                total += row_lanes[lane]
            sums[i] = total
            if i % _RUN == _RUN - 1 or i == m - 1:
                for block in range(i // LANES, blocks):
                    ratio = load(column_plus, block) / load(column_minus, block)
                    store(sums, block, load(sums, block) + log(ratio))
                    store(column_plus, block, one)
                    store(column_minus, block, one)
        change = size = 0.0
        for i in range(known, m):
            # A certain bit would swamp both norms.
            new, old = min(max(sums[i], -80.0), 80.0), min(max(beliefs[i], -80.0), 80.0)
            change += (new - old) * (new - old)
            size += new * new
            beliefs[i] = sums[i]
        if change <= tolerance * tolerance * size:
            return done
    return iterations
