"""A moving picture of a trace, drawn here as SVG; `_static/motion.js` only turns its frames."""

import base64
import csv
import functools
import io
import json
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from typing import Any

import jinja2
import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from nearcap import _checks
from nearcap.errors import InputError
from nearcap_book import locations

HIDDEN, FAINT = -1, -2
MAX_BYTES = 200_000
ALONE = "<!--alone-->"  # what follows this makes a picture work outside the book
Label = str | Mapping[int, str]
_SIDE = 1000  # a panel's marks lie on a grid of so many steps each way
_POWERS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_COLUMNS = ["x", "y", "x1", "y1", "style", "text"]
_SHAPES = {
    "dots": "M{0} {1}h.1",
    "segments": "M{0} {1}L{2} {3}",
    "bars": f"M{{0}} {_SIDE}V{{1}}H{{2}}V{_SIDE}",
    "band": f"M{{0}} 0V{_SIDE}H{{2}}V0",
}


class Scene:
    """Panels that move together, with a slider and one sentence per frame.

    Parameters
    ----------
    slider
        The slider's name, such as "Iteration".
    steps
        A plain sentence for each frame.
    still
        The frame that shows first, in print, and where scripts do not run.
    seconds
        How long playing takes; by default 0.9 s per frame, and 15 s at most.

    Examples
    --------
    >>> scene = Scene("Round", ["Two bits are lost.", "One is found."])
    >>> scene.panel(("bit", 0, 3), ("lost", 0, 1)).bars([1, 2], [[1, 1], [1, 0]], style=1)
    >>> scene.trace().splitlines()[-1]
    '0,0,bars,1,1,2,0,,,1,'
    """

    def __init__(
        self, slider: str, steps: Sequence[str], still: int = 0, seconds: float | None = None
    ) -> None:
        self.slider, self.steps = slider, [" ".join(step.split()) for step in steps]
        count = _checks.integer("the number of steps", len(steps), 1)
        self.still = _checks.integer("still", still, -count, count - 1) % count
        usual = min(0.9 * count, 15)
        self.seconds = _checks.real("seconds", usual if seconds is None else seconds, 0, ends="(]")
        self.panels: list[Panel] = []

    def panel(self, x: Sequence[Any], y: Sequence[Any], **options: Any) -> "Panel":
        """Add a panel; two share a row where the page is wide enough.

        Parameters
        ----------
        x, y
            Each axis as (label, low, high), with {value: text} as a fourth item for its ticks.
        **options
            `title`, `log`, `axes`, `height` in pixels, and `wide`, as `Panel` describes them.

        Returns
        -------
        Panel
            The axes on which to draw the marks.
        """
        self.panels.append(Panel(self, x, y, **options))
        return self.panels[-1]

    def element(self, tag: str, look: str | list[str], **attributes: str | list[str]) -> str:
        """An element of the picture, at the still frame.

        Parameters
        ----------
        tag
            The element's name in HTML or SVG.
        look
            Its CSS class, or a list with one per frame.
        **attributes
            Its attributes and its `text`. Each may be a list with one value per frame.

        Returns
        -------
        str
            Markup whose `data-track` has the frames that change each value.
        """
        shown, track = {}, {}
        for name, given in ({"class": look} | attributes).items():
            values = [given] if isinstance(given, str) else given
            shown[name] = escape(values[self.still % len(values)])
            if len(set(values)) > 1:
                track[name] = {i: v for i, v in enumerate(values) if i == 0 or v != values[i - 1]}
        text = shown.pop("text", "")
        start = "".join(f' {name}="{value}"' for name, value in shown.items())
        changes = escape(json.dumps(track, separators=(",", ":"), ensure_ascii=False), quote=False)
        start += " data-track='{}'".format(changes.replace("'", "&#39;")) * bool(track)
        return f"<{tag}{start}>{text}</{tag}>"

    def html(self, alt: str) -> str:
        """The picture with its player, and still images for a notebook that is not trusted.

        Parameters
        ----------
        alt
            What the picture shows, for a reader who cannot see it.

        Returns
        -------
        str
            HTML that needs no other file.
        """
        _checks.integer("the number of panels", len(self.panels), 1)
        picture = str(_markup().picture(self, alt, max(self.steps, key=len)))
        if (size := len(picture.encode())) > MAX_BYTES:
            raise InputError(
                f"a scene must take at most {MAX_BYTES:,} bytes, got {size:,}; "
                "show fewer frames or fewer marks"
            )
        paths = [locations.SOURCES / "_static" / name for name in ("motion.css", "motion.js")]
        alone = _markup().alone(self, alt, *(path.read_text("utf-8") for path in paths))
        return f"{picture}{ALONE}{alone}"

    def trace(self) -> str:
        """The numbers that are drawn, as CSV. A mark that never changes has no frame."""
        table = io.StringIO()
        writer = csv.writer(table, lineterminator="\n")
        writer.writerow(["panel", "mark", "kind", "frame", "item", *_COLUMNS])
        for number, panel in enumerate(self.panels):
            writer.writerows([number, *row] for row in panel.rows)
        return table.getvalue()


class Panel:
    """Axes in a `Scene`. `x` and `y` are (label, low, high), with {value: text} as a fourth item
    for ticks of your own; `log` is "", "x", "y" or "xy". `title` may be a list, one per frame.
    `height` is in pixels, and a `wide` panel has a row to itself. All text is plain.

    A mark's arrays are numbers, (items,), or (frames, items), where rows may differ in length.
    An item with a NaN is not drawn, and a value beyond an axis is drawn at its edge. `style` is
    such an array too, of colour indices, -1 for hidden and -2 for faint. `label` names the mark
    in the legend, or is {style: name}. `size` is a width in pixels.
    """

    def __init__(
        self,
        scene: Scene,
        x: Sequence[Any],
        y: Sequence[Any],
        title: str | Sequence[str] = "",
        log: str = "",
        axes: bool = True,
        height: int = 220,
        wide: bool = False,
    ) -> None:
        self.scene, self.axes, self.height, self.wide = scene, axes, height, wide
        self.x, self.y, self.log = x, y, _checks.choice("log", log, ["", "x", "y", "xy"])
        for name, (_, *ends) in {"x": x, "y": y}.items():
            low, high = (_checks.real(f"an end of {name}", end) for end in ends[:2])
            if low == high or (name in log and min(low, high) <= 0):
                rule = "differ" + " and be positive" * (name in log)
                raise InputError(f"the ends of {name} must {rule}, got {low:g} and {high:g}")
        self.titles = self._frames("title", np.reshape(title, (-1, 1)))[:, 0].tolist()
        self.marks: list[dict[str, Any]] = []
        self.legend: dict[tuple[str, str], None] = {}  # each entry's classes and name, once
        self.rows: list[list[Any]] = []

    def line(self, x: Any, y: Any, label: Label = "", style: Any = 0, **look: Any) -> None:
        """Join points; `dashed=True` dashes the line. It has one style, or one per frame."""
        self._add("line", label, x=x, y=y, style=np.reshape(style, (-1, 1)), **look)

    def bars(self, x: Any, heights: Any, label: Label = "", style: Any = 0, **look: Any) -> None:
        """Bars that rise from the lower edge; `width=` is in units of x."""
        self._add("bars", label, x=x, y=heights, style=style, **look)

    def dots(self, x: Any, y: Any, label: Label = "", style: Any = 0, **look: Any) -> None:
        """Discs, or squares with `square=True`."""
        self._add("dots", label, x=x, y=y, style=style, **look)

    def segments(
        self, x0: Any, y0: Any, x1: Any, y1: Any, label: Label = "", style: Any = 0, **look: Any
    ) -> None:
        """Straight lines, such as a graph's edges; `dashed=True` dashes them."""
        self._add("segments", label, x=x0, y=y0, x1=x1, y1=y1, style=style, **look)

    def band(self, x0: Any, x1: Any, label: Label = "", style: Any = 0) -> None:
        """Shade a range of x. Here an array with one axis has one value per frame."""
        x0, x1, style = (np.c_[part] if np.ndim(part) == 1 else part for part in (x0, x1, style))
        self._add("band", label, x=x0, x1=x1, style=style)

    def labels(
        self, x: Any, y: Any, texts: Any, label: Label = "", style: Any = 6, **look: Any
    ) -> None:
        """Text, centred unless `anchor` is "start" or "end"."""
        self._add("labels", label, x=x, y=y, text=texts, style=style, **look)

    def _frames(self, name: str, values: Any) -> NDArray[Any]:
        """As (frames, items), where either may be 1."""
        kind, gap = (str, "") if name in ("text", "title") else (float, np.nan)
        if isinstance(values, list | tuple) and values and np.ndim(values[0]):
            longest = max(map(len, values))
            values = [[*row, *[gap] * (longest - len(row))] for row in values]
        array, count = np.atleast_2d(np.asarray(values, kind)), len(self.scene.steps)
        if array.ndim > 2 or len(array) not in (1, count):
            raise InputError(
                f"{name} must have shape (items,) or ({count}, items), got {array.shape}"
            )
        return array

    def _place(self, name: str, values: Any) -> NDArray[Any]:
        """Values on the axis `name`, in steps from the panel's left or upper edge."""
        low, high = getattr(self, name)[1:3]
        if name in self.log:
            low, high, values = np.log(low), np.log(high), np.log(np.maximum(values, 1e-300))
        fraction = np.clip(np.nan_to_num((values - low) / (high - low)), 0, 1)
        return np.rint(_SIDE * (fraction if name == "x" else 1 - fraction)).astype(int)

    def _add(
        self,
        kind: str,
        label: Label,
        size: float | None = None,
        width: float | None = None,
        dashed: bool = False,
        square: bool = False,
        anchor: str = "middle",
        **given: Any,
    ) -> None:
        arrays = {name: self._frames(name, values) for name, values in given.items()}
        if len({array.shape[1] for array in arrays.values()} - {1}) > 1:
            shapes = {name: array.shape for name, array in arrays.items()}
            raise InputError(f"the arrays of {kind} must have equally many items, got {shapes}")
        data = dict(zip(arrays, np.broadcast_arrays(*arrays.values()), strict=True))
        absent = np.isnan([array for name, array in data.items() if name != "text"]).any(axis=0)
        styles = data["style"] = np.where(absent, HIDDEN, data["style"]).astype(int)
        _checks.integer("style", styles.min(initial=0), FAINT)
        number = len(self.marks)
        for at in zip(*np.nonzero(styles != HIDDEN), strict=True):
            values = [data[name][at].item() if name in data else "" for name in _COLUMNS]
            fields = [f"{value:.6g}" if isinstance(value, float) else value for value in values]
            self.rows.append([number, kind, at[0] if len(styles) > 1 else "", at[1], *fields])
        if kind == "bars":
            gaps = np.diff(np.unique(data["x"][~absent]))
            half = (width or 0.8 * (gaps.min() if gaps.size else 1)) / 2
            data |= {"x": data["x"] - half, "x1": data["x"] + half}
        places = [self._place(name[0], data.get(name, 0 * styles)) for name in _COLUMNS[:4]]
        look = f"motion-{kind}" + " dashed" * dashed + " square" * square
        if kind == "labels":
            elements = "".join(self._texts(places[0], places[1], styles, data["text"]))
        else:
            elements = self._paths(kind, np.stack(places, axis=-1), styles)
        _checks.choice("anchor", anchor, ["start", "middle", "end"])
        self.marks.append(dict(kind=kind, look=look, size=size, anchor=anchor, elements=elements))
        first = next(iter(styles[styles >= 0]), FAINT)
        names = {first: label} if isinstance(label, str) else label
        self.legend |= {(f"{look} {_class(at)}", name): None for at, name in names.items() if name}

    def _texts(self, *arrays: NDArray[Any]) -> Iterator[str]:
        for x, y, styles, texts in zip(*(array.T.tolist() for array in arrays), strict=True):
            x, y = [*map(_percent, x)], [*map(_percent, y)]
            yield self.scene.element("text", [*map(_class, styles)], x=x, y=y, text=texts)

    def _paths(self, kind: str, places: NDArray[Any], styles: NDArray[Any]) -> str:
        """A path for each style, or for each item if that is shorter, as it is where few change."""
        shape = _SHAPES.get(kind, "{0} {1}")
        drawn = np.array([[shape.format(*item) for item in frame] for frame in places.tolist()])
        if kind == "line":  # it starts anew after a gap
            starts = np.pad(styles == HIDDEN, [(0, 0), (1, 0)], constant_values=True)[:, :-1]
            drawn = np.char.add(np.where(starts, "M", " "), drawn)
        by_style = ""
        for style in np.unique(styles[styles != HIDDEN]):
            frames = ["".join(row) for row in np.where(styles == style, drawn, "").tolist()]
            by_style += self.scene.element("path", _class(style), d=frames)
        if kind == "line":
            return by_style
        by_item = "".join(
            self.scene.element("path", [*map(_class, style)], d=path)
            for path, style in zip(drawn.T.tolist(), styles.T.tolist(), strict=True)
        )
        return min(by_style, by_item, key=len)

    def ticks(self, name: str) -> list[tuple[str, str]]:
        """The place and the text of each tick on the axis `name`."""
        _, low, high, *own = getattr(self, name)
        ticks = own[0] if own else _round_numbers(low, high, name in self.log)
        return [(_percent(self._place(name, value)), text) for value, text in ticks.items()]


def _round_numbers(low: float, high: float, is_log: bool) -> dict[float, str]:
    low, high = sorted(np.log10([low, high]) if is_log else (low, high))
    locator = MaxNLocator(5, steps=[1, 2, 5, 10], integer=is_log or high - low >= 3)
    tried = np.round(locator.tick_values(low, high), 12)
    ticks = tried[(low - 1e-9 <= tried) & (tried <= high + 1e-9)]
    if not is_log:
        return {tick: f"{tick:z,.10g}".replace("-", "−") for tick in ticks}
    if all(-2 <= tick < 3 for tick in ticks) or any(tick % 1 for tick in ticks):
        return {10**tick: f"{10**tick:.3g}" for tick in ticks}
    return {10**tick: "10" + f"{tick:z.0f}".translate(_POWERS) for tick in ticks}


def _percent(step: Any) -> str:
    return f"{100 * step / _SIDE:g}%"


def _class(style: int) -> str:
    return {HIDDEN: "off", FAINT: "faint"}.get(style, f"c{style % 10}")


@functools.cache
def _markup() -> Any:
    """The macros of the template."""
    environment = jinja2.Environment(autoescape=True, trim_blocks=True)
    environment.filters["base64"] = lambda text: base64.b64encode(text.encode()).decode()
    source = (locations.SOURCES / "pages" / "motion.jinja").read_text("utf-8")
    return environment.from_string(source, {"side": _SIDE}).module
