"""Parcels as named polygons."""

from __future__ import annotations

import re
from collections.abc import Mapping

from qgis.core import QgsGeometry

from ...core.parsing.labels import clean_label, clean_labels
from ...core.runtime import Note, examples, tr
from ..framework.job import Intake
from .frame import Frame
from .inputs import is_null
from .polygons import PolygonLayer, read_polygons, repaired


def read_parcel_polygons(intake: Intake, frame: Frame) -> dict[str, QgsGeometry]:
    """PARCELS by their names, in natural order."""
    polygons = read_polygons(intake.inputs.source("PARCELS"), frame, intake.progress.part(0))
    intake.record(*polygons.notes)
    return name_polygons(intake, "PARCELS", polygons)


def name_polygons(intake: Intake, layer: str, polygons: PolygonLayer) -> dict[str, QgsGeometry]:
    """By PARCEL_FIELD, or by a field that tells them apart. Those of one name are joined."""
    source = intake.inputs.source(layer)

    def entries(field: str) -> list[object]:
        return [None if is_null(each[field]) else each[field] for each in polygons.features]

    def tells_apart(field: str) -> bool:
        texts = [clean_label(each) for each in entries(field) if isinstance(each, str)]
        return len(set(texts) - {""}) == len(polygons.features) and max(map(len, texts)) <= 40

    given, known = intake.text("PARCEL_FIELD"), source.fields.names()
    field = source.field_name(given) if given else next(filter(tells_apart, known), "")
    named = tr("The parcels are named by the field '{field}'.").format(field=field)
    intake.explain(Note(named if field else tr("The parcels are named by their feature ids.")))
    names, notes = clean_labels(entries(field) if field else [e.id() for e in polygons.features])
    intake.record(*notes)
    parts: dict[str, list[QgsGeometry]] = {}
    for name, feature, geometry in zip(names.tolist(), polygons.features, polygons.geometries):
        parts.setdefault(name or f"#{feature.id()}", []).append(geometry)
    if joined := [name for name, each in parts.items() if len(each) > 1]:
        text = tr("Polygons of the same name are mapped as one parcel: {names}.")
        intake.inform(text.format(names=examples(joined)))
    return {name: QgsGeometry.unaryUnion(parts[name]) for name in sorted(parts, key=natural_order)}


def natural_order(name: str) -> list[object]:
    """Parcel 2 comes before parcel 10."""
    parts = re.split(r"(\d+)", name.casefold())
    return [int(part) if place % 2 else part for place, part in enumerate(parts)]


def without_overlaps(parcels: Mapping[str, QgsGeometry]) -> dict[str, QgsGeometry]:
    """Land in several parcels goes to the smallest, as samples do. One left without any is gone."""
    ranked, left = sorted(parcels, key=lambda name: parcels[name].area()), {}
    for rank, name in enumerate(ranked):
        own = parcels[name]
        smaller = [parcels[each] for each in ranked[:rank] if own.intersects(parcels[each])]
        left[name] = (
            repaired(own.difference(QgsGeometry.unaryUnion(smaller)))[0] if smaller else own
        )
    return {name: left[name] for name in parcels if left[name] is not None}
