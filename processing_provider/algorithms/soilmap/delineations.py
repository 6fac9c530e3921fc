from __future__ import annotations

from functools import partial
from typing import Any

from ....core import classify_delineations
from ....core.runtime import tr, translatable
from ...framework.algorithm import Algorithm
from ...framework.job import Job
from ...parameters import declare, soil_map, table
from ...parameters.common import count_output, report_output
from ...parameters.fitting import read_fit_options
from ...parameters.grid import cell_size_parameter
from ...parameters.samples import read_survey
from ...reading.covariates import CovariateSources
from ...writing.tables import write_features
from . import delineation_layer as layers
from .delineating import Delineated, read_map_arguments
from .delineations_report import write_delineations_report

_MOST_LOGGED = 40


class Delineations(Algorithm):
    identifier = "delineations"
    section = "soilmap"
    title = translatable("Classify soil map delineations")
    summary = translatable(
        "Use this to learn from the samples whether the soil changes sharply or gradually at each "
        "boundary of a soil map, and whether a sharp one is drawn in the right place. For the map "
        "of a property, use 'Krige with a soil map'.\n\n"
        "Check the evidence in the report. Where you know better, edit type, d_a and d_b in the "
        "output, and give it to 'Krige with a soil map'. Distances are negative in unit_a."
    )
    keywords = "boundary boundaries stratification uncertainty zone units polygons"
    groups = table.SAMPLES, soil_map.UNITS, soil_map.LINES, table.TRANSFORM
    required = "SOIL_MAP UNIT_FIELD"
    plain = "INPUT FIELD SOIL_MAP UNIT_FIELD DELINEATIONS CELL_SIZE"

    def declare(self) -> list[Any]:
        return [
            cell_size_parameter(),
            declare.vector_output(
                "OUTPUT",
                tr("Delineations"),
                tr("The shared boundary of each pair of units, with its type and its ramp."),
                declare.LINES,
            ),
            declare.vector_output(
                "ZONES",
                tr("Uncertainty zones"),
                tr("The land in which each inaccurately mapped boundary may run."),
                declare.POLYGONS,
                declare.IN_DIALOG,
            ),
            report_output(),
            count_output(),
            declare.number_output("INTRACLASS_CORRELATION", tr("Intraclass correlation")),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        survey = read_survey(job, censoring=True, covariates=CovariateSources())
        polygons, arguments = read_map_arguments(job, survey, job.progress.part(0.05))
        job.announce(tr("Classifying the delineations"))
        part = job.progress.part(0.45 if job.outputs.wants("REPORT") else 0.8)
        given = survey.samples, polygons, read_fit_options(job), part
        size = job.optional_number("CELL_SIZE")
        result = Delineated.of(classify_delineations(*given, cell_size=size, **arguments), survey)
        job.record(*result.notes)
        for each in result.delineations[:_MOST_LOGGED]:
            job.inform(f"{each.name}: {each.type}. {each.reason}")
        write, about = partial(write_features, job.outputs), (result, survey.frame, survey.field)
        write("OUTPUT", **layers.line_layer(*about), style=layers.delineation_style)
        write("ZONES", **layers.zone_layer(*about), style=layers.zone_style, progress=job.progress)
        write_delineations_report(job, survey, result)
        return {
            "SAMPLE_COUNT": len(survey.samples),
            "INTRACLASS_CORRELATION": result.survey.anova.intraclass_correlation,
        }
