"""Power series cut off after a fixed number of terms; index i holds the coefficient of x**i."""

import numpy as np

from nearcap._arrays import Floats

Series = Floats


def multiply(left: Series, right: Series) -> Series:
    """The product, with as many terms as `left`."""
    return np.convolve(left, right)[: len(left)]


def divide(numerator: Series, denominator: Series) -> Series:
    """The quotient of two series of equal length.

    Long division keeps the relative accuracy of tiny coefficients, which an FFT would lose.
    """
    terms = len(numerator)
    backwards = denominator[:0:-1].copy()
    quotient = np.zeros(terms)
    for i in range(terms):
        quotient[i] = (numerator[i] - quotient[:i] @ backwards[terms - 1 - i :]) / denominator[0]
    return quotient


def binomial(exponent: float, terms: int, scale: float = 1.0) -> Series:
    """(1 - scale x) ** exponent."""
    i = np.arange(1, terms)
    return np.append(1.0, np.cumprod(scale * (i - 1 - exponent) / i))


def integrate(series: Series) -> Series:
    """The integral from 0 to x, which has one more term."""
    return np.append(0.0, series / np.arange(1, len(series) + 1))
