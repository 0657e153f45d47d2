"""The built book's controls, moved in Chromium and held against the traces and the CSVs."""

import json
import re

import pytest
from playwright.sync_api import expect

from nearcap_book import locations, text
from pictures import assert_shows
from tools.browser.inspection import BOOK, PHONE, WIDTHS, opened

POWERS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789", ",")


def chapter(paper):
    return (BOOK / "notebooks" / f"{paper}.html").as_uri()


def assert_frame(page, paper, frame):
    trace = (BOOK / "_static/figures" / paper / "extra_motion.csv").read_text("utf-8")
    assert_shows(page.locator("#extra_motion").inner_html(), trace, frame)
    step = page.locator(".motion-step")
    changes = json.loads(step.get_attribute("data-track"))["text"]
    assert step.text_content() == [words for at, words in changes.items() if int(at) <= frame][-1]


def setting(page, name):
    return int(page.locator("nearcap-player").get_attribute(name))


def simulated_figures(page):
    """Each figure of a page that has simulated curves, with the rows of its CSV."""
    for figure in page.locator(".curves").all():
        path = BOOK / "_static" / figure.locator("img").get_attribute("src").split("_static/")[1]
        if path.with_suffix(".svg.js").stat().st_size:
            figure.evaluate("figure => figure.closest('details')?.toggleAttribute('open', true)")
            figure.evaluate("f => f.scrollIntoView({block: 'center', behavior: 'instant'})")
            figure.locator(".curves-layer").wait_for()
            yield figure, text.read_csv(path.with_suffix(".csv"))


def numbers(row):
    return [float(value) for value in row.values() if re.fullmatch(r"-?[\d.]+(e-?\d+)?", value)]


def drawn_rates(row, column):
    """A row's rate and interval. A figure of ratios draws the BER divided by a formula."""
    scale = 1
    if row.get("ratio"):
        column, scale = "ber", float(row["ratio"]) / float(row["ber"])
    return [scale * float(row[column + end]) for end in ("", "_low", "_high")]


def assert_tip_is_a_row(figure, rows):
    lines = figure.locator(".curves-tip span").all_text_contents()
    _, place, rate, interval, frames, bits = lines[:6]
    column = "ber" if rate.startswith("Bit") else "fer"
    words = " ".join(line.rpartition(": ")[2] for line in (rate, interval, frames, bits))
    words = words.translate(POWERS).replace("×10", "e")
    *rates, failed, frames, bits = map(float, re.findall(r"-?\d[\d.e-]*", words))
    counts = {"frames": frames, "frame_errors": failed, "bit_errors": bits}
    assert any(
        all(float(row[name] or "nan") == count for name, count in counts.items())
        and drawn_rates(row, column) == pytest.approx(rates, 6e-3, 0)
        and (not place or pytest.approx(float(place.rpartition(": ")[2]), 1e-5) in numbers(row))
        for row in rows
    ), words


def marker(figure):
    """The place on the screen of the first marker, which the keyboard finds."""
    layer = figure.locator(".curves-layer")
    layer.press("ArrowRight")
    box, tip = figure.locator(".curves-ring").bounding_box(), figure.locator(".curves-tip")
    words = tip.inner_text()
    layer.press("Escape")
    layer.blur()
    assert words and not tip.inner_text()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


@pytest.mark.parametrize("paper", locations.papers())
def test_a_chapter_moves_with_its_trace_and_its_markers_give_its_csvs(chromium, paper):
    with opened(chromium, chapter(paper)) as page:
        slider, last = page.locator("#extra_motion input[type=range]"), setting(page, "frames") - 1
        assert_frame(page, paper, setting(page, "still"))
        for key, frame in [("End", last), ("ArrowLeft", last - 1), ("Home", 0), ("ArrowRight", 1)]:
            slider.press(key)
            assert_frame(page, paper, frame)
        slider.click()
        assert abs(int(slider.input_value()) - last / 2) <= 1
        assert_frame(page, paper, int(slider.input_value()))
        assert page.url == chapter(paper)  # the theme's arrow keys turn pages

        figures = 0
        for part in [paper, f"{paper}-beyond"]:
            page.goto(chapter(part))
            for figure, rows in simulated_figures(page):
                page.mouse.move(*marker(figure))
                assert_tip_is_a_row(figure, rows)
                for _ in range(2):
                    figure.locator(".curves-layer").press("ArrowLeft")
                    assert_tip_is_a_row(figure, rows)
                figures += 1
        assert figures


def test_playing_waits_for_the_reader_and_stops_at_the_end(chromium):
    with opened(chromium, "about:blank") as page:
        page.clock.install()
        page.goto(chapter("ara"))
        page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 600)
        picture, frames = page.locator("#extra_motion"), setting(page, "frames")
        slider, button = picture.locator("input"), picture.get_by_role("button")
        a_frame = 1000 * float(page.locator("nearcap-player").get_attribute("seconds")) / frames
        assert int(slider.input_value()) == setting(page, "still")
        button.press("Enter")
        page.clock.run_for(round(2.5 * a_frame))
        assert button.get_attribute("aria-label") == "Pause"
        button.press("Space")
        page.clock.run_for(round(2 * a_frame))
        assert_frame(page, "ara", 2)
        button.click()
        page.clock.run_for(round(frames * a_frame))
        assert_frame(page, "ara", frames - 1)
        assert button.get_attribute("aria-label") == "Play"


def test_without_scripts_a_still_frame_shows_and_no_control(chromium):
    with opened(chromium, chapter("sc_ldgm"), java_script_enabled=False) as page:
        assert page.locator("#extra_motion").get_by_role("img").first.get_attribute("aria-label")
        assert page.locator(".motion-panel > svg").first.is_visible()
        assert not page.locator("#extra_motion :is(input, button)").count()
        assert_frame(page, "sc_ldgm", setting(page, "still"))


def brightness(locator, name):
    script = """(element, name) => {
        const canvas = document.createElement("canvas").getContext("2d");
        canvas.fillStyle = getComputedStyle(element)[name];
        canvas.fillRect(0, 0, 1, 1);
        return canvas.getImageData(0, 0, 1, 1).data[1];
    }"""
    return locator.evaluate(script, name)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_on_a_phone_panels_stack_and_the_slider_takes_a_tap(chromium, theme):
    options = PHONE | {"color_scheme": theme, "reduced_motion": "reduce"}
    with opened(chromium, chapter("sc_ldgm"), **options) as page:
        assert page.locator("html").get_attribute("data-theme") == theme
        boxes = [panel.bounding_box() for panel in page.locator(".motion-panel").all()]
        assert all(box["x"] == boxes[0]["x"] and box["width"] > 280 for box in boxes)
        label = page.locator(".motion-grid text").first
        assert label.bounding_box()["height"] >= 12
        assert (
            abs(brightness(label, "fill") - brightness(page.locator("body"), "backgroundColor"))
            > 150
        )
        moving = page.locator(".motion path[data-track]").first
        assert moving.evaluate("path => getComputedStyle(path).transitionDuration") == "0s"
        slider = page.locator("#extra_motion input")
        slider.tap(position={"x": 2, "y": 14})
        assert_frame(page, "sc_ldgm", 0)


def test_on_a_phone_a_tap_enlarges_a_figure_and_its_controls_fit_a_finger(chromium):
    with opened(chromium, chapter("sc_ldgm"), **PHONE) as page:
        figure, rows = next(simulated_figures(page))
        image = figure.locator("img")
        page.touchscreen.tap(*marker(figure))
        dialog = page.locator("dialog.enlarged")
        assert page.url == chapter("sc_ldgm")
        assert image.bounding_box()["width"] >= int(image.get_attribute("width"))
        page.touchscreen.tap(*marker(figure))
        assert_tip_is_a_row(figure, rows)
        expect(figure.locator(".curves-tip")).to_be_in_viewport(ratio=0.99)

        close, *keys = dialog.get_by_role("button").all()
        assert keys and all(button.bounding_box()["height"] >= 44 for button in [close, *keys])
        keys[0].tap()
        assert image.get_attribute("src").startswith("blob:")
        close.tap()
        dialog.wait_for(state="detached")
        assert image.bounding_box()["width"] < min(WIDTHS)


@pytest.mark.parametrize("paper", locations.papers())
def test_on_a_phone_a_moving_picture_shows_with_its_controls(chromium, paper):
    with opened(chromium, chapter(paper) + "#extra_motion", **PHONE) as page:
        height = PHONE["viewport"]["height"]
        assert page.locator("#extra_motion").bounding_box()["height"] <= height
        expect(page.locator("#extra_motion input")).to_be_in_viewport(ratio=0.9)


def test_on_a_phone_a_wide_table_says_that_it_scrolls(chromium):
    with opened(chromium, chapter("ara") + "#caption-table1", **PHONE) as page:
        hint = page.locator("p:has(> #caption-table1) ~ .scroll-hint").first
        expect(hint).to_be_visible(timeout=60_000)
        page.set_viewport_size({"width": 1280, "height": 800})
        expect(page.locator(".chapter-index .scroll-hint")).to_have_count(0)


def tips(page, name):
    """The tips of a figure's first 40 markers."""
    figure = page.locator(f".curves:has(#{name})")
    figure.scroll_into_view_if_needed()
    figure.locator(".curves-layer").wait_for()
    script = """(layer) => Array.from({length: 40}, () => {
        layer.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowRight"}));
        return [...layer.querySelectorAll(".curves-tip span")].map((line) => line.textContent);
    })"""
    return figure.locator(".curves-layer").evaluate(script)


def test_a_tip_says_so_if_its_samples_are_weighted(chromium):
    with opened(chromium, chapter("dumer")) as page:
        weighted = {place: "weighted" in rest[-1] for _, place, *rest in tips(page, "fig02")}
    by_snr = {float(place.rpartition(": ")[2]): flag for place, flag in weighted.items()}
    assert by_snr[6] and not by_snr[min(by_snr)]


def test_a_tip_on_the_erasure_channel_counts_erasures(chromium):
    with opened(chromium, chapter("ara")) as page:
        for tip in tips(page, "fig12"):
            assert "erasure rate" in tip[2] and re.fullmatch(r"[\d,]+ erased bits?", tip[5])


def test_a_legend_entry_hides_its_curve_in_the_gallery(chromium):
    with opened(chromium, (BOOK / "pages/gallery.html").as_uri()) as page:
        figure, rows = next(simulated_figures(page))
        x, y = marker(figure)

        def drawing():
            figure.locator("img").evaluate("image => image.decode()")
            return page.screenshot(clip={"x": x - 4, "y": y - 4, "width": 8, "height": 8})

        whole = drawing()
        page.mouse.move(x, y)
        assert_tip_is_a_row(figure, rows)
        name = figure.locator(".curves-tip span").first.text_content().split("; ")[0]
        key = figure.get_by_role("button", name=f"Show {name}", exact=True)
        key.click()
        assert key.get_attribute("aria-pressed") == "false" and drawing() != whole
        page.mouse.move(x, y)
        assert name not in figure.locator(".curves-tip").inner_text()
        page.mouse.move(0, 0)
        key.press("Enter")
        assert key.get_attribute("aria-pressed") == "true" and drawing() == whole
