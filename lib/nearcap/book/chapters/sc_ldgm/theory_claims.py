"""The claims that need no simulation: formulas, bounds and the encoder."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

from nearcap.book.chapters.sc_ldgm import exact
from nearcap.book.claims import Claim, Erratum
from nearcap.book.comparisons import agreement, bound, identity, limit, order
from nearcap.book.text import listed, number
from nearcap.channels import BSC
from nearcap.papers.sc_ldgm import LDGMCode, ber_bounds, log_weight_enumerator

Floats = NDArray[np.float64]


def weights(counted: Floats, rho: float) -> Iterator[Claim]:
    """`counted` is `exact.mean_weights` of an ensemble of density `rho`."""
    k, r = np.array(counted.shape) - 1
    found = f"over all {2 ** (k * r)} [{k + r}, {k}] codes at $\\rho={rho}$"
    ones = counted @ np.arange(r + 1) / (r * counted.sum(axis=1))
    yield Claim(
        "formula-9",
        "Lemma 1, (9)",
        r"A message of weight $w$ makes a parity bit 1 with probability $\rho_w$",
        r"$(1-(1-2\rho)^w)/2$",
        found,
        identity(ones, (1 - (1 - 2 * rho) ** np.arange(k + 1)) / 2),
        uses=[],
    )
    yield Claim(
        "formula-23",
        "(22), (23)",
        "The ensemble's mean weight enumerator is a product of binomials",
        r"$\binom{k}{i}\binom{n-k}{j}\rho_i^j(1-\rho_i)^{n-k-j}$",
        found,
        identity(counted, np.exp(log_weight_enumerator(k + r, k, rho, range(k + 1)))),
        uses=[],
    )


def bare_bit(
    error_rates: Callable[[exact.Bits, float], tuple[float, float]] = exact.best_error_rates,
) -> Iterator[Claim]:
    """The counterexample (6), built on the [7, 4] Hamming code."""
    plain = np.hstack([np.eye(4, dtype=int), exact.words(3)[[3, 5, 6, 7]]])
    crossovers = np.array([0.001, 0.01, 0.1])
    (ber, fer), (longer_ber, longer_fer) = (
        np.transpose([error_rates(code, p) for p in crossovers])
        for code in (plain, scipy.linalg.block_diag(1, plain))
    )
    yield Claim(
        "counterexample",
        "(6) to (8)",
        "One uncoded bit adds only its own share to the BER, but holds the FER at the crossover",
        r"$\mathrm{BER}=(P_e+k\,\mathrm{BER}_G)/(k+1)$ and $\mathrm{FER}\ge P_e$",
        f"by enumeration on the [7, 4] Hamming code at $P_e$ = {listed(crossovers)}; at the first, "
        f"the FER rises from {number(fer[0])} to {number(longer_fer[0], 3)}",
        identity(longer_ber, (crossovers + 4 * ber) / 5) & bound(crossovers, longer_fer),
        uses=[],
    )


def coding_theorem(lengths: ArrayLike, closest: ArrayLike) -> Iterator[Claim]:
    """`closest` is the bound (20) at each length, at the smallest gap to capacity."""
    tail = np.asarray(closest)[np.asarray(lengths) >= 10**5][::3]
    yield Claim(
        "theorem-1",
        "Theorem 1",
        "Below capacity the bound (20) goes to 0 with the length",
        "limit 0",
        f"at the smallest gap it goes from {number(tail[0])} at $n=10^5$ to {number(tail[-1])} at "
        "$10^6$",
        limit(tail, 0),
        uses=["n", "k", "bound_rho"],
        after_data=True,
    )


def bounds(snr: Floats, uncoded: Floats, pairs: Sequence[Floats]) -> Iterator[Claim]:
    """`pairs` has the rows (lower, upper) of each length in Fig. 1, shortest first."""
    uses = ["n", "k", "bound_lengths", "bound_rho"]
    lower, upper = np.transpose(pairs, (1, 0, 2))
    high, low = snr >= snr[-1] - 2, snr <= 1
    meetings = [f"{snr[apart].max(initial=snr[0]):.1f}" for apart in upper > 1.1 * lower]
    yield Claim(
        "bounds-meet",
        "Example 1",
        "The two bounds agree at high SNR",
        "match well",
        f"by rising length, they stay within 10% beyond {listed(meetings)} dB; the paper "
        f"names no range, so we judge the last 2 dB of the axis, from {snr[-1] - 2:g} dB",
        agreement(upper[:, high], lower[:, high], error_rates=True),
        uses=uses,
        after_data=True,
    )
    yield Claim(
        "upper-is-uncoded",
        "Example 1",
        "At low SNR the upper bound is the uncoded error rate",
        "matches",
        f"up to 1 dB they differ by at most {abs(upper / uncoded - 1)[:, low].max():.1%}",
        agreement(upper[:, low], np.tile(uncoded[low], len(upper)), error_rates=True),
        uses=uses,
        after_data=True,
    )
    yield Claim(
        "longer-is-better",
        "Example 1",
        "Both bounds improve with the length",
        "improves",
        f"at {snr[-1]:g} dB the upper bound is {listed(map(number, upper[:, -1]))}; it may stand "
        "still where it is the uncoded rate",
        order(*lower[::-1]) & bound(upper[1:], upper[:-1]) & order(*upper[::-1, high]),
        uses=uses,
        after_data=True,
    )


def small_bounds(map_ber: Callable[..., float] = exact.map_ber) -> Iterator[Claim]:
    """Theorem 2 against the exact BER of small ensembles on the BSC."""
    cases = [(ensemble, p) for ensemble in [(7, 1, 0.5), (6, 2, 0.5)] for p in (0.001, 0.01, 0.1)]
    true = np.array([map_ber(*ensemble, p) for ensemble, p in cases])
    upper = [[ber_bounds(*e, BSC(p), loose)[1] for e, p in cases] for loose in (False, True)]
    ratios = np.divide(upper, true)
    yield Claim(
        "upper-bound",
        "Theorem 2, (24), and (27)",
        "The list bound and its Bhattacharyya form lie above the MAP decoder's BER",
        "two inequalities",
        f"over all [7, 1] and [6, 2] codes on three BSCs, they are {ratios.min():.1f} to "
        f"{ratios.max():.0f} times the exact BER",
        bound(np.tile(true, 2), np.array(upper)),
        uses=[],
    )
    printed, true_ber = exact.printed_lower_bound(2, 1, 0.5, 0.1), map_ber(2, 1, 0.5, 0.1)
    shown = (
        r"the [2, 1] ensemble with $\rho=1/2$ on the BSC with crossover 0.1, (25) gives "
        f"{printed:.3f} and the exact BER is {true_ber:.3f}"
    )
    yield Claim(
        "lower-bound-ties",
        "Theorem 2, (25)",
        "The lower bound holds on every symmetric channel, with a tie counted as an error",
        "an inequality",
        f"for {shown}",
        bound(printed, true_ber),
        uses=[],
        kind="error",
        erratum=Erratum(
            "The lower bound must count half of each tie",
            r"In (25), $\mathrm{PEP}(d)$ must count a tie with probability 1/2, because the MAP "
            "decoder guesses half of its ties correctly.",
            f"For {shown}. With half ties it gives {ber_bounds(2, 1, 0.5, BSC(0.1))[0]:.3f}.",
            "The upper bound, and every figure: ties do not occur on the AWGN channel, and on the "
            "BEC the paper counts erased bits.",
        ),
    )


def encoder(code: LDGMCode, rng: np.random.Generator) -> Iterator[Claim]:
    """Algorithm 2 against the parity checks (35) of a terminated chain."""
    message, checks = rng.integers(0, 2, code.k), code.parity_check()
    printed, delayed = (
        int(np.sum(checks @ word % 2))
        for word in (exact.undelayed_word(code, message), code.encode(message))
    )
    yield Claim(
        "algorithm-2",
        "Algorithm 2",
        r"Multiplying the current block by every $P_\ell$ gives the code of (34) and (35)",
        r"$w=u^{(t)}P_\ell$",
        f"that word fails {printed} of {code.n - code.k} checks, and {delayed} with "
        r"$u^{(t-\ell)}$, as (34) has it. The same box has lost a minus sign in our copy, so the "
        "slip may not be the authors'",
        identity(printed, 0),
        uses=[],
        kind="misprint",
    )
