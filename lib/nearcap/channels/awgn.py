"""BPSK over additive white Gaussian noise."""

import math
from dataclasses import dataclass

import scipy

from nearcap import _checks
from nearcap._arrays import ArrayLike, Floats32
from nearcap.channels._noise import gaussian_llrs

MAX_DB = 150  # LLRs stay far inside float32 up to here


@dataclass(frozen=True)
class AWGN:
    """BPSK in Gaussian noise: bit 0 is sent as +1, and bit 1 as -1.

    Parameters
    ----------
    sigma : float
        The standard deviation of the noise.

    Examples
    --------
    >>> AWGN.from_ebn0(0, rate=0.5).sigma
    1.0
    """

    sigma: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "sigma", _checks.real("sigma", self.sigma, 1e-12, 1e15))

    @classmethod
    def from_ebn0(cls, db: float, rate: float) -> "AWGN":
        """The channel with Eb/N0 = 1 / (2 rate sigma^2).

        Parameters
        ----------
        db : float
            Eb/N0 in dB.
        rate : float
            The code's true rate, in message bits per bit sent.
        """
        db = _checks.real("Eb/N0 in dB", db, -MAX_DB, MAX_DB)
        rate = _checks.real("rate", rate, 1e-12, 1)
        return cls(math.sqrt(1 / (2 * rate * 10 ** (db / 10))))

    def transmit(self, bits: ArrayLike, rng: _checks.Seed) -> Floats32:
        """Send bits through the channel.

        Parameters
        ----------
        bits : array of shape (frames, n) or (n,)
            Zeros and ones.
        rng : int or Generator
            The source of randomness, or its seed.

        Returns
        -------
        float32 array of the shape of `bits`
            The LLRs 2 y / sigma^2.
        """
        sent = _checks.bits("bits", bits)
        return gaussian_llrs(sent, 2 / self.sigma**2, 2 / self.sigma, _checks.generator(rng))

    @property
    def capacity(self) -> float:
        """In bits per channel use, with inputs +1 and -1."""
        mean = 2 / self.sigma**2

        def weighted(noise: float) -> float:
            # Given |LLR|, the channel is a BSC. This form has no cancellation at low SNR.
            size = abs(mean + math.sqrt(2 * mean) * noise)
            bias = math.tanh(size / 2)
            if bias < 0.5:
                nats = bias * size / 2 + math.log1p(-bias * bias) / 2
            else:
                nats = math.log(2) - math.log1p(math.exp(-size)) - size * (1 - bias) / 2
            return nats * math.exp(-noise * noise / 2)

        integral = scipy.integrate.quad(weighted, -12, 12, epsabs=0, epsrel=1e-12, limit=200)[0]
        return min(1.0, integral / (math.sqrt(2 * math.pi) * math.log(2)))

    @property
    def bhattacharyya(self) -> float:
        """Z = exp(-1 / (2 sigma^2))."""
        return math.exp(-1 / (2 * self.sigma**2))


def shannon_limit_db(rate: float) -> float:
    """The least Eb/N0 at which BPSK can carry a rate reliably.

    Parameters
    ----------
    rate : float
        In bits per channel use, below 1.

    Returns
    -------
    float
        Eb/N0 in dB.

    Examples
    --------
    >>> round(shannon_limit_db(0.5), 3)
    0.187
    """
    rate = _checks.real("rate", rate, 1e-12, 1, "[)")
    return scipy.optimize.brentq(
        lambda db: AWGN.from_ebn0(db, rate).capacity / rate - 1, -2, 20, xtol=1e-10
    )
