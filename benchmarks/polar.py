"""Successive cancellation of the (1024, 512) polar code, beside komm's, on one core."""

import functools
import itertools
from collections.abc import Callable

import komm
import numpy as np

from benchmarks._timing import several_runs, span
from nearcap.channels import AWGN
from nearcap.polar import PolarCode

N, K, EBN0_DB = 1024, 512, 2.0
BATCHES = (256, 512, 1024, 2048, 4096)
TARGETS = {"min-sum": 200, "exact": 30}
COPIES = 16  # of the frames: 256 MB as float32, far more than a processor's cache holds
PEER = ("komm", "float64")


def check_agreement(
    code: PolarCode, peer: komm.SCDecoder, messages: np.ndarray, llr: np.ndarray
) -> None:
    """Stop unless each rule gives komm's bits, in frames that fail as well as in the others."""
    # komm has only the exact rule, which becomes min-sum when all LLRs are made very large.
    for rule, scale in [("exact", 1), ("min-sum", 2**30)]:
        ours, theirs = code.decode(llr, rule), peer.decode(scale * llr.astype(float))
        same, failed = (ours == theirs).all(axis=1), (ours != messages).any(axis=1)
        print(f"{rule}: komm's bits in {same.sum()} of {len(llr)} frames; {failed.sum()} fail")
        # komm works in float64, so a decision within rounding of a tie may go the other way.
        if same.mean() < 0.998:
            raise SystemExit("The decoders disagree, so their speeds are not comparable.")


def on_new_frames(
    decode: Callable[[np.ndarray], object], llr: np.ndarray, batch: int
) -> Callable[[], object]:
    """A call that decodes the next batch each time, so that it never finds its frames in cache."""
    batches = itertools.cycle(llr.reshape(-1, batch, N))
    return lambda: decode(next(batches))


def main() -> None:
    """Check that the decoders agree, then print each one's speed at its best batch size."""
    rng = np.random.default_rng(0)
    channel = AWGN.from_ebn0(EBN0_DB, K / N)
    code = PolarCode.for_channel(N, K, channel)
    messages = rng.integers(0, 2, (max(BATCHES), K), np.uint8)
    llr = channel.transmit(code.encode(messages), rng)
    peer = komm.SCDecoder(komm.PolarCode(N.bit_length() - 1, code.frozen), output_type="hard")
    print(f"Polar ({N}, {K}) at Eb/N0 = {EBN0_DB} dB, beside komm {komm.__version__}")
    check_agreement(code, peer, messages, llr)

    # The targets are for the type that each library computes in: ours is float32.
    inputs = {dtype: np.tile(llr.astype(dtype), (COPIES, 1)) for dtype in ("float32", "float64")}
    decoders = {
        (rule, dtype): functools.partial(code.decode, rule=rule)
        for rule in TARGETS
        for dtype in inputs
    }
    decoders[PEER] = peer.decode
    work = {
        (name, dtype, batch): on_new_frames(decode, inputs[dtype], batch)
        for batch in BATCHES
        for (name, dtype), decode in decoders.items()
    }
    times = several_runs(work, rounds=2)
    best = {key: np.min([times[*key, size] / size for size in BATCHES], axis=0) for key in decoders}

    print("| Decoder | LLRs | us per frame | x komm | Aim |\n|---|---|---:|---:|---:|")
    for (name, dtype), seconds in best.items():
        ratio, target = span(best[PEER] / seconds), TARGETS[name] if dtype == "float32" else ""
        print(f"| {name} | {dtype} | {span(seconds * 1e6, 1)} | {ratio} | {target} |")


if __name__ == "__main__":
    main()
