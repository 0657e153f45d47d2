"""Small cases worked out by enumeration, against which the paper's formulas are judged."""

import itertools
from collections.abc import Iterator

import numpy as np
import scipy

from nearcap._arrays import Floats, Ints
from nearcap_papers.sc_ldgm import LDGMCode


def words(length: int) -> Ints:
    """Every word of this length, one a row."""
    return np.array(list(itertools.product([0, 1], repeat=length)))


def every_code(n: int, k: int, rho: float) -> Iterator[tuple[float, Ints]]:
    """Each generator matrix [I P] of the ensemble, after its probability."""
    for entries in words(k * (n - k)):
        chance = float(np.where(entries, rho, 1 - rho).prod())
        yield chance, np.hstack([np.eye(k, dtype=int), entries.reshape(k, n - k)])


def mean_weights(n: int, k: int, rho: float) -> Floats:
    """The mean number of codewords with each message weight (row) and parity weight (column)."""
    counts, messages = np.zeros((k + 1, n - k + 1)), words(k)
    for chance, generator in every_code(n, k, rho):
        np.add.at(counts, (messages.sum(1), (messages @ generator[:, k:] % 2).sum(1)), chance)
    return counts


def best_error_rates(generator: Ints, crossover: float) -> tuple[float, float]:
    """The BER of bitwise MAP decoding and the FER of ML decoding on the BSC."""
    k, n = generator.shape
    flips = (words(n)[:, None] ^ (words(k) @ generator % 2)).sum(axis=2)
    joint = crossover**flips * (1 - crossover) ** (n - flips) / 2**k
    wrong_bits = np.minimum(joint @ words(k), joint @ (1 - words(k))).sum()
    return float(wrong_bits / k), float(1 - joint.max(axis=1).sum())


def map_ber(n: int, k: int, rho: float, crossover: float) -> float:
    """The ensemble's mean BER under MAP decoding on the BSC."""
    return sum(p * best_error_rates(code, crossover)[0] for p, code in every_code(n, k, rho))


def printed_lower_bound(n: int, k: int, rho: float, crossover: float) -> float:
    """(25) on the BSC with the paper's PEP, which counts a whole tie as an error."""
    w = np.arange(n - k + 1)
    pairwise = scipy.stats.binom.sf(w // 2, w + 1, crossover)
    return float(scipy.stats.binom.pmf(w, n - k, rho) @ pairwise)


def undelayed_word(code: LDGMCode, message: Ints) -> Ints:
    """What Algorithm 2 sends if every P_l multiplies the current block, as our copy prints it."""
    whole = sum(tap.toarray().astype(int) for tap in code.taps)
    word = np.append(message, message.reshape(-1, code.taps[0].shape[0]) @ whole % 2)
    return np.pad(word, (0, code.n - len(word)))
