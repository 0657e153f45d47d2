"""Kernels and their sparsity: Sections II-B, IV-A and VI."""

import math
import operator
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce

import numpy as np
import scipy

from nearcap_book.claims import Claim
from nearcap_book.comparisons import bound, identity, limit, order, printed_number
from nearcap_book.wording import Wording
from nearcap_papers.polar_ldgm.kernels import Kernel, KernelClass
from nearcap_papers.polar_ldgm.scaling import log_benchmark

_claim = Wording("polar_ldgm")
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
        words = {"row": claim, "table": where, "symbol": SYMBOLS[name], "texts": texts}
        yield _claim("table", reduce(operator.and_, comparisons), ours=values, **words)


def search(classes: Mapping[int, Sequence[KernelClass]], kernels: Kernels) -> Iterator[Claim]:
    """The named `kernels` against all `classes` of sizes 3 and 4, and the rule for polarising."""
    fastest = [max(group.example.exponent for group in classes[size]) for size in (3, 4)]
    named = [kernels[name].exponent for name in ("G3*", "G4*")]
    yield _claim("search-fastest", identity(fastest, named), best=fastest)
    sparsest = [min(group.example.mean_order for group in classes[size]) for size in (3, 4)]
    named = [kernels[name].mean_order for name in ("G3'", "G4'")]
    yield _claim("search-sparsest", identity(sparsest, named), best=sparsest)
    swapped = Kernel("11 10")
    yield _claim("kernel-criterion", order(0, swapped.exponent), kernel=swapped)


def size_16(kernel: Kernel, orders: Sequence[float]) -> Iterator[Claim]:
    """Table II's last row; `orders` are those of other rows for the same chain of codes."""
    comparison = printed_number(kernel.exponent, _claim.printed("table2-g16-exponent"))
    yield _claim("table2-g16-exponent", comparison, kernel=kernel)
    comparison = printed_number((min(orders), max(orders)), _claim.printed("table2-g16-order"))
    yield _claim("table2-g16-order", comparison, kernel=kernel, low=min(orders), high=max(orders))


def families(paired: Sequence[Kernel], stars: Sequence[Kernel]) -> Iterator[Claim]:
    """The kernels of Theorems 3 and 28, each at rising sizes."""
    exact = identity([one.exponent for one in paired], [0.5 / math.log2(g.size) for g in paired])
    light = bound([max(one.column_weights) for one in paired], 2)
    yield _claim("theorem3", exact & light, largest=paired[-1])
    sizes = np.array([one.size for one in stars])
    exact = identity([one.exponent for one in stars], (sizes - 1) / sizes / np.log2(sizes))
    light = identity([one.mean_order for one in stars], np.log2(sizes) / (sizes - 1))
    yield _claim("theorem28", exact & light, largest=stars[-1])


def _fraction_above(kernel: Kernel, n: int, log_weight: float) -> float:
    """The fraction of the n-th power's columns above a weight; the kernel's have two weights."""
    logs, heavy = np.log2(kernel.column_weights), np.arange(n + 1)
    fractions = scipy.stats.binom.pmf(heavy, n, np.mean(logs == logs.max()))
    return float(fractions[heavy * logs.max() + (n - heavy) * logs.min() > log_weight].sum())


def typical_weights(kernels: Kernels) -> Iterator[Claim]:
    """What most columns of a Kronecker power weigh. Each kernel's columns have two weights."""

    def heavy(one: Kernel, n: int) -> float:
        return _fraction_above(one, n, 2 * math.log2(n * math.log2(one.size)))

    least = [min(heavy(one, n) for one in kernels.values()) for n in (50, 100, 150)]
    yield _claim("proposition4", limit(least, 1), fraction=least[0])
    levels = (500, 1000, 1500)
    fractions = [
        _fraction_above(kernels["G2"], n, 1.3 * log_benchmark(n, 0.1 / 1.1)) for n in levels
    ]
    yield _claim("lemma8", limit(fractions, 0), fraction=fractions[0], levels=levels)
    cases = [(one, delta) for one in kernels.values() for delta in (0.1, 0.5)]
    orders = []
    for one, delta in cases:
        benchmark = log_benchmark(100, delta, one.exponent, one.size)
        orders.append(100 * np.log2(one.column_weights).mean() / benchmark)
    above = bound([one.mean_order for one, _ in cases], orders)
    below = bound(orders, [one.mean_order / (1 - delta) for one, delta in cases])
    yield _claim("lemma27", above & below)
