"""Where the decoding of a chain has stalled, judged from the decoder's own LLRs with no genie."""

import numpy as np

from nearcap._arrays import Bools, Floats32, Ints

DOUBT_SHARE = 0.1  # of the errors expected on arrival, which a decoded block may keep


def doubt(llr: Floats32, k: int) -> Floats32:
    """The fraction of each block's `k` bits that its LLRs expect to be wrong; (frames, blocks).

    >>> doubt(np.float32([[0, 0, 0, -np.inf]]), 2).round(6).tolist()
    [[0.5, 0.25]]
    """
    shares = np.empty((len(llr), llr.shape[1] // k), np.float32)
    for frame, row in zip(llr, shares, strict=True):  # a frame at a time stays in the cache
        odds = np.exp(-np.minimum(np.abs(frame), np.float32(50)))
        row[:] = (odds / (1 + odds)).reshape(-1, k).mean(axis=1)
    return shares


def tolerated_doubt(message_llr: Floats32, k: int) -> Floats32:
    """The `doubt` above which a decoded block is doubtful, from the channel's LLRs of its bits."""
    # A block that arrives all but certain has nothing to gain, and is never doubtful.
    return np.maximum(DOUBT_SHARE * doubt(message_llr, k), np.float32(1e-12))


def blocks_before_stall(is_doubtful: Bools, memory: int) -> Ints:
    """Of (frames, blocks) flags, the index at which a stall begins; with none, the chain's length.

    A stall is m + 1 doubtful blocks in a row, or a shorter chain that is doubtful throughout. No
    parity bit reaches across so many, so the blocks before a stall cannot help those after it.

    >>> blocks_before_stall(np.array([[1, 0, 1, 1], [0, 1, 0, 1]], bool), memory=1).tolist()
    [2, 4]
    """
    blocks = is_doubtful.shape[1]
    runs = np.lib.stride_tricks.sliding_window_view(is_doubtful, min(memory + 1, blocks), axis=1)
    starts = np.asarray(runs.all(axis=2))
    return np.where(starts.any(axis=1), starts.argmax(axis=1), blocks)
