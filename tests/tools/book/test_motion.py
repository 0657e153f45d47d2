import base64
import csv
import io
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from bs4 import BeautifulSoup
from hypothesis import given, settings
from hypothesis import strategies as st

from nearcap_book import Scene, locations, plots
from pictures import assert_shows

STEPS = ["First.", "Second.", "Third."]
UNIT = ("x", 0, 1)


def read(scene):
    return BeautifulSoup(scene.html("A picture"), "html.parser")


@settings(max_examples=15, deadline=None)
@given(st.integers(0, 2**32), st.integers(0, 2), st.sampled_from(["", "x", "y", "xy"]))
def test_the_still_frame_shows_the_trace(seed, still, log):
    rng = np.random.default_rng(seed)

    def values():
        drawn = rng.uniform(-1, 12, [(5,), (3, 5)][rng.integers(2)])
        return np.where(rng.random(drawn.shape) < 0.1, np.nan, drawn)

    scene, styles = Scene("Round", STEPS, still), rng.integers(-2, 10, (3, 5))
    panel = scene.panel(("x", 0.5, 10), ("y", 10, 0.1), log=log)
    panel.line(values(), values(), style=styles[:, 0])
    panel.bars(range(1, 6), values(), style=styles)
    panel.dots(values(), values(), style=styles)
    panel.segments(values(), values(), values(), 3, style=styles[0])
    panel.band([1, 2, 3], [4, 5, 6])
    panel.labels(values(), values(), list("a<c'e"))
    assert_shows(scene.html(""), scene.trace(), still)


def test_the_trace_lists_what_was_given_and_a_gap_breaks_a_line():
    scene = Scene("Round", STEPS)
    panel = scene.panel(UNIT, UNIT)
    panel.line([0, 0.1, 0.2, 0.3], [1, 0.5, np.nan, 7])
    panel.dots([[], [0.25], [0.5, 0.75]], 1, style=2)
    rows = csv.DictReader(io.StringIO(scene.trace()))
    assert [" ".join(row[name] for name in ("frame", "x", "y", "style")) for row in rows] == [
        *[" 0 1 0", " 0.1 0.5 0", " 0.3 7 0"],
        *["1 0.25 1 2", "2 0.5 1 2", "2 0.75 1 2"],
    ]
    assert read(scene).path["d"] == "M0 0 100 500M300 0"
    with pytest.raises(AssertionError):
        assert_shows(scene.html(""), scene.trace(), 1)


def test_ticks_stand_at_their_values():
    scene = Scene("Round", STEPS)
    scene.panel(("x", -2, 2), ("y", 1e-4, 1), log="y")
    ticks = {text.get_text(): text for text in read(scene).select(".motion-grid text")}
    assert (ticks["−1"]["x"], ticks["10⁻³"]["y"]) == ("25%", "75%")


def test_a_readers_text_stays_text():
    awkward = "</div><script>'\"$a$ & b"
    scene = Scene(awkward, [awkward, "Other."])
    panel = scene.panel((awkward, 0, 1), (awkward, 0, 1, {0: awkward}), title=awkward)
    panel.labels(0, 0, [[awkward], ["other"]], label=awkward)
    page = read(scene)
    assert len(page.select("script")) == 1
    assert page.select_one("div.motion").get_text().count(awkward) == 7
    image = base64.b64decode(page.img["src"].partition(",")[2])
    assert awkward in ElementTree.fromstring(image).itertext()


def test_a_large_scene_is_refused():
    scene = Scene("Round", STEPS)
    scene.panel(UNIT, UNIT).dots(*np.random.default_rng(1).random((2, 3, 6000)))
    with pytest.raises(ValueError, match="at most 200,000 bytes"):
        scene.html("")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda scene: Scene("Round", []), "the number of steps must"),
        (lambda scene: Scene("Round", STEPS, still=3), "still must"),
        (lambda scene: scene.panel(UNIT, UNIT, log="y"), "ends of y must differ and be positive"),
        (lambda scene: scene.panel(("x", 0, np.nan), UNIT), "an end of x must"),
        (lambda scene: scene.panel(UNIT, UNIT).dots([[0], [1]], 0), r"x must .* \(3, items\)"),
        (lambda scene: scene.panel(UNIT, UNIT).dots([0, 1], [0, 1, 2]), "equally many items"),
        (lambda scene: scene.panel(UNIT, UNIT).dots(0, 0, style=-3), "style must"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call(Scene("Round", STEPS))


def test_the_player_has_the_colours_of_the_plots():
    sheet = (locations.SOURCES / "_static" / "motion.css").read_text("utf-8")
    hues = re.findall(r"\.c\d { --hue: (.*);", sheet)
    assert [hue.replace("var(--ink)", "#000000") for hue in hues] == plots.COLORS
