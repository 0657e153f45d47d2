"""The manual's pages on `nearcap simulate`, against the program."""

import math
import re
from pathlib import Path

import pytest

from nearcap.codes import all_codes
from nearcap.ldpc import read_matrix, write_matrix
from nearcap_book.cli.simulate import simulate

DOCS = Path(__file__).parents[3] / "docs"
PAGE, CODES, FILES = (
    (DOCS / f"{it}.md").read_text("utf-8") for it in ["own-code", "codes", "files"]
)


def block(language, page=PAGE, holding=""):
    blocks = re.findall(f"```{language}\n(.*?)```", page, re.DOTALL)
    return next(text for text in blocks if holding in text)


def test_the_table_of_codes_is_complete():
    table = CODES.partition("\n## ")[0]
    listed = {
        code: set(re.findall(r"`(.+?)`", parameters))
        for codes, parameters in re.findall(r"^\| (`.*?) \|.*?\|(.*?)\|", table, re.MULTILINE)
        for code in re.findall(r"`(.+?)`", codes)
    }
    assert listed == {name: set(kind.model_fields) for name, kind in all_codes().items()}


def test_the_table_of_options_is_complete():
    options = {option.opts[0] for option in simulate.params} - {"code"}
    assert set(re.findall(r"(?:^\||`,) `(--?[a-z][\w-]*) [A-Z]", PAGE, re.MULTILINE)) == options


def test_the_guide_to_adding_a_paper_imports_what_exists():
    guide = (DOCS / "adding-a-paper.md").read_text("utf-8")
    imports = re.findall(r"^from nearcap(?!.*example).*", guide, re.MULTILINE)
    exec("\n".join(imports), names := {})
    assert all(hasattr(names["Chapter"], call) for call in re.findall(r"chapter\.(\w+)\(", guide))


def test_the_three_sample_files_hold_one_matrix(tmp_path):
    lines = block("text", FILES).splitlines()
    second, third = lines[0].index("%%"), lines[0].rindex("4 2 1")
    for part in [slice(second), slice(second, third), slice(third, None)]:
        (tmp_path / "sample").write_text("\n".join(line[part] for line in lines))
        assert read_matrix(tmp_path / "sample").toarray().tolist() == [[1, 1, 1, 0], [0, 1, 0, 1]]


def test_the_repetition_code_fails_as_a_majority_vote_does():
    program = block("python", holding="class Repetition")
    exec(program.replace("crossover=", "workers=1, crossover="), names := {})
    for row in names["one"].rows + names["several"].rows[:2]:
        p = row["crossover"]
        exact = 3 * p**2 - 2 * p**3
        assert row["ber"] == pytest.approx(exact, abs=4 * math.sqrt(exact / 100 / row["frames"]))


def test_the_experiment_gives_the_error_rate_of_two_fading_branches(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_matrix("code.alist", [[1, 1]])
    names = {"__name__": "__main__"}
    program = block("python", holding="RayleighFading")
    exec(program.replace("seed=1", "seed=1, workers=1, cache='.'"), names)
    for db, estimate in zip(names["decibels"], names["estimates"], strict=True):
        branch_snr = 10 ** (db / 10) / 2
        mu = math.sqrt(branch_snr / (1 + branch_snr))
        expected = (1 - mu) ** 2 * (2 + mu) / 4
        assert estimate.ber == pytest.approx(
            expected, abs=4 * math.sqrt(expected / estimate.frames)
        )
