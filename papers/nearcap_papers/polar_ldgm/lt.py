"""An LT code (Luby, 2002) under a cap on column weight: the rival on the erasure channel."""

import math

import numpy as np
import scipy

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits, Ints
from nearcap.channels import BEC
from nearcap.decoders.peeling import Peeling

MAX_LENGTH = 2**21
_UNSEEN = 1e-4  # the chance allowed that all the ones of some row are erased
_MOST_ONES = 2**25  # in the matrix, which bounds its memory


def _column_weights(n: int, k: int, max_weight: int, erasure: float) -> Ints:
    """The weights, shape (n,), that keep peeling furthest from a stop on BEC(`erasure`).

    While a share x of the message is unknown, density evolution expects so many received bits with
    one unknown term. A linear programme makes that the largest multiple of its spread, sqrt(k x).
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
    shares = scipy.optimize.linprog(goal, margins, 0 * x, sums, [1, mean], ranges).x[:-1]
    return np.repeat(weights, np.diff(np.rint(n * shares.clip(0).cumsum()), prepend=0).astype(int))


class LTCode:
    """`n` sums of `k` message bits, none with more than `max_weight` terms, for BEC(`erasure`).

    `rng` draws the sparse `generator`, (k, n). Its rows are as equal as they can be, so that no
    message bit is likely to go unseen.

    >>> code = LTCode(40, 4, max_weight=3, erasure=0.5, rng=1)
    >>> code.decode((1.0 - 2 * code.encode([1, 0, 1, 1])) * (np.arange(40) % 2)).tolist()
    [1, 0, 1, 1]
    """

    def __init__(self, n: int, k: int, max_weight: int, erasure: float, rng: _checks.Seed) -> None:
        self.length = n = _checks.integer("n", n, 1, MAX_LENGTH)
        self.k = k = _checks.integer("k", k, 1, n)
        cap, rng = _checks.integer("max_weight", max_weight, 1), _checks.generator(rng)
        weights = rng.permutation(_column_weights(n, k, cap, BEC(erasure).p))
        columns = np.repeat(np.arange(n), weights)
        # Dealing whole shuffles of the message bits makes the rows equal, and repeats rare.
        rows = np.concatenate([rng.permutation(k) for _ in range(0, len(columns), k)])
        ones = np.ones(len(columns), bool), (rows[: len(columns)], columns)
        self.generator = scipy.sparse.csc_array(ones, (k, n)).astype(np.uint8)
        self._peeling = Peeling(scipy.sparse.hstack([self.generator.T, scipy.sparse.eye_array(n)]))

    def encode(self, message: ArrayLike) -> Bits:
        """Codewords, (frames, n) or (n,), of messages of shape (frames, k) or (k,)."""
        return _checks.bits("message", message, self.k) @ self.generator & 1

    def decode(self, llr: ArrayLike) -> Bits:
        """Messages from LLRs that are 0 for an erasure. A bit that peeling misses is guessed 0."""
        llr = _checks.llrs("llr", llr, self.length)
        unsent = np.zeros((*llr.shape[:-1], self.k), np.float32)
        return (self._peeling.decode(np.hstack([unsent, llr]))[..., : self.k] < 0).view(np.uint8)
