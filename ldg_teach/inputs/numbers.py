"""Numbers and arrays of any kind: Python's, NumPy's, fractions, decimals, SymPy's or pandas'."""

import math
from decimal import Decimal
from typing import Any

import numpy as np

from ldg_teach.inputs import Array, described

FLOAT = np.dtype(float)


def number(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> float:
    """Return `value` as a finite float in [low, high]."""
    wanted = f"{name} must be a finite number{_range(low, high)}"
    as_float = _real(value, wanted)
    if not (low <= as_float <= high and math.isfinite(as_float)):
        raise ValueError(f"{wanted}, but got {as_float:.15g}.")
    return as_float


def positive(name: str, value: Any) -> float:
    """Return `value` as a finite float above zero."""
    if number(name, value) <= 0:
        raise ValueError(f"{name} must be a number above 0, but got {value}.")
    return float(value)


def whole_number(name: str, value: Any, low: int, high: int) -> int:
    """Return `value` as an int in [low, high]. 20.0 counts as 20."""
    wanted = f"{name} must be a whole number{_range(low, high)}"
    as_float = _real(value, wanted)
    # The tolerance lets cells=0.3/0.1 through.
    if not low - 1e-9 <= as_float <= high + 1e-9 or abs(as_float - round(as_float)) > 1e-9:
        raise ValueError(f"{wanted}, but got {as_float:.15g}.")
    return round(as_float)


def floats(name: str, value: Any) -> Array:
    """Return `value` as an array of floats. It may be the same array, so do not write to it."""
    if type(value) is np.ndarray and value.dtype is FLOAT:  # the usual case, many times a stage
        return value
    wanted = f"{name} must be a number or an array of numbers"
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(f"{wanted}, but its rows differ in length.") from None
    if array.dtype.kind in "biuf":
        return array.astype(float)
    if array.dtype.kind != "O":
        raise TypeError(f"{wanted}, but got {described(value)}.")
    return np.reshape([_real(entry, wanted) for entry in array.flat], array.shape)


def numeric(name: str, value: Any) -> Any:
    """Like `floats`, for a formula that also holds for complex numbers and SymPy's symbols."""
    if getattr(value, "dtype", None) is FLOAT or isinstance(value, float):
        return value
    if np.iscomplexobj(value):
        return np.asarray(value)[()]
    if any(getattr(entry, "free_symbols", None) for entry in _objects(value)):
        return value
    return floats(name, value)[()]


def unlisted(value: Any) -> Any:
    """For a formula that only adds and multiplies: convert just what cannot do that rightly."""
    if (dtype := getattr(value, "dtype", FLOAT)) is not FLOAT:
        unfit = dtype.kind in "buO"  # without a sign, 1 - 2 is 255
    else:
        unfit = isinstance(value, (list, tuple, range, Decimal))
    return numeric("the argument", value) if unfit else value


def is_number(value: Any) -> bool:
    """Whether `value` is one real number."""
    try:
        _real(value, "")
    except TypeError:
        return False
    return True


def _objects(value: Any) -> Any:
    array = np.asarray(value)
    return array.flat if array.dtype.kind == "O" else ()


def _real(value: Any, wanted: str) -> float:
    if isinstance(value, np.ndarray | np.generic) and value.ndim == 0:
        value = value.item()
    if not isinstance(value, bool | np.ndarray) and hasattr(value, "__float__"):
        try:
            return float(value)
        except OverflowError:
            return math.inf
        except (TypeError, ValueError):  # a formula with a symbol in it, say
            pass
    raise TypeError(f"{wanted}, but got {described(value)}.")


def _range(low: float, high: float) -> str:
    if high < math.inf:
        return f" from {low:,.10g} to {high:,.10g}"
    return f", {low:,.10g} or more" if low > -math.inf else ""
