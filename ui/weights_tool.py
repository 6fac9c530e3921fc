"""A map tool that shows a clicked place's neighbours and their kriging weights."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from qgis.core import QgsPointXY
from qgis.gui import QgsMapCanvas, QgsMapCanvasItem, QgsMapToolEmitPoint
from qgis.PyQt.QtCore import QPointF, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QPainter, QPainterPath, QPen

from ..core.runtime import figure, tr
from ..processing_provider.reading.frame import Frame
from ..processing_provider.report import plots
from . import steps
from .state import State

_LEAST_LABELLED = 0.02


class _Spider(QgsMapCanvasItem):
    """Lines from the place to its neighbours, as wide as their weights."""

    def __init__(self, canvas: QgsMapCanvas, inspection: steps.Inspection, frame: Frame) -> None:
        super().__init__(canvas)
        self._canvas, self._inspection, self._frame = canvas, inspection, frame
        self.updatePosition()

    def updatePosition(self) -> None:
        places = np.vstack([self._inspection.place, self._inspection.neighbours])
        self._places = self._frame.unproject(places, self._canvas.mapSettings().destinationCrs())
        self.setRect(self._canvas.extent())

    def paint(self, painter: QPainter, *_: Any) -> None:
        centre, *ends = (
            self.toCanvasCoordinates(QgsPointXY(*place)) - self.pos()
            for place in self._places.tolist()
        )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        labels = QPainterPath()
        for end, weight in zip(ends, self._inspection.weights.tolist()):
            colour = QColor(plots.MODEL if weight >= 0 else plots.POINTS)
            # In a global system every sample is a neighbour; the negligible ones only get a ring.
            if abs(weight) >= _LEAST_LABELLED / 4:
                width = 0.7 + 12 * min(abs(weight), 1)
                painter.setPen(QPen(colour, width, cap=Qt.PenCapStyle.RoundCap))
                painter.drawLine(centre, end)
            painter.setPen(QPen(colour, 1))
            painter.drawEllipse(end, 5, 5)
            if abs(weight) >= _LEAST_LABELLED:
                labels.addText(end + QPointF(7, -5), self._canvas.font(), f"{weight:.2f}")
        painter.strokePath(labels, QPen(QColor("white"), 3))
        painter.fillPath(labels, QColor("black"))


class WeightsTool(QgsMapToolEmitPoint):
    reported = pyqtSignal(str)

    def __init__(self, canvas: QgsMapCanvas, state: State) -> None:
        super().__init__(canvas)
        self._state = state
        self._spider: _Spider | None = None
        self.inspection: steps.Inspection | None = None
        self.canvasClicked.connect(self._clicked)
        self.deactivated.connect(self.clear)
        state.model_changed.connect(self.clear)

    def clear(self) -> None:
        self._state.background.cancel("inspect")
        if self._spider is not None:
            self.canvas().scene().removeItem(self._spider)
        self._spider = self.inspection = None

    def _clicked(self, point: QgsPointXY, *_: Any) -> None:
        survey, evaluation = self._state.survey, self._state.evaluation
        if survey is None or evaluation is None:
            return
        crs = self.canvas().mapSettings().destinationCrs()
        place = survey.frame.project(np.array([(point.x(), point.y())]), crs)[0]
        work = partial(steps.inspect, evaluation.kriger, place)
        done = partial(self._show, survey.frame)
        self._state.background.start("inspect", tr("Kriging"), work, done)

    def _show(self, frame: Frame, inspection: steps.Inspection) -> None:
        self.clear()
        self._spider, self.inspection = _Spider(self.canvas(), inspection, frame), inspection
        text = tr(
            "Estimate {estimate}, standard error {error}, from {count} neighbours. Blue weights "
            "are negative."
        )
        found, count = inspection.prediction, len(inspection.weights)
        estimate, error = figure(found.estimate[0]), figure(found.variance[0] ** 0.5, 3)
        self.reported.emit(text.format(estimate=estimate, error=error, count=count))
