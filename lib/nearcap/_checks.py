"""Argument checks. Each error names the argument, the rule and the value."""

import difflib
import math
import numbers
import warnings
from collections.abc import Iterable
from typing import Any, TypeVar, get_args

import numpy as np
from numpy.typing import NDArray

from nearcap._arrays import ArrayLike, Bits, Floats32, Ints
from nearcap.errors import InputError

T = TypeVar("T")
Seed = int | np.random.Generator
_KERNEL_READY: Any = ("C_CONTIGUOUS", "ALIGNED", "WRITEABLE", "ENSUREARRAY")


def _shown(value: Any) -> str:
    return repr(value.item() if isinstance(value, np.generic) else value)


def integer(name: str, value: Any, low: int = 0, high: int | None = None) -> int:
    """Return `value` as an int if it is a whole number from `low` to `high`, both included."""
    is_float = isinstance(value, float | np.floating)
    whole = isinstance(value, numbers.Integral) or (is_float and float(value).is_integer())
    if isinstance(value, bool) or not whole or value < low or (high is not None and value > high):
        rule = f"of at least {low}" if high is None else f"from {low} to {high}"
        raise InputError(f"{name} must be an integer {rule}, got {_shown(value)}")
    return int(value)


def integer_fields(frozen: Any, **limits: tuple[int, int | None]) -> None:
    """Make ints of these fields of a frozen dataclass, if each lies within its (low, high)."""
    for name, (low, high) in limits.items():
        vars(frozen)[name] = integer(name, getattr(frozen, name), low, high)


def real(
    name: str, value: Any, low: float = -math.inf, high: float = math.inf, ends: str = "[]"
) -> float:
    """Return `value` as a finite float in an interval; `ends` is "[]", "(]", "[)" or "()"."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        try:
            number = float(value)
        except OverflowError:
            number = math.inf
        above = low < number if ends[0] == "(" else low <= number
        below = number < high if ends[1] == ")" else number <= high
        if above and below and math.isfinite(number):
            return number
    rule = f"a number in {ends[0]}{low:g}, {high:g}{ends[1]}"
    if math.isinf(low) and math.isinf(high):
        rule = "a finite number"
    raise InputError(f"{name} must be {rule}, got {_shown(value)}")


def probability(name: str, value: Any) -> float:
    """Return `value` as a float in [0, 1]."""
    return real(name, value, 0, 1)


def flag(name: str, value: Any) -> bool:
    """Return `value` as a bool. Text is refused, because "false" would count as true."""
    if isinstance(value, numbers.Integral | np.bool_) and value in (0, 1):
        return bool(value)
    raise InputError(f"{name} must be True or False, got {_shown(value)}")


def choice(name: str, value: T, options: Iterable[T]) -> T:
    """Return `value` if it is one of `options`."""
    options = list(options)
    if not any(isinstance(value, type(option)) and value == option for option in options):
        listed = ", ".join(map(repr, options))
        raise InputError(f"{name} must be one of {listed}, got {_shown(value)}")
    return value


def instance(name: str, value: T, kinds: Any) -> T:
    """Return `value` if it is of this class, or of one in this union."""
    if not isinstance(value, kinds):
        listed = " or ".join(kind.__name__ for kind in get_args(kinds) or [kinds])
        raise InputError(f"{name} must be {listed}, got {_shown(value)}")
    return value


def known_name(kind: str, name: str, known: Iterable[str]) -> str:
    """Return `name` if it is known; else refuse it, and offer a known one that is close."""
    known = list(known)
    if name in known:
        return name
    typed = str(name).lower()
    close = difflib.get_close_matches(typed, known, n=1, cutoff=0.65)
    close += [option for option in known if len(typed) >= 3 and typed in option]
    offer = f"; did you mean {close[0]!r}?" if close else "."
    choices = f"{offer} The choices are {', '.join(known)}" if known else ""
    raise InputError(f"there is no {kind} {name!r}{choices}")


def generator(rng: Any, name: str = "rng") -> np.random.Generator:
    """Return the caller's Generator, or one made from the caller's seed."""
    if isinstance(rng, np.random.Generator):
        return rng
    if isinstance(rng, numbers.Integral) and not isinstance(rng, bool) and int(rng) >= 0:
        return np.random.default_rng(int(rng))
    raise InputError(f"{name} must be a numpy Generator or a seed of 0 or more, got {_shown(rng)}")


def indices(name: str, values: ArrayLike, count: int) -> Ints:
    """Return a copy of `values` if they are distinct indices into `count` things."""
    array = np.asarray(sorted(values) if isinstance(values, set | frozenset) else values)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise InputError(
            f"{name} must be a list of integer indices, "
            f"got dtype {array.dtype} and shape {array.shape}"
        )
    outside = array[(array < 0) | (array >= count)]
    if outside.size:
        raise InputError(f"{name} must hold indices from 0 to {count - 1}, got {outside[0]}")
    array = array.astype(np.int64)
    repeated = np.flatnonzero(np.bincount(array) > 1)
    if repeated.size:
        raise InputError(f"{name} must hold distinct indices, got {repeated[0]} more than once")
    return array


def _frames(name: str, values: ArrayLike, length: int | None) -> NDArray[Any]:
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} must hold real numbers, got dtype {array.dtype}")
    if array.ndim not in (1, 2) or (length is not None and array.shape[-1] != length):
        width = "bits" if length is None else length
        raise InputError(
            f"{name} must have shape (frames, {width}) or ({width},), got {array.shape}"
        )
    return array


def bits(name: str, values: ArrayLike, length: int | None = None) -> Bits:
    """Return zeros and ones, (frames, length) or (length,), as contiguous uint8 of that shape.

    The result may be the caller's own array: do not write to it.
    """
    array = _frames(name, values, length)
    if array.size and (array.dtype.kind == "f" or array.min() < 0 or array.max() > 1):
        wrong = array[(array != 0) & (array != 1)]
        if wrong.size:
            raise InputError(f"{name} must hold only 0 and 1, got {_shown(wrong[0])}")
    return np.require(array, np.uint8, _KERNEL_READY)


def warn_of_bits(name: str, array: NDArray[Any]) -> None:
    """Warn of LLRs that look like a codeword: unsigned, or a mixture of only zeros and ones.

    Zeros alone are erasures, and ones alone are the signs of the all-zero word.
    """
    if array.dtype.kind in "bu":
        finding = f"has dtype {array.dtype}"
    elif (
        array.size
        and array.flat[0] in (0, 1)  # spares nearly all true LLRs the passes that follow
        and array.max() == 1
        and 0 < np.count_nonzero(array == 0) == array.size - np.count_nonzero(array == 1)
    ):
        finding = "holds only zeros and ones"
    else:
        return
    warnings.warn(
        f"{name} {finding}, but bits are not LLRs: with no value below 0, no bit reads as 1. "
        "Pass a channel's output, or 1 - 2.0 * bits",
        stacklevel=4,
    )


def llrs(name: str, values: ArrayLike, length: int | None = None) -> Floats32:
    """Return LLRs, (frames, length) or (length,), as contiguous float32 of that shape.

    Infinities pass and NaN does not. The result may be the caller's own array: do not write to it.
    """
    array = _frames(name, values, length)
    warn_of_bits(name, array)
    with np.errstate(over="ignore"):  # beyond float32 an LLR is as good as infinite
        array = np.require(array, np.float32, _KERNEL_READY)
    if array.size and np.isnan(array.max()):
        where = tuple(np.argwhere(np.isnan(array))[0].tolist())
        raise InputError(f"{name} must not hold NaN, got one at index {where}")
    return array
