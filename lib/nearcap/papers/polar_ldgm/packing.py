"""Eight frames to a byte, so that an encoder's XORs act on all of them at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nearcap import _checks

Bytes = NDArray[np.uint8]


def encode_packed(
    message: ArrayLike, information: NDArray[np.intp], n: int, encoder: Callable[[Bytes], Bytes]
) -> Bytes:
    """Codewords of messages, (frames, k) or (k,), that stand at `information` among n source bits.

    `encoder` maps packed source bits, (n, width), to packed codewords, (length, width).
    """
    message = _checks.bits("message", message, len(information))
    frames = np.atleast_2d(message)
    packed = np.zeros((max(1, -(-len(frames) // 8)), len(information)), np.uint8)
    for bit in range(8):
        packed[: len(frames[bit::8])] |= frames[bit::8] * np.uint8(1 << bit)
    source = np.zeros((n, len(packed)), np.uint8)
    source[information] = packed.T
    packed = np.ascontiguousarray(encoder(source).T)
    words = np.empty((len(frames), packed.shape[1]), np.uint8)
    for bit in range(8):
        words[bit::8] = packed[: len(words[bit::8])] >> bit & 1
    return words if message.ndim == 2 else words[0]
