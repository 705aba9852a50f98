"""A user's functions, whether they are written for an array or for one number."""

import inspect
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ldg_teach.inputs import Array, Function, described


def on_arrays(name: str, function: Any, probe: Array) -> Function:
    """Return `function` in a form that maps any array to floats of the same shape.

    It may be written for one number, return a constant or integers, or change its input.
    `probe` is a row of typical inputs, on which it must be finite.
    """
    if not callable(function):
        raise TypeError(f"{name} must be a function of one number, but got {described(function)}.")

    def one_by_one(x: Array) -> list[float]:
        return [_value_at(name, function, float(entry)) for entry in x]

    with np.errstate(all="ignore"):
        try:
            values = np.asarray(function(probe.copy()))
        except Exception:  # if/else and math.sin refuse arrays; a true error comes back below
            values = np.asarray(None)
        on_rows = function
        if values.shape != probe.shape or values.dtype.kind not in "biuf":
            constant = values.shape == () and values.dtype.kind in "biuf"
            values = np.array(one_by_one(probe))
            on_rows = function if constant and np.ptp(values) == 0 else one_by_one
    finite(name, values, probe)

    def vectorised(x: Any) -> Array:
        x = np.array(x, dtype=float)
        result = np.asarray(on_rows(x.ravel()), dtype=float)
        return np.full(x.shape, result) if result.ndim == 0 else result.reshape(x.shape)

    return vectorised


def finite(name: str, values: Array, x: Array) -> None:
    """Refuse values of the function `name`, taken at `x`, that are NaN or infinite."""
    bad = ~np.isfinite(values)
    if bad.any():
        raise ValueError(f"{name} must be finite, but {name}({x[bad][0]:g}) is {values[bad][0]}.")


def unfit_signature(function: Callable[..., Any], arguments: Iterable[str]) -> str:
    """What `function` takes, if it cannot be called with `arguments`. Empty if it can."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # some built-in functions do not tell
        return ""
    try:
        signature.bind(*arguments)
    except TypeError:
        return str(signature)
    return ""


def _value_at(name: str, function: Function, x: float) -> float:
    try:
        value = function(x)
    except Exception as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(
            f"{name} must be a function of one number, but {name}({x:g}) raised "
            f"{type(error).__name__}: {error}"
        ) from error
    if np.size(value) != 1 or np.asarray(value).dtype.kind not in "biuf":
        raise TypeError(f"{name} must return a number, but {name}({x:g}) is {described(value)}.")
    return float(np.asarray(value).item())
