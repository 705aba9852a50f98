"""Each part of the scheme can be chosen alone, or be the learner's own function."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ldg_teach as ldg
from ldg_teach import basis, limiters, look_ahead, stepping


def run(**parts):
    model, jump = ldg.Model(0.1, 0.25), ldg.scenarios.Jump(0.2, 0.7, at=0.51)
    return ldg.solve(model, jump, 0.1, 30, 2, scheme=ldg.Scheme(**parts)).state()


def lax_friedrichs(left, right, R, model):
    return ((left - left**2 + right - right**2) * (1 - R) + left - right) / 2


def euler_in_place(u, dt, rhs, limit):
    u += dt * rhs(u)
    return limit(u)


@pytest.mark.parametrize(
    ("part", "name", "own"),
    [
        ("flux", "Lax_Friedrichs", lax_friedrichs),
        ("trace", "RIGHT", lambda left, right: list(right)),
        ("start", "interpolate", basis.interpolate),
        ("limiter", "TVB", limiters.tvb),
        ("time_step", "paper", lambda model, mesh: 0.8 * mesh.dx / 5),
        ("time_step", "paper", 0.8 / 30 / 5),
        ("stepper", "Euler", euler_in_place),
    ],
)
def test_an_own_part_does_what_the_named_one_does(part, name, own):
    named = run(**{part: name})
    assert_allclose(run(**{part: own}), named, atol=1e-12)
    assert np.abs(named - run()).max() > 1e-7


def test_an_own_look_ahead():
    assert_allclose(run(look_ahead=look_ahead.look_ahead), run(look_ahead="direct"), atol=1e-12)
    blind = run(look_ahead=lambda rho_hat, mesh, model: (0 * rho_hat, np.zeros(mesh.cells + 1)))
    assert np.abs(blind - run()).max() > 1e-2


def test_without_a_limiter_nothing_is_limited():
    bare = run(limiter=lambda u, mesh: u, bounds=False, mean_sigma=False)
    assert (run(limiter=None) == bare).all()
    assert (run(limiter=None, mean_sigma=True) != bare).any()


def test_the_paper_scheme_is_the_default_with_other_parts():
    mends = {"flux": "godunov", "trace": "left", "start": "project", "limiter": "front"}
    mends |= {"look_ahead": "fft", "time_step": "stable", "cfl": 0.8}
    assert ldg.Scheme.paper(**mends, bounds=None, mean_sigma=None) == ldg.Scheme()
    assert repr(ldg.Scheme.paper(cfl=0.1)) == "Scheme.paper(cfl=0.1)"


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"flux": lambda left, right: left}, r"flux is called as flux\(u_left, u_right, R, model"),
        ({"flux": lambda left, right, R, model: None}, "flux must return an array.*None"),
        ({"limiter": lambda u, mesh: u.T}, r"limiter must return .*\(3, 30\).*\(30, 3\)"),
        ({"look_ahead": lambda rho_hat, mesh, model: rho_hat}, "look_ahead must return a pair"),
        ({"time_step": lambda model, mesh: -1}, "time_step must be a number above 0"),
    ],
)
def test_a_broken_part_is_named(parts, message):
    with pytest.raises((TypeError, ValueError), match=message):
        run(**parts)


@pytest.mark.parametrize(
    ("parts", "why"),
    [
        ({"cfl": 6, "limiter": None}, "times the longest .* lower cfl"),
        ({"flux": lambda left, right, R, model: np.sqrt(left - 0.5)}, "NaN.*check your flux"),
    ],
)
def test_a_blow_up_says_when_and_why_and_keeps_the_states(parts, why):
    with pytest.raises(ldg.BlowUp, match=f"blew up at t = .*{why}") as caught:
        ldg.solve(ldg.Model(0.1), ldg.scenarios.sine, 50, 40, 2, scheme=ldg.Scheme(**parts))
    before = caught.value.solution
    assert before.times[-1] + before.dt == pytest.approx(caught.value.time)
    assert caught.value.time < 1
    assert np.isfinite(before.states).all()
    assert before(0.25, t=0) == pytest.approx(0.1, abs=1e-3)


def test_the_named_stepper_is_the_taught_one():
    assert (run(stepper=stepping.ssp_rk3) == run()).all()
