"""The model of a run: fitted, or a formula or a file that is checked against the samples."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ...data.bounds import Bounded, bounded, require_inside, unbounded
from ...data.censoring import are_amounts
from ...data.measurement import follow_values
from ...data.samples import Samples, require_variation
from ...data.scores import scores_of
from ...data.transforms import NO_TRANSFORM, NormalScore, SquareRoot, Transform, make_transform
from ...model.formula import parse_formula
from ...model.kriging_model import KrigingModel
from ...model.variogram import VariogramModel
from ...runtime import InputError, ModelError, Note, Progress, examples, figure, tr, warning
from .choosing.automatic import FittedModel, fit_model
from .options import FitOptions


def settle_model(
    samples: Samples, options: FitOptions, progress: Progress
) -> tuple[KrigingModel, FittedModel | None, list[Note]]:
    """The model to krige these sites with, its fit unless it was given, and what is to be said."""
    fitted = None
    if not options.given:
        fitted = fit_model(samples, options.for_fitting(), progress)
        model, notes = options.converted(fitted.model), list(fitted.notes)
    elif isinstance(options.model, KrigingModel):
        require_file_transform(options.transform, options.model.transform)
        trend, notes = trend_over_file(options.model.trend, options)
        model = replace(options.converted(options.model), trend=trend)
    else:
        model, notes = read_model(options)
        model, more = (from_file if options.file else _from_formula)(model, samples, options)
        notes += more + fitness_notes(model, samples, options.field)
    if options.given and (options.shapes or options.fixed or options.method or options.anisotropic):
        notes.append(warning(tr("The model is given, so the settings of its fit have no effect.")))
    model = replace(model, transform=within_bounds(model.transform, samples, options))
    model = with_known_mean(model, options.mean)
    notes += scale_notes(model, samples, options.field)
    censored = model.censored or samples.censoring is not None
    return replace(model, field=options.field or model.field, censored=censored), fitted, notes


def read_model(options: FitOptions) -> tuple[KrigingModel, list[Note]]:
    """The one that is given, just as it is but for the unit of its distances."""
    if options.file:
        model = KrigingModel.load(options.file)
        return options.converted(model), unit_notes(model, options)
    given = parse_formula(options.formula) if options.formula else options.model
    return options.converted(
        KrigingModel(given) if isinstance(given, VariogramModel) else given
    ), []


def with_known_mean(model: KrigingModel, mean: float | None) -> KrigingModel:
    """`mean` is in the units of the field, and the model's own on its scale."""
    if mean is None:
        return model
    variance = model.variogram.sill if model.variogram.bounded else 0.0
    return replace(model, mean=model.transform.mean_score(mean, variance))


def known_mean_of(model: KrigingModel) -> float:
    """That of a model for simple kriging, in the units of the field."""
    return float(model.transform.expectation(np.array([model.mean]), model.variogram.sill)[0])


def within_bounds(transform: Transform, samples: Samples | None, options: FitOptions) -> Transform:
    """Within the bounds that are asked for, and any of its own."""
    low = options.minimum
    typed = options.file or options.formula or isinstance(options.model, VariogramModel)
    # A root below zero would come back as a large amount.
    rooted = typed and isinstance(transform, SquareRoot)
    if rooted and low is None and samples and are_amounts(samples.values, samples.censoring):
        low = 0.0
    transform = bounded(transform, low, options.maximum)
    if isinstance(transform, Bounded) and samples is not None:
        require_inside(samples, transform.minimum, transform.maximum)
    return transform


def bounds_notes(transform: Transform) -> list[Note]:
    if not isinstance(transform, Bounded):
        return []
    ends = (transform.minimum, transform.maximum)
    low, high = ([figure(end, 8)] if np.isfinite(end) else [] for end in ends)
    text = tr(
        "Bounds: {span}. Estimates and limits are the mean and quantiles of a distribution that "
        "ends there, and a sample on a bound counts as an inequality."
    )
    return [Note(text.format(span=" ≤ ".join([*low, "z", *high])))]


def scale_notes(model: KrigingModel, samples: Samples, field: str) -> list[Note]:
    """How the model treats the bounds, the measurement errors, the mean and the values."""
    notes, scores = bounds_notes(model.transform), scores_of(samples, model.transform)
    if scores.errors is not None and follow_values(scores.errors, scores.values):
        evened = tr(
            "The error variances follow the values, which would pull the map towards the "
            "readings with small ones. That part of their differences is evened out."
        )
        biased = tr(
            "The error variances follow the values, which pulls the map towards the "
            "readings with small ones. Leave the model to be fitted, which corrects that."
        )
        notes.append(Note(evened) if model.even_errors else warning(biased))
    if model.mean is not None:
        text = tr("Simple kriging, with the known mean {mean}.")
        notes.append(Note(text.format(mean=figure(known_mean_of(model)))))
    if unbounded(model.transform) != NO_TRANSFORM:
        text = tr("Modelled as {variable}.")
        notes.append(Note(text.format(variable=model.transform.label(field or "z"))))
    return notes


def fitness_notes(model: KrigingModel, samples: Samples, field: str) -> list[Note]:
    """Refuses a variogram of the raw values for their logarithms, which would overflow."""
    try:
        require_variation(samples)
    except InputError as error:
        # With a given model the kriging is still defined, and its variance is of use.
        return [warning(str(error))]
    variance = float(model.transform.forward(samples.values).var())
    reached = float(model.variogram.averaged(samples.diagonal / 3))
    if unbounded(model.transform) != NO_TRANSFORM and reached > 300 * variance:
        cause = tr(
            "The variogram does not belong to {variable}: it reaches {reached}, and the "
            "variance is {variance}."
        )
        variable = model.transform.label(field or "z")
        raise ModelError(
            cause.format(variable=variable, reached=figure(reached), variance=figure(variance)),
            tr("Give a variogram of the transformed values, or set the transform to none."),
        )
    return []


def unit_notes(stored: Any, options: FitOptions) -> list[Note]:
    """For a model of any kind, read from a file."""
    if options.unit is None or stored.metres_per_unit == options.metres_per_unit:
        return []
    if None in (stored.metres_per_unit, options.metres_per_unit):
        text = tr(
            "Of the model and the layer only one has a known distance unit; they are taken to "
            "share it."
        )
        return [warning(text)]
    text = tr("The model's distances are converted from {source} to {target}.")
    return [Note(text.format(source=stored.unit, target=options.unit))]


def field_notes(stored: str, options: FitOptions) -> list[Note]:
    text = tr("The model file was fitted to the field '{field}'.")
    differs = stored and options.field and stored != options.field
    return [warning(text.format(field=stored))] if differs else []


def trend_over_file(stored: int, options: FitOptions) -> tuple[int, list[Note]]:
    """The degree to use: one that is asked for wins, with a warning."""
    if options.trend is None or options.trend == stored:
        return stored, []
    text = tr("The trend differs from the one that the model file was fitted with.")
    return options.trend, [warning(text)]


def require_file_transform(asked: str | None, stored: Transform) -> None:
    if asked not in (None, stored.name):
        raise ModelError(
            tr("The model file's variogram belongs to another transform: {transform}.").format(
                transform=tr(stored.title)
            ),
            tr("Set the transform to automatic, or fit a new model."),
        )


def require_file_covariates(samples: Samples, stored: tuple[str, ...]) -> None:
    """Those of a linear drift."""
    count = 0 if samples.covariates is None else samples.covariates.shape[1]
    if count != len(stored):
        raise ModelError(
            tr(
                "The model file was fitted with the covariates {names}, but {count} are given."
            ).format(names=", ".join(stored) or "–", count=count),
            tr("Give the same covariate rasters, or fit a new model."),
        )


def _from_formula(
    model: KrigingModel, samples: Samples, options: FitOptions
) -> tuple[KrigingModel, list[Note]]:
    # A formula's sills belong to one offset, so none is chosen.
    name = options.transform or "none"
    values = samples.histogram if name == NormalScore.name else samples.values
    transform = make_transform(name, values, options.offset, options.whole)
    trend, covariates = options.trend or 0, options.covariates
    return replace(model, transform=transform, trend=trend, covariates=covariates), []


def from_file(
    model: KrigingModel, samples: Samples, options: FitOptions
) -> tuple[KrigingModel, list[Note]]:
    trend, notes = trend_over_file(model.trend, options)
    model = replace(model, trend=trend)
    require_file_transform(options.transform, model.transform)
    if model.learning:
        notes += _learnt_notes(model, samples)
    elif model.covariates:
        require_file_covariates(samples, model.covariates)
    elif samples.covariates is not None:
        text = tr(
            "The model file was fitted without covariates, so the variances may be too large."
        )
        notes.append(warning(text))
    notes += field_notes(model.field, options)
    if isinstance(model.transform, NormalScore):
        values, (low, *_, high) = samples.values, model.transform.values
        outside = int((~np.isclose(values, values.clip(low, high), 1e-12, 0)).sum())
        text = tr(
            "{count} values lie outside the model file's normal scores, and count as {low} or "
            "{high}."
        )
        if outside:
            notes.append(warning(text.format(count=outside, low=figure(low), high=figure(high))))
    names = model.covariates if model.learning else options.covariates or model.covariates
    return replace(model, covariates=names), notes


def _learnt_notes(model: KrigingModel, samples: Samples) -> list[Note]:
    if samples.covariates is not None or (model.covariates and model.trend):
        raise ModelError(
            tr("The model file was learnt from covariates, and has no trend or linear drift."),
            tr("Use it in 'Krige' with those settings automatic, or fit a new model."),
        )
    names = samples.table.names if samples.table else ()
    if names and not model.covariates:
        return [Note(tr("The model makes no use of the covariates."))]
    if len(names) != len(model.covariates) or names == model.covariates:
        return []
    pairs = [f"{new} = {old}" for new, old in zip(names, model.covariates) if new != old]
    text = tr("The covariates are matched to the model file's by their order: {pairs}.")
    return [warning(text.format(pairs=examples(pairs)))]
