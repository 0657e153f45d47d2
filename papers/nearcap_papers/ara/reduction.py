"""Decoding by graph reduction (Sections II-C.2 and VII-B), where the values do not matter."""

import numpy as np

from nearcap._arrays import Bools, Ints32, UInts32, UInts64
from nearcap._jit import inline, kernel
from nearcap.decoders.gf2 import eliminate
from nearcap.decoders.inactivation import cluster_root
from nearcap.decoders.peeling import peel_in_stages
from nearcap_papers.ara.graph import Graph

_SPOILED = 1 << 30  # added to the weight of a check that has an unknown bit outside the core


def outer_solves(graph: Graph, unknown: Bools) -> bool:
    """Whether the outer code finds the core bits among those that peeling left `unknown`."""
    most = graph.design.outer_bits
    sizes = graph.design.checks, graph.upper_checks, most
    columns = _outer_columns(graph.starts, graph.checks, graph.outer, unknown, *sizes)
    return len(columns) <= most and len(eliminate(columns)) == len(columns)


def decodes(graph: Graph, erased: Bools) -> bool:
    """Whether peeling and the outer code find all the bits; overwrites the flags `erased`.

    The reduced graph has less than half the edges, so this is the fastest way to learn it.
    """
    starts, checks, check_count, known_at, merged = _reduce(
        graph.starts, graph.checks, graph.positions, erased, graph.design.checks, graph.upper_checks
    )
    peel_in_stages(starts, checks, check_count, 1, known_at, np.zeros(len(known_at), np.uint8))
    if not known_at[:-1].any():
        return True
    np.take(known_at.astype(bool), merged, out=erased[: len(merged)], mode="clip")
    return outer_solves(graph, erased)


@inline
def _merge_checks(erased_parity: Bools, core_checks: int, group: UInts32) -> int:
    """Number the runs of checks that erased parity bits join, and return how many are closed.

    The last parity bit has no second check. If it is erased, one more run is open and of no use.
    """
    current = 0
    for check in range(core_checks):
        group[check] = current
        current += erased_parity.size == 0 or not erased_parity[check]
    return current


@kernel
def _reduce(
    starts: UInts32,
    checks: UInts32,
    positions: UInts32,
    erased: Bools,
    core_checks: int,
    upper_checks: int,
) -> tuple[UInts32, UInts32, int, Ints32, UInts32]:
    """The reduced graph, which of its bits are unknown, and the one that each core bit joins.

    Its last bit is a stand-in, whose two edges keep the open run of checks from solving anything.
    """
    free = positions.size
    group = np.empty(core_checks + 1, np.uint32)
    closed = _merge_checks(erased[free + upper_checks :], core_checks, group)
    reduced, edges = np.empty(starts[free] + 2, np.uint32), 0
    for edge in range(np.int64(starts[free])):
        reduced[np.uint32(edges)] = group[np.uint32(min(checks[edge], core_checks))]
        edges += checks[edge] < core_checks
    reduced[edges] = reduced[edges + 1] = closed

    first, merged = np.empty(free + 2, np.uint32), np.empty(free, np.uint32)
    unknown, count = np.empty(free + 1, np.int32), 0
    is_open, previous = True, -2
    for bit in range(free):
        position = int(np.int64(positions[bit]))
        joins, is_unknown = False, erased[bit]
        if upper_checks:  # a received u ties the bit to its neighbour, which may be a pilot
            before = not erased[np.uint32(free + position)]
            joins = before & (position == previous + 1)
            is_unknown = (joins & is_open) | (not before)
            if position + 1 < upper_checks and (
                bit + 1 == free or positions[bit + 1] > position + 1
            ):
                is_unknown &= erased[np.uint32(free + position + 1)]
        first[np.uint32(count)] = starts[bit] - 2 * bit * (upper_checks > 0)
        count += not joins
        merged[bit], unknown[np.uint32(count - 1)] = count - 1, is_unknown
        is_open, previous = is_unknown, position
    first[count], first[count + 1], unknown[count] = edges, edges + 2, 1
    return first[: count + 2], reduced[: edges + 2], closed + 1, unknown[: count + 1], merged


@kernel
def _outer_columns(
    starts: UInts32,
    checks: UInts32,
    outer: UInts64,
    unknown: Bools,
    core_checks: int,
    upper_checks: int,
    most: int,
) -> UInts64:
    """The l - t columns of the outer code that remain in Section VII-B, each as a packed row.

    After graph reduction, a check with two unknown core bits makes them one unknown, whose
    column is the sum of theirs. If they must number more than `most`, they are not worked out.
    """
    free, words = outer.shape
    group = np.empty(core_checks + upper_checks, np.uint32)
    weight = np.zeros(group.size + 1, np.int32)
    closed = _merge_checks(unknown[free + upper_checks :], core_checks, group)
    weight[closed] = _SPOILED * (closed < core_checks)
    for position in range(upper_checks):
        group[np.uint32(core_checks + position)] = core_checks + position
        weight[np.uint32(core_checks + position)] = _SPOILED * unknown[np.uint32(free + position)]

    stuck = np.empty(free + 1, np.uint32)
    count = pairs = 0
    for bit in range(free):
        stuck[np.uint32(count)] = bit
        count += unknown[bit]
    for i in range(count):
        for edge in range(starts[stuck[i]], starts[stuck[i] + np.uint32(1)]):
            weight[group[checks[edge]]] += 1
    for merged in range(weight.size):
        pairs += weight[merged] == 2
    if count - pairs > most:
        return np.zeros((most + 1, words), np.uint64)
    # A group of weight 2 remembers its first unknown i as the weight -1 - i.
    parent = np.empty(count, np.int32)
    for i in range(count):
        parent[i] = i
        for edge in range(starts[stuck[i]], starts[stuck[i] + 1]):
            merged = group[checks[edge]]
            if weight[merged] == 2:
                weight[merged] = -1 - i
            elif weight[merged] < 0:
                parent[cluster_root(parent, -1 - weight[merged])] = i

    # A root is the last of its class, so it is numbered before the rest are met.
    columns = np.zeros((count, words), np.uint64)
    number = np.empty(count, np.int32)
    classes = 0
    for i in range(count - 1, -1, -1):
        number[i] = classes if parent[i] == i else number[parent[i]]
        classes += parent[i] == i
        for word in range(words):
            columns[number[i], word] ^= outer[stuck[i], word]
    return columns[:classes]
