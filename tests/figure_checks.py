"""A figure's simulated points, read back from its SVG and from its CSV."""

import json
import math
from xml.etree import ElementTree

from nearcap_book import text

COUNTS = ("frames", "frame_errors", "bit_errors")


def drawn_curves(svg):
    """Each simulated curve's points, as (x, counts, error rate). Each must have its marker."""
    root = ElementTree.fromstring(svg)
    notes = root.find("{*}metadata[@id='curves']")
    width, height = map(float, root.get("viewBox").split()[2:])
    curves = []
    for curve in json.loads(notes.text)["curves"] if notes is not None else []:
        markers = [
            (float(use.get("x")) / width, float(use.get("y")) / height)
            for group in root.iterfind(".//{*}g[@id]")
            if group.get("id").startswith(f"curve-{curve['number']}-")
            for use in group.iterfind(".//{*}use")
        ]
        for point in curve["points"]:
            assert any(math.dist(point[:2], marker) < 2e-4 for marker in markers), point
        curves.append([(point[2], tuple(point[3:6]), point[6]) for point in curve["points"]])
    return curves


def _numbers(row):
    for field in row.values():
        try:
            yield float(field)
        except ValueError:
            continue


def mismatches(svg, csv):
    """The simulated rows of the CSV that have no marker, and the markers that have no row."""
    rows = [row for row in text.parse_csv(csv) if row.get("frames") and row.get("ber_low")]
    points = [point for curve in drawn_curves(svg) for point in curve]

    def match(row, point):
        x, counts, _ = point
        has_counts = tuple(int(row[name]) for name in COUNTS) == counts
        return has_counts and any(math.isclose(x, each, rel_tol=1e-5) for each in _numbers(row))

    undrawn = [row for row in rows if not any(match(row, point) for point in points)]
    unlisted = [point for point in points if not any(match(row, point) for row in rows)]
    return undrawn, unlisted
