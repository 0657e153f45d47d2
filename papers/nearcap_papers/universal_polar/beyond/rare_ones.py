"""For a sender who must keep ones rare: a shaped code that does so, and the limits on its rate."""

import bisect

import numpy as np
import scipy

from nearcap.channels import Discrete
from nearcap.errors import InputError
from nearcap_papers.universal_polar.beyond.listed import ListedCode
from nearcap_papers.universal_polar.beyond.pulses import level_channels
from nearcap_papers.universal_polar.descriptions import Paired, changed
from nearcap_papers.universal_polar.hybrid import pair_blocks
from nearcap_papers.universal_polar.index_sets import polarize

_CRC = "crc11"
_TUNING_FRAMES = 32
_TUNING_SEED = 0  # not a seed of the published runs, which measure the ones again


def _thresholds(rule: str, high: float) -> dict[str, float]:
    # Only the paper's rule looks at `low`, and it has one margin for both sets.
    return {"high": high, "low": round(1 - high, 2)} if rule == "mixed" else {"high": high}


def ones_sent(code: Paired) -> float:
    """The fraction of ones in a few codewords of one block, which does not depend on the rate."""
    sets = polarize(code.members, code.n, code.p_one).index_sets(1, code.high, code.low)
    rng = np.random.default_rng(_TUNING_SEED)
    try:
        encoder = ListedCode(pair_blocks(sets), code.rule, _CRC, code.list_size, seed=rng)
    except InputError:  # too few indices are left to hold the CRC, so there is nothing to send
        return 0.0
    return float(encoder.encode(rng.integers(0, 2, (_TUNING_FRAMES, encoder.k))).mean())


def with_few_ones(code: Paired, fraction: float) -> Paired:
    """`code` with the lowest `high`, in hundredths, that keeps the ones within a `fraction`.

    A lower threshold leaves more indices for the message, and sends more ones.
    """
    hundredths = range(51 if code.rule == "mixed" else 2, 100)
    candidates = [changed(code, **_thresholds(code.rule, each / 100)) for each in hundredths]
    first, last = 0, len(candidates) - 1
    while first < last:
        middle = (first + last) // 2
        if ones_sent(candidates[middle]) <= fraction:
            last = middle
        else:
            first = middle + 1
    return candidates[first]


def normal_approximation(channel: Discrete, p_one: float, n: int, fer: float) -> float:
    """About the highest rate of n channel uses at this `fer`, if a fraction `p_one` are ones.

    It is in bits per channel use, and never above the mutual information.
    """
    inputs, rows = np.array([1 - p_one, p_one]), channel.matrix
    outputs = np.maximum(inputs @ rows, 1e-300)
    densities = np.log2(np.where(rows > 0, rows / outputs, 1))
    means = (rows * densities).sum(axis=1)
    dispersion = inputs @ (rows * (densities - means[:, None]) ** 2).sum(axis=1)
    backoff = scipy.special.ndtri(fer) * np.sqrt(dispersion / n) + np.log2(n) / (2 * n)
    return float(max(0, inputs @ means + min(backoff, 0)))


def ppm_capacity(channel: Discrete, slots: int) -> float:
    """The capacity of pulse-position modulation, in bits per channel use.

    >>> round(ppm_capacity(Discrete([[1, 0], [0.3, 0.7]]), slots=8), 6)  # 0.7 times 3 bits in 8
    0.2625
    """
    return sum(level.mutual_information() for level in level_channels(channel, slots)) / slots


def ppm_bound(erasure: float, slots: int, n: int, fer: float) -> float:
    """The highest rate that any PPM code of n channel uses can have at this `fer`, on a Z-channel.

    A pulse is lost with the probability `erasure`. If r pulses arrive, they tell at most slots^r
    messages apart, so all the other messages are decoded wrongly.
    """
    pulses, bits_per_pulse = n // slots, slots.bit_length() - 1
    arrived = np.arange(pulses + 1)
    chances = scipy.stats.binom.pmf(arrived, pulses, 1 - erasure)

    def least_fer(k: int) -> float:
        return float(chances @ (1 - 2.0 ** np.minimum(bits_per_pulse * arrived - k, 0)))

    return bisect.bisect_right(range(1, n + 1), fer, key=least_fer) / n
