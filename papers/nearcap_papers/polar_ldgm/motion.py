"""The moving picture: DRS on a small polar matrix, as the maximum column weight falls."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nearcap._arrays import Integers
from nearcap_book.motion import FAINT, Scene
from nearcap_papers.polar_ldgm.splitting import polar_matrix, split_columns

WHOLE, TOO_HEAVY, PIECE = range(3)
_KINDS = {WHOLE: "whole column", TOO_HEAVY: "too heavy", PIECE: "piece of a column"}


class Frame(NamedTuple):
    """A split matrix. `rows` and `columns` place its ones, and `kinds` says how each is drawn."""

    max_weight: int
    length: int
    rows: Integers
    columns: Integers
    kinds: Integers
    words: str


def splitting_frames(levels: int) -> Iterator[Frame]:
    """The matrix for each maximum weight down to 2, and between them, what must be split next."""
    size = 2**levels
    for max_weight in (size >> halvings for halvings in range(levels)):
        matrix = split_columns(polar_matrix(levels), max_weight, "drs")
        length, (rows, columns) = matrix.shape[1], matrix.nonzero()
        # Each column of the polar matrix has a one in the last row, which marks its last piece.
        pieces = np.diff(np.flatnonzero(matrix.toarray()[-1]), prepend=-1)
        kinds = np.repeat(np.where(pieces > 1, PIECE, WHOLE), pieces)
        words = f"""With the maximum weight {max_weight}, the code sends {length} bits for {size}
            source bits, and so keeps {size / length:.0%} of its rate."""
        yield Frame(max_weight, length, rows, columns, kinds[columns], words)
        if max_weight > 2:
            heavy = matrix.sum(axis=0) > max_weight // 2
            subject = "one column is" if heavy.sum() == 1 else f"{heavy.sum()} columns are"
            words = f"If the maximum weight falls to {max_weight // 2}, then {subject} too heavy."
            marked = np.where(heavy, TOO_HEAVY, kinds)
            yield Frame(max_weight, length, rows, columns, marked[columns], words)


def splitting_scene(levels: int) -> Scene:
    """The `splitting_frames` of the polar matrix with 2^levels rows, beside the rate lost."""
    size, frames = 2**levels, list(splitting_frames(levels))
    longest = frames[-1].length
    scene = Scene("Step", [frame.words for frame in frames], still=-3, seconds=1.5 * len(frames))

    matrix = scene.panel(
        ("column (sent bit)", 0, longest + 1),
        ("row (source bit)", size + 1, 0),
        title="The ones of the generator matrix",
        height=190,
    )
    columns = [frame.columns + 1 for frame in frames]
    tops = [frame.rows + 0.7 for frame in frames]
    bottoms = [frame.rows + 1.3 for frame in frames]
    kinds = [frame.kinds for frame in frames]
    width = min(4, 180 / longest)
    matrix.segments(columns, tops, columns, bottoms, style=kinds, label=_KINDS, size=width)

    weights = np.array([frame.max_weight for frame in frames])
    lost = np.array([100 * (1 - size / frame.length) for frame in frames])
    ticks = {weight: str(weight) for weight in weights.tolist()}
    cost = scene.panel(
        ("maximum column weight", 1.2 * size, 2 / 1.2, ticks),
        ("rate lost (%)", 0, 100),
        title="What the pieces cost",
        log="x",
        height=190,
    )
    cost.line(weights[::2], lost[::2], style=FAINT, label="all steps")
    cost.dots(weights[:, None], lost[:, None], style=PIECE, label="this step", size=10)
    return scene
