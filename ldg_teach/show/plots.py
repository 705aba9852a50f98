"""The pictures that the lessons draw again and again."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, NullLocator

from ldg_teach.basis import Mesh, lagrange, nodes
from ldg_teach.inputs import Array, Function
from ldg_teach.inputs.numbers import floats, is_number, number, positive, whole_number
from ldg_teach.show.figures import TidyFigure
from ldg_teach.show.style import DENSITY_LABEL, GREY, POSITION_LABEL, ink

MOST_CELLS_WITH_GAPS = 100  # beyond this a gap at each edge only frays the line


def figure_size(panels: int) -> tuple[float, float]:
    """The size in inches of a row of panels."""
    return (7.2 if panels == 1 else 9.6), 3.4


def label(axes: Any, **settings: Any) -> None:
    """Set labels, limits or scales on a row of panels. A list gives each panel its own."""
    for name, value in settings.items():
        if name.endswith(("lim", "ticks")):
            settings[name] = _positions(value)
    for i, ax in enumerate(np.atleast_1d(axes)):
        own = {k: v[i] if isinstance(v, list) else v for k, v in settings.items()}
        if i > 0 and not isinstance(settings.get("ylabel"), list):
            own.pop("ylabel", None)
        ax.set(**{k: v for k, v in own.items() if v is not None})


def _positions(value: Any) -> Any:
    """Limits or ticks as a tuple of floats, so that xlim=[0, 1] is not one entry for each panel."""
    if not np.iterable(value):
        return value
    if any(map(np.iterable, value)) or isinstance(value, list) and not any(map(is_number, value)):
        return [_positions(own) for own in value] or ()
    return tuple(float(entry) if is_number(entry) else entry for entry in value)


def line_style(style: dict[str, Any], **defaults: Any) -> dict[str, Any]:
    """The caller's keywords over the defaults, with short names such as lw spelled out."""
    given = normalize_kwargs(style, Line2D)
    return defaults | {k: _plain(v) if k != "label" else v for k, v in given.items()}


def _plain(value: Any) -> Any:
    return float(value) if is_number(value) and not isinstance(value, int | np.integer) else value


def make_current(ax: Axes, image: Any) -> None:
    """Let `plt.colorbar()` and `plt.clim()` find the image, as they do after `plt.imshow`."""
    if plt.get_fignums() and ax in plt.gcf().axes:
        current = plt.gca()
        plt.sca(ax)
        plt.sci(image)
        plt.sca(current)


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
    its own; a list of numbers for limits or ticks, a tuple or any other value serves all.
    """
    panels = whole_number("panels", panels, 1, 100)
    width, usual_height = figure_size(panels)
    size = width, positive("height", height or usual_height)
    tidy = plt.figure(figsize=size, layout="constrained", FigureClass=TidyFigure)
    axes = tidy.subplots(1, panels, sharey=sharey)
    label(axes, xlabel=xlabel, ylabel=ylabel, **settings)
    return axes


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
    u, style = floats("u", u), line_style(style)
    if u.shape != mesh.x.shape:
        raise ValueError(
            f"u must have the shape (degree + 1, cells) = {mesh.x.shape}, but has {u.shape}."
        )
    (line,) = ax.plot(*curve(u, mesh), **style)
    if dots:
        size, colour = style.get("markersize", 4), line.get_color()
        ax.plot(mesh.x.ravel(), u.ravel(), "o", color=colour, ms=size, alpha=line.get_alpha())


def reference(
    ax: Axes,
    f: Function,
    domain: tuple[float, float] = (0, 1),
    label: str | None = "exact",
    **style: Any,
) -> None:
    """Draw the function that the other curves should match, as a thin dashed line."""
    start, end = floats("domain", domain)
    x = np.linspace(start, end, 2001)
    y = floats("f(x)", f(x))
    style = line_style(style, color=ink(ax), linestyle="--", linewidth=1.1, zorder=3)
    ax.plot(x, y if y.ndim else np.full_like(x, y), label=label, **style)


def edges(ax: Axes, mesh: Mesh) -> None:
    """Mark the edges of the cells."""
    whole_height = ax.get_xaxis_transform()
    ax.vlines(mesh.edges, 0, 1, [ink(ax, 0.15)], linewidth=0.8, zorder=0, transform=whole_height)


def convergence(
    ax: Axes, cells: Any, errors: Any, order: float | None = None, **style: Any
) -> None:
    """Draw errors against cells on log axes, and just below them a slope of the given order."""
    cells, errors = floats("cells", cells).ravel(), floats("errors", errors)
    ax.loglog(cells, errors, **line_style(style, marker="o"))
    ax.set_xticks(cells, [f"{n:g}" for n in cells])
    ax.xaxis.set_minor_locator(NullLocator())
    if order is not None:
        order = number("order", order)
        guide = 0.4 * errors[-1].min() * (cells[-1] / cells[-2:]) ** order
        ax.plot(cells[-2:], guide, color=GREY, linewidth=1)
        ax.annotate(
            f"$n^{{-{order:g}}}$", (cells[-1], guide[-1]), (5, 0),
            textcoords="offset points", color=GREY, va="center",
        )  # fmt: skip
        ax.set_xmargin(0.1)


def matrix(ax: Axes, A: Array, digits: int | None = None) -> None:
    """Draw a matrix, red where positive and blue where negative, with its entries if asked."""
    A = floats("A", A)
    largest = np.abs(A[np.isfinite(A)]).max(initial=0) or 1
    image = ax.imshow(A, cmap="RdBu_r", vmin=-largest, vmax=largest, interpolation="nearest")
    ax.grid(False)  # a style's grid would cross out the entries
    make_current(ax, image)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    if digits is None:
        ax.figure.colorbar(image, ax=ax, shrink=0.85)
        return
    digits = whole_number("digits", digits, 0, 30)
    for (i, j), entry in np.ndenumerate(A):
        colour = "white" if abs(entry) > 0.6 * largest else "black"
        ax.text(j, i, f"{entry:z.{digits}f}", ha="center", va="center", color=colour, size=9)


def eigenvalues(ax: Axes, z: Array, growth: Function | None = None, **style: Any) -> None:
    """Draw the complex numbers z, over the region where |growth(z)| <= 1 if that is given."""
    if growth is not None:
        real, imaginary = np.linspace(-3.2, 1, 211), np.linspace(-3, 3, 301)
        size = np.abs(growth(real + 1j * imaginary[:, None]))
        ax.contourf(real, imaginary, size, [0, 1], colors=[ink(ax, 0.12)])
    ax.axvline(0, color=GREY, linewidth=0.8)
    z = np.asarray(list(z) if isinstance(z, dict) else z, dtype=complex)  # SymPy gives a dict
    ax.plot(z.real, z.imag, **line_style(style, marker=".", linestyle="none", markersize=5))
