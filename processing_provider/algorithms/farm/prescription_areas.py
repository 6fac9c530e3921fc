"""A parcel cut into single polygons of one rate."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from qgis.core import QgsGeometry

from ....core.farm.rate_areas import merge_areas
from ....core.farm.rates import ParcelRates
from ....core.runtime import Progress
from ....core.space.grid import Grid
from ...reading.polygons import rings_of
from .cells import polygonised

Area = tuple[QgsGeometry, float]


def rate_areas(parcel: QgsGeometry, found: ParcelRates, progress: Progress) -> list[Area]:
    """They tile the parcel, and neighbours share every vertex, so reprojection opens no gap."""
    size = found.grid.cell_size
    # With a margin, so that no line of the cells runs along the outside of the parcel.
    rates = np.pad(found.rates, 1, "edge")
    grid = Grid(found.grid.west - size, found.grid.north + size, size, *rates.shape[::-1])
    classes = np.unique(rates, return_inverse=True)[1].reshape(rates.shape) + 1
    shapes = [parcel, *polygonised(classes, grid).values()]
    lines = QgsGeometry.unaryUnion([QgsGeometry(each.constGet().boundary()) for each in shapes])
    engine = QgsGeometry.createGeometryEngine(parcel.constGet())
    engine.prepareGeometry()
    faces, cells = [], []
    for face in QgsGeometry.polygonize([lines]).asGeometryCollection():
        inner = face.pointOnSurface()
        if engine.intersects(inner.constGet()):
            faces.append(face)
            cells.append((grid.north - inner.asPoint().y(), inner.asPoint().x() - grid.west))
    levels = rates[tuple((np.array(cells) // size).astype(int).T)]
    # The boundary may cut a corner off an area that was large enough.
    areas, least = np.array([each.area() for each in faces]), max(found.least_area, 1e-6 * size**2)
    pairs = _neighbours(faces)
    groups = merge_areas(areas.clip(1e-12 * least), levels, levels, pairs, least, progress)
    largest = {groups[each]: levels[each] for each in np.argsort(areas)}
    levels = np.array([largest[each] for each in groups])
    return [
        (part, rate)
        for rate in np.unique(levels).tolist()
        for part in QgsGeometry.unaryUnion(
            [faces[each] for each in np.flatnonzero(levels == rate)]
        ).asGeometryCollection()
        if part.area() > 1e-12 * parcel.area()
    ]


def amount_on(areas: Sequence[Area]) -> float:
    return math.fsum(shape.area() * rate for shape, rate in areas)


def _neighbours(faces: Sequence[QgsGeometry]) -> np.ndarray:
    """A column for each side that two faces share."""
    owners: dict[frozenset[tuple[float, ...]], int] = {}
    pairs = []
    for number, face in enumerate(faces):
        for ring in rings_of(face)[0]:
            corners = list(map(tuple, ring.tolist()))
            for side in zip(corners, corners[1:]):
                pairs.append((owners.setdefault(frozenset(side), number), number))
    return np.transpose(pairs)
