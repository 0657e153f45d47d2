"""How fast a kernel polarises and how sparse its Kronecker powers are (Sections II-B and VI)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits, Floats
from nearcap.errors import InputError

MAX_SIZE = 64
_MAX_SPAN_ROWS = 20
_MAX_SYNDROMES = 2**25


class Kernel:
    """A square binary matrix whose Kronecker powers generate a polar code.

    Parameters
    ----------
    matrix : array_like of shape (size, size), or str
        Zeros and ones, or the rows as text: ``"10 11"``. Every kernel up to size 40 is accepted.
        Up to 64, so are those whose partial distances a short search can find.

    Examples
    --------
    >>> kernel = Kernel("100 110 101")
    >>> kernel.partial_distances, kernel.column_weights
    ((1, 2, 2), (3, 1, 1))
    >>> round(kernel.exponent, 2), round(kernel.mean_order, 2), round(kernel.max_order, 2)
    (0.42, 0.79, 2.38)
    """

    def __init__(self, matrix: ArrayLike | str) -> None:
        array = _parse(matrix) if isinstance(matrix, str) else np.asarray(matrix)
        if array.ndim != 2 or array.shape[0] != array.shape[1] or not 2 <= len(array) <= MAX_SIZE:
            raise InputError(
                f"matrix must be square, of size 2 to {MAX_SIZE}, got shape {array.shape}"
            )
        self.matrix = _checks.bits("matrix", array).copy()
        self.matrix.flags.writeable = False
        self.size = len(array)

    def __str__(self) -> str:
        return " ".join("".join(map(str, row)) for row in self.matrix)

    def __repr__(self) -> str:
        return f"Kernel({str(self)!r})"

    @property
    def column_weights(self) -> tuple[int, ...]:
        """The number of ones in each column."""
        return tuple(self.matrix.sum(axis=0).tolist())

    @cached_property
    def partial_distances(self) -> tuple[int, ...]:
        """The distance from each row to the span of the rows below it, (2) and (3)."""
        rows = [int(row, 2) for row in str(self).split()]
        return tuple(_distance(row, rows[i + 1 :], self.size) for i, row in enumerate(rows))

    @property
    def polarizes(self) -> bool:
        """Whether the matrix is invertible and no order of its columns is upper triangular."""
        return math.prod(self.partial_distances) > 1

    @property
    def exponent(self) -> float:
        """The rate of polarisation E(G) of (1); zero for a matrix that does not polarise."""
        if not self.polarizes:
            return 0.0
        return math.log2(math.prod(self.partial_distances)) / (self.size * math.log2(self.size))

    @property
    def mean_order(self) -> float:
        """The sparsity order of the geometric mean column weight: (32) for large n and small delta.

        A typical column weighs (log N') to this power. NaN if the matrix does not polarise.
        """
        return self._order(math.prod(self.column_weights))

    @property
    def max_order(self) -> float:
        """The same for the heaviest column, (33)."""
        return self._order(max(self.column_weights) ** self.size)

    def _order(self, weight_product: int) -> float:
        if not self.polarizes:
            return math.nan
        return math.log2(weight_product) / math.log2(math.prod(self.partial_distances))

    def equivalent_rows(self, count: int, rng: _checks.Seed) -> Bits:
        """Draw matrices by adding to each row a random sum of those below.

        They all have this kernel's nested codes, and so its partial distances and bit-channels,
        but not its column weights.

        Parameters
        ----------
        count : int
            The number of draws.
        rng : int or numpy.random.Generator
            Draws the sums of rows.

        Returns
        -------
        ndarray of uint8, shape (count, size, size)
        """
        count = _checks.integer("count", count, 1, 2**28 // self.size**2)
        shape = (count, self.size, self.size)
        mixing = np.triu(_checks.generator(rng).integers(0, 2, shape, np.uint8), 1)
        return (mixing @ self.matrix + self.matrix) & 1

    def equivalent_orders(self, count: int, rng: _checks.Seed) -> Floats:
        """The `mean_order` of each draw of `equivalent_rows`.

        Parameters
        ----------
        count : int
            The number of draws.
        rng : int or numpy.random.Generator
            Draws the sums of rows.

        Returns
        -------
        ndarray of float, shape (count,)
        """
        weights = self.equivalent_rows(count, rng).sum(axis=1)
        return np.log(weights).sum(axis=1) / np.log(self.partial_distances).sum()


def _parse(text: str) -> Bits:
    rows = text.replace(",", " ").replace(";", " ").split()
    if len({len(row) for row in rows}) != 1 or set("".join(rows)) - {"0", "1"}:
        raise InputError(f"matrix must be equally long rows of 0 and 1, like '10 11', got {text!r}")
    return np.array([[int(bit) for bit in row] for row in rows], np.uint8)


def _distance(word: int, rows: list[int], size: int) -> int:
    """The Hamming distance from `word` to the span of `rows`, all packed into integers."""
    if len(rows) <= _MAX_SPAN_ROWS:
        coset = np.array([word], np.uint64)
        for row in rows:
            coset = np.concatenate([coset, coset ^ np.uint64(row)])
        return int(np.bitwise_count(coset).min())

    # A long span has few syndromes: grow balls around the word's and around zero until they meet.
    basis: list[int] = []
    for row in rows:
        basis.append(_syndrome(row, basis))
    flips = np.array([_syndrome(1 << column, basis) for column in range(size)] + [0], np.uint64)
    target, distance = np.uint64(_syndrome(word, basis)), 0
    smaller = larger = np.zeros(1, np.uint64)
    while not np.isin(smaller ^ target, larger, assume_unique=True).any():
        distance += 1
        if distance % 2 == 0:
            smaller = larger
        elif larger.size * flips.size <= _MAX_SYNDROMES:
            larger = np.unique(larger[:, None] ^ flips)
        else:
            raise InputError(
                f"matrix must have size 40 or less, or small partial distances, got size {size} "
                f"with a distance of {distance} or more in row {size - len(rows)}"
            )
    return distance


def _syndrome(word: int, basis: list[int]) -> int:
    """Clear the leading bit of each basis word, in the order in which the basis was reduced."""
    for row in basis:
        word = min(word, word ^ row)
    return word


@dataclass(frozen=True)
class KernelClass:
    """The polarising kernels of one size that share an exponent and a mean sparsity order."""

    example: Kernel
    count: int


def search_kernels(size: int) -> list[KernelClass]:
    """Examine every binary matrix of size 2, 3 or 4, and group those that polarise.

    The classes come sparsest first, by `Kernel.mean_order`.

    >>> classes = search_kernels(3)
    >>> sum(group.count for group in classes), sorted(classes[0].example.column_weights)
    (120, [1, 1, 3])
    """
    size = _checks.integer("size", size, 2, 4)
    rows = np.indices((2**size,) * size, np.uint8).reshape(size, -1).T
    matrices = np.unpackbits(rows[:, :, None], axis=2)[:, :, -size:]
    distances = np.prod(list(_all_distances(rows)), axis=0, dtype=np.int64)
    weights = matrices.sum(axis=1, dtype=np.int64).prod(axis=1)
    polarizing = np.flatnonzero(distances > 1)
    products = np.column_stack([distances, weights])[polarizing]
    _, first, counts = np.unique(products, axis=0, return_index=True, return_counts=True)
    classes = [
        KernelClass(Kernel(matrices[index]), int(count))
        for index, count in zip(polarizing[first], counts, strict=True)
    ]
    return sorted(classes, key=lambda group: (group.example.mean_order, -group.example.exponent))


def _all_distances(rows: Bits) -> Iterator[Bits]:
    """The partial distances of many matrices at once, last row first."""
    span = np.zeros((1, len(rows)), np.uint8)
    for row in rows.T[::-1]:
        yield np.bitwise_count(span ^ row).min(axis=0)
        span = np.concatenate([span, span ^ row])
