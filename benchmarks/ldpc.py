"""What it costs to build the encoder of a long parity-check matrix, and to encode with it."""

import numpy as np
import scipy.sparse

from benchmarks._matrices import regular, repeat_accumulate
from benchmarks._timing import best_seconds
from nearcap.decoders import SumProduct
from nearcap.ldpc import SparseEncoder

FRAMES = 16


def measure(H: scipy.sparse.csr_array) -> str:
    """One row of the table. Decoding takes 20 iterations."""
    built: list[SparseEncoder] = []
    building = best_seconds({"build": lambda: built.append(SparseEncoder(H))}, rounds=1)["build"]
    encoder, decoder = built[0], SumProduct(H, iterations=20, early_stop=False)
    messages = np.random.default_rng(1).integers(0, 2, (FRAMES, encoder.k), np.uint8)
    llr = 1 - 2 * encoder.encode(messages).astype(np.float32)
    work = {"encode": lambda: encoder.encode(messages), "decode": lambda: decoder.decode(llr)}
    seconds = best_seconds(work, rounds=1)
    share = seconds["encode"] / seconds["decode"]
    return f"{encoder.n:,} | {encoder._triangle.gap:,} | {building:.2g} | {share:.2f}"


def main() -> None:
    measure(regular(600, 3, 6))  # compiles
    print("| Matrix | n | Checks eliminated | Building (s) | Encoding time / decoding time |")
    print("|---|---|---|---|---|")
    for name, H in [
        ("repeat-accumulate", repeat_accumulate(64_800)),
        ("random (3, 6)", regular(64_800, 3, 6)),
        ("random (4, 8)", regular(64_800, 4, 8)),
        ("random (3, 6)", regular(648_000, 3, 6)),
    ]:
        print(f"| {name} | {measure(H)} |")
