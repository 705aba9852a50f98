"""The traffic model rho_t + (D(rho) U(R))_x = 0 (lesson 00)."""

import warnings
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from ldg_teach import curves
from ldg_teach.inputs import Array, Function
from ldg_teach.inputs.functions import on_arrays
from ldg_teach.inputs.names import suggests_keywords
from ldg_teach.inputs.numbers import floats, number, numeric, unlisted
from ldg_teach.inputs.snapshots import HoldsFunctions, arguments_of, own_functions
from ldg_teach.kernels import is_ill_posed, kernel_shape

JAM_DENSITY_HINT = (
    "A density here is a fraction of the jam density: if yours is in vehicles per km, "
    "divide it by the jam density."
)


class IllPosedWarning(UserWarning):
    """The model has no solution that a finer mesh could converge to."""


def density(name: str, value: Any) -> float:
    """Return `value` as a density, which lies in [0, 1]."""
    if not 0 <= number(name, value) <= 1:
        raise ValueError(f"{name} must be a density in [0, 1], but got {value}. {JAM_DENSITY_HINT}")
    return float(value)


def D(rho: Any) -> Any:
    """The paper's mobility: cars that are there, times room to move."""
    rho = unlisted(rho)
    return rho * (1 - rho)


def U(r: Any) -> Any:
    """The paper's velocity factor, for a driver who sees the density r ahead."""
    return 1 - unlisted(r)


def Psi(sigma: Any) -> Any:
    """The paper's perception of the gradient sigma, between -1 and 1."""
    return np.tanh(numeric("sigma", sigma))


@suggests_keywords
@dataclass(frozen=True, repr=False)
class Model(HoldsFunctions):
    """The equation rho_t + (D(rho) U(R))_x = 0, with densities in [0, 1].

    R(x) averages the perceived density rho + kappa rho (1 - rho) Psi(rho_x) over the window
    [x, x + gamma], with the weight K(y - x).

    gamma: how far drivers look ahead, in the unit of x. 0 is the local model.
    kappa: how strongly they react to the gradient, in [0, 1].
    kernel: "linear", "constant", "concave", "convex", or a function on [0, 1] of any size.
    mobility, velocity, perception: the functions D, U and Psi; the paper's by default.

    `model.D`, `model.U`, `model.Psi` and the normalised kernel shape `model.k` take arrays,
    however they were written.
    """

    gamma: float = 0.0
    kappa: float = 0.0
    kernel: str | Function = "linear"
    mobility: Function = D
    velocity: Function = U
    perception: Function = np.tanh

    D: Function = field(init=False, compare=False)
    U: Function = field(init=False, compare=False)
    Psi: Function = field(init=False, compare=False)
    k: Function = field(init=False, compare=False)
    # For the solver's own use.
    D_curve: curves.Curve = field(init=False, compare=False)
    flux_curve: curves.Curve = field(init=False, compare=False)
    is_ill_posed: bool = field(init=False, compare=False)

    def __post_init__(self) -> None:
        put = partial(object.__setattr__, self)  # how a frozen dataclass sets its own fields
        put("gamma", number("gamma", self.gamma, low=0))
        put("kappa", number("kappa", self.kappa, low=0, high=1))
        put("k", kernel_shape(self.kernel))
        put("D", D if self.mobility is D else curves.function_of_density("mobility", self.mobility))
        put("U", U if self.velocity is U else _own_velocity(self.velocity))
        put("Psi", Psi if self.perception is np.tanh else _own_perception(self.perception))
        put("D_curve", curves.Curve(self.D, may_change=self.D is not D))
        put("flux_curve", curves.Curve(self.local_flux, may_change=bool(own_functions(self))))
        put("is_ill_posed", self.gamma > 0 and self.kappa > 0 and is_ill_posed(self.k))
        if self.is_ill_posed:
            warnings.warn(
                "This kernel jumps, or drops vertically, within the window or at its end. With "
                "kappa > 0 that makes the problem ill-posed: the shorter a wave, the faster it "
                "grows, so a finer mesh gives a rougher answer. Use kappa=0, or a kernel that "
                "falls to zero along a slope, such as 'linear'.",
                IllPosedWarning,
                stacklevel=4,
            )

    def K(self, x: Any) -> Array:
        """The weight of the road at the distance x ahead: k(x / gamma) / gamma in the window."""
        if self.gamma == 0:
            raise ValueError("The local model has no kernel to evaluate: K needs gamma above 0.")
        s = floats("x", x) / self.gamma
        return np.where((s >= 0) & (s <= 1), self.k(np.clip(s, 0, 1)) / self.gamma, 0.0)

    def perceived(self, rho: Any, sigma: Any) -> Any:
        """The density that a driver feels where it is rho and its gradient is sigma."""
        rho, sigma = numeric("rho", rho), numeric("sigma", sigma)
        return rho + self.kappa * rho * (1 - rho) * self.Psi(sigma)

    def local_flux(self, rho: Any) -> Any:
        """The flow of cars on a road with the uniform density rho: the fundamental diagram."""
        return self.D(rho) * self.U(self.perceived(rho, 0.0) if self.kappa else rho)

    @property
    def alpha(self) -> float:
        """The speed of the fastest wave of the local model: 1 for the paper's D and U."""
        return float(f"{self.flux_curve.shape.steepest:.6g}")  # later digits are sampling error

    def __repr__(self) -> str:
        shown = [f"gamma={self.gamma:g}", f"kappa={self.kappa:g}"]
        papers = {"kernel": "linear", "mobility": D, "velocity": U, "perception": np.tanh}
        for name, paper in papers.items():
            value = getattr(self, name)
            if value is not paper and not (isinstance(value, str) and value == paper):
                shown.append(f"{name}={getattr(value, '__name__', None) or repr(value)}")
        return f"Model({', '.join(shown)})"


def for_one_run(model: Model) -> Model:
    """The model with its user's functions checked and sampled again, as they are now."""
    if not own_functions(model):
        return model
    with warnings.catch_warnings():
        if model.is_ill_posed:  # it has said so already
            warnings.simplefilter("ignore", IllPosedWarning)
        fresh = Model(**arguments_of(model))
    fresh.D_curve.may_change = fresh.flux_curve.may_change = False  # or each stage would look
    return fresh


def _own_velocity(function: Any) -> Function:
    f = curves.function_of_density("velocity", function)
    curves.require_monotone("velocity", f, curves.DENSITIES, False, "dense traffic is slower")
    return f


def _own_perception(function: Any) -> Function:
    f = on_arrays("perception", function, curves.GRADIENTS)
    curves.require_monotone("perception", f, curves.GRADIENTS, True, "that diffuses backwards")
    return f
