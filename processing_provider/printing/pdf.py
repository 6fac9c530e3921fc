"""Draws pages into a PDF. Qt's painter is safe on any thread, as QGIS's layouts are not."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np
from qgis.core import QgsGeometry
from qgis.PyQt.QtCore import QBuffer, QIODevice, QMarginsF, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import (
    QBrush,
    QColor,
    QImage,
    QPageLayout,
    QPageSize,
    QPainter,
    QPainterPath,
    QPdfWriter,
    QPen,
    QPolygonF,
)

from ..reading.polygons import rings_of
from .canvas import DOTS, INK, Box, Canvas, Type, View
from .sheets import Patch

_PIXELS_A_MILLIMETRE = 6
_FLAGS = Qt.AlignmentFlag
_ALIGNMENTS = _FLAGS.AlignLeft, _FLAGS.AlignHCenter, _FLAGS.AlignRight


def pdf_of(title: str, draw: Callable[[Canvas], None]) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator("SoilKrige")
    writer.setResolution(round(25.4 * DOTS))
    paper = QPageSize(QPageSize.PageSizeId.A4)
    writer.setPageLayout(QPageLayout(paper, QPageLayout.Orientation.Landscape, QMarginsF()))
    painter = QPainter(writer)
    try:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        draw(_Pdf(writer, painter))
    finally:
        painter.end()
    return bytes(buffer.data())


class _Pdf:
    def __init__(self, writer: QPdfWriter, painter: QPainter) -> None:
        self._writer, self._painter, self._started = writer, painter, False

    def page(self) -> None:
        if self._started:
            self._writer.newPage()
        self._started = True

    def text(self, box: Box, lines: Sequence[str], kind: Type, name: str = "") -> None:
        self._painter.setFont(kind.font())
        self._painter.setPen(QColor(kind.colour))
        flags = _ALIGNMENTS[kind.align] | _FLAGS.AlignVCenter
        for number, line in enumerate(lines):
            place = box.left, box.top + number * kind.line, box.width, kind.line
            self._painter.drawText(QRectF(*(DOTS * each for each in place)), flags, line)

    def shape(self, corners: Sequence[Sequence[float]], fill: str, line: str = "") -> None:
        self._use(fill, line, 0.15)
        self._painter.drawPolygon(_polygon(DOTS * np.array(corners)))

    def map(self, box: Box, view: View, name: str) -> None:
        painter, (west, _, east, north) = self._painter, view.bounds
        zoom = box.width / (east - west)

        def place(points: np.ndarray) -> np.ndarray:
            return DOTS * ((points - (west, north)) * (zoom, -zoom) + box[:2])

        def path(geometry: QgsGeometry) -> QPainterPath:
            found = QPainterPath()
            for ring in (ring for part in rings_of(geometry) for ring in part):
                found.addPolygon(_polygon(place(ring)))
                found.closeSubpath()
            return found

        painter.save()
        painter.setClipRect(QRectF(*(DOTS * each for each in box)))
        for patch in view.patches:
            painter.save()
            if patch.border and patch.cells:
                painter.setClipPath(path(patch.border), Qt.ClipOperation.IntersectClip)
            self._cells(patch, view, zoom, place)
            painter.restore()
            for geometry, number, _ in patch.areas:
                self._use(view.scale.colours[number], "#808080", view.line / 4)
                painter.drawPath(path(geometry))
        self._use("", INK, view.line)
        for geometry in view.outlines:
            painter.drawPath(path(geometry))
        self._use("black", "white", view.dot / 5)
        for x, y in place(view.samples).tolist():
            painter.drawEllipse(QPointF(x, y), 0.6 * DOTS * view.dot, 0.6 * DOTS * view.dot)
        painter.restore()

    def _cells(
        self, patch: Patch, view: View, zoom: float, place: Callable[[np.ndarray], np.ndarray]
    ) -> None:
        if not patch.cells:
            return
        fineness = math.ceil(patch.cells.grid.cell_size * zoom * _PIXELS_A_MILLIMETRE)
        values = patch.cells.finer(fineness, patch.border is not None, view.smooth)
        west, south, east, north = patch.cells.grid.bounds
        colours = np.array([*(QColor(each).rgb() for each in view.scale.colours), 0], np.uint32)
        pixels = colours[np.where(np.isnan(values), -1, view.scale.classes(values))].tobytes()
        image = QImage(pixels, *values.shape[::-1], QImage.Format.Format_ARGB32)
        first, second = place(np.array([(west, north), (east, south)])).tolist()
        self._painter.drawImage(QRectF(QPointF(*first), QPointF(*second)), image)

    def _use(self, fill: str, line: str, width: float) -> None:
        pen = QPen(QColor(line), DOTS * width) if line else QPen(Qt.PenStyle.NoPen)
        pen.setCapStyle(Qt.PenCapStyle.RoundCap)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        self._painter.setPen(pen)
        self._painter.setBrush(QBrush(QColor(fill)) if fill else QBrush())


def _polygon(points: np.ndarray) -> QPolygonF:
    return QPolygonF([QPointF(*each) for each in points.tolist()])
