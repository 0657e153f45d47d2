"""What a point of `nearcap simulate` costs on one core, from the source to the error count.

The unit is a draw: the time that numpy takes for one float32 Gaussian sample.
"""

import contextlib
import csv
import io
import tempfile
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks._matrices import without_four_cycles
from benchmarks._timing import best_seconds, several_runs, span
from nearcap.channels import AWGN, BEC, BSC
from nearcap.ldpc import write_matrix
from nearcap_book import cli

SAMPLES = 2**18
DRAW_CALLS = 256  # as long as a run, or the draw alone would find the machine's quiet moments


class Case(NamedTuple):
    """`weights` are the column weights of an LDPC code of rate 1/2, and `aim` is draws per bit."""

    n: int
    options: str
    frames: int
    aim: float
    weights: list[int] | None = None


# The three matrices have the lengths and degrees of codes of CCSDS, WiMAX and MacKay.
CASES = {
    "polar": Case(1024, "--ebn0 3", 2**18, 0.35),
    "short": Case(128, "-p iterations 50 --ebn0 5", 2**20, 0.8, [5] * 64 + [3] * 64),
    "irregular": Case(
        576, "-p iterations 100 --ebn0 2.5", 10**5, 1.1, [6] * 120 + [3] * 192 + [2] * 264
    ),
    "regular": Case(8000, "-p iterations 20 --ebn0 1.7", 5000, 2.2, [3] * 8000),
    "list": Case(2048, "-p list_size 8 -p crc crc32 --ebn0 1.5", 2**13, 4),
    "tail": Case(2048, "-p list_size 8 -p crc crc32 -p adaptive true --ebn0 2.5", 2**17, 0.5),
}


def code_arguments(case: Case, folder: str) -> list[str]:
    if case.weights is None:
        return f"polar -p n {case.n} -p rule min-sum {case.options}".split()
    path = Path(folder, f"{case.n}.alist")
    write_matrix(path, without_four_cycles(case.weights, case.n // 2))
    return ["ldpc", "-p", "matrix", str(path), "-p", "schedule", "layered", *case.options.split()]


def simulate(arguments: list[str], frames: int) -> dict[str, str]:
    """Run the command in this process, on an empty store, and return the row that it prints."""
    table, options = io.StringIO(), f"--workers 1 --min-errors 1e15 --max-frames {frames}"
    with (
        tempfile.TemporaryDirectory() as cache,
        contextlib.redirect_stdout(table),
        contextlib.redirect_stderr(io.StringIO()),
    ):
        words = ["simulate", *arguments, *options.split(), "--cache", cache]
        cli.main(words, standalone_mode=False)
    [row] = csv.DictReader(table.getvalue().splitlines())
    return row


def main() -> None:
    rng = np.random.Generator(np.random.SFC64(1))
    draw = partial(rng.standard_normal, out=np.empty(SAMPLES, np.float32), dtype=np.float32)
    bits = rng.integers(0, 2, SAMPLES, np.uint8)
    noise = {
        type(c).__name__: partial(c.transmit, bits, rng) for c in (AWGN(1), BSC(0.1), BEC(0.3))
    }
    for name, seconds in best_seconds({"a draw": draw} | noise).items():
        print(f"{name}: {seconds / SAMPLES * 1e9:.2f} ns")

    def many_draws() -> None:
        for _ in range(DRAW_CALLS):
            draw()

    print("| Code | n | FER | Sent Mbit/s | Draws per bit | Aim |\n|---|---:|---:|---:|---:|---:|")
    for name, case in CASES.items():
        with tempfile.TemporaryDirectory() as folder:
            run = partial(simulate, code_arguments(case, folder), case.frames)
            fer = float(run()["fer"])  # also compiles
            seconds = several_runs({"run": run, "draws": many_draws}, rounds=1)
        a_bit = seconds["run"] / (case.frames * case.n)
        draws = a_bit / (seconds["draws"] / (DRAW_CALLS * SAMPLES))
        speed = f"{span(1e-6 / a_bit)} | {span(draws, 2)}"
        print(f"| {name} | {case.n} | {fer:.1e} | {speed} | {case.aim} |")
