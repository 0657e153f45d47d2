"""Eight frames to a byte, so that an encoder's XORs act on all of them at once."""

from collections.abc import Callable

import numpy as np

from nearcap import _bits, _checks
from nearcap._arrays import ArrayLike, Bits, Indices


def encode_packed(
    message: ArrayLike, information: Indices, n: int, encoder: Callable[[Bits], Bits]
) -> Bits:
    """Codewords of messages, (frames, k) or (k,), that stand at `information` among n source bits.

    `encoder` maps packed source bits, (n, width), to packed codewords, (length, width).
    """
    message = _checks.bits("message", message, len(information))
    frames = np.atleast_2d(message)
    source = np.zeros((n, max(1, -(-len(frames) // 8))), np.uint8)
    source[information, : -(-len(frames) // 8)] = _bits.pack_frames(frames, np.uint8).T
    words = _bits.unpack_frames(encoder(source).T, len(frames))
    return words if message.ndim == 2 else words[0]
