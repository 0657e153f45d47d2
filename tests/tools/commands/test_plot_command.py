"""`nearcap plot`: what it reads from each kind of file, and what it draws."""

import contextlib
import os
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import scipy
from click.testing import CliRunner

from nearcap_book.cli import main, overlay
from nearcap_book.cli.curve_files import RATES, read_table

FIGURES = Path(__file__).parents[3] / "figures"
OURS = """ebn0_db,frames,frame_errors,bit_errors,ber,ber_low,ber_high,fer,fer_low,fer_high,units
2,1000,20,50,0.005,0.003,0.008,0.02,0.012,0.031,1000
1,1000,200,900,0.09,0.07,0.11,0.2,0.17,0.23,1000
3,1000,0,0,0,0,0.004,0,0,0.004,1000
"""
BOOK = """curve,m,k,ebn0_db,fer,frame_errors,n
run,8,3,1,0.5,50,
run,8,4,2,0.1,10,
run,16,7,3,0.4,40,
run,16,8,4,0.3,30,
bound,,,1,0.1,,64
bound,,,2,1e-40,,64
bound,,,1,0.2,,32
bound,,,2,0.01,,32
"""
TRACE = """[metadata]
title=Their $code$

[trace]
# * Channel ------
#    ** Type = AWGN
# ------|-------||------|-----|-----|----------|----------||--------
# Es/N0 | Eb/N0 ||  FRA |  BE |  FE |      BER |      FER ||   ET/RT
#  (dB) |  (dB) ||      |     |     |          |          || (hhmmss)
  -2.01 |  1.00 ||   70 | 200 |  30 | 2.86e-02 | 4.29e-01 || 00h00'00  *\r\
\x1b[1m  -2.01 |  1.00 ||  300 | 900 | 100 | 3.00e-02 | 3.33e-01 || 00h00'00\x1b[0m
  -1.01 |  2.00 || 1000 |   0 |   0 | 1.00e-05 | 1.00e-03 || 00h00'01  x
# End of the simulation.
"""


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"ours.csv": OURS, "book.csv": BOOK, "trace.txt": TRACE}.items():
        Path(name).write_text(text)


def curves(name, where=()):
    table = read_table(Path(name))
    return overlay.curves_of(table, overlay.shared_axis([table], None), RATES, where)


def test_points_and_intervals_are_drawn_where_the_file_puts_them():
    fer, ber = overlay.draw(curves("ours.csv"), "ebn0_db", RATES, None).axes
    np.testing.assert_allclose(fer.lines[0].get_xydata(), [[1, 0.2], [2, 0.02], [3, np.nan]])
    bars = [[[1, 0.07], [1, 0.11]], [[2, 0.003], [2, 0.008]]]
    np.testing.assert_allclose(ber.collections[0].get_segments(), bars)


def test_a_trace_gets_exact_intervals_from_its_counts():
    [(label, rows)] = curves("trace.txt")
    assert label == "Their $code$" and [row.number("ber") for row in rows] == [0.03, 0]
    for row, counts in zip(rows, [(100, 300), (0, 1000)], strict=True):
        exact = scipy.stats.binomtest(*counts).proportion_ci()
        assert (row.number("fer_low"), row.number("fer_high")) == pytest.approx(exact)


def test_a_trace_on_the_bec_is_drawn_against_erasures():
    Path("bec.txt").write_text(TRACE.replace("AWGN", "BEC").replace("Es/N0 | Eb/N0", "X | EP"))
    assert overlay.shared_axis([read_table(Path("bec.txt"))], None) == "erasure"


def test_labels_part_a_table_into_curves():
    found = curves("book.csv")
    words = ["run, m = 8", "run, m = 16", "bound, n = 64", "bound, n = 32"]
    assert [(label, len(rows)) for label, rows in found] == [(f"book: {w}", 2) for w in words]
    [axes] = overlay.draw(found, "ebn0_db", RATES, None).axes
    assert axes.get_ylim()[0] == pytest.approx(1e-3)
    chosen = curves("book.csv", [("curve", "run"), ("m", "8"), ("m", ""), ("other", "1")])
    assert [len(rows) for _, rows in chosen] == [2]


def test_no_curve_of_the_book_is_mixed_with_another():
    drawn = 0
    for path in FIGURES.glob("*/fig*.csv"):
        found = []
        with contextlib.suppress(ValueError):  # not every figure is of error rates
            found, x = curves(path), overlay.shared_axis([read_table(path)], None)
        for label, rows in found:
            assert len({row.number(x) for row in rows}) == len(rows), (path, label)
        drawn += bool(found)
    assert drawn >= 10


@pytest.mark.parametrize("extension, notes", [("svg", 0), ("png", 1)])
def test_any_name_of_a_file_gives_a_figure(nearcap, recwarn, extension, notes):
    names = [os.fsdecode(b"pr\xfcf.csv"), "曲线\x1b.csv"]
    for name in names:
        Path(name).write_text(OURS)
    said = nearcap(f"plot --rate FER --out a.{extension}", *names).stderr
    assert len(said.splitlines()) == notes and not recwarn.list
    if extension == "svg":
        texts = {"".join(node.itertext()).strip() for node in ElementTree.parse("a.svg").iter()}
        assert {"prüf", "曲线"} <= texts


def test_labels_stay_text():
    labels = ["$\\nonsense{$", "_<b>&", "third"]
    arguments = [
        "plot",
        "ours.csv",
        "trace.txt",
        "book.csv",
        "--out",
        "new/all.svg",
        "--rate",
        "fer",
    ]
    arguments += ["--title", "$5 or $6", *(word for text in labels for word in ("--label", text))]
    assert CliRunner().invoke(main, arguments).exit_code == 0
    texts = {"".join(node.itertext()).strip() for node in ElementTree.parse("new/all.svg").iter()}
    assert {*labels[:2], "third: run, m = 8", "$5 or $6", "frame error rate"} <= texts
    assert "bit error rate" not in texts


@pytest.mark.parametrize(
    ("text", "options", "complaint"),
    [
        ("", "", "bad: expected a table with a column fer, bler or ber"),
        ("1 0.1\n2 0.01", "", "seems to be a table without a header"),
        ("%PDF-1.4", "", "bad: this is a PDF or a picture. A curve is"),
        ("ebn0_db,fer\n1,0,1", "", "line 2: a row must have 2 cells, as line 1 has, got 3"),
        ("ebn0_db,fer\n1,0.1\n2;0.01", "", "line 3: expected a row like the header"),
        ("snr,fer\n1,0.1\nsnr,ser\n1,0.2", "", "line 3: expected a row like the header"),
        ("ebn0_db,fer\n#REF!,0.1", "", "line 2: ebn0_db must be a number, got '#REF!'"),
        ("ebn0_db fer n\n1 0.1 8\n2 8", "", "line 3: a row must have 3 cells"),
        ("ebn0_db,FER (%)\n1,10", "", "got the first line 'ebn0_db,FER (%)'"),
        (OURS.splitlines()[0], "", "must have a row with ebn0_db"),
        (OURS + "4,1", "", "bad, line 5: a row must have 11 cells, as line 1 has, got 2"),
        (OURS.replace("0.02,", "nan,"), "", "bad, line 2: fer must be a number"),
        (OURS.replace("0.012", "0.5"), "", "line 2: fer must lie between"),
        (OURS.replace("ebn0_db", "erasure"), "", "ours.csv has ebn0_db; bad has erasure"),
        (TRACE.replace("| 100 |", "| 400 |"), "", "Error: bad, line 11: FE must be at most FRA"),
        (BOOK, "--where curve rum", "did you mean 'run'"),
        (BOOK, "--rate ber", "bad must have a row with ebn0_db and ber"),
        (OURS, "--label one", "--label must be given for each of 2 files"),
        (OURS, "absent.csv", "absent.csv must be a file that can be read"),
    ],
    ids=lambda value: value[-20:],
)
def test_bad_input_is_named_and_nothing_is_written(text, options, complaint):
    Path("bad").write_text(text)
    result = CliRunner().invoke(main, f"plot ours.csv bad --out all.png {options}".split())
    assert result.exit_code == 2 and complaint in result.stderr
    assert not Path("all.png").exists()
