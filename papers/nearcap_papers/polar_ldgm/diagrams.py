"""Figs. 1, 2 and 5 to 11."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from nearcap._arrays import Bits
from nearcap_book.diagrams import INK, Diagram
from nearcap_book.plots import COLORS
from nearcap_papers.polar_ldgm.circuits import RADIUS, Circuit, channel, indexed
from nearcap_papers.polar_ldgm.construction_a import ConstructionA
from nearcap_papers.polar_ldgm.stages import NONE, Stage

_INCHES_PER_ROW = 0.27
_PALE = "#EAF3F9"


def _canvas(width: float, rows: float, titled: bool) -> Diagram:
    """Room for wires at heights 0 to 1 - rows. A narrow drawing is centred, not stretched."""
    inches = max(6.8, _INCHES_PER_ROW * (width + 0.6))
    margin = (inches / _INCHES_PER_ROW - width) / 2
    return Diagram((-margin, width + margin), (0.2 - rows, 1.9 if titled else 0.8), inches)


def encoders(panels: Mapping[str, Sequence[Stage]], sums: bool = True) -> Figure:
    """Encoders side by side under their titles; with `sums`, each output shows what it carries."""
    circuits = [Circuit(stages) for stages in panels.values()]
    lefts = np.cumsum([0, *(circuit.width(sums) + 1 for circuit in circuits)])
    diagram = _canvas(lefts[-1] - 1, max(c.outputs for c in circuits), any(panels))
    for title, circuit, left in zip(panels, circuits, lefts, strict=False):
        diagram.text((left + 0.3, 1.25), title, ha="left")
        circuit.draw(diagram, left, sums)
    return diagram.figure


def matrix_encoders(panels: Mapping[str, Bits]) -> Figure:
    """Fig. 1: each column of a matrix as a channel input, wired to the bits that it adds up."""
    diagram = _canvas(12 * len(panels) - 1, 1.2 * max(m.shape[1] for m in panels.values()), True)
    for panel, (title, matrix) in enumerate(panels.items()):
        left = 12 * panel
        diagram.text((left, 1.25), title, ha="left")
        sources = np.linspace(0, -1.2 * (matrix.shape[1] - 1), len(matrix))
        for i, y in enumerate(sources):
            diagram.text((left + 0.4, y), indexed("u", i))
            diagram.wire([(left + 1, y), (left + 1.8, y)])
            diagram.circle((left + 1.8, y), 0.08, facecolor=INK)
        for j, column in enumerate(matrix.T):
            y, ones = -1.2 * j, np.flatnonzero(column).tolist()
            for i in ones:
                diagram.wire([(left + 1.8, sources[i]), (left + 4.5, y), (left + 6.5, y)])
            if len(ones) > 1:
                diagram.xor((left + 4.5, y), RADIUS)
            channel(diagram, left + 6.5, y)
            carried = "+".join(indexed("u", i) for i in ones)
            diagram.text((left + 7.3, y), carried, ha="left", fontsize=9)
    return diagram.figure


def construction_a(code: ConstructionA, message: Bits) -> Figure:
    """Fig. 2: a message on its way through the copies of the inner encoder."""
    blocks = [bits.reshape(code.copies, -1) for bits in (message, code.encode(message))]
    diagram = _canvas(22, 1.7 * code.copies - 0.4, True)
    diagram.text((2.5, 1.3), f"message, K′ = {code.k}")
    diagram.text((18.5, 1.3), f"codeword, N′ = {code.length}")
    for copy, (sent, word) in enumerate(zip(*blocks, strict=True)):
        y = -1.7 * copy
        for x, width, bits in [(2.5, 3.4, sent), (18.5, 6, word)]:
            diagram.box((x, y), (width, 1), " ".join(map(str, bits)))
        diagram.box((9.9, y), (5, 1.2), "encoder of C", facecolor=_PALE)
        name = indexed("u", copy)
        for start, end, label in [(4.2, 7.4, name), (12.4, 15.5, f"x({name})")]:
            diagram.wire([(start, y), (end, y)], arrow=True)
            diagram.text(((start + end) / 2, y + 0.5), label)
    return diagram.figure


def induction_step(stages: Sequence[Stage]) -> Figure:
    """Fig. 11: the last stage of a DRS encoder, and the erasure channels that it amounts to."""
    last, half = stages[-1], 2 ** (len(stages) - 1)
    joints = len(last.heavy)
    upper = np.flatnonzero(last.first != NONE)
    lower = joints + np.searchsorted(last.second[joints:], np.arange(joints))
    diagram = _canvas(25, len(last.first), True)
    for left, title in [(0, "(a) the encoder"), (14, "(b) what its halves see")]:
        diagram.text((left, 1.25), title, ha="left")
        for block, rows in enumerate([upper, lower]):
            top, bottom = -rows[0], -rows[-1]
            size = 1.8, top - bottom + 0.7
            name = indexed("B", len(stages) - 2)
            diagram.box((left + 2.5, (top + bottom) / 2), size, name, facecolor=_PALE)
            for i, y in enumerate(np.linspace(top, bottom, half)):
                diagram.text((left + 0.4, y), indexed("u", block * half + i))
                diagram.wire([(left + 0.9, y), (left + 2, y)])
            for i, row in enumerate(rows):
                diagram.wire([(left + 3, -row), (left + (8 if left else 11), -row)])
                diagram.text((left + 4.1, 0.4 - row), indexed("x", block * joints + i), fontsize=8)
    places = np.linspace(5.5, 9.5, joints), -1.0 * upper, -1.0 * lower
    for x, a, b, split in zip(*places, last.heavy, strict=True):
        if split:
            diagram.wire([(x, b), (x, b - 1), (11, b - 1)])
            for y in (a, b):
                diagram.circle((x, y), 0.75 * RADIUS, facecolor=INK)
        else:
            diagram.wire([(x, b), (x, a)])
            diagram.circle((x, b), 0.08, facecolor=INK)
            diagram.xor((x, a), RADIUS)
        seen = "BEC(ε)" if split else "BEC(2ε − ε²)"
        diagram.box((22, a), (4.4, 0.8), seen, 9, edgecolor=COLORS[1] if split else INK)
        diagram.box((22, b), (4.4, 0.8), "BEC(ε²)", 9)
    for row in range(len(last.first)):
        channel(diagram, 11, -row)
    return diagram.figure
