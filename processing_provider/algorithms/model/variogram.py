from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem

from ....core import Direction, KrigingModel, study_variogram
from ....core.inference.experimental import MOST_SAMPLES
from ....core.parsing.numbers import parse_list
from ....core.runtime import InputError, LimitError, tr, translatable
from ....core.surveys.variography import Variography
from ...framework.algorithm import Algorithm
from ...framework.form import Form
from ...framework.job import Job
from ...parameters import common, declare, fitting, table
from ...parameters.barriers import barriers_parameter
from ...parameters.covariates import linear_covariates_parameter
from ...parameters.samples import read_survey
from ...reading.frame import Frame
from ...reading.survey import Survey, at_thresholds
from ...report.page import Page
from ...writing.rasters import MapArea, Product, write_rasters
from ...writing.tables import stacked, write_columns
from .variogram_report import add_diagnostics, add_variables

_MOST_LISTED = 36


class Variogram(Algorithm):
    identifier = "variogram"
    section = "model"
    hidden = True
    title = translatable("Experimental variogram")
    summary = translatable(
        "Use this to see how the differences between samples grow with distance, before any model. "
        "'Fit a variogram model' gives the same outputs, and a model too.\n\n"
        "Here an automatic transform or trend means none."
    )
    plain = "INPUT FIELD LAG MAX_LAG ESTIMATOR DIRECTIONS TRANSFORM"
    groups = table.SAMPLES, table.TRANSFORM, table.FITTING
    without = "FIT_METHOD SHAPES ANISOTROPY FIXED WEIGHTS"

    def declare(self) -> list[Any]:
        return [
            barriers_parameter(),
            fitting.trend_parameter(),
            linear_covariates_parameter(),
            *variogram_parameters("OUTPUT", declare.ALWAYS),
            common.report_output(),
            common.count_output(),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        survey = read_survey(job, censoring=True)
        study = write_variograms(job, survey, "OUTPUT")
        if job.outputs.wants("REPORT"):
            page = Page(job, tr("{field} variogram").format(field=survey.field), survey.layer)
            add_variables(page, study, survey.frame.unit)
            add_diagnostics(page, study, survey.frame.unit)
            page.write()
        return {"SAMPLE_COUNT": len(survey.samples)}


def variogram_parameters(name: str, made: str) -> list[declare.Parameter]:
    """With the table of semivariances under this `name`."""
    return [
        declare.text(
            "DIRECTIONS",
            tr("Directions"),
            tr(
                "Azimuths in degrees clockwise from north, such as 0 45 90 135. Empty: all "
                "together."
            ),
        ),
        declare.number(
            "TOLERANCE",
            tr("Angular tolerance"),
            tr("Degrees to either side of each direction."),
            22.5,
            least=0,
            most=90,
        ),
        declare.number(
            "BANDWIDTH",
            tr("Bandwidth"),
            tr("The greatest distance to either side of a direction. Empty: no limit."),
            least=0,
        ),
        declare.text(
            "THRESHOLDS",
            tr("Indicator thresholds"),
            tr("Numbers parted by spaces: gives the variograms of exceeding each of them."),
        ),
        declare.flag(
            "ALL_ESTIMATORS",
            tr("Add a column for each estimator"),
            tr("Sets the four estimators side by side in the table. Slower."),
        ),
        declare.number(
            "MAX_SAMPLES",
            tr("Most samples to pair"),
            tr("A larger survey is subsampled, and the log says so. 0 means no limit."),
            MOST_SAMPLES,
            least=0,
            whole=True,
        ),
        common.seed_parameter(),
        declare.vector_output(
            name,
            tr("Variogram"),
            tr("A table with the mean lag, the semivariance and the pairs of each class."),
            declare.TABLE,
            made,
        ),
        declare.raster_output(
            "VARIOGRAM_MAP",
            tr("Variogram map"),
            tr("Semivariance by the east and north parts of the lag."),
        ),
        declare.vector_output(
            "CLOUD",
            tr("Variogram cloud"),
            tr("A table of up to 20,000 pairs, with their feature ids."),
            declare.TABLE,
            declare.ON_REQUEST,
        ),
    ]


def write_variograms(
    job: Job, survey: Survey, name: str, model: KrigingModel | None = None
) -> Variography:
    """The table `name`, the map and the cloud: on the scale of the `model`, if there is one."""
    if re.search(r"\d,\d", job.text("DIRECTIONS")):
        raise InputError(
            tr("The list '{text}' is ambiguous.").format(text=job.text("DIRECTIONS")[:60]),
            tr("Part the numbers with spaces or semicolons, and use a decimal point."),
        )
    tolerance, bandwidth = job.number("TOLERANCE"), job.optional_number("BANDWIDTH") or None
    thresholds, field = _listed(job, "THRESHOLDS"), survey.field
    survey, notes = at_thresholds(survey, thresholds)
    study = study_variogram(
        survey.samples,
        replace(fitting.read_fit_options(job, survey), model=model),
        job.progress.rest(0.05),
        directions=[Direction(each, tolerance, bandwidth) for each in _listed(job, "DIRECTIONS")],
        thresholds=thresholds,
        all_estimators=job.flag("ALL_ESTIMATORS"),
        most_samples=job.integer("MAX_SAMPLES") or len(survey.samples),
        seed=job.integer("SEED"),
    )
    job.record(*notes, *study.notes)
    title = tr("{field} variogram").format(field=field)
    write_columns(job.outputs, name, stacked(study.rows()), title=title)
    if job.outputs.wants("VARIOGRAM_MAP"):
        job.record(*study.surface.notes)
        nowhere = QgsCoordinateReferenceSystem()
        area = MapArea(study.surface.grid, Frame(nowhere, nowhere, survey.frame.context))
        products = {"VARIOGRAM_MAP": Product(tr("{field} variogram map").format(field=field))}
        # The map is never larger than one tile.
        cells = {"VARIOGRAM_MAP": study.surface.semivariance.ravel()}
        write_rasters(job.outputs, area, lambda *_: cells, products, study.progress)
    if job.outputs.wants("CLOUD"):
        cloud, ids = study.cloud, study.variables[0].samples.ids
        job.record(*cloud.notes)
        columns = {"lag": cloud.lag, "semivariance": cloud.semivariance, "azimuth": cloud.azimuth}
        columns.update(first_id=ids[cloud.first], second_id=ids[cloud.second])
        title = tr("{field} variogram cloud").format(field=field)
        write_columns(job.outputs, "CLOUD", columns, title=title, progress=study.progress)
    return study


def _listed(form: Form, name: str) -> tuple[float, ...]:
    numbers = tuple(dict.fromkeys(parse_list(form.text(name))))
    if len(numbers) > _MOST_LISTED:
        cause = tr("'{name}' lists more than {limit} numbers.")
        raise LimitError(cause.format(name=form.label(name), limit=_MOST_LISTED), tr("Give fewer."))
    return numbers
