from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ....core.advice.kriging import learning_anew
from ....core.data.samples import Samples, require_variation
from ....core.prediction.kriger import Kriger
from ....core.runtime import InputError, ModelError, figure, tr, translatable
from ....core.validation.comparison import (
    BASELINES,
    Method,
    Score,
    Split,
    baseline_methods,
    evaluate,
    kriging_method,
    rank,
)
from ....core.validation.cross_validation import subsample_note
from ....core.validation.matching import match_distances
from ...framework.algorithm import Algorithm
from ...framework.job import Intake, Job
from ...layers.covariates import fields_in_a_map
from ...layers.rasters import Preview, Product, needs_double_precision, write_rasters
from ...layers.tables import write_columns
from ...parameters import declare
from ...parameters.common import count_output, report_output
from ...parameters.covariates import covariate_parameters
from ...parameters.fitting import passes_parameter
from ...parameters.grid import grid_parameters, read_map_area
from ...parameters.model import model_is_given, model_parameters
from ...parameters.samples import read_survey, read_validation, sample_parameters
from ...parameters.search import search_parameters
from ...reading.survey import Survey
from ...results.analysis import Analysis
from .comparison_report import write_comparison_report
from .folds import SCHEMES, fold_parameters, read_folds, unmatched_notes

_MAPPED = (None, "kriging", *BASELINES)
# Every method is trained anew for each fold.
_MOST_FOR_LEAVE_ONE_OUT = 160
_MOST_MATCHED = 10_000
_RIVALS = 3
_FEWEST_FOR_KRIGING = 10


class Compare(Algorithm):
    identifier = "compare"
    section = "model"
    title = translatable("Compare interpolators")
    summary = translatable(
        "Use this to learn whether kriging beats simpler interpolators on the same held-out "
        "samples, and to map the one you pick. To test one kriging model and its variances, use "
        "'Cross-validate'.\n\n"
        "It serves too where a survey is too small for a variogram. The simpler methods give no "
        "variances. Above 160 sites, leave one out gives way to random folds or, for tracks and "
        "clusters, to folds at the map's distances."
    )
    keywords = "idw inverse distance spline tin triangulation nearest trend surface"
    plain = "INPUT FIELD COVARIATES SOIL_MAP UNIT_FIELD SCHEME VALIDATION METHOD"

    def declare(self) -> list[Any]:
        return [
            *sample_parameters(),
            *covariate_parameters(),
            *fold_parameters(),
            declare.choice(
                "METHOD",
                tr("Method to map"),
                tr("Used only if the output 'Estimate' is asked for."),
                [tr("The best"), tr("Kriging"), *(tr(title) for title, _ in BASELINES.values())],
            ),
            *grid_parameters(blocks=False),
            *declare.advanced(*model_parameters(learning=True)),
            passes_parameter(),
            *search_parameters(),
            declare.vector_output(
                "OUTPUT",
                tr("Ranking"),
                tr("A table of the methods by ascending RMSE."),
                declare.TABLE,
            ),
            declare.raster_output("ESTIMATE", tr("Estimate"), tr("The map of the chosen method.")),
            report_output(),
            count_output(),
            declare.text_output("BEST_METHOD", tr("Best method")),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        survey = read_survey(job)
        require_variation(survey.samples)
        splits, scheme = _splits(job, survey)
        methods = [*_kriging_methods(job, survey), *baseline_methods()]
        job.announce(tr("Validating"))
        scores, notes = rank(methods, splits, job.progress.rest(0.25))
        job.record(*notes)
        text = tr("Best in validation ({scheme}): {method}, with an RMSE of {rmse}.")
        job.inform(
            text.format(scheme=scheme, method=scores[0].method.title, rmse=figure(scores[0].rmse))
        )
        columns = {
            "rank": np.arange(len(scores)) + 1,
            "method": [score.method.key for score in scores],
            "title": [score.method.title for score in scores],
            **{name: [getattr(score, name) for score in scores] for name in ("rmse", "mae", "me")},
        }
        write_columns(
            job.outputs,
            "OUTPUT",
            columns,
            title=tr("{field} interpolators").format(field=survey.field),
        )
        preview = (
            _write_map(job, survey, methods, scores) if job.outputs.wants("ESTIMATE") else None
        )
        write_comparison_report(job, survey, scores, scheme, preview)
        return {"SAMPLE_COUNT": len(survey.samples), "BEST_METHOD": scores[0].method.key}


def _splits(intake: Intake, survey: Survey) -> tuple[list[Split], str]:
    samples, independent = (
        survey.samples.take(~survey.samples.strays),
        read_validation(intake, survey),
    )
    if independent:
        return [(samples, independent.samples)], tr("independent points")
    scheme = intake.choice("SCHEME", SCHEMES)
    many = len(samples) > _MOST_FOR_LEAVE_ONE_OUT or samples.table is not None
    matching = None if scheme == "spatial" else match_distances(samples, None, _MOST_MATCHED)
    if matching and (scheme == "matched" or (scheme == "leave_one_out" and many)):
        splits = (
            matching.in_few_splits()[1]
            if samples.table
            else matching.splits(_MOST_FOR_LEAVE_ONE_OUT)
        )
        intake.record(matching.note)
        count = sum(len(held) for _, held in splits)
        if count < len(samples):
            intake.record(subsample_note(count, len(samples)))
        return splits, matching.scheme
    if matching:
        intake.warn(
            tr(
                "The samples lie nearer to each other than a map's places lie to them, so this "
                "validation flatters every method and may misrank them. Cross-validate at the "
                "map's distances instead."
            )
        )
    if scheme == "matched":
        intake.record(*unmatched_notes(matching))
        scheme = "leave_one_out"
    if scheme == "leave_one_out" and many:
        scheme = "random"
        intake.inform(
            tr("With so many sites, or with covariates, random folds replace leave one out.")
        )
    folds, title = read_folds(intake, samples, scheme)
    return [
        (samples.take(folds != each), samples.take(folds == each)) for each in np.unique(folds)
    ], title


def _kriging_methods(job: Job, survey: Survey) -> list[Method]:
    """The chosen model, and the next best shapes."""
    given = model_is_given(job)
    try:
        if not given and len(survey.samples) < _FEWEST_FOR_KRIGING:
            raise ModelError(tr("There are too few samples for a variogram."))
        analysis = Analysis.of(job, survey, 0.3)
    except ModelError as error:
        if given:
            raise
        job.warn(
            tr("{method} is left out. {reason}").format(method=tr("Kriging"), reason=error.cause)
        )
        return []
    fitted, kriger = analysis.fitted, analysis.kriger
    plain = fitted.plain if fitted and kriger.learnt else kriger.model
    models = {fitted.fit.family.title if fitted else plain.variogram.text(3): plain}
    if fitted:
        job.inform(
            tr("The kriging models are fitted once, to all samples, which favours them a little.")
        )
        rivals = [
            each
            for each in fitted.candidates
            if each.family != fitted.fit.family
            and each.family.shapes
            and (each.model.bounded or plain.mean is None)
        ]
        models.update(
            {each.family.title: replace(plain, variogram=each.model) for each in rivals[:_RIVALS]}
        )
    trainers: dict[str, Callable[[Samples], Kriger]] = {}
    if fitted and kriger.learnt:
        job.inform(tr("The effects of the covariates are learnt anew in each fold."))
        trainers[tr("Kriging with covariates")] = learning_anew(kriger, plain)
    for title, model in models.items():
        trainers[tr("Kriging: {model}").format(model=title)] = partial(
            Kriger,
            # Only the estimates are compared.
            model=replace(model, local_variance=False),
            search=kriger.search,
            covariates=survey.covariates,
        )
    return [
        kriging_method(f"kriging_{number + 1}" if number else "kriging", title, train)
        for number, (title, train) in enumerate(trainers.items())
    ]


def _write_map(job: Job, survey: Survey, methods: list[Method], scores: list[Score]) -> Preview:
    key = job.choice("METHOD", _MAPPED) or scores[0].method.key
    method = next((each for each in methods if each.key == key), None)
    if method is None:
        raise InputError(
            tr("There are too few samples for a variogram."), tr("Map another method.")
        )
    if key.startswith("kriging") and job.fields("COVARIATE_FIELDS"):
        raise fields_in_a_map()
    samples = survey.samples.take(~survey.samples.strays)
    surface, area = method.train(samples), read_map_area(job, survey.frame, samples)
    product = Product(
        f"{survey.field} – {method.title}", double_precision=needs_double_precision(samples.values)
    )
    job.inform(tr("Mapped: {method}.").format(method=method.title))
    return write_rasters(
        job.outputs,
        area,
        lambda points, progress: {"ESTIMATE": evaluate(surface, points, progress)},
        {"ESTIMATE": product},
        job.progress.rest(0.05),
    )["ESTIMATE"]
