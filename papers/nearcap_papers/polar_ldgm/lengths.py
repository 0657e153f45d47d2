"""The exact length of the split codes, and their rate loss."""

import math
from fractions import Fraction
from itertools import accumulate

from nearcap import _checks

SCHEMES = ("plain", "drs", "adrs")
MAX_LEVELS = 20_000

#: Splitting costs no rate in the limit for weights up to N^lambda with lambda above this.
LAMBDA_STAR = math.log2(3) - 1
#: The same threshold for A-DRS.
LAMBDA_DAGGER = 1 / math.log2(3)


def channel_uses(n: int, max_weight: int, scheme: str = "plain") -> int:
    """The exact number of columns of the polar matrix after splitting.

    Parameters
    ----------
    n : int
        The number of levels, up to 20,000. The matrix has 2^n rows.
    max_weight : int
        The maximum column weight.
    scheme : {"plain", "drs", "adrs"}
        The splitting of Section IV-B, V-A or V-C. The last two round `max_weight` down to a power
        of two.

    Returns
    -------
    int
        The length of a codeword, in channel uses.

    Examples
    --------
    >>> [channel_uses(3, 3, scheme) for scheme in ("plain", "drs", "adrs")]
    [13, 14, 22]
    """
    n = _checks.integer("n", n, 0, MAX_LEVELS)
    max_weight = _checks.integer("max_weight", max_weight, 1)
    _checks.choice("scheme", scheme, SCHEMES)
    if scheme == "plain":  # C(n, m) columns weigh 2^m
        counts = accumulate(range(n), lambda count, m: count * (n - m) // (m + 1), initial=1)
        return sum(count * -(-(1 << m) // max_weight) for m, count in enumerate(counts))

    # Follow the encoder. A level doubles the wires below the cap, of which some then reach it, and
    # it turns each wire at the cap into three (DRS) or four (A-DRS).
    cap = max_weight.bit_length() - 1
    growth = 3 if scheme == "drs" else 4
    light, heavy = (1, 0) if cap else (0, 1)
    arriving = 0  # C(level, cap - 1), the wires at half the cap
    for level in range(n):
        if level >= cap - 1:
            arriving = 1 if level == cap - 1 else arriving * level // (level - cap + 1)
        light, heavy = 2 * light - arriving, growth * heavy + arriving
    return light + heavy


def rate_loss(n: int, max_weight: int, scheme: str = "plain") -> Fraction:
    """The paper's gamma: the columns that splitting adds, as a fraction of 2^n.

    Parameters
    ----------
    n, max_weight, scheme
        As for `channel_uses`: the levels, the maximum column weight and the kind of splitting.

    Returns
    -------
    Fraction
        The exact value. Splitting divides the rate by 1 + gamma.

    Examples
    --------
    >>> rate_loss(3, 2, "drs")
    Fraction(3, 4)
    """
    return Fraction(channel_uses(n, max_weight, scheme), 1 << int(n)) - 1
