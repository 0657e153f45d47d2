"""The encoder and decoder of Section V, which work through the staircase column by column."""

import numpy as np

from nearcap import _bits, _checks
from nearcap._arrays import ArrayLike, Bits, Bools, Floats32, Indices, Ints, UInts16
from nearcap.decoders.paused import PausedDecoder
from nearcap.polar.transform import polar_transform
from nearcap_papers.universal_polar.layout import StaircaseLayout
from nearcap_papers.universal_polar.reed_solomon import MAX_SYMBOL_BITS, ReedSolomon
from nearcap_papers.universal_polar.shaped import PairedCode, prior_llr

MAX_LENGTH = 2**29


def check_size(layout: StaircaseLayout) -> None:
    """Refuse a layout that is too large to run. Its rate and bounds can still be read."""
    _checks.integer("q", layout.q, 1, MAX_SYMBOL_BITS)
    _checks.integer("the staircase's length q k N^2", layout.length, 1, MAX_LENGTH)


class _Rows:
    """The paused decoders of a staircase: in each row, one for each polar block of its block.

    Every layer of every frame is a lane of its own, so a column's bits are (steps, lanes).
    """

    def __init__(self, layout: StaircaseLayout, offsets: Bits, lanes: int) -> None:
        block = layout.block
        self._stairs, self._starts = layout.stairs, block.starts
        self._parts, n = block.step.shape
        self._step, self._part = block.step.ravel()[block.members], block.members // n
        self._offsets = offsets[:, None]
        self._signs = 1 - 2 * self._offsets.astype(np.float32)
        self._is_plain = self._parts == 1
        self._decoders = PausedDecoder(np.zeros((block.steps * self._parts, lanes, n), np.float32))

    def select(self, steps: Bools) -> Indices:
        """The members of these steps, for `llrs`."""
        return np.flatnonzero(steps[self._step])

    def start(self, block: int, llr: Floats32) -> None:
        """Begin a block, with LLRs of shape (polar blocks, lanes, n)."""
        self._decoders.restart(llr, self._row(block))

    def llrs(self, column: int, members: Indices) -> Floats32:
        """The LLRs of the selected steps that this column has, in order."""
        span = self._span(column)
        members = members[slice(*np.searchsorted(members, [span.start, span.stop]))]
        llr = self._decoders.next_llrs(self._decoding(column, members))
        if self._is_plain:
            return llr
        firsts = np.flatnonzero(np.diff(self._step[members], prepend=-1))
        return np.add.reduceat(llr * self._signs[members], firsts)

    def feed(self, column: int, bits: Bits) -> None:
        """Fix this column's steps, and so move on to the next column."""
        span = self._span(column)
        bits = bits[span] if self._is_plain else bits[self._step[span]] ^ self._offsets[span]
        self._decoders.feed(bits, self._decoding(column, span))

    def codewords(self, block: int) -> Bits:
        """The channel inputs of a finished block, (polar blocks, lanes, n)."""
        return self._decoders.codewords(self._row(block))

    def _span(self, column: int) -> slice:
        steps = self._stairs.steps(column)
        return slice(self._starts[steps.start], self._starts[steps.stop])

    def _row(self, block: int) -> Ints:
        return block % self._stairs.height * self._parts + np.arange(self._parts)

    def _decoding(self, column: int, members: slice | Indices) -> Ints:
        rows = (column - self._step[members]) % self._stairs.height
        return rows * self._parts + self._part[members]


class StaircaseCode:
    """Section V's code: staircases of polar blocks, with a Reed-Solomon word in each column.

    A codeword lists the layers, in each layer the blocks from left to right, and in each block
    its channel inputs. A message lists the full columns, with L' symbols of q bits in each.

    Parameters
    ----------
    layout : StaircaseLayout
        From `lay_staircase`, or from `design` with that scheme.
    seed : int or numpy.random.Generator
        Gives W, the one block of bits that encoder and decoder share.

    Attributes
    ----------
    n, k : int
        The channel uses and the message bits of a frame.
    rate : float
        k / n, in bits per channel use.

    Examples
    --------
    >>> from nearcap_papers.universal_polar import binary_asymmetric, lay_staircase, polarize
    >>> channels = [binary_asymmetric(0, 0.1), binary_asymmetric(0.01, 0.03)]
    >>> code = StaircaseCode(lay_staircase(polarize(channels, 32).index_sets(1e-3), k=2), seed=1)
    >>> message = np.arange(code.k) % 2
    >>> llr = channels[1].transmit(code.encode(message, rng=2), rng=3)
    >>> code.n, np.array_equal(code.decode(llr, channel=1), message)
    (10240, True)
    """

    def __init__(self, layout: StaircaseLayout, *, seed: _checks.Seed) -> None:
        check_size(layout)
        self.layout = layout
        self.n, self.k, self.rate = layout.length, layout.message_bits, layout.rate
        block, coded, q = layout.block, layout.coded, layout.q
        self._unpolarized = np.flatnonzero(block.unpolarized)
        self._outer = ReedSolomon(len(coded), q, np.arange(layout.symbols))
        self._erasure_decoders = [
            ReedSolomon(len(coded), q, np.searchsorted(coded, steps)) for steps in layout.trusted
        ]

        # W is distributed as a codeword of Section III or IV. Its paired bits give the frozen sums.
        rng = _checks.generator(seed, "seed")
        inner = PairedCode(block, "mixed", seed=rng)
        word = inner.encode(rng.integers(0, 2, inner.k)).reshape(block.step.shape)
        bits = polar_transform(word).ravel()[block.members]
        self.shared = bits[block.starts[1:] - 1]
        self._offsets = bits ^ np.repeat(self.shared, np.diff(block.starts))

    def encode(self, message: ArrayLike, rng: _checks.Seed) -> Bits:
        """Encode messages, without knowing the channel.

        Parameters
        ----------
        message : array_like of bits, shape (frames, k) or (k,)
        rng : int or numpy.random.Generator
            Rounds the unpolarized bits and fills the right end. The decoder does not need it.

        Returns
        -------
        ndarray of uint8, shape (frames, n) or (n,)
            The codewords.
        """
        message, rng = _checks.bits("message", message, self.k), _checks.generator(rng)
        layout, block, stairs = self.layout, self.layout.block, self.layout.stairs
        columns = message.reshape(-1, len(stairs.full_columns), layout.symbols, layout.q)
        lanes = len(columns) * layout.q
        rows = _Rows(layout, self._offsets, lanes)
        parts, n = block.step.shape
        prior = np.full((parts, lanes, n), prior_llr(block.sets.p_one))
        shaped = np.flatnonzero(~block.high)
        shaped_members, rounded = rows.select(~block.high), block.unpolarized[shaped, None]
        inputs = np.empty((lanes, stairs.blocks, parts, n), np.uint8)
        bits = np.repeat(self.shared[:, None], lanes, axis=1)  # all that the left end needs

        for column in range(stairs.columns):
            if column < stairs.blocks:
                rows.start(column, prior)
            else:
                bits[:] = rng.integers(0, 2, bits.shape, np.uint8)
            if column >= stairs.full_columns.start:
                llr = rows.llrs(column, shaped_members)
                present = slice(len(shaped) - len(llr), None)
                bits[shaped[present]] = llr < rng.logistic(size=llr.shape) * rounded[present]
            if column in stairs.full_columns:
                symbols = _pack(columns[:, column - stairs.full_columns.start])
                bits[layout.coded] = self._spread(self._outer.restore(symbols))
                bits[layout.carriers] = bits[self._unpolarized] ^ self._parity(symbols)
            rows.feed(column, bits)
            if (finished := column - stairs.height + 1) >= 0:
                inputs[:, finished] = rows.codewords(finished).swapaxes(0, 1)
        return inputs.reshape(*message.shape[:-1], self.n)

    def decode(self, llr: ArrayLike, channel: int) -> Bits:
        """Decode column by column, knowing the channel.

        Parameters
        ----------
        llr : array_like, shape (frames, n) or (n,)
            The channel's LLRs ln P(y | 0) / P(y | 1).
        channel : int
            Its number, from 0, in the set for which the layout was made.

        Returns
        -------
        ndarray of uint8, shape (frames, k) or (k,)
            The messages.
        """
        layout, block, stairs = self.layout, self.layout.block, self.layout.stairs
        channel = _checks.integer("channel", channel, 0, len(layout.trusted) - 1)
        llr = _checks.llrs("llr", llr, self.n)
        received = llr.reshape(-1, stairs.blocks, *block.step.shape)
        frames, lanes = len(received) // layout.q, len(received)
        rows = _Rows(layout, self._offsets, lanes)
        trusted, prior = layout.trusted[channel], prior_llr(block.sets.p_one)
        read = block.low
        read[trusted] = read[layout.carriers] = True
        read_members = rows.select(read)
        symbols = np.empty((frames, len(stairs.full_columns), layout.symbols), np.uint16)
        bits = np.repeat(self.shared[:, None], lanes, axis=1)

        for column in range(stairs.blocks):  # the right end holds no message
            rows.start(column, received[:, column].swapaxes(0, 1) + prior)
            if column in stairs.full_columns:
                bits[read] = rows.llrs(column, read_members) < 0
                known = _pack(bits[trusted].reshape(layout.symbols, frames, layout.q)).T
                word = self._erasure_decoders[channel].restore(known)
                found = symbols[:, column - stairs.full_columns.start] = word[:, : layout.symbols]
                bits[layout.coded] = self._spread(word)
                bits[self._unpolarized] = bits[layout.carriers] ^ self._parity(found)
            rows.feed(column, bits)
        return _unpack(symbols, layout.q).reshape(*llr.shape[:-1], self.k)

    def _spread(self, words: UInts16) -> Bits:
        """Symbols (frames, steps) as bits (steps, lanes): one bit of a symbol to each layer."""
        return _unpack(words.T, self.layout.q).reshape(words.shape[1], len(words) * self.layout.q)

    def _parity(self, symbols: UInts16) -> Bits:
        """The paper's X, the parity of a column's message, in each lane."""
        parity = np.bitwise_count(np.bitwise_xor.reduce(symbols, axis=1)) & 1
        return parity.repeat(self.layout.q)


def _pack(bits: Bits) -> UInts16:
    return bits @ (1 << np.arange(bits.shape[-1], dtype=np.uint16))


def _unpack(symbols: UInts16, q: int) -> Bits:
    return _bits.unpack(symbols.astype(np.uint16)).reshape(*symbols.shape, 16)[..., :q]
