"""From samples to a cokriger in one call, with the transforms and the trend chosen."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...assessment.cross_validation import allowance
from ...data.bounds import on_bounds
from ...data.samples import Samples, require_variation
from ...data.transforms import NO_TRANSFORM, Transform, make_transform
from ...data.trend import with_mean_covariates
from ...kriging.censored_fit import first_scores
from ...kriging.predictor import Covariates
from ...kriging.system import require_solvable_search
from ...runtime import SILENT, InputError, Note, Progress, tr
from ...space.search import Search
from ..kriging.choosing.automatic import FittedModel, fit_model
from ..kriging.choosing.scale import asked_transform, weigh_scales
from ..kriging.given import (
    fitness_notes,
    require_file_covariates,
    require_file_transform,
    scale_notes,
    trend_over_file,
    unit_notes,
    with_known_mean,
    within_bounds,
)
from ..kriging.neighbourhood import settle_search
from ..kriging.options import FitOptions
from .cokriger import Cokriger
from .fitting import fit_coregionalization
from .model import Coregionalization, Variable, parse_coregionalization, require_variable_count
from .search import settle_searches
from .sites import aligned, overlap_notes, paired


def fit_cokriging(
    samples: Samples,
    covariables: Mapping[str, Samples] | Sequence[tuple[str, Samples]],
    model: Coregionalization | FitOptions | str | Path | None = None,
    search: Search | None = None,
    covariates: Covariates | None = None,
    progress: Progress = SILENT,
    field: str = "",
    *,
    co_transform: str | None = None,
    co_neighbours: int | None = None,
) -> Cokriger:
    """Cokriging of `samples` with the help of named `covariables`, which may lie anywhere.

    `model` is a linear model of coregionalization (Goovaerts 1997), its file, a formula with
    matrices for sills, or `FitOptions`; by default it is fitted. Its variables are matched by name,
    and `field` (default "") names the samples' own. `co_transform` is that of the co-variables, as
    in `FitOptions`; by default the one that suits its relation to the samples best. `search` is
    that of the samples, and `co_neighbours` the most of each co-variable, 0 for all; by default
    both are chosen. `covariates` and `progress` are as for `fit_kriging`.

    Returns a `Predictor`. Its `notes` give every choice with its reason, and `assess` says also
    whether cokriging beat kriging.

    >>> clay = Samples([(0, 0), (100, 0), (0, 100)], [20, 30, 25])
    >>> sensor = Samples([(0, 0), (100, 0), (0, 100), (50, 50)], [2, 3, 2.5, 4])
    >>> cokriger = fit_cokriging(clay, {"sensor": sensor}, "spherical([25 2; 2 0.25], 80)")
    >>> cokriger.predict([(50, 50)]).estimate.round()
    array([37.])
    """
    is_formula = isinstance(model, str) and "[" in model and model.rstrip().endswith(")")
    options = FitOptions(formula=str(model)) if is_formula else FitOptions.of(model)
    options = replace(options, field=field or options.field)
    pairs = list(covariables.items() if isinstance(covariables, Mapping) else covariables)
    require_variable_count(1 + len(pairs))
    variables = aligned([with_mean_covariates(samples, covariates), *(each for _, each in pairs)])
    names = [options.field or "value", *(name for name, _ in pairs)]
    if search and not search.automatic:
        require_solvable_search(search, *map(len, variables))
    notes = [
        e
        for name, it in zip(names[1:], variables[1:])
        for e in check_covariable(variables[0], it, name)
    ]
    fitted = None
    if options.given:
        joint, reasons = _given(variables, names, options, co_transform)
    else:
        asked = options.for_fitting()
        joint, fitted, reasons = fit_joint_model(variables, names, asked, co_transform, progress)
    first, *rest = joint.variables
    first = replace(first, transform=within_bounds(first.transform, samples, options))
    joint = replace(options.converted(joint), variables=(first, *rest))
    primary = with_known_mean(joint.primary, options.mean)
    own, others, said = settle_searches(variables, names, search, co_neighbours, joint.drift_terms)
    drift = fitted.drift if fitted else None
    cokriger = Cokriger(variables, joint, own, others, covariates, primary.mean, drift)
    scale = scale_notes(primary, variables[0], names[0])
    cokriger.notes, cokriger.fitted = (*notes, *reasons, *scale, *said, *cokriger.notes), fitted
    alone = with_known_mean(fitted.model, options.mean) if fitted else cokriger.model
    cokriger.rival = alone, settle_search(cokriger.samples, alone, search)[0]
    return cokriger


def _given(
    variables: Sequence[Samples], names: list[str], options: FitOptions, co_transform: str | None
) -> tuple[Coregionalization, list[Note]]:
    """A formula with the transforms and the drift that are asked for; or a file, checked."""
    if options.formula:
        others = zip(variables[1:], names[1:])
        transforms = [asked_transform(options, variables[0].values)]
        transforms += [asked_co_transform(co_transform or "none", *each) for each in others]
        model = parse_coregionalization(options.formula, list(map(Variable, names, transforms)))
        model, notes = replace(model, trend=options.trend or 0), []
    else:
        model = Coregionalization.load(options.file) if options.file else options.model
        spare = [each.name for each in model.variables if each.name not in names[1:]]
        unnamed = len(spare) == 1 and not options.field
        model, notes = model.matched([*spare, *names[1:]] if unnamed else names)
        for asked, each in zip([options.transform, *[co_transform] * len(names)], model.transforms):
            require_file_transform(asked, each)
        trend, said = trend_over_file(model.trend, options)
        model, notes = replace(model, trend=trend), notes + said
    if options.file:
        require_file_covariates(variables[0], () if model.learnt else model.covariates)
        notes += unit_notes(model, options)
    model = replace(model, covariates=options.covariates or model.covariates)
    return model, notes + fitness_notes(model.primary, variables[0], names[0])


def check_covariable(samples: Samples, other: Samples, name: str) -> list[Note]:
    """Refuse one that lies elsewhere or does not vary, and say how it lies to the samples."""
    try:
        require_variation(other)
    except InputError as error:
        raise _unusable(name, error, error.remedy) from error
    return overlap_notes(samples, other, name)


def _unusable(name: str, error: InputError, remedy: str) -> InputError:
    cause = tr("The co-variable '{name}' cannot be used.").format(name=name)
    return InputError(f"{cause} {error.cause}", remedy)


def fit_joint_model(
    samples: Sequence[Samples],
    names: Sequence[str],
    options: FitOptions | None = None,
    co_transform: str | None = None,
    progress: Progress = SILENT,
) -> tuple[Coregionalization, FittedModel, list[Note]]:
    """The coregionalization, the fit of the first variable alone, and the reasons."""
    options = replace(options or FitOptions(), level_passes=False)
    alone = fit_model(samples[0], options, progress.part(0.2))
    options, transform = replace(options, trend=alone.model.trend), alone.model.transform
    scores = first_scores(on_bounds(samples[0], transform), transform)
    others = [
        asked_co_transform(co_transform, *each) if co_transform else _co_scale(scores, each[0])
        for each in zip(samples[1:], names[1:])
    ]
    variables = list(map(Variable, names, [transform, *others]))
    model, notes = fit_coregionalization(samples, variables, options, progress.rest(), alone.drift)
    # Each variable brings a parameter to the field's errors, beside the range and the nugget.
    share = 0.0 if options.candidates else allowance(len(samples[0]), 2 + len(samples)) - 1
    model = replace(model, average=alone.model.average, allowance=round(share, 2))
    text = tr(
        "The variances are raised by {share} %, since so few samples leave the model uncertain."
    )
    notes += [Note(text.format(share=round(100 * share)))] * bool(model.allowance)
    if alone.model.learning:
        model = replace(model, learnt=alone.model, covariates=alone.model.covariates)
        notes += alone.drift.learnt.notes if alone.drift else ()
    return model, alone, [*alone.reasons.values(), *notes]


def asked_co_transform(kind: str, other: Samples, name: str) -> Transform:
    """The offset and the whole belong to the first variable, so their remedies do not apply."""
    transform = make_transform(kind, other.values)
    try:
        transform.forward(other.values)
    except InputError as error:
        remedy = tr("Choose another transform of the co-variables, or leave it automatic.")
        raise _unusable(name, error, remedy) from error
    return transform


def _co_scale(scores: Samples, other: Samples) -> Transform:
    """The leading one, by the likelihood of values that are jointly normal with the `scores`."""
    other = other.with_values(other.histogram)
    here, there = (each.values for each in paired(scores, other))

    def evidence(transform: Transform) -> float:
        own = transform.forward(other.values)
        alone = np.log(transform.slope(other.values) / own.std()).mean()
        both = np.array([here - scores.values.mean(), transform.forward(there) - own.mean()])
        # As if three more pairs showed no relation.
        products = both @ both.T + 3 * np.diag([scores.values.var(), own.var()])
        related = np.log(np.linalg.det(products) / products.diagonal().prod())
        return float(len(scores) * alone - len(here) * related / 2)

    if other.supports or other.values.min() < 0:
        return NO_TRANSFORM
    return weigh_scales(other.values, None, FitOptions(), evidence)[0]
