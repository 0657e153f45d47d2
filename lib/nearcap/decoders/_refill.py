"""Moving one frame into a lane or out of it, while the other lanes keep theirs.

The rows of `beliefs` are padded to a multiple of LANES. Nothing here checks an index.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import intrinsic
from numpy.typing import NDArray

from nearcap._jit import inline
from nearcap.decoders._check_node import Rows, to_belief
from nearcap.decoders._polar_simd import keep_rolled, load_from
from nearcap.decoders._simd import FLOATS, LANES, load, log, prefetch, store, vector

_LLRS_AHEAD = 2048


def _column(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> list[ir.Value]:
    rows = context.make_array(signature.args[0])(context, builder, values[0]).data
    top = builder.gep(rows, [values[1]])
    return [builder.gep(top, [values[1].type(LANES * row)]) for row in range(LANES)]


@intrinsic
def _store_column(typing: Any, rows: Any, at: Any, value: Any) -> Any:
    """In flat indices, rows[at + LANES * i] = lane i of `value`."""

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        for i, pointer in enumerate(_column(context, builder, signature, values)):
            builder.store(builder.extract_element(values[2], ir.IntType(32)(i)), pointer)
        return context.get_dummy_value()

    return types.none(rows, types.intp, vector), lower


@intrinsic
def _load_column(typing: Any, rows: Any, at: Any) -> Any:
    """What `_store_column` wrote."""

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        column = ir.Constant(FLOATS, ir.Undefined)
        for i, pointer in enumerate(_column(context, builder, signature, values)):
            column = builder.insert_element(column, builder.load(pointer), ir.IntType(32)(i))
        return column

    return vector(rows, types.intp), lower


@inline
def admit(llr: Rows, offsets: NDArray[np.int64], lanes: int, beliefs: Rows, line: Rows) -> None:
    """Give each of `lanes` the beliefs of the frame that starts at its offset in the flat `llr`.

    The lanes take turns on a few rows at a time, so those rows are fetched once.
    """
    for row in range(0, len(beliefs) if lanes else 0, LANES):
        waiting = lanes
        while waiting:
            lane = trailing_zeros(waiting)
            waiting &= waiting - 1
            at = offsets[np.uint64(lane)] + row
            prefetch(llr, (at + _LLRS_AHEAD) // LANES)
            if at + LANES <= len(llr):
                values = load_from(llr, at)
            else:
                for j in range(len(llr) - at):
                    keep_rolled()
                    line[j] = llr[np.uint64(at + j)]
                values = load(line, 0)
            _store_column(beliefs, row * LANES + lane, to_belief(values))


@inline
def release(beliefs: Rows, lane: int, n: int, posterior: Rows, offset: int, line: Rows) -> None:
    """Write the `n` LLRs of one lane to the flat `posterior`, from `offset` onwards."""
    for row in range(0, n, LANES):
        store(line, row // LANES, log(_load_column(beliefs, row * LANES + lane)))
    for bit in range(n):
        posterior[np.uint64(offset + bit)] = line[bit]
