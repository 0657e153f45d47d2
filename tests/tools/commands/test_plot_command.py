"""`nearcap plot`: what it reads from each kind of file, and what it draws."""

import os
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import scipy
from click.testing import CliRunner

from nearcap._curves import drawing
from nearcap._curves.choice import Choice, rows_where
from nearcap._curves.files import read_table
from nearcap_book.cli import main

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
    return Choice().curves(rows_where([read_table(Path(name))], where))


@pytest.fixture
def drawn(nearcap, monkeypatch):
    """Plots a text as the file f. Gives each panel's points, the legend, and the notes."""
    figures = []
    monkeypatch.setattr(drawing, "save", lambda figure, path: figures.append(figure))

    def points(axes):
        lines = [line.get_xydata() for line in axes.lines if line.get_linestyle() != "None"]
        return [line[np.isfinite(line[:, 1])].tolist() for line in lines]

    def drawn(text, options=""):
        Path("f").write_text(text)
        said = nearcap(f"plot f --out a.svg {options}").stderr
        legend = [entry.get_text() for entry in figures[-1].legends[0].get_texts()]
        return {axes.get_ylabel(): points(axes) for axes in figures[-1].axes}, legend, said

    return drawn


def test_points_and_intervals_are_drawn_where_the_file_puts_them():
    fer, ber = drawing.draw(curves("ours.csv")).axes
    np.testing.assert_allclose(fer.lines[0].get_xydata(), [[1, 0.2], [2, 0.02], [3, np.nan]])
    bars = [[[1, 0.07], [1, 0.11]], [[2, 0.003], [2, 0.008]]]
    np.testing.assert_allclose(ber.collections[0].get_segments(), bars)


def test_a_trace_gets_exact_intervals_from_its_counts():
    [curve] = curves("trace.txt")
    rows = curve.rows
    assert curve.name == "Their $code$" and [row.number("ber") for row in rows] == [0.03, 0]
    for row, counts in zip(rows, [(100, 300), (0, 1000)], strict=True):
        exact = scipy.stats.binomtest(*counts).proportion_ci()
        assert (row.number("fer_low"), row.number("fer_high")) == pytest.approx(exact)


def test_a_trace_on_the_bec_is_drawn_against_erasures():
    Path("bec.txt").write_text(TRACE.replace("AWGN", "BEC").replace("Es/N0 | Eb/N0", "X | EP"))
    assert curves("bec.txt")[0].x == "erasure"


def test_labels_part_a_table_into_curves():
    found = curves("book.csv")
    words = ["run, m = 8", "run, m = 16", "bound, n = 64", "bound, n = 32"]
    assert [(it.name, len(it.rows)) for it in found] == [(f"book: {w}", 2) for w in words]
    [axes] = drawing.draw(found).axes
    assert axes.get_ylim()[0] == pytest.approx(1e-3)
    chosen = curves("book.csv", [("curve", "run"), ("M", "8.0"), ("m", "")])
    assert [len(curve.rows) for curve in chosen] == [2]


def test_no_curve_of_the_book_is_mixed_with_another(capsys):
    drawn = 0
    for path in FIGURES.glob("*/fig*.csv"):
        table = read_table(path)
        if table.rates and table.axes:  # not every figure is of error rates
            drawn += 1
            for it in Choice().curves([table]):
                assert len({row.number(it.x) for row in it.rows}) == len(it.rows), (path, it.name)
    assert drawn >= 10 and capsys.readouterr().err == ""


FER, BER = "frame error rate", "bit error rate"
FIRST, SECOND = [[1, 0.5], [2, 0.1], [3, 0.01]], [[1.25, 0.2], [2.25, 0.004], [2.75, 0.0004]]
RUNS = "1 0.5\n2 0.1\n3 0.01\n{}1.25 0.2\n2.25 0.004\n2.75 0.0004\n"


@pytest.mark.parametrize(
    "text, names",
    [
        ("# ebn0 fer\n# plain\n" + RUNS.format("\n\n# list of 8\n"), ["plain", "list of 8"]),
        ("ebn0 fer\n" + RUNS.format("\nwith a list of 8\n"), ["run 1", "with a list of 8"]),
        ("ebn0 fer\n" + RUNS.format("\n"), ["run 1", "run 2"]),
        ("ebn0 fer\n" + RUNS.format(""), ["run 1", "run 2"]),
    ],
    ids=range(4),
)
def test_two_runs_under_one_header_are_two_curves(drawn, text, names):
    panels, legend, said = drawn(text)
    assert panels == {FER: [FIRST, SECOND]} and legend == [f"f: {name}" for name in names]
    assert "a new run starts here, so 2 curves are drawn" in said


def test_tables_are_named_by_their_titles(drawn):
    text = "# block code\nebn0 fer\n" + RUNS.format("Chain, 2 blocks\nebn0 fer\n")
    assert drawn(text) == ({FER: [FIRST, SECOND]}, ["f: block code", "f: Chain, 2 blocks"], "")


@pytest.mark.parametrize(
    "text, points, remark",
    [
        ("ebn0,fer\n2,0\n3,0", [], "fer is 0 at 2 of 2 points"),
        ("ebn0,fer\n2,0.1\n3,0", [[2, 0.1]], "fer is 0 at 1 of 2 points"),
        ("ebn0,fer,frame_errors\n2,0,0", [], "fer is 0 at every point"),
        ("ebn0,fer\n1,0.94\n2,0.9\n3,1.84", [[1, 0.94], [2, 0.9]], "line 4: fer is 1.84, and"),
        ("a,ebn0,fer\n,1,0.2\n,2,0.1\nTotal,3,0.3", [[1, 0.2], [2, 0.1]], "'Total' is left out"),
        ("ebn0,fer\n1,0.2\n2,0.1\nSum,0.3", [[1, 0.2], [2, 0.1]], "'Sum' is left out"),
        ("ebn0,fer\n1,0.5\n3,0.1\n2,0.01", [[1, 0.5], [2, 0.01], [3, 0.1]], "turns back"),
    ],
    ids=range(7),
)
def test_what_is_missing_or_doubtful_gets_a_note(drawn, text, points, remark):
    panels, _, said = drawn(text)
    assert panels == {FER: [points]} and remark in said


def test_the_last_report_on_a_running_point_is_drawn(drawn):
    running = "-1.01 | 2.00 || {} | 90 | 20 | 1e-03 | 0.1 || 00h00'00  *\n"
    start = TRACE[: TRACE.index("  -1.01")]
    panels, _, _ = drawn(start + running.format(200) + running.format(400))
    assert panels[FER] == [[[1, 1 / 3], [2, 0.05]]]


DIGITISED = "Plain,,List,\nX,Y,X,Y\n1,0.5,1.25,0.2\n2,0.1,2.25,0.004\n3,0.01,2.75,0.0004\n,,,\n"
DECODERS = "crossover,bp_ber,bp_fer,flip_fer\n0.02,0.001,0.02,0.6\n0.04,0.009,0.12,0.9\n"


def test_any_columns_can_be_chosen(drawn):
    options = "--x 1 --y 2 --x 3 --y 4 --rate fer --label plain --label list"
    assert drawn(DIGITISED, options) == ({FER: [FIRST, SECOND]}, ["plain", "list"], "")
    panels, legend, _ = drawn(DECODERS, "--y FLIP_FER --y 2")
    assert panels == {FER: [[[0.02, 0.6], [0.04, 0.9]]], BER: [[[0.02, 0.001], [0.04, 0.009]]]}
    assert legend == ["f: flip_fer", "f: bp_ber"]
    assert drawn(OURS, "--y bit_errors")[0] == {"bit_errors": [[[1, 900], [2, 50]]]}
    assert drawn("a;b\n1,003;-2,5\n2;3", "--x a --y b")[0] == {"b": [[[1.003, -2.5], [2, 3]]]}


@pytest.mark.parametrize(
    "text",
    [
        "1\t0.5\n2\t0.1\n3\t1e-002",
        "1,0; 0,5\n2,0; 0,1\n3,0; 0,01",
        "1,0 0,5\n2,0 0,1\n3,0 0,01",
        "Run 7 of 9 in May\n\n1, 0.5\n2, 0.1\n3, 0.01\n\nEnded at 12, on 3 cores",
        "# gain  lost words\n# (dB)  (all)\n1 0.5\n2 0.1\n3 0.01",
        "run,gain,wer\n7,1,0.5\n8,2,0.1\n9,3,0.01",
        "code,gain,lost\nA,1,0.5\nA,2,0.1\nA,3,0.01",
        f"Eb_over_N0,fer,{','.join(f'BER_{i}' for i in range(99))}\n1,0.5\n2,0.1\n3,0.01",
    ],
    ids=range(8),
)
def test_the_advice_is_short_and_works(drawn, nearcap, text):
    Path("f").write_text(text)
    refusal = nearcap("plot f --out a.svg", status=2).stderr
    panels, _, said = drawn(text, refusal.partition("as in ")[2])
    assert [*panels.values()] == [[FIRST]] and len(refusal) < 250 and len(said) < 250


@pytest.mark.parametrize("word", ["nan", "NaN", "NA", "#N/A", "-"])
def test_a_missing_rate_is_left_out_with_a_note(drawn, word):
    panels, _, said = drawn(f"ebn0,fer,ber\n1,0.5,0.1\n2,{word},0.01\n3,0.01,0.001")
    assert panels == {FER: [[[1, 0.5], [3, 0.01]]], BER: [[[1, 0.1], [2, 0.01], [3, 0.001]]]}
    assert f"line 3: fer is {word}" in said


@pytest.mark.parametrize("options", ["--y 2", "--y 2 --rate fer"])
@pytest.mark.parametrize("name, values", [("FER (%)", [0.9, 0.5]), ("log10(FER)", [-1, -2.5])])
def test_a_rescaled_rate_keeps_its_own_axis(drawn, name, values, options):
    panels, _, _ = drawn(f"ebn0,{name}\n1,{values[0]}\n2,{values[1]}", options)
    assert panels == {name: [[[1, values[0]], [2, values[1]]]]}


def test_a_table_that_may_have_its_curves_in_rows_gets_a_note(drawn):
    assert "transposed" in drawn("0 1 2 3\n0.1 0.05 0.01 0.001", "--x 1 --y 2")[2]
    assert not drawn("1 0.5 0.1\n2 0.1 0.01", "--x 1 --y 2")[2]


def test_a_figure_of_the_book_is_found_by_its_name(drawn):
    _, legend, _ = drawn(OURS, "sc_ldgm/fig03 --where curve simulation --where rho 0.01")
    assert legend == ["f", "sc_ldgm/fig03"]


def test_a_file_with_no_header_is_drawn_over_one_of_ours(drawn):
    panels, legend, said = drawn("1 0.5\n2 0.1\n3 0.01", "ours.csv --x 1 --y 2 --rate fer")
    assert panels == {FER: [FIRST, [[1, 0.2], [2, 0.02]]]} and legend == ["f", "ours"]
    assert "ours.csv is drawn from its own named columns" in said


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
        ("", "", "bad: expected a table of numbers"),
        ("1 0.1\n2 0.01", "", "bad has 2 columns without names"),
        ("1 0.1\n2 0.01", "--x 1 --y 3", "--y must be the name of a column, or its number from 1"),
        ("1 0.1\n2 0.01", "--x 1 --y 2", "say with --rate fer or --rate ber"),
        ("1 0.1\n2 0.01", "--x 1 --x 2 --y 2", "--x must be given once, or once for each --y"),
        ("esn0,lost\n1,0.1", "--x 1 --y 2 --rate fer", "one quantity, got ebn0_db and esn0_db"),
        ("ebn0,bp_ber\n1,0.1", "--y bp_ber --rate fer", "--rate must agree with the column"),
        ("ebn0,fer\n1,50", "", "bad must have a row with ebn0_db and fer"),
        ('{"ebn0": [1, 2], "fer": [0.1, 0.01]}', "", "bad: this is JSON"),
        ("# name: ber\n# type: matrix\n0.1 0.01", "", "bad: this is Octave's text format"),
        ("%PDF-1.4", "", "bad: this is a PDF or a picture. A curve is"),
        ("ebn0_db,fer\n1,0,1", "", "line 2: a row must have 2 cells, as line 1 has, got 3"),
        ("ebn0_db,fer\n1,0.1\n2;0.01", "", "line 3: expected a row like the header"),
        ("snr,fer\n1,0.1\nsnr,ser\n1,0.2", "", "line 3: expected a row like the header"),
        ("ebn0_db,fer\n#REF!,0.1", "", "line 2: ebn0_db must be a number, got '#REF!'"),
        ("ebn0_db fer n\n1 0.1 8\n2 8", "", "line 3: a row must have 3 cells"),
        ("ebn0_db,FER (%)\n1,10", "", "bad has ebn0_db, FER (%). Choose"),
        (OURS.splitlines()[0], "", "must have a row with ebn0_db"),
        (OURS + "4,1", "", "bad, line 5: a row must have 11 cells, as line 1 has, got 2"),
        (OURS.replace("0.02,", "lost,"), "", "bad, line 2: fer must be a number"),
        (OURS.replace("0.012", "0.5"), "", "line 2: fer must lie between"),
        (OURS.replace("ebn0_db", "erasure"), "", "ours.csv has ebn0_db; bad has erasure"),
        (TRACE.replace("| 100 |", "| 400 |"), "", "Error: bad, line 11: FE must be at most FRA"),
        (BOOK, "--where curve rum", "no curve with the value 'rum'; there are run, bound"),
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
