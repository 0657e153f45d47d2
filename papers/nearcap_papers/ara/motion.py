"""The moving picture: one frame is peeled, on the code's graph and on the reduced graph."""

from functools import cached_property

import numpy as np

from nearcap._arrays import Bools, Floats, Ints
from nearcap.decoders.inactivation import solving_order
from nearcap_book.motion import Panel, Scene
from nearcap_papers.ara.design import Design
from nearcap_papers.ara.graph import Graph

_DESIGN = Design("ara", bit_counts=(0, 0, 5, 4, 1), check_counts=(0, 0, 4, 6))
_K = _DESIGN.k
_FADED, _KNOWN, _UNKNOWN, _ACTIVE, _CHECK = -2, 0, 1, 2, 6  # the picture's styles
_BIT_KEY = {_KNOWN: "known", _UNKNOWN: "unknown", _ACTIVE: "just solved"}
_EDGE_KEY = {_FADED: "edge of a known bit"}
_U, _UPPER, _V, _LOWER, _Z = 5.2, 4.3, 3.4, 1.1, 0.2  # heights of the five rows
_COLUMNS = np.arange(_K)
_BIT_X, _BIT_Y = np.r_[_COLUMNS + 0.5, _COLUMNS, _COLUMNS + 0.5], np.repeat([_V, _U, _Z], _K)
_CHECK_X, _CHECK_Y = np.tile(_COLUMNS, 2), np.repeat([_LOWER, _UPPER], _K)
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def peeled_frame(
    erasure: float, rng: np.random.Generator
) -> tuple[Graph, Bools, list[tuple[int, int]]]:
    """A graph, its unknown bits, and the decoder's steps as (bit, check) until peeling stops.

    Bits are numbered v, u, z, and checks lower, upper. As so short a code often fails, this is the
    frame of 200 in which peeling gets furthest.
    """
    attempts = []
    for _ in range(200):
        graph, unknown = Graph.draw(_DESIGN, rng, expurgate=1), np.ones(3 * _K, bool)
        unknown[graph.sent] = rng.permutation(2 * _K) < round(2 * _K * erasure)
        order = solving_order(graph.starts, graph.checks, 2 * _K, unknown, np.zeros_like(unknown))
        peeled = np.logical_and.accumulate(order[1] < 2 * _K)
        attempts.append((graph, unknown, np.c_[order[0], order[1]][peeled].tolist()))
    return max(attempts, key=lambda attempt: len(attempt[2]))


def peeling_scene(erasure: float, rng: np.random.Generator) -> Scene:
    """The picture of a `peeled_frame`: the received word, one frame for each step, and the end."""
    trace = _Trace(*peeled_frame(erasure, rng))
    story = trace.story()
    first_shown = next((frame for frame, words in enumerate(story) if "at once" in words), 0)
    scene = Scene("Step", story, first_shown)
    trace.draw_graph(_panel(scene, "The code's graph"))
    trace.draw_reduced_graph(_panel(scene, "The reduced graph"))
    return scene


def _panel(scene: Scene, title: str) -> Panel:
    return scene.panel(("", -1.2, _K), ("", -0.6, 6), axes=False, height=225, title=title)


def _name(bit: int) -> str:
    return "vuz"[bit // _K] + str(bit % _K + 1).translate(_SUBSCRIPTS)


class _Trace:
    """The style of every node, with a row for each frame of the picture."""

    def __init__(self, graph: Graph, unknown: Bools, steps: list[tuple[int, int]]) -> None:
        self.unknown, self.steps = unknown, steps
        self.edge_checks, self.edge_bits = graph.matrix().nonzero()
        # A received u ties its v to the one before, and an erased z joins its check to the next.
        self.merged_bit: Ints = np.cumsum(unknown[_K : 2 * _K])
        self.merged_check: Ints = np.append(0, np.cumsum(~unknown[2 * _K : -1]))
        frames = len(steps) + 2
        self.bit_styles = np.tile(np.where(unknown, _UNKNOWN, _KNOWN), (frames, 1))
        self.check_styles = np.full((frames, 2 * _K), _CHECK)
        for frame, (bit, check) in enumerate(steps, 1):
            self.bit_styles[frame:, bit] = _KNOWN
            self.bit_styles[frame, bit] = self.check_styles[frame, check] = _ACTIVE

    @cached_property
    def edge_ends(self) -> Floats:
        bits, checks = self.edge_bits, self.edge_checks
        return np.array([_BIT_X[bits], _BIT_Y[bits], _CHECK_X[checks], _CHECK_Y[checks]])

    def story(self) -> list[str]:
        erased = self.unknown[_K:].sum()
        story = [f"The channel has erased {erased} of the bits u and z. No v was ever sent."]
        solved = {0}  # merged bit 0 is tied to the accumulator's start, which is known
        for bit, check in self.steps:
            remark = "The reduced graph needs no such step."
            if bit < _K and self.merged_bit[bit] not in solved:
                solved.add(self.merged_bit[bit])
                members = np.sum(self.merged_bit == self.merged_bit[bit])
                together = f", for {members} bits at once" if members > 1 else ""
                remark = f"So does the reduced graph{together}."
            solver = "A lower" if check < _K else "An upper"
            story.append(f"{solver} check solves {_name(bit)}. {remark}")
        if left := self.unknown.sum() - len(self.steps):
            end = f"No check has just one unknown bit, so peeling stops with {left} bits unknown."
        else:
            end = "Every bit is known, and the message is the top row."
        return [*story, end]

    def draw_graph(self, panel: Panel) -> None:
        at_bit = self.bit_styles[:, self.edge_bits]
        at_check = self.check_styles[:, self.edge_checks]
        edge_styles = np.where(at_bit == _UNKNOWN, _UNKNOWN, _FADED)
        edge_styles[(at_bit == _ACTIVE) & (at_check == _ACTIVE)] = _ACTIVE
        x0, y0, x1, y1 = self.edge_ends
        panel.segments(x0, y0, x1, y1, label=_EDGE_KEY, style=edge_styles, size=1.3)
        panel.dots(_CHECK_X, _CHECK_Y, {_CHECK: "check"}, self.check_styles, square=True, size=9)
        panel.dots(_BIT_X, _BIT_Y, _BIT_KEY, self.bit_styles, size=12)
        panel.labels(-0.8, [_U, _V, _Z], ["u", "v", "z"])
        solved = [bit for bit, _ in self.steps]
        beside = [[_BIT_X[bit], _BIT_Y[bit] + (0.5 if bit < 2 * _K else -0.5)] for bit in solved]
        nowhere = [np.nan, np.nan]
        places = np.array([nowhere, *beside, nowhere])
        names = [[name] for name in ["", *map(_name, solved), ""]]
        panel.labels(places[:, :1], places[:, 1:], names, style=_ACTIVE)

    def draw_reduced_graph(self, panel: Panel) -> None:
        same_bit = self.merged_bit[:, None] == self.merged_bit
        same_check = self.merged_check[:, None] == self.merged_check
        # A merged bit is known as soon as one of its members is.
        is_known = (self.bit_styles[:, :_K] != _UNKNOWN) @ same_bit | (self.merged_bit == 0)
        is_new = np.diff(is_known, axis=0, prepend=is_known[:1])
        is_active = (self.check_styles[:, :_K] == _ACTIVE) @ same_check
        is_used = is_active & is_new.any(axis=1, keepdims=True)
        bit_styles = np.select([is_new, is_known], [_ACTIVE, _KNOWN], _UNKNOWN)
        check_styles = np.where(is_used, _ACTIVE, _CHECK)
        in_core = (self.edge_checks < _K) & (self.edge_bits < _K)
        bits, checks = self.edge_bits[in_core], self.edge_checks[in_core]
        edge_styles = np.where(is_known[:, bits], _FADED, _UNKNOWN)
        edge_styles[is_new[:, bits] & is_used[:, checks]] = _ACTIVE
        x0, y0, x1, y1 = self.edge_ends[:, in_core]
        panel.segments(x0, y0, x1, y1, label=_EDGE_KEY, style=edge_styles, size=1.3)
        for merged, x, y, styles in [
            (self.merged_check, _COLUMNS, _LOWER, check_styles),
            (self.merged_bit, _COLUMNS + 0.5, _V, bit_styles),
        ]:
            joined_to = np.where(np.diff(merged, append=-1) == 0, x + 1, np.nan)
            panel.segments(x, y, joined_to, y, style=styles, size=9)
        panel.dots(_COLUMNS, _LOWER, {_CHECK: "check"}, check_styles, square=True, size=9)
        panel.dots(_COLUMNS + 0.5, _V, _BIT_KEY, bit_styles, size=12)
        panel.labels(_K / 2 - 0.25, [_UPPER, _Z], ["merged bits", "merged checks"])
