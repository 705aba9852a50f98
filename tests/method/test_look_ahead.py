import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.integrate import quad

from ldg_teach import Mesh, Model, basis, matrices
from ldg_teach.look_ahead import look_ahead

KERNELS = ["linear", "constant", "concave", "convex", lambda s: max(0, 1 - 2 * s)]


@pytest.mark.parametrize("kernel", [*KERNELS, lambda s: 7 * np.exp(-40 * s)])
def test_a_kernel_has_weight_one(kernel):
    model = Model(0.3, kernel=kernel)
    assert quad(model.K, -1, 1, points=[0, 0.15, 0.3])[0] == pytest.approx(1, abs=1e-10)


@pytest.mark.parametrize("ghosts", [None, (0.3, 0.8)])
@pytest.mark.parametrize("gamma", [0.03, 0.25, 0.37, 1, 2.3])
@pytest.mark.parametrize("kernel", KERNELS[::2])
def test_direct_sum_matches_adaptive_quadrature(ghosts, gamma, kernel):
    mesh, model = Mesh(4, 2, ghosts=ghosts), Model(gamma, kernel=kernel)
    u = np.random.default_rng(0).random((3, 4))
    xi, _ = matrices.gauss(3)

    def density(y):
        return ghosts[1] if ghosts and y > 1 else basis.evaluate(u, mesh, y % 1)

    def exact(x):
        breaks = [y for y in [*np.arange(16) / 4, x + gamma / 2] if x < y < x + gamma]
        return quad(lambda y: model.K(y - x) * density(y), x, x + gamma, points=breaks)[0]

    R, R_edges = look_ahead(basis.evaluate(u, mesh, mesh.points(xi)), mesh, model, "direct")
    assert_allclose(R[:, 2], [exact(x) for x in mesh.points(xi)[:, 2]], atol=1e-11)
    assert_allclose(R_edges, [exact(x) for x in mesh.edges], atol=1e-11)


@pytest.mark.parametrize("ghosts", [None, (0.3, 0.8)])
@given(
    cells=st.integers(1, 70),
    degree=st.integers(0, 4),
    gamma=st.floats(0, 3.5),
    kernel=st.sampled_from(KERNELS[:4]),
)
def test_fft_agrees_with_the_direct_sum(ghosts, cells, degree, gamma, kernel):
    mesh, model = Mesh(cells, degree, ghosts=ghosts), Model(gamma, kernel=kernel)
    rho_hat = np.random.default_rng(cells).random((degree + 1, cells))
    by_fft, direct = (look_ahead(rho_hat, mesh, model, method) for method in ("fft", "direct"))
    assert_allclose(by_fft[0], direct[0], rtol=0, atol=1e-12)
    assert_allclose(by_fft[1], direct[1], rtol=0, atol=1e-12)


@pytest.mark.parametrize("gamma", [0, 1e-310, 1e-14, 1e-11])
def test_a_vanishing_window_sees_the_density_just_ahead(gamma):
    mesh, u = Mesh(4, 1), np.random.default_rng(0).random((2, 4))
    rho = basis.evaluate(u, mesh, mesh.points(matrices.gauss(2)[0]))
    R, R_edges = look_ahead(rho, mesh, Model(gamma))
    assert_allclose(R, rho, atol=1e-9)
    assert_allclose(R_edges, [*u[0], u[0, 0]], atol=1e-9)
