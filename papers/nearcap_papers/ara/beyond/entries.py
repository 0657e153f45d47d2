"""The codes of our comparison, all of rate exactly 1/2, and what their graphs cost."""

from typing import Any

import numpy as np

from nearcap.codes.irregular_ldpc import IrregularLdpc
from nearcap_papers.ara.descriptions import EnsembleCode, SelfMatchedCode

Entry = EnsembleCode | IrregularLdpc


def half_rate(kind: type[EnsembleCode], n: int, **options: Any) -> EnsembleCode:
    """A code that carries n / 2 message bits in `n`, with its pilots and outer code paid for."""
    inner_rate = (n // 2 + options.get("outer_bits", 0)) / n
    if issubclass(kind, SelfMatchedCode):  # the check-regular code has no pilots
        options["exact_rate"] = True
    return kind(n=n, rate=inner_rate, **options)


def reachable_weight(n: int, layout: str) -> int:
    """A weight a little below the most that expurgation can clear from a graph of rate 1/2."""
    doublings = n.bit_length() - 1
    weight = min(doublings + 1, 2 * doublings - 12)
    return weight + 4 if layout == "nsira" else weight


def graph_edges(code: Entry) -> float:
    """The edges of the sparse graph per message bit. Those of pilots count, as in (26)."""
    if isinstance(code, IrregularLdpc):
        return float(code.parity_check(np.random.default_rng(0)).nnz / code.k)
    design = code.design()
    upper = 3 * design.systematic_bits if design.layout.bits == "accumulated" else 0
    return (design.sockets + upper + 2 * design.parity_bits) / design.k


def outer_edges(code: Entry) -> float:
    """The mean number of ones in the outer code's matrix [P I], per message bit."""
    if isinstance(code, IrregularLdpc):
        return 0.0
    design = code.design()
    return design.outer_bits * ((design.free_bits - design.outer_bits) / 2 + 1) / design.k
