"""From the user's layers, in the colours that they have, to pages."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsColorRampShader,
    QgsGraduatedSymbolRenderer,
    QgsPalettedRasterRenderer,
    QgsProject,
    QgsRasterLayer,
    QgsSingleBandPseudoColorRenderer,
)
from qgis.PyQt.QtGui import QColor

from ...core.runtime import InputError, figure, tr
from ...processing_provider.printing.sheets import Sheet, area_sheets, raster_sheets
from ...processing_provider.reading.frame import Frame
from ...processing_provider.reading.polygons import repaired
from ...processing_provider.writing.captions import Caption, caption_of, stored_caption
from ...processing_provider.writing.scales import Scale


def whole_maps(layers: Sequence[Any]) -> dict[str, tuple[Any, Caption]]:
    """By their sources, each with a layer that shows it. All parcels of a property make one map."""
    maps = {each.source(): (each, caption_of(each)) for each in layers}
    counts = Counter(caption.whole for _, caption in maps.values())
    chosen = {}
    for source, (layer, caption) in maps.items():
        if not caption.whole or counts[caption.whole] < caption.parts:
            chosen[source] = layer, caption
        elif caption.whole not in chosen:
            if (whole := stored_caption(caption.whole)) is None:
                raise InputError(
                    tr("'{name}' cannot be read.").format(name=caption.whole),
                    tr("Keep a map's files together in one folder, or run again."),
                )
            chosen[caption.whole] = layer, whole
    return chosen


def sheets_of(layers: Sequence[Any]) -> list[Sheet]:
    sheets = []
    for source, (layer, caption) in whole_maps(layers).items():
        frame = Frame(layer.crs(), layer.crs(), QgsProject.instance().transformContext())
        if isinstance(layer, QgsRasterLayer):
            sheets += _of_raster(source, layer, caption, frame)
        else:
            sheets += _of_polygons(layer, caption, frame)
    return sheets


def _of_raster(source: str, layer: Any, caption: Caption, frame: Frame) -> list[Sheet]:
    if not caption.scale:
        # Release 2.0.0 had outlines only of the parcels at which a map ends.
        caption = replace(caption, clipped=bool(caption.outlines))
    files = {"": source, "errors": caption.errors, "change": caption.change}
    scale, band = _raster_scale(layer, caption), max(layer.renderer().usesBands(), default=1)
    return raster_sheets(caption, frame, scale, lambda _, link: files[link], band)


def _raster_scale(layer: Any, caption: Caption) -> Scale:
    """The classes on the screen. A smooth scale is cut into classes that can be read off paper."""
    renderer, ours = layer.renderer(), Scale(**caption.scale) if caption.scale else None
    if isinstance(renderer, QgsPalettedRasterRenderer) and renderer.classes():
        items = sorted(renderer.classes(), key=lambda each: each.value)
        return _of_items(items, np.convolve([e.value for e in items], [0.5, 0.5])[1:-1].tolist())
    coloured = isinstance(renderer, QgsSingleBandPseudoColorRenderer) and renderer.shader()
    shades = renderer.shader().rasterShaderFunction() if coloured else None
    if not (shades and (items := shades.colorRampItemList())):
        raise InputError(
            tr("The style of '{layer}' cannot be printed.").format(layer=layer.name()),
            tr("Set its render type to singleband pseudocolor."),
        )
    stops = [each.value for each in items]
    if shades.colorRampType() != QgsColorRampShader.Type.Interpolated or len(set(stops)) < 2:
        scale = _of_items(items, stops[:-1])
        return replace(scale, names=ours.names) if ours and ours.labels == scale.labels else scale
    low, high = min(stops), max(stops)
    same = ours and caption.stretch and np.allclose(caption.stretch, (low, high), 1e-4, 0)
    scale = ours if ours and same else Scale.over(low, high)
    levels = np.linspace(low, high, len(scale.colours)).tolist()
    return replace(scale, colours=[QColor(*shades.shade(each)[1:]).name() for each in levels])


def _of_items(items: Sequence[Any], edges: Sequence[float]) -> Scale:
    return Scale(edges, [each.label for each in items], [each.color.name() for each in items])


def _of_polygons(layer: Any, caption: Caption, frame: Frame) -> list[Sheet]:
    renderer = layer.renderer()
    field, scale = caption.field, Scale(**caption.scale)
    kinds = QgsGraduatedSymbolRenderer, QgsCategorizedSymbolRenderer
    if isinstance(renderer, kinds) and renderer.classAttribute().strip('"') == field:
        scale = _vector_scale(renderer) or scale
    areas = [
        (shape, int(scale.classes(each[field])), figure(each[field]))
        for each in (layer.getFeatures() if layer.fields().lookupField(field) >= 0 else ())
        if isinstance(each[field], (int, float)) and (shape := repaired(each.geometry())[0])
    ]
    if not areas:
        raise InputError(tr("There is no map to print."), tr("Check the layer's filter."))
    return area_sheets(caption, frame, scale, areas)


def _vector_scale(renderer: Any) -> Scale | None:
    if isinstance(renderer, QgsGraduatedSymbolRenderer):
        items = sorted(renderer.ranges(), key=lambda each: each.upperValue())
        edges = [float(np.nextafter(each.upperValue(), np.inf)) for each in items[:-1]]
    else:
        numbered = [e for e in renderer.categories() if re.fullmatch(r"-?[\d.]+", str(e.value()))]
        items = sorted(numbered, key=lambda each: float(each.value()))
        edges = [(float(a.value()) + float(b.value())) / 2 for a, b in zip(items, items[1:])]
    colours = [each.symbol().color().name() for each in items]
    return Scale(edges, [each.label() for each in items], colours) if items else None
