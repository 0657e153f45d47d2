"""Encoders drawn wire by wire, from the stages that the real encoders run."""

from collections.abc import Sequence

import numpy as np

from nearcap._arrays import Bools, Floats, Indices
from nearcap_book.diagrams import INK, Diagram
from nearcap_book.plots import COLORS
from nearcap_papers.polar_ldgm.stages import NONE, Stage, generator

RADIUS = 0.26
_SLOT = 0.8  # the width taken by one vertical link
_LETTER = 0.34  # the width of a character in a label, in rows
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_RANDOM = COLORS[1]
# For XORs that are still to be split, from the channel side on; the first two are the paper's.
_MARKS = [(COLORS[2], "--"), (COLORS[0], ":"), (COLORS[3], "-."), (COLORS[4], "--")]


def indexed(letter: str, index: int) -> str:
    """A name with a subscript that counts from 1, as in the paper."""
    return letter + str(index + 1).translate(_SUBSCRIPTS)


def channel(diagram: Diagram, x: float, y: float) -> None:
    """One use of the channel W, centred on a point."""
    diagram.box((x, y), (0.95, 0.7), "W", fontsize=8)


class Circuit:
    """The layout of an encoder, with its first wire at height 0 and one unit between wires."""

    def __init__(self, stages: Sequence[Stage]) -> None:
        self.stages = stages
        self.n = 2 ** len(stages)
        self.outputs = len(stages[-1].first)
        # heights[j][block, wire] after j stages. A wire runs on into the first output it feeds.
        self.heights = [-np.arange(self.outputs, dtype=float)[None]]
        for stage in reversed(stages):
            upper, lower = _continuations(stage)
            feeds = self.heights[0][:, np.concatenate([upper, lower])]
            self.heights.insert(0, feeds.reshape(-1, len(upper)))
        slots = [_whole(stage).sum() + 2 * (not _whole(stage).all()) for stage in stages]
        self.edges = 1.2 + np.cumsum([0, *(_SLOT * (count + 1) for count in slots)])
        names = [indexed("u", i) for i in range(self.n)]
        matrix = generator(stages).toarray()
        names += [indexed("r", i) for i in range(len(matrix) - self.n)]
        self.sums = ["+".join(names[i] for i in np.flatnonzero(column)) for column in matrix.T]

    def width(self, sums: bool) -> float:
        """The width of the drawing, with or without the sum that each output carries."""
        return self.edges[-1] + 1.3 + sums * _LETTER * max(map(len, self.sums))

    def draw(self, diagram: Diagram, left: float, sums: bool) -> None:
        """Draw the encoder and its channels from `left` on."""
        edges = left + self.edges
        for i, y in enumerate(self.heights[0][:, 0]):
            diagram.text((edges[0] - 0.15, y), indexed("u", i), ha="right")
            diagram.wire([(edges[0], y), (edges[-1], y)])
        drawn = 0
        for level, stage in enumerate(self.stages):
            for heights in self.heights[level + 1]:
                self._draw_joints(diagram, level, heights, edges[level], edges[-1], drawn)
                drawn += stage.random_bits
        for y, text in zip(self.heights[-1][0], self.sums, strict=True):
            channel(diagram, edges[-1] + 0.4, y)
            if sums:
                diagram.text((edges[-1] + 1.15, y), text, ha="left", fontsize=9)

    def _draw_joints(
        self, diagram: Diagram, level: int, heights: Floats, left: float, end: float, drawn: int
    ) -> None:
        stage = self.stages[level]
        whole = _whole(stage)
        links = left + _SLOT * (np.cumsum(whole) + 2 * (not whole.all()))
        for joint, (upper, lower) in enumerate(zip(*_continuations(stage), strict=True)):
            a, b = heights[upper], heights[lower]
            if whole[joint]:
                mark = _MARKS[len(self.stages) - 1 - level] if stage.heavy[joint] else (INK, "-")
                _add(diagram, links[joint], b, a, *mark)
                continue
            x, copy = left + 2 * _SLOT, heights[lower + 1]
            diagram.wire([(x, b), (x, copy), (end, copy)])
            if stage.random[upper] == NONE:  # the paper marks a split with solid circles
                for y in (a, b):
                    diagram.circle((x, y), 0.75 * RADIUS, facecolor=INK)
                continue
            diagram.circle((x, b), 0.08, facecolor=INK)
            mask = heights[upper + 1]
            name = indexed("r", drawn + stage.random[upper])
            diagram.text((x - 0.5, mask), name, ha="right", color=_RANDOM)
            diagram.wire([(x - 0.4, mask), (end, mask)])
            _add(diagram, x, mask, a, _RANDOM, "-")


def _whole(stage: Stage) -> Bools:
    return stage.second[stage.first != NONE] != NONE


def _continuations(stage: Stage) -> tuple[Indices, Indices]:
    """For each joint, its first upper output and its first lower output."""
    lower = np.flatnonzero((stage.first == NONE) & (stage.second != NONE))
    firsts = np.unique(stage.second[lower], return_index=True)[1]
    return np.flatnonzero(stage.first != NONE), lower[firsts]


def _add(diagram: Diagram, x: float, source: float, target: float, color: str, dash: str) -> None:
    """Add the wire at height `source` to the wire at height `target`."""
    width = 1 if dash == "-" else 1.6
    diagram.wire([(x, source), (x, target)], color=color, linestyle=dash, linewidth=width)
    diagram.circle((x, source), 0.08, facecolor=color, edgecolor=color)
    diagram.xor((x, target), RADIUS, color)
