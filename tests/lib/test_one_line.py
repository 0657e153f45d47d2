"""`nearcap.simulate` and `nearcap.load`, and what they return."""

import csv
import math
import sys
from functools import partial

import cloudpickle
import matplotlib
import numpy as np
import pytest
from click.testing import CliRunner
from matplotlib import pyplot

import nearcap
from nearcap._simulation.options import Options
from nearcap.codes import all_codes
from nearcap.errors import InputError
from nearcap.montecarlo.workers import usable_cores
from nearcap_book.cli import main
from nearcap_book.locations import COMMITTED_FIGURES

cloudpickle.register_pickle_by_value(sys.modules[__name__])  # as if typed into a notebook
matplotlib.use("agg")


class Repetition:
    """Each of `k` bits is sent three times, and decided from the first `used` copies."""

    def __init__(self, k=40, used=3):
        self.k, self.n, self.used = k, 3 * k, used

    def encode(self, messages):
        return np.tile(messages, 3)

    def decode(self, llr):
        return llr.reshape(-1, 3, self.k)[:, : self.used].sum(axis=1) < 0


@pytest.fixture
def simulate(tmp_path):
    def simulate(code, **values):
        return nearcap.simulate(code, **{"workers": 1, "cache": tmp_path / "cache"} | values)

    yield simulate
    pyplot.close("all")


@pytest.mark.parametrize(
    "code, values, words",
    [
        (
            "polar",
            dict(n=64, k=20, ebn0=np.arange(3), seed=4),
            "-p n 64 -p k 20 --ebn0 0:2 --seed 4",
        ),
        ("uncoded", dict(channel=[[1, 0], [0.2, 0.8]]), "--channel [[1,0],[0.2,0.8]]"),
        ("uncoded", dict(channel=np.full((1, 2, 2), 0.5)), "--channel [[0.5,0.5],[0.5,0.5]]"),
        ("uncoded", dict(erasure=0.1, sweep={"n": range(1, 4)}), "--erasure 0.1 --sweep n 1:3"),
        ("uncoded", dict(esn0="0:9:27", target_ber=0.01), "--esn0 0,9,18,27 --target-ber 0.01"),
    ],
    ids=range(5),
)
def test_it_gives_the_csv_of_the_command(simulate, tmp_path, code, values, words):
    results = simulate(code, max_frames=500, **values)
    results.to_csv(tmp_path / "a.csv")
    arguments = f"simulate {code} {words} --max-frames 500 --workers 1 --cache".split()
    printed = CliRunner().invoke(main, [*arguments, str(tmp_path / "other")]).stdout
    assert (tmp_path / "a.csv").read_text() == printed
    assert nearcap.load(tmp_path / "a.csv").rows == [*map(pytest.approx, results.rows)]


def test_it_takes_every_option_of_the_command_and_no_parameter_hides_one():
    options = {option.opts[-1].lstrip("-") for option in main.commands["simulate"].params}
    keywords = {*Options.model_fields, "code", "sweep", "plot", "parameters_file"}
    assert {name.replace("-", "_") for name in options} - {"parameter"} == keywords
    assert not any(keywords & {*kind.model_fields} for kind in all_codes().values())


def test_a_file_of_parameters_a_description_and_a_figure(simulate, tmp_path):
    (tmp_path / "code.yaml").write_text("n: 7")
    point = dict(erasure=1, max_frames=10)
    found = simulate("uncoded", parameters_file=tmp_path / "code.yaml", **point)
    again = simulate(all_codes()["uncoded"](n=7), plot=tmp_path / "a.pdf", **point)
    assert found.rows == again.rows and found.rows[0]["bit_errors"] == 70
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_an_own_code_has_its_exact_error_rate_at_its_true_rate(simulate):
    results = simulate(Repetition, sweep=("used", [3, 1]), k=50, ebn0=2, min_errors=2000)
    for row in results.rows:
        exact = math.erfc(math.sqrt(10**0.2 * row["used"] / 3)) / 2
        assert row["ber"] == pytest.approx(exact, abs=4 * math.sqrt(exact / 50 / row["frames"]))


def test_an_own_code_gives_the_same_counts_on_two_workers_and_is_never_stored(simulate):
    points = dict(crossover=[0.05, 0.2], min_errors=1500)
    alone = simulate(Repetition(), **points).rows
    assert simulate(Repetition(), workers=2, **points).rows == alone
    edited = simulate(Repetition(used=1), **points).rows
    assert edited[0]["ber"] > 5 * alone[0]["ber"]


@pytest.mark.parametrize(
    "maker, sweep",
    [
        (partial(Repetition, 10), {"used": [1, 3]}),
        (lambda name: Repetition(used=len(name)), {"name": ["a", "abc"]}),
    ],
)
def test_any_callable_can_make_the_codes_of_a_sweep(simulate, maker, sweep):
    results = simulate(maker, sweep=sweep, crossover=0.1)
    [(name, values)] = sweep.items()
    assert [row[name] for row in results.rows] == values and results.label == "Repetition"
    assert results.rows[0]["ber"] > 2 * results.rows[1]["ber"]


def test_an_interrupt_shows_the_finished_points(simulate, capsys):
    def decode(llr):
        if llr.all():
            raise KeyboardInterrupt
        return llr[:, :40] < 0

    vars(code := Repetition()).update(decode=decode)
    with pytest.raises(KeyboardInterrupt):
        simulate(code, erasure=[0, 0.75], max_frames=10, target_fer=0.1)
    assert capsys.readouterr().err.splitlines()[-1].split()[:3] == ["0.75", "10", "10"]


def test_an_own_code_that_cannot_be_pickled_runs_in_this_process(simulate, capsys):
    code = Repetition()
    code.log = (line for line in [])
    assert simulate(code, erasure=0, workers=2, max_frames=5).rows[0]["frames"] == 5
    assert "cannot be pickled" in capsys.readouterr().err


@pytest.mark.parametrize(
    "changes, complaint",
    [
        (dict(decode=lambda llr: llr[:, :40]), "the result of decode must hold only 0 and 1"),
        (dict(decode=lambda llr: llr < 0), r"decode must .* = \(1024, 40\), got shape \(1024, 120"),
        (dict(encode=lambda bits: None), "encode must return one row for each frame.* got None"),
        (dict(k=121), "k must be an integer from 1 to 120, got 121"),
    ],
)
def test_a_faulty_own_code_is_told_its_fault(simulate, changes, complaint):
    vars(code := Repetition()).update(changes)
    with pytest.raises(InputError, match=complaint):
        simulate(code, ebn0=1)


@pytest.mark.parametrize(
    "code, values, complaint",
    [
        ("polar", {}, "exactly one of ebn0, esn0, erasure, crossover and channel, got none"),
        ("polar", dict(ebn0=1, lenght=8), "no parameter 'lenght'"),
        ("lt", dict(ebn0=1), "erasure channel only; give erasure in place of ebn0$"),
        ("polar", dict(ebn0=1, sweep={"n": [8], "k": [4]}), "sweep must give one parameter"),
        ("polar", dict(ebn0=1, plot="a.jpg"), "the extension of plot must be"),
        (3, dict(ebn0=1), "an object with k, n, encode and decode, got one of type int without k"),
        (Repetition(), dict(ebn0=1, max_frame=1), "did you mean the option 'max_frames'"),
        ("polar", dict(ebn0=1, max_frame=1), "did you mean the option 'max_frames'"),
        ("polar", dict(EbN0=1), "did you mean the option 'ebn0'"),
        ("polar", dict(ebn0=1, list=8), "did you mean 'list_size'"),
        (Repetition(), dict(ebn0=1, sweep={"used": [1, 3]}), "a function that takes used"),
    ],
)
def test_bad_input_is_refused_in_the_words_of_python(simulate, code, values, complaint):
    with pytest.raises(InputError, match=complaint):
        simulate(code, **values)


def test_the_table_has_every_row_and_no_markup_of_the_reader(tmp_path):
    (tmp_path / "a.csv").write_text("code,ebn0,ber\n<b>,1,0.123456\n<b>,2,\n")
    results = nearcap.load(tmp_path / "a.csv")
    assert results.rows[1] == {"code": "<b>", "ebn0_db": 2, "ber": None}
    assert repr(results).splitlines()[1:3] == ["code  ebn0_db    ber", " <b>        1  0.123"]
    assert "<tr><td>&lt;b&gt;</td><td>1</td><td>0.123</td></tr>" in results._repr_html_()


def test_a_curve_is_drawn_with_its_intervals_over_one_of_the_book(simulate):
    settings = dict(matplotlib.rcParams)
    axes = nearcap.load("sc_ldgm/fig03", curve="simulation", rho=0.01).plot(rate="fer")
    results = simulate("uncoded", n=8, ebn0=[4, 2], max_frames=500)
    bars = len(axes.collections)
    assert results.plot(axes, label="$mine") is axes and pyplot.gca() is axes
    [theirs, mine], labels = axes.get_legend_handles_labels()
    assert labels[1] == r"\$mine" and theirs.get_color() != mine.get_color()
    rows = results.rows[::-1]
    assert mine.get_xydata().tolist() == [[row["ebn0_db"], row["fer"]] for row in rows]
    ends = np.array(axes.collections[bars].get_segments())[:, :, 1]
    np.testing.assert_allclose(ends, [[row["fer_low"], row["fer_high"]] for row in rows])
    assert dict(matplotlib.rcParams) == settings
    with pytest.raises(InputError, match="must be along ebn0_db, as the axes are, got erasure"):
        simulate("uncoded", erasure=1, max_frames=1).plot(axes)
    with pytest.raises(InputError, match="rate must be 'fer', which the axes show already"):
        results.plot(axes, rate="ber")


def test_a_curve_takes_the_line_properties_of_matplotlib(simulate):
    results = simulate("uncoded", n=8, ebn0=[0, 2], max_frames=500)
    axes = results.plot(rate="FER", c="red", ls=":")
    [line], _ = axes.get_legend_handles_labels()
    assert (line.get_color(), line.get_linestyle()) == ("red", ":")
    assert axes.get_ylabel() == "frame error rate"


def test_every_figure_and_table_of_the_book_loads_with_all_its_rows():
    paths = [
        path for it in ("fig", "table", "extra_") for path in COMMITTED_FIGURES.glob(f"*/{it}*.csv")
    ]
    for path in paths:
        _, *rows = csv.reader(path.read_text("utf-8").splitlines(keepends=True))
        assert len(nearcap.load(f"{path.parent.name}/{path.stem}").rows) == len(rows), path
    assert len(paths) > 50


def test_the_chosen_rows_are_drawn_along_their_own_channel(tmp_path, simulate):
    (path := tmp_path / "a.csv").write_text("source,ebn0,erasure,fer\na,1,,0.1\nb,,0.4,0.2\n")
    assert nearcap.load(path, source="b").plot().lines[0].get_xydata().tolist() == [[0.4, 0.2]]


def test_load_takes_any_columns_and_says_what_it_lacks(tmp_path, simulate):
    (path := tmp_path / "a.txt").write_text("1 0.5 0.2\n2 0.1 0.01\n")
    with pytest.raises(InputError, match="as in x=1, y=2"):
        nearcap.load(path).plot()
    lines = nearcap.load(path, x=1, y=[2, 3]).plot().lines
    assert [line.get_ydata().tolist() for line in lines] == [[0.5, 0.1], [0.2, 0.01]]
    with pytest.raises(InputError, match="did you mean 'fig03'"):
        nearcap.load("sc_ldgm/fig3")
    with pytest.raises(InputError, match="no rho with the value '0.5'; there are 0.01, 0.012"):
        nearcap.load("sc_ldgm/fig03", rho=0.5)


def test_the_cores_are_counted_without_loky_and_joblib(monkeypatch):
    with_them = usable_cores()
    for package in ("loky", "joblib"):
        monkeypatch.setitem(sys.modules, package, None)
    assert usable_cores() >= with_them >= 1
