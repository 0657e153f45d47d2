"""Whole simulations: where their time goes, and what a second core gains."""

import tempfile
import time
from functools import partial

import numpy as np

from benchmarks._timing import best_seconds
from nearcap.channels import AWGN
from nearcap.montecarlo import Simulator, Stop
from nearcap.montecarlo.experiment import count_wrong, random_bits
from nearcap_papers.sc_ldgm import Ensemble, EnsembleAverage

BLOCK = Ensemble(2048, 1024, 0.012)
CHAIN = Ensemble(2048, 1024, 0.012, memory=6, blocks=150)
FRAMES_FOR_WORKERS = 160_000


def point(ensemble: Ensemble, ebn0_db: float) -> EnsembleAverage:
    return EnsembleAverage(ensemble, AWGN.from_ebn0(ebn0_db, ensemble.rate))


def print_shares(name: str, experiment: EnsembleAverage) -> None:
    rng, channel, frames = np.random.default_rng(0), experiment.channel, experiment.frames_per_code
    code = experiment.ensemble.draw(rng)
    sent = random_bits(frames, code.k, rng)
    codewords = code.encode(sent)
    llr = channel.transmit(codewords, rng)
    stages = {
        "draw": partial(experiment.ensemble.draw, rng),
        "encode": lambda: code.encode(random_bits(frames, code.k, rng)),
        "noise": partial(channel.transmit, codewords, rng),
        "decode": partial(code.posterior, llr),
        "count": partial(count_wrong, code.posterior(llr), sent, channel),
    }
    seconds = best_seconds(stages, rounds=3)
    total = sum(seconds.values())
    shares = ", ".join(f"{stage} {time / total:.0%}" for stage, time in seconds.items())
    print(f"{name}: {sent.size / total / 1e6:.1f} Mbit/s of messages; {shares}")


def wall_seconds(workers: int) -> tuple[float, int]:
    """One point from an empty store, with the workers' start-up, and its bit errors."""
    with tempfile.TemporaryDirectory() as cache:
        start, stop = time.perf_counter(), Stop(10**9, FRAMES_FOR_WORKERS)
        [result] = Simulator(1, workers, cache).run([point(BLOCK, 2)], stop)
        return time.perf_counter() - start, result.bit_errors


def main() -> None:
    print_shares("block code, 2 dB", point(BLOCK, 2))
    print_shares("block code, 4 dB", point(BLOCK, 4))
    print_shares("chain with m = 6, 1 dB", point(CHAIN, 1))
    (one, errors), (two, errors_again) = wall_seconds(1), wall_seconds(2)
    if errors != errors_again:
        raise SystemExit("One worker and two gave different counts.")
    print(
        f"{FRAMES_FOR_WORKERS} frames of the block code at 2 dB: {one:.1f} s on one worker, "
        f"{two:.1f} s on two; {one / two:.2f} x (target 1.8)"
    )
