"""The finite designs of Figs. 10 to 15, with our choices for what the paper does not state."""

import math

import numpy as np

from nearcap import _checks
from nearcap.errors import InputError
from nearcap_papers.ara.classical import check_degree_for, check_regular_ldpc
from nearcap_papers.ara.degrees import MAX_DEGREE
from nearcap_papers.ara.design import MAX_LENGTH, Design
from nearcap_papers.ara.regular import bit_regular
from nearcap_papers.ara.self_matched import SelfMatched, valid_range

MIN_LENGTH = 64
# Too few pilots and decoding fails to start; too many cost rate. The number that balances the two
# grows like the random fluctuations of the decoder, as the square root of the length.
PILOTS_PER_ROOT_LENGTH = {"ara": 0.18, "nsira": 0.37, "aldpc": 0.37}


def self_matched_design(
    n: int,
    rate: float,
    outer_bits: int = 0,
    *,
    layout: str = "ara",
    max_degree: int | None = None,
    design_rate: float | None = None,
    exact_rate: bool = False,
) -> Design:
    """A finite self-matched ARA, NSIRA or ALDPC design.

    Parameters
    ----------
    n : int
        The block length, in bits sent.
    rate : float
        The nominal rate, in message bits per bit sent, before pilots and the outer code.
    outer_bits : int
        The number of parity bits of the random outer code.
    layout : {"ara", "nsira", "aldpc"}
        The family of codes.
    max_degree : int, optional
        Both d_L and d_R of Section VII-A. By default it is the largest that leaves enough pilots.
    design_rate : float, optional
        A rate below `rate`. A longer code of that rate is then punctured.
    exact_rate : bool
        Whether to make up for the rate that the pilots cost.

    Returns
    -------
    Design
        Its `rate` is the true one, which the outer code always lowers.

    Examples
    --------
    >>> design = self_matched_design(n=8192, rate=0.5)
    >>> design.max_degree, design.pilots, round(design.rate, 4)
    (30, 17, 0.4979)
    """
    n = _checks.integer("n", n, MIN_LENGTH, MAX_LENGTH)
    rate = _checks.real("rate", rate, 0, 1, "()")
    name, mother_rate = "rate", rate
    if design_rate is not None:
        name, mother_rate = "design_rate", _checks.real("design_rate", design_rate, 0, rate, "(]")
    low, high = valid_range(_largest_b(n), layout)
    if not 1 - high <= mother_rate <= 1 - low:
        raise InputError(
            f"{name} must be from {1 - high:.3f} to {1 - low:.3f} for the degrees of a "
            f"self-matched {layout.upper()} code to fit a length of {n}, got {mother_rate}"
        )
    ensemble = SelfMatched(1 - mother_rate, layout=layout).punctured(mother_rate / rate)
    if max_degree is None:
        pilots = PILOTS_PER_ROOT_LENGTH[layout] * math.sqrt(n)
        share = pilots * ensemble.length_per_bit / n
        max_degree = max(2, ensemble.bits.degree_covering(1 - min(share, 0.5), "node") - 1)
    max_degree = _checks.integer("max_degree", max_degree, 2, MAX_DEGREE)
    finite = ensemble.clipped(max_degree, max_degree)
    return Design.of(finite, n, outer_bits, rate if exact_rate else None)


def _largest_b(n: int) -> float:
    """Degrees run to a few times 1 / (1 - b), which must stay within the length and our limit."""
    return 1 - 1 / min(n, MAX_DEGREE / 5)


def ldpc_design(
    n: int,
    rate: float,
    outer_bits: int = 0,
    check_degree: int | None = None,
    *,
    bit_degree: int | None = None,
) -> Design:
    """A finite check-regular LDPC design.

    Parameters
    ----------
    n : int
        The block length, in bits sent.
    rate : float
        The exact rate before the outer code, from 0.05 to 0.95.
    outer_bits : int
        The number of parity bits of the random outer code.
    check_degree : int, optional
        By default it grows with the length: at rate 1/2 it is 9 for 8192 bits and 10 for 65536.
    bit_degree : int, optional
        In place of `check_degree`, for Gallager's regular code: all bits have this degree, and the
        checks' degrees differ by at most 1.

    Returns
    -------
    Design
        With no pilots.
    """
    n = _checks.integer("n", n, MIN_LENGTH, MAX_LENGTH)
    rate = _checks.real("rate", rate, 0.05, 0.95)
    if bit_degree is not None:
        if check_degree is not None:
            raise InputError(f"check_degree must not be given with bit_degree, got {check_degree}")
        checks = n - round(n * rate)
        bit_degree = _checks.integer("bit_degree", bit_degree, 2, min(checks, MAX_DEGREE))
        degree, larger = divmod(n * bit_degree, checks)
        check_counts = (0,) * degree + (checks - larger,) + (larger,) * (larger > 0)
        return Design("ldpc", (0,) * bit_degree + (n,), check_counts, 0, outer_bits)
    if check_degree is None:
        check_degree = check_degree_for(1 - rate, 6 * np.cbrt(n))
    return Design.of(check_regular_ldpc(1 - rate, check_degree), n, outer_bits, rate)


def aldpc_design(
    n: int,
    rate: float,
    outer_bits: int = 0,
    *,
    max_degree: int | None = None,
    pilots: int | None = None,
) -> Design:
    """The finite bit-regular ALDPC design of Fig. 15.

    Parameters
    ----------
    n : int
        The block length, in bits sent.
    rate : float
        The nominal rate, in message bits per bit sent, before pilots and the outer code.
    outer_bits : int
        The number of parity bits of the random outer code.
    max_degree : int, optional
        The largest degree of a check. By default it grows with the length.
    pilots : int, optional
        How many random bits become pilots, since none has a degree high enough to become one. By
        default it grows like the square root of the length.

    Returns
    -------
    Design
        Its `rate` is the true one, which pilots and added checks both lower.
    """
    n = _checks.integer("n", n, MIN_LENGTH, MAX_LENGTH)
    ensemble = bit_regular(1 - _checks.real("rate", rate, 0.05, 0.95), "aldpc")
    if max_degree is None:
        max_degree = round(ensemble.checks.mean * np.cbrt(n))
    if pilots is None:
        pilots = round(PILOTS_PER_ROOT_LENGTH["aldpc"] * math.sqrt(n))
    max_degree = _checks.integer("max_degree", max_degree, 3, MAX_DEGREE)
    share = _checks.integer("pilots", pilots, 0, n // 2) / n
    return Design.of(ensemble.clipped(3, max_degree, share), n, outer_bits)
