"""The guard around a learner's own part of the scheme."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ldg_teach.inputs import Array, described
from ldg_teach.inputs.numbers import floats

Part = Callable[..., Any]


def guarded(part: str, function: Part, shape: tuple[int, ...]) -> Part:
    """The function gets copies of the arrays, and must return an array of this shape."""

    def call(*args: Any) -> Array:
        copies = (arg.copy() if isinstance(arg, np.ndarray) else arg for arg in args)
        return _of_shape(part, function(*copies), shape)

    return call


def guarded_look_ahead(function: Part, rho_hat: Array, *args: Any) -> tuple[Array, Array]:
    """Call a learner's look-ahead, which must return R at the Gauss points and on the edges."""
    result = function(rho_hat.copy(), *args)
    if not isinstance(result, tuple | list) or len(result) != 2:
        raise TypeError(f"look_ahead must return a pair (R, R_edges), but got {described(result)}.")
    return (
        _of_shape("look_ahead, for R,", result[0], rho_hat.shape),
        _of_shape("look_ahead, for R_edges,", result[1], (rho_hat.shape[1] + 1,)),
    )


def _of_shape(part: str, result: Any, shape: tuple[int, ...]) -> Array:
    wanted = f"{part} must return an array of shape {shape}"
    try:
        values = floats(part, result)
    except (TypeError, ValueError):
        raise TypeError(f"{wanted}, but got {described(result)}.") from None
    if values.shape != shape:
        raise ValueError(f"{wanted}, but got the shape {values.shape}.")
    return values
