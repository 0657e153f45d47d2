"""The shape of Section V's staircase, and the role of each bit in a full column."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nearcap import _checks
from nearcap._arrays import Floats, Ints
from nearcap.errors import InputError
from nearcap_papers.universal_polar.hybrid import HybridBlock, TooManyBlocks, pair_blocks
from nearcap_papers.universal_polar.index_sets import IndexSets

MAX_STAIRCASES = 2**16
MAX_LAYERS = 2**20
MAX_REPAIR_ROUNDS = 4


class TooFewGoodIndices(InputError):
    """The good indices leave a scheme no room for a message."""


@dataclass(frozen=True)
class Stairs:
    """k staircases side by side, each of `height` blocks of `height` steps (Fig. 2).

    Block b lies in row b % height and takes its step s in column b + s.

    >>> stairs = Stairs(height=6, k=3)
    >>> stairs.columns, stairs.full_columns, stairs.steps(2)
    (23, range(5, 18), range(0, 3))
    """

    height: int
    k: int

    def __post_init__(self) -> None:
        _checks.integer_fields(self, height=(1, None), k=(1, MAX_STAIRCASES))

    @property
    def blocks(self) -> int:
        """The number of blocks in one layer."""
        return self.k * self.height

    @property
    def columns(self) -> int:
        """The number of columns, the ragged ends included."""
        return self.blocks + self.height - 1

    @property
    def full_columns(self) -> range:
        """The columns in which every step occurs once."""
        return range(self.height - 1, self.blocks)

    def steps(self, column: int) -> range:
        """The steps that some block takes in this column."""
        return range(max(0, column - self.blocks + 1), min(column + 1, self.height))


@dataclass(frozen=True, eq=False)
class StaircaseLayout:
    """`q` layers of `stairs`, made of `block`. `lay_staircase` makes one.

    The arrays list steps of the block. `carriers` is I': its j-th step carries the j-th
    unpolarized bit of the column. The rest of H_X, `coded`, holds a Reed-Solomon word, and row l
    of `trusted`, of shape (channels, L'), lists the symbols of it that channel l reads.
    """

    block: HybridBlock
    stairs: Stairs
    q: int
    carriers: Ints
    trusted: Ints

    @cached_property
    def coded(self) -> Ints:
        """The steps of H_X outside I'."""
        return np.setdiff1d(np.flatnonzero(self.block.high), self.carriers)

    @property
    def symbols(self) -> int:
        """L', the message symbols in a full column."""
        return self.trusted.shape[1]

    @property
    def message_bits(self) -> int:
        """q L' for each full column."""
        return self.q * self.symbols * len(self.stairs.full_columns)

    @property
    def length(self) -> int:
        """Channel uses: q k N^2, if the block is a plain one."""
        return self.q * self.stairs.blocks * self.block.length

    @property
    def rate(self) -> float:
        """Message bits per channel use, with the ragged ends paid for."""
        return self.message_bits / self.length

    @property
    def union_bound(self) -> Floats:
        """The frame error bound on each channel, if the input had its ideal distribution."""
        error = self.block.error
        column = np.take_along_axis(error, self.trusted, axis=1).sum(axis=1)
        column += error[:, self.carriers].sum(axis=1) + error @ self.block.low
        return self.q * len(self.stairs.full_columns) * column


def lay_staircase(sets: IndexSets, k: int, q: int | None = None) -> StaircaseLayout:
    """Plan the staircases of Section V.

    If fewer indices are good for all channels than are unpolarized, blocks are first paired, in
    as few rounds as fix that (Remark 3). If none do, a ValueError gives both set sizes.

    Parameters
    ----------
    sets : IndexSets
        The index sets of one polar block of length N.
    k : int
        The number of staircases side by side.
    q : int, optional
        The number of layers, and of bits in a symbol. By default, the fewest that the field allows.

    Returns
    -------
    StaircaseLayout
        With its `length`, q k N^2 channel uses, its `rate` in bits per channel use, and its
        `union_bound`, of shape (channels,).

    Examples
    --------
    >>> from nearcap_papers.universal_polar import binary_asymmetric, polarize
    >>> channels = [binary_asymmetric(0, 0.3), binary_asymmetric(0.05, 0.16)]
    >>> layout = lay_staircase(polarize(channels, 256).index_sets(), k=3)
    >>> layout.q, layout.symbols, layout.length
    (8, 59, 1572864)
    """
    k = _checks.integer("k", k, 1, MAX_STAIRCASES)
    block = _block_with_enough_carriers(sets)
    common = np.flatnonzero(block.common)
    safest = np.argsort(block.error[:, common].max(axis=0), kind="stable")
    carriers = np.sort(common[safest[: block.unpolarized.sum()]])

    readable = block.good.copy()
    readable[:, carriers] = False
    ranking = np.argsort(np.where(readable, block.error, np.inf), axis=1, kind="stable")
    trusted = np.sort(ranking[:, : readable.sum(axis=1).min()], axis=1)

    least_q = max(1, (int(block.high.sum()) - len(carriers) - 1).bit_length())
    q = least_q if q is None else _checks.integer("q", q, least_q, MAX_LAYERS)
    return StaircaseLayout(block, Stairs(block.steps, k), q, carriers, trusted)


def _block_with_enough_carriers(sets: IndexSets) -> HybridBlock:
    unpolarized, fewest = sets.unpolarized.sum(), sets.good.sum(axis=1).min()
    obstacle = f"the worst channel has only {fewest}, which leaves none for a message"
    if fewest > unpolarized:
        with suppress(TooManyBlocks):
            for rounds in range(MAX_REPAIR_ROUNDS + 1):
                block = pair_blocks(sets, rounds)
                needed = block.unpolarized.sum()
                if block.common.sum() >= needed and block.good.sum(axis=1).min() > needed:
                    return block
        obstacle = "pairing does not close the gap within its limits on rounds and length"
    raise TooFewGoodIndices(
        "a staircase needs more good indices than unpolarized ones, got "
        f"{sets.common.sum()} good for all channels and {unpolarized} unpolarized, and {obstacle}; "
        "try longer blocks or looser thresholds"
    )
