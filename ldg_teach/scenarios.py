"""Initial densities for the named experiments (lessons 00 and 08)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ldg_teach.inputs import Array
from ldg_teach.inputs.numbers import floats, number, numeric
from ldg_teach.model import density


@dataclass(frozen=True)
class Jump:
    """The density `left` before the position `at`, and `right` from there on."""

    left: float
    right: float
    at: float = 0.5

    def __post_init__(self) -> None:
        density("left", self.left)
        density("right", self.right)
        number("at", self.at)

    def __call__(self, x: Any) -> Array:
        return np.where(floats("x", x) < float(self.at), float(self.left), float(self.right))


def sine(x: Any) -> Array:
    """The paper's smooth test, for a ring of length 1."""
    return 0.5 + 0.4 * np.sin(2 * np.pi * (np.asarray(numeric("x", x)) + 0.5))


# The paper's four jumps.
rarefaction = Jump(0.45, 0.20)
forward_shock = Jump(0.15, 0.45)
backward_shock = Jump(0.35, 0.65)
standing_jam = Jump(0, 1)

# A queue at a light that has just turned green.
green_light = Jump(1, 0)
