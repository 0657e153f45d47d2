"""Frames packed 64 to a word: bit f of `words[g, j]` is bit j of frame 64 g + f.

One XOR then serves 64 frames.
"""

import numpy as np
from numpy.typing import NDArray

from nearcap._jit import kernel

Words = NDArray[np.uint64]


def pack_frames(bits: NDArray[np.uint8]) -> Words:
    """Shape (groups, width), from contiguous bits of shape (frames, width)."""
    words = np.zeros((-(-len(bits) // 64), bits.shape[1]), np.uint64)
    _pack(bits, words)
    return words


def unpack_frames(words: Words, frames: int, width: int) -> NDArray[np.uint8]:
    """The first `width` bits of the first `frames` frames."""
    bits = np.empty((frames, width), np.uint8)
    _unpack(words, bits)
    return bits


def multiply(octets: NDArray[np.uint8], words: Words) -> Words:
    """A matrix times each frame. Bit b of `octets[j, i]` is its entry in row i, column 8 j + b."""
    padded = np.zeros((len(words), 8 * len(octets)), np.uint64)
    padded[:, : words.shape[1]] = words
    products = np.zeros((len(words), octets.shape[1]), np.uint64)
    _multiply(octets, padded, products, np.zeros(256, np.uint64))
    return products


@kernel
def _pack(bits: NDArray[np.uint8], words: Words) -> None:
    for frame in range(len(bits)):
        group, place = np.uint64(frame >> 6), np.uint64(frame & 63)
        for j in range(bits.shape[1]):
            words[group, j] |= np.uint64(bits[frame, j]) << place


@kernel
def _unpack(words: Words, bits: NDArray[np.uint8]) -> None:
    for frame in range(len(bits)):
        group, place = np.uint64(frame >> 6), np.uint64(frame & 63)
        for j in range(bits.shape[1]):
            bits[frame, j] = words[group, j] >> place & np.uint64(1)


@kernel
def _multiply(octets: NDArray[np.uint8], words: Words, products: Words, sums: Words) -> None:
    """All 256 sums of eight columns are formed once, and each row looks its own up."""
    for group in range(len(words)):
        for j in range(len(octets)):
            for bit in range(8):
                word = words[group, 8 * j + bit]
                for subset in range(1 << bit):
                    sums[np.uint64(subset + (1 << bit))] = sums[subset] ^ word
            for i in range(octets.shape[1]):
                products[group, i] ^= sums[octets[j, i]]
