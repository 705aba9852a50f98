"""Scheme() stays in [0, 1], keeps its cars, and leaves a standing jam alone."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ldg_teach as ldg
from ldg_teach import scenarios

X = np.linspace(0, 1, 4001)
HARD_STARTS = [
    scenarios.green_light,
    scenarios.Jump(0, 1, at=0.513),
    lambda x: 0.5 + 0.5 * np.sin(2 * np.pi * x),
    lambda x: np.sin(997 * x**2) > 0,
    lambda x: np.where(np.abs(x - 0.5) < 0.2, 1, 0.9),
]


def assert_physical(run):
    for t in [*run.times, 0.777 * run.times[-1]]:
        assert np.abs(run(X, t) - 0.5).max() <= 0.5 + 1e-6
    if run.mesh.ghosts is None:
        assert run.mass() == pytest.approx(run.mass(t=0), abs=1e-12)


@pytest.mark.parametrize("gamma", [0, 0.004, 0.1, 2.3])
@pytest.mark.parametrize("kappa", [0, 1])
@pytest.mark.parametrize("degree", range(5))
def test_the_ends_of_every_slider(gamma, kappa, degree):
    for start, boundary in [(HARD_STARTS[0], "periodic"), (HARD_STARTS[3], "frozen")]:
        model = ldg.Model(gamma, kappa)
        assert_physical(ldg.solve(model, start, 0.1, 18, degree, boundary, frames=9))


@given(
    gamma=st.floats(0, 3),
    kappa=st.floats(0, 1),
    degree=st.integers(0, 4),
    cells=st.integers(1, 24),
    start=st.sampled_from(HARD_STARTS),
    boundary=st.sampled_from(["frozen", "periodic"]),
    mobility=st.sampled_from([lambda rho: rho, lambda rho: rho * (1 - rho)]),
)
def test_anywhere_between(gamma, kappa, degree, cells, start, boundary, mobility):
    model = ldg.Model(gamma, kappa, mobility=mobility)
    assert_physical(ldg.solve(model, start, 0.1, cells, degree, boundary, frames=5))


def test_mass_does_not_drift_in_a_long_run():
    run = ldg.solve(ldg.Model(0.05, 0.5), scenarios.green_light, 20, 50, 3, "periodic", frames=5)
    assert run.steps > 15_000
    assert_physical(run)


@pytest.mark.parametrize(("gamma", "kappa"), [(0.1, 1), (0, 0), (0.013, 0.5), (2.3, 1)])
@pytest.mark.parametrize("degree", range(5))
def test_the_standing_jam_stands_still(gamma, kappa, degree):
    run = ldg.solve(ldg.Model(gamma, kappa), scenarios.standing_jam, 1, 20, degree)
    assert np.abs(run(X) - scenarios.standing_jam(X)).max() <= 1e-10


def test_a_model_that_overfills_the_road_draws_a_warning():
    model = ldg.Model(0.3, kernel=lambda s: s, mobility=lambda rho: rho)
    with pytest.warns(UserWarning, match=r"left \[0, 1\]"):
        ldg.solve(model, HARD_STARTS[4], 1, 40, boundary="periodic")
