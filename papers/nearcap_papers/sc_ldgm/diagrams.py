"""Figs. 2, 5, 6 and 7, each drawn from a small code."""

import numpy as np
from matplotlib.figure import Figure

from nearcap_book.diagrams import INK, Diagram
from nearcap_book.plots import COLORS, GREY
from nearcap_papers.sc_ldgm import LDGMCode

_NODE = (0.44, 0.44)


def normal_graph(code: LDGMCode) -> Figure:
    """Fig. 2: an equality node for each row of P, a sum node for each column, an edge a one."""
    [parity] = code.taps
    k, r = parity.shape
    width = 1.3 * (max(k, r) - 1)
    top, bottom = np.linspace(0.6, width - 0.6, k), np.linspace(0, width, r)
    diagram = Diagram((-2.6, width + 0.7), (-1.15, 3.15), inches=6.4)
    for row, column in zip(*parity.nonzero(), strict=True):
        diagram.wire([(top[row], 1.8), (bottom[column], 0.2)], color=COLORS[0])
    for places, y, outward, sign, name in [(top, 2, 1, "=", "u"), (bottom, 0, -1, "+", "p")]:
        for index, x in enumerate(places):
            diagram.box((x, y), _NODE, f"${sign}$")
            diagram.wire([(x, y), (x, y + 0.6 * outward)])
            diagram.wire([(x - 0.12, y + 0.6 * outward), (x + 0.12, y + 0.6 * outward)])
            diagram.text((x, y + 0.85 * outward), f"${name}_{index}$")
    for y, label in [(2, "message bits"), (1, r"ones of $\mathbf{P}$"), (0, "parity bits")]:
        diagram.text((-2.4, y), label, ha="left", color=GREY)
    return diagram.figure


def splitting(code: LDGMCode) -> Figure:
    """Fig. 5: P as the sum of its taps, each one coloured by the tap that it went to."""
    taps = code.taps
    k, r = taps[0].shape
    step = r + 2
    diagram = Diagram((-0.4, step * len(taps) + r + 0.4), (-0.4, k + 1.8))
    for panel in range(len(taps) + 1):
        left = panel * step
        for line in range(1, k):
            diagram.wire([(left, line), (left + r, line)], color="#DDDDDD", linewidth=0.5)
        for line in range(1, r):
            diagram.wire([(left + line, 0), (left + line, k)], color="#DDDDDD", linewidth=0.5)
        for lag in [panel - 1] if panel else range(len(taps)):
            for row, column in zip(*taps[lag].nonzero(), strict=True):
                centre = left + column + 0.5, k - row - 0.5
                diagram.box(centre, (1, 1), edgecolor="white", facecolor=COLORS[lag])
                diagram.text(centre, "1", color="white", fontsize=8)
        diagram.box((left + r / 2, k / 2), (r, k), facecolor="none", zorder=4)
        name = rf"$\mathbf{{P}}_{panel - 1}$" if panel else r"$\mathbf{P}$"
        diagram.text((left + r / 2, k + 0.9), name, fontsize=12)
        if panel:
            diagram.text((left - 1, k / 2), "$=$" if panel == 1 else "$+$", fontsize=13)
    return diagram.figure


def encoder(code: LDGMCode) -> Figure:
    """Fig. 6: a line of delays, with one tap after each."""
    places = 2.2 * np.arange(len(code.taps))
    end = places[-1] + 1.3
    diagram = Diagram((-2.0, end + 1.0), (-0.45, 3.5), inches=6.0)
    diagram.text((-1.6, 2.2), r"$\mathbf{u}^{(t)}$")
    diagram.wire([(-1.2, 2.2), (places[-1], 2.2)])
    diagram.wire([(-0.7, 2.2), (-0.7, 3.15), (end, 3.15)], arrow=True)
    diagram.wire([(places[-1], 0), (end, 0)], arrow=True)
    diagram.text((end + 0.4, 3.15), r"$\mathbf{u}^{(t)}$")
    diagram.text((end + 0.4, 0), r"$\mathbf{p}^{(t)}$")
    for x in [-0.7, *places[:-1]]:
        diagram.circle((x, 2.2), 0.04, facecolor=INK)
    for lag, x in enumerate(places):
        diagram.wire([(x, 2.2), (x, 1.45)], arrow=True)
        diagram.box((x, 1.15), (0.8, 0.6), rf"$\mathbf{{P}}_{lag}$", edgecolor=COLORS[lag], lw=1.6)
        if lag:
            diagram.box((x - 1.1, 2.2), (0.6, 0.5), "D")
            diagram.wire([(x - 1.8, 2.2), (x - 1.4, 2.2)], arrow=True)
            diagram.text((x, 2.5), rf"$\mathbf{{u}}^{{(t-{lag})}}$")
            diagram.xor((x, 0), 0.18)
            diagram.wire([(x, 1), (x, 0.18)], arrow=True)
            diagram.wire([(places[lag - 1], 0), (x - 0.18, 0)], arrow=True)
        else:
            diagram.wire([(x, 1), (x, 0)])
    return diagram.figure


def chain(code: LDGMCode, delay: int) -> Figure:
    """Fig. 7: the blocks of a terminated chain, and the first position of the window."""
    taps = code.taps
    blocks, step = code.k // taps[0].shape[0], 2.4
    times = blocks + len(taps) - 1
    diagram = Diagram((-1.4, step * (times - 1) + 0.7), (-1.75, 4.5))
    window = step * (delay + 1)
    diagram.box((window / 2 - 1.2, 1.4), (window, 6), facecolor="#F2F2F2", ls="--", zorder=1)
    diagram.text((-1.05, -1.35), f"decoding window, $d = {delay}$", ha="left", color=GREY)
    for time in range(times):
        x = step * time
        diagram.box((x, 0), _NODE, "$+$")
        diagram.wire([(x, 0), (x, -0.55)])
        diagram.text((x + 0.05, -0.8), rf"$\mathbf{{p}}^{{({time})}}$")
        if time >= blocks:
            continue
        diagram.box((x, 3.2), _NODE, "$=$")
        diagram.wire([(x, 3.2), (x, 3.75)])
        diagram.text((x + 0.05, 4.05), rf"$\mathbf{{u}}^{{({time})}}$")
        for lag in range(len(taps)):
            middle, color = x + 0.75 * (lag - (len(taps) - 1) / 2), COLORS[lag]
            route = [(x, 3), (middle, 2.35), (middle, 1.85), (x + step * lag, 0.2)]
            diagram.wire(route, color=color)
            diagram.box((middle, 2.1), (0.6, 0.5), rf"$\mathbf{{P}}_{lag}$", 9, edgecolor=color)
    return diagram.figure
