"""The codes of Sections III and IV with a CRC, under the list decoder of ordinary polar codes."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits, Bools, Floats32
from nearcap.decoders.successive_list import SuccessiveList, checked_list_size
from nearcap.polar.crc import POLYNOMIALS, Crc, crc_length
from nearcap.polar.transform import polar_transform
from nearcap_papers.universal_polar.hybrid import HybridBlock
from nearcap_papers.universal_polar.index_sets import IndexSets
from nearcap_papers.universal_polar.shaped import SHAPING_RULES, PairedCode, prior_llr

LISTED_RULES = (*SHAPING_RULES, "list")

Decoded = tuple[Bits, Bools]  # each frame's best path, and whether its CRC passes


def adaptively(decode: Callable[..., Decoded], llr: Floats32, list_size: int) -> Bits:
    """`decode(llr, 1)`, and then `decode(llr, list_size)` on the frames whose CRC fails."""
    bits, passes = decode(llr, 1)
    if list_size > 1 and not passes.all():
        bits[~passes] = decode(llr[~passes], list_size)[0]
    return bits


class _Part:
    """One polar block. Its CRC takes its last unpaired steps, and covers its other `message`."""

    def __init__(self, block: HybridBlock, number: int, crc: str, known: Bools) -> None:
        self.number, self.steps = number, block.step[number]
        common = block.common[self.steps]
        alone = self.steps[common & (np.diff(block.starts)[self.steps] == 1)]
        _checks.integer(f"the unpaired good indices, with {crc},", len(alone), crc_length(crc) + 1)
        self.parity = alone[-crc_length(crc) :]
        self.message = np.setdiff1d(self.steps[common], self.parity)
        self.crc, words = Crc(crc, len(self.message)), np.zeros(block.steps, np.uint32)
        words[np.append(self.message, self.parity)] = self.crc.checks
        self.is_free = (common & ~known[self.steps]) | ~block.sets.high
        self._list = SuccessiveList(~self.is_free, checks=words[self.steps[self.is_free]])

    def seal(self, values: Bits) -> None:
        """Write the CRC into `values`, (frames, steps)."""
        values[:, self.parity] = self.crc.parity(values[:, self.message])

    def decode(self, llr: Floats32, list_size: int) -> Decoded:
        bits, _, passes = self._list.decode(llr, list_size, 1)
        return bits[:, 0], passes[:, 0]


@lru_cache(maxsize=4)
def _parts(block: HybridBlock, crc: str, channel: int) -> list[_Part]:
    """The polar blocks in the order of decoding: next is the one that is safest on this channel."""
    parts, known, waiting = [], np.zeros(block.steps, bool), list(range(len(block.step)))
    while waiting:
        risks = (block.common & ~known)[block.step[waiting]] @ block.sets.error[channel]
        parts.append(_Part(block, waiting.pop(risks.argmin()), crc, known))
        known[parts[-1].steps] = True
    return parts


@lru_cache(maxsize=4)
def _shaper(sets: IndexSets) -> SuccessiveList:
    return SuccessiveList(sets.high)


class ListedCode:
    """A `PairedCode` with a `crc` in each polar block, so that each can be decoded with a list.

    The list reads the bits outside H_X from the channel, as it does the message. A paired bit is
    read in the block that suits the channel, and is then a frozen bit of the other. Beside the
    rules of `PairedCode` there is "list": the encoder too searches, for the likeliest codeword.
    """

    def __init__(
        self, block: HybridBlock, rule: str, crc: str, list_size: int, *, seed: _checks.Seed
    ) -> None:
        self.block, self.rule = block, _checks.choice("rule", rule, LISTED_RULES)
        self.crc, self.n = _checks.choice("crc", crc, POLYNOMIALS), block.length
        self.list_size = checked_list_size(list_size, block.step.shape[1])
        self._inner = PairedCode(block, "argmax" if rule == "list" else rule, seed=seed)
        self._frozen, self._prior = self._inner.frozen_bits, prior_llr(block.sets.p_one)
        parity = [part.parity for part in _parts(block, crc, 0)]
        self._message = np.setdiff1d(np.flatnonzero(block.common), parity)
        self.k = len(self._message)

    def encode(self, message: ArrayLike) -> Bits:
        """Codewords, (frames, n) or (n,), of messages of k bits."""
        block, message = self.block, _checks.bits("message", message, self.k)
        values = np.zeros((len(np.atleast_2d(message)), block.steps), np.uint8)
        values[:, self._message] = message
        for part in _parts(block, self.crc, 0):
            part.seal(values)
        if self.rule == "list":
            u = (values[:, block.step] ^ self._frozen).reshape(-1, len(block.sets.high))
            llr = np.where(polar_transform(u), -self._prior, self._prior)
            u[:, ~block.sets.high] ^= _shaper(block.sets).decode(llr, self.list_size, 1)[0][:, 0]
            words = polar_transform(u)
        else:
            words = self._inner.encode(values[:, block.common])
        return words.reshape(*message.shape[:-1], self.n)

    def decode(self, llr: ArrayLike, channel: int = 0) -> Bits:
        """Messages, (frames, k) or (k,), from the LLRs of the set's channel with this number.

        The list runs only where one path alone fails the CRC.
        """
        block, llr = self.block, _checks.llrs("llr", llr, self.n)
        channel = _checks.integer("channel", channel, 0, len(block.good) - 1)
        posterior = llr.reshape(-1, *block.step.shape) + self._prior
        values = np.zeros((len(posterior), block.steps), np.uint8)
        for part in _parts(block, self.crc, channel):
            # Less the word of what is known so far, a linear code with frozen zeros is left.
            part.seal(values)
            known = polar_transform(values[:, part.steps] ^ self._frozen[part.number])
            rest = np.where(known, -posterior[:, part.number], posterior[:, part.number])
            values[:, part.steps[part.is_free]] ^= adaptively(part.decode, rest, self.list_size)
        return values[:, self._message].reshape(*llr.shape[:-1], self.k)
