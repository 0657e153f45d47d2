"""The claims of Dumer and Gharavi, each judged on evidence that the notebook gathers."""

from nearcap.book.chapters.dumer.claims.formulas import (
    biorthogonal,
    high_snr,
    offsets,
    recursion,
    weights,
)
from nearcap.book.chapters.dumer.claims.scheme import first_round, growth, ideal_rates, work
from nearcap.book.chapters.dumer.claims.simulated import (
    beliefs,
    error_rate,
    known_bits,
    maximum_likelihood,
    mean_interval,
    needed_db,
    ratio_span,
    rules,
)

__all__ = [
    "beliefs",
    "biorthogonal",
    "error_rate",
    "first_round",
    "growth",
    "high_snr",
    "ideal_rates",
    "known_bits",
    "maximum_likelihood",
    "mean_interval",
    "needed_db",
    "offsets",
    "ratio_span",
    "recursion",
    "rules",
    "weights",
    "work",
]
