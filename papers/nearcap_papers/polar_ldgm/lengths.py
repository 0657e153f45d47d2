"""The exact length of the split codes, and their rate loss."""

import math
from fractions import Fraction
from itertools import accumulate

from nearcap import _checks

SCHEMES = ("plain", "drs", "adrs")
MAX_LEVELS = 20_000

#: Splitting costs no rate in the limit if the cap is N^lambda with lambda above this.
LAMBDA_STAR = math.log2(3) - 1
#: The same threshold for A-DRS.
LAMBDA_DAGGER = 1 / math.log2(3)


def channel_uses(n: int, max_weight: int, scheme: str = "plain") -> int:
    """The number of columns after capping the weights of the polar matrix with 2^n rows.

    The count is exact, for any cap and for n up to 20,000. `scheme` is ``"plain"`` (Section IV-B),
    ``"drs"`` (V-A) or ``"adrs"`` (V-C). The last two round the cap down to a power of two.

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
    """The paper's gamma: the extra columns as a fraction of 2^n. The rate falls by 1 + gamma.

    >>> rate_loss(3, 2, "drs")
    Fraction(3, 4)
    """
    return Fraction(channel_uses(n, max_weight, scheme), 1 << int(n)) - 1
