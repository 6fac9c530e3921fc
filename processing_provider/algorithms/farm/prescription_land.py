"""The parcels of a prescription, each with the maps that its rule uses."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsGeometry

from ....core.farm.rate_needs import ParcelMaps, Rule
from ....core.farm.rate_rules import SavedRule
from ....core.model.kriging_model import KrigingModel
from ....core.runtime import InputError, Note, examples, tr
from ...framework.job import Intake
from ...reading.frame import Frame
from ...reading.map_stack import MapStack, read_map_stack
from ...reading.parcel_polygons import without_overlaps
from ...reading.polygons import projected, repaired, rings_of
from ...writing.captions import Caption
from .cells import polygonised
from .rule_expression import ExpressionRule
from .rule_maps import number_of, titles_of, unknown_map

USUAL_WIDTH = 24.0
# Square metres in what a rate may be given for.
_PER = {"ha": 1e4, "ac|acres?|(?-i:A)": 4046.8564224, "m[2²]": 1.0}


@dataclass(frozen=True, eq=False)
class Land:
    """`names` has the map's title for each name in the rule, and `subjects` for each of the `maps`.
    `doubts` has, for each parcel that gets one rate, its unreliable maps with any reason.

    A rate is an amount of `product` on `square_metres`.
    """

    frame: Frame
    parcels: dict[str, QgsGeometry]
    maps: dict[str, ParcelMaps]
    rule: Rule
    names: dict[str, str]
    subjects: list[str]
    doubts: dict[str, dict[str, str]]
    without_errors: list[str]
    product: str
    square_metres: float

    @property
    def hectare(self) -> float:
        """What a rate is for, in square units of the working CRS."""
        return self.square_metres / (self.frame.metres_per_unit or 1) ** 2


def read_land(intake: Intake, saved: SavedRule) -> Land:
    rule: Rule
    if saved.classes:
        rule, names = saved.classes, ["a"]
    else:
        rule = ExpressionRule(saved.expression, intake.expression_context(), intake.progress)
        names = rule.names
        if not rule.fast:
            intake.inform(tr("The rule has a part that QGIS evaluates value by value: it is slow."))
    if names and not intake.inputs.rasters.get("RASTERS"):
        raise unknown_map(names[0])
    ordered = bool(intake.given(["RASTERS"]))

    def used_among(layers: list[str], captions: list[Caption | None]) -> list[int]:
        titles = list(map(titles_of, layers, captions))
        # A rule that names no map still needs the land of one.
        return [0] if saved.classes else [number_of(each, titles, ordered) for each in names] or [0]

    # Cells wider than the implement would lose what a finer map shows.
    stack = read_map_stack(intake, used_among, intake.number("CELL_SIZE") or USUAL_WIDTH)
    used = used_among(stack.names, stack.captions)
    subjects = [each[-1] for each in map(titles_of, stack.names, stack.captions)]
    for name, number in zip(names, used):
        intake.inform(tr("In the rule, {name} is '{map}'.").format(name=name, map=subjects[number]))
    if names and (idle := [each for n, each in enumerate(subjects) if n not in used]):
        intake.warn(tr("The rule does not use: {maps}.").format(maps=examples(idle)))
    distinct = sorted(set(used))
    parcels, maps, doubts = stack.parcels or _mapped_land(intake, stack, distinct), {}, {}
    for name, geometry in intake.progress.part(0.05).each(list(parcels.items())):
        part = stack.within(geometry)
        if not part.cells_in(geometry).any():
            # It is too narrow to hold a cell's centre.
            part = stack.within(geometry.buffer(part.grid.cell_size, 2))
        known = np.isfinite([part.values[each] for each in distinct]).all(axis=0).any()
        if poor := [each for each in distinct if names and known and not part.relied_on[each]]:
            doubts[name] = {subjects[each]: _reason(part.captions[each]) for each in poor}
        sources = [_sources(part, each) for each in distinct]
        maps[name] = ParcelMaps(
            part.grid,
            [part.values[each] for each in distinct],
            [part.variances[each] for each in distinct],
            rings_of(geometry),
            [places for places, _ in sources],
            [model for _, model in sources],
            name not in doubts,
        )
    exact = [subjects[each] for each in distinct if names and stack.variances[each] is None]
    for place, number in enumerate(distinct):
        if stack.variances[number] is not None and not any(e.models[place] for e in maps.values()):
            text = tr(
                "'{map}' has no model stored with it, so the skew and the correlation of its "
                "errors are judged from its variances, and the limits are rougher."
            )
            intake.record(Note(text.format(map=subjects[number])))
    return Land(
        stack.frame,
        parcels,
        maps,
        lambda *values: rule(*(values[distinct.index(each)] for each in used)),
        {name: subjects[number] for name, number in zip(names, used)},
        [subjects[each] for each in distinct],
        doubts,
        exact,
        *_product_and_area(intake, saved.unit, stack.frame),
    )


def _mapped_land(intake: Intake, stack: MapStack, used: Sequence[int]) -> dict[str, QgsGeometry]:
    """The polygons that the first map was clipped to, or else the cells that all the maps have."""
    caption, frame = stack.captions[used[0]], stack.frame
    if caption and caption.clipped and caption.outlines:
        transform = frame.transform_from(stack.systems[used[0]])
        shapes = {
            name or "1": repaired(projected(QgsGeometry.fromWkt(text), transform))[0]
            for name, text in caption.outlines.items()
        }
        intake.inform(tr("The parcels are the polygons with which the map was made."))
        return without_overlaps({name: each for name, each in shapes.items() if each})
    known = np.isfinite([stack.values[each] for each in used]).all(axis=0)
    if not known.any():
        raise InputError(
            tr("The maps together cover no parcel."),
            tr("Choose maps of these parcels, and check the CRS of each layer."),
        )
    return {"1": polygonised(known, stack.grid)[1]}


def _reason(caption: Caption | None) -> str:
    """A verdict's remarks start with its summary, and then give its gravest fault."""
    return "".join(caption.remarks[1:2]) if caption else ""


def _sources(stack: MapStack, number: int) -> tuple[np.ndarray | None, KrigingModel | None]:
    """The places of a map's samples, and its model, in the working CRS."""
    caption, crs, frame = stack.captions[number], stack.systems[number], stack.frame
    if not caption or not len(caption.places):
        return None, None
    places = frame.project(np.array(caption.places, float), crs)
    if not caption.model:
        return places, None
    model = KrigingModel.from_json(caption.model).in_unit(
        "", replace(frame, crs=crs).metres_per_unit
    )
    return places, model.in_unit(frame.unit, frame.metres_per_unit)


def _product_and_area(intake: Intake, unit: str, frame: Frame) -> tuple[str, float]:
    """The t and the 10,000 m² of t/ha. Words may follow, as in lb/ac P2O5."""
    if not frame.metres_per_unit:
        intake.warn(tr("The maps have no CRS, so their distances are taken to be metres."))
    for names, size in _PER.items():
        if found := re.fullmatch(
            rf"(.*?)(?: ?/ ?| per |[ ·.])(?:{names})(?:[-−⁻^]+[1¹])?([ /].*)?", unit, re.I
        ):
            return found[1] + (found[2] or ""), size
    if "/" in unit:
        intake.warn(tr("'{unit}' is taken to be an amount for each hectare.").format(unit=unit))
    return "" if "/" in unit else unit, _PER["ha"]
