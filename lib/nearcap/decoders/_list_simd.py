"""Lanes as 32-bit words, and moves between lanes, for the list decoder.

A word is the bit pattern of a lane of `_simd`. An integer may stand for one, and for a shift,
which must be below 32.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from nearcap.decoders._simd import FLOATS, INTEGERS, LANES, broadcast, vector


def _on_words(emit: Callable[..., ir.Value]) -> Callable[..., ir.Value]:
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
    return vector(word), _on_words(lambda builder, word: word)


@intrinsic
def bit_and(typing: Any, left: Any, right: Any) -> Any:
    """The bits that are set in both words."""
    return vector(left, right), _on_words(ir.IRBuilder.and_)


@intrinsic
def bit_xor(typing: Any, left: Any, right: Any) -> Any:
    """The bits that are set in exactly one word."""
    return vector(left, right), _on_words(ir.IRBuilder.xor)


@intrinsic
def shift_up(typing: Any, word: Any, places: Any) -> Any:
    """Each word moved towards its sign bit."""
    return vector(word, places), _on_words(ir.IRBuilder.shl)


@intrinsic
def shift_down(typing: Any, word: Any, places: Any) -> Any:
    """Each word moved away from its sign bit, which fills the gap."""
    return vector(word, places), _on_words(ir.IRBuilder.ashr)


@intrinsic
def permute(typing: Any, value: Any, sources: Any) -> Any:
    """In lane i, the lane of `value` that word i of `sources` names, modulo LANES."""

    def emit(builder: ir.IRBuilder, value: ir.Value, sources: ir.Value) -> ir.Value:
        # LLVM makes one instruction of this where the processor has one.
        sources = builder.and_(sources, INTEGERS([LANES - 1] * LANES))
        result = ir.Constant(INTEGERS, ir.Undefined)
        for lane in map(ir.IntType(32), range(LANES)):
            taken = builder.extract_element(value, builder.extract_element(sources, lane))
            result = builder.insert_element(result, taken, lane)
        return result

    return vector(vector, vector), _on_words(emit)


@intrinsic
def select_from(typing: Any, words: Any, least: Any, chosen: Any, other: Any) -> Any:
    """`chosen` in the lanes whose word is `least` or more, and `other` in the rest."""

    def emit(builder: ir.IRBuilder, words: ir.Value, least: ir.Value, *values: Any) -> ir.Value:
        return builder.select(builder.icmp_signed(">=", words, least), *values)

    return vector(vector, least, vector, vector), _on_words(emit)
