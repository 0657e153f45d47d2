"""The codes `dumer`, `multilevel` and `repeated-polar` of `nearcap simulate`."""

import csv
import io
from functools import partial

import pytest
from click.testing import CliRunner

from nearcap.channels import AWGN, BEC
from nearcap_book.cli.simulate import simulate
from nearcap_papers.dumer import MultilevelPoint, PairCodePoint
from nearcap_papers.dumer.descriptions import Multilevel, Pair, RepeatedPolar


def curve(command):
    result = CliRunner().invoke(simulate, [*command.split(), "--workers", "1"])
    assert result.exit_code == 0, result.exception
    rows = csv.DictReader(io.StringIO(result.stdout))
    return [{name: float(value) for name, value in row.items()} for row in rows]


def test_dumer_with_the_channel_term_matches_the_reference():
    options = "-p channel_term true -p iterations 30 --min-errors 2000 --max-frames 2000"
    [row] = curve(f"dumer --ebn0 -4 {options}")
    ber = 0.341  # from a separate program, with a standard error of at most 2%
    assert row["ber"] == pytest.approx(ber, abs=row["ber_high"] - row["ber_low"] + 0.04 * ber)


def test_dumer_builds_the_points_that_test_experiments_checks():
    built = Pair.read({"frozen": "1/2", "importance": "true"}).experiment(
        partial(AWGN.from_ebn0, 4)
    )
    assert built == PairCodePoint(128, AWGN.from_ebn0(4, 2 / 129), 0.5, importance=True)


def test_flips_add_two_columns():
    options = "--ebn0 0 --min-errors 1000 --max-frames 1000"
    [row] = curve(f"dumer -p m 32 -p flips true {options}")
    assert "flip_rate" not in curve(f"dumer -p m 32 {options}")[0]
    # A flipped frame has between half and all of its bits wrong, and is a failed frame.
    assert 0 < row["flip_rate"] < min(row["fer"], 2 * row["ber"])
    assert 0 < row["sign_test_ber"] < 0.5


def test_multilevel_is_designed_for_each_point_unless_told_otherwise():
    channel_at = partial(AWGN.from_ebn0, 1.3)
    assert Multilevel(m=64).experiment(channel_at) == MultilevelPoint.matched(64, 4, 1.3)
    fixed = Multilevel(m=64, design_ebn0=5).experiment(channel_at)
    assert (fixed.design_ebn0_db, fixed.channel) == (5, channel_at(fixed.code.rate))
    at_esn0 = Multilevel(m=64).experiment(lambda rate: AWGN(6.0))
    assert (at_esn0.design_ebn0_db, at_esn0.channel) == (2, AWGN(6.0))


@pytest.mark.parametrize("points", ["--ebn0 40,-40", "--erasure 0.5,1", "--crossover 0.1,0.5"])
@pytest.mark.parametrize(
    "code",
    [
        "multilevel -p m 64 -p levels 2",
        "multilevel -p m 64 -p levels 2 -p list_size 4 -p k 20",
        "repeated-polar -p n 999 -p k 9 -p polar_n 64 -p list_size 4 -p crc crc6 -p adaptive true",
    ],
)
def test_a_good_channel_is_decoded_and_a_useless_one_is_guessed(code, points):
    good, useless = curve(f"{code} {points} --max-frames 100")
    assert good["bit_errors"] == 0
    assert useless["ber"] == pytest.approx(0.5, abs=useless["ber_high"] - useless["ber_low"])


def test_the_parity_check_matrix_has_a_row_for_each_pair():
    assert Pair(m=5).parity_check(None).shape == (10, 15)
    assert Pair(m=5, frozen=0.4).parity_check(None).shape == (10, 13)


@pytest.mark.parametrize(
    "code, given, name",
    [
        (Pair, {"m": "1"}, "m"),
        (Pair, {"frozen": "1"}, "frozen"),
        (Pair, {"rule": "7"}, "rule"),
        (Pair, {"importance": "true"}, "channel"),
        (Multilevel, {"levels": "3"}, "m / levels"),
        (Multilevel, {"design_ebn0": "99"}, "design_ebn0"),
        (Pair, {"rule": "ml"}, "m"),
        (RepeatedPolar, {"n": "100"}, "k"),
    ],
)
def test_bad_parameters_are_named(code, given, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        code.read(given).experiment(BEC)
