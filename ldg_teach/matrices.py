"""Gauss quadrature, the matrices M and C, and the L2 projection (lesson 02)."""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss

from ldg_teach.basis import Mesh, lagrange, lagrange_derivative, nodes
from ldg_teach.inputs import Array, Function
from ldg_teach.inputs.numbers import numeric, whole_number

_leggauss = cache(leggauss)


def gauss(count: int) -> tuple[Array, Array]:
    """Points and weights on [-1, 1] that integrate up to degree 2 count - 1 exactly."""
    xi, w = _leggauss(whole_number("count", count, 1, 10_000))
    return xi.copy(), w.copy()


def mass_matrix(degree: int, dx: float) -> Array:
    """M[i, j], the integral of phi_i phi_j over a cell of width dx."""
    xi, w = gauss(degree + 1)
    phi = lagrange(nodes(degree), xi)
    return numeric("dx", dx) / 2 * (phi.T * w) @ phi


def stiffness_matrix(degree: int) -> Array:
    """C[i, j], the integral of phi_i' phi_j over a cell. The cell's width cancels."""
    xi, w = gauss(degree + 1)
    return (lagrange_derivative(nodes(degree), xi).T * w) @ lagrange(nodes(degree), xi)


def project(f: Function, mesh: Mesh) -> Array:
    """The piecewise polynomial closest to f in the L2 norm."""
    xi, w = gauss(mesh.degree + 8)  # f is no polynomial: spend points, this runs once
    x = mesh.points(xi)
    phi = lagrange(nodes(mesh.degree), xi)
    b = mesh.dx / 2 * (phi.T * w) @ np.broadcast_to(numeric("f(x)", f(x)), x.shape)
    return np.linalg.solve(mass_matrix(mesh.degree, mesh.dx), b)


class CellMatrices(NamedTuple):
    """The small matrices that every cell shares."""

    M_inverse: Array
    C: Array
    to_gauss: Array  # to_gauss @ u: the values at the Gauss points
    volume: Array  # volume @ q: the integrals of q phi_i', from q at the Gauss points


@lru_cache(maxsize=64)
def cell_matrices(degree: int, dx: float, gauss_points: int) -> CellMatrices:
    """Work them out once: that takes longer than a whole stage."""
    xi, w = gauss(gauss_points)
    return CellMatrices(
        M_inverse=np.linalg.inv(mass_matrix(degree, dx)),
        C=stiffness_matrix(degree),
        to_gauss=lagrange(nodes(degree), xi),
        volume=lagrange_derivative(nodes(degree), xi).T * w,
    )
