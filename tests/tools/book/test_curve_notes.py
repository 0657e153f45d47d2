"""The notes in a figure's SVG, held against the drawing in the same file."""

import json
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from nearcap.montecarlo import Estimate
from nearcap.montecarlo.curves import Curve
from nearcap_book import Plot, plots
from nearcap_book.drawing import EBN0, FER


def curve(*failures):
    rates = [(failed / 1e4, failed / 2e4, failed / 5e3 + 1e-4) for failed in failures]
    pairs = zip(failures, rates, strict=True)
    points = [Estimate(10_000, failed, 3 * failed, 0, 0, 0, *fer, 1) for failed, fer in pairs]
    return Curve(None, range(len(points)), points)


def two_panels():
    plot = Plot(EBN0, FER, grid=(1, 2))
    for panel, named in zip(plot.panels, [True, False], strict=True):
        panel.simulated(curve(900, 40, 2, 0, 0), r"$\rho<1$" * named, style=0)
        panel.line([0, 3], [0.5, 0.001], ls="--")
        panel.simulated(curve(2000, 300), "baseline" * named, style=1)
    plot.mark(2.5, "limit")
    plot.legend({"--": "bounds"}, loc="outside upper center", ncols=4)
    return plots.render(plot.figure, "svg")


@pytest.fixture(scope="module")
def svg():
    return two_panels()


def parsed(svg):
    root = ElementTree.fromstring(svg)
    return root, json.loads(root.find("{*}metadata[@id='curves']").text)


def test_the_same_figure_gives_the_same_bytes(svg):
    assert two_panels() == svg


def test_each_drawn_marker_has_its_counts_and_no_other_point_has(svg):
    root, notes = parsed(svg)
    width, height = map(float, root.get("viewBox").split()[2:])
    assert [point[2:] for point in notes["curves"][0]["points"]] == [
        [0, 10_000, 900, 2700, 0.09, 0.045, 0.18],
        [1, 10_000, 40, 120, 0.004, 0.002, 0.0081],
        [2, 10_000, 2, 6, 0.0002, 0.0001, 0.0005],
        [3, 10_000, 0, 0, 0, 0, 0.0001],
        [4, 10_000, 0, 0, 0, 0, 0.0001],
    ]
    for noted in notes["curves"]:
        groups = [root.find(f".//*[@id='curve-{noted['number']}-{part}']") for part in range(3)]
        uses = [use for group in groups if group is not None for use in group.findall(".//{*}use")]
        drawn = [(float(use.get("x")) / width, float(use.get("y")) / height) for use in uses]
        for point in noted["points"]:
            assert pytest.approx(point[:2], abs=1e-4) in drawn


def test_a_legend_entry_governs_what_looks_like_it_in_every_panel(svg):
    legend = parsed(svg)[1]["legend"]
    assert {entry["name"]: entry["curves"] for entry in legend} == {
        "ρ<1": [0, 1, 4, 5],
        "baseline": [2, 6],
        "limit": [3],
        "bounds": [1, 5],
    }
    edges = [edge for entry in legend for edge in entry["box"][::2]]
    assert edges == sorted(edges)


def test_a_style_hides_the_markers_that_name_it_and_leaves_a_guide_line():
    plot = Plot(EBN0, FER)
    plot.line([0, 3], [0.5, 0.001], ls="-", style=0)
    plot.simulated(curve(900, 40), "a code", style=0, ls="none", gid="both ways")
    plot.axes.axhline(0.01, color=plots.GREY)
    plot.mark(2.5, style=0)
    plot.legend({"-": "both ways", "-.": "limits"})
    svg = plots.render(plot.figure, "svg")
    governed = {entry["name"]: entry["curves"] for entry in parsed(svg)[1]["legend"]}
    assert governed["both ways"] == [0, 1] and governed["limits"] == [3]
    assert parsed(plots.render(plot.figure, "svg"))[1]["legend"][1]["curves"] == [0, 1]


def test_the_notes_name_the_rate_and_mark_weighted_points():
    plain, weighted = curve(900, 2300).estimates
    plot = Plot(("erasure", "erasure probability"), ("fer", "word erasure rate"))
    plot.simulated(Curve(None, [0, 1], [plain, replace(weighted, fer=0.12)]), "a code")
    [noted] = parsed(plots.render(plot.figure, "svg"))[1]["curves"]
    assert noted["y"] == "word erasure rate"
    assert [point[9:] for point in noted["points"]] == [[], [True]]


def test_a_figure_with_nothing_simulated_has_no_notes():
    plot = Plot(EBN0, FER)
    plot.line([0, 1], [1, 0.1], "a bound")
    assert b"curve" not in plots.render(plot.figure, "svg")


def test_ten_curves_differ_in_both_colour_and_marker():
    looks = [plots.style(index) for index in range(10)]
    assert all(len({look[name] for look in looks}) == 10 for name in ("color", "marker"))
