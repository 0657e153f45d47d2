import csv
from xml.etree import ElementTree

import pytest

from nearcap.channels import AWGN, BEC, BSC, Discrete
from nearcap.montecarlo import Simulator, Stop
from nearcap.montecarlo.uncoded import Uncoded
from processes import output

UNCODED = "simulate uncoded --workers 1 --max-frames 1e3"
COLUMNS = "frames,frame_errors,bit_errors,ber,ber_low,ber_high,fer,fer_low,fer_high,units"


@pytest.mark.parametrize(
    "option, column, points, channel",
    [
        ("--ebn0 -1,0,2.5", "ebn0_db", [-1, 0, 2.5], lambda db: AWGN.from_ebn0(db, 1)),
        ("--erasure [1e-3,1/4]", "erasure", [0.001, 0.25], BEC),
        ("--esn0 -1:1.5:2 --esn0 0", "esn0_db", [-1, 0.5, 2, 0], lambda db: AWGN.from_ebn0(db, 1)),
        ("--crossover 0.5", "crossover", [0.5], BSC),
        (
            "--channel [[1,0],[0.25,0.75]] --channel [[1,0],[1/2,1/2]]",
            "channel",
            [1, 2],
            lambda number: Discrete([[1, 0], [number / 4, 1 - number / 4]]),
        ),
    ],
)
def test_stdout_is_the_curve_alone(nearcap, tmp_path, option, column, points, channel):
    result = nearcap(f"{UNCODED} -p n 2e3 --seed 7 --min-errors 600 {option}")
    header, *rows = csv.reader(result.stdout.splitlines())
    curve = [Uncoded(2000, channel(point)) for point in points]
    expected = Simulator(7, 1, tmp_path / "other").run(curve, Stop(600, 1000))
    assert ",".join(header) == f"{column},{COLUMNS}"
    assert result.stderr == "uncoded: k = 2000 message bits, 2000 sent, rate 1\n"
    for row, point, estimate in zip(rows, points, expected, strict=True):
        assert list(map(float, row)) == pytest.approx([point, *estimate.row().values()])


def built(monkeypatch, nearcap, words):
    """The experiments that a command would simulate, and what it says first."""
    seen = []
    monkeypatch.setattr(
        Simulator, "run_outputs", lambda _, points, *rest, **more: seen.extend(points)
    )
    return seen, nearcap(f"simulate {words}").stderr


def test_esn0_leaves_the_rate_out(monkeypatch, nearcap):
    points, _ = built(monkeypatch, nearcap, "polar -p n 64 -p k 16 --esn0 0:0.5:3")
    sigmas = [(2 * 10 ** (tenths / 100)) ** -0.5 for tenths in range(0, 31, 5)]
    assert [point.channel.sigma for point in points] == pytest.approx(sigmas)


def test_the_size_of_a_chain_counts_its_termination(monkeypatch, nearcap):
    words = "sc-ldgm -p n 51 -p k 20 -p rho 0.1 -p blocks 2 -p memory 5 --ebn0 3,4"
    _, said = built(monkeypatch, nearcap, words)
    assert said == "sc-ldgm: k = 40 message bits, 257 sent, rate 0.156\n"


def test_a_code_designed_for_each_point_has_a_size_at_each(monkeypatch, nearcap):
    _, said = built(monkeypatch, nearcap, "multilevel -p m 64 --ebn0 0,6")
    assert [line.partition(":")[0][-9:] for line in said.splitlines()] == ["ebn0_db 0", "ebn0_db 6"]


@pytest.mark.parametrize(
    "words, note",
    [
        ("--seed 1 --seed=2", "--seed is given 2 times, and the last is used"),
        ("-p n 3 -p n 4", "n is given 2 times, and the last is used"),
        ("--workers 2 --scheduler tcp://127.0.0.1:1", "--workers is not used"),
    ],
)
def test_no_option_is_dropped_in_silence(monkeypatch, nearcap, words, note):
    assert f"note: {note}" in built(monkeypatch, nearcap, f"uncoded --ebn0 1 {words}")[1]


def test_an_interrupted_curve_keeps_its_finished_points(monkeypatch, nearcap):
    run_batch = Uncoded.run_batch

    def until_the_third(point, rng):
        if point.channel == BEC(0.3):
            raise KeyboardInterrupt
        return run_batch(point, rng)

    monkeypatch.setattr(Uncoded, "run_batch", until_the_third)
    result = nearcap(f"{UNCODED} --erasure 0.1:0.1:0.4", status=130)
    assert result.stdout == nearcap(f"{UNCODED} --erasure 0.1,0.2").stdout
    assert "2 of the 4 points are finished" in result.stderr
    result = nearcap(f"{UNCODED} --erasure 0.1:0.1:0.4 --target-ber 0.25", status=130)
    assert result.stdout == nearcap(f"{UNCODED} --erasure 0.4").stdout


# One uncoded bit errs with the crossover probability, so a frame of two nearly twice as often.
@pytest.mark.parametrize(
    "points, target, kept",
    [
        ("--crossover 0.001,0.3,0.01,0.1", "--target-fer 0.05", "--crossover 0.3,0.01,0.1"),
        ("--crossover 0.01,0.1,0.3", "--target-ber 0.15", "--crossover 0.1,0.3"),
        ("--crossover 0.01,0.1,0.3", "--target-fer 0.15", "--crossover 0.01,0.1,0.3"),
        ("--crossover 0.99,0.5,0.9", "--target-fer 1e-3 --target-ber 0.15", "--crossover 0.5,0.9"),
        ("--erasure 0:0.25:1", "--target-ber 0.6", "--erasure 0.5,0.75,1"),
        ("--ebn0 40,30,-3", "--target-fer 1e-9", "--ebn0 30,-3"),
        ("--esn0 -9,-6", "--target-fer 1e-9", "--esn0 -9,-6"),
    ],
)
def test_a_target_ends_the_sweep_and_changes_no_row(
    nearcap, monkeypatch, tmp_path, points, target, kept
):
    run_batch, seen = Uncoded.run_batch, set()
    monkeypatch.setattr(Uncoded, "run_batch", lambda it, rng: seen.add(it) or run_batch(it, rng))
    result = nearcap(f"{UNCODED} -p n 2 {points} {target}")
    assert len(seen) == kept.count(",") + 1 and "finished" not in result.stderr
    assert ("are enough" in result.stderr) == (points != kept)
    assert result.stdout == nearcap(f"{UNCODED} -p n 2 {kept} --cache", tmp_path / "other").stdout


def test_p_overrides_a_file_and_cache_chooses_the_store(nearcap, tmp_path):
    (tmp_path / "code.yaml").write_text("n: 1e1\n")
    arguments = ["-f", tmp_path / "code.yaml", "--cache", tmp_path / "a b"]
    for override, bits in [("", "10000"), ("-p n 3", "3000")]:
        printed = nearcap(f"{UNCODED} --erasure 1 {override}", *arguments).stdout
        assert next(csv.DictReader(printed.splitlines()))["bit_errors"] == bits
    assert [path.parent.name for path in tmp_path.rglob("counts.sqlite")] == ["a b"]


def test_a_refused_value_from_a_file_names_its_line(nearcap, tmp_path):
    (tmp_path / "code.yaml").write_text("n: 64\nk: 70\n")
    result = nearcap("simulate polar --ebn0 1 -f", tmp_path / "code.yaml", status=2)
    assert "line 2" in result.stderr and "got 70" in result.stderr


@pytest.mark.parametrize("name, start", [("a.svg", b"<?xml"), ("new/a.PDF", b"%PDF")])
def test_plot(nearcap, tmp_path, name, start):
    nearcap(f"{UNCODED} -p n 10 --ebn0 4,30,0,40 --target-fer 1e-3 --plot", tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize("name, values", [("n", ["10", "20", "30"]), ("seed", ["3", "2"])])
def test_a_sweep_gives_the_rows_of_single_runs_and_a_curve_for_each(
    nearcap, tmp_path, name, values
):
    words, option = f"{UNCODED} --crossover 0.2,0.1", "-p n" if name == "n" else "--seed"
    swept = nearcap(f"{words} --sweep {name} {','.join(values)} --plot", tmp_path / "all.svg")
    expected = [f"{name},crossover,{COLUMNS}"]
    for value in values:
        single = nearcap(f"{words} {option} {value} --cache", tmp_path / value).stdout
        expected += [f"{value},{line}" for line in single.splitlines()[1:]]
    assert swept.stdout.splitlines() == expected
    (tmp_path / "all.csv").write_text(swept.stdout)
    nearcap("plot --out", tmp_path / "again.svg", tmp_path / "all.csv")
    for figure, start in [("all.svg", ""), ("again.svg", "all: ")]:
        texts = {node.text for node in ElementTree.parse(tmp_path / figure).iter()}
        assert {f"{start}{name} = {value}" for value in values} <= texts


def test_a_sweep_reads_its_values_as_the_parameter_does(monkeypatch, nearcap):
    points, said = built(monkeypatch, nearcap, "polar -p crc crc6 --sweep crc none,CRC-11 --ebn0 1")
    assert [point.crc for point in points] == [None, "crc11"]
    assert "note: crc takes the values of the sweep" in said and "polar, crc = none: k =" in said
    points, _ = built(monkeypatch, nearcap, "polar --sweep list-size 1:3 --ebn0 1")
    assert [point.list_size for point in points] == [1, 2, 3]


@pytest.mark.parametrize(
    "words, message",
    [
        ("uncodde --ebn0 1", "did you mean 'uncoded'?"),
        ("uncoded -p m 3 --ebn0 1", "no parameter 'm'"),
        ("uncoded -p n 0 --ebn0 1", "n must be an integer from 1 to 100000000, got 0"),
        ("uncoded -p n 1e12 --ebn0 1", "got 1000000000000"),
        ("uncoded -p n 1.5 --ebn0 1", "got 1.5"),
        (
            "uncoded",
            "exactly one of --ebn0, --esn0, --erasure, --crossover and --channel, got none",
        ),
        ("uncoded --ebn0 1 --erasure 0.1", "got --ebn0 and --erasure"),
        ("uncoded --ebn0 1,nan", "ebn0[1] must be a finite number, got nan"),
        ("uncoded --ebn0 1,x", "got 'x'"),
        ("uncoded --ebn0 x --ebn0 1", "got 'x'"),
        ("uncoded --ebn0 1 --esn0 1", "got --ebn0 and --esn0"),
        ("uncoded --ebn0 0:3:0.5", "ebn0 must have ranges start:step:end"),
        ("uncoded --ebn0 0:1e-4:2", "ebn0 must have at most 10000 items"),
        ("ldgm -p n 512 --ebn0 3", "got 1024 (k = 1024 is the default)"),
        ("uncoded --erasure 1.5", "erasure[0] must be less than or equal to 1, got 1.5"),
        ("uncoded --ebn0 1 --max-frames 0", "max_frames must be"),
        ("uncoded --ebn0 1 --min-errors -1", "min_errors must be"),
        ("uncoded --ebn0 1 --workers 5000", "workers must be an integer from 1 to 1024, got 5000"),
        ("uncoded --ebn0 1 --target-fer 0", "target_fer must be greater than 0, got 0"),
        ("uncoded --ebn0 1 --target-ber 2", "target_ber must be less than or equal to 1, got 2"),
        ("uncoded --channel [[1,0],[0.3,0.8]]", "channel: row 1 of matrix must be a probability"),
        ("uncoded --ebn0 1 --sweep m 1,2", "no parameter 'm'"),
        ("uncoded --ebn0 1 --sweep n 4,0", "n must be an integer from 1 to 100000000, got 0"),
        ("uncoded --ebn0 1 --sweep n 4,4", "must give each n once, got 4 again"),
        ("uncoded --ebn0 1 --sweep n 1:101", "number of values of n must be"),
        ("uncoded --sweep ebn0 1,2", "must name a parameter of the code, or seed, got 'ebn0'"),
        ("lt --ebn0 2", "erasure channel only; give --erasure in place of --ebn0"),
        ("balanced --crossover 0.1", "; give --erasure in place of --crossover"),
        ("ara -p elimination full --esn0 1", "; give --erasure in place of --esn0"),
        ("uncoded --ebn0 1 --seed -1", "seed must be"),
        ("uncoded --ebn0 1 --plot curve.jpg", "'svg', 'pdf', 'png', got 'jpg'"),
    ],
)
def test_bad_input_is_refused_before_any_work(nearcap, cache, words, message):
    result = nearcap(f"simulate {words}", status=2)
    assert message in result.stderr and result.stdout == "" and not cache.exists()


def test_a_damaged_store_is_one_line_of_error(nearcap, cache):
    cache.mkdir()
    (cache / "counts.sqlite").write_text("no database " * 100)
    _, line = nearcap(f"{UNCODED} --ebn0 1", status=1).stderr.splitlines()
    assert "is damaged" in line and str(cache) in line


def test_a_curve_with_no_plot_does_not_wait_for_matplotlib():
    program = "import sys; from nearcap_book.cli import main; "
    program += "main(standalone_mode=False); print(*sys.modules)"
    loaded = output("-c", program, *f"{UNCODED} -p n 10 --ebn0 0".split()).split()
    assert "numba" in loaded and "matplotlib" not in loaded
