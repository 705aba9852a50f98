"""The step is sized by the range of the data only where the density cannot leave that range."""

import numpy as np
import pytest
from common import distance

import ldg_teach as ldg
from ldg_teach import analysis, reference, solver, stepping
from ldg_teach.scenarios import Jump


def wave(x):
    return 0.5 + 0.2 * np.sin(2 * np.pi * x)


def gain(run):
    return run.dt / run.scheme.dt(run.model, run.mesh)


def test_the_step_follows_the_fastest_wave_of_the_range():
    # The flux rho (1 - rho)^2 has the slope (1 - rho)(1 - 3 rho), which is steepest at 2/3.
    mesh, (A, _) = ldg.Mesh(50, 1), stepping.stability_limits(1)
    dt = stepping.stable_time_step(ldg.Model(), mesh, (0.3, 0.7))
    assert dt == pytest.approx(A * mesh.dx / (1 / 3), rel=1e-3)


@pytest.mark.parametrize("gamma", [0, 0.02, 0.1, 1.7])
@pytest.mark.parametrize("densities", [(0, 0.1), (0.3, 0.7), (0.45, 0.55), (0.9, 1)])
@pytest.mark.parametrize("degree", [0, 1, 3])
def test_the_longer_step_amplifies_no_small_wave_in_its_range(gamma, densities, degree):
    model, mesh, scheme = ldg.Model(gamma), ldg.Mesh(24, degree), ldg.Scheme()
    for rho0 in np.linspace(*densities, 7)[1::2]:
        z = scheme.dt(model, mesh, densities) * analysis.spectrum(model, mesh, scheme, rho0)
        assert np.abs(1 + z + z**2 / 2 + z**3 / 6).max() <= 1 + 1e-6


@pytest.mark.parametrize("gamma", [0, 0.1])
def test_a_run_with_the_longer_step_is_right(gamma):
    model = ldg.Model(gamma)
    run = ldg.solve(model, wave, 0.2, 40, 3, "periodic")
    assert gain(run) > 1.8
    assert analysis.l2_error(run.state(), run.mesh, reference.fourier(model, wave, 0.2)) < 1e-5


@pytest.mark.parametrize(
    ("model", "scheme"),
    [
        (ldg.Model(0.1, 0.1), ldg.Scheme()),
        (ldg.Model(0.1, kernel=lambda s: 2 * s), ldg.Scheme()),
        (ldg.Model(), ldg.Scheme(flux="lax-friedrichs")),
        (ldg.Model(), ldg.Scheme(limiter=lambda u, mesh: u)),
    ],
    ids=["kappa", "rising kernel", "other flux", "own part"],
)
def test_the_step_suits_every_density_where_nothing_is_proved(model, scheme):
    assert gain(ldg.solve(model, wave, 0.2, 40, 1, "periodic", scheme=scheme)) <= 1


def test_a_run_that_overshoots_its_range_starts_again_with_the_short_step(monkeypatch):
    jump = Jump(0.3, 0.6)
    assert gain(ldg.solve(ldg.Model(), jump, 0.3, 40, 2)) > 2
    unlimited = ldg.Scheme(limiter=None)
    run = ldg.solve(ldg.Model(), jump, 0.3, 40, 2, scheme=unlimited)
    assert run.states.max() > 0.62 and gain(run) <= 1
    monkeypatch.setattr(solver, "keeps_its_range", lambda model: False)
    short = ldg.solve(ldg.Model(), jump, 0.3, 40, 2, scheme=unlimited)
    assert distance(run.means(), short.means()) == 0
