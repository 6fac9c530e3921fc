from __future__ import annotations

from dataclasses import fields, replace
from typing import Any

from qgis.core import QgsProcessing, QgsProcessingParameterFolderDestination

from ....core.parsing.account import dropped
from ....core.parsing.depths import MOST_LAYERS
from ....core.parsing.roles import PROPERTY
from ....core.parsing.table import Sheet
from ....core.runtime import InputError, examples, tr, translatable
from ...framework.algorithm import Algorithm
from ...framework.job import Intake, Job
from ...layers.tables import write_columns
from ...parameters import declare
from ...parameters.common import confidence_parameter, report_output
from ...parameters.grid import grid_parameters
from ...parameters.samples import sample_parameters
from ...reading.reader import Reader
from .earlier_maps import set_aside_earlier_maps
from .parcels import parcel_parameters, read_group_field, read_parcels
from .season import FAILED, Row, Season
from .season_report import judge_season, write_season_report


class KrigeMany(Algorithm):
    identifier = "krigemany"
    section = "farm"
    title = translatable("Map all properties and parcels")
    summary = translatable(
        "Use this to turn a laboratory's sheet into all its maps in one run. For one map with "
        "your own model, covariates or search, use 'Krige'.\n\n"
        "Choose the samples and run: every measured property is mapped, at each depth. "
        "With parcels, each is "
        "mapped from its own samples and gets a mean with limits. Parcels with under 100 samples "
        "share a pooled variogram.\n\n"
        "A map that cannot be made is listed, and does not stop the rest. The report shows all "
        "maps, with a verdict on each."
    )
    keywords = "batch farm fields parcels paddocks laboratory sheet season agronomy"

    def declare(self) -> list[Any]:
        layer, *reading = (
            each
            for each in sample_parameters(errors=False)
            if each.name() not in ("FIELD", "UNIT", "LIMIT_FIELD")
        )
        grid = {each.name(): each for each in grid_parameters()}
        grid["CLIP"].setDefaultValue(1)
        grid["CLIP"].setHelp(tr("Without polygons: whether maps end where the surveyed area does."))
        grid["CELL_SIZE"].setHelp(
            tr("In the unit of the working CRS. Empty: a round size that suits the usual parcel.")
        )
        folder = QgsProcessingParameterFolderDestination(
            "OUTPUT_FOLDER", tr("Folder for the maps"), QgsProcessing.TEMPORARY_OUTPUT
        )
        return [
            layer,
            declare.field(
                "FIELDS",
                tr("Properties"),
                tr("Empty: every measured property, but no label, coordinate, date or depth."),
                optional=True,
                several=True,
            ),
            *parcel_parameters(),
            grid["CELL_SIZE"],
            *declare.advanced(
                grid["CLIP"],
                grid["ALIGN_TO"],
                declare.choice(
                    "LOAD_MAPS",
                    tr("Maps to load"),
                    tr("They load in a group for each property. All are written to the folder."),
                    [
                        tr("Estimates"),
                        tr("Estimates and variances"),
                        tr("None"),
                        tr("Estimates of all parcels as one layer"),
                    ],
                ),
            ),
            confidence_parameter(),
            *reading,
            declare.explained(
                folder,
                tr(
                    "A GeoTIFF of estimates and one of variances for each map, and for each "
                    "property a .vrt file that shows all its parcels."
                ),
            ),
            declare.vector_output(
                "OUTPUT",
                tr("Means of the parcels"),
                tr(
                    "A row for each parcel, property and depth: its mean, limits, verdict and file."
                ),
                declare.TABLE,
            ),
            report_output(),
            declare.number_output("MAP_COUNT", tr("Maps made")),
            declare.number_output("FAILED_COUNT", tr("Maps that could not be made")),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        if not job.outputs.wants("OUTPUT_FOLDER"):
            raise InputError(tr("There is no folder for the maps."), tr("Choose one."))
        reader = Reader.of(job, whole=True)
        places = reader.places()
        group_field = read_group_field(job, places)
        names = _read_properties(job, reader.sheet, group_field)
        season = Season(job, read_parcels(job, places, group_field), places.frame)
        reader = replace(reader, frame=places.frame, apart=(group_field,) * bool(group_field))
        depths = _read_depths(reader)
        share = 0.8 / len(names) / len(depths)
        properties = [
            season.map_property(each, name, depth, len(depths) > 1, job.progress.part(share))
            for name in names
            for depth, each in depths.items()
        ]
        rows = [row for each in properties for row in each.rows]
        failed = sum(row.verdict == FAILED for row in rows)
        if failed == len(rows):
            raise InputError(tr("No map could be made."), rows[0].remark)
        columns = {each.name: [getattr(row, each.name) for row in rows] for each in fields(Row)}
        style = season.groups.keep_outside
        write_columns(job.outputs, "OUTPUT", columns, title=job.label("OUTPUT"), style=style)
        set_aside_earlier_maps(job, {*names, *(each.subject for each in properties)})
        job.give_verdict(judge_season(properties))
        write_season_report(job, places, season.mosaic, properties)
        return {"MAP_COUNT": len(rows) - failed, "FAILED_COUNT": failed}


def _read_depths(reader: Reader) -> dict[str, Reader]:
    """The rows of each depth that is to have maps of its own, by its label."""
    layers = reader.layers()
    if not layers.apart:
        return {examples(layers.names, 3): reader}
    if len(layers.names) > MOST_LAYERS:
        raise InputError(
            tr("The samples are horizons of {count} different depths: {depths}.").format(
                count=len(layers.names), depths=examples(layers.names)
            ),
            tr("Use 'Krige in depth' (krigedepth), or set 'Depth' to one of them."),
        )
    text = tr("Dropped, without a depth: {count} (feature ids {rows}).")
    reader.intake.record(*dropped(text, reader.sheet.ids[layers.labels == ""].tolist()))
    reader.intake.inform(
        tr("Each depth is mapped: {depths}.").format(depths=", ".join(layers.names))
    )
    return {name: reader.take(layers.labels == name) for name in layers.names}


def _read_properties(intake: Intake, sheet: Sheet, group_field: str) -> list[str]:
    if given := intake.fields("FIELDS"):
        return list(dict.fromkeys(map(sheet.require, given)))
    names = [name for name in sheet.having(PROPERTY) if name != group_field]
    rest = (name for name in sheet.columns if name not in (*names, group_field))
    others = examples([f"{name} ({tr(sheet.role(name))})" for name in rest], 50)
    if others:
        intake.inform(tr("Not taken for measured properties: {fields}.").format(fields=others))
    if not names:
        raise InputError(
            tr("No field of '{layer}' looks like a measured property.").format(layer=sheet.name),
            tr("Choose the properties yourself."),
        )
    intake.inform(tr("Properties to map: {fields}.").format(fields=", ".join(names)))
    return names
