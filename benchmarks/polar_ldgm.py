"""CPU time of the DRS and A-DRS codes beside the polar code, per channel use, on one core."""

from functools import partial

import numpy as np

from benchmarks._timing import best_seconds
from nearcap.channels import AWGN
from nearcap.polar import PolarCode
from nearcap_papers.polar_ldgm import ADRSCode, DRSCode


def main() -> None:
    rng, channel = np.random.default_rng(0), AWGN(0.8)
    print("code,n,max_weight,length,construct_s,encode_ns,exact_ns,min_sum_ns")
    for levels in (10, 13, 16):
        n, cap = 2**levels, 2 ** round(0.7 * levels)
        for name, construct in [
            ("polar", partial(PolarCode.for_channel, n, n // 2, channel)),
            ("drs", partial(DRSCode.for_channel, n, n // 2, channel, cap)),
            ("adrs", partial(ADRSCode.for_channel, n, n // 2, channel, cap)),
        ]:
            code = construct()
            message = rng.integers(0, 2, (2**21 // n, code.k), np.uint8)
            encode = partial(code.encode, message, *[rng] * (name == "adrs"))
            llr = channel.transmit(encode(), rng)
            steps = {"encode": encode}
            steps |= {rule: partial(code.decode, llr, rule) for rule in ("exact", "min-sum")}
            seconds = best_seconds({"construct": construct} | steps, rounds=3)
            times = ",".join(f"{seconds[step] / llr.size * 1e9:.1f}" for step in steps)
            weight = n if name == "polar" else cap
            print(f"{name},{n},{weight},{llr.shape[1]},{seconds['construct']:.3f},{times}")
