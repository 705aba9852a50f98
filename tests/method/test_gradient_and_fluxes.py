import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from ldg_teach import Mesh, Model, basis, fluxes
from ldg_teach.gradient import gradient

DENSITY = st.floats(0, 1)
MOBILITIES = [
    lambda rho: rho * (1 - rho),
    lambda rho: rho,
    lambda rho: rho * (1 - rho) ** 3,
    lambda rho: np.minimum(rho, 0.3 * (1 - rho)),
    lambda rho: np.minimum(np.minimum(rho, 0.2), 1 - rho),
    lambda rho: np.sin(2 * np.pi * rho) ** 2 * (1 + rho),
    lambda rho: (rho - 0.3) ** 2,
]
MODELS = [Model(0.1, mobility=D) for D in MOBILITIES] + [Model(), Model(mobility=MOBILITIES[1])]


def test_traces_on_a_ring_and_between_ghosts():
    u = np.array([[1.0, 3, 5], [2, 4, 6]])
    assert_allclose(fluxes.traces(u, Mesh(3, 1)), [[6, 2, 4, 6], [1, 3, 5, 1]])
    assert_allclose(fluxes.traces(u, Mesh(3, 1, ghosts=(0, 9))), [[0, 2, 4, 6], [1, 3, 5, 9]])


@pytest.mark.parametrize(
    ("trace", "expected"),
    [("left", [-3, 1, 2]), ("right", [1, 2, -3]), ("Central", [-1, 1.5, -0.5])],
)
def test_degree_zero_gives_finite_differences(trace, expected):
    assert_allclose(gradient(np.array([[1.0, 2, 4]]), Mesh(3, 0, (0, 3)), trace), [expected])


@pytest.mark.parametrize("trace", ["left", "right", lambda left, right: right])
def test_gradient_of_a_polynomial_is_exact(trace):
    mesh = Mesh(5, 3, (0, 2), ghosts=(0, 8))
    assert_allclose(gradient(mesh.x**3, mesh, trace), 3 * mesh.x**2, atol=1e-11)


@pytest.mark.parametrize(("trace", "cell"), [("left", 2), ("right", 1)])
def test_a_jump_is_lifted_into_one_cell(trace, cell):
    mesh = Mesh(4, 2, ghosts=(0, 1))
    sigma = gradient(basis.interpolate(lambda x: x > 0.5, mesh), mesh, trace)
    assert_allclose(basis.cell_means(sigma) * mesh.dx, np.eye(4)[cell], atol=1e-13)


def test_lax_friedrichs_by_hand():
    # ((0.16 + 0.24) * 0.5 + (0.2 - 0.6)) / 2, with the paper's alpha = 1
    assert fluxes.lax_friedrichs(0.2, 0.6, 0.5, Model(0.1)) == pytest.approx(-0.1, abs=1e-15)


@given(DENSITY, DENSITY, st.sampled_from(MODELS))
def test_godunov_is_the_extreme_between_the_traces(left, right, model):
    rho = np.linspace(left, right, 100_001)
    flow = model.D(rho) * 0.75 if model.gamma else model.local_flux(rho)
    Q = fluxes.godunov(np.array([left]), np.array([right]), np.array([0.25]), model)
    assert Q[0] == pytest.approx(flow.min() if left <= right else flow.max(), abs=1e-5)
