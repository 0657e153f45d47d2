"""From degree distributions to whole numbers of nodes at one block length (Section VII-A)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nearcap import _checks
from nearcap._arrays import Floats
from nearcap.errors import InputError
from nearcap_papers.ara.ensemble import Ensemble
from nearcap_papers.ara.layouts import LAYOUTS, Layout

MAX_LENGTH = 10**7
MAX_SOCKETS = 2 * 10**8
MAX_OUTER_BITS = 1024
MAX_OUTER_ENTRIES = 2**28  # the outer code is a dense matrix


@dataclass(frozen=True)
class Design:
    """How many nodes of each kind a finite code has; `Design.of` derives them from an ensemble.

    Parameters
    ----------
    layout_name : {"ldpc", "sira", "nsira", "ara", "aldpc"}
        Which accumulators surround the core of bits and checks.
    bit_counts, check_counts : tuple of int
        Entry d is the number of core bits, or of core checks, of degree d.
    pilots : int
        Further core bits that are fixed to zero. They take the checks' remaining sockets.
    outer_bits : int
        How many of the core bits are parity bits of the random outer code.
    punctured : pair of int
        How many systematic bits and how many parity bits are not sent.
    """

    layout_name: str
    bit_counts: tuple[int, ...]
    check_counts: tuple[int, ...]
    pilots: int = 0
    outer_bits: int = 0
    punctured: tuple[int, int] = (0, 0)

    def __post_init__(self) -> None:
        _checks.choice("layout_name", self.layout_name, LAYOUTS)
        for name in ("bit_counts", "check_counts", "punctured"):
            counts = (_checks.integer(name, count, 0, MAX_SOCKETS) for count in getattr(self, name))
            object.__setattr__(self, name, tuple(counts))
        most_outer_bits = min(MAX_OUTER_BITS, MAX_OUTER_ENTRIES // max(1, self.free_bits))
        _checks.integer_fields(self, pilots=(0, MAX_LENGTH), outer_bits=(0, most_outer_bits))
        edges, sockets = _edges(self.bit_counts), self.sockets
        if sockets > MAX_SOCKETS:
            raise InputError(f"n must be small enough for {MAX_SOCKETS} edges, got {self.n}")
        if not 0 < edges <= sockets or self.bit_counts[0] or self.check_counts[0]:
            raise InputError(
                "bit_counts and check_counts must have no node of degree 0, and a socket for each "
                f"edge, got {edges} edges and {sockets} sockets"
            )
        available = self.systematic_bits, self.parity_bits
        if len(self.punctured) != 2 or np.greater(self.punctured, available).any() or self.n < 1:
            raise InputError(
                f"punctured must be two counts within {available} that leave a bit to send, "
                f"got {self.punctured}"
            )
        if self.k < 1:
            raise InputError(
                f"outer_bits must be below the dimension {self.k + self.outer_bits} that the "
                f"pilots and checks leave, got {self.outer_bits}"
            )

    @staticmethod
    def of(ensemble: Ensemble, n: int, outer_bits: int = 0, rate: float | None = None) -> "Design":
        """Round an ensemble to whole numbers of nodes.

        Parameters
        ----------
        ensemble : Ensemble
            With bounded degrees, as from `Ensemble.clipped`.
        n : int
            The block length, in bits sent.
        outer_bits : int
            The number of parity bits of the random outer code.
        rate : float, optional
            The rate before the outer code, which is met exactly by trading checks for bits. By
            default the core keeps the ensemble's proportions, so pilots cost rate.

        Returns
        -------
        Design
            Of exactly that length.

        Examples
        --------
        >>> from nearcap_papers.ara import SelfMatched
        >>> design = Design.of(SelfMatched(0.5).clipped(30, 30), 8192, outer_bits=13)
        >>> design.n, design.pilots, design.k
        (8192, 17, 4066)
        """
        n = _checks.integer("n", n, 16, MAX_LENGTH)
        if ensemble.bits.max_degree is None or ensemble.checks.max_degree is None:
            raise InputError("ensemble must have bounded degrees, got one that is not truncated")
        layout = ensemble.layout
        core = round(n / ensemble.length_per_bit)
        checks = round(core * ensemble.checks_per_bit)
        pilots = round(core * ensemble.pilot_share)
        if layout.bits == "direct":  # its pilots are not sent, so they come on top
            core += pilots
        systematic = {"hidden": 0, "direct": core - pilots}.get(layout.bits, core)
        unsent = round((1 - ensemble.sent[0]) * systematic)
        unsent_parity = round((1 - ensemble.sent[1]) * checks) if layout.parity else 0
        # Rounding must not miss the length: one kind of node makes up the difference.
        if layout.parity:
            checks = n - (systematic - unsent) + unsent_parity
        else:
            unsent = systematic - n
        if rate is not None:
            wanted = round(n * _checks.real("rate", rate, 0, 1, "()"))
            missing = wanted - int(layout.dimension(core - pilots, checks))
            core += missing * layout.parity
            checks -= missing * (layout.bits != "hidden")
        if min(checks, layout.dimension(core - pilots, checks)) < 1:
            raise InputError(f"n must leave room for a check and a message bit, got {n}")
        bit_counts = _apportion(ensemble.bit_degrees(ensemble.bits.max_degree), core - pilots)
        check_counts = _apportion(ensemble.check_degrees(ensemble.checks.max_degree), checks)
        check_counts = _with_sockets(check_counts, _edges(bit_counts))
        punctured = unsent, unsent_parity
        return Design(layout.name, bit_counts, check_counts, pilots, outer_bits, punctured)

    @property
    def layout(self) -> Layout:
        """The shape of the graph."""
        return LAYOUTS[self.layout_name]

    @cached_property
    def free_bits(self) -> int:
        """The core bits that are not pilots."""
        return sum(self.bit_counts)

    @cached_property
    def checks(self) -> int:
        """The core checks."""
        return sum(self.check_counts)

    @cached_property
    def sockets(self) -> int:
        """The edges of the core checks, those to pilots included."""
        return _edges(self.check_counts)

    @property
    def systematic_bits(self) -> int:
        """The bits that the channel sees of the core, before puncturing."""
        # A pilot is not worth sending, but the difference of a pilot and its neighbour is.
        counts = {"hidden": 0, "direct": self.free_bits}
        return counts.get(self.layout.bits, self.free_bits + self.pilots)

    @property
    def parity_bits(self) -> int:
        """The outputs of the lower accumulator, before puncturing."""
        return self.checks if self.layout.parity else 0

    @property
    def n(self) -> int:
        """The number of bits sent."""
        return self.systematic_bits + self.parity_bits - sum(self.punctured)

    @property
    def k(self) -> int:
        """The message bits left by pilots and outer code; redundant checks would add to them."""
        return int(self.layout.dimension(self.free_bits, self.checks)) - self.outer_bits

    @property
    def max_degree(self) -> int:
        """The largest degree of a core bit or check."""
        return max(len(self.bit_counts), len(self.check_counts)) - 1

    @property
    def rate(self) -> float:
        """The true rate, k / n."""
        return self.k / self.n


def _edges(counts: tuple[int, ...]) -> int:
    return sum(degree * count for degree, count in enumerate(counts))


def _apportion(fractions: Floats, nodes: int) -> tuple[int, ...]:
    """Rounding the running sum, and not each count, keeps the mass of a thin tail."""
    running = np.rint(np.cumsum(fractions) / fractions.sum() * nodes).astype(int)
    return tuple(np.trim_zeros(np.diff(running, prepend=0), "b").tolist())


def _with_sockets(counts: tuple[int, ...], edges: int) -> tuple[int, ...]:
    """If rounding left too few sockets, give one more to each of the largest checks."""
    degrees = np.repeat(np.arange(len(counts)), counts)
    rounds, rest = divmod(max(0, edges - _edges(counts)), len(degrees))
    degrees += rounds
    degrees[len(degrees) - rest :] += 1
    return tuple(np.bincount(degrees).tolist())
