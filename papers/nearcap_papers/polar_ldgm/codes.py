"""The DRS and A-DRS codes of Section V."""

from functools import partial
from typing import ClassVar, Self

import numpy as np
from scipy import sparse

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits, Ints32
from nearcap.channels import Channel
from nearcap.decoders.polar_nodes import RULES, checked_length
from nearcap.errors import InputError
from nearcap.polar.code import PolarCode
from nearcap.polar.construction import order_by, reliability_order
from nearcap_papers.polar_ldgm import construction, stages
from nearcap_papers.polar_ldgm.decoder import SplitDecoder
from nearcap_papers.polar_ldgm.lengths import channel_uses
from nearcap_papers.polar_ldgm.packing import encode_packed
from nearcap_papers.polar_ldgm.splitting import MAX_MATRIX_LEVELS

MAX_CHANNEL_USES = 2**22


def code_length(n: int, max_weight: int, scheme: str) -> int:
    """The channel uses of the code with `n` source bits; refuses a code too long to build."""
    length = channel_uses(checked_length("n", n).bit_length() - 1, max_weight, scheme)
    if length > MAX_CHANNEL_USES:
        raise InputError(
            f"max_weight must leave at most {MAX_CHANNEL_USES} channel uses, "
            f"got {max_weight}, which needs {length} at n = {n}"
        )
    return length


def dimensions(n: int, rate: float, max_weight: int, scheme: str) -> tuple[int, int]:
    """The (k, length) of the code whose true rate, splitting included, is nearest to `rate`.

    >>> dimensions(256, 0.5, 32, "adrs")
    (201, 402)
    """
    length = code_length(n, max_weight, scheme)
    k = round(_checks.real("rate", rate, 0, 1) * length)
    if not 1 <= k <= n:
        raise InputError(
            f"rate must be from 1/{length} to {n}/{length} for {scheme} with n = {n} and "
            f"max_weight = {max_weight}, got {rate}"
        )
    return k, length


class SplitCode:
    """What DRS and A-DRS codes share: all but the random bits and the choice of frozen bits."""

    scheme: ClassVar[str]

    def __init__(self, n: int, frozen: ArrayLike, max_weight: int) -> None:
        polar = PolarCode(n, frozen)
        self.n, self.k = polar.n, polar.k
        self.frozen, self.information = polar.frozen, polar.information
        self._is_frozen = np.isin(np.arange(self.n), self.frozen)
        self.max_weight = _checks.integer("max_weight", max_weight, 1)
        self.length = code_length(n, max_weight, self.scheme)
        self.rate = self.k / self.length
        self._stages = stages.wire([self.scheme] * (self.n.bit_length() - 1), self.max_weight)
        self.random_bits = stages.count_random_bits(self._stages)
        self._decoders: dict[str, SplitDecoder] = {}

    @classmethod
    def for_channel(cls, n: int, k: int, channel: Channel, max_weight: int) -> Self:
        """The code that uses its own `k` best bit-channels on `channel`.

        For A-DRS these are the polar code's. The paper gives DRS the polar code's too, which is
        ``DRSCode(n, PolarCode.for_channel(n, k, channel).frozen, max_weight)``.

        Parameters
        ----------
        n, max_weight : int
            As for the class.
        k : int
            The number of message bits, from 0 to `n`.
        channel : Channel
            A symmetric channel.
        """
        code_length(n, max_weight, cls.scheme)
        k = _checks.integer("k", k, 0, int(n))
        if cls.scheme == "drs":
            order = order_by(partial(construction.drs_doubts, n, max_weight), channel)
        else:
            order = reliability_order(n, channel)
        return cls(n, order[: len(order) - k], max_weight)

    def __repr__(self) -> str:
        sizes = f"n={self.n} k={self.k} max_weight={self.max_weight} length={self.length}"
        return f"<{type(self).__name__} {sizes}>"

    def generator(self) -> sparse.csr_array:
        """The sparse generator matrix, of shape (k + random_bits, length), for n up to 2^16.

        The message rows come first, and no column has more than `max_weight` ones in them.
        Neither encoding nor decoding needs this matrix.
        """
        _checks.integer("n of a generator matrix", self.n, 1, 2**MAX_MATRIX_LEVELS)
        rows = np.concatenate([self.information, self.n + np.arange(self.random_bits)])
        return stages.generator(self._stages)[rows]

    def column_weights(self) -> Ints32:
        """How many message bits each bit of a codeword adds up; shape (length,), for any n."""
        used = (~self._is_frozen[:, None]).astype(np.int32)
        unused = np.zeros((self.random_bits, 1), np.int32)
        return stages.run(self._stages, used, unused, np.add)[:, 0]

    def _encode(self, message: ArrayLike, rng: np.random.Generator | None) -> Bits:
        def encoder(source: Bits) -> Bits:
            shape = (self.random_bits, source.shape[1])
            random = source[:0] if rng is None else rng.integers(0, 256, shape, np.uint8)
            return stages.run(self._stages, source, random)

        return encode_packed(message, self.information, self.n, encoder)

    def decode(self, llr: ArrayLike, rule: str = "exact") -> Bits:
        """Decode by successive cancellation, in at most O(length log n) steps per frame.

        Parameters
        ----------
        llr : array_like, shape (frames, length) or (length,)
            ln P(y | 0) / P(y | 1) of each received bit; 0 for an erasure. It may be infinite.
        rule : {"exact", "min-sum"}
            The check-node rule. Ties are settled as by `PolarCode`.

        Returns
        -------
        ndarray of uint8, shape (frames, k) or (k,)
            The decoded messages.
        """
        llr = _checks.llrs("llr", llr, self.length)
        if _checks.choice("rule", rule, RULES) not in self._decoders:
            self._decoders[rule] = SplitDecoder(self._stages, self._is_frozen, rule)
        message = self._decoders[rule].decode(np.atleast_2d(llr))
        return message if llr.ndim == 2 else message[0]


class DRSCode(SplitCode):
    """A polar code whose columns are split by Algorithm 1 to weigh at most `max_weight`.

    Parameters
    ----------
    n : int
        The number of source bits, a power of two up to 2^20.
    frozen : array_like of int, shape (n - k,)
        The source bits that are 0, counted from 0. The other `k` carry the message.
    max_weight : int
        The maximum column weight. It is rounded down to a power of two.

    Attributes
    ----------
    length : int
        The bits in a codeword, at most 2^22.
    rate : float
        The true rate, k / length, in bits per channel use.

    Examples
    --------
    >>> code = DRSCode(4, frozen=[0], max_weight=2)
    >>> code.generator().toarray().tolist()
    [[1, 1, 0, 0, 0], [0, 0, 1, 1, 0], [0, 1, 1, 1, 1]]
    >>> code.encode([1, 0, 1]).tolist()
    [1, 0, 1, 1, 1]
    >>> code.decode([-3.0, 2.0, -2.0, 0.5, -1.0]).tolist()  # one sign is wrong
    [1, 0, 1]
    """

    scheme = "drs"

    def encode(self, message: ArrayLike) -> Bits:
        """Encode one message or a batch of them.

        Parameters
        ----------
        message : array_like of 0 and 1, shape (frames, k) or (k,)

        Returns
        -------
        ndarray of uint8, shape (frames, length) or (length,)
        """
        return self._encode(message, None)


class ADRSCode(SplitCode):
    """The augmented code of Section V-C, whose bit-channels are exactly the polar code's.

    Parameters
    ----------
    n : int
        The number of source bits, a power of two up to 2^20.
    frozen : array_like of int, shape (n - k,)
        The source bits that are 0, counted from 0. The other `k` carry the message.
    max_weight : int
        The maximum column weight. It is rounded down to a power of two.

    Attributes
    ----------
    length : int
        The bits in a codeword, at most 2^22.
    rate : float
        The true rate, k / length, in bits per channel use.
    random_bits : int
        The uniform bits on which a codeword also depends. The decoder need not know them.

    Examples
    --------
    >>> code = ADRSCode(8, frozen=[0, 1, 2, 4], max_weight=2)
    >>> code.length, code.random_bits
    (22, 7)
    >>> code.decode(1.0 - 2 * code.encode([1, 0, 1, 1], rng=0)).tolist()
    [1, 0, 1, 1]
    """

    scheme = "adrs"

    def encode(self, message: ArrayLike, rng: _checks.Seed) -> Bits:
        """Encode one message or a batch of them.

        Parameters
        ----------
        message : array_like of 0 and 1, shape (frames, k) or (k,)
        rng : int or numpy.random.Generator
            Draws the random bits.

        Returns
        -------
        ndarray of uint8, shape (frames, length) or (length,)
        """
        return self._encode(message, _checks.generator(rng))
