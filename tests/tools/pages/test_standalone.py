"""A downloaded notebook works with nothing of the book beside it."""

import importlib.util
import re
import subprocess
import sys
from pathlib import Path
from types import ModuleType
from urllib.parse import unquote

import nbformat
import pytest
from click.testing import CliRunner

from nearcap_book import locations
from nearcap_book.cli import main
from nearcap_book.site.standalone import REPOSITORY_VARIABLE, launch_links, standalone

GITHUB = "https://github.com/owner/name"
LINK = re.compile(r"\]\(([^)\s]*(?:#|\.md|\.ipynb|\.html|://)[^)\s]*)\)")


@pytest.fixture(autouse=True)
def no_repository(monkeypatch):
    monkeypatch.delenv(REPOSITORY_VARIABLE, raising=False)


def source_of(name):
    return nbformat.read(locations.NOTEBOOKS / f"{name}.ipynb", 4)


@pytest.mark.parametrize("name", locations.notebooks())
def test_every_link_leads_to_a_heading_or_to_the_web(name):
    alone, written = standalone(source_of(name)), "\n".join(c.source for c in source_of(name).cells)
    nbformat.validate(alone)
    text = "\n".join(cell.source for cell in alone.cells)
    headings = {"#" + h.replace(" ", "-") for h in re.findall(r"(?m)^#+ (.+)$", text)}
    inner = [unquote(link) for link in LINK.findall(text) if "://" not in link]
    assert set(inner) <= headings
    assert len(inner) >= len(re.findall(r"(?:glossary|bibliography)\.md#", written)) > 0
    assert "pip install nearcap" not in text and "github.com/owner" not in text


def installs(monkeypatch, is_missing, in_colab=False):
    """The commands that the install cell runs."""
    [cell] = [cell for cell in standalone(source_of("dumer")).cells[:2] if cell.cell_type == "code"]
    commands = []
    with monkeypatch.context() as patch:
        patch.setattr(subprocess, "run", lambda words, check: commands.append(words[1:]))
        if is_missing:
            patch.setattr(importlib.util, "find_spec", lambda name: None)
        if in_colab:
            patch.setitem(sys.modules, "google.colab", ModuleType("colab"))
        exec(cell.source, {})
    return commands


def test_the_first_cell_installs_only_what_is_missing_and_upgrades_nothing_in_colab(monkeypatch):
    monkeypatch.setenv(REPOSITORY_VARIABLE, f"{GITHUB}.git")
    pip = ["-m", "pip", "install", "-q"]
    assert installs(monkeypatch, is_missing=False) == []
    assert installs(monkeypatch, is_missing=True) == [[*pip, f"git+{GITHUB}"]]
    assert installs(monkeypatch, True, in_colab=True) == [[*pip, "--no-deps", f"git+{GITHUB}"]]
    colab, binder = launch_links("ara").values()
    assert colab.endswith("/github/owner/name/blob/notebooks/ara.ipynb")
    assert binder.endswith("/gh/owner/name/notebooks?labpath=ara.ipynb")


def test_with_no_address_there_are_no_buttons_and_the_cell_asks_for_a_path(monkeypatch):
    assert launch_links("ara") == {} and installs(monkeypatch, is_missing=False) == []
    with pytest.raises(ModuleNotFoundError, match="set `source`"):
        installs(monkeypatch, is_missing=True)


@pytest.mark.parametrize("address", ["owner/name", 'https://host/a"b', "git@github.com:a/b"])
def test_a_bad_address_is_named(monkeypatch, address):
    monkeypatch.setenv(REPOSITORY_VARIABLE, address)
    with pytest.raises(ValueError, match=f"{REPOSITORY_VARIABLE} must be like"):
        launch_links("ara")


def test_the_command_never_replaces_a_readers_notebook(tmp_path):
    (tmp_path / "ara.ipynb").write_text("mine")
    result = CliRunner().invoke(main, ["notebooks", "--out", str(tmp_path)])
    assert result.exit_code == 0 and "ara.ipynb" in result.stderr
    assert (tmp_path / "ara.ipynb").read_text() == "mine"
    assert {path.stem for path in tmp_path.iterdir()} == set(locations.notebooks())


def test_the_workflows_script_puts_the_copies_on_a_branch(tmp_path, monkeypatch):
    def git(*words):
        return subprocess.check_output(["git", *words], cwd=tmp_path, text=True)

    git("init", "-q", "--bare", "origin.git")
    git("init", "-q")
    git("remote", "add", "origin", str(tmp_path / "origin.git"))
    git("-c", "user.name=a", "-c", "user.email=", "commit", "-q", "--allow-empty", "-m", "first")
    monkeypatch.setenv(REPOSITORY_VARIABLE, GITHUB)
    script = Path(__file__).parents[3] / ".ci" / "publish-notebooks"
    subprocess.run(["bash", script, sys.executable], cwd=tmp_path, check=True)
    assert f"git+{GITHUB}" in git("-C", "origin.git", "show", "notebooks:dumer.ipynb")
    assert git("-C", "origin.git", "show", "notebooks:requirements.txt").endswith(f"{GITHUB}\n")
    assert not git("diff", "--cached", "--name-only")
