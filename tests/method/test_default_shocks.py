"""Scheme() finds the shocks and fans that a monotone scheme finds."""

import numpy as np
import pytest
from common import RIEMANN, RIEMANN_COLUMNS, distance, riemann_problem

import ldg_teach as ldg
from benchmarks import accuracy
from ldg_teach import analysis, reference
from ldg_teach.scenarios import Jump


@pytest.mark.parametrize("column", RIEMANN_COLUMNS)
def test_the_nine_reference_jumps(column):
    model, jump = riemann_problem(column)
    coarse, middle, fine = (
        distance(ldg.solve(model, jump, 1, n, 1).means(), RIEMANN[column]) for n in (160, 320, 640)
    )
    published = ldg.solve(model, jump, 1, 320, 1, scheme=ldg.Scheme.paper(look_ahead="fft"))
    assert middle <= min(4e-4, 1.1 * distance(published.means(), RIEMANN[column]) + 2e-5)
    assert fine <= 0.6 * coarse


# docs/method.md lists these among the limits: there the published scheme is ahead on 320 cells.
BEHIND = {"light_traffic", "weak_reaction", "short_window"}
BEHIND |= {"concave_kernel", "all_cars_shock", "triangle_shock"}


@pytest.mark.parametrize("name", accuracy.FURTHER_JUMPS)
def test_further_jumps_against_the_published_scheme(name):
    true = accuracy.read_table("jumps.csv")[name]
    default, published = accuracy.errors(*accuracy.FURTHER_JUMPS[name], accuracy.T_END, true)
    assert default <= 9
    assert accuracy.is_no_worse(default, published) == (name not in BEHIND)


@pytest.mark.parametrize(
    ("model", "jump", "degree"),
    [
        (ldg.Model(0.1, 0.5), Jump(1, 0), 1),
        (ldg.Model(0.1, 1), Jump(0.1, 0.9), 1),
        (ldg.Model(0.1, 0.5), Jump(0.15, 0.45), 3),
        (ldg.Model(0.2, 0.25, "convex"), Jump(0.35, 0.65), 2),
        (ldg.Model(0.137, 0.5), Jump(0.9, 0.3, at=0.437), 0),
        (ldg.Model(0.1, 0, "constant"), Jump(0.2, 0.7), 4),
        (ldg.Model(0.1, 0.2, "concave"), Jump(0.2, 0.5), 1),
        (ldg.Model(0.1, 0.5, mobility=lambda rho: rho), Jump(0.2, 0.9), 1),
        (ldg.Model(0.1, mobility=lambda rho: np.minimum(rho, (1 - rho) / 2)), Jump(0.9, 0.1), 2),
        (ldg.Model(0.1, 0.25, velocity=lambda r: 3 * (1 - r) ** 1.5), Jump(0.5, 1), 1),
    ],
    ids=repr,
)
def test_other_jumps_kernels_and_degrees(model, jump, degree):
    first, second = (reference.finite_volume(model, jump, 0.3, n) for n in (1280, 2560))
    extrapolated = 2 * analysis.coarsen(second, 80) - analysis.coarsen(first, 80)
    coarse, fine = (
        distance(ldg.solve(model, jump, 0.3, n, degree).means(), extrapolated) for n in (80, 320)
    )
    assert fine <= min(3e-3, 0.6 * coarse)


@pytest.mark.parametrize("gamma", [0, 0.1])
@pytest.mark.parametrize("boundary", ["frozen", "periodic"])
def test_a_road_in_metres_and_seconds(gamma, boundary):
    unit = ldg.solve(ldg.Model(gamma), Jump(0.1, 0.9), 0.5, 60, 2, boundary)
    model = ldg.Model(2000 * gamma, velocity=lambda r: 25 * (1 - r))
    metres = ldg.solve(model, Jump(0.1, 0.9, at=1500), 40, 60, 2, boundary, (500, 2500))
    assert metres.steps == unit.steps
    np.testing.assert_allclose(metres.state(), unit.state(), atol=1e-10)
