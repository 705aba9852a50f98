"""Limiters, which calm the density and its gradient at a front (lessons 06 and 12).

A limiter of the density keeps every cell's mean.
"""

from functools import cache

import numpy as np

from ldg_teach.basis import Mesh, cell_means, nodes, to_legendre
from ldg_teach.fluxes import traces
from ldg_teach.inputs import Array
from ldg_teach.inputs.numbers import floats

SHARE = 0.75  # of the rise to the next cell's mean, which a cell's own slope may use up
CORNER = 8  # a rise that shrinks by more than this factor from one cell to the next is a corner


def minmod(a: Array, b: Array, c: Array) -> Array:
    """The one of a, b and c nearest to zero if all have the same sign, and 0 otherwise."""
    a, b, c = floats("a", a), floats("b", b), floats("c", c)
    lowest, highest = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
    return np.maximum(lowest, np.minimum(highest, 0.0))


def tvb_minmod(a: Array, b: Array, c: Array, threshold: float) -> Array:
    """The paper's minmod_2: it leaves `a` alone where that is too small to be an oscillation."""
    a = floats("a", a)
    return np.where(np.abs(a) <= threshold, a, minmod(a, b, c))


def tvb(u: Array, mesh: Mesh, M: float = 35.0) -> Array:
    """The paper's limiter: a cell whose ends stick out past its neighbours' means turns linear."""
    u, threshold = floats("u", u), float(M) * mesh.dx**2
    if mesh.degree == 0:
        return u
    mean, slope = to_legendre(u)[:2]
    forward, backward = _differences(mean, mesh)
    limited = tvb_minmod(slope, forward, backward, threshold)
    troubled = _sticks_out(u, mean, forward, backward, threshold)
    return np.where(troubled, mean + _node_column(mesh.degree) * limited, u)


def front(u: Array, mesh: Mesh, M: float = 35.0) -> Array:
    """The default limiter: the paper's, but stricter where the density rises along the road.

    There a cell stops short of the next one's mean, and turns linear if it lies beside a jump.
    A Scheme with this limiter also limits sigma, by `front_sigma`.
    """
    u, threshold = floats("u", u), float(M) / mesh.cells**2
    if mesh.degree == 0:
        return u
    mean, slope = to_legendre(u)[:2]
    forward, backward = _differences(mean, mesh)
    forward = np.minimum(forward, SHARE * forward)  # a fall keeps its whole size
    limited = tvb_minmod(slope, forward, backward, threshold)
    if mesh.degree == 1:  # a line has nothing else to limit, and the tests would double the time
        return u + _node_column(1) * (limited - slope)
    troubled = _sticks_out(u, mean, forward, backward, threshold)
    troubled |= shock_cells(u, mesh, M) & (backward > 0)
    return np.where(troubled, mean + _node_column(mesh.degree) * limited, u)


def front_sigma(
    sigma: Array, u: Array, mesh: Mesh, M: float = 35.0, falling_too: bool = False
) -> Array:
    """In a rising front, sigma is the slope from the middle of the cell before to our left end.

    The LDG gradient of a front swings through both signs, and is zero in a level queue ahead.
    This one has the front's sign, and reaches the first cell of the queue. A sharp trough, which
    minmod has made level, gets the same.

    falling_too: whether a falling front is treated alike. A concave D turns it into a fan.
    """
    sigma, u, threshold = floats("sigma", sigma), floats("u", u), float(M) / mesh.cells**2
    mean = cell_means(u)
    forward, backward = _differences(mean, mesh)
    rise, next_rise = backward, forward
    if falling_too:
        rise, next_rise = np.abs(backward), np.sign(backward) * forward
    # Near a smooth peak that the limiter spares, a corner's rise is below twice the threshold.
    in_front = (shock_cells(u, mesh, M) | (rise > CORNER * next_rise)) & (rise > 2 * threshold)
    in_trough = np.minimum(-backward, forward) > 2 * threshold
    mean_before = mean - backward
    return np.where(in_front | in_trough, (u[0] - mean_before) / (mesh.dx / 2), sigma)


def shock_cells(u: Array, mesh: Mesh, M: float = 35.0) -> Array:
    """Which cells have, on either edge, a jump too large for a smooth density."""
    u_left, u_right = traces(u, mesh)
    jumps = np.abs(u_right - u_left) > float(M) / mesh.cells**2
    return jumps[:-1] | jumps[1:]


def shock(u: Array, mesh: Mesh, M: float = 35.0) -> Array:
    """A blunter limiter: it also treats cells beside a jump, and allows half the slope.

    With `mean_sigma` it finds the same shocks as the default, but it smears fans.
    """
    u, threshold = floats("u", u), float(M) / mesh.cells**2
    if mesh.degree == 0:
        return u
    mean, slope = to_legendre(u)[:2]
    forward, backward = _differences(mean, mesh)
    limited = tvb_minmod(slope, forward / 2, backward / 2, threshold)
    troubled = _sticks_out(u, mean, forward, backward, threshold) | shock_cells(u, mesh, M)
    return np.where(troubled, mean + _node_column(mesh.degree) * limited, u)


def mean_sigma(sigma: Array, u: Array, mesh: Mesh, M: float = 35.0) -> Array:
    """Replace sigma by its cell mean beside a jump, where it swings through both signs."""
    return np.where(shock_cells(u, mesh, M), cell_means(sigma), sigma)


def _differences(mean: Array, mesh: Mesh) -> tuple[Array, Array]:
    """From each cell's mean to the next one, and from the one before."""
    padded = np.empty(mesh.cells + 2)  # np.diff with prepend and append takes 5 times as long
    padded[1:-1] = mean
    padded[0], padded[-1] = mesh.ghosts or (mean[-1], mean[0])
    difference = padded[1:] - padded[:-1]
    return difference[1:], difference[:-1]


def _sticks_out(u: Array, mean: Array, forward: Array, backward: Array, threshold: float) -> Array:
    """The TVB test: whether minmod_2 would change the rise to either end of a cell."""
    rises = np.array([u[-1] - mean, mean - u[0]])
    changed = tvb_minmod(rises, forward, backward, threshold) != rises
    return changed[0] | changed[1]


@cache
def _node_column(degree: int) -> Array:
    return nodes(degree)[:, None]
