"""Curves as people save them: each way gives the clean file's points, or says what it drops."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nearcap._curves.choice import Choice
from nearcap._curves.files import read_table
from nearcap._curves.tables import RATES

CLEAN = "ebn0_db,ber,fer\n-0.5,0.025,0.5\n1.25,1.5e-05,0.002\n"
POINTS = [(-0.5, 0.5, 0.025), (1.25, 0.002, 1.5e-5)]
TRACE = """# Eb/N0 || FRA | BE | FE | BER | FER || SIM_THR | ET/RT
# (dB) || | | | | || (Mb/s) | (hhmmss)
-0.50 || 200 | 500 | 100 | 2.50e-02 | 5.00e-01 || 0.25 | 00h00'00
1.25 || 50000 | 75 | 100 | 1.50e-05 | 2.00e-03 || 0.25 | 00h00'01
"""


@pytest.fixture(scope="module")
def curves(tmp_path_factory):
    path = tmp_path_factory.mktemp("curves") / "c.csv"

    def curves(content, columns=("ebn0_db", *RATES)):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        found = Choice().curves([read_table(path)])
        return {it.name: [tuple(map(row.number, columns)) for row in it.rows] for it in found}

    return curves


def under(header):
    return CLEAN.replace("ebn0_db,ber,fer", header)


SAVED = {
    **{mark: CLEAN.replace(",", mark) for mark in [";", "\t", "|", "  ", ", ", " ;\t"]},
    **{f"0,5{mark}": CLEAN.replace(",", mark).replace(".", ",") for mark in ";\t "},
    **{name: CLEAN.encode(name) for name in ["utf-8-sig", "utf-16", "utf-16-be"]},
    "capitals": under("EbN0,BER,FER"),
    "words": under('"Eb/No, in dB",Bit error rate (BER),Block Error Rate'),
    "bler": under("E_b/N_0 [dB],ber,BLER"),
    "quoted commas": 'ebn0,ber,fer\n"−0,5","0,025",50%\n"1,25","1,5E-05","0,002"',
    "title": "FER vs Eb/N0\nSeed 5\nBER, FER\n\n" + CLEAN,
    "details": "sep=,\nExported,2024\n# fer, ber\n" + CLEAN,
    "units": under("ebn0,ber,fer\n(dB),,"),
    "savetxt": under("# FER measured\n# ebn0 ber fer\n# FER of it all"),
    "gnuplot": "# Eb/N0 (dB)  BER  FER\n-0.5 0.025 0.5\n# FER drops here\n1.25\t1.5e-05 0.002 # ok",
    "aligned by tabs": "ebn0\t\tber\tfer\n-0.5\t0.025\t\t\t0.5\n1.25\t1.5e-05\t0.002",
    "Markdown": "|ebn0|ber|fer|\n|--|--|--|\n|-0.5|0.025|0.5|\n|1.25|1.5e-05|0.002|",
    "pandas": ",ebn0,ber,fer,\n0,-0.5,0.025,0.5,\n1,1.25,1.5e-05,0.002\n,,,,",
    "commented rows": CLEAN + '#2,0.1,0.1\n  % 3,0.1,0.1\n"# 4",0.1,0.1\n,# 5,1\n// 6,0.1,0.1',
    "commented header": CLEAN.replace("\n1.25", "\n# ebn0_db,fer,ber\n1.25"),
    "empty rows": CLEAN.replace("\n", "\n\n"),
    "header by hand": under("ebn0_db,ber,fer").replace(",0", "\t0").replace(",1", "\t1"),
    "digitised": "ebn0_db,ber,fer\n-0,5; 0,025; 0,5\n1,25; 1,5e-05; 0,002",
    "aligned names": "# Eb/N0 [dB]  BER  FER  bits sent\n-0.5 0.025 0.5 9\n1.25 1.5e-05 0.002 9",
    "aligned names over commas": "A (40,20) code\n\nEb/N0 (dB)  BER  FER  all frames\n"
    " -0.5,  0.025,  0.5,  100\n 1.25,  1.5e-05,  0.002,  500\n\n\nBy a search\nMarch 2020",
    "rows end in semicolons": "Eb/N0 (dB) BER FER\n-0.5, 0.025, 0.5;\n1.25, 1.5e-05, 0.002;\n"
    "\nSimulated in March, 2020",
    "trace": TRACE,
    "pasted trace": TRACE[1:],
    "trace without any #": (TRACE + "# End of the 1st simulation").replace("#", ""),
    "trace with a comment": TRACE + " # 2.0 || 100 | 900 | 90 | 9e-2 | 9e-1 || 0.25 | 00h00'00",
    "trace with a short row": TRACE.replace(" | 00h00'01", "").replace(" || 0.25\n", " x\n"),
    "trace from a sheet": "Eb/N0;FRA;FE;BER\n-0,5;200;100;0,025\n1,25;50.000;100;1,5E-5",
    "trace without counts": TRACE.replace("200 | 500 | 100", "0 | 0 | 0"),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_curve_is_the_same_however_it_was_saved(curves, capsys, way):
    assert curves(SAVED[way]) == {"c": POINTS}
    assert capsys.readouterr().err == ""


@given(
    st.dictionaries(st.integers(-2000, 2000), st.floats(0, 1), min_size=1, max_size=4),
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), (" ", ","), ("|", ".")]),
)
def test_any_numbers_come_back(curves, points, marks):
    rows = [f"{x / 1000:.3f}_{y}".replace(".", marks[1]) for x, y in points.items()]
    text = "\n".join(["ebn0_fer", *rows]).replace("_", marks[0])
    assert curves(text, ["ebn0_db", "fer"]) == {
        "c": sorted((x / 1000, y) for x, y in points.items())
    }


def test_a_thousand_errors_get_their_interval(curves):
    trace = "# Eb/N0 || FRA | BE | FE | BER | FER\n6.0 || 2.00e+08 | 7000 | 1000 | 3.5e-07 | 5e-06"
    [[interval]] = curves(trace, ["fer_low", "fer_high"]).values()
    assert interval == pytest.approx((938.97 / 2e8, 1063.95 / 2e8), rel=1e-4)  # Poisson's limits


def test_a_repeated_point_does_not_part_a_curve(curves):
    again = "1.25 || 60000 | 75 | 100 | 1e-05 | 1e-03 || 0.5 | 00h00'01\n"
    assert [*map(len, curves(TRACE + again + again.replace("1.25", "2")).values())] == [4]
    for counter in ["stalls", "inactivations"]:
        text = f"ebn0_db,fer,units,{counter}\n1,0.5,9,3\n2,0.1,9,3\n2,0.2,9,0\n3,0.01,9,0"
        assert [*map(len, curves(text).values())] == [4]


def test_appended_files_are_curves_of_their_own(curves):
    other = "uncoded: k = 2 bits, 2 sent\n\ufeffFER;Eb/N0;BER\n0,5;-0,5;0,025\n0,002;1,25;1,5e-5\n"
    assert curves(CLEAN + CLEAN + other) == dict.fromkeys(
        ["c: table 1", "c: table 2", "c: uncoded: k = 2 bits, 2 sent"], POINTS
    )
    found = curves(f"title=one\n{TRACE}[metadata]\ntitle=2nd\n{TRACE}")
    assert found == {"c: one": POINTS, "c: 2nd": POINTS}


def test_labels_keep_what_looks_like_a_comment_or_a_separator(curves):
    text = 'code,ebn0_db,fer\nrun 5 #2,1,0.1\n"95% of (3,6)\nLDPC",1,0.2\nFER,1,0.3'
    assert [*curves(text)] == ["c: run 5 #2", "c: 95% of (3,6)\nLDPC", "c: FER"]


@pytest.mark.parametrize(
    "name, values", [("channel", ["AWGN", "fading"]), ("target_fer", [0.1, 1e-3])]
)
def test_a_label_is_taken_for_no_axis_and_no_rate(curves, capsys, name, values):
    rows = [f"{value},{x},0.{3 - x}" for value in values for x in (1, 2)]
    assert [*map(len, curves("\n".join([f"{name},ebn0_db,fer", *rows])).values())] == [2, 2]
    assert capsys.readouterr().err == ""


def test_an_optical_trace_has_its_own_axis(curves):
    assert curves(TRACE.replace("Eb/N0", "ROP"), ["rop_db"]) == {"c": [(-0.5,), (1.25,)]}


@pytest.mark.parametrize(
    "text, remark",
    [
        ("ebn0,bler,fer\n1,0.2,0.1", "and not bler (column 2)"),
        ("ebn0,fer,fer\n1,0.1,0.2", "and not fer (column 3)"),
        ("ebn0,SER,fer,BER (list)\n1,0.3,0.1,0.2", "and not SER, BER (list)"),
        ("ebn0,theory,fer\n1,0.2,0.1\n2,0.1,\n3,1e-3,", "and not theory"),
        ("ebn0,fer\n1,0.1\n,0.2", "line 3: rows with no ebn0_db are not drawn, 1 in all"),
        ("ebn0,fer,code\n1,0.1,Télécom".encode("cp1252"), "read as Windows-1252"),
    ],
)
def test_nothing_is_dropped_without_a_word(curves, capsys, text, remark):
    assert curves(text, ["ebn0_db", "fer"]) == {"c": [(1, 0.1)]}
    assert remark in capsys.readouterr().err
