"""Removing a drawn graph's worst small structures. This is our addition to the paper.

Take the core checks as the vertices of a graph. A parity bit joins two neighbouring checks, and
a core bit of degree 2 joins the two that it is in. Any cycle is a codeword and a stopping set, and
a long code has almost no other small ones. A link weighs the number of sent bits that it flips.
Two neighbouring core bits flip a systematic bit in common, so a rare codeword is lighter than that.
"""

import numpy as np

from nearcap import _checks
from nearcap._arrays import Ints, UInts32
from nearcap._jit import inline, kernel
from nearcap.errors import InputError
from nearcap_papers.ara.design import Design

MAX_WEIGHT = 64
FRAMES_PER_EXPURGATED_GRAPH = 128  # on the BEC, where they take about as long as rewiring it
_TRIES = 1000  # random places for one edge, before all are searched
_INTERLEAVERS = 8  # to start from, so that one unlucky draw does not end a simulation


def expurgate_sockets(
    design: Design,
    degrees: UInts32,
    sockets: UInts32,
    sent: UInts32,
    weight: int,
    rng: np.random.Generator,
) -> None:
    """Swap `sockets` until no edge is double, and no cycle weighs `weight` or less.

    Core bit i takes the next `degrees[i]` sockets. Every node keeps its degree.
    """
    weight = _checks.integer("expurgate", weight, 0, MAX_WEIGHT)
    free = degrees > 0
    starts = np.append(0, np.cumsum(degrees[free], dtype=np.int64))
    # The sockets that the pilots take count as bits of degree 1.
    starts = np.append(starts, np.arange(starts[-1], len(sockets)) + 1)
    is_sent = np.bincount(sent, minlength=2 * len(degrees) + design.checks + 1)
    bit_weights, first_parity = is_sent[: design.free_bits], design.free_bits
    if design.layout.bits == "accumulated":
        first_parity += len(degrees)
        systematic = np.append(is_sent[design.free_bits : first_parity], 0)
        bit_weights = (systematic[:-1] + systematic[1:])[free]
    # Link i joins checks i - 1 and i; a weight above the limit stands for no link.
    links = np.full(design.checks + 1, weight + 1)
    if design.layout.parity:
        links[1:-1] = is_sent[first_parity:][: design.checks - 1]
    owners = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    for _ in range(_INTERLEAVERS):
        if _rewire(starts, owners, sockets, bit_weights, links, weight, rng):
            return
        rng.shuffle(sockets)
    raise InputError(
        "expurgate must be small enough for every edge to find a place in this code of length "
        f"{design.n}, got {weight}"
    )


@inline
def _has(starts: Ints, sockets: UInts32, bit: int, check: int, stop: int) -> bool:
    found = False
    for socket in range(starts[bit], stop):
        found |= sockets[socket] == check
    return found


@kernel
def _rewire(
    starts: Ints,
    owners: Ints,
    sockets: UInts32,
    bit_weights: Ints,
    links: Ints,
    weight: int,
    rng: np.random.Generator,
) -> bool:
    """Settle the bits in turn, and say whether all found a place.

    An edge that is double, or closes a light cycle with the bits before it, swaps checks with a
    random edge. The edges of settled bits of degree 2 stay where they are.
    """
    checks = links.size - 1
    # Each check has a linked list of its sockets that belong to settled bits of degree 2.
    first, following = np.zeros(checks, np.int64), np.zeros(sockets.size, np.int64)
    # What is left of the weight on reaching a check, plus one; 0 if it is out of reach.
    left, queued = np.zeros(checks, np.int64), np.zeros(checks, np.bool_)
    queue, reached, count = np.empty(checks, np.int64), np.empty(checks, np.int64), 0
    for bit in range(bit_weights.size):
        begin, stop = starts[bit], starts[bit + 1]
        while count:
            count -= 1
            left[reached[count]] = 0
        head = waiting = 0
        if stop - begin == 2 and bit_weights[bit] <= weight:
            queue[0] = reached[0] = sockets[begin]
            left[sockets[begin]], waiting, count = weight - bit_weights[bit] + 1, 1, 1
        while waiting:
            here = queue[head]
            head, waiting, queued[here] = (head + 1) % checks, waiting - 1, False
            way = -2  # the two links of the accumulator, then the list, counted from 1
            while way:
                if way < 0:
                    there, cost = here + 2 * way + 3, links[here + way + 2]
                    way = -1 if way == -2 else first[here]
                else:
                    owner = owners[way - 1]
                    there, cost = np.int64(sockets[2 * starts[owner] + 2 - way]), bit_weights[owner]
                    way = following[way - 1]
                if left[here] > cost and left[here] - cost > left[there]:
                    if not left[there]:
                        reached[count], count = there, count + 1
                    left[there] = left[here] - cost
                    if not queued[there]:
                        queue[(head + waiting) % checks], queued[there] = there, True
                        waiting += 1

        for socket in range(begin + 1, stop):
            tries = other = 0
            while left[sockets[socket]] or _has(starts, sockets, bit, sockets[socket], socket):
                if tries == _TRIES + sockets.size:
                    return False
                other = int(rng.random() * sockets.size) if tries < _TRIES else tries - _TRIES
                tries, owner, new = tries + 1, owners[other], sockets[other]
                end = starts[owner + 1]
                if end - starts[owner] == 2 and owner < bit or left[new]:
                    continue
                if not _has(starts, sockets, owner, sockets[socket], end) and not _has(
                    starts, sockets, bit, new, socket
                ):
                    sockets[socket], sockets[other] = new, sockets[socket]
        for socket in range(begin, stop if stop - begin == 2 else begin):
            following[socket], first[sockets[socket]] = first[sockets[socket]], socket + 1
    return True
