"""From samples with times to a kriger in one call."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...data.bounds import on_bounds, unbounded
from ...data.censoring import are_amounts, spread_out
from ...data.samples import Samples, require_variation, require_varying
from ...data.scores import scores_of
from ...data.transforms import NO_TRANSFORM, Transform
from ...data.trend import with_mean_covariates
from ...kriging.censored_fit import require_measured
from ...kriging.predictor import Covariates
from ...kriging.system import require_solvable_search
from ...model.formula import parse_formula
from ...model.kriging_model import KrigingModel
from ...runtime import SILENT, InputError, ModelError, Note, Progress, tr, warning
from ...space.bulks import not_with_bulks
from ...space.search import Search
from ..depth.horizons import Horizons
from ..depth.intervals import STANDARD_EDGES, as_intervals, intervals_between
from ..kriging import given
from ..kriging.choosing.scale import asked_transform, offset_notes, weigh_scales
from ..kriging.fit import fit_kriging
from ..kriging.kriger import Kriger
from ..kriging.options import FitOptions
from .fitting import Fitter
from .kriger import TimeKriger
from .model import TimeModel
from .visits import NEIGHBOURS, Visits

MOST_TIMES = 60
_MOST_FOR_ONE_SYSTEM, _ROUNDS = 800, 3
_FLAT_ONLY = ("formula", "shapes", "fixed", "local_variance", "by_least_squares")


def fit_in_time(
    samples: Samples | Horizons,
    times: Any,
    model: TimeModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    covariates: Covariates | None = None,
    progress: Progress = SILENT,
    at: Any = None,
    intervals: Any = None,
) -> TimeKriger:
    """Krige repeated surveys together, whether all, some or none of their sites were revisited.

    samples: `Samples` or `Horizons`, with a row for each visit, and all that is known of them.
    times: one for each row: dates (as text too), years or plain numbers.
    model: a `TimeModel` or the path of its file, or `FitOptions` with a transform, bounds and a
        trend; by default it is fitted.
    search: a `Search`; by default all of up to 800 samples, else 64 near in space and time.
    covariates: as for `fit_kriging`; default None. They are of the place, and their effects last.
    progress: hears of the work and may cancel it.
    at: the times to map; by default those surveyed, or 60 of them at even steps.
    intervals: for horizons, as for `fit_depth`; by default the standard ones.

    Returns a `Predictor` with a layer for each time. Its `at(times)` is that of other times, and
    its `change()` that of the last less the first, or with `every=True` of each less the first.

    >>> sites = np.array([(x, y) for x in range(0, 400, 100) for y in range(0, 300, 100)])
    >>> old = 20 + sites[:, 0] / 50 + sites[:, 1] / 100
    >>> both = Samples(np.tile(sites, (2, 1)), np.r_[old, old + 2])
    >>> kriger = fit_in_time(both, [2019] * 12 + [2024] * 12)
    >>> kriger.predict([(100, 100)]).estimate.round(1)
    array([23., 25.])
    >>> kriger.change().predict([(150, 100)], 200).estimate.round(1)
    array([2.])
    """
    options, visits = FitOptions.of(model), Visits.of(samples, times)
    search, notes = _settle_search(search or Search(automatic=True), len(visits.rows))
    _require_usable(visits, options, search)
    mapped, count = visits.surveyed if at is None else visits.times.read(at).distinct, MOST_TIMES
    if at is None and len(mapped.values) > count:
        text = tr(
            "Of the {total} surveyed times, {count} at even steps are mapped. Set 'Times to map'."
        )
        notes.append(warning(text.format(total=len(mapped.values), count=count)))
        mapped = mapped.take(np.linspace(0, len(mapped.values) - 1, count).round().astype(int))
    if visits.depths is None:
        intervals = ()
    elif intervals is None:
        intervals = intervals_between(STANDARD_EDGES, visits.depths.max())[0]
    else:
        intervals = as_intervals(intervals)
    fitter, stored = None, None
    if options.given:
        stored = _read_model(options, visits, notes)
        transform = stored.transform
    else:
        fitter = Fitter(visits)
        transform = _choose_transform(visits, options, fitter, notes)
    rows = visits.rows
    if rows.supports and unbounded(transform) != NO_TRANSFORM:
        raise not_with_bulks(tr("a transform in time"), tr("Set the transform to none."))
    # A root below zero would come back as a large amount.
    if transform.name == "sqrt" and are_amounts(rows.values, rows.censoring):
        options = replace(options, minimum=options.minimum or 0.0)
    transform = given.within_bounds(transform, rows, options)
    visits = replace(visits, rows=(rows := on_bounds(rows, transform)))
    scores = scores_of(rows, transform)
    first = spread_out(scores.values, rows.censoring, logarithms=False)
    ground = _ground(visits, first, stored, options, covariates, progress.part(0.2), notes)
    field = options.field or (stored.field if stored else "")
    known: dict[str, Any] = {"transform": transform, "field": field}
    if stored:
        settled = replace(options.converted(stored), **known)
        kriger = TimeKriger(visits, settled, search, ground, mapped, intervals)
    if fitter:
        require_measured(rows)
        drift, rounds = ground.drift, 1 if rows.censoring is None else _ROUNDS
        columns = drift.at_samples(ground.samples, covariates)[visits.site]
        offset, observed = columns @ drift.prior(), scores.observations.read_as(first)
        method, censored = fitter.likelihood.describe(), rows.censoring is not None
        plain = ground.model.trend or ground.model.covariates or ground.model.learning
        known.update(mean=ground.model if plain else None, fitting=method, censored=censored)
        # With limits, the model and the pseudo-observations are found by turns.
        for _ in progress.rest().each(range(rounds)):
            data = first - offset, observed.values - offset, observed.noise
            terms = fitter.fit(*data, columns[:, : drift.unknown], progress.part(0))
            settled = options.converted(TimeModel(terms, time_unit=visits.times.unit, **known))
            kriger = TimeKriger(visits, settled, search, ground, mapped, intervals)
            observed = kriger.observed
        text = tr("One model for all times was fitted by {method}, with weak priors.")
        notes.append(Note(text.format(method=method)))
    kriger.notes = *notes, *given.bounds_notes(transform)
    return kriger


def _settle_search(search: Search, count: int) -> tuple[Search, list[Note]]:
    if search.automatic:
        most = max(NEIGHBOURS, search.minimum) * (
            count > _MOST_FOR_ONE_SYSTEM or bool(search.radius)
        )
        search = replace(search, neighbours=most, automatic=False)
    require_solvable_search(search, count)
    return search, [
        Note(tr("Search in space and time: {search}.").format(search=search.describe()))
    ]


def _require_usable(visits: Visits, options: FitOptions, search: Search) -> None:
    unusable = [name for name in _FLAT_ONLY if getattr(options, name)]
    unusable += [name for name in ("octants", "elliptical") if getattr(search, name)]
    unusable += [name for name in ("mean", "anisotropic") if getattr(options, name) is not None]
    unusable += ["model"] * (not isinstance(options.model, (TimeModel, str, Path, type(None))))
    if unusable:
        raise InputError(
            tr("Kriging in time cannot use '{name}'.").format(name=unusable[0]),
            tr("Leave it out: the model in time has its own structures and search."),
        )
    if not options.given:
        require_varying(visits.rows.values)
        require_variation(visits.sites.with_values(np.arange(len(visits.sites))))
        if len(visits.surveyed.values) < 2:
            raise InputError(
                tr("All the samples are of one time, {time}.").format(
                    time=visits.surveyed.names[0]
                ),
                tr("Leave the field of the time empty, to map them as one survey."),
            )


def _read_model(options: FitOptions, visits: Visits, notes: list[Note]) -> TimeModel:
    model = TimeModel.load(options.file) if options.file else options.model
    given.require_file_transform(options.transform, model.transform)
    deep = any(each.depth_range for each in model.terms)
    if model.time_unit not in ("", visits.times.unit) or deep != (visits.depths is not None):
        raise ModelError(
            tr("The model is for another kind of times or depths than these samples have."),
            tr("Give dates or years, and horizons or none, as for its fit; or fit a new model."),
        )
    if options.file:
        notes += [*given.unit_notes(model, options), *given.field_notes(model.field, options)]
    return model


def _choose_transform(
    visits: Visits, options: FitOptions, fitter: Fitter, notes: list[Note]
) -> Transform:
    rows, values = visits.rows, visits.rows.histogram
    if options.transform or rows.supports:
        asked = asked_transform(options, rows.values, rows.censoring)
        notes += offset_notes(options, asked)
        return asked
    # The slope at a zero is that up to the least amount, lest it reward any steep scale.
    step = np.where(values == 0, np.abs(values[values != 0]).min(), 1e-6 * values.std())

    def evidence(transform: Transform) -> float:
        try:
            scores = transform.forward(values)
            slopes = np.abs(transform.forward(values + step) - scores) / step
        except InputError:
            return -np.inf
        return fitter.evidence(scores, slopes.clip(1e-300), np.ones((len(values), 1)))

    # A change has joint errors on one scale only, so the leading one is not averaged with others.
    transform, _, reason = weigh_scales(rows.values, rows.censoring, options, evidence)
    notes.append(reason)
    return transform


def _ground(
    visits: Visits,
    scores: np.ndarray,
    stored: TimeModel | None,
    options: FitOptions,
    covariates: Covariates | None,
    progress: Progress,
    notes: list[Note],
) -> Kriger:
    """The kriger of the sites' lasting levels, for its drift alone."""
    levels = np.bincount(visits.site, visits.departures(scores)) / np.bincount(visits.site)
    sites = with_mean_covariates(visits.sites.with_values(levels), covariates)
    own = FitOptions("none", trend=options.trend, covariates=options.covariates)
    if sites.table and not stored:
        kriger = fit_kriging(
            sites, replace(own, trend=own.trend or 0), Search(8), covariates, progress
        )
        notes += (
            kriger.learnt.notes
            if kriger.learnt
            else [Note(tr("The model makes no use of the covariates."))]
        )
        if kriger.learnt:
            return kriger
    plain = KrigingModel(parse_formula("nugget(1)"), trend=options.trend or 0)
    if stored and stored.mean:
        plain, more = given.from_file(options.converted(stored.mean), sites, own)
        notes += more
    elif sites.covariates is not None:
        names = [f"#{each + 1}" for each in range(sites.covariates.shape[1])]
        plain = replace(plain, covariates=options.covariates or tuple(names))
    elif sites.table and stored:
        notes.append(warning(tr("The model makes no use of the covariates.")))
    return Kriger(sites, plain, Search(1), covariates)
