"""The parts put together: the right-hand side of the LDG scheme (lesson 07)."""

import numbers
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from ldg_teach import look_ahead, parts
from ldg_teach.basis import MAX_DEGREE, Mesh, cell_means
from ldg_teach.bounds import in_bounds, keep_bounds
from ldg_teach.fluxes import traces
from ldg_teach.gradient import _gradient
from ldg_teach.inputs import Array, Function, described
from ldg_teach.inputs.names import known_keywords, suggests_keywords
from ldg_teach.inputs.numbers import number, positive, whole_number
from ldg_teach.limiters import _mean_in_shock_cells
from ldg_teach.matrices import _cell_matrices
from ldg_teach.model import Model
from ldg_teach.parts import Part


@suggests_keywords
@dataclass(frozen=True, kw_only=True, repr=False)
class Scheme:
    """A choice of parts. Each is a name, or a function of your own with the arguments shown.

    flux: "godunov", "lax-friedrichs", "central", or flux(u_left, u_right, R, model).
    trace: "left", "right", "central", or trace(u_left, u_right): the edge value for sigma.
    start: "project", "interpolate", or start(initial, mesh).
    limiter: "shock", "tvb", None, or limiter(u, mesh).
    look_ahead: "fft", "direct", or look_ahead(rho_hat, mesh, model) -> (R, R_edges).
    time_step: "stable", "paper", a number, or time_step(model, mesh).
    stepper: "ssp-rk3", "euler", or stepper(u, dt, rhs, limit).

    cfl: the fraction of a named time step to take; the paper's beta.
    M: the limiter's constant. Peaks of curvature up to 1.5 M pass untouched.
    mean_sigma: whether sigma is replaced by its cell mean beside a jump.
    bounds: whether the density is scaled into [0, 1].
        Left at None, these two are on whenever there is a limiter.
    gauss_points: the quadrature points in a cell; degree + 1 by default.
    """

    flux: str | Part = "godunov"
    trace: str | Part = "left"
    start: str | Part = "project"
    limiter: str | Part | None = "shock"
    look_ahead: str | Part = "fft"
    time_step: str | Part | float = "stable"
    stepper: str | Part = "ssp-rk3"
    cfl: float = 0.8
    M: float = 35.0
    mean_sigma: bool | None = None
    bounds: bool | None = None
    gauss_points: int | None = None

    @classmethod
    def paper(cls, **changes: Any) -> "Scheme":
        """The scheme as published, with any of its parts changed."""
        known_keywords("Scheme.paper", changes, [field.name for field in fields(cls)])
        return cls(**(_PUBLISHED | changes))

    def right_hand_side(self, model: Model, mesh: Mesh) -> Function:
        """The function u -> du/dt: the paper's two linear systems, for all cells at once."""
        gauss_points = self.gauss_points or mesh.degree + 1
        M_inverse, _, to_gauss, volume = _cell_matrices(mesh.degree, mesh.dx, gauss_points)
        trace = parts.function_for("trace", self.trace, (mesh.cells + 1,))
        flux = parts.function_for("flux", self.flux, (mesh.cells + 1,))
        look = self._look(model, mesh, gauss_points)
        mean_sigma = self._is_on(self.mean_sigma) and mesh.degree > 0

        def rhs(u: Array) -> Array:
            u_left, u_right = traces(u, mesh)
            rho = rho_hat = to_gauss @ u

            if model.kappa > 0:  # M sigma = -C u + S_1
                sigma = _gradient(u, trace(u_left, u_right), mesh)
                if mean_sigma:
                    sigma = _mean_in_shock_cells(sigma, u_left, u_right, self.M)
                rho_hat = model.perceived(rho, to_gauss @ sigma)

            R, R_edges = look(rho_hat)
            Q = flux(u_left, u_right, R_edges, model)

            b = volume @ (model.D(rho) * model.U(R))  # M du/dt = K - S_2
            b[0] += Q[:-1]
            b[-1] -= Q[1:]
            return M_inverse @ b

        return rhs

    def limit(self, mesh: Mesh) -> Function:
        """The slope limiter, as the function u -> u that follows every stage."""
        if self.limiter is None:
            return lambda u: u
        limiter = parts.function_for("limiter", self.limiter, (mesh.degree + 1, mesh.cells))
        constants = (self.M,) if isinstance(self.limiter, str) else ()
        return lambda u: limiter(u, mesh, *constants)

    def step(self, model: Model, mesh: Mesh) -> Callable[[Array, float], Array]:
        """The function (u, dt) -> u one time step later."""
        _keep_memory_at_hand(mesh)
        rhs, limit = self.right_hand_side(model, mesh), self.limit(mesh)
        stepper = parts.function_for("stepper", self.stepper, (mesh.degree + 1, mesh.cells))
        if not self._is_on(self.bounds):
            return lambda u, dt: stepper(u, dt, rhs, limit)

        def bounded_step(u: Array, dt: float) -> Array:
            # Scaling after every stage guarantees the bounds, but costs order where a smooth
            # density touches 0. So scale only the result, unless its means are past saving.
            new = stepper(u, dt, rhs, limit)
            if in_bounds(cell_means(new)):
                return keep_bounds(new)
            return stepper(u, dt, rhs, lambda v: keep_bounds(limit(v)))

        return bounded_step

    def dt(self, model: Model, mesh: Mesh) -> float:
        """The longest time step that this scheme takes on this mesh."""
        if isinstance(self.time_step, str):
            return self.cfl * parts.NAMED["time_step"][self.time_step](model, mesh)
        if callable(self.time_step):
            return positive("the result of time_step", self.time_step(model, mesh))
        return self.time_step

    def _look(self, model: Model, mesh: Mesh, gauss_points: int) -> Function:
        """The function rho_hat -> (R, R_edges)."""
        if not isinstance(self.look_ahead, str):
            own = self.look_ahead
            return lambda rho_hat: parts.own_look_ahead(own, rho_hat, mesh, model)
        look = look_ahead.prepare(model, mesh, gauss_points, self.look_ahead)
        if not (self._is_on(self.bounds) and model._perceives_a_density):
            return look

        def bounded_look(rho_hat: Array) -> tuple[Array, Array]:
            # Interpolation can lift R just above 1, which would send cars backwards.
            R, R_edges = look(rho_hat)
            return R, np.minimum(R_edges, 1.0)

        return bounded_look

    def _is_on(self, switch: bool | None) -> bool:
        return self.limiter is not None if switch is None else switch

    def __post_init__(self) -> None:
        checked: dict[str, Any] = {"cfl": positive("cfl", self.cfl), "M": number("M", self.M, 0)}
        for part in parts.NAMED:
            choice = getattr(self, part)
            if part == "limiter" and str(choice).lower() == "none":
                checked[part] = None
            elif part == "time_step" and isinstance(choice, numbers.Real):
                checked[part] = positive(part, choice)
            else:
                checked[part] = parts.chosen(part, choice)
        for name in ("mean_sigma", "bounds"):
            switch = getattr(self, name)
            if not isinstance(switch, bool | np.bool_ | None):
                raise TypeError(f"{name} must be True, False or None, but got {described(switch)}.")
        if self.gauss_points is not None:
            checked["gauss_points"] = whole_number(
                "gauss_points", self.gauss_points, 1, 2 * MAX_DEGREE
            )
        vars(self).update(checked)  # the way to set the fields of a frozen dataclass

    def __repr__(self) -> str:
        """The shortest call that makes this scheme."""
        calls = []
        for name, base in (("Scheme", Scheme()), ("Scheme.paper", Scheme.paper())):
            changes = [
                f"{key}={getattr(value, '__name__', None) or repr(value)}"
                for key, value in vars(self).items()
                if value != getattr(base, key)
            ]
            calls.append(f"{name}({', '.join(changes)})")
        return min(calls, key=len)


def _keep_memory_at_hand(mesh: Mesh) -> None:
    """Make and drop one large array, which doubles the speed on a large mesh.

    Linux's allocator keeps freed memory up to twice the largest block it has seen, if that is
    under 32 MB. Without this it hands a stage's arrays back, and fetches them again each time.
    """
    np.empty(min(20 * (mesh.degree + 1) * mesh.cells, 4_000_000))


_PUBLISHED: dict[str, Any] = {
    "flux": "lax-friedrichs",
    "trace": "right",
    "start": "interpolate",
    "limiter": "tvb",
    "look_ahead": "direct",
    "time_step": "paper",
    "cfl": 0.2,
    "mean_sigma": False,
    "bounds": False,
}
