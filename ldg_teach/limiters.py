"""Slope limiters, which calm oscillations and keep every cell's mean (lessons 06 and 12)."""

from functools import cache

import numpy as np

from ldg_teach.basis import Mesh, cell_means, nodes, to_legendre
from ldg_teach.fluxes import traces
from ldg_teach.inputs import Array


def minmod(a: Array, b: Array, c: Array) -> Array:
    """The one of a, b and c nearest to zero if all have the same sign, and 0 otherwise."""
    lowest, highest = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
    return np.maximum(lowest, np.minimum(highest, 0.0))


def tvb_minmod(a: Array, b: Array, c: Array, threshold: float) -> Array:
    """The paper's minmod_2: it leaves `a` alone where that is too small to be an oscillation."""
    return np.where(np.abs(a) <= threshold, a, minmod(a, b, c))


def tvb(u: Array, mesh: Mesh, M: float = 35.0) -> Array:
    """The paper's limiter: a cell whose ends stick out past its neighbours' means turns linear."""
    if mesh.degree == 0:
        return u
    threshold = M * mesh.dx**2
    mean, slope = to_legendre(u)[:2]
    forward, backward = _differences(mean, mesh)
    troubled = _sticks_out(u, mean, forward, backward, threshold)
    return _linear_where(troubled, u, mean, tvb_minmod(slope, forward, backward, threshold))


def shock(u: Array, mesh: Mesh, M: float = 35.0) -> Array:
    """The default limiter: it also treats cells beside a jump, and allows half the slope."""
    if mesh.degree == 0:
        return u
    threshold = M / mesh.cells**2  # M (dx / L)^2, so that the unit of length does not matter
    mean, slope = to_legendre(u)[:2]
    forward, backward = _differences(mean, mesh)
    troubled = _sticks_out(u, mean, forward, backward, threshold) | shock_cells(u, mesh, M)
    return _linear_where(troubled, u, mean, tvb_minmod(slope, forward / 2, backward / 2, threshold))


def shock_cells(u: Array, mesh: Mesh, M: float = 35.0) -> Array:
    """Which cells have, on either edge, a jump too large for a smooth density."""
    return _beside_jumps(*traces(u, mesh), M / mesh.cells**2)


def _mean_in_shock_cells(sigma: Array, u_left: Array, u_right: Array, M: float) -> Array:
    """Replace sigma by its cell mean beside a jump, where it swings through both signs."""
    beside = _beside_jumps(u_left, u_right, M / sigma.shape[1] ** 2)
    return np.where(beside, cell_means(sigma), sigma)


def _beside_jumps(u_left: Array, u_right: Array, threshold: float) -> Array:
    jumps = np.abs(u_right - u_left) > threshold
    return jumps[:-1] | jumps[1:]


def _differences(mean: Array, mesh: Mesh) -> tuple[Array, Array]:
    """From each cell's mean to the next one, and from the one before."""
    padded = np.empty(mesh.cells + 2)
    padded[1:-1] = mean
    padded[0], padded[-1] = mesh.ghosts or (mean[-1], mean[0])
    difference = padded[1:] - padded[:-1]
    return difference[1:], difference[:-1]


def _sticks_out(u: Array, mean: Array, forward: Array, backward: Array, threshold: float) -> Array:
    """The TVB test: whether minmod_2 would change the rise to either end of a cell."""
    most = np.maximum(np.minimum(forward, backward), threshold)
    least = np.minimum(np.maximum(forward, backward), -threshold)
    right, left = u[-1] - mean, mean - u[0]
    return (np.maximum(right, left) > most) | (np.minimum(right, left) < least)


def _linear_where(troubled: Array, u: Array, mean: Array, slope: Array) -> Array:
    return np.where(troubled, mean + _node_column(len(u) - 1) * slope, u)


@cache
def _node_column(degree: int) -> Array:
    return nodes(degree)[:, None]
