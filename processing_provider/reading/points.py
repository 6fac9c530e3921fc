"""A point layer as a table, and a table as a point layer."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFields,
    QgsGeometry,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime, QVariant

from ...core.parsing.books import require_rows
from ...core.parsing.footers import without_summaries
from ...core.parsing.headers import coordinate_pairs
from ...core.parsing.joins import down_profiles
from ...core.parsing.roles import DEPTH, FLAG, LIMIT, names_a_sampling_day, names_units, role_named
from ...core.parsing.sheets import with_cell_units, without_units_row
from ...core.parsing.table import Sheet
from ...core.runtime import SILENT, InputError, Progress, tr
from ..writing.tables import make_fields
from .frame import point_geometry
from .inputs import Source
from .point_columns import Columns, read_columns
from .polygons import repaired

# Of a layer with more cells, only the columns that matter to the run are read.
_MOST_CELLS = 300_000
_PLAIN = {float, int, str, bool, type(None)}


class _Shown(str):
    """The text of a date or the like, which is written back as its `original`."""

    original: Any


def plain_entry(value: Any) -> Any:
    """A number, a text or None."""
    if type(value) in _PLAIN or type(value) is QVariant:
        return None if type(value) is QVariant else value
    dated = isinstance(value, (QDate, QDateTime, QTime))
    shown = _Shown(value.toString(Qt.DateFormat.ISODate) if dated else value)
    shown.original = value
    return shown or None


def require_points(source: Source, or_polygons: bool = False) -> None:
    if not source.has_geometry:
        raise InputError(
            tr("The layer '{layer}' is a table without geometry.").format(layer=source.name),
            tr("Make points of it first, with 'Read a laboratory sheet'."),
        )
    if source.dimension and not (or_polygons and source.dimension == 2):
        raise InputError(
            tr("The layer '{layer}' holds lines or polygons, not points.").format(
                layer=source.name
            ),
            tr("Choose a point layer, or make one with 'Centroids'."),
        )


def point_parts(geometry: QgsGeometry) -> list[tuple[float, float]]:
    if geometry.type() != QgsWkbTypes.GeometryType.PointGeometry:
        return []
    return [(vertex.x(), vertex.y()) for vertex in geometry.vertices()]


def read_layer(
    source: Source,
    wanted: Sequence[str] | None = None,
    progress: Progress = SILENT,
    polygons: bool = False,
) -> Sheet:
    """A row for each point, with at least the `wanted` fields. `polygons` give their centroids.

    The points of a multipoint repeat its id and its attributes.
    """
    require_points(source, polygons)
    names = every = source.fields.names()
    if wanted is not None and source.count * len(names) > _MOST_CELLS:
        asked = set(map(source.fields.lookupField, wanted))
        names = [
            field.name()
            for at, field in enumerate(source.fields)
            if at in asked
            or names_units(field.name())
            or role_named(field.name()) in (DEPTH, FLAG, LIMIT)
            or (field.isNumeric() and names_a_sampling_day(field.name()))
        ]
    plain = source.file and not source.dimension
    found = (
        read_columns(source.file, names, source.count, progress) if plain and source.file else None
    )
    points, ids, entries = found or _read_features(source, names, progress)
    columns, unread = dict(zip(names, entries)), tuple(e for e in every if e not in names)
    sheet = Sheet(
        columns, ids, source.name, source.units, has_types=True, unread=unread, points=points
    )
    require_rows(sheet)
    sheet = without_units_row(sheet)
    if len(sheet) * len(every) <= _MOST_CELLS and coordinate_pairs(every) and not source.dimension:
        # It was made of a sheet, whose row of means became a point too.
        sheet = without_summaries(sheet)
    return down_profiles(with_cell_units(sheet), np.isnan(sheet.points[:, 0]))


def _read_features(source: Source, fields: Sequence[str], progress: Progress) -> Columns:
    columns: list[list[Any]] = [[] for _ in fields]
    readers = [(source.field_index(name), column.append) for name, column in zip(fields, columns)]
    east, north, ids = array("d"), array("d"), array("q")
    # One feature, filled again and again, is quicker than a new one for each row.
    features, feature = source.features([index for index, _ in readers]), QgsFeature()
    due = 0
    while features.nextFeature(feature):
        if len(ids) >= due:
            due = len(ids) + 4096
            progress.update(len(ids) / max(source.count, len(ids) + 1))
        try:
            point = feature.geometry().asPoint()
            east.append(point.x())
            north.append(point.y())
        except (TypeError, ValueError):
            geometry = feature.geometry()
            if source.dimension and (area := repaired(geometry)[0]):
                geometry = area.centroid()
            for x, y in point_parts(geometry) or [(np.nan, np.nan)]:
                east.append(x)
                north.append(y)
        while len(ids) < len(east):
            ids.append(feature.id())
            for index, append in readers:
                value = feature.attribute(index)
                append(value if type(value) is float else plain_entry(value))
    progress.update(1)
    return np.column_stack([east, north]), np.array(ids), columns


def as_fields(sheet: Sheet, source: Source | None = None) -> tuple[QgsFields, list[list[Any]]]:
    """To write the table as a layer. That of a `source` keeps its own fields."""
    if source and sheet.has_types:
        return source.fields, list(map(sheet.attributes, source.fields.names()))
    typed = {name: sheet.typed(name) for name in sheet.columns}
    kinds = {name: each.kind for name, each in typed.items()}
    return make_fields(kinds), [each.values for each in typed.values()]


class TableSource(Source):
    """Stands in for a point layer. A file's feature ids are the numbers of its rows."""

    def __init__(self, sheet: Sheet, crs: QgsCoordinateReferenceSystem) -> None:
        self._sheet, self.name, self.crs, self.count = sheet, sheet.name, crs, len(sheet)
        self.wkb_type, self.file, self.units = QgsWkbTypes.Type.Point, None, dict(sheet.units)
        self.typed = {name: sheet.typed(name) for name in sheet.columns}
        self.fields = make_fields({name: each.kind for name, each in self.typed.items()})

    def features(self, fields: Sequence[int] | None = None) -> Iterator[QgsFeature]:
        columns = (each.values for each in self.typed.values())
        rows = zip(self._sheet.ids.tolist(), self._sheet.points.tolist(), zip(*columns))
        for number, point, row in rows:
            feature = QgsFeature(self.fields, number)
            feature.setGeometry(point_geometry(point))
            feature.setAttributes(list(row))
            yield feature
