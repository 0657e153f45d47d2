import shutil
from pathlib import Path

import nbformat
import pytest
from click.testing import CliRunner

import nearcap_papers
from nearcap import _jit
from nearcap.channels import AWGN
from nearcap.codes import all_codes
from nearcap_book import locations
from nearcap_book.cli import main
from processes import copy_library

TOY = Path(__file__).parent / "toy"
all_codes()  # defines the kernels now, so that none is kept in the passing cache of one test


def toy_notebook():
    notebook = nbformat.v4.new_notebook()
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "3", "language": "python"}
    for text in (TOY / "notebook.txt").read_text().split("%% ")[1:]:
        heading, _, source = text.partition("\n")
        kind, *tags = heading.split()
        new_cell = getattr(nbformat.v4, f"new_{kind}_cell")
        notebook.cells.append(new_cell(source.strip(), metadata={"tags": tags}))
    return notebook


@pytest.fixture(scope="session")
def toy_sources(tmp_path_factory):
    root = tmp_path_factory.mktemp("toy book")
    shutil.copytree(TOY, copy_library(root / "lib") / "nearcap_papers" / "toy")
    for name in ["_config.yml", "references.bib", "_static", "pages"]:
        source = locations.SOURCES / name
        if source.exists():
            (shutil.copytree if source.is_dir() else shutil.copy)(source, root / name)
    (root / "notebooks").mkdir()
    return root


@pytest.fixture(scope="session")
def lend_kernels():
    """Copies the compiled noise into a new cache, so that processes do not each compile it."""
    AWGN(1).transmit([0], 1)
    folder = _jit.compiled_folder("nearcap.channels._noise")

    def lend(*caches):
        for cache in caches:
            copy = cache / "compiled" / folder.name
            shutil.copytree(folder, copy, ignore=shutil.ignore_patterns(".*"), dirs_exist_ok=True)

    return lend


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NEARCAP_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def toy(toy_sources, cache, lend_kernels, tmp_path, monkeypatch):
    """A checkout whose one paper is `toy`, for this process and those that it starts."""
    lend_kernels(cache, tmp_path / "empty")  # the second is for a run that must find no counts
    nbformat.write(toy_notebook(), toy_sources / "notebooks" / "toy.ipynb")
    contents = "format: jb-book\nroot: index\nchapters:\n- file: notebooks/toy\n"
    (toy_sources / "_toc.yml").write_text(contents)
    for name in ["figures", "_build"]:
        shutil.rmtree(toy_sources / name, ignore_errors=True)
    monkeypatch.setattr(locations, "SOURCES", toy_sources)
    monkeypatch.setattr(locations, "NOTEBOOKS", toy_sources / "notebooks")
    monkeypatch.setattr(locations, "COMMITTED_FIGURES", toy_sources / "figures")
    folder = toy_sources / "lib" / "nearcap_papers"
    monkeypatch.setattr(nearcap_papers, "__path__", [*nearcap_papers.__path__, str(folder)])
    monkeypatch.setenv("PYTHONPATH", str(toy_sources / "lib"))
    monkeypatch.chdir(toy_sources)
    return toy_sources


@pytest.fixture
def nearcap(cache):
    """Runs the command in this process. Text is split at spaces; `*rest` is passed as it is."""

    def invoke(words, *rest, status=0):
        arguments = [*words.split(), *map(str, rest)]
        result = CliRunner().invoke(main, arguments, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return invoke
