"""A figure that lays itself out, and still takes `tight_layout` and `subplots_adjust`."""

from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.transforms import Bbox, BboxTransform


class TidyFigure(Figure):
    """Constrained layout alone refuses the first after a colour bar, and ignores the second."""

    def tight_layout(
        self, *, pad: float | None = None, h_pad: Any = None, w_pad: Any = None, rect: Any = None
    ) -> None:
        """Stay with constrained layout, which also makes room for a legend above the axes."""
        if not self.get_constrained_layout():
            self.set_layout_engine(None)
            self.set_layout_engine("constrained")
        engine: Any = self.get_layout_engine()
        for name, own in (("h_pad", h_pad), ("w_pad", w_pad)):
            if (font_sizes := pad if own is None else own) is not None:
                engine.set(**{name: font_sizes * mpl.rcParams["font.size"] / 72})
        if rect is not None:
            engine.set(rect=Bbox.from_extents(*rect).bounds)
        engine.execute(self)

    def subplots_adjust(self, *margins: Any, **named: Any) -> None:
        """Hand the layout over to the caller. Margins that are not named stay as they are."""
        if isinstance(engine := self.get_layout_engine(), ConstrainedLayoutEngine):
            engine.execute(self)
            with mpl.rc_context({"figure.constrained_layout.use": False}):
                self.set_layout_engine(None)
            self._keep_margins()
        before = {ax: ax.get_position(original=True).frozen() for ax in self.axes}
        super().subplots_adjust(*margins, **named)
        for ax, place in before.items():  # a colour bar follows its axes
            move = BboxTransform(place, ax.get_position(original=True))
            for image in [*ax.images, *ax.collections]:
                if (bar := image.colorbar) and bar.ax in before and not bar.ax.get_subplotspec():
                    bar.ax.set_position(before[bar.ax].transformed(move))
                    bar.ax.set_in_layout(True)

    def _keep_margins(self) -> None:
        places = [ax.get_position(original=True) for ax in self.axes if ax.get_subplotspec()]
        if places:
            left, bottom, right, top = Bbox.union(places).extents
            gap = places[1].x0 - places[0].x1 if len(places) > 1 else 0
            wspace = gap / places[0].width if gap > 0 else None
            self.subplotpars.update(left, bottom, right, top, wspace)
