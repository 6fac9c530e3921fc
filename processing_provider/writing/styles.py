"""Ready-made styles."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsColorRampShader,
    QgsExpression,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsGraduatedSymbolRenderer,
    QgsLabeling,
    QgsPalettedRasterRenderer,
    QgsPalLayerSettings,
    QgsRasterShader,
    QgsRendererCategory,
    QgsRendererRange,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsTextFormat,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ...core.runtime import figure
from ..framework.lasting import unwatched
from . import palettes
from .palettes import Palette
from .styling import Style


def stretch(values: np.ndarray) -> tuple[float, float]:
    """The range for a colour scale, which a few extreme cells do not wash out."""
    known = values[np.isfinite(values)]
    if not len(known):
        return 0.0, 1.0
    for low, high in (np.quantile(known, (0.005, 0.995)), (known.min(), known.max())):
        if high - low > 1e-12 * abs(high):
            return float(low), float(high)
    return float(low - (abs(low) or 1) / 100), float(high + (abs(high) or 1) / 100)


def ramp(palette: Palette) -> QgsGradientColorRamp:
    colours = [QColor(colour) for colour in palette]
    last = len(colours) - 1
    stops = [QgsGradientStop(step / last, colours[step]) for step in range(1, last)]
    return QgsGradientColorRamp(colours[0], colours[-1], False, stops)


def continuous(palette: Palette, low: float, high: float) -> Style:
    """For a raster's first band."""

    def apply(layer: Any) -> None:
        function = QgsColorRampShader(low, high, ramp(palette))
        levels = np.linspace(low, high, len(palette)).tolist()
        item = QgsColorRampShader.ColorRampItem
        function.setColorRampItemList(
            [item(level, QColor(colour), figure(level)) for level, colour in zip(levels, palette)]
        )
        decimals = max(0, 2 - math.floor(math.log10(high - low)))
        function.setLabelPrecision(decimals)
        legend = function.legendSettings()
        legend.setMinimumLabel(f"{low:.{decimals}f}" if decimals < 7 else figure(low, 3))
        legend.setMaximumLabel(f"{high:.{decimals}f}" if decimals < 7 else figure(high, 3))
        shader = QgsRasterShader(low, high)
        shader.setRasterShaderFunction(function)
        renderer = QgsSingleBandPseudoColorRenderer(unwatched(layer.dataProvider()), 1, shader)
        renderer.setClassificationMin(low)
        renderer.setClassificationMax(high)
        layer.setRenderer(renderer)

    return apply


def raster_classes(labels: Sequence[str], colours: Sequence[str] = ()) -> Style:
    """For a raster of class numbers from 1."""
    colours = colours or [class_colour(number) for number in range(len(labels))]

    def apply(layer: Any) -> None:
        classes = [
            QgsPalettedRasterRenderer.Class(number + 1, QColor(colours[number]), label)
            for number, label in enumerate(labels)
        ]
        layer.setRenderer(QgsPalettedRasterRenderer(unwatched(layer.dataProvider()), 1, classes))

    return apply


def class_colour(number: int) -> str:
    """The palette, then its tints, then its shades: thirty that differ."""
    turn, place = divmod(number, len(palettes.CLASSES))
    colour = QColor(palettes.CLASSES[place])
    kept, added = ((1, 0), (0.4, 0.6), (0.5, 0))[turn % 3]
    return QColor.fromRgbF(*(kept * part + added for part in colour.getRgbF()[:3])).name()


def symbol(layer: Any, colour: Any, size: float | None = None) -> QgsSymbol:
    """The layer's kind of symbol; `size` is a marker's size or a line's width."""
    result = QgsSymbol.defaultSymbol(layer.geometryType())
    result.setColor(QColor(colour))
    if size and layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry:
        result.setSize(size)
    elif size and layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry:
        result.setWidth(size)
    return result


def graduated(
    field: str, values: np.ndarray, palette: Palette = palettes.VALUES, edges: Sequence[float] = ()
) -> Style:
    """For a vector layer: between `edges`, or in classes of equal counts."""
    known = values[np.isfinite(values)]
    if not len(edges):
        edges = np.unique(np.quantile(known, np.linspace(0, 1, 8))).tolist() if len(known) else [0]
    steps = list(zip(edges, edges[1:])) or [(edges[0], edges[0])]

    def apply(layer: Any) -> None:
        if not layer.isSpatial():
            return
        colours = ramp(palette)
        ranges = []
        for number, (low, high) in enumerate(steps):
            mark = symbol(layer, colours.color(number / max(len(steps) - 1, 1)), 2.6)
            label = f"{figure(low, 3)} – {figure(high, 3)}"
            ranges.append(QgsRendererRange(low, high, mark, label))
        layer.setRenderer(QgsGraduatedSymbolRenderer(_column(layer, field), ranges))

    return apply


def categorised(
    field: str, classes: Sequence[tuple[Any, str, str]], size: float | None = None
) -> Style:
    """For a vector layer, from each class's value, label and colour."""

    def apply(layer: Any) -> None:
        if layer.isSpatial():
            categories = [
                QgsRendererCategory(value, symbol(layer, colour, size), label)
                for value, label, colour in classes
            ]
            layer.setRenderer(QgsCategorizedSymbolRenderer(_column(layer, field), categories))

    return apply


def labelled(field: str, colour: str, size: float | None = None) -> Style:
    """One symbol for all features, and labels along lines or beside points."""

    def apply(layer: Any) -> None:
        if not layer.isSpatial():
            return
        layer.setRenderer(QgsSingleSymbolRenderer(symbol(layer, colour, size)))
        text = QgsTextFormat()
        text.setSize(8)
        text.buffer().setEnabled(True)
        text.buffer().setSize(0.7)
        settings = QgsPalLayerSettings()
        settings.fieldName, settings.isExpression = QgsExpression.quotedColumnRef(field), True
        settings.setFormat(text)
        if layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry:
            settings.placement = QgsPalLayerSettings.Placement.Line
            settings.lineSettings().setPlacementFlags(QgsLabeling.LinePlacementFlag.OnLine)
        layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
        layer.setLabelsEnabled(True)

    return apply


def _column(layer: Any, field: str) -> str:
    """Renderers try a field's name first, and read anything else as an expression."""
    return field if layer.fields().indexOf(field) >= 0 else QgsExpression.quotedColumnRef(field)
