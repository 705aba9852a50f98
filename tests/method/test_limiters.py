import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from ldg_teach import Mesh, basis, bounds, limiters, matrices, scenarios
from ldg_teach.gradient import gradient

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


@pytest.mark.parametrize("limiter", [limiters.tvb, limiters.shock, limiters.front])
@given(SEEDS, DEGREES)
def test_means_and_input_are_kept(limiter, seed, degree):
    u = np.random.default_rng(seed).random((degree + 1, 20))
    before = u.copy()
    assert_allclose(basis.cell_means(limiter(u, Mesh(20, degree))), basis.cell_means(u), atol=1e-14)
    assert (u == before).all()


@pytest.mark.parametrize("limiter", [limiters.tvb, limiters.shock, limiters.front])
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


def test_front_stops_short_of_a_rise_and_treats_a_fall_as_the_paper_does():
    rising = np.array([[0, 0.4, 1], [0, 1.2, 1]])
    mesh = Mesh(3, 1, ghosts=(0, 1))
    assert_allclose(limiters.tvb(rising, mesh, M=0.1)[:, 1], [0.6, 1])
    assert_allclose(limiters.front(rising, mesh, M=0.1)[:, 1], [0.65, 0.95])
    mesh = Mesh(3, 1, ghosts=(1, 0))
    assert_allclose(limiters.front(1 - rising, mesh, M=0.1)[:, 1], [0.4, 0], atol=1e-15)


@given(SEEDS, st.integers(1, 4))
def test_front_is_the_papers_limiter_where_the_means_fall(seed, degree):
    rng, mesh = np.random.default_rng(seed), Mesh(30, degree, ghosts=(1, 0))
    wiggles = 0.05 * rng.standard_normal(mesh.x.shape)
    u = np.sort(rng.random(30))[::-1] + wiggles - basis.cell_means(wiggles)
    assert_allclose(limiters.front(u, mesh), limiters.tvb(u, mesh), atol=1e-14)


def test_front_sigma_has_the_sign_of_a_rising_front_and_leaves_a_falling_one():
    step = np.array([[0.2, 0.2, 0.6, 0.6]] * 2)
    mesh = Mesh(4, 1, ghosts=(0.2, 0.6))
    sigma = gradient(step, mesh, "left")
    assert sigma[0, 2] > 0 > sigma[1, 2]
    # A rise of 0.4 over half a cell, which is 1/8 long.
    assert_allclose(limiters.front_sigma(sigma, step, mesh, M=1), [[0, 0, 3.2, 0]] * 2, atol=1e-13)

    fall, mesh = 1 - step, Mesh(4, 1, ghosts=(0.8, 0.4))
    assert_allclose(limiters.front_sigma(-sigma, fall, mesh, M=1), -sigma)
    both = limiters.front_sigma(-sigma, fall, mesh, M=1, falling_too=True)
    assert_allclose(both, [[0, 0, -3.2, 0]] * 2, atol=1e-13)


def test_front_sigma_falls_into_a_sharp_trough():
    u, mesh = np.array([[0.8, 0.8, 0.6, 1]] * 2), Mesh(4, 1, ghosts=(0.8, 1))
    limited = limiters.front_sigma(gradient(u, mesh, "left"), u, mesh, M=1)
    assert_allclose(limited, [[0, 0, -1.6, 3.2]] * 2, atol=1e-13)


@pytest.mark.parametrize("degree", [1, 2, 3])
@pytest.mark.parametrize("cells", [20, 80, 320])
def test_front_sigma_leaves_a_smooth_wave_alone(degree, cells):
    mesh = Mesh(cells, degree)
    u = matrices.project(scenarios.sine, mesh)
    sigma = gradient(u, mesh, "left")
    assert (limiters.front_sigma(sigma, u, mesh, falling_too=True) == sigma).all()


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
