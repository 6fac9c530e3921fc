"""From horizons to a kriger in one call."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import log_ndtr

from ..advice.options import FitOptions
from ..advice.scale import choose_offset
from ..data.bounds import on_bounds, require_inside
from ..data.censoring import BELOW, are_amounts, expected, spread_out
from ..data.samples import Samples, require_varying
from ..data.table import Table
from ..data.transforms import NO_TRANSFORM, Logarithm, SquareRoot, Transform, make_transform
from ..fitting.censored import require_measured
from ..geometry.search import Search
from ..kriging.predictor import Covariates
from ..runtime import SILENT, InputError, Note, Progress, figure, tr, warning
from .curves import CurveKriger
from .effects import CovariateEffects, Effects, learn_relevance
from .fitting import fit_covariance, spread_by_depth
from .horizons import Horizons
from .intervals import STANDARD_EDGES, intervals_between
from .knots import evenly_warped
from .kriger import DepthKriger
from .limits import limits_of
from .model import DepthModel, Relevance
from .search import choose_search

FEWEST_PROFILES = 5
_ROUNDS = 3
_FEW_ZEROS = 0.1
# In log-likelihood: what a transform must gain for each horizon, and in all.
_LEAST_GAIN, _LEAST_TOTAL_GAIN = 0.03, 5.0


def fit_depth(
    horizons: Horizons,
    model: DepthModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    progress: Progress = SILENT,
    covariates: Covariates | None = None,
    intervals: Any = None,
) -> DepthKriger:
    """`model` is a model, a model file, or options that give the transform. What is None is chosen.

    `search` counts profiles. `covariates` gives the columns of the horizons' table at any points;
    without a table they are all numbers. The kriger's `notes` give every choice with its reason.
    """
    if covariates and horizons.table is None:
        columns = np.reshape(covariates(horizons.points), (len(horizons), -1)).T
        named = {f"#{number}": each for number, each in enumerate(columns, 1)}
        horizons = replace(horizons, table=Table.of(named))
    horizons, notes = horizons.ordered, list[Note]()
    require_varying(horizons.values)
    if len(horizons.sites) < FEWEST_PROFILES:
        raise InputError(
            tr("There are too few profiles: {count}.").format(count=len(horizons.sites)),
            tr("At least 5 are needed, and about 100 for a reliable model."),
        )
    if isinstance(model, (str, Path)):
        model = DepthModel.load(model)
    table, options = horizons.sites.table, model if isinstance(model, FitOptions) else FitOptions()
    if options.transform == "sqrt" and are_amounts(horizons.values, horizons.censoring):
        # A root below zero would come back as a large amount.
        options = replace(options, minimum=options.minimum or 0.0)
    rows = Samples(
        horizons.points, horizons.values, ids=horizons.names, censoring=horizons.censoring
    )
    require_inside(rows, options.minimum, options.maximum)
    rows = on_bounds(rows, model.transform if isinstance(model, DepthModel) else options.bounded())
    horizons = replace(horizons, censoring=rows.censoring).ordered
    if isinstance(model, DepthModel):
        effects = _effects(horizons, model.relevance, covariates)
        if table and not model.relevance:
            notes.append(warning(tr("The model makes no use of the covariates.")))
    else:
        require_measured(rows)
        transform, notes = _choose_transform(horizons, options)
        transform = options.bounded(transform)
        scores, relevance = expected(transform.forward(horizons.values), horizons.censoring), None
        if table:
            departures = np.divide(*_about_the_curve(horizons, scores))
            relevance, found = learn_relevance(horizons, table, departures, progress.part(0.4))
            notes += found
        effects = _effects(horizons, relevance, covariates)
        fitted = _fit(horizons, scores, transform, effects.of_profiles, progress.rest(0.15))
        model = replace(fitted, relevance=relevance)
        text = tr("One model for all depths was fitted to the horizons by {method}.")
        notes.append(Note(text.format(method=model.fitting)))
    if search is None:
        search, reason = choose_search(horizons)
        notes.append(reason)
    if intervals is None:
        intervals = intervals_between(STANDARD_EDGES, horizons.deepest)[0]
    curves = CurveKriger(horizons, model, search, effects, progress.rest())
    return DepthKriger(curves, model, intervals, (*notes, *effects.notes))


def _fit(
    horizons: Horizons,
    scores: np.ndarray,
    transform: Transform,
    features: np.ndarray,
    progress: Progress,
) -> DepthModel:
    """With limits, the model and the readings that stand for them are found by turns."""
    censored, errors = horizons.censoring is not None, None
    for left in range(_ROUNDS if censored else 1, 0, -1):
        fitted = fit_covariance(
            horizons, scores, features, progress.part(1 / (_ROUNDS if censored else 1)), errors
        )
        model = replace(fitted, transform=transform, censored=censored)
        if left > 1 and (limits := limits_of(horizons, model, features, progress)):
            scores, errors = limits.pseudo.values, limits.pseudo.noise
    return model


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


def _choose_transform(horizons: Horizons, options: FitOptions) -> tuple[Transform, list[Note]]:
    """By the likelihood of values that are normal about a mean and a spread that follow depth."""
    values, offset = horizons.values, options.offset
    shifted = offset or (choose_offset(values) if values.min() == 0 else 0.0)
    if options.transform:
        spread = spread_out(values, horizons.censoring)
        own = shifted if options.transform in ("ln", "log10") else offset
        chosen = make_transform(
            options.transform,
            spread if options.transform == "normal_score" else values,
            own,
            options.whole,
        )
        text = tr("The values are modelled as {scale}, as was asked.")
        return chosen, [Note(text.format(scale=chosen.label("z")))] * (chosen != NO_TRANSFORM)

    if are_amounts(values, horizons.censoring):
        text = tr("The values are modelled as {scale}, which keeps the non-detects above zero.")
        return Logarithm(offset), [Note(text.format(scale=Logarithm(offset).label("z")))]

    # A zero stands for all that would lie below it. As a density it would reward any steep scale.
    sides = np.where(values == 0, BELOW, 0) * (values.min() == 0)
    sides = sides if horizons.censoring is None else np.sign(sides + horizons.censoring)

    def likelihood(transform: Transform) -> float:
        departures, spread = _about_the_curve(horizons, transform.forward(values))
        deviates = departures / spread
        terms = np.log(transform.slope(values) / spread) - (deviates**2 + np.log(2 * np.pi)) / 2
        return float(np.where(sides, log_ndtr(-sides * deviates), terms).sum())

    plain, gains = likelihood(NO_TRANSFORM), {NO_TRANSFORM: 0.0}
    if values.min() + shifted > 0:
        gains[SquareRoot(offset)] = likelihood(SquareRoot(offset)) - plain
        # The way back from a logarithm magnifies the great variance that many zeros give it.
        if offset or np.mean(values == 0) < _FEW_ZEROS:
            gains[Logarithm(shifted)] = likelihood(Logarithm(shifted)) - plain
    best = max(gains, key=gains.__getitem__)
    if gains[best] < max(_LEAST_GAIN * len(values), _LEAST_TOTAL_GAIN):
        return NO_TRANSFORM, [
            Note(tr("No transform: none makes the values at a depth more normal."))
        ]
    text = tr(
        "The values are modelled as {scale}, which makes those at a depth more normal: the "
        "log-likelihood gains {gain}."
    )
    return best, [Note(text.format(scale=best.label("z"), gain=figure(gains[best], 3)))]
