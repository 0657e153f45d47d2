"""Lane operations beyond arithmetic, mostly for polar decoders. Nothing here checks an index."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from nearcap.decoders._simd import FLOATS, INTEGERS, LANES, broadcast, lowering, vector

_QUARTER = ir.VectorType(ir.FloatType(), 4)


def _each(value: int) -> ir.Value:
    return INTEGERS([value] * LANES)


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
def keep_rolled(typing: Any) -> Any:
    """Does nothing, but keeps LLVM from unrolling the loop around it, which saves compile time."""

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        builder.asm(ir.FunctionType(ir.VoidType(), []), "", "", [], side_effect=True)
        return context.get_dummy_value()

    return types.none(), lower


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


@intrinsic
def negate_flagged(typing: Any, value: Any, flags: Any) -> Any:
    """`value`, negated in lane i if bit i of the integer `flags` is set."""

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        spread = broadcast(builder, builder.trunc(values[1], ir.IntType(32)))
        raised = builder.shl(spread, INTEGERS([31 - lane for lane in range(LANES)]))
        signs = builder.and_(raised, _each(-(2**31)))
        return builder.bitcast(builder.xor(builder.bitcast(values[0], INTEGERS), signs), FLOATS)

    return vector(vector, types.int64), lower


@intrinsic
def stir(typing: Any, state: Any, value: Any) -> Any:
    """One round of a 32-bit hash in each lane. The state is a bit pattern, not a number."""

    def emit(builder: ir.IRBuilder, state: ir.Value, value: ir.Value) -> ir.Value:
        state, value = builder.bitcast(state, INTEGERS), builder.bitcast(value, INTEGERS)
        mixed = builder.add(state, builder.xor(value, builder.lshr(value, _each(15))))
        return builder.bitcast(builder.mul(mixed, _each(0x2C1B3C6D)), FLOATS)

    return vector(state, value), lowering(emit)


@intrinsic
def as_exponent(typing: Any, value: Any) -> Any:
    """The power of two whose exponent field is the lowest bits of `value`."""

    def emit(builder: ir.IRBuilder, value: ir.Value) -> ir.Value:
        return builder.bitcast(builder.shl(builder.bitcast(value, INTEGERS), _each(23)), FLOATS)

    return vector(vector), lowering(emit)


@intrinsic
def octaves_between(typing: Any, low: Any, high: Any) -> Any:
    """A whole number within 0.59 of log2(high / low), for positive values."""

    def emit(builder: ir.IRBuilder, low: ir.Value, high: ir.Value) -> ir.Value:
        gap = builder.sub(builder.bitcast(high, INTEGERS), builder.bitcast(low, INTEGERS))
        return builder.sitofp(builder.ashr(builder.add(gap, _each(2**22)), _each(23)), FLOATS)

    return vector(vector, vector), lowering(emit)


@intrinsic
def raise_octaves(typing: Any, value: Any, octaves: Any) -> Any:
    """`value` times 2 to the power of a whole number."""

    def emit(builder: ir.IRBuilder, value: ir.Value, octaves: ir.Value) -> ir.Value:
        shift = builder.shl(builder.fptosi(octaves, INTEGERS), _each(23))
        return builder.bitcast(builder.add(builder.bitcast(value, INTEGERS), shift), FLOATS)

    return vector(vector, vector), lowering(emit)
