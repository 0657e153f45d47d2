"""A real code: encoder and decoders on one drawn graph (Sections II-B and VII)."""

from functools import cached_property
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from nearcap import _checks
from nearcap._arrays import ArrayLike, Bits, Bools, Floats32
from nearcap.decoders.inactivation import Inactivation
from nearcap.decoders.peeling import Peeling
from nearcap.decoders.sum_product import SumProduct
from nearcap.ldpc.encoder import SparseEncoder
from nearcap_papers.ara.design import Design
from nearcap_papers.ara.graph import Graph

ELIMINATIONS = ("none", "outer", "full")
ITERATIONS = 200  # decoding spreads from a few pilots, so it needs more than an LDPC code


class Code:
    """One code drawn from a `Design`, with its encoder and decoders.

    ARA, NSIRA and SIRA codes encode in linear time. LDPC and ALDPC codes need one Gaussian
    elimination when they are built.

    Parameters
    ----------
    design : Design
        The numbers of nodes of each degree.
    rng : int or numpy.random.Generator
        Draws the graph and the outer code.
    expurgate : int
        If positive, the graph is rewired so that no edge is double, and no cycle through core bits
        of degree 2 has this weight or less. Each bit on a cycle weighs the number of sent bits that
        it flips.

    Attributes
    ----------
    n, k : int
        The bits in a codeword and in a message.
    graph : Graph
        The Tanner graph.

    Examples
    --------
    >>> from nearcap_papers.ara import self_matched_design
    >>> code = Code(self_matched_design(n=256, rate=0.5, outer_bits=8), rng=1)
    >>> message = np.arange(code.k) % 2
    >>> llr = 1.0 - 2.0 * code.encode(message)
    >>> llr[::3] = 0
    >>> bool((code.decode(llr) == message).all())
    True
    """

    def __init__(self, design: Design, rng: _checks.Seed, expurgate: int = 0) -> None:
        self.design = design
        self.graph = graph = Graph.draw(design, rng, expurgate)
        self._matrix, self._outer = graph.matrix(), graph.outer_matrix()
        self._peeling = Peeling(self._matrix)
        free = design.free_bits
        self._core = self._matrix[: design.checks, :free]
        if design.layout.parity:
            self._message_nodes: NDArray[Any] = np.arange(design.k)
            if graph.upper_checks:
                self._message_nodes = free + graph.positions[: design.k]
        else:
            self._encoder = SparseEncoder(scipy.sparse.vstack([self._core, self._outer[:, :free]]))
            self._message_nodes = self._encoder.message_positions
        self.n, self.k = design.n, len(self._message_nodes)

    @property
    def rate(self) -> float:
        """The true rate, k / n."""
        return self.k / self.n

    @cached_property
    def parity_check(self) -> "scipy.sparse.csr_array":
        """All checks, with the outer code's last. The first `n` columns are the codeword.

        The other columns are bits that are never sent, so a decoder must take them as erased.
        """
        return self.graph.parity_check()

    def encode(self, message: ArrayLike) -> Bits:
        """Encode messages.

        Parameters
        ----------
        message : array_like, shape (frames, k) or (k,)
            Zeros and ones.

        Returns
        -------
        ndarray of uint8, shape (frames, n) or (n,)
            The codewords: first the systematic bits, then the parity bits.
        """
        message = _checks.bits("message", message, self.k)
        v = self._core_bits(np.atleast_2d(message))
        nodes = [v]
        if self.graph.upper_checks:
            with_pilots = np.zeros((len(v), 1 + self.graph.upper_checks), np.uint8)
            with_pilots[:, 1 + self.graph.positions] = v
            nodes.append(with_pilots[:, 1:] ^ with_pilots[:, :-1])  # (1), solved for u
        if self.design.layout.parity:
            nodes.append(np.bitwise_xor.accumulate(_parities(self._core, v), axis=1))  # (2)
        words = np.take(np.hstack(nodes), self.graph.sent, axis=1)
        return words.reshape(*message.shape[:-1], self.n)

    def _core_bits(self, message: Bits) -> Bits:
        if not self.design.layout.parity:
            return self._encoder.encode(message)
        if self.graph.upper_checks:
            # The accumulator (1) starts again from zero at every pilot.
            running = np.bitwise_xor.accumulate(np.pad(message, ((0, 0), (1, 0))), axis=1)
            index = np.arange(self.k)
            after_pilot = np.diff(self.graph.positions[: self.k], prepend=-1) > 1
            restart = np.maximum.accumulate(index * after_pilot)
            message = np.bitwise_xor(running[:, 1:], running[:, restart])
        return np.hstack([message, _parities(self._outer[:, : self.k], message)])

    def decode(self, llr: ArrayLike, elimination: str = "outer") -> Bits:
        """Decode erasures, and return bits.

        Parameters
        ----------
        llr : array_like, shape (frames, n) or (n,)
            The channel's LLRs, with 0 for an erasure.
        elimination : {"none", "outer", "full"}
            As for `recover`.

        Returns
        -------
        ndarray of uint8, shape (frames, k) or (k,)
            The messages, with 0 for a bit that stays erased.
        """
        return (self.recover(llr, elimination) < 0).astype(np.uint8)

    def recover(self, llr: ArrayLike, elimination: str = "outer") -> Floats32:
        """Decode erasures by peeling, and return LLRs that show which bits stay erased.

        Parameters
        ----------
        llr : array_like, shape (frames, n) or (n,)
            The channel's LLRs, with 0 for an erasure.
        elimination : {"none", "outer", "full"}
            Which equations are solved over GF(2) if peeling stalls. "outer" takes the outer code
            and the checks with two unknowns, as in Section VII-B, and adds nothing unless they
            determine every bit. "full" takes all of them, by inactivation, and finds every bit that
            the received ones determine.

        Returns
        -------
        ndarray of float32, shape (frames, k) or (k,)
            The LLRs of the message: +-inf where it is recovered, and 0 where it is not.
        """
        _checks.choice("elimination", elimination, ELIMINATIONS)
        llr = _checks.llrs("llr", llr, self.n)
        nodes = self._peeling.decode(self._on_nodes(llr))
        if elimination == "full":
            nodes = Inactivation(scipy.sparse.vstack([self._matrix, self._outer])).decode(nodes)
        elif elimination == "outer":
            for frame in nodes:
                if not frame[self._message_nodes].all() and self._eliminate(frame):
                    frame[:] = self._peeling.decode(frame)
        return nodes[:, self._message_nodes].reshape(*llr.shape[:-1], self.k)

    def propagate(self, llr: ArrayLike, iterations: int = ITERATIONS) -> Floats32:
        """Decode on any channel, by layered sum-product.

        The outer code is too dense to pass messages on, and is left out.

        Parameters
        ----------
        llr : array_like, shape (frames, n) or (n,)
            The channel's LLRs, in natural logarithms; positive means 0.
        iterations : int
            The largest number of iterations.

        Returns
        -------
        ndarray of float32, shape (frames, k) or (k,)
            The LLRs of the message.
        """
        llr = _checks.llrs("llr", llr, self.n)
        nodes = SumProduct(self._matrix, "layered", iterations).decode(self._on_nodes(llr))
        return nodes.take(self._message_nodes, axis=1).reshape(*llr.shape[:-1], self.k)

    def _on_nodes(self, llr: Floats32) -> Floats32:
        """The LLRs in the graph's order, (frames, bit_count), with 0 for the bits not sent."""
        source = np.full(self.graph.bit_count, self.n)
        source[self.graph.sent] = np.arange(self.n)
        return np.pad(np.atleast_2d(llr), ((0, 0), (0, 1))).take(source, axis=1)

    def _eliminate(self, nodes: Floats32) -> bool:
        """Fill in the unknown core bits, if the equations of Section VII-B determine them all."""
        free, erased = self.design.free_bits, nodes == 0
        unknown = np.flatnonzero(erased[:free])
        equations = self._merged_checks(erased)
        equations = equations[equations[:, unknown].sum(axis=1) == 2]
        equations = scipy.sparse.vstack([equations, self._outer], format="csr")
        equations = equations[equations[:, unknown].sum(axis=1) > 0]
        if equations.shape[0] < len(unknown):
            return False
        equations.data %= 2
        found = Inactivation(equations).decode(nodes)[unknown]
        if not found.all():
            return False
        nodes[unknown] = found
        return True

    def _merged_checks(self, erased: Bools) -> "scipy.sparse.csr_array":
        """Graph reduction: the sums of checks that involve no unknown bit outside the core."""
        design, checks = self.design, self.graph.check_count
        joins_next = np.zeros(checks, bool)
        joins_next[: design.parity_bits] = erased[len(erased) - design.parity_bits :]
        joins_next[design.checks - 1] = False
        group = np.cumsum(np.append(0, ~joins_next[:-1]))
        sums = scipy.sparse.csr_array((np.ones(checks, np.int32), (group, np.arange(checks))))
        merged = sums @ self._matrix
        outside = merged[:, design.free_bits + np.flatnonzero(erased[design.free_bits :])]
        outside.data %= 2
        return merged[outside.sum(axis=1) == 0]


def _parities(matrix: Any, words: Bits) -> Bits:
    return (words @ matrix.T & 1).astype(np.uint8)
