"""The working CRS, in which distances are measured and outputs are written."""

from __future__ import annotations

import struct
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from osgeo import osr
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsGeometry,
    QgsPointXY,
    QgsUnitTypes,
)

from ...core.runtime import InputError, Note, figure, slices, tr, warning
from ..framework.lasting import make_crs, wgs84

_LINE_HEADER = struct.Struct("<BII")
# UTM's scale error stays under 0.2 % within this many degrees of the survey's middle.
_UTM_REACH = 3.0
# Of the GRS 80 ellipsoid.
_EQUATORIAL_RADIUS, _ECCENTRICITY_SQUARED = 6_378_137.0, 0.006_694_380_022_9


@dataclass(frozen=True)
class Frame:
    """`home` is the CRS of the first layer, which a layer without one is taken to share."""

    crs: QgsCoordinateReferenceSystem
    home: QgsCoordinateReferenceSystem
    context: QgsCoordinateTransformContext

    @property
    def unit(self) -> str:
        """The distance unit's abbreviation; empty for plain numbers."""
        return QgsUnitTypes.toAbbreviatedString(self.crs.mapUnits()) if self.metres_per_unit else ""

    @property
    def unit_in_prose(self) -> str:
        return self.unit or tr("map units")

    @cached_property
    def metres_per_unit(self) -> float | None:
        if not self.crs.isValid():
            return None
        return osr.SpatialReference(self.wkt).GetLinearUnits()

    @property
    def wkt(self) -> str:
        return self.crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED_GDAL)

    def transform_from(self, crs: QgsCoordinateReferenceSystem) -> QgsCoordinateTransform | None:
        source = crs if crs.isValid() else self.home
        if not source.isValid() or not self.crs.isValid() or source == self.crs:
            return None
        transform = QgsCoordinateTransform(source, self.crs, self.context)
        if not transform.isValid():
            raise InputError(
                tr("Coordinates cannot be converted from {source} to {target}.").format(
                    source=crs_name(source), target=crs_name(self.crs)
                ),
                tr("Check the CRS of each layer."),
            )
        return transform

    def project(self, points: np.ndarray, crs: QgsCoordinateReferenceSystem) -> np.ndarray:
        """From `crs` to the working CRS; not finite where that is impossible."""
        return transform_points(points, self.transform_from(crs))

    def unproject(self, points: np.ndarray, crs: QgsCoordinateReferenceSystem) -> np.ndarray:
        other = Frame(crs if crs.isValid() else self.home, self.crs, self.context)
        return other.project(points, self.crs)

    def stretch(self, place: np.ndarray) -> np.ndarray:
        """Short steps east and north over their true lengths; 1 where that is unknown."""
        metres, earth = self.metres_per_unit or 1.0, wgs84()
        try:
            ends = self.unproject(place + np.array([(0, 0), (100, 0), (0, 100)]) / metres, earth)
        except InputError:
            # A local grid has no place on the Earth.
            return np.ones(2)
        if not (self.crs.isValid() and np.isfinite(ends).all()):
            return np.ones(2)
        start, *others = _geocentric(ends)
        lengths = np.linalg.norm(others - start, axis=1)
        return 100 / np.where(lengths > 0, lengths, 100)


def _geocentric(places: np.ndarray) -> np.ndarray:
    """In metres. QGIS's own measure of distance would make a CRS for each ellipsoid, here."""
    longitude, latitude = np.radians(places).T
    radius = _EQUATORIAL_RADIUS / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2)
    across, up = radius * np.cos(latitude), radius * (1 - _ECCENTRICITY_SQUARED) * np.sin(latitude)
    return np.column_stack([across * np.cos(longitude), across * np.sin(longitude), up])


def crs_name(crs: QgsCoordinateReferenceSystem) -> str:
    return f"{crs.authid()} ({crs.description()})" if crs.authid() else crs.toProj()


def transform_points(points: np.ndarray, transform: QgsCoordinateTransform | None) -> np.ndarray:
    if transform is None or not len(points):
        return points
    if len(points) > 100_000:
        runs = slices(len(points), 100_000)
        return np.vstack([transform_points(points[run], transform) for run in runs])
    # As one line, all points cross into C++ in a single call.
    line = line_geometry(np.vstack([points, points[:1]]))
    try:
        line.transform(transform)
    except QgsCsException:
        if len(points) == 1:
            return np.full((1, 2), np.nan)
        return np.vstack([transform_points(half, transform) for half in np.array_split(points, 2)])
    return np.frombuffer(bytes(line.asWkb()), offset=_LINE_HEADER.size).reshape(-1, 2)[:-1].copy()


def point_geometry(place: Iterable[float]) -> QgsGeometry:
    return QgsGeometry.fromPointXY(QgsPointXY(*place))


def line_geometry(points: np.ndarray) -> QgsGeometry:
    line = QgsGeometry()
    line.fromWkb(_LINE_HEADER.pack(1, 2, len(points)) + points.astype("<f8").tobytes())
    return line


def choose_frame(
    points: np.ndarray,
    crs: QgsCoordinateReferenceSystem,
    target: QgsCoordinateReferenceSystem | None,
    context: QgsCoordinateTransformContext,
) -> tuple[Frame, list[Note]]:
    """The target CRS, else the layer's, else a metric projection around these points of it."""
    notes = []
    typical = np.abs(np.median(points, axis=0))
    if crs.isGeographic() and (typical > (360, 90)).any():
        raise InputError(
            tr(
                "The layer's CRS is {crs}, in degrees, but coordinates such as ({x}, {y}) are not "
                "longitude and latitude."
            ).format(crs=crs_name(crs), x=figure(points[0, 0], 8), y=figure(points[0, 1], 8)),
            tr("Assign the layer its true CRS, and check that x and y are not swapped."),
        )
    working = crs
    if target is not None and target.isValid():
        if target.isGeographic() or "+proj=geocent" in target.toProj():
            raise InputError(
                tr("The target CRS {crs} is not a map projection.").format(crs=crs_name(target)),
                tr("Choose a projected CRS, or leave it empty."),
            )
        working = target
    elif crs.isGeographic():
        working = _metric_projection(points)
        text = tr("The coordinates are longitude and latitude, so they are projected to {crs}.")
        notes.append(Note(text.format(crs=crs_name(working))))
    frame = Frame(working, crs if crs.isValid() else working, context)
    if not working.isValid():
        notes.append(
            Note(tr("The layer has no CRS: its coordinates are taken as plain distances."))
        )
    else:
        text = (
            tr("Distances and outputs are in {crs}, unit: {unit}.")
            if crs.isValid()
            else tr("The layer has no CRS, and is taken to be in {crs}, unit: {unit}.")
        )
        notes.append(Note(text.format(crs=crs_name(working), unit=frame.unit)))
    if not crs.isGeographic() and look_like_degrees(points, crs):
        notes.append(
            warning(
                tr(
                    "The coordinates look like degrees of longitude and latitude, but are not "
                    "labelled so. If they are, assign the layer a geographic CRS such as "
                    "EPSG:4326: distances are distorted otherwise."
                )
            )
        )
    elif working.isValid():
        notes += _distortion(frame, frame.project(np.median(points, axis=0)[None], crs)[0])
    return frame, notes


def _distortion(frame: Frame, place: np.ndarray) -> list[Note]:
    factor = max(frame.stretch(place).tolist(), key=lambda each: abs(np.log(each)))
    if abs(factor - 1) < 0.02 and frame.crs.authid() != "EPSG:3857":
        return []
    text = tr(
        "{crs} distorts distances: here by a factor of about {factor}. Set the target CRS to a "
        "local projection for true ranges and areas."
    )
    return [warning(text.format(crs=crs_name(frame.crs), factor=figure(factor, 3)))]


def look_like_degrees(points: np.ndarray, crs: QgsCoordinateReferenceSystem) -> bool:
    if (np.abs(points) > (360, 90)).any():
        return False
    # Without a CRS, small numbers are ordinary; a tight cluster far from the origin is not.
    span = np.ptp(points, axis=0).max()
    return bool(span < 20 if crs.isValid() else span < min(3, np.abs(points).max() / 10))


def _metric_projection(points: np.ndarray) -> QgsCoordinateReferenceSystem:
    # Relative to one point, so that a survey across the antimeridian stays whole.
    longitudes = (points[:, 0] - points[0, 0] + 180) % 360 - 180
    middle = np.median(longitudes)
    longitude, latitude = (points[0, 0] + middle + 180) % 360 - 180, np.median(points[:, 1])
    if np.quantile(np.abs(longitudes - middle), 0.95) <= _UTM_REACH and -80 < latitude < 84:
        zone = int((longitude + 180) // 6) % 60 + 1
        return make_crs(f"EPSG:{(32600 if latitude >= 0 else 32700) + zone}")
    centre = f"+lat_0={latitude:.1f} +lon_0={longitude:.1f}"
    return make_crs(f"PROJ:+proj=aeqd {centre} +datum=WGS84 +units=m +no_defs")
