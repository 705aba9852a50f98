"""The parts that a Scheme knows by name, and the guard around a learner's own."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ldg_teach import fluxes, limiters, stepping
from ldg_teach.basis import interpolate
from ldg_teach.gradient import TRACES
from ldg_teach.inputs import Array, described
from ldg_teach.inputs.functions import unfit_signature
from ldg_teach.inputs.names import one_of
from ldg_teach.look_ahead import SUMS
from ldg_teach.matrices import project

Part = Callable[..., Any]

NAMED: dict[str, dict[str, Any]] = {
    "flux": {
        "godunov": fluxes.godunov,
        "lax-friedrichs": fluxes.lax_friedrichs,
        "central": fluxes.central,
    },
    "trace": TRACES,
    "start": {"project": project, "interpolate": interpolate},
    "limiter": {"shock": limiters.shock, "tvb": limiters.tvb},
    "look_ahead": SUMS,
    "time_step": {"stable": stepping.stable_time_step, "paper": stepping.paper_time_step},
    "stepper": {"ssp-rk3": stepping.ssp_rk3, "euler": stepping.euler},
}

# What a learner's own part is called with.
ARGUMENTS = {
    "flux": ("u_left", "u_right", "R", "model"),
    "trace": ("u_left", "u_right"),
    "start": ("initial", "mesh"),
    "limiter": ("u", "mesh"),
    "look_ahead": ("rho_hat", "mesh", "model"),
    "time_step": ("model", "mesh"),
    "stepper": ("u", "dt", "rhs", "limit"),
}


def chosen(part: str, choice: Any) -> str | Part:
    """Check a choice for one part: a known name, or a function with the right arguments."""
    call = f"{part}({', '.join(ARGUMENTS[part])})"
    if not callable(choice):
        also = {"limiter": "None, or ", "time_step": "a number, or "}.get(part, "")
        return one_of(part, choice, NAMED[part], f"{also}a function {call}")
    if takes := unfit_signature(choice, ARGUMENTS[part]):
        raise TypeError(f"{part} is called as {call}, but got a function that takes {takes}.")
    return choice


def function_for(part: str, choice: str | Part, shape: tuple[int, ...]) -> Part:
    """The function behind a choice. A learner's own gets copies, and must return `shape`."""
    if isinstance(choice, str):
        return NAMED[part][choice]

    def guarded(*args: Any) -> Array:
        copies = (arg.copy() if isinstance(arg, np.ndarray) else arg for arg in args)
        return of_shape(part, choice(*copies), shape)

    return guarded


def own_look_ahead(function: Part, rho_hat: Array, *args: Any) -> tuple[Array, Array]:
    """Call a learner's look-ahead, which must return R at the Gauss points and on the edges."""
    result = function(rho_hat.copy(), *args)
    if not isinstance(result, tuple | list) or len(result) != 2:
        raise TypeError(f"look_ahead must return a pair (R, R_edges), but got {described(result)}.")
    return (
        of_shape("look_ahead, for R,", result[0], rho_hat.shape),
        of_shape("look_ahead, for R_edges,", result[1], (rho_hat.shape[1] + 1,)),
    )


def of_shape(part: str, result: Any, shape: tuple[int, ...]) -> Array:
    """What a learner's part returned, as floats of the shape that the scheme needs."""
    values = np.asarray(result)
    wanted = f"an array of shape {shape}"
    if values.dtype.kind not in "biuf":
        raise TypeError(f"{part} must return {wanted}, but got {described(result)}.")
    if values.shape != shape:
        raise ValueError(f"{part} must return {wanted}, but got the shape {values.shape}.")
    return values.astype(float, copy=False)
