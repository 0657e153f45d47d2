"""A moving picture and a downloaded notebook in a real JupyterLab, on our own loopback server."""

import json
import os
import re
import subprocess
import sys
import time

import nbformat
import pytest
from nbformat import v4
from playwright.sync_api import expect

from nearcap_book import locations
from nearcap_book.site.standalone import standalone
from pictures import assert_shows
from tools.browser.inspection import opened

CELL = """
from nearcap_book import Scene
scene = Scene("Round", ["It costs $1 or $2.", "Half.", "Gone."], still=1)
scene.panel(("bit", 0, 3), ("errors", 0, 9)).bars([1, 2], [[8, height], [4, height], [0, 0]])
"""
SHOW = 'display({"text/html": scene.html("Two bars"), "text/csv": scene.trace()}, raw=True)'


def scene_with(height):
    names = {"height": height}
    exec(CELL, names)
    return names["scene"]


@pytest.fixture
def notebook_address(tmp_path):
    """A notebook that is not trusted, whose saved picture has another height than its code."""
    saved = v4.new_output("display_data", {"text/html": scene_with(2).html("Two bars")})
    cell = v4.new_code_cell(f"height = 7{CELL}{SHOW}", outputs=[saved])
    kernel = {"name": "python3", "display_name": "Python 3"}
    notebook = v4.new_notebook(cells=[cell], metadata=nbformat.from_dict({"kernelspec": kernel}))
    nbformat.write(notebook, tmp_path / "mine.ipynb")
    folders = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    command += ["--port=0", "--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    environment = os.environ | {name: str(tmp_path / name) for name in folders}
    with subprocess.Popen(command, cwd=tmp_path, env=environment) as server:
        try:
            while not list(tmp_path.glob("JUPYTER_RUNTIME_DIR/jpserver-*-open.html")):
                assert server.poll() is None, "JupyterLab did not start"
                time.sleep(0.1)
            [path] = tmp_path.glob("JUPYTER_RUNTIME_DIR/jpserver-*.json")
            found = json.loads(path.read_text())
            yield f"{found['url']}lab/tree/mine.ipynb?token={found['token']}"
        finally:
            server.terminate()


def test_a_saved_picture_stands_still_and_a_rerun_one_moves(chromium, notebook_address):
    with opened(chromium, notebook_address, offline=False) as page:
        output = page.locator(".jp-OutputArea-output")
        image = output.get_by_role("img", name="Two bars")
        assert image.evaluate("image => image.decode().then(() => image.naturalWidth)")
        assert output.inner_text().strip() == "Half. (Run this cell to make the picture move.)"

        page.get_by_text("| Idle").wait_for()
        page.locator(".jp-Notebook .cm-content").press("Control+Enter")
        slider = output.get_by_role("slider")
        for key, frame in [("End", 2), ("ArrowDown", 1), ("ArrowLeft", 0)]:
            slider.press(key)
            assert_shows(output.inner_html(), scene_with(7).trace(), frame)
        assert not output.locator("img").is_visible()
        assert output.locator(".motion-step").inner_text() == "It costs $1 or $2."
        output.get_by_role("button", name="Play").press("Enter")
        output.get_by_text("Gone.").wait_for()


def test_the_links_of_a_downloaded_notebook_land(chromium, notebook_address, tmp_path):
    chapter = nbformat.read(locations.NOTEBOOKS / "sc_ldgm.ipynb", 4)
    chapter.cells[0].source += "\n\nA [term](../pages/glossary.md#rate)."
    nbformat.write(standalone(chapter), tmp_path / "mine.ipynb")
    with opened(chromium, notebook_address, offline=False) as page:
        page.get_by_text("| Idle").wait_for()
        for words in ["Rate", "Reference 1"]:
            heading = page.locator(".jp-Notebook h3", has_text=re.compile(f"^{words}.?$"))
            heading.wait_for(state="attached", timeout=120_000)  # far cells are drawn when idle
            page.locator(f"a[href='#{words.replace(' ', '-')}']").first.click()
            expect(heading).to_be_in_viewport(timeout=30_000)
