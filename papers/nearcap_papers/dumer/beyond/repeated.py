"""The baseline for the multilevel code: one polar code, repeated to the same length."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits
from nearcap.channels import AWGN, Channel
from nearcap.decoders.polar_nodes import checked_length
from nearcap.decoders.successive_list import checked_list_size
from nearcap.montecarlo.experiment import Batch, Experiment, optional, transmit
from nearcap.polar.code import PolarCode
from nearcap.polar.crc import checked_adaptive

MAX_N = 2**25
_constructed = lru_cache(maxsize=32)(PolarCode.for_channel)


@dataclass(frozen=True)
class RepeatedPolarPoint(Experiment):
    """The experiment that sends one polar code, repeated, over one channel.

    The polar code is constructed for the Gaussian channel with the Bhattacharyya parameter of
    n / polar_n uses of `channel`. The decoder adds the LLRs of the copies.

    Parameters
    ----------
    n : int
        Code bits sent, up to 2^25. The last copy may be incomplete.
    k : int
        Message bits.
    channel : Channel
        The channel of the code bits.
    polar_n : int
        The length of the polar code, a power of two up to n.
    list_size : int
        The paths that the decoder keeps.
    crc : str, optional
        The name of a CRC, which chooses among the paths.
    adaptive : bool
        Whether to try one path first, and run the list only if the CRC then fails.
    """

    n: int
    k: int
    channel: Channel
    polar_n: int = 16384
    list_size: int = 1
    crc: str | None = None
    adaptive: bool = optional(False)

    def __post_init__(self) -> None:
        n = _checks.integer("n", self.n, 1, MAX_N)
        polar_n = checked_length("polar_n", _checks.integer("polar_n", self.polar_n, 1, n))
        list_size = checked_list_size(self.list_size, polar_n)
        k = _checks.integer("k", self.k, 1, polar_n)
        adaptive = checked_adaptive(self.adaptive, self.crc)
        vars(self).update(n=n, k=k, polar_n=polar_n, list_size=list_size, adaptive=adaptive)
        _checks.instance("channel", self.channel, Channel)
        self._polar()  # checks the CRC

    def _polar(self) -> PolarCode:
        z = min(max(self.channel.bhattacharyya, 1e-300), 1 - 1e-15)
        sigma = math.sqrt(-self.polar_n / (2 * self.n * math.log(z)))
        return _constructed(self.polar_n, self.k, AWGN(sigma), self.crc)

    def encode(self, message: ArrayLike) -> Bits:
        """Encode messages.

        Parameters
        ----------
        message : array_like, shape (frames, k) or (k,)
            Bits.

        Returns
        -------
        ndarray of uint8, shape (frames, n) or (n,)
            The codewords.
        """
        return np.tile(self._polar().encode(message), -(-self.n // self.polar_n))[..., : self.n]

    def decode(self, llr: ArrayLike) -> Bits:
        """Add the LLRs of the copies, and decode the polar code.

        Parameters
        ----------
        llr : array_like, shape (frames, n) or (n,)
            Channel LLRs, ln P(0) / P(1).

        Returns
        -------
        ndarray of uint8, shape (frames, k) or (k,)
            The messages.
        """
        llrs = _checks.llrs("llr", llr, self.n)
        sums = np.zeros((*llrs.shape[:-1], self.polar_n), np.float32)
        for start in range(0, self.n, self.polar_n):
            copy = llrs[..., start : start + self.polar_n]
            sums[..., : copy.shape[-1]] += copy
        return self._polar().decode(sums, list_size=self.list_size, adaptive=self.adaptive)

    def run_batch(self, rng: np.random.Generator) -> Batch:
        frames = min(1024, max(1, 2**23 // max(self.n, self.polar_n * self.list_size)))
        return Batch(transmit(self, self.channel, frames, rng), self.k)
