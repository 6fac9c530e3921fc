from __future__ import annotations

from typing import Any

import numpy as np

from ....core import Progress, compare_interpolators
from ....core.methods.comparison.ranking import BASELINES, evaluate
from ....core.methods.comparison.study import Comparison
from ....core.runtime import tr, translatable
from ...framework.algorithm import Algorithm
from ...framework.job import Job
from ...parameters import declare, table
from ...parameters.common import count_output, report_output
from ...parameters.declare import Parameter
from ...parameters.fitting import read_fit_options
from ...parameters.grid import read_map_area
from ...parameters.samples import read_survey, read_validation
from ...parameters.search import read_search
from ...reading.covariates import fields_in_a_map
from ...reading.survey import Survey
from ...report.page import Page
from ...writing.rasters import Preview, Product, needs_double_precision, write_rasters
from ...writing.tables import write_columns
from .comparison_report import add_comparison
from .folds import FOLDS, read_scheme

_MAPPED = (None, "kriging", *BASELINES)


class Compare(Algorithm):
    identifier = "compare"
    section = "model"
    hidden = True
    title = translatable("Compare interpolators")
    summary = translatable(
        "Use this to learn whether kriging beats simpler interpolators on the same held-out "
        "samples, and to map the one you pick. 'Cross-validate' does the same when it is asked to "
        "compare."
    )
    plain = "INPUT FIELD COVARIATES SOIL_MAP UNIT_FIELD SCHEME VALIDATION METHOD"
    groups = *table.MODELLING, FOLDS, table.GRID
    without = "SUPPORTS"

    def declare(self) -> list[Any]:
        return [*comparison_parameters("OUTPUT"), report_output(), count_output()]

    def execute(self, job: Job) -> dict[str, Any]:
        survey = read_survey(job)
        comparison = compare(job, survey, read_fit_options(job, survey), job.progress.rest(0.25))
        preview = write_comparison(job, survey, comparison, "OUTPUT")
        if job.outputs.wants("REPORT"):
            page = Page(job, tr("{field} interpolators").format(field=survey.name), survey.layer)
            add_comparison(page, survey, comparison, preview)
            page.write()
        return {"SAMPLE_COUNT": len(survey.samples), "BEST_METHOD": comparison.scores[0].method.key}


def comparison_parameters(ranking: str) -> list[Parameter]:
    """With the table of the methods under the name `ranking`."""
    return [
        declare.choice(
            "METHOD",
            tr("Method to map"),
            tr("Used only if the output 'Estimate' is asked for."),
            [tr("The best"), tr("Kriging"), *(tr(title) for title, _ in BASELINES.values())],
        ),
        declare.vector_output(
            ranking, tr("Ranking"), tr("A table of the methods by ascending RMSE."), declare.TABLE
        ),
        declare.raster_output("ESTIMATE", tr("Estimate"), tr("The map of the chosen method.")),
        declare.text_output("BEST_METHOD", tr("Best method")),
    ]


def compare(job: Job, survey: Survey, model: Any, progress: Progress) -> Comparison:
    other = read_validation(job, survey)
    job.announce(tr("Validating"))
    comparison = compare_interpolators(
        survey.samples,
        model,
        read_search(job),
        survey.covariates,
        progress,
        scheme=read_scheme(job),
        independent=other.samples if other else None,
    )
    job.explain(*comparison.notes)
    job.inform(comparison.headline)
    return comparison


def write_comparison(
    job: Job, survey: Survey, comparison: Comparison, ranking: str
) -> Preview | None:
    """The table, and the map of the chosen method if it is wanted."""
    scores, samples = comparison.scores, comparison.samples
    columns = {
        "rank": np.arange(len(scores)) + 1,
        "method": [score.method.key for score in scores],
        "title": [score.method.title for score in scores],
        **{name: [getattr(score, name) for score in scores] for name in ("rmse", "mae", "me")},
    }
    title = tr("{field} interpolators").format(field=survey.field)
    write_columns(job.outputs, ranking, columns, title=title)
    if not job.outputs.wants("ESTIMATE"):
        return None
    method, surface = comparison.trained(job.choice("METHOD", _MAPPED))
    if method.key.startswith("kriging") and job.fields("COVARIATE_FIELDS"):
        raise fields_in_a_map()
    precise = needs_double_precision(samples.values)
    job.inform(tr("Mapped: {method}.").format(method=method.title))
    return write_rasters(
        job.outputs,
        read_map_area(job, survey.frame, samples),
        lambda points, progress: {"ESTIMATE": evaluate(surface, points, progress)},
        {"ESTIMATE": Product(f"{survey.field} – {method.title}", double_precision=precise)},
        job.progress.rest(0.05),
    )["ESTIMATE"]
