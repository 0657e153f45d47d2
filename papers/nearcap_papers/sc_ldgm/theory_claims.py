"""The claims that need no simulation: formulas, bounds and the encoder."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
import scipy

from nearcap._arrays import ArrayLike, Floats, Ints
from nearcap.channels import BSC
from nearcap_book.claims import Claim
from nearcap_book.comparisons import agreement, bound, identity, limit, order
from nearcap_book.wording import Wording
from nearcap_papers.sc_ldgm import LDGMCode, ber_bounds, exact, log_weight_enumerator

Decoder = Callable[[Ints, float], tuple[float, float]]
claim = Wording("sc_ldgm")


def weights(counted: Floats, rho: float) -> Iterator[Claim]:
    """`counted` is `exact.mean_weights` of an ensemble of density `rho`."""
    k, r = np.array(counted.shape) - 1
    formula = (1 - (1 - 2 * rho) ** np.arange(k + 1)) / 2
    ones = counted @ np.arange(r + 1) / (r * counted.sum(axis=1))
    yield claim("formula-9", identity(ones, formula), k=k, r=r, rho=rho)
    formula = np.exp(log_weight_enumerator(k + r, k, rho, range(k + 1)))
    yield claim("formula-23", identity(counted, formula))


def bare_bit(error_rates: Decoder = exact.best_error_rates) -> Iterator[Claim]:
    """The counterexample (6), built on the [7, 4] Hamming code."""
    plain = np.hstack([np.eye(4, dtype=int), exact.words(3)[[3, 5, 6, 7]]])
    crossovers = np.array([0.001, 0.01, 0.1])
    (ber, fer), (longer_ber, longer_fer) = (
        np.transpose([error_rates(code, p) for p in crossovers])
        for code in (plain, scipy.linalg.block_diag(1, plain))
    )
    result = identity(longer_ber, (crossovers + 4 * ber) / 5) & bound(crossovers, longer_fer)
    yield claim(
        "counterexample", result, crossovers=crossovers, fer=fer[0], longer_fer=longer_fer[0]
    )


def coding_theorem(lengths: ArrayLike, closest: ArrayLike) -> Iterator[Claim]:
    """`closest` is the bound (20) at each length, at the smallest gap to capacity."""
    tail = np.asarray(closest)[np.asarray(lengths) >= 10**5][::3]
    yield claim("theorem-1", limit(tail, 0), tail=tail)


def bounds(snr: Floats, uncoded: Floats, pairs: Sequence[Floats]) -> Iterator[Claim]:
    """`pairs` has the rows (lower, upper) of each length in Fig. 1, shortest first."""
    lower, upper = np.transpose(pairs, (1, 0, 2))
    high, low = snr >= snr[-1] - 2, snr <= 1
    meetings = [f"{snr[apart].max(initial=snr[0]):.1f}" for apart in upper > 1.1 * lower]
    result = agreement(upper[:, high], lower[:, high], error_rates=True)
    yield claim("bounds-meet", result, meetings=meetings, start=snr[-1] - 2)
    result = agreement(upper[:, low], np.tile(uncoded[low], len(upper)), error_rates=True)
    yield claim("upper-is-uncoded", result, most=abs(upper / uncoded - 1)[:, low].max())
    result = order(*lower[::-1]) & bound(upper[1:], upper[:-1]) & order(*upper[::-1, high])
    yield claim("longer-is-better", result, db=snr[-1], upper=upper[:, -1].tolist())


def small_bounds(map_ber: Callable[..., float] = exact.map_ber) -> Iterator[Claim]:
    """Theorem 2 against the exact BER of small ensembles on the BSC."""
    cases = [(ensemble, p) for ensemble in [(7, 1, 0.5), (6, 2, 0.5)] for p in (0.001, 0.01, 0.1)]
    true = np.array([map_ber(*ensemble, p) for ensemble, p in cases])
    upper = [[ber_bounds(*e, BSC(p), loose)[1] for e, p in cases] for loose in (False, True)]
    ratios = np.divide(upper, true)
    yield claim("upper-bound", bound(np.tile(true, 2), np.array(upper)), ratios=ratios)
    printed, true_ber = exact.printed_lower_bound(2, 1, 0.5, 0.1), map_ber(2, 1, 0.5, 0.1)
    values = {"bound": printed, "exact": true_ber, "corrected": ber_bounds(2, 1, 0.5, BSC(0.1))[0]}
    yield claim("lower-bound-ties", bound(printed, true_ber), None, **values)


def encoder(code: LDGMCode, rng: np.random.Generator) -> Iterator[Claim]:
    """Algorithm 2 against the parity checks (35) of a terminated chain."""
    message, checks = rng.integers(0, 2, code.k), code.parity_check()
    words = exact.undelayed_word(code, message), code.encode(message)
    printed, delayed = (int(np.sum(checks @ word % 2)) for word in words)
    counts = {"undelayed": printed, "delayed": delayed, "checks": code.n - code.k}
    yield claim("algorithm-2", identity(printed, 0), None, **counts)
