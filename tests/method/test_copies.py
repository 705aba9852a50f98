"""Models, schemes, solutions and blow-ups can be copied, and sent to another process."""

import copy
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import ldg_teach as ldg
from ldg_teach import fluxes


def pickled(thing):
    return pickle.loads(pickle.dumps(thing))


def own_model(n=2):
    return ldg.Model(
        0.1,
        0.25,
        kernel=lambda s: (1 - s) ** n,
        mobility=lambda r: r * (1 - r**n),
        velocity=lambda r: (1 - r) ** 1.5,
        perception=lambda sigma: max(-1, min(sigma, 1)),
    )


def own_scheme():
    return ldg.Scheme(flux=lambda a, b, R, model: fluxes.lax_friedrichs(a, b, R, model), cfl=0.5)


run = partial(ldg.solve, initial=ldg.scenarios.forward_shock, t_end=0.1, cells=20, frames=2)
blow_up = partial(run, t_end=5, scheme=ldg.Scheme(cfl=6, limiter=None))
copiers = pytest.mark.parametrize("copied", [pickled, copy.deepcopy, copy.copy])
cases = pytest.mark.parametrize(
    ("model", "scheme"),
    [
        (ldg.Model(), ldg.Scheme()),
        (ldg.Model(0.1, 0.5, "convex"), ldg.Scheme.paper()),
        (own_model(), own_scheme()),
    ],
    ids=["default", "paper", "lambdas"],
)


def assert_same(one, other):
    assert repr(one) == repr(other)
    assert_array_equal(one.states, other.states)
    between = 0.37 * one.times[-1]
    assert_array_equal(one.state(between), other.state(between))


@copiers
@cases
def test_a_copied_model_and_scheme_give_the_same_run(copied, model, scheme):
    assert_same(run(copied(model), scheme=copied(scheme)), run(model, scheme=scheme))


@copiers
@cases
def test_a_copied_solution_is_the_same_at_every_time(copied, model, scheme):
    solution = run(model, scheme=scheme)
    assert_same(copied(copied(solution)), solution)


@copiers
def test_a_copy_with_named_parts_equals_its_original(copied):
    for thing in (ldg.Model(0.1, 0.5, "convex"), ldg.Scheme.paper(M=3), ldg.Mesh(4, 2, (1, 3))):
        assert copied(thing) == thing and hash(copied(thing)) == hash(thing)


def test_a_deep_copy_has_its_own_states():
    solution = run(ldg.Model())
    assert not np.shares_memory(copy.deepcopy(solution).states, solution.states)


@copiers
def test_a_copy_does_not_warn_again(copied):
    with pytest.warns(ldg.IllPosedWarning):
        model = ldg.Model(0.1, 0.5, "constant")
    assert copied(model) == model  # a warning is an error in these tests


@copiers
@pytest.mark.parametrize("model", [ldg.Model(), ldg.Model(velocity=lambda r: 2 * (1 - r))])
def test_a_copied_blow_up_keeps_its_story(copied, model):
    with pytest.raises(ldg.BlowUp) as caught:
        blow_up(model)
    error, twin = caught.value, copied(caught.value)
    assert (type(twin), str(twin), twin.time) == (ldg.BlowUp, str(error), error.time)
    assert_same(twin.solution, error.solution)


def test_a_study_in_other_processes_equals_the_serial_one():
    models = [ldg.Model(0.1, 0.5), own_model(2), own_model(3)]
    study = partial(run, scheme=own_scheme())
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        solutions = list(pool.map(study, models))
        error = pool.submit(blow_up, ldg.Model()).exception()
    for model, solution in zip(models, solutions, strict=True):
        assert_same(solution, study(model))
    assert isinstance(error, ldg.BlowUp) and error.solution.times[-1] < error.time
