"""`nearcap simulate common`, `paired`, `ppm` and `staircase`, and the chapter's parameters."""

import csv
import io
import math

import pytest
from click.testing import CliRunner

from nearcap.channels import BEC
from nearcap_book.cli.simulate import simulate
from nearcap_papers.universal_polar.descriptions import Common, Paired, Ppm, Staircase
from nearcap_papers.universal_polar.parameters import Parameters


@pytest.mark.parametrize(
    "arguments",
    [
        "paired -p n 256 --erasure 0.5,0.9",
        "paired -p n 256 -p rounds 0 -p rule argmax --crossover 0.11,0.3",
        "paired -p n 256 -p rounds 0 -p p_one 0.3 --erasure 0.5,0.95",
        "staircase -p n 64 -p k 1 --erasure 0.5,0.95",
        "staircase -p n 64 -p k 1 -p state 1 --crossover 0.11,0.4",
    ],
)
def test_a_code_keeps_its_bound_on_its_own_channels_and_fails_far_beyond(arguments):
    options = "-p frame_error 0.1 --max-frames 64 --min-errors 64 --workers 1"
    result = CliRunner().invoke(simulate, f"{arguments} {options}")
    designed_for, beyond = (float(row["fer"]) for row in csv.DictReader(io.StringIO(result.stdout)))
    assert designed_for <= 0.1 + 4 * math.sqrt(0.1 * 0.9 / 64)
    assert beyond > 0.5


def test_pulses_fail_on_a_z_channel_as_their_polar_codes_do_on_erasures():
    # One bit, repeated in four pulses, is lost with all four, and then guessed right half the time.
    z = "[[1,0],[0.6,0.4]]"
    words = f"ppm -p channels [{z}] -p n 8 -p slots 2 -p k 1 --channel {z} --min-errors 2000"
    [row] = csv.DictReader(io.StringIO(CliRunner().invoke(simulate, f"{words} --workers 1").stdout))
    assert float(row["fer"]) == pytest.approx(0.6**4 / 2, rel=4 / math.sqrt(2000))


def test_a_rate_replaces_the_bound_and_the_ones_are_a_last_column():
    words = "paired -p rounds 0 -p p_one 0.2 -p rate 0.125 -p crc crc6 -p list_size 2 -p ones true"
    result = CliRunner().invoke(simulate, f"{words} --erasure 0.1 --max-frames 64 --workers 1")
    [row] = csv.DictReader(io.StringIO(result.stdout))
    assert "k = 26 message bits" in result.stderr and list(row)[-1] == "ones"
    assert float(row["ones"]) == pytest.approx(0.2, abs=0.02)


def test_the_channel_is_asked_for_at_the_true_rate():
    paired, staircase = Paired().experiment(BEC), Staircase().experiment(BEC)
    common = Common(k=50, crc="crc6").experiment(BEC)
    assert (common.channels, common.rate, common.block.common.sum()) == (
        (BEC(50 / 256),),
        50 / 256,
        56,
    )
    assert paired.channels == (BEC(paired.block.rate),)
    assert staircase.channels == (BEC(staircase.layout.rate),)


@pytest.mark.parametrize(
    ("model", "given", "complaint"),
    [
        (Paired, {"n": 1}, "frame_error must leave room .* n = 1, got 0.01"),
        (Staircase, {"n": 1}, "frame_error must leave room .* n = 1, got 0.01: .* unpolarized"),
        (Staircase, {"frame_error": 1.5}, "frame_error must"),
        (Common, {"k": 250, "crc": "crc11"}, "k with the CRC must .* 256, got 261"),
        (Common, {"list_size": 0}, "list_size must"),
        (Common, {"adaptive": True}, "adaptive needs a crc"),
        (Paired, {"list_size": 4}, "need a crc"),
        (Paired, {"rule": "list"}, "need a crc"),
        (Paired, {"crc": "crc7"}, "crc must"),
        (Paired, {"crc": "crc6", "list_size": 0}, "list_size must"),
        (Paired, {"crc": "crc32", "rate": 0.05}, "message bits beside the CRC must"),
        (Paired, {"state": 2}, "state must"),
        (Paired, {"rate": 2}, "rate must"),
        (Ppm, {"slots": 6}, "slots must be a power of two"),
        (Ppm, {"slots": 1}, "slots must"),
        (Ppm, {"n": 0}, "n must"),
        (Ppm, {"k": 385}, "k with the CRC must .* 384, got 385"),
        (Ppm, {"list_size": 257}, "list_size must"),
        (Paired, {"p_one": 1}, "p_one must"),
        (Staircase, {"state": 2}, "state must"),
        (Paired, {"channels": "[[[0.5, 0.6], [0, 1]]]"}, r"channels\[0\]: row 0 .* distribution"),
    ],
)
def test_bad_codes_are_refused(model, given, complaint):
    with pytest.raises(ValueError, match=complaint):
        model.read(given).experiment(BEC)


@pytest.mark.parametrize(
    ("given", "complaint"),
    [
        ({"channels": [[[1, 0], [0, 1]], [[1, 0], [1, 0]]]}, r"channels\[1\] has zero capacity"),
        ({"skewed_channels": [[[1, 1], [0, 1]]]}, r"skewed_channels\[0\]: row 0 .* distribution"),
        ({"extra_channel": [[1], [1]]}, "extra_channel has zero capacity"),
        ({"single_n": 100}, "single_n must be a power of two, got 100"),
        ({"low": 0.95}, "low must be below high"),
        ({"paired_n": 2**20}, "paired_n must be at most"),
        ({"stair_n": 4096}, "stair_n and k must"),
    ],
)
def test_bad_chapter_parameters_are_refused(given, complaint):
    with pytest.raises(ValueError, match=complaint):
        Parameters.read(given)
