"""`nearcap simulate polar`: error rates that have a closed form, and the ways to name a code."""

import csv
import io
import math

import numpy as np
import pytest
from click.testing import CliRunner

from nearcap.channels import AWGN, BEC, BSC
from nearcap.codes.polar import Polar
from nearcap.polar import PolarCode, reliability_order
from nearcap_book.cli.export import export
from nearcap_book.cli.simulate import simulate

ORDER = reliability_order(64, AWGN(0.8))
PAIRS = np.column_stack([range(64), ORDER])


def table(rows, between, cell="{}"):
    return "\n".join(between.join(map(cell.format, row)) for row in rows)


# With k = 1, every construction picks the repetition code.
@pytest.mark.parametrize(
    ("option", "point", "expected"),
    [
        ("--ebn0", "0", math.erfc(1) / 2),
        ("--erasure", "0.7", 0.7**4 / 2),
        ("--erasure", "1", 0.5),
        ("--crossover", "0.2", 0.2**4 + 4 * 0.2**3 * 0.8 + 6 * 0.2**2 * 0.8**2 / 2),
    ],
)
def test_repetition_code_on_each_channel(option, point, expected):
    arguments = ["polar", "-p", "n", "4", "-p", "k", "1", option, point, "--workers", "1"]
    result = CliRunner().invoke(simulate, [*arguments, "--min-errors", "2000"])
    (row,) = csv.DictReader(io.StringIO(result.stdout))
    deviation = math.sqrt(expected * (1 - expected) / int(row["frames"]))
    assert float(row["fer"]) == pytest.approx(expected, abs=4 * deviation)


def test_the_channel_is_asked_for_at_the_true_rate():
    assert Polar(n=64, k=16).experiment(BEC).channel == BEC(0.25)
    assert Polar(n=64).experiment(BEC).channel == BEC(0.5)


@pytest.mark.parametrize(
    ("given", "complaint"),
    [
        ({"n": "1000"}, "n must be a power of two"),
        ({"n": "0"}, "n must be an integer from 1"),
        ({"k": "0"}, "k must be an integer from 1 to 1024"),
        ({"k": "1025"}, "k must be an integer from 1 to 1024"),
        ({"rule": "list"}, "rule must"),
        ({"list_size": "300"}, "list_size must .* 256, got 300"),
        ({"crc": "crc8"}, "crc must be 'crc6'"),
        ({"k": "1000", "crc": "crc32"}, "32 bits of crc32, must be an integer from 1 to 992"),
        ({"frozen": "0,1", "design_ebn0": "2"}, "at most one of .* got design_ebn0 and frozen"),
        ({"frozen": "0,1,1"}, "frozen must hold distinct indices"),
        ({"frozen": "0,1024"}, "frozen must hold indices from 0 to 1023"),
        ({"frozen": [0, 1.5]}, "frozen must be a list of integers or a file"),
        ({"n": "4", "frozen": "1,1,1,0"}, "looks like a mask"),
        ({"n": "2", "frozen": "0,1"}, "frozen must leave a message bit"),
        ({"frozen": "0,1", "k": "512"}, "k must be the 1022 message bits"),
        ({"reliability": "absent.txt"}, "reliability must be a file that can be read"),
    ],
)
def test_bad_parameters_are_refused(given, complaint):
    with pytest.raises(ValueError, match=complaint):
        Polar.read(given).experiment(BEC)


def test_a_list_and_a_crc_reach_the_simulation():
    def frame_errors(parameters):
        arguments = f"polar -p n 128 -p k 64 {parameters} --ebn0 2.5 --workers 1 --max-frames 3000"
        result = CliRunner().invoke(simulate, [*arguments.split(), "--min-errors", "3000"])
        (row,) = csv.DictReader(io.StringIO(result.stdout))
        return int(row["frame_errors"])

    plain, listed = frame_errors(""), frame_errors("-p list_size 16 -p crc crc6")
    assert plain - listed > 5 * math.sqrt(plain + listed)


def test_a_design_point_fixes_the_code_and_export_writes_it(tmp_path):
    given, path = {"n": "256", "k": "100", "crc": "crc11"}, tmp_path / "frozen (1, 2).txt"
    expected = PolarCode.for_channel(256, 111, AWGN.from_ebn0(3, 100 / 256)).frozen.tolist()
    words = [word for pair in (given | {"design_ebn0": "3"}).items() for word in ("-p", *pair)]
    CliRunner().invoke(export, ["polar", *words, "--out", str(path)], catch_exceptions=False)
    assert list(map(int, path.read_text().split())) == expected
    for way in [{"design_ebn0": "3"}, {"frozen": str(path)}, {"frozen": expected}]:
        point = Polar.read(given | way).experiment(BSC)
        assert (list(point.frozen), point.k, point.channel) == (expected, 100, BSC(100 / 256))


def test_no_frozen_index_is_lost_as_a_title_or_a_decimal(tmp_path):
    for text in [
        "4 2,0",
        "\t0\n2\t4",
        "[4, 2],\n[0],",
        "Frozen bits\n0\n2\n4",
        "frozen = np.array([0, 2, 4])",
    ]:
        (tmp_path / "f").write_text(text)
        assert Polar(n=8, frozen=str(tmp_path / "f")).frozen_set().tolist() == [0, 2, 4]
    (tmp_path / "f").write_text("Frozen bits: 0\n2\n4")
    with pytest.raises(ValueError, match="line 1: expected a whole number, got 'Frozen'"):
        Polar(n=8, frozen=str(tmp_path / "f")).frozen_set()


def test_the_given_frozen_set_is_the_one_simulated():
    # The message is in bit 0, which any erasure hides.
    arguments = "polar -p n 4 -p frozen 1,2,3 --erasure 0.2 --workers 1 --min-errors 2000"
    result = CliRunner().invoke(simulate, arguments.split())
    (row,) = csv.DictReader(io.StringIO(result.stdout))
    expected = (1 - 0.8**4) / 2
    assert float(row["fer"]) == pytest.approx(expected, abs=2 / math.sqrt(int(row["frames"])))
    assert "frozen lacks bit 0" in result.stderr


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        (" ".join(map(str, ORDER)), "worst bit first, counted from 0"),
        ("64\nawgn\n*\n" + " ".join(map(str, ORDER[::-1])), "best bit first, counted from 0"),
        (f"% from Octave\n{(ORDER[::-1] + 1).tolist()}", "best bit first, counted from 1"),
        ("\r\n".join(f"{index:.18e}" for index in ORDER), "worst bit first"),
        ("5G order\nindex\n" + "\n".join(f'"{index},00";' for index in ORDER), "worst bit first"),
        ("; ".join(f"{a},{b}" for a, b in ORDER.reshape(-1, 2)), "worst bit first, counted"),
        (table(PAIRS, ";"), "worst bit first, in pairs"),
        ("W,Q\n" + table(PAIRS, ",", '"{}"'), "worst bit first, in pairs"),
        (",0\n" + table(PAIRS, ","), "worst bit first"),
        (table(PAIRS[:, ::-1], "\t"), "worst bit first, in pairs"),
        (table(PAIRS[np.argsort(ORDER), ::-1], " "), "worst bit first, in pairs"),
        (table(PAIRS.T, " "), "worst bit first, in pairs"),
        (table(np.hstack(np.split(PAIRS, 4)), " "), "worst bit first, in pairs"),
        (table(enumerate(ORDER[::-1], 1), " "), "best bit first, in pairs"),
    ],
    ids=range(14),
)
@pytest.mark.parametrize("n", [64, 16])
def test_a_reliability_file_is_read_in_either_direction(text, reading, n, tmp_path, capsys):
    (tmp_path / "order").write_text(text)
    frozen = Polar(n=n, k=5, reliability=str(tmp_path / "order")).frozen_set()
    assert frozen.tolist() == sorted([index for index in ORDER if index < n][:-5])
    assert reading in capsys.readouterr().err


@pytest.mark.parametrize("name, header", [("a.PC", ""), ("order.txt", "{n}\nawgn\n0.5\n")])
@pytest.mark.parametrize("n, best", [(8, [3, 5, 6, 7]), (32, [30, 31]), (4, [0, 1])])
def test_a_pc_file_is_best_first_whatever_it_looks_like(name, header, n, best, tmp_path, capsys):
    rest = sorted({*range(n)} - {*best})
    (tmp_path / name).write_text(header.format(n=n) + table([best + rest], " "))
    assert Polar(n=n, k=len(best), reliability=str(tmp_path / name)).frozen_set().tolist() == rest
    assert ("puts bit 0, the worst, first" in capsys.readouterr().err) == (best[0] == 0)


@pytest.mark.parametrize("crc", ["CRC24C", "CRC-24c", "crc_24C"])
def test_a_choice_is_read_in_any_spelling(crc):
    code = Polar.read({"crc": crc, "rule": "MinSum"})
    assert (code.crc, code.rule) == ("crc24c", "min-sum")


@pytest.mark.parametrize(
    ("indices", "complaint"),
    [
        (np.random.default_rng(0).permutation(64), "rank correlation"),
        ([int(f"{index:06b}"[::-1], 2) for index in ORDER], "bits reversed"),
        (np.argsort(ORDER), "the rank of each bit"),
        (ORDER[:-1], "number of indices .* must be a power of two, got 63"),
        ([*ORDER[:-1], 5], "distinct indices, got 5"),
        (ORDER[ORDER < 32], "n must be at most the 32 bits"),
        (ORDER / 64, "line 2: expected a whole number.* seems to be a measure of each bit's"),
        (["awgn", 0.8, *ORDER], "line 2: expected a whole number, got '0.8'$"),
        (ORDER - 1, "line 1: an index must be from 0"),
        (ORDER < 32, "seems to be a matrix, or a mask"),
        ([], "number of indices .* got 0"),
    ],
)
def test_what_is_no_order_is_refused(indices, complaint, tmp_path):
    (tmp_path / "order").write_text("\n".join(map(str, indices)))
    with pytest.raises(ValueError, match=complaint):
        Polar(n=64, reliability=str(tmp_path / "order")).experiment(BEC)
