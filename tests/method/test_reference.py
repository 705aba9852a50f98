"""The solvers that are not DG, and the measuring tools, against tables and exact values."""

import numpy as np
import pytest
from common import (
    RIEMANN,
    RIEMANN_COLUMNS,
    SMOOTH,
    SMOOTH_COLUMNS,
    distance,
    riemann_problem,
    smooth_model,
)
from numpy.testing import assert_allclose

import ldg_teach as ldg
from ldg_teach import analysis, reference, scenarios

LOCAL = ldg.Model()


@pytest.mark.parametrize("column", SMOOTH_COLUMNS)
def test_fourier_matches_the_smooth_table(column):
    density = reference.fourier(smooth_model(column), scenarios.sine, 0.1, 1024)
    assert_allclose(density(SMOOTH["x"]), SMOOTH[column], atol=1e-10, rtol=0)


def test_fourier_follows_the_characteristics_on_any_domain():
    def initial(x):
        return 0.4 + 0.2 * np.sin(np.pi * x)

    start = np.linspace(-1, 1, 9)
    rho = initial(start)
    density = reference.fourier(LOCAL, initial, 0.2, 129, domain=(-1, 1))
    assert_allclose(density(start + 0.2 * (1 - rho) * (1 - 3 * rho)), rho, atol=1e-11)


def test_fourier_warns_once_a_shock_has_formed():
    with pytest.warns(UserWarning, match="points=64 does not resolve"):
        reference.fourier(LOCAL, scenarios.sine, 0.3, 64)


@pytest.mark.parametrize("column", RIEMANN_COLUMNS)
def test_finite_volumes_approach_the_jump_table(column):
    model, jump = riemann_problem(column)
    coarse, fine = (
        distance(reference.finite_volume(model, jump, 1, n), RIEMANN[column]) for n in (320, 1280)
    )
    assert fine < min(1e-3, coarse / 2)


def test_finite_volumes_on_a_ring_are_first_order():
    model = ldg.Model(0.137, 0.4)
    exact, errors = reference.fourier(model, scenarios.sine, 0.1), []
    for n in (200, 400):
        means = reference.finite_volume(model, scenarios.sine, 0.1, n, "periodic")
        errors.append(np.abs(means - exact((np.arange(n) + 0.5) / n)).mean())
    assert analysis.orders([200, 400], errors)[0] == pytest.approx(1, abs=0.1)


def test_riemann_shock_fan_and_both_together():
    speed = (0.45 * 0.55**2 - 0.15 * 0.85**2) / 0.3
    around = 0.5 + 2 * speed + np.array([-1e-6, 1e-6])
    assert_allclose(reference.riemann(LOCAL, 0.15, 0.45, around, 2), [0.15, 0.45], atol=1e-5)

    # At a green light a shock, at the speed -1/4, drops from 1 to 1/2. A fan does the rest.
    xi = np.linspace(-0.249, 1, 50)
    fan = (2 - np.sqrt(1 + 3 * xi)) / 3
    assert_allclose(reference.riemann(LOCAL, 1, 0, xi, 1, at=0), fan, atol=1e-5)
    assert reference.riemann(LOCAL, 1, 0, -0.251, 1, at=0) == 1


def test_riemann_refuses_a_model_that_looks_ahead():
    with pytest.raises(ValueError, match="gamma=0"):
        reference.riemann(ldg.Model(0.1), 0.2, 0.4, 0.5, 1)


def test_errors_by_hand():
    mesh, zero = ldg.Mesh(3, 1, (0, 2)), np.zeros((2, 3))
    assert analysis.l2_error(zero, mesh, lambda x: x) == pytest.approx(np.sqrt(8 / 3))
    assert analysis.l1_error(zero, mesh, lambda x: x) == pytest.approx(2)


def test_dispersion_in_closed_form():
    k, gamma, kappa, rho = 2 * np.pi * np.arange(1, 3000, 7), 0.13, 0.4, 0.3
    z, D = 1j * k * gamma, rho * (1 - rho)
    K_hat = 2 * (np.exp(z) - 1 - z) / z**2
    exact = -1j * k * ((1 - 2 * rho) * (1 - rho) - D * K_hat * (1 + 1j * k * kappa * D))
    assert_allclose(analysis.dispersion(ldg.Model(gamma, kappa), rho, k), exact, rtol=1e-7)


def test_the_spectrum_holds_the_long_waves():
    model = ldg.Model(0.1, 0.5, "concave")
    eigenvalues = analysis.spectrum(model, ldg.Mesh(50, 4), ldg.Scheme(), 0.4)
    for rate in analysis.dispersion(model, 0.4, 2 * np.pi * np.arange(11)):
        assert np.abs(eigenvalues - rate).min() < 1e-3


def test_a_car_slows_down_where_it_meets_the_shock():
    run = ldg.solve(LOCAL, scenarios.backward_shock, 1, 200)
    before, after, shock = 0.65**2, 0.35**2, (0.65 * 0.35**2 - 0.35 * 0.65**2) / 0.3
    meets = 0.2 / (before - shock)
    exact = 0.3 + before * np.minimum(run.times, meets) + after * np.maximum(run.times - meets, 0)
    paths = analysis.car_paths(run, [0.3, 0.99])
    assert_allclose(paths[:, 0], exact, atol=2e-3)
    assert np.isnan(paths[-1, 1])


def test_a_car_on_a_ring_counts_its_laps():
    run = ldg.solve(ldg.Model(0.1, 0.5), 0.2, 4, 10, boundary="periodic")
    assert_allclose(analysis.car_paths(run, 0.5)[:, 0], 0.5 + 0.64 * run.times)
