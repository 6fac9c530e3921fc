"""A polygon layer as a soil map: labels cleaned, slivers dropped and overlaps settled."""

from __future__ import annotations

import math

from qgis.core import QgsGeometry, QgsSpatialIndex

from ....core.methods.soilmap.fitting import SoilMap
from ....core.methods.soilmap.unit_map import gap_tolerance
from ....core.parsing.labels import clean_labels
from ....core.runtime import (
    InputError,
    LimitError,
    Note,
    Progress,
    examples,
    figure,
    tr,
    warning,
)
from ....core.space.polygons import Polygon
from ...reading.inputs import Source, is_null
from ...reading.polygons import read_polygons, repaired, rings_of
from ...reading.survey import Survey

MOST_UNITS = 2000
# Area over that of a circle with the same perimeter.
_SLIVER_ROUNDNESS = 0.1


def read_soil_map(
    source: Source, field: str, survey: Survey, tolerance: float | None, progress: Progress
) -> tuple[SoilMap, list[Note]]:
    """Each unit's polygons in the working CRS."""
    if not field:
        raise InputError(
            tr("The soil map has no unit field."), tr("Choose the field that names its units.")
        )
    index, tolerance = source.field_index(field), gap_tolerance(survey.samples, tolerance)
    layer = read_polygons(source, survey.frame, progress.part(0.5))
    entries = (feature.attribute(index) for feature in layer.features)
    cleaned, label_notes = clean_labels(None if is_null(each) else each for each in entries)
    labels, ids = cleaned.tolist(), [feature.id() for feature in layer.features]
    _require_units(set(labels) - {""}, field)
    parts = [
        (number, part)
        for number, geometry in enumerate(layer.geometries)
        for part in (geometry.asGeometryCollection() if labels[number] else ())
    ]
    thin = [_is_sliver(part, tolerance) for _, part in parts]
    thin = [False] * len(parts) if all(thin) else thin
    slivers = [ids[number] for (number, _), sliver in zip(parts, thin) if sliver]
    parts = [part for part, sliver in zip(parts, thin) if not sliver]
    settled, overlapping = _without_overlaps([part for _, part in parts], progress.rest())
    units: dict[str, list[Polygon]] = {}
    for (number, _), geometry in zip(parts, settled):
        if geometry is not None:
            units.setdefault(labels[number], []).extend(rings_of(geometry))
    text = tr("'{layer}': {units} units in {count} polygons. Gaps up to {width} wide are closed.")
    count = sum(map(len, units.values()))
    facts = {"units": len(units), "count": count, "width": figure(tolerance, 2)}
    notes = [Note(text.format(layer=source.name, **facts)), *layer.notes, *label_notes]
    for found, text in (
        (
            [each for each, label in zip(ids, labels) if not label],
            tr("Polygons without a unit, taken as unmapped: {count} (feature ids {ids})."),
        ),
        (slivers, tr("Slivers, taken as gaps: {count} (feature ids {ids}).")),
        (
            [ids[parts[place][0]] for place in overlapping],
            tr("Polygons that yield an overlap to a smaller one: {count} (feature ids {ids})."),
        ),
    ):
        if found:
            shown = examples(list(dict.fromkeys(found)))
            notes.append(warning(text.format(count=len(found), ids=shown)))
    return units, notes


def _require_units(units: set[str], field: str) -> None:
    remedy = tr("Choose the field that names each polygon's soil unit.")
    if not units:
        raise InputError(
            tr("The field '{field}' is empty in every polygon.").format(field=field), remedy
        )
    if len(units) > MOST_UNITS:
        cause = tr("The field '{field}' names more than {limit} units.")
        raise LimitError(cause.format(field=field, limit=MOST_UNITS), remedy)


def _is_sliver(part: QgsGeometry, tolerance: float) -> bool:
    area, perimeter = part.area(), part.length()
    thin = 4 * math.pi * area < _SLIVER_ROUNDNESS * perimeter**2
    return thin and 2 * area < tolerance * perimeter / 2


def _without_overlaps(
    parts: list[QgsGeometry], progress: Progress
) -> tuple[list[QgsGeometry | None], list[int]]:
    """The smaller polygon keeps an overlap: it is the inclusion. Also, who lost more than
    rounding.
    """
    index, areas = QgsSpatialIndex(), [part.area() for part in parts]
    settled: list[QgsGeometry | None] = [None] * len(parts)
    losers = []
    for place in progress.each(sorted(range(len(parts)), key=areas.__getitem__)):
        part = parts[place]
        engine = QgsGeometry.createGeometryEngine(part.constGet())
        engine.prepareGeometry()
        rivals = [
            parts[other]
            for other in index.intersects(part.boundingBox())
            if engine.intersects(parts[other].constGet())
        ]
        index.addFeature(place, part.boundingBox())
        # One overlay with them all is far quicker than a test of each for more than touching.
        rest = part.difference(QgsGeometry.unaryUnion(rivals)) if rivals else part
        if rest.lastError() or rest.area() >= areas[place] * (1 - 1e-12):
            settled[place] = part
            continue
        settled[place] = repaired(rest)[0]
        if rest.area() < areas[place] * (1 - 1e-6):
            losers.append(place)
    return settled, sorted(losers)
