"""Finding where an error rate falls, with few trials."""

from collections.abc import Callable

from nearcap import _checks


def find_waterfall(
    fails: Callable[[float], bool], start: float, step: float, end: float
) -> float | None:
    """The last of `start`, `start + step`, ... up to `end` at which a code still `fails`.

    `step` leads from bad channels to good ones, so it is negative for an erasure probability.
    The search takes strides that double, and then bisects. It returns None if the code does not
    fail at `start`, or still fails at `end`.

    >>> find_waterfall(lambda ebn0: ebn0 < 1.23, start=0, step=0.1, end=10)
    1.2
    """
    last = int(_checks.real("(end - start) / step", (end - start) / step if step else -1, 0) + 1e-9)

    def place(index: int) -> float:
        return round(start + index * step, 10)

    if not fails(place(0)):
        return None
    bad, stride = 0, 1
    while (good := min(bad + stride, last)) > bad and fails(place(good)):
        bad, stride = good, 2 * stride
    while good - bad > 1:
        middle = (bad + good) // 2
        bad, good = (middle, good) if fails(place(middle)) else (bad, middle)
    return place(bad) if good > bad else None
