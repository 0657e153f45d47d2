"""Figs. 1 to 3, drawn from one small ARA code."""

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from nearcap._arrays import Bits, Ints32
from nearcap_book.diagrams import INK, Diagram, Point
from nearcap_book.plots import COLORS, GREY
from nearcap_papers.ara import Code, Design

_SMALL = Design("ara", bit_counts=(0, 0, 3, 2, 1), check_counts=(0, 0, 1, 2, 2))
_SMALL_EDGES = 16
_SENT = "#CFE6F5"
_SQUARE = 0.3, 0.3


def small_code(rng: np.random.Generator) -> Code:
    """A code with six message bits, five parity bits and no two edges that cancel."""
    while True:
        code = Code(_SMALL, rng)
        if _core(code).sum() == _SMALL_EDGES:
            return code


def _core(code: Code) -> Ints32:
    return code.graph.matrix().toarray()[: code.design.checks, : code.k]


def encoder(code: Code, message: Bits) -> Figure:
    """The chain of Fig. 1, with the bits that leave each stage for this message."""
    core, word = _core(code), code.encode(message)
    v = np.cumsum(message, dtype=int) % 2
    stages: list[tuple[str, str, list[NDArray[np.int_]]]] = [
        ("accumulate", "$v$", [v]),
        ("repeat", "", [np.full(degree, bit) for bit, degree in zip(v, core.sum(0), strict=True)]),
        (r"interleave, $\Pi$", "", [v[row == 1] for row in core]),
        ("add each group", "$w$", [core @ v % 2]),
        ("accumulate", "$z$", [word[code.k :].astype(int)]),
    ]
    canvas = Diagram((-0.9, 8.3), (-5.85, 0.9), inches=6.2)

    def show(y: float, name: str, groups: list[NDArray[np.int_]]) -> None:
        digits = " ".join("".join(map(str, group)) for group in groups)
        canvas.text((4.35, y), name, ha="right")
        canvas.text((4.5, y), digits, ha="left", family="monospace", color=COLORS[0])

    canvas.text((2.6, 0.55), "message")
    show(0.55, "$u$", [message.astype(int)])
    canvas.wire([(2.6, 0.35), (2.6, -0.2)], arrow=True)
    canvas.circle((2.6, 0.15), 0.04, facecolor=INK)
    for index, (action, name, groups) in enumerate(stages):
        y = -0.5 - index
        canvas.box((2.6, y), (2.3, 0.6), action)
        canvas.wire([(2.6, y - 0.3), (2.6, y - 0.7)], arrow=True)
        show(y, name, groups)
    canvas.wire([(2.6, 0.15), (0.7, 0.15), (0.7, -5.45), (1.45, -5.45)], arrow=True)
    canvas.text((0.45, -2.6), "systematic bits", rotation=90)
    canvas.box((2.6, -5.45), (2.3, 0.5), "codeword", facecolor=_SENT)
    show(-5.45, "$u, z$", [part.astype(int) for part in np.split(word, [code.k])])
    return canvas.figure


def tanner_graph(code: Code) -> Figure:
    """Fig. 2: every edge is a one of the code's own parity-check matrix."""
    k, checks = code.k, code.design.checks
    upper, lower = range(k), (np.arange(checks) + 0.25) * (k - 0.5) / checks
    v: list[Point] = [(x + 0.5, 2.3) for x in upper]
    u: list[Point] = [(x, 4.0) for x in upper]
    z: list[Point] = [(x + 0.55, 0.0) for x in lower]
    bit_places = v + u + z
    check_places: list[Point] = [(x, 0.8) for x in lower] + [(x, 3.15) for x in upper]
    canvas = Diagram((-2.4, 7.3), (-0.35, 4.35))
    for check, bit in zip(*code.graph.matrix().nonzero(), strict=True):
        interleaved = check < checks and bit < k
        canvas.wire([check_places[check], bit_places[bit]], color=COLORS[1] if interleaved else INK)
    for place in check_places:
        canvas.box(place, _SQUARE, "+")
    for letter, places in {"v": v, "u": u, "z": z}.items():
        for number, place in enumerate(places, 1):
            shade = "white" if letter == "v" else _SENT
            canvas.circle(place, 0.22, f"${letter}_{number}$", facecolor=shade)
    layers = {
        "systematic bits": 4.0,
        "parity checks 1": 3.15,
        "punctured bits": 2.3,
        "parity checks 2": 0.8,
        "code bits": 0.0,
    }
    for name, y in layers.items():
        canvas.text((-2.3, y), name, ha="left")
    canvas.text((-2.3, 1.55), "interleaver", ha="left", color=COLORS[1])
    for y, down, up in [(2.75, 0, 5), (1.55, 1, 4), (0.4, 2, 3)]:
        canvas.text((6.55, y), rf"$x_{down}\downarrow\ \ \uparrow x_{up}$", color=GREY)
    return canvas.figure


def graph_reduction(code: Code) -> Figure:
    """Fig. 3, for the first two checks and the first two punctured bits of the code."""
    core = _core(code)
    check_degrees, bit_degrees = core.sum(axis=1)[:2], core.sum(axis=0)[:2]
    canvas = Diagram((0, 11), (-1.45, 2))

    def node(at: Point, degree: int, is_check: bool) -> None:
        for end in np.linspace(-0.09, 0.09, degree) * degree:
            tip = at[0] + end, at[1] + (0.75 if is_check else -0.75)
            canvas.wire([at, tip], color=COLORS[1])
        if is_check:
            canvas.box(at, _SQUARE, "+")
        else:
            canvas.circle(at, 0.18)

    for left, degrees, is_check in [(0.7, check_degrees, True), (6.3, bit_degrees, False)]:
        level = 0.35 if is_check else 0.0
        link = left + 0.6, -0.4 if is_check else 0.55
        for x, degree in zip([left, left + 1.2], degrees, strict=True):
            canvas.wire([(x, level), link])
            node((x, level), degree, is_check)
        if is_check:
            canvas.circle(link, 0.2, "?", facecolor=_SENT)
        else:
            canvas.box(link, _SQUARE, "+")
            canvas.wire([link, (link[0], 1.15)])
            canvas.circle((link[0], 1.15), 0.2, "0", facecolor=_SENT)
        canvas.wire([(left + 1.9, 0.2), (left + 2.6, 0.2)], arrow=True)
        node((left + 3.5, level), degrees.sum(), is_check)
        title = (
            "An erased code bit merges checks" if is_check else "A received message bit merges bits"
        )
        canvas.text((left + 1.9, 1.7), title)
        canvas.text((left + 0.6, -1.1), f"degrees {degrees[0]} and {degrees[1]}", color=GREY)
        canvas.text((left + 3.5, -1.1), f"degree {degrees.sum()}", color=GREY)
    return canvas.figure
