"""Claims on the simulated error rates and LLRs of C_m."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import scipy
from numpy.typing import ArrayLike

from nearcap.book.claims import Claim, Erratum
from nearcap.book.comparisons import Comparison, agreement, bound, order
from nearcap.book.plots import ENOUGH_ERRORS
from nearcap.book.text import listed, span
from nearcap.montecarlo.curves import Curve, rates
from nearcap.papers import dumer
from nearcap.papers.dumer.gaussian import Floats, q_function

_FIGURE_2 = ["m", "iterations", "lowest_db", "highest_db"]


def _ber(curves: Sequence[Curve]) -> Floats:
    return np.concatenate([rates(curve.estimates, "ber")[0] for curve in curves])


def ratio_span(curves: Sequence[Curve], references: ArrayLike) -> str:
    """The least and the greatest ratio of the curves' BER to the references, in words."""
    with np.errstate(all="ignore"):
        ratios = _ber(curves) / np.ravel(references)
    return span((ratios.min(initial=math.inf), ratios.max(initial=-math.inf)))


def needed_db(curve: Curve, level: float, rate: str = "ber", beyond: float = 0.0) -> str:
    """The Eb/N0 less `beyond` at which a curve passes `level`: an interval, else an estimate."""
    low, high = (end - beyond for end in curve.crossing(level, rate, interpolate=True))
    estimate = curve.reaches(level, rate) - beyond
    is_thin = any(point.frame_errors < ENOUGH_ERRORS for point in curve.estimates)
    if math.isfinite(high - low) or is_thin or not math.isfinite(estimate):
        return span((low, high), "dB")
    return f"about {estimate:z.1f} dB"


def mean_interval(samples: Floats) -> tuple[float, float]:
    """Student's 95% interval for the mean of independent samples."""
    margin = scipy.special.stdtrit(len(samples) - 1, 0.975) * scipy.stats.sem(samples)
    return float(samples.mean() - margin), float(samples.mean() + margin)


def error_rate(curve: Curve, hopeless: Curve) -> Iterator[Claim]:
    """Figure 2, whose code is m, and the same code below the threshold."""
    above = curve.between(low=-5.9)
    raw = q_function(np.sqrt(dumer.c_from_ebn0(above.x) / (curve.code + 1)))
    worst = (_ber([above]) / raw).max(initial=0)
    yield Claim(
        "improves",
        "Abstract",
        "Above -6 dB, decoding improves on the channel's output",
        "SNR > -6 dB",
        f"along Figure 2 the BER is at most {worst:.2f} times the channel's",
        order(above, raw),
        uses=_FIGURE_2,
        kind="error",
    )
    yield Claim(
        "below-threshold",
        "Theorem 4",
        r"For $c \le 1$ the BER tends to 1/2",
        "1/2",
        f"{listed(f'{ber:.3f}' for ber in _ber([hopeless]))} at {listed(hopeless.x)} dB",
        agreement(hopeless, 0.5),  # a factor of 2 would be no test here
        uses=["m", "iterations"],
        kind="error",
    )
    for name, title, formula in [
        ("soft-tight", "The BER formula (21)", dumer.bp_ber(curve.x)),
        ("ml-tight", "The lower bound (9)", dumer.ml_lower_bound(curve.x)),
    ]:
        yield Claim(
            name,
            "Figure 2",
            f"{title} follows the simulation tightly",
            "virtually identical",
            f"along the curve the simulation is {ratio_span([curve], formula)} times it",
            agreement(curve, formula, error_rates=True),
            uses=_FIGURE_2,
            kind="wording",
        )


def maximum_likelihood(curves: Sequence[Curve]) -> Iterator[Claim]:
    """Theorem 1, on short codes that are decoded exhaustively; each curve's code is m."""
    bounds = [dumer.ml_lower_bound(curve.x) for curve in curves]
    longest = curves[-1]
    yield Claim(
        "ml-bound",
        "Theorem 1",
        "Maximum-likelihood decoding has at least the BER (9)",
        "lower bound for large $m$",
        f"from {longest.x[0]} to {longest.x[-1]} dB, exhaustive decoding gives "
        f"{ratio_span(curves, bounds)} times (9) for $m$ = {listed(c.code for c in curves)}, "
        f"and {ratio_span([longest], bounds[-1])} for the last alone",
        bound(bounds, list(curves)),
        uses=[],
        kind="error",
    )


def rules(timely_7: Curve, timely_17: Curve, settled_17: Curve) -> Iterator[Claim]:
    """Algorithms (7) and (17) after the paper's L iterations, and (17) left to settle."""
    where = f"from {timely_17.x[0]} to {timely_17.x[-1]} dB"
    early, echoing = (ratio_span([timely_17], _ber([other])) for other in (settled_17, timely_7))
    yield Claim(
        "iterations",
        "Section 4",
        "The simplified algorithm (17) needs only $L$ iterations",
        r"$L = 2 \ln m / \ln c$",
        f"{where} its BER is then {early} times its final one",
        agreement(timely_17, settled_17, error_rates=True),
        uses=["m", "iterations"],
        kind="error",
    )
    yield Claim(
        "simplified",
        "Section 4",
        "(17) has the BER of (7), even in short codes",
        "very negligible changes",
        f"{where}, after $L$ iterations, their ratio is {echoing}",
        agreement(timely_17, timely_7, error_rates=True),
        uses=["m"],
        kind="error",
    )


def known_bits(curves: Sequence[Curve]) -> Iterator[Claim]:
    """Figure 3; each curve's code is its known fraction."""
    formulas = [dumer.bp_ber(curve.x, curve.code) for curve in curves]
    yield Claim(
        "frozen-tight",
        "Figure 3",
        "With known bits, the BER formula (51) follows the simulation",
        "very tight",
        f"along the curves the simulation is {ratio_span(curves, formulas)} times it",
        agreement(list(curves), formulas, error_rates=True),
        uses=[*_FIGURE_2, "frozen"],
        kind="wording",
    )


def beliefs(moments: Mapping[str, Floats], snr: float) -> Iterator[Claim]:
    """Each rule's LLR mean and variance, (frames, 2), where Theorem 10 has cX = `snr`."""
    promised = [2 * snr, 4 * snr]

    def fit(rule: str) -> Comparison:
        return agreement([mean_interval(column) for column in moments[rule].T], promised)

    shown = {
        rule: listed(f"{x:.2f}" for x in found.mean(axis=0)) for rule, found in moments.items()
    }
    printed = listed(f"{value:.2f}" for value in promised)
    yield Claim(
        "llr-moments-17",
        "(54), (55)",
        "The rounds of Section 5, which follow (17), give LLRs of mean $2cX$ and variance $4cX$",
        f"{printed} in our example",
        shown["simplified"],
        fit("simplified"),
        uses=["long_m"],
        kind="error",
        erratum=Erratum(
            "The simplified algorithm is overconfident",
            "The moments (54) and (55) are those of algorithm (7). In (17) each check hears its "
            "own message again, and the sum of these echoes does not vanish as $m$ grows.",
            f"At -4 dB with a quarter of the bits known, the mean and variance should be "
            f"{printed}. (17) gives {shown['simplified']}.",
            f"Theorems 10 and 11, if the rounds use (7), which gives {shown['extrinsic']}: "
            f"{fit('extrinsic').rule}.",
        ),
    )
