"""Moving a legend off the data that it would cover."""

import math
from collections.abc import Iterator
from typing import Any, Final

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.legend import Legend
from matplotlib.transforms import Bbox, ScaledTranslation

from nearcap._arrays import Floats

_PLACES: Final = (
    *("upper right", "lower left", "upper left", "lower right"),
    *("center right", "center left", "lower center", "upper center"),
)
_CLEARANCE_POINTS = 2  # about the radius of a marker


def _joined(points: Any) -> Floats:
    return np.stack([points[:-1], points[1:]], axis=1)


def _apart(points: Any) -> Floats:
    return np.stack([points, points], axis=1)


def _segments(axes: Axes) -> Iterator[Floats]:
    """What a panel draws, in pixels, as arrays (segments, 2 ends, 2). A marker has no length.

    A line or band across the whole panel, such as a limit, loses nothing under a legend.
    """
    for line in axes.lines:
        points = line.get_transform().transform(line.get_xydata())
        if line.get_marker() not in ("", "None", "none", None):
            yield _apart(points)
        if line.get_linestyle() != "None" and line.get_transform() == axes.transData:
            yield _joined(line.get_transform().transform(line.get_path().vertices))
    for collection in axes.collections:
        if isinstance(collection, PathCollection):
            yield _apart(collection.get_offset_transform().transform(collection.get_offsets()))
        elif collection.get_transform() == axes.transData:
            for path in collection.get_paths():
                yield _joined(axes.transData.transform(path.vertices))
    for patch in axes.patches:
        if patch.get_data_transform() == axes.transData:
            yield _joined(np.asarray(patch.get_verts()).reshape(-1, 2))
    for words in axes.texts:
        if words.get_text():
            yield _joined(words.get_window_extent().corners())


def _crosses(segments: Floats, box: Bbox) -> bool:
    """A segment misses a box if it lies beside it, or has all four corners on one side."""
    segments = segments[np.isfinite(segments).all(axis=(1, 2))]
    is_near = ((segments.min(axis=1) <= box.max) & (segments.max(axis=1) >= box.min)).all(axis=1)
    starts, ends = segments[is_near, :1], segments[is_near, 1:]
    along, to_corners = ends - starts, box.corners() - starts
    sides = along[..., 0] * to_corners[..., 1] - along[..., 1] * to_corners[..., 0]
    return bool(((sides.min(axis=1) <= 0) & (sides.max(axis=1) >= 0)).any())


def covers_data(legend: Legend) -> bool:
    """Whether a legend of a figure that has been laid out hides anything in any panel."""
    box = legend.get_window_extent().padded(_CLEARANCE_POINTS * legend.figure.dpi / 72)
    for axes in legend.figure.axes:
        if axes.axison and (inside := Bbox.intersection(box, axes.bbox)):
            segments = np.concatenate([np.empty((0, 2, 2)), *_segments(axes)])
            if _crosses(segments, inside):
                return True
    return False


def _move_inside(axes: Axes, legend: Legend) -> bool:
    legend.set_bbox_to_anchor(None)
    box = legend.get_window_extent()
    if box.width < axes.bbox.width and box.height < axes.bbox.height:
        for place in _PLACES:
            legend.set_loc(place)
            if not covers_data(legend):
                return True
    return False


def _move_below(figure: Figure, axes: Axes, legend: Legend) -> Legend:
    """Under the whole figure if it is the only legend, and else under its own panel."""
    originals = {label: key for key, label in zip(*axes.get_legend_handles_labels(), strict=True)}
    labels = [text.get_text() for text in legend.get_texts()]
    pairs = zip(labels, legend.legend_handles, strict=True)
    handles: Any = [originals.get(label, key) for label, key in pairs]
    size = legend.prop.get_size_in_points()
    column = max(text.get_window_extent().width for text in legend.get_texts())
    column += 5 * size * figure.dpi / 72  # the key and the gaps
    look: dict[str, Any] = {"title": legend.get_title().get_text(), "fontsize": size}
    look["frameon"] = False
    legend.remove()

    def columns(width: float) -> int:
        rows = math.ceil(len(labels) / max(1, width // column))
        return math.ceil(len(labels) / rows)

    is_alone = not (figure.legends or any(other.get_legend() for other in figure.axes))
    if is_alone and isinstance(figure.get_layout_engine(), ConstrainedLayoutEngine):
        place: Any = "outside lower center"
        return figure.legend(handles, labels, loc=place, ncols=columns(figure.bbox.width), **look)
    depth = (axes.bbox.y0 - (axes.xaxis.get_tightbbox() or axes.bbox).y0) / figure.dpi
    look["bbox_transform"] = axes.transAxes + ScaledTranslation(0, -depth, figure.dpi_scale_trans)
    look["ncols"] = columns(axes.bbox.width)
    return axes.legend(handles, labels, loc="upper center", bbox_to_anchor=(0.5, 0), **look)


def clear_legends(figure: Figure) -> bool:
    """Move the legends that cover data. If any has moved, the figure needs a new layout."""
    has_moved, added_height = False, 0.0
    for axes in figure.axes:
        legend = axes.get_legend()
        # A legend moves once inside its panel and once out of it, so that a loop of calls ends.
        moves = vars(legend).get("moves", 0) if legend else 0
        if not legend or moves == 2 or not legend.get_texts() or not covers_data(legend):
            continue
        has_moved = True
        if moves == 0 and _move_inside(axes, legend):
            vars(legend)["moves"] = 1
        else:
            legend = _move_below(figure, axes, legend)
            vars(legend)["moves"] = 2
            added_height = max(added_height, legend.get_window_extent().height / figure.dpi)
    if added_height:  # in tenths of an inch, which the last digits of a font's metrics leave alone
        figure.set_figheight(figure.get_figheight() + round(added_height + 0.05, 1))
    return has_moved
