"""`nearcap export`, and the way of each file back through `nearcap simulate ldpc`."""

import csv
import io
import re

import numpy as np
import pytest
import scipy.io
from click.testing import CliRunner

from nearcap.codes import Code, all_codes
from nearcap.ldpc import read_matrix
from nearcap_book.cli import main

SMALL = {
    "ldgm": {"n": 128, "k": 64, "rho": 0.1},
    "sc-ldgm": {"n": 64, "k": 32, "rho": 0.05, "memory": 2, "blocks": 6},
    "ara": {"n": 512},
    "nsira": {"n": 512},
    "aldpc": {"n": 512},
    "cr-ldpc": {"n": 512},
    "irregular-ldpc": {"n": 512, "k": 256},
    "dumer": {"m": 12},
}


@pytest.fixture
def nearcap(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(command, exit_code=0):
        result = CliRunner().invoke(main, command.split())
        assert result.exit_code == exit_code, result.stderr
        return result

    return run


def arguments(code):
    return " ".join([code, *(f"-p {name} {value}" for name, value in SMALL[code].items())])


def test_every_code_with_a_matrix_is_tried():
    sparse = {
        name for name, kind in all_codes().items() if kind.parity_check is not Code.parity_check
    }
    assert sparse == {*SMALL, "ldpc"}


@pytest.mark.parametrize("code", SMALL)
def test_both_formats_hold_the_drawn_matrix(nearcap, code):
    expected = all_codes()[code].read(SMALL[code]).parity_check(np.random.default_rng(7)).toarray()
    for options in ["--out h.mtx", "--out h.alist", "--out deep/U.ALIST --unpadded"]:
        nearcap(f"export {arguments(code)} --seed 7 {options}")
        assert np.array_equal(read_matrix(options.split()[1]).toarray(), expected)
    assert np.array_equal(scipy.io.mmread("h.mtx").toarray(), expected)


@pytest.mark.parametrize("code", SMALL)
def test_an_exported_code_keeps_its_rate_and_decodes(nearcap, code):
    advice = re.search(
        r"-p punctured_last \d+|$", nearcap(f"export {arguments(code)} --out h.mtx").stderr
    )
    settings = "--erasure 0,0.1,0.95 --max-frames 200 --workers 1"
    result = nearcap(f"simulate ldpc -p matrix h.mtx {advice[0]} {settings}")
    clean, light, heavy = (float(row["ber"]) for row in csv.DictReader(io.StringIO(result.stdout)))
    assert clean == 0 and light < 0.05 and heavy > 0.3

    def note_rate(rate):
        raise LookupError(rate)

    with pytest.raises(LookupError) as own:
        all_codes()[code].read(SMALL[code]).experiment(note_rate)
    k, sent = map(int, re.search(r"k = (\d+) message bits, (\d+) sent", result.stderr).groups())
    assert k / sent == pytest.approx(own.value.args[0])


def test_the_seed_chooses_the_code(nearcap, tmp_path):
    for name, seed in [("a", ""), ("b", "--seed 1"), ("c", "--seed 2")]:
        nearcap(f"export {arguments('ldgm')} --out {name}.alist {seed}")
    a, b, c = ((tmp_path / f"{name}.alist").read_bytes() for name in "abc")
    assert a == b != c
    for code, is_drawn in [("ldgm", True), ("dumer", False)]:
        said = nearcap(f"export {arguments(code)} --out d.mtx --seed 2 --unpadded").stderr
        assert ("--seed is not used" not in said) == is_drawn and "--unpadded is not used" in said


def test_it_converts_between_the_formats(nearcap, tmp_path):
    nearcap(f"export {arguments('ldgm')} --out a.alist")
    nearcap("export ldpc -p matrix a.alist --out b.mtx")
    nearcap("export ldpc -p matrix b.mtx --out c.alist")
    assert (tmp_path / "a.alist").read_bytes() == (tmp_path / "c.alist").read_bytes()


@pytest.mark.parametrize(
    ("command", "complaint"),
    [
        (
            "uncoded --out h.mtx",
            "must have a sparse parity-check matrix, as .*ldgm.* do, got 'uncoded'",
        ),
        ("ldmg --out h.mtx", "did you mean 'ldgm'"),
        ("ldgm --out h.txt", "the extension of --out must be one of '.alist', '.mtx', got '.txt'"),
        ("ldgm --out h.mtx --seed -1", "seed must be .*, got -1"),
        ("ldgm --out h.mtx -p rho nan", "rho must be a finite number, got nan"),
    ],
)
def test_a_refusal_writes_nothing(nearcap, tmp_path, command, complaint):
    assert re.search(complaint, nearcap(f"export {command}", exit_code=2).stderr)
    assert not list(tmp_path.iterdir())


def test_a_value_that_the_code_refuses_is_traced_to_its_line(nearcap, tmp_path):
    (tmp_path / "p.yaml").write_text("n: 64\nk: 70\n")
    result = nearcap("export ldgm -f p.yaml --out h.mtx", exit_code=2)
    assert "p.yaml, line 2: k must be an integer from 1 to 63, got 70" in result.stderr
