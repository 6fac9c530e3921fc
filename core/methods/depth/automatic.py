"""From horizons to a kriger in one call."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import log_ndtr

from ...data.bounds import on_bounds
from ...data.censoring import BELOW, are_amounts, spread_out
from ...data.samples import require_varying, seeded_subset
from ...data.table import Table
from ...data.transforms import NO_TRANSFORM, Transform
from ...data.trend import with_mean_covariates
from ...kriging.censored_fit import FEWEST_MEASURED, require_measured
from ...kriging.predictor import Covariates
from ...model.average import Member
from ...runtime import SILENT, InputError, Note, Progress, tr, warning
from ...space.search import Search
from ..kriging.choosing.scale import asked_transform, offset_notes, weigh_scales
from ..kriging.given import (
    bounds_notes,
    field_notes,
    require_file_transform,
    unit_notes,
    within_bounds,
)
from ..kriging.options import FitOptions
from .curves import CurveKriger
from .effects import CovariateEffects, Effects, learn_relevance
from .fitting import fit_covariance, spread_by_depth
from .horizons import Horizons
from .intervals import STANDARD_EDGES, intervals_between
from .knots import evenly_warped
from .kriger import DepthKriger
from .limits import limits_of
from .model import DepthModel, Relevance
from .scales import KeptMean
from .search import settle_search
from .validation import MOST_LEFT_OUT

FEWEST_PROFILES = FEWEST_MEASURED
_ROUNDS = 3
_FLAT_ONLY = ("formula", "trend", "shapes", "fixed", "local_variance", "by_least_squares")


def fit_depth(
    horizons: Horizons,
    model: DepthModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    progress: Progress = SILENT,
    covariates: Covariates | None = None,
    intervals: Any = None,
) -> DepthKriger:
    """Krige a property in three dimensions, from horizons of any depths.

    horizons: the `Horizons`, of at least five profiles, with all that is known of them.
    model: a depth model or the path of its file, or `FitOptions` with a transform and bounds; by
        default all is chosen on evidence.
    search: a `Search`, which counts profiles; by default all of up to 64, else 48 or 32.
    progress: hears of the work and may cancel it.
    covariates: a function from rows of x and y to the columns of the horizons' table, which
        without a table are all numbers; default None. Their effects change with depth.
    intervals: rows of a top and a bottom in cm; by default those between 0, 5, 15, 30, 60, 100 and
        200, cut at the deepest horizon.

    Returns a `Predictor` with a layer for each interval. Its `predict` and `predict_polygons` also
    take other intervals as their second argument, and then give a list of predictions.

    The covariance is Σ ρₖ(h)·Cₖ(d, d′) over a nugget and two structures, averaged over the
    horizons' own intervals and fitted by REML (after Orton, Pringle and Bishop 2016). An interval's
    estimate is the mean of the back-transformed curve, and so the mean of its parts' estimates.

    >>> sites = np.array([(x, y) for x in range(0, 400, 100) for y in range(0, 300, 100)])
    >>> values = np.outer(20 + sites[:, 0] / 50, (1, 0.5)).ravel()
    >>> horizons = Horizons(sites.repeat(2, axis=0), [0, 20] * 12, [20, 50] * 12, values)
    >>> kriger = fit_depth(horizons, intervals=[(0, 20), (20, 50), (0, 50)])
    >>> kriger.predict([(100, 100)]).estimate.round(1)
    array([22. , 11. , 15.4])
    """
    options, horizons = FitOptions.of(model), _with_table(horizons, covariates).ordered
    _require_enough(horizons, options)
    if intervals is None:
        intervals = intervals_between(STANDARD_EDGES, horizons.deepest)[0]
    given, notes = _read_model(options, horizons) if options.given else (None, [])
    if given:
        transform, average = given.transform, given.average
    else:
        bounded = _on_bounds(horizons, within_bounds(NO_TRANSFORM, horizons.rows, options))
        require_measured(bounded.rows)
        transform, average, notes = _scales(bounded, options)
    # A root below zero would come back as a large amount.
    if transform.name == "sqrt" and are_amounts(horizons.values, horizons.censoring):
        options = replace(options, minimum=options.minimum or 0.0)
    transform = within_bounds(transform, horizons.rows, options)
    horizons = _on_bounds(horizons, transform) if given else bounded
    if given:
        fitted, effects = given, _effects(horizons, given.relevance, covariates)
    else:
        fitted, effects, found = _fit(horizons, transform, covariates, progress)
        notes += found
    field = options.field or fitted.field
    fitted = replace(options.converted(fitted), transform=transform, field=field, average=average)
    search, reason = settle_search(horizons, search)
    curves = CurveKriger(horizons, fitted, search, effects, progress.rest())
    notes += [*bounds_notes(transform), reason, *effects.notes]
    kriger = DepthKriger(curves, fitted, intervals, notes)
    if average and curves.system.limits:
        curves.kept = _kept_mean(kriger, progress.part(0))
    kriger.pooled_sites = None if given else len(horizons.sites)
    return kriger


def _kept_mean(kriger: DepthKriger, progress: Progress) -> KeptMean | None:
    """The correction of the way back under which held-out profiles have their mean."""
    horizons = kriger.horizons
    profiles = seeded_subset(len(horizons.sites), MOST_LEFT_OUT)
    held = kriger.curves.left_out(profiles, None, progress, None)
    rows, counts = horizons.rows_of(profiles), horizons.counts[profiles]
    curves = np.vstack([each.curves for each in held]).repeat(counts, axis=0)
    variances = np.vstack([each.curve_variances for each in held]).repeat(counts, axis=0)
    served = np.isfinite(curves[:, 0])
    if not served.any():
        return None
    known = kriger.imputed().values[rows], horizons.weights[rows], curves, variances
    return KeptMean.of(kriger.model.transform, *(each[served] for each in known))


def _with_table(horizons: Horizons, covariates: Covariates | None) -> Horizons:
    """In depth, the effects of all covariates are learnt. Those of a bulk are its means."""
    if not horizons.table and (covariates or horizons.covariates is not None):
        rows = covariates(horizons.points) if covariates else horizons.covariates
        columns = enumerate(np.reshape(rows, (len(horizons), -1)).T, 1)  # type: ignore[arg-type]
        table = Table.of({f"#{number}": each for number, each in columns})
        horizons = replace(horizons, table=table, covariates=None)
    means = with_mean_covariates(horizons.sites, covariates).table
    return replace(horizons, table=means and means.take(horizons.profiles))


def _require_enough(horizons: Horizons, options: FitOptions) -> None:
    require_varying(horizons.values)
    if len(horizons.sites) < FEWEST_PROFILES:
        raise InputError(
            tr("There are too few profiles: {count}.").format(count=len(horizons.sites)),
            tr("At least 5 are needed, and about 100 for a reliable model."),
        )
    unusable = [name for name in _FLAT_ONLY if getattr(options, name)]
    unusable += ["mean"] * (options.mean is not None) + ["anisotropic"] * (
        options.anisotropic is False
    )
    unusable += ["model"] * (
        options.given and not isinstance(options.model, (DepthModel, str, Path))
    )
    if unusable:
        raise InputError(
            tr("'{algorithm}' cannot use {name}.").format(algorithm="fit_depth", name=unusable[0]),
            tr("Leave it out: the model in depth has its own mean and structures."),
        )


def _read_model(options: FitOptions, horizons: Horizons) -> tuple[DepthModel, list[Note]]:
    model = DepthModel.load(options.file) if options.file else options.model
    require_file_transform(options.transform, model.transform)
    notes = [*unit_notes(model, options), *field_notes(model.field, options)]
    if horizons.table and not model.relevance:
        notes.append(warning(tr("The model makes no use of the covariates.")))
    return model, notes


def _on_bounds(horizons: Horizons, transform: Transform) -> Horizons:
    return replace(horizons, censoring=on_bounds(horizons.rows, transform).censoring).ordered


def _fit(
    horizons: Horizons, transform: Transform, covariates: Covariates | None, progress: Progress
) -> tuple[DepthModel, Effects, list[Note]]:
    """With limits, the model and the pseudo-observations that stand for them are found by turns."""
    scores, errors = horizons.scores(transform)
    first = scores = spread_out(scores, horizons.censoring, logarithms=False)
    relevance, notes = None, list[Note]()
    if table := horizons.sites.table:
        departures = np.divide(*_about_the_curve(horizons, scores))
        relevance, notes = learn_relevance(horizons, table, departures, progress.part(0.4))
    effects, censored = _effects(horizons, relevance, covariates), horizons.censoring is not None
    rounds, progress = _ROUNDS if censored else 1, progress.rest(0.15)
    features = effects.of_profiles
    for left in range(rounds, 0, -1):
        fitted = fit_covariance(
            horizons, first, scores, errors, features, progress.part(1 / rounds)
        )
        model = replace(fitted, transform=transform, censored=censored, relevance=relevance)
        if left > 1 and (limits := limits_of(horizons, model, features, progress)):
            scores, errors = limits.pseudo.values, limits.pseudo.noise
    text = tr("One model for all depths was fitted to the horizons by {method}.")
    return model, effects, [*notes, Note(text.format(method=model.fitting))]


def _effects(
    horizons: Horizons, relevance: Relevance | None, covariates: Covariates | None
) -> Effects:
    return CovariateEffects(horizons, relevance, covariates) if relevance else Effects(horizons)


def _about_the_curve(horizons: Horizons, scores: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each horizon's departure from a rough mean curve, and the spread at its depth."""
    middles = (horizons.top + horizons.bottom) / 2
    depths = evenly_warped(middles.min(), max(middles.max(), middles.min() + 10), 5)
    departures, spread = spread_by_depth(depths, middles, scores)
    return departures, np.interp(middles, depths, spread)


def _scales(
    horizons: Horizons, options: FitOptions
) -> tuple[Transform, tuple[Member, ...], list[Note]]:
    """By the likelihood of values that are normal about a mean and a spread that follow depth."""
    values, censoring = horizons.values, horizons.censoring
    if options.transform:
        asked = asked_transform(options, values, censoring)
        return asked, (), [*offset_notes(options, asked)]
    # A zero stands for all that would lie below it. As a density it would reward any steep scale.
    sides = np.where(values == 0, BELOW, 0) * (values.min() == 0)
    sides = sides if censoring is None else np.sign(sides + censoring)

    def evidence(transform: Transform) -> float:
        scores = transform.forward(values)
        first = spread_out(scores, censoring, logarithms=False)
        departures, spread = _about_the_curve(horizons, first)
        deviates = (departures + scores - first) / spread
        terms = np.log(transform.slope(values) / spread) - (deviates**2 + np.log(2 * np.pi)) / 2
        return float(np.where(sides, log_ndtr(-sides * deviates), terms).sum())

    transform, members, reason = weigh_scales(values, censoring, options, evidence, False)
    return transform, members, [reason]
