"""The layer of delineations, which is a stored format, and that of their uncertainty zones.

Only unit_a, unit_b, type, d_a and d_b are needed to read one; its lines are not read.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np
from qgis.core import (
    QgsEditorWidgetSetup,
    QgsGeometry,
    QgsPointXY,
    QgsSingleSymbolRenderer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import Qt

from ....core.methods.soilmap.classification import Classification
from ....core.methods.soilmap.delineation import (
    ACCURATE,
    GRADUAL_DIFFERENT,
    GRADUAL_SIMILAR,
    INACCURATE,
    TYPES,
    Delineation,
)
from ....core.methods.soilmap.unit_map import UnitMap
from ....core.parsing.labels import clean_label
from ....core.parsing.numbers import read_numbers
from ....core.runtime import InputError, examples, tr
from ...reading.frame import Frame, line_geometry
from ...reading.inputs import Source, is_null
from ...reading.polygons import repaired
from ...writing import palettes, styles
from ...writing.tables import Row, make_fields

TYPE_COLOURS = {
    ACCURATE: "#000000",
    INACCURATE: palettes.CLASSES[3],
    GRADUAL_SIMILAR: palettes.CLASSES[5],
    GRADUAL_DIFFERENT: palettes.CLASSES[8],
}
_NEEDED = {"unit_a": str, "unit_b": str, "type": str, "d_a": float, "d_b": float}
# Metres in the unit of d_a and d_b, which a reprojection of the layer would not change.
_UNIT = "d_unit_m"
_FURTHER = {"z_a": float, "z_b": float, "n_a": int, "n_b": int, "basis": str, _UNIT: float}


def geometry_of(delineation: Delineation) -> QgsGeometry:
    lines = QgsGeometry.collectGeometry([line_geometry(path) for path in delineation.line.paths()])
    merged = lines.mergeLines()
    merged = lines if merged.isNull() else merged
    merged.convertToMultiType()
    return merged


def line_layer(classification: Classification, frame: Frame, field: str) -> dict[str, Any]:
    """The arguments that make it. The levels z_a and z_b are in the units of the field."""

    def row(each: Delineation) -> Row:
        levels = classification.survey.transform.inverse(np.array([each.ramp.z_a, each.ramp.z_b]))
        further = *levels.tolist(), *each.evidence.counts, each.basis, frame.metres_per_unit
        return geometry_of(each), [*_needed(each), *further]

    return {
        "title": tr("{field} delineations").format(field=field),
        "fields": make_fields({**_NEEDED, **_FURTHER}),
        "rows": map(row, classification.delineations),
        "wkb_type": QgsWkbTypes.Type.MultiLineString,
        "crs": frame.crs,
    }


def delineation_style(layer: Any) -> None:
    """Lines by type, and a list of the types for editing."""
    classes = [(kind, tr(title), TYPE_COLOURS[kind]) for kind, title in TYPES.items()]
    styles.categorised("type", classes, 0.7)(layer)
    choices = [{tr(title): kind} for kind, title in TYPES.items()]
    layer.setEditorWidgetSetup(
        layer.fields().lookupField("type"), QgsEditorWidgetSetup("ValueMap", {"map": choices})
    )
    if layer.isSpatial():
        dashes = {GRADUAL_SIMILAR: Qt.PenStyle.DotLine, GRADUAL_DIFFERENT: Qt.PenStyle.DashLine}
        for kind, dash in dashes.items():
            symbol = styles.symbol(layer, TYPE_COLOURS[kind], 0.7)
            symbol.symbolLayer(0).setPenStyle(dash)
            layer.renderer().updateCategorySymbol(list(TYPES).index(kind), symbol)


def zone_layer(classification: Classification, frame: Frame, field: str) -> dict[str, Any]:
    return {
        "title": tr("{field} uncertainty zones").format(field=field),
        "fields": make_fields(_NEEDED),
        "rows": zone_rows(classification.delineations, classification.survey.unit_map),
        "wkb_type": QgsWkbTypes.Type.MultiPolygon,
        "crs": frame.crs,
    }


def zone_rows(delineations: Sequence[Delineation], unit_map: UnitMap) -> Iterator[Row]:
    """For each inaccurate delineation, the land of its two units between d_a and d_b."""

    @cache
    def land(unit: str) -> QgsGeometry:
        rings = (
            [[QgsPointXY(*vertex) for vertex in ring.tolist()] for ring in polygon]
            for polygon in unit_map.polygons[unit]
        )
        return QgsGeometry.unaryUnion([QgsGeometry.fromPolygonXY(each) for each in rings])

    for each in delineations:
        if each.type != INACCURATE:
            continue
        line, d_a, d_b, sides = geometry_of(each), each.ramp.d_a, each.ramp.d_b, []
        for unit, near, far in ((each.unit_a, -d_b, -d_a), (each.unit_b, d_a, d_b)):
            if far > 0:
                band = line.buffer(far, 8)
                band = band.difference(line.buffer(near, 8)) if near > 0 else band
                sides.append(repaired(band.intersection(land(unit)))[0])
        zone = QgsGeometry.unaryUnion([side for side in sides if side is not None])
        if not zone.isEmpty():
            zone.convertToMultiType()
            yield zone, _needed(each)


def zone_style(layer: Any) -> None:
    if layer.isSpatial():
        symbol = styles.symbol(layer, TYPE_COLOURS[INACCURATE])
        symbol.symbolLayer(0).setStrokeStyle(Qt.PenStyle.NoPen)
        symbol.setOpacity(0.3)
        layer.setRenderer(QgsSingleSymbolRenderer(symbol))


def read_delineations(source: Source, frame: Frame) -> list[tuple[Any, ...]]:
    """A feature with an empty type is left to the samples, as are empty limits."""
    missing = [name for name in _NEEDED if source.fields.lookupField(name) < 0]
    if missing:
        raise InputError(
            tr("The layer '{layer}' has no field '{field}'.").format(
                layer=source.name, field=missing[0]
            ),
            tr("Delineations need the fields {fields}.").format(fields=", ".join(_NEEDED)),
        )
    features = list(source.features())

    def column(name: str) -> list[Any]:
        index = source.fields.lookupField(name)
        entries = (feature.attribute(index) if index >= 0 else None for feature in features)
        return [None if is_null(entry) else entry for entry in entries]

    def numbers(name: str) -> np.ndarray:
        found = read_numbers(column(name), name)
        unreadable = found.unreadable | found.below | found.above
        if unreadable.any():
            shown = examples(
                [f"'{entry}'" for entry, bad in zip(column(name), unreadable) if bad], 3
            )
            cause = tr("The field '{field}' does not hold numbers: its values include {values}.")
            raise InputError(
                cause.format(field=name, values=shown), tr("Give a number, or leave it empty.")
            )
        return found.values

    factors = numbers(_UNIT) / (frame.metres_per_unit or math.nan)
    factors[np.isnan(factors) | (factors <= 0)] = 1
    labels = (map(clean_label, column(name)) for name in ("unit_a", "unit_b", "type"))
    limits = ((numbers(name) * factors).tolist() for name in ("d_a", "d_b"))
    return [
        (unit_a, unit_b, "_".join(kind.lower().replace("-", " ").split()), d_a, d_b)
        for unit_a, unit_b, kind, d_a, d_b in zip(*labels, *limits)
        if kind
    ]


def _needed(each: Delineation) -> list[Any]:
    return [each.unit_a, each.unit_b, each.type, each.ramp.d_a, each.ramp.d_b]
