"""A legend that covers no curve."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.transforms import offset_copy

LEGEND = "legend-above"


def legend(ax: Axes) -> None:
    """Put the legend of `ax` above the figure, where it covers nothing.

    Only constrained layout makes room there, so in other figures it goes just above `ax`.
    """
    handles: list[Any]
    handles, labels = ax.get_legend_handles_labels()
    if own := ax.get_legend():  # pandas adds one unasked
        own.remove()
    if not ax.figure.get_constrained_layout():
        _legend_above_axes(ax, handles, labels)
        return
    for earlier in [old for old in ax.figure.legends if old.get_gid() == LEGEND]:
        for handle, text in zip(earlier.legend_handles[::-1], earlier.texts[::-1], strict=True):
            if text.get_text() not in labels:  # another panel's entries share the one place
                handles, labels = [handle, *handles], [text.get_text(), *labels]
        earlier.remove()
    above = ax.figure.legend(handles, labels, loc="outside upper center", ncols=_columns(labels))
    above.set_gid(LEGEND)


def _columns(labels: list[str]) -> int:
    if len(labels) <= 5 and sum(map(len, labels)) < 70:
        return max(1, len(labels))
    return min(3, (len(labels) + 1) // 2)


def _legend_above_axes(ax: Axes, handles: list[Any], labels: list[str]) -> None:
    points = 1.6 * float(ax.title.get_fontsize()) if ax.get_title() else 0
    top = offset_copy(ax.transAxes, ax.get_figure(root=True), y=points, units="points")
    place: Any = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "bbox_transform": top}
    for columns in range(_columns(labels), 0, -1):
        above = ax.legend(handles, labels, ncols=columns, borderaxespad=0.1, **place)
        if above.get_window_extent().width <= ax.bbox.width:
            break
    figure = ax.figure
    cut_off = (above.get_window_extent().y1 - figure.bbox.y1) / figure.bbox.height
    if 0 < cut_off < 0.5:
        figure.subplots_adjust(top=figure.subplotpars.top - cut_off)
