"""Maximum-likelihood decoding of short codes C_m, by trying every message."""

import numpy as np

from nearcap._arrays import Bits, Floats, Floats32
from nearcap._jit import kernel

MAX_ML_M = 24
# Certainties stay finite and far above any real sum, and a known bit outweighs them all.
_CERTAIN, _KNOWN = 1e5, 1e9


def most_likely(llr: Floats32, m: int, known: Bits) -> Bits:
    """The best message, (m,), for one frame among those that start with `known`. Unchecked."""
    costs = llr.astype(float).clip(-_CERTAIN, _CERTAIN)
    costs[: len(known)] = np.where(known, -_KNOWN, _KNOWN)
    return (_cheapest(costs, m) >> np.arange(m) & 1).astype(np.uint8)


@kernel
def _cheapest(costs: Floats, m: int) -> int:
    """The message, as a number, whose codeword has the least sum of `costs` over its ones."""
    edges = np.zeros((m + 1, m + 1))
    position = 0
    for i in range(m):
        for j in range(i + 1, m + 1):
            edges[i, j] = edges[j, i] = costs[position]
            position += 1
    totals = np.zeros(1 << m)
    for bit in range(m):
        # Setting this bit cuts all its edges, save those to lower bits that are set: they heal.
        change = totals[1 << bit : 2 << bit]
        change[0] = edges[bit + 1].sum()
        for lower in range(bit):
            healed, target = 2 * edges[bit + 1, lower + 1], change[1 << lower :]
            for index in range(1 << lower):
                target[index] = change[index] - healed
        for index in range(1 << bit):
            change[index] += totals[index]
    return int(np.argmin(totals))
