"""Lanes as 32-bit words.

A word is the bit pattern of a lane. An integer may stand for one, and for a shift,
which must be below 32.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from nearcap.decoders._simd import FLOATS, INTEGERS, LANES, broadcast, each, lowering, vector


def on_words(emit: Callable[..., ir.Value]) -> Callable[..., ir.Value]:
    """numba's form of `emit(builder, *words)`; integers among the values become vectors."""

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        words = [
            builder.bitcast(value, INTEGERS)
            if kind == vector
            else broadcast(builder, context.cast(builder, value, kind, types.uint32))
            for value, kind in zip(values, signature.args, strict=True)
        ]
        return builder.bitcast(emit(builder, *words), FLOATS)

    return lower


@intrinsic
def splat_word(typing: Any, word: Any) -> Any:
    """The low 32 bits of an integer in every lane."""
    return vector(word), on_words(lambda builder, word: word)


def _on_two(emit: Callable[..., ir.Value]) -> Any:
    return intrinsic(lambda typing, left, right: (vector(left, right), on_words(emit)))


bit_and, bit_xor = _on_two(ir.IRBuilder.and_), _on_two(ir.IRBuilder.xor)
shift_up = _on_two(ir.IRBuilder.shl)  # towards the sign bit
shift_down = _on_two(ir.IRBuilder.ashr)  # away from the sign bit, which fills the gap


@intrinsic
def select_from(typing: Any, words: Any, least: Any, chosen: Any, other: Any) -> Any:
    """`chosen` in the lanes whose word is `least` or more, and `other` in the rest."""

    def emit(builder: ir.IRBuilder, words: ir.Value, least: ir.Value, *values: Any) -> ir.Value:
        return builder.select(builder.icmp_signed(">=", words, least), *values)

    return vector(vector, least, vector, vector), on_words(emit)


@intrinsic
def negate_flagged(typing: Any, value: Any, flags: Any) -> Any:
    """`value`, negated in lane i if bit i of the integer `flags` is set."""

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        spread = broadcast(builder, builder.trunc(values[1], ir.IntType(32)))
        raised = builder.shl(spread, INTEGERS([31 - lane for lane in range(LANES)]))
        signs = builder.and_(raised, each(-(2**31)))
        return builder.bitcast(builder.xor(builder.bitcast(values[0], INTEGERS), signs), FLOATS)

    return vector(vector, types.int64), lower


@intrinsic
def stir(typing: Any, state: Any, value: Any) -> Any:
    """One round of a 32-bit hash in each lane. The state is a bit pattern, not a number."""

    def emit(builder: ir.IRBuilder, state: ir.Value, value: ir.Value) -> ir.Value:
        state, value = builder.bitcast(state, INTEGERS), builder.bitcast(value, INTEGERS)
        mixed = builder.add(state, builder.xor(value, builder.lshr(value, each(15))))
        return builder.bitcast(builder.mul(mixed, each(0x2C1B3C6D)), FLOATS)

    return vector(state, value), lowering(emit)


@intrinsic
def octaves_between(typing: Any, low: Any, high: Any) -> Any:
    """A whole number within 0.59 of log2(high / low), for positive values."""

    def emit(builder: ir.IRBuilder, low: ir.Value, high: ir.Value) -> ir.Value:
        gap = builder.sub(builder.bitcast(high, INTEGERS), builder.bitcast(low, INTEGERS))
        return builder.sitofp(builder.ashr(builder.add(gap, each(2**22)), each(23)), FLOATS)

    return vector(vector, vector), lowering(emit)


@intrinsic
def trailing_zeros(typing: Any, flags: Any) -> Any:
    """The lowest lane that is set in the integer `flags`."""

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        return builder.cttz(values[0], ir.Constant(ir.IntType(1), 0))

    return flags(flags), lower
