from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

from qgis.core import QgsProcessing, QgsProcessingParameterFolderDestination, QgsWkbTypes

from ....core.farm.rates import prescribe_rates
from ....core.runtime import SoilKrigeError, amount, tr, translatable
from ...framework.algorithm import Algorithm
from ...framework.form import Form
from ...framework.job import Intake, Job
from ...parameters import declare
from ...parameters.common import confidence_parameter, read_confidence, report_output
from ...parameters.samples import target_crs_parameter
from ...printing.outputs import client_parameter, pdf_output, print_areas
from ...reading.inputs import Inputs
from ...writing.tables import make_fields, write_columns, write_features
from .prescription_areas import amount_on, rate_areas
from .prescription_files import write_terminal_files
from .prescription_land import USUAL_WIDTH, Land, read_land
from .prescription_report import write_prescription_report
from .prescription_totals import Totals
from .rule_expression import map_names_in
from .rule_inputs import read_rule, rule_parameters
from .rule_maps import layers_named


class Prescribe(Algorithm):
    identifier = "prescribe"
    section = "farm"
    title = translatable("Prescription")
    summary = translatable(
        "Use this to turn maps into rates of lime, fertiliser or seed, with a shapefile for the "
        "terminal of each parcel. To make the maps, use 'Map all properties and parcels'.\n\n"
        'Write your rule with the names of the maps, such as max(0, 5 * (6.5 - "pH 0-15 cm")), '
        "give the implement's width, and run. SoilKrige gives no agronomic advice: the rule is "
        "yours.\n\n"
        "The maps' errors are allowed for. Each parcel gets its total need with limits, and is "
        "compared with one flat rate. Where a map is not to be relied on, the parcel gets one rate."
    )
    keywords = "variable rate application VRA VRT lime fertiliser fertilizer spreader terminal"
    plain = "RASTERS RULE RATE_TABLE RULE_FILE UNIT CELL_SIZE RATE_STEP PARCELS"

    def declare(self) -> list[Any]:
        folder = QgsProcessingParameterFolderDestination(
            "OUTPUT_FOLDER", tr("Folder for the terminal"), QgsProcessing.TEMPORARY_OUTPUT, True
        )
        return [
            declare.rasters(
                "RASTERS",
                tr("Maps"),
                tr(
                    "In the rule they are a, b, … One property's maps of several parcels count as "
                    "one. Empty: the layers of the project that the rule names."
                ),
            ),
            declare.rasters(
                "VARIANCES",
                tr("Variances of the maps"),
                tr(
                    "Kriging variances or standard errors, paired with the maps by their names, or "
                    "else in order. Empty: those that were made with the maps."
                ),
            ),
            *rule_parameters(),
            declare.number(
                "CELL_SIZE",
                tr("Width of the implement"),
                tr("Rates are averaged over such squares. In the working CRS's unit. Empty: 24 m."),
                least=0,
            ),
            declare.number(
                "MIN_AREA",
                tr("Least area of one rate (m²)"),
                tr(
                    "Smaller areas are merged; a hectare is 10000. In square units of the working "
                    "CRS, if that is not in metres. Empty: a hundredth of the parcel."
                ),
                least=0,
            ),
            declare.source(
                "PARCELS",
                tr("Parcels"),
                tr("Empty: those in which the maps were made, or else all the mapped land."),
                [declare.POLYGONS],
                optional=True,
            ),
            declare.field(
                "PARCEL_FIELD",
                tr("Name of the parcels"),
                tr(
                    "Polygons of the same name are one parcel. Empty: a field that tells them "
                    "apart."
                ),
                "PARCELS",
                optional=True,
            ),
            declare.number(
                "FLAT_RATE",
                tr("Flat rate to compare with"),
                tr("Empty: the rule at each parcel's means, as one bulked sample would give."),
                least=0,
            ),
            client_parameter(),
            confidence_parameter(),
            target_crs_parameter(),
            declare.vector_output(
                "OUTPUT",
                tr("Rates"),
                tr("Polygons that tile each parcel, with 'parcel', 'RATE' and 'hectares'."),
                declare.POLYGONS,
            ),
            declare.explained(
                folder, tr("A shapefile for each parcel, in WGS 84. Give each product its own.")
            ),
            declare.vector_output(
                "TOTALS",
                tr("Totals of the parcels"),
                tr(
                    "A row for each parcel: its total, its need with limits, the comparison with a "
                    "flat rate, and its file."
                ),
                declare.TABLE,
            ),
            pdf_output(),
            report_output(),
            declare.file_output(
                "OUTPUT_RULE",
                tr("Saved rule"),
                tr("The rule with its unit, step and bounds, for other farms and years."),
                made=declare.ON_REQUEST,
            ),
            declare.number_output("TOTAL", tr("Total of all parcels")),
        ]

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        super().prepareAlgorithm(parameters, context, feedback)
        form = Form(self, parameters, context, self._inputs)
        # The run itself says what is wrong with a rule.
        with suppress(SoilKrigeError):
            if not form.given(["RASTERS"]) and (text := read_rule(form).expression):
                layers = layers_named(map_names_in(text), context.project())
                self._inputs = Inputs(self, {**parameters, "RASTERS": layers}, context)
        return True

    def execute(self, job: Job) -> dict[str, Any]:
        saved = read_rule(job)
        if saved.example:
            job.warn(tr("The rule is an example with invented numbers, and is not advice."))
        land = read_land(job, saved)
        job.outputs.spare_inputs()
        job.announce(tr("Working out the rates"))
        found = prescribe_rates(
            land.maps,
            land.rule,
            _read_width(job, land),
            step=saved.step,
            minimum=saved.minimum or 0.0,
            maximum=math.inf if saved.maximum is None else saved.maximum,
            least_area=job.optional_number("MIN_AREA"),
            flat_rate=job.optional_number("FLAT_RATE"),
            confidence=read_confidence(job),
            hectare=land.hectare,
            progress=job.progress.part(0.7),
        )
        job.record(*found.notes)
        areas, parcels = {}, {}
        for name, each in job.progress.part(0.1).each(list(found.parcels.items())):
            areas[name] = rate_areas(land.parcels[name], each, job.progress)
            parcels[name] = replace(each, total=amount_on(areas[name]) / land.hectare)
        files = write_terminal_files(job, land.frame, areas)
        totals = Totals(land, saved, replace(found, parcels=parcels), files, read_confidence(job))
        job.give_verdict(verdict := totals.verdict())
        job.record(*verdict.warnings)
        write_features(
            job.outputs,
            "OUTPUT",
            make_fields({"parcel": str, "RATE": float, "hectares": float}),
            (
                (shape, [name, rate, shape.area() / land.hectare * totals.hectares_in_one])
                for name in areas
                for shape, rate in areas[name]
            ),
            wkb_type=QgsWkbTypes.Type.Polygon,
            crs=land.frame.crs,
            title=totals.title,
        )
        write_columns(job.outputs, "TOTALS", totals.columns(), title=job.label("TOTALS"))
        job.outputs.write_text("OUTPUT_RULE", saved.to_json())
        print_areas(
            job,
            "OUTPUT",
            land.frame,
            "RATE",
            [area for each in areas.values() for area in each],
            title=totals.title,
            unit=saved.unit,
            parcels={name: land.parcels[name] for name in areas},
            table=totals.table(),
            remarks=totals.rule_in_words(),
            like=job.inputs.rasters["RASTERS"][0].source,
        )
        if job.outputs.wants("REPORT"):
            write_prescription_report(job, totals, areas)
        return {"TOTAL": totals.sum("total")}


def _read_width(intake: Intake, land: Land) -> float:
    width, least = intake.optional_number("CELL_SIZE"), intake.number("MIN_AREA")
    if not width:
        width = USUAL_WIDTH / (land.frame.metres_per_unit or 1)
        text = tr("The implement is taken to be {width} wide.")
        intake.inform(text.format(width=amount(width, land.frame.unit)))
    if 0 < least < width**2 / 10:
        text = tr("The least area is far below one cell. It is not in hectares: one is 10000 m².")
        intake.warn(text)
    return width
