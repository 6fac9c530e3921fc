"""A layer of barriers, in the working CRS."""

from __future__ import annotations

import numpy as np

from ...core.data.samples import Samples
from ...core.runtime import (
    Note,
    Progress,
    examples,
    figure,
    tr,
    warning,
)
from ...core.space.barriers import Barriers
from .frame import Frame
from .inputs import Source
from .lines import read_lines
from .polygons import read_polygons, rings_of


def read_barriers(
    source: Source, frame: Frame, sites: Samples, progress: Progress
) -> tuple[Barriers, list[Note]]:
    if source.dimension == 2:
        layer = read_polygons(source, frame)
        polygons = [polygon for each in layer.geometries for polygon in rings_of(each)]
        lines, notes = dict[str, np.ndarray](), list(layer.notes)
    else:
        (lines, notes), polygons = read_lines(source, frame, progress), []
    barriers = Barriers(sites.points[~sites.strays], list(lines.values()), polygons, progress)
    text = tr(
        "Barriers: {count} segments of '{layer}' stop the correlation across them. The variogram "
        "uses only pairs that can see each other. Gaps narrower than {step} may count as closed."
    )
    facts = {"count": len(barriers.segments), "step": figure(barriers.step, 2)}
    notes.append(Note(text.format(layer=source.name, **facts)))
    ends, corners = barriers.segments, np.reshape(sites.bounds, (2, 2))
    if not ((ends.max(axis=1) >= corners[0]) & (ends.min(axis=1) <= corners[1])).all(axis=1).any():
        text = tr("No barrier of '{layer}' runs among the samples. Check its CRS and its filter.")
        notes.append(warning(text.format(layer=source.name)))
    if inside := barriers.in_polygons.sum():
        text = tr(
            "{count} samples lie in polygons of '{layer}' (feature ids {ids}). Each such polygon "
            "is mapped from its own samples."
        )
        ids = examples(sites.ids[~sites.strays][barriers.in_polygons])
        notes.append(Note(text.format(count=inside, layer=source.name, ids=ids)))
    return barriers, notes
