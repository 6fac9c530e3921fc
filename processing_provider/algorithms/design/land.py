"""The land of a survey design: its area, less the margin and the exclusions."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from qgis.core import QgsGeometry

from ....core.runtime import InputError, examples, figure, tr
from ....core.surveys.design.region import Region
from ...framework.job import Intake
from ...parameters import declare
from ...parameters.declare import Parameter
from ...parameters.positive import positive
from ...reading.frame import Frame
from ...reading.parcel_polygons import name_polygons, without_overlaps
from ...reading.places import read_frame
from ...reading.polygons import bounds_of, crs_notes, projected, read_polygons, repaired, rings_of


@dataclass(frozen=True, eq=False)
class Land:
    """`whole` is the area to be mapped, and `open` the part of it where samples may be taken.

    So it is with each of any `parcels`, whose open parts are `open_parcels`.
    """

    frame: Frame
    whole: Region
    open: Region
    parcels: dict[str, Region] = field(default_factory=dict)
    open_parcels: dict[str, Region] = field(default_factory=dict)


def area_parameter(help_text: str, *, optional: bool = True) -> Parameter:
    return declare.source("MASK", tr("Area"), help_text, [declare.POLYGONS], optional=optional)


def access_parameters() -> list[Parameter]:
    """MARGIN, EXCLUDE and EXCLUDE_DISTANCE."""
    return [
        positive("MARGIN", tr("Edge margin"), tr("No sample lies nearer to the area's edge.")),
        declare.source(
            "EXCLUDE",
            tr("Exclusion areas"),
            tr("Ponds, yards, pipes and the like. They get no sample, but are still mapped."),
            [declare.ANY_GEOMETRY],
            optional=True,
        ),
        positive(
            "EXCLUDE_DISTANCE",
            tr("Distance from exclusions"),
            tr("No sample lies nearer to them. Needed if they are lines or points."),
        ),
    ]


def read_land(intake: Intake, frame: Frame | None = None, whole: QgsGeometry | None = None) -> Land:
    """MASK, or else `whole`, less the margin and the exclusions. MASK sets the default frame."""
    frame = frame or _frame_of_mask(intake)
    parcels = {}
    if whole is None:
        polygons = read_polygons(intake.inputs.source("MASK"), frame, intake.progress.part(0))
        intake.record(*polygons.notes)
        whole = QgsGeometry.unaryUnion(polygons.geometries)
        named = len(polygons.features) > 1 or intake.text("PARCEL_FIELD")
        if named and intake.declares("PARCEL_FIELD") and not intake.flag("AS_ONE"):
            parcels = without_overlaps(name_polygons(intake, "MASK", polygons))
    margin = intake.number("MARGIN")
    left = whole.buffer(-margin, 16) if margin else whole
    excluded = _exclusions(intake, frame, whole)
    left = repaired(left.difference(excluded) if excluded else left)[0]
    if left is None:
        raise InputError(
            tr("The area is too small: the margin and the exclusions leave nothing of it."),
            tr("Use a smaller margin or fewer exclusions. Distances are in the map's units."),
        )
    parts = {name: repaired(each.intersection(left))[0] for name, each in parcels.items()}
    if closed := [name for name, each in parts.items() if each is None]:
        text = tr("The margin and the exclusions leave no room for a sample in: {names}.")
        intake.warn(text.format(names=examples(closed)))
    regions = ({n: Region(rings_of(e)) for n, e in each.items() if e} for each in (parcels, parts))
    land = Land(frame, Region(rings_of(whole)), Region(rings_of(left)), *regions)
    if margin or excluded:
        text = tr("The margin and the exclusions leave {share} % of the area open to sampling.")
        intake.inform(text.format(share=figure(100 * land.open.area / land.whole.area, 3)))
    return land


def _frame_of_mask(intake: Intake) -> Frame:
    source = intake.inputs.source("MASK")
    own = Frame(source.crs, source.crs, intake.inputs.transform_context)
    boxes = [bounds_of(each) for each in read_polygons(source, own).geometries]
    frame, notes = read_frame(intake, np.reshape(boxes, (-1, 2)), source.crs)
    intake.record(*notes)
    return frame


def _exclusions(intake: Intake, frame: Frame, whole: QgsGeometry) -> QgsGeometry | None:
    source, distance = intake.inputs.optional_source("EXCLUDE"), intake.number("EXCLUDE_DISTANCE")
    if source is None:
        return None
    if source.dimension != 2 and not distance:
        raise InputError(
            tr("The exclusions '{layer}' have no area.").format(layer=source.name),
            tr("Give the distance to keep from them."),
        )
    intake.record(*crs_notes(source.name, source.crs, frame))
    transform, window = frame.transform_from(source.crs), whole.boundingBox().buffered(distance)
    parts = []
    for feature in source.features([]):
        intake.progress.check()
        shape = projected(feature.geometry(), transform)
        shape = repaired(shape)[0] if source.dimension == 2 else shape
        if shape and shape.boundingBox().intersects(window):
            # The chords of a buffer's arcs must not cut inside the distance.
            parts.append(shape.buffer(1.002 * distance, 16) if distance else shape)
    excluded = QgsGeometry.unaryUnion(parts) if parts else None
    if not excluded or not excluded.intersects(whole):
        intake.warn(tr("No exclusion of '{layer}' touches the area.").format(layer=source.name))
        return None
    return excluded
