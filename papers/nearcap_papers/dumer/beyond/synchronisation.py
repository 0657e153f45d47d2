"""Decoding C_m as Z2 synchronisation: the top eigenvector beside belief propagation."""

import numpy as np
import scipy

from nearcap._arrays import Floats, Ints
from nearcap.channels import AWGN
from nearcap_papers.dumer import PairCode

_ITERATIONS = 40


def correlations(code: PairCode, ebn0_db: float, rng: np.random.Generator) -> tuple[float, float]:
    """Send one random message, and estimate it by the top eigenvector and by algorithm (7).

    The results are the squared correlations of the two estimates with the message's signs.
    """
    sent = rng.integers(0, 2, code.m)
    llr = AWGN.from_ebn0(ebn0_db, code.rate).transmit(code.encode(sent), rng)
    matrix = scipy.spatial.distance.squareform(llr[code.m :].astype(float))
    _, top = scipy.linalg.eigh(matrix, subset_by_index=[code.m - 1] * 2)
    offsets = np.tanh(code.beliefs(llr, iterations=_ITERATIONS).astype(float) / 2)
    signs = 1 - 2 * sent
    return _squared_correlation(top[:, 0], signs), _squared_correlation(offsets, signs)


def _squared_correlation(estimate: Floats, signs: Ints) -> float:
    # Below the threshold, all offsets may have faded to zero.
    return float((estimate @ signs) ** 2 / (estimate @ estimate + 1e-300) / len(signs))
