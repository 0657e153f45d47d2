"""Importance sampling around the m + 1 lightest codewords of C_m.

Position (i, j) is an edge of the complete graph on 0, ..., m, and a lightest codeword is a star:
the m edges at one vertex. Star i inverts information bit i, and star 0 inverts them all.
"""

from functools import lru_cache

import numpy as np
import scipy

from nearcap._arrays import Bits, Floats, Floats32, Indices

# Frames left as they are bound every weight by 1 / _PLAIN_FRACTION. The rest is split evenly
# between star 0 and all other stars, as the two kinds cause similar numbers of bit errors.
_PLAIN_FRACTION = 0.1


def shift_towards_neighbours(
    llr: Floats32, words: Bits, m: int, sigma: float, rng: np.random.Generator
) -> Floats:
    """Remove the signal from one random star of most frames, in place; return the weights.

    `llr` came from sending `words`, both (frames, n), over AWGN. A shifted frame is centred
    halfway between its codeword and a nearest neighbour. A weight is the channel's density over
    that of the whole mixture, so weighted counts are unbiased for any decoder.
    """
    stars = _stars(m)
    fractions = np.append(0.5, np.full(m, 0.5 / m)) * (1 - _PLAIN_FRACTION)
    choices = rng.choice(m + 2, len(llr), p=np.append(fractions, _PLAIN_FRACTION))
    signs = 1 - 2 * words.view(np.int8)
    shifted = np.flatnonzero(choices <= m)
    cells = shifted[:, None], stars[choices[shifted]]
    llr[cells] -= signs[cells] * np.float32(2 / sigma**2)

    star_llrs = (llr * signs).take(stars, axis=1).sum(axis=2, dtype=np.float64)
    log_ratios = np.log(fractions) + (m / sigma**2 - star_llrs) / 2
    log_shifted = scipy.special.logsumexp(log_ratios, axis=1)
    return np.exp(-np.logaddexp(log_shifted, np.log(_PLAIN_FRACTION)))


@lru_cache(maxsize=1)
def _stars(m: int) -> Indices:
    """The positions of each star, shape (m + 1, m)."""
    positions = np.zeros((m + 1, m + 1), np.intp)
    positions[np.triu_indices(m + 1, 1)] = np.arange(m * (m + 1) // 2)
    return (positions + positions.T)[~np.eye(m + 1, dtype=bool)].reshape(m + 1, m)
