"""An ensemble: its rate and complexity, its symmetry, and how it is truncated and punctured."""

import numpy as np

from nearcap import _checks
from nearcap.errors import InputError
from nearcap_papers.ara.degrees import MAX_DEGREE, Distribution
from nearcap_papers.ara.layouts import DUALS, LAYOUTS
from nearcap_papers.ara.series import Series


class Ensemble:
    """A pair of degree distributions, and the accumulators around them.

    Parameters
    ----------
    layout : {"ldpc", "sira", "nsira", "ara", "aldpc"}
        The family of codes.
    bits, checks : Distribution
        The degrees of the core bits and checks, at the interleaver.
    p : float
        The design erasure probability.
    sent : pair of float
        The fractions of the systematic and of the parity bits that puncturing leaves.

    Examples
    --------
    >>> three = Distribution.of([0, 0, 0, 1])
    >>> ensemble = Ensemble("ara", three, three, p=0.5)
    >>> ensemble.rate, ensemble.complexity
    (0.5, 8.0)
    """

    def __init__(
        self,
        layout: str,
        bits: Distribution,
        checks: Distribution,
        p: float,
        sent: tuple[float, float] = (1.0, 1.0),
    ) -> None:
        self.layout = LAYOUTS[_checks.choice("layout", layout, LAYOUTS)]
        self.bits, self.checks = bits, checks
        self.p = _checks.real("p", p, 0, 1, "()")
        self.sent = _checks.probability("sent", sent[0]), _checks.probability("sent", sent[1])
        if self.length_per_bit == 0:
            raise InputError(f"sent must leave some bits to send, got {sent}")

    def bit_degrees(self, max_degree: int) -> Series:
        """The coefficients L_k.

        Parameters
        ----------
        max_degree : int
            The last degree to list.

        Returns
        -------
        ndarray, shape (max_degree + 1,)
            Entry k is the fraction of core bits of degree k.
        """
        return self.bits.node_fractions(max_degree)

    def check_degrees(self, max_degree: int) -> Series:
        """The coefficients R_k.

        Parameters
        ----------
        max_degree : int
            The last degree to list.

        Returns
        -------
        ndarray, shape (max_degree + 1,)
            Entry k is the fraction of core checks of degree k.
        """
        return self.checks.node_fractions(max_degree)

    @property
    def checks_per_bit(self) -> float:
        """Core checks for each core bit: L'(1) / R'(1)."""
        return self.bits.mean / self.checks.mean

    @property
    def length_per_bit(self) -> float:
        """Bits sent for each core bit."""
        return self.layout.length(self.sent[0], self.sent[1] * self.checks_per_bit)

    @property
    def pilot_share(self) -> float:
        """The fraction of core bits that are pilots."""
        return max(0.0, 1 - float(self.bits.node(1.0)))

    @property
    def rate(self) -> float:
        """The design rate, (5), less what the pilot bits cost."""
        return self._dimension_per_bit / self.length_per_bit

    @property
    def gap(self) -> float:
        """The gap to capacity as a fraction of it: 1 - rate / (1 - p)."""
        return 1 - self.rate / (1 - self.p)

    @property
    def complexity(self) -> float:
        """Edges of the whole graph per message bit, (26) to (28)."""
        upper = 3 if self.layout.bits == "accumulated" else 0
        lower = 2 * self.checks_per_bit if self.layout.parity else 0
        return (upper + self.bits.mean + lower) / self._dimension_per_bit

    @property
    def _dimension_per_bit(self) -> float:
        return self.layout.dimension(1 - self.pilot_share, self.checks_per_bit)

    def dual(self) -> "Ensemble":
        """The symmetry of Section III: bits and checks change places, and p becomes 1 - p.

        ARA stays ARA, while NSIRA and ALDPC turn into each other.
        """
        layout = DUALS[_checks.choice("layout", self.layout.name, DUALS)]
        if self.pilot_share > 1e-12 or self.sent != (1, 1):
            raise InputError(
                "the ensemble must have no pilots and no puncturing to have a dual, "
                f"got a fraction {self.pilot_share:g} of pilots and sent = {self.sent}"
            )
        return Ensemble(layout, self.checks, self.bits, 1 - self.p)

    def truncated(self, max_degree: int) -> "Ensemble":
        """The truncation of Section IV-B, which the paper uses for its proofs.

        Parameters
        ----------
        max_degree : int
            Bits above this degree become pilots, and checks above it split into checks of degree 1.

        Returns
        -------
        Ensemble
            It still decodes at `p`, at a lower rate.
        """
        max_degree = _checks.integer("max_degree", max_degree, 2, MAX_DEGREE)
        edges = self.checks.edge_fractions(max_degree)
        edges[1] += max(0.0, 1 - edges.sum())
        bits = Distribution.of(self.bit_degrees(max_degree), self.bits.mean)
        return Ensemble(self.layout.name, bits, Distribution.of_edges(edges), self.p, self.sent)

    def clipped(self, bit_limit: int, check_limit: int, pilots: float = 0.0) -> "Ensemble":
        """The truncation of Section VII-A, which the paper uses for finite codes.

        The paper leaves open how the edges then balance. Here the pilots take the sockets left
        over, and if sockets are lacking, checks of degree `check_limit` are added.

        Parameters
        ----------
        bit_limit : int
            Bits above this degree become pilots.
        check_limit : int
            Checks above this degree are lowered to it.
        pilots : float
            A further fraction of the bits that become pilots. A bit-regular ensemble needs them to
            start decoding.

        Returns
        -------
        Ensemble
            With bounded degrees.
        """
        bit_limit = _checks.integer("bit_limit", bit_limit, 2, MAX_DEGREE)
        check_limit = _checks.integer("check_limit", check_limit, 2, MAX_DEGREE)
        pilots = _checks.real("pilots", pilots, 0, 1, "[)")
        bits, checks = self.bit_degrees(bit_limit), self.check_degrees(check_limit)
        checks[-1] += max(0.0, 1 - checks.sum())
        checks *= self.checks_per_bit
        lacking = np.arange(len(bits)) @ bits - np.arange(len(checks)) @ checks
        checks[-1] += max(0.0, float(lacking)) / check_limit
        sockets = float(np.arange(len(checks)) @ checks)
        return Ensemble(
            self.layout.name,
            Distribution.of((1 - pilots) * bits, sockets),
            Distribution.of(checks / checks.sum()),
            self.p,
            self.sent,
        )

    def punctured(self, sent: float, parity_sent: float | None = None) -> "Ensemble":
        """Send only a random fraction of the bits, as in Section IV-D.

        Parameters
        ----------
        sent : float
            The fraction that is sent.
        parity_sent : float, optional
            A fraction of their own for the parity bits.

        Returns
        -------
        Ensemble
            Its `p` is the erasure probability whose capacity has grown by the same factor as the
            rate.
        """
        first = _checks.probability("sent", sent)
        second = first if parity_sent is None else _checks.probability("parity_sent", parity_sent)
        shares = self.sent[0] * first, self.sent[1] * second
        kept = self.layout.length(shares[0], shares[1] * self.checks_per_bit) / self.length_per_bit
        if kept <= 1 - self.p:
            raise InputError(
                f"sent must keep more than {1 - self.p:g} of the bits for a rate below 1, "
                f"got {kept:g}"
            )
        return Ensemble(self.layout.name, self.bits, self.checks, 1 - (1 - self.p) / kept, shares)
