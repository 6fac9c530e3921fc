"""Fits a model, weighing whatever choices the user left open."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ....data.bounds import on_bounds, require_inside
from ....data.censoring import are_amounts
from ....data.samples import Samples, heavy_ties, merge_coincident, require_variation
from ....data.transforms import NormalScore
from ....inference.estimators import ESTIMATORS
from ....inference.experimental import ExperimentalVariogram
from ....inference.family import Family, Fit
from ....inference.least_squares import WEIGHTINGS
from ....inference.likelihood import Likelihood
from ....kriging.censored_fit import depend_on_model, held_by, require_measured
from ....model.formula import parse_formula
from ....model.kriging_model import KrigingModel
from ....runtime import SILENT, Note, Progress, tr, warning
from ..learning.drift import LearntDrift, learn_mean
from ..options import FitOptions
from .bulks import for_bulks
from .evidence import choose_levelling, choose_trend, score_mse, weigh_anisotropy
from .scale import asked_transform, choose_transform, offset_notes
from .shapes import (
    by_merit,
    candidate_families,
    fit_each,
    shape_note,
    start_from,
)
from .trial import Trial

# Choices are made on a likelihood that stays quick; the chosen model is refitted on a finer one.
_QUICK = {"exact_up_to": 520, "most_terms": 1200}
_FINE = {"exact_up_to": 1000, "most_terms": 10_000}
_DIRECTION = ("azimuth", "ratio")

# The chosen fit, all that were tried, and the reasons.
_Selection = tuple[Fit, list[Fit], list[Note]]


@dataclass(frozen=True, eq=False)
class FittedModel:
    """What `fit_model` returns.

    model: the chosen `KrigingModel`, ready for `Kriger` or to be saved
    fit: its variogram with the `method`, the `aic` and the `log_likelihood`
    candidates: all the fits that were tried, by ascending AIC
    experimental: the variogram of the residuals on the model's scale
    notes: every choice with its reason
    trial: the samples as they were fitted, for further fits and validations
    reasons: the notes on the "transform" and the "trend", where those were left open
    drift: the mean that was learnt from the samples' table, of whose residuals `model` then is;
        None if that does not help

    >>> points = np.random.default_rng(0).uniform(0, 100, (40, 2))
    >>> samples = Samples(points, np.sin(points[:, 0] / 20))
    >>> fitted = fit_model(samples, FitOptions(shapes="spherical", anisotropic=False))
    >>> fitted.fit.family.title, len(fitted.candidates)
    ('spherical', 1)
    """

    model: KrigingModel
    fit: Fit
    candidates: tuple[Fit, ...]
    experimental: ExperimentalVariogram
    notes: tuple[Note, ...]
    trial: Trial
    reasons: dict[str, Note]
    drift: LearntDrift | None = None

    @property
    def plain(self) -> KrigingModel:
        """The model without what was learnt."""
        return replace(self.trial.model(self.fit.model), fitting=_describe(self.trial, self.fit))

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
    """Weigh the transform, trend, anisotropy and shape, in that order, and fit a variogram.

    samples: with any errors, limits, barriers and bulks; a mean is learnt from their table
    options: the choices that are made already; default None, which leaves all to the evidence
    progress: hears of the work and may cancel it

    Returns a `FittedModel`. The steps are Oliver and Webster's (2014), each decided by prior and
    evidence. The fit is by residual maximum likelihood, or if asked by weighted least squares.

    >>> generator = np.random.default_rng(0)
    >>> points = generator.uniform(0, 100, (60, 2))
    >>> values = np.exp(2 * np.sin(points[:, 0] / 15) + generator.normal(0, 0.3, 60))
    >>> fit_model(Samples(points, values)).model.transform.name
    'ln'
    """
    options, sites = options or FitOptions(), merge_coincident(samples)[0]
    require_inside(samples, options.minimum, options.maximum)
    if (
        options.minimum is None
        and options.transform in (None, "sqrt")
        and are_amounts(sites.values, sites.censoring)
    ):
        options = replace(options, minimum=0.0)
    sites = on_bounds(sites, options.bounded())
    options, notes = for_bulks(sites, options)
    samples = sites.take(~sites.strays) if len(sites) and sites.strays.any() else sites
    samples = samples if samples.table is None else replace(samples, table=None)
    require_variation(samples)
    require_measured(samples)
    if sites.table is None:
        plain = _fit_plain(samples, options, progress)
        return replace(plain, notes=(*notes, *plain.notes))
    plain = _fit_plain(samples, replace(options, covariates=()), progress.part(0.4))
    model, drift, learnt = learn_mean(sites, plain.model, progress.rest())
    if drift is None:
        return replace(plain, model=model, notes=(*notes, *plain.notes, *learnt))
    model = replace(model, fitting=tr("REML, together with the effects of the covariates"))
    # What was said of the plain variogram and its trend no longer holds.
    reasons = {key: note for key, note in plain.reasons.items() if key != "trend"}
    notes += (*reasons.values(), *offset_notes(options, model.transform), *learnt)
    if isinstance(model.transform, NormalScore) and heavy_ties(sites.histogram).any():
        text = tr(
            "With many tied values, a mean learnt from normal scores can be off by a tenth. If the "
            "ties lie on a bound, give it as the minimum or maximum and leave the transform "
            "automatic."
        )
        notes += (warning(text),)
    return replace(plain, model=model, notes=notes, reasons=reasons, drift=drift)


def _fit_plain(samples: Samples, options: FitOptions, progress: Progress) -> FittedModel:
    name = options.transform or ("none" if options.holds_variance else None)
    transform = asked_transform(options, samples.values, samples.censoring)
    trial = Trial(
        samples,
        Likelihood(samples.observations, **_QUICK),
        options,
        transform,
        options.trend or 0,
        progress,
    )
    reasons: dict[str, Note] = {}
    pilot = trial.fit(Family(("exponential",), fixed=held_by(samples)))
    progress.update(0.1)
    if not name:
        trial, pilot, reasons["transform"] = choose_transform(trial, pilot)
    if options.level_passes and (levelling := choose_levelling(trial, pilot)):
        trial, pilot, reasons["passes"] = levelling
    progress.update(0.22)
    if options.trend is None:
        trial, pilot, reasons["trend"] = choose_trend(trial, pilot)
    progress.update(0.34)

    anisotropic = options.asked_anisotropy
    if not options.by_least_squares:
        fit, candidates, said = _by_reml(trial, pilot, anisotropic, progress.part(0.5))
        if not trial.likelihood.exact:
            trial = replace(trial, likelihood=Likelihood(samples.observations, **_FINE), start=fit)
        elif depend_on_model(samples, trial.transform):
            trial = replace(trial, start=fit)
        fit = trial.reml.fit(fit.family, fit.model, progress=trial.progress)
        if options.leaves_shape and not options.method:
            # So that the formula that people read is the very one that is used.
            fit = replace(fit, model=parse_formula(fit.model.text(5)))
    else:
        fit, candidates, said = _by_least_squares(trial, pilot, anisotropic, progress.part(0.6))
    model = replace(trial.model(fit.model), fitting=_describe(trial, fit))
    if trial.limits:
        text = tr(
            "{count} sites enter the fit as inequalities. The experimental variogram takes for "
            "each a value drawn beyond its limit, in keeping with its neighbours."
        )
        said.append(Note(text.format(count=len(trial.limits.rows))))
    ranked = tuple(sorted(candidates, key=lambda each: each.aic))
    offset = offset_notes(options, trial.transform)
    notes = (*reasons.values(), *offset, *said, *trial.experimental.notes)
    trial.likelihood.forget()
    progress.update(1)
    return FittedModel(model, fit, ranked, trial.experimental, notes, trial, reasons)


def _by_reml(trial: Trial, pilot: Fit, anisotropic: bool | None, progress: Progress) -> _Selection:
    """Unmodelled anisotropy passes for nesting or smoothness, so it is settled before the shape."""
    families, notes, share = candidate_families(trial, least_squares=False), [], 0.0
    asked = {key: each for key, each in trial.options.held.items() if key in _DIRECTION}
    if anisotropic:
        pilot = trial.fit(Family(pilot.family.shapes, True, {**pilot.family.fixed, **asked}), pilot)
        # The user's word that there is a direction rules out a pure nugget.
        families, share = [each for each in families if each.shapes] or families, 1.0
    elif anisotropic is None:
        pilot, share, note = weigh_anisotropy(trial, pilot)
        notes.append(note)
    progress.advance(0.15)
    if share:
        held = dict(zip(_DIRECTION, pilot.model.anisotropy))
        families = [
            Family(each.shapes, True, {**held, **each.fixed}) if each.shapes else each
            for each in families
        ]
    candidates = fit_each(
        trial, families, lambda each: trial.fit(each, start_from(pilot, each)), progress.part(0.7)
    )
    fit = by_merit(trial, candidates)[0]
    certain = round(share, 2) == 1 and not trial.options.leaves_shape
    if (anisotropic or certain) and fit.family.shapes:
        # With the shape that was asked for, a direction beyond doubt is fitted like the rest.
        held = {key: each for key, each in fit.family.fixed.items() if key not in _DIRECTION}
        fit = trial.fit(Family(fit.family.shapes, True, {**held, **asked}), fit)
        candidates = [fit if each.family.title == fit.family.title else each for each in candidates]
    return fit, candidates, [shape_note(trial, fit, candidates), *notes * bool(fit.family.shapes)]


def _by_least_squares(
    trial: Trial, pilot: Fit, anisotropic: bool | None, progress: Progress
) -> _Selection:
    def ranked(directional: bool, part: Progress) -> list[Fit]:
        squares = trial.least_squares(directional)
        families = [
            replace(each, anisotropic=directional and bool(each.shapes))
            for each in candidate_families(trial, least_squares=True)
        ]
        fits = fit_each(trial, families, lambda each: squares.fit(each, trial.progress), part)
        return by_merit(trial, fits)

    notes, candidates = [], ranked(bool(anisotropic), progress.part(0.4))
    if anisotropic is None and any(each.family.shapes for each in candidates):
        _, share, note = weigh_anisotropy(trial, pilot)
        if share:
            # That was judged by REML. Four directions' variograms can give a far wilder ratio.
            turned = ranked(True, progress.rest())
            errors = [score_mse(trial.validate(each[0].model)) for each in (turned, candidates)]
            if errors[0] < errors[1]:
                candidates = turned
            else:
                note = Note(
                    tr(
                        "Isotropic: an anisotropy is possible, but as fitted by least squares "
                        "it predicts no better."
                    )
                )
        notes.append(note)
    fit = candidates[0]
    if trial.drift.size > 1:
        text = tr(
            "A variogram of least-squares residuals is biased low at long lags, so the kriging "
            "variances may be too small. REML avoids this."
        )
        notes.append(warning(text))
    return fit, candidates, [shape_note(trial, fit, candidates), *notes]


def _describe(trial: Trial, fit: Fit) -> str:
    if fit.method == "reml" and trial.options.method == "reml":
        return trial.likelihood.describe()
    if fit.method == "reml":
        text = tr("{method}, with weak priors on the parameters")
        return text.format(method=trial.likelihood.describe())
    return tr("least squares weighted by {weights}, estimator: {estimator}, {lags}").format(
        weights=tr(WEIGHTINGS[trial.options.weighting]),
        estimator=tr(ESTIMATORS[trial.options.estimator]),
        lags=trial.experimental.lags.describe(),
    )
