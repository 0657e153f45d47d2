"""A description's command, typed into a shell, simulates the description's experiment."""

import csv
import os
import re
import subprocess

import numpy as np
import pytest

from nearcap.codes import all_codes
from nearcap.ldpc import write_matrix
from nearcap.montecarlo import Simulator, Stop
from nearcap.montecarlo.identity import Identity

Z = [[1, 0], [0.25, 0.75]]
PAIR = [[[0.9, 0.1, 0], [0, 0.1, 0.9]], [[0.99, 0.01], [0.01, 0.99]]]
# With values of every kind: lists, matrices, text with spaces, None, switches and numpy's numbers.
CASES = {
    "adrs": (dict(n=64, max_weight=8, rule="min-sum"), dict(esn0=-1.5)),
    "aldpc": (dict(n=256), dict(erasure=0.5)),
    "ara": (dict(n=256, rate=0.45, exact_rate=True), dict(erasure=np.float64(0.3))),
    "balanced": (dict(n=64, max_weight=8), dict(erasure=1e-5)),
    "common": (dict(channels=PAIR, n=32, k=8), dict(channel=np.array(Z))),
    "cr-ldpc": (dict(n=256, bit_degree=3), dict(crossover=0.05)),
    "drs": (dict(n=64, k=None, max_weight=8), dict(ebn0=2)),
    "dumer": (dict(m=16, frozen=0.25), dict(ebn0=-1)),
    "irregular-ldpc": (dict(n=128, k=64, degrees=[2, 3], shares=[0.25, 0.75]), dict(ebn0=2)),
    "construction-a": ({"n": 16, "k": 8, "copies": 2}, {"erasure": 0.3}),
    "kernel": (dict(kernel="100 110 011", n=27), dict(erasure=0.3)),
    "ldgm": (dict(n=64, k=32, rho=1 / 9), dict(ebn0=0.1 + 0.2)),
    "ldpc": (dict(matrix="my codes/(7,4) & more.alist"), dict(ebn0=3)),
    "lt": (dict(n=64, max_weight=8, code_seed=np.int64(3)), dict(erasure=0.2)),
    "message-drs": (dict(n=64, max_weight=8), dict(erasure=0.2)),
    "multilevel": (dict(m=32, levels=2, anchor=False), dict(ebn0=4)),
    "nsira": (dict(n=256, outer_bits=4), dict(erasure=0.3)),
    "paired": (dict(channels=PAIR, n=32, p_one=0.5), dict(channel=Z)),
    "polar": (dict(n=8, frozen=[0, 1, 2, 4], list_size=2), dict(channel=Z)),
    "ppm": (dict(n=64, k=4), dict(channel=Z)),
    "repeated-polar": (dict(n=100, k=8, polar_n=32), dict(ebn0=1)),
    "sc-ldgm": (dict(n=32, k=16, rho=0.1, blocks=4, memory=1, both_ways=True), dict(ebn0=3)),
    "staircase": (dict(channels=PAIR, n=32, p_one=0.5), dict(crossover=0.01)),
    "uncoded": (dict(n=10), dict(crossover=0.1)),
}


def as_cmd_exe_splits(line):
    """It knows only double quotes, acts on some signs outside them, and on % anywhere."""
    assert not re.search(r"[&|<>^()']", re.sub(r'"[^"]*"', "", line)) and "%" not in line
    return [word.replace('"', "") for word in re.findall(r'(?:"[^"]*"|[^\s"])+', line)]


def typed(line):
    words = as_cmd_exe_splits(line)
    if os.name == "posix":
        assert subprocess.check_output(["sh", "-c", rf"printf '%s\n' {line}"], text=True) == (
            "\n".join(words) + "\n"
        )
    return words


@pytest.mark.parametrize("name", all_codes())
def test_the_command_runs_the_very_point_of_the_description(nearcap, monkeypatch, tmp_path, name):
    monkeypatch.chdir(tmp_path)
    write_matrix(CASES["ldpc"][0]["matrix"], [[1, 1, 0, 1], [0, 1, 1, 1]])
    (values, point), seen = CASES[name], []
    code = all_codes()[name](**values)
    monkeypatch.setattr(
        Simulator, "run_outputs", lambda _, points, *rest, **more: seen.extend(points)
    )
    nearcap("simulate", *typed(code.command(**point)))
    # The identity seeds every batch and names its code, so the counts are equal too.
    assert [Identity.of(experiment, 1) for experiment in seen] == [Identity.of(code.at(**point), 1)]


@pytest.mark.parametrize("name", ["polar", "uncoded"])
def test_the_command_prints_the_counts_of_the_description(nearcap, tmp_path, name):
    values, point = CASES[name]
    code = all_codes()[name](**values)
    printed = nearcap("simulate --workers 1", *typed(code.command(**point))).stdout
    [row] = csv.DictReader(printed.splitlines())
    [found] = Simulator(1, 1, tmp_path / "other").run([code.at(**point)], Stop())
    assert {column: float(row[column]) for column in found.row()} == pytest.approx(found.row())
