"""The variogram plot, with handles that drag the nugget and each structure's sill and range."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from qgis.PyQt.QtCore import Qt, pyqtSignal

from ..core.inference.experimental import ExperimentalVariogram
from ..core.model.variogram import Structure, VariogramModel
from ..core.runtime import tr
from ..processing_provider.report import plots
from .panel import Panel

_GRAB_POINTS = 10
# An unbounded structure's handle sits at this share of the plot's width.
_SLOPE_HANDLE = 0.6
_HANDLES = {"markeredgecolor": "white", "markersize": 7, "zorder": 5, "clip_on": False}


def nugget_first(model: VariogramModel) -> VariogramModel:
    """The same model with one nugget, in front."""
    others = (each for each in model.structures if each.shape != "nugget")
    return VariogramModel((Structure("nugget", model.nugget), *others))


class VariogramPanel(Panel):
    dragged = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__(tr("Drag the squares to set the nugget, the sills and the ranges."))
        self._model: VariogramModel | None = None
        self._experimental: ExperimentalVariogram | None = None
        # The handle's number, and the model and the place at which the drag began.
        self._drag: tuple[int, VariogramModel, np.ndarray] | None = None
        self._pressed_at = 0, 0

    def show_variogram(
        self, experimental: ExperimentalVariogram | None, variable: str, unit: str
    ) -> None:
        self._experimental, self._drag = experimental, None
        if experimental is None:
            self.show_plot()
            return

        def plot(axes: Any) -> None:
            plots.plot_variogram(axes, experimental, None, variable, unit)
            axes.set_xlim(0, experimental.lags.edges[-1])
            (self._curve,) = axes.plot([], [], color=plots.MODEL, linewidth=1.8, zorder=4)
            (self._marks,) = axes.plot([], [], "s", color=plots.MODEL, **_HANDLES)

        self.show_plot(tr("Variogram of {variable}").format(variable=variable), plot)
        self.show_model(self._model)

    def show_model(self, model: VariogramModel | None) -> None:
        self._model = model and nugget_first(model)
        if self._experimental is None:
            return
        distances = plots.curve_distances(self._experimental)
        curve = model.averaged(distances) if model else np.full(len(distances), np.nan)
        if self._drag is None:
            highest = self._experimental.semivariance.max() or 1.0
            reached = (model.sill if model.bounded else curve.max()) if model else 0
            self.axes.set_ylim(0, 1.12 * np.clip(reached, highest, 2 * highest))
        self._curve.set_data(distances, curve)
        self._marks.set_data(*self.handles().T)
        self.draw_idle()

    def handles(self) -> np.ndarray:
        """Where the handles are, in the plot's units. One beyond the plot waits at its edge."""
        if self._model is None or self._experimental is None:
            return np.zeros((0, 2))
        width, height = self.axes.get_xlim()[1], self.axes.get_ylim()[1]
        places, level = [], 0.0
        for each in self._model.structures:
            if each.kind.bounded:
                level += each.sill
                places.append((_reach(each), level))
            else:
                lag = _SLOPE_HANDLE * width
                places.append((lag, float(self._model.averaged(lag))))
        return np.minimum(places, (width, height))

    def _nearest(self, event: Any) -> int | None:
        handles = self.handles()
        if not len(handles):
            return None
        gaps = np.hypot(*(self.axes.transData.transform(handles) - (event.x, event.y)).T)
        return int(np.argmin(gaps)) if gaps.min() < _GRAB_POINTS * self.figure.dpi / 72 else None

    def _pressed(self, event: Any) -> None:
        handle = self._nearest(event)
        if handle is not None and self._model is not None and event.button == 1:
            self._drag = handle, self._model, self.handles()[handle]
            self._pressed_at = event.x, event.y
        else:
            super()._pressed(event)

    def _moved(self, event: Any) -> None:
        if self._drag is None:
            over = self._nearest(event) is not None
            self.setCursor(Qt.CursorShape.SizeAllCursor if over else Qt.CursorShape.ArrowCursor)
            return
        handle, model, start = self._drag
        east, up = self.position(event)
        width, height = self.axes.get_xlim()[1], self.axes.get_ylim()[1]
        # A handle that waits at the edge keeps its range until it is drawn well inside.
        if start[0] >= width > east * 1.04:
            start = np.array([_reach(model.structures[handle]), start[1]])
        east, up = max(east, width / 500), max(up, 0)
        self.dragged.emit(_dragged(model, handle, start, east, up, height / 1e4))

    def _released(self, event: Any) -> None:
        if self._drag is not None:
            # A mere click is no edit.
            if (event.x, event.y) != self._pressed_at:
                self._moved(event)
            self._drag = None
            self.show_model(self._model)


def _reach(structure: Structure) -> float:
    """The effective range, averaged over directions."""
    return float(structure.effective_range * structure.ratio**0.5)


def _dragged(
    model: VariogramModel, handle: int, start: np.ndarray, east: float, up: float, least: float
) -> VariogramModel:
    structures, rise = list(model.structures), up - start[1]
    moved = structures[handle]
    if handle == 0:
        structures[0] = replace(moved, sill=up if model.spatial else max(up, least))
        # The total sill stays where its own handle is.
        if model.spatial and structures[1].kind.bounded:
            structures[1] = replace(structures[1], sill=max(structures[1].sill - rise, least))
    elif moved.range is not None:
        sill = max(moved.sill + rise, least)
        structures[handle] = replace(moved, sill=sill, range=moved.range * east / start[0])
    else:
        factor = max(up - model.nugget, least) / max(start[1] - model.nugget, least)
        structures[handle] = moved.scaled(factor)
    return VariogramModel(tuple(structures))
