"""Polygon layers, repaired and in the working CRS; and masks made of them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from osgeo import gdal, ogr
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsRectangle,
    QgsSpatialIndex,
    QgsWkbTypes,
)

from ...core.runtime import SILENT, InputError, Note, Progress, features_warning, tr, warning
from ...core.space.grid import Bounds, Grid, Tile, bounds_around
from ...core.space.polygons import Polygon
from .frame import Frame
from .inputs import Source

Key = TypeVar("Key", int, str)


@dataclass(frozen=True, eq=False)
class PolygonLayer:
    """The features that have an area, each with its valid, flat geometry in the working CRS."""

    features: list[QgsFeature]
    geometries: list[QgsGeometry]
    notes: tuple[Note, ...]

    @property
    def bounds(self) -> Bounds:
        return bounds_around(np.reshape([bounds_of(each) for each in self.geometries], (-1, 2)))


def bounds_of(geometry: QgsGeometry) -> Bounds:
    box = geometry.boundingBox()
    return box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()


def projected(geometry: QgsGeometry, transform: QgsCoordinateTransform | None) -> QgsGeometry:
    """A transformed copy; a null geometry where that is impossible."""
    result = QgsGeometry(geometry)
    try:
        if transform is not None and not result.isNull():
            result.transform(transform)
    except QgsCsException:
        return QgsGeometry()
    return result


def repaired(geometry: QgsGeometry) -> tuple[QgsGeometry | None, bool]:
    """The valid polygons in a geometry, if they have any area, and whether it needed repair."""
    if geometry.isNull() or geometry.isEmpty():
        return None, False
    result = QgsGeometry(geometry.constGet().segmentize())
    result.get().dropZValue()
    result.get().dropMValue()
    invalid = not result.isGeosValid()
    if invalid:
        result = result.makeValid()
    kind = QgsWkbTypes.GeometryType.PolygonGeometry
    if QgsWkbTypes.flatType(result.wkbType()) == QgsWkbTypes.Type.GeometryCollection:
        result.convertGeometryCollectionToSubclass(kind)
    return result if result.type() == kind and 0 < result.area() < np.inf else None, invalid


def rings_of(geometry: QgsGeometry) -> list[Polygon]:
    parts = geometry.asMultiPolygon() if geometry.isMultipart() else [geometry.asPolygon()]
    return [
        [np.array([(point.x(), point.y()) for point in ring]) for ring in part if ring]
        for part in parts
        if part
    ]


def polygons_near(
    points: np.ndarray, geometries: Mapping[Key, QgsGeometry], reach: float = 0.0
) -> Iterator[list[tuple[float, Key]]]:
    """For each point, distances and keys of those within reach: nearest, then smallest, first."""
    index, listed = QgsSpatialIndex(), list(geometries.items())
    for number, (_, geometry) in enumerate(listed):
        index.addFeature(number, geometry.boundingBox())
    for x, y in points.tolist():
        point = QgsGeometry.fromPointXY(QgsPointXY(x, y))
        box = QgsRectangle(x - reach, y - reach, x + reach, y + reach)
        boxed = (listed[number] for number in index.intersects(box))
        ranked = sorted((each.distance(point), each.area(), key) for key, each in boxed)
        yield [(distance, key) for distance, _, key in ranked if distance <= reach]


def read_polygons(source: Source, frame: Frame, progress: Progress = SILENT) -> PolygonLayer:
    transform = frame.transform_from(source.crs)
    features, geometries, mended, empty = [], [], [], []
    for feature in source.features():
        progress.advance(1 / max(source.count, 1))
        geometry, invalid = repaired(projected(feature.geometry(), transform))
        if geometry is None:
            empty.append(feature.id())
            continue
        if invalid:
            mended.append(feature.id())
        features.append(feature)
        geometries.append(geometry)
    if not geometries:
        raise InputError(
            tr("The layer '{layer}' has no polygon with an area.").format(layer=source.name),
            tr("Choose a polygon layer, and check its filter, its selection and its CRS."),
        )
    text = tr("Features of '{layer}' without an area: {count} (feature ids {ids}).")
    notes = *reading_notes(source, frame, mended), *features_warning(text, empty, layer=source.name)
    return PolygonLayer(features, geometries, notes)


def reading_notes(source: Source, frame: Frame, mended: Sequence[int]) -> tuple[Note, ...]:
    """On the layer's CRS, and on the features that were repaired."""
    text = tr("Invalid polygons of '{layer}', repaired: {count} (feature ids {ids}).")
    return *crs_notes(source.name, source.crs, frame), *features_warning(
        text, mended, layer=source.name
    )


def crs_notes(layer: str, crs: QgsCoordinateReferenceSystem, frame: Frame) -> tuple[Note, ...]:
    """Discloses the assumption made when only one side has a CRS."""
    if crs.isValid() == frame.home.isValid():
        return ()
    text = tr("Of '{layer}' and the samples only one has a CRS; they are taken to share it.")
    return (warning(text.format(layer=layer)),)


def memory_store() -> ogr.DataSource:
    # GDAL 3.11 merged the vector driver into MEM.
    merged = int(gdal.VersionInfo()) >= 3110000
    return ogr.GetDriverByName("MEM" if merged else "Memory").CreateDataSource("")


class PolygonMask:
    """Marks the cells of a tile whose centres lie in any of the polygons."""

    def __init__(self, geometries: Sequence[QgsGeometry], grid: Grid) -> None:
        self._grid = grid
        self._store = memory_store()
        self._layer = self._store.CreateLayer("mask")
        for geometry in geometries:
            feature = ogr.Feature(self._layer.GetLayerDefn())
            feature.SetGeometry(ogr.CreateGeometryFromWkb(bytes(geometry.asWkb())))
            self._layer.CreateFeature(feature)

    def __call__(self, tile: Tile) -> np.ndarray:
        size = self._grid.cell_size
        west, north = self._grid.west + tile.column * size, self._grid.north - tile.row * size
        raster = gdal.GetDriverByName("MEM").Create("", tile.columns, tile.rows)
        raster.SetGeoTransform((west, size, 0, north, 0, -size))
        self._layer.SetSpatialFilterRect(
            west, north - tile.rows * size, west + tile.columns * size, north
        )
        # Neither has a CRS, on purpose; GDAL would warn of it for each tile.
        gdal.PushErrorHandler("CPLQuietErrorHandler")
        try:
            gdal.RasterizeLayer(raster, [1], self._layer, burn_values=[1])
        finally:
            gdal.PopErrorHandler()
        return raster.ReadAsArray().astype(bool)
