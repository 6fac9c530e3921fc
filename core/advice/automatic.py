"""Fits a model by Oliver and Webster's procedure, making whatever choices the user left open."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..errors import ModelError
from ..model import KrigingModel
from ..notes import Note, warning
from ..progress import SILENT, Progress
from ..samples import Samples, merge_coincident, require_variation
from ..text import figure, tr
from ..transforms import make_transform
from ..variogram.estimators import ESTIMATORS
from ..variogram.experimental import ExperimentalVariogram
from ..variogram.family import Family, Fit, assemble
from ..variogram.least_squares import WEIGHTINGS
from ..variogram.likelihood import Likelihood
from ..variogram.model import Structure
from ..variogram.shapes import SHAPES
from .evidence import choose_anisotropy, choose_transform, choose_trend, score_mse
from .options import FitOptions
from .trial import Trial

# Valid in the plane and well behaved. The Gaussian is left out, as Oliver and Webster advise.
SAFE_SHAPES = (("exponential",), ("spherical",), ("matern",))
_MORE_FOR_LEAST_SQUARES = (("pentaspherical",), ("circular",), ("power",), ("linear",))
_NESTED = ("spherical", "spherical")
FEWEST_FOR_NESTING = 100
# The AIC that each further parameter must save, beyond its own cost, to be taken.
_PARSIMONY = 0.5
# Choices are made on a likelihood that stays quick; the chosen model is refitted on a finer one.
_QUICK = {"exact_up_to": 520, "most_terms": 1200}
_FINE = {"exact_up_to": 1000, "most_terms": 10_000}


@dataclass(frozen=True, eq=False)
class FittedModel:
    """The chosen model, how it was fitted, its rivals by ascending AIC, and the reasons."""

    model: KrigingModel
    fit: Fit
    candidates: tuple[Fit, ...]
    experimental: ExperimentalVariogram
    notes: tuple[Note, ...]
    trial: Trial
    # The notes on the transform and the trend, where those were left open.
    reasons: dict[str, Note]

    def coefficients(self) -> list[tuple[str, float, float]]:
        """Each drift term's name, generalised least-squares coefficient and standard error.

        They are on the model's scale, with x and y measured from the samples' centre.
        """
        drift = self.trial.drift
        values, covariance = self.trial.reml.coefficients(self.fit.model)
        matrix = drift.unscaling()
        errors = np.sqrt((matrix @ covariance @ matrix.T).diagonal())
        return list(
            zip(
                drift.term_names(self.model.covariates), (matrix @ values).tolist(), errors.tolist()
            )
        )


def fit_model(
    samples: Samples, options: FitOptions | None = None, progress: Progress = SILENT
) -> FittedModel:
    """Choose transform, trend, shape, anisotropy and method, in that order, and fit."""
    options = options or FitOptions()
    samples = merge_coincident(samples)[0]
    samples = samples.take(~samples.strays) if len(samples) else samples
    require_variation(samples)
    held = options.held
    # A held variance has a meaning on one scale only.
    sized = any(value and key.startswith(("nugget", "sill")) for key, value in held.items())
    name = options.transform or ("none" if sized else None)
    transform = make_transform(name or "none", samples.values, options.offset, options.whole)
    trial = Trial(
        samples, Likelihood(samples, **_QUICK), options, transform, options.trend or 0, progress
    )
    reasons: dict[str, Note] = {}
    pilot = trial.fit(Family(("exponential",)))
    progress.update(0.1)
    if not name:
        trial, pilot, reasons["transform"] = choose_transform(trial, pilot)
    progress.update(0.22)
    if options.trend is None:
        trial, pilot, reasons["trend"] = choose_trend(trial, pilot)
    progress.update(0.34)
    notes = list(reasons.values())

    method = options.method or ("least_squares" if options.estimator != "matheron" else None)
    anisotropic = options.anisotropic
    if anisotropic is None and {"azimuth", "ratio"} & held.keys():
        anisotropic = True
    families = _families(trial, method == "least_squares")
    if method == "least_squares":
        if anisotropic is None:
            _, pilot, note = choose_anisotropy(trial, pilot)
            anisotropic = pilot.family.anisotropic
            notes.append(note)
        squares = trial.least_squares(anisotropic)
        families = [
            replace(each, anisotropic=anisotropic and bool(each.shapes)) for each in families
        ]
        candidates = _fit_each(families, lambda each: squares.fit(each, trial.progress), progress)
        fit = _simplest_good(candidates)
        notes.append(_shape_note(fit, candidates))
        if trial.drift.size > 1:
            notes.append(
                warning(
                    tr(
                        "A variogram of least-squares residuals is biased low at long lags, so the "
                        "kriging variances may be too small. REML avoids this."
                    )
                )
            )
    else:
        candidates = _fit_each(
            families, lambda each: trial.fit(each, _start(each, pilot)), progress
        )
        fit = _simplest_good(candidates)
        notes.append(_shape_note(fit, candidates))
        if fit.family.shapes and anisotropic is not False:
            if anisotropic:
                fit = trial.fit(replace(fit.family, anisotropic=True), fit)
            else:
                _, fit, note = choose_anisotropy(trial, fit)
                notes.append(note)
            if fit.family.anisotropic:
                fit = _reconsider(trial, fit, candidates, notes)
        progress.advance(0.15)
        if not trial.likelihood.exact:
            finer = Likelihood(samples, **_FINE)
            trial = Trial(samples, finer, options, trial.transform, trial.trend, progress)
        fit = trial.reml.fit(fit.family, fit.model, progress=trial.progress)
        if method is None:
            fit, note = _choose_method(trial, fit)
            notes.append(note)
    variogram = fit.model
    if not samples.on_one_line:
        variogram.require_valid_in_plane()
    model = replace(trial.model(variogram), fitting=_describe(trial, fit))
    ranked = tuple(sorted(candidates, key=lambda each: each.aic))
    notes += trial.experimental.notes
    progress.update(1)
    return FittedModel(model, fit, ranked, trial.experimental, tuple(notes), trial, reasons)


def _families(trial: Trial, least_squares: bool) -> list[Family]:
    options = trial.options
    candidates = list(options.candidates)
    if not candidates:
        candidates = [*SAFE_SHAPES, *(_MORE_FOR_LEAST_SQUARES if least_squares else ()), ()]
        if len(trial.samples) >= FEWEST_FOR_NESTING or any(key[-1] == "2" for key in options.held):
            candidates.append(_NESTED)
    families = [
        variant
        for shapes in candidates
        for variant in Family(shapes, False, options.held).variants()
        if _can_hold(variant)
    ]
    if not families:
        raise ModelError(
            tr("None of the shapes has all the parameters that are held fixed."),
            tr("Name a shape that has them, or hold fewer."),
        )
    if not trial.samples.on_one_line:
        for family in families:
            for shape in {"linear_with_sill", "periodic"} & set(family.shapes):
                assemble([Structure(shape, 1, 1)], [0, 1]).require_valid_in_plane()
    # Matérn 0.5 is the exponential.
    repeated = Family(("matern",), False, {**options.held, "parameter1": 0.5})
    has_exponential = any(family.shapes == ("exponential",) for family in families)
    return [family for family in families if not (has_exponential and family == repeated)]


def _can_hold(family: Family) -> bool:
    available = {"nugget", "azimuth", "ratio"} if family.shapes else {"nugget"}
    for number, shape in enumerate(family.shapes, 1):
        kind = SHAPES[shape]
        has = {"sill": True, "range": kind.has_range, "parameter": kind.parameter_bounds}
        available |= {f"{name}{number}" for name, present in has.items() if present}
    return family.fixed.keys() <= available and (bool(family.shapes) or family.sills != [0])


def _start(family: Family, pilot: Fit) -> Fit | None:
    """Begin from the pilot fit, split into a shorter and a longer part for a nested family."""
    count = len(family.shapes)
    nugget, structure = pilot.model.structures
    if count < 2:
        return pilot
    parts = [structure.scaled(distance=4.0 ** (step + 1.3 - count)) for step in range(count)]
    return replace(
        pilot, model=assemble(parts, [nugget.sill / 2] + [structure.sill / count] * count)
    )


def _fit_each(
    families: Sequence[Family], fit: Callable[[Family], Fit], progress: Progress
) -> list[Fit]:
    fits, failure = [], None
    for family in progress.part(0.35).each(families):
        try:
            fits.append(fit(family))
        except ModelError as error:
            failure = error
    if failure and not fits:
        raise failure
    return fits


def _simplest_good(fits: Sequence[Fit]) -> Fit:
    return min(fits, key=lambda fit: round(fit.aic + _PARSIMONY * fit.parameter_count, 6))


def _reconsider(trial: Trial, fit: Fit, candidates: list[Fit], notes: list[Note]) -> Fit:
    """Unmodelled anisotropy passes for nesting or roughness, so try the single shapes again."""
    singles = sorted(
        (each for each in candidates if len(each.family.shapes) == 1), key=lambda each: each.aic
    )
    azimuth, ratio = fit.model.anisotropy
    rivals = [fit]
    for single in [
        each
        for each in singles
        if each.family.shapes != fit.family.shapes or each.family.fixed != fit.family.fixed
    ][:2]:
        nugget, structure = single.model.structures
        turned = replace(structure.scaled(distance=ratio**-0.5), azimuth=azimuth, ratio=ratio)
        start = replace(single, model=assemble([turned], [nugget.sill, turned.sill]))
        rivals.append(trial.fit(replace(single.family, anisotropic=True), start))
    candidates += rivals
    best = _simplest_good(rivals)
    if best is not fit:
        text = tr("With the anisotropy allowed for, the shape {shape} fits better still.")
        notes.append(Note(text.format(shape=replace(best.family, anisotropic=False).title)))
    return best


def _choose_method(trial: Trial, fit: Fit) -> tuple[Fit, Note]:
    if trial.drift.size > 1:
        return fit, Note(tr("Fitted by REML, which a trend or covariates call for."))
    try:
        other = trial.least_squares(fit.family.anisotropic).fit(fit.family, trial.progress)
    except ModelError:
        return fit, Note(tr("Fitted by REML: the experimental variogram cannot be fitted."))
    loss = fit.log_likelihood - trial.reml.log_likelihood(other.model)
    if loss < 0.5 and score_mse(trial.validate(other.model)) <= score_mse(
        trial.validate(fit.model)
    ):
        return other, Note(tr("Fitted by weighted least squares: REML does no better."))
    text = tr("Fitted by REML, whose log-likelihood is {gain} above that of the least-squares fit.")
    return fit, Note(text.format(gain=figure(loss, 3)))


def _shape_note(fit: Fit, candidates: Sequence[Fit]) -> Note:
    text = (
        tr("Shape: {shape}, chosen by AIC from {count} candidates.")
        if len(candidates) > 1
        else tr("Shape: {shape}, as asked.")
    )
    return Note(text.format(shape=fit.family.title, count=len(candidates)))


def _describe(trial: Trial, fit: Fit) -> str:
    if fit.method == "reml":
        return trial.likelihood.describe()
    return tr("least squares weighted by {weights}, estimator: {estimator}, {lags}").format(
        weights=tr(WEIGHTINGS[trial.options.weighting]),
        estimator=tr(ESTIMATORS[trial.options.estimator]),
        lags=trial.experimental.lags.describe(),
    )
