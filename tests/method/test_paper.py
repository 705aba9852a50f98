"""Scheme.paper() gives the published numbers, and has the published scheme's faults."""

import numpy as np
import pytest
from common import RIEMANN, SMOOTH, SMOOTH_COLUMNS, distance, ring_errors, smooth_model

import ldg_teach as ldg
from ldg_teach import analysis, reference, scenarios

PAPER, SMOOTH_PAPER = ldg.Scheme.paper(), ldg.Scheme.paper(cfl=0.1, limiter=None)
TABLE_1 = {
    1: [2.52e-3, 6.31e-4, 1.58e-4, 3.95e-5, 9.88e-6],
    2: [1.08e-4, 2.05e-5, 3.71e-6, 6.03e-7, 8.99e-8],
    3: [7.79e-6, 4.73e-7, 2.37e-8, 1.38e-9, 8.53e-11],
}


@pytest.mark.parametrize("degree", TABLE_1)
def test_table_1(degree):
    model = ldg.Model(0.25, 0.25)  # a fit: the paper does not give the pair
    exact = reference.fourier(model, scenarios.sine, 0.1, 1024)
    ratios = ring_errors(model, exact, [20, 40, 80, 160, 320], degree, SMOOTH_PAPER)
    ratios /= TABLE_1[degree]
    assert ratios.min() >= 0.75 and ratios.max() <= 1.33


@pytest.mark.parametrize("scheme", [SMOOTH_PAPER, ldg.Scheme()], ids=repr)
@pytest.mark.parametrize("column", SMOOTH_COLUMNS)
def test_converges_to_the_smooth_table(column, scheme):
    errors = []
    for n in (20, 80):
        run = ldg.solve(smooth_model(column), scenarios.sine, 0.1, n, 3, "periodic", scheme=scheme)
        errors.append(np.abs(run(SMOOTH["x"]) - SMOOTH[column]).max())
    assert errors[1] < min(2e-6, errors[0] / 60)


@pytest.mark.parametrize("scheme", [PAPER, ldg.Scheme()], ids=repr)
@pytest.mark.parametrize("name", ["rarefaction", "forward_shock", "backward_shock", "green_light"])
def test_converges_to_the_exact_local_solution(name, scheme):
    jump, model, errors = getattr(scenarios, name), ldg.Model(), []

    def exact(x):
        return reference.riemann(model, jump.left, jump.right, x, 0.4)

    for n in (40, 320):
        run = ldg.solve(model, jump, 0.4, n, scheme=scheme)
        errors.append(analysis.l1_error(run.state(), run.mesh, exact))
    assert errors[1] < min(3e-3, errors[0] / 4)


def test_the_time_step_is_the_printed_rule():
    run = ldg.solve(ldg.Model(0.1, 0.25), scenarios.sine, 0.1, 20, 2, scheme=SMOOTH_PAPER)
    assert run.steps == 100  # 0.1 / (0.1 * (1/20) / 5)


def test_fault_the_right_trace_is_unstable():
    model, mesh = ldg.Model(0.1, 1), ldg.Mesh(100, 2)
    assert analysis.spectrum(model, mesh, PAPER, 0.5).real.max() == pytest.approx(259, abs=1)
    assert analysis.spectrum(model, mesh, ldg.Scheme.paper(trace="left"), 0.5).real.max() < 1e-5


def test_fault_the_standing_jam_smears_and_the_green_light_overshoots():
    jam = ldg.solve(ldg.Model(0.1, 1), scenarios.standing_jam, 0.2, 160, scheme=PAPER)
    assert np.abs(jam.means() - jam.means(0)).max() > 0.1
    light = ldg.solve(ldg.Model(0.1, 0.25), scenarios.green_light, 0.2, 160, scheme=PAPER)
    assert np.abs(light.states - 0.5).max() > 0.5 + 1e-4


def test_fault_the_shock_is_another_weak_solution():
    run = ldg.solve(ldg.Model(0.1, 0.5), scenarios.forward_shock, scheme=PAPER)
    assert 4e-3 < distance(run.means(), RIEMANN["forward_shock_kappa_0.5"]) < 8e-3
