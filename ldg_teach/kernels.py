"""Kernel shapes k(s) on [0, 1]: how a driver weighs the road ahead (lessons 00 and 05)."""

import functools
from typing import Any

import numpy as np

from ldg_teach.inputs import Array, Function
from ldg_teach.inputs.functions import on_arrays
from ldg_teach.inputs.names import one_of
from ldg_teach.inputs.numbers import unlisted
from ldg_teach.matrices import gauss


def linear(s: Any) -> Any:
    """The paper's kernel: the weight falls evenly to zero at the end of the window."""
    return 2 * (1 - unlisted(s))


def constant(s: Any) -> Any:
    """The whole window counts alike."""
    return np.ones_like(s, dtype=float)


def concave(s: Any) -> Any:
    """The weight stays high, and falls late."""
    return 3 * (1 - unlisted(s) ** 2) / 2


def convex(s: Any) -> Any:
    """The weight falls early."""
    return 3 * (1 - unlisted(s)) ** 2


KERNELS: dict[str, Function] = {k.__name__: k for k in (linear, constant, concave, convex)}

# Integrals of a kernel are split here, so that a narrow or kinked one is still resolved.
# 240 panels put a break at each of the round fractions where people place a kink.
PANELS = np.linspace(0, 1, 241)


def quadrature(breaks: Array, count: int = 8) -> tuple[Array, Array]:
    """Gauss points and weights, a column for each piece between neighbouring `breaks`."""
    xi, w = gauss(count)
    half = np.diff(breaks) / 2
    return breaks[:-1] + np.outer(xi + 1, half), np.outer(w, half)


def kernel_shape(kernel: str | Function) -> Function:
    """The function k(s) for a name, or for a user's function scaled to have integral 1."""
    if not callable(kernel):
        return KERNELS[one_of("kernel", kernel, KERNELS, "a function on [0, 1]")]
    s, w = quadrature(PANELS)
    probe = np.append(s, PANELS)
    k = on_arrays("kernel", kernel, probe)
    values = k(probe)
    if values.min() < -1e-12 * np.abs(values).max():
        raise ValueError(
            f"kernel must not be negative on [0, 1], but kernel({probe[values.argmin()]:g}) "
            f"is {values.min():g}."
        )
    if np.sum(w * k(s)) <= 0:
        raise ValueError("kernel must have some weight on [0, 1], but its integral there is 0.")
    return functools.partial(_normalised, k)


def _normalised(k: Function, s: Any) -> Array:
    points, w = quadrature(PANELS)  # at each call, since a user's function can change
    return k(s) / np.sum(w * k(points))


@functools.lru_cache(maxsize=16)
def is_ill_posed(k: Function) -> bool:
    """Whether, with kappa > 0, ever shorter waves grow ever faster (lesson 13).

    The kappa term makes a wave of number m grow like -m^2 times the cosine transform of k.
    That stays bounded for a kernel that falls to zero along a slope, and not if it jumps.
    """
    samples = 2**14
    m = 2 * np.pi * np.fft.rfftfreq(4 * samples, 1 / samples)
    midpoints = (np.arange(samples) + 0.5) / samples
    transform = np.fft.rfft(k(midpoints), 4 * samples) * np.exp(-0.5j * m / samples) / samples
    growth = -(m**2) * transform.real
    return bool(growth[m < 4000].max() > 2 * max(growth[m < 500].max(), 1))
