"""The parts that a Scheme knows by name, and what a learner's own part is called with."""

from typing import Any

from ldg_teach import fluxes, limiters, stepping
from ldg_teach.basis import interpolate
from ldg_teach.gradient import TRACES
from ldg_teach.inputs.functions import unfit_signature
from ldg_teach.inputs.names import one_of
from ldg_teach.inputs.numbers import is_number, positive
from ldg_teach.inputs.own_parts import Part, guarded
from ldg_teach.look_ahead import SUMS
from ldg_teach.matrices import project

NAMED: dict[str, dict[str, Any]] = {
    "flux": {
        "godunov": fluxes.godunov,
        "lax-friedrichs": fluxes.lax_friedrichs,
        "central": fluxes.central,
    },
    "trace": TRACES,
    "start": {"project": project, "interpolate": interpolate},
    "limiter": {"front": limiters.front, "shock": limiters.shock, "tvb": limiters.tvb},
    "sigma_limiter": {"front": limiters.front_sigma, "mean": limiters.mean_sigma},
    "look_ahead": SUMS,
    "time_step": {"stable": stepping.stable_time_step, "paper": stepping.paper_time_step},
    "stepper": {"ssp-rk3": stepping.ssp_rk3, "euler": stepping.euler},
}

ARGUMENTS = {
    "flux": ("u_left", "u_right", "R", "model"),
    "trace": ("u_left", "u_right"),
    "start": ("initial", "mesh"),
    "limiter": ("u", "mesh"),
    "sigma_limiter": ("sigma", "u", "mesh"),
    "look_ahead": ("rho_hat", "mesh", "model"),
    "time_step": ("model", "mesh"),
    "stepper": ("u", "dt", "rhs", "limit"),
}


def chosen(part: str, choice: Any) -> str | Part | float | None:
    """Check a choice for one part: a known name, or a function with the right arguments."""
    also = {"limiter": "None", "sigma_limiter": "None", "time_step": "a number"}.get(part)
    if also == "None" and str(choice).lower() == "none":
        return None
    if also == "a number" and is_number(choice):
        return positive(part, choice)
    call = f"{part}({', '.join(ARGUMENTS[part])})"
    if not callable(choice):
        otherwise = f"{also}, or a function {call}" if also else f"a function {call}"
        return one_of(part, choice, NAMED[part], otherwise)
    if takes := unfit_signature(choice, ARGUMENTS[part]):
        raise TypeError(f"{part} is called as {call}, but got a function that takes {takes}.")
    return choice


def function_for(part: str, choice: str | Part, shape: tuple[int, ...]) -> Part:
    """The function behind a choice. A learner's own must return `shape`."""
    return NAMED[part][choice] if isinstance(choice, str) else guarded(part, choice, shape)
