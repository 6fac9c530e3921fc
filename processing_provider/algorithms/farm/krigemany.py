from __future__ import annotations

from dataclasses import replace
from typing import Any, ClassVar

from qgis.core import QgsProcessing, QgsProcessingParameterFolderDestination

from ....core.parsing.account import dropped
from ....core.parsing.depths import MOST_LAYERS
from ....core.parsing.roles import PROPERTY
from ....core.parsing.table import Sheet
from ....core.parsing.units import bare_name
from ....core.runtime import InputError, examples, tr, translatable
from ...framework.algorithm import Algorithm
from ...framework.job import Job
from ...parameters import declare, table
from ...parameters.common import confidence_parameter, report_output
from ...parameters.grid import block_parameter, grid_parameters
from ...parameters.preselection import fitting_layers
from ...printing.outputs import client_parameter, pdf_output
from ...reading.reader import Reader
from ...writing.tables import write_columns
from .batch import FAILED, Batch, subject_at
from .batch_report import judge_batch, write_batch_report
from .classes import Classes, classes_parameter
from .earlier_maps import set_aside_earlier_maps
from .farm_pages import write_farm_pdf
from .folder import Folder
from .parcels import parcel_parameters, read_group_field, read_parcels
from .surveys import with_surveys


class KrigeMany(Algorithm):
    identifier = "krigemany"
    section = "farm"
    title = translatable("Map all properties and parcels")
    summary = translatable(
        "Use this to turn a laboratory's sheet into all its maps in one run. For one map with "
        "your own model or search, use 'Krige'.\n\n"
        "Choose the samples and run: every measured property is mapped, at each depth. With "
        "parcels, each is mapped from its own samples and gets a mean with limits. Parcels with "
        "under 100 samples share a pooled variogram.\n\n"
        "A map that cannot be made is listed, and does not stop the rest. The report shows all "
        "maps, with a verdict on each, and the PDF is for the client."
    )
    keywords = "batch farm fields parcels paddocks laboratory sheet season agronomy"
    plain = "INPUT POSITIONS FIELDS PARCELS PARCEL_FIELD CLIENT CLASSES CELL_SIZE"
    groups = (
        table.SAMPLES,
        table.KNOWLEDGE,
        table.COVARIATES,
        table.GRID,
        table.THRESHOLDS,
        table.TIME,
    )
    without = "FIELD UNIT COVARIATE_FIELDS COVARIATE_USE EXTENT MASK PROBABILITY CHANGE"
    helps: ClassVar = {
        "CELL_SIZE": translatable(
            "In the unit of the working CRS. Empty: a round size that suits the usual parcel."
        ),
        "TIME_FIELD": translatable(
            "For repeated surveys: maps get a band for each, and parcels a row, with the change. "
            "Empty: a column of dates or years, if it shows that a parcel was sampled again."
        ),
        "THRESHOLDS": translatable(
            "For one property, in its units, separated by spaces. Each parcel gets a map of the "
            "probability of exceeding them. Its mean gets that probability too, and 'ucl', the "
            "one-sided 95 % upper limit."
        ),
        **dict.fromkeys(
            ("MINIMUM", "MAXIMUM"),
            translatable(
                "A value that one property cannot pass. Empty: from each property's unit, such as "
                "0 to 100 for a percentage."
            ),
        ),
    }

    def declare(self) -> list[Any]:
        clip = next(each for each in grid_parameters() if each.name() == "CLIP")
        clip.setDefaultValue(1)
        folder = QgsProcessingParameterFolderDestination(
            "OUTPUT_FOLDER", tr("Folder for the maps"), QgsProcessing.TEMPORARY_OUTPUT
        )
        return [
            declare.field(
                "FIELDS",
                tr("Properties"),
                tr("Empty: every measured property, but no label, coordinate, date or depth."),
                optional=True,
                several=True,
            ),
            *parcel_parameters(),
            client_parameter(),
            classes_parameter(),
            declare.explained(
                clip, tr("Without polygons: whether maps end where the surveyed area does.")
            ),
            block_parameter(),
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
            confidence_parameter(),
            declare.explained(
                folder,
                tr(
                    "A GeoTIFF of estimates and one of variances for each map, and for each "
                    "property a .vrt file that shows all its parcels. With the client's pages, "
                    "these go in its folder 'maps', below the PDF, the report and the table."
                ),
            ),
            declare.vector_output(
                "OUTPUT",
                tr("Means of the parcels"),
                tr(
                    "A row for each parcel, property, depth and time: its mean, limits and verdict."
                ),
                declare.TABLE,
            ),
            pdf_output(),
            report_output(),
            declare.number_output("MAP_COUNT", tr("Maps made")),
            declare.number_output("FAILED_COUNT", tr("Maps that could not be made")),
        ]

    def createCustomParametersWidget(self, parent: Any = None) -> None:
        """QGIS asks for this just before it opens its own dialog, and never for a script."""
        for name, layer in fitting_layers(self, "PARCELS").items():
            self.parameterDefinition(name).setGuiDefaultValueOverride(layer)

    def execute(self, job: Job) -> dict[str, Any]:
        if not job.outputs.wants("OUTPUT_FOLDER"):
            raise InputError(tr("There is no folder for the maps."), tr("Choose one."))
        reader = Reader.of(job, whole=True)
        places = reader.places()
        group_field = read_group_field(job, places)
        names = _read_properties(job, reader.sheet, group_field)
        folder = Folder(job.outputs, job.text("CLIENT").strip() or places.layer)
        parcels = read_parcels(job, places, group_field)
        batch = Batch(job, parcels, places, folder.maps)
        apart, shared = (group_field,) * bool(group_field), places.covariates
        reader = replace(reader, frame=places.frame, covariates=shared, apart=apart, quiet=True)
        reader = with_surveys(reader, places, parcels.names_of(places.rows))
        depths = _read_depths(reader)
        subjects = {e: [e, bare_name(e), *(subject_at(e, at) for at in depths)] for e in names}
        classes = Classes(job, folder.maps if folder.has_pages else None, subjects, reader.sheet)
        share, properties, printable = 0.8 / len(names) / len(depths), [], []
        for name in names:
            properties += [
                batch.map_property(each, name, depth, len(depths) > 1, job.progress.part(share))
                for depth, each in depths.items()
            ]
            printable += batch.finish(properties[-len(depths) :], classes)
        rows = [row for each in properties for row in each.rows]
        failed = sum(row["verdict"] == FAILED for row in rows)
        if failed == len(rows):
            raise InputError(tr("No map could be made."), rows[0]["remark"])
        listed = [row for each in properties for row in each.listed()]
        columns = {name: [row[name] for row in listed] for name in listed[0]}
        for name, style in zip(folder.tables, (batch.groups.keep_outside, None)):
            write_columns(job.outputs, name, columns, title=job.label("OUTPUT"), style=style)
        remade = {*names, *(subject_at(e, at) for e in names for at in depths)}
        set_aside_earlier_maps(job, folder.maps, remade)
        job.give_verdict(verdict := judge_batch(properties))
        classes.keep()
        if folder.has_pages:
            job.announce(tr("Drawing the pages"))
            write_farm_pdf(job, places.frame, parcels.parcels, printable, job.verdict or verdict)
        if job.outputs.wants("REPORT"):
            write_batch_report(job, places, batch.mosaic, properties)
        folder.complete()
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


def _read_properties(job: Job, sheet: Sheet, group_field: str) -> list[str]:
    """An input that belongs to one property is refused with several. Zero is zero in any unit."""
    names = list(dict.fromkeys(map(sheet.require, job.fields("FIELDS"))))
    names = names or _measured(job, sheet, group_field)
    single = [e for e in ("ERROR_FIELD", "LIMIT_FIELD", "THRESHOLDS") if job.text(e).strip()]
    single += [each for each in ("MINIMUM", "MAXIMUM") if job.number(each)]
    if single and len(names) > 1:
        cause = tr("'{label}' ({name}) belongs to one property, but several are mapped: {fields}.")
        raise InputError(
            cause.format(label=job.label(single[0]), name=single[0], fields=examples(names)),
            tr("Choose that one among the properties, and map the others in a run of their own."),
        )
    return names


def _measured(job: Job, sheet: Sheet, group_field: str) -> list[str]:
    others = "ERROR_FIELD", "LIMIT_FIELD", "TIME_FIELD"
    used = group_field, *(sheet.find(job.text(each)) for each in others)
    names = [name for name in sheet.having(PROPERTY) if name not in used]
    rest = (name for name in sheet.columns if name not in (*names, *used))
    if passed := examples([f"{name} ({tr(sheet.role(name))})" for name in rest], 50):
        job.inform(tr("Not taken for measured properties: {fields}.").format(fields=passed))
    if not names:
        raise InputError(
            tr("No field of '{layer}' looks like a measured property.").format(layer=sheet.name),
            tr("Choose the properties yourself."),
        )
    job.inform(tr("Properties to map: {fields}.").format(fields=", ".join(names)))
    return names
