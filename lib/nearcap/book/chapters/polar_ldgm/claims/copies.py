"""Codewords side by side: Sections IV-C and IV-E to IV-H."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import partial

import numpy as np
import scipy
from numpy.typing import NDArray

from nearcap.book.chapters.polar_ldgm.claims._fixed import fixed
from nearcap.book.claims import Claim
from nearcap.book.comparisons import bound, identity, order, printed_number
from nearcap.book.text import number
from nearcap.channels import BEC, Channel, singleton_bound
from nearcap.papers.polar_ldgm.construction import Floats, kernel_doubts
from nearcap.papers.polar_ldgm.kernels import Kernel
from nearcap.papers.polar_ldgm.scaling import Scaling, linear_scaling, log_benchmark

_CHANNEL = BEC(0.5)


def _log2_union_bound(odds: Floats) -> float:
    return float(scipy.special.logsumexp(scipy.special.log_expit(odds)) / math.log(2))


def polar_weights(weights: NDArray[np.integer]) -> Iterator[Claim]:
    """The two means of the column `weights` of a polar matrix."""
    mean, typical = np.log([weights.mean(), scipy.stats.gmean(weights)]) / math.log(len(weights))
    yield fixed(
        "table1-mean-weight",
        "Table I",
        "The mean column weight of the polar matrix is $N^{0.585}$",
        "0.585",
        f"the power is {mean:.5f} at $N$ = {len(weights)}",
        printed_number(mean, "0.585"),
    )
    yield fixed(
        "proposition7",
        "Proposition 7",
        r"The geometric mean of the polar matrix's column weights is $\sqrt N$",
        "1/2",
        f"the power is {typical:.5f} at $N$ = {len(weights)}",
        identity(typical, 0.5),
    )


def error_bounds(
    kernels: Mapping[str, Kernel], split: Callable[[int, int, Channel], Floats]
) -> Iterator[Claim]:
    """Exact union bounds of n' copies at half the capacity; `split` is like `drs_doubts`."""
    found, promised = [], []
    for name, n in [("G2", 16), ("G3*", 10), ("G4*", 8)]:
        kernel = kernels[name]
        length = kernel.size**n
        odds = np.sort(kernel_doubts(length, kernel, _CHANNEL))[: length // 4]
        found.append(length ** (0.45 * kernel.exponent) + _log2_union_bound(odds))
        promised.append(-(2 ** (log_benchmark(n, 0.55, kernel.exponent, kernel.size) / 2)))
    setting = r"on BEC(1/2) at rate 1/4, with $\beta = E(G)/2$ and $\delta = 0.55$"
    yield fixed(
        "lemma5",
        "Lemma 5",
        r"With $n'$ as in (8), the error rate is at most $2^{-(\log N')^{\beta/E(G)}}$",
        "for large $n$",
        f"{setting}, the union bound is at most $2^{{{max(found):.0f}}}$ against at least "
        rf"$2^{{{min(promised):.1f}}}$, for $G_2$, $G_3^*$ and $G_4^*$ at $N \approx 60000$",
        bound(found, promised),
    )
    length = 2**14
    rows = np.argsort(kernel_doubts(length, kernels["G2"], _CHANNEL))[: length // 4]
    inner = [_log2_union_bound(split(length, 2**cap, _CHANNEL)[rows]) for cap in range(14)]
    found = [length**0.225 + one for one in inner]
    yield fixed(
        "proposition6",
        "Proposition 6",
        "For $G_2$ and a cap that is a power of two, the split code keeps the error bound",
        r"$2^{-N^\beta}$",
        f"{setting}, the union bound is at most $2^{{{max(found):.0f}}}$ against "
        f"$2^{{{-(length**0.25):.1f}}}$, at $N$ = {length}. For other caps and kernels the "
        "proof rests on Lemma 29, and we leave them open",
        bound(found, -(length**0.25)),
    )


def sparser_family(name: str, polar: Callable[[float], Scaling]) -> Iterator[Claim]:
    """Panel (b) of "fig03" or "fig04", where `polar(gap)` is the polar family's scaling."""
    gaps = [0, *np.geomspace(1e-3, 1e3, 200)]
    weights = np.array([[family(gap).weight for gap in gaps] for family in (linear_scaling, polar)])
    yield Claim(
        f"{name}-weight",
        f"Fig. {name[-1]}b",
        "At equal gap, the random codes have the smaller weight exponent over the entire range",
        "smaller",
        f"by at least {np.diff(weights, axis=0).min():.3f}, for gap exponents from 0 to 1000",
        order(*weights),
        uses=["mu"],
    )


def fixed_rate(inner_error: Callable[[int, int, BEC], float]) -> Iterator[Claim]:
    """Remark 2 at rate 0.4 on BEC(1/2); `inner_error(n, k, channel)` bounds a random code's."""
    # The rate is above the critical one, 1/3, so E_r is the divergence of 0.6 from 1/2, in nats.
    exponent = float(scipy.special.rel_entr([0.6, 0.4], 0.5).sum())
    lengths = np.array([1000, 2000, 4000])
    copies = 2 ** (exponent * lengths / 2)
    most, least = (
        np.array([error(n, 2 * n // 5, _CHANNEL) for n in lengths.tolist()])
        for error in (inner_error, partial(singleton_bound, guess=True))
    )
    setting = r"on BEC(1/2) at rate 0.4, with $\delta = 1/2$"
    powers = np.log(copies * most) / np.log(copies * lengths)
    yield fixed(
        "remark2",
        "Remark 2",
        r"At a fixed rate, random codes with columns of weight $O(\log N')$ fail with "
        r"probability $1/\mathrm{poly}(N')$",
        "a negative power of $N'$",
        f"{setting}, the union bound has the power {powers[0]:.2f} at $N$ = 1000 and "
        f"{powers[-1]:.2f} at 4000, where the remark's steps give $-1$ or less",
        bound(powers, -1),
    )
    whole, printed = -np.expm1(copies * np.log1p(-least)), 4 * np.exp(-exponent * lengths)
    yield fixed(
        "remark2-bound",
        "Remark 2",
        "The error rate of all $n'$ copies together is below $4 e^{-N E_r(R)}$",
        f"{number(printed[1])} at $N$ = 2000",
        f"{setting}, it is at least {number(whole[1])} for any inner code. The factor $n'$ of the "
        "union bound is missing, and the remark's conclusion stands with it",
        bound(whole, printed),
        kind="misprint",
    )
