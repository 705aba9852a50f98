"""The result of a run: the density at any place and time (lesson 07)."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from ldg_teach.basis import Mesh, cell_means, evaluate
from ldg_teach.inputs import Array, described
from ldg_teach.inputs.numbers import number
from ldg_teach.model import Model
from ldg_teach.scheme import Scheme

if TYPE_CHECKING:
    from ipywidgets import Widget
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """What `solve` returns. Call it for the density: `solution(x)`, `solution(x, t=0.5)`.

    times: the stored times. states[i] holds the nodal values at times[i].
    steps, dt: how many time steps were taken, and their length.

    Wherever a time t is left out, it is the last one. Between two stored times the scheme
    runs on from the earlier one, so the answer is as accurate there as anywhere.
    """

    model: Model
    mesh: Mesh
    scheme: Scheme
    times: Array
    states: Array
    steps: int
    dt: float
    _run_on: Callable[[Array, float], Array]
    _latest: dict[float, Array] = field(default_factory=dict)

    def __call__(self, x: Any, t: float | None = None) -> Any:
        """The density at x, which is a number or an array."""
        density = evaluate(self.state(t), self.mesh, self._on_road(x))
        return float(density) if np.ndim(density) == 0 else density

    def state(self, t: float | None = None) -> Array:
        """The nodal values at the time t, with shape (degree + 1, cells)."""
        end = float(self.times[-1])
        slack = 1e-12 * end  # 0.1 + 0.2 should find the state stored at 0.3
        t = end if t is None else number("t", t)
        if not -slack <= t <= end + slack:
            raise ValueError(f"t must be a time from 0 to {end:g}, but got {t:g}.")
        i = np.searchsorted(self.times, t + slack, side="right") - 1
        if t - self.times[i] <= slack:
            return self.states[i].copy()
        if t not in self._latest:
            self._latest.clear()
            self._latest[t] = self._run_on(self.states[i], t - self.times[i])
        return self._latest[t].copy()

    def means(self, t: float | None = None) -> Array:
        """The mean density in each cell."""
        return cell_means(self.state(t))

    def mass(self, t: float | None = None) -> float:
        """The integral of the density over the road: the number of cars, in jam densities."""
        return float(self.means(t).sum() * self.mesh.dx)

    # The pictures import matplotlib only when they are asked for.

    def plot(self, t: Any = None, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw the density at one time or several; by default, at the start and the end."""
        from ldg_teach.show.solutions import profiles

        return profiles(self, t, ax, **style)

    def space_time(self, ax: "Axes | None" = None, cars: int = 0, **style: Any) -> "Axes":
        """Draw the density over road and time, with the paths of so many single cars."""
        from ldg_teach.show.solutions import space_time

        return space_time(self, ax, cars, **style)

    def slider(self) -> "Widget":
        """A slider that scrubs through the stored states, without solving again."""
        from ldg_teach.show.solutions import time_slider

        return time_slider(self)

    def __repr__(self) -> str:
        mesh, u = self.mesh, self.states[-1]
        ends = "a ring" if mesh.ghosts is None else "frozen ends"
        return (
            f"Solution of {self.model} by {self.scheme}\n"
            f"  road     [{mesh.domain[0]:g}, {mesh.domain[1]:g}], {ends}, "
            f"{mesh.cells} cells of degree {mesh.degree}\n"
            f"  time     0 to {self.times[-1]:g} in {self.steps} steps, "
            f"{len(self.times)} states stored\n"
            f"  density  {u.min():.4f} to {u.max():.4f} at the end\n"
            f"  mass     {self.mass(0):.6g} at the start, {self.mass():.6g} at the end"
        )

    def _on_road(self, x: Any) -> Array:
        """Positions as floats. A ring has every position; a frozen road only its own."""
        if np.asarray(x).dtype.kind not in "iuf":
            raise TypeError(f"x must be a number or an array of them, but got {described(x)}.")
        x = np.asarray(x, dtype=float)
        (start, end), length = self.mesh.domain, self.mesh.length
        off_road = ~(np.abs(x - (start + end) / 2) <= length * (0.5 + 1e-12))
        wrong = ~np.isfinite(x) if self.mesh.ghosts is None else off_road
        if wrong.any():
            raise ValueError(f"x must lie on the road [{start:g}, {end:g}], but got {x[wrong][0]}.")
        return np.where(off_road, start + (x - start) % length, np.clip(x, start, end))
