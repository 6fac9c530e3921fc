from __future__ import annotations

from typing import Any, ClassVar

from ....core import Assessment, Predictor, Progress, fit_cokriging
from ....core.runtime import tr, translatable
from ...framework.job import Job
from ...framework.mapper import Mapper
from ...framework.run import Run
from ...parameters import declare, table
from ...parameters.fitting import TRANSFORM_CHOICES, read_fit_options
from ...parameters.search import read_search
from ...reading.survey import Survey
from ...report.methods import closing_methods, sample_methods
from ...report.page import Page
from ...report.sections import add_validation
from ...writing.delivery import Request
from . import cokriging_report as report
from .covariables import covariable_parameters, read_covariables


class Cokrige(Mapper):
    identifier = "cokrige"
    section = "map"
    title = translatable("Cokrige")
    summary = translatable(
        "Use this to map a sparsely sampled property with the help of related ones measured at "
        "points, such as a sensor's readings. If those are rasters, give them to 'Krige' as "
        "covariates.\n\n"
        "The co-variables are other fields of the same layer or of a second one. They may share "
        "all, some or none of the samples' sites, and help most when they are denser.\n\n"
        "The report says whether cokriging beat kriging in validation."
    )
    keywords = "cokriging covariable secondary sensor coregionalization cross-variogram"
    plain = "INPUT FIELD COVARIABLES CO_INPUT CO_FIELDS MASK CELL_SIZE TARGETS"
    groups = *table.MODELLING, *table.MAPPING
    without = "LOCAL_VARIANCE LEVEL_PASSES"
    helps: ClassVar = {
        "MODEL": translatable("A coregionalization saved by this algorithm."),
        "FORMULA": translatable(
            "In place of a model file. Each sill is a matrix, with a row for the field and for "
            "each co-variable: nugget([0.1 0; 0 0.2]) + spherical([1 -0.7; -0.7 2], 900)."
        ),
        "MEAN": translatable(
            "The mean of the field, in its own units, for simple cokriging; each co-variable's "
            "mean is then its average. Usually left empty."
        ),
        "FIXED": translatable(
            "Such as: range=900. Also range2, exponent, smoothness, azimuth and ratio."
        ),
    }

    def declare(self) -> list[Any]:
        return [
            *covariable_parameters(),
            declare.number_output("MAE", tr("Mean absolute error")),
            declare.number_output("KRIGING_MSE", tr("Mean squared error without the co-variables")),
        ]

    def fit(self, job: Job, survey: Survey, request: Request, progress: Progress) -> Predictor:
        return fit_cokriging(
            survey.samples,
            read_covariables(job, survey),
            read_fit_options(job, survey),
            read_search(job),
            survey.covariates,
            progress,
            co_transform=job.choice("CO_TRANSFORM", TRANSFORM_CHOICES),
            co_neighbours=job.optional_integer("CO_NEIGHBOURS"),
        )

    def assess(self, run: Run, independent: Any, progress: Progress) -> Assessment:
        # A given model has been looked at before, unless a report is asked for.
        shifts = bool(run.fitted) or run.job.outputs.wants("REPORT")
        arguments = run.results.places, independent, run.confidence, progress
        return run.predictor.assess(*arguments, unit=run.survey.unit, shifts=shifts)

    def values(self, run: Run) -> dict[str, Any]:
        errors = {"MAE": run.validation.mae, "KRIGING_MSE": run.assessment.kriged.mse}
        return {**super().values(run), "FITTED_FORMULA": run.predictor.joint_model.text(), **errors}

    def describe_model(self, run: Run) -> str:
        model, text = run.predictor.joint_model, tr("Coregionalization of {variables}: {formula}")
        names = ", ".join(each.label for each in model.variables)
        return text.format(variables=names, formula=model.text(4))

    def heading(self, run: Run) -> tuple[str, str]:
        names = ", ".join(each.name for each in run.predictor.joint_model.variables[1:])
        return tr("{field}: cokriging with {names}").format(
            field=run.survey.title(), names=names
        ), ""

    def evidence(self, page: Page, run: Run) -> None:
        report.add_comparison(page, run)
        report.add_model(page, run)
        report.add_covariances(page, run)
        add_validation(page, run.validation, run.survey.field, run.confidence)

    def methods(self, run: Run) -> list[str]:
        return [*sample_methods(run), *report.cokriging_methods(run), *closing_methods(run)]
