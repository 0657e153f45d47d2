"""The decoder of C_m beside the general sum-product decoder, on the same ten iterations."""

from functools import partial

import numpy as np

from benchmarks._timing import several_runs, span
from nearcap.channels import AWGN
from nearcap.decoders import SumProduct
from nearcap_papers.dumer import PairCode

ITERATIONS = 10
FRAMES = 16  # fills the lanes of the general decoder


def main() -> None:
    print("m,n,pair_ns_per_check,general_ns_per_check,ratio")
    for m in (128, 512, 1024):
        code = PairCode(m)
        # At the threshold no frame settles early.
        llr = AWGN.from_ebn0(-6, code.rate).transmit(np.zeros((FRAMES, code.n), np.uint8), 0)
        general = SumProduct(
            code.parity_check, schedule="flooding", iterations=ITERATIONS, early_stop=False
        )
        work = {
            "pair": partial(code.beliefs, llr, iterations=ITERATIONS, channel_term=True),
            "general": partial(general.decode, llr),
        }
        updates = FRAMES * ITERATIONS * (code.n - m)
        ours, theirs = (1e9 * time / updates for time in several_runs(work, rounds=1).values())
        print(f"{m},{code.n},{span(ours, 2)},{span(theirs, 2)},{span(theirs / ours, 1)}")
