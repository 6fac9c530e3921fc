"""From samples to a cokriger in one call, with the transforms and the trend chosen."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..advice.automatic import fit_model
from ..advice.evidence import TOLERATED_LOSS, skewness
from ..advice.options import FitOptions
from ..advice.scale import LEAST_SKEWNESS
from ..data.samples import Samples, require_only, require_variation
from ..data.transforms import NO_TRANSFORM, Logarithm, SquareRoot, Transform, make_transform
from ..geometry.search import Search
from ..kriging.predictor import Covariates
from ..kriging.scores import scores_of
from ..kriging.system import require_solvable_search
from ..runtime import SILENT, InputError, Note, Progress, figure, tr
from ..validation.cross_validation import leave_one_out
from ..variogram.kriging_model import KrigingModel
from .cokriger import MOST_LEFT_OUT, Cokriger
from .experimental import FEWEST_SHARED
from .fitting import fit_coregionalization
from .model import Coregionalization, Variable, parse_coregionalization, require_variable_count
from .search import choose_searches, search_notes
from .sites import aligned, overlap_notes, paired


def fit_cokriging(
    samples: Samples,
    covariables: Mapping[str, Samples],
    model: Coregionalization | FitOptions | str | Path | None = None,
    search: Search | None = None,
    covariates: Covariates | None = None,
    progress: Progress = SILENT,
    field: str = "",
) -> Cokriger:
    """Cokriging of `samples` with the help of named `covariables`, which may lie anywhere.

    `model` is a model, a model file, a formula with matrices for sills, or the options for fitting
    one. A model's variables are matched by name, and `field` names the samples' own. What is None
    is chosen, and the cokriger's `notes` give every choice with its reason.
    """
    require_only("fit_cokriging", "errors covariates", samples, *covariables.values())
    require_variable_count(1 + len(covariables))
    variables, others, notes = aligned([samples, *covariables.values()]), list(covariables), []
    require_solvable_search(search or Search(1), *map(len, variables))
    for name, other in zip(others, variables[1:]):
        notes += check_covariable(variables[0], other, name)
    names = [field or "value", *others]
    if model is None or isinstance(model, FitOptions):
        model, _, reasons = fit_joint_model(variables, names, model, None, progress)
    elif isinstance(model, str) and "[" in model and model.rstrip().endswith(")"):
        model, reasons = parse_coregionalization(model, list(map(Variable, names))), []
    else:
        model = model if isinstance(model, Coregionalization) else Coregionalization.load(model)
        spare = [each.name for each in model.variables if each.name not in others]
        model, reasons = model.matched(
            [*spare, *others] if len(spare) == 1 and not field else names
        )
    chosen, co_searches = choose_searches(variables, Search(), model.drift_terms)
    cokriger = Cokriger(
        variables, model, search or chosen, [] if search else co_searches, covariates
    )
    reasons += search_notes(names, cokriger.search, cokriger.co_searches)
    cokriger.notes = (*notes, *reasons, *cokriger.notes)
    return cokriger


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
) -> tuple[Coregionalization, KrigingModel, list[Note]]:
    """The coregionalization, the best model of the first variable alone, and the reasons."""
    options = replace(options or FitOptions(), level_passes=False)
    alone = fit_model(samples[0], options, progress.part(0.2))
    options = replace(options, trend=alone.model.trend)

    def fit(
        transform: Transform, asked: FitOptions, share: float
    ) -> tuple[Coregionalization, list[Note]]:
        scores = scores_of(samples[0], transform)
        others = [
            asked_co_transform(co_transform, each, name)
            if co_transform
            else choose_co_transform(scores, each)
            for each, name in zip(samples[1:], names[1:])
        ]
        variables = list(map(Variable, names, [transform, *others]))
        return fit_coregionalization(samples, variables, asked, progress.part(share))

    def error(model: Coregionalization) -> float:
        searches = choose_searches(samples, Search(), model.drift_terms)
        return leave_one_out(
            Cokriger(samples, model, *searches), progress.part(0), MOST_LEFT_OUT
        ).rmse

    doubted = options.transform is None and alone.model.transform != NO_TRANSFORM
    model, notes = fit(alone.model.transform, options, 0.55 if doubted else 0.8)
    reasons = dict(alone.reasons)
    if doubted:
        # The transform suits the variable by itself, but may bend its relation to the others.
        shapes = " + ".join(each.shape for each in model.structures)
        anisotropic = not all(each.isotropic for each in model.structures)
        plain = fit(NO_TRANSFORM, replace(options, shapes=shapes, anisotropic=anisotropic), 0.25)[0]
        errors = error(model), error(plain)
        if errors[0] > (1 + TOLERATED_LOSS) * errors[1]:
            text = tr(
                "No transform: the {transform} suits the field alone, but with the co-variables "
                "the cross-validation RMSE is {rmse} against {plain} without it."
            )
            facts = {"rmse": figure(errors[0]), "plain": figure(errors[1])}
            reasons["transform"] = Note(
                text.format(transform=tr(alone.model.transform.title), **facts)
            )
            model = plain
    return model, alone.model, [*reasons.values(), *notes]


def asked_co_transform(kind: str, other: Samples, name: str) -> Transform:
    """The offset and the whole belong to the first variable, so their remedies do not apply."""
    transform = make_transform(kind, other.values)
    try:
        transform.forward(other.values)
    except InputError as error:
        remedy = tr("Choose another transform of the co-variables, or leave it automatic.")
        raise _unusable(name, error, remedy) from error
    return transform


def choose_co_transform(scores: Samples, other: Samples) -> Transform:
    """A root or logarithm of a skewed co-variable, if that ties it more closely to the `scores`."""
    values = other.values
    if skewness(values) < LEAST_SKEWNESS or values.min() < 0:
        return NO_TRANSFORM
    candidates = [NO_TRANSFORM, SquareRoot(), *([Logarithm()] if values.min() > 0 else [])]
    here, there = paired(scores, other)
    if len(here) < FEWEST_SHARED or not (np.ptp(here.values) and np.ptp(there.values)):
        return min(candidates, key=lambda each: abs(skewness(each.forward(values))))
    return max(
        candidates, key=lambda each: abs(np.corrcoef(here.values, each.forward(there.values))[0, 1])
    )
