"""Loads and stores other than of whole rows, which turn frames into lanes and back."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from nearcap.decoders._simd import FLOATS, LANES, broadcast, vector

_QUARTER = ir.VectorType(ir.FloatType(), 4)


def _pointer(
    context: Any, builder: ir.IRBuilder, kind: Any, array: Any, index: Any, target: ir.Type
) -> ir.Value:
    address = builder.gep(context.make_array(kind)(context, builder, array).data, [index])
    return builder.bitcast(address, target.as_pointer())


def _holds(array: Any, dtype: Any) -> bool:
    return array.layout == "C" and array.dtype == dtype


def _shuffle(builder: ir.IRBuilder, left: ir.Value, right: ir.Value, order: list[int]) -> ir.Value:
    return builder.shuffle_vector(left, right, ir.VectorType(ir.IntType(32), len(order))(order))


@intrinsic
def load_from(typing: Any, source: Any, at: Any) -> Any:
    """LANES values of a contiguous float32 array, from the flat index `at` onwards."""

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        array, at = values
        return builder.load(_pointer(context, builder, source, array, at, FLOATS), align=4)

    return (vector(source, types.intp), lower) if _holds(source, types.float32) else None


@intrinsic
def store_transposed(typing: Any, target: Any, at: Any, strip: Any) -> Any:
    """In flat indices, target[at + LANES * j + i] = lane j of `strip[i]`, for four vectors."""

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        def mix(left: ir.Value, right: ir.Value, pattern: list[int]) -> ir.Value:
            order = [quarter + i for quarter in range(0, LANES, 4) for i in pattern]
            return _shuffle(builder, left, right, order)

        array, at, strip = values
        a, b, c, d = (builder.extract_value(strip, i) for i in range(4))
        for pair in (0, 2):
            interleave = [pair, LANES + pair, pair + 1, LANES + pair + 1]
            upper, lower = mix(a, b, interleave), mix(c, d, interleave)
            for odd in (0, 1):
                i = 2 * odd
                columns = mix(upper, lower, [i, i + 1, LANES + i, LANES + i + 1])
                for quarter in range(0, LANES, 4):
                    column = _shuffle(builder, columns, columns, [*range(quarter, quarter + 4)])
                    index = builder.add(at, at.type(LANES * (quarter + pair + odd)))
                    pointer = _pointer(context, builder, target, array, index, _QUARTER)
                    builder.store(column, pointer, align=4)
        return context.get_dummy_value()

    signature = types.none(target, types.intp, types.UniTuple(vector, 4))
    return (signature, lower) if _holds(target, types.float32) else None


@intrinsic
def unpack_lane(typing: Any, flags: Any, start: Any, lane: Any, bits: Any, at: Any) -> Any:
    """In flat indices, bits[at + j] = bit `lane` of flags[start + j], for j below LANES."""
    wide, narrow = (ir.VectorType(ir.IntType(width), LANES) for width in (16, 8))

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        flags, start, lane, bits, at = values
        source = _pointer(context, builder, signature.args[0], flags, start, wide)
        target = _pointer(context, builder, signature.args[3], bits, at, narrow)
        shift = broadcast(builder, builder.trunc(lane, wide.element))
        own = builder.and_(builder.lshr(builder.load(source, align=2), shift), wide([1] * LANES))
        builder.store(builder.trunc(own, narrow), target, align=1)
        return context.get_dummy_value()

    if not (_holds(flags, types.uint16) and _holds(bits, types.uint8)):
        return None
    return types.none(flags, types.intp, types.intp, bits, types.intp), lower


def _column(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> list[ir.Value]:
    rows = context.make_array(signature.args[0])(context, builder, values[0]).data
    top = builder.gep(rows, [values[1]])
    return [builder.gep(top, [values[1].type(LANES * row)]) for row in range(LANES)]


@intrinsic
def store_column(typing: Any, rows: Any, at: Any, value: Any) -> Any:
    """In flat indices, rows[at + LANES * i] = lane i of `value`."""

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        for i, pointer in enumerate(_column(context, builder, signature, values)):
            builder.store(builder.extract_element(values[2], ir.IntType(32)(i)), pointer)
        return context.get_dummy_value()

    return types.none(rows, types.intp, vector), lower


@intrinsic
def load_column(typing: Any, rows: Any, at: Any) -> Any:
    """What `store_column` wrote."""

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        column = ir.Constant(FLOATS, ir.Undefined)
        for i, pointer in enumerate(_column(context, builder, signature, values)):
            column = builder.insert_element(column, builder.load(pointer), ir.IntType(32)(i))
        return column

    return vector(rows, types.intp), lower


@intrinsic(prefer_literal=True)
def registers(typing: Any, count: Any) -> Any:
    """Room for a constant number of vectors, which LLVM keeps in registers if loops unroll."""

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        with builder.goto_entry_block():  # once for the function, and not in a loop
            return builder.alloca(FLOATS, count.literal_value)

    is_constant = isinstance(count, types.IntegerLiteral)
    return (types.CPointer(vector)(count), lower) if is_constant else None
