"""Irregular LDPC codes by the progressive edge growth of Hu, Eleftheriou and Arnold."""

from collections.abc import Mapping

import numpy as np
import scipy.sparse

from nearcap import _checks
from nearcap._arrays import Floats, Ints, UInts32
from nearcap._jit import inline, kernel
from nearcap.errors import InputError
from nearcap.ldpc.encoder import SparseEncoder

# Richardson, Shokrollahi and Urbanke's fractions of edges by bit degree, for rate 1/2 in Gaussian
# noise. Their threshold is 0.34 dB, which a test confirms by density evolution.
DEGREES = {2: 0.23802, 3: 0.20997, 4: 0.03492, 5: 0.12015, 7: 0.01587, 14: 0.0048, 15: 0.37627}
MAX_LENGTH = 2**20
MAX_DEGREE = 100
_VISITS = 2**27  # of a check, in all searches together: about a second
_LEAST_REACH = 1024
_ROOMY_TREE = 256


def irregular_matrix(
    n: int, k: int, degrees: Mapping[int, float] = DEGREES, rng: _checks.Seed = 0
) -> scipy.sparse.csr_array:
    """Build a parity-check matrix of full rank with few short cycles.

    Bits get their edges one by one, the lightest bits first, and each edge takes a random free
    place in a check far from its bit. A few degrees may differ from those asked for. The bits of
    degree 2 form a tree, since a cycle among them is a light codeword, and those that find no room
    in it get a third edge. Full rank needs a bit of odd degree.

    Parameters
    ----------
    n, k : int
        The length and the number of message bits.
    degrees : mapping of int to float
        For each bit degree, its fraction of the edges.
    rng : int or Generator
        Breaks the ties.

    Returns
    -------
    sparse array of shape (n - k, n)
        Its last n - k columns are invertible, so the first k bits are the message.

    Examples
    --------
    >>> H = irregular_matrix(96, 48, {2: 0.3, 3: 0.7})
    >>> H.shape, np.bincount(H.sum(axis=0).astype(int)).tolist()
    ((48, 96), [0, 0, 38, 58])
    """
    n = _checks.integer("n", n, 2, MAX_LENGTH)
    height = n - _checks.integer("k", k, 1, n - 1)
    weights, rng = bit_degrees(n, degrees), _checks.generator(rng)
    tree = min(int(np.sum(weights == 2)), height - 1)
    # A small tree opens so few checks that a triangle's first bits would close short cycles.
    is_tree_small = tree < min(height // 4, _ROOMY_TREE) and weights[-1] < height
    if is_tree_small and (matrix := _unconstrained(weights.copy(), height, rng)) is not None:
        return matrix
    return _triangular(weights, height, tree, rng)


def _triangular(
    weights: Ints, height: int, tree: int, rng: np.random.Generator
) -> scipy.sparse.csr_array:
    # Each of the first bits opens a new check, but for one of odd degree that follows the tree. A
    # bit of degree 1 at the tree's root would do as well, but it makes light codewords.
    places = np.arange(len(weights))
    opened = np.minimum(places + 1 + (places < tree), height)
    weights[tree:] = np.minimum(np.maximum(weights[tree:], 3), opened[tree:])
    weights[tree] = 3 if tree > 1 else 1
    return _grown(weights, opened, rng)


def _unconstrained(
    weights: Ints, height: int, rng: np.random.Generator
) -> scipy.sparse.csr_array | None:
    """Edge growth with every check open from the start; None if its rank is not full."""
    if not (weights % 2).any():  # the rows would add up to zero
        weights[-1] += 1
    matrix = _grown(weights, np.full(len(weights), height), rng)
    message = SparseEncoder(matrix).message_positions
    if len(message) > len(weights) - height:
        return None
    parity = np.setdiff1d(np.arange(len(weights)), message)
    return matrix[:, np.concatenate([message, parity])].sorted_indices()


def _grown(weights: Ints, opened: Ints, rng: np.random.Generator) -> scipy.sparse.csr_array:
    n, height = len(weights), int(opened[-1])
    starts = np.append(0, np.cumsum(weights)).astype(np.uint32)
    reach = max(_LEAST_REACH, _VISITS // int(starts[-1]))
    checks = _grow(starts, opened, reach, rng.random(starts[-1]))
    bits = n - 1 - np.repeat(np.arange(n), weights)
    ones = np.ones(len(bits), np.uint8)
    return scipy.sparse.csr_array((ones, (height - 1 - checks.astype(int), bits)), (height, n))


def bit_degrees(n: int, degrees: Mapping[int, float]) -> Ints:
    """The degrees that n bits are asked to have, in rising order; shape (n,)."""
    if not isinstance(degrees, Mapping):
        raise InputError(f"degrees must map bit degrees to fractions of edges, got {degrees!r}")
    used = [degree for degree, share in degrees.items() if share != 0]
    listed = sorted(_checks.integer("each of the degrees", d, 2, MAX_DEGREE) for d in used)
    shares = np.array([_checks.probability("each share in degrees", degrees[d]) for d in listed])
    if abs(shares.sum() - 1) > 0.01:
        raise InputError(f"the shares in degrees must add up to 1, got {shares.sum():g}")
    ends = np.cumsum(shares / listed)
    return np.repeat(listed, np.diff(np.rint(n * ends / ends[-1]).astype(int), prepend=0))


@kernel
def _grow(starts: UInts32, opened: Ints, reach: int, uniform: Floats) -> UInts32:
    """The check of each edge; bit i owns the edges from `starts[i]` to `starts[i + 1]`.

    Bit i may join the first `opened[i]` checks, and does join those that are new. A check is far
    from a bit if a search from that bit meets `reach` others first, or nine tenths of all.
    """
    edges, height, used = uniform.size, opened[-1], 0
    checks, owner = np.empty(edges, np.uint32), np.empty(edges, np.uint32)
    # A check's edges form a list, from its newest to its oldest.
    newest, older = np.full(height, edges, np.uint32), np.empty(edges, np.uint32)
    met, queue = np.full(height, edges, np.uint32), np.empty(height, np.uint32)
    # A check is listed here once for each edge that it still lacks. Filling the lightest first
    # would give all checks the same mix of bit degrees, which costs over 0.1 dB of threshold.
    sockets, free = np.empty(edges, np.uint32), 0
    every_check = np.arange(height, dtype=np.uint32)
    for bit in range(starts.size - 1):
        for edge in range(starts[bit], starts[bit + 1]):
            if used < opened[bit]:
                check, lacking = used, edges * (used + 1) // height - edges * used // height - 1
                sockets[free : free + lacking] = check
                free, used = free + lacking, used + 1
            else:
                enough = min(reach, 9 * used // 10)
                _search(starts, checks, owner, newest, older, bit, edge, enough, met, queue)
                place = _first_unmet(sockets[:free], met, edge, uniform[edge])
                if place >= 0:
                    check, free = int(sockets[place]), free - 1
                    sockets[place] = sockets[free]
                else:  # every far check is full, so one gets an edge too many
                    check = _first_unmet(every_check[:used], met, edge, uniform[edge])
            checks[edge], owner[edge], older[edge], newest[check] = check, bit, newest[check], edge
    return checks


@inline
def _search(
    starts: UInts32,
    checks: UInts32,
    owner: UInts32,
    newest: UInts32,
    older: UInts32,
    bit: int,
    edge: int,
    enough: int,
    met: UInts32,
    queue: UInts32,
) -> None:
    """Set `met` to `edge` on the bit's own checks, and on those nearest to it up to `enough`."""
    head, count = 0, edge - starts[bit]
    for i in range(count):
        queue[i] = checks[starts[bit] + i]
        met[queue[i]] = edge
    while head < count < enough:
        link, head = newest[queue[head]], head + 1
        while link < checks.size:
            other, link = owner[link], older[link]
            for onward in range(starts[other], min(edge, starts[other + 1])):
                if count == enough:
                    return
                queue[np.uint32(count)] = check = checks[np.uint32(onward)]
                count += met[check] != edge
                met[check] = edge


@inline
def _first_unmet(listed: UInts32, met: UInts32, edge: int, uniform: float) -> int:
    """From a random start, the first place whose check is unmet by the search for `edge`; or -1."""
    for step in range(listed.size):
        place = (int(uniform * listed.size) + step) % listed.size
        if met[listed[place]] != edge:
            return place
    return -1
