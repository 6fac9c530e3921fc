"""Zones as polygons, which end at their parcel's own boundary and not at its cells'."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from qgis.core import QgsGeometry
from scipy import ndimage

from ....core.farm.zoned_parcels import ZonedFarm
from ....core.space.grid import Grid
from ...reading.frame import Frame
from ...reading.map_stack import MapStack
from ...reading.polygons import repaired
from ...writing import palettes
from ...writing.scales import Scale
from .cells import polygonised

# Cells by which zones grow to reach the boundary, also in its corners.
_GROWTH = 2

# For each parcel, a multipolygon for each of its zones.
ZoneShapes = dict[str, list[QgsGeometry]]


def zone_shapes(maps: MapStack, farm: ZonedFarm) -> ZoneShapes:
    shapes, size = {}, maps.grid.cell_size
    for name, parcel in farm.parcels.items():
        boundary, classes = maps.parcels.get(name), np.pad(parcel.zones.classes, _GROWTH)
        row, column = (each.start - _GROWTH for each in parcel.window)
        corner = maps.grid.west + column * size, maps.grid.north - row * size
        if boundary:
            gaps, nearest = ndimage.distance_transform_edt(classes == 0, return_indices=True)
            classes = classes[tuple(nearest)] * (gaps < _GROWTH + 0.5)
        found = polygonised(classes, Grid(*corner, size, *classes.shape[::-1])).values()
        shapes[name] = [_clipped(each, boundary) if boundary else each for each in found]
    return shapes


def areas_of(shapes: Sequence[QgsGeometry], frame: Frame) -> tuple[str, np.ndarray]:
    """The unit, which is hectares if there is a CRS, and each one's area."""
    areas, metres = np.array([each.area() for each in shapes]), frame.metres_per_unit
    return ("ha", areas * metres**2 / 1e4) if metres else ("", areas)


def zone_colours(labels: Sequence[str]) -> Sequence[str]:
    """Those of the polygons and their page."""
    return Scale.of_values(list(range(1, len(labels) + 1)), palettes.AMOUNTS, labels).colours


def _clipped(shape: QgsGeometry, boundary: QgsGeometry) -> QgsGeometry:
    inside = repaired(shape.intersection(boundary))[0] or shape
    inside.convertToMultiType()
    return inside
