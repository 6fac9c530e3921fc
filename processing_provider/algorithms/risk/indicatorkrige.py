from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ....core.data.samples import Samples
from ....core.parsing.labels import clean_label, clean_labels
from ....core.risk.indicator import (
    IndicatorKriger,
    class_indicators,
    events_of,
    fit_indicator_models,
    indicator_kriger,
    threshold_indicators,
)
from ....core.risk.indicator_model import IndicatorModel
from ....core.runtime import InputError, examples, figure, tr, translatable
from ....core.variogram.formula import parse_formula
from ....core.variogram.kriging_model import KrigingModel
from ...framework.algorithm import Algorithm
from ...framework.form import Form
from ...framework.job import Intake, Job
from ...layers import styles
from ...layers.rasters import Product
from ...parameters import declare
from ...parameters.barriers import barriers_parameter
from ...parameters.common import count_output, report_output
from ...parameters.fitting import drift_parameters, fitting_parameters, read_fit_options
from ...parameters.grid import grid_parameters
from ...parameters.limits import completed
from ...parameters.model import given_model_parameters, model_output, read_file_or_formula
from ...parameters.model_files import mention_file_unit, require_file_covariates, trend_over_file
from ...parameters.samples import read_validation, sample_parameters
from ...parameters.search import (
    read_asked_search,
    read_settled_search,
    search_parameters,
)
from ...reading.reader import Reader
from ...reading.survey import Survey
from ...results.delivery import Request
from ...results.extras import Extra
from ...results.features import targets_output
from . import parameters as risk
from .kriging_report import write_indicator_report
from .outcome import Outcome, has_points, validate

_OVER_A_POLYGON = translatable(
    "For a polygon, the probability is the expected share of its area that exceeds the threshold "
    "or belongs to the class, not the chance that its mean does."
)


class IndicatorKrige(Algorithm):
    identifier = "indicatorkrige"
    section = "risk"
    title = translatable("Indicator kriging")
    summary = translatable(
        "Use this to map the probability of each class of a categorical field, or of exceeding "
        "thresholds where the values are awkward. For a well-behaved property, or the means of "
        "blocks, use 'Disjunctive kriging'.\n\n"
        "Each threshold or class gets a variogram of its own. No distribution is assumed, so "
        "outliers and values below a detection limit do no harm.\n\n"
        "The probabilities are calibrated by cross-validation, and the report shows whether they "
        "come true."
    )
    keywords = "probability exceedance limit contamination categorical class"
    plain = "INPUT FIELD THRESHOLDS MASK CELL_SIZE TARGETS"

    def declare(self) -> list[Any]:
        model, formula = given_model_parameters()
        return [
            *sample_parameters(errors=False),
            barriers_parameter(),
            risk.thresholds_parameter(tr("Empty: the field's values are classes.")),
            *grid_parameters(),
            *risk.target_parameters(tr(_OVER_A_POLYGON)),
            *declare.advanced(
                declare.explained(
                    model,
                    tr(
                        "A model saved here, which brings its thresholds; or that of one "
                        "variable, whose variogram serves every indicator."
                    ),
                ),
                declare.explained(
                    formula,
                    tr("One formula for all indicators, or one for each, parted by semicolons."),
                ),
                *drift_parameters(),
                *fitting_parameters(),
            ),
            *search_parameters(),
            risk.calibration_parameter(),
            risk.probability_output(),
            declare.raster_output(
                "CLASS",
                tr("Likeliest class"),
                tr("For a categorical field: the number of the class's band in the probabilities."),
                declare.ALWAYS,
            ),
            targets_output(),
            report_output(),
            model_output(),
            declare.text_output("FITTED_FORMULA", tr("Variogram formula")),
            declare.text_output("CLASSES", tr("Classes, in the order of the bands")),
            count_output(),
            *risk.reliability_outputs(),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        path, typed = read_file_or_formula(job)[0], job.text("THRESHOLDS").strip()
        saved = IndicatorModel.load(path) if path else None
        thresholds = risk.read_thresholds(job) if typed else getattr(saved, "thresholds", ())
        classes: list[str] = []
        if thresholds:
            survey = completed(job, risk.read_survey_at(job, thresholds))
            indicators = threshold_indicators(survey.rows, thresholds)
        elif typed:
            raise InputError(tr("No threshold is given."), tr("Give numbers, or leave them empty."))
        else:
            survey, classes, indicators = _read_classes(job)
        request, events = Request.read(job, survey), events_of(survey.field, thresholds, classes)
        independent = _read_independent(job, survey, thresholds, classes)
        read_asked_search(job, indicators[0])
        model = _read_given(job, survey, saved)
        if model is None:
            job.announce(tr("Fitting the model"))
            part = job.progress.part(0.8 / (1 + request.cells / 1e6))
            model, notes = fit_indicator_models(indicators, events, read_fit_options(job), part)
            job.record(*notes)
        models = tuple(
            replace(
                each.in_unit(survey.frame.unit, survey.frame.metres_per_unit),
                field=survey.field,
                censored=survey.has_inequalities,
            )
            for each in model.of_events([*thresholds, *classes])
        )
        for event, each in zip(events, models):
            job.inform(
                f"{event}: " + tr("Variogram: {formula}").format(formula=each.variogram.text(4))
            )
        job.announce(tr("Validating"))
        search = read_settled_search(job, indicators[0], models[0])
        calibrate = risk.read_calibration(job, has_points(request), model.calibrated)
        kriger = indicator_kriger(
            indicators,
            thresholds,
            classes,
            IndicatorModel(models),
            search,
            survey.covariates,
            calibrate,
            job.progress.part(0.03),
        )
        validation, checks = validate(kriger, independent, job.progress.part(0))
        job.record(*kriger.notes, *validation.notes)
        if request.targets and request.targets.areas:
            job.inform(tr(_OVER_A_POLYGON))
        if not request.support.is_point:
            job.warn(
                tr(
                    "Over a block the result is the expected share of its area, not the "
                    "probability for its mean. 'Disjunctive kriging' gives the latter."
                )
            )
        outcome = Outcome.of(
            job, survey, request, kriger, checks, _extras(kriger, survey.field), []
        )
        write_indicator_report(job, survey, kriger, outcome, tr(_OVER_A_POLYGON))
        return {
            "FITTED_FORMULA": "; ".join(str(each.model.variogram) for each in kriger.krigers),
            "CLASSES": "; ".join(classes),
            "SAMPLE_COUNT": len(indicators[0]),
            **outcome.values(),
        }


def _entries(form: Form, survey: Survey) -> list[object]:
    """Those of the field of classes."""
    missing = {"NA", "N/A", "NULL", "NaN", clean_label(form.optional_number("NODATA"))}
    column = survey.table.attributes(survey.field)
    return [None if clean_label(each) in missing else each for each in column]


def _read_classes(intake: Intake) -> tuple[Survey, list[str], list[Samples]]:
    survey = Reader.of(intake).places(intake.text("FIELD"))
    field = survey.field
    classes, indicators, notes = class_indicators(survey.rows, _entries(intake, survey), field)
    listed = ", ".join(f"{number} = {name}" for number, name in enumerate(classes, 1))
    intake.inform(
        tr("Without thresholds the values are taken as classes: {classes}.").format(classes=listed)
    )
    intake.record(*notes)
    return survey, classes, indicators


def _read_independent(
    intake: Intake, survey: Survey, thresholds: Sequence[float], classes: Sequence[str]
) -> tuple[Samples, np.ndarray] | None:
    """The validation points, and their outcomes."""
    if thresholds:
        other = risk.read_independent(intake, survey, thresholds)
        return (other.rows, other.rows.substituted[:, None] > thresholds) if other else None
    other = read_validation(intake, survey, classes=True)
    if other is None:
        return None
    labels = clean_labels(_entries(intake, other))[0]
    known, outcomes = labels != "", labels[:, None] == np.array(classes)
    if not outcomes.any():
        raise InputError(
            tr("No validation point has any of the samples' classes."),
            tr("Check the field of the validation points."),
        )
    if not known.all():
        text = tr("Dropped, without a class: {count} (feature ids {ids}).")
        intake.inform(text.format(count=int((~known).sum()), ids=examples(other.rows.ids[~known])))
    if strangers := sorted(set(labels[known].tolist()) - set(classes)):
        text = tr(
            "No sample has these classes of the validation points, so they count as misses: "
            "{names}."
        )
        intake.warn(text.format(names=examples(strangers)))
    return other.rows.take(known), outcomes[known]


def _read_given(
    intake: Intake, survey: Survey, saved: IndicatorModel | KrigingModel | None
) -> IndicatorModel | None:
    options = read_fit_options(intake)
    trend, covariates = options.trend or 0, options.covariates
    if isinstance(saved, IndicatorModel):
        first = saved.models[0]
        mention_file_unit(intake, first, survey.frame)
        require_file_covariates(covariates, first.covariates)
        trend = trend_over_file(intake, options.trend, first.trend)
        if first.field not in ("", survey.field):
            intake.warn(
                tr("The model file was fitted to the field '{field}'.").format(field=first.field)
            )
        return replace(saved, models=tuple(replace(each, trend=trend) for each in saved.models))
    variograms = [parse_formula(each) for each in intake.text("FORMULA").split(";") if each.strip()]
    if saved:
        mention_file_unit(intake, saved, survey.frame)
        variograms = [saved.in_unit(survey.frame.unit, survey.frame.metres_per_unit).variogram]
        if saved.trend != trend or len(saved.covariates) != len(covariates):
            intake.warn(
                tr(
                    "Only the model file's variogram is used, and it was fitted with another "
                    "trend or other covariates. Give the same ones, or clear the model file."
                )
            )
    models = tuple(KrigingModel(each, trend=trend, covariates=covariates) for each in variograms)
    return IndicatorModel(models) if models else None


def _extras(kriger: IndicatorKriger, field: str) -> dict[str, Extra]:
    product, classes = risk.probability_product(kriger.events(field)), kriger.classes
    if not classes:
        labels = [figure(each, 8) for each in kriger.thresholds]
        return {"PROBABILITY": Extra.of_probabilities(product, labels)}

    def likeliest(found: Any) -> np.ndarray:
        chances = found.probabilities
        return np.where(np.isnan(chances[:, 0]), np.nan, chances.argmax(axis=1) + 1)

    shares = tuple(each.samples.values.mean() for each in kriger.krigers)
    title = tr("{field} likeliest class").format(field=field)
    return {
        "PROBABILITY": Extra.of_probabilities(replace(product, weights=shares), classes),
        "CLASS": Extra(
            Product(title, style=styles.raster_classes(classes)), ("likeliest",), likeliest
        ),
    }
