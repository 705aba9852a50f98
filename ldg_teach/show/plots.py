"""The pictures that the lessons draw again and again."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, NullLocator

from ldg_teach.basis import Mesh, lagrange, nodes
from ldg_teach.inputs import Array, Function
from ldg_teach.show.style import DENSITY_LABEL, GREY, POSITION_LABEL

MOST_CELLS_WITH_GAPS = 100  # beyond this a gap at each edge only frays the line


def figure_size(panels: int) -> tuple[float, float]:
    """The size in inches of a row of panels."""
    return (7.2 if panels == 1 else 9.6), 3.4


def label(axes: Any, **settings: Any) -> None:
    """Set labels, limits or scales on a row of panels. A list gives each panel its own."""
    for i, ax in enumerate(np.atleast_1d(axes)):
        own = {k: v[i] if isinstance(v, list) else v for k, v in settings.items()}
        if i > 0 and not isinstance(settings.get("ylabel"), list):
            own.pop("ylabel", None)
        ax.set(**{k: v for k, v in own.items() if v is not None})


def figure(
    panels: int = 1,
    xlabel: Any = POSITION_LABEL,
    ylabel: Any = DENSITY_LABEL,
    sharey: bool = False,
    height: float | None = None,
    **settings: Any,
) -> Any:
    """Start a figure, and return its axes: one, or a row of `panels`.

    `settings` are those of `Axes.set`, such as title, ylim or yscale. A list gives each panel
    its own; a tuple or any other value serves all.
    """
    width, usual_height = figure_size(panels)
    _, axes = plt.subplots(1, panels, figsize=(width, height or usual_height), sharey=sharey)
    label(axes, xlabel=xlabel, ylabel=ylabel, **settings)
    return axes


def legend(ax: Axes) -> None:
    """Put the legend of `ax` above the figure, where it covers nothing."""
    handles, labels = ax.get_legend_handles_labels()
    columns = (
        len(labels)
        if len(labels) <= 5 and sum(map(len, labels)) < 70
        else min(3, (len(labels) + 1) // 2)
    )
    ax.figure.legend(handles, labels, loc="outside upper center", ncols=columns)


def curve(u: Array, mesh: Mesh) -> tuple[Array, Array]:
    """Points along the piecewise polynomial u, with NaN between cells so that jumps stay gaps."""
    xi = np.linspace(-1, 1, 2 if mesh.degree < 2 else max(3, 800 // mesh.cells))
    x, y = mesh.points(xi), lagrange(nodes(mesh.degree), xi) @ u
    if mesh.cells <= MOST_CELLS_WITH_GAPS:
        gap = np.full(mesh.cells, np.nan)
        x, y = np.vstack([x, gap]), np.vstack([y, gap])
    return x.T.ravel(), y.T.ravel()


def piecewise(ax: Axes, u: Array, mesh: Mesh, dots: bool = False, **style: Any) -> None:
    """Draw the nodal values u as one polynomial in each cell, and as dots if asked."""
    (line,) = ax.plot(*curve(u, mesh), **style)
    if dots:
        ax.plot(mesh.x.ravel(), np.ravel(u), "o", color=line.get_color(), markersize=4)


def reference(
    ax: Axes, f: Function, domain: tuple[float, float] = (0, 1), label: str | None = "exact"
) -> None:
    """Draw the function that the other curves should match, always as a thin dashed black line."""
    x = np.linspace(*domain, 2001)
    ax.plot(x, f(x), "k--", linewidth=1.1, label=label, zorder=3)


def edges(ax: Axes, mesh: Mesh) -> None:
    """Mark the edges of the cells."""
    ax.vlines(mesh.edges, 0, 1, "0.85", linewidth=0.8, zorder=0, transform=ax.get_xaxis_transform())


def convergence(
    ax: Axes, cells: Any, errors: Any, order: float | None = None, **style: Any
) -> None:
    """Draw errors against cells on log axes, and just below them a slope of the given order."""
    cells, errors = np.asarray(cells), np.asarray(errors)
    ax.loglog(cells, errors, **({"marker": "o"} | style))
    ax.set_xticks(cells, [f"{n:g}" for n in cells])
    ax.xaxis.set_minor_locator(NullLocator())
    if order is not None:
        guide = 0.4 * errors[-1] * (cells[-1] / cells[-2:]) ** order
        ax.plot(cells[-2:], guide, color=GREY, linewidth=1)
        ax.annotate(
            f"$n^{{-{order:g}}}$", (cells[-1], guide[-1]), (5, 0),
            textcoords="offset points", color=GREY, va="center",
        )  # fmt: skip
        ax.set_xmargin(0.1)


def matrix(ax: Axes, A: Array, digits: int | None = None) -> None:
    """Draw a matrix, red where positive and blue where negative, with its entries if asked."""
    largest = np.abs(A).max() or 1
    image = ax.imshow(A, cmap="RdBu_r", vmin=-largest, vmax=largest, interpolation="nearest")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    if digits is None:
        ax.figure.colorbar(image, ax=ax, shrink=0.85)
        return
    for (i, j), entry in np.ndenumerate(A):
        colour = "white" if abs(entry) > 0.6 * largest else "black"
        ax.text(j, i, f"{entry:z.{digits}f}", ha="center", va="center", color=colour, size=9)


def eigenvalues(ax: Axes, z: Array, growth: Function | None = None, **style: Any) -> None:
    """Draw the complex numbers z, over the region where |growth(z)| <= 1 if that is given."""
    if growth is not None:
        real, imaginary = np.linspace(-3.2, 1, 211), np.linspace(-3, 3, 301)
        size = np.abs(growth(real + 1j * imaginary[:, None]))
        ax.contourf(real, imaginary, size, [0, 1], colors=["0.88"])
    ax.axvline(0, color=GREY, linewidth=0.8)
    style.setdefault("markersize", 5)
    ax.plot(np.real(z), np.imag(z), ".", **style)
