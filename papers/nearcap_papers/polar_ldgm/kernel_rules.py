"""How to decode one kernel with check nodes and variable nodes alone.

Once the earlier inputs are known, an input and the outputs form a short binary code. Every such
code up to length 5 is a network of these nodes, so every kernel up to size 4 has exact rules.
Larger ones have them if they are sparse enough.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nearcap import _checks
from nearcap.decoders.polar_nodes import MAX_LENGTH
from nearcap.errors import InputError
from nearcap_papers.polar_ldgm.kernels import Kernel

MAX_DECODED_SIZE = 8


class Rule(NamedTuple):
    """Each join (is_check, a, b) replaces output a by its node with b. Then `last` is the input."""

    joins: list[tuple[bool, int, int]]
    last: int


def checked_kernel(kernel: Kernel | ArrayLike | str) -> Kernel:
    """Return `kernel` as a `Kernel` if it is invertible and has `rules`."""
    try:
        kernel = kernel if isinstance(kernel, Kernel) else Kernel(kernel)
    except ValueError as error:
        raise InputError(str(error).replace("matrix", "kernel", 1)) from None
    if kernel.size > MAX_DECODED_SIZE:
        raise InputError(f"kernel must have size {MAX_DECODED_SIZE} or less, got '{kernel}'")
    if 0 in kernel.partial_distances:
        raise InputError(f"kernel must be invertible, got '{kernel}'")
    rules(kernel)
    return kernel


def rules(kernel: Kernel) -> list[Rule]:
    """The rule for each input of an invertible kernel, given the inputs before it.

    >>> rules(Kernel("10 11"))
    [Rule(joins=[(True, 0, 1)], last=0), Rule(joins=[(False, 0, 1)], last=0)]
    """
    powers = 2 ** np.arange(kernel.size)
    found = [_rule((powers @ kernel.matrix >> first).tolist()) for first in range(kernel.size)]
    if None in found:
        raise InputError(
            "kernel must be decodable by check and variable nodes alone, as all are up to size 4, "
            f"got '{kernel}', whose row {found.index(None) + 1} is not"
        )
    return [rule for rule in found if rule]


def _rule(columns: list[int]) -> Rule | None:
    """Bit 0 of a column says whether that output holds the wanted input; the rest, later inputs."""
    later_inputs = range(2, 2 ** len(columns), 2)
    outputs, joins = dict(enumerate(columns)), []
    while len(outputs := {j: column for j, column in outputs.items() if column}) > 1:
        twins = [(a, b) for a, b in itertools.combinations(outputs, 2) if outputs[a] == outputs[b]]
        if twins:  # two views of one sum
            a, b = twins[0]
            joins.append((False, a, b))
        else:  # later inputs can flip one output alone, or two together, and so mask them
            flips = [
                [j for j, column in outputs.items() if (column & inputs).bit_count() % 2]
                for inputs in later_inputs
            ]
            masked = min(filter(None, flips), key=len)
            if len(masked) > 2:
                return None
            a, b = masked[0], masked[-1]
            if a != b:
                joins.append((True, a, b))
                outputs[a] ^= outputs[b]
        del outputs[b]
    return Rule(joins, *outputs)


def checked_levels(n: int, size: int) -> int:
    """The number of kernel stages in a code of length `n`."""
    levels = round(math.log(_checks.integer("n", n, 1, MAX_LENGTH), size))
    if size**levels != n:
        raise InputError(f"n must be a power of the kernel's size {size}, got {n}")
    return levels
