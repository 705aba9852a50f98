"""A function reads a variable that changes later. The result is right, or an error says why."""

import copy
import functools
import pickle
import threading
from types import SimpleNamespace

import ipywidgets
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import ldg_teach as ldg
from ldg_teach import analysis, fluxes, limiters, look_ahead, stepping

# The arguments of a Model and of a Scheme, as typed in a cell. Each reads n.
MODELS = [
    "velocity=lambda r: (1 - r)**n",
    "0.1, velocity=lambda r: n * (1 - r)",
    "mobility=lambda r: r * (1 - r)**n",
    "0.1, mobility=lambda r: r * (1 - r)**n",
    "0.1, 0.5, perception=lambda sigma: np.tanh(n * sigma)",
    "0.1, kernel=lambda s: (1 - s)**n",
    "0.1, velocity=lambda r: 1 - r if r < 0.2 * n else max(1 - r, 0) * (0.2 * n / r)",
]
SCHEMES = [
    "flux=lambda a, b, R, m: fluxes.godunov(a, b, R, m) + 0.05 * n * (a - b)",
    "trace=lambda a, b: a + (b - a) / n",
    "limiter=lambda u, mesh: limiters.tvb(u, mesh, 5 * (n - 1))",
    "sigma_limiter=lambda sigma, u, mesh: sigma / n",
    "look_ahead=lambda rho, mesh, m: look_ahead.look_ahead(rho / n, mesh, m)",
    "stepper=lambda u, dt, rhs, limit: stepping.ssp_rk3(u, dt / n, rhs, limit)",
]
CELLS = [f"model, scheme = ldg.Model({text}), ldg.Scheme()" for text in MODELS] + [
    f"model, scheme = ldg.Model(0.1, 0.5), ldg.Scheme({text})" for text in SCHEMES
]
cells = pytest.mark.parametrize("cell", CELLS, ids=MODELS + SCHEMES)

# Other ways in which a velocity can come to depend on n.
VELOCITIES = {
    "helper": "def g(r): return (1 - r)**n\ndef f(r): return g(r)",
    "vectorized": "f = np.vectorize(lambda r: (1 - r)**n)",
    "object": "class F:\n    def __call__(self, r): return (1 - r)**n\nf = F()",
    "method": "class F:\n    def at(self, r): return (1 - r)**n\nf = F().at",
    "reads its model": "def f(r): return (1 - r)**n if r is not None else model.gamma",
    "partial": "f = functools.partial(lambda a, r: (a - r)**n, 1)",
}
velocities = pytest.mark.parametrize("velocity", VELOCITIES.values(), ids=VELOCITIES)
BETWEEN = 0.0537


def notebook(cell, **variables):
    """The variables of a notebook that has run this cell."""
    modules = [fluxes, functools, limiters, look_ahead, stepping]
    names = {module.__name__.rpartition(".")[2]: module for module in modules}
    book = SimpleNamespace(__name__="__main__", ldg=ldg, np=np, **names, **variables)
    exec(cell, vars(book))
    return book


def run(book):
    scheme = getattr(book, "scheme", None)
    return ldg.solve(
        book.model, ldg.scenarios.sine, 0.1, 16, 1, "periodic", scheme=scheme, frames=3
    )


@pytest.mark.parametrize(("limiter", "error"), [("shock", 1e-6), ("front", 1e-4)])
def test_the_green_light_follows_a_new_exponent(limiter, error):
    book = notebook("model = ldg.Model(velocity=lambda r: (1 - r)**n)", n=1)
    run(book)
    book.n = 4
    scheme = ldg.Scheme(limiter=limiter)
    solution = ldg.solve(book.model, ldg.scenarios.green_light, 0.2, 160, scheme=scheme)
    passed = solution.means()[80:].sum() / 160
    # The light passes the greatest flow, r (1 - r)^5 at r = 1/6. In all that is 0.013396.
    assert passed == pytest.approx(0.2 * 5**5 / 6**6, abs=error)


def test_each_run_of_a_loop_keeps_its_own_speed():
    runs = []
    for v in (1, 3):
        model = ldg.Model(velocity=lambda r: v * (1 - r))  # noqa: B023
        runs.append(ldg.solve(model, ldg.scenarios.green_light, 0.1, 80, frames=2))
    for speed, solution in zip((1, 3), runs, strict=True):
        passed = solution.means(BETWEEN)[40:].sum() / 80
        assert passed == pytest.approx(BETWEEN * speed * 4 / 27, rel=0.01)  # the greatest flow


@cells
def test_a_new_run_uses_the_new_value(cell):
    book = notebook(cell, n=1)
    first = run(book)
    book.n = 3
    assert_array_equal(run(book).states, run(notebook(cell, n=3)).states)
    assert np.abs(run(book).state() - first.state()).max() > 1e-4


@cells
def test_an_old_run_keeps_the_old_value(cell):
    book = notebook(cell, n=1)
    solution, expected = run(book), run(notebook(cell, n=1))
    book.n = 3
    for kept in (solution, copy.deepcopy(solution), pickle.loads(pickle.dumps(solution))):
        assert_array_equal(kept.state(BETWEEN), expected.state(BETWEEN))
        assert_array_equal(analysis.car_paths(kept, 0.3), analysis.car_paths(expected, 0.3))


def test_a_new_run_uses_the_new_start_and_time_step():
    own = "start=lambda f, mesh: f(mesh.x) / n, time_step=lambda model, mesh: 0.01 / n"
    book = notebook(f"model, scheme = ldg.Model(), ldg.Scheme({own})", n=1)
    assert (run(book).steps, run(book).mass()) == (10, pytest.approx(0.5))
    book.n = 2
    assert (run(book).steps, run(book).mass()) == (20, pytest.approx(0.25))


def test_what_a_model_says_outside_a_run_is_up_to_date():
    book = notebook("model = ldg.Model(velocity=lambda r: v * (1 - r)**n)", v=1, n=1)
    model, mesh = book.model, ldg.Mesh(10, 1)
    solution, dt = run(book), ldg.Scheme().dt(model, mesh)
    assert model.alpha == 1
    book.v = 3
    assert (model.alpha, solution.model.alpha) == (3, 1)
    assert ldg.Scheme().dt(model, mesh) == pytest.approx(dt / 3)
    book.n = 4
    assert fluxes.godunov(1.0, 0.0, 0.0, model) == pytest.approx(3 * 5**5 / 6**6)


def test_a_changed_kernel_keeps_the_integral_one():
    book = notebook("model = ldg.Model(0.5, kernel=lambda s: (1 - s)**n)", n=1)
    assert book.model.K(0) == pytest.approx(2 / 0.5)
    book.n = 4
    assert book.model.K(0) == pytest.approx(5 / 0.5)


def test_an_array_that_changes_in_place_is_kept_too():
    book = notebook("model = ldg.Model(velocity=lambda r: v[0] * (1 - r))", v=np.ones(1))
    solution, expected = run(book), run(notebook("model = ldg.Model()"))
    book.v[0] = 3
    assert_allclose(solution.state(BETWEEN), expected.state(BETWEEN), atol=1e-12)


def test_a_value_that_turns_unfit_is_refused():
    book = notebook("model = ldg.Model(velocity=lambda r: v * (1 - r))", v=1)
    book.v = -1
    with pytest.raises(ValueError, match="velocity must not be negative"):
        run(book)


def test_a_solution_can_be_pickled_after_its_variable_is_reused():
    book = notebook("model = ldg.Model(velocity=lambda r: v * (1 - r))", v=2)
    solution = run(book)
    book.v = threading.Lock()
    assert_array_equal(pickle.loads(pickle.dumps(solution)).state(BETWEEN), solution.state(BETWEEN))


@velocities
def test_any_kind_of_function_follows_its_variable_into_a_new_run(velocity):
    book = notebook(f"{velocity}\nmodel = ldg.Model(velocity=f)", n=1)
    pickle.loads(pickle.dumps(run(book)))
    book.n = 3
    expected = run(notebook("model = ldg.Model(velocity=lambda r: (1 - r)**3)"))
    assert_allclose(run(book).states, expected.states, atol=1e-7)


@velocities
def test_any_kind_of_function_leaves_an_old_run_as_it_was(velocity):
    book = notebook(f"{velocity}\nmodel = ldg.Model(velocity=f)", n=1)
    solution, expected = run(book), run(notebook("model = ldg.Model(velocity=lambda r: 1 - r)"))
    book.n = 3
    for kept in (solution, pickle.loads(pickle.dumps(solution))):
        assert_allclose(kept.state(BETWEEN), expected.state(BETWEEN), atol=1e-12)


@pytest.mark.parametrize(
    "make",
    [lambda: ipywidgets.IntSlider(1), lambda: SimpleNamespace(value=1, lock=threading.Lock())],
    ids=["slider", "lock"],
)
def test_a_function_that_cannot_be_copied_is_right_or_says_why_not(make):
    book = notebook("model = ldg.Model(velocity=lambda r: (1 - r)**n.value)", n=make())
    solution = run(book)
    book.n.value = 3
    cubic = notebook("model = ldg.Model(velocity=lambda r: (1 - r)**3)")
    assert_array_equal(run(book).states, run(cubic).states)
    for ask in (lambda: solution.state(BETWEEN), lambda: analysis.flows(solution)):
        with pytest.raises(RuntimeError, match="velocity no longer .* variable .* has changed"):
            ask()
    book.n.value = 1
    assert_array_equal(solution.state(BETWEEN), run(book).state(BETWEEN))


def test_a_change_is_noticed_at_densities_that_the_first_step_did_not_meet():
    cell = "model = ldg.Model(velocity=lambda r: 1 - r + n.value * max(0.01 - abs(r - 0.7), 0))"
    book = notebook(cell, n=ipywidgets.FloatSlider(0))
    solution = ldg.solve(book.model, ldg.scenarios.green_light, 0.2, 20, frames=2)
    book.n.value = 0.9
    with pytest.raises(RuntimeError, match="velocity no longer"):
        solution.state(0.19)
