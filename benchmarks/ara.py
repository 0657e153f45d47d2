"""CPU time of peeling self-matched ARA codes of rate 1/2, on one core."""

import numpy as np

from benchmarks._timing import best_seconds
from nearcap.decoders.peeling import Peeling
from nearcap_papers.ara import Code, ErasureSweep, self_matched_design
from nearcap_papers.ara.grids import below_limit

LENGTHS = (1024, 8192, 65536, 655360)
TARGET_LENGTH, TARGET_MS = 65536, 5.0
ERASURE = 0.48  # near the threshold, where peeling visits the most edges
CURVE = tuple(np.linspace(0.46, 0.5, 21))
TAIL = np.linspace(7, 17, 21)  # standard deviations below the limit


def measure(n: int, rng: np.random.Generator) -> dict[str, float]:
    """Times for one length, after checking that the decoder returns what was sent."""
    design = self_matched_design(n, 0.5, outer_bits=16)
    code = Code(design, rng)
    H = code.parity_check[: -design.outer_bits]
    peeling = Peeling(H)
    frames = max(2, 2**18 // n)
    messages = rng.integers(0, 2, (frames, code.k), np.uint8)
    signs = 1 - 2 * code.encode(messages).astype(np.float32)
    llr = np.zeros((frames, peeling.n), np.float32)
    llr[:, :n] = signs * (rng.random(signs.shape) >= ERASURE)
    if (np.sign(peeling.decode(llr)[:, :n]) == -signs).any():
        raise SystemExit("Peeling returned a wrong bit.")
    sweep = ErasureSweep(design, CURVE, ("none", "outer"))
    tail = ErasureSweep(design, tuple(below_limit(n, 0.5, TAIL)), frames_per_graph=8)
    swept, in_tail = (np.shape(each.run_batch(rng).errors)[1] for each in (sweep, tail))
    seconds = best_seconds(
        {
            "encode": lambda: code.encode(messages),
            "peel": lambda: peeling.decode(llr),
            "simulate": lambda: sweep.run_batch(rng),
            "tail": lambda: tail.run_batch(rng),
        }
    )
    return {
        "encode, ms": 1e3 * seconds["encode"] / frames,
        "peel, ms": 1e3 * seconds["peel"] / frames,
        "peel, ns per edge": 1e9 * seconds["peel"] / (frames * H.nnz),
        "waterfall, ms": 1e3 * seconds["simulate"] / swept,
        "tail, ms": 1e3 * seconds["tail"] / in_tail,
    }


def main() -> None:
    """Print the time per frame at each length, and compare it with the target."""
    rng = np.random.default_rng(0)
    results = {n: measure(n, rng) for n in LENGTHS}
    print(f"A frame at p = {ERASURE}. The simulation draws a graph, peels it and solves")
    print(f"the outer code, for a curve of {len(CURVE)} points at once.")
    print("In the tail few frames fail, and eight of them share a graph.\n")
    print("| n |", " | ".join(results[TARGET_LENGTH]), "|")
    print("|---" * 6 + "|")
    for n, times in results.items():
        print(f"| {n} |", " | ".join(f"{value:.3g}" for value in times.values()), "|")
    measured = results[TARGET_LENGTH]["peel, ms"]
    outcome = "meets" if measured <= TARGET_MS else "misses"
    print(f"\nAt n = {TARGET_LENGTH}, {measured:.2f} ms {outcome} the target of {TARGET_MS:g} ms.")
