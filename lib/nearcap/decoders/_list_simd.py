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

_HALF = ir.VectorType(ir.IntType(32), LANES // 2)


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


def _call(builder: ir.IRBuilder, name: str, value: ir.Value, sources: ir.Value) -> ir.Value:
    kind = ir.FunctionType(value.type, [value.type, value.type])
    return builder.call(builder.module.declare_intrinsic(name, fnty=kind), [value, sources])


def _permute_avx512(builder: ir.IRBuilder, value: ir.Value, sources: ir.Value) -> ir.Value:
    return _call(builder, "llvm.x86.avx512.permvar.si.512", value, sources)


def _permute_avx2(builder: ir.IRBuilder, value: ir.Value, sources: ir.Value) -> ir.Value:
    def halves(whole: ir.Value) -> list[ir.Value]:
        orders = (_HALF([*range(first, first + _HALF.count)]) for first in (0, _HALF.count))
        return [builder.shuffle_vector(whole, whole, order) for order in orders]

    def from_half(half: ir.Value) -> ir.Value:
        low, high = (_call(builder, "llvm.x86.avx2.permd", half, part) for part in halves(sources))
        return builder.shuffle_vector(low, high, INTEGERS([*range(LANES)]))

    upper = builder.and_(sources, INTEGERS([_HALF.count] * LANES))
    is_lower = builder.icmp_signed("==", upper, INTEGERS([0] * LANES))
    return builder.select(is_lower, *map(from_half, halves(value)))


def _permute_anywhere(builder: ir.IRBuilder, value: ir.Value, sources: ir.Value) -> ir.Value:
    sources = builder.and_(sources, INTEGERS([LANES - 1] * LANES))
    result = ir.Constant(INTEGERS, ir.Undefined)
    for lane in map(ir.IntType(32), range(LANES)):
        taken = builder.extract_element(value, builder.extract_element(sources, lane))
        result = builder.insert_element(result, taken, lane)
    return result


@intrinsic
def permute(typing: Any, value: Any, sources: Any) -> Any:
    """In lane i, the lane of `value` that word i of `sources` names, modulo LANES."""

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        # LLVM has no portable form of this, and inside a loop it fails to find x86's by itself.
        features = context.codegen().magic_tuple()[2].split(",")
        emit = _permute_avx2 if "+avx2" in features else _permute_anywhere
        emit = _permute_avx512 if "+avx512f" in features else emit
        return _on_words(emit)(context, builder, signature, values)

    return vector(vector, vector), lower


@intrinsic
def select_from(typing: Any, words: Any, least: Any, chosen: Any, other: Any) -> Any:
    """`chosen` in the lanes whose word is `least` or more, and `other` in the rest."""

    def emit(builder: ir.IRBuilder, words: ir.Value, least: ir.Value, *values: Any) -> ir.Value:
        return builder.select(builder.icmp_signed(">=", words, least), *values)

    return vector(vector, least, vector, vector), _on_words(emit)
