"""Every chapter, simulated with a reader's own parameters. Plain `pytest` passes over this file,
which takes minutes; `make check-reruns` runs it."""

import re
from pathlib import Path

import pytest

from nearcap.parameters._yaml import read_file
from nearcap_book import locations, runner, text
from nearcap_book.parameters import chapter_model


@pytest.mark.parametrize("paper", locations.papers())
def test_changed_parameters_change_figures_and_turn_no_verdict(paper):
    changes = read_file(Path(__file__).with_name(paper) / "changed_parameters.yaml")
    run = runner.execute(paper, chapter_model(paper).read(changes | {"workers": 1}))
    committed = locations.COMMITTED_FIGURES / paper

    def column(name, key, value):
        fresh = text.parse_csv(run.files[name])
        recorded = text.read_csv(committed / name)
        return [{row[key]: row[value] for row in rows} for rows in (fresh, recorded)]

    fresh, recorded = column("claims.csv", "id", "verdict")
    assert all(verdict in ("undecided", recorded.get(name)) for name, verdict in fresh.items())
    fresh, _ = column("claims.csv", "id", "recomputed")
    assert any(result.startswith("We do not judge it, because") for result in fresh.values())

    fresh, recorded = column("captions.csv", "name", "caption")
    reworded = [name for name in fresh if fresh[name] != f"{recorded.get(name)} (Quick profile.)"]
    assert len(reworded) >= 2
    assert any(
        run.files[f"{name}.svg"] != (committed / f"{name}.svg").read_bytes()
        for name in reworded
        if f"{name}.svg" in run.files
    )
    said = [
        output.get("data", {}).get("text/markdown", "")
        for cell in run.notebook.cells
        for output in cell.get("outputs", [])
    ]
    assert not re.findall(r".{0,60}\bnan\b", "\n".join(said))
