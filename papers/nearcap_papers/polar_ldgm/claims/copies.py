"""Codewords side by side: Sections IV-C and IV-E to IV-H."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import partial

import numpy as np
import scipy

from nearcap._arrays import Floats, Integers
from nearcap.channels import BEC, Channel, singleton_bound
from nearcap_book.claims import Claim
from nearcap_book.comparisons import bound, identity, order, printed_number
from nearcap_book.wording import Wording
from nearcap_papers.polar_ldgm.construction import kernel_doubts
from nearcap_papers.polar_ldgm.kernels import Kernel
from nearcap_papers.polar_ldgm.scaling import Scaling, linear_scaling, log_benchmark

_claim = Wording("polar_ldgm")
_CHANNEL = BEC(0.5)


def _log2_union_bound(odds: Floats) -> float:
    return float(scipy.special.logsumexp(scipy.special.log_expit(odds)) / math.log(2))


def polar_weights(weights: Integers) -> Iterator[Claim]:
    """The two means of the column `weights` of a polar matrix."""
    mean, typical = np.log([weights.mean(), scipy.stats.gmean(weights)]) / math.log(len(weights))
    comparison = printed_number(mean, _claim.printed("table1-mean-weight"))
    yield _claim("table1-mean-weight", comparison, power=mean, length=len(weights))
    yield _claim("proposition7", identity(typical, 0.5), power=typical)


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
    yield _claim("lemma5", bound(found, promised), found=max(found), promised=min(promised))
    length = 2**14
    rows = np.argsort(kernel_doubts(length, kernels["G2"], _CHANNEL))[: length // 4]
    inner = [_log2_union_bound(split(length, 2**cap, _CHANNEL)[rows]) for cap in range(14)]
    found, allowed = [length**0.225 + one for one in inner], -(length**0.25)
    yield _claim("proposition6", bound(found, allowed), found=max(found), promised=allowed)


def sparser_family(name: str, polar: Callable[[float], Scaling]) -> Iterator[Claim]:
    """Panel (b) of "fig03" or "fig04", where `polar(gap)` is the polar family's scaling."""
    gaps = [0, *np.geomspace(1e-3, 1e3, 200)]
    weights = np.array([[family(gap).weight for gap in gaps] for family in (linear_scaling, polar)])
    yield _claim("sparser", order(*weights), figure=name, lead=np.diff(weights, axis=0).min())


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
    powers = np.log(copies * most) / np.log(copies * lengths)
    yield _claim("remark2", bound(powers, -1), powers=powers)
    whole, promised = -np.expm1(copies * np.log1p(-least)), 4 * np.exp(-exponent * lengths)
    yield _claim("remark2-bound", bound(whole, promised), found=whole[1], promised=promised[1])
