"""The five shapes of graph in the paper, as parts added to one core of bits and checks."""

from dataclasses import dataclass

from nearcap import _checks


@dataclass(frozen=True)
class Layout:
    """What surrounds the core: the "punctured bit" and "parity-check 2" nodes of Fig. 2.

    `bits` says what the channel sees of the core bits: "direct" themselves, "accumulated" the
    differences of neighbours, "hidden" nothing. With `parity`, the core checks feed an
    accumulator whose output is sent; without, each must sum to zero.
    """

    name: str
    bits: str
    parity: bool

    def length(self, bits: float, checks: float) -> float:
        """The bits sent by a core with so many bits and checks."""
        return (self.bits != "hidden") * bits + self.parity * checks

    def dimension(self, free_bits: float, checks: float) -> float:
        """The message bits, if `free_bits` core bits are not pilots and no check is redundant."""
        return free_bits if self.parity else free_bits - checks


LAYOUTS = {
    "ldpc": Layout("ldpc", "direct", parity=False),
    "sira": Layout("sira", "direct", parity=True),
    "nsira": Layout("nsira", "hidden", parity=True),
    "ara": Layout("ara", "accumulated", parity=True),
    "aldpc": Layout("aldpc", "accumulated", parity=False),
}
# The layouts with bounded complexity, and their images under the symmetry of Section III.
DUALS = {"ara": "ara", "nsira": "aldpc", "aldpc": "nsira"}


def reduction_stops(layout: str, p: float) -> tuple[float, float]:
    """The arguments of `Distribution.reduced` for bits and for checks; 1 means no merging."""
    shape = LAYOUTS[_checks.choice("layout", layout, DUALS)]
    return p if shape.bits == "accumulated" else 1.0, 1 - p if shape.parity else 1.0
