"""The shapes that block diagrams and graphs are drawn from."""

from collections.abc import Sequence
from typing import Any

from matplotlib import patches

from nearcap_book.plots import new_figure

Point = tuple[float, float]
INK = "#222222"


class Diagram:
    """A canvas `inches` wide that shows the ranges `x` and `y` at equal scale.

    Nodes are opaque and lie over wires, so a wire may run to a node's centre. Keyword
    arguments go to matplotlib.
    """

    def __init__(self, x: Point, y: Point, inches: float = 6.8) -> None:
        height = inches * (y[1] - y[0]) / (x[1] - x[0])
        self.figure, self.axes = new_figure(size=(inches, height))
        self.figure.set_layout_engine("none")
        self.axes.set(xlim=x, ylim=y, position=(0, 0, 1, 1))
        self.axes.set_axis_off()

    def text(self, at: Point, text: str, **options: Any) -> None:
        """Text centred on a point."""
        usual: dict[str, Any] = {"ha": "center", "va": "center", "color": INK, "zorder": 5}
        self.axes.text(*at, text, **(usual | options))

    def _node(self, shape: patches.Patch, options: dict[str, Any]) -> None:
        shape.set(**({"facecolor": "white", "edgecolor": INK, "zorder": 3} | options))
        self.axes.add_patch(shape)

    def box(
        self, at: Point, size: Point, text: str = "", fontsize: float = 10, **options: Any
    ) -> None:
        """A rectangle centred on a point."""
        corner = at[0] - size[0] / 2, at[1] - size[1] / 2
        self._node(patches.Rectangle(corner, *size), options)
        self.text(at, text, fontsize=fontsize)

    def circle(
        self, at: Point, radius: float, text: str = "", fontsize: float = 10, **options: Any
    ) -> None:
        """A circle; with `facecolor=INK` and a small radius, a junction."""
        self._node(patches.Circle(at, radius), options)
        self.text(at, text, fontsize=fontsize)

    def xor(self, at: Point, radius: float, color: str = INK) -> None:
        """An adder over GF(2)."""
        x, y = at
        self._node(patches.Circle(at, radius), {"edgecolor": color})
        self.wire([(x - radius, y), (x + radius, y)], color=color, zorder=4)
        self.wire([(x, y - radius), (x, y + radius)], color=color, zorder=4)

    def wire(self, points: Sequence[Point], arrow: bool = False, **options: Any) -> None:
        """A line through the points, with an arrowhead on the last one if asked."""
        line: dict[str, Any] = {"color": INK, "linewidth": 1, "zorder": 2} | options
        self.axes.plot(*zip(*(points[:-1] if arrow else points), strict=True), **line)
        if arrow:
            head: dict[str, Any] = {
                "arrowstyle": "-|>",
                "mutation_scale": 10,
                "shrinkA": 0,
                "shrinkB": 0,
            }
            self.axes.add_patch(patches.FancyArrowPatch(points[-2], points[-1], **(head | line)))
