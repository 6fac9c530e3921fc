"""The parcels: polygons, a column of the samples, or the whole survey as one."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from qgis.core import QgsGeometry

from ....core.data.outline import Outline
from ....core.data.repeats import lie_together
from ....core.data.samples import Samples, merge_coincident
from ....core.methods.kriging.layout import choose_cell_size, snapped
from ....core.parsing.labels import clean_names
from ....core.parsing.roles import names_a_parcel
from ....core.runtime import InputError, Note, amount, examples, features_warning, tr
from ....core.space.grid import Grid, round_step
from ...framework.job import Intake
from ...parameters import declare
from ...parameters.alignment import aligned_grid
from ...parameters.declare import Parameter
from ...reading.parcel_polygons import natural_order, read_parcel_polygons
from ...reading.polygons import PolygonMask, bounds_of, polygons_near
from ...reading.survey import Survey
from ...writing.rasters import MapArea
from .cells import polygonised

# Cells across a usual parcel, and the most across the largest.
_USUAL_CELLS, _MOST_CELLS = 64, 2000


@dataclass(frozen=True, eq=False)
class Parcel:
    name: str
    geometry: QgsGeometry
    area: MapArea


@dataclass(frozen=True, eq=False)
class Parcels:
    """`members` gives the parcel's name for a sample's id and place. `drawn` ones were given."""

    parcels: list[Parcel]
    members: dict[tuple[float, ...], str]
    drawn: bool

    def names_of(self, rows: Samples) -> np.ndarray:
        """Empty for a sample in no parcel."""
        return np.array([self.members.get(key, "") for key in _keys(rows)], dtype=str)


def parcel_parameters() -> list[Parameter]:
    return [
        declare.source(
            "PARCELS",
            tr("Parcels"),
            tr("Each polygon is mapped from the samples in it. Empty: the surveyed area."),
            [declare.POLYGONS],
            optional=True,
        ),
        declare.field(
            "PARCEL_FIELD",
            tr("Name of the parcels"),
            tr("Polygons of the same name are one parcel. Empty: a field that tells them apart."),
            "PARCELS",
            optional=True,
        ),
        declare.field(
            "GROUP_FIELD",
            tr("Parcel of each sample"),
            tr(
                "Without polygons: the samples' field that names their parcel. Empty: one called "
                "parcel, field or the like, if there is one."
            ),
            optional=True,
        ),
    ]


def read_group_field(intake: Intake, places: Survey) -> str:
    """The samples' field that names their parcels, if that is how they are given."""
    given = intake.text("GROUP_FIELD")
    if intake.inputs.optional_source("PARCELS"):
        if given:
            raise InputError(
                tr("The parcels are given both as polygons and by a field of the samples."),
                tr("Clear one of them."),
            )
        return ""
    if given := given or intake.text("PARCEL_FIELD"):
        return places.table.require(given)
    for name in filter(names_a_parcel, places.table.columns):
        labels = clean_names(places.table.entries(name))[0]
        if 1 < len(set(labels)) <= len(labels) / 2 and lie_together(labels, places.rows):
            intake.inform(tr("The parcels are named by the field '{field}'.").format(field=name))
            return name
    return ""


def read_parcels(intake: Intake, places: Survey, group_field: str) -> Parcels:
    """`places` holds every sample that has a place."""
    rows, drawn = places.rows, intake.inputs.optional_source("PARCELS") is not None
    if drawn:
        geometries = read_parcel_polygons(intake, places.frame)
        names = _locate(intake, rows, geometries, places.samples.spacing / 4)
    else:
        labels = (
            places.table.entries(group_field) if group_field else [places.layer or "1"] * len(rows)
        )
        names, notes = clean_names(labels)
        intake.record(*notes)
        geometries = _outlines(places, names)
        text = tr("Without polygons, a mean is that of the land among the samples and near them.")
        intake.explain(Note(text))
    if (names == "").all():
        raise InputError(
            tr("No sample lies in a parcel."), tr("Check the parcels, and the CRS of both layers.")
        )
    text = tr("In no parcel, and not used: {count} (feature ids {ids}).")
    intake.record(*features_warning(text, rows.ids[names == ""].tolist()))
    ordered = sorted(geometries, key=natural_order)
    if empty := [name for name in ordered if name not in names]:
        text = tr("Parcels without samples, which are not mapped: {count} ({names}).")
        intake.warn(text.format(count=len(empty), names=examples(empty)))
    grids = _grids(intake, places, [geometries[name] for name in ordered])
    clip = drawn or intake.choice("CLIP", (False, True))
    parcels = [
        Parcel(
            name, shape, MapArea(grid, places.frame, PolygonMask([shape], grid) if clip else None)
        )
        for name, shape, grid in zip(ordered, map(geometries.get, ordered), grids)
    ]
    return Parcels(parcels, dict(zip(_keys(rows), names.tolist())), drawn)


def _keys(rows: Samples) -> list[tuple[float, ...]]:
    return list(zip(rows.ids.tolist(), *rows.points.T.tolist()))


def _locate(
    intake: Intake, rows: Samples, geometries: dict[str, QgsGeometry], radius: float
) -> np.ndarray:
    """Each sample's parcel. A receiver errs, so one just outside goes to the nearest."""
    steps = intake.progress.part(0).each(range(len(rows)))
    found = [each for _, each in zip(steps, polygons_near(rows.points, geometries, radius))]
    near = rows.ids[[bool(each and each[0][0]) for each in found]].tolist()
    shared = rows.ids[[len(each) > 1 and not each[1][0] for each in found]].tolist()
    text = tr("Just outside a parcel, and given to the nearest: {count} (feature ids {ids}).")
    intake.record(*features_warning(text, near))
    text = tr("In several parcels, and given to the smallest: {count} (feature ids {ids}).")
    intake.record(*features_warning(text, shared))
    return np.array([each[0][1] if each else "" for each in found], dtype=str)


def _outlines(places: Survey, names: np.ndarray) -> dict[str, QgsGeometry]:
    """For each name, its samples' surveyed area, but for what is nearer to another's."""
    rows, outlines = places.rows, {}
    for name in sorted(set(names.tolist()) - {""}):
        own = merge_coincident(rows.take(names == name))[0]
        outline = Outline.of(own)
        border = outline.border if outline else places.samples.spacing
        west, south, east, north = own.bounds
        bounds = west - border, south - border, east + border, north + border
        grid = Grid.covering(bounds, (own.diagonal + 2 * border) / 250)
        centres = grid.centres()
        inside = outline.contains(centres) if outline else own.tree.query(centres)[0] <= border
        # A sample of this parcel may share its place with another's.
        inside &= own.tree.query(centres)[0] <= rows.tree.query(centres)[0] + grid.cell_size / 100
        outlines[name] = polygonised(inside, grid)[1]
    return outlines


def _grids(intake: Intake, places: Survey, geometries: Sequence[QgsGeometry]) -> list[Grid]:
    """All on one lattice."""
    boxes = [bounds_of(each) for each in geometries]
    if "ALIGN_TO" in intake.inputs.cells:
        return [aligned_grid(intake, places.frame, box, crop=len(boxes) > 1) for box in boxes]
    size = intake.optional_number("CELL_SIZE")
    if not size and len(boxes) == 1:
        size = choose_cell_size(boxes[0], places.samples)
    elif not size:
        usual = math.sqrt(np.median([each.area() for each in geometries]))
        longest = max(max(east - west, north - south) for west, south, east, north in boxes)
        size = round_step(max(usual / _USUAL_CELLS, 2 * longest / _MOST_CELLS))
    text = tr("All maps have cells of {size}, on one lattice.")
    intake.inform(text.format(size=amount(size, places.frame.unit, 8)))
    # The first call checks the size.
    return [Grid.covering(snapped(box, Grid.covering(box, size).cell_size), size) for box in boxes]
