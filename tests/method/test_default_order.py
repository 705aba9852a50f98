"""Scheme() has order p + 1 on smooth data, limiter and all."""

import numpy as np
import pytest
from common import ring_errors

import ldg_teach as ldg
from ldg_teach import analysis, reference, scenarios

MODELS = [
    ldg.Model(),
    ldg.Model(1e-4),
    ldg.Model(0.003, 0.1),
    ldg.Model(0.1, 0.25),
    ldg.Model(0.137, 1, "convex"),
    ldg.Model(0.1, 0.5, "concave"),
    ldg.Model(0.02, 0, "constant"),
    ldg.Model(1.7, 1),
    ldg.Model(0.2, 0.5, kernel=lambda s: max(0, 1 - 2 * s)),
    ldg.Model(0.1, 0.25, mobility=lambda rho: rho),
    ldg.Model(0.1, 0.5, velocity=lambda r: 1 - r**2, perception=lambda s: np.tanh(s / 2)),
]


def assert_orders(model, initial=scenarios.sine, cells=(80, 160), scheme=None):
    exact = reference.fourier(model, initial, 0.1)
    for degree in (1, 2, 3):
        errors = ring_errors(model, exact, cells, degree, scheme, initial)
        assert analysis.orders(cells, errors)[0] == pytest.approx(degree + 1, abs=0.35), degree


@pytest.mark.parametrize("model", MODELS, ids=repr)
def test_order(model):
    assert_orders(model)


def test_order_of_the_local_model_with_diffusion():
    assert_orders(ldg.Model(0, 0.25), cells=(40, 80))


@pytest.mark.parametrize("mean", [0.4, 0.6])
def test_order_where_the_density_touches_a_bound(mean):
    assert_orders(ldg.Model(0.1, 0.25), lambda x: mean + 0.4 * np.sin(2 * np.pi * x))


def test_a_sharper_peak_keeps_its_order_with_m_above_its_curvature():
    def ripples(x):  # the curvature reaches 107
        return 0.5 + 0.3 * np.sin(6 * np.pi * x)

    assert_orders(ldg.Model(0.25), ripples, (160, 320), ldg.Scheme(M=250))
    with pytest.raises(AssertionError):
        assert_orders(ldg.Model(0.25), ripples, (160, 320))
