"""From samples to probabilities in one call."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...data.samples import Samples, merge_coincident, require_only, require_variation
from ...data.thresholds import check_thresholds, distinct, events_of
from ...data.transforms import NO_TRANSFORM, NormalScore
from ...kriging.predictor import Covariates
from ...kriging.system import require_solvable_search
from ...model.formula import parse_formula
from ...model.kriging_model import KrigingModel
from ...model.variogram import VariogramModel
from ...runtime import SILENT, InputError, Note, Progress, tr, warning
from ...space.search import Search
from ..kriging.choosing.automatic import FittedModel
from ..kriging.fit import fit_kriging, ready_kriger
from ..kriging.given import from_file, settle_model, unit_notes
from ..kriging.neighbourhood import settle_search
from ..kriging.options import FitOptions, bounded_only
from .correlogram import require_given_sill, standardised
from .disjunctive import USUAL_ORDER, DisjunctiveKriger
from .indicator import IndicatorKriger, class_indicators, threshold_indicators
from .indicator_model import IndicatorModel

# Judgement: each polynomial needs a system, and with a known mean far samples count for little.
_DISJUNCTIVE_NEIGHBOURS = 24
# A bulked sample's mean tells neither what share of its area exceeds, nor any point's value.
_TAKEN = "errors covariates table censoring barriers"


def fit_indicators(
    samples: Samples,
    thresholds: Sequence[float] = (),
    model: IndicatorModel | KrigingModel | VariogramModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    covariates: Covariates | None = None,
    progress: Progress = SILENT,
    *,
    classes: Sequence[object] | None = None,
    calibrate: bool | None = None,
) -> IndicatorKriger:
    """Indicator kriging: P(z > t) = Σ λᵢ·[zᵢ > t], with a variogram for each threshold or class.

    samples: with any covariates, barriers, non-detects and measurement errors, but not bulked.
        Where a limit or an error leaves a sample's side open, its indicator is a probability.
    thresholds: in the units of the field; one that is equalled is not exceeded. By default those
        of a model file, or none: the values are then classes.
    model: a model for all indicators, the path of a model file, or `FitOptions`, whose formula may
        be one for each, separated by semicolons. By default one is fitted to each.
    search: the neighbours behind each estimate; by default chosen.
    covariates: a function from rows of x and y to the samples' covariates there; default None.
    progress: hears of the work, and may cancel it.
    classes: a label for each sample, in place of thresholds; by default its value.
    calibrate: whether to adjust the probabilities by cross-validation. By default fitted models
        are, and a file's as when it was saved.

    Returns a `Predictor` whose predictions have `probabilities`, with a column for each of its
    `events`. Over a block or polygon they are expected shares of the area.

    >>> samples = Samples([(0, 0), (10, 0), (20, 0), (30, 0)], [2, 3, 8, 9])
    >>> kriger = fit_indicators(samples, [5], parse_formula("spherical(0.25, 30)"))
    >>> kriger.predict([(10, 0), (15, 0), (20, 0)]).probabilities[:, 0].round(2)
    array([0. , 0.5, 1. ])
    """
    require_only("fit_indicators", _TAKEN, samples)
    options = FitOptions.of(model)
    given, notes = _given_models(options, isinstance(model, FitOptions))
    thresholds = distinct(thresholds) or (given.thresholds if given else ())
    if classes is not None and (thresholds or len(classes) != len(samples)):
        raise InputError(
            tr("Classes need a label for each sample, and no thresholds."),
            tr("Give either the thresholds or the labels."),
        )
    names: list[str] = []
    if thresholds:
        notes += check_thresholds(thresholds, samples)
        indicators = threshold_indicators(samples, thresholds, progress.part(0.1))
    else:
        labels = samples.values.tolist() if classes is None else classes
        names, indicators, said = class_indicators(samples, labels, options.field or "z")
        notes += said
    if options.transform not in (None, "none") or {
        options.mean,
        options.minimum,
        options.maximum,
    } != {None}:
        text = tr("Indicators are the same on any scale: no transform, mean or bound is used.")
        notes.append(warning(text))
    plain = replace(options, transform="none", mean=None, minimum=None, maximum=None, formula="")
    models: Any = given.of_events([*thresholds, *names]) if given else [None] * len(indicators)
    krigers = []
    for event, indicator, each in zip(
        events_of(options.field, thresholds, names), indicators, models
    ):
        if options.file and given and (given.thresholds or given.classes):
            each, said = from_file(each, indicator, plain)
            notes += said
        # A trend in a probability soon leaves 0 to 1, so none is taken unasked.
        asked = replace(
            plain, model=each, trend=plain.trend if each else plain.trend or 0, local_variance=False
        )
        kriger = fit_kriging(indicator, asked, search, covariates, progress.part(0.8 / len(models)))
        kriger.model = replace(
            kriger.model, censored=kriger.model.censored or samples.censoring is not None
        )
        notes += [replace(note, text=f"{event}: {note.text}") for note in kriger.notes]
        krigers.append(kriger)
    result = IndicatorKriger(
        krigers, thresholds, names, samples.errors is not None or samples.censoring is not None
    )
    usual = given.calibrated if given else True
    result.notes = (*dict.fromkeys(notes), *_uncalibrated(calibrate, usual))
    return result.validated(usual if calibrate is None else calibrate, progress.rest())


def _given_models(options: FitOptions, own_drift: bool) -> tuple[IndicatorModel | None, list[Note]]:
    """With `own_drift`, the options say what drift goes with the variogram of one variable."""
    given = IndicatorModel.load(options.file) if options.file else options.model
    first = given.models[0] if isinstance(given, IndicatorModel) else given
    trend = options.trend or 0
    notes = unit_notes(first, options) if options.file else []
    if isinstance(given, IndicatorModel):
        return given, notes
    variograms = [parse_formula(each) for each in options.formula.split(";") if each.strip()]
    if isinstance(given, KrigingModel) and not own_drift:
        # A transform or a known mean of the variable itself says nothing of its indicators.
        return IndicatorModel((replace(given, transform=NO_TRANSFORM, mean=None),)), notes
    if isinstance(given, KrigingModel):
        text = tr(
            "Only the model file's variogram is used, and it was fitted with another "
            "trend or other covariates. Give the same ones, or clear the model file."
        )
        differs = (given.trend, len(given.covariates)) != (trend, len(options.covariates))
        given, notes = options.converted(given).variogram, notes + [warning(text)] * differs
    variograms = [given] if given else variograms
    models = tuple(
        KrigingModel(each, NO_TRANSFORM, trend, options.covariates) for each in variograms
    )
    return IndicatorModel(models) if models else None, notes


def fit_disjunctive(
    samples: Samples,
    thresholds: Sequence[float] = (),
    model: KrigingModel | VariogramModel | FittedModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    progress: Progress = SILENT,
    *,
    order: int = USUAL_ORDER,
    limits: np.ndarray | None = None,
    calibrate: bool | None = None,
    covariates: Covariates | None = None,
) -> DisjunctiveKriger:
    """Gaussian disjunctive kriging (Matheron 1976): z = Σ φₖ·Hₖ(y), and each Hₖ is kriged.

    samples: with any covariates, barriers, non-detects and measurement errors, but not bulked.
    thresholds: in the units of the field; one that is equalled is not exceeded. By default the
        quartiles stand in, so that the distributions are still validated.
    model: as for `fit_kriging`, with a sill; by default fitted. A bare variogram, a formula and a
        fit are of the normal scores, unless the options name another transform.
    search: the neighbours behind each estimate; by default 24.
    progress: hears of the work, and may cancel it.
    order: the number of Hermite polynomials Hₖ; default 30.
    limits: for samples without `censoring`, whose values stand in for non-detects: the detection
        limit of each, in the units of the field, and NaN for a measurement; default None.
    calibrate: whether to adjust the probabilities by cross-validation; by default if fitted.
    covariates: a function from rows of x and y to the samples' covariates there; default None.

    Returns a `Predictor` whose predictions have estimates, variances, prediction intervals and the
    `probabilities` of exceeding each threshold: over a block or polygon, in its mean.

    >>> samples = Samples([(10 * x, 0) for x in range(8)], [1, 2, 3, 4, 6, 7, 8, 9])
    >>> found = fit_disjunctive(samples, [5], parse_formula("spherical(1, 60)")).predict([(35, 0)])
    >>> found.estimate.round(1), found.probabilities.round(2)
    (array([5.]), array([[0.5]]))
    """
    require_only("fit_disjunctive", _TAKEN, samples)
    if order < 1:
        cause = tr("'{name}' must be greater than zero.").format(name="order")
        raise InputError(cause, tr("Give a number, or leave it empty."))
    samples, sites = merge_coincident(samples)
    require_variation(samples)
    limits = None if limits is None else np.bincount(sites, limits) / np.bincount(sites)
    thresholds, values = distinct(thresholds), samples.histogram
    notes = check_thresholds(thresholds, samples, limits)
    if search is None or search.automatic:
        search = search or Search()
        search = replace(
            search, neighbours=max(_DISJUNCTIVE_NEIGHBOURS, search.minimum), automatic=False
        )
    require_solvable_search(search, len(samples))
    fitted = model if isinstance(model, FittedModel) else None
    options = bounded_only(FitOptions.of(fitted.model if fitted else model))
    require_given_sill(options)
    if isinstance(options.model, VariogramModel):
        options = replace(options, model=KrigingModel(options.model, NormalScore.of(values)))
    elif options.model is None:
        options = replace(
            options, transform=options.transform or NormalScore.name, trend=options.trend or 0
        )
    settled, own, said = settle_model(samples, options, progress.part(0.8))
    fitted = fitted or own
    settled, changes = standardised(settled, fitted, samples)
    if limits is not None and (settled.trend or settled.covariates or samples.errors is not None):
        # No histogram of the samples can place them, so they are inequalities like any others.
        samples = replace(
            samples, values=np.fmax(samples.values, limits), censoring=-1 * np.isfinite(limits)
        )
        limits = None
    learnt = fitted if fitted and fitted.drift else None
    kriger = ready_kriger(samples, settled, search, covariates, learnt, False, progress.part(0))
    quartiles = distinct(np.quantile(values[values < values.max()], [0.25, 0.5, 0.75]).tolist())
    result = DisjunctiveKriger(kriger, thresholds or quartiles, order, limits, progress.rest(0.7))
    kriger.fitted = result.fitted = fitted
    notes += [*said, *changes, settle_search(samples, settled, search)[1], *kriger.notes]
    if not thresholds:
        text = tr(
            "Without thresholds no probabilities are mapped. Those of exceeding the quartiles "
            "are validated, as a test of the distributions behind the confidence limits."
        )
        notes.append(Note(text))
    result.notes = (
        *notes,
        *result.notes,
        *_uncalibrated(calibrate, bool(fitted or not thresholds)),
    )
    calibrate = bool(fitted) if calibrate is None else calibrate
    return result.validated(calibrate and bool(thresholds), progress.rest())


def _uncalibrated(asked: bool | None, usual: bool) -> list[Note]:
    text = tr(
        "With a given model the probabilities are left as kriged. To adjust them by how they come "
        "true, set 'Calibrate the probabilities' to on."
    )
    return [Note(text)] if asked is None and not usual else []
