"""Array operations that carry "unknown" along, so that a gap can never turn into an answer.

A value is a NumPy scalar or array. The last dimension runs over cases, and each axis of the pack has a
dimension before it. An unknown number is NaN and unknown text is empty. Truth values are `bool`, or floats
(0, 1, NaN) while any is unknown.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

#: NumPy's stubs cannot express "a scalar or an array of any of three types" usefully.
Value: TypeAlias = Any

#: Numbers this close, relatively, compare as equal: 1.2 * 95 must not exceed 114.
CLOSE = 1e-12
UNKNOWN = np.float64("nan")
NO_TEXT = np.str_("")


def unknown(value: Value) -> Value:
    if type(value) is np.float64:
        return value != value
    kind = value.dtype.kind
    if kind == "b":
        return np.False_
    return np.equal(value, "") if kind == "U" else value != value


def some(mask: Value) -> bool:
    return bool(mask if mask.size == 1 else np.count_nonzero(mask))


def every(mask: Value) -> bool:
    return bool(mask if mask.size == 1 else np.count_nonzero(mask) == mask.size)


def holds(truth: Value) -> Value:
    return truth if truth.dtype.kind == "b" else truth == 1


def blanked(value: Value, where: Value) -> Value:
    """`value`, made unknown at `where`."""
    if where is np.False_ or not some(where):
        return value
    return np.where(where, NO_TEXT if value.dtype.kind == "U" else UNKNOWN, value)


def negate(truth: Value) -> Value:
    return ~truth if truth.dtype.kind == "b" else 1 - truth


def both(a: Value, b: Value) -> Value:
    """False if either is false, even when the other is unknown."""
    if a.dtype.kind == b.dtype.kind == "b":
        return a & b
    return np.where((a == 0) | (b == 0), 0.0, np.minimum(a, b))


def either(a: Value, b: Value) -> Value:
    if a.dtype.kind == b.dtype.kind == "b":
        return a | b
    return negate(both(negate(a), negate(b)))


def at_most(a: Value, b: Value) -> Value:
    return a <= b * (1 + CLOSE * _sign(b))


def at_least(a: Value, b: Value) -> Value:
    return a >= b * (1 - CLOSE * _sign(b))


def _sign(value: Value) -> Value:
    """Of zero it may be anything: the callers multiply by the value."""
    return np.sign(value) if value.ndim else 1 if value > 0 else -1


def _equal(a: Value, b: Value) -> Value:
    return at_most(a, b) & at_least(a, b) if a.dtype.kind == b.dtype.kind == "f" else np.equal(a, b)


def _relation(test: Callable[[Value, Value], Value]) -> Callable[[Value, Value], Value]:
    def relation(a: Value, b: Value) -> Value:
        if type(a) is type(b) is np.float64 and a == a and b == b:
            return test(a, b)
        return blanked(blanked(test(a, b), unknown(a)), unknown(b))

    return relation


RELATIONS = {
    "<=": _relation(at_most),
    ">=": _relation(at_least),
    "<": _relation(lambda a, b: ~at_least(a, b)),
    ">": _relation(lambda a, b: ~at_most(a, b)),
    "==": _relation(_equal),
    "!=": _relation(lambda a, b: ~_equal(a, b)),
}


def divide(a: Value, b: Value) -> Value:
    return blanked(a / b, b == 0)


def power(base: Value, exponent: Value) -> Value:
    result = base**exponent
    if exponent.ndim == 0 and exponent > 0:
        return result
    # IEEE 754 has NaN^0 = 1^NaN = 1 and 0^-1 = infinity.
    return blanked(result, unknown(base) | unknown(exponent) | ((base == 0) & (exponent < 0)))


def reduce(name: str, value: Value, chosen: Value, dimension: int, size: int) -> Value:
    """Fold `value` over one dimension, taking only the members where `chosen` holds."""
    line = np.ones((size,) + (1,) * (-dimension - 1), dtype=bool)
    taken = holds(chosen) & line
    doubt = (unknown(chosen) & line).any(dimension, keepdims=True) if chosen.dtype.kind == "f" else np.False_
    if name in ("any", "all", "count"):
        true, open_ = (
            (mask & taken).sum(dimension, keepdims=True, dtype=float) for mask in (holds(value), unknown(value))
        )
        if name == "count":
            return blanked(true, doubt | (open_ > 0))
        decided = true > 0 if name == "any" else true + open_ < taken.sum(dimension, keepdims=True)
        return blanked(decided if name == "any" else ~decided, (doubt | (open_ > 0)) & ~decided)
    if name in ("sum", "mean"):
        result = np.where(taken, value, 0.0).sum(dimension, keepdims=True)
        if name == "mean":
            result = divide(result, taken.sum(dimension, keepdims=True, dtype=float))
    elif name == "max":
        result = np.where(taken, value, -np.inf).max(dimension, keepdims=True)
    else:
        result = np.where(taken, value, np.inf).min(dimension, keepdims=True)
    return blanked(result, doubt)
