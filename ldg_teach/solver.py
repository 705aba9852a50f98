"""`solve`: from an initial density to a Solution (lesson 07)."""

import math
import time
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ldg_teach import parts
from ldg_teach.basis import Mesh, cell_means, interpolate
from ldg_teach.bounds import keep_bounds_everywhere
from ldg_teach.inputs import Array, Function, described
from ldg_teach.inputs.functions import finite, on_arrays
from ldg_teach.inputs.names import one_of, suggests_keywords
from ldg_teach.inputs.numbers import is_number, number, whole_number
from ldg_teach.inputs.snapshots import own_functions, snapshot
from ldg_teach.model import JAM_DENSITY_HINT, Model, for_one_run
from ldg_teach.scheme import Scheme, keeps_bounds
from ldg_teach.solution import Solution, door_to_show
from ldg_teach.stepping import keeps_its_range, stable_time_step

MAX_STEPS = 10_000_000
MAX_UNKNOWNS = 5_000_000
MAX_STORED_VALUES = 200_000_000
USUAL_STORED_VALUES = 10_000_000  # 80 MB
ABSURD_DENSITY = 100.0
PATIENCE = 2.0  # seconds before a progress bar appears


class BlowUp(ArithmeticError):
    """A run blew up. `time` says when, and `solution` holds the states until just before."""

    time: float
    solution: Solution


@suggests_keywords
def solve(
    model: Model,
    initial: Function | float,
    t_end: float = 1.0,
    cells: int = 320,
    degree: int = 1,
    boundary: str = "frozen",
    domain: tuple[float, float] = (0.0, 1.0),
    scheme: Scheme | None = None,
    frames: int | None = None,
    progress: bool = True,
) -> Solution:
    """Solve the model from the density initial(x), in [0, 1], up to the time t_end.

    boundary: "frozen" holds the initial density beyond each end; "periodic" is a ring.
    scheme: `Scheme()` by default; `Scheme.paper()` is the published one.
    frames: the most states to store; 101 by default, and fewer on a very large mesh.
    progress: whether a run of more than two seconds shows a bar.

    The steps are equal, and as long as the scheme allows while landing on t_end.
    A run that blows up raises `BlowUp`.
    """
    scheme = Scheme() if scheme is None else scheme
    if not isinstance(model, Model):
        raise TypeError(f"model must be a Model(gamma=..., kappa=...), but got {described(model)}.")
    if not isinstance(scheme, Scheme):
        raise TypeError(f"scheme must be Scheme() or Scheme.paper(), but got {described(scheme)}.")
    t_end = number("t_end", t_end, low=0)
    frozen = one_of("boundary", boundary, ["frozen", "periodic"]) == "frozen"
    mesh = Mesh(cells, degree, domain)
    frames = _frames(frames, mesh)
    density = _initial_density(initial, mesh)
    if frozen:
        left, right = interpolate(density, Mesh(1, 1, mesh.domain)).ravel()
        mesh = replace(mesh, ghosts=(left, right))
    model = for_one_run(model)
    _steps(t_end, scheme.dt(model, mesh), mesh)  # refuse an endless run before any work

    start = parts.function_for("start", scheme.start, (mesh.degree + 1, mesh.cells))
    u = _for_storing(scheme.limit(mesh)(start(density, mesh)), scheme)
    reach = _reach(model, mesh, scheme, u)
    try:
        return _march(model, mesh, scheme, u, t_end, frames, progress, reach)
    except _OutOfReach:
        pass  # start again, with a step that suits every density
    return _march(model, mesh, scheme, u, t_end, frames, progress, None)


class _OutOfReach(Exception):
    """The density has left the range that the time step was chosen for."""


def _reach(model: Model, mesh: Mesh, scheme: Scheme, u: Array) -> tuple[float, float] | None:
    """The densities that a run from u can reach, if the model tells, with room for wiggles."""
    is_upwind = (scheme.time_step, scheme.flux, scheme.stepper) == ("stable", "godunov", "ssp-rk3")
    if own_functions(scheme) or not (is_upwind and keeps_its_range(model)):
        return None
    values = np.append(u, mesh.ghosts or ())
    room = 0.05 * np.ptp(values) + 1e-3
    return max(values.min() - room, 0.0), min(values.max() + room, 1.0)


def _march(
    model: Model,
    mesh: Mesh,
    scheme: Scheme,
    u: Array,
    t_end: float,
    frames: int,
    progress: bool,
    reach: tuple[float, float] | None,
) -> Solution:
    """Take equal steps from u to t_end, and store some of the states on the way."""
    steps = _steps(t_end, scheme.dt(model, mesh, reach), mesh)
    dt, advance = t_end / max(steps, 1), scheme.step(model, mesh)
    low, high = (reach[0] - 1e-6, reach[1] + 1e-6) if reach else (-ABSURD_DENSITY, ABSURD_DENSITY)

    stored_steps = np.unique(np.linspace(0, steps, min(frames, steps + 1)).round().astype(int))
    states = np.empty((len(stored_steps), *u.shape))
    states[0], count, first_step = u, 1, None
    model_now, scheme_now = snapshot(model), snapshot(scheme)

    def solution(done: int) -> Solution:
        times = t_end * (stored_steps[:count] / max(steps, 1))
        return Solution(model_now, mesh, scheme_now, times, states[:count], done, dt, first_step)

    with np.errstate(all="ignore"):  # a blow-up is reported once, below
        for step in _counting(steps, progress):
            before, u = u, advance(u, dt)
            if not (low < u.min() and u.max() < high):  # written so that NaN counts too
                if reach:
                    raise _OutOfReach
                if stored_steps[count - 1] < step - 1:
                    stored_steps[count], states[count] = step - 1, before
                    count += 1
                raise _blow_up(solution(step - 1), u, step * dt)
            if step == 1 and (own_functions(model) or own_functions(scheme)):
                first_step = before, u.copy()
            if step == stored_steps[count]:
                states[count] = _for_storing(u, scheme)
                count += 1
    if keeps_bounds(scheme):
        _warn_if_out_of_bounds(states)
    return solution(steps)


def _for_storing(u: Array, scheme: Scheme) -> Array:
    return keep_bounds_everywhere(u) if keeps_bounds(scheme) else u


def _counting(total: int, progress: bool) -> Iterator[int]:
    """Yield 1, 2, ..., total, with a bar once that has proved slow."""
    deadline = time.monotonic() + PATIENCE
    for step in range(1, total + 1):
        if progress and time.monotonic() > deadline:
            yield from door_to_show().progress_bar(step, total)
            return
        yield step


def _initial_density(initial: Any, mesh: Mesh) -> Function:
    """The initial density as a function for arrays, which refuses values outside [0, 1]."""
    function = (lambda x: initial) if is_number(initial) else initial
    probe = Mesh(256, 0, mesh.domain).x.ravel()
    f = on_arrays("initial", function, probe)

    def density(x: Array) -> Array:
        with np.errstate(all="ignore"):
            values = f(x)
        finite("initial", values, x)
        worst = np.abs(values - 0.5).argmax()
        if abs(values.flat[worst] - 0.5) > 0.5 + 1e-12:
            raise ValueError(
                f"initial must give densities in [0, 1], but initial({x.flat[worst]:g}) is "
                f"{values.flat[worst]:g}. {JAM_DENSITY_HINT}"
            )
        return values

    density(probe)
    return density


def _frames(frames: Any, mesh: Mesh) -> int:
    unknowns = mesh.cells * (mesh.degree + 1)
    if unknowns > MAX_UNKNOWNS:
        raise ValueError(
            f"cells={mesh.cells:,} with degree={mesh.degree} makes {unknowns:,} unknowns, and the "
            f"limit is {MAX_UNKNOWNS:,}. Lower cells or degree."
        )
    if frames is None:
        return min(101, USUAL_STORED_VALUES // unknowns)
    return whole_number("frames", frames, 2, MAX_STORED_VALUES // unknowns)


def _steps(t_end: float, longest_dt: float, mesh: Mesh) -> int:
    if t_end > MAX_STEPS * longest_dt:
        raise ValueError(
            f"t_end={t_end:g} needs more than the limit of {MAX_STEPS:,} steps, since a step is "
            f"{longest_dt:.3g} long with cells={mesh.cells:,} and degree={mesh.degree}. "
            "Lower t_end, cells or degree."
        )
    # The factor keeps round-off in the quotient from adding a step.
    return max(math.ceil(t_end / longest_dt * (1 - 1e-10)), 1) if t_end > 0 else 0


def _blow_up(solution: Solution, u: Array, time: float) -> BlowUp:
    scheme, stable = solution.scheme, stable_time_step(solution.model, solution.mesh)
    what = f"reached {u.flat[np.abs(u).argmax()]:.3g}" if np.isfinite(u).all() else "became NaN"
    own = own_functions(scheme)
    if solution.dt > stable:
        why = (
            f"The time step {solution.dt:.3g} is {solution.dt / stable:.3g} times the longest "
            "that is known to be stable: lower cfl."
        )
    elif own:
        why = f"The time step is short enough for the usual parts: check your {' and '.join(own)}."
    elif scheme.stepper == "euler":
        why = "Forward Euler amplifies waves from degree 1 on: use the stepper 'ssp-rk3'."
    elif scheme != Scheme():
        why = (
            f"The time step is short enough, so suspect the parts of {scheme}: try Scheme(). "
            "If that leaves [0, 1] too, suspect the model."
        )
    else:
        why = "The scheme is the default one, so suspect the model's own functions."
    error = BlowUp(
        f"The run blew up at t = {time:.4g}, in step {solution.steps + 1}: the density {what}. "
        f"{why} The states until then are in this error's `solution`."
    )
    error.time, error.solution = time, solution
    return error


def _warn_if_out_of_bounds(states: Array) -> None:
    excess = np.abs(cell_means(np.eye(states.shape[1])) @ states - 0.5).max() - 0.5
    if excess > 1e-6:
        warnings.warn(
            f"Cell means left [0, 1] by {excess:.2g}, which no limiter can undo without losing "
            "cars. Either the time step is too long, or this flux or model does not keep the "
            "density in [0, 1].",
            stacklevel=5,
        )
