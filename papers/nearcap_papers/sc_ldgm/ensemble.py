"""The Bernoulli ensemble of Definition 1, its coupling by splitting, and our regular variant."""

from dataclasses import dataclass

import numpy as np
import scipy.sparse

from nearcap import _checks
from nearcap._arrays import Ints
from nearcap.errors import InputError
from nearcap_papers.sc_ldgm.code import LDGMCode, chain_length

MAX_BLOCK_LENGTH = 10**7
MAX_MEMORY = 1000
MAX_ONES = 3 * 10**7


def checked_block(n: int, k: int, rho: float) -> tuple[int, int, float]:
    """The length, dimension and density of a block code's ensemble, after checking them."""
    n = _checks.integer("n", n, 2, MAX_BLOCK_LENGTH)
    return n, _checks.integer("k", k, 1, n - 1), _checks.real("rho", rho, 0, 0.5)


@dataclass(frozen=True)
class Ensemble:
    """The [n, k] codes G = [I P] with a random sparse P, and their chains.

    Parameters
    ----------
    n, k : int
        The length of a block and its message bits.
    rho : float, optional
        The probability that an entry of P is 1, from 0 to 1/2.
    memory : int, default 0
        The memory m. Each one of P goes to one of P_0 to P_m at random (Section IV-A).
    blocks : int, default 1
        The message blocks in a codeword, L in the paper.
    tail_biting : bool, default False
        Whether the chain wraps around. Otherwise it ends with m further parity blocks.
    row_weight : int, optional
        Our variant, given in place of `rho`. Every message bit then enters exactly that many parity
        bits, spread over P_0 to P_m as evenly as can be, and the parity bits' degrees differ by at
        most 1. Two of the P_l may have a one in the same place.

    Examples
    --------
    >>> Ensemble(2048, 1024, 0.012, memory=2, blocks=49).rate
    0.49
    >>> Ensemble(12, 4, memory=1, row_weight=3).draw(1).generator().sum(axis=1).tolist()
    [4, 4, 4, 4]
    """

    n: int
    k: int
    rho: float | None = None
    memory: int = 0
    blocks: int = 1
    tail_biting: bool = False
    row_weight: int | None = None

    def __post_init__(self) -> None:
        if (self.rho is None) == (self.row_weight is None):
            raise InputError(
                f"exactly one of rho and row_weight must be given, got {self.rho} and "
                f"{self.row_weight}"
            )
        n, k, rho = checked_block(self.n, self.k, 0 if self.rho is None else self.rho)
        name, value = "rho", rho
        if self.row_weight is not None:
            name, value = "row_weight", _checks.integer("row_weight", self.row_weight, 1, n - k)
        _checks.integer_fields(self, memory=(0, MAX_MEMORY), blocks=(1, None))
        tail_biting = _checks.flag("tail_biting", self.tail_biting)
        vars(self).update({name: value}, n=n, k=k, tail_biting=tail_biting)
        chain_length(k, n - k, self.memory, self.blocks, tail_biting)
        if self.mean_ones > MAX_ONES:
            raise InputError(
                f"{name} must keep P within {MAX_ONES} ones, "
                f"got {value} for its {k} x {n - k} entries"
            )

    @property
    def density(self) -> float:
        """The mean row weight over n - k: `rho`, if that was given."""
        return self.row_weight / (self.n - self.k) if self.row_weight else self.rho or 0.0

    @property
    def mean_ones(self) -> float:
        """The expected number of ones in P."""
        return self.density * self.k * (self.n - self.k)

    @property
    def length(self) -> int:
        """The bits in a codeword of the whole chain."""
        return chain_length(self.k, self.n - self.k, self.memory, self.blocks, self.tail_biting)

    @property
    def rate(self) -> float:
        """The true rate: k L / (n L + m (n - k)) when terminated, and k / n when tail-biting."""
        return self.k * self.blocks / self.length

    def draw(self, rng: _checks.Seed) -> LDGMCode:
        """Draw one code, in time linear in its ones.

        Parameters
        ----------
        rng : int or numpy.random.Generator
            A seed, or the source of randomness.

        Returns
        -------
        LDGMCode
            The whole chain, of `length` bits.
        """
        rng = _checks.generator(rng)
        shape = self.k, self.n - self.k
        if self.row_weight:
            rows, lags = _even_lags(self.k, self.row_weight, self.memory + 1, rng)
            columns = _dealt_columns(lags * self.k + rows, shape[1], rng)
        else:
            places = _bernoulli_ones(shape[0] * shape[1], self.density, rng)
            rows, columns = np.divmod(places, shape[1])
            lags = rng.integers(0, self.memory + 1, len(rows))
        ones, masks = np.ones(len(rows), np.uint8), [lags == lag for lag in range(self.memory + 1)]
        taps = [scipy.sparse.csr_array((ones[at], (rows[at], columns[at])), shape) for at in masks]
        return LDGMCode(taps, self.blocks, self.tail_biting)


def _bernoulli_ones(size: int, rho: float, rng: np.random.Generator) -> Ints:
    """Where the ones of a Bernoulli sequence lie, in order: their distances are geometric."""
    places = np.array([-1])
    while rho and places[-1] < size:
        distances = np.minimum(rng.geometric(rho, int(1.05 * rho * size) + 16), size + 1)
        places = np.concatenate([places, places[-1] + distances.cumsum()])
    return places[(places >= 0) & (places < size)]


def _even_lags(k: int, weight: int, taps: int, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """The row and the lag of each one, lag by lag, with a lag's rows in random order."""
    slots = np.arange(k * weight) % taps * k + np.arange(k).repeat(weight)
    shares = np.bincount(slots, minlength=taps * k)
    order = rng.permuted(np.arange(taps * k).reshape(taps, k), axis=1).ravel()
    lags, rows = np.divmod(order.repeat(shares[order]), k)
    return rows, lags


def _dealt_columns(hands: Ints, columns: int, rng: np.random.Generator) -> Ints:
    """A column for each one, dealt like cards from one shuffled deck after another.

    Neighbours with the same entry of `hands` are a row of one P_l, and get different columns.
    """
    decks = rng.permuted(np.tile(np.arange(columns), (-(-len(hands) // columns), 1)), axis=1)
    cuts = np.arange(columns, len(hands), columns)
    for cut in cuts[hands[cuts - 1] == hands[cuts]]:
        number = cut // columns
        deck = decks[number]
        held = decks[number - 1, hands[cut - columns : cut] == hands[cut]]
        owed = np.count_nonzero(hands[cut : cut + columns] == hands[cut])
        # The hand that the last deck left unfinished gets the first cards that it does not hold.
        usable = np.flatnonzero(~np.isin(deck, held))[:owed]
        decks[number] = np.concatenate([deck[usable], np.delete(deck, usable)])
    return decks.ravel()[: len(hands)]
