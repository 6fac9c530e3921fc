from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ....core import Assessment, Progress
from ....core.methods.comparison.study import Comparison
from ....core.runtime import InputError, tr, translatable
from ...framework.run import Run
from ...parameters import declare, table
from ...parameters.common import confidence_parameter
from ...report import maps
from ...report.page import Page
from ...report.sections import add_validation, add_variogram
from ...writing import palettes, styles
from ...writing.rasters import Preview
from ...writing.tables import write_columns
from .compare import compare, comparison_parameters, write_comparison
from .comparison_report import add_comparison
from .folds import FOLDS, read_scheme
from .modeller import Modeller


@dataclass(frozen=True)
class _Compared:
    comparison: Comparison
    preview: Preview | None


class CrossValidate(Modeller):
    identifier = "crossvalidate"
    title = translatable("Cross-validate")
    summary = translatable(
        "Use this to test a kriging model by predicting samples that it has not seen, and to "
        "compare it with simpler interpolators. 'Krige' validates its own map too.\n\n"
        "The mean error should be near 0 and the mean squared error small. The mean squared "
        "deviation ratio (MSDR) should be near 1: then the kriging variances describe the real "
        "errors. The variogram is fitted once, to all the samples; the effects of covariates are "
        "learnt anew in each random or spatial fold.\n\n"
        "In the comparison, above 160 sites, leave one out gives way to random folds or, for "
        "tracks and clusters, to folds at the map's distances."
    )
    keywords = (
        "validation residuals leave-one-out k-fold compare idw inverse distance spline tin "
        "triangulation nearest trend surface"
    )
    plain = "INPUT FIELD COVARIATES SOIL_MAP UNIT_FIELD SCHEME VALIDATION COMPARE"
    groups = *table.MODELLING, FOLDS, table.GRID, table.REPORT

    def declare(self) -> list[Any]:
        return [
            declare.flag(
                "COMPARE",
                tr("Compare with simpler interpolators"),
                tr("Ranks them and kriging on the same held-out samples. They give no variances."),
            ),
            confidence_parameter(),
            declare.vector_output(
                "OUTPUT",
                tr("Residuals"),
                tr(
                    "Each site with its observed and predicted value, error (observed − "
                    "predicted), variance, limits and standardised error."
                ),
                declare.POINTS,
            ),
            *comparison_parameters("RANKING"),
            declare.number_output("MEDIAN_SDR", tr("Median squared deviation ratio")),
            declare.number_output("COVERAGE", tr("Samples within their limits (%)")),
        ]

    def assess(self, run: Run, independent: Any, progress: Progress) -> Assessment:
        found = run.predictor.assess(
            None,
            independent,
            run.confidence,
            progress,
            unit=run.survey.unit,
            scheme=read_scheme(run.job),
        )
        if not found.validation.count:
            raise InputError(
                tr("No sample could be predicted from the others."),
                tr("Widen the search radius or lower the minimum number of neighbours."),
            )
        return found

    def write_more(self, run: Run) -> None:
        job, survey = run.job, run.survey
        _write_residuals(run)
        # A temporary ranking is there by default; one that is given a file was asked for.
        saved = job.outputs.wants("RANKING") and job.outputs.destination("RANKING").path
        if job.flag("COMPARE") or saved or job.outputs.wants("ESTIMATE"):
            comparison = compare(job, survey, run.predictor, job.progress.rest(0.03))
            run.more = _Compared(comparison, write_comparison(job, survey, comparison, "RANKING"))

    def values(self, run: Run) -> dict[str, Any]:
        return {
            **super().values(run),
            "MEDIAN_SDR": run.validation.median_sdr,
            "COVERAGE": 100 * run.validation.coverage(run.confidence),
            "BEST_METHOD": run.more.comparison.scores[0].method.key if run.more else None,
        }

    def heading(self, run: Run) -> tuple[str, str]:
        return tr("{field}: validation").format(field=run.survey.title()), ""

    def front(self, page: Page, run: Run) -> None:
        survey, validation = run.survey, run.validation
        add_validation(page, validation, survey.field, run.confidence)
        page.figure(
            lambda canvas: maps.plot_points(
                canvas.subplots(),
                validation.samples.points,
                validation.standardised,
                survey.frame.unit,
                tr("Error over its standard deviation"),
                palettes.DIVERGING,
                (-3, 3),
            ),
            tr(
                "Red samples are higher than predicted, blue ones lower. They should mix at random."
            ),
            maps.map_size(validation.samples.bounds, 1),
        )
        if run.more:
            add_comparison(page, survey, run.more.comparison, run.more.preview)

    def evidence(self, page: Page, run: Run) -> None:
        add_variogram(page, run)


def _write_residuals(run: Run) -> None:
    validation = run.validation
    samples, scores = validation.samples, validation.standardised
    lower, upper = validation.prediction.limits(run.confidence)
    marks = {"fold": validation.folds, "censored": samples.censoring}
    largest = max(float(np.nanmax(np.abs(scores), initial=0)), 3.0)
    edges = (-largest, -2, -1, 1, 2, largest)
    write_columns(
        run.job.outputs,
        "OUTPUT",
        {
            "sample_id": samples.ids,
            "observed": samples.values,
            "estimate": validation.prediction.estimate,
            "error": validation.errors,
            "variance": validation.prediction.variance,
            "lower": lower,
            "upper": upper,
            "z_score": scores,
            **{name: each.astype(int) for name, each in marks.items() if each is not None},
        },
        title=tr("{field} residuals").format(field=run.survey.field),
        points=samples.points,
        crs=run.survey.frame.crs,
        style=styles.graduated("z_score", scores, palettes.DIVERGING, edges),
        progress=run.job.progress,
    )
