"""Multiplication by a Kronecker power of [[1, 0], [1, 1]] over GF(2)."""

import numpy as np
from numpy.typing import NDArray

from nearcap import _bits, _checks
from nearcap._arrays import ArrayLike, Bits
from nearcap.decoders.polar_nodes import checked_length
from nearcap.errors import InputError


def polar_transform(bits: ArrayLike) -> Bits:
    """x = u G, in natural order. The transform is its own inverse.

    Parameters
    ----------
    bits : array of shape (frames, n) or (n,)
        Zeros and ones; n is a power of two.

    Returns
    -------
    uint8 array of the shape of `bits`

    Examples
    --------
    >>> polar_transform([0, 1, 0, 1]).tolist()
    [0, 0, 1, 1]
    """
    array = np.asarray(bits)
    if array.ndim == 0:
        raise InputError(f"bits must have shape (..., n), got {array.shape}")
    n = checked_length("the length of bits", array.shape[-1])
    packed = _bits.pack(_checks.bits("bits", array.reshape(-1, n)), np.uint8)
    for shift, first_halves in [(1, 0x55), (2, 0x33), (4, 0x0F)]:
        packed ^= (packed >> shift) & first_halves
    # With frames last, every later stage works on long runs of bytes.
    columns = packed.T.copy()
    transform_rows(columns)
    return _bits.unpack(columns.T, n).reshape(array.shape)


def transform_rows(rows: NDArray[np.unsignedinteger]) -> None:
    """The transform along the first axis of a contiguous matrix of packed bits, in place."""
    for stage in range(len(rows).bit_length() - 1):
        pairs = rows.reshape(len(rows) >> (stage + 1), 2, rows.shape[1] << stage)
        pairs[:, 0] ^= pairs[:, 1]
