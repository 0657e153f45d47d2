"""One Tanner graph drawn from a design: Fig. 2, with the pilot bits left out."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import scipy

from nearcap import _bits, _checks
from nearcap._arrays import Floats, UInts32, UInts64
from nearcap._jit import inline, kernel
from nearcap_papers.ara.beyond.expurgation import expurgate_sockets
from nearcap_papers.ara.design import Design

_PILOT = 0  # stands among the degrees, since no other core bit has degree 0


@dataclass(frozen=True, eq=False)
class Graph:
    """Bit i is in the checks `checks[starts[i]:starts[i + 1]]`.

    The bits are the free core bits v, then the systematic bits u of the upper accumulator, then the
    parity bits z. The checks are those of the core, then those of the upper accumulator.
    `positions` places the free core bits among all core bits. `sent` lists the bits that go over
    the channel. Bit j of row i of `outer` says whether core bit i is in outer check j.
    """

    design: Design
    starts: UInts32
    checks: UInts32
    positions: UInts32
    sent: UInts32
    outer: UInts64

    @staticmethod
    def draw(design: Design, rng: _checks.Seed, expurgate: int = 0) -> "Graph":
        """Order the degrees, interleave, puncture and pick the outer code, uniformly at random.

        With `expurgate`, edges then change places as `expurgate_sockets` describes.
        """
        rng = _checks.generator(rng)
        degrees, check_degrees = (each.copy() for each in _sorted_degrees(design))
        socket_count = design.sockets
        uniform = rng.random(len(degrees) + len(check_degrees) + socket_count - 3)
        sockets = _deal(degrees, check_degrees, socket_count, uniform)
        upper = len(degrees) * (design.layout.bits == "accumulated")
        first_parity = design.free_bits + upper
        first_systematic = 0 if design.layout.bits == "direct" else design.free_bits
        nodes = np.arange(first_parity + design.parity_bits, dtype=np.uint32)
        systematic = _keep(nodes[first_systematic:first_parity], design.punctured[0], rng)
        parity = _keep(nodes[first_parity:], design.punctured[1], rng)
        sent = np.concatenate([systematic, parity])
        outer = _outer_code(design.free_bits, design.outer_bits, rng)
        if expurgate:
            expurgate_sockets(design, degrees, sockets, sent, expurgate, rng)
        starts, checks, positions = _connect(
            degrees, sockets, design.free_bits, design.checks, upper, design.parity_bits
        )
        return Graph(design, starts, checks, positions, sent, outer)

    def with_new_outer_code(self, rng: np.random.Generator) -> "Graph":
        """The same graph under another random outer code."""
        return replace(self, outer=_outer_code(self.design.free_bits, self.design.outer_bits, rng))

    @property
    def bit_count(self) -> int:
        """The number of bit nodes, sent or not."""
        return len(self.starts) - 1

    @property
    def upper_checks(self) -> int:
        """The number of checks, and of bits u, in the upper accumulator."""
        return self.bit_count - self.design.free_bits - self.design.parity_bits

    @property
    def check_count(self) -> int:
        """The number of check nodes, without those of the outer code."""
        return self.design.checks + self.upper_checks

    def matrix(self) -> "scipy.sparse.csr_array":
        """The checks, without the outer code, as a matrix of shape (check_count, bit_count)."""
        ones = np.ones(len(self.checks), np.int32)
        shape = self.check_count, self.bit_count
        return scipy.sparse.csc_array((ones, self.checks, self.starts), shape).tocsr()

    def outer_matrix(self) -> "scipy.sparse.csr_array":
        """The outer code's [P I] of Section VII-A, shape (outer_bits, bit_count)."""
        count = self.design.outer_bits
        columns = _bits.unpack(self.outer, count)
        matrix = scipy.sparse.csr_array(columns.T, dtype=np.int32)
        matrix.resize(count, self.bit_count)
        return matrix

    def parity_check(self) -> "scipy.sparse.csr_array":
        """Both matrices together, with the columns of the bits that are sent moved to the front."""
        rows = scipy.sparse.vstack([self.matrix(), self.outer_matrix()], "csr", np.uint8)
        unsent = np.setdiff1d(np.arange(self.bit_count), self.sent)
        return rows[:, np.append(self.sent, unsent)].sorted_indices()


@lru_cache(maxsize=8)
def _sorted_degrees(design: Design) -> tuple[UInts32, ...]:
    bit_counts = (design.pilots, *design.bit_counts[1:])
    return tuple(
        np.repeat(np.arange(len(counts), dtype=np.uint32), counts)
        for counts in (bit_counts, design.check_counts)
    )


def _keep(bits: UInts32, punctured: int, rng: np.random.Generator) -> UInts32:
    if not punctured:
        return bits
    return np.delete(bits, rng.choice(len(bits), punctured, replace=False, shuffle=False))


def _outer_code(bits: int, checks: int, rng: np.random.Generator) -> UInts64:
    words = -(-checks // 64)
    columns = rng.integers(0, 2**64, (bits, words), np.uint64)
    if checks:
        columns[:, -1] >>= np.uint64(64 * words - checks)
        columns[-checks:] = _identity(checks, words)
    return columns


@lru_cache(maxsize=8)
def _identity(size: int, words: int) -> UInts64:
    return _bits.pack(np.eye(size, 64 * words, dtype=np.uint8))


@inline
def _shuffle(values: UInts32, uniform: Floats, used: int) -> int:
    for step in range(values.size - 1):
        i = np.uint32(values.size - 1 - step)
        j = np.uint32(uniform[np.uint32(used + step)] * (values.size - step))
        values[i], values[j] = values[j], values[i]
    return used + values.size - 1


@kernel
def _deal(
    bit_degrees: UInts32, check_degrees: UInts32, socket_count: int, uniform: Floats
) -> UInts32:
    """Shuffle the degrees in place, and return the check of each socket in a random order.

    The free bits take their sockets from the front of that list, in turn.
    """
    used = _shuffle(check_degrees, uniform, _shuffle(bit_degrees, uniform, 0))
    # Mark where each check's sockets begin, and count the marks: no branch depends on a degree.
    sockets = np.zeros(socket_count, np.uint32)
    socket = 0
    for check in range(check_degrees.size - 1):
        socket += check_degrees[check]
        sockets[np.uint32(socket)] = 1
    check = 0
    for socket in range(socket_count):
        check += sockets[socket]
        sockets[socket] = check
    _shuffle(sockets, uniform, used)
    return sockets


@kernel
def _connect(
    degrees: UInts32, sockets: UInts32, free_bits: int, core_checks: int, upper: int, lower: int
) -> tuple[UInts32, ...]:
    """`starts`, `checks` and `positions` of a graph whose accumulators have these lengths."""
    starts = np.empty(free_bits + upper + lower + 1, np.uint32)
    checks = np.empty(sockets.size + 3 * upper + 2 * lower, np.uint32)
    positions, is_last = np.empty(free_bits + 1, np.uint32), np.zeros(sockets.size + 1, np.uint8)
    bit = taken = 0
    for position in range(degrees.size):
        positions[np.uint32(bit)] = position
        bit, taken = bit + (degrees[position] != _PILOT), taken + degrees[position]
        is_last[np.uint32(taken)] = 1

    # A check's latest edge is counted from 1. Each bit leaves room for its two upper checks.
    latest, room = np.zeros(core_checks, np.uint32), 2 * (upper > 0)
    bit = edge = first = starts[0] = 0
    for socket in range(taken):
        check = sockets[socket]
        if latest[check] > first:  # two edges between one pair of nodes cancel
            edge, twin = edge - 1, latest[check] - 1
            checks[twin] = checks[edge]
            latest[checks[twin]], latest[check] = twin + 1, 0
        else:
            checks[np.uint32(edge)], latest[check] = check, edge + 1
            edge += 1
        done = int(np.int64(is_last[np.uint32(socket + 1)]))
        edge += room & -done
        starts[np.uint32(bit + 1)] = edge
        bit, first = bit + done, max(first, edge & -done)
    for bit in range(free_bits if upper else 0):
        checks[starts[bit + 1] - np.uint32(2)] = core_checks + positions[bit]
        checks[starts[bit + 1] - np.uint32(1)] = core_checks + positions[bit] + 1
    edge -= positions[free_bits - 1] + 1 == upper  # the last bit of a chain has one check only
    for position in range(upper):
        starts[np.uint32(free_bits + position)] = edge + position
        checks[np.uint32(edge + position)] = core_checks + position
    edge += upper
    for position in range(lower):
        here = np.uint32(edge + 2 * position)
        starts[np.uint32(free_bits + upper + position)] = here
        checks[here], checks[here + np.uint32(1)] = position, position + 1
    edge += max(0, 2 * lower - 1)
    starts[-1] = edge
    return starts, checks[:edge], positions[:free_bits]
