"""One look for every figure: large type, and colours that survive colour blindness."""

from typing import Any

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, to_rgb, to_rgba, to_rgba_array

# From the palette of Okabe and Ito.
BLUE, RED, GREEN, PURPLE = "#0072B2", "#D55E00", "#009E73", "#CC79A7"
ORANGE, SKY, GREY = "#E69F00", "#56B4E9", "#6E6E6E"

# An empty road is pale and a jam is dark, though not too dark for the black paths of cars.
DENSITY_COLOURS = ListedColormap(mpl.colormaps["YlOrBr"](np.linspace(0, 0.78, 64)))
DENSITY_LABEL = r"density $\rho$"
POSITION_LABEL = "position $x$"


def black_or_white(colours: Any) -> str:
    """The one that stands out more against a colour, or against the mean of several."""
    brightness = to_rgba_array(colours)[:, :3].mean(axis=0) @ [0.3, 0.59, 0.11]
    return "black" if brightness > 0.45 else "white"


def paper(ax: Axes | None = None) -> Any:
    """The opaque colour behind the curves of `ax`, or else behind a new figure."""
    layers = [ax.figure.get_facecolor(), ax.get_facecolor()] if ax else []
    colour = np.array(to_rgb(black_or_white(mpl.rcParams["text.color"])))
    for *rgb, alpha in map(to_rgba, layers or [mpl.rcParams["figure.facecolor"]]):
        colour = alpha * np.array(rgb) + (1 - alpha) * colour
    return tuple(colour.tolist())


def ink(ax: Axes, strength: float = 1) -> Any:
    """Black on light axes and white on dark ones. A strength below 1 fades it into them."""
    behind = paper(ax)
    full = np.array(to_rgb(black_or_white(behind)))
    return tuple((strength * full + (1 - strength) * np.array(behind)).tolist())


def use_style() -> None:
    """Give every figure from now on the course's style, on the background of the present one."""
    mpl.rcParams.update(
        {
            "figure.figsize": (7.2, 3.4),
            "figure.dpi": 90,
            "figure.facecolor": paper(),  # opaque, so readable in a dark theme too
            "figure.subplot.bottom": 0.16,  # room for the labels in a plain plt.subplots()
            "figure.subplot.wspace": 0.3,
            "figure.subplot.hspace": 0.5,
            "font.size": 11,
            "axes.titlesize": 11,
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.prop_cycle": cycler(color=[BLUE, RED, GREEN, PURPLE, ORANGE, SKY, GREY]),
            "axes.formatter.useoffset": False,
            "lines.linewidth": 2,
            "legend.frameon": False,
            "legend.fontsize": 10,
        }
    )
