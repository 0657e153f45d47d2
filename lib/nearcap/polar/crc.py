"""Cyclic redundancy checks, which let a list decoder tell the message among its candidates."""

import numpy as np

from nearcap import _bits, _checks
from nearcap._arrays import Bits, UInts16, UInts32
from nearcap._jit import kernel
from nearcap.errors import InputError

# Bit i is the coefficient of x^i. The first four are 5G's, and the last is Ethernet's.
POLYNOMIALS = {
    "crc6": 0x61,
    "crc11": 0xE21,
    "crc16": 0x11021,
    "crc24c": 0x1B2B117,
    "crc32": 0x104C11DB7,
}


def crc_length(crc: str | None) -> int:
    """How many bits the CRC of this name adds; 0 for None."""
    if crc is None:
        return 0
    return POLYNOMIALS[_checks.choice("crc", crc, POLYNOMIALS)].bit_length() - 1


def checked_adaptive(adaptive: bool, crc: str | None) -> bool:
    """Return `adaptive` as a bool, unless it asks for a CRC that is not there."""
    if _checks.flag("adaptive", adaptive) and crc is None:
        raise InputError(
            "adaptive needs a crc, such as crc16, to tell which frames need the list, got none"
        )
    return bool(adaptive)


@kernel
def _add_remainders(checks: UInts32, messages: UInts16, parity: UInts16) -> None:
    for j in range(len(messages)):
        for bit in range(len(parity)):
            if checks[j] >> (len(parity) - 1 - bit) & 1:
                for group in range(messages.shape[1]):
                    parity[bit, group] ^= messages[j, group]


class Crc:
    """The plain remainder for messages of `k` bits: highest power first, and nothing inverted.

    `checks` holds, for each bit of a message and then of its CRC, that bit's own remainder.

    >>> Crc("crc6", 1).parity(np.uint8([1])).tolist()  # x^6 leaves x^5 + 1
    [1, 0, 0, 0, 0, 1]
    """

    def __init__(self, name: str, k: int) -> None:
        length, polynomial = crc_length(name), POLYNOMIALS[name]
        powers = [1]
        for _ in range(k + length - 1):
            doubled = powers[-1] << 1
            powers.append(min(doubled, doubled ^ polynomial))
        self.checks = np.array(powers[::-1], np.uint32)
        rows = [(self.checks[:k] >> power & 1).astype(np.uint8) for power in range(length)]
        self._rows = _bits.pack(np.array(rows[::-1]))

    def parity(self, message: Bits) -> Bits:
        """The bits that follow each message, from (frames, k) or (k,) zeros and ones."""
        words = np.asfortranarray(_bits.pack(message))  # so that each XOR runs over all the frames
        sums = [np.bitwise_xor.reduce(words & row, axis=-1) for row in self._rows]
        return np.bitwise_count(np.stack(sums, axis=-1)) & np.uint8(1)

    def parity_of_lanes(self, messages: UInts16) -> UInts16:
        """`parity` for frames packed 16 to a word, from (k, groups) to (CRC bits, groups)."""
        if len(messages) != (k := len(self.checks) - len(self._rows)):
            raise InputError(f"messages must have shape ({k}, groups), got {messages.shape}")
        parity = np.zeros((len(self._rows), messages.shape[1]), np.uint16)
        _add_remainders(self.checks, np.ascontiguousarray(messages), parity)
        return parity
