"""The polar code, with an optional CRC."""

from typing import NamedTuple

import numpy as np

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits, Bools, Floats
from nearcap.channels import Channel
from nearcap.decoders.polar_nodes import RULES, checked_length
from nearcap.decoders.successive import SuccessiveCancellation
from nearcap.decoders.successive_list import SuccessiveList, checked_list_size
from nearcap.errors import InputError
from nearcap.polar.construction import reliability_order
from nearcap.polar.crc import Crc, checked_adaptive, crc_length
from nearcap.polar.transform import polar_transform


class Candidates(NamedTuple):
    """A decoder's list: the paths that pass the CRC and then the others, the likeliest first.

    If the code has fewer words than the list has places, the empty ones have an infinite metric and
    do not pass. A word that contradicts an infinite LLR has a metric above 10^27.

    Parameters
    ----------
    messages : uint8 array of shape (frames, list size, k)
    metrics : array of shape (frames, list size)
        -ln P(codeword | LLRs), up to a constant of the frame.
    passes : bool array of shape (frames, list size)
        Whether a path passes the CRC.
    """

    messages: Bits
    metrics: Floats
    passes: Bools


def checked_message_length(k: int, n: int, crc: str | None, least: int = 0) -> int:
    """Return `k` as an int if so many message bits and their CRC fit in `n` bits."""
    added = crc_length(crc)
    if n - added < least:
        raise InputError(f"n must leave room for a message and the {added} bits of {crc}, got {n}")
    name = f"k, beside the {added} bits of {crc}," if crc else "k"
    return _checks.integer(name, k, least, n - added)


class PolarCode:
    """Arikan's polar code, in natural order.

    The `k` message bits fill the bits of u that are not frozen, the `information` indices, in
    rising order. A CRC takes the last of them, and counts neither in `k` nor in `rate`.

    Parameters
    ----------
    n : int
        The length, a power of two up to 2^20.
    frozen : array of shape (frozen bits,)
        The indices of the bits of u that are 0.
    crc : "crc6", "crc11", "crc16", "crc24c" or "crc32", optional
        A CRC after the message.

    Examples
    --------
    >>> code = PolarCode(8, frozen=[0, 1, 2, 4])
    >>> code.encode([1, 0, 1, 1]).tolist()
    [1, 0, 1, 0, 0, 1, 0, 1]
    >>> code.decode([-2.0, 3.0, 0.5, 2.0, 1.0, -4.0, 0.0, -3.0]).tolist()  # one wrong, one erased
    [1, 0, 1, 1]
    """

    def __init__(self, n: int, frozen: ArrayLike, crc: str | None = None) -> None:
        self.n = checked_length("n", n)
        self._is_frozen = np.zeros(self.n, bool)
        self._is_frozen[_checks.indices("frozen", frozen, self.n)] = True
        self.frozen = np.flatnonzero(self._is_frozen)
        self.information = np.flatnonzero(~self._is_frozen)
        self.frozen.flags.writeable = self.information.flags.writeable = False
        self.crc, added, free = crc, crc_length(crc), len(self.information)
        if free < added:
            raise InputError(f"frozen must leave at least the {added} bits of {crc}, got {free}")
        self.k = free - added
        self._crc = None if crc is None else Crc(crc, self.k)
        self.rate = self.k / self.n
        # Where each bit of u is found in the message with its CRC and a zero put after it.
        self._sources = np.full(self.n, free)
        self._sources[self.information] = np.arange(free)
        self._decoders: dict[str, SuccessiveCancellation] = {}
        self._list_decoders: dict[str, SuccessiveList] = {}

    @classmethod
    def for_channel(cls, n: int, k: int, channel: Channel, crc: str | None = None) -> "PolarCode":
        """The code that uses the bits that `reliability_order` ranks best.

        Parameters
        ----------
        n, k : int
            The length, and the message bits without the CRC.
        channel : AWGN, BEC, BSC or Discrete
        crc : "crc6", "crc11", "crc16", "crc24c" or "crc32", optional
            A CRC after the message.

        Examples
        --------
        >>> from nearcap.channels import BEC
        >>> PolarCode.for_channel(8, 4, BEC(0.5)).frozen.tolist()
        [0, 1, 2, 4]
        """
        n = checked_length("n", n)
        free = checked_message_length(k, n, crc) + crc_length(crc)
        return cls(n, reliability_order(n, channel)[: n - free], crc)

    def __repr__(self) -> str:
        return f"<PolarCode n={self.n} k={self.k}{f' {self.crc}' if self.crc else ''}>"

    def encode(self, message: ArrayLike) -> Bits:
        """Encode messages.

        Parameters
        ----------
        message : array of shape (frames, k) or (k,)
            Zeros and ones.

        Returns
        -------
        uint8 array of shape (frames, n) or (n,)
        """
        message = _checks.bits("message", message, self.k)
        padded = np.zeros((*message.shape[:-1], len(self.information) + 1), np.uint8)
        padded[..., : self.k] = message
        if self._crc:
            padded[..., self.k : -1] = self._crc.parity(message)
        return polar_transform(padded.take(self._sources, axis=-1))

    def decode(
        self, llr: ArrayLike, rule: str = "exact", list_size: int = 1, adaptive: bool = False
    ) -> Bits:
        """Decode by successive cancellation, with or without a list.

        A tie is settled by a coin hashed from the frame's own LLRs, so it favours no message and a
        frame always decodes alike.

        Parameters
        ----------
        llr : array of shape (frames, n) or (n,)
            The channel's LLRs, which may be infinite.
        rule : "exact" or "min-sum"
            The check-node rule.
        list_size : int
            From 1 to 256. With a list, the message is the first of `decode_list`.
        adaptive : bool
            Run the list only on frames whose CRC fails without it. That is far quicker where few
            do, but a wrong message that passes by chance is kept: about one in 2^r, for r bits of
            CRC.

        Returns
        -------
        uint8 array of shape (frames, k) or (k,)
            The messages.
        """
        adaptive = checked_adaptive(adaptive, self.crc)
        if checked_list_size(list_size, self.n) > 1 and not adaptive:
            return self._candidates(llr, rule, list_size, 1).messages[..., 0, :]
        bits = self._decoder(rule).decode(llr)
        messages = bits[..., : self.k]
        if self._crc and list_size > 1:
            failed = (self._crc.parity(messages) != bits[..., self.k :]).any(axis=-1)
            if failed.any():
                messages[failed] = self.decode(np.asarray(llr)[failed], rule, list_size)
        return messages

    def decode_list(self, llr: ArrayLike, rule: str = "exact", list_size: int = 8) -> Candidates:
        """Every path that a list decoder ends with.

        Parameters
        ----------
        llr : array of shape (frames, n) or (n,)
            The channel's LLRs; a positive one means 0.
        rule : "exact" or "min-sum"
            The check-node rule.
        list_size : int
            The paths to keep, from 1 to 256.

        Returns
        -------
        Candidates
            Its arrays have no axis of frames if `llr` has none.

        Examples
        --------
        >>> found = PolarCode(2, frozen=[]).decode_list([1.0, -3.0], "min-sum", list_size=3)
        >>> found.messages.tolist(), found.metrics.tolist()
        ([[1, 1], [0, 1], [0, 0]], [0.0, 1.0, 3.0])
        """
        return self._candidates(llr, rule, list_size, list_size)

    def _decoder(self, rule: str) -> SuccessiveCancellation:
        if _checks.choice("rule", rule, RULES) not in self._decoders:
            self._decoders[rule] = SuccessiveCancellation(self._is_frozen, rule)
        return self._decoders[rule]

    def _candidates(self, llr: ArrayLike, rule: str, list_size: int, keep: int) -> Candidates:
        if _checks.choice("rule", rule, RULES) not in self._list_decoders:
            checks = self._crc.checks if self._crc else ()
            self._list_decoders[rule] = SuccessiveList(self._is_frozen, rule, checks)
        bits, metrics, passes = self._list_decoders[rule].decode(llr, list_size, keep)
        return Candidates(bits[..., : self.k], metrics, passes)
