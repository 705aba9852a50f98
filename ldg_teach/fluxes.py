"""What happens at the edges of the cells: traces and numerical fluxes (lesson 03).

Edge e lies between the cells e - 1 and e, so arrays on the edges have cells + 1 entries.
"""

import numpy as np

from ldg_teach.basis import Mesh
from ldg_teach.curves import Curve
from ldg_teach.inputs import Array
from ldg_teach.inputs.numbers import floats, numeric
from ldg_teach.model import Model


def traces(u: Array, mesh: Mesh) -> tuple[Array, Array]:
    """The values of u just left and just right of every edge."""
    u = floats("u", u)
    u_left, u_right = np.empty(mesh.cells + 1), np.empty(mesh.cells + 1)
    u_left[1:], u_right[:-1] = u[-1], u[0]
    u_left[0], u_right[-1] = mesh.ghosts or (u[-1, -1], u[0, 0])
    return u_left, u_right


def lax_friedrichs(u_left: Array, u_right: Array, R: Array, model: Model) -> Array:
    """The paper's flux: the mean of the two flows, and dissipation at the speed alpha."""
    u_left, u_right, R = _numbers(u_left, u_right, R)
    mean_flow = (model.D(u_left) + model.D(u_right)) * model.U(R)
    return 0.5 * (mean_flow + model.alpha * (u_left - u_right))


def central(u_left: Array, u_right: Array, R: Array, model: Model) -> Array:
    """The mean of the two flows alone: the paper's flux with alpha = 0."""
    u_left, u_right, R = _numbers(u_left, u_right, R)
    return 0.5 * (model.D(u_left) + model.D(u_right)) * model.U(R)


def godunov(u_left: Array, u_right: Array, R: Array, model: Model) -> Array:
    """The default flux: Godunov's upwind value of D, times U(R) (lesson 09).

    In the local model R is the density itself, so the whole flux D U is upwinded.
    """
    u_left, u_right, R = _numbers(u_left, u_right, R)
    if model.gamma == 0 and model.kappa == 0:
        return _upwind(model.flux_curve, u_left, u_right)
    return _upwind(model.D_curve, u_left, u_right) * model.U(R)


def _upwind(curve: Curve, u_left: Array, u_right: Array) -> Array:
    """The least f between the traces where they rise, and the greatest where they fall."""
    f, (peaks, troughs, _, _) = curve.f, curve.shape
    if len(peaks) == 1 and not troughs:
        demand = f(np.minimum(u_left, peaks[0]))
        supply = f(np.maximum(u_right, peaks[0]))
        return np.minimum(demand, supply)
    low, high = np.minimum(u_left, u_right), np.maximum(u_left, u_right)
    between = [np.clip(point, low, high) for point in peaks + troughs]
    values = f(np.array([low, high, *between]))
    return np.where(u_left <= u_right, values.min(axis=0), values.max(axis=0))


def _numbers(u_left: Array, u_right: Array, R: Array) -> tuple[Array, Array, Array]:
    # The local Godunov flux has no use for R, which may then be None.
    R = R if R is None else numeric("R", R)
    return numeric("u_left", u_left), numeric("u_right", u_right), R
