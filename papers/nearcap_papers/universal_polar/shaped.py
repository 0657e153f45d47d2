"""The codes of Sections III and IV, whose codewords follow a non-uniform distribution."""

import math

import numpy as np

from nearcap import _bits, _checks
from nearcap._arrays import ArrayLike, Bits, Floats32, Ints, UInts16
from nearcap._jit import kernel
from nearcap.decoders._simd import LANES, aligned_rows, load, splat
from nearcap.decoders._simd.maths import to_flags
from nearcap.decoders.paused import ascend, descend
from nearcap.decoders.polar_nodes import load_frames, store_bits, variable_node
from nearcap_papers.universal_polar.hybrid import HybridBlock, pair_blocks
from nearcap_papers.universal_polar.index_sets import IndexSets

SHAPING_RULES = ("rounding", "mixed", "argmax")

# Where the bit of a step comes from. The first two also number the trees of LLRs.
_PRIOR, _CHANNEL, _GIVEN = 0, 1, 2
_EVERY_LANE = 2**LANES - 1


@kernel
def _sweep(
    llr: Floats32,
    members: Ints,
    starts: Ints,
    sources: Ints,
    thresholds: Floats32,
    offsets: UInts16,
    values: UInts16,
    trees: Floats32,
    previous: Ints,
    sums: UInts16,
    codewords: Bits,
) -> None:
    """Take all steps in order, for each group of frames: to encode, or with `llr` to decode.

    `values`, (groups, steps), holds the given bits and receives the others.
    """
    blocks, n = sums.shape
    for group in range(len(values)):
        for block in range(blocks):
            previous[_PRIOR, block] = previous[_CHANNEL, block] = -1
            if len(llr):
                load_frames(llr[block], group * LANES, trees[_CHANNEL, block], n)
        for step in range(len(sources)):
            source = sources[step]
            if source != _GIVEN:
                total = splat(0.0)
                for member in range(starts[step], starts[step + 1]):
                    block, i = divmod(members[member], n)
                    tree = trees[source, block]
                    descend(tree, sums[block], i, previous[source, block], True)
                    previous[source, block] = i
                    total = variable_node(load(tree, 1), total, offsets[member])
                values[group, step] = to_flags(total < thresholds[step])
            for member in range(starts[step], starts[step + 1]):
                block, i = divmod(members[member], n)
                ascend(sums[block], i, values[group, step] ^ offsets[member])
        if len(codewords):
            store_bits(sums.reshape(-1), codewords, group * LANES)


def prior_llr(p_one: float) -> np.float32:
    """The LLR of an input bit before anything is received."""
    return np.float32(math.log1p(-p_one) - math.log(p_one))


class PairedCode:
    """Section IV's code: one message bit in each step of `block` that is good for all channels.

    Parameters
    ----------
    block : HybridBlock
        From `pair_blocks`, or from `design` with that scheme.
    rule : {"mixed", "rounding", "argmax"}
        Sets the bits outside H_X. With "rounding" each is drawn from P(U_i | past), and with
        "argmax" it takes its likelier value. "mixed" is the paper's rule: argmax in L_X and
        rounding elsewhere.
    seed : int or numpy.random.Generator
        Gives the randomness that encoder and decoder share: the frozen bits, and one random number
        per index in place of the paper's tables lambda_i.

    Attributes
    ----------
    n, k : int
        The channel uses and the message bits of a frame.
    rate : float
        k / n, in bits per channel use.

    Examples
    --------
    >>> from nearcap_papers.universal_polar import binary_asymmetric, polarize
    >>> channels = [binary_asymmetric(0, 0.3), binary_asymmetric(0.05, 0.16)]
    >>> code = PairedCode(pair_blocks(polarize(channels, 256).index_sets(1e-3), 1), seed=1)
    >>> sent = code.encode(np.ones(code.k))
    >>> [bool(code.decode(channel.transmit(sent, rng=2)).all()) for channel in channels]
    [True, True]
    """

    def __init__(self, block: HybridBlock, rule: str = "mixed", *, seed: _checks.Seed) -> None:
        self.block, self.rule = block, _checks.choice("rule", rule, SHAPING_RULES)
        rng = _checks.generator(seed, "seed")
        self._information = np.flatnonzero(block.common)
        self.n, self.k, self.rate = block.length, len(self._information), block.rate

        # A bit is 1 if its LLR is below its threshold: logistic for rounding, zero for argmax.
        high, low = block.high, block.low
        rounded = {"rounding": ~high, "mixed": ~high & ~low, "argmax": np.zeros_like(high)}[rule]
        self._thresholds = np.zeros(block.steps, np.float32)
        self._thresholds[rounded] = rng.logistic(size=rounded.sum())
        self._frozen = rng.integers(0, 2, block.steps, np.uint16) * np.uint16(_EVERY_LANE)
        # The last index of a step takes the step's bit, and its partners differ by frozen bits.
        self._offsets = rng.integers(0, 2, block.length, np.uint16) * np.uint16(_EVERY_LANE)
        self._offsets[block.starts[1:] - 1] = 0

        self._encoder_sources = np.where(high, _GIVEN, _PRIOR)
        observed = block.common | (low & (rule == "mixed"))
        self._decoder_sources = np.where(observed, _CHANNEL, self._encoder_sources)

    @property
    def frozen_bits(self) -> Bits:
        """The bits of U for the message of zeros, (blocks, n). Outside H_X they mean nothing."""
        bits = (self._frozen * ~self.block.common)[self.block.step]
        bits.ravel()[self.block.members] ^= self._offsets
        return (bits & 1).astype(np.uint8)

    def encode(self, message: ArrayLike) -> Bits:
        """Encode messages, without knowing the channel.

        Parameters
        ----------
        message : array_like of bits, shape (frames, k) or (k,)

        Returns
        -------
        ndarray of uint8, shape (frames, n) or (n,)
            The codewords.
        """
        message = _checks.bits("message", message, self.k)
        messages = np.atleast_2d(message)
        values = self._frozen_values(len(messages))
        values[:, self._information] = _bits.pack_frames(messages, np.uint16)
        codewords = np.empty((len(messages), self.n), np.uint8)
        self._run(np.empty((0, 0, 0), np.float32), self._encoder_sources, values, codewords)
        return codewords.reshape(*message.shape[:-1], self.n)

    def decode(self, llr: ArrayLike) -> Bits:
        """Decode by successive cancellation.

        Parameters
        ----------
        llr : array_like, shape (frames, n) or (n,)
            The channel's LLRs ln P(y | 0) / P(y | 1).

        Returns
        -------
        ndarray of uint8, shape (frames, k) or (k,)
            The messages.
        """
        llr = _checks.llrs("llr", llr, self.n)
        by_block = llr.reshape(-1, *self.block.step.shape).swapaxes(0, 1)
        posterior = np.add(by_block, prior_llr(self.block.sets.p_one), order="C")
        frames = posterior.shape[1]
        values = self._frozen_values(frames)
        self._run(posterior, self._decoder_sources, values, np.empty((0, 0), np.uint8))
        messages = _bits.unpack_frames(values[:, self._information], frames)
        return messages.reshape(*llr.shape[:-1], self.k)

    def _frozen_values(self, frames: int) -> UInts16:
        return np.repeat(self._frozen[None], -(-frames // LANES), axis=0)

    def _run(self, llr: Floats32, sources: Ints, values: UInts16, codewords: Bits) -> None:
        blocks, n = self.block.step.shape
        trees = aligned_rows(2 * blocks * 2 * n).reshape(2, blocks, 2 * n, LANES)
        trees[_PRIOR, :, n:] = prior_llr(self.block.sets.p_one)
        schedule = self.block.members, self.block.starts, sources, self._thresholds, self._offsets
        scratch = trees, np.empty((2, blocks), np.int64), np.empty((blocks, n), np.uint16)
        _sweep(llr, *schedule, values, *scratch, codewords)


class HondaYamamotoCode(PairedCode):
    """Section III's code: one block, with the message in the indices good for all of `sets`.

    Parameters
    ----------
    sets : IndexSets
        The index sets of the block, from `Polarization.index_sets`.
    rule : {"mixed", "rounding", "argmax"}
        Sets the bits outside H_X. With "rounding" each is drawn from P(U_i | past), and with
        "argmax" it takes its likelier value. "mixed" is the paper's rule: argmax in L_X and
        rounding elsewhere.
    seed : int or numpy.random.Generator
        Gives the randomness that encoder and decoder share: the frozen bits, and one random number
        per index in place of the paper's tables lambda_i.

    Attributes
    ----------
    n, k : int
        The channel uses and the message bits of a frame.
    rate : float
        k / n, in bits per channel use.

    Examples
    --------
    >>> from nearcap_papers.universal_polar import binary_asymmetric, polarize
    >>> channel = binary_asymmetric(0, 0.3)
    >>> code = HondaYamamotoCode(polarize([channel], 256).index_sets(), seed=1)
    >>> message = np.arange(code.k) % 2
    >>> llr = channel.transmit(code.encode(message), rng=2)
    >>> code.k, np.array_equal(code.decode(llr), message)
    (68, True)
    """

    def __init__(self, sets: IndexSets, rule: str = "mixed", *, seed: _checks.Seed) -> None:
        super().__init__(pair_blocks(sets), rule, seed=seed)
