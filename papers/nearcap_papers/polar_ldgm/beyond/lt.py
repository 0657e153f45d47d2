"""An LT code (Luby, 2002) with a maximum column weight: the baseline on the erasure channel."""

import math

import numpy as np
import scipy

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits, Floats32, Ints
from nearcap.channels import BEC
from nearcap.decoders.peeling import Peeling

MAX_LENGTH = 2**21
_UNSEEN = 1e-4  # the chance allowed that all the ones of some row are erased
_MOST_ONES = 2**25  # in the matrix, which bounds its memory
_MOST_DRAWS = 100
_ONES_OF_ALL_DRAWS = 2**22  # a long code that fails once will fail again


def _column_weights(n: int, k: int, max_weight: int, erasure: float) -> Ints:
    """The weights, shape (n,), that keep peeling furthest from a stop on BEC(`erasure`).

    While a fraction x of the message is unknown, density evolution expects so many received bits
    with one unknown term. A linear programme makes that the largest multiple of its standard
    deviation, sqrt(k x).
    """
    row = math.ceil(math.log(_UNSEEN / k) / math.log(np.clip(erasure, 1e-9, 1 - 1e-9)))
    cap = min(max_weight, k)
    mean = np.clip(min(row * k, _MOST_ONES) / n, 1, cap)
    weights = np.unique(np.geomspace(1, cap, 60).round().astype(np.int64))
    x = np.geomspace(min(10 / k, 1), 1, 200)[:, None]
    arriving = (1 - erasure) * weights * (1 - x) ** (weights - 1)
    used_up = mean * (1 - x ** (1 / max(mean * n / k - 1, 1)))
    margins = np.hstack([np.sqrt(x) * (used_up - arriving), np.ones_like(x)])
    sums = np.pad([np.ones(len(weights)), weights], [(0, 0), (0, 1)])
    ranges = [(0, None)] * len(weights) + [(None, None)]
    goal = [0] * len(weights) + [-1]
    fractions = scipy.optimize.linprog(goal, margins, 0 * x, sums, [1, mean], ranges).x[:-1]
    counts = np.diff(np.rint(n * fractions.clip(0).cumsum()), prepend=0).astype(int)
    return np.repeat(weights, counts)


def _draw(weights: Ints, k: int, rng: np.random.Generator) -> scipy.sparse.csc_array:
    """A generator matrix, (k, n), whose columns have about these `weights`, in random order."""
    columns = np.repeat(np.arange(len(weights)), rng.permutation(weights))
    # Dealing whole shuffles of the message bits makes the rows equal, and repeats rare.
    rows = np.concatenate([rng.permutation(k) for _ in range(0, len(columns), k)])
    ones = np.ones(len(columns), bool), (rows[: len(columns)], columns)
    return scipy.sparse.csc_array(ones, (k, len(weights))).astype(np.uint8)


def _systematic(generator: scipy.sparse.csc_array) -> scipy.sparse.csc_array:
    """The matrix with the message bits themselves in place of its k lightest columns."""
    k = generator.shape[0]
    heavier = np.argsort(np.diff(generator.indptr), kind="stable")[k:]
    identity = scipy.sparse.eye_array(k, dtype=np.uint8)
    return scipy.sparse.hstack([identity, generator[:, heavier]], format="csc")


class LTCode:
    """`n` sums of `k` message bits, none with more than `max_weight` terms, for BEC(`erasure`).

    `rng` draws the sparse `generator`, (k, n). Its rows are as equal as they can be, so that no
    message bit is likely to go unseen. Peeling always succeeds if nothing is erased: a matrix that
    fails this test is drawn again, and if all draws fail, the last one is made systematic.

    >>> code = LTCode(40, 4, max_weight=3, erasure=0.5, rng=1)
    >>> code.decode((1.0 - 2 * code.encode([1, 0, 1, 1])) * (np.arange(40) % 2)).tolist()
    [1, 0, 1, 1]
    """

    def __init__(self, n: int, k: int, max_weight: int, erasure: float, rng: _checks.Seed) -> None:
        self.length = n = _checks.integer("n", n, 1, MAX_LENGTH)
        self.k = k = _checks.integer("k", k, 1, n)
        max_weight, rng = _checks.integer("max_weight", max_weight, 1), _checks.generator(rng)
        weights = _column_weights(n, k, max_weight, BEC(erasure).p)
        for _ in range(np.clip(_ONES_OF_ALL_DRAWS // weights.sum(), 1, _MOST_DRAWS)):
            self._use(_draw(weights, k, rng))
            if self._peeled(np.full(n, np.inf, np.float32)).all():
                return
        self._use(_systematic(self.generator))

    def _use(self, generator: scipy.sparse.csc_array) -> None:
        self.generator = generator
        received = scipy.sparse.eye_array(self.length)
        self._peeling = Peeling(scipy.sparse.hstack([generator.T, received]))

    def _peeled(self, llr: Floats32) -> Floats32:
        """The LLRs of the message bits, which are 0 where peeling stops short."""
        unsent = np.zeros((*llr.shape[:-1], self.k), np.float32)
        return self._peeling.decode(np.hstack([unsent, llr]))[..., : self.k]

    def encode(self, message: ArrayLike) -> Bits:
        """Codewords, (frames, n) or (n,), of messages of shape (frames, k) or (k,)."""
        return _checks.bits("message", message, self.k) @ self.generator & 1

    def decode(self, llr: ArrayLike) -> Bits:
        """Messages from LLRs that are 0 for an erasure. A bit that peeling misses is guessed 0."""
        return (self._peeled(_checks.llrs("llr", llr, self.length)) < 0).view(np.uint8)
