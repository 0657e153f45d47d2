"""The paper's distributions, written out in full for short blocks, to test its lemmas on.

A joint distribution, or law, has shape (2, contexts): the probability of a bit together with all
that is known. Words u are numbered with u_0 as the most significant bit.
"""

import functools
import math

import numpy as np
import scipy

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits, Floats
from nearcap.channels.discrete import Discrete
from nearcap.polar.transform import polar_transform
from nearcap_papers.universal_polar.index_sets import IndexSets

MAX_LENGTH = 16
MAX_ENTRIES = 2**24


def bhattacharyya(joint: Floats) -> float:
    """Z(bit | context).

    >>> bhattacharyya(np.array([[0.25, 0.25, 0], [0, 0.25, 0.25]]))  # an erasure channel
    0.5
    """
    return float(2 * np.sqrt(joint[0] * joint[1]).sum())


def entropy(joint: Floats) -> float:
    """H(bit | context), in bits."""
    return float(-scipy.special.rel_entr(joint, joint.sum(axis=0)).sum() / math.log(2))


def paired(first: Floats, second: Floats) -> tuple[Floats, Floats]:
    """For independent bits, the joint laws of their sum, and of the second given the sum."""
    _checks.integer("the entries of the paired law", first.size * second.size, 1, MAX_ENTRIES)
    both = np.array(
        [[np.outer(first[total ^ bit], second[bit]) for total in (0, 1)] for bit in (0, 1)]
    )
    return both.sum(axis=0).reshape(2, -1), both.reshape(2, -1)


def word_law(n: int, p_one: float, matrix: ArrayLike = ((1,), (1,))) -> Floats:
    """P(u, y) for X independent with P(X = 1) = `p_one`; (2^n, outputs^n). By default, P(u)."""
    n, p_one = _checks.integer("n", n, 1, MAX_LENGTH), _checks.probability("p_one", p_one)
    one_use = Discrete(matrix).matrix * [[1 - p_one], [p_one]]
    _checks.integer("(2 outputs)^n", one_use.size**n, 1, MAX_ENTRIES)
    places = np.arange(n)[::-1]
    inputs = polar_transform(np.arange(2**n)[:, None] >> places & 1)
    return functools.reduce(np.kron, [one_use] * n)[inputs @ (1 << places)]


def bit_laws(words: Floats) -> list[Floats]:
    """From a `word_law`, the joint law of each U_i with the earlier bits and the outputs."""
    laws = []
    while len(words) > 1:
        by_last_bit = words.reshape(-1, 2, words.shape[1])
        laws.append(by_last_bit.swapaxes(0, 1).reshape(2, -1))
        words = by_last_bit.sum(axis=1)
    return laws[::-1]


def encoder_law(sets: IndexSets) -> Floats:
    """Q(u) of (8) and of Theorem 3: fair bits in H_X, argmax in L_X, rounding elsewhere; (2^n,)."""
    law = np.ones(1)
    for i, joint in enumerate(bit_laws(word_law(len(sets.high), sets.p_one))):
        one = joint[1] / joint.sum(axis=0)
        if sets.high[i]:
            one = np.full_like(one, 0.5)
        elif sets.low[i]:
            one = (one > 0.5 + 1e-12).astype(float)  # a tie goes to 0, as in the encoder
        law = (law[:, None] * np.stack([1 - one, one], axis=1)).ravel()
    return law


def fit(words: Bits, law: Floats) -> float:
    """The p-value of a chi-squared test that independent `words`, (samples, n), follow `law`.

    Words expected fewer than five times are pooled. A word of probability zero gives 0.
    """
    numbers = words @ (1 << np.arange(words.shape[1])[::-1])
    if not law[numbers].all():
        return 0.0
    cell = np.where(law * len(words) >= 5, np.arange(len(law)), len(law))
    expected = np.bincount(cell, law * len(words))
    seen = np.bincount(cell[numbers], minlength=len(expected))[expected > 0]
    expected = expected[expected > 0]
    statistic = ((seen - expected) ** 2 / expected).sum()
    return float(scipy.special.chdtrc(max(len(seen) - 1, 1), statistic))


def given_prefix(law: Floats, prefix: Bits) -> Floats:
    """`law`, conditioned on a word's first bits: (41), for a block that starts with those of W."""
    rows = law.reshape(2 ** len(prefix), -1)
    row = int(prefix @ (1 << np.arange(len(prefix))[::-1]))
    conditional = np.zeros_like(rows)
    conditional[row] = rows[row] / rows[row].sum()
    return conditional.ravel()
