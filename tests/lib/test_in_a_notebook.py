"""What a reader sees in a fresh kernel, under any front end."""

from pathlib import Path

import nbformat
import numpy as np
from nbclient import NotebookClient

from nearcap.montecarlo.simulator import RUNNER_VARIABLE
from nearcap_papers.sc_ldgm import Ensemble

OWN_CODE = """
import nearcap
class Plain:
    k = n = 100
    def encode(self, bits): return bits
    def decode(self, llr): return llr < 0
curve = nearcap.simulate(Plain(), erasure=[0.1, 0.2], workers=2)
curve
"""
UNDER_THE_RUNNER = f"""
import os
os.environ["{RUNNER_VARIABLE}"] = "1"
again = nearcap.simulate(Plain(), erasure=[0.1, 0.2], workers=1)
assert again.rows == curve.rows
"""


def test_progress_a_table_and_pictures_show(monkeypatch):
    for name in ["JPY_SESSION_NAME", "MPLBACKEND", RUNNER_VARIABLE]:
        monkeypatch.delenv(name, raising=False)
    sources = [OWN_CODE, "ax = curve.plot()", "ax = curve.plot(rate='fer')", UNDER_THE_RUNNER]
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, sources)])
    table, *pictures, quiet = (cell.outputs for cell in NotebookClient(notebook).execute().cells)
    assert "0.0/2 points" in table[0].text and "<th>ber_high</th>" in table[-1].data["text/html"]
    assert [["image/png" in it.data for it in outputs] for outputs in pictures] == [[True]] * 2
    assert quiet == []


def test_the_min_sum_of_the_tutorial_follows_its_definition():
    cells = nbformat.read(Path(__file__).parents[2] / "notebooks/tutorial.ipynb", 4).cells
    exec(next(cell.source for cell in cells if "class MinSum" in cell.source), names := {})
    decoder = names["MinSum"](Ensemble(40, 20, 0.3).draw(1), scale=0.5)
    incoming = np.random.default_rng(0).integers(-9, 10, (len(decoder.bit), 3))  # with ties
    for edge, answer in enumerate(decoder.answers(incoming)):
        others = incoming[
            (decoder.check == decoder.check[edge]) & (np.arange(len(incoming)) != edge)
        ]
        assert answer.tolist() == (np.sign(others).prod(0) * np.abs(others).min(0) / 2).tolist()
