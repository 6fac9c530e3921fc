"""From the user's maps to the layers of each printed page."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import (
    QgsColorRampShader,
    QgsFillSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsRasterLayer,
    QgsRasterShader,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsVirtualLayerDefinition,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ...core.runtime import InputError, figure, tr
from ...core.space.grid import round_step
from ...processing_provider.writing import palettes, styles
from ...processing_provider.writing.captions import Caption, caption_of
from ...processing_provider.writing.legends import band_title

_MOST_CLASSES = 10
_INLINE = (
    "SELECT CAST(column1 AS TEXT) AS name, "
    "CastToMulti(GeomFromText(CAST(column2 AS TEXT))) AS shape FROM (VALUES {rows})"
)


@dataclass(frozen=True, eq=False)
class Sheet:
    """New layers, so that the page stays as it is when the user's own are hidden or removed."""

    caption: Caption
    # What the band holds, where there are several.
    band: str
    estimate: QgsRasterLayer
    errors: QgsRasterLayer
    samples: QgsVectorLayer
    outlines: list[QgsVectorLayer]

    @property
    def layers(self) -> list[Any]:
        return [self.samples, *self.outlines, self.estimate, self.errors]


def sheets_of(layers: Sequence[QgsRasterLayer]) -> list[Sheet]:
    """One for each map and band. All the parcels of a property make one map."""
    maps = {each.source(): (each, caption_of(each)) for each in layers}
    counts = Counter(caption.whole for _, caption in maps.values())
    chosen = {}
    for source, (layer, caption) in maps.items():
        if not caption.whole or counts[caption.whole] < caption.parts:
            chosen[source] = layer, caption
        elif caption.whole not in chosen:
            chosen[caption.whole] = layer, caption_of(_open(caption.whole))
    return [sheet for source, each in chosen.items() for sheet in _sheets(source, *each)]


def _sheets(source: str, shown: QgsRasterLayer, caption: Caption) -> list[Sheet]:
    if not caption.errors:
        raise InputError(
            tr("The errors of '{layer}' were not saved.").format(layer=shown.name()),
            tr("Run again, with the variance or the standard error among the outputs."),
        )
    sheets, crs = [], shown.crs()
    samples, outlines = _samples(caption, crs), _outlines(caption, crs)
    for band in range(1, shown.bandCount() + 1):
        estimate, errors, title = _open(source), _open(caption.errors), band_title(shown, band)
        _style_estimate(estimate, shown.renderer(), band)
        _style_errors(errors, caption, band)
        for layer, text in (
            (estimate, tr("{field} estimate")),
            (errors, tr("{field} standard error")),
        ):
            layer.setName(text.format(field=f"{caption.title} {title}".strip()))
            layer.setCrs(crs)
        sheets.append(Sheet(caption, title, estimate, errors, samples, outlines))
    return sheets


def _open(source: str) -> QgsRasterLayer:
    options = QgsRasterLayer.LayerOptions()
    options.loadDefaultStyle, options.skipCrsValidation = False, True
    layer = QgsRasterLayer(source, source, "gdal", options)
    if not layer.isValid():
        raise InputError(
            tr("'{name}' cannot be read.").format(name=source),
            tr("Keep a map's files together in one folder, or run again."),
        )
    return layer


def _style_estimate(layer: QgsRasterLayer, renderer: Any, band: int) -> None:
    """The colours on the screen. A smooth scale is cut into classes that can be read off paper."""
    copy = renderer.clone()
    layer.setRenderer(copy)
    for name in [
        each for each in ("setInputBand", "setBand", "setGrayBand") if hasattr(copy, each)
    ][:1]:
        getattr(copy, name)(band)
    if layer.bandCount() > 1 and copy.usesBands() != [band]:
        raise InputError(
            tr("The style of this map cannot show each of its bands."),
            tr("Set its render type to singleband pseudocolor."),
        )
    if isinstance(renderer, QgsSingleBandPseudoColorRenderer) and renderer.shader():
        shades = renderer.shader().rasterShaderFunction()
        stops = [each.value for each in shades.colorRampItemList()]
        if shades.colorRampType() == QgsColorRampShader.Type.Interpolated and len(set(stops)) > 1:
            low, high = min(stops), max(stops)

            def colour(share: float) -> QColor:
                return QColor(*shades.shade(low + share * (high - low))[1:])

            _classify(layer, band, low, high, colour, False)


def _style_errors(layer: QgsRasterLayer, caption: Caption, band: int) -> None:
    low, high = np.maximum(caption.span, 0) ** (0.5 if caption.squared else 1)
    _classify(layer, band, low, high, styles.ramp(palettes.ERRORS).color, caption.squared)


def _classify(
    layer: QgsRasterLayer,
    band: int,
    low: float,
    high: float,
    colour: Callable[[float], QColor],
    squared: bool,
) -> None:
    """Between round numbers. If the cells are `squared`, so are the edges, but not their labels."""
    step = (high - low) / _MOST_CLASSES
    step = next(
        each for n in (1, 1.26, 1.6, 2, 2.5) if (each := round_step(n * step)) >= 0.999 * step
    )
    edges = [n * step for n in range(math.floor(low / step) + 1, math.ceil(high / step))]
    digits = 3 + max(math.ceil(math.log10(max(abs(low), abs(high)) / step)), 0)
    texts = [figure(each, digits) for each in edges]
    between = tr("{low} to {high}")
    labels = [
        f"≤ {texts[0]}",
        *(between.format(low=a, high=b) for a, b in zip(texts, texts[1:])),
        f"> {texts[-1]}",
    ]
    limits = [*(each**2 if squared else each for each in edges), math.inf]
    function = QgsColorRampShader(limits[0], limits[-2], None, QgsColorRampShader.Type.Discrete)
    function.setColorRampItemList(
        [
            QgsColorRampShader.ColorRampItem(limit, colour(number / len(edges)), label)
            for number, (limit, label) in enumerate(zip(limits, labels))
        ]
    )
    shader = QgsRasterShader()
    shader.setRasterShaderFunction(function)
    layer.setRenderer(QgsSingleBandPseudoColorRenderer(layer.dataProvider(), band, shader))


def _samples(caption: Caption, crs: Any) -> QgsVectorLayer:
    text = tr("Samples: {count}")
    if len(caption.places) < caption.sample_count:
        text = tr("Samples: {shown} of {count}")
    title = text.format(shown=len(caption.places), count=caption.sample_count)
    places = ",".join(f"{x} {y}" for x, y in caption.places)
    layer = _inline(title, {"": f"MULTIPOINT({places})"}, QgsWkbTypes.Type.MultiPoint, crs)
    size = 1.0 if len(caption.places) <= 500 else 0.6
    mark = {"color": "black", "outline_color": "white", "size": size, "outline_width": size / 8}
    symbol = QgsMarkerSymbol.createSimple({key: str(value) for key, value in mark.items()})
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))
    return layer


def _outlines(caption: Caption, crs: Any) -> list[QgsVectorLayer]:
    if not caption.outlines:
        return []
    layer = _inline(tr("Parcels"), caption.outlines, QgsWkbTypes.Type.MultiPolygon, crs)
    styles.labelled("name", "black")(layer)
    settings = QgsPalLayerSettings(layer.labeling().settings())
    # The verdict names parcels, so none may go without its name.
    settings.placement, settings.displayAll = QgsPalLayerSettings.Placement.Horizontal, True
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    line = {"style": "no", "outline_color": "black", "outline_width": "0.25"}
    layer.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(line)))
    return [layer]


def _inline(title: str, shapes: dict[str, str], kind: Any, crs: Any) -> QgsVectorLayer:
    """Its source holds its features, so it is saved with the project, as a scratch layer is not."""
    # In hexadecimal, no name can be taken for SQL.
    rows = ", ".join(
        f"(x'{name.encode().hex()}', x'{e.encode().hex()}')" for name, e in shapes.items()
    )
    definition = QgsVirtualLayerDefinition()
    definition.setQuery(_INLINE.format(rows=rows))
    definition.setGeometryField("shape")
    definition.setGeometryWkbType(kind)
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    layer = QgsVectorLayer(definition.toString(), title, "virtual", options)
    layer.setCrs(crs)
    return layer
