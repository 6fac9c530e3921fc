from __future__ import annotations

import re
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ....core.advice.options import FitOptions
from ....core.advice.scale import asked_transform
from ....core.data.samples import Samples, require_variation
from ....core.data.trend import Drift, residual_name
from ....core.kriging.scores import scores_of
from ....core.parsing.numbers import parse_list
from ....core.risk.thresholds import check_thresholds
from ....core.runtime import InputError, LimitError, figure, slices, tr, translatable
from ....core.variogram.estimators import ESTIMATORS
from ....core.variogram.experimental import (
    MOST_SAMPLES,
    ExperimentalVariogram,
    experimental_variograms,
)
from ....core.variogram.lags import Direction, Lags
from ....core.variogram.two_dimensional import variogram_cloud, variogram_map
from ...framework.algorithm import Algorithm
from ...framework.form import Form
from ...framework.job import Intake, Job
from ...layers.frame import Frame
from ...layers.rasters import MapArea, Product, write_rasters
from ...layers.tables import stacked, write_columns
from ...parameters import common, declare, fitting
from ...parameters.barriers import barriers_parameter
from ...parameters.limits import completed
from ...parameters.samples import read_survey, sample_parameters
from ...reading.survey import Survey, at_thresholds
from .variogram_report import Variable, write_variogram_report

_MOST_LISTED = 36


class Variogram(Algorithm):
    identifier = "variogram"
    section = "model"
    title = translatable("Experimental variogram")
    summary = translatable(
        "Use this to see how the differences between samples grow with distance, before any model. "
        "For a model to krige with, use 'Fit a variogram model'.\n\n"
        "It computes semivariances by lag: for all directions or chosen ones, of the values, of "
        "their residuals from a drift, or of indicators.\n\n"
        "The report sets the four estimators side by side, and shows the directions, the "
        "variogram map and the cloud. Here an automatic transform or trend means none."
    )
    keywords = "semivariogram semivariance directional cloud indicator robust"

    def declare(self) -> list[Any]:
        return [
            *sample_parameters(errors=False),
            barriers_parameter(),
            *fitting.lag_parameters(),
            fitting.estimator_parameter(),
            declare.text(
                "DIRECTIONS",
                tr("Directions"),
                tr(
                    "Azimuths in degrees clockwise from north, such as 0 45 90 135. Empty: all "
                    "together."
                ),
            ),
            *fitting.transform_parameters(),
            *fitting.drift_parameters(),
            *declare.advanced(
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
            ),
            declare.vector_output(
                "OUTPUT",
                tr("Variogram"),
                tr("A table with the mean lag, the semivariance and the pairs of each class."),
                declare.TABLE,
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
            common.report_output(),
            common.count_output(),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        survey, options, seed = (
            read_survey(job, censoring=True),
            fitting.read_fit_options(job),
            job.integer("SEED"),
        )
        survey = completed(job, survey)
        require_variation(survey.samples)
        variables, lags = _variables(job, survey, options), options.lags(survey.samples)
        job.inform(tr("Lags: {lags}.").format(lags=lags.describe()))
        if re.search(r"\d,\d", job.text("DIRECTIONS")):
            raise InputError(
                tr("The list '{text}' is ambiguous.").format(text=job.text("DIRECTIONS")[:60]),
                tr("Part the numbers with spaces or semicolons, and use a decimal point."),
            )
        tolerance, bandwidth = job.number("TOLERANCE"), job.optional_number("BANDWIDTH") or None
        directions = [Direction(each, tolerance, bandwidth) for each in _listed(job, "DIRECTIONS")]
        estimators = [options.estimator, *(ESTIMATORS if job.flag("ALL_ESTIMATORS") else ())]
        progress = job.progress.rest(0.3 if job.outputs.wants("REPORT") else 0.02)
        results, parts, count = [], [], len(estimators)
        for variable in variables:
            variograms = experimental_variograms(
                variable.samples,
                lags,
                estimators,
                [*directions] or [None],
                most_samples=job.integer("MAX_SAMPLES") or len(survey.samples),
                seed=seed,
                progress=progress.part(1 / len(variables)),
            )
            job.record(*variograms[0].notes)
            results.append(variograms[::count])
            parts += [_part(variable, *variograms[run]) for run in slices(len(variograms), count)]
        title = tr("{field} variogram").format(field=survey.field)
        write_columns(job.outputs, "OUTPUT", stacked(parts), title=title)
        _write_map_and_cloud(job, survey, variables[0].samples, lags)
        write_variogram_report(job, survey, variables, results)
        return {"SAMPLE_COUNT": len(survey.samples)}


def _listed(form: Form, name: str) -> tuple[float, ...]:
    numbers = tuple(dict.fromkeys(parse_list(form.text(name))))
    if len(numbers) > _MOST_LISTED:
        cause = tr("'{name}' lists more than {limit} numbers.")
        raise LimitError(cause.format(name=form.label(name), limit=_MOST_LISTED), tr("Give fewer."))
    return numbers


def _variables(intake: Intake, survey: Survey, options: FitOptions) -> list[Variable]:
    thresholds, variables = _listed(intake, "THRESHOLDS"), []
    survey, notes = at_thresholds(survey, thresholds)
    samples = survey.samples
    check_thresholds(thresholds, samples.values)
    intake.record(*notes)
    for threshold in thresholds:
        exceeds = samples.values > threshold
        name = f"{survey.field} > {figure(threshold, 8)}"
        variables.append(Variable(name, samples.with_values(exceeds.astype(float)), threshold))
    if not variables:
        transform = asked_transform(options, samples.values)
        variables = [Variable(transform.label(survey.field), scores_of(samples, transform))]
    drift = Drift.of(samples, options.trend or 0, options.covariates)
    if drift.size == 1:
        return variables
    intake.inform(
        tr("The variogram is of least-squares residuals, which is biased low at long lags.")
    )
    return [
        Variable(residual_name(name), each.with_values(drift.residuals(each)), threshold)
        for name, each, threshold in variables
    ]


def _part(
    variable: Variable, main: ExperimentalVariogram, *others: ExperimentalVariogram
) -> dict[str, Any]:
    """The table's rows for one direction, with a column for each of the other estimators."""
    edges = np.array(main.lags.edges)
    part: dict[str, Any] = {"lag": main.lag, "semivariance": main.semivariance, "pairs": main.pairs}
    part.update(lag_from=edges[main.classes], lag_to=edges[main.classes + 1])
    part["azimuth"] = float(main.direction.azimuth) if main.direction else np.nan
    if variable.threshold is not None:
        part["threshold"] = variable.threshold
    for other in others:
        by_class = np.full(len(main.lags), np.nan)
        by_class[other.classes] = other.semivariance
        part[other.estimator] = by_class[main.classes]
    return part


def _write_map_and_cloud(job: Job, survey: Survey, samples: Samples, lags: Lags) -> None:
    seed, progress = job.integer("SEED"), job.progress.part(0)
    if job.outputs.wants("VARIOGRAM_MAP"):
        surface = variogram_map(samples, lags, seed, progress)
        job.record(*surface.notes)
        nowhere = QgsCoordinateReferenceSystem()
        area = MapArea(surface.grid, Frame(nowhere, nowhere, survey.frame.context))
        product = Product(tr("{field} variogram map").format(field=survey.field))
        # The map is never larger than one tile.
        cells = {"VARIOGRAM_MAP": surface.semivariance.ravel()}
        write_rasters(job.outputs, area, lambda *_: cells, {"VARIOGRAM_MAP": product}, progress)
    if job.outputs.wants("CLOUD"):
        cloud = variogram_cloud(samples, lags, seed)
        job.record(*cloud.notes)
        columns = {"lag": cloud.lag, "semivariance": cloud.semivariance, "azimuth": cloud.azimuth}
        columns.update(first_id=samples.ids[cloud.first], second_id=samples.ids[cloud.second])
        title = tr("{field} variogram cloud").format(field=survey.field)
        write_columns(job.outputs, "CLOUD", columns, title=title, progress=progress)
