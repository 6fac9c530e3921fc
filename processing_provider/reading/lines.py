"""Line layers, as vertices in the working CRS."""

from __future__ import annotations

import numpy as np

from ...core.runtime import InputError, Note, Progress, features_warning, tr
from .frame import Frame
from .inputs import Source
from .polygons import crs_notes, projected


def read_lines(
    source: Source, frame: Frame, progress: Progress
) -> tuple[dict[str, np.ndarray], list[Note]]:
    """Named by feature id. Parts that do not join end to end are lines of their own."""
    transform, lines, empty = frame.transform_from(source.crs), {}, []
    for feature in source.features([]) if source.dimension == 1 else ():
        progress.check()
        geometry = projected(feature.geometry(), transform)
        if geometry.isNull() or not 0 < geometry.length() < np.inf:
            empty.append(feature.id())
            continue
        geometry.convertToStraightSegment()
        joined = geometry.mergeLines() if geometry.constGet().partCount() > 1 else geometry
        parts = [part for part in joined.asGeometryCollection() if part.length() > 0]
        for number, part in enumerate(parts, 1):
            name = f"{feature.id()}-{number}" if len(parts) > 1 else str(feature.id())
            lines[name] = np.array([(vertex.x(), vertex.y()) for vertex in part.vertices()])
    if not lines:
        raise InputError(
            tr("The layer '{layer}' has no line with a length.").format(layer=source.name),
            tr("Check its kind of geometry, its filter, its selection and its CRS."),
        )
    text = tr("Features of '{layer}' without a length: {count} (feature ids {ids}).")
    return lines, [
        *crs_notes(source.name, source.crs, frame),
        *features_warning(text, empty, layer=source.name),
    ]
