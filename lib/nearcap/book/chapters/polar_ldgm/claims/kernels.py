"""Kernels and their sparsity: Sections II-B, IV-A and VI."""

import math
import operator
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce

import numpy as np
import scipy

from nearcap.book.chapters.polar_ldgm.claims._fixed import fixed
from nearcap.book.claims import Claim
from nearcap.book.comparisons import bound, identity, limit, order, printed_number
from nearcap.book.text import listed, number
from nearcap.papers.polar_ldgm.kernels import Kernel, KernelClass
from nearcap.papers.polar_ldgm.scaling import log_benchmark

Kernels = Mapping[str, Kernel]
SYMBOLS = {"G2": "$G_2$", "G3*": "$G_3^*$", "G4*": "$G_4^*$", "G3'": "$G_3'$", "G4'": "$G_4'$"}
_TABLES = {
    "G2": ("table2-g2", "Table II", ["0.5", "1", "2"]),
    "G3*": ("table2-g3", "Table II", ["0.42", "1", "1.5"]),
    "G4*": ("table2-g4", "Table II", ["0.5", "1.15", r"$\log 3$"]),
    "G3'": ("table3-g3", "Table III", ["0.42", "0.79", "2.38"]),
    "G4'": ("table3-g4", "Table III", ["0.375", "2/3", "8/3"]),
}
_EXACT = {"0.5": 0.5, "1": 1, "1.5": 1.5, "2": 2, "2/3": 2 / 3, "8/3": 8 / 3}
_EXACT[r"$\log 3$"] = math.log2(3)


def tables(kernels: Kernels) -> Iterator[Claim]:
    """The rows of Tables II and III for these kernels."""
    for name, kernel in kernels.items():
        claim, where, texts = _TABLES[name]
        values = kernel.exponent, kernel.mean_order, kernel.max_order
        comparisons = [
            identity(value, _EXACT[text]) if text in _EXACT else printed_number(value, text)
            for value, text in zip(values, texts, strict=True)
        ]
        statement = f"The exponent and the two sparsity orders of {SYMBOLS[name]} are as listed"
        found = ", ".join(f"{value:.4f}" for value in values)
        comparison = reduce(operator.and_, comparisons)
        yield fixed(claim, where, statement, ", ".join(texts), found, comparison)


def search(classes: Mapping[int, Sequence[KernelClass]], kernels: Kernels) -> Iterator[Claim]:
    """The named `kernels` against all `classes` of sizes 3 and 4, and the rule for polarising."""
    fastest = [max(group.example.exponent for group in classes[size]) for size in (3, 4)]
    yield fixed(
        "search-fastest",
        "Section VI",
        "$G_3^*$ and $G_4^*$ have the largest exponents of their sizes",
        "0.42 and 0.5",
        f"the largest of all are {fastest[0]:.4f} and {fastest[1]:.4f}",
        identity(fastest, [kernels[name].exponent for name in ("G3*", "G4*")]),
    )
    sparsest = [min(group.example.mean_order for group in classes[size]) for size in (3, 4)]
    yield fixed(
        "search-sparsest",
        "Section VI",
        r"$G_3'$ and $G_4'$ have the smallest $\lambda_{\mathrm{GM}}$ of their sizes",
        "0.79 and 2/3",
        f"the smallest of all are {sparsest[0]:.4f} and {sparsest[1]:.4f}",
        identity(sparsest, [kernels[name].mean_order for name in ("G3'", "G4'")]),
    )
    swap = Kernel("01 10")
    yield fixed(
        "kernel-criterion",
        "Section II-B",
        "Every invertible matrix that is not upper triangular polarises",
        "$E(G) > 0$",
        f"the matrix with rows {swap} has $E(G)$ = {swap.exponent:g}. No result changes: the proof "
        "of Proposition 4 rightly excludes every order of the columns",
        order(0, swap.exponent),
        kind="error",
    )


def size_16(kernel: Kernel, orders: Sequence[float]) -> Iterator[Claim]:
    """Table II's last row; `orders` are those of other rows for the same chain of codes."""
    yield fixed(
        "table2-g16-exponent",
        "Table II",
        "A kernel of size 16 reaches the exponent 0.5183",
        "0.5183",
        f"{kernel.exponent:.6f} for the chain of BCH codes",
        printed_number(kernel.exponent, "0.5183"),
    )
    yield fixed(
        "table2-g16-order",
        "Table II",
        r"$\lambda_{\mathrm{GM}}$ of $G_{16}^*$ is 1.443",
        "1.443",
        f"it depends on rows that the paper cites but does not print: {kernel.mean_order:.3f} for "
        f"ours, and {min(orders):.3f} to {max(orders):.3f} for random ones",
        printed_number((min(orders), max(orders)), "1.443"),
    )


def families(paired: Sequence[Kernel], stars: Sequence[Kernel]) -> Iterator[Claim]:
    """The kernels of Theorems 3 and 28, each at rising sizes."""
    yield fixed(
        "theorem3",
        "Theorem 3",
        "The theorem's kernel polarises, with columns of weight at most 2",
        r"$E(G) = 1 / (2 \log l)$",
        f"up to $l$ = {paired[-1].size}, where $E(G)$ = {paired[-1].exponent:.4f}",
        identity([one.exponent for one in paired], [0.5 / math.log2(one.size) for one in paired])
        & bound([max(one.column_weights) for one in paired], 2),
    )
    sizes = np.array([one.size for one in stars])
    yield fixed(
        "theorem28",
        "Theorem 28",
        r"The theorem's kernel polarises, with a $\lambda_{\mathrm{GM}}$ that falls to 0",
        r"partial distances $1, 2, \dots, 2$, and so $\log l / (l - 1)$",
        f"{stars[-1].mean_order:.4f} at $l$ = {sizes[-1]}",
        identity([one.exponent for one in stars], (sizes - 1) / sizes / np.log2(sizes))
        & identity([one.mean_order for one in stars], np.log2(sizes) / (sizes - 1)),
    )


def _share_above(kernel: Kernel, n: int, log_weight: float) -> float:
    """The share of the n-th power's columns above a weight, if the kernel's have two weights."""
    logs, heavy = np.log2(kernel.column_weights), np.arange(n + 1)
    shares = scipy.stats.binom.pmf(heavy, n, np.mean(logs == logs.max()))
    return float(shares[heavy * logs.max() + (n - heavy) * logs.min() > log_weight].sum())


def typical_weights(kernels: Kernels) -> Iterator[Claim]:
    """What most columns of a Kronecker power weigh. Each kernel's columns have two weights."""
    heavy = [
        [_share_above(one, n, 2 * math.log2(n * math.log2(one.size))) for n in (50, 100, 150)]
        for one in kernels.values()
    ]
    least = np.min(heavy, axis=0)
    yield fixed(
        "proposition4",
        "Proposition 4",
        r"Almost all columns weigh more than any power of $\log N$",
        "their share tends to 1",
        f"for the power 2 and the {len(kernels)} printed kernels, it is at least {least[0]:.5f} "
        "at $n$ = 50",
        limit(least, 1),
    )
    levels = (500, 1000, 1500)
    shares = [_share_above(kernels["G2"], n, 1.3 * log_benchmark(n, 0.1 / 1.1)) for n in levels]
    yield fixed(
        "lemma8",
        "Lemma 8",
        r"With $G_2$, the share of columns heavier than $(\log N')^{1 + \delta''}$ vanishes",
        "tends to 0",
        rf"{listed(map(number, shares))} at $n$ = {listed(levels)}, for $\delta' = 0.1$ and "
        r"$\delta'' = 0.3$",
        limit(shares, 0),
    )
    cases = [(one, delta) for one in kernels.values() for delta in (0.1, 0.5)]
    orders = [
        100 * np.log2(one.column_weights).mean() / log_benchmark(100, delta, one.exponent, one.size)
        for one, delta in cases
    ]
    yield fixed(
        "lemma27",
        "Lemma 27",
        r"Order (32) lies between $\sum \log w_i / \sum \log D_i$ and $1/(1-\delta)$ times that",
        "two bounds",
        r"for the printed kernels at $n$ = 100, with $\delta$ = 0.1 and 0.5",
        bound([one.mean_order for one, _ in cases], orders)
        & bound(orders, [one.mean_order / (1 - delta) for one, delta in cases]),
    )
