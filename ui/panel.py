"""A matplotlib plot in the colours of the Qt theme, with rectangle brushing."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.text import Text
from qgis.PyQt.QtCore import QEvent, pyqtSignal
from qgis.PyQt.QtGui import QPalette
from qgis.PyQt.QtWidgets import QSizePolicy, QWidget

from ..processing_provider.report import plots

try:
    from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
except ImportError:
    # Its name before matplotlib 3.5.
    from matplotlib.backends.backend_qt5agg import FigureCanvasQTAgg

# Left, bottom, right and top, in points. Fixed margins draw twice as fast as a layout engine.
_MARGINS = (27, 14, 5, 22)
_LIGHT, _DARK = ("#ffffff", "#000000"), ("#2b2b2b", "#e4e4e4")
_LARGE_MARGINS = (48, 34, 12, 24)


class Themed(FigureCanvasQTAgg):
    """A figure that follows the widget's palette."""

    def __init__(self, parent: QWidget | None = None, **options: Any) -> None:
        super().__init__(Figure(dpi=96, **options))
        self.setParent(parent)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumSize(100, 95)

    def draw(self) -> None:
        # matplotlib forces a white palette on its canvas, so ask the widget around it.
        window = (self.parentWidget() or self).palette().color(QPalette.ColorRole.Window)
        paper, ink = _DARK if window.lightness() < 128 else _LIGHT
        self.figure.set_facecolor(paper)
        for axes in self.figure.axes:
            axes.set_facecolor(paper)
            axes.tick_params(colors=ink)
            for spine in axes.spines.values():
                spine.set_color(ink)
        for artist in self.figure.findobj(lambda each: isinstance(each, (Text, Line2D))):
            if to_hex(artist.get_color()) in (_LIGHT[1], _DARK[1]):
                artist.set_color(ink)
        super().draw()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange):
            self.draw_idle()
        super().changeEvent(event)


class Panel(Themed):
    """One set of axes. A small panel drops its axis labels; a double click asks for room."""

    enlarge = pyqtSignal()
    # The lower and the upper corner, in the plot's units.
    brushed = pyqtSignal(object, object)

    def __init__(self, tip: str, brushable: bool = False) -> None:
        super().__init__()
        self.setToolTip(tip)
        self.axes = self.figure.add_axes((0, 0, 1, 1), visible=False)
        self._title = self.figure.text(0.5, 0.985, "", ha="center", va="top", size=8, weight="bold")
        self._brushable = brushable
        self._brush: Rectangle | None = None
        self.mpl_connect("button_press_event", self._pressed)
        self.mpl_connect("motion_notify_event", self._moved)
        self.mpl_connect("button_release_event", self._released)
        self.show_plot()

    def show_plot(self, title: str = "", plot: Callable | None = None, *shown: Any) -> None:
        """Call `plot` with the axes and what is `shown`. Without one, the panel is blank."""
        self._brush = None
        # Clearing takes longer than most plots, and a blank panel has been cleared already.
        if self.axes.get_visible():
            self.axes.clear()
            self.axes.set_aspect("auto")
        self.axes.set_visible(plot is not None)
        if plot is not None:
            plot(self.axes, *shown)
            self.axes.set_title("", loc="left")
            self.axes.ticklabel_format(scilimits=(-3, 4))
        self._title.set_text(plots.literal(title))
        self.draw_idle()

    def draw(self) -> None:
        width, height = self.figure.get_size_inches() * 72
        large = width > 300 and height > 200
        left, bottom, right, top = _LARGE_MARGINS if large else _MARGINS
        if not self.axes.axison:
            left, bottom, top = right, right, top + 4
        self._title.set_fontsize(8 if width > 110 else 6.5)
        formatter = self.axes.xaxis.get_major_formatter()
        formatter.set_locs(self.axes.get_xticks())
        # The axis's multiplier or offset takes a line of its own.
        bottom += 9 * (bool(formatter.get_offset()) and not large)
        size = max(1 - (left + right) / width, 0.1), max(1 - (bottom + top) / height, 0.1)
        self.axes.set_position((left / width, bottom / height, *size))
        self.axes.tick_params(labelsize=8 if large else 6.5, length=2.5, pad=1.5)
        self.axes.locator_params(axis="x", nbins=int(np.clip(width / 40, 2, 8)))
        self.axes.locator_params(axis="y", nbins=int(np.clip(height / 28, 2, 7)))
        for axis in (self.axes.xaxis, self.axes.yaxis):
            axis.label.set_visible(large)
            axis.get_offset_text().set_fontsize(6.5)
        super().draw()

    def position(self, event: Any) -> np.ndarray:
        """The pointer in the plot's units, even outside the axes."""
        return self.axes.transData.inverted().transform((event.x, event.y))

    def _pressed(self, event: Any) -> None:
        if event.dblclick:
            self.enlarge.emit()
        elif self._brushable and event.button == 1 and self.axes.get_visible():
            self._brush = Rectangle(self.position(event), 0, 0, color=plots.MODEL, alpha=0.3)
            for old in [patch for patch in self.axes.patches if patch.get_gid() == "brush"]:
                old.remove()
            self._brush.set_gid("brush")
            self.axes.set_autoscale_on(False)
            self.axes.add_patch(self._brush)

    def _moved(self, event: Any) -> None:
        if self._brush is not None:
            corner = self._brush.get_xy()
            self._brush.set_bounds(*corner, *(self.position(event) - corner))
            self.draw_idle()

    def _released(self, event: Any) -> None:
        if self._brush is not None:
            self._moved(event)
            corners, self._brush = np.array([self._brush.get_xy(), self.position(event)]), None
            if np.ptp(corners, axis=0).any():
                self.brushed.emit(corners.min(axis=0), corners.max(axis=0))
