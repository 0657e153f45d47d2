"""What only the universal polar notebook of release 0f314aa uses."""

from collections.abc import Sequence

import numpy as np

MEANINGS = {"power_of_two": lambda n: f"2^{{{n.bit_length() - 1}}}"}  # with no dollar signs


def trend(values: Sequence[float]) -> bool | None:
    """True if the values fall and never rise, False if they end no lower, and otherwise None.

    >>> trend([3, 3, 1]), trend([3, 4, 3]), trend([3, 1, 2]), trend([3])
    (True, False, None, None)
    """
    if len(values) > 1 and values[-1] >= values[0]:
        return False
    return True if len(values) > 1 and np.diff(values).max() <= 0 else None
