"""New layers for a layout's map, which so stays as it is when the user's own are removed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from qgis.core import (
    Qgis,
    QgsCategorizedSymbolRenderer,
    QgsFillSymbol,
    QgsGeometry,
    QgsMarkerSymbol,
    QgsRasterDataProvider,
    QgsRasterLayer,
    QgsRectangle,
    QgsRendererCategory,
    QgsVectorLayer,
    QgsVirtualLayerDefinition,
    QgsWkbTypes,
)

from ...core.runtime import tr
from ...processing_provider.printing.canvas import INK, View

_INLINE = (
    "SELECT CAST(column1 AS INTEGER) AS number, "
    "CastToMulti(GeomFromText(CAST(column2 AS TEXT))) AS shape FROM (VALUES {rows})"
)


def layers_of(view: View) -> list[Any]:
    """From the top down: the samples, the polygons and the raster."""
    layers, colours = [], view.scale.colours
    if len(view.samples):
        places = ",".join(f"{x} {y}" for x, y in view.samples.tolist())
        mark = {"color": "black", "outline_color": "white", "size": 1.2 * view.dot}
        mark["outline_width"] = view.dot / 5
        symbol = QgsMarkerSymbol.createSimple({key: str(value) for key, value in mark.items()})
        kind = QgsWkbTypes.Type.MultiPoint
        layers.append(_inline(tr("Samples"), [(0, f"MULTIPOINT({places})")], kind, [symbol]))
    shapes, window = [], QgsGeometry.fromRect(QgsRectangle(*view.bounds))
    for patch in view.patches:
        if patch.cells and patch.cells.level is not None and patch.border:
            shapes.append((int(view.scale.classes(patch.cells.level)), patch.border))
        shapes += [(number, shape) for shape, number, _ in patch.areas]
    cells = [each.cells for each in view.patches if each.cells]
    if cells and (borders := [each.border for each in view.patches if each.border]):
        # It hides the corners of the cells that a border cuts.
        shapes.append((len(colours), window.difference(QgsGeometry.unaryUnion(borders))))
    shapes += [(len(colours) + 1, each) for each in view.outlines]
    if shapes:
        texts = [(number, shape.asWkt(4)) for number, shape in shapes]
        layers.append(_polygons(tr("Parcels"), texts, view))
    for raster in dict.fromkeys(each.raster for each in cells):
        options = QgsRasterLayer.LayerOptions()
        options.loadDefaultStyle, options.skipCrsValidation = False, True
        layer = QgsRasterLayer(raster.source, raster.band_names()[raster.band - 1], "gdal", options)
        scale, level = view.scale, cells[0].level
        if level is not None and not view.patches[0].border:
            scale = replace(scale, colours=[colours[scale.classes(level)]] * len(colours))
        scale.cells(raster.band, raster.squared)(layer)
        if view.smooth:
            # Between the values, so that the classes keep sharp edges.
            methods = QgsRasterDataProvider.ResamplingMethod
            layer.setResamplingStage(Qgis.RasterResamplingStage.Provider)
            layer.dataProvider().setZoomedInResamplingMethod(methods.Bilinear)
        layers.append(layer)
    if filled := [each for each in view.patches if each.cells and each.border]:
        # It shows between a border and the cells that stop short of it.
        texts = [(int(e.sizes(view.scale).argmax()), e.border.asWkt(4)) for e in filled if e.border]
        layers.append(_polygons(tr("Background"), texts, view))
    for layer in layers:
        layer.setCrs(view.frame.crs)
    return layers


def _polygons(title: str, shapes: Sequence[tuple[int, str]], view: View) -> QgsVectorLayer:
    """Numbered by their classes. The next number is for white, and the last for outlines."""
    thin = {"outline_color": "#808080", "outline_width": str(view.line / 4)}
    fills = [{"color": each, **thin} for each in view.scale.colours]
    fills.append({"color": "white", "outline_style": "no"})
    fills.append({"style": "no", "outline_color": INK, "outline_width": str(view.line)})
    symbols = list(map(QgsFillSymbol.createSimple, fills))
    return _inline(title, shapes, QgsWkbTypes.Type.MultiPolygon, symbols)


def _inline(
    title: str, shapes: Sequence[tuple[int, str]], kind: Any, symbols: Sequence[Any]
) -> QgsVectorLayer:
    """Its source holds its features, so it is saved with the project, as a scratch layer is not."""
    rows = ", ".join(f"({number}, x'{text.encode().hex()}')" for number, text in shapes)
    definition = QgsVirtualLayerDefinition()
    definition.setQuery(_INLINE.format(rows=rows))
    definition.setGeometryField("shape")
    definition.setGeometryWkbType(kind)
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    layer = QgsVectorLayer(definition.toString(), title, "virtual", options)
    classes = [QgsRendererCategory(n, symbol, str(n)) for n, symbol in enumerate(symbols)]
    layer.setRenderer(QgsCategorizedSymbolRenderer("number", classes))
    return layer
