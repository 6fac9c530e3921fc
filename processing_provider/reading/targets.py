"""The points or polygons at which estimates are wanted."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsWkbTypes

from ...core.runtime import InputError, Note, Progress, features_warning, tr
from ...core.space.grid import Bounds, bounds_around
from ...core.space.polygons import Polygon
from .frame import Frame
from .inputs import Source
from .points import point_parts, require_points
from .polygons import bounds_of, projected, reading_notes, repaired, rings_of


@dataclass(frozen=True, eq=False)
class Targets:
    """Every feature, in the working CRS. `usable` lists those with a place in `points` or `areas`.

    A multipoint of several points becomes a feature for each.
    """

    features: list[QgsFeature]
    wkb_type: Any
    usable: np.ndarray
    points: np.ndarray
    areas: list[list[Polygon]]
    bounds: Bounds
    notes: tuple[Note, ...]

    def repeated(self, count: int) -> Targets:
        """With each feature `count` times in a row, as for the layers of a prediction."""
        features = [feature for feature in self.features for _ in range(count)]
        usable = (self.usable[:, None] * count + np.arange(count)).ravel()
        return replace(self, features=features, usable=usable)


def read_targets(source: Source, frame: Frame, progress: Progress) -> Targets:
    polygons = source.dimension == 2
    if source.dimension == 1:
        raise InputError(
            tr("The targets '{layer}' are lines.").format(layer=source.name),
            tr("Make points with 'Points along geometry', or polygons with 'Buffer'."),
        )
    if not polygons:
        require_points(source)
    transform = frame.transform_from(source.crs)
    features: list[QgsFeature] = []
    usable: list[int] = []
    boxes: list[Bounds] = []
    areas, mended, empty = [], [], []
    for feature in source.features():
        progress.check()
        geometry = projected(feature.geometry(), transform)
        shapes = []
        if polygons:
            valid, invalid = repaired(geometry)
            if valid is not None:
                shapes = [geometry]
                areas.append(rings_of(valid))
                mended += [feature.id()] * invalid
        else:
            parts = geometry.asGeometryCollection() if point_parts(geometry) else []
            shapes = [part for part in parts if np.isfinite(point_parts(part) or np.nan).all()]
            for shape in shapes if geometry.isMultipart() else ():
                shape.convertToMultiType()
        if not shapes:
            empty.append(feature.id())
        usable += range(len(features), len(features) + len(shapes))
        boxes += map(bounds_of, shapes)
        for shape in shapes or [geometry]:
            features.append(QgsFeature(feature))
            features[-1].setGeometry(shape)
    if not usable:
        raise InputError(
            tr("The layer '{layer}' has no point or polygon to estimate.").format(
                layer=source.name
            ),
            tr("Check its filter, its selection and its CRS."),
        )
    text = tr("Targets in '{layer}' without a place, left empty: {count} (feature ids {ids}).")
    notes = *reading_notes(source, frame, mended), *features_warning(text, empty, layer=source.name)
    corners = np.reshape(boxes, (-1, 2))
    kind = (
        QgsWkbTypes.multiType(source.wkb_type)
        if any(each.geometry().isMultipart() for each in features)
        else source.wkb_type
    )
    centres = (corners[::2] + corners[1::2]) / 2
    return Targets(features, kind, np.array(usable), centres, areas, bounds_around(corners), notes)
