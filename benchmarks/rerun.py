"""A rerun of one figure whose counts are all stored: what a reader waits for besides simulation."""

import os
import subprocess
import sys
import tempfile

import numpy as np

from benchmarks._timing import RUNS, span

COMMANDS = ["sc_ldgm -p rho 0.02 --only fig09", "ara --only fig10 --profile full"]


def cpu_seconds(words: str) -> float:
    """Of the command, its kernel and its workers. Windows does not report them."""
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "nearcap", "run", *words.split(), "--out", out]
        before = os.times()
        subprocess.run(command, check=True, capture_output=True)
        after = os.times()
    user = after.children_user - before.children_user
    return user + after.children_system - before.children_system


def main() -> None:
    for words in COMMANDS:
        cpu_seconds(words)  # stores the counts
        seconds = np.array([cpu_seconds(words) for _ in range(RUNS)])
        print(f"nearcap run {words}: {span(seconds, 1)} s of CPU (target 5)")
