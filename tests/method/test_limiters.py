import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from ldg_teach import Mesh, basis, bounds, limiters, matrices, scenarios

SEEDS, DEGREES = st.integers(0, 10_000), st.integers(0, 6)


def printed_minmod(a, b, c, threshold):
    if abs(a) <= threshold:
        return a
    return np.sign(a) * min(abs(a), abs(b), abs(c)) if np.sign(a) == np.sign(b) == np.sign(c) else 0


def printed_limiter(u, mesh, M):
    """The paper's Section 3.2, cell by cell."""
    means, slopes = basis.to_legendre(u)[:2]
    left, right = mesh.ghosts or (means[-1], means[0])
    differences, limited = np.diff([left, *means, right]), u.copy()
    for k, mean in enumerate(means):
        others = differences[k + 1], differences[k], M * mesh.dx**2
        if any(printed_minmod(a, *others) != a for a in (u[-1, k] - mean, mean - u[0, k])):
            limited[:, k] = mean + basis.nodes(mesh.degree) * printed_minmod(slopes[k], *others)
    return limited


@given(st.floats(-1, 1), st.floats(-1, 1), st.floats(-1, 1), st.sampled_from([0, 0.3]))
def test_minmod_is_the_printed_one(a, b, c, threshold):
    assert limiters.tvb_minmod(a, b, c, threshold) == printed_minmod(a, b, c, threshold)


@given(SEEDS, st.integers(1, 4), st.sampled_from([0, 35]), st.sampled_from([None, (0.1, 0.9)]))
def test_tvb_is_the_printed_limiter(seed, degree, M, ghosts):
    mesh = Mesh(30, degree, ghosts=ghosts)
    u = scenarios.sine(mesh.x) + 0.06 * np.random.default_rng(seed).random(mesh.x.shape)
    assert_allclose(limiters.tvb(u, mesh, M), printed_limiter(u, mesh, M), atol=1e-14)


@pytest.mark.parametrize("limiter", [limiters.tvb, limiters.shock])
@given(SEEDS, DEGREES)
def test_means_and_input_are_kept(limiter, seed, degree):
    u = np.random.default_rng(seed).random((degree + 1, 20))
    before = u.copy()
    assert_allclose(basis.cell_means(limiter(u, Mesh(20, degree))), basis.cell_means(u), atol=1e-14)
    assert (u == before).all()


@pytest.mark.parametrize("limiter", [limiters.tvb, limiters.shock])
def test_a_smooth_peak_needs_a_large_enough_constant(limiter):
    mesh = Mesh(40, 2)
    u = matrices.project(scenarios.sine, mesh)
    assert (limiter(u, mesh) == u).all()
    assert (limiter(u, mesh, M=1) != u).any()


def test_shock_limiter_halves_the_slope_beside_a_jump():
    mesh = Mesh(3, 1, ghosts=(0, 1))
    u = np.array([[0, 0.1, 1], [0, 0.9, 1]])
    assert limiters.shock_cells(u, mesh, M=0.1).all()
    assert_allclose(limiters.tvb(u, mesh, M=0.1), u)
    assert_allclose(limiters.shock(u, mesh, M=0.1)[:, 1], [0.25, 0.75])


@given(SEEDS, DEGREES)
def test_scaling_holds_everywhere_and_is_no_stronger_than_needed(seed, degree):
    rng = np.random.default_rng(seed)
    c = np.vstack([rng.random(30), 0.2 * rng.standard_normal((degree, 30))])
    u = basis.legendre(degree, basis.nodes(degree)) @ c
    scaled = bounds.keep_bounds_everywhere(u)
    values = basis.lagrange(basis.nodes(degree), basis.nodes(4000)) @ scaled
    reach = np.abs(values - 0.5).max(axis=0)
    assert reach.max() <= 0.5 + 1e-9
    assert_allclose(reach[(scaled != u).any(axis=0)], 0.5, atol=1e-5)
    assert_allclose(basis.cell_means(scaled), c[0], atol=1e-14)
