"""Density evolution of a whole chain on the BEC, which the paper gives only for a block."""

import numpy as np

from nearcap import _checks
from nearcap._arrays import Floats
from nearcap_papers.sc_ldgm.ensemble import Ensemble

MAX_HISTORY = 10**8


def _log_none(ensemble: Ensemble, nodes: int, chance: Floats) -> tuple[Floats, Floats]:
    """For a node that faces so many `nodes`, whose edges of one lag each have an event by `chance`:
    ln P(none has it), and what that gains when one of these edges is left out."""
    chance, lags = np.minimum(chance, 1 - 1e-15), ensemble.memory + 1
    if not ensemble.row_weight:
        each = np.log1p(-ensemble.density * chance)
        return each * nodes / lags, -each
    # Nodes have the two whole degrees around the mean, and an edge favours the larger.
    degree = ensemble.row_weight * nodes / ((ensemble.n - ensemble.k) * lags)
    low, fraction = divmod(degree, 1)
    each = np.log1p(-chance)
    none = low * each + np.log1p(-fraction * chance)
    return none, (low - 1) * each + np.log1p(-fraction * (low + 1) / degree * chance) - none


def chain_evolution(ensemble: Ensemble, erasure: float, iterations: int) -> Floats:
    """The recursion (30), (31), with its own pair of numbers for each block and lag of a chain.

    It takes a node's degrees at its lags as independent, which is an approximation where a
    `row_weight` does not divide evenly among them.

    Parameters
    ----------
    ensemble : Ensemble
        A terminated or tail-biting chain.
    erasure : float
        The channel's erasure probability.
    iterations : int
        How many iterations to follow, on the whole graph.

    Returns
    -------
    ndarray, shape (iterations + 1, blocks)
        The erasure rate of each message block, after 0 to `iterations` iterations.

    Examples
    --------
    >>> chain_evolution(Ensemble(2048, 1024, 0.012, 3, 5), 0.47, 2)[-1].round(2).tolist()
    [0.19, 0.36, 0.42, 0.36, 0.19]
    """
    erasure, blocks = _checks.probability("erasure", erasure), ensemble.blocks
    iterations = _checks.integer("iterations", iterations, 0, MAX_HISTORY // blocks)
    # The end checks of a terminated chain have fewer edges, which starts the wave.
    checks = np.arange(ensemble.memory + 1)[:, None] + np.arange(blocks)
    if ensemble.tail_biting:
        checks %= blocks
    known, history = np.zeros(checks.shape), []
    for _ in range(iterations + 1):
        none, gain = _log_none(ensemble, ensemble.n - ensemble.k, known)
        history.append(erasure * np.exp(none.sum(axis=0)))
        none, gain = _log_none(ensemble, ensemble.k, erasure * np.exp(none.sum(axis=0) + gain))
        known = (1 - erasure) * np.exp(np.bincount(checks.ravel(), none.ravel())[checks] + gain)
    return np.array(history)
