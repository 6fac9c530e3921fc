"""The model: from a file, from a formula, or fitted."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.advice.automatic import FittedModel, fit_model
from ...core.advice.options import FitOptions
from ...core.errors import InputError, ModelError
from ...core.model import KrigingModel
from ...core.samples import require_variation
from ...core.text import figure, tr
from ...core.transforms import NO_TRANSFORM, NormalScore, Transform, make_transform
from ...core.variogram.formula import parse_formula
from ..job import Job
from ..layers.frame import Frame
from ..layers.survey import Survey
from . import declare
from .declare import Parameter
from .fitting import (
    drift_parameters,
    fitting_parameters,
    read_fit_options,
    transform_parameters,
    trend_titles,
)


def given_model_parameters() -> list[Parameter]:
    """MODEL and FORMULA."""
    return [
        declare.json_file(
            "MODEL",
            tr("Model file"),
            tr("A model saved by SoilKrige. Its distances are converted to the working unit."),
        ),
        declare.text(
            "FORMULA",
            tr("Variogram formula"),
            tr(
                "In place of a model file, such as nugget(0.05) + spherical(0.59, 897) or "
                "exponential(0.5, 300, azimuth=30, ratio=0.4): each structure's own sill, then its "
                "range in the working unit."
            ),
        ),
    ]


def model_parameters() -> list[Parameter]:
    """All that defines a model: given or fitted, with its transform, drift and MEAN."""
    mean = declare.number(
        "MEAN",
        tr("Known mean"),
        tr("The mean of the field, in its own units, for simple kriging. Usually left empty."),
    )
    return [
        *given_model_parameters(),
        *transform_parameters(),
        *drift_parameters(),
        *declare.advanced(mean, *fitting_parameters()),
    ]


def model_output(made: str = declare.IN_DIALOG) -> Parameter:
    return declare.file_output(
        "OUTPUT_MODEL",
        tr("Model file"),
        tr("The model that was used, to give to other runs."),
        made=made,
    )


def read_file_or_formula(job: Job) -> tuple[str, str]:
    """MODEL and FORMULA, of which at most one is given."""
    path, formula = job.text("MODEL"), job.text("FORMULA").strip()
    if path and formula:
        raise InputError(tr("Both a model file and a formula are given."), tr("Clear one of them."))
    return path, formula


def read_given_model(job: Job, frame: Frame | None = None) -> KrigingModel | None:
    """The model of MODEL or FORMULA, if any, in the unit of `frame`."""
    path, formula = read_file_or_formula(job)
    if not path and not formula:
        return None
    model = KrigingModel.load(path) if path else KrigingModel(parse_formula(formula))
    if frame is None:
        return model
    converted = model.in_unit(frame.unit, frame.metres_per_unit)
    if converted.variogram != model.variogram:
        text = tr("The model's distances are converted from {source} to {target}.")
        job.inform(text.format(source=model.unit, target=frame.unit))
    elif path and (model.metres_per_unit is None) != (frame.metres_per_unit is None):
        job.warn(
            tr(
                "Of the model and the layer only one has a known distance unit; they are taken to "
                "share it."
            )
        )
    return converted


def read_model(
    job: Job, survey: Survey, share: float = 0.3, options: FitOptions | None = None
) -> tuple[KrigingModel, FittedModel | None]:
    """The model, and its fit unless it was given. Fitting takes `share` of the progress bar."""
    options, mean = options or read_fit_options(job), job.optional_number("MEAN")
    model, fitted = read_given_model(job, survey.frame), None
    if model is None:
        if mean is not None and options.trend is None:
            options = replace(options, trend=0)
        job.announce(tr("Fitting the model"))
        fitted = fit_model(survey.samples, options, job.progress.part(share))
        job.record(*fitted.notes)
        model = fitted.model.in_unit(survey.frame.unit, survey.frame.metres_per_unit)
    else:
        model = _complete(job, model, survey, options)
        try:
            require_variation(survey.samples)
        except InputError as error:
            # With a given model the kriging is still defined, and its variance is of use.
            job.warn(str(error))
        else:
            _require_same_scale(model, survey)
    if mean is not None:
        variance = model.variogram.sill if model.variogram.bounded else 0.0
        model = replace(model, mean=model.transform.mean_score(mean, variance))
    if model.mean is not None:
        level = model.transform.expectation(np.array([model.mean]), model.variogram.sill)[0]
        job.inform(tr("Simple kriging, with the known mean {mean}.").format(mean=figure(level)))
    if model.trend and fitted is None:
        job.inform(tr("Trend: {kind}.").format(kind=trend_titles()[model.trend + 1].lower()))
    if model.transform != NO_TRANSFORM:
        job.inform(
            tr("Modelled as {variable}.").format(variable=model.transform.label(survey.field))
        )
    job.inform(tr("Variogram: {formula}").format(formula=model.variogram.text(4)))
    return replace(model, field=survey.field), fitted


def require_file_transform(asked: str | None, stored: Transform) -> None:
    if asked not in (None, stored.name):
        raise ModelError(
            tr("The model file's variogram belongs to another transform: {transform}.").format(
                transform=tr(stored.title)
            ),
            tr("Set the transform to automatic, or fit a new model."),
        )


def require_file_covariates(given: tuple[str, ...], stored: tuple[str, ...]) -> None:
    if len(given) != len(stored):
        raise ModelError(
            tr(
                "The model file was fitted with the covariates {names}, but {count} are given."
            ).format(names=", ".join(stored) or "–", count=len(given)),
            tr("Give the same covariate rasters, or fit a new model."),
        )


def _require_same_scale(model: KrigingModel, survey: Survey) -> None:
    """A variogram of the raw values, given for their logarithms, would overflow on the way back."""
    if model.transform == NO_TRANSFORM:
        return
    variance = float(model.transform.forward(survey.samples.values).var())
    reached = float(model.variogram.averaged(survey.samples.diagonal / 3))
    if reached > 300 * variance:
        raise ModelError(
            tr(
                "The variogram does not belong to {variable}: it reaches {reached}, and the "
                "variance is {variance}."
            ).format(
                variable=model.transform.label(survey.field),
                reached=figure(reached),
                variance=figure(variance),
            ),
            tr("Give a variogram of the transformed values, or set the transform to none."),
        )


def _complete(job: Job, model: KrigingModel, survey: Survey, options: FitOptions) -> KrigingModel:
    """Apply the transform, trend and covariates to a formula; check them against a file."""
    from_file = bool(job.text("MODEL"))
    if options.trend is not None and options.trend != model.trend:
        if from_file:
            job.warn(tr("The trend differs from the one that the model file was fitted with."))
        model = replace(model, trend=options.trend)
    if not from_file:
        name = options.transform or "none"
        transform = make_transform(name, survey.samples.values, options.offset, options.whole)
        return replace(model, transform=transform, covariates=options.covariates)
    require_file_transform(options.transform, model.transform)
    if model.covariates:
        require_file_covariates(options.covariates, model.covariates)
    if options.covariates and not model.covariates:
        job.warn(
            tr("The model file was fitted without covariates, so the variances may be too large.")
        )
    if model.field and model.field != survey.field:
        job.warn(tr("The model file was fitted to the field '{field}'.").format(field=model.field))
    if isinstance(model.transform, NormalScore):
        values, table = survey.samples.values, model.transform.values
        outside = int(((values < table[0]) | (values > table[-1])).sum())
        if outside:
            text = tr(
                "{count} values lie outside the model file's normal scores, and count as {low} or "
                "{high}."
            )
            job.warn(text.format(count=outside, low=figure(table[0]), high=figure(table[-1])))
    return replace(model, covariates=options.covariates)
