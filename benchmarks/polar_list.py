"""List decoding of the (2048, 1024) polar code with a 32-bit CRC, beside no list, on one core."""

import functools

import numpy as np

from benchmarks._timing import several_runs, span
from nearcap.channels import AWGN
from nearcap.polar import PolarCode

N, K, EBN0_DB, FRAMES = 2048, 1024, 1.5, 256
RULES, LIST_SIZES = ("min-sum", "exact"), (1, 2, 8, 32)


def main() -> None:
    """Print each decoder's frame errors and its time, which is also given in Gaussian samples."""
    rng = np.random.Generator(np.random.SFC64(0))
    channel = AWGN.from_ebn0(EBN0_DB, K / N)
    code = PolarCode.for_channel(N, K, channel, "crc32")
    messages = rng.integers(0, 2, (FRAMES, K), np.uint8)
    llr = channel.transmit(code.encode(messages), rng)
    work = {
        (rule, size): functools.partial(code.decode, llr, rule, size)
        for rule in RULES
        for size in LIST_SIZES
    }
    failed = {key: (decode() != messages).any(axis=1).sum() for key, decode in work.items()}
    draw = functools.partial(rng.standard_normal, out=np.empty_like(llr), dtype=np.float32)
    times = several_runs(work | {"draw": draw}, rounds=1)

    print(f"Polar ({N}, {K}) with crc32 at Eb/N0 = {EBN0_DB} dB, {FRAMES} frames")
    print("A draw is the time that numpy takes for one float32 Gaussian sample.")
    print("rule     list  failed    us per frame      x no list  draws per bit")
    for rule, size in work:
        seconds = times[rule, size]
        print(
            f"{rule:<8} {size:>4} {failed[rule, size]:>7} {span(seconds / FRAMES * 1e6):>15} "
            f"{span(seconds / times[rule, 1], 1):>14} {span(seconds / times['draw'], 2):>14}"
        )


if __name__ == "__main__":
    main()
