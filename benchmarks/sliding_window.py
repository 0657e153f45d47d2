"""What a chain of the paper's size costs in its waterfall, where some stall, and beyond it."""

from functools import partial

import numpy as np

from benchmarks._timing import best_seconds
from nearcap.channels import AWGN, shannon_limit_db
from nearcap.decoders._simd import LANES
from nearcap_papers.sc_ldgm import Ensemble, LDGMCode

CHAINS, WATERFALL_GAP, QUIET_GAP, AIM = 128, 0.56, 0.76, 1.8


def in_groups(code: LDGMCode, llr: np.ndarray) -> None:
    """With no chain waiting, a lane stays empty until the slowest of its group has ended."""
    for first in range(0, len(llr), LANES):
        code.posterior(llr[first : first + LANES])


def main() -> None:
    rng = np.random.default_rng(0)
    ensemble = Ensemble(2048, 1024, 0.0155, memory=6, blocks=300)
    code = ensemble.draw(rng)
    sent = code.encode(rng.integers(0, 2, (CHAINS, code.k), np.uint8))
    waterfall, quiet = (
        AWGN.from_ebn0(shannon_limit_db(ensemble.rate) + gap, ensemble.rate).transmit(sent, rng)
        for gap in (WATERFALL_GAP, QUIET_GAP)
    )
    code.posterior(quiet[:1], iterations=1)  # compiles
    work = {
        f"{QUIET_GAP} dB": partial(code.posterior, quiet),
        f"{WATERFALL_GAP} dB": partial(code.posterior, waterfall),
        f"{WATERFALL_GAP} dB, {LANES} chains a call": partial(in_groups, code, waterfall),
    }
    seconds = best_seconds(work, rounds=1)
    print(f"{CHAINS} chains with m = 6 and L = 300; the aim for the second row is {AIM}")
    print("| Gap to the Shannon limit | ms per chain | Ratio |\n|---|---:|---:|")
    for name, time in seconds.items():
        print(f"| {name} | {1e3 * time / CHAINS:.0f} | {time / seconds[f'{QUIET_GAP} dB']:.2f} |")
