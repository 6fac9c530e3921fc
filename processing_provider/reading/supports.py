"""The land over which samples were bulked: their own polygons, or those that they lie in."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...core.data.samples import Samples
from ...core.runtime import InputError, Note, Progress, features_warning, figure, tr
from ...core.space.bulks import Bulks
from .frame import Frame
from .inputs import Source
from .polygons import PolygonLayer, polygons_near, read_polygons, rings_of


@dataclass(frozen=True)
class Supports:
    """A layer of polygons, which may be the samples' `own` features."""

    source: Source
    own: bool = False
    # In repeated surveys a polygon is meant to hold several samples.
    revisited: bool = False


def with_supports(
    rows: Samples, supports: Supports, frame: Frame, progress: Progress
) -> tuple[Samples, list[Note]]:
    source = supports.source
    layer = read_polygons(source, frame)
    if supports.own:
        numbers = {feature.id(): number for number, feature in enumerate(layer.features)}
        owners = np.array([numbers.get(each, -1) for each in rows.ids.tolist()])
        notes: list[Note] = []
    else:
        owners, notes = _join(rows, layer, source.name, supports.revisited)
    rings = {each: rings_of(layer.geometries[each]) for each in set(owners.tolist()) - {-1}}
    bulks = Bulks.of([rings.get(*pair) for pair in zip(owners.tolist(), rows.points)], progress)
    text = tr(
        "{count} samples are bulked over polygons of '{layer}', typically {side} {unit} across, "
        "and {points} are taken at points."
    ).format(
        count=int(bulks.bulked.sum()),
        layer=source.name,
        side=figure(bulks.usual_side, 3),
        unit=frame.unit_in_prose,
        points=int((~bulks.bulked).sum()),
    )
    return replace(rows, points=bulks.centres, supports=bulks), [Note(text), *layer.notes, *notes]


def _join(
    rows: Samples, layer: PolygonLayer, name: str, revisited: bool
) -> tuple[np.ndarray, list[Note]]:
    """For each row the smallest polygon that it lies in, or −1."""
    found = list(polygons_near(rows.points, dict(enumerate(layer.geometries))))
    owners = np.array([around[0][1] if around else -1 for around in found])
    doubtful = rows.ids[[len(around) > 1 for around in found]].tolist()
    if (owners < 0).all():
        raise InputError(
            tr("No sample lies in a polygon of '{layer}'.").format(layer=name),
            tr("Put each bulked sample inside its polygon, and check the CRS of both."),
        )
    several = tr(
        "Samples in more than one polygon of '{layer}', given the smallest: {count} (feature ids "
        "{ids})."
    )
    sharing = tr(
        "Samples that share a polygon of '{layer}', averaged as repeats of its mean: {count} "
        "(feature ids {ids})."
    )
    shared = rows.ids[(owners >= 0) & (np.bincount(owners + 1)[owners + 1] > 1)].tolist()
    return owners, [
        *features_warning(several, doubtful, layer=name),
        *features_warning(sharing, [] if revisited else shared, layer=name),
    ]
