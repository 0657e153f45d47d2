"""Figs. 1 to 3, drawn from real index sets and layouts. Indices count from 1, as in the paper."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Patch

from nearcap._arrays import Bits
from nearcap_book.diagrams import INK, Diagram
from nearcap_papers.universal_polar.hybrid import HybridBlock
from nearcap_papers.universal_polar.layout import StaircaseLayout, Stairs

_PALE, _BLUE, _ORANGE, _GREEN = "#E6E6E6", "#0072B2", "#D55E00", "#9ADBC5"
_PINK, _SAND, _SKY, _SLATE = "#E6B3CF", "#F7D999", "#BFE1F5", "#9A9A9A"


def _legend(diagram: Diagram, colors: Mapping[str, str], columns: int) -> None:
    keys = [Patch(facecolor=color, edgecolor=INK, label=name) for name, color in colors.items()]
    diagram.axes.legend(handles=keys, loc="lower center", ncols=columns, frameon=False)


def draw_pairing(block: HybridBlock) -> Figure:
    """Fig. 1, from one round of `pair_blocks` for two channels. Three pairs fit well."""
    sets, n = block.sets, block.step.shape[1]
    first, second = sets.good
    roles = {
        "good for both": (sets.common, _GREEN),
        "good for channel 1 only": (first & ~second, _BLUE),
        "good for channel 2 only": (second & ~first, _ORANGE),
        "good for neither": (sets.high & ~first & ~second, _PALE),
        "outside $\\mathcal{H}_X$": (~sets.high, _PINK),
    }
    diagram, width = Diagram((-12, 102), (-31, 23)), 100 / n
    for y, name in [(17, "block 1\n$U$"), (-17, "block 2\n$V$")]:
        diagram.text((-6.5, y), name)
        for mask, color in roles.values():
            for i in np.flatnonzero(mask):
                diagram.box(((i + 0.5) * width, y), (width, 4), color=color, linewidth=0)
        diagram.box((50, y), (100, 4), fill=False)
        for index in (1, n):
            diagram.text(((index - 0.5) * width, y * 1.23), str(index), fontsize=8)

    _, xs, ys = np.intersect1d(*block.step, return_indices=True)
    for j, (x, y) in enumerate(zip(xs, ys, strict=True)):
        at = 3 + 100 * j / len(xs)
        for index, side, color, name, use in [
            (x, 1, _BLUE, "U", "frozen"),
            (y, -1, _ORANGE, "V", "message"),
        ]:
            start = (index + 0.5) * width
            path = [(start, 15 * side), (start, 13.5 * side), (at, 7 * side), (at, 3 * side)]
            diagram.wire(path, color=color)
            diagram.wire([(at, 3 * side), (at + 6, 3 * side)], arrow=True)
            label = f"${name}'_{{{index + 1}}}$: {use}"
            diagram.text((at + 7, 3 * side), label, ha="left", fontsize=9)
        diagram.wire([(at, -3), (at, 3)])
        diagram.xor((at, 3), 1.4)
        diagram.circle((at, -3), 0.5, facecolor=INK)
    _legend(diagram, {name: color for name, (_, color) in roles.items()}, 3)
    return diagram.figure


def draw_staircases(stairs: Stairs, q: int) -> Figure:
    """Fig. 2: q layers, with the index of each bit, and one full column marked."""
    height, full = stairs.height, stairs.full_columns
    depth = q * (height + 1) - 1
    diagram = Diagram((-2.6, stairs.columns + 0.4), (-depth - 2.2, 1.6))
    for layer in range(q):
        top = -layer * (height + 1)
        diagram.text((-1.4, top - height / 2), f"layer {layer + 1}", fontsize=9)
        for column in range(stairs.columns):
            color = _GREEN if column in full else _SKY if column < full.start else _SAND
            for step in stairs.steps(column):
                at = column + 0.5, top - (column - step) % height - 0.5
                diagram.box(at, (1, 1), str(step + 1), 8, facecolor=color, edgecolor="white")
        for block in range(stairs.blocks):
            diagram.box((block + height / 2, top - block % height - 0.5), (height, 1), fill=False)
    marked = full[len(full) // 2]
    centre = marked + 0.5, -depth / 2
    diagram.box(centre, (1, depth + 0.3), fill=False, edgecolor=_ORANGE, linewidth=2, zorder=4)
    diagram.text((-1.4, 0.8), "column", fontsize=9)
    for column in (0, full.start, marked, full[-1], stairs.columns - 1):
        diagram.text((column + 0.5, 0.8), str(column + 1), fontsize=9)
    names = {"left end: bits of $W$": _SKY, "full columns": _GREEN, "right end: filler": _SAND}
    _legend(diagram, names, 3)
    return diagram.figure


def draw_column(layout: StaircaseLayout, bits: Bits) -> Figure:
    """Fig. 3: the `bits`, (q, N), of one full column of plain blocks, laid on its side."""
    q, n = bits.shape
    unpolarized = np.flatnonzero(layout.block.unpolarized)
    roles = {
        "message symbol": (layout.coded[: layout.symbols], _GREEN),
        "Reed-Solomon check symbol": (layout.coded[layout.symbols :], _PALE),
        "carrier, in $I'$": (layout.carriers, _SAND),
        "unpolarized": (unpolarized, _PINK),
        "in $\\mathcal{L}_X$": (np.flatnonzero(layout.block.low), _SLATE),
    }
    diagram = Diagram((-7.3, n + 0.2), (-q - len(layout.trusted) - 4.6, 4.2))
    for indices, color in roles.values():
        for i in indices:
            for layer in range(q):
                bit = str(bits[layer, i])
                diagram.box((i, -layer), (1, 1), bit, 8, facecolor=color, linewidth=0.4)
    for i in range(n):
        diagram.text((i, -q - 0.1), str(i + 1), fontsize=6.5)
    for channel, trusted in enumerate(layout.trusted):
        for i in [*trusted, *layout.carriers, *np.flatnonzero(layout.block.low)]:
            diagram.circle((i, -q - 1.1 - channel), 0.17, facecolor=INK)
    names = {-layer: f"layer {layer + 1}" for layer in range(q)} | {-q - 0.1: "index"}
    names |= {-q - 1.1 - row: f"read on channel {row + 1}" for row in range(len(layout.trusted))}
    for y, name in names.items():
        diagram.text((-0.9, y), name, ha="right", fontsize=8)

    for source, carrier in zip(unpolarized.tolist(), layout.carriers.tolist(), strict=True):
        bend = np.sign(source - carrier) * min(0.6, 5 / abs(source - carrier))
        arc = FancyArrowPatch((source, 0.5), (carrier, 0.5), arrowstyle="-|>", mutation_scale=9)
        arc.set(connectionstyle=f"arc3,rad={bend}", color=INK)
        diagram.axes.add_patch(arc)
    parity = int(bits[0, unpolarized[0]] ^ bits[0, layout.carriers[0]])
    note = f"add $X = {parity}$, the parity of the message"
    diagram.text((n - 0.5, 3.6), note, ha="right", fontsize=9)
    _legend(diagram, {name: color for name, (_, color) in roles.items()}, 3)
    return diagram.figure
