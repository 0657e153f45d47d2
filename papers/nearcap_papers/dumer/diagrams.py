"""The graph of C_m, and the layout of a multilevel code."""

import itertools

import numpy as np
from matplotlib.figure import Figure

from nearcap_book.diagrams import Diagram
from nearcap_book.plots import COLORS, GREY
from nearcap_papers.dumer import MultilevelCode, PairCode

_BLUE, _RED = COLORS[:2]
_PALE_BLUE, _PALE_GREY = "#CFE5F3", "#E4E4E4"


def stars(code: PairCode) -> Figure:
    """The codewords of three messages, each drawn on the edges of the complete graph."""
    m = code.m
    messages = np.array([np.arange(m) == 1, np.arange(m) < 2, np.ones(m)], np.uint8)
    angles = np.pi / 2 - 2 * np.pi * np.arange(m + 1) / (m + 1)
    diagram = Diagram((-1.5, 7.5), (-1.95, 1.3))
    for panel, (message, word) in enumerate(zip(messages, code.encode(messages), strict=True)):
        vertices = list(zip(3 * panel + np.cos(angles), np.sin(angles), strict=True))
        for edge, bit in zip(itertools.combinations(vertices, 2), word, strict=True):
            diagram.wire(edge, color=_RED if bit else "#BBBBBB", linewidth=2.2 if bit else 0.8)
        for index, bit in enumerate([0, *message]):
            shade = "#F6C9A8" if bit else "white"
            diagram.circle(vertices[index], 0.18, str(index), facecolor=shade)
        text = f"message {''.join(map(str, message))}\nweight {word.sum()}"
        diagram.text((3 * panel, -1.58), text)
    return diagram.figure


def rounds(code: MultilevelCode) -> Figure:
    """One row for each round of decoding: which levels are known, being decoded and unknown."""
    levels = len(code.outer)
    width, height = 7.2 / levels, min(0.5, 8 / levels)
    size, has_room = min(9.0, 24 * height), levels <= 8
    diagram = Diagram((-1.5, 7.4), (-height * levels - 0.1, 0.6))
    diagram.text((3.6, 0.3), f"the {code.inner.m} information bits of $C_m$, level by level")
    for now, level in itertools.product(range(levels), repeat=2):
        y, outer = -height * (now + 0.5), code.outer[level]
        if level < now:
            text, color = "known", _PALE_GREY
        elif level == now:
            text, color = f"({outer.n}, {outer.k})", _PALE_BLUE
        else:
            text, color = "unknown", "white"
        diagram.box(
            (width * (level + 0.5), y),
            (width, 0.8 * height),
            text if has_room else "",
            fontsize=9 if levels <= 4 else 7,
            facecolor=color,
            edgecolor=_BLUE if level == now else GREY,
            zorder=4 if level == now else 3,
        )
        if level == 0:
            diagram.text((-0.2, y), f"round {now}", ha="right", fontsize=size)
    return diagram.figure
