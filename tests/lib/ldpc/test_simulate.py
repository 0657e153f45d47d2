"""`nearcap simulate ldpc`, against error rates that can be worked out."""

import csv
import io
import itertools
import math

import numpy as np
import pytest
import scipy.sparse
from click.testing import CliRunner

from nearcap._cache import cache_directory
from nearcap.channels import AWGN, BEC
from nearcap.codes import irregular_ldpc, ldpc
from nearcap.ldpc import SparseEncoder, write_matrix
from nearcap.ldpc.experiment import LdpcTransmission
from nearcap_book.cli import main

REPETITION = [[1, 1, 0], [0, 1, 1]]
HAMMING = np.array([[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]])


@pytest.fixture
def simulate(tmp_path):
    def run(H, options, name="h.alist"):
        write_matrix(tmp_path / name, H)
        arguments = ["simulate", "ldpc", "-p", "matrix", str(tmp_path / name), "--workers", "1"]
        environment = {"NEARCAP_CACHE": str(tmp_path)}
        return CliRunner(env=environment).invoke(main, [*arguments, *options.split()])

    return run


def rows(result):
    assert result.exit_code == 0, result.stderr
    return list(csv.DictReader(io.StringIO(result.stdout)))


def assert_fer(result, expected):
    (row,) = rows(result)
    deviation = math.sqrt(expected * (1 - expected) / int(row["frames"]))
    assert float(row["fer"]) == pytest.approx(expected, abs=4 * deviation)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--ebn0 0", math.erfc(1) / 2),
        ("--ebn0 0 -p schedule layered", math.erfc(1) / 2),
        ("--ebn0 0 -p punctured_first 1", math.erfc(1) / 2),
        ("--crossover 0.2", 0.2**3 + 3 * 0.2**2 * 0.8),
        ("--crossover 0", 0),
        # An all-zero word would never be wrong here, where every LLR is 0.
        ("--crossover 0.5", 0.5),
        ("--erasure 0.6", 0.6**3),
        ("--erasure 0.6 -p punctured_last 1", 0.6**2),
        ("--erasure 1", 1),
    ],
)
def test_repetition_code_on_each_channel(simulate, options, expected):
    assert_fer(simulate(REPETITION, options), expected)


def test_one_iteration_reaches_only_the_neighbour(simulate):
    result = simulate(REPETITION, "--ebn0 0 -p iterations 1")
    assert_fer(result, math.erfc(math.sqrt(2 / 3)) / 2)


def test_a_batch_shrinks_as_its_frames_may_take_longer():
    def frames(iterations):
        H, channel = scipy.sparse.csr_array(HAMMING), AWGN(0.1)
        point = LdpcTransmission(H, SparseEncoder(H), (0, 7), channel, "flooding", iterations)
        return len(point.run_batch(np.random.default_rng(1)).errors)

    assert frames(10**6) < 100 and frames(50) > 10_000


def test_the_rate_comes_from_the_rank(simulate):
    result = simulate([*REPETITION, [0, 0, 0]], "--ebn0 0")
    assert "read as alist: 3 checks, n = 3, rank 2" in result.stderr
    assert "k = 1 message bits, 3 sent, rate 0.333" in result.stderr
    assert_fer(result, math.erfc(1) / 2)


@pytest.mark.parametrize(
    "pattern, options, sent",
    [("1 1 1 0", "", 3), ("1 0 1 1", "", 3), ("1 1 0 1", "-p punctured_first 1", 2)],
)
def test_a_qc_file_says_which_bits_are_sent(simulate, tmp_path, pattern, options, sent):
    """Four copies of a bit, so it is lost only if all those that are sent are erased."""
    (tmp_path / "h.qc").write_text(f"4 3 1\n0 0 -1 -1\n-1 0 0 -1\n-1 -1 0 0\n{pattern}")
    result = simulate(HAMMING, f"-p matrix {tmp_path / 'h.qc'} --erasure 0.6 {options}")
    assert f"k = 1 message bits, {sent} sent" in result.stderr
    assert_fer(result, 0.6**sent)


def test_unsent_columns_keep_their_role_when_they_move(tmp_path):
    shifts = "\n".join(" ".join(map(str, row)) for row in HAMMING - 1)
    (tmp_path / "h.qc").write_text(f"7 3 1\n{shifts}\n1 0 1 1 1 0 1")
    point = ldpc.Ldpc(matrix=str(tmp_path / "h.qc")).experiment(BEC)
    assert np.array_equal(point.H.toarray(), HAMMING[:, [1, 0, 2, 3, 4, 6, 5]])
    assert point.sent == (1, 6)


def test_lifting_and_variable_reach_the_reader(simulate, tmp_path):
    np.savez(tmp_path / "h.npz", B=[[0, 1, 0, -1], [2, 0, 1, 0]], H=HAMMING)
    words = f"-p matrix {tmp_path / 'h.npz'} --erasure 1"
    assert "-p variable NAME" in simulate(HAMMING, words).stderr
    assert "-p lifting Z" in simulate(HAMMING, f"{words} -p variable B").stderr
    assert "6 checks, n = 12" in simulate(HAMMING, f"{words} -p variable B -p lifting 3").stderr


def test_hamming_code_fails_on_its_stopping_sets(simulate):
    patterns = [np.array(bits) for bits in itertools.product([0, 1], repeat=7)]
    stopping = [bits for bits in patterns if bits[:4].any() and (HAMMING @ bits != 1).all()]
    failing = [bits for bits in patterns if any((bits >= stuck).all() for stuck in stopping)]
    expected = sum(0.3 ** bits.sum() * 0.7 ** (7 - bits.sum()) for bits in failing)
    assert_fer(simulate(HAMMING, "--erasure 0.3"), expected)


def test_counts_depend_on_the_matrix_and_not_on_its_file(simulate):
    expected = rows(simulate(HAMMING, "--ebn0 1,2"))
    assert rows(simulate(HAMMING, "--ebn0 1,2", "other.mtx")) == expected
    assert rows(simulate(HAMMING.T, "--ebn0 1,2 -p transpose true")) == expected
    assert rows(simulate(HAMMING[:2], "--ebn0 1,2")) != expected


def test_worker_processes_give_the_same_counts(simulate, tmp_path):
    options = "--erasure 0.3 --min-errors 5000"
    alone = rows(simulate(HAMMING, options))
    for store in tmp_path.glob("counts.sqlite*"):
        store.unlink()
    (tmp_path / "compiled").symlink_to(cache_directory() / "compiled")  # or workers compile anew
    assert rows(simulate(HAMMING, f"{options} --workers 2")) == alone


def test_one_elimination_serves_all_points(tmp_path):
    write_matrix(tmp_path / "h.mtx", HAMMING)
    code = ldpc.Ldpc(matrix=str(tmp_path / "h.mtx"), punctured_last=2)
    first, second = code.experiment(BEC), code.experiment(BEC)
    assert first.encoder is second.encoder
    assert first.channel == BEC(4 / 5)


@pytest.mark.parametrize(
    ("H", "options", "complaint"),
    [
        (HAMMING, "-p matrix absent.alist", "matrix must be a file that can be read, got 'absent"),
        (HAMMING, "-p matrix .", "matrix must be a file that can be read, got '.'"),
        (HAMMING, "-p schedule fast", "schedule must be 'flooding' or 'layered', got 'fast'"),
        (HAMMING, "-p iterations 0", "iterations must be greater than or equal to 1, got 0"),
        (HAMMING, "-p punctured_last 7", "must leave at least one of the 7 bits to send"),
        (HAMMING, "-p punctured_first 4", "at least k = 4 of the 7 bits to send, got 4 and 0"),
        (HAMMING.T, "", "has 7 checks on only 3 bits; give -p transpose true"),
        (HAMMING.T, "-p transpose false", "matrix must have a rank below its 3 columns"),
    ],
)
def test_refusals(simulate, H, options, complaint):
    result = simulate(H, f"--ebn0 1 {options}")
    assert (result.exit_code, result.stdout) == (2, "")
    assert complaint in result.stderr


@pytest.mark.parametrize(
    "elimination, erasure, shortest, is_slow",
    [
        ("full", 0.6, 5, True),
        ("full", 0.4, 5, False),
        ("none", 0.6, 5, False),
        ("full", 0.6, 99, False),
    ],
)
def test_a_long_code_past_capacity_is_announced_as_slow(
    tmp_path, monkeypatch, capsys, elimination, erasure, shortest, is_slow
):
    monkeypatch.setattr("nearcap.codes._SLOW_LENGTH", shortest)
    write_matrix(tmp_path / "h.alist", HAMMING)
    for code in [
        ldpc.Ldpc(matrix=str(tmp_path / "h.alist"), elimination=elimination),
        irregular_ldpc.IrregularLdpc(n=48, k=24, degrees=[3], shares=[1], elimination=elimination),
    ]:
        code.at(erasure=erasure)
        assert ("past capacity" in capsys.readouterr().err) == is_slow
