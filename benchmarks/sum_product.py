"""Sum-product on the LDGM code [2048, 1024] of density 0.012, beside the ldpc package's."""

from functools import partial
from importlib import metadata

import ldpc
import numpy as np
import scipy.sparse
import scipy.special

from benchmarks._timing import several_runs, span
from nearcap.channels import AWGN
from nearcap.decoders import SumProduct
from nearcap_papers.sc_ldgm import Ensemble

ITERATIONS, FRAMES, PEER_FRAMES = 50, 64, 8
TARGETS = {"layered": 100, "flooding": 60}


class Peer:
    """ldpc's product-sum decoder, on its parallel schedule, which is its faster one."""

    def __init__(self, H: scipy.sparse.csr_array, iterations: int) -> None:
        self.decoder = ldpc.BpDecoder(
            scipy.sparse.csr_matrix(H),
            error_rate=0.1,
            max_iter=iterations,
            bp_method="product_sum",
            schedule="parallel",
            input_vector_type="received_vector",
        )
        self.iterations_run: set[int] = set()

    def decode(self, llr: np.ndarray) -> np.ndarray:
        decisions = []
        for frame in llr:
            self.decoder.update_channel_probs(scipy.special.expit(-abs(frame.astype(float))))
            decisions.append(self.decoder.decode((frame < 0).astype(np.uint8)))
            self.iterations_run.add(self.decoder.iter)
        return np.array(decisions)


def main() -> None:
    """Check that the decoders agree, then time them where every frame takes all iterations."""
    rng = np.random.default_rng(0)
    code = Ensemble(2048, 1024, 0.012).draw(rng)
    H, sent = code.parity_check(), code.encode(rng.integers(0, 2, (FRAMES, code.k)))
    ours = {schedule: SumProduct(H, schedule, ITERATIONS) for schedule in TARGETS}
    print(f"{H.nnz} edges, {ITERATIONS} iterations, beside ldpc {metadata.version('ldpc')}")

    llr, peer = AWGN.from_ebn0(3, 0.5).transmit(sent, rng), Peer(H, ITERATIONS)
    theirs = peer.decode(llr)
    same = {name: int(((d.decode(llr) < 0) == theirs).all(1).sum()) for name, d in ours.items()}
    print(f"At 3 dB, frames of {FRAMES} decoded to ldpc's word: {same}")

    llr, peer = AWGN.from_ebn0(0.5, 0.5).transmit(sent, rng), Peer(H, ITERATIONS)
    ours = {schedule: SumProduct(H, schedule, ITERATIONS, early_stop=False) for schedule in TARGETS}
    agreeing = np.mean((ours["flooding"].decode(llr) < 0)[:8] == peer.decode(llr[:8]))
    print(f"At 0.5 dB, where decoding fails, flooding gives {agreeing:.2%} of ldpc's bits")
    if min(same.values()) < FRAMES - 1 or agreeing < 0.999 or peer.iterations_run != {ITERATIONS}:
        raise SystemExit(
            "The decoders do not do the same work, so their speeds are not comparable."
        )

    work = {name: partial(decoder.decode, llr) for name, decoder in ours.items()}
    seconds = several_runs(work | {"ldpc": partial(peer.decode, llr[:PEER_FRAMES])}, rounds=2)
    a_frame = {
        name: time / (FRAMES if name in ours else PEER_FRAMES) for name, time in seconds.items()
    }
    print("| Decoder | ms per frame | M edges/s | x ldpc | Aim |\n|---|---:|---:|---:|---:|")
    for name, time in a_frame.items():
        print(
            f"| {name} | {span(time * 1e3, 2)} | {span(H.nnz * ITERATIONS / time / 1e6)} | "
            f"{span(a_frame['ldpc'] / time)} | {TARGETS.get(name, '')} |"
        )
