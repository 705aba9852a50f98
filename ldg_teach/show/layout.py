"""Lay a widget's figure out once for each frame, and not again when only its curves change."""

import re
from collections.abc import Hashable

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.legend import Legend
from matplotlib.transforms import Bbox


class RememberedLayout(ConstrainedLayoutEngine):
    """Constrained layout, which puts the axes where `places` has them for the same frame."""

    def __init__(self, places: dict[Hashable, list[Bbox]]) -> None:
        super().__init__(w_pad=0.09, h_pad=0.09)  # inches: clear of the edge in a dark theme
        self._places = places

    def execute(self, fig: Figure) -> None:
        if fig.texts:  # the layout moves a figure's own title too, and only axes are remembered
            super().execute(fig)
            return
        settings = str(mpl.rcParams), str(self.get()), *fig.bbox.size
        frame = (*settings, *map(_frame, fig.axes), *map(_entries, fig.legends))
        if frame not in self._places:
            super().execute(fig)
            self._places[frame] = [ax.get_position(original=True).frozen() for ax in fig.axes]
            return
        for ax, place in zip(fig.axes, self._places[frame], strict=True):
            ax.set_position(place)
            ax.set_in_layout(True)  # `set_position` takes it out


def _frame(ax: Axes) -> Hashable:
    """What decides the margins of `ax`. The width of a title does not, so nor do its numbers."""
    titles = [re.sub(r"-?[\d.]+", "0", ax.get_title(at)) for at in ("left", "center", "right")]
    notes = [(text.get_text(), *text.get_window_extent().bounds) for text in ax.texts]
    marks = _marks(ax.xaxis), _marks(ax.yaxis)
    return *titles, *notes, *marks, ax.get_aspect(), ax.axison, _entries(ax.get_legend())


def _marks(axis: Axis) -> Hashable:
    ticks = list(axis.get_majorticklocs())
    texts = axis.get_major_formatter().format_ticks(ticks)
    return axis.get_label_text(), axis.get_scale(), *axis.get_view_interval(), *ticks, *texts


def _entries(legend: Legend | None) -> Hashable:
    return legend and tuple(text.get_text() for text in legend.get_texts())
